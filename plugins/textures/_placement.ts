import { schema, type Surface, type Vec3 } from "../../core/mod.ts";
import { invert, mapPoint, mapVector, type Matrix } from "../../kit/transform.ts";

/** Where a pattern lies. */
export interface PlacementSettings {
  readonly space: "world" | "object";
  readonly transform: Matrix | undefined;
}

/** The parameters of a `Placement`. */
export const placementParameters = {
  space: schema.optional(
    schema.oneOf("world", "object"),
    "With `object`, a solid pattern moves with the `transform` of the object that has the material.",
    "world",
  ),
  transform: schema.optional(schema.transform, "Moves, turns or scales a solid pattern there."),
};

/** The map from the world into a solid pattern's own space. */
export class Placement {
  /** False if that is the world. */
  readonly moves: boolean;
  readonly #follows: boolean;
  readonly #inverse: Matrix | undefined;

  constructor({ space, transform }: PlacementSettings) {
    this.#follows = space === "object";
    this.#inverse = transform && invert(transform);
    this.moves = this.#follows || transform !== undefined;
  }

  /** Maps a point of a surface, in place. */
  point(surface: Surface, point: Vec3): Vec3 {
    if (this.#follows) surface.toObjectSpace(point, 1);
    return this.#inverse ? mapPoint(this.#inverse, point, point) : point;
  }

  /** Maps an offset from it, in place. */
  vector(surface: Surface, vector: Vec3): Vec3 {
    if (this.#follows) surface.toObjectSpace(vector, 0);
    return this.#inverse ? mapVector(this.#inverse, vector, vector) : vector;
  }
}
