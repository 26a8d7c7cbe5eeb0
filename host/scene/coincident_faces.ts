import {
  type Bounds,
  Hit,
  type Interior,
  type Material,
  type Medium,
  Ray,
  type SceneObject,
  type Shape,
  Surface,
  type Traversal,
  type Vec3,
} from "../../core/mod.ts";
import { boundsOf } from "./statistics.ts";
import { Transformed } from "./transformed.ts";

/** Faces coincide within this share of their size: a few steps of the float32 that files hold. */
export const COINCIDENT = 2 ** -21;

const MOST_FACES = 6;

/** With more objects than these, or more that touch one, searching is quicker than asking each. */
const MOST_OBJECTS = 2048, MOST_NEIGHBOURS = 16;

/** t ± t · this are the neighbours of a positive t (Rump, Zimmermann et al., 2009). */
const NEXT = 2 ** -53 + 2 ** -105;

/** One of the faces at a point. */
export class FoundFace {
  readonly hit = new Hit();
  readonly surface = new Surface();
  material!: Material;
  interior: Interior | undefined = undefined;
  medium: Medium | undefined = undefined;
  entering = true;
  /** Tells placed shapes apart. */
  key = 0;

  /** Takes what it needs from a described surface. */
  take({ material, medium, front }: Surface): this {
    this.material = material!;
    this.interior = material!.interior;
    this.medium = medium;
    this.entering = front;
    return this;
  }
}

export type Describe = (ray: Ray, hit: Hit, out: Surface) => void;

function untransformed(shape: Shape): Shape {
  return shape instanceof Transformed ? shape.shape : shape;
}

/** Whether a shape has several parts or materials, whose faces may coincide with each other. */
function isAssembly(placed: Shape): boolean {
  const { parts, material } = untransformed(placed);
  return parts ? parts.length > 1 || isAssembly(parts[0].shape) : material !== undefined;
}

/** Grows a box by the distance within which faces in it coincide. */
export function padded(box: Bounds): Bounds {
  const { min, max } = box, sides = [...min.toArray(), ...max.toArray()].filter(Number.isFinite);
  const pad = 8 * COINCIDENT * Math.max(0, ...sides.map(Math.abs));
  return box.set(min.x - pad, min.y - pad, min.z - pad, max.x + pad, max.y + pad, max.z + pad);
}

/**
 * Finds all the faces that a ray meets at one point, as where water fills a glass or a lamp is flush
 * with a ceiling. A search gives one hit, so it is repeated over a tiny range: with `Ray.firstId`
 * past each face found for exact ties, and with `tMin` past it for those that rounding has parted.
 */
export class CoincidentFaces {
  /** The faces of the last `gather`, in order along the ray. */
  readonly faces: readonly FoundFace[] = Array.from({ length: MOST_FACES }, () => new FoundFace());
  count = 0;
  readonly #objects: readonly SceneObject[];
  readonly #traversal: Traversal;
  readonly #describe: Describe;
  /** By object, and only once it is needed: its box, and the others whose boxes touch that. */
  readonly #boxes: (Bounds | undefined)[];
  readonly #neighbours: (number[] | null | undefined)[];
  /** The ray, over the range in which hits coincide with the first. */
  readonly #range = new Ray();
  readonly #ray = new Ray();
  readonly #anyHit = new Hit();

  constructor(objects: readonly SceneObject[], traversal: Traversal, describe: Describe) {
    this.#objects = objects;
    this.#traversal = traversal;
    this.#describe = describe;
    this.#boxes = Array(objects.length).fill(undefined);
    this.#neighbours = Array(objects.length).fill(undefined);
    this.#anyHit.anyHit = true;
  }

  /** Lists the faces at a described nearest hit, and returns whether there are several. */
  gather(ray: Ray, hit: Hit, surface: Surface): boolean {
    this.#setRange(ray, hit, surface);
    if (!this.#mayTouch(hit.shape, surface.point)) return false;
    const { faces } = this;
    this.count = 0;
    faces[0].hit.copy(hit);
    this.#keep(ray);
    for (let i = 0; i < this.count; i++) {
      this.#findTies(faces[i].hit);
      if (i < this.count - 1) continue;
      this.#ray.copy(this.#range).tMin = faces[i].hit.t;
      this.#search();
    }
    return this.count > 1;
  }

  #setRange(ray: Ray, { t, shape }: Hit, { point, normal, error }: Surface): void {
    const { min, max } = this.#boxOf(shape);
    const size = Math.min(point.norm1(), max.x - min.x + max.y - min.y + max.z - min.z);
    const slope = Math.max(Math.abs(normal.dot(ray.direction)), 2 ** -6 * ray.direction.norm1());
    const range = this.#range.copy(ray);
    range.tMin = t - t * NEXT;
    range.tMax = t + (4 * error + COINCIDENT * size) / slope;
  }

  /** Searches again at each level of groups and instances, starting after the hit's id there. */
  #findTies(hit: Hit): void {
    const ray = this.#ray, { t } = hit;
    let parts: readonly SceneObject[] | undefined = this.#objects;
    for (let level = hit; parts; level = level.inner!) {
      const { shape }: SceneObject = parts[parts.length > 1 ? level.shape : 0];
      if (parts.length > 1 || untransformed(shape).material) {
        ray.copy(this.#range).firstId = level.id + 1;
        ray.tMin = t - t * NEXT, ray.tMax = t + t * NEXT;
        this.#search();
      }
      parts = untransformed(shape).parts;
    }
  }

  #search(): void {
    if (this.count === MOST_FACES) return;
    if (this.#traversal.intersect(this.#ray, this.faces[this.count].hit)) this.#keep(this.#ray);
  }

  /** Counts the next face, unless its shape has shown one in the same material already. */
  #keep(ray: Ray): void {
    const { faces } = this, face = faces[this.count];
    this.#describe(ray, face.hit, face.surface);
    face.take(face.surface).key = this.#keyOf(face.hit);
    for (let i = 0; i < this.count; i++) {
      const { key, material, entering, hit } = faces[i];
      if (key !== face.key || material !== face.material) continue;
      // Shells of one mesh may touch, but the two sides of a thin solid are not one face.
      if (entering === face.entering || hit.primitive === face.hit.primitive) return;
    }
    this.count++;
  }

  #keyOf(hit: Hit): number {
    let key = 0, parts: readonly SceneObject[] | undefined = this.#objects;
    for (let level = hit; parts; level = level.inner!) {
      const index: number = parts.length > 1 ? level.shape : 0;
      key = Math.imul(key + index + 1, 0x2c1b3c6d) >> 1;
      parts = untransformed(parts[index].shape).parts;
    }
    return key;
  }

  /** False only if no other face is in range. It spares most hits on plain solids the searches. */
  #mayTouch(object: number, point: Vec3): boolean {
    if (this.#neighbours[object] === undefined) this.#neighbours[object] = this.#touching(object);
    const neighbours = this.#neighbours[object];
    if (neighbours === null) return true;
    for (let i = 0; i < neighbours.length; i++) {
      if (!this.#boxes[neighbours[i]]!.contains(point)) continue;
      const { shape } = this.#objects[neighbours[i]];
      if (shape.count > 1 || shape.intersect(0, this.#range, this.#anyHit)) return true;
    }
    return false;
  }

  /** The objects whose boxes touch that of one. Null if they are many, or it may touch itself. */
  #touching(object: number): number[] | null {
    const objects = this.#objects;
    if (isAssembly(objects[object].shape) || objects.length > MOST_OBJECTS) return null;
    const { min, max } = this.#boxOf(object);
    const others = [...objects.keys()].filter((other) => {
      const { min: low, max: high } = this.#boxOf(other);
      return other !== object && low.x <= max.x && low.y <= max.y && low.z <= max.z &&
        high.x >= min.x && high.y >= min.y && high.z >= min.z;
    });
    return others.length > MOST_NEIGHBOURS ? null : others;
  }

  #boxOf(object: number): Bounds {
    return this.#boxes[object] ??= padded(boundsOf(this.#objects[object].shape));
  }
}
