/**
 * The usual types of plugin parameter, as valibot schemas. Any other valibot schema will do too, if
 * its output is plain data.
 *
 * @module
 */
import * as v from "npm:valibot@1.6.0";
import { srgbToLinear } from "./color.ts";
import type { Triple } from "./vec3.ts";

/** @internal Keeps valibot's own types out of the documented API. */
type Valibot<Output> = v.GenericSchema<unknown, Output>;

/** Checks what a manifest says, and gives the plugin an `Output`. It is any valibot schema. */
export type Schema<Output> = Valibot<Output>;

/** A parameter that names or holds something else. Hand it to the context to get the thing. */
export interface Reference<To extends string> {
  /** What it leads to. */
  readonly refersTo: To;
  /** What the manifest says, until the host has followed it. */
  readonly input: unknown;
}

/** A parameter that must be given. The text goes into the plugin's reference page. */
export function required<T>(type: Schema<T>, description: string): Schema<T> {
  return v.pipe(type, v.description(description));
}

/** A parameter that is undefined when left out. */
export function optional<T>(type: Schema<T>, description: string): Schema<T | undefined>;
/** A parameter with a default, written as a manifest would write it. */
export function optional<T>(type: Schema<T>, description: string, fallback: unknown): Schema<T>;
export function optional<T>(
  type: Schema<T>,
  description: string,
  fallback?: unknown,
): Schema<T | undefined> {
  return v.optional(required(type, description), fallback);
}

const finite = v.pipe(v.number("a number"), v.finite("a finite number"));

/** Any finite number. */
export const number: Schema<number> = finite;

/** A number above 0. */
export const positive: Schema<number> = v.pipe(finite, v.gtValue(0, "a number above 0"));

/** A number that is 0 or more. */
export const nonNegative: Schema<number> = v.pipe(finite, v.minValue(0, "a number of 0 or more"));

/** A number from `min` to `max`. */
export function between(min: number, max: number): Schema<number> {
  const expected = `a number from ${min} to ${max}`;
  return v.pipe(v.number(expected), v.minValue(min, expected), v.maxValue(max, expected));
}

/** A whole number from `min` to `max`. */
export function integer(min: number, max: number): Schema<number> {
  const expected = `a whole number from ${min} to ${max}`;
  const whole = v.pipe(v.number(expected), v.integer(expected));
  return v.pipe(whole, v.minValue(min, expected), v.maxValue(max, expected));
}

/** `true` or `false`. */
export const boolean: Schema<boolean> = v.boolean("true or false");

/** One of a few words. */
export function oneOf<const T extends string>(...words: T[]): Schema<T> {
  return v.picklist(words, `one of ${words.join(", ")}`);
}

/** A list with at least `least` items. */
export function list<T>(item: Schema<T>, least = 0): Schema<readonly T[]> {
  return v.pipe(v.array(item, "a list"), v.minLength(least, `a list of ${least} or more`));
}

function isNotFinite(value: unknown): boolean {
  return !Number.isFinite(value);
}

function tuple<Output>(item: Schema<number>, length: number, expected: string): Schema<Output> {
  const numbers: Schema<unknown> = v.pipe(v.array(item, expected), v.length(length, expected));
  if (item !== number) return numbers as Schema<Output>;
  // Large scenes are mostly vectors. A right one skips valibot's several objects for each number.
  const run: typeof numbers["~run"] = (dataset, config) => {
    const { value } = dataset;
    const isRight = Array.isArray(value) && value.length === length &&
      value.findIndex(isNotFinite) < 0;
    return isRight ? { typed: true, value } : numbers["~run"](dataset, config);
  };
  return { ...numbers, "~run": run } as Schema<Output>;
}

/** Two numbers. */
export const pair: Schema<readonly [number, number]> = tuple(number, 2, "a list of two numbers");

/** Three numbers of the given type. */
export function triple(item: Schema<number>): Schema<Triple> {
  return tuple(item, 3, "a list of three numbers");
}

/** A point or an offset. */
export const vector: Schema<Triple> = triple(number);

/** A vector that is not zero. It need not have unit length. */
export const direction: Schema<Triple> = v.pipe(
  vector,
  v.check((values) => values.some((value) => value !== 0), "a direction that is not zero"),
);

/** The named colours of CSS Color Module Level 4, as sRGB 0xrrggbb. */
// deno-fmt-ignore
const CSS_COLORS: Readonly<Record<string, number>> = {
  aliceblue: 0xf0f8ff, antiquewhite: 0xfaebd7, aqua: 0x00ffff, aquamarine: 0x7fffd4,
  azure: 0xf0ffff, beige: 0xf5f5dc, bisque: 0xffe4c4, black: 0x000000, blanchedalmond: 0xffebcd,
  blue: 0x0000ff, blueviolet: 0x8a2be2, brown: 0xa52a2a, burlywood: 0xdeb887, cadetblue: 0x5f9ea0,
  chartreuse: 0x7fff00, chocolate: 0xd2691e, coral: 0xff7f50, cornflowerblue: 0x6495ed,
  cornsilk: 0xfff8dc, crimson: 0xdc143c, cyan: 0x00ffff, darkblue: 0x00008b, darkcyan: 0x008b8b,
  darkgoldenrod: 0xb8860b, darkgray: 0xa9a9a9, darkgreen: 0x006400, darkgrey: 0xa9a9a9,
  darkkhaki: 0xbdb76b, darkmagenta: 0x8b008b, darkolivegreen: 0x556b2f, darkorange: 0xff8c00,
  darkorchid: 0x9932cc, darkred: 0x8b0000, darksalmon: 0xe9967a, darkseagreen: 0x8fbc8f,
  darkslateblue: 0x483d8b, darkslategray: 0x2f4f4f, darkslategrey: 0x2f4f4f,
  darkturquoise: 0x00ced1, darkviolet: 0x9400d3, deeppink: 0xff1493, deepskyblue: 0x00bfff,
  dimgray: 0x696969, dimgrey: 0x696969, dodgerblue: 0x1e90ff, firebrick: 0xb22222,
  floralwhite: 0xfffaf0, forestgreen: 0x228b22, fuchsia: 0xff00ff, gainsboro: 0xdcdcdc,
  ghostwhite: 0xf8f8ff, gold: 0xffd700, goldenrod: 0xdaa520, gray: 0x808080, green: 0x008000,
  greenyellow: 0xadff2f, grey: 0x808080, honeydew: 0xf0fff0, hotpink: 0xff69b4, indianred: 0xcd5c5c,
  indigo: 0x4b0082, ivory: 0xfffff0, khaki: 0xf0e68c, lavender: 0xe6e6fa, lavenderblush: 0xfff0f5,
  lawngreen: 0x7cfc00, lemonchiffon: 0xfffacd, lightblue: 0xadd8e6, lightcoral: 0xf08080,
  lightcyan: 0xe0ffff, lightgoldenrodyellow: 0xfafad2, lightgray: 0xd3d3d3, lightgreen: 0x90ee90,
  lightgrey: 0xd3d3d3, lightpink: 0xffb6c1, lightsalmon: 0xffa07a, lightseagreen: 0x20b2aa,
  lightskyblue: 0x87cefa, lightslategray: 0x778899, lightslategrey: 0x778899,
  lightsteelblue: 0xb0c4de, lightyellow: 0xffffe0, lime: 0x00ff00, limegreen: 0x32cd32,
  linen: 0xfaf0e6, magenta: 0xff00ff, maroon: 0x800000, mediumaquamarine: 0x66cdaa,
  mediumblue: 0x0000cd, mediumorchid: 0xba55d3, mediumpurple: 0x9370db, mediumseagreen: 0x3cb371,
  mediumslateblue: 0x7b68ee, mediumspringgreen: 0x00fa9a, mediumturquoise: 0x48d1cc,
  mediumvioletred: 0xc71585, midnightblue: 0x191970, mintcream: 0xf5fffa, mistyrose: 0xffe4e1,
  moccasin: 0xffe4b5, navajowhite: 0xffdead, navy: 0x000080, oldlace: 0xfdf5e6, olive: 0x808000,
  olivedrab: 0x6b8e23, orange: 0xffa500, orangered: 0xff4500, orchid: 0xda70d6,
  palegoldenrod: 0xeee8aa, palegreen: 0x98fb98, paleturquoise: 0xafeeee, palevioletred: 0xdb7093,
  papayawhip: 0xffefd5, peachpuff: 0xffdab9, peru: 0xcd853f, pink: 0xffc0cb, plum: 0xdda0dd,
  powderblue: 0xb0e0e6, purple: 0x800080, rebeccapurple: 0x663399, red: 0xff0000,
  rosybrown: 0xbc8f8f, royalblue: 0x4169e1, saddlebrown: 0x8b4513, salmon: 0xfa8072,
  sandybrown: 0xf4a460, seagreen: 0x2e8b57, seashell: 0xfff5ee, sienna: 0xa0522d, silver: 0xc0c0c0,
  skyblue: 0x87ceeb, slateblue: 0x6a5acd, slategray: 0x708090, slategrey: 0x708090, snow: 0xfffafa,
  springgreen: 0x00ff7f, steelblue: 0x4682b4, tan: 0xd2b48c, teal: 0x008080, thistle: 0xd8bfd8,
  tomato: 0xff6347, turquoise: 0x40e0d0, violet: 0xee82ee, wheat: 0xf5deb3, white: 0xffffff,
  whitesmoke: 0xf5f5f5, yellow: 0xffff00, yellowgreen: 0x9acd32,
};

const A_COLOR = 'a colour: [r, g, b], one number, "#rrggbb" or a CSS name';

/** A colour as CSS writes it, as sRGB 0xrrggbb. NaN for any other text. */
function parseCss(text: string): number {
  const name = text.toLowerCase();
  if (Object.hasOwn(CSS_COLORS, name)) return CSS_COLORS[name];
  const digits = /^#([0-9a-f]{3}){1,2}$/.test(name) ? name.slice(1) : "";
  return parseInt(digits.length === 3 ? digits.replace(/./g, "$&$&") : digits, 16);
}

function toLinear(value: Triple | number | string): Triple {
  if (typeof value === "number") return [value, value, value];
  if (typeof value !== "string") return value;
  const packed = parseCss(value);
  const channel = (shift: number): number => srgbToLinear((packed >> shift & 255) / 255);
  return [channel(16), channel(8), channel(0)];
}

/**
 * A colour: linear `[r, g, b]`, one number for grey, or sRGB as CSS writes it: `"#rrggbb"`, `"#rgb"`
 * or a name. The output is linear.
 */
export const color: Schema<Triple> = v.pipe(
  v.union([
    triple(nonNegative),
    nonNegative,
    v.pipe(v.string(), v.check((text) => parseCss(text) >= 0, A_COLOR)),
  ], A_COLOR),
  v.title("color"),
  v.examples(Object.keys(CSS_COLORS)),
  v.transform(toLinear),
);

function reference<To extends string>(refersTo: To): Schema<Reference<To>> {
  return v.pipe(v.unknown(), v.title(refersTo), v.transform((input) => ({ refersTo, input })));
}

/** A path, relative to the file that names it. For `LoadContext.read`. */
export const file: Schema<Reference<"file">> = reference("file");

/** An object, with its own `material` and `transform`. For `Context.object`. */
export const object: Schema<Reference<"object">> = reference("object");

/** The name of an entry in `definitions`. For `Context.object`. */
export const definition: Schema<Reference<"definition">> = reference("definition");

/** A material, or the name of one. For `Context.material`. */
export const material: Schema<Reference<"material">> = reference("material");

/** A colour or a texture. For `Context.texture`. */
export const texture: Schema<Reference<"texture">> = reference("texture");

/** Steps as an object's `transform` has them. The host turns them into the kit's `Matrix`. */
export const transform: Schema<readonly number[]> = reference("transform") as Schema<never>;
