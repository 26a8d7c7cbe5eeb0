import { Color, Ray, type Sampler, type TransportWorld, Vec3 } from "../../core/mod.ts";
import { InteriorStack } from "../../kit/lighting.ts";

/** A ray of a Whitted tree, and what is known of the way to it. */
export class Branch {
  ray = new Ray();
  /** The random numbers and the total of the sample that it belongs to. */
  sampler!: Sampler;
  sum!: Color;
  /** The share of its light that reaches the eye. */
  readonly weight = new Color();
  /** The solids that it is in. */
  readonly stack: InteriorStack;
  /** Whether it or a ray before it is blurred. */
  blurred = false;
  /** If it is itself, its density and where it starts; otherwise the density is 0. */
  pdf = 0;
  readonly point = new Vec3();
  readonly shading = new Vec3();

  constructor(world: TransportWorld) {
    this.stack = new InteriorStack(world);
  }
}

/** The branches that have the same place in the trees of neighbouring pixels, and so are coherent. */
export class Wavefront {
  readonly branches: Branch[] = [];
  /** The ray of each branch. */
  readonly rays: Ray[] = [];
  count = 0;
  readonly #world: TransportWorld;

  constructor(world: TransportWorld) {
    this.#world = world;
  }

  /** The branch after the last. It joins the wavefront if `keep` is called. */
  next(): Branch {
    if (this.count === this.branches.length) this.branches.push(new Branch(this.#world));
    return this.branches[this.count];
  }

  /** Keeps the next branch, as part of one sample. */
  keep(sampler: Sampler, sum: Color): void {
    const branch = this.branches[this.count];
    branch.sampler = sampler, branch.sum = sum;
    this.rays[this.count++] = branch.ray;
  }
}
