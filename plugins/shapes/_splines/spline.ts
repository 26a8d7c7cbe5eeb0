/** The ways to join a manifest's points, each turned into Bézier segments. */
import { type ErrorDetails, InputError, type Schema, schema } from "../../../core/mod.ts";
import { distance, lerp, type Point, type Segment } from "./bezier.ts";

export type Spline = "linear" | "catmull-rom" | "bezier" | "b-spline";

/** The parameter that picks one. */
export const spline: Schema<Spline> = schema.optional(
  schema.oneOf("linear", "catmull-rom", "bezier", "b-spline"),
  "How the points are joined. `catmull-rom` passes smoothly through them, with a corner at a " +
    "point that is given twice. `bezier` takes 3n + 1 points for n cubic segments. `b-spline` " +
    "is the uniform cubic one, which passes near them.",
  "linear",
);

/** Whether two points are the same but for rounding, as the ends of a computed loop may be. */
function coincide(a: Point, b: Point, size: number): boolean {
  return distance(a, b) <= size * 2 ** -40;
}

/** Whether a list of points ends where it starts. */
export function isLoop(points: readonly Point[]): boolean {
  const size = points.reduce((most, point) => Math.max(most, distance(point, points[0])), 0);
  return points.length > 3 && coincide(points[0], points[points.length - 1], size);
}

/**
 * The control point next to `from` on the way to `to`, for a centripetal Catmull-Rom spline, which
 * has no loop or cusp however uneven the points (Yuksel, Schaefer and Keyser, 2011).
 */
function handle(before: Point | undefined, from: Point, to: Point): Point | undefined {
  const back = before ? Math.sqrt(distance(before, from)) : 0, on = Math.sqrt(distance(from, to));
  if (back === 0 || on === 0) return undefined;
  return from.map((value, axis) =>
    value +
    ((to[axis] - value) * back + (value - before![axis]) * on * on / back) / (3 * (back + on))
  );
}

function catmullRom(before: Point | undefined, from: Point, to: Point, after?: Point): Segment {
  const first = handle(before, from, to), second = handle(after, to, from);
  // At an end or a corner the curve does not bend, as a natural spline does not.
  const b = first ?? (second ? lerp(from, second, 0.5) : lerp(from, to, 1 / 3));
  return [from, b, second ?? lerp(to, b, 0.5), to];
}

function bSpline(a: Point, b: Point, c: Point, d: Point): Segment {
  const joint = (p: Point, q: Point, r: Point): Point =>
    lerp(lerp(q, p, 1 / 3), lerp(q, r, 1 / 3), 0.5);
  return [joint(a, b, c), lerp(b, c, 1 / 3), lerp(c, b, 1 / 3), joint(b, c, d)];
}

function checkCount(
  count: number,
  kind: Spline,
  closed: boolean,
  path: ErrorDetails["path"],
): void {
  if (kind === "bezier" && count % 3 !== 1) {
    const hint = "After the first point, each segment has two control points and its end.";
    throw new InputError(`a bezier spline needs 4, 7, 10 … points, not ${count}`, { path, hint });
  }
  if (kind === "b-spline" && !closed && count < 4) {
    throw new InputError(`a b-spline needs 4 or more points, not ${count}`, { path });
  }
}

/**
 * The segments through or near some points. Neighbours share their joint exactly. A list that ends
 * where it starts is a loop, and is as smooth there as elsewhere. `path` is for messages.
 */
export function segmentsOf(
  given: readonly Point[],
  kind: Spline,
  path: ErrorDetails["path"],
): Segment[] {
  const closed = isLoop(given), points = closed ? given.with(-1, given[0]) : given;
  const spans = points.length - 1, segments: Segment[] = [];
  checkCount(points.length, kind, closed, path);
  const at = (i: number): Point => points[closed ? (i + spans) % spans : i];
  for (let i = 0; i < spans; i += kind === "bezier" ? 3 : 1) {
    if (kind === "linear") segments.push([at(i), at(i + 1)]);
    else if (kind === "bezier") segments.push(points.slice(i, i + 4));
    else if (kind === "catmull-rom") {
      segments.push(catmullRom(at(i - 1), at(i), at(i + 1), at(i + 2)));
    } else if (at(i - 1) && at(i + 2)) {
      segments.push(bSpline(at(i - 1), at(i), at(i + 1), at(i + 2)));
    }
  }
  return segments;
}
