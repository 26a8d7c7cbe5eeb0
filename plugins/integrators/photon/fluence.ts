import { Color, type Ray, type Sampler, type TransportWorld, Vec3 } from "../../../core/mod.ts";
import { InteriorStack } from "../../../kit/lighting.ts";
import type { PhotonMap } from "./photon_map.ts";

/**
 * The interiors along a photon's path, which leaves a record of the light in each medium that it
 * crosses. This is the track-length estimator of fluence: one uniform point of the stretch carries
 * the flux that is left there, times the stretch's length. Unlike a count of collisions it needs no
 * scattering coefficient, which a medium does not tell.
 */
export class FluenceRecorder extends InteriorStack {
  /** Whether the photon is a caustic one yet. */
  recording = false;
  readonly #map: PhotonMap;
  /** How much of an endless stretch is recorded. */
  readonly #reach: number = 0;
  readonly #point = new Vec3();
  readonly #toLight = new Vec3();
  readonly #fluence = new Color();

  constructor(world: TransportWorld, map: PhotonMap, reach: number) {
    super(world);
    this.#map = map;
    this.#reach = reach;
  }

  override attenuate(ray: Ray, sampler: Sampler, flux: Color): boolean {
    const { tMin, tMax } = ray, length = tMax < Infinity ? tMax - tMin : this.#reach;
    if (!this.recording || this.medium === undefined || !(length > 0)) {
      return super.attenuate(ray, sampler, flux);
    }
    sampler.next();
    const t = ray.tMax = tMin + sampler.u * length;
    super.attenuate(ray, sampler, flux);
    this.#toLight.copy(ray.direction).scale(-1);
    this.#map.add(ray.at(t, this.#point), this.#toLight, this.#fluence.copy(flux).scale(length));
    ray.tMin = t, ray.tMax = tMax;
    super.attenuate(ray, sampler, flux);
    ray.tMin = tMin;
    return false;
  }
}
