/** Parts of a scene, for the scaling run. */
import type { Shape } from "../../core/mod.ts";
import { compose, IDENTITY, type Matrix } from "../../kit/transform.ts";
import type { BuiltScene } from "../scene/build.ts";
import { transform, Transformed } from "../scene/transformed.ts";

/** Groups and instances are opened until there are this many primitives to choose from. */
const ENOUGH = 1024;

/** Each part is this many times the last, and the smallest has at least `FEWEST` primitives. */
const GROWTH = 4, FEWEST = 8, MOST_PARTS = 7;

const GOLDEN = (Math.sqrt(5) - 1) / 2;

function countOf(shapes: readonly Shape[]): number {
  return shapes.reduce((sum, { count }) => sum + count, 0);
}

/** The scene's shapes, with so many groups opened that a part of them means something. */
export function shapesToThin({ objects, builder }: BuiltScene): Shape[] {
  const open = (shape: Shape, toWorld: Matrix = IDENTITY): Shape[] | undefined => {
    if (shape instanceof Transformed) return open(shape.shape, compose(toWorld, shape.toWorld));
    return shape.parts?.map((part) =>
      toWorld === IDENTITY ? part.shape : transform(part.shape, toWorld, builder.context({}))
    );
  };
  let shapes = objects.map(({ shape }) => shape);
  while (countOf(shapes) < ENOUGH) {
    const opened = shapes.map((shape) => open(shape));
    if (!opened.some(Boolean)) break;
    shapes = opened.flatMap((parts, index) => parts ?? shapes[index]);
  }
  return shapes;
}

/** The shares of these shapes to measure, rising to 1. */
export function sharesFor(shapes: readonly Shape[]): number[] {
  const shares = [1], count = countOf(shapes);
  while (shares.length < MOST_PARTS && count * shares[0] >= FEWEST * GROWTH) {
    shares.unshift(shares[0] / GROWTH);
  }
  return shares;
}

/** An even sample of the primitives, which holds every smaller sample. The rays stay the same. */
export function thin(shapes: readonly Shape[], share: number): Shape[] {
  let id = 0;
  return shapes.flatMap((shape) => {
    const kept = Int32Array.from({ length: shape.count }, (_, primitive) => primitive)
      .filter(() => id++ * GOLDEN % 1 < share);
    return kept.length === 0 ? [] : shape.count === 1 ? shape : subset(shape, kept);
  });
}

/** A shape that is only searched, and never shaded. */
function subset(shape: Shape, kept: Int32Array): Shape {
  const { triangles } = shape;
  return {
    count: kept.length,
    bounds: (primitive, out) => shape.bounds(kept[primitive], out),
    intersect: (primitive, ray, hit) => shape.intersect(kept[primitive], ray, hit),
    overlaps: (primitive, box) => shape.overlaps?.(kept[primitive], box) ?? true,
    surface(): void {},
    triangles: triangles && {
      positions: triangles.positions,
      indices: new Uint32Array(3 * kept.length)
        .map((_, corner) => triangles.indices[3 * kept[corner / 3 | 0] + corner % 3]),
    },
  };
}
