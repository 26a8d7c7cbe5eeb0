import type { EmbeddedFile, InputFile } from "../../../core/mod.ts";
import { quote, type Warn } from "../../../kit/parsing.ts";
import { embedImage } from "../_image/formats.ts";
import type { View } from "./buffers.ts";
import { resolve } from "./container.ts";
import type { Model } from "./schema.ts";
import { follow } from "./validation.ts";

/** Opens a glTF file's images, each once and only if a drawn material uses it. */
export class Images {
  /** By URI or buffer view, since many images may name the same one. */
  readonly #opened = new Map<string | number, EmbeddedFile | undefined>();

  constructor(
    private readonly file: InputFile,
    private readonly model: Model,
    private readonly views: readonly View[],
    private readonly warn: Warn,
  ) {}

  /** The image that `place` names. Undefined, with a warning, if it is missing or unknown. */
  async open(index: number, place: string): Promise<EmbeddedFile | undefined> {
    const { uri = "", bufferView } = follow(this.model.images, index, place),
      key = bufferView ?? uri;
    if (this.#opened.has(key)) return this.#opened.get(key);
    const bytes = bufferView === undefined
      ? await resolve(this.file, uri)
      : follow(this.views, bufferView, `images[${index}].bufferView`).bytes.slice();
    const image = bytes && embedImage({ name: `${this.file.name}#images[${index}]`, bytes });
    if (!image) {
      const label = /^(data:|$)/.test(uri) ? `images[${index}]` : quote(uri);
      this.warn(`the texture ${label} is ${bytes ? "in no format that is read" : "missing"}`);
    }
    this.#opened.set(key, image);
    return image;
  }
}
