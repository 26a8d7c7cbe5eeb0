/** A medium as rays in the world meet it. */
import {
  Bounds,
  type Color,
  type Medium,
  type MediumSample,
  Ray,
  type Sampler,
} from "../../core/mod.ts";
import { mapPoint, mapVector, type Matrix } from "../../kit/transform.ts";

/** Hands a medium some other ray than the one that it is asked about. */
abstract class MediumAdapter implements Medium {
  protected readonly ray = new Ray();
  readonly #medium: Medium;

  constructor(medium: Medium) {
    this.#medium = medium;
  }

  protected abstract adapt(ray: Ray): Ray;

  sample(ray: Ray, sampler: Sampler, out: MediumSample): boolean {
    return this.#medium.sample(this.adapt(ray), sampler, out);
  }

  transmittance(ray: Ray, sampler: Sampler, out: Color): void {
    this.#medium.transmittance(this.adapt(ray), sampler, out);
  }
}

/** The medium of a transformed object. The ray moves into its space, and t stays the same. */
export class TransformedMedium extends MediumAdapter {
  readonly #toLocal: Matrix;

  constructor(medium: Medium, toLocal: Matrix) {
    super(medium);
    this.#toLocal = toLocal;
  }

  protected adapt(ray: Ray): Ray {
    const { origin, direction } = this.ray.copy(ray);
    mapPoint(this.#toLocal, origin, origin);
    mapVector(this.#toLocal, direction, direction);
    return this.ray;
  }
}

/** Fog without end would hide the sun and the sky, so a ray that hits nothing leaves it at a box. */
export class SceneMedium extends MediumAdapter {
  readonly #box = new Bounds();

  constructor(medium: Medium, box: Bounds) {
    super(medium);
    this.#box.copy(box);
  }

  protected adapt(ray: Ray): Ray {
    if (ray.tMax < Infinity) return ray;
    const { origin: o, direction: d } = this.ray.copy(ray), { min, max } = this.#box;
    const exit = Math.min(
      d.x === 0 ? Infinity : ((d.x > 0 ? max.x : min.x) - o.x) / d.x,
      d.y === 0 ? Infinity : ((d.y > 0 ? max.y : min.y) - o.y) / d.y,
      d.z === 0 ? Infinity : ((d.z > 0 ? max.z : min.z) - o.z) / d.z,
    );
    this.ray.tMax = Math.max(exit, ray.tMin);
    return this.ray;
  }
}
