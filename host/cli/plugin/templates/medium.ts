// A medium: an even, tinted fog. Change it into yours, and check it with
//   raydock plugin test my-plugin.ts
import { Color, definePlugin, type Medium, schema } from "raydock/core";

// One unit of t is one unit of length in the scene, and a ray's range may be endless.
function fog(density: number, albedo: Color): Medium {
  return {
    // How far the ray flies before it meets a particle. True if that is within its range.
    sample(ray, sampler, out): boolean {
      sampler.next(); // Never Math.random: a picture must be the same on any number of threads.
      out.t = ray.tMin - Math.log(1 - sampler.u) / density;
      out.anisotropy = 0;
      // The weight is transmittance times scattering over the density of the choice, and most cancels.
      if (out.t < ray.tMax) out.weight.copy(albedo);
      else out.weight.fill(1);
      return out.t < ray.tMax;
    },

    // The share of light that crosses the whole range, for shadow rays: Beer's law.
    transmittance(ray, _sampler, out): void {
      out.fill(Math.exp(-density * (ray.tMax - ray.tMin)));
    },
  };
}

export default definePlugin({
  api: 1,
  kind: "medium",
  name: "my-plugin",
  description: "An even fog.",
  parameters: {
    density: schema.optional(schema.positive, "Particles met in one unit of length.", 2),
    color: schema.optional(schema.color, "The share of light that a particle scatters.", "#cceeff"),
  },
  create: (params) => fog(params.density, Color.of(params.color)),
});
