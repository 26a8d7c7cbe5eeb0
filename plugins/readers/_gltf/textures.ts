/** Turns the textures of one glTF material into `image` textures. */
import type { Choice, EmbeddedFile } from "../../../core/mod.ts";
import type { Document } from "./document.ts";
import type { TextureUse } from "./material_schema.ts";
import { follow } from "./validation.ts";

const WRAPS: Record<number, string | undefined> = { 33071: "clamp", 33648: "mirror" };
const NEAREST = 9728;

/** The sets of texture coordinates that a mesh can carry. */
const MOST_UV_SETS = 2;

export type UvTransform = TextureUse["extensions"]["KHR_texture_transform"];
export type Channel = "r" | "g" | "b" | "a";

/** A number, a colour or a texture, as a material's parameter. */
export type Input = number | readonly number[] | Choice;

export class Textures {
  /** The TEXCOORD numbers that the material reads, in the order in which its mesh must hold them. */
  readonly uvSets: number[] = [];

  constructor(private readonly document: Document) {}

  /** An sRGB texture times a factor, or the factor alone. */
  async color(use: TextureUse | undefined, factor: readonly number[]): Promise<Input> {
    return factor.some(Boolean) && await this.#image(use, { factor }) || factor;
  }

  /** One channel of a linear texture times a factor, or the factor alone. */
  async scalar(use: TextureUse | undefined, channel: Channel, factor = 1): Promise<Input> {
    // Alpha is always linear, and is usually in the picture that is decoded for the colour.
    const encoding = channel === "a" ? {} : { encoding: "linear" };
    return factor > 0 && await this.#image(use, { factor, channel, ...encoding }) || factor;
  }

  /** A map of normals or directions. */
  vectors(use: TextureUse | undefined): Promise<Choice | undefined> {
    return this.#image(use, { encoding: "linear" });
  }

  async #image(use: TextureUse | undefined, parameters: object): Promise<Choice | undefined> {
    if (!use) return undefined;
    const { textures, samplers } = this.document.model;
    const { sampler } = follow(textures, use.index, "a material's texture index");
    const file = await this.#source(use.index);
    if (!file) return undefined;
    const { wrapS = 0, wrapT = 0, magFilter } = sampler === undefined
      ? {}
      : follow(samplers, sampler, `textures[${use.index}].sampler`);
    const transform = use.extensions.KHR_texture_transform;
    return {
      type: "image",
      file,
      wrap: [wrapS, wrapT].map((mode) => WRAPS[mode] ?? "repeat"),
      ...magFilter === NEAREST && { filter: "nearest" },
      ...this.#slotOf(transform.texCoord ?? use.texCoord) > 0 && { uvSet: 1 },
      ...placing(transform),
      ...parameters,
    };
  }

  /** An extension's image comes first, since the plain one is a fallback for other readers. */
  async #source(index: number): Promise<EmbeddedFile | undefined> {
    const { model, images, warn } = this.document, texture = model.textures[index];
    const sources = [...Object.values(texture.extensions), texture].flatMap(({ source }) =>
      source ?? []
    );
    if (sources.length === 0) warn(`textures[${index}] has no image in a format that is read`);
    for (const source of sources) {
      const file = await images.open(source, `textures[${index}].source`);
      if (file) return file;
    }
  }

  #slotOf(set: number): number {
    const { uvSets } = this;
    if (!uvSets.includes(set) && uvSets.length < MOST_UV_SETS) uvSets.push(set);
    if (uvSets.includes(set)) return uvSets.indexOf(set);
    this.document.warn(
      "a material reads over two sets of texture coordinates; the rest use its first",
    );
    return 0;
  }
}

/** KHR_texture_transform, whose v runs down from the top of an image, for a v that runs up. */
function placing({ offset: [u, v], rotation, scale }: UvTransform): object {
  if (u === 0 && v === 0 && rotation === 0 && scale[0] === 1 && scale[1] === 1) return {};
  const offset = [u + Math.sin(rotation) * scale[1], 1 - v - Math.cos(rotation) * scale[1]];
  return { scale, offset, rotate: rotation * 180 / Math.PI };
}
