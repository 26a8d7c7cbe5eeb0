/** What every material may have on top of its scattering: emission and a normal map. */
import {
  type Bsdf,
  Color,
  type Context,
  type Emission,
  type Material,
  type Reference,
  schema,
  Surface,
  type Texture,
  Vec3,
} from "../../core/mod.ts";

/** A material's parameter that may be a texture. A constant one costs nothing to read. */
export class TextureInput {
  /** The colour at the point last read. */
  readonly value: Color = new Color();
  /** Whether the colour differs from point to point. */
  readonly varies: boolean;
  readonly #texture: Texture;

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

export interface CommonParameters {
  readonly emission: Reference<"texture"> | undefined;
  readonly normalMap: Reference<"texture"> | undefined;
  readonly normalScale: number;
}

/** The parameters that `withCommonParameters` reads. */
export const commonParameters = {
  emission: schema.optional(schema.texture, "The radiance that it gives off, from both sides."),
  normalMap: schema.optional(
    schema.texture,
    "Normals in tangent space, with green toward +v. Give an image `encoding: linear`.",
  ),
  normalScale: schema.optional(schema.number, "How strongly the normal map tilts.", 1),
};

/** Adds to a material the emission and the normal map that its parameters ask for, if any. */
export function withCommonParameters(
  base: Material,
  params: CommonParameters,
  context: Context,
): Material {
  if (!params.emission && !params.normalMap) return base;
  const glow = params.emission && context.texture(params.emission);
  const bumps = params.normalMap &&
    new NormalMap(context.texture(params.normalMap), params.normalScale);
  return {
    at(surface): Bsdf {
      bumps?.tilt(surface);
      return base.at(surface);
    },
    emission: glow && emissionOf(glow),
    textured: base.textured || !!bumps || (!!glow && !glow.constant),
  };
}

function emissionOf(texture: Texture): Emission | undefined {
  const strength = texture.constant?.luminance() ?? typicalLuminance(texture);
  if (strength === 0) return undefined;
  return { strength, radiance: (surface, out) => texture.evaluate(surface, out) };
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

/** Tilts the shading normal by a tangent-space map, in the convention of glTF. */
class NormalMap {
  readonly #texture: Texture;
  readonly #scale: number = 1;
  readonly #texel = new Color();
  readonly #tangent = new Vec3();
  readonly #bitangent = new Vec3();
  readonly #tilted = new Vec3();

  constructor(texture: Texture, scale: number) {
    this.#texture = texture;
    this.#scale = scale;
  }

  tilt(surface: Surface): void {
    const { shading, dpdu, dpdv } = surface;
    const texel = this.#texel, tangent = this.#tangent, bitangent = this.#bitangent;
    tangent.copy(dpdu).addScaled(shading, -shading.dot(dpdu)).normalize();
    bitangent.cross(shading, tangent);
    if (bitangent.dot(dpdv) < 0) bitangent.scale(-1);
    if (tangent.norm1() === 0) shading.basis(tangent, bitangent);

    // From behind, a bump is a dent.
    const scale = surface.front ? this.#scale : -this.#scale;
    this.#texture.evaluate(surface, texel);
    const tilted = this.#tilted.copy(shading).scale(2 * texel.b - 1)
      .addScaled(tangent, (2 * texel.r - 1) * scale)
      .addScaled(bitangent, (2 * texel.g - 1) * scale)
      .normalize();
    if (tilted.dot(surface.toViewer) > 0 && tilted.dot(shading) > 0) shading.copy(tilted);
  }
}
