import {
  type Bounds,
  type Crossings,
  definePlugin,
  type Hit,
  InputError,
  type Ray,
  roundoff,
  type Sampler,
  schema,
  type Shape,
  type Surface,
  type Triple,
  Vec3,
} from "../../core/mod.ts";
import { Slabs } from "../../kit/geometry.ts";

/** A face's outward normal, and the directions of u and v on it. */
function face(normal: Triple, up: Triple): { normal: Vec3; right: Vec3; up: Vec3 } {
  const right = new Vec3().cross(Vec3.of(up), Vec3.of(normal));
  return { normal: Vec3.of(normal), right, up: Vec3.of(up) };
}

/** The faces in the order that `hit.u` numbers them. Pictures stand upright on the four sides. */
const FACES = [
  face([-1, 0, 0], [0, 1, 0]),
  face([1, 0, 0], [0, 1, 0]),
  face([0, -1, 0], [0, 0, 1]),
  face([0, 1, 0], [0, 0, -1]),
  face([0, 0, -1], [0, 1, 0]),
  face([0, 0, 1], [0, 1, 0]),
];

const span = new Slabs(), offset = new Vec3();

/** The points between two corners: the intersection of three slabs. */
class Box implements Shape {
  readonly count = 1;
  readonly #min: Vec3;
  readonly #max: Vec3;
  readonly #size: Vec3;

  constructor(min: Vec3, max: Vec3) {
    this.#min = min;
    this.#max = max;
    this.#size = new Vec3().copy(max).subtract(min);
  }

  bounds(_primitive: number, out: Bounds): void {
    out.min.copy(this.#min);
    out.max.copy(this.#max);
  }

  intersect(_primitive: number, ray: Ray, hit: Hit): boolean {
    if (!this.#clip(ray)) return false;
    if (ray.spans(span.enter)) return hit.set(span.enter, span.enterFace);
    return ray.spans(span.leave) && hit.set(span.leave, span.leaveFace);
  }

  surface(_ray: Ray, hit: Hit, out: Surface): void {
    const { normal, right, up } = FACES[hit.u];
    out.normal.copy(normal);
    if (!out.textured) return;
    const width = Math.abs(right.dot(this.#size)), height = Math.abs(up.dot(this.#size));
    offset.copy(out.point).subtract(this.#min).addScaled(this.#size, -0.5);
    out.u = 0.5 + offset.dot(right) / width;
    out.v = 0.5 + offset.dot(up) / height;
    out.dpdu.copy(right).scale(width);
    out.dpdv.copy(up).scale(height);
  }

  crossings(_primitive: number, ray: Ray, out: Crossings): void {
    if (!this.#clip(ray)) return;
    out.add(span.enter, span.enterFace);
    out.add(span.leave, span.leaveFace);
  }

  area(): number {
    const { x, y, z } = this.#size;
    return 2 * (y * z + z * x + x * y);
  }

  sample(_primitive: number, sampler: Sampler, out: Surface): void {
    sampler.next();
    const size = this.#size, volume = size.x * size.y * size.z;
    let index = 0;
    for (let rest = sampler.choice * this.area(); index < 5; index++) {
      rest -= volume / Math.abs(FACES[index].normal.dot(size));
      if (rest < 0) break;
    }
    const { normal, right, up } = FACES[index];
    out.normal.copy(normal);
    out.u = sampler.u;
    out.v = sampler.v;
    offset.set(0.5, 0.5, 0.5).addScaled(normal, 0.5);
    offset.addScaled(right, out.u - 0.5).addScaled(up, out.v - 0.5);
    out.point.set(offset.x * size.x, offset.y * size.y, offset.z * size.z).add(this.#min);
    out.error = roundoff(this.#min.norm1() + this.#max.norm1());
  }

  /** Sets `span` to the part of the ray's line inside the box, and tells whether there is any. */
  #clip({ origin, direction }: Ray): boolean {
    const min = this.#min, max = this.#max;
    span.reset();
    span.clip(min.x - origin.x, max.x - origin.x, direction.x, 0);
    span.clip(min.y - origin.y, max.y - origin.y, direction.y, 2);
    span.clip(min.z - origin.z, max.z - origin.z, direction.z, 4);
    return span.enter <= span.leave;
  }
}

export default definePlugin({
  api: 1,
  kind: "shape",
  name: "box",
  description: "A solid box along the axes. A texture covers each face once.",
  parameters: {
    min: schema.optional(schema.vector, "The lowest corner.", [-1, -1, -1]),
    max: schema.optional(schema.vector, "The highest corner.", [1, 1, 1]),
  },
  examples: [{ min: [0, 0, 0], max: [2, 1, 1] }],
  create({ min, max }): Shape {
    const axis = min.findIndex((low, axis) => low >= max[axis]);
    if (axis < 0) return new Box(Vec3.of(min), Vec3.of(max));
    throw new InputError(
      `min (${min[axis]}) must be less than max (${max[axis]}) along ${"xyz"[axis]}`,
      {
        path: ["min"],
        hint: min[axis] === max[axis] ? "For a flat face, use a polygon." : undefined,
      },
    );
  },
});
