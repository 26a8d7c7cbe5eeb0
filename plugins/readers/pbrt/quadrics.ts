import type { Choice } from "../../../core/mod.ts";
import type { Entity } from "./entity.ts";
import { GridMesh, type Mesh } from "./meshes.ts";

/** A shape in its own space. */
export interface Quadric {
  readonly shape: Choice;
  readonly area: number;
}

function clamp(value: number, least: number, most: number): number {
  return Math.min(Math.max(value, least), most);
}

function sweepOf(entity: Entity): { radius: number; phiMax: number; radians: number } {
  const phiMax = clamp(entity.number("phimax", 360), 0, 360);
  return { radius: Math.abs(entity.number("radius", 1)), phiMax, radians: phiMax * Math.PI / 180 };
}

function heightsOf(entity: Entity, reach: number): number[] {
  return [entity.number("zmin", -reach), entity.number("zmax", reach)].sort((a, b) => a - b);
}

export const QUADRICS: Readonly<Record<string, (entity: Entity) => Quadric>> = {
  sphere(entity) {
    const { radius, phiMax, radians } = sweepOf(entity);
    const [low, high] = heightsOf(entity, radius).map((z) => clamp(z / radius, -1, 1));
    const [thetaMax, thetaMin] = [low, high].map((cosine) => Math.acos(cosine) / Math.PI * 180);
    return {
      shape: { type: "sphere", radius, thetaMin, thetaMax, phiMax },
      area: radians * radius ** 2 * (high - low),
    };
  },
  cylinder(entity) {
    const { radius, phiMax, radians } = sweepOf(entity), [zMin, zMax] = heightsOf(entity, 1);
    return {
      shape: { type: "cylinder", radius, zMin, zMax, phiMax, capped: false },
      area: radians * radius * (zMax - zMin),
    };
  },
  disk(entity) {
    const { radius, phiMax, radians } = sweepOf(entity);
    const innerRadius = entity.number("innerradius", 0), height = entity.number("height", 0);
    return {
      shape: { type: "disk", radius, innerRadius, height, phiMax },
      area: radians * (radius ** 2 - innerRadius ** 2) / 2,
    };
  },
};

/** A disk with pbrt's texture coordinates, which run around it and inward. The `disk` shape's lie flat. */
export function polarDisk(entity: Entity): Mesh {
  const { radius, radians } = sweepOf(entity),
    inner = entity.number("innerradius", 0),
    height = entity.number("height", 0);
  return new GridMesh().add(256, 8, (u, v) => {
    const distance = radius + v * (inner - radius);
    return [[distance * Math.cos(u * radians), distance * Math.sin(u * radians), height], [u, v]];
  }).finish();
}
