import type { Surface, Vec3 } from "../../../core/mod.ts";
import type { Profile } from "./profile.ts";

/** The profile of a sphere between two angles from +z, given in degrees. */
export class SphereProfile implements Profile {
  readonly q0: number = 0;
  readonly q1 = 0;
  readonly q2 = -1;
  readonly zMin: number = 0;
  readonly zMax: number = 0;
  readonly floor: number | undefined;
  readonly ceiling: number | undefined;
  readonly area: number = 0;
  readonly #thetaMin: number = 0;
  readonly #thetaMax: number = 0;

  constructor(radius: number, thetaMin = 0, thetaMax = 180) {
    this.#thetaMin = thetaMin / 180 * Math.PI;
    this.#thetaMax = thetaMax / 180 * Math.PI;
    this.q0 = radius * radius;
    this.zMin = radius * Math.cos(this.#thetaMax);
    this.zMax = radius * Math.cos(this.#thetaMin);
    this.floor = thetaMax === 180 ? -Infinity : undefined;
    this.ceiling = thetaMin === 0 ? Infinity : undefined;
    this.area = radius * (this.zMax - this.zMin);
  }

  /** Zones of equal height have equal area (Archimedes). */
  heightOf(share: number): number {
    return this.zMin + share * (this.zMax - this.zMin);
  }

  /** v follows latitude, as maps of the world do. */
  map({ x, y, z }: Vec3, out: Surface): void {
    const range = this.#thetaMax - this.#thetaMin, ring = Math.sqrt(x * x + y * y);
    out.v = (this.#thetaMax - Math.atan2(ring, z)) / range;
    if (ring > 0) out.dpdv.set(-z * x / ring, -z * y / ring, ring).scale(range);
    else out.dpdv.set(-z * range, 0, 0);
  }
}
