import { definePlugin, type Integrator, schema, Vec3 } from "../../../core/mod.ts";
import { pathParameters, PathTracer } from "../_path.ts";
import { PhotonTracer } from "./photon_tracer.ts";

/**
 * The gathering disk's area shrinks as samples ^ (ALPHA - 1), so that blur and noise both vanish.
 * Knaus and Zwicker, "Progressive Photon Mapping: A Probabilistic Approach", 2011.
 */
const ALPHA = 2 / 3;

export default definePlugin({
  api: 1,
  kind: "integrator",
  name: "photon",
  description: "Path tracing, with caustics by progressive photon mapping. Photons from the " +
    "lights find the bright patterns that glass and mirrors cast, on surfaces and in media, " +
    "even from a point light, where " +
    "`path` passes light through glass unbent.",
  parameters: {
    photons: schema.optional(
      schema.integer(1, 1_000_000),
      "The photons sent out for each of the image's `samples`.",
      50_000,
    ),
    radius: schema.optional(
      schema.positive,
      "How far caustics are blurred at first; it shrinks as samples are added. By default, " +
        "1/200 of the distance from the camera to the point that it looks at.",
    ),
    ...pathParameters,
  },
  examples: [{ photons: 10_000, radius: 0.05 }],
  create(params, context): Integrator {
    const { view } = context;
    const radius = params.radius ?? new Vec3().copy(view.at).subtract(view.from).length() / 200;
    const photons = new PhotonTracer(context, params.maxDepth);
    const paths = new PathTracer(context, params, photons);
    return {
      physical: paths.physical,
      radiance: (ray, sampler, out) => paths.radiance(ray, sampler, out),
      radianceBlock: (block) => paths.radianceBlock(block),
      beginPass(first, count, sampler, share): void {
        // Pixels have the streams from 0 up.
        const stream = -1 - first, shrink = (first + count) ** ((ALPHA - 1) / 2);
        const sent = Math.ceil(share * count * params.photons);
        photons.shoot(sent, radius * shrink / Math.sqrt(share), sampler, stream);
      },
    };
  },
});
