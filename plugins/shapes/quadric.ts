import * as v from "npm:valibot@1.6.0";
import {
  type Bounds,
  type Crossings,
  definePlugin,
  type Hit,
  InputError,
  type Ray,
  roundoff,
  schema,
  type Shape,
  type Surface,
  Vec3,
} from "../../core/mod.ts";
import { Quadratic } from "../../kit/geometry.ts";
import { QuadraticForm } from "./_analytic/quadratic_form.ts";
import { Sector } from "./_analytic/sector.ts";

const roots = new Quadratic(), point = new Vec3(), scratch = new Vec3();

/** The points where a polynomial of degree two is zero. */
class Quadric implements Shape {
  readonly count = 1;
  readonly #form: QuadraticForm;
  /** The same polynomial with no minus signs. */
  readonly #absolute: QuadraticForm;
  /** The size of the second derivatives. */
  readonly #bend: number = 0;

  constructor(coefficients: readonly number[]) {
    this.#form = new QuadraticForm(coefficients);
    this.#absolute = new QuadraticForm(coefficients.map(Math.abs));
    this.#bend = this.#absolute.multiply(Vec3.of([1, 1, 1]), scratch).norm1();
  }

  bounds(_primitive: number, out: Bounds): void {
    this.#form.bounds(out);
  }

  intersect(_primitive: number, ray: Ray, hit: Hit): boolean {
    if (!this.#solve(ray)) return false;
    const t = roots.near > ray.tMin ? roots.near : roots.far;
    return ray.spans(t) && hit.set(t);
  }

  surface(_ray: Ray, _hit: Hit, out: Surface): void {
    // How far off the surface f may put the point. The root keeps that finite at a cone's apex.
    const { value, slope } = this.#form.evaluate(out.point);
    const doubt = Math.abs(value) + roundoff(this.#magnitude(out.point).value);
    const steepness = out.normal.copy(slope).length();
    if (doubt > 0) out.error += doubt / (steepness + Math.sqrt(doubt * this.#bend));
    if (steepness === 0) out.normal.z = 1;
    out.normal.normalize();
    if (out.textured) mapAroundZ(out);
  }

  crossings(_primitive: number, ray: Ray, out: Crossings): void {
    this.#solve(ray);
    // The solid lies between the roots or beyond them, and a root may be at infinity.
    if (roots.near < Infinity) out.add(roots.near);
    if (roots.far < Infinity) out.add(roots.far);
    const passed = +(roots.near < Infinity) + +(roots.far < Infinity);
    if (roots.negativeBetween === (passed === 1)) out.add(Infinity);
  }

  /** The sum of the sizes of f's terms at a point, to which f's rounding error is proportional. */
  #magnitude({ x, y, z }: Vec3): { readonly value: number } {
    return this.#absolute.evaluate(scratch.set(Math.abs(x), Math.abs(y), Math.abs(z)));
  }

  /**
   * Finds the `roots` along the ray. f is expanded about whichever point rounds least: the ray's
   * origin, the point between the roots, or the point nearest to the world's origin.
   */
  #solve(ray: Ray): boolean {
    const { origin, direction } = ray, form = this.#form;
    roots.a = form.multiply(direction, scratch).dot(direction);
    const between = -form.evaluate(origin).slope.dot(direction) / roots.a;
    const nearest = -origin.dot(direction) / direction.dot(direction);
    roots.base = 0;
    for (let i = 0, least = this.#magnitude(origin).value; i < 2; i++) {
      const t = i === 0 ? between : nearest, { value } = this.#magnitude(ray.at(t, point));
      if (value < least) roots.base = t, least = value;
    }
    roots.c = form.evaluate(ray.at(roots.base, point)).value;
    roots.b = form.slope.dot(direction);
    roots.discriminant = roots.b * roots.b - roots.a * roots.c;
    return roots.solve();
  }
}

/** u is the angle about the z axis and v is z. To stay on the surface, each also moves outward. */
function mapAroundZ(out: Surface): void {
  const { point, normal, dpdu, dpdv } = out;
  const outward = scratch.set(point.x, point.y, 0), facing = outward.dot(normal);
  Sector.WHOLE.map(point, out);
  out.v = point.z;
  if (facing === 0) return void dpdu.set(0, 0, 0);
  dpdu.addScaled(outward, -dpdu.dot(normal) / facing);
  dpdv.set(0, 0, 1).addScaled(outward, -normal.z / facing);
}

const TEN = "a list of ten numbers";

export default definePlugin({
  api: 1,
  kind: "shape",
  name: "quadric",
  description: "Any surface of degree two: Ax² + 2Bxy + 2Cxz + 2Dx + Ey² + 2Fyz + 2Gy + Hz² + " +
    "2Iz + J = 0. It is a solid where the sum is negative. It may be endless: cut it with `csg`. " +
    "u is the angle about the z axis, and v is z.",
  parameters: {
    coefficients: schema.required(
      v.pipe(v.array(schema.number, TEN), v.length(10, TEN)),
      "A to J.",
    ),
  },
  examples: [
    { coefficients: [1, 0.5, 0, 0, 2, 0, 0, 3, 0, -1] },
    { coefficients: [1, 0, 0, 0, -1, 0, 0, 0, 0.5, 0] },
  ],
  create({ coefficients }): Shape {
    if (coefficients.slice(0, 9).some((value) => value !== 0)) return new Quadric(coefficients);
    throw new InputError("the coefficients A to I are all 0, so there is no surface", {
      path: ["coefficients"],
    });
  },
});
