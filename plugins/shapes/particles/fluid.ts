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
import type { Cloud } from "./cloud.ts";
import { Interior } from "./interior.ts";
import { Profile } from "./profile.ts";

/** The shortest step, in reaches. Over it, the density is a straight line to within rounding. */
const LEAST_STEP = 2 ** -26;

/**
 * The surface of a particle fluid. Its primitives are the cells of the cloud. Two cells find the
 * very same density where a ray passes from one to the other, so their crossings alternate.
 */
export class Fluid extends LevelSet {
  readonly cloud: Cloud;
  readonly count: number = 0;
  readonly #profile: Profile;
  readonly #interior: Interior;
  readonly #box = new Bounds();
  readonly #span = new Slabs();

  constructor(cloud: Cloud) {
    super(new Bounds().set(...cloud.extent));
    this.cloud = cloud;
    this.count = cloud.starts.length - 1;
    this.#profile = new Profile(cloud);
    this.#interior = new Interior(cloud);
  }

  override bounds(cell: number, out: Bounds): void {
    unpackBox(this.cloud.boxes, cell, out);
  }

  protected search(cell: number, ray: Ray, out: Crossings, firstOnly: boolean): void {
    if (this.#interior.isBuried(cell) || !this.#enters(cell, ray)) return;
    if (firstOnly && this.#span.enter >= ray.tMax) return;
    const { enter, leave } = this.#span, profile = this.#profile;
    const scale = ray.direction.length() / this.cloud.kernel.reach;
    profile.s = profile.from = Math.max(enter, ray.tMin) * scale;
    profile.to = leave * scale;
    profile.gather(cell, ray);
    if (profile.bend === 0) return;
    const leastStep = Math.max(LEAST_STEP, profile.to * 2 ** -50);
    for (profile.evaluate(); profile.s < profile.to;) {
      const { s, value } = profile;
      profile.s = Math.min(s + Math.max(profile.safeStep(), leastStep), profile.to);
      profile.evaluate();
      if (value > 0 === profile.value > 0) continue;
      const root = s + (profile.s - s) * value / (value - profile.value);
      const t = Math.min(Math.max(root / scale, enter), leave);
      if (t <= ray.tMin) continue;
      out.add(t, cell, value > 0 ? -1 : 1);
      if (firstOnly) return;
    }
    if (profile.value > 0) this.#interior.countPass(cell);
  }

  protected describe(_ray: Ray, hit: Hit, out: Surface): void {
    const { positions, starts, members, kernel: { reach } } = this.cloud, { point, normal } = out;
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
