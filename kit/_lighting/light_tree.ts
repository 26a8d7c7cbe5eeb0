import type { LightBounds, Vec3 } from "../../core/mod.ts";
import { At, LightTreeBuilder, type LightTreeNodes } from "./light_tree_builder.ts";

// The compiler folds a module's own constants, but loads imported ones.
const STRIDE = At.stride, RADIUS = At.radius, AXIS = At.axis, INTENSITY = At.intensity;
const COS_NORMALS = At.cosNormals, SIN_NORMALS = At.sinNormals;
const COS_EMISSION = At.cosEmission, TWO_SIDED = At.twoSided;

/** A point that light is picked for, such as a `Surface`. */
export interface Receiver {
  /** Where it is. */
  readonly point: Vec3;
  /** The unit normal on the side that counts most, or zero if all sides count alike. */
  readonly shading: Vec3;
}

/** No cone rules a light out, so bounds that are too tight cost noise and never bias. */
const LEAST_COSINE = 1e-3;

/** What counts of light from behind a receiver, which may be translucent. */
const FROM_BEHIND = 0.125;

/**
 * A bounding volume hierarchy over lights. A descent picks one in proportion to an estimate of what
 * it gives a point, from its power, its distance and both cosines. Conty Estevez and Kulla,
 * "Importance Sampling of Many Lights with Adaptive Tree Splitting", 2018.
 */
export class LightTree {
  /** The uniform number in [0, 1) that `pick` uses up. It is a field because an argument is boxed. */
  uniform = 0.5;
  /** The probability of the item last picked or asked about. */
  pmf = 0.5;
  readonly #values: Float64Array;
  readonly #links: Int32Array;
  readonly #leaves: Int32Array;
  readonly #importance = new Float64Array(2);

  /** Builds the nodes. `describe` writes an item's bounds and returns its power. */
  static build(
    count: number,
    describe: (item: number, out: LightBounds) => number,
  ): LightTreeNodes {
    return new LightTreeBuilder(count, describe).nodes;
  }

  /** Attaches to built nodes. */
  constructor({ values, links, leaves }: LightTreeNodes) {
    this.#values = values;
    this.#links = links;
    this.#leaves = leaves;
  }

  /** Picks an item by `uniform` and sets `pmf`. It gives -1 if no item has power. */
  pick(receiver: Receiver): number {
    const links = this.#links, importance = this.#importance;
    if (links.length === 0) return -1;
    let node = 0, { uniform } = this, pmf = 1;
    for (let second; (second = links[node]) >= 0;) {
      this.#weigh(node + 1, receiver, 0);
      this.#weigh(second, receiver, 1);
      const share = importance[0] / (importance[0] + importance[1]);
      if (uniform < share) node++, uniform /= share, pmf *= share;
      else node = second, uniform = (uniform - share) / (1 - share), pmf *= 1 - share;
    }
    this.pmf = pmf;
    return pmf > 0 ? ~links[node] : -1;
  }

  /** Sets `pmf` to the probability that `pick` gives an item. */
  find(item: number, receiver: Receiver): void {
    const links = this.#links, importance = this.#importance, leaf = this.#leaves[item];
    let pmf = leaf < 0 ? 0 : 1;
    for (let node = 0; node < leaf;) {
      const second = links[node];
      this.#weigh(node + 1, receiver, 0);
      this.#weigh(second, receiver, 1);
      pmf *= importance[leaf < second ? 0 : 1] / (importance[0] + importance[1]);
      node = leaf < second ? node + 1 : second;
    }
    this.pmf = pmf;
  }

  /** Estimates a node's light at a receiver. Angles are subtracted through their sines and cosines. */
  #weigh(node: number, { point, shading }: Receiver, slot: number): void {
    const values = this.#values, at = node * STRIDE;
    const x = point.x - values[at], y = point.y - values[at + 1], z = point.z - values[at + 2];
    const squared = x * x + y * y + z * z, radius = values[at + RADIUS];
    if (squared <= radius * radius) {
      // Within the sphere no direction is ruled out, and the lights are about a radius away.
      const spread = (squared + radius * radius) / 2 + Number.MIN_VALUE;
      this.#importance[slot] = values[at + INTENSITY] / spread;
      return;
    }
    const inverse = 1 / Math.sqrt(squared);
    const sinSphere = radius * inverse, cosSphere = Math.sqrt(1 - sinSphere * sinSphere);

    let leaving = 1;
    const cosNormals = values[at + COS_NORMALS];
    if (cosNormals > -cosSphere) {
      const axis = at + AXIS, sinNormals = values[at + SIN_NORMALS];
      let cosine = (x * values[axis] + y * values[axis + 1] + z * values[axis + 2]) * inverse;
      if (values[at + TWO_SIDED] > 0) cosine = Math.abs(cosine);
      const cosBoth = cosNormals * cosSphere - sinNormals * sinSphere;
      if (cosine < cosBoth) {
        const sinBoth = sinNormals * cosSphere + cosNormals * sinSphere;
        leaving = cosine * cosBoth + Math.sqrt(Math.abs(1 - cosine * cosine)) * sinBoth;
        if (leaving < values[at + COS_EMISSION] || leaving < LEAST_COSINE) leaving = LEAST_COSINE;
      }
    }

    const facing = -(x * shading.x + y * shading.y + z * shading.z) * inverse;
    let arriving = facing >= cosSphere
      ? 1
      : facing * cosSphere + Math.sqrt(Math.abs(1 - facing * facing)) * sinSphere;
    if (arriving < FROM_BEHIND) arriving = FROM_BEHIND;
    if (facing === 0) arriving = 1; // A receiver with no normal.
    this.#importance[slot] = values[at + INTENSITY] * leaving * arriving * inverse * inverse;
  }
}
