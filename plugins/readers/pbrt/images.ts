import { type ImageAsset, shared } from "../../../core/mod.ts";
import { quote } from "../../../kit/parsing.ts";
import { decodeTexture, type NamedImage } from "../_image/textures.ts";
import type { Entity } from "./entity.ts";

/** A scene's images, each decoded once. */
export class Images {
  readonly #decoded = new Map<string, NamedImage | undefined>();

  /** The image that a parameter names. One that is missing or damaged gives only a warning. */
  async named(entity: Entity, name: string): Promise<NamedImage | undefined> {
    const path = entity.string(name);
    if (path && !this.#decoded.has(path)) {
      const file = await entity.sources.open(path, entity.place);
      if (!file) entity.warn(`the texture ${quote(path)} is missing`);
      this.#decoded.set(
        path,
        file && await decodeTexture(file, path, (message) => entity.warn(message)),
      );
    }
    return this.#decoded.get(path);
  }
}

/** A square image of a grey that depends on u and v. */
export function drawPattern(
  name: string,
  size: number,
  grey: (u: number, v: number) => number,
): NamedImage {
  const pixels = shared(Float32Array, 3 * size * size);
  for (let pixel = 0; pixel < size * size; pixel++) {
    const value = grey((pixel % size + 0.5) / size, 1 - (Math.floor(pixel / size) + 0.5) / size);
    pixels.fill(value, 3 * pixel, 3 * pixel + 3);
  }
  const asset: ImageAsset = { kind: "image", width: size, height: size, pixels };
  return { name, asset };
}
