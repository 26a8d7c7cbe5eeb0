import * as v from "npm:valibot@1.6.0";
import {
  type Bsdf,
  Color,
  definePlugin,
  InputError,
  type Light,
  type Material,
  schema,
  Vec3,
} from "../../../core/mod.ts";
import { aimParameters, axisOf, brightness, outputOf } from "../_lamp.ts";
import { Panel } from "./panel.ts";

const BLACK: Bsdf = {
  albedo: new Color(),
  specular: true,
  evaluate(_toLight, out): void {
    out.weight.fill(0);
    out.pdf = 0;
  },
  sample: () => false,
};

function glowing(radiance: Color, twoSided: boolean): Material {
  return {
    at: () => BLACK,
    textured: false,
    emission: {
      oneSided: !twoSided,
      strength: radiance.luminance(),
      radiance: (surface, out) => void out.copy(radiance).scale(surface.front || twoSided ? 1 : 0),
    },
  };
}

const A_SIZE = "a width and a height above 0";
const size = v.pipe(schema.pair, v.check((sides) => sides.every((side) => side > 0), A_SIZE));

export default definePlugin({
  api: 1,
  kind: "light",
  name: "area",
  description: "A glowing rectangle or disk, which casts soft shadows and shows in the picture. " +
    "For a lamp of any other shape, give an object's material an `emission`.",
  parameters: {
    ...aimParameters,
    size: schema.optional(
      size,
      "Width and height; 1 by 1 if left out. The width is level, and runs along x on a light " +
        "that faces straight up or down.",
    ),
    radius: schema.optional(schema.positive, "Makes it a disk, in place of `size`."),
    twoSided: schema.optional(schema.boolean, "Whether its back glows too.", false),
    ...brightness("The radiance. A larger light of the same radiance gives more light."),
  },
  examples: [
    { position: [0, 4, 0], size: [2, 1], intensity: 20 },
    { position: [3, 4, 2], at: [0, 0, 0], radius: 0.5, intensity: 60 },
  ],
  create(params): Light {
    const { position, size, radius, twoSided } = params;
    if (size && radius) {
      throw new InputError("`size` and `radius` are both given", {
        path: ["radius"],
        hint: "Keep `size` for a rectangle, or `radius` for a disk.",
      });
    }
    const sides = radius ? [2 * radius, 2 * radius] : size ?? [1, 1];
    const shape = new Panel(Vec3.of(position), axisOf(params), sides, radius !== undefined);
    return { power: 0, object: { shape, material: glowing(outputOf(params), twoSided) } };
  },
});
