import { Vec3 } from "./vec3.ts";

/** Why a ray is traced. It sorts the statistics and labels ray trees. */
export enum RayKind {
  /** From the camera. */
  eye,
  /** Mirrored by a surface. */
  reflect,
  /** Passed through a surface. */
  refract,
  /** Asks only whether the way to a light is clear. */
  shadow,
  /** Scattered by a rough surface. */
  diffuse,
  /** On its way from a light. */
  photon,
}

/**
 * The points origin + t · direction with tMin < t < tMax. A shape must accept a direction of any
 * length, because a transform stretches the ray to keep t the same in every space.
 */
export class Ray {
  /** Where t is 0. */
  readonly origin: Vec3 = new Vec3();
  /** The step for one unit of t. Cameras and integrators use unit length. */
  readonly direction: Vec3 = new Vec3();
  /** The start of the range; never negative. */
  tMin = 0;
  /** The end of the range. A search for the nearest hit pulls it in as it goes. */
  tMax: number = Infinity;
  /** Why the ray is traced. */
  kind: RayKind = RayKind.eye;
  /** 1 for a ray from the camera or a light, and one more for each surface since. */
  depth = 1;
  /** The width of a pixel's beam at the origin, for texture filtering. */
  width = 0;
  /** How much the beam, a ray cone, widens over one unit of t. It is negative behind a lens. */
  spread = 0;
  /**
   * Of hits at exactly the same t, the first id from this one on wins, counting round. It is 0
   * except in the host's search for coincident faces.
   */
  firstId = 0;
  /** The `behindCulled` of the surface that it starts from. */
  behindCulled = false;

  /** Whether `t` lies in the range. NaN does not. */
  spans(t: number): boolean {
    return t > this.tMin && t < this.tMax;
  }

  /** Writes the point at `t` to `out`. */
  at(t: number, out: Vec3): Vec3 {
    const { origin: o, direction: d } = this;
    return out.set(o.x + t * d.x, o.y + t * d.y, o.z + t * d.z);
  }

  /** Takes the line and the range of `other`. */
  copy(other: Ray): this {
    this.origin.copy(other.origin);
    this.direction.copy(other.direction);
    this.tMin = other.tMin;
    this.tMax = other.tMax;
    this.firstId = other.firstId;
    return this;
  }
}
