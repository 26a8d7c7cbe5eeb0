import {
  Bounds,
  type Crossings,
  type Hit,
  type Ray,
  roundoff,
  type Surface,
} from "../../../core/mod.ts";
import { Slabs } from "../../../kit/geometry.ts";
import { LevelSet } from "../_field/level_set.ts";
import { unpackBox } from "../_field/boxes.ts";
import type { ParticleGrid } from "./particle_grid.ts";
import { InteriorCells } from "./interior_cells.ts";
import { RayDensity } from "./ray_density.ts";

/** The shortest step, in reaches. Over it, the density is a straight line to within rounding. */
const LEAST_STEP = 2 ** -26;

/**
 * The surface of a particle fluid, as metaballs. Its primitives are the cells of the grid. Two cells find the
 * very same density where a ray passes from one to the other, so their crossings alternate.
 */
export class Metaballs extends LevelSet {
  readonly grid: ParticleGrid;
  readonly count: number = 0;
  readonly #density: RayDensity;
  readonly #interior: InteriorCells;
  readonly #box = new Bounds();
  readonly #span = new Slabs();

  constructor(grid: ParticleGrid) {
    super(new Bounds().set(...grid.extent));
    this.grid = grid;
    this.count = grid.starts.length - 1;
    this.#density = new RayDensity(grid);
    this.#interior = new InteriorCells(grid);
  }

  override bounds(cell: number, out: Bounds): void {
    unpackBox(this.grid.boxes, cell, out);
  }

  protected search(cell: number, ray: Ray, out: Crossings, firstOnly: boolean): void {
    if (this.#interior.isInterior(cell) || !this.#enters(cell, ray)) return;
    if (firstOnly && this.#span.enter >= ray.tMax) return;
    const { enter, leave } = this.#span, density = this.#density;
    const scale = ray.direction.length() / this.grid.kernel.reach;
    density.s = density.from = Math.max(enter, ray.tMin) * scale;
    density.to = leave * scale;
    density.gather(cell, ray);
    if (density.bend === 0) return;
    const leastStep = Math.max(LEAST_STEP, density.to * 2 ** -50);
    for (density.evaluate(); density.s < density.to;) {
      const { s, value } = density;
      density.s = Math.min(s + Math.max(density.safeStep(), leastStep), density.to);
      density.evaluate();
      if (value > 0 === density.value > 0) continue;
      const root = s + (density.s - s) * value / (value - density.value);
      const t = Math.min(Math.max(root / scale, enter), leave);
      if (t <= ray.tMin) continue;
      out.add(t, cell, value > 0 ? -1 : 1);
      if (firstOnly) return;
    }
    if (density.value > 0) this.#interior.countPass(cell);
  }

  protected describe(_ray: Ray, hit: Hit, out: Surface): void {
    const { positions, starts, members, kernel: { reach } } = this.grid, { point, normal } = out;
    normal.set(0, 0, 0);
    for (let member = starts[hit.u]; member < starts[hit.u + 1]; member++) {
      const at = 3 * members[member];
      const x = point.x - positions[at],
        y = point.y - positions[at + 1],
        z = point.z - positions[at + 2];
      const depth = 1 - (x * x + y * y + z * z) / (reach * reach), weight = depth * depth;
      if (depth > 0) {
        normal.set(normal.x + weight * x, normal.y + weight * y, normal.z + weight * z);
      }
    }
    out.error += roundoff(256 * reach);
  }

  /** Clips the ray to a cell. One that runs in a face belongs to the cell above that face. */
  #enters(cell: number, ray: Ray): boolean {
    const box = this.#box, { origin: o, direction: d } = ray, { max } = box;
    this.bounds(cell, box);
    if (!this.#span.throughBox(ray, box)) return false;
    return !(d.x === 0 && o.x === max.x || d.y === 0 && o.y === max.y ||
      d.z === 0 && o.z === max.z);
  }
}
