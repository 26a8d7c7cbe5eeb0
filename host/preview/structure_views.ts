/** What the page shows of the accelerator's structures. These functions run in a scene's worker. */
import { Surface } from "../../core/mod.ts";
import type { BuiltScene } from "../scene/build.ts";
import type { SceneBuilder } from "../scene/scene_builder.ts";
import { Hierarchy } from "../structure/hierarchy.ts";
import { measure, type StructureFigures } from "../structure/measure.ts";
import { edgesInView, filmRay, projectCorners } from "../structure/projection.ts";
import { projectionOf, traceViewport, type Viewport } from "../structure/viewport.ts";
import { type Action, walk } from "../structure/walk.ts";
import { drawBoxes } from "../structure/wireframe.ts";

/** The nodes at one depth. */
export interface Boxes {
  readonly depth: number;
  readonly figures: StructureFigures;
  /** A transparent PNG in base 64, to lay over the picture. */
  readonly png: string;
}

export interface WalkStep {
  readonly action: Action;
  readonly depth: number;
  /** Its box, as lines of x, y, x, y on a film that runs from -1 to 1, with y up. */
  readonly edges: readonly (readonly number[])[];
}

/** The walk of the ray through a pixel's centre. */
export interface Walk {
  readonly steps: readonly WalkStep[];
  /** Whether there were too many steps to list. */
  readonly cut: boolean;
  /** What the accelerator's own traversal counted for the same ray. */
  readonly nodeVisits: number;
  readonly primitiveTests: number;
}

/** The longer side of the picture of boxes, which stays sharp however small the render is. */
const SIZE = 1000;

const MOST_STEPS = 1000;

const NO_NODES = "This accelerator does not show its nodes.";

// A builder lasts for one load, and a scene for one view.
const figuresOf = new WeakMap<SceneBuilder, StructureFigures>();
const viewports = new WeakMap<BuiltScene, Viewport | undefined>();

/** The boxes at `depth` or at the deepest there is, or why they cannot be drawn. */
export function boxes(scene: BuiltScene, depth: number): Boxes | string {
  const { builder } = scene, hierarchy = Hierarchy.of(builder);
  if (!hierarchy) return NO_NODES;
  if (!figuresOf.has(builder)) figuresOf.set(builder, measure(hierarchy).structure);
  const figures = figuresOf.get(builder)!;
  if (figures.nodes === 0) return "The structure has no nodes: every ray tests every primitive.";
  // A search with no tree is too slow to fill a depth buffer.
  if (!viewports.has(scene)) viewports.set(scene, traceViewport(scene, SIZE, figures.depth > 0));
  const viewport = viewports.get(scene);
  if (!viewport) return "Boxes are not drawn for a camera that bends straight lines.";
  depth = Math.min(depth, figures.depth);
  return { depth, figures, png: drawBoxes(hierarchy, viewport, depth).toBase64() };
}

/** The walk of a pixel's ray, or why it cannot be had. */
export function pixelWalk(scene: BuiltScene, x: number, y: number): Walk | string {
  const { builder, camera, world, description: { image } } = scene;
  const hierarchy = Hierarchy.of(builder), projection = projectionOf(scene);
  if (!hierarchy) return NO_NODES;
  const across = (2 * x + 1) / image.width - 1, up = 1 - (2 * y + 1) / image.height;

  const { nodeVisits, primitiveTests } = world.cost;
  world.intersect(filmRay(camera, across, up), new Surface());
  const counted = {
    nodeVisits: world.cost.nodeVisits - nodeVisits,
    primitiveTests: world.cost.primitiveTests - primitiveTests,
  };

  const all = walk(hierarchy, filmRay(camera, across, up)).take(MOST_STEPS + 1).toArray();
  const steps = all.slice(0, MOST_STEPS).map(({ action, depth, bounds, toWorld }) => {
    const edges = projection && bounds.isFinite()
      ? edgesInView(projectCorners(projection, bounds, toWorld))
      : [];
    return {
      action,
      depth,
      edges: edges.map((edge) => [0, 1, 4, 5].map((i) => Number(edge[i].toFixed(4)))),
    };
  });
  return { steps, cut: all.length > MOST_STEPS, ...counted };
}
