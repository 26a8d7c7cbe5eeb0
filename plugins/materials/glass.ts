import {
  type Bsdf,
  Color,
  type Context,
  definePlugin,
  type Interior,
  type Material,
  type Reference,
  schema,
  type Surface,
} from "../../core/mod.ts";
import { absorptionOf, DielectricLobe, Fresnel, GgxLobe, LobeSum } from "../../kit/lobes.ts";
import {
  commonParameters,
  fresnelDielectric,
  Ggx,
  TextureInput,
  withCommonParameters,
} from "../../kit/scattering.ts";

interface Settings {
  readonly ior: number;
  readonly color: Reference<"texture">;
  readonly depth: number | undefined;
  readonly roughness: Reference<"texture">;
  readonly roughnessV: Reference<"texture"> | undefined;
  readonly priority: number | undefined;
  readonly multipleScattering: boolean;
}

/** What solids and panes have alike. */
abstract class Glass implements Material {
  readonly textured: boolean;
  protected readonly color: TextureInput;
  protected readonly roughness: TextureInput;
  protected readonly roughnessV: TextureInput | undefined;

  constructor({ color, roughness, roughnessV }: Settings, context: Context) {
    this.color = new TextureInput(context.texture(color));
    this.roughness = new TextureInput(context.texture(roughness));
    this.roughnessV = roughnessV && new TextureInput(context.texture(roughnessV));
    this.textured = this.color.varies || this.roughness.varies || roughnessV !== undefined;
  }

  abstract at(surface: Surface): Bsdf;
}

const POLISHED = new Color();

/** The boundary of a solid. */
class SolidGlass extends Glass {
  readonly interior: Interior;
  readonly #depth: number | undefined;
  readonly #lobe: DielectricLobe;
  /** Shadow rays have their own, as the other may be in use. */
  readonly #shadowLobe: DielectricLobe;
  readonly #bsdf: LobeSum;

  constructor(settings: Settings, context: Context) {
    super(settings, context);
    const { ior, priority, depth } = settings, { varies, value } = this.color;
    const absorbs = depth !== undefined && !varies;
    this.interior = { ior, priority, absorption: absorbs ? absorptionOf(value, depth) : undefined };
    this.#depth = depth;
    this.#lobe = new DielectricLobe(this.interior, settings.multipleScattering);
    this.#shadowLobe = new DielectricLobe(this.interior);
    this.#bsdf = new LobeSum([this.#lobe]);
  }

  at(surface: Surface): Bsdf {
    this.#tint(surface, this.#lobe);
    this.#lobe.place(surface, this.roughness.at(surface), this.roughnessV?.at(surface));
    return this.#bsdf.update(surface);
  }

  transmittance(surface: Surface, out: Color): void {
    this.#tint(surface, this.#shadowLobe);
    this.#shadowLobe.place(surface, POLISHED);
    this.#shadowLobe.unbent(out);
  }

  /** A textured colour with a `depth` has no one absorption, so it is read where a ray leaves. */
  #tint(surface: Surface, lobe: DielectricLobe): void {
    const color = this.color.at(surface);
    if (this.#depth === undefined) lobe.tint.copy(color);
    else if (this.color.varies) {
      const depths = surface.front ? 0 : surface.distance / this.#depth;
      lobe.weight.set(color.r ** depths, color.g ** depths, color.b ** depths);
    }
  }
}

/** Two parallel boundaries, with the reflections between them summed as a geometric series. */
class PaneFresnel extends Fresnel {
  eta = 1;
  /** What is left of light that crosses the pane once. */
  readonly tint = new Color();

  protected update(): void {
    const face = fresnelDielectric(this.cosine, this.eta), { r, g, b } = this.tint;
    const through = (1 - face) * (1 - face), twice = face * face;
    if (through === 0) this.transmitted.fill(0);
    else {
      this.transmitted.set(
        through * r / (1 - twice * Math.min(r * r, 1)),
        through * g / (1 - twice * Math.min(g * g, 1)),
        through * b / (1 - twice * Math.min(b * b, 1)),
      );
    }
    this.reflected.fill(1).addProduct(this.transmitted, this.tint).scale(face);
  }
}

/** A sheet with no inside, which light leaves in the direction that it came. */
class Pane extends Glass {
  readonly thin: boolean;
  readonly #ior: number = 1;
  readonly #fresnel = new PaneFresnel();
  /** Shadow rays have their own, as the other may be in use. */
  readonly #shadowFresnel = new PaneFresnel();
  readonly #lobe: GgxLobe;
  readonly #bsdf: LobeSum;

  constructor(settings: Settings, context: Context) {
    super(settings, context);
    this.thin = [this.roughness, this.roughnessV]
      .every((input) => !input || !input.varies && Ggx.isSmooth(input.value));
    this.#ior = settings.ior;
    this.#lobe = new GgxLobe(this.#fresnel, settings.multipleScattering);
    this.#bsdf = new LobeSum([this.#lobe]);
  }

  #place(surface: Surface, fresnel: PaneFresnel): PaneFresnel {
    fresnel.eta = this.#ior / surface.outsideIor;
    fresnel.tint.copy(this.color.at(surface));
    return fresnel;
  }

  at(surface: Surface): Bsdf {
    this.#place(surface, this.#fresnel);
    this.#lobe.facets.place(surface, this.roughness.at(surface), this.roughnessV?.at(surface));
    this.#lobe.update();
    return this.#bsdf.update(surface);
  }

  transmittance(surface: Surface, out: Color): void {
    const cosine = surface.shading.dot(surface.toViewer);
    out.copy(this.#place(surface, this.#shadowFresnel).at(cosine).transmitted);
  }
}

export default definePlugin({
  api: 1,
  kind: "material",
  name: "glass",
  description: "Glass, water or a gem: clear, tinted or frosted. It reflects and refracts by the " +
    "laws of Snell and Fresnel, with total internal reflection.",
  parameters: {
    ior: schema.optional(
      schema.positive,
      "The index of refraction: inside over outside, or with a `priority` the real one.",
      1.5,
    ),
    color: schema.optional(schema.texture, "The tint: what is left of white light.", 1),
    depth: schema.optional(
      schema.positive,
      "The distance inside over which white fades to `color`, so that thick parts are darker. " +
        "Without it, or if `thin`, `color` filters the light each time it crosses the surface.",
    ),
    roughness: schema.optional(schema.texture, "From 0, polished, to 1, frosted.", 0),
    roughnessV: schema.optional(
      schema.texture,
      "The roughness across the u direction. `roughness` then holds along it.",
    ),
    thin: schema.optional(
      schema.boolean,
      "Makes one surface a whole pane, with no inside. Light goes straight through.",
      false,
    ),
    priority: schema.optional(
      schema.number,
      "Where solids that have one overlap, the highest fills the space.",
    ),
    multipleScattering: schema.optional(
      schema.boolean,
      "Keeps the light that meets several facets. Without it frosted glass is darker, as in pbrt.",
      true,
    ),
    ...commonParameters,
  },
  examples: [
    {},
    { ior: 1.33, color: "#88ccee", depth: 2 },
    { roughness: 0.5 },
    { thin: true, color: "#ffcc88" },
  ],
  create: (params, context) =>
    withCommonParameters(new (params.thin ? Pane : SolidGlass)(params, context), params, context),
});
