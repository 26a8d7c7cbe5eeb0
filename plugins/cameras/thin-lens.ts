import { type Camera, definePlugin, schema, Vec3 } from "../../core/mod.ts";
import { sampleDisk } from "../../kit/sampling.ts";
import { Perspective, perspective } from "./_perspective.ts";

export default definePlugin({
  api: 1,
  kind: "camera",
  name: "thin-lens",
  description: "A perspective view with depth of field. One plane is sharp, and the rest is " +
    "blurred in proportion to the aperture. It needs many samples a pixel.",
  parameters: {
    ...perspective,
    aperture: schema.optional(
      schema.nonNegative,
      "The diameter of the lens, in scene units. By default, a fortieth of `focusDistance`.",
    ),
    focusDistance: schema.optional(
      schema.positive,
      "How far ahead the sharp plane lies. By default, it passes through `at`.",
    ),
  },
  examples: [{ from: [0, 1, 5], at: [0, 0, 0], aperture: 0.2, focusDistance: 4.5 }, {}],

  create(params, context): Camera {
    const pinhole = new Perspective(params, context);
    const { view } = pinhole;
    const focusDistance = params.focusDistance ?? view.distance();
    const lensRadius = (params.aperture ?? focusDistance / 40) / 2;
    const sharp = new Vec3(), onLens = new Vec3();
    return {
      view,
      // All rays of one film point meet the pinhole's ray where it crosses the sharp plane.
      generate(point, sampler, ray): void {
        pinhole.generate(point, sampler, ray);
        const { origin, direction } = ray;
        sharp.copy(direction).scale(focusDistance / direction.dot(view.forward));
        sampler.next();
        sampleDisk(sampler, onLens);
        const x = lensRadius * onLens.x, y = lensRadius * onLens.y;
        origin.addScaled(view.right, x).addScaled(view.top, y);
        direction.copy(sharp).addScaled(view.right, -x).addScaled(view.top, -y).normalize();
        ray.tMin = params.near / direction.dot(view.forward);
      },
    };
  },
});
