import { Color, RayKind, type Scatter, Vec3 } from "../../core/mod.ts";
import { Ggx, reflect, scatterNothing, schlickWeight } from "../scattering.ts";
import { type AlbedoFunction, AlbedoTable } from "./albedo.ts";
import { broadPdf, sampleBroad } from "./broad.ts";
import { Lobe, type LobeSample, Part } from "./sum.ts";

/** What one facet does with light, by the angle at which it is met. */
export abstract class Fresnel {
  /** The share that it reflects. */
  readonly reflected: Color = new Color();
  /** The share that goes straight on, as through a thin sheet. */
  readonly transmitted: Color = new Color();
  /** The angle's cosine. It is a field because an argument would be boxed. */
  protected cosine = 1;

  /** Brings `reflected` and `transmitted` up to date for an angle. */
  at(cosine: number): this {
    this.cosine = cosine;
    this.update();
    return this;
  }

  /** Sets them for `cosine`. */
  protected abstract update(): void;
}

/** Schlick, "An Inexpensive BRDF Model for Physically-based Rendering", 1994. */
export class SchlickFresnel extends Fresnel {
  /** The reflectance at normal incidence, F0. It rises to white at grazing angles. */
  readonly headOn: Color = new Color();

  /** See `Fresnel`. */
  protected update(): void {
    const { r, g, b } = this.headOn, rise = schlickWeight(this.cosine);
    this.reflected.set(r + (1 - r) * rise, g + (1 - g) * rise, b + (1 - b) * rise);
  }
}

/** The cosine at which Schlick's curve has its mean over the hemisphere. Others are close. */
const MEAN_COSINE = 1 - 21 ** -0.2;

/** Facets that keep less than this, as a gloss does, return under 0.3% of the light by a second. */
const FAINT = 0.1;

const mirrored = new Vec3();

/**
 * GGX reflection, and transmission through a thin sheet as its mirror image. Light that meets
 * several facets leaves in a broad lobe of its own: Kulla and Conty, "Revisiting Physically Based
 * Shading at Imageworks", 2017.
 */
export class GgxLobe extends Lobe {
  /** The share of the light off a facet that leaves the surface without meeting another. */
  static escaping(facets: Ggx, facet: Vec3): number {
    if (facets.smooth) return 1;
    reflect(facets.toViewer, facet, mirrored);
    facets.illuminate(mirrored);
    return facets.normal.dot(mirrored) > 0 ? facets.shadowing : 0;
  }

  /** The share of the light that meets a second facet, for an `AlbedoTable`. */
  static readonly loss: AlbedoFunction = AlbedoTable.overFacets(
    (facets, facet) => 1 - GgxLobe.escaping(facets, facet),
  );

  /** Place them before `update`. */
  readonly facets: Ggx = new Ggx();
  readonly #fresnel: Fresnel;
  readonly #loss: AlbedoTable | undefined;

  /** The albedo of multiple scattering, above the surface and below. */
  readonly #multiple = [new Color(), new Color()];
  /** About what is scattered once and several times above the surface, and then below. */
  readonly #portions = new Float64Array(4);
  readonly #above = new Vec3();
  readonly #facet = new Vec3();

  /** Without `multipleScattering`, light that meets a second facet is lost. */
  constructor(fresnel: Fresnel, multipleScattering = true) {
    super();
    this.#fresnel = fresnel;
    this.#loss = multipleScattering ? new AlbedoTable(GgxLobe.loss) : undefined;
  }

  /** Call it once `facets` are placed and the Fresnel term is set. */
  update(): void {
    const { facets, shares } = this, portions = this.#portions;
    // The facets that a grazing view sees lean toward it, by a fit to the albedo of GGX.
    const typical = facets.cosView + (1 - facets.cosView) * 0.4 * Math.sqrt(facets.alpha);
    const { reflected, transmitted } = this.#fresnel.at(typical);
    this.delta = facets.smooth;
    this.dullness = 1 - facets.sharpness;
    this.reflectance.copy(reflected).add(transmitted);
    portions[0] = reflected.max();
    portions[2] = transmitted.max();
    portions[1] = portions[3] = 0;
    if (!facets.smooth) this.#roughen();
    shares[Part.reflection] = portions[0] + portions[1];
    shares[Part.refraction] = portions[2] + portions[3];
    shares[Part.all] = shares[Part.reflection] + shares[Part.refraction];
  }

  #roughen(): void {
    const { facets } = this, { alpha } = facets, portions = this.#portions, loss = this.#loss;
    const { reflected, transmitted } = this.#fresnel.at(MEAN_COSINE);
    portions[0] += alpha * (reflected.max() - portions[0]);
    portions[2] += alpha * (transmitted.max() - portions[2]);
    if (loss === undefined || reflected.max() + transmitted.max() < FAINT) return;

    // Each further facet keeps k of the light, and passes on `loss.mean` of that: a geometric series.
    loss.select(alpha);
    // The table is isotropic, so stretched facets get back a little less than it says, lest they gain.
    const lost = loss.at(facets.isotropicCosView) * (0.85 + 0.15 * facets.narrowest / alpha);
    const again = loss.mean, above = this.#multiple[0];
    const { r, g, b } = above.copy(reflected).add(transmitted), gain = lost * (1 - again);
    above.set(
      gain * r / (1 - Math.min(r, 1) * again),
      gain * g / (1 - Math.min(g, 1) * again),
      gain * b / (1 - Math.min(b, 1) * again),
    );
    portions[3] = this.#multiple[1].copy(above).multiply(transmitted).max();
    portions[1] = above.multiply(reflected).max();
    portions[0] *= 1 - lost;
    portions[2] *= 1 - lost;
  }

  /** See `Lobe`. */
  evaluate(toLight: Vec3, part: Part, out: Scatter): void {
    const { facets } = this, signed = facets.normal.dot(toLight), side = signed > 0 ? 0 : 1;
    if (signed === 0 || part === (side ? Part.reflection : Part.refraction)) {
      return scatterNothing(out);
    }
    const above = side ? this.#flip(this.#above.copy(toLight)) : toLight, view = facets.toViewer;
    facets.meet(this.#facet.set(view.x + above.x, view.y + above.y, view.z + above.z));
    facets.illuminate(above);
    const once = facets.pdf > 0 ? facets.pdf / (4 * facets.cosFacet) : 0,
      lit = once * facets.shadowing;
    const fresnel = this.#fresnel.at(facets.cosFacet),
      { r, g, b } = side ? fresnel.transmitted : fresnel.reflected;
    out.weight.set(r * lit, g * lit, b * lit);
    out.pdf = this.#portions[2 * side] * once / this.shares[part];
    if (this.#portions[2 * side + 1] > 0) this.#addMultiple(above, side, part, out);
  }

  #addMultiple(above: Vec3, side: number, part: Part, out: Scatter): void {
    const { facets } = this,
      loss = this.#loss!,
      { r, g, b } = this.#multiple[side],
      { weight } = out;
    const spread = facets.normal.dot(above) * loss.at(facets.isotropicCosLight) /
      (Math.PI * loss.mean);
    weight.set(weight.r + r * spread, weight.g + g * spread, weight.b + b * spread);
    out.pdf += this.#portions[2 * side + 1] * broadPdf(above, facets) / this.shares[part];
  }

  #flip(direction: Vec3): Vec3 {
    const { normal } = this.facets;
    return direction.addScaled(normal, -2 * normal.dot(direction));
  }

  /** See `Lobe`. */
  sample(numbers: LobeSample, part: Part, out: Scatter): boolean {
    const { facets, shares } = this, portions = this.#portions;
    let choice = numbers.choice * shares[part];
    const reflects = part === Part.all
      ? choice < shares[Part.reflection]
      : part === Part.reflection;
    const chosen = reflects ? Part.reflection : Part.refraction;
    out.kind = reflects ? RayKind.reflect : RayKind.refract;
    if (this.delta) {
      this.sharp(chosen, out);
      out.weight.scale(shares[part] / shares[chosen]);
      return true;
    }
    if (part === Part.all && !reflects) choice -= shares[Part.reflection];
    if (choice < portions[reflects ? 0 : 2]) {
      reflect(facets.toViewer, facets.sample(numbers, this.#facet), out.direction);
      if (facets.normal.dot(out.direction) <= 0) return false;
    } else sampleBroad(numbers, facets, out.direction);
    if (!reflects) this.#flip(out.direction);
    return true;
  }

  /** See `Lobe`. */
  override sharp(part: Part, out: Scatter): boolean {
    const { toViewer, normal, cosView, sharpness } = this.facets;
    const { reflected, transmitted } = this.#fresnel.at(cosView);
    if (part === Part.reflection) reflect(toViewer, normal, out.direction);
    else out.direction.copy(toViewer).scale(-1);
    out.weight.copy(part === Part.reflection ? reflected : transmitted).scale(sharpness);
    return true;
  }
}
