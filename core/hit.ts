/** The little that a search keeps of an intersection: enough for the shape to describe it later. */
export class Hit {
  /** Where on the ray. Set by the shape. */
  t: number = Infinity;
  /** A number that the shape passes from `intersect` to `surface`. */
  u = 0;
  /** A second such number. */
  v = 0;
  /** The primitive's number among all that were searched, or -1. Set by `Primitives`. */
  id: number = -1;
  /** The index of the shape among those searched. Set by `Primitives`. */
  shape = 0;
  /** The index of the primitive in its shape. Set by `Primitives`. */
  primitive = 0;
  /** True when only "hit or miss" will be read, so a shape may stop at any hit in range. */
  anyHit = false;
  /** For a crossing: 1 into a part of the solid, -1 out of one, or 0 if they just alternate. */
  winding = 0;
  /** For a shape made of other shapes, the hit on its part. See {@linkcode Hit.nest}. */
  inner: Hit | undefined = undefined;

  /** Records a hit and returns true, to end an `intersect` method in one line. */
  set(t: number, u = 0, v = 0): true {
    this.t = t;
    this.u = u;
    this.v = v;
    return true;
  }

  /** Records a hit on a part of a composite shape, keeping a copy of it as `inner`. */
  nest(part: Hit): true {
    (this.inner ??= new Hit()).copy(part);
    return this.set(part.t);
  }

  /** Becomes a deep copy of `other`. */
  copy(other: Hit): void {
    this.set(other.t, other.u, other.v);
    this.id = other.id;
    this.shape = other.shape;
    this.primitive = other.primitive;
    if (other.inner) (this.inner ??= new Hit()).copy(other.inner);
  }
}

/** A reusable list of the places where a ray passes into or out of a solid. */
export class Crossings {
  /** The entries. Only the first `length` count; the rest wait to be reused. */
  readonly hits: Hit[] = [];
  /** How many crossings there are. Set it to 0 to empty the list. */
  length = 0;

  /** Appends a crossing, with the `u` and `v` that `intersect` would report there. */
  add(t: number, u = 0, v = 0, winding = 0): Hit {
    if (this.length === this.hits.length) this.hits.push(new Hit());
    const hit = this.hits[this.length++];
    hit.set(t, u, v);
    hit.winding = winding;
    return hit;
  }
}
