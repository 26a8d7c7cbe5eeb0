import { type Camera, definePlugin, Vec3 } from "../../core/mod.ts";
import { placement, Viewpoint } from "./_viewpoint.ts";

export default definePlugin({
  api: 1,
  kind: "camera",
  name: "panorama",
  description: "A view of all directions, in the equirectangular projection, with `at` in the " +
    "middle. Make the picture twice as wide as it is high. With no `from` it stands mid-scene.",
  parameters: placement,
  examples: [{ from: [0, 0.5, 3], at: [0, 0.5, 0] }],

  create(params, context): Camera {
    const { bounds, height } = context;
    const from = params.from ?? bounds.center(new Vec3()).toArray();
    const view = new Viewpoint({ ...params, from }, context, () => 0);
    return {
      view,
      generate({ x, y }, _sampler, ray): void {
        const longitude = Math.PI * x, latitude = Math.PI / 2 * y, level = Math.cos(latitude);
        ray.origin.copy(view.from);
        ray.direction.copy(view.forward).scale(level * Math.cos(longitude))
          .addScaled(view.right, level * Math.sin(longitude))
          .addScaled(view.top, Math.sin(latitude));
        ray.tMin = params.near;
        ray.width = 0;
        ray.spread = Math.PI / height;
      },
    };
  },
});
