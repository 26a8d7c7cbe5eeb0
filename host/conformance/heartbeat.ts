/** Lets the main thread see which call of a plugin a worker is in, even if that never returns. */
import { Ray } from "../../core/ray.ts";
import { describeRay } from "../render/describe_ray.ts";

const RAY_NUMBERS = 8, LONGEST_NAME = 40;

/** The places in the array of integers. The call's name follows them. */
enum Slot {
  serial,
  depth,
  hasRay,
  nameLength,
  name,
}

/** A call that is under way, or the time between two. */
export interface Call {
  /** Tells it from other calls. */
  readonly serial: number;
  /** Undefined between calls. */
  readonly name?: string;
  /** Its ray in words, if it has one. */
  readonly ray?: string;
}

export class Heartbeat {
  /** Another thread makes its own `Heartbeat` of this. */
  readonly buffer: SharedArrayBuffer;
  readonly #ray: Float64Array;
  readonly #state: Int32Array;
  #name = "";

  constructor(buffer = new SharedArrayBuffer(8 * RAY_NUMBERS + 4 * (Slot.name + LONGEST_NAME))) {
    this.buffer = buffer;
    this.#ray = new Float64Array(buffer, 0, RAY_NUMBERS);
    this.#state = new Int32Array(buffer, 8 * RAY_NUMBERS);
  }

  /** Does `work` as the call `name`, until any promise of it settles. The outermost call counts. */
  during<T>(name: string, work: () => T, ray?: Ray): T {
    const state = this.#state;
    if (state[Slot.depth] === 0) this.#record(name, ray);
    state[Slot.depth]++;
    try {
      const result = work();
      if (!(result instanceof Promise)) return result;
      state[Slot.depth]++;
      return result.finally(() => state[Slot.depth]--) as T;
    } finally {
      state[Slot.depth]--;
    }
  }

  current(): Call {
    const state = this.#state;
    if (Atomics.load(state, Slot.depth) === 0) return { serial: state[Slot.serial] };
    const [x, y, z, dx, dy, dz, tMin, tMax] = this.#ray,
      ray = Object.assign(new Ray(), { tMin, tMax });
    ray.origin.set(x, y, z);
    ray.direction.set(dx, dy, dz);
    return {
      serial: state[Slot.serial],
      name: String.fromCharCode(...state.subarray(Slot.name, Slot.name + state[Slot.nameLength])),
      ray: state[Slot.hasRay] ? describeRay(ray) : undefined,
    };
  }

  #record(name: string, ray: Ray | undefined): void {
    const state = this.#state;
    state[Slot.serial]++;
    state[Slot.hasRay] = ray ? 1 : 0;
    if (ray) {
      this.#ray.set([...ray.origin.toArray(), ...ray.direction.toArray(), ray.tMin, ray.tMax]);
    }
    if (name === this.#name) return;
    this.#name = name;
    state[Slot.nameLength] = name.length;
    for (let i = 0; i < name.length; i++) state[Slot.name + i] = name.charCodeAt(i);
  }
}
