/** Draws the boxes at one depth of a scene's structures. */
import { encode } from "npm:fast-png@8.0.0";
import type { StructureNode } from "../../core/mod.ts";
import { compose, IDENTITY, type Matrix } from "../../kit/transform.ts";
import type { Hierarchy, Level } from "./hierarchy.ts";
import { edgesInView, isOutOfView, projectCorners, type Segment } from "./projection.ts";
import type { Viewport } from "./viewport.ts";

/** What a pixel shows. The highest wins. */
enum Ink {
  none,
  hiddenInner,
  hiddenLeaf,
  inner,
  leaf,
}

const BLUE = [60, 200, 255], AMBER = [255, 176, 32];
const PALETTE = [[0, 0, 0, 0], [...BLUE, 56], [...AMBER, 56], [...BLUE, 235], [...AMBER, 235]];

/** A box under this many pixels across is drawn in place of all that it holds. */
const SMALLEST = 3;

/** Bounds the time for a forest of instances. */
const MOST_NODES = 2 ** 20;

/**
 * A transparent PNG of the nodes at `depth` in blue, and of the leaves down to it in amber. Empty
 * cells are left out, and lines behind a surface are faint.
 */
export function drawBoxes(hierarchy: Hierarchy, viewport: Viewport, depth: number): Uint8Array {
  const { projection, width, height } = viewport, data = new Uint8Array(width * height);
  let nodes = 0;

  function drawLevel(level: Level, toWorld: Matrix, below: number): void {
    drawNested(level, level.unbounded ?? [], toWorld, below);
    if (level.root) drawNode(level, level.root, toWorld, below);
  }

  /** Returns how many of the ids have a structure inside. */
  function drawNested(
    level: Level,
    ids: ArrayLike<number>,
    toWorld: Matrix,
    below: number,
  ): number {
    let count = 0;
    for (let i = 0; i < ids.length; i++) {
      const nested = hierarchy.inside(level, ids[i]);
      if (nested) count++, drawLevel(nested.level, compose(toWorld, nested.toParent), below);
    }
    return count;
  }

  function drawNode(level: Level, node: StructureNode, toWorld: Matrix, below: number): void {
    const ids = node.ids ?? [];
    if (!node.children && ids.length === 0) return;
    const corners = projectCorners(projection, node.bounds, toWorld);
    if (isOutOfView(corners)) return;
    if (below > 0 && ++nodes < MOST_NODES && !isTiny(corners, viewport)) {
      for (const child of node.children?.() ?? []) drawNode(level, child, toWorld, below - 1);
      if (drawNested(level, ids, toWorld, below - 1) === ids.length) return;
    }
    for (const edge of edgesInView(corners)) drawLine(edge, viewport, !node.children, data);
  }

  drawLevel(hierarchy.top, IDENTITY, depth);
  return encode({ width, height, data, channels: 1, palette: PALETTE });
}

function isTiny(corners: readonly number[][], { width, height }: Viewport): boolean {
  const [x0, y0, , w0] = corners[0];
  return corners.every(([x, y, , w]) =>
    w > 0 && Math.abs(x / w - x0 / w0) * width + Math.abs(y / w - y0 / w0) * height < 2 * SMALLEST
  );
}

/** A DDA line with a perspective-correct depth test. */
function drawLine(edge: Segment, viewport: Viewport, isLeaf: boolean, out: Uint8Array): void {
  const { width, height } = viewport, [x0, y0, z0, w0, x1, y1, z1, w1] = edge;
  const steps = Math.ceil(Math.max(Math.abs(x1 - x0) * width, Math.abs(y1 - y0) * height) / 2) || 1;
  for (let step = 0; step <= steps; step++) {
    const share = step / steps;
    const x = Math.min(width - 1, (1 + x0 + share * (x1 - x0)) * width / 2 | 0);
    const y = Math.min(height - 1, (1 - y0 - share * (y1 - y0)) * height / 2 | 0);
    const depth = (z0 + share * (z1 - z0)) / (w0 + share * (w1 - w0));
    const ink = (isHidden(viewport, x, y, depth) ? Ink.hiddenInner : Ink.inner) + Number(isLeaf);
    if (ink > out[y * width + x]) out[y * width + x] = ink;
  }
}

/** The neighbours must hide it too, or a line that lies in a surface would be broken. */
function isHidden({ depths, width }: Viewport, x: number, y: number, depth: number): boolean {
  const at = y * width + x, near = depth * (1 - 1e-4);
  return depths[at] < near && !(depths[at - 1] >= near || depths[at + 1] >= near ||
    depths[at - width] >= near || depths[at + width] >= near);
}
