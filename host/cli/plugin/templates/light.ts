// A light: a point that shines in all directions. Change it into yours, and check it with
//   raydock plugin test my-plugin.ts
import { Color, definePlugin, type Light, schema, Vec3 } from "raydock/core";
import { sampleSphere } from "raydock/kit/sampling";

function bulb(position: Vec3, intensity: Color): Light {
  return {
    // Roughly how much light it gives. Stronger lights are picked more often.
    power: 4 * Math.PI * intensity.luminance(),

    // The light that arrives at a surface. The integrator looks for shadows.
    sample(surface, _sampler, out): boolean {
      out.distance = out.direction.copy(position).subtract(surface.point).length();
      out.direction.normalize();
      out.weight.copy(intensity).scale(1 / out.distance ** 2);
      out.pdf = 0; // A point has no extent, so no ray can hit it.
      return out.distance > 0;
    },

    // Optional: starts a photon, for caustics. It must carry what `sample` says arrives.
    emit(sampler, ray, flux): boolean {
      sampler.next(); // Never Math.random: a picture must be the same on any number of threads.
      ray.origin.copy(position);
      sampleSphere(sampler, ray.direction);
      flux.copy(intensity).scale(4 * Math.PI);
      return true;
    },

    // Optional: where it is. Among many lights, the near ones are then picked more often.
    bounds(out): void {
      out.box.clear().include(position.x, position.y, position.z);
    },
  };
}

export default definePlugin({
  api: 1,
  kind: "light",
  name: "my-plugin",
  description: "A point that shines in all directions.",
  parameters: {
    position: schema.required(schema.vector, "Where it is."),
    intensity: schema.optional(schema.color, "The irradiance at a distance of 1.", 1),
  },
  // `raydock plugin test` takes the required parameters from here.
  examples: [{ position: [2, 3, 1], intensity: [10, 9, 7] }],
  create: (params) => bulb(Vec3.of(params.position), Color.of(params.intensity)),
});
