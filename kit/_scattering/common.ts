/** Textured inputs, and what every material may have on top of its scattering. */
import {
  type Bsdf,
  Color,
  type Context,
  type Emission,
  type Material,
  type Reference,
  type Schema,
  schema,
  Surface,
  type Texture,
  Vec3,
} from "../../core/mod.ts";
import { BumpMap, FoldedBsdf, NormalMap } from "./shading_normals.ts";

/** A material's parameter that may be a texture. A constant one costs nothing to read. */
export class TextureInput {
  /** The colour at the point last read. */
  readonly value: Color = new Color();
  /** Whether the colour differs from point to point. */
  readonly varies: boolean;
  readonly #texture: Texture;

  /** `texture` comes from `context.texture`. */
  constructor(texture: Texture) {
    this.#texture = texture;
    this.varies = !texture.constant;
    if (texture.constant) this.value.copy(texture.constant);
  }

  /** Brings `value` up to date for a point, and returns it. */
  at(surface: Surface): Color {
    if (this.varies) this.#texture.evaluate(surface, this.value);
    return this.value;
  }
}

/** The values of `commonParameters`. */
export interface CommonParameters {
  /** The radiance that it gives off. */
  readonly emission: Reference<"texture"> | undefined;
  /** The side that it gives it off from. */
  readonly emissionSide: "front" | "back" | "both";
  /** The share of rays that meet it. */
  readonly opacity: Reference<"texture"> | undefined;
  /** Whether eye rays pass through its back. */
  readonly singleSided: boolean;
  /** Normals in tangent space. */
  readonly normalMap: Reference<"texture"> | undefined;
  /** How strongly they tilt. */
  readonly normalScale: number;
  /** Heights. */
  readonly bumpMap: Reference<"texture"> | undefined;
  /** The height that 1 stands for. */
  readonly bumpScale: number;
}

/** The parameters that every material has. Spread them into yours, for `withCommonParameters`. */
export const commonParameters: { [Key in keyof CommonParameters]: Schema<CommonParameters[Key]> } =
  {
    emission: schema.optional(schema.texture, "The radiance that it gives off."),
    emissionSide: schema.optional(
      schema.oneOf("front", "back", "both"),
      "The side that glows. The front is a solid's outside, and where a face winds anticlockwise.",
      "both",
    ),
    opacity: schema.optional(
      schema.texture,
      "For cut-outs: the share of rays that meet it. The rest go on as if nothing were there.",
    ),
    singleSided: schema.optional(schema.boolean, "Hides its back from the camera.", false),
    normalMap: schema.optional(
      schema.texture,
      "Normals in tangent space, with green toward +v. Give an image `encoding: linear`.",
    ),
    normalScale: schema.optional(schema.number, "How strongly the normal map tilts.", 1),
    bumpMap: schema.optional(schema.texture, "Heights, which tilt the normal but move nothing."),
    bumpScale: schema.optional(schema.number, "The height of a `bumpMap` of 1, in scene units.", 1),
  };

/** A material that may want the shading normal as it was before any map, as a clear coat does. */
export interface BaseMaterial extends Material {
  /** As `Material.at`. `untilted` is given if a map has changed `surface.shading`. */
  at(surface: Surface, untilted?: Vec3): Bsdf;
  /** As `Material.transmittance`. */
  transmittance?(surface: Surface, out: Color, untilted?: Vec3): void;
}

/**
 * Adds to a material what `commonParameters` ask for, and keeps every member that it has. If they
 * ask for nothing, the material itself is returned.
 */
export function withCommonParameters(
  base: BaseMaterial,
  params: Partial<CommonParameters>,
  context: Context,
): Material {
  const [emission, opacity, normalMap, bumpMap] = [
    params.emission,
    params.opacity,
    params.normalMap,
    params.bumpMap,
  ].map((reference) => reference && context.texture(reference));
  const tilts = [
    ...normalMap ? [new NormalMap(normalMap, params.normalScale ?? 1)] : [],
    ...bumpMap && !bumpMap.constant ? [new BumpMap(bumpMap, params.bumpScale ?? 1)] : [],
  ];
  const added: Partial<Material> = {
    ...emission && { emission: emissionOf(emission, params.emissionSide ?? "both") },
    ...opacity && !(opacity.constant && opacity.constant.r >= 1) && { opacity },
    ...params.singleSided && { singleSided: true },
    ...tilts.length > 0 && tilted(base, tilts),
  };
  if (Object.keys(added).length === 0) return base;
  const textured = base.textured !== false || tilts.length > 0 ||
    [emission, opacity].some((texture) => texture && !texture.constant);
  return { ...membersOf(base), ...added, textured };
}

/** Every member of an object, inherited ones too. Methods stay bound to it, for its private fields. */
function membersOf<T extends object>(source: T): T {
  const members: Record<string, unknown> = {};
  for (let at = source; at && at !== Object.prototype; at = Object.getPrototypeOf(at)) {
    for (const key of Object.getOwnPropertyNames(at)) {
      const value = Reflect.get(source, key);
      if (key !== "constructor") {
        members[key] = value instanceof Function ? value.bind(source) : value;
      }
    }
  }
  return members as T;
}

/** The methods of a material whose shading normal some maps tilt. */
function tilted(base: BaseMaterial, maps: readonly (NormalMap | BumpMap)[]): Partial<Material> {
  const untilted = new Vec3(), folded = new FoldedBsdf();
  function tilt(surface: Surface): void {
    untilted.copy(surface.shading);
    for (let i = 0; i < maps.length; i++) maps[i].tilt(surface);
  }
  return {
    at(surface): Bsdf {
      tilt(surface);
      return folded.wrap(base.at(surface, untilted), surface);
    },
    // Only an exact transmittance is worth the maps' lookups.
    ...base.transmittance && base.thin && {
      transmittance(surface, out): void {
        tilt(surface);
        base.transmittance!(surface, out, untilted);
        surface.shading.copy(untilted);
      },
    },
  };
}

function emissionOf(
  texture: Texture,
  side: CommonParameters["emissionSide"],
): Emission | undefined {
  const strength = texture.constant?.luminance() ?? typicalLuminance(texture);
  if (strength === 0) return undefined;
  const fromFront = side !== "back", fromBack = side !== "front";
  return {
    strength,
    oneSided: !fromBack,
    radiance(surface, out): void {
      if (surface.front ? fromFront : fromBack) texture.evaluate(surface, out);
      else out.fill(0);
    },
  };
}

/** The mean over a coarse grid. It is never 0, because the grid may miss the bright parts. */
function typicalLuminance(texture: Texture): number {
  const steps = 15, surface = new Surface(), color = new Color();
  let sum = 0;
  for (let cell = 0; cell < steps * steps; cell++) {
    surface.u = (cell % steps + 0.5) / steps;
    surface.v = (Math.floor(cell / steps) + 0.5) / steps;
    surface.point.set(surface.u, surface.v, 0);
    texture.evaluate(surface, color);
    sum += color.luminance();
  }
  return Math.max(sum, 1) / (steps * steps);
}
