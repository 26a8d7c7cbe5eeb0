import { InputError } from "../../../core/mod.ts";
import { NODE_SIZE, SCRATCH_SIZE } from "./layout.ts";

/** The exports of assembly/kernel.ts. Its booleans are 0 and 1. */
export interface Kernel {
  build(scratch: number, items: number, count: number, mostlyTriangles: number): void;
  traverse(frame: number, anyHit: number, fresh: number): number;
  traversePacket(packet: number, anyHit: number, fresh: number): number;
}

const PAGE = 2 ** 16;
const MOST_PAGES = 2 ** 16;
/** The builder's working space follows the pair of zeros. */
export const SCRATCH = 2 * NODE_SIZE;

const url = new URL("./kernel.wasm", import.meta.url);
const code = url.protocol === "file:" ? Deno.readFileSync(url) : await (await fetch(url)).bytes();
const compiled = new WebAssembly.Module(code);

/** What a thread needs to join an arena. Each message brings a new object for the same memory. */
export interface ArenaHandle {
  readonly id: string;
  readonly memory: WebAssembly.Memory;
}

const arenas = new Map<string, WeakRef<Arena>>();
const forget = new FinalizationRegistry((id: string) =>
  arenas.get(id)?.deref() ?? arenas.delete(id)
);

/**
 * One thread's hold on the memory that all threads share. Each thread hands out space from pages
 * that it has added itself, so they need no lock.
 */
export class Arena {
  readonly id: string;
  readonly memory: WebAssembly.Memory;
  readonly kernel: Kernel;
  readonly #workspaces = new Map<number, number>();
  #top = 0;
  #end = 0;

  private constructor({ id, memory }: ArenaHandle) {
    this.id = id;
    this.memory = memory;
    this.kernel = new WebAssembly.Instance(compiled, { env: { memory } })
      .exports as unknown as Kernel;
    arenas.set(id, new WeakRef(this));
    forget.register(this, id);
  }

  static create(): Arena {
    const memory = new WebAssembly.Memory({ initial: 1, maximum: MOST_PAGES, shared: true });
    const arena = new Arena({ id: crypto.randomUUID(), memory });
    arena.#top = SCRATCH + SCRATCH_SIZE;
    arena.#end = PAGE;
    return arena;
  }

  /** This thread's arena in a memory that some thread has created. */
  static of(handle: ArenaHandle): Arena {
    return arenas.get(handle.id)?.deref() ?? new Arena(handle);
  }

  /** This thread's `size` bytes for a purpose, however often a tree is attached, as by each frame. */
  workspace(purpose: number, size: number): number {
    if (!this.#workspaces.has(purpose)) this.#workspaces.set(purpose, this.take(size));
    return this.#workspaces.get(purpose)!;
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
