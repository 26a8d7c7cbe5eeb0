import { definePlugin, InputError, schema, type Shape } from "../../../core/mod.ts";
import { Sector, SECTOR_PARAMETERS } from "../_analytic/sector.ts";
import type { Point } from "../_splines/bezier.ts";
import { areaOf, type PlaneCurve, planeCurveOf, reversed } from "../_splines/plane_curve.ts";
import { segmentsOf, type Spline, spline } from "../_splines/spline.ts";
import { Lathe } from "./lathe.ts";

/** Puts a point on the axis if it is there but for rounding, as sin(π) is. */
function checkedProfile(profile: readonly Point[], kind: Spline): Point[] {
  const tolerance = profile.reduce((most, [r]) => Math.max(most, r), 0) * 2 ** -40;
  return profile.map(([r, z], index) => {
    const isHandle = kind === "bezier" && index % 3 !== 0;
    if (r >= -tolerance || isHandle) return [Math.abs(r) > tolerance ? r : 0, z];
    throw new InputError(`the radius ${r} is negative`, {
      path: ["profile", index],
      hint: "Each point is [r, z]. Give only the half of the outline on one side of the axis.",
    });
  });
}

export default definePlugin({
  api: 1,
  kind: "shape",
  name: "lathe",
  description:
    "A profile turned about the z axis, and solved as that true surface. It is a solid " +
    "when whole, if the profile ends where it starts, or starts and ends on the axis. u goes " +
    "around the axis, and v along the profile, upward on the outside.",
  parameters: {
    profile: schema.required(schema.list(schema.pair, 2), "Points [r, z], in either order."),
    spline,
    ...SECTOR_PARAMETERS,
  },
  examples: [
    {
      profile: [[0, 0], [0.5, 0], [0.5, 0], [0.75, 0.6], [0.25, 1.4], [0.4, 1.8], [0.4, 1.8], [
        0,
        1.8,
      ]],
      spline: "catmull-rom",
    },
    { profile: [[0.4, 0], [1, 0.5], [0.6, 1]], phiMax: 270 },
  ],

  load(params): { curve: PlaneCurve; closed: boolean } {
    const chain = segmentsOf(checkedProfile(params.profile, params.spline), params.spline, [
      "profile",
    ]);
    const [r0, z0] = chain[0][0], [r1, z1] = chain.at(-1)!.at(-1)!;
    // An anticlockwise profile has the solid on its left. A flat one faces +z.
    const curve = planeCurveOf([(areaOf(chain) || r0 - r1) < 0 ? reversed(chain) : chain]);
    if (!(curve.boxes[6] > 0)) {
      throw new InputError("the profile sweeps no surface", { path: ["profile"] });
    }
    return { curve, closed: r0 === r1 && (r0 === 0 || z0 === z1) };
  },

  create: (params, _context, { curve, closed }): Shape =>
    new Lathe(curve, Sector.of(params), closed),
});
