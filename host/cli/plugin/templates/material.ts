// A material: a matt surface. Change it into yours, and check it with
//   raydock plugin test my-plugin.ts
import { type Bsdf, definePlugin, type Material, schema, Vec3 } from "raydock/core";
import {
  commonParameters,
  scatterDiffusely,
  TextureInput,
  withCommonParameters,
} from "raydock/kit/scattering";

function matt(color: TextureInput): Material {
  // Code that runs for every ray makes no new objects: it reuses these.
  const albedo = color.value, normal = new Vec3();

  const bsdf: Bsdf = {
    albedo,
    specular: false,

    // How much of the light from one direction reaches the viewer: f · cos θ, with f = albedo / π.
    evaluate(toLight, out): void {
      const cosine = Math.max(0, normal.dot(toLight));
      out.weight.copy(albedo).scale(cosine / Math.PI);
      // The density with which `sample` picks that direction.
      out.pdf = cosine / Math.PI;
    },

    // Picks a direction for a path to go on in. The weight is f · cos θ / pdf.
    sample(sampler, out): boolean {
      sampler.next(); // Never Math.random: a picture must be the same on any number of threads.
      scatterDiffusely(normal, sampler, out); // Sets `out.direction` and `out.kind`.
      out.pdf = normal.dot(out.direction) / Math.PI;
      out.weight.copy(albedo);
      return true;
    },
  };

  return {
    // Prepares the scattering at one point. `surface.shading` is the normal on the viewer's side.
    at(surface): Bsdf {
      color.at(surface);
      normal.copy(surface.shading);
      return bsdf;
    },
  };
}

export default definePlugin({
  api: 1,
  kind: "material",
  name: "my-plugin",
  description: "A matt surface.",
  parameters: {
    color: schema.optional(schema.texture, "The share of light that it returns.", 0.8),
    // `emission`, `opacity`, `normalMap` and the rest, as every built-in has them.
    ...commonParameters,
  },
  examples: [{ color: "#cc5522" }],
  create: (params, context) =>
    withCommonParameters(matt(new TextureInput(context.texture(params.color))), params, context),
});
