import { type Accelerator, Hit, type Primitives, Ray, type Traversal } from "../../../core/mod.ts";
import { invert, mapPoint, mapVector, type Matrix } from "../../../kit/transform.ts";
import { contentOf, type Part } from "./partition.ts";

/** A part's range is wider by this share, for ties and for the rounding of a change of space. */
const SLACK = 2 ** -30;

/** One thread's search of one part, in the numbering of the whole. */
class PartTraversal {
  readonly #whole: Primitives;
  readonly #primitives: Primitives;
  readonly #shapes: readonly number[];
  readonly #traversal: Traversal;
  readonly #toLocal: Matrix | undefined;
  readonly #ray = new Ray();
  readonly #found = new Hit();

  constructor(accelerator: Accelerator, part: Part, whole: Primitives) {
    const { primitives, toWorld } = contentOf(part, whole);
    this.#whole = whole;
    this.#primitives = primitives;
    this.#shapes = part.shapes;
    this.#traversal = accelerator.attach(part.built, primitives);
    this.#toLocal = toWorld && invert(toWorld);
  }

  /** Replaces `hit` if the part has a nearer one, as `Primitives.intersect` does. */
  improve(ray: Ray, hit: Hit): void {
    const local = this.#localRay(ray), found = this.#found;
    found.anyHit = hit.anyHit;
    if (ray.firstId !== 0) local.firstId = this.#localId(ray.firstId);
    if (this.#toLocal) return this.#improveFromLocalSpace(ray, hit);
    if (hit.id >= 0) local.tMax += SLACK * local.tMax;
    if (!this.#traversal.intersect(local, found)) return;
    const id = this.#wholeId(found.id);
    if (found.t < ray.tMax) {
      hit.copy(found);
      hit.id = id;
      hit.shape = this.#shapes[found.shape];
      ray.tMax = found.t;
    } else this.#whole.intersect(id, ray, hit);
  }

  occluded(ray: Ray): boolean {
    const primitives = this.#primitives;
    primitives.blocker = -1;
    if (!this.#traversal.occluded(this.#localRay(ray))) return false;
    this.#whole.blocker = primitives.blocker < 0 ? -1 : this.#wholeId(primitives.blocker);
    return true;
  }

  /** The search only proposes, and the placed shape decides: so a frame has the bits of a still. */
  #improveFromLocalSpace(ray: Ray, hit: Hit): void {
    const local = this.#ray, found = this.#found;
    for (local.tMin -= SLACK * local.tMin;; local.tMin = found.t) {
      local.tMax = ray.tMax + SLACK * ray.tMax;
      if (!this.#traversal.intersect(local, found)) return;
      if (this.#whole.intersect(this.#wholeId(found.id), ray, hit)) return;
    }
  }

  #localRay(ray: Ray): Ray {
    const local = this.#ray.copy(ray);
    if (this.#toLocal) {
      mapPoint(this.#toLocal, ray.origin, local.origin);
      mapVector(this.#toLocal, ray.direction, local.direction);
    }
    return local;
  }

  #wholeId(id: number): number {
    const primitives = this.#primitives, shape = primitives.shapeOf(id);
    return this.#whole.firstOf(this.#shapes[shape]) + id - primitives.firstOf(shape);
  }

  /** The first of the part's ids that is not before one of the whole's, by bisection. */
  #localId(wholeId: number): number {
    let low = 0, high = this.#primitives.count;
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (this.#wholeId(middle) < wholeId) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}

class PartitionedTraversal implements Traversal {
  readonly #parts: readonly PartTraversal[];

  constructor(parts: readonly PartTraversal[]) {
    this.#parts = parts;
  }

  intersect(ray: Ray, hit: Hit): boolean {
    const parts = this.#parts;
    hit.id = -1;
    for (let i = 0; i < parts.length; i++) parts[i].improve(ray, hit);
    return hit.id >= 0;
  }

  occluded(ray: Ray): boolean {
    const parts = this.#parts;
    for (let i = 0; i < parts.length; i++) if (parts[i].occluded(ray)) return true;
    return false;
  }
}

/** A search of all the parts, which finds what one structure over the whole would. */
export function attachParts(
  accelerator: Accelerator,
  parts: readonly Part[],
  whole: Primitives,
): Traversal {
  if (parts.length === 1 && !parts[0].isLocal) return accelerator.attach(parts[0].built, whole);
  return new PartitionedTraversal(parts.map((part) => new PartTraversal(accelerator, part, whole)));
}
