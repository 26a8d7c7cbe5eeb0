import {
  type Bsdf,
  Color,
  type Context,
  definePlugin,
  InputError,
  type Material,
  type Reference,
  schema,
  type Surface,
} from "../../core/mod.ts";
import { Fresnel, GgxLobe, type Lobe, LobeSum } from "../../kit/lobes.ts";
import {
  commonParameters,
  fresnelDielectric,
  TextureInput,
  withCommonParameters,
} from "../../kit/scattering.ts";
import { Clearcoat, CoupledDiffuse, Gloss } from "./_coats.ts";
import { ConductorFresnel, type MetalChoice, metalParameters } from "./_conductors.ts";

interface Settings extends MetalChoice {
  readonly ior: number;
  readonly thickness: number;
  readonly baseRoughness: Reference<"texture">;
  readonly multipleScattering: boolean;
}

/** What lies under a coat. */
interface Base extends Lobe {
  readonly coat: Gloss;
  readonly varies: boolean;
  /** Moves to a point, once the coat is placed. */
  placeUnderCoat(surface: Surface): void;
}

/** The cosine in a coat of a direction that has this one outside. */
function cosineInside(cosine: number, ior: number): number {
  return Math.sqrt(1 - (1 - cosine * cosine) / (ior * ior));
}

/** The mean length, in thicknesses, of a crossing by light that a coat of index 1.5 turns back. */
const TRAPPED_CROSSING = 2.5;

const GREY = new Color().fill(0.6);

/** Lambert's law, with the light that the coat turns back summed as a geometric series. */
class MattUnderCoat extends CoupledDiffuse implements Base {
  readonly coat: Gloss;
  readonly varies: boolean;
  readonly #color: TextureInput | undefined;
  readonly #ior: number = 1;
  readonly #thickness: number = 0;
  readonly #roundTrip: number = 1;

  constructor({ color, ior, thickness, metal, eta, k }: Settings, context: Context) {
    super();
    if (metal ?? eta ?? k) throw new InputError("metal, eta and k need base: conductor");
    this.coat = new Gloss(ior);
    this.#color = color && new TextureInput(context.texture(color));
    this.varies = this.#color?.varies ?? false;
    this.#ior = ior;
    this.#thickness = thickness;
    this.#roundTrip = Math.exp(-2 * TRAPPED_CROSSING * thickness);
  }

  placeUnderCoat(surface: Surface): void {
    const { albedo, facets } = this.coat, { r, g, b } = this.#color?.at(surface) ?? GREY;
    // By reciprocity, the share of diffuse light that gets out is that which gets in, over ior².
    const escapes = (1 - albedo.mean) / this.#ior ** 2, returns = (1 - escapes) * this.#roundTrip;
    this.cosine = facets.cosView;
    this.enter();
    const gain = escapes * this.passed * (1 - albedo.mean);
    this.reflectance.set(
      gain * r / (1 - Math.min(r, 1) * returns),
      gain * g / (1 - Math.min(g, 1) * returns),
      gain * b / (1 - Math.min(b, 1) * returns),
    );
    this.place(surface);
  }

  protected enter(): void {
    const { albedo } = this.coat, { cosine } = this;
    this.passed = (1 - albedo.at(cosine)) / (1 - albedo.mean);
    if (this.#thickness > 0) {
      this.passed *= Math.exp(-this.#thickness / cosineInside(cosine, this.#ior));
    }
  }
}

/** What a metal sends back out through a coat, of the light that has got in. */
class BuriedFresnel extends Fresnel {
  readonly metal: ConductorFresnel;
  readonly #ior: number = 1;
  readonly #thickness: number = 0;

  constructor(settings: Settings, context: Context) {
    super();
    this.metal = new ConductorFresnel(settings, context, settings.ior);
    this.#ior = settings.ior;
    this.#thickness = settings.thickness;
  }

  protected update(): void {
    const cosine = Math.max(this.cosine, 1e-6), inside = cosineInside(cosine, this.#ior);
    const back = fresnelDielectric(cosine, this.#ior), out = 1 - back;
    const { r, g, b } = this.reflected.copy(this.metal.at(inside).reflected)
      .scale(Math.exp(-2 * this.#thickness / inside));
    this.reflected.set(
      out * r / (1 - r * back),
      out * g / (1 - g * back),
      out * b / (1 - b * back),
    );
  }
}

/**
 * The metal's lobe as it looks from outside: widened by refraction and by the coat's own roughness.
 * It is exact when both are smooth. After Belcour, "Efficient Rendering of Layered Materials using an
 * Atomic Decomposition with Statistical Operators", 2018.
 */
class MetalUnderCoat extends GgxLobe implements Base {
  readonly coat: Gloss;
  readonly varies: boolean;
  readonly #metal: ConductorFresnel;
  readonly #roughness: TextureInput;
  readonly #ior: number = 1;
  readonly #widened = new Color();

  constructor(settings: Settings, context: Context) {
    const fresnel = new BuriedFresnel(settings, context);
    super(fresnel, settings.multipleScattering);
    this.coat = new Clearcoat(settings.ior);
    this.#metal = fresnel.metal;
    this.#roughness = new TextureInput(context.texture(settings.baseRoughness));
    this.varies = this.#metal.varies || this.#roughness.varies;
    this.#ior = settings.ior;
  }

  placeUnderCoat(surface: Surface): void {
    // Variances add. A reflection turns by twice a facet's tilt, and each of two refractions by ior - 1 times it.
    const own = this.#ior * this.#roughness.at(surface).r ** 2;
    const coats = (this.#ior - 1) * this.coat.facets.alpha;
    this.#widened.r = Math.sqrt(Math.sqrt(own * own + coats * coats / 2));
    this.#metal.place(surface);
    this.facets.place(surface, this.#widened);
    this.update();
  }
}

export default definePlugin({
  api: 1,
  kind: "material",
  name: "coated",
  description: "Varnish, glaze or lacquer over a matt base or a metal. Light bounces inside the " +
    "coat, which deepens the base's colour as water does a stone's.",
  parameters: {
    base: schema.optional(schema.oneOf("diffuse", "conductor"), "What is coated.", "diffuse"),
    color: schema.optional(
      schema.texture,
      "The albedo of a matt base, by default 0.6, or what a metal reflects head on.",
    ),
    ...metalParameters,
    baseRoughness: schema.optional(schema.texture, "The roughness of a metal base.", 0),
    multipleScattering: schema.optional(
      schema.boolean,
      "As for `conductor`, of a metal base.",
      true,
    ),
    ior: schema.optional(schema.between(1, 10), "The coat's index of refraction.", 1.5),
    roughness: schema.optional(schema.texture, "The coat's: from 0, polished, to 1, matt.", 0),
    roughnessV: schema.optional(
      schema.texture,
      "The coat's roughness across the u direction. `roughness` then holds along it.",
    ),
    thickness: schema.optional(
      schema.nonNegative,
      "The coat's optical depth: light that crosses it head on falls to exp(-thickness).",
      0,
    ),
    ...commonParameters,
  },
  examples: [
    { color: "#cc5511" },
    { base: "conductor", metal: "gold", baseRoughness: 0.4, roughness: 0.1 },
  ],

  create(params, context): Material {
    const roughness = new TextureInput(context.texture(params.roughness));
    const roughnessV = params.roughnessV && new TextureInput(context.texture(params.roughnessV));
    const base: Base = new (params.base === "diffuse" ? MattUnderCoat : MetalUnderCoat)(
      params,
      context,
    );
    const { coat } = base, bsdf = new LobeSum([base, coat]);
    const coated: Material = {
      textured: base.varies || roughness.varies || roughnessV !== undefined,
      at(surface): Bsdf {
        coat.facets.place(surface, roughness.at(surface), roughnessV?.at(surface));
        coat.update();
        base.placeUnderCoat(surface);
        return bsdf.update(surface);
      },
    };
    return withCommonParameters(coated, params, context);
  },
});
