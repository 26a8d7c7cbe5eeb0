import type { Hit, Ray } from "../../../core/mod.ts";
import { TreeTraversal } from "../_cells/tree_traversal.ts";

/** Walks a kd-tree. Node n on an axis has the link ~(4n + axis), one plane, and two links. */
export class KdTraversal extends TreeTraversal {
  protected descend(link: number, ray: Ray, hit: Hit | undefined): boolean {
    const { links, planes, waiting, ranges, per, lead, trail, backward } = this;
    let { enter, leave } = this, top = 0;
    for (;;) {
      let visits = 0;
      while (link < 0) {
        visits++;
        const node = ~link >> 2, axis = ~link & 3, back = backward >> axis & 1;
        const near = links[2 * node + back], far = links[2 * node + 1 - back];

        // Having thickness, the ray enters the far side a little before it leaves the near side.
        const entersFar = (planes[node] - lead[axis]) * per[axis];
        const leavesNear = (planes[node] - trail[axis]) * per[axis];
        if (entersFar > leave) link = near;
        else if (leavesNear < enter) link = far;
        else {
          waiting[top] = far;
          ranges[2 * top] = entersFar > enter ? entersFar : enter;
          ranges[2 * top + 1] = leave;
          top += +(far !== 0);
          if (leavesNear < leave) leave = leavesNear;
          link = near;
        }
      }
      this.visits += visits;
      if (link > 0 && this.testList(link, ray, hit)) return true;

      do if (top-- === 0) return false; while (ranges[2 * top] > ray.tMax);
      link = waiting[top];
      enter = ranges[2 * top];
      leave = ranges[2 * top + 1];
    }
  }
}
