import { join } from "@std/path";
import { Hit, Ray, type Triangles, type Triple, Vec3 } from "../../core/mod.ts";
import { SobolSampler } from "../../host/render/sampler.ts";
import { acceleratorCalled, traversalOf } from "./traversal.ts";

const SIDE = 512;
/** Secondary rays start this far off the surface, which is enough for float32. */
const OFFSET = 1e-4;

export interface Setting {
  readonly mesh: Triangles;
  /** The camera looks along -z, and sees `slope` to each side. */
  readonly eye: Triple;
  readonly slope: number;
  readonly light: Triple;
}

function normalOf({ positions, indices }: Triangles, triangle: number): Vec3 {
  const [a, b, c] = [...indices.subarray(3 * triangle, 3 * triangle + 3)]
    .map((i) => new Vec3().set(positions[3 * i], positions[3 * i + 1], positions[3 * i + 2]));
  return b.cross(b.subtract(a), c.subtract(a)).normalize();
}

/**
 * Writes a side's files: eye rays row by row and in blocks of 8 × 8, and from each hit a diffuse and
 * a shadow ray.
 */
export async function writeWork(
  folder: string,
  { mesh, eye, slope, light }: Setting,
): Promise<void> {
  const traversal = traversalOf(mesh, await acceleratorCalled("bvh"));
  const rays = { primary: [] as number[], diffuse: [] as number[], shadow: [] as number[] };
  const ray = new Ray(), hit = new Hit(), sampler = new SobolSampler(0);
  for (let pixel = 0; pixel < SIDE * SIDE; pixel++) {
    const [x, y] = [pixel % SIDE, Math.floor(pixel / SIDE)].map((i) => (2 * i + 1) / SIDE - 1);
    ray.origin.set(...eye);
    ray.direction.set(x * slope, -y * slope, -1).normalize();
    ray.tMax = Infinity;
    rays.primary.push(...eye, ...ray.direction.toArray(), Infinity);
    if (!traversal.intersect(ray, hit)) continue;

    const normal = normalOf(mesh, hit.primitive);
    if (normal.dot(ray.direction) > 0) normal.scale(-1);
    const point = ray.at(hit.t, new Vec3()).addScaled(normal, OFFSET);
    sampler.start(pixel, 0);
    sampler.next();
    // The normal plus a point of the unit sphere is distributed by the cosine.
    const z = 2 * sampler.u - 1, radius = Math.sqrt(1 - z * z), angle = 2 * Math.PI * sampler.v;
    const bounce = Vec3.of([radius * Math.cos(angle), radius * Math.sin(angle), z]).add(normal);
    rays.diffuse.push(...point.toArray(), ...bounce.normalize().toArray(), Infinity);
    const toLight = Vec3.of(light).subtract(point), distance = toLight.length();
    rays.shadow.push(...point.toArray(), ...toLight.normalize().toArray(), distance);
  }
  const blocks = Array.from({ length: SIDE * SIDE }, (_, index) => {
    const block = index >> 6,
      x = 8 * block % SIDE + (index & 7),
      y = 8 * Math.floor(8 * block / SIDE) + (index >> 3 & 7);
    return rays.primary.slice(7 * (y * SIDE + x), 7 * (y * SIDE + x + 1));
  }).flat();
  for (const [name, numbers] of Object.entries({ ...rays, blocks, positions: mesh.positions })) {
    Deno.writeFileSync(join(folder, name), new Uint8Array(Float32Array.from(numbers).buffer));
  }
  Deno.writeFileSync(
    join(folder, "indices"),
    new Uint8Array(Uint32Array.from(mesh.indices).buffer),
  );
}
