import { Bounds } from "../../../core/mod.ts";
import { Defined } from "../_formula/mod.ts";
import type { ImplicitFunction } from "./implicit_function.ts";

/** A round halves each axis this often, so the result is tight to about 2^-this of the box. */
const HALVINGS = 5;

/** A box that has shrunk a lot is worth another round, up to this many. */
const ROUNDS = 4;

/** The points along each axis at which `isEverPositive` looks. */
const LATTICE = 12;

const AXES = ["x", "y", "z"] as const;

/** The box around the parts of `box` in which f may be 0 or less. It may be empty. */
export function shrink(f: ImplicitFunction, box: Bounds): Bounds {
  for (let round = 1;; round++) {
    const smaller = shrinkOnce(f, box);
    if (round === ROUNDS || smaller.isEmpty() || smaller.radius() > 0.75 * box.radius()) {
      return smaller;
    }
    box = smaller;
  }
}

function shrinkOnce(f: ImplicitFunction, box: Bounds): Bounds {
  const found = new Bounds(), part = new Bounds().copy(box);
  const isKnown = (axis: typeof AXES[number]): boolean =>
    part.min[axis] >= found.min[axis] && part.max[axis] <= found.max[axis];

  function visit(depth: number): void {
    if (AXES.every(isKnown)) return;
    const defined = f.boundBox(part);
    if (defined === Defined.nowhere || f.low > 0) return;
    if (depth === 3 * HALVINGS || (defined <= Defined.piecewise && f.high <= 0)) {
      found.union(part);
      return;
    }
    const axis = AXES[depth % 3], middle = (part.min[axis] + part.max[axis]) / 2;
    for (const corner of [part.min, part.max]) {
      const kept = corner[axis];
      corner[axis] = middle;
      visit(depth + 1);
      corner[axis] = kept;
    }
  }

  visit(0);
  return found;
}

/**
 * Whether f is positive at any point of a lattice in the box. If not, as with min(f, 0), counting 0
 * as inside would leave no outside.
 */
export function isEverPositive(f: ImplicitFunction, { min, max }: Bounds): boolean {
  const point = new Bounds();
  for (let index = 0; index < LATTICE ** 3; index++) {
    const [x, y, z] = AXES.map((axis, power) => {
      const share = Math.floor(index / LATTICE ** power) % LATTICE / (LATTICE - 1);
      return min[axis] + share * (max[axis] - min[axis]);
    });
    if (f.boundBox(point.set(x, y, z, x, y, z)) !== Defined.nowhere && f.low > 0) return true;
  }
  return false;
}
