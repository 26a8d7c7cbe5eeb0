import type { Context, Light } from "../../core/mod.ts";
import { Distribution1D } from "../sampling.ts";
import { LightTree, type Receiver } from "./light_tree.ts";
import type { LightTreeNodes } from "./light_tree_builder.ts";

/** The share of picks that is spread evenly, since a weak light may be all that reaches a corner. */
const EVEN_SHARE = 0.25;

/** A tree over so few lights is quicker to build than to hand on. */
const FEW = 256;

/**
 * Picks one light for next-event estimation. Those with `bounds` are in a light tree, which competes
 * by its total power with each of the rest.
 */
export class LightSampler {
  /** The lights that it picks from: those with some power. */
  readonly lights: readonly Light[];
  /** The uniform number in [0, 1) that `pick` uses up. It is a field because an argument is boxed. */
  uniform = 0.5;
  /** The probability of the light last picked. */
  chance = 0.5;
  /** How many of `lights`, the first ones, are outside the tree. */
  readonly #unbounded: number = 0;
  readonly #indices = new Map<Light, number>();
  readonly #sums: Float64Array;
  readonly #groups: Distribution1D;
  readonly #tree: LightTree;

  /** With a context, a large tree is built once for all threads. */
  constructor(candidates: readonly Light[], context?: Pick<Context, "share">) {
    const all = candidates.filter((light) => light.power > 0);
    const bounded = all.filter((light) => light.bounds), others = all.filter((l) => !l.bounds);
    this.lights = [...others, ...bounded];
    this.lights.forEach((light, index) => this.#indices.set(light, index));
    this.#unbounded = others.length;

    const build = (): LightTreeNodes =>
      LightTree.build(bounded.length, (i, out) => (bounded[i].bounds!(out), bounded[i].power));
    this.#tree = new LightTree(context && bounded.length > FEW ? context.share(build) : build());

    const powerOf = (lights: Light[]): number => lights.reduce((sum, { power }) => sum + power, 0);
    const powers = others.map(({ power }) => power), total = powerOf(all);
    if (bounded.length > 0) powers.push(powerOf(bounded));
    this.#sums = Distribution1D.accumulate(
      powers.length,
      (i) => (1 - EVEN_SHARE) * powers[i] / total + EVEN_SHARE / powers.length,
    );
    this.#groups = new Distribution1D(this.#sums);
  }

  /** Picks a light by `uniform` and sets `chance`. Undefined if there is none. */
  pick(receiver: Receiver): Light | undefined {
    const { lights } = this, tree = this.#tree, sums = this.#sums;
    this.chance = 1;
    if (lights.length < 2) return lights.length > 0 ? lights[0] : undefined;
    const group = this.#groups.sample(this.uniform);
    this.chance = sums[group + 1] - sums[group];
    if (group < this.#unbounded) return lights[group];
    tree.uniform = (this.uniform - sums[group]) / this.chance;
    const item = tree.pick(receiver);
    this.chance *= tree.pmf;
    return item < 0 ? undefined : lights[group + item];
  }

  /** The probability that `pick` gives a light; 0 for one that it never gives. */
  pmf(light: Light, receiver: Receiver): number {
    const index = this.#indices.get(light), unbounded = this.#unbounded;
    if (index === undefined) return 0;
    if (index < unbounded) return this.#groups.pmf(index);
    this.#tree.find(index - unbounded, receiver);
    return this.#groups.pmf(unbounded) * this.#tree.pmf;
  }
}
