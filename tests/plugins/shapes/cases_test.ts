/** Rays that other tracers got wrong, under every accelerator. */
import { assert, assertAlmostEquals, assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { ACCELERATORS } from "../../_support/accelerators.ts";
import { build, cast } from "../../_support/scene.ts";

const CASES = new URL("./rays.jsonl", import.meta.url);

describe("the hard rays", () => {
  for (const { name: accelerator } of ACCELERATORS) {
    it(`land where they should under ${accelerator}`, async () => {
      for (const line of Deno.readTextFileSync(CASES).trim().split("\n")) {
        const { name, objects, rays } = JSON.parse(line);
        const scene = await build({ accelerator, objects });
        for (const { origin, direction, t, normal = [] } of rays) {
          const found = cast(scene, origin, direction);
          const message = `${name}: from ${origin}, got ${JSON.stringify(found)}`;
          assertEquals(found === null, t === null, message);
          if (found === null) continue;
          assertAlmostEquals(found.t, t, 1e-6 * t, message);
          assert(
            normal.every((n: number, i: number) => Math.abs(found.normal[i] - n) <= 1e-6),
            message,
          );
        }
      }
    });
  }
});
