import { shared } from "../../../core/mod.ts";
import { BernsteinPolynomial } from "../../../kit/geometry.ts";
import { distance, lengthOf, type Segment, split } from "./bezier.ts";

/** Chains of Bézier pieces in a plane, each monotonic in x and in y, under a tree of rectangles. */
export interface PlaneCurve {
  readonly degree: number;
  /** The number of pieces. */
  readonly count: number;
  /** x and y of each piece's `degree` + 1 control points. */
  readonly controls: Float64Array;
  /** The share of its chain's length at which each piece starts, and at which it ends. */
  readonly shares: Float64Array;
  /** The first piece of each chain, and then `count`. */
  readonly chains: readonly number[];
  /**
   * The least x and y and the greatest x and y of each node of a complete binary tree. The root is
   * node 1, and node n has the children 2n and 2n + 1. Piece i is node `leaves` + i.
   */
  readonly boxes: Float64Array;
  readonly leaves: number;
}

/** A turning point this near to the end of a cubic is taken to be at it. */
const NEAR_END = 2 ** -26;

const slope = new BernsteinPolynomial(2);

/** Cuts a cubic where one coordinate turns, so that its ends bound it. */
function monotonicPieces(segment: Segment, axis: number): Segment[] {
  if (segment.length === 2) return [segment];
  for (let i = 0; i < 3; i++) slope.coefficients[i] = segment[i + 1][axis] - segment[i][axis];
  const turn = slope.roots.subarray(0, slope.findRoots()).find((s) =>
    s > NEAR_END && s < 1 - NEAR_END
  );
  return turn ? split(segment, turn).flatMap((part) => monotonicPieces(part, axis)) : [segment];
}

function buildTree(pieces: readonly Segment[], leaves: number): Float64Array {
  const boxes = shared(Float64Array, 8 * leaves);
  for (let node = 2 * leaves - 1; node > 0; node--) {
    const piece = pieces[node - leaves], ends = piece ? [piece[0], piece[piece.length - 1]] : [];
    for (let side = 0; side < 4; side++) {
      const values = node < leaves
        ? [boxes[8 * node + side], boxes[8 * node + 4 + side]]
        : ends.map((point) => point[side % 2]);
      boxes[4 * node + side] = side < 2 ? Math.min(...values) : Math.max(...values);
    }
  }
  return boxes;
}

/** Segments of no length are left out. */
export function planeCurveOf(chains: readonly (readonly Segment[])[]): PlaneCurve {
  const cut = chains.map((chain) =>
    chain.flatMap((segment) => monotonicPieces(segment, 0)).flatMap((part) =>
      monotonicPieces(part, 1)
    )
      .filter((piece) => distance(piece[0], piece[piece.length - 1]) > 0)
  );
  const shares = cut.flatMap((chain) => {
    const lengths = chain.map(lengthOf), total = lengths.reduce((sum, length) => sum + length, 0);
    let sum = 0;
    return lengths.flatMap((length) => [sum / total, (sum += length) / total]);
  });
  const pieces = cut.flat(), leaves = 2 ** Math.ceil(Math.log2(Math.max(pieces.length, 1)));
  let first = 0;
  return {
    degree: chains[0][0].length - 1,
    count: pieces.length,
    controls: shared(Float64Array, pieces.flat(2)),
    shares: shared(Float64Array, shares),
    chains: [0, ...cut.map((chain) => first += chain.length)],
    boxes: buildTree(pieces, leaves),
    leaves,
  };
}

/** The same chain, run through backward. */
export function reversed(chain: readonly Segment[]): Segment[] {
  return chain.map((segment) => segment.toReversed()).reverse();
}

/** Twice the signed area between a chain's control polygon and the y axis. Anticlockwise is positive. */
export function areaOf(chain: readonly Segment[]): number {
  return chain.flat().reduce(
    (sum, [x, y], i, all) => i === 0 ? 0 : sum + (x + all[i - 1][0]) * (y - all[i - 1][1]),
    0,
  );
}
