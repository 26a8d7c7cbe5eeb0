import type { Ray } from "../../../core/mod.ts";
import type { ParticleGrid } from "./particle_grid.ts";

/**
 * The density less the threshold along a ray, within one cell. Lengths are in reaches. A particle
 * whose sphere the ray cuts in a chord of middle m and half length √w adds (w − (s − m)²)³ at s.
 */
export class RayDensity {
  readonly grid: ParticleGrid;
  /** Where `evaluate` looks. */
  s = 0;
  value = 0;
  slope = 0;
  /** The stretch that `gather` covers. */
  from = 0;
  to = 0;
  /** A bound on the size of the second derivative. It is 0 if the ray meets no particle. */
  bend = 0;
  /** m and w of each chord. */
  #chords = new Float64Array(512);
  #length = 0;

  constructor(grid: ParticleGrid) {
    this.grid = grid;
  }

  /** Finds the chords that overlap the stretch. */
  gather(cell: number, { origin, direction }: Ray): void {
    const { positions, starts, members, kernel } = this.grid, { from, to } = this;
    const first = starts[cell], end = starts[cell + 1];
    if (this.#chords.length < 2 * (end - first)) this.#chords = new Float64Array(4 * (end - first));
    const chords = this.#chords, scale = 1 / kernel.reach, unit = 1 / direction.length();
    const dx = direction.x * unit, dy = direction.y * unit, dz = direction.z * unit;
    const { x: ox, y: oy, z: oz } = origin;
    let length = 0, bend = 0;
    for (let member = first; member < end; member++) {
      const at = 3 * members[member];
      const x = (positions[at] - ox) * scale, y = (positions[at + 1] - oy) * scale;
      const z = (positions[at + 2] - oz) * scale, m = x * dx + y * dy + z * dz;
      const px = x - m * dx, py = y - m * dy, pz = z - m * dz, w = 1 - px * px - py * py - pz * pz;
      if (w <= 0) continue;
      const gap = m < from ? from - m : m > to ? m - to : 0;
      if (w <= gap * gap) continue;
      chords[length++] = m, chords[length++] = w;
      bend += 6 * w * w;
    }
    this.#length = length;
    this.bend = bend;
  }

  evaluate(): void {
    const chords = this.#chords, length = this.#length, { s } = this;
    let density = 0, slope = 0;
    for (let at = 0; at < length; at += 2) {
      const offset = s - chords[at], depth = chords[at + 1] - offset * offset;
      // Twice the depth, or 0 outside the chord, with no branch to mispredict.
      const twice = depth + Math.abs(depth), squared = twice * twice;
      density += squared * twice;
      slope += squared * offset;
    }
    this.value = density / 8 - this.grid.kernel.threshold;
    this.slope = -1.5 * slope;
  }

  /**
   * How far on from `s` there is surely no root: until the parabola that bends toward zero as hard
   * as the density can reaches it. Near a root this converges like Newton's method.
   */
  safeStep(): number {
    const { bend } = this, height = Math.abs(this.value);
    const rise = this.value > 0 ? this.slope : -this.slope;
    const root = Math.sqrt(rise * rise + 2 * bend * height);
    return rise < 0 ? 2 * height / (root - rise) : (rise + root) / bend;
  }
}
