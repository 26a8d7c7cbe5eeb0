import {
  type Bounds,
  definePlugin,
  type Hit,
  type Hull,
  InputError,
  type Ray,
  type Sampler,
  schema,
  type Shape,
  type Surface,
  Vec3,
} from "../../core/mod.ts";
import { SphericalRectangle } from "../../kit/sampling.ts";
import type { Frame } from "./_analytic/frame.ts";
import { clearOfSlab } from "./_analytic/separation.ts";
import { BandedOutline } from "./_polygon/banded.ts";
import { convexOutline } from "./_polygon/convex.ts";
import { PolygonPlane } from "./_polygon/flatten.ts";
import { extentOf, type Loop, type Outline } from "./_polygon/outline.ts";
import { Trapezoids } from "./_polygon/trapezoids.ts";

const point = new Vec3(), direction = new Vec3(), spherical = new SphericalRectangle();

/** The points center ± across ± along. */
interface Rectangle {
  readonly center: Vec3;
  readonly across: Vec3;
  readonly along: Vec3;
}

/** A region of the plane where a frame's z is 0. `hit.u` and `hit.v` are x and y there. */
class Polygon implements Shape {
  readonly count = 1;
  readonly #frame: Frame;
  readonly #outline: Outline;
  /** The border, and then the holes. */
  readonly #loops: readonly Loop[];
  readonly #error: number = 0;
  /** The rectangle around the border. Only a textured polygon needs it. */
  #extent: Bounds | undefined = undefined;
  /** Only a polygon that emits needs these. */
  #pieces: Trapezoids | undefined = undefined;
  /** Null once it is known to be no rectangle. */
  #rectangle: Rectangle | null | undefined = undefined;

  constructor({ frame, error }: PolygonPlane, loops: readonly Loop[]) {
    this.#frame = frame;
    this.#loops = loops;
    this.#error = error;
    const convex = loops.length === 1 ? convexOutline(loops[0], error / 8) : undefined;
    this.#outline = convex ?? new BandedOutline(loops);
  }

  bounds(_primitive: number, out: Bounds): void {
    out.clear();
    for (const loop of this.#loops) {
      for (let i = 0; i < loop.length; i += 2) {
        const { x, y, z } = this.#frame.worldPoint(point.set(loop[i], loop[i + 1], 0));
        out.include(x, y, z);
      }
    }
  }

  overlaps(_primitive: number, box: Bounds): boolean {
    const corner = this.#frame.worldPoint(point.set(0, 0, 0));
    return !clearOfSlab(box, corner, this.#normal(direction), this.#error);
  }

  hull(_primitive: number, out: Hull): void {
    out.dimension = 2;
    this.#frame.worldPoint(out.center.set(0, 0, 0));
    this.#normal(out.axis);
    out.radius = 0;
  }

  intersect(_primitive: number, ray: Ray, hit: Hit): boolean {
    return this.#frame.cross(ray, point) && this.#outline.contains(point) &&
      hit.set(point.z, point.x, point.y);
  }

  surface(_ray: Ray, hit: Hit, out: Surface): void {
    this.#normal(out.normal);
    out.error += this.#error;
    if (out.textured) this.#map(point.set(hit.u, hit.v, 0), out);
  }

  area(): number {
    return this.#trapezoids().area;
  }

  sample(_primitive: number, sampler: Sampler, out: Surface): void {
    sampler.next();
    this.#trapezoids().pick(sampler, out.point);
    this.#describePick(out);
  }

  sampleFrom(_primitive: number, from: Vec3, sampler: Sampler, out: Surface): boolean {
    if (!this.#subtend(from)) return false;
    sampler.next();
    const { x, y } = spherical.sample(sampler, point), loop = this.#loops[0];
    out.point.set((x + 1) / 2 * loop[4], (y + 1) / 2 * loop[5], 0);
    out.lightPdf = 1 / spherical.solidAngle;
    this.#describePick(out);
    return true;
  }

  pdfFrom(_primitive: number, from: Vec3): number {
    return this.#subtend(from) ? 1 / spherical.solidAngle : 0;
  }

  /** Sets `spherical` to the polygon as a point sees it, if it is a rectangle that looks large. */
  #subtend(from: Vec3): boolean {
    if (this.#rectangle === undefined) this.#rectangle = this.#findRectangle();
    const found = this.#rectangle;
    return found !== null && spherical.set(found.center, found.across, found.along, from);
  }

  /** The first corner is the frame's origin, and the first side runs along its x. */
  #findRectangle(): Rectangle | null {
    const [loop, hole] = this.#loops, width = loop[4], height = loop[5], frame = this.#frame;
    const corners = [0, 0, width, 0, width, height, 0, height];
    if (hole || loop.length !== 8) return null;
    if (corners.some((value, i) => Math.abs(value - loop[i]) > 2 ** -20 * width)) return null;
    return {
      center: frame.worldPoint(Vec3.of([width / 2, height / 2, 0])),
      across: frame.worldVector(Vec3.of([width / 2, 0, 0])),
      along: frame.worldVector(Vec3.of([0, height / 2, 0])),
    };
  }

  /** Completes a picked point, which is given in the frame. */
  #describePick(out: Surface): void {
    if (out.textured) this.#map(out.point, out);
    this.#frame.worldPoint(out.point);
    this.#normal(out.normal);
    out.error = this.#error;
  }

  #normal(out: Vec3): Vec3 {
    return this.#frame.worldGradient(out.set(0, 0, 1));
  }

  #trapezoids(): Trapezoids {
    return this.#pieces ??= new Trapezoids(this.#loops);
  }

  #map({ x, y }: Vec3, out: Surface): void {
    const { min, max } = this.#extent ??= extentOf(this.#loops[0]);
    out.u = (x - min.x) / (max.x - min.x);
    out.v = (y - min.y) / (max.y - min.y);
    this.#frame.worldVector(out.dpdu.set(max.x - min.x, 0, 0));
    this.#frame.worldVector(out.dpdv.set(0, max.y - min.y, 0));
  }
}

/** Refuses a hole with no corner inside the border, which the even-odd rule would draw as an island. */
function checkHoles([border, ...holes]: readonly Loop[]): void {
  const outline = new BandedOutline([border]);
  const stray = holes.findIndex((hole) =>
    !hole.some((x, i) => i % 2 === 0 && outline.contains(point.set(x, hole[i + 1], 0)))
  );
  if (stray < 0) return;
  throw new InputError(`hole ${stray + 1} lies outside the polygon`, { path: ["holes", stray] });
}

const corners = schema.list(schema.vector, 3);

export default definePlugin({
  api: 1,
  kind: "shape",
  name: "polygon",
  description: "A flat polygon, convex or concave, which may have holes. Its normal follows the " +
    "right-hand rule. A texture covers the rectangle around it, with u along the first side.",
  parameters: {
    vertices: schema.required(
      corners,
      "The corners, in order, in one plane to within 1% of its size. The sides must not cross.",
    ),
    holes: schema.optional(schema.list(corners), "The corners of each hole, in either direction."),
  },
  examples: [
    { vertices: [[0, 0, 0], [2, 1, 0], [4, 0, 0], [2, 3, 0]] },
    {
      vertices: [[-1, -1, 0], [1, -1, 0], [1, 1, 0], [-1, 1, 0]],
      holes: [[[-0.5, -0.5, 0], [0.5, -0.5, 0], [0, 0.5, 0]]],
    },
  ],
  create({ vertices, holes }): Shape {
    const plane = new PolygonPlane(vertices), loops = [plane.flatten(vertices)];
    if (holes) {
      holes.forEach((hole, index) => loops.push(plane.flatten(hole, index)));
      checkHoles(loops);
    }
    return new Polygon(plane, loops);
  },
});
