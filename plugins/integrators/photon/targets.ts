/** Where photons are worth sending: Jensen's projection maps, as boxes around what casts caustics. */
import {
  Bounds,
  type Material,
  Scatter,
  Surface,
  type TransportWorld,
  Vec3,
  type View,
} from "../../../core/mod.ts";
import { IndependentSampler } from "../../../kit/sampling.ts";

/** More boxes than this are merged with their neighbours. */
const MOST_TARGETS = 64;

/** A box grows by this share of its radius, so that its contents lie strictly inside. */
const PADDING = 1e-3;

/** Whether a material scatters like a mirror or clear glass at any of a few trials. */
function castsCaustics(material: Material): boolean {
  const surface = new Surface(), scatter = new Scatter(), sampler = new IndependentSampler();
  return Array(64).keys().some(() => {
    sampler.next();
    surface.point.set(surface.u = sampler.u, surface.v = sampler.v, sampler.choice);
    surface.shading.copy(surface.normal.set(0, 0, 1));
    surface.toViewer.set(sampler.choice, 0, 1 - sampler.choice).normalize();
    return !material.invisible && material.at(surface).sample(sampler, scatter) &&
      scatter.pdf === 0;
  });
}

/** The part of a box that lies within `reach` of a point along every axis. */
function clipped({ min, max }: Bounds, { x, y, z }: Vec3, reach: number): Bounds {
  const box = new Bounds();
  box.min.set(Math.max(min.x, x - reach), Math.max(min.y, y - reach), Math.max(min.z, z - reach));
  box.max.set(Math.min(max.x, x + reach), Math.min(max.y, y + reach), Math.min(max.z, z + reach));
  return box;
}

/** Halves the boxes along the longest axis of their union, until each part may be one box. */
function merged(boxes: Bounds[], most: number): Bounds[] {
  if (boxes.length <= most) return boxes;
  const all = boxes.reduce((sum, box) => sum.union(box), new Bounds());
  if (most === 1) return [all];
  const { x, y, z } = all.max.subtract(all.min), axis = x > y && x > z ? "x" : y > z ? "y" : "z";
  boxes.sort((a, b) => a.min[axis] + a.max[axis] - b.min[axis] - b.max[axis]);
  const half = boxes.length >> 1;
  return [boxes.slice(0, half), boxes.slice(half)].flatMap((part) => merged(part, most / 2));
}

/** The boxes, the smallest first. One far larger than the view also gives the part that is in view. */
export function findTargets(world: TransportWorld, { from, at }: View): Bounds[] {
  const known = new Map<Material, boolean>(), reach = new Vec3().copy(at).subtract(from).length();
  const casters = world.boundsWhere((material) =>
    known.get(material) ?? known.set(material, castsCaustics(material)).get(material)!
  );
  const nearby = casters.filter((box) => !(box.radius() < 4 * reach))
    .map((box) => clipped(box, at, reach));
  const boxes = merged([...casters, ...nearby].filter((box) => box.isFinite()), MOST_TARGETS);
  for (const box of boxes) {
    const pad = new Vec3().set(1, 1, 1).scale(PADDING * box.radius());
    box.min.subtract(pad);
    box.max.add(pad);
  }
  return boxes.sort((a, b) => a.radius() - b.radius());
}
