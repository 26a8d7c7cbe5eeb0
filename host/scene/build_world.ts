/** Picks the simplest world that a scene needs, and loads the code for no other. */
import { Color, type Context, type Material } from "../../core/mod.ts";
import type { Description } from "../manifest/description.ts";
import type * as Layered from "./layered_world.ts";
import { isSeeThrough } from "./material_index.ts";
import type { SceneBuilder } from "./scene_builder.ts";
import type * as Lights from "./shape_lights.ts";
import { SceneWorld, type WorldParts } from "./world.ts";

function needsStack({ interior }: Material): boolean {
  return interior?.priority !== undefined || interior?.absorption !== undefined;
}

export async function buildWorld(
  description: Description,
  builder: SceneBuilder,
  context: Context,
  contents: Pick<WorldParts, "objects" | "lights" | "medium">,
): Promise<SceneWorld> {
  const { objects, lights } = contents;
  const fallback = description.defaultMaterial && builder.material(description.defaultMaterial);
  const materials = [
    ...builder.materials.values(),
    ...lights.flatMap(({ object }) => object?.material ? [object.material] : []),
  ];

  let emitters: Lights.ShapeLights | undefined;
  if (materials.some(({ emission }) => emission?.strength)) {
    const { ShapeLights }: typeof Lights = await import(import.meta.resolve("./shape_lights.ts"));
    emitters = new ShapeLights(objects, builder.materialIndex, context);
  }
  const primitives = builder.primitivesOf(objects.map(({ shape }) => shape));
  const traversal = builder.accelerate(primitives, description.built ??= [], 0);
  emitters?.findFlush(traversal, fallback);
  const parts: WorldParts = {
    ...contents,
    hasMedia: builder.hasMedia,
    fallback,
    primitives,
    traversal,
    emitters,
    materials: builder.materialIndex,
    background: Color.of(description.background),
    textured: materials.some(({ textured }) => textured !== false),
  };

  const nested = builder.hasMedia || materials.some(needsStack);
  const layered = nested || materials.some(isSeeThrough);
  if (!layered && !emitters?.flush.length && !materials.some(({ singleSided }) => singleSided)) {
    return new SceneWorld(parts);
  }
  const { LayeredWorld }: typeof Layered = await import(import.meta.resolve("./layered_world.ts"));
  return new LayeredWorld(parts, layered, nested);
}
