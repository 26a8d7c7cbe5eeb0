import {
  type Bounds,
  Hit,
  LightBounds,
  type Material,
  Ray,
  RayKind,
  type Sampler,
  type SceneObject,
  type Shape,
  type Surface,
  type Traversal,
  type Vec3,
} from "../../core/mod.ts";
import { sampleSphere } from "../../kit/sampling.ts";
import type { Emitter } from "./shape_light.ts";

/** Within this share of its size from the box, points on its faces would give unbounded weights. */
const NEAR = 0.02;

const ray = new Ray(), hit = new Hit();
ray.kind = RayKind.shadow;

/** The point and the box by axis, and the share of the picks for the face that it sees on each. */
const origin = new Float64Array(3), aim = new Float64Array(3), shares = new Float64Array(3);

/**
 * A bounded shape that cannot pick points on itself, such as CSG, a formula or a stranger's. It picks
 * a direction through a face of the shape's box, and finds the point by a ray, which may miss.
 */
export class BoxEmitter implements Emitter {
  readonly shape: Shape;
  readonly total: number = 0;
  readonly bounds = new LightBounds();
  readonly #object: SceneObject;
  readonly #inherited: Material | undefined;
  readonly #traversal: Traversal | undefined;
  readonly #low: Float64Array;
  readonly #size: Float64Array;
  readonly #near: number = 0;

  /** `traversal` searches the shape, and is needed only if that has several primitives. */
  constructor(
    object: SceneObject,
    inherited: Material | undefined,
    box: Bounds,
    luminance: number,
    traversal: Traversal | undefined,
  ) {
    const { min, max } = box, x = max.x - min.x, y = max.y - min.y, z = max.z - min.z;
    this.shape = object.shape;
    this.total = luminance * (x * y + y * z + z * x); // A ball has about half its box's area.
    this.bounds.box.copy(box);
    this.#object = object;
    this.#inherited = inherited;
    this.#traversal = traversal;
    this.#low = Float64Array.from(min.toArray());
    this.#size = Float64Array.of(x, y, z);
    this.#near = NEAR * (x + y + z);
  }

  sampleFrom(from: Vec3, sampler: Sampler, out: Surface): boolean {
    sampler.next();
    ray.origin.copy(from);
    ray.tMax = Infinity;
    if (this.#weighFaces(from)) this.#aimAtFace(sampler);
    else sampleSphere(sampler, ray.direction);
    // A point on the shape itself must not find itself.
    ray.tMin = 2 ** -30 * (from.norm1() + this.#near);
    hit.primitive = 0;
    const traversal = this.#traversal;
    if (!(traversal ? traversal.intersect(ray, hit) : this.shape.intersect(0, ray, hit))) {
      return false;
    }
    out.textured = true;
    out.describe(this.#object, ray, hit);
    out.material ??= this.#inherited;
    this.pdfFrom(0, from, out);
    return out.lightPdf > 0;
  }

  pdfFrom(_primitive: number, from: Vec3, surface: Surface): void {
    const { point } = surface;
    surface.lightPdf = 0;
    if (!surface.material?.emission?.strength) return;
    surface.lightPdf = 1 / (4 * Math.PI);
    if (!this.#weighFaces(from)) return;
    aim[0] = point.x - from.x, aim[1] = point.y - from.y, aim[2] = point.z - from.z;
    // The line enters the box by the last of the three faces' planes that it crosses.
    let axis = 0, reach = 0;
    for (let k = 0; k < 3; k++) {
      const t = Math.abs(this.#gap(k) / aim[k]);
      if (t > reach) axis = k, reach = t;
    }
    const distance = reach * Math.sqrt(aim[0] * aim[0] + aim[1] * aim[1] + aim[2] * aim[2]);
    const area = this.#size[(axis + 1) % 3] * this.#size[(axis + 2) % 3];
    surface.lightPdf = shares[axis] * distance ** 3 / (area * Math.abs(this.#gap(axis))) || 0;
  }

  /** Shares the picks among the faces by their projected areas. False if the point is too near. */
  #weighFaces({ x, y, z }: Vec3): boolean {
    origin[0] = x, origin[1] = y, origin[2] = z;
    let total = 0, farthest = 0;
    for (let k = 0; k < 3; k++) {
      const gap = Math.abs(this.#gap(k));
      total += shares[k] = gap * this.#size[(k + 1) % 3] * this.#size[(k + 2) % 3];
      farthest = Math.max(farthest, gap);
    }
    for (let k = 0; k < 3; k++) shares[k] /= total;
    return farthest > this.#near && total > 0;
  }

  /** How far the box lies from the point along an axis; 0 if the point is level with it. */
  #gap(axis: number): number {
    const below = this.#low[axis] - origin[axis];
    return below > 0 ? below : Math.min(below + this.#size[axis], 0);
  }

  #aimAtFace({ u, v, choice }: Sampler): void {
    const axis = choice < shares[0] ? 0 : choice < shares[0] + shares[1] ? 1 : 2;
    const a = (axis + 1) % 3, b = (axis + 2) % 3;
    aim[axis] = this.#gap(axis);
    aim[a] = this.#low[a] + u * this.#size[a] - origin[a];
    aim[b] = this.#low[b] + v * this.#size[b] - origin[b];
    ray.direction.set(aim[0], aim[1], aim[2]).normalize();
  }
}
