import { type Context, Crossings, Hit, Ray, type Shape, Surface } from "../../../core/mod.ts";
import { boxFinder } from "../_solids/solid.ts";
import { sortCrossings } from "../_solids/sort.ts";

/** A ray at a cosine below this only touches the surface. */
const GRAZING = 2 ** -20;

/** A piece is nearly flat, so only a ray that lies in it meets it more often than this. */
const MOST_ROOTS = 32;

/**
 * The crossings of a closed surface whose pieces are solved one by one. Each piece at a border, a
 * seam or a pole finds the root there, and it must count once. So all the roots of a ray are found
 * and merged when its first piece is asked, and the others are answered from that list.
 */
export class PatchCrossings {
  readonly #shape: Shape;
  readonly #orientable: boolean;
  readonly #findPieces: (ray: Ray) => void;
  /** The ray that `#roots` belongs to. */
  readonly #ray = new Ray();
  readonly #roots = new Crossings();
  /** For each piece, the number of the last ray that was solved on it. */
  readonly #lastRay: Float64Array;
  #rays = 0;
  readonly #rest = new Ray();
  readonly #hit = new Hit();
  readonly #surface = new Surface();
  /** From `#measure`: the cosine between ray and normal, and how uncertain that leaves t. */
  #cosine = 0;
  #spread = 0;

  constructor(shape: Shape, orientable: boolean, context: Context) {
    const boxes = { count: shape.count, bounds: shape.bounds.bind(shape) };
    this.#shape = shape;
    this.#orientable = orientable;
    this.#findPieces = boxFinder(context, boxes, (piece) => this.#solve(piece));
    this.#lastRay = new Float64Array(shape.count);
  }

  /** `Shape.crossings`. */
  readonly add = (piece: number, ray: Ray, out: Crossings): void => {
    const roots = this.#roots;
    if (!this.#isCurrent(ray)) {
      this.#ray.copy(ray).tMax = Infinity;
      this.#rays++;
      roots.length = 0;
      this.#findPieces(this.#ray);
      this.#merge();
    }
    for (let at = 0; at < roots.length; at++) {
      const { t, u, v, winding, primitive } = roots.hits[at];
      if (primitive === piece) out.add(t, u, v, winding);
    }
  };

  #isCurrent({ origin: o, direction: d, tMin }: Ray): boolean {
    const { origin: p, direction: e } = this.#ray;
    return o.x === p.x && o.y === p.y && o.z === p.z && d.x === e.x && d.y === e.y &&
      d.z === e.z && tMin === this.#ray.tMin;
  }

  #solve(piece: number): void {
    if (this.#lastRay[piece] === this.#rays) return;
    this.#lastRay[piece] = this.#rays;
    const rest = this.#rest.copy(this.#ray), hit = this.#hit;
    hit.primitive = piece;
    for (let n = 0; n < MOST_ROOTS && this.#shape.intersect(piece, rest, hit); n++) {
      this.#measure(hit);
      rest.tMin = hit.t + this.#spread;
      if (Math.abs(this.#cosine) < GRAZING) continue;
      this.#roots.add(hit.t, hit.u, hit.v, this.#cosine < 0 ? 1 : -1).primitive = piece;
    }
  }

  #measure(hit: Hit): void {
    const surface = this.#surface, ray = this.#ray, length = ray.direction.length();
    surface.reset(ray, hit);
    this.#shape.surface(ray, hit, surface);
    this.#cosine = surface.normal.dot(ray.direction) / length;
    this.#spread = surface.error / length / Math.max(Math.abs(this.#cosine), GRAZING);
  }

  /**
   * Keeps the first root of each cluster. If a cluster faces both ways, as on a sphere that its
   * ranges cover twice, the windings mean nothing, and the roots simply alternate.
   */
  #merge(): void {
    const roots = this.#roots, { hits, length } = roots;
    sortCrossings(roots, 0);
    let end = 0, isOriented = this.#orientable;
    for (let at = 0; at < length; at++) {
      const hit = hits[at];
      if (end > 0 && hit.t <= hits[end - 1].t + this.#spread) {
        isOriented &&= hit.winding === hits[end - 1].winding;
      } else {
        hits[at] = hits[end], hits[end++] = hit;
        this.#measure(hit);
      }
    }
    roots.length = end;
    for (let at = 0; at < end && !isOriented; at++) hits[at].winding = 0;
  }
}
