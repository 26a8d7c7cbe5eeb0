import { assertEquals, assertMatch } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { headlines } from "../../../host/compare/verdict.ts";

/** Each row is a name and its slowest, median and fastest speed. A name that ends in W is Wasm. */
function verdict(rounds, ...rows) {
  const results = rows.map(([accelerator, slowest, raysPerSecond, fastest]) => (
    {
      accelerator,
      slowest,
      raysPerSecond,
      fastest,
      wasm: accelerator.endsWith("W"),
      nodeVisitsPerRay: 9,
      primitiveTestsPerRay: 2,
    }
  ));
  return headlines({ rounds, scenes: [{ results }] });
}

describe("a comparison's headline", () => {
  it("never ranks WebAssembly against JavaScript", () => {
    const [plain, wasm] = verdict(5, ["aW", 99, 100, 101], ["b", 9, 10, 11], ["c", 19, 20, 21]);
    assertMatch(plain, /^In JavaScript, c is the fastest, at 2\.00 times the speed of b\./);
    assertEquals(wasm, "aW is alone in WebAssembly, so it is not ranked.");
  });

  it("says when rounds overlap, or are too few to tell", () => {
    const rows = [["a", 9, 10, 11], ["b", 10, 12, 13], ["c", 1, 2, 3]];
    assertMatch(verdict(5, ...rows)[0], /between b and a is within the noise/);
    assertMatch(verdict(1, ...rows)[0], /may be noise/);
  });
});
