import { LightBounds, shared } from "../../core/mod.ts";

/** A built light tree, as plain data. Nodes are in depth-first order. */
export interface LightTreeNodes {
  /** Each node's sphere, cone and intensity. */
  readonly values: Float64Array;
  /** For each node, its second child; the first follows it. A leaf holds ~item. */
  readonly links: Int32Array;
  /** For each item, its leaf, or -1 if it has no power. */
  readonly leaves: Int32Array;
}

/** Where the numbers of one node lie. Its centre comes first. */
export enum At {
  radius = 3,
  axis = 4,
  cosNormals = 7,
  sinNormals = 8,
  cosEmission = 9,
  twoSided = 10,
  intensity = 11,
  stride = 12,
}

const BINS = 8, MOST_DEPTH = 48;

/** The cosine-weighted solid angle into which a cone of emitters shines. */
function orientationMeasure({ cosNormals, cosEmission }: LightBounds): number {
  const normals = Math.acos(cosNormals), all = Math.min(normals + Math.acos(cosEmission), Math.PI);
  const fringe = 2 * (all - normals) * Math.sin(normals) - Math.cos(normals - 2 * all) + cosNormals;
  return Math.max(2 * Math.PI * (1 - cosNormals) + Math.PI / 2 * fringe, Number.EPSILON);
}

/** Splits by a binned heuristic of intensity times size, and merges cones on the way back up. */
export class LightTreeBuilder {
  readonly nodes: LightTreeNodes;
  /** Each item as a node, and its box. */
  readonly #items: Float64Array;
  readonly #boxes: Float64Array;
  readonly #order: Int32Array;
  /** A box and an intensity for each bin, and last for a running union. */
  readonly #bins = new Float64Array(7 * (BINS + 1));
  readonly #costs = new Float64Array(BINS);
  #used = 0;

  constructor(count: number, describe: (item: number, out: LightBounds) => number) {
    const items = this.#items = new Float64Array(At.stride * count), order: number[] = [];
    this.#boxes = new Float64Array(6 * count);
    for (let item = 0; item < count; item++) {
      const bounds = new LightBounds(), power = describe(item, bounds);
      if (!(power > 0)) continue;
      const { box: { min, max }, axis, cosNormals, cosEmission, twoSided } = bounds;
      const at = At.stride * item;
      this.#boxes.set([min.x, min.y, min.z, max.x, max.y, max.z], 6 * item);
      items.set([(min.x + max.x) / 2, (min.y + max.y) / 2, (min.z + max.z) / 2], at);
      items.set([axis.x, axis.y, axis.z, cosNormals, 0, cosEmission, +twoSided], at + At.axis);
      items[at + At.intensity] = power / orientationMeasure(bounds);
      order.push(item);
    }
    const size = Math.max(2 * order.length - 1, 0);
    this.#order = Int32Array.from(order);
    this.nodes = {
      values: shared(Float64Array, At.stride * size),
      links: shared(Int32Array, size),
      leaves: shared(Int32Array, count).fill(-1),
    };
    if (size > 0) this.#build(0, order.length, 0);
  }

  #build(first: number, end: number, depth: number): number {
    const { values, links, leaves } = this.nodes, node = this.#used++, at = At.stride * node;
    this.#clear(BINS);
    for (let i = first; i < end; i++) this.#include(BINS, this.#order[i]);
    const [x0, y0, z0, x1, y1, z1, intensity] = this.#bins.subarray(7 * BINS);
    if (end - first === 1) {
      const item = this.#order[first];
      values.set(this.#items.subarray(At.stride * item, At.stride * (item + 1)), at);
      links[node] = ~item, leaves[item] = node;
    } else {
      const middle = depth < MOST_DEPTH ? this.#partition(first, end) : first + end >> 1;
      this.#build(first, middle, depth + 1);
      links[node] = this.#build(middle, end, depth + 1);
      mergeCones(values, at, at + At.stride, At.stride * links[node]);
    }
    const radius = Math.hypot(x1 - x0, y1 - y0, z1 - z0) / 2;
    values.set([(x0 + x1) / 2, (y0 + y1) / 2, (z0 + z1) / 2, radius], at);
    values[at + At.sinNormals] = Math.sqrt(1 - values[at + At.cosNormals] ** 2);
    values[at + At.intensity] = intensity;
    return node;
  }

  /** Parts the items along the longest axis of their centres, and returns where. */
  #partition(first: number, end: number): number {
    const order = this.#order, items = this.#items;
    let axis = 0, start = 0, extent = 0;
    for (let k = 0; k < 3; k++) {
      let low = Infinity, high = -Infinity;
      for (let i = first; i < end; i++) {
        const center = items[At.stride * order[i] + k];
        low = Math.min(low, center), high = Math.max(high, center);
      }
      if (high - low > extent) axis = k, start = low, extent = high - low;
    }
    if (extent === 0 || end - first === 2) return first + end >> 1;
    const binOf = (item: number): number =>
      Math.min(BINS * (items[At.stride * item + axis] - start) / extent | 0, BINS - 1);
    for (let bin = 0; bin < BINS; bin++) this.#clear(bin);
    for (let i = first; i < end; i++) this.#include(binOf(order[i]), order[i]);

    const last = this.#cheapestSplit();
    let middle = first;
    for (let i = first; i < end; i++) {
      const item = order[i];
      if (binOf(item) <= last) order[i] = order[middle], order[middle++] = item;
    }
    return middle;
  }

  /** The last bin of the first child. */
  #cheapestSplit(): number {
    const costs = this.#costs;
    this.#clear(BINS);
    for (let bin = 0; bin < BINS - 1; bin++) costs[bin] = this.#costWith(bin);
    this.#clear(BINS);
    for (let bin = BINS - 1; bin > 0; bin--) costs[bin - 1] += this.#costWith(bin);
    let best = 0;
    for (let bin = 1; bin < BINS - 1; bin++) if (costs[bin] < costs[best]) best = bin;
    return best;
  }

  /** Adds a bin to the running union, and returns its intensity times its squared diagonal. */
  #costWith(bin: number): number {
    const bins = this.#bins, sum = 7 * BINS;
    let squared = 0;
    for (let k = 0; k < 3; k++) {
      const low = bins[sum + k] = Math.min(bins[sum + k], bins[7 * bin + k]);
      const high = bins[sum + 3 + k] = Math.max(bins[sum + 3 + k], bins[7 * bin + 3 + k]);
      squared += (high - low) ** 2;
    }
    return (bins[sum + 6] += bins[7 * bin + 6]) * squared;
  }

  #clear(bin: number): void {
    this.#bins.fill(Infinity, 7 * bin, 7 * bin + 3).fill(-Infinity, 7 * bin + 3, 7 * bin + 6);
    this.#bins[7 * bin + 6] = 0;
  }

  #include(bin: number, item: number): void {
    const bins = this.#bins, boxes = this.#boxes;
    for (let k = 0; k < 3; k++) {
      bins[7 * bin + k] = Math.min(bins[7 * bin + k], boxes[6 * item + k]);
      bins[7 * bin + 3 + k] = Math.max(bins[7 * bin + 3 + k], boxes[6 * item + 3 + k]);
    }
    bins[7 * bin + 6] += this.#items[At.stride * item + At.intensity];
  }
}

/** Writes the smallest cone around those of two nodes. */
function mergeCones(values: Float64Array, out: number, a: number, b: number): void {
  if (values[a + At.cosNormals] > values[b + At.cosNormals]) [a, b] = [b, a];
  const twoSided = Math.max(values[a + At.twoSided], values[b + At.twoSided]);
  let dot = 0;
  for (let k = At.axis; k < At.axis + 3; k++) dot += values[a + k] * values[b + k];
  const flip = twoSided && dot < 0 ? -1 : 1,
    between = Math.acos(Math.min(Math.max(flip * dot, -1), 1));
  const wide = Math.acos(values[a + At.cosNormals]), narrow = Math.acos(values[b + At.cosNormals]);
  const angle = Math.max(wide, (wide + between + narrow) / 2), sine = Math.sin(between);
  // The wider cone's axis turns toward the other's.
  const turns = sine > 1e-6, turn = angle - wide;
  const own = turns ? Math.sin(between - turn) / sine : 1,
    other = turns ? Math.sin(turn) / sine : 0;
  for (let k = At.axis; k < At.axis + 3; k++) {
    values[out + k] = own * values[a + k] + flip * other * values[b + k];
  }
  values[out + At.cosNormals] = angle >= Math.PI || !turns && between > 1 ? -1 : Math.cos(angle);
  values[out + At.cosEmission] = Math.min(values[a + At.cosEmission], values[b + At.cosEmission]);
  values[out + At.twoSided] = twoSided;
}
