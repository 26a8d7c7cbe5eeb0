import { type Hit, type Primitives, type Ray, type Traversal, Vec3 } from "../../../core/mod.ts";
import { Arena, type Kernel } from "./arena.ts";
import * as layout from "./layout.ts";
import type { Tree } from "./tree.ts";

// Indices into the frame. They are copied here because the compiler folds a module's own constants,
// but loads imported ones.
const ORIGIN = layout.ORIGIN / 8, DIRECTION = layout.DIRECTION / 8;
const T_MIN = layout.T_MIN / 8, T_MAX = layout.T_MAX / 8;
const HIT_U = layout.HIT_U / 8, HIT_V = layout.HIT_V / 8, HIT_ID = layout.HIT_ID / 4;
const FIRST_ID = layout.FIRST_ID / 4;
const NODE_VISITS = layout.NODE_VISITS / 4, TRIANGLE_TESTS = layout.TRIANGLE_TESTS / 4;
const { BLOCKED, MORE } = layout;

/** The share of its coordinates by which a shape's own test may be off. */
const SHAPE_ERROR = 2 ** -40;
/** The share of the tree's extent by which the box test may bend a ray (see assembly/slabs.ts). */
const BEND = 2 ** -56;

/** Hands rays to the kernel through memory, because doubles as arguments would be boxed. */
export class KernelTraversal implements Traversal {
  /** Held so that this thread finds it again while any of its trees is in use. */
  readonly #arena: Arena;
  readonly #primitives: Primitives;
  readonly #unbounded: Int32Array;
  readonly #hasUnbounded: boolean;
  readonly #hasTree: boolean;
  readonly #traverse: Kernel["traverse"];
  readonly #frame: number = 0;
  readonly #doubles: Float64Array;
  readonly #integers: Int32Array;

  constructor(tree: Tree, primitives: Primitives) {
    const arena = this.#arena = Arena.of(tree),
      frame = arena.workspace(tree.root, layout.FRAME_SIZE);
    this.#primitives = primitives;
    this.#unbounded = tree.unbounded;
    this.#hasUnbounded = tree.unbounded.length > 0;
    this.#hasTree = tree.root !== 0;
    this.#traverse = arena.kernel.traverse;
    this.#frame = frame | 0;
    this.#doubles = new Float64Array(tree.memory.buffer, frame, layout.STACK / 8);
    this.#integers = new Int32Array(tree.memory.buffer, frame, layout.STACK / 4);
    this.#doubles.set(tree.anchor, layout.ANCHOR / 8);
    this.#doubles[layout.THICKNESS / 8] = Vec3.of(tree.anchor).norm1() * SHAPE_ERROR +
      tree.extent * BEND;
    this.#integers[layout.ROOT / 4] = tree.root;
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
    const next = this.#traverse(this.#frame, anyHit, fresh), { cost } = this.#primitives;
    cost.nodeVisits += this.#integers[NODE_VISITS];
    cost.primitiveTests += this.#integers[TRIANGLE_TESTS];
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
    hit.id = id;
    hit.shape = this.#primitives.shapeOf(id);
    hit.primitive = id - this.#primitives.firstOf(hit.shape);
  }
}
