/** Lines as packed pieces, each of which is one primitive. */
import { checkLimit, shared, Vec3 } from "../../../core/mod.ts";
import { distance, lengthOf, type Point, type Segment, split } from "../_splines/bezier.ts";

/** The numbers in a piece's entry of `frames`. */
export const FRAME = 8;

export interface Strands {
  readonly degree: number;
  readonly count: number;
  /** x, y, z and radius of each piece's `degree` + 1 control points. */
  readonly controls: Float64Array;
  /** For each piece, the piece before it and the piece after it in its line, or -1. */
  readonly neighbours: Int32Array;
  /** For each piece, u at its start and its end, and the directions in which v is 0 and a quarter. */
  readonly frames: Float32Array;
}

/** A piece is straight enough when its control polygon is at most this much longer than its chord. */
const DETOUR = 1.02;

/** A cubic is halved at most this often. */
const DEPTH = 5;

/** Nearly straight pieces have tight boxes, and a ray's distance from one has one minimum. */
function straighten(segment: Segment, depth: number, out: Segment[]): void {
  const chord = distance(segment[0], segment[segment.length - 1]);
  if (depth === DEPTH || 2 * lengthOf(segment) - chord <= DETOUR * chord) {
    return void out.push(segment);
  }
  for (const half of split(segment, 0.5)) straighten(half, depth + 1, out);
}

/** A shared array that grows, so that a million pieces are never objects all at once. */
function withRoom<T extends Float64Array | Float32Array | Int32Array>(array: T, length: number): T {
  if (length <= array.length) return array;
  const larger = shared(array.constructor as never, Math.ceil(1.5 * length)) as T;
  larger.set(array);
  return larger;
}

const along = new Vec3(), first = new Vec3(), second = new Vec3();

/** Carries `first` and `second` on to a piece with the least twist, by projection. */
function transportFrame(from: Point, to: Point, isStart: boolean): void {
  along.set(to[0] - from[0], to[1] - from[1], to[2] - from[2]).normalize();
  if (along.norm1() === 0) along.set(0, 0, 1);
  first.addScaled(along, -first.dot(along));
  if (isStart || first.length() < 0.01) along.basis(first, second);
  else second.cross(along, first.normalize());
}

/** Packs some lines, whose points have a radius as their fourth coordinate. */
export function packStrands(lines: Iterable<readonly Segment[]>, degree: number): Strands {
  const size = 4 * (degree + 1);
  let controls = shared(Float64Array, 0),
    neighbours = shared(Int32Array, 0),
    frames = shared(Float32Array, 0);
  let count = 0;
  for (const line of lines) {
    const all: Segment[] = [];
    for (const segment of line) straighten(segment, 0, all);
    const long = all.filter((piece) => lengthOf(piece) > 0),
      pieces = long.length > 0 ? long : [all[0]];
    const start = count,
      end = count + pieces.length,
      head = pieces[0][0],
      tail = pieces.at(-1)![degree];
    checkLimit("primitives", end);
    controls = withRoom(controls, size * end);
    neighbours = withRoom(neighbours, 2 * end);
    frames = withRoom(frames, FRAME * end);
    // u covers the round ends too.
    const closed = pieces.length > 1 && distance(head, tail) === 0;
    const total = pieces.reduce(
      (sum, piece) => sum + lengthOf(piece),
      closed ? 0 : head[3] + tail[3],
    );
    let reached = closed ? 0 : head[3];
    for (const piece of pieces) {
      piece.forEach((point, i) => controls.set(point, size * count + 4 * i));
      neighbours[2 * count] = count > start ? count - 1 : closed ? end - 1 : -1;
      neighbours[2 * count + 1] = count < end - 1 ? count + 1 : closed ? start : -1;
      transportFrame(piece[0], piece[degree], count === start);
      const shares = [reached / total || 0, (reached += lengthOf(piece)) / total || 0];
      frames.set(
        [shares[0], shares[1], first.x, first.y, first.z, second.x, second.y, second.z],
        FRAME * count++,
      );
    }
  }
  return { degree, count, controls, neighbours, frames };
}
