import { type Choice, srgbToLinear, type Triple, Vec3 } from "../../../core/mod.ts";
import { quote } from "../../../kit/parsing.ts";
import { compose, invert } from "../../../kit/transform.ts";
import { isGrey, linearImage, makeGrey, type NamedImage, whiteOf } from "../_image/textures.ts";
import { type Entity, lookUp } from "./entity.ts";
import { drawPattern, type Images } from "./images.ts";
import type { Declarations } from "./parser.ts";
import { errorAt } from "./sources.ts";
import { colorOf, type Quantity, SPECTRUM_TYPES, triple } from "./spectra.ts";
import { asSteps, isInvertible } from "./transforms.ts";

/** A manifest writes a texture out at each use, so textures that share parts can grow without end. */
const MOST_PARTS = 1000;

/** A constant or a texture, as a manifest's parameter takes it. */
export type Value = Triple | Choice;

export const VALUE_TYPES = ["texture", ...SPECTRUM_TYPES];

type Kind = "float" | "spectrum";

export function isConstant(value: Value): value is Triple {
  return Array.isArray(value);
}

export function grey(value: number): Triple {
  return [value, value, value];
}

export function product(a: Value, b: Value): Value {
  if (isConstant(a) && isConstant(b)) return triple((c) => a[c] * b[c]);
  return isConstant(b) && b.every((factor) => factor === 1)
    ? a
    : { type: "product", factors: [a, b] };
}

function mix(first: Value, second: Value, amount: Value): Choice {
  return { type: "mix", first, second, amount };
}

/** An image texture with a function applied to each of its texels. */
function bake(texture: Choice, change: (value: number) => number): Choice {
  const { name, asset } = texture.file as NamedImage, { factor = 1, channel, encoding } = texture;
  const image = linearImage(
    asset,
    encoding === "linear" || channel === "a" ? (share) => share : srgbToLinear,
  );
  const alpha = channel === "a" ? asset.alpha : undefined,
    white = whiteOf(asset),
    { pixels } = image;
  for (let i = 0; i < pixels.length; i++) {
    pixels[i] = Math.max(
      change(Number(factor) * (alpha ? alpha[Math.floor(i / 3)] / white : pixels[i])),
      0,
    );
  }
  return { ...texture, file: { name, asset: image }, factor: 1, channel: undefined };
}

/** A value raised to a power. It is exact, but for the blend of a mix, which stays linear. */
export function power(value: Value, exponent: number): Value {
  const raise = (part: unknown): Value => power(part as Value, exponent);
  if (isConstant(value)) return triple((c) => value[c] ** exponent);
  if (value.type === "image") return bake(value, (texel) => texel ** exponent);
  if (value.type === "product") return { ...value, factors: (value.factors as Value[]).map(raise) };
  const inputs = ["first", "second", "even", "odd", "low", "high"].filter((name) => name in value);
  return { ...value, ...Object.fromEntries(inputs.map((name) => [name, raise(value[name])])) };
}

/** The parameters of `image` that lay it out as a texture's `mapping` says, at `stretch` times the size. */
function mappingOf(entity: Entity, stretch = 1, shift = 0): Record<string, unknown> {
  const laid = (scale: number[], offset: number[]): Record<string, unknown> => ({
    scale: scale.map((value) => value / stretch),
    offset: offset.map((value) => value / stretch + shift),
  });
  const mapping = entity.string("mapping", "uv"), transform = asSteps(entity.transform);
  const delta = (): number[] => [entity.number("udelta", 0), entity.number("vdelta", 0)];
  if (mapping === "uv") {
    return laid([entity.number("uscale", 1), entity.number("vscale", 1)], delta());
  }
  // pbrt's first coordinate is the angle from the pole, and its cylinder starts at -x.
  if (mapping === "spherical") return { mapping, transform, rotate: 90, ...laid([1, 1], [1, 0]) };
  if (mapping === "cylindrical") return { mapping, transform, ...laid([1, 1], [0.5, 0]) };
  if (mapping !== "planar") {
    throw entity.error(
      `expected uv, spherical, cylindrical or planar, found ${quote(mapping)}`,
      "mapping",
    );
  }
  const s = entity.triple("v1", [1, 0, 0]), t = entity.triple("v2", [0, 1, 0]);
  const toPlane = [...s, 0, ...t, 0, ...new Vec3().cross(Vec3.of(s), Vec3.of(t)).toArray(), 0];
  if (!isInvertible(toPlane)) throw entity.error('"v1" and "v2" lie along one line', "v1");
  return {
    mapping,
    transform: asSteps(compose(entity.transform, invert(toPlane))),
    ...laid([1, 1], delta()),
  };
}

/** A texture's values cannot be negative here. */
function unsigned(entity: Entity, scale: number): number {
  if (scale < 0) entity.warn('the sign of a negative "scale" is ignored');
  return Math.abs(scale);
}

/** A solid pattern in place of one of pbrt's, whose noise is another. */
function noise(entity: Entity, pattern: string, low: Triple, high: Triple, size = 1): Choice {
  const octaves = Math.min(Math.max(Math.round(entity.number("octaves", 8)), 1), 16);
  const gain = Math.min(Math.max(entity.number("roughness", 0.5), 0), 1);
  entity.approximate("drawn with another noise");
  return {
    type: "noise",
    pattern,
    low,
    high,
    size,
    octaves,
    gain,
    transform: asSteps(entity.transform),
  };
}

/** Translates textures when they are first used. */
export class Textures {
  readonly images: Images;
  readonly #declared: Declarations["textures"];
  readonly #made = new Map<Entity, { value: Value; parts: number }>();
  /** The textures being made, and the parts in them so far. */
  readonly #making = new Set<Entity>();
  #parts = 0;

  constructor(declared: Declarations["textures"], images: Images) {
    this.#declared = declared;
    this.images = images;
  }

  /** The value of a parameter that may name a texture. Undefined if it is left out. */
  async find(
    entity: Entity,
    name: string,
    kind: Kind,
    quantity: Quantity = "share",
  ): Promise<Value | undefined> {
    const parameter = entity.find(name, ...VALUE_TYPES);
    if (!parameter) return undefined;
    if (parameter.type !== "texture") return await colorOf(entity, parameter, quantity);
    const key = `${parameter.values[0]}`, { float, spectrum } = this.#declared;
    const texture = this.#declared[kind].get(key) ?? float.get(key) ?? spectrum.get(key);
    if (!texture) throw errorAt(parameter.place, `there is no texture ${quote(key)}`);
    if (this.#making.has(texture)) {
      throw errorAt(parameter.place, `the texture ${quote(key)} uses itself`);
    }
    if (this.#making.size === 0) this.#parts = 0;
    const made = this.#made.get(texture);
    if ((this.#parts += made?.parts ?? 1) > MOST_PARTS) {
      throw errorAt(
        parameter.place,
        `the texture ${quote(key)} is part of one with over ${MOST_PARTS} parts`,
      );
    }
    return made?.value ??
      await this.#make(texture, float.get(key) === texture ? "float" : "spectrum");
  }

  async float(entity: Entity, name: string, fallback: number): Promise<Value> {
    return await this.find(entity, name, "float") ?? grey(fallback);
  }

  async spectrum(entity: Entity, name: string, fallback: number): Promise<Value> {
    return await this.find(entity, name, "spectrum") ?? grey(fallback);
  }

  /** A parameter that can only be a constant here. */
  async constant(
    entity: Entity,
    name: string,
    fallback: number,
    quantity: Quantity = "share",
  ): Promise<Triple> {
    const value = await this.find(entity, name, "spectrum", quantity) ?? grey(fallback);
    if (isConstant(value)) return value;
    entity.warn(`the texture of "${name}" is left out, for a value of ${fallback}`);
    return grey(fallback);
  }

  async #make(entity: Entity, kind: Kind): Promise<Value> {
    const input = (name: string, fallback: number): Promise<Value> =>
      this[kind](entity, name, fallback);
    const makers: Record<string, () => Value | Promise<Value>> = {
      constant: () => input("value", 1),
      scale: async () => product(await input("tex", 1), await this.#factor(entity)),
      mix: async () =>
        mix(
          await input("tex1", 0),
          await input("tex2", 1),
          await this.float(entity, "amount", 0.5),
        ),
      directionmix: async () => {
        entity.approximate("drawn as an even mix");
        return mix(await input("tex1", 0), await input("tex2", 1), grey(0.5));
      },
      imagemap: () => this.#imageMap(entity, kind),
      checkerboard: async () => {
        const even = await input("tex1", 1), odd = await input("tex2", 0);
        if (entity.integer("dimension", 2, 2, 3) === 3) {
          return { type: "checker", even, odd, transform: asSteps(entity.transform) };
        }
        const file = drawPattern("checkerboard", 2, (u, v) => Number(u < 0.5 !== v < 0.5));
        return mix(even, odd, { type: "image", file, filter: "nearest", ...mappingOf(entity, 2) });
      },
      bilerp: async () => {
        const ramp = (along: "u" | "v"): Choice => {
          const file = drawPattern("bilerp", 2, (u, v) => Math.round(along === "u" ? u : v));
          return { type: "image", file, wrap: "clamp", ...mappingOf(entity, 2, 0.25) };
        };
        const left = mix(await input("v00", 0), await input("v01", 1), ramp("v"));
        return mix(left, mix(await input("v10", 0), await input("v11", 1), ramp("v")), ramp("u"));
      },
      dots: async () => {
        const file = drawPattern(
          "dots",
          128,
          (u, v) => Number(Math.hypot(u - 0.5, v - 0.5) < 0.35),
        );
        entity.approximate("drawn with a dot in every cell");
        return mix(await input("outside", 0), await input("inside", 1), {
          type: "image",
          file,
          ...mappingOf(entity, 1, 0.5),
        });
      },
      fbm: () => noise(entity, "clouds", grey(0), grey(1)),
      wrinkled: () => noise(entity, "turbulence", grey(0), grey(1)),
      windy: () => noise(entity, "clouds", grey(0), grey(0.3)),
      marble: () =>
        noise(
          entity,
          "marble",
          [0.87, 0.87, 0.9],
          [0.3, 0.3, 0.5],
          1 / (Math.abs(entity.number("scale", 1)) || 1),
        ),
      ptex: () => (entity.approximate("drawn as plain grey"), grey(0.5)),
    };
    const before = this.#parts;
    this.#making.add(entity);
    const value = entity.finish(await lookUp(makers, entity)());
    this.#making.delete(entity);
    this.#made.set(entity, { value, parts: 1 + this.#parts - before });
    return value;
  }

  /** The factor of a `scale` texture. */
  async #factor(entity: Entity): Promise<Value> {
    const [given] = entity.find("scale", ...VALUE_TYPES)?.values ?? [];
    return typeof given === "number" && given < 0
      ? grey(unsigned(entity, given))
      : await this.float(entity, "scale", 1);
  }

  /** A float texture is the image's alpha if it has one, and otherwise the mean of its channels. */
  async #imageMap(entity: Entity, kind: Kind): Promise<Value> {
    let file = await this.images.named(entity, "filename");
    const encoding = entity.string("encoding", "sRGB"),
      gamma = Number(/^gamma (.+)/.exec(encoding)?.[1]);
    const wrap = entity.string("wrap", "repeat").replace("octahedralsphere", "clamp");
    if (!(gamma > 0) && encoding !== "sRGB" && encoding !== "linear") {
      throw entity.error(`expected sRGB, linear or a gamma, found ${quote(encoding)}`, "encoding");
    }
    const channel = kind === "float" && file?.asset.alpha ? "a" : undefined;
    const averaged = kind === "float" && file && !channel && !isGrey(file.asset);
    if (file && !channel && (gamma > 0 || averaged)) {
      const asset = linearImage(
        file.asset,
        encoding === "sRGB" ? srgbToLinear : (share) => share ** (gamma || 1),
      );
      if (averaged) makeGrey(asset.pixels, grey(1 / 3));
      file = { name: file.name, asset };
    }
    entity.ignore("maxanisotropy");
    const factor = unsigned(entity, entity.number("scale", 1)),
      inverted = entity.boolean("invert", false);
    const filter = entity.string("filter") === "point" ? "nearest" : "smooth";
    const texture = {
      type: "image",
      file,
      encoding: encoding === "linear" ? encoding : "srgb",
      channel,
      factor,
      wrap,
      filter,
      ...mappingOf(entity),
    };
    if (!file) return grey(kind === "float" ? 1 : 0.5);
    return inverted ? bake(texture, (value) => 1 - value) : texture;
  }
}
