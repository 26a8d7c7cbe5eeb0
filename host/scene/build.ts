/** From a description to the objects that one thread traces. */
import {
  Bounds,
  type Camera,
  Color,
  type Integrator,
  type Light,
  type SceneObject,
  type World,
} from "../../core/mod.ts";
import type { Description, Node } from "../manifest/description.ts";
import type { SceneBuilder } from "./scene_builder.ts";
import { ShapeLights } from "./shape_lights.ts";
import { finiteBounds } from "./statistics.ts";
import { SceneWorld } from "./world.ts";

export interface BuiltScene {
  readonly description: Description;
  readonly builder: SceneBuilder;
  /** The manifest's objects, and then those of its lights. */
  readonly objects: readonly SceneObject[];
  readonly bounds: Bounds;
  readonly camera: Camera;
  readonly world: SceneWorld;
  readonly integrator: Integrator;
  /** The scene's integrator, or another, over a world that may stand in for the real one. */
  integratorFor(world: World, node?: Node<"integrator">): Integrator;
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
  const context = builder.context(description);
  const objects = description.objects.map((node, i) => earlier?.objects[i] ?? builder.object(node));
  const [min, max] = context.share(() => {
    const { min, max } = finiteBounds(objects);
    return [min.toArray(), max.toArray()];
  });
  const bounds = new Bounds().set(...min, ...max), { width, height } = description.image;
  const frame = { bounds, width, height };
  const contextFor = <Extra extends object>(node: Node, extra: Extra) =>
    Object.assign(builder.context(node), frame, extra);

  const camera = builder.create(description.camera, contextFor(description.camera, {}));
  const { view } = camera;
  const emits = [...builder.materials.values()].some((material) => material.emission);
  description.lights ??= emits ? [] : await defaultLights!();
  const lights = description.lights
    .flatMap((node) => withParts(builder.create(node, contextFor(node, { view }))));
  const lamps = lights.flatMap((light) => light.object ?? []);
  objects.push(...lamps);

  const fallback = description.defaultMaterial && builder.material(description.defaultMaterial);
  const materials = [
    ...builder.materials.values(),
    ...lamps.map((lamp) => lamp.material),
  ];
  const primitives = builder.primitivesOf(objects.map(({ shape }) => shape));
  const world = new SceneWorld({
    objects,
    lights,
    fallback,
    primitives,
    traversal: builder.accelerate(primitives, description.built ??= [], 0),
    emitters: emits || lamps.length > 0 ? new ShapeLights(objects, context) : undefined,
    background: Color.of(description.background),
    textured: materials.some((material) => material && material.textured !== false),
  });
  const integratorFor = (world: World, node = description.integrator): Integrator =>
    builder.create(node, contextFor(node, { view, world }));
  const integrator = integratorFor(world);
  return { description, builder, objects, bounds, camera, world, integrator, integratorFor };
}
