import type { Accelerator, Primitives, SceneObject, Shape, Structure } from "../../core/mod.ts";
import { compose, IDENTITY, type Matrix } from "../../kit/transform.ts";
import type { SceneBuilder } from "../scene/scene_builder.ts";
import { Transformed } from "../scene/transformed.ts";

/** One structure, as its accelerator shows it, and what its ids stand for. */
export interface Level extends Structure {
  readonly primitives: Primitives;
}

/** The structure inside a group or an instance, and the map from its space to the one around it. */
export interface Nested {
  readonly level: Level;
  readonly toParent: Matrix;
}

/** A scene's structures as one tree: a leaf that lists a group or an instance leads on into it. */
export class Hierarchy {
  readonly top: Level;
  /** The inner structures, by their first shape. */
  readonly #inner: Map<Shape, Level[]>;
  readonly #found = new Map<Shape, Level | undefined>();

  /** Undefined if the accelerator does not show its nodes. */
  static of({ accelerator, structures }: SceneBuilder): Hierarchy | undefined {
    return accelerator.inspect && new Hierarchy(accelerator, structures);
  }

  private constructor(accelerator: Accelerator, structures: SceneBuilder["structures"]) {
    const levels = structures
      .map(({ built, primitives }) => ({ ...accelerator.inspect!(built, primitives), primitives }));
    this.top = levels.pop()!;
    this.#inner = Map.groupBy(levels, ({ primitives }) => primitives.shapes[0]);
  }

  /** What lies inside a primitive, if it has a structure of its own. */
  inside({ primitives }: Level, id: number): Nested | undefined {
    return this.#inside(primitives.shapes[primitives.shapeOf(id)], IDENTITY);
  }

  #inside(shape: Shape, toParent: Matrix): Nested | undefined {
    if (shape.count !== 1) return undefined;
    if (shape instanceof Transformed) {
      return this.#inside(shape.shape, compose(toParent, shape.toWorld));
    }
    const { parts } = shape;
    if (!parts?.length) return undefined;
    if (!this.#found.has(shape)) this.#found.set(shape, this.#levelOf(parts));
    const level = this.#found.get(shape);
    if (level) return { level, toParent };
    // A group of one primitive needs no structure, but that primitive may have one.
    return parts.length === 1 ? this.#inside(parts[0].shape, toParent) : undefined;
  }

  #levelOf(parts: readonly SceneObject[]): Level | undefined {
    return this.#inner.get(parts[0].shape)
      ?.find(({ primitives: { shapes } }) =>
        shapes.length === parts.length && parts.every((part, i) => part.shape === shapes[i])
      );
  }
}
