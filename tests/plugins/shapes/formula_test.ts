import {
  assert,
  assertAlmostEquals,
  assertEquals,
  assertStringIncludes,
  assertThrows,
} from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { InputError } from "../../../core/mod.ts";
import {
  Defined,
  evaluate,
  ExpressionGraph,
  Intervals,
  parse,
  partialDerivative,
  scopeOf,
} from "../../../plugins/shapes/_formula/mod.ts";
import { seeded } from "../../_support/random.ts";

function compile(text: string) {
  const graph = new ExpressionGraph(2), f = parse(text, graph, scopeOf(graph, ["x", "y"]), ["f"]);
  const slots = [f, partialDerivative(graph, f, 0), partialDerivative(graph, f, 1)];
  const values = graph.registers(), intervals = new Intervals(graph);
  const programs = slots.map((slot) => graph.program([f, slot]));
  return {
    /** f, ∂f/∂x or ∂f/∂y. */
    at(x: number, y: number, which = 0) {
      values.set([x, y]);
      evaluate(programs[which], values);
      return values[slots[which]];
    },
    /** The range of f on each side of its jumps. It follows `over`. */
    *branches() {
      for (let branch = 0; branch < intervals.branches; branch++) {
        intervals.evaluate(programs[0], branch);
        yield [intervals.low[f], intervals.high[f]];
      }
    },
    over(x0: number, x1: number, y0: number, y1: number, which = 0) {
      intervals.set(0, x0, x1), intervals.set(1, y0, y1);
      const defined = intervals.evaluate(programs[which]);
      return { defined, low: intervals.low[slots[which]], high: intervals.high[slots[which]] };
    },
  };
}

const { sin, cos, tan, exp, log, sqrt, cbrt, abs, min, max, PI } = Math;

const FORMULAS: [string, (x: number, y: number) => number][] = [
  ["1 - x - y / 2 / 4 * 3", (x, y) => 1 - x - y / 2 / 4 * 3],
  ["-x^2 + 2^3^2 * y^-3 - -y", (x, y) => -(x ** 2) + 512 * y ** -3 + y],
  ["x*x*x - x^7 + x^0 + .5e1 + 2.", (x) => x ** 3 - x ** 7 + 8],
  ["sin(3*x) * cos(pi*y) + tan(x*y)", (x, y) => sin(3 * x) * cos(PI * y) + tan(x * y)],
  ["exp(-x) / log(y)", (x, y) => exp(-x) / log(y)],
  ["sqrt(x + y) + abs(x)^2.5", (x, y) => sqrt(x + y) + abs(x) ** 2.5],
  ["x^y + pow(2, x) + e^y", (x, y) => x ** y + 2 ** x + exp(y)],
  ["min(x, y, 0.3) * max(x*y, -x)", (x, y) => min(x, y, 0.3) * max(x * y, -x)],
  [
    "atan(x / y) + sinh(x) - cosh(y)\n\t* tanh(x)",
    (x, y) => Math.atan(x / y) + Math.sinh(x) - Math.cosh(y) * Math.tanh(x),
  ],
  ["asin(x) + acos(y) * sign(x)", (x, y) => Math.asin(x) + Math.acos(y) * Math.sign(x)],
  [
    "asinh(x) + acosh(y) * atanh(x / 2)",
    (x, y) => Math.asinh(x) + Math.acosh(y) * Math.atanh(x / 2),
  ],
  [
    "atan2(y, x) + floor(3*x) * ceil(y)",
    (x, y) => Math.atan2(y, x) + Math.floor(3 * x) * Math.ceil(y),
  ],
  [
    "mod(x, 0.7) - mod(3, y) + round(y)",
    (x, y) => (x % 0.7 + 0.7) % 0.7 - (3 % y + y) % y + Math.round(y),
  ],
  [
    "x^(2/3) + cbrt(y) + y^(-1/3) * x^0.6",
    (x, y) => cbrt(x * x) + cbrt(y) + x / abs(x) * abs(x) ** 0.6 / cbrt(y),
  ],
  ["x / abs(x) * clamp(y, -1, 0.5)", (x, y) => Math.sign(x) * min(max(y, -1), 0.5)],
  ["smin(x, y, 0.8) - 2*smax(x, 0, 0)", (x, y) => {
    const h = min(max(0.5 + (y - x) / 1.6, 0), 1);
    return h * x + (1 - h) * y - 0.8 * h * (1 - h) - 2 * max(x, 0);
  }],
];

/** Checks that the intervals over a random box hold the values at its corners and within it. */
function checkIntervals(text: string, random: () => number, which: number) {
  const formula = compile(text), width = 4 * random() ** 4;
  const [x0, y0] = [0, 0].map(() => random() < 0.2 ? 0 : 6 * random() - 4);
  const { defined, low, high } = formula.over(x0, x0 + width, y0, y0 + width, which);
  for (const [a, b] of [[0, 0], [1, 1], [0, 1], [random(), random()], [random(), random()]]) {
    const value = formula.at(x0 + a * width, y0 + b * width, which);
    if (!Number.isFinite(value) || defined === Defined.nowhere) continue;
    assert(low <= value && value <= high, `${text}: ${value} is not in [${low}, ${high}]`);
    if (which > 0 || defined !== Defined.piecewise) continue;
    assert(
      formula.branches().some(([low, high]) => low <= value && value <= high),
      `${text}: branches`,
    );
  }
}

describe("formulas", () => {
  it("have the values that JavaScript gives, and the slopes that differences give", () => {
    const random = seeded(1), h = 1e-6;
    for (const [text, expected] of FORMULAS) {
      const formula = compile(text);
      for (let trial = 0; trial < 100; trial++) {
        const x = 4 * random() - 2, y = 4 * random() - 2, value = expected(x, y);
        if (Number.isNaN(value)) assertEquals(formula.at(x, y), NaN, text);
        if (!(abs(value) < 50)) continue;
        assertAlmostEquals(formula.at(x, y), value, 1e-11, text);
        const byX = (expected(x + h, y) - expected(x - h, y)) / (2 * h);
        const byY = (expected(x, y + h) - expected(x, y - h)) / (2 * h);
        assertAlmostEquals(formula.at(x, y, 1), byX, 1e-5 * (1 + abs(byX)), text);
        assertAlmostEquals(formula.at(x, y, 2), byY, 1e-5 * (1 + abs(byY)), text);
      }
    }
  });

  it("have intervals that hold every value and slope", () => {
    const random = seeded(2);
    for (const [text] of FORMULAS) {
      for (let trial = 0; trial < 300; trial++) checkIntervals(text, random, trial % 3);
    }
  });

  it("have tight intervals, and know where they are undefined", () => {
    const cases: [string, number, number, Defined, number?, number?][] = [
      ["x*x", -1, 2, Defined.everywhere, 0, 4],
      ["sin(x)", 0, 2, Defined.everywhere, 0, 1],
      ["cos(x)", 3, 4, Defined.everywhere, -1, cos(4)],
      ["1/x", 0, 2, Defined.partly, 0.5, Infinity],
      ["1/x", -1, 2, Defined.partly, -Infinity, Infinity],
      ["tan(x)", 1, 2, Defined.partly, -Infinity, Infinity],
      ["sqrt(x)", -1, 4, Defined.partly, 0, 2],
      ["mod(x, 2)", 4.5, 5, Defined.everywhere, 0.5, 1],
      ["mod(floor(x), 2)", 4.2, 4.8, Defined.everywhere, 0, 0],
      ["floor(x)", 0.5, 1.5, Defined.piecewise, 0, 1],
      ["x / abs(x)", -1, 2, Defined.piecewise, -1, 1],
      ["x^(1/3)", -8, 1, Defined.everywhere, -2, 1],
      ["asin(x)", 0, 2, Defined.partly, 0, PI / 2],
      ["log(x)", -2, -1, Defined.nowhere],
    ];
    for (const [text, from, to, defined, low, high] of cases) {
      const found = compile(text).over(from, to, 0, 0);
      assertEquals(found.defined, defined, text);
      if (low !== undefined) assertAlmostEquals(found.low, low, 1e-14, text);
      if (high !== undefined) assertAlmostEquals(found.high, high, 1e-14, text);
    }
  });

  it("name the column of a mistake, and its likely fix", () => {
    const cases: [string, string, number, string?][] = [
      ["x + sqr(y)", 'unknown name "sqr"', 5, 'Did you mean "sqrt"?'],
      ["Sin(x)", 'unknown name "Sin"', 1, 'Did you mean "sin"?'],
      ["cso(x)", 'unknown name "cso"', 1, 'Did you mean "cos"?'],
      ["1 + ln(x)", 'unknown name "ln"', 5, 'Did you mean "log"?'],
      ["3*xy", 'unknown name "xy"', 3, 'Did you mean "x*y"?'],
      ["x + t", 'unknown name "t"', 5, "may use x, y, pi"],
      ["constructor(x)", 'unknown name "constructor"', 1],
      ["2x", 'found "x"', 2, "with *"],
      ["x**2", 'found "**"', 2, "with ^"],
      ["x² + 1", 'found "²"', 2, "^2"],
      ["x + y = 1", 'found "="', 7, "left side"],
      ["0,5 * x", 'found ","', 2, "0.5"],
      ["2 * (x + (y)", 'unclosed "("', 5],
      ["x + ", "found the end", 4],
      ["", "found the end", 1],
      ["sin x", 'expected "(" after "sin"', 5],
      ["x * min(y)", "takes 2 or more arguments but has 1", 5],
      ["x / (1 - 1)", "division by zero", 3],
      ["x + sqrt(-1)", "no finite value", 5],
      ["x + acos(2)", '"acos" has no finite value', 5],
      ["sgn(x)", 'unknown name "sgn"', 1, 'Did you mean "sign"?'],
      ["1e999", "no finite value", 1],
    ];
    for (const [text, cause, column, fix] of cases) {
      const { message, details } = assertThrows(() => compile(text), InputError, cause);
      assertStringIncludes(message, `at column ${column} `);
      assertStringIncludes(details.hint!, `${text}\n  ${" ".repeat(column - 1)}^`);
      assertStringIncludes(details.hint!, fix ?? "");
      assertEquals(details.path, ["f"]);
    }
  });

  it("are limited in length and nesting, and work up to the limits", () => {
    assertThrows(() => compile("x+".repeat(5000) + "x"), InputError, "characters in a formula");
    for (const opening of ["(", "-", "x^", "sin("]) {
      assertThrows(() => compile(opening.repeat(2000) + "x"), InputError, "levels of nesting");
    }
    assertEquals(compile("x+".repeat(4999) + "y").at(2, 1), 9999);
    assertEquals(compile(`${"(".repeat(64)}x${")".repeat(64)}`).at(2, 1), 2);
  });

  it("survive mutation: each mutant is refused by an InputError, or has sound intervals", () => {
    const random = seeded(3), pick = <T>(items: ArrayLike<T>) => items[random() * items.length | 0];
    const pieces = [..."()+-*/^,.0129exy π\0", "sin(", "log(", "1e308", "^-1", "^1e15", "\ud800"];
    const until = Date.now() + 1000 * Number(Deno.env.get("RAYDOCK_FUZZ_SECONDS") ?? 0);
    for (let round = 0; round < 3000 || Date.now() < until; round++) {
      let text = pick(FORMULAS)[0];
      for (let edits = 1 + random() * 3 | 0; edits > 0; edits--) {
        const at = random() * text.length | 0;
        const insert = pick(["", pick(pieces), pick(pieces), pick(FORMULAS)[0], text.slice(0, at)]);
        text = text.slice(0, at) + insert + text.slice(at + (random() * 3 | 0));
      }
      try {
        checkIntervals(text, random, 0);
      } catch (error) {
        assert(error instanceof InputError, `${JSON.stringify(text)}: ${error}`);
      }
    }
  });
});
