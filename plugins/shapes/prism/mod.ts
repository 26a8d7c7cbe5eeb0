import {
  definePlugin,
  type ErrorDetails,
  InputError,
  schema,
  type Shape,
} from "../../../core/mod.ts";
import type { Point, Segment } from "../_splines/bezier.ts";
import { areaOf, type PlaneCurve, planeCurveOf, reversed } from "../_splines/plane_curve.ts";
import { isLoop, segmentsOf, type Spline, spline } from "../_splines/spline.ts";
import { Prism } from "./prism.ts";

/** A closed chain: anticlockwise for a `turn` of 1, and clockwise for -1. */
function loopOf(
  points: readonly Point[],
  kind: Spline,
  turn: number,
  path: ErrorDetails["path"],
): Segment[] {
  const [x0, y0] = points[0], far = points.find(([x, y]) => x !== x0 || y !== y0) ?? points[0];
  if (points.every(([x, y]) => (x - x0) * (far[1] - y0) === (y - y0) * (far[0] - x0))) {
    throw new InputError("the points lie on one line, and enclose no area", { path });
  }
  const closed = isLoop(points) ? points : [...points, points[0]];
  if (kind === "bezier" && closed.length % 3 !== 1) {
    const hint =
      "Each segment has its start and two control points. The last ends at the first point.";
    throw new InputError(`a bezier loop needs 3, 6, 9 … points, not ${closed.length - 1}`, {
      path,
      hint,
    });
  }
  const chain = segmentsOf(closed, kind, path);
  return areaOf(chain) * turn < 0 ? reversed(chain) : chain;
}

const loop = schema.list(schema.pair, 3);

export default definePlugin({
  api: 1,
  kind: "shape",
  name: "prism",
  description: "An outline in the xy plane, which may be curved and have holes, raised into a " +
    "solid. A texture wraps each wall once, and lies flat on each cap.",
  parameters: {
    outline: schema.required(loop, "Points [x, y], in either order. The last joins the first."),
    holes: schema.optional(
      schema.list(loop),
      "The points of each hole. Holes may overlap each other and the outline.",
    ),
    height: schema.optional(schema.positive, "The height of the top. The bottom is at z = 0.", 1),
    spline,
  },
  examples: [
    {
      outline: [[-1, -1], [1, -1], [1, 0], [0, 0], [0, 1], [-1, 1]],
      holes: [[[-0.7, -0.7], [0.2, -0.7], [-0.7, 0.2]]],
      height: 0.5,
    },
    { outline: [[1, 0], [0.3, 0.3], [0, 1], [-1, 0], [0, -1]], spline: "catmull-rom" },
  ],

  load: ({ outline, holes = [], spline }): PlaneCurve =>
    planeCurveOf([
      loopOf(outline, spline, 1, ["outline"]),
      ...holes.map((hole, index) => loopOf(hole, spline, -1, ["holes", index])),
    ]),

  create: ({ height }, _context, curve): Shape => new Prism(curve, height),
});
