import * as v from "npm:valibot@1.6.0";
import {
  type Camera,
  type CameraContext,
  type FilmPoint,
  type Ray,
  type Sampler,
  schema,
  Vec3,
} from "../../core/mod.ts";
import { MARGIN, type Placement, placement, shift, Viewpoint } from "./_viewpoint.ts";

const AN_ANGLE = "an angle above 0 and below 180";

/** The parameters of a camera that draws in perspective. */
export const perspective = {
  ...placement,
  fov: schema.optional(
    v.pipe(v.number(AN_ANGLE), v.gtValue(0, AN_ANGLE), v.ltValue(180, AN_ANGLE)),
    "The full angle of view along `fovAxis`, in degrees.",
    40,
  ),
  fovAxis: schema.optional(
    schema.oneOf("vertical", "horizontal", "shorter"),
    "The side of the picture that `fov` spans.",
    "vertical",
  ),
  fovSpans: schema.optional(
    schema.oneOf("edges", "centers"),
    "Whether `fov` spans the picture's edges, or the centres of its outermost pixels as in NFF.",
    "edges",
  ),
  shift,
};

/** The values of {@linkcode perspective}. */
export interface PerspectiveParams extends Placement {
  readonly fov: number;
  readonly fovSpans: "edges" | "centers";
  readonly fovAxis: "vertical" | "horizontal" | "shorter";
  readonly shift: readonly [number, number];
}

/** Rays from one point through a rectangle that lies one unit ahead of it. */
export class Perspective implements Camera {
  readonly view: Viewpoint;
  /** From the eye to the rectangle's centre. */
  readonly #center: Vec3;
  /** From the rectangle's centre to its right edge. */
  readonly #across: Vec3;
  /** From the rectangle's centre to its top edge. */
  readonly #upward: Vec3;
  readonly #pixelSize: number = 0;
  readonly #near: number = 0;

  constructor(params: PerspectiveParams, context: CameraContext) {
    const { width, height } = context;
    const side =
      { vertical: height, horizontal: width, shorter: Math.min(width, height) }[params.fovAxis];
    const spanned = params.fovSpans === "centers" ? Math.max(side - 1, 1) : side;
    const halfHeight = Math.tan(params.fov * Math.PI / 360) * height / spanned;
    const halfWidth = halfHeight * width / height;
    this.view = new Viewpoint(params, context, ({ x, y, z }) => {
      const depth = Math.max(Math.abs(x) / halfWidth, Math.abs(y) / halfHeight, params.near);
      return MARGIN * depth - z;
    });
    this.#center = new Vec3().copy(this.view.forward)
      .addScaled(this.view.right, 2 * halfHeight * params.shift[0])
      .addScaled(this.view.top, 2 * halfHeight * params.shift[1]);
    this.#across = new Vec3().addScaled(this.view.right, halfWidth);
    this.#upward = new Vec3().addScaled(this.view.top, halfHeight);
    this.#pixelSize = 2 * halfHeight / height;
    this.#near = params.near;
  }

  generate(point: FilmPoint, _sampler: Sampler, ray: Ray): void {
    const center = this.#center, across = this.#across, upward = this.#upward;
    const x = center.x + across.x * point.x + upward.x * point.y;
    const y = center.y + across.y * point.x + upward.y * point.y;
    const z = center.z + across.z * point.x + upward.z * point.y;
    const length = Math.sqrt(x * x + y * y + z * z), cosine = 1 / length;
    ray.direction.set(x * cosine, y * cosine, z * cosine);
    ray.origin.copy(this.view.from);
    ray.tMin = this.#near * length;
    ray.width = 0;
    ray.spread = this.#pixelSize * cosine;
  }
}
