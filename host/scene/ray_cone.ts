import { Hit, Ray, type Scatter, type SceneObject, Surface, Vec3 } from "../../core/mod.ts";

/** The neighbouring ray lies this share of the beam's width away, so that it meets the same face. */
const STEP = 2 ** -8;

/** At a more grazing angle the formulas would make a beam endlessly wide. */
const LEAST_COSINE = 0.1;

/**
 * Carries a pixel's beam through curved mirrors and lenses, by Coddington's equations. The curvature
 * comes from the normals that two neighbouring rays find, so any shape has it. A ray cone has one
 * width, and takes the direction that narrows most, as more samples mend aliasing but not blur.
 * Akenine-Möller et al., "Improved Shader and Texture Level of Detail Using Ray Cones", 2021.
 */
export class RayCone {
  readonly #surface = new Surface();
  readonly #neighbour = new Surface();
  readonly #ray = new Ray();
  readonly #hit = new Hit();
  readonly #side = new Vec3();
  /** Along the last step: positive where the surface is convex toward the viewer. */
  #curvature = 0;

  constructor() {
    this.#surface.textured = this.#neighbour.textured = false;
  }

  /** Sets the beam of `out`, which leaves the hit of `ray` on `object`. */
  follow(object: SceneObject, ray: Ray, hit: Hit, { eta }: Scatter, out: Ray): void {
    const surface = this.#surface, { shading, toViewer } = surface, side = this.#side;
    surface.describe(object, ray, hit);
    surface.face(ray, hit);
    const cosIn = Math.max(shading.dot(toViewer), LEAST_COSINE),
      leaving = shading.dot(out.direction);
    const cosOut = Math.max(Math.abs(leaving), LEAST_COSINE), ratio = leaving < 0 ? eta : 1;
    const power = leaving < 0 ? cosIn - eta * cosOut : 2 * cosIn, { width, spread } = out;

    if (side.cross(shading, toViewer).norm1() === 0) toViewer.basis(side, this.#ray.origin);
    this.#measure(object, ray, hit, side.normalize());
    const sagittal = (spread + this.#curvature * width * power) / ratio;
    this.#measure(object, ray, hit, side.cross(side, toViewer));
    const tangential = (spread * cosIn + this.#curvature * width * power / cosIn) /
      (ratio * cosOut);
    out.spread = Math.min(sagittal, tangential);
    if (tangential < sagittal) out.width *= cosOut / cosIn;
  }

  /** Finds the curvature toward a unit direction across the ray. It is 0 where a neighbour misses. */
  #measure(object: SceneObject, ray: Ray, { primitive }: Hit, side: Vec3): void {
    const here = this.#surface, there = this.#neighbour, hit = this.#hit;
    const neighbour = this.#ray.copy(ray), reach = here.footprint;
    neighbour.origin.addScaled(side, STEP * reach);
    neighbour.tMin = Math.max(ray.tMin, here.distance - reach);
    neighbour.tMax = here.distance + reach;
    hit.primitive = primitive;
    this.#curvature = 0;
    if (!object.shape.intersect(primitive, neighbour, hit)) return;
    there.describe(object, neighbour, hit);
    there.face(neighbour, hit);
    const step = there.point.subtract(here.point), turn = there.shading.subtract(here.shading);
    const curvature = turn.dot(step) / step.dot(step);
    // A normal that turns more than a radian within the beam is an edge.
    if (Math.abs(curvature) * reach < 1) this.#curvature = curvature;
  }
}
