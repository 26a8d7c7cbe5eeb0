/** Metals by their complex index of refraction. */
import {
  Color,
  type Context,
  InputError,
  type Reference,
  schema,
  type Surface,
  type Triple,
} from "../../core/mod.ts";
import { Fresnel } from "../../kit/lobes.ts";
import { fresnelConductor, TextureInput } from "../../kit/scattering.ts";

/** The real and the imaginary part of each index, as linear RGB. */
const METALS = {
  aluminium: [[1.657, 0.880, 0.521], [9.224, 6.270, 4.837]],
  brass: [[0.444, 0.527, 1.094], [3.695, 2.765, 1.829]],
  chromium: [[4.370, 2.917, 1.655], [5.206, 4.231, 3.755]],
  copper: [[0.200, 0.924, 1.102], [3.913, 2.453, 2.142]],
  gold: [[0.143, 0.375, 1.442], [3.983, 2.386, 1.603]],
  iron: [[2.911, 2.950, 2.585], [3.089, 2.932, 2.767]],
  nickel: [[2.367, 1.663, 1.467], [4.499, 3.050, 2.345]],
  platinum: [[2.376, 2.085, 1.845], [4.265, 3.715, 3.137]],
  silver: [[0.155, 0.117, 0.138], [4.828, 3.122, 2.147]],
  titanium: [[2.741, 2.542, 2.267], [3.814, 3.435, 3.039]],
} as const satisfies Record<string, readonly [Triple, Triple]>;

type Metal = keyof typeof METALS;

/** The three ways to say which metal is meant. */
export interface MetalChoice {
  readonly metal: Metal | undefined;
  readonly eta: Triple | undefined;
  readonly k: Triple | undefined;
  readonly color: Reference<"texture"> | undefined;
}

/** The parameters of a `MetalChoice`, but for `color`. */
export const metalParameters = {
  metal: schema.optional(
    schema.oneOf(...Object.keys(METALS) as Metal[]),
    "A metal by name. Without this, `eta` or `color` it is copper.",
  ),
  eta: schema.optional(schema.color, "The real part of a metal's index of refraction."),
  k: schema.optional(schema.color, "Its imaginary part, the extinction coefficient."),
};

/** The k at which a conductor of index 1 + ik reflects this much head on. */
function extinctionFor(reflectance: number): number {
  const clamped = Math.min(reflectance, 0.9999);
  return 2 * Math.sqrt(clamped / (1 - clamped));
}

/** Fresnel's equations for a metal, channel by channel. */
export class ConductorFresnel extends Fresnel {
  readonly varies: boolean;
  readonly #eta = new Color();
  readonly #k = new Color();
  readonly #color: TextureInput | undefined;
  readonly #outside: number = 1;

  /** `outside` is the index of what covers the metal. */
  constructor({ metal, eta, k, color }: MetalChoice, context: Context, outside = 1) {
    super();
    if ([metal, eta ?? k, color].filter((given) => given !== undefined).length > 1) {
      throw new InputError("give only one of metal, color, and eta with k");
    }
    if (!eta !== !k) {
      throw new InputError("eta and k go together: give both", { path: [k ? "k" : "eta"] });
    }
    if (eta && Math.min(...eta) === 0) {
      throw new InputError("eta must be above 0", { path: ["eta"] });
    }
    const named = METALS[metal ?? "copper"];
    this.#outside = outside;
    this.#eta.copy(Color.of(eta ?? named[0])).scale(1 / outside);
    this.#k.copy(Color.of(k ?? named[1])).scale(1 / outside);
    this.#color = color && new TextureInput(context.texture(color));
    this.varies = this.#color?.varies ?? false;
    if (this.#color) this.#paint(this.#color.value);
  }

  /** Moves to a point. */
  place(surface: Surface): void {
    if (this.varies) this.#paint(this.#color!.at(surface));
  }

  #paint({ r, g, b }: Color): void {
    this.#eta.fill(1 / this.#outside);
    this.#k.set(extinctionFor(r), extinctionFor(g), extinctionFor(b)).scale(this.#eta.r);
  }

  protected update(): void {
    const cosine = Math.max(this.cosine, Number.EPSILON), eta = this.#eta, k = this.#k;
    this.reflected.set(
      fresnelConductor(cosine, eta.r, k.r),
      fresnelConductor(cosine, eta.g, k.g),
      fresnelConductor(cosine, eta.b, k.b),
    );
  }
}
