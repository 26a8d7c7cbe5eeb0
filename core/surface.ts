import { Color } from "./color.ts";
import type { Hit } from "./hit.ts";
import type { Light } from "./light.ts";
import type { Material } from "./material.ts";
import type { Medium } from "./medium.ts";
import type { Ray, RayKind } from "./ray.ts";
import type { SceneObject } from "./shape.ts";
import { Vec3 } from "./vec3.ts";

/**
 * A safe bound on the rounding error of a short double-precision calculation on numbers up to
 * `magnitude`: 512 units in the last place.
 */
export function roundoff(magnitude: number): number {
  return magnitude * 2 ** -43;
}

/** A mesh's further values, interpolated to a point. Each group counts only if its flag is set. */
export class VertexAttributes {
  /** Whether `color` and `alpha` are set. */
  hasColor = false;
  /** The linear vertex colour. */
  readonly color: Color = new Color();
  /** Its alpha. */
  alpha = 1;
  /** Whether `u`, `v`, `dpdu` and `dpdv` are set. */
  hasUv = false;
  /** The first coordinate of the second set of texture coordinates. */
  u = 0;
  /** Its second coordinate. */
  v = 0;
  /** ∂point/∂u for that set. */
  readonly dpdu: Vec3 = new Vec3();
  /** ∂point/∂v for that set. */
  readonly dpdv: Vec3 = new Vec3();
  /** Whether `tangent` and `bitangent` are set. */
  hasTangents = false;
  /** Where a normal map's red points. It need not have unit length. */
  readonly tangent: Vec3 = new Vec3();
  /** Where its green points. */
  readonly bitangent: Vec3 = new Vec3();
}

/**
 * A surface interaction: a point on a shape, described for shading. A shape must set `normal`; the
 * other geometric fields have defaults that it may improve.
 */
export class Surface {
  /** The position. By default, the ray's point at t. */
  readonly point: Vec3 = new Vec3();
  /**
   * How far `point` may lie from the surface as `intersect` sees it. New rays start that far off.
   * The default covers the rounding of the ray's own numbers; add to it for an iterative solver, or
   * for a shape much larger than the ray is long.
   */
  error = 0;
  /** The unit geometric normal. It points out of the solid, whichever side the ray came from. */
  readonly normal: Vec3 = new Vec3();
  /**
   * The unit normal for shading. A shape leaves it zero unless it is smoothed. By the time a
   * material sees it, it is set and on the viewer's side.
   */
  readonly shading: Vec3 = new Vec3();
  /**
   * How far along `normal` the smooth surface that `shading` stands for lies above a flat face. Shadow
   * rays start there, so that facets do not show at a shadow's edge (Hanika, 2021).
   */
  bulge = 0;
  /** Set before the shape is asked. When false nothing will read `u`, `v`, `dpdu` or `dpdv`. */
  textured = true;
  /** First texture coordinate. */
  u = 0;
  /** Second texture coordinate. Images have v = 0 at the bottom. */
  v = 0;
  /** ∂point/∂u, or zero if unknown. Normal maps and texture filters use it. */
  readonly dpdu: Vec3 = new Vec3();
  /** ∂point/∂v, or zero if unknown. */
  readonly dpdv: Vec3 = new Vec3();
  /** What a mesh has at its corners besides. Like `u` and `v`, it is set only if `textured` is. */
  readonly vertex: VertexAttributes = new VertexAttributes();
  /** The material of the innermost object that has one. */
  material: Material | undefined = undefined;
  /** The medium of the innermost object that has one. It lies behind `normal`. */
  medium: Medium | undefined = undefined;

  /** The unit direction back along the ray. */
  readonly toViewer: Vec3 = new Vec3();
  /** Whether the ray arrived on the side that `normal` points to. */
  front = true;
  /** The distance from the ray's origin. */
  distance = 0;
  /** The width of the pixel's beam here, or 0. */
  footprint = 0;
  /** The light that samples this surface, if it emits and can be sampled. */
  light: Light | undefined = undefined;
  /** The density, per solid angle at the ray's origin, with which `light` picks this point. */
  lightPdf = 0;
  /** The index of refraction on the side that `normal` points to, where the integrator tracks it. */
  outsideIor = 1;
  /**
   * True if the integrator applies each `interior.absorption` along its rays. Otherwise a material
   * applies its own, over `distance`, when it is hit from inside.
   */
  attenuated = false;
  /** True if the eye sees it through the back of a single-sided face. Such faces then cast no shadow on it. */
  behindCulled = false;
  /** The maps that lead from the world to the object that has the material, the innermost first. */
  readonly #toObject: (readonly number[])[] = [];
  #transforms = 0;
  #depth = 0;
  #spread = 0;

  // The methods below run for every hit. V8 takes each step of a chain such as copy().scale()
  // through memory, so they work in plain numbers.

  /** Restores the defaults for a hit. A transform calls this with the ray in the shape's space. */
  reset({ origin: o, direction: d }: Ray, { t }: Hit): void {
    const x = o.x + t * d.x, y = o.y + t * d.y, z = o.z + t * d.z;
    this.error = roundoff(o.norm1() + Math.abs(x) + Math.abs(y) + Math.abs(z));
    this.point.set(x, y, z);
    this.shading.set(0, 0, 0);
    this.bulge = 0;
    this.material = this.medium = undefined;
    if (!this.textured) return;
    this.vertex.hasColor = this.vertex.hasUv = this.vertex.hasTangents = false;
    this.#transforms = 0;
    this.u = this.v = 0;
    this.dpdu.set(0, 0, 0);
    this.dpdv.set(0, 0, 0);
  }

  /** Fills in the geometry and material of a hit on `object`. Composites call it for their parts. */
  describe(object: SceneObject, ray: Ray, hit: Hit): void {
    const { shape } = object;
    this.reset(ray, hit);
    shape.surface(ray, hit, this);
    this.material ??= object.material ?? shape.material?.(hit.primitive);
    this.medium ??= object.medium;
    if (this.material === undefined) this.#transforms = 0;
  }

  /** Notes that the point has been moved out of a space. `toLocal` is the affine map back into it. */
  leaveSpace(toLocal: readonly number[]): void {
    this.#toObject[this.#transforms++] = toLocal;
  }

  /**
   * Moves a point (`w` = 1) or a vector (`w` = 0) into object space: that inside the transform of the
   * object which has the material. It needs `textured`.
   */
  toObjectSpace(value: Vec3, w: 0 | 1): Vec3 {
    for (let i = this.#transforms - 1; i >= 0; i--) {
      const m = this.#toObject[i], { x, y, z } = value;
      value.set(
        m[0] * x + m[1] * y + m[2] * z + m[3] * w,
        m[4] * x + m[5] * y + m[6] * z + m[7] * w,
        m[8] * x + m[9] * y + m[10] * z + m[11] * w,
      );
    }
    return value;
  }

  /** Completes a described hit with all that depends on where it is seen from. */
  face(ray: Ray, { t }: Hit): void {
    const { x: dx, y: dy, z: dz } = ray.direction, { x: nx, y: ny, z: nz } = this.normal;
    const { x: sx, y: sy, z: sz } = this.shading;
    const length = Math.sqrt(dx * dx + dy * dy + dz * dz), back = -1 / length;
    const side = nx * dx + ny * dy + nz * dz <= 0 ? 1 : -1, width = ray.width + t * ray.spread;
    this.toViewer.set(dx * back, dy * back, dz * back);
    this.front = side > 0;
    this.distance = t * length;
    this.footprint = Math.abs(width);
    this.#depth = ray.depth;
    this.#spread = width < 0 ? -ray.spread : ray.spread; // Past its focus a beam widens again.

    // Near a silhouette a smoothed normal can face away from the viewer; the true one never does.
    const turn = sx * nx + sy * ny + sz * nz < 0 ? -side : side;
    if (turn * (sx * dx + sy * dy + sz * dz) < 0) this.shading.set(turn * sx, turn * sy, turn * sz);
    else this.shading.set(side * nx, side * ny, side * nz);
  }

  /** Makes `out` a ray that leaves this point along `direction` and cannot hit it again. */
  spawn(direction: Vec3, kind: RayKind, out: Ray): void {
    const { x, y, z } = direction, { x: nx, y: ny, z: nz } = this.normal, { point } = this;
    const offset = nx * x + ny * y + nz * z < 0 ? -this.error : this.error;
    out.origin.set(point.x + offset * nx, point.y + offset * ny, point.z + offset * nz);
    out.direction.set(x, y, z);
    out.tMin = 0;
    out.tMax = Infinity;
    out.kind = kind;
    out.depth = this.#depth + 1;
    out.width = this.footprint;
    out.spread = this.#spread;
    out.behindCulled = this.behindCulled;
  }
}
