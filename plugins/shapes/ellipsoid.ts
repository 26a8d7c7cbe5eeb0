import { definePlugin, schema, type Shape } from "../../core/mod.ts";
import { Frame } from "./_analytic/frame.ts";
import { SphereProfile } from "./_analytic/sphere_profile.ts";
import { Revolution } from "./_analytic/revolution.ts";
import { Sector, SECTOR_PARAMETERS } from "./_analytic/sector.ts";

export default definePlugin({
  api: 1,
  kind: "shape",
  name: "ellipsoid",
  description: "A sphere stretched along the axes. It is a solid when whole.",
  parameters: {
    center: schema.optional(schema.vector, "The centre.", [0, 0, 0]),
    radii: schema.required(schema.triple(schema.positive), "The radii along x, y and z."),
    ...SECTOR_PARAMETERS,
  },
  examples: [{ radii: [2, 1, 0.5] }, { center: [0, 1, 0], radii: [1, 2, 1], phiMax: 270 }],
  create(params): Shape {
    const { center, radii } = params, sector = Sector.of(params).stretched(radii[0], radii[1]);
    return new Revolution(Frame.upright(center, radii), new SphereProfile(1), sector, false);
  },
});
