/** From a description to the objects that one thread traces. */
import {
  Bounds,
  type Camera,
  type Integrator,
  type Light,
  type SceneObject,
  type TransportWorld,
  type View,
} from "../../core/mod.ts";
import type { Description, Node } from "../manifest/description.ts";
import { buildWorld } from "./build_world.ts";
import { SceneMedium } from "./placed_medium.ts";
import type { SceneBuilder } from "./scene_builder.ts";
import { finiteBounds } from "./statistics.ts";
import { type Searches, tapWorld } from "./tap.ts";
import type { SceneWorld } from "./world.ts";

export interface BuiltScene {
  readonly description: Description;
  readonly builder: SceneBuilder;
  /** The manifest's objects, and then those of its lights. */
  readonly objects: readonly SceneObject[];
  /** How many of the builder's structures lie inside the manifest's objects. */
  readonly objectStructures: number;
  readonly bounds: Bounds;
  readonly camera: Camera;
  readonly world: SceneWorld;
  readonly integrator: Integrator;
  /** The scene's integrator, or another, with its rays passed through `searches`. */
  integratorFor(searches: Searches, node?: Node<"integrator">): Integrator;
}

function withParts(light: Light): Light[] {
  return [light, ...light.parts?.flatMap(withParts) ?? []];
}

/**
 * Builds a scene. What the description already holds from an earlier build is reused, and what it
 * lacks is added to it. `defaultLights` is called if there is no light and nothing emits.
 * The objects of an `earlier` build by the same builder are kept.
 */
export async function buildScene(
  description: Description,
  builder: SceneBuilder,
  defaultLights?: () => Promise<Node<"light">[]>,
  earlier?: BuiltScene,
): Promise<BuiltScene> {
  const context = builder.context(description, 1);
  const objects = description.objects.map((node, i) => earlier?.objects[i] ?? builder.object(node));
  const objectStructures = builder.structures.length = earlier?.objectStructures ??
    builder.structures.length;
  const medium = description.medium && builder.medium(description.medium);
  const [min, max] = context.share(() => {
    const { min, max } = finiteBounds(objects, medium);
    return [min.toArray(), max.toArray()];
  });
  const bounds = new Bounds().set(...min, ...max), { width, height } = description.image;
  const frame = { bounds, width, height };
  const contextFor = <Extra extends object>(node: Node, extra: Extra) =>
    Object.assign(builder.context(node), frame, extra);

  const camera = builder.create(description.camera, contextFor(description.camera, { objects }));
  const { view } = camera;
  const emits = [...builder.materials.values()].some(({ emission }) => emission?.strength);
  description.lights ??= emits ? [] : await defaultLights!();
  const lights = description.lights
    .flatMap((node) => withParts(builder.create(node, contextFor(node, { view }))));
  for (const { object } of lights) if (object) objects.push(object);

  const world = await buildWorld(description, builder, context, {
    objects,
    lights,
    medium: medium && !medium.bounds ? new SceneMedium(medium, extentOf(bounds, view)) : medium,
  });
  const integratorOver = (world: TransportWorld, node: Node<"integrator">): Integrator =>
    builder.create(node, contextFor(node, { view, world }));
  return {
    description,
    builder,
    objects,
    objectStructures,
    bounds,
    camera,
    world,
    integrator: integratorOver(world, description.integrator),
    integratorFor: (searches, node = description.integrator) =>
      integratorOver(searches === world ? world : tapWorld(world, searches), node),
  };
}

/** The box around the scene and the camera. */
function extentOf(bounds: Bounds, { from }: View): Bounds {
  return new Bounds().copy(bounds).include(from.x, from.y, from.z);
}
