import {
  type Bsdf,
  Color,
  Hit,
  type Material,
  type MediumSample,
  type Ray,
  RayKind,
  type Sampler,
  type Scatter,
  type Surface,
  Vec3,
} from "../../core/mod.ts";
import { aroundAxis } from "../../kit/sampling.ts";

/** Nearer to 0 the inversion loses its digits, and nearer to ±1 the function is a spike. */
const LEAST_ANISOTROPY = 1e-3, MOST_ANISOTROPY = 0.999;

/**
 * The Henyey–Greenstein phase function, as the material of a point with no normal. An integrator
 * then treats scattering in a medium as it does a surface.
 */
export class PhaseFunction implements Material, Bsdf {
  readonly specular = false;
  readonly albedo = new Color().fill(1);
  readonly #forward = new Vec3();
  readonly #hit = new Hit();
  #g = 0;

  /** Describes the point at which a ray scatters. */
  place(ray: Ray, { t, anisotropy }: MediumSample, out: Surface): Material {
    this.#hit.t = t;
    this.#forward.copy(ray.direction);
    this.#g = Math.abs(anisotropy) < LEAST_ANISOTROPY
      ? 0
      : Math.min(Math.max(anisotropy, -MOST_ANISOTROPY), MOST_ANISOTROPY);
    out.reset(ray, this.#hit);
    out.normal.set(0, 0, 0);
    out.face(ray, this.#hit);
    return this;
  }

  at(): Bsdf {
    return this;
  }

  evaluate(toLight: Vec3, out: Scatter): void {
    const g = this.#g, base = 1 + g * g - 2 * g * this.#forward.dot(toLight);
    out.pdf = (1 - g * g) / (4 * Math.PI * base * Math.sqrt(base));
    out.weight.fill(out.pdf);
  }

  sample(sampler: Sampler, out: Scatter): boolean {
    sampler.next();
    const g = this.#g, ratio = (1 - g * g) / (1 - g + 2 * g * sampler.u);
    out.direction.z = g === 0 ? 2 * sampler.u - 1 : (1 + g * g - ratio * ratio) / (2 * g);
    this.evaluate(aroundAxis(sampler, this.#forward, out.direction), out);
    out.weight.fill(1);
    out.kind = RayKind.diffuse;
    return true;
  }
}
