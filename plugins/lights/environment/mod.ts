import { type Color, definePlugin, type Light, schema, Vec3 } from "../../../core/mod.ts";
import { sampleSphere } from "../../../kit/sampling.ts";
import { brightness, outputOf } from "../_lamp.ts";
import { ImageSky } from "./image_sky.ts";
import { type Panorama, toPanorama } from "./panorama.ts";

/** The same radiance from every side. `area` is the scene's cross-section. */
function plainSky(radiance: Color, area: number): Light {
  const pdf = 1 / (4 * Math.PI);
  return {
    power: area * radiance.luminance() / pdf,
    uniform: true,
    sample(_surface, sampler, out): boolean {
      sampler.next();
      sampleSphere(sampler, out.direction);
      out.distance = Infinity;
      out.weight.copy(radiance).scale(1 / pdf);
      out.pdf = pdf;
      return true;
    },
    escape(_direction, out): void {
      out.weight.copy(radiance);
      out.pdf = pdf;
    },
  };
}

export default definePlugin({
  api: 1,
  kind: "light",
  name: "environment",
  description: "A sky all around the scene, of one colour or from an image. It lights the scene, " +
    "and rays that miss see it in place of `background`.",
  parameters: {
    file: schema.optional(
      schema.file,
      "An equirectangular image, best HDR or EXR. Its bright parts are sampled most.",
    ),
    up: schema.optional(
      schema.oneOf("y", "z"),
      "The axis at the top of the image. Its middle lies toward -z, or with z up, toward +y.",
      "y",
    ),
    rotate: schema.optional(schema.number, "Degrees to turn the image about `up`.", 0),
    ...brightness("The radiance, or the factor on the image."),
  },
  examples: [{ color: [0.7, 0.8, 1] }],

  async load({ file }, context): Promise<Panorama | undefined> {
    return file && toPanorama(await context.read(file, "image"));
  },

  create(params, { bounds }, panorama): Light {
    const area = Math.PI * bounds.radius() ** 2;
    if (!panorama) return plainSky(outputOf(params), area);
    const turn = params.rotate * Math.PI / 180, sin = Math.sin(turn), cos = Math.cos(turn);
    const up = Vec3.of(params.up === "y" ? [0, 1, 0] : [0, 0, 1]);
    const ahead = Vec3.of(params.up === "y" ? [-sin, 0, -cos] : [-sin, cos, 0]);
    return new ImageSky(panorama, outputOf(params), up, ahead, area);
  },
});
