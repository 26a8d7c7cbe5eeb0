import { Color, definePlugin, type Light, schema, Vec3 } from "../../../core/mod.ts";
import { brightness, outputOf } from "../_lamp.ts";
import { Dome } from "./dome.ts";
import { Floor, ShadowCatcher } from "./floor.ts";
import { Softbox, type SoftboxPlan } from "./softbox.ts";

/** Three-point lighting: a key over the viewer's left shoulder, a fill at the right, and a rim light. */
const SOFTBOXES: readonly SoftboxPlan[] = [
  { azimuth: -40, elevation: 42, width: 0.7, height: 0.6, radiance: 6.4 },
  { azimuth: 65, elevation: 18, width: 0.3, height: 0.7, radiance: 1.8 },
  { azimuth: 150, elevation: 55, width: 0.9, height: 0.35, radiance: 3 },
];

export default definePlugin({
  api: 1,
  kind: "light",
  name: "studio",
  description: "A photo studio: three softboxes that are set up around the camera's view, in a " +
    "dim room with a seamless backdrop, whose floor takes the scene's shadows.",
  parameters: {
    ...brightness(
      "Scales all the light. At 1, white matt paint that faces the key light shows about 1.",
    ),
    backdrop: schema.optional(
      schema.color,
      "The backdrop's colour at the horizon. It is a little brighter below.",
      [0.27, 0.28, 0.3],
    ),
    floor: schema.optional(
      schema.boolean,
      "Whether the scene stands on a floor. A view from below has none.",
      true,
    ),
    floorHeight: schema.optional(
      schema.number,
      "Where the floor is along `up`. By default, under the scene's box.",
    ),
    up: schema.optional(schema.direction, "The room's upward direction. By default, the camera's."),
    rotate: schema.optional(schema.number, "Degrees by which the softboxes turn about `up`.", 0),
  },
  examples: [{}, { backdrop: "#f4efe6", rotate: 70 }],

  create(params, { bounds, view }): Light {
    const up = (params.up ? Vec3.of(params.up) : new Vec3().copy(view.up)).normalize();
    const toViewer = new Vec3().copy(view.from).subtract(view.at).normalize();
    const right = new Vec3().cross(up, toViewer), front = new Vec3();
    if (right.length() < 1e-6) up.basis(right, front);
    front.cross(right.normalize(), up);

    const output = outputOf(params), backdrop = Color.of(params.backdrop).multiply(output);
    const parts = SOFTBOXES.map((plan) =>
      new Softbox(
        { ...plan, azimuth: plan.azimuth + params.rotate },
        { right, up, front },
        output,
        bounds,
      )
    );
    const dome = new Dome(up, backdrop, output, bounds);
    const studio = { power: 0, parts: [dome, ...parts] }, [key, ...others] = parts;
    const shape = new Floor(bounds, up, params.floorHeight, key.axis);
    if (!params.floor || !shape.isBelow(view.from)) return studio;

    const material = new ShadowCatcher(
      shape,
      dome,
      view.from,
      dome.irradiance().add(key.irradiance(up)),
    );
    // One shadow reads better than three, and takes fewer rays.
    for (const softbox of others) softbox.flagged = material;
    return { ...studio, object: { shape, material, scenery: true } };
  },
});
