import type { Sampler, Vec3 } from "../../../core/mod.ts";
import { findInterval } from "../../../kit/sampling.ts";
import { type Edge, type Loop, risingEdges } from "./outline.ts";

/** The part of the plane between two edges and two heights. */
interface Trapezoid {
  readonly left: Edge;
  readonly right: Edge;
  readonly bottom: number;
  top: number;
}

function xAt({ x0, y0, x1, y1 }: Edge, y: number): number {
  return x0 + (x1 - x0) * (y - y0) / (y1 - y0);
}

function widthAt({ left, right }: Trapezoid, y: number): number {
  return Math.max(0, xAt(right, y) - xAt(left, y));
}

/** Sweeps a level line up through the corners, pairing off the edges that it crosses. */
function decompose(edges: readonly Edge[]): Trapezoid[] {
  const heights = [...new Set(edges.flatMap(({ y0, y1 }) => [y0, y1]))].sort((a, b) => a - b);
  const starting = Map.groupBy(edges, ({ y0 }) => y0);
  const pieces: Trapezoid[] = [], lastRightOf = new Map<Edge, Trapezoid>();
  let crossed: Edge[] = [];
  for (let level = 1; level < heights.length; level++) {
    const bottom = heights[level - 1], top = heights[level], middle = (bottom + top) / 2;
    crossed = crossed.filter(({ y1 }) => y1 > bottom).concat(starting.get(bottom) ?? []);
    crossed.sort((a, b) => xAt(a, middle) - xAt(b, middle));
    for (let i = 0; i < crossed.length; i += 2) {
      const left = crossed[i], right = crossed[i + 1], below = lastRightOf.get(left);
      if (below?.right === right && below.top === bottom) below.top = top;
      else lastRightOf.set(left, pieces[pieces.push({ left, right, bottom, top }) - 1]);
    }
  }
  return pieces;
}

/** A polygon cut into trapezoids, to pick points from it evenly. Its edges must not cross. */
export class Trapezoids {
  /** The polygon's area. */
  readonly area: number = 0;
  readonly #pieces: readonly Trapezoid[];
  /** The area before each piece, and then the whole. */
  readonly #totals: readonly number[];

  constructor(loops: readonly Loop[]) {
    let area = 0;
    this.#pieces = decompose(risingEdges(loops));
    this.#totals = [0].concat(
      this.#pieces.map((piece) =>
        area += widthAt(piece, (piece.bottom + piece.top) / 2) * (piece.top - piece.bottom)
      ),
    );
    this.area = area;
  }

  /** Writes a point in the plane z = 0, from the sampler's present numbers. */
  pick({ u, v, choice }: Sampler, out: Vec3): Vec3 {
    const index = findInterval(this.#totals, 0, this.#pieces.length, choice * this.area);
    // The area below a height grows in step with the square of the width there.
    const piece = this.#pieces[index], { left, bottom, top } = piece;
    const below = widthAt(piece, bottom), above = widthAt(piece, top);
    const width = Math.sqrt((1 - v) * below * below + v * above * above);
    const y = bottom + (width > 0 ? v * (below + above) / (below + width) : 0) * (top - bottom);
    return out.set(xAt(left, y) + u * width, y, 0);
  }
}
