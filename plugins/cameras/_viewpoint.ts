import {
  type CameraContext,
  InputError,
  schema,
  type Triple,
  Vec3,
  type View,
} from "../../core/mod.ts";
import { cornersOf, outlineOf } from "./_outline.ts";

/** The parameters that place any camera. */
export const placement = {
  from: schema.optional(
    schema.vector,
    "Where the camera stands. By default, where it sees the whole scene from slightly above.",
  ),
  at: schema.optional(schema.vector, "The point that it looks at. By default, the scene's centre."),
  up: schema.optional(
    schema.direction,
    "The direction that is upward in the picture. By default +y, or along z in a vertical view.",
  ),
  front: schema.optional(
    schema.direction,
    "The side of the scene to see when `from` is left out. By default +z, or -y where z is up.",
  ),
  fit: schema.optional(
    schema.oneOf("box", "outline"),
    "What fills the picture when `from` is left out: the scene's box, or its surfaces.",
    "box",
  ),
  near: schema.optional(
    schema.nonNegative,
    "Nothing is seen that is closer than this along the line of sight.",
    0,
  ),
  mirrored: schema.optional(
    schema.boolean,
    "Flips the picture left to right, as a scene with left-handed axes needs.",
    false,
  ),
};

/** The parameter of a camera whose picture is a window in a plane. */
export const shift = schema.optional(
  schema.pair,
  "Moves the window right and up, in heights of the picture, as a shift lens does.",
  [0, 0],
);

/** The values of {@linkcode placement}. */
export interface Placement {
  readonly from: Triple | undefined;
  readonly at: Triple | undefined;
  readonly up: Triple | undefined;
  readonly front: Triple | undefined;
  readonly fit: "box" | "outline";
  readonly near: number;
  readonly mirrored: boolean;
}

/** The room left around a scene that a camera frames by itself, as a factor on its size. */
export const MARGIN = 1.04;

/** Further room around an outline, which unlike a box touches the picture's edge. */
const OUTLINE_MARGIN = 1.08;

/** From the scene toward a camera that was not placed: to the right, above and in front. */
const THREE_QUARTER: Triple = [0.5, 0.38, 0.87];

/** The sine of the angle below which two directions count as parallel. */
const PARALLEL = 1e-9;

/** A camera's position and its orthonormal axes. */
export class Viewpoint implements View {
  readonly from: Vec3;
  readonly at: Vec3;
  readonly up: Vec3;
  /** The line of sight. */
  readonly forward: Vec3;
  /** Toward the right of the picture. */
  readonly right: Vec3;
  /** Toward the top of the picture. */
  readonly top: Vec3;
  readonly #points: readonly Vec3[];

  /**
   * Works out what `params` leaves open. `standoff` says how far from `at` the camera must stand to
   * see a point, given as its offset from `at` along `right`, `top` and `forward`.
   */
  constructor(params: Placement, context: CameraContext, standoff: (offset: Vec3) => number) {
    const { bounds } = context;
    this.at = params.at ? Vec3.of(params.at) : bounds.center(new Vec3());
    this.forward = lineOfSight(params, this.at);
    this.up = params.up ? Vec3.of(params.up).normalize() : defaultUp(this.forward);
    this.right = new Vec3().cross(this.forward, this.up);
    if (!(this.right.length() > PARALLEL)) {
      throw new InputError(`\`up\` [${params.up?.join(", ")}] lies along the line of sight`, {
        path: ["up"],
        hint: "Leave `up` out, or give a direction across the line from `from` to `at`.",
      });
    }
    this.top = new Vec3().cross(this.right.normalize(), this.forward);
    if (params.mirrored) this.right.scale(-1);
    this.#points = this.#framed(params, context);
    this.from = params.from ? Vec3.of(params.from) : new Vec3().copy(this.at)
      .addScaled(this.forward, -this.most(standoff));
    if (this.distance() === 0) this.at.addScaled(this.forward, bounds.radius());
  }

  /** How far it is from `from` to `at`. */
  distance(): number {
    return new Vec3().copy(this.at).subtract(this.from).length();
  }

  /** The points to be framed, as offsets from `at` along `right`, `top` and `forward`. */
  #framed({ fit }: Placement, { bounds, objects }: CameraContext): Vec3[] {
    const outline = fit === "outline" && objects ? outlineOf(objects) : [];
    const [points, room] = outline.length > 0 ? [outline, OUTLINE_MARGIN] : [cornersOf(bounds), 1];
    return points.map((point) => {
      const p = Vec3.of(point).subtract(this.at).scale(room);
      return p.set(p.dot(this.right), p.dot(this.top), p.dot(this.forward));
    });
  }

  /** The greatest value of a measure over those points. */
  most(measure: (offset: Vec3) => number): number {
    return this.#points.reduce((most, offset) => Math.max(most, measure(offset)), -Infinity);
  }
}

function lineOfSight(params: Placement, at: Vec3): Vec3 {
  const up = Vec3.of(params.up ?? [0, 1, 0]).normalize();
  if (!params.from) return threeQuarterView(up, frontOf(up, params.front));
  const forward = new Vec3().copy(at).subtract(Vec3.of(params.from));
  if (forward.length() > 0) return forward.normalize();
  if (params.at) {
    throw new InputError(`\`from\` and \`at\` are the same point, [${params.at.join(", ")}]`, {
      path: ["at"],
      hint: "Make `at` a point in front of the camera.",
    });
  }
  return frontOf(up, params.front).scale(-1);
}

/** The level direction that a scene faces. Unless given, it is +z where y is up, and -y where z is. */
function frontOf(up: Vec3, given: Triple | undefined): Vec3 {
  if (given) {
    const level = Vec3.of(given).normalize();
    if (level.addScaled(up, -level.dot(up)).length() > PARALLEL) return level.normalize();
    throw new InputError(`\`front\` [${given.join(", ")}] lies along \`up\``, { path: ["front"] });
  }
  const front = new Vec3().cross(Vec3.of([1, 0, 0]), up);
  return front.length() > PARALLEL ? front.normalize() : front.set(0, 0, 1);
}

function threeQuarterView(up: Vec3, front: Vec3): Vec3 {
  const [x, y, z] = THREE_QUARTER;
  return new Vec3().cross(up, front).scale(x).addScaled(up, y).addScaled(front, z).normalize()
    .scale(-1);
}

/** +y, or for a vertical view the direction that keeps +x on the right. */
function defaultUp(forward: Vec3): Vec3 {
  const vertical = Math.hypot(forward.x, forward.z) <= PARALLEL;
  return Vec3.of(vertical ? [0, 0, Math.sign(forward.y)] : [0, 1, 0]);
}
