// An accelerator: it tests a primitive only if the ray passes near. Change it into yours, and run
//   raydock plugin test my-plugin.ts
//   raydock compare scene.yaml --accelerators my-plugin,bvh
import {
  type Accelerator,
  definePlugin,
  type Hit,
  type Primitives,
  type Ray,
  shared,
  Vec3,
} from "raydock/core";
import { BaseTraversal, primitiveBounds } from "raydock/kit/acceleration";

/** Rounding grows with the distance from the ray's origin, so balls grow by this share of it. */
const MARGIN = 2 ** -32;

/** A structure is plain data. All threads see an array from `shared`, with no copy. */
interface Balls {
  /** For each primitive that has a finite box: its id, and x, y, z and radius of a ball around it. */
  readonly balls: Float64Array;
  /** The ids of the rest, such as planes. */
  readonly unbounded: Int32Array;
}

// Runs once for a scene, and once for each group in it.
function build(primitives: Primitives): Balls {
  const { boxes, bounded, unbounded } = primitiveBounds(primitives);
  const balls = shared(Float64Array, 5 * bounded.length);
  bounded.forEach((id, index) => {
    const [x0, y0, z0, x1, y1, z1] = boxes.subarray(6 * id, 6 * id + 6);
    const radius = Math.hypot(x1 - x0, y1 - y0, z1 - z0) / 2;
    balls.set([id, (x0 + x1) / 2, (y0 + y1) / 2, (z0 + z1) / 2, radius], 5 * index);
  });
  return { balls, unbounded };
}

// Each thread has its own. Scratch objects and stacks belong here, because searches can nest.
class BallTraversal extends BaseTraversal {
  readonly #balls: Float64Array;
  readonly #offset = new Vec3();

  constructor({ balls, unbounded }: Balls, primitives: Primitives) {
    super(primitives, unbounded);
    this.#balls = balls;
  }

  // One walk serves the nearest hit and shadow rays. `test` is true when the search can end.
  protected override walk(ray: Ray, hit: Hit | undefined): boolean {
    const balls = this.#balls, offset = this.#offset, { origin, direction } = ray;
    for (let at = 0; at < balls.length; at += 5) {
      this.primitives.cost.nodeVisits++; // For `compare` and the heat map.
      offset.set(balls[at + 1], balls[at + 2], balls[at + 3]).subtract(origin);
      const reach = balls[at + 4] + MARGIN * offset.norm1();
      const passesNear = offset.cross(offset, direction).length() <= reach * direction.length();
      if (passesNear && this.test(balls[at], ray, hit)) return true;
    }
    return false;
  }
}

export default definePlugin({
  api: 1,
  kind: "accelerator",
  name: "my-plugin",
  description: "Tests a ray against a ball around each primitive before the primitive itself.",
  parameters: {},
  create: (): Accelerator<Balls> => ({
    build,
    attach: (built, primitives) => new BallTraversal(built, primitives),
  }),
});
