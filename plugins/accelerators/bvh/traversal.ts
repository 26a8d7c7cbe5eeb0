import type { Hit, Primitives, Ray, RayBatch, Traversal } from "../../../core/mod.ts";
import { Arena, type Kernel } from "./arena.ts";
import { Frame } from "./frame.ts";
import * as layout from "./layout.ts";
import { PacketTraversal } from "./packets.ts";
import type { Tree } from "./tree.ts";

// Indices into the frame. They are copied here because the compiler folds a module's own constants,
// but loads imported ones.
const ORIGIN = layout.ORIGIN / 8, DIRECTION = layout.DIRECTION / 8;
const T_MIN = layout.T_MIN / 8, T_MAX = layout.T_MAX / 8;
const HIT_U = (layout.HIT + layout.HIT_U) / 8, HIT_V = (layout.HIT + layout.HIT_V) / 8;
const HIT_ID = (layout.HIT + layout.HIT_ID) / 4, FIRST_ID = (layout.HIT + layout.FIRST_ID) / 4;
const { BLOCKED, MORE } = layout;

/** Hands rays to the kernel, and asks the shapes that it cannot test itself. */
export class KernelTraversal implements Traversal {
  readonly #tree: Tree;
  /** Holding it lets this thread find it again while any of its trees is in use. */
  readonly #arena: Arena;
  readonly #primitives: Primitives;
  readonly #unbounded: Int32Array;
  readonly #hasUnbounded: boolean;
  readonly #hasTree: boolean;
  readonly #traverse: Kernel["traverse"];
  readonly #frame: Frame;
  readonly #doubles: Float64Array;
  readonly #integers: Int32Array;
  #packets: PacketTraversal | undefined = undefined;

  constructor(tree: Tree, primitives: Primitives) {
    const arena = this.#arena = Arena.of(tree);
    this.#tree = tree;
    this.#primitives = primitives;
    this.#unbounded = tree.unbounded;
    this.#hasUnbounded = tree.unbounded.length > 0;
    this.#hasTree = tree.root !== 0;
    this.#traverse = arena.kernel.traverse;
    this.#frame = new Frame(
      tree,
      arena,
      arena.workspace(tree.root, layout.FRAME_SIZE),
      layout.STACK,
    );
    this.#doubles = this.#frame.doubles;
    this.#integers = this.#frame.integers;
  }

  intersect(ray: Ray, hit: Hit): boolean {
    hit.id = -1;
    if (this.#hasUnbounded) this.#intersectUnbounded(ray, hit);
    if (!this.#hasTree) return hit.id >= 0;
    this.#aim(ray, hit.id);
    for (let fresh = 1;; fresh = 0) {
      const next = this.#walk(0, fresh);
      if (this.#integers[HIT_ID] !== hit.id) this.#adoptTriangle(ray, hit);
      if (next >= 0 && this.#primitives.intersect(next >> 1, ray, hit)) {
        this.#doubles[T_MAX] = hit.t;
        this.#integers[HIT_ID] = hit.id;
      }
      if ((next & MORE) === 0) return hit.id >= 0;
    }
  }

  occluded(ray: Ray): boolean {
    if (this.#hasUnbounded && this.#unboundedOccludes(ray)) return true;
    if (!this.#hasTree) return false;
    this.#aim(ray, -1);
    for (let fresh = 1;; fresh = 0) {
      const next = this.#walk(1, fresh);
      if (next === BLOCKED) this.#primitives.blocker = this.#integers[HIT_ID];
      if (next < 0) return next === BLOCKED;
      if (this.#primitives.occludes(next >> 1, ray)) return true;
      if ((next & MORE) === 0) return false;
    }
  }

  intersectBatch(batch: RayBatch, hits: readonly Hit[]): boolean {
    return this.#hasTree && this.#packetTraversal().intersect(batch, hits);
  }

  occludedBatch(batch: RayBatch, blockers: Int32Array): boolean {
    return this.#hasTree && this.#packetTraversal().occluded(batch, blockers);
  }

  /** Made on need, as most of a scene's trees never get a batch. */
  #packetTraversal(): PacketTraversal {
    return this.#packets ??= new PacketTraversal(this.#tree, this.#primitives, this.#arena);
  }

  #intersectUnbounded(ray: Ray, hit: Hit): void {
    const ids = this.#unbounded;
    for (let i = 0; i < ids.length; i++) this.#primitives.intersect(ids[i], ray, hit);
  }

  #unboundedOccludes(ray: Ray): boolean {
    const ids = this.#unbounded;
    for (let i = 0; i < ids.length; i++) if (this.#primitives.occludes(ids[i], ray)) return true;
    return false;
  }

  #walk(anyHit: number, fresh: number): number {
    const next = this.#traverse(this.#frame.address, anyHit, fresh);
    this.#frame.addWork(this.#primitives.cost);
    return next;
  }

  #aim(ray: Ray, nearestId: number): void {
    const doubles = this.#doubles, { origin, direction } = ray;
    doubles[ORIGIN] = origin.x, doubles[ORIGIN + 1] = origin.y, doubles[ORIGIN + 2] = origin.z;
    doubles[DIRECTION] = direction.x, doubles[DIRECTION + 1] = direction.y;
    doubles[DIRECTION + 2] = direction.z;
    doubles[T_MIN] = ray.tMin, doubles[T_MAX] = ray.tMax;
    this.#integers[HIT_ID] = nearestId, this.#integers[FIRST_ID] = ray.firstId;
  }

  /** Records the kernel's hit, as `Primitives.intersect` would have. */
  #adoptTriangle(ray: Ray, hit: Hit): void {
    const doubles = this.#doubles, id = this.#integers[HIT_ID];
    hit.set(ray.tMax = doubles[T_MAX], doubles[HIT_U], doubles[HIT_V]);
    this.#primitives.identify(id, hit);
  }
}
