/** KHR_lights_punctual. Candelas and lux carry over as they are, so radiance is in cd/m². */
import { type Choice, Vec3 } from "../../../core/mod.ts";
import type { Matrix } from "../../../kit/transform.ts";
import { aimOf } from "./cameras.ts";
import type { Document } from "./document.ts";
import type { LightEntry } from "./schema.ts";
import { follow } from "./validation.ts";

/** A light where a node puts it. */
export class PunctualLight {
  readonly #entry: LightEntry;
  readonly #position: Vec3;
  readonly #forward: Vec3;

  constructor(entry: LightEntry, matrix: Matrix, node: number) {
    this.#entry = entry;
    ({ position: this.#position, forward: this.#forward } = aimOf(matrix, node));
  }

  get choice(): Choice {
    const { type, color, intensity, range, spot } = this.#entry,
      direction = this.#forward.toArray();
    if (type === "directional") return { type, color, intensity, direction };
    const source = {
      type,
      color,
      intensity,
      position: this.#position.toArray(),
      ...range > 0 && { range },
    };
    if (type === "point") return source;
    const softness = Math.max(1 - spot.innerConeAngle / spot.outerConeAngle, 0) || 0;
    return { ...source, direction, angle: spot.outerConeAngle * 180 / Math.PI, softness };
  }

  /** The irradiance of its strongest channel on either side of a surface, with no shadows. */
  irradiance(point: Vec3, normal: Vec3): number {
    const { type, color: [r, g, b], intensity, range, spot } = this.#entry;
    const strength = intensity * Math.max(r, g, b);
    if (type === "directional") return strength * Math.abs(normal.dot(this.#forward));
    const travel = new Vec3().copy(point).subtract(this.#position), distance = travel.length();
    travel.normalize();
    if (range > 0 && distance > range) return 0;
    if (type === "spot" && travel.dot(this.#forward) < Math.cos(spot.outerConeAngle)) return 0;
    return strength * Math.abs(normal.dot(travel)) / distance ** 2;
  }
}

/** The lights of the scene that give any light. `world` has the matrix of each node. */
export function lightsOf({ model, graph }: Document, world: readonly Matrix[]): PunctualLight[] {
  return graph.drawn.flatMap((node) => {
    const { light } = model.nodes[node].extensions.KHR_lights_punctual;
    if (light === undefined) return [];
    const entry = follow(
      model.extensions.KHR_lights_punctual.lights,
      light,
      `nodes[${node}]'s light`,
    );
    return entry.intensity > 0 && entry.color.some(Boolean)
      ? new PunctualLight(entry, world[node], node)
      : [];
  });
}
