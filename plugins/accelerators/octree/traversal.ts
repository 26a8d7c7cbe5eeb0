import type { Hit, Ray } from "../../../core/mod.ts";
import { TreeTraversal } from "../_cells/tree_traversal.ts";
import { LOW } from "./build.ts";

/** The octants on the near and the far side of each plane, with the axes mirrored to suit the ray. */
const [NEAR_X, NEAR_Y, NEAR_Z] = LOW;
const [FAR_X, FAR_Y, FAR_Z] = LOW.map((low) => low ^ 0xff);

/**
 * Walks an octree. Node n has the link ~n, three planes and eight links. Mirrored so that the ray
 * runs forward on every axis, the octants are in order from front to back, as in Revelles, Ureña
 * and Lastra, "An Efficient Parametric Algorithm for Octree Traversal", 2000.
 */
export class OctreeTraversal extends TreeTraversal {
  protected descend(root: number, ray: Ray, hit: Hit | undefined): boolean {
    const { waiting, ranges } = this;
    waiting[0] = root, ranges[0] = this.enter, ranges[1] = this.leave;
    for (let top = 1; top-- > 0;) {
      if (ranges[2 * top] > ray.tMax) continue;
      this.visits++;
      const link = waiting[top];
      if (link < 0) top = this.#open(~link, top);
      else if (this.testList(link, ray, hit)) return true;
    }
    return false;
  }

  /** Replaces the node at `top` of the stack by its octants on the ray, and returns the new height. */
  #open(node: number, top: number): number {
    const { links, planes, waiting, ranges, per, lead, trail, backward } = this;
    const enter = ranges[2 * top], leave = ranges[2 * top + 1];

    // For each plane, where the thick ray comes into its far side and goes out of its near side.
    const x = planes[3 * node], inX = (x - lead[0]) * per[0], outX = (x - trail[0]) * per[0];
    const y = planes[3 * node + 1], inY = (y - lead[1]) * per[1], outY = (y - trail[1]) * per[1];
    const z = planes[3 * node + 2], inZ = (z - lead[2]) * per[2], outZ = (z - trail[2]) * per[2];

    // The ray misses an octant if it must leave before it can enter. Products spare the branches.
    const missed = +(inX > leave) * FAR_X | +(enter > outX) * NEAR_X |
      +(inY > leave) * FAR_Y | +(enter > outY) * NEAR_Y |
      +(inZ > leave) * FAR_Z | +(enter > outZ) * NEAR_Z |
      +(inX > outY) * (FAR_X & NEAR_Y) | +(inX > outZ) * (FAR_X & NEAR_Z) |
      +(inY > outX) * (FAR_Y & NEAR_X) | +(inY > outZ) * (FAR_Y & NEAR_Z) |
      +(inZ > outX) * (FAR_Z & NEAR_X) | +(inZ > outY) * (FAR_Z & NEAR_Y);

    for (let met = missed ^ 0xff; met !== 0;) {
      const octant = 31 - Math.clz32(met), link = links[8 * node + (octant ^ backward)];
      met ^= 1 << octant;
      if (link === 0) continue;
      let from = enter, to = leave;
      if (octant & 1) from = inX > from ? inX : from;
      else to = outX < to ? outX : to;
      if (octant & 2) from = inY > from ? inY : from;
      else to = outY < to ? outY : to;
      if (octant & 4) from = inZ > from ? inZ : from;
      else to = outZ < to ? outZ : to;
      waiting[top] = link, ranges[2 * top] = from, ranges[2 * top + 1] = to;
      top++;
    }
    return top;
  }
}
