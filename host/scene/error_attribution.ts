/**
 * A render calls plugins directly, so a throw does not say which object it came from. Work is
 * repeatable, though: after a throw it is done again on a scene whose every product is watched.
 */
import { blame } from "../manifest/blame.ts";
import type { Wrapper } from "./scene_builder.ts";

/** Wraps each product so that whatever its methods throw names its node. */
export function watchedIn(file: string): Wrapper {
  const watch: Wrapper = (product, node) =>
    new Proxy(product, {
      get(target, key): unknown {
        const member = Reflect.get(target, key);
        if (typeof member !== "function") return member;
        return (...args: unknown[]): unknown => {
          try {
            const result = member.apply(target, args);
            // These return more of the plugin's code.
            return key === "attach" || key === "at" ? watch(result, node) : result;
          } catch (error) {
            throw blame(node, file, error);
          }
        };
      },
    });
  return watch;
}
