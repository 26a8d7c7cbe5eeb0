import { type Crossings, Hit, Ray } from "../../../core/mod.ts";
import { BernsteinPolynomial } from "../../../kit/geometry.ts";
import type { Sector } from "../_analytic/sector.ts";
import { Coordinate } from "../_splines/bezier.ts";
import type { PlaneCurve } from "../_splines/plane_curve.ts";

/** A level ray is tilted by this much, which no rounding can show, so that it needs no case of its own. */
const LEAST_CLIMB = 2 ** -100;

/** Rectangles grow by this share of the lathe's size and the ray's distance, to cover rounding. */
const MARGIN = 2 ** -40;

/** What depends only on the degree. A lathe holds no other shape, so all of one degree share it. */
class Scratch {
  /** r and W along a piece, and along its second part if it is split. */
  readonly r: Coordinate;
  readonly w: Coordinate;
  readonly restR: Coordinate;
  readonly restW: Coordinate;
  readonly z: Coordinate;
  readonly zeroOfW: BernsteinPolynomial;
  readonly equation: BernsteinPolynomial;
  at = 0.5;

  constructor(degree: number) {
    [this.r, this.w, this.restR, this.restW, this.z] = Array.from(
      { length: 5 },
      () => new Coordinate(degree),
    );
    this.zeroOfW = new BernsteinPolynomial(degree);
    this.equation = new BernsteinPolynomial(2 * degree);
  }
}

const scratchOf: Scratch[] = [];

/**
 * Finds where a ray meets a surface of revolution, in the plane of its profile (Kajiya, "New
 * Techniques for Ray Tracing Procedurally Defined Objects", 1983).
 *
 * Seen from above, the ray passes the axis at a distance `miss`, and w is how far it has come since.
 * It climbs by `climb` while w grows by `pace`. At the profile's height z(s), climb · w is a
 * polynomial W(s), and the ray is on the surface where W² + (climb · miss)² − (climb · r)² = 0.
 */
export class LatheSolver {
  /** The size of the profile's coordinates. */
  readonly size: number = 0;
  readonly #curve: PlaneCurve;
  readonly #sector: Sector;
  readonly #scratch: Scratch;
  #ray = new Ray();
  /** Where the roots go: all to a list, or the nearest to a hit. */
  #list: Crossings | undefined = undefined;
  #hit = new Hit();
  /** The ray, at unit speed from its point that is nearest to the origin. */
  #miss = 0.5;
  #w = 0.5;
  #z = 0.5;
  #pace = 0.5;
  #climb = 0.5;
  /** Its t is (`#base` + distance) · `#scale`. */
  #base = 0.5;
  #scale = 0.5;
  /** The range of distances that still matters, and of t. */
  #from = 0.5;
  #to = 0.5;
  #tMax = 0.5;
  #margin = 0.5;
  /** The part of its piece that `#solvePart` has. */
  #start = 0.5;
  #width = 0.5;

  constructor(curve: PlaneCurve, sector: Sector) {
    this.size = curve.boxes.subarray(4, 8).reduce((sum, value) => sum + Math.abs(value), 0);
    this.#curve = curve;
    this.#sector = sector;
    this.#scratch = scratchOf[curve.degree] ??= new Scratch(curve.degree);
  }

  nearest(ray: Ray, hit: Hit): boolean {
    this.#list = undefined;
    this.#hit = hit;
    this.#tMax = ray.tMax;
    this.#search(ray);
    return this.#tMax < ray.tMax;
  }

  all(ray: Ray, out: Crossings): void {
    this.#list = out;
    this.#tMax = Infinity;
    this.#search(ray);
  }

  #search(ray: Ray): void {
    const { origin: o, direction: d } = ray, length = d.length(), scale = 1 / length;
    const dx = d.x * scale, dy = d.y * scale, dz = d.z * scale, pace = Math.sqrt(dx * dx + dy * dy);
    const base = -(o.x * dx + o.y * dy + o.z * dz), x = o.x + base * dx, y = o.y + base * dy;
    const ex = pace > 0 ? dx / pace : 1, ey = pace > 0 ? dy / pace : 0;
    this.#ray = ray;
    this.#miss = x * ey - y * ex;
    this.#w = x * ex + y * ey;
    this.#z = o.z + base * dz;
    this.#pace = pace;
    this.#climb = Math.abs(dz) > LEAST_CLIMB ? dz : LEAST_CLIMB;
    this.#base = base;
    this.#scale = scale;
    this.#margin = (this.size + Math.abs(base)) * MARGIN;
    this.#from = Math.max(ray.tMin * length - base, -this.size) - this.#margin;
    this.#to = Math.min(this.#tMax * length - base, this.size) + this.#margin;
    this.#traverse();
  }

  /** A stackless walk over the tree. A node is a thick-walled tube, which the ray must pass through. */
  #traverse(): void {
    const { boxes, leaves } = this.#curve,
      margin = this.#margin,
      missSquared = this.#miss * this.#miss;
    const z = this.#z,
      w = this.#w,
      pace = this.#pace,
      perZ = 1 / this.#climb,
      up = perZ > 0 ? 1 : 0;
    // The outside of a profile runs upward, so a ray that comes down takes the later child first.
    const first = 1 - up, low = up ? 1 : 3, high = 4 - low, grow = up ? margin : -margin;
    for (let node = 1;;) {
      const enter = Math.max((boxes[4 * node + low] - grow - z) * perZ, this.#from);
      const leave = Math.min((boxes[4 * node + high] + grow - z) * perZ, this.#to);
      if (enter <= leave) {
        const w0 = w + enter * pace, w1 = w + leave * pace;
        const least = w0 > 0 ? w0 : w1 < 0 ? w1 : 0, most = w1 > -w0 ? w1 : w0;
        const inner = boxes[4 * node] - margin,
          outer = Math.max(boxes[4 * node + 2] + margin, -inner);
        const meets = least * least + missSquared <= outer * outer &&
          most * most + missSquared >= inner * Math.abs(inner);
        if (meets && node < leaves) {
          node = 2 * node + first;
          continue;
        }
        if (meets) this.#solvePiece(node - leaves);
      }
      while (node > 1 && (node & 1) !== first) node >>= 1;
      if (node === 1 || this.#to === -Infinity) return;
      node ^= 1;
    }
  }

  /**
   * A nearly level ray has two roots close to the zero of W, one on each side of the axis. Splitting
   * the piece there keeps them apart, and tells which is which.
   */
  #solvePiece(piece: number): void {
    const { controls, degree } = this.#curve,
      scratch = this.#scratch,
      at = 2 * (degree + 1) * piece;
    const { r, w, restR, restW, zeroOfW } = scratch, climb = this.#climb;
    for (let i = 0; i <= degree; i++) {
      r.controls[i] = climb * controls[at + 2 * i];
      w.controls[i] = climb * this.#w + this.#pace * (controls[at + 2 * i + 1] - this.#z);
    }
    this.#start = 0, this.#width = 1;
    if (w.controls[0] < 0 === w.controls[degree] < 0) return this.#solvePart(piece, r, w);
    for (let i = 0; i <= degree; i++) zeroOfW.coefficients[i] = w.controls[i];
    zeroOfW.findRoots();
    const zero = scratch.at = zeroOfW.roots[0];
    r.split(scratch, restR);
    w.split(scratch, restW);
    w.controls[degree] = restW.controls[0] = 0;
    this.#width = zero;
    this.#solvePart(piece, r, w);
    this.#start = zero, this.#width = 1 - zero;
    this.#solvePart(piece, restR, restW);
  }

  #solvePart(piece: number, r: Coordinate, w: Coordinate): void {
    const { controls, degree } = this.#curve, scratch = this.#scratch, { equation, z } = scratch;
    const climb = this.#climb, pace = this.#pace, miss = this.#miss;
    const side = (w.controls[0] + w.controls[degree]) * climb < 0 ? -1 : 1;
    // A part that lies wholly behind the ray's range, or beyond it, need not be solved.
    if (side * (this.#w + (side < 0 ? this.#from : this.#to) * pace) < -this.#margin) return;
    for (let i = 0; i <= 2 * degree; i++) equation.coefficients[i] = climb * miss * (climb * miss);
    r.addSquare(equation, -1);
    w.addSquare(equation, 1);
    for (let root = 0, count = equation.findRoots(); root < count; root++) {
      scratch.at = equation.roots[root];
      const radius = Math.abs(r.evaluate(scratch).value / climb);
      const along = Math.sqrt(Math.max(0, (radius - miss) * (radius + miss)));
      scratch.at = this.#start + this.#width * scratch.at;
      // The distance follows from r or from z, whichever changes faster along the ray.
      const distance = pace * along > Math.abs(climb) * radius || Math.abs(climb) < MARGIN
        ? (side * along - this.#w) / pace
        : (z.load(controls, 2 * (degree + 1) * piece + 1, 2).evaluate(scratch).value - this.#z) /
          climb;
      const t = (this.#base + distance) * this.#scale,
        { origin: o, direction: d, tMin } = this.#ray;
      if (!(t > tMin && t < this.#tMax)) continue;
      if (this.#list) this.#list.add(t, piece, scratch.at);
      else if (this.#sector.whole || this.#sector.contains(o.x + t * d.x, o.y + t * d.y)) {
        this.#hit.set(this.#tMax = t, piece, scratch.at);
        this.#to = this.#hit.anyHit ? -Infinity : distance + this.#margin;
      }
    }
  }
}
