import { assertEquals, assertMatch, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { normalize, parseCall } from "../../../host/cli/arguments.ts";
import { UsageError } from "../../../host/cli/flags.ts";

/** These hold with deno.jsr.json too, where the real parser stands in for the adapter. */
describe("a call", () => {
  const OUTPUTS = {
    "-o a.png": ["a.png"],
    "-oa.png": ["a.png"],
    "-o=a.png": ["a.png"],
    "--output=a=b.png": ["a=b.png"],
    "-oa=b.png": ["a=b.png"],
    "-o -1.png": ["-1.png"],
    "-Vo 007": ["007"],
    "-o a.png --output b.exr": ["a.png", "b.exr"],
  };
  for (const [call, outputs] of Object.entries(OUTPUTS)) {
    it(call, () => {
      const args = ["1e3", ...call.split(" ")], { words, flags } = parseCall(args);
      assertEquals([words, flags.list("output")], [["1e3"], outputs]);
      assertMatch(normalize(args).join(" "), /^(--[a-z]+=\S+ )+-- 1e3$/);
    });
  }

  it("takes true or false after a switch, and no other word", () => {
    const CALLS = {
      "--json true s": true,
      "--json s": true,
      "s --json=false": false,
      "--json false s": false,
    };
    for (const [call, isOn] of Object.entries(CALLS)) {
      const { words, flags } = parseCall(call.split(" "));
      assertEquals([words, flags.has("json")], [["s"], isOn]);
    }
  });

  it("has only words after --", () => {
    assertEquals(parseCall(["-", "--", "-o", "--json"]).words, ["-", "-o", "--json"]);
  });

  const REFUSALS = {
    "-o --size 16x12": "--output needs a value",
    "--output=": "--output needs a value",
    "-o=": "--output needs a value",
    "--seed": "--seed needs a value",
    "--seed -1": 'not "-1"',
    "--no-json": "there is no flag --no-json",
    "--size.x 1": "there is no flag --size.x",
    "--constructor": "there is no flag --constructor",
    "-hx": "there is no flag -x",
  };
  for (const [call, message] of Object.entries(REFUSALS)) {
    it(`${call} is refused`, () => {
      assertThrows(() => parseCall(call.split(" ")).flags.overrides, UsageError, message);
    });
  }
});
