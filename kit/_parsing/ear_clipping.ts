/** The most tests of a corner against an ear, for each corner. It keeps the time linear. */
const TESTS_PER_CORNER = 5_000;

/**
 * Cuts a polygon into triangles by clipping ears (Meisters 1975). `outline` holds its vertex
 * numbers, and may touch itself, as where a slit leads to a hole. `corners` holds three places in
 * `outline` for each triangle. If the ears run out, the rest is a fan and `complete` is false.
 */
export function clipEars(
  positions: Float64Array,
  outline: readonly number[],
): { corners: number[]; complete: boolean } {
  const ring = new Ring(...flatten(positions, outline)), corners: number[] = [];
  const budget = TESTS_PER_CORNER * outline.length;
  let corner = 0, misses = 0, complete = true;
  for (let left = outline.length; left >= 3;) {
    if (misses > left || ring.tests > budget) complete = false;
    if (left > 3 && complete && !ring.isEar(corner)) {
      corner = ring.next[corner];
      misses++;
      continue;
    }
    corners.push(ring.previous[corner], corner, ring.next[corner]);
    ring.remove(corner);
    // Skipping a corner keeps the ears small, which makes for fewer tests and fewer slivers.
    corner = ring.next[ring.next[corner]];
    misses = 0;
    left--;
  }
  return { corners, complete };
}

/** The outline's x and y in the coordinate plane that shows it largest, running anticlockwise. */
function flatten(positions: Float64Array, outline: readonly number[]): [number[], number[]] {
  const along = [0, 1, 2].map((axis) =>
    outline.map((vertex) => positions[3 * vertex + axis] - positions[3 * outline[0] + axis])
  );
  const views = along.map((xs, axis) => {
    const ys = along[(axis + 1) % 3];
    let area = 0;
    for (let i = 1; i < xs.length; i++) area += xs[i - 1] * ys[i] - xs[i] * ys[i - 1];
    return { xs, ys, area };
  });
  const { xs, ys, area } = views.reduce((a, b) => Math.abs(b.area) > Math.abs(a.area) ? b : a);
  return area < 0 ? [ys, xs] : [xs, ys];
}

/** The corners of a plane polygon that are not clipped yet. */
class Ring {
  readonly next: number[];
  readonly previous: number[];
  /** The work done so far. */
  tests = 0;
  readonly #xs: number[];
  readonly #ys: number[];
  /** The corners that were not convex at the start, by x. No others can lie within an ear. */
  readonly #reflex: number[];

  constructor(xs: number[], ys: number[]) {
    this.#xs = xs;
    this.#ys = ys;
    this.next = xs.map((_, i) => (i + 1) % xs.length);
    this.previous = xs.map((_, i) => (i + xs.length - 1) % xs.length);
    this.#reflex = this.next.filter((i) => this.#turn(i) <= 0).sort((a, b) => xs[a] - xs[b]);
  }

  remove(corner: number): void {
    this.next[this.previous[corner]] = this.next[corner];
    this.previous[this.next[corner]] = this.previous[corner];
  }

  /** Whether the triangle of a corner and its neighbours lies within the polygon. */
  isEar(b: number): boolean {
    this.tests++;
    const turn = this.#turn(b);
    if (turn <= 0) return turn === 0;
    const a = this.previous[b], c = this.next[b], xs = this.#xs, reflex = this.#reflex;
    const right = Math.max(xs[a], xs[b], xs[c]);
    let i = this.#firstReflexFrom(Math.min(xs[a], xs[b], xs[c]));
    for (; i < reflex.length && xs[reflex[i]] <= right; i++, this.tests++) {
      const p = reflex[i];
      if (this.#area(a, b, p) < 0 || this.#area(b, c, p) < 0 || this.#area(c, a, p) < 0) continue;
      const clipped = this.next[this.previous[p]] !== p || this.previous[this.next[p]] !== p;
      if (clipped || this.#coincide(p, a) || this.#coincide(p, c)) continue;
      if (this.#turn(p) <= 0 && p !== b) return false;
    }
    return true;
  }

  #firstReflexFrom(x: number): number {
    let low = 0, high = this.#reflex.length;
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.#xs[this.#reflex[middle]] < x) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  #coincide(a: number, b: number): boolean {
    return this.#xs[a] === this.#xs[b] && this.#ys[a] === this.#ys[b];
  }

  #turn(corner: number): number {
    return this.#area(this.previous[corner], corner, this.next[corner]);
  }

  /** Twice the signed area of a triangle of corners. */
  #area(a: number, b: number, c: number): number {
    const xs = this.#xs, ys = this.#ys;
    return (xs[b] - xs[a]) * (ys[c] - ys[a]) - (xs[c] - xs[a]) * (ys[b] - ys[a]);
  }
}
