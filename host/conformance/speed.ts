/** Rough speeds, for an author to compare with those of a built-in. */
import {
  type Accelerator,
  Hit,
  type Kind,
  type Light,
  LightSample,
  type Material,
  Primitives,
  Ray,
  type Sampler,
  Scatter,
  type Shape,
  Vec3,
} from "../../core/mod.ts";
import { SceneGenerator } from "./accelerator_scenes.ts";
import { surfaceAt } from "./measures.ts";
import { ShapeProbe } from "./shape_probe.ts";

export interface Speed {
  readonly perSecond: number;
  /** What is counted. */
  readonly of: string;
}

const ROUNDS = 3, ROUND_MS = 40, BATCH = 256, TRIANGLES = 10_000;

/** The best of a few rounds, so that compiling is left out. `work` gets an index below `BATCH`. */
function measure(of: string, work: (index: number) => unknown): Speed {
  const rates = Array.from({ length: ROUNDS }, () => {
    const start = performance.now();
    let done = 0;
    for (; performance.now() - start < ROUND_MS; done += BATCH) {
      for (let index = 0; index < BATCH; index++) work(index);
    }
    return 1000 * done / (performance.now() - start);
  });
  return { perSecond: Math.max(...rates), of };
}

function raysInto(shape: Shape, count: number, random: () => number): Ray[] {
  const probe = new ShapeProbe(shape, Array.from({ length: count }, (_, index) => index), random);
  return Array.from({ length: BATCH }, () => probe.anyRay());
}

function searchSpeed(accelerator: Accelerator, random: () => number): Speed {
  const shards = new SceneGenerator(random, { scale: 1, offset: 0 }).shards(TRIANGLES, 0.2);
  const primitives = new Primitives([shards]), rays = raysInto(shards, TRIANGLES, random);
  const traversal = accelerator.attach(accelerator.build(primitives), primitives);
  const ray = new Ray(), hit = new Hit();
  return measure(
    "searches of 10,000 triangles",
    (i) => traversal.intersect(ray.copy(rays[i]), hit),
  );
}

/** How fast a product does its main work, if that is work for every ray. */
export function speedOf(
  kind: Kind,
  product: unknown,
  sampler: Sampler,
  random: () => number,
): Speed | undefined {
  const up = Vec3.of([0, 1, 0]), surface = surfaceAt(up, up, Vec3.of([0.6, 0.8, 0]));
  if (kind === "accelerator") return searchSpeed(product as Accelerator, random);
  if (kind === "shape") {
    const shape = product as Shape, rays = raysInto(shape, 1, random), hit = new Hit();
    return measure("ray tests", (index) => shape.intersect(0, rays[index], hit));
  }
  if (kind === "material") {
    const material = product as Material, out = new Scatter();
    return measure("samples", () => material.at(surface).sample(sampler, out));
  }
  if (kind === "light") {
    const light = product as Light, out = new LightSample();
    return light.sample && measure("samples", () => light.sample!(surface, sampler, out));
  }
}
