// An integrator: it shades as if the only light were at the eye. Change it into yours, and run
//   raydock plugin test my-plugin.ts
import { definePlugin, type Integrator, Surface, type World } from "raydock/core";

function headlight(world: World): Integrator {
  // Code that runs for every ray makes no new objects: it reuses this one.
  const surface = new Surface();
  return {
    // Say true if yours solves the rendering equation. `plugin test` then puts it in furnaces.
    physical: false,

    // Writes the colour that an eye ray sees, and returns whether it hit anything.
    radiance(ray, _sampler, out): boolean {
      const material = world.intersect(ray, surface);
      if (material) {
        out.copy(material.at(surface).albedo).scale(surface.shading.dot(surface.toViewer));
      } else out.copy(world.background);
      return material !== undefined;
    },
  };
}

export default definePlugin({
  api: 1,
  kind: "integrator",
  name: "my-plugin",
  description: "Shades each surface by how squarely it faces the eye.",
  parameters: {},
  create: (_params, { world }) => headlight(world),
});
