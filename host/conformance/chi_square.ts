/** Pearson's χ² test of sampled directions against the density that they are said to have. */
import { type Sampler, Vec3 } from "../../core/mod.ts";
import { show } from "./format.ts";

/** A rectangle of the unit square, which `toDirection` maps onto the sphere with equal areas. */
interface Cell {
  readonly corner: readonly [number, number];
  readonly size: readonly [number, number];
}

/** The directions that fell in some cells, and how many should have. */
interface Tally {
  observed: number;
  expected: number;
  /** The variance of `expected`, which is itself an estimate. */
  doubt: number;
  readonly first: Cell;
}

type Place = readonly [number, number];

/** A cell is halved while it holds more directions than this, so sharp peaks get small cells. */
const CROWDED = 16;
const LEAST_DEPTH = 8, MOST_DEPTH = 80;
const POINTS_PER_CELL = 16;
const BINS = 100;
/** A right sampler fails about once in a million tests. */
const DEVIATIONS = 4.75;

// The poles lie on the y axis, away from the lobes of a surface that faces z.
function toPlace({ x, y, z }: Vec3): Place {
  return [(y + 1) / 2, (Math.atan2(z, x) / Math.PI + 1) / 2];
}

/** Maps the unit square onto the sphere, keeping areas in proportion. */
export function toDirection(u: number, v: number, out: Vec3 = new Vec3()): Vec3 {
  const y = 2 * u - 1, radius = Math.sqrt(Math.max(0, 1 - y * y)), angle = Math.PI * (2 * v - 1);
  return out.set(radius * Math.cos(angle), y, radius * Math.sin(angle));
}

/** Splits a cell until the places are spread thinly, and visits each part with its count. */
function subdivide(
  cell: Cell,
  places: readonly Place[],
  depth: number,
  visit: (cell: Cell, count: number) => void,
): void {
  if (depth === MOST_DEPTH || (depth >= LEAST_DEPTH && places.length <= CROWDED)) {
    return visit(cell, places.length);
  }
  const axis = depth % 2, [u, v] = cell.corner, [width, height] = cell.size;
  const size: Place = axis === 0 ? [width / 2, height] : [width, height / 2];
  const middle: Place = axis === 0 ? [u + size[0], v] : [u, v + size[1]];
  const low: Place[] = [], high: Place[] = [];
  for (const place of places) (place[axis] < middle[axis] ? low : high).push(place);
  subdivide({ corner: cell.corner, size }, low, depth + 1, visit);
  subdivide({ corner: middle, size }, high, depth + 1, visit);
}

/** The value that χ² exceeds only by `DEVIATIONS`, after Wilson and Hilferty, 1931. */
function criticalValue(freedom: number): number {
  const variance = 2 / (9 * freedom);
  return freedom * (1 - variance + DEVIATIONS * Math.sqrt(variance)) ** 3;
}

/**
 * Tests the unit `directions` that came of `trials` attempts against a density per solid angle. The
 * density should integrate to the share of attempts that succeed. Returns the worst misfit in words,
 * or undefined if they agree.
 */
export function chiSquare(
  directions: readonly Vec3[],
  trials: number,
  density: (direction: Vec3) => number,
  sampler: Sampler,
): string | undefined {
  const bins: Tally[] = [], direction = new Vec3();
  let drawn = 0;
  subdivide({ corner: [0, 0], size: [1, 1] }, directions.map(toPlace), 0, (cell, observed) => {
    if (bins.length === 0 || bins.at(-1)!.expected > trials / BINS) {
      bins.push({ observed: 0, expected: 0, doubt: 0, first: cell });
    }
    const bin = bins.at(-1)!, { corner: [u, v], size: [width, height] } = cell;
    const share = trials * 4 * Math.PI * width * height / POINTS_PER_CELL;
    let sum = 0, squares = 0;
    for (let point = 0; point < POINTS_PER_CELL; point++) {
      sampler.start(-1, drawn++);
      sampler.next();
      toDirection(u + width * sampler.u, v + height * sampler.v, direction);
      const count = share * density(direction);
      sum += count;
      squares += count * count;
    }
    bin.observed += observed;
    bin.expected += sum;
    bin.doubt += squares - sum * sum / POINTS_PER_CELL;
  });
  return judge(bins) ?? judgeTotal(bins, trials);
}

/** A density that is a few percent off everywhere passes bin by bin, but not as a whole. */
function judgeTotal(bins: readonly Tally[], trials: number): string | undefined {
  const [observed, expected, doubt] = (["observed", "expected", "doubt"] as const)
    .map((key) => bins.reduce((sum, bin) => sum + bin[key], 0));
  const variance = Math.max(doubt, 0) + observed * (1 - observed / trials);
  if (Math.abs(observed - expected) <= DEVIATIONS * Math.sqrt(variance) + 0.01 * trials) return;
  const [found, promised] = [observed, expected].map((count) => (count / trials).toFixed(2));
  return `the density integrates to ${promised}, but ${found} of the attempts give a sample`;
}

function judge(bins: readonly Tally[]): string | undefined {
  // The last bin may be all but empty. The extra `CROWDED` keeps a stray sample from counting there.
  const misfit = ({ observed, expected, doubt }: Tally): number =>
    (observed - expected) ** 2 / (expected + doubt + CROWDED);
  const statistic = bins.reduce((sum, bin) => sum + misfit(bin), 0);
  const limit = criticalValue(bins.length);
  if (statistic <= limit) return undefined;
  const worst = bins.reduce((a, b) => (misfit(b) > misfit(a) ? b : a));
  const near = show(...toDirection(...worst.first.corner).toArray());
  return `χ² is ${show(statistic)}, above ${show(limit)}: ${worst.observed} samples fell in the ` +
    `region next to ${near}, where the density promises ${Math.round(worst.expected)}`;
}
