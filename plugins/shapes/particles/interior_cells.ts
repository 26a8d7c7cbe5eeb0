import type { ParticleGrid } from "./particle_grid.ts";

/** A proof costs about as much as this many rays, so it is tried after so many have passed. */
const TRIAL = 64;
const INTERIOR = 255;

/** A cell is halved at most this often, along each axis in turn. */
const DEPTH = 12;

/**
 * Learns which cells lie wholly within the fluid, so that rays in a glassy one need not search
 * them. Such a cell has no crossings, so knowing of it changes only the time.
 */
export class InteriorCells {
  readonly #grid: ParticleGrid;
  /**
   * For each cell, how many rays have left it within the fluid, or `INTERIOR`. Races only delay that.
   */
  readonly #passes: Uint8Array;
  /** The corners of the box under test, in the order of `ParticleGrid.boxes`. */
  readonly #box = new Float64Array(6);
  /** A cell's particles, with those that reach the box under test first. */
  #nearby = new Uint32Array(0);
  /** From `#bound`: the density at the box's centre, and the least that it can be in the box. */
  #central = 0;
  #least = 0;

  constructor(grid: ParticleGrid) {
    this.#grid = grid;
    this.#passes = grid.passes;
  }

  isInterior(cell: number): boolean {
    return this.#passes[cell] === INTERIOR;
  }

  /** Tells that a ray was within the fluid as it left a cell. */
  countPass(cell: number): void {
    const passes = this.#passes[cell] + 1;
    if (passes <= TRIAL) this.#passes[cell] = passes;
    if (passes !== TRIAL) return;
    const { starts, members, boxes } = this.#grid, count = starts[cell + 1] - starts[cell];
    if (this.#nearby.length < count) this.#nearby = new Uint32Array(2 * count);
    this.#nearby.set(members.subarray(starts[cell], starts[cell + 1]));
    this.#box.set(boxes.subarray(6 * cell, 6 * cell + 6));
    if (this.#isFull(count, 0)) this.#passes[cell] = INTERIOR;
  }

  /** Whether the box under test surely holds only fluid. `count` particles may reach it. */
  #isFull(count: number, depth: number): boolean {
    const reaching = this.#bound(count), needed = this.#grid.kernel.threshold * 1.001;
    if (this.#least > needed) return true;
    if (this.#central <= needed || depth === DEPTH) return false;
    const box = this.#box, axis = depth % 3, middle = (box[axis] + box[axis + 3]) / 2;
    for (let face = axis; face < 6; face += 3) {
      const kept = box[face];
      box[face] = middle;
      if (!this.#isFull(reaching, depth + 1)) return false;
      box[face] = kept;
    }
    return true;
  }

  /**
   * Bounds the density, and returns how many particles reach the box. The kernel is convex in r²,
   * so it lies above its tangent: f(c + δ) ≥ f(c) + ∇f · δ − 3 Σ (1 − r²)² δ².
   */
  #bound(count: number): number {
    const { positions, kernel } = this.#grid, box = this.#box, nearby = this.#nearby;
    const scale = 1 / kernel.reach;
    const cx = (box[0] + box[3]) / 2, cy = (box[1] + box[4]) / 2, cz = (box[2] + box[5]) / 2;
    const hx = (box[3] - cx) * scale, hy = (box[4] - cy) * scale, hz = (box[5] - cz) * scale;
    const corner = hx * hx + hy * hy + hz * hz;
    let reaching = 0, density = 0, weights = 0, gx = 0, gy = 0, gz = 0;
    for (let n = 0; n < count; n++) {
      const particle = nearby[n], at = 3 * particle;
      const x = (positions[at] - cx) * scale, y = (positions[at + 1] - cy) * scale;
      const z = (positions[at + 2] - cz) * scale, squared = x * x + y * y + z * z;
      // Each is twice the gap to the box along one axis, or 0, with no branch to mispredict.
      const ex = Math.abs(x) - hx, ey = Math.abs(y) - hy, ez = Math.abs(z) - hz;
      const gapX = ex + Math.abs(ex), gapY = ey + Math.abs(ey), gapZ = ez + Math.abs(ez);
      if (gapX * gapX + gapY * gapY + gapZ * gapZ >= 4) continue;
      nearby[n] = nearby[reaching], nearby[reaching++] = particle;
      const depth = (1 - squared + Math.abs(1 - squared)) / 2, weight = depth * depth;
      density += weight * depth, weights += weight;
      gx += weight * x, gy += weight * y, gz += weight * z;
    }
    const tilt = Math.abs(gx) * hx + Math.abs(gy) * hy + Math.abs(gz) * hz;
    this.#central = density;
    this.#least = density - 6 * tilt - 3 * weights * corner;
    return reaching;
  }
}
