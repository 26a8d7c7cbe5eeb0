import type { Bounds } from "./bounds.ts";
import { Color } from "./color.ts";
import type { Ray } from "./ray.ts";
import type { Sampler } from "./sampler.ts";

/**
 * A participating medium: fog, smoke or milk. Rays come in the space of the object that it fills, so
 * a direction may have any length. One unit of t is always one unit of length in the scene.
 */
export interface Medium {
  /**
   * Samples a free-flight distance: true if the ray scatters within its range, which may be
   * infinite, and false if it passes or is absorbed. Either way it sets `out.weight`.
   */
  sample(ray: Ray, sampler: Sampler, out: MediumSample): boolean;

  /** Writes an unbiased estimate of the share of light that crosses the ray's range. */
  transmittance(ray: Ray, sampler: Sampler, out: Color): void;

  /** Writes a box outside which the medium is empty, if there is one. */
  bounds?(out: Bounds): void;
}

/** How a ray's flight through a medium ends. */
export class MediumSample {
  /** Set by the caller: the path's weight so far, so that a channel can be picked in proportion. */
  readonly throughput: Color = new Color().fill(1);
  /** Where on the ray it scatters. */
  t = 0;
  /** The transmittance, times the scattering coefficient if it scatters, over the density. */
  readonly weight: Color = new Color();
  /** The mean cosine g of the Henyey–Greenstein phase function there. Above 0 is forward. */
  anisotropy = 0;
}
