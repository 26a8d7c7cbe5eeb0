/** Finds why a picture has come out black or burnt out. */
import { InputError, type Triple, Vec3 } from "../../core/mod.ts";
import type { Path } from "../base/key_path.ts";
import type { BuiltScene } from "../scene/build.ts";
import { intendedColor, showColor } from "./colors.ts";
import { lightsOf, pixelHits, type PlacedLight, showsLight } from "./screens.ts";

/** A fix brings the brighter parts of the picture to this level. */
const TARGET = 0.7;

interface Cause {
  readonly why: string;
  readonly hint: string;
  readonly path: Path;
}

const rounded = (value: number): number => Number(value.toPrecision(2));

/** The cause of a picture whose brighter parts are at `level`, which is too low or too high. */
function wrongStrength(
  scene: BuiltScene,
  lights: readonly PlacedLight[],
  level: number,
  seen: Vec3,
): Cause {
  const factor = TARGET / level, weak = factor > 1;
  const stops = Math.round(scene.description.image.exposure + Math.log2(factor));
  const exposure = `"exposure: ${stops}" under "image"`, [first] = lights;
  const why = `the light is about ${rounded(weak ? factor : 1 / factor)} times too ${
    weak ? "weak" : "strong"
  }`;
  for (const { node: { params: { color }, origin } } of weak ? [] : lights) {
    const meant = Array.isArray(color) && intendedColor(color as unknown as Triple);
    const why = `a light has the colour ${meant && showColor(color as unknown as Triple)}`;
    if (meant) {
      return {
        why,
        hint: `A channel runs from 0 to 1. Did you mean ${meant}?`,
        path: [...origin, "color"],
      };
    }
  }
  if (!first) {
    return { why, hint: `Change the "emission" that much, or set ${exposure}.`, path: ["objects"] };
  }
  const { node: { params: { intensity }, origin }, position } = first;
  if (lights.length > 1 || typeof intensity !== "number") {
    return {
      why,
      hint: `Change each light's "intensity" that much, or set ${exposure}.`,
      path: ["lights"],
    };
  }
  const distance = position && rounded(new Vec3().copy(position).subtract(seen).length());
  const reason = distance ? `Light falls with the square of the distance, here ${distance}. ` : "";
  const hint = `${reason}Try "intensity: ${rounded(intensity * factor)}", or ${exposure}.`;
  return { why, hint, path: [...origin, "intensity"] };
}

function causeOf(scene: BuiltScene, level: number): Cause {
  const { world } = scene, lights = [...lightsOf(scene)];
  const hits = [...pixelHits(scene, 4096).take(64)];
  // The median, since a floor reaches to the horizon.
  const seen =
    hits.sort((a, b) => a.surface.distance - b.surface.distance)[hits.length >> 1].surface.point;
  if (level > TARGET) return wrongStrength(scene, lights, level, seen);

  const mirrors = hits.filter(({ material, surface }) => material.at(surface).specular);
  if (mirrors.length > hits.length / 2) {
    return {
      why: "glass and mirrors show only what is around them, and that is dark",
      hint: 'Add a floor, a "background" or an environment light.',
      path: ["objects"],
    };
  }
  if (level > 0) return wrongStrength(scene, lights, level, seen);
  return world.lights.length === 0
    ? {
      why: "there is no light",
      hint: 'Add one, or leave "lights" out for the default ones.',
      path: ["lights"],
    }
    : {
      why: "no light reaches what the camera sees",
      hint: "Look for a light that is behind the objects or under the floor, or faces away.",
      path: lights.length === 1 ? lights[0].node.origin : ["lights"],
    };
}

/** `levels` are those of some pixels that show objects, where 1 is white. */
export function exposureWarning(
  scene: BuiltScene,
  fault: "black" | "burnt out",
  levels: readonly number[],
): InputError | undefined {
  if (!showsLight(scene)) return undefined;
  const level = levels.toSorted((a, b) => a - b)[Math.floor(0.9 * levels.length)];
  const { why, hint, path } = causeOf(scene, level);
  return new InputError(`the objects come out ${fault}: ${why}`, { path, hint });
}
