import { definePlugin } from "../../core/mod.ts";
import { pathParameters, PathTracer } from "./_path.ts";

export default definePlugin({
  api: 1,
  kind: "integrator",
  name: "path",
  description: "Path tracing: soft shadows, glossy reflection and light that bounces any number " +
    "of times. It is unbiased, and its noise fades as samples are added.",
  parameters: pathParameters,
  examples: [{ maxDepth: 8, clamp: 10 }],
  create: (params, context) => new PathTracer(context, params),
});
