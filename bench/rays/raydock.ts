/** Raydock's side of the ray benchmark. The argument names the accelerator. */
import { Hit, Ray, RayBatch } from "../../core/mod.ts";
import { runSide, type Trace } from "./side.ts";
import { acceleratorCalled, traversalOf } from "./traversal.ts";

const accelerator = await acceleratorCalled(Deno.args[0]);
const ray = new Ray();

function rayAt(rays: Float32Array, at: number): Ray {
  ray.origin.set(rays[at], rays[at + 1], rays[at + 2]);
  ray.direction.set(rays[at + 3], rays[at + 4], rays[at + 5]);
  ray.tMax = rays[at + 6];
  return ray;
}

runSide((floats, indices) => {
  const positions = Float64Array.from(floats);
  return () => {
    const traversal = traversalOf({ positions, indices }, accelerator);
    const hit = new Hit(), batch = new RayBatch();
    const hits = Array.from({ length: RayBatch.CAPACITY }, () => new Hit());
    const trace: Trace = (rays, begin, end, anyHit, tally) => {
      for (let at = begin; at < end; at += 7) {
        if (anyHit) tally.hits += Number(traversal.occluded(rayAt(rays, at)));
        else if (traversal.intersect(rayAt(rays, at), hit)) tally.hits++, tally.distance += hit.t;
      }
    };
    const batches: Trace = (rays, begin, end, _anyHit, tally) => {
      for (let at = begin; at < end; at += 7 * hits.length) {
        for (batch.count = 0; batch.count < hits.length;) {
          batch.add(rayAt(rays, at + 7 * batch.count));
        }
        if (!traversal.intersectBatch!(batch, hits)) {
          trace(rays, at, at + 7 * hits.length, false, tally);
        } else for (const { id, t } of hits) if (id >= 0) tally.hits++, tally.distance += t;
      }
    };
    return traversal.intersectBatch ? Object.assign(trace, { batches }) : trace;
  };
});
