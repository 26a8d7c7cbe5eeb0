import { assertEquals, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import CSS_COLORS from "npm:color-name@2.0.0";
import * as v from "npm:valibot@1.6.0";
import { checkLimit, InputError, LIMITS, schema, srgbToLinear } from "../../core/mod.ts";

const { between, boolean, color, direction, integer, list, nonNegative, number } = schema;
const { oneOf, optional, pair, positive, required, vector } = schema;

describe("a schema helper takes what it says, and nothing else", () => {
  const CASES = {
    number: [number, [0, -1e300], [NaN, Infinity, "1", null]],
    positive: [positive, [1e-300], [0, -1, Infinity]],
    nonNegative: [nonNegative, [0], [-1e-300]],
    between: [between(1, 2), [1, 2], [0.9, 2.1, NaN]],
    integer: [integer(1, 3), [1, 3], [0, 1.5, 4]],
    boolean: [boolean, [false], [0, "true"]],
    oneOf: [oneOf("a", "b"), ["b"], ["c", "A"]],
    list: [list(number, 1), [[1]], [[], ["1"], 1]],
    pair: [pair, [[1, 2]], [[1], [1, 2, 3]]],
    vector: [vector, [[1, 2, 3]], [[1, 2], [1, 2, NaN], [1, 2, "3"], Array(3)]],
    direction: [direction, [[0, 0, -2]], [[0, 0, 0]]],
    color: [color, [[0, 1, 9]], [-1, [1, 1], "#ff", "#ff00", "#ggg", "f00", "toString", ""]],
    required: [required(number, "A number."), [1], [undefined]],
    optional: [optional(number, "A number."), [undefined], [null]],
  };
  for (const [name, [type, good, bad]] of Object.entries(CASES)) {
    it(name, () => {
      assertEquals(good.map((value) => v.parse(type, value)), good);
      assertEquals(bad.filter((value) => v.is(type, value)), []);
    });
  }
});

describe("schema.color", () => {
  it("knows every CSS name, in any case, as the package color-name has it", () => {
    assertEquals(v.getExamples(color).length, 148);
    for (const [name, bytes] of Object.entries(CSS_COLORS)) {
      assertEquals(
        v.parse(color, name.toUpperCase()),
        bytes.map((byte) => srgbToLinear(byte / 255)),
      );
    }
  });

  it("doubles each digit of #rgb, takes numbers as linear, and reads a default as written", () => {
    assertEquals(v.parse(color, "#F80"), v.parse(color, "#ff8800"));
    assertEquals(v.parse(color, 0.5), [0.5, 0.5, 0.5]);
    assertEquals(v.parse(optional(color, "A colour.", "#f00"), undefined), [1, 0, 0]);
  });
});

describe("InputError", () => {
  it("reads as place, cause and fix, with whatever of those it has", () => {
    const details = { file: "a.yaml", line: 2, column: 5, hint: "Mend it." };
    assertEquals(String(new InputError("bad", details)), "a.yaml:2:5: bad\n  Mend it.");
    assertEquals(String(new InputError("bad")), "bad");
  });

  it("comes from checkLimit just past a limit, and for NaN", () => {
    checkLimit("levels of nesting", LIMITS["levels of nesting"]);
    assertThrows(
      () => checkLimit("levels of nesting", 65),
      InputError,
      "65 is over the limit of 64",
    );
    assertThrows(() => checkLimit("voxels", NaN), InputError);
  });
});
