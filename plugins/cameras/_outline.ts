/** Points on a scene's surfaces, for a camera that frames them more closely than their box allows. */
import {
  Bounds,
  Hit,
  Ray,
  type SceneObject,
  type Shape,
  type Triple,
  Vec3,
} from "../../core/mod.ts";

/** Rays along each side of the grid that probes a shape from one of six directions. */
const PROBES = 64;

/** A shape with more primitives than this is outlined well enough by their boxes. */
const FEW = 8;

/** The most primitives of one shape that are looked at. */
const MOST = 20_000;

export function cornersOf({ min, max }: Bounds): Triple[] {
  return Array.from(
    { length: 8 },
    (_, i) => [(i & 1 ? max : min).x, (i & 2 ? max : min).y, (i & 4 ? max : min).z],
  );
}

/** Where grids of parallel rays, from each side of its box, first meet a primitive. */
function probe(shape: Shape, primitive: number, box: Bounds): Triple[] {
  const points: Triple[] = [], ray = new Ray(), hit = new Hit(), axes = ["x", "y", "z"] as const;
  const size = new Vec3().copy(box.max).subtract(box.min), outside = box.radius();
  for (let side = 0; side < 6; side++) {
    const [along, u, v] = [0, 1, 2].map((i) => axes[(side + i) % 3]), sign = side < 3 ? 1 : -1;
    ray.direction.set(0, 0, 0)[along] = sign;
    ray.origin[along] = (sign > 0 ? box.min : box.max)[along] - sign * outside;
    for (let cell = 0; cell < PROBES * PROBES; cell++) {
      ray.origin[u] = box.min[u] + size[u] * (cell % PROBES + 0.5) / PROBES;
      ray.origin[v] = box.min[v] + size[v] * (Math.floor(cell / PROBES) + 0.5) / PROBES;
      if (shape.intersect(primitive, ray, hit)) points.push(ray.at(hit.t, new Vec3()).toArray());
    }
  }
  return points;
}

/** Unbounded shapes are left out. So may be a spike that is thinner than the probing rays are apart. */
export function outlineOf(objects: readonly SceneObject[]): Triple[] {
  const box = new Bounds(), probes = objects.length <= FEW;
  return objects.flatMap(({ shape }) => {
    const points: Triple[][] = [], step = Math.ceil(shape.count / MOST);
    for (let primitive = 0; primitive < shape.count; primitive += step) {
      shape.bounds(primitive, box);
      if (box.isEmpty() || !box.isFinite()) continue;
      const hits = probes && shape.count <= FEW ? probe(shape, primitive, box) : [];
      points.push(hits.length > 0 ? hits : cornersOf(box));
    }
    return points.flat();
  });
}
