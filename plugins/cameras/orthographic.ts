import { type Camera, definePlugin, schema, Vec3 } from "../../core/mod.ts";
import { MARGIN, placement, shift, Viewpoint } from "./_viewpoint.ts";

export default definePlugin({
  api: 1,
  kind: "camera",
  name: "orthographic",
  description: "A view by parallel rays, in which size does not change with distance. The rays " +
    "start on the plane through `from` that faces `at`.",
  parameters: {
    ...placement,
    height: schema.optional(
      schema.positive,
      "The height of the view, in scene units. By default, enough for the whole scene.",
    ),
    shift,
  },
  examples: [{ from: [0, 0, 5], at: [0, 0, 0], height: 3 }, {}],

  create(params, context): Camera {
    const { bounds, width, height } = context, aspect = width / height;
    // Standing well back keeps the rays' origins above a floor that the scene rests on.
    const clearance = params.near + 4 * Math.max(bounds.radius(), params.height ?? 0);
    const view = new Viewpoint(params, context, ({ z }) => clearance - z);
    const reach = view.most(({ x, y }) => Math.max(Math.abs(x) / aspect, Math.abs(y)));
    // A scene that is one line, seen end on, has no extent to fit.
    const fitted = MARGIN * reach || bounds.radius();
    const halfHeight = params.height ? params.height / 2 : fitted;
    const center = new Vec3().copy(view.from)
      .addScaled(view.right, 2 * halfHeight * params.shift[0])
      .addScaled(view.top, 2 * halfHeight * params.shift[1]);
    return {
      view,
      generate({ x, y }, _sampler, ray): void {
        ray.origin.copy(center).addScaled(view.right, x * aspect * halfHeight)
          .addScaled(view.top, y * halfHeight);
        ray.direction.copy(view.forward);
        ray.tMin = params.near;
        ray.width = 2 * halfHeight / height;
        ray.spread = 0;
      },
    };
  },
});
