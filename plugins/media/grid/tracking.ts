import {
  type Bounds,
  Color,
  type Medium,
  type MediumSample,
  type Ray,
  type Sampler,
} from "../../../core/mod.ts";
import { invert, mapBounds } from "../../../kit/transform.ts";
import { Collisions, type Layout } from "./collisions.ts";
import type { DensityField } from "./density.ts";

/** What a medium is made of, at a density of 1. */
export interface Substance {
  readonly scattering: Color;
  readonly extinction: Color;
  readonly anisotropy: number;
}

/** Below this weight, Russian roulette may end the tracking. */
const FAINT = 0.1;

/**
 * A medium whose density varies, tracked without bias by null collisions. Novák et al., "Monte Carlo
 * Methods for Volumetric Light Transport Simulation", 2018.
 */
export class TrackedMedium implements Medium {
  readonly #field: DensityField;
  readonly #layout: Layout;
  readonly #substance: Substance;
  readonly #collisions: Collisions;
  /** The shares of the last collision that scatter, and that are null. The rest absorbs. */
  readonly #scattered = new Color();
  readonly #passed = new Color();

  constructor(field: DensityField, layout: Layout, substance: Substance) {
    this.#field = field;
    this.#layout = layout;
    this.#substance = substance;
    this.#collisions = new Collisions(layout, substance.extinction.max());
  }

  /** Finds what the medium really is at the last collision. */
  #look(): void {
    const { scattering, extinction: { r, g, b } } = this.#substance, field = this.#field;
    field.evaluate(this.#collisions.point);
    const share = field.density / this.#collisions.rate;
    this.#passed.set(1 - share * r, 1 - share * g, 1 - share * b);
    this.#scattered.set(share * scattering.r, share * scattering.g, share * scattering.b);
  }

  /**
   * Delta tracking. For colour, the chance of each event follows the path's weight, and absorption
   * only lowers that: Kutz et al., "Spectral and Decomposition Tracking", 2017.
   */
  sample(ray: Ray, sampler: Sampler, out: MediumSample): boolean {
    const collisions = this.#collisions, weight = out.weight.fill(1), { throughput } = out;
    if (!collisions.start(ray, sampler)) return false;
    while (collisions.next()) {
      this.#look();
      const scattered = this.#field.tint(this.#scattered), passed = this.#passed;
      const r = throughput.r * weight.r, g = throughput.g * weight.g, b = throughput.b * weight.b;
      const scatters = r * scattered.r + g * scattered.g + b * scattered.b;
      const passes = r * passed.r + g * passed.g + b * passed.b;
      const total = weight.max() < FAINT
        ? Math.max(r + g + b, scatters + passes)
        : scatters + passes;
      const choice = collisions.choice * total;
      if (choice < scatters) {
        weight.multiply(scattered).scale(total / scatters);
        out.t = collisions.t;
        out.anisotropy = this.#substance.anisotropy;
        return true;
      }
      if (!(choice < scatters + passes)) {
        weight.fill(0);
        return false;
      }
      weight.multiply(passed).scale(total / passes);
    }
    return false;
  }

  /** Ratio tracking. */
  transmittance(ray: Ray, sampler: Sampler, out: Color): void {
    const collisions = this.#collisions;
    out.fill(1);
    if (!collisions.start(ray, sampler)) return;
    while (collisions.next()) {
      this.#look();
      const survival = out.multiply(this.#passed).max() / FAINT;
      if (survival >= 1) continue;
      if (collisions.choice >= survival) return void out.fill(0);
      out.scale(1 / survival);
    }
  }

  bounds(out: Bounds): void {
    const { size, margin, toGrid } = this.#layout, [x, y, z] = size.map((n) => n - 1 + margin);
    mapBounds(invert(toGrid), out.set(-margin, -margin, -margin, x, y, z));
  }
}
