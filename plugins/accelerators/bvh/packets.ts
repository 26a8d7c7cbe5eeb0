import { type Hit, type Primitives, Ray, type RayBatch } from "../../../core/mod.ts";
import type { Arena, Kernel } from "./arena.ts";
import { Frame } from "./frame.ts";
import * as layout from "./layout.ts";
import type { Tree } from "./tree.ts";

// Indices into the packet, copied here so that the compiler folds them.
const COUNT = layout.PACKET_COUNT / 4,
  LISTED = layout.LISTED / 4,
  LISTED_COUNT = layout.LISTED_COUNT / 4;
const RAYS = layout.RAYS / 8, T_MAX = RAYS + layout.T_MAX / 8;
const HIT_U = (layout.HITS + layout.HIT_U) / 8, HIT_ID = (layout.HITS + layout.HIT_ID) / 4;
const DOUBLES_A_RAY = layout.RAY_SIZE / 8, INTEGERS_A_RAY = layout.RAY_SIZE / 4;
const { DIVERGED } = layout;

/** Hands batches of rays to the kernel, and each shape all the rays that reach it. */
export class PacketTraversal {
  readonly #primitives: Primitives;
  readonly #unbounded: Int32Array;
  readonly #traverse: Kernel["traversePacket"];
  readonly #frame: Frame;
  readonly #ray = new Ray();

  constructor(tree: Tree, primitives: Primitives, arena: Arena) {
    this.#primitives = primitives;
    this.#unbounded = tree.unbounded;
    this.#traverse = arena.kernel.traversePacket;
    this.#frame = new Frame(
      tree,
      arena,
      arena.workspace(tree.root + 1, layout.PACKET_SIZE),
      layout.PACKET_PRIVATE,
    );
  }

  intersect(batch: RayBatch, hits: readonly Hit[]): boolean {
    let next = this.#start(batch, 0);
    if (next === DIVERGED) return false;
    const { count } = batch, unbounded = this.#unbounded;
    for (let index = 0; index < count; index++) hits[index].id = -1;
    for (; next >= 0; next = this.#walk(0, 0)) this.#intersectListed(next, batch, hits);
    for (let i = 0; i < unbounded.length; i++) {
      this.#listAll(count);
      this.#intersectListed(unbounded[i], batch, hits);
    }
    for (let index = 0; index < count; index++) this.#adopt(index, hits[index]);
    return true;
  }

  occluded(batch: RayBatch, blockers: Int32Array): boolean {
    let next = this.#start(batch, 1);
    if (next === DIVERGED) return false;
    const { count } = batch, { integers } = this.#frame, unbounded = this.#unbounded;
    for (; next >= 0; next = this.#walk(1, 0)) this.#occludeListed(next, batch);
    for (let i = 0; i < unbounded.length; i++) {
      this.#listAll(count);
      this.#occludeListed(unbounded[i], batch);
    }
    for (let index = 0; index < count; index++) {
      blockers[index] = integers[HIT_ID + INTEGERS_A_RAY * index];
    }
    return true;
  }

  #start({ numbers, count }: RayBatch, anyHit: number): number {
    const { doubles, integers } = this.#frame;
    doubles.set(numbers, RAYS);
    integers[COUNT] = count;
    return this.#walk(anyHit, 1);
  }

  #walk(anyHit: number, fresh: number): number {
    const next = this.#traverse(this.#frame.address, anyHit, fresh);
    if (next !== DIVERGED) this.#frame.addWork(this.#primitives.cost);
    return next;
  }

  #listAll(count: number): void {
    const { integers } = this.#frame;
    for (let index = 0; index < count; index++) integers[LISTED + index] = index;
    integers[LISTED_COUNT] = count;
  }

  /** Tests a primitive against the listed rays, and leaves in the list those that it is nearest to. */
  #intersectListed(id: number, batch: RayBatch, hits: readonly Hit[]): void {
    const { doubles, integers } = this.#frame;
    let found = 0;
    for (let i = 0, listed = integers[LISTED_COUNT]; i < listed; i++) {
      const index = integers[LISTED + i], ray = batch.read(index, this.#ray), hit = hits[index];
      this.#adopt(index, hit);
      ray.tMax = doubles[T_MAX + DOUBLES_A_RAY * index];
      if (!this.#primitives.intersect(id, ray, hit)) continue;
      doubles[T_MAX + DOUBLES_A_RAY * index] = hit.t;
      integers[HIT_ID + INTEGERS_A_RAY * index] = id;
      integers[LISTED + found++] = index;
    }
    integers[LISTED_COUNT] = found;
  }

  /** The same for shadow rays, of which it leaves those that the primitive blocks. */
  #occludeListed(id: number, batch: RayBatch): void {
    const { integers } = this.#frame;
    let found = 0;
    for (let i = 0, listed = integers[LISTED_COUNT]; i < listed; i++) {
      const index = integers[LISTED + i], at = HIT_ID + INTEGERS_A_RAY * index;
      if (integers[at] >= 0 || !this.#primitives.occludes(id, batch.read(index, this.#ray))) {
        continue;
      }
      integers[at] = id;
      integers[LISTED + found++] = index;
    }
    integers[LISTED_COUNT] = found;
  }

  /** Brings a hit up to date, if the kernel has found a nearer triangle. */
  #adopt(index: number, hit: Hit): void {
    const { doubles, integers } = this.#frame, id = integers[HIT_ID + INTEGERS_A_RAY * index];
    if (id === hit.id) return;
    const at = DOUBLES_A_RAY * index;
    hit.t = doubles[T_MAX + at], hit.u = doubles[HIT_U + at], hit.v = doubles[HIT_U + at + 1];
    this.#primitives.identify(id, hit);
  }
}
