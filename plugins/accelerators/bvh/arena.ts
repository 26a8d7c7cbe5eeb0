import { InputError } from "../../../core/mod.ts";
import { NODE_SIZE, SCRATCH_SIZE } from "./layout.ts";

/** The exports of assembly/kernel.ts. Its booleans are 0 and 1. */
export interface Kernel {
  build(scratch: number, items: number, count: number, mostlyTriangles: number): void;
  traverse(frame: number, anyHit: number, fresh: number): number;
}

const PAGE = 2 ** 16;
const MOST_PAGES = 2 ** 16;
/** The builder's working space follows the pair of zeros. */
export const SCRATCH = 2 * NODE_SIZE;

const url = new URL("./kernel.wasm", import.meta.url);
const code = url.protocol === "file:" ? Deno.readFileSync(url) : await (await fetch(url)).bytes();
const compiled = new WebAssembly.Module(code);
const arenas = new WeakMap<WebAssembly.Memory, Arena>();

/**
 * One thread's hold on the memory that all threads share. Each thread hands out space from pages
 * that it has added itself, so they need no lock.
 */
export class Arena {
  readonly memory: WebAssembly.Memory;
  readonly kernel: Kernel;
  #top = 0;
  #end = 0;

  private constructor(memory: WebAssembly.Memory) {
    this.memory = memory;
    this.kernel = new WebAssembly.Instance(compiled, { env: { memory } })
      .exports as unknown as Kernel;
    arenas.set(memory, this);
  }

  static create(): Arena {
    const arena = new Arena(
      new WebAssembly.Memory({ initial: 1, maximum: MOST_PAGES, shared: true }),
    );
    arena.#top = SCRATCH + SCRATCH_SIZE;
    arena.#end = PAGE;
    return arena;
  }

  /** This thread's arena in a memory that some thread has created. */
  static of(memory: WebAssembly.Memory): Arena {
    return arenas.get(memory) ?? new Arena(memory);
  }

  /** The address of `size` free bytes. They stay free, and hold what is put there, until taken. */
  reserve(size: number): number {
    while (this.#top + size > this.#end) {
      const pages = Math.ceil((this.#top + size - this.#end) / PAGE), start = this.#grow(pages);
      // If another thread has grown the memory meanwhile, the new pages do not continue the old.
      if (start !== this.#end) this.#top = start;
      this.#end = start + pages * PAGE;
    }
    return this.#top;
  }

  /** Takes `size` bytes for good, aligned as a node is. */
  take(size: number): number {
    const address = this.reserve(size);
    this.#top += Math.ceil(size / NODE_SIZE) * NODE_SIZE;
    return address;
  }

  #grow(pages: number): number {
    try {
      return this.memory.grow(pages) * PAGE;
    } catch {
      throw new InputError("the scene is over the limit of 4 GiB of bvh trees, or memory ran out", {
        hint: "That is about 35 million triangles. Use instances, or the bvh2 accelerator.",
      });
    }
  }
}
