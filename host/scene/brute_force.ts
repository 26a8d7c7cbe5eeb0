import { type Accelerator, Hit, Ray, type Traversal } from "../../core/mod.ts";

/** The oracle. The host has its own, because a plugin may take the name of any built-in. */
export const bruteForce: Accelerator<null> = {
  build: () => null,
  attach(_built, primitives): Traversal {
    const intersect = (ray: Ray, hit: Hit): boolean => {
      hit.id = -1;
      // Backward, so that the rule for ties is tried too.
      for (let id = primitives.count; id-- > 0;) primitives.intersect(id, ray, hit);
      return hit.id >= 0;
    };
    const copy = new Ray(), nearest = new Hit();
    return { intersect, occluded: (ray) => intersect(copy.copy(ray), nearest) };
  },
};
