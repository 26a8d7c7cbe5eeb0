import type { TransportWorld } from "../../core/mod.ts";

export type Searches = Pick<TransportWorld, "intersect" | "occluded">;

/** The same world, with its two searches replaced, as to record rays. All else is forwarded. */
export function tapWorld(
  world: TransportWorld,
  searches: Searches,
): TransportWorld {
  return new Proxy(world, {
    get(target, key): unknown {
      if (key === "intersect" || key === "occluded") return searches[key].bind(searches);
      if (key === "occludedBatch") return () => false; // Each ray then passes `occluded`.
      const member = Reflect.get(target, key);
      return typeof member === "function" ? member.bind(target) : member;
    },
  });
}
