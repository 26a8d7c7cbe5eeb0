import {
  type Color,
  type LightSample,
  RayBatch,
  type Surface,
  type TransportWorld,
} from "../../core/mod.ts";
import { aim, shadowRay } from "./shadows.ts";

const blockers = new Int32Array(RayBatch.CAPACITY);

/**
 * Shadow rays that wait to be traced together, each with the light that it adds if it is clear. Keep
 * a queue for each light, so that its rays are coherent. They are tested as `isShadowed` does.
 */
export class ShadowQueue {
  readonly #world: TransportWorld;
  readonly #batch = new RayBatch();
  readonly #lights = new Float64Array(3 * RayBatch.CAPACITY);
  readonly #sums: Color[] = [];
  #depth = 0;

  /** An empty queue for one thread's world. */
  constructor(world: TransportWorld) {
    this.#world = world;
  }

  /** By the next `flush`, adds `light` to `sum` unless the surface is shadowed from `arrival`. */
  push(surface: Surface, arrival: LightSample, light: Color, sum: Color): void {
    if (this.#batch.count === RayBatch.CAPACITY) this.flush();
    const lights = this.#lights, index = this.#batch.count, at = 3 * index;
    if (aim(surface, arrival)) {
      lights[at] = light.r, lights[at + 1] = light.g, lights[at + 2] = light.b;
    } else lights[at] = lights[at + 1] = lights[at + 2] = 0;
    this.#sums[index] = sum;
    this.#depth = shadowRay.depth;
    this.#batch.add(shadowRay);
  }

  /** Traces the rays that wait. */
  flush(): void {
    const batch = this.#batch, lights = this.#lights, { count } = batch;
    if (count === 0) return;
    if (!this.#world.occludedBatch(batch, blockers)) this.#traceEach();
    for (let index = 0, at = 0; index < count; index++, at += 3) {
      if (blockers[index] >= 0) continue;
      const sum = this.#sums[index];
      sum.r += lights[at], sum.g += lights[at + 1], sum.b += lights[at + 2];
    }
    batch.count = 0;
  }

  #traceEach(): void {
    shadowRay.depth = this.#depth;
    for (let index = 0; index < this.#batch.count; index++) {
      blockers[index] = this.#world.occluded(this.#batch.read(index, shadowRay)) ? 0 : -1;
    }
  }
}
