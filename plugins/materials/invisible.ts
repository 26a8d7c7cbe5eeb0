import { type Bsdf, Color, definePlugin, type Material, RayKind, Vec3 } from "../../core/mod.ts";
import { asDeltaSample, scatterNothing } from "../../kit/scattering.ts";

export default definePlugin({
  api: 1,
  kind: "material",
  name: "invisible",
  description: "No surface at all: it only bounds a `medium`, such as a cloud or a bank of fog.",
  parameters: {},

  create(): Material {
    // For integrators that do not know `invisible`, it is also a perfectly clear pane.
    const onward = new Vec3();
    const bsdf: Bsdf = {
      albedo: new Color(),
      reflectance: new Color().fill(1),
      specular: true,
      evaluate: (_toLight, out) => scatterNothing(out),
      sample: (_sampler, out) => bsdf.refraction!(out) && asDeltaSample(RayKind.refract, 1, out),
      refraction(out): boolean {
        out.direction.copy(onward);
        out.weight.fill(1);
        out.eta = 1;
        return true;
      },
    };
    return {
      invisible: true,
      thin: true,
      textured: false,
      transmittance: (_surface, out) => void out.fill(1),
      at(surface): Bsdf {
        onward.copy(surface.toViewer).scale(-1);
        return bsdf;
      },
    };
  },
});
