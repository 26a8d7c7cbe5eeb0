import { type Accelerator, definePlugin, type Structure } from "../../core/mod.ts";
import { boundsAt, primitiveBounds } from "../../kit/acceleration.ts";

const bruteForce: Accelerator<null> = {
  build: () => null,
  attach: (_built, primitives) => ({
    intersect(ray, hit): boolean {
      hit.id = -1;
      for (let id = 0; id < primitives.count; id++) primitives.intersect(id, ray, hit);
      return hit.id >= 0;
    },
    occluded(ray): boolean {
      for (let id = 0; id < primitives.count; id++) if (primitives.occludes(id, ray)) return true;
      return false;
    },
  }),
  inspect(_built, primitives): Structure {
    const { extent, bounded, unbounded } = primitiveBounds(primitives);
    return {
      root: bounded.length > 0 ? { bounds: boundsAt(extent, 0), ids: bounded } : undefined,
      unbounded,
    };
  },
};

export default definePlugin({
  api: 1,
  kind: "accelerator",
  name: "none",
  description:
    "Tests every primitive against every ray. The other accelerators must agree with it.",
  parameters: {},
  create: () => bruteForce,
});
