/**
 * A grid's frame is a run of numbers: its box, and then the fields below. A link of ~n leads to the
 * frame that starts at n.
 */

/** The number of cells along x, y and z. */
export const RESOLUTION = 6;

/** The side of a cell along x, y and z. */
export const SIDE = 9;

/** Where the cells' links start, with x running fastest. */
export const FIRST = 12;

/** A cell lists every primitive that comes within this distance of it. */
export const MARGIN = 13;

/** The numbers in a frame. */
export const FRAME = 14;

/** The cell that holds a coordinate, or the nearest one, in the frame at `frames[at]`. */
export function cellAt(frames: Float64Array, at: number, axis: number, position: number): number {
  const cell = (position - frames[at + axis]) / frames[at + SIDE + axis];
  const resolution = frames[at + RESOLUTION + axis];
  return (cell >= resolution ? resolution - 1 : cell > 0 ? cell : 0) | 0;
}

/** Writes the box of a cell, grown by `margin`. */
export function cellBox(
  frame: Float64Array,
  cell: number,
  margin: number,
  out: Float64Array,
): Float64Array {
  for (let axis = 0; axis < 3; axis++) {
    const resolution = frame[RESOLUTION + axis] | 0, side = frame[SIDE + axis];
    const low = frame[axis] + cell % resolution * side;
    out[axis] = low - margin;
    out[axis + 3] = low + side + margin;
    cell = cell / resolution | 0;
  }
  return out;
}

/** Divides the frame's box into about `cells` cells, as near to cubes as may be, and counts them. */
export function divide(frame: Float64Array, cells: number, tolerance: number): number {
  const lengths = [0, 1, 2].map((axis) => frame[axis + 3] - frame[axis]);
  const [a, b, c] = lengths.toSorted((p, q) => q - p);

  // A box that is thinner than a cube is divided as a sheet, or as a rod.
  const side = Math.max(Math.cbrt(a * b * c / cells), Math.sqrt(a * b / cells), a / cells);
  frame[MARGIN] = Math.max(side * 2 ** -12, tolerance);
  return lengths.reduce((product, length, axis) => {
    const resolution = Math.min(Math.round(length / side) || 1, MOST_CELLS_A_SIDE);
    frame[RESOLUTION + axis] = resolution;
    frame[SIDE + axis] = length / resolution;
    return product * resolution;
  }, 1);
}

/** A walk adds up one rounding error a cell. So few stay within the ray's thickness. */
const MOST_CELLS_A_SIDE = 2048;
