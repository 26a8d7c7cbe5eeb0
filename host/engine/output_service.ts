import type { FramePlace, Kinds, Picture } from "../../core/mod.ts";
import { blame } from "../manifest/blame.ts";
import type { Node } from "../manifest/description.ts";
import { Registry } from "../registry/registry.ts";
import { bandsOf } from "../render/bands.ts";
import type * as Denoising from "../render/denoising.ts";

type OutputKind = "writer" | "denoiser";

/** A plugin that works on pictures, with all that a thread needs to run it and no scene. */
export interface OutputPlugin<K extends OutputKind> {
  readonly node: Node<K>;
  /** The scene's file and its third-party modules. */
  readonly file: string;
  readonly modules: readonly string[];
}

export type WriterPlugin = OutputPlugin<"writer">;
export type DenoiserPlugin = OutputPlugin<"denoiser">;

/** One thread's share in turning a film into files. */
export default class OutputService {
  readonly #registry = new Registry();

  /** Denoises bands until none is left, and resolves to the rows that it did. */
  async denoise(denoiser: DenoiserPlugin, job: Denoising.DenoiseJob): Promise<number> {
    const { denoiseBands }: typeof Denoising = await import(
      import.meta.resolve("../render/denoising.ts")
    );
    return await this.#use(denoiser, (product) => denoiseBands(product, job));
  }

  /** Encodes some rows. Undefined if the writer does not work in bands. */
  band(writer: WriterPlugin, picture: Picture, top: number, bottom: number): Promise<unknown> {
    return this.#use(writer, (product) => product.band?.(picture, top, bottom));
  }

  /** The file, from its bands. Without those, this thread makes them. */
  encode(writer: WriterPlugin, picture: Picture, bands?: readonly unknown[]): Promise<Uint8Array> {
    return this.#use(writer, async (product) => {
      bands ??= await Promise.all(
        product.band ? bandsOf(picture).map((rows) => product.band!(picture, ...rows)) : [],
      );
      return asBytes(await product.encode(picture, bands));
    });
  }

  /** Whether the writer's format can hold an animation. */
  isAnimated(writer: WriterPlugin): Promise<boolean> {
    return this.#use(writer, (product) => product.frame !== undefined);
  }

  /** What one frame adds to an animated file. */
  frame(writer: WriterPlugin, picture: Picture, place: FramePlace): Promise<Uint8Array> {
    return this.#use(writer, async (product) => asBytes(await product.frame!(picture, place)));
  }

  async #use<K extends OutputKind, T>(
    { node, file, modules }: OutputPlugin<K>,
    work: (product: Kinds[K]["product"]) => T,
  ): Promise<Awaited<T>> {
    await this.#registry.adopt(modules);
    const plugin = await this.#registry.find(node.kind, node.type);
    try {
      return await work(plugin.create(node.params, undefined, node.data) as Kinds[K]["product"]);
    } catch (error) {
      throw blame(node, file, error);
    }
  }
}

function asBytes(result: unknown): Uint8Array {
  if (result instanceof Uint8Array) return result;
  throw new Error("it returned no Uint8Array");
}
