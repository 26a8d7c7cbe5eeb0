import { Color, type Interior, RayKind, type Scatter, type Surface, Vec3 } from "../../core/mod.ts";
import { fresnelDielectric, Ggx, reflect, refract, scatterNothing } from "../scattering.ts";
import { type AlbedoFunction, AlbedoTable } from "./albedo.ts";
import { broadPdf, sampleBroad } from "./broad.ts";
import { type Fresnel, GgxLobe } from "./ggx_lobe.ts";
import { Lobe, type LobeSample, Part } from "./sum.ts";

/** The coefficients of Beer's law by which white fades to `color` over a distance. */
export function absorptionOf(color: Color, distance: number): Color {
  // Black gets a finite coefficient, which a distance of 0 can be multiplied by.
  const of = (kept: number): number => -Math.log(Math.max(kept, Number.MIN_VALUE)) / distance;
  return new Color().set(of(color.r), of(color.g), of(color.b));
}

const losses = new Map<number, AlbedoFunction>();

/** The share of light that meets a second facet of a boundary with this relative index. */
function lossFor(eta: number): AlbedoFunction {
  const bent = new Vec3();
  const loss = losses.get(eta) ?? AlbedoTable.overFacets((facets, facet) => {
    const reflected = fresnelDielectric(facets.toViewer.dot(facet), eta);
    const crosses = refract(facets.toViewer, facet, eta, bent) && facets.normal.dot(bent) < 0;
    if (crosses) facets.illuminate(bent);
    const transmitted = facets.smooth ? 1 : crosses ? facets.smithG1 : 0;
    return 1 - reflected * GgxLobe.escaping(facets, facet) - (1 - reflected) * transmitted;
  });
  losses.set(eta, loss);
  return loss;
}

/** The losses on both sides of a boundary. */
interface Losses {
  readonly ior: number;
  readonly outside: AlbedoTable;
  readonly inside: AlbedoTable;
}

/**
 * The boundary of a clear solid, each facet of which obeys Snell and Fresnel. Light that meets
 * several facets leaves on both sides, in each direction as that direction's own loss times its
 * étendue. That returns all of it and is reciprocal, as Kulla and Conty's lobe is for one side.
 */
export class DielectricLobe extends Lobe {
  /** `place` places them. */
  readonly facets: Ggx = new Ggx();
  /** Multiplies all that it scatters. */
  readonly weight: Color = new Color().fill(1);
  /** Multiplies what it transmits. */
  readonly tint: Color = new Color().fill(1);

  readonly #interior: Interior;
  readonly #multipleScattering: boolean;
  readonly #coating: Fresnel | undefined;
  readonly #losses: Losses[] = [];
  #near: AlbedoTable | undefined = undefined;
  #far: AlbedoTable | undefined = undefined;

  #front = true;
  #eta = 1;
  /** The factors on reflected and on transmitted light. */
  readonly #reflected = new Color();
  readonly #transmitted = new Color();
  /** The albedo of multiple scattering on the viewer's side, and on the far one. */
  #multipleNear = 0;
  #multipleFar = 0;
  /** For each part, the chance of sampling multiple scattering. */
  readonly #multipleChances = new Float64Array(3);
  /** What the last facet reflects, and the chance that it does. */
  readonly #fresnel = new Color();
  #reflectChance = 0;
  /** About what share all the facets reflect. */
  #reflectedShare = 0;
  readonly #facet = new Vec3();
  readonly #flat = new Color();

  /**
   * A `coating` replaces Fresnel's reflectance, by the angle outside. Light that meets a second
   * facet is lost with one, and without `multipleScattering`.
   */
  constructor(interior: Interior, multipleScattering = true, coating?: Fresnel) {
    super();
    this.#interior = interior;
    this.#multipleScattering = multipleScattering && !coating;
    this.#coating = coating;
    this.dullness = 0;
  }

  /** Moves to a point, once `weight` and `tint` are set. The roughness is as for `Ggx.place`. */
  place(surface: Surface, roughness: Color, across?: Color, tangent?: Vec3): void {
    const { facets, shares } = this, ior = this.#interior.ior / surface.outsideIor;
    // Between equal indices nothing bends, however rough the boundary.
    if (ior === 1) facets.place(surface, this.#flat);
    else facets.place(surface, roughness, across, tangent);
    this.delta = facets.smooth;
    this.#front = surface.front;
    this.#eta = surface.front ? ior : 1 / ior;
    this.#absorb(surface);

    // Rough facets reflect and transmit some light at any angle.
    const reflected = this.#split(facets.normal), strength = this.#reflected.max();
    const share = reflected.max() + facets.alpha * (0.5 - reflected.max());
    shares[Part.reflection] = strength * share;
    shares[Part.refraction] = this.#transmitted.max() * (1 - share);
    shares[Part.all] = shares[Part.reflection] + shares[Part.refraction];
    this.reflectance.copy(this.#transmitted).scale(1 - reflected.max())
      .addProduct(reflected, this.#reflected);
    this.#reflectedShare = share;
    if (!facets.smooth && this.#multipleScattering) this.#compensate(surface);
  }

  /** Beer's law along the ray that has just crossed the inside, unless the integrator applies it. */
  #absorb({ front, attenuated, distance }: Surface): void {
    const kept = this.#reflected.copy(this.weight), { absorption } = this.#interior;
    if (absorption !== undefined && !front && !attenuated) {
      kept.r *= Math.exp(-absorption.r * distance);
      kept.g *= Math.exp(-absorption.g * distance);
      kept.b *= Math.exp(-absorption.b * distance);
    }
    this.#transmitted.copy(kept).multiply(this.tint);
  }

  #compensate(surface: Surface): void {
    const reflectedShare = this.#reflectedShare;
    const { outside, inside } = this.#lossesAt(surface), chances = this.#multipleChances;
    const near = this.#near = surface.front ? outside : inside;
    const far = this.#far = surface.front ? inside : outside;
    const { facets } = this;
    near.select(facets.alpha);
    far.select(facets.alpha);
    // The tables are isotropic, so stretched facets get back less than those say, lest they gain.
    const lost = Math.max(near.at(facets.cosView), 0) * facets.narrowest / facets.alpha;
    const beyond = far.mean * this.#eta ** 2;
    const back = this.#multipleNear = lost > 0 ? lost * near.mean / (near.mean + beyond) : 0;
    const on = this.#multipleFar = lost - back;
    chances[Part.all] = lost;
    chances[Part.reflection] = back / (back + (1 - lost) * reflectedShare);
    chances[Part.refraction] = on / (on + (1 - lost) * (1 - reflectedShare));
  }

  /** A solid borders on few others, so a list will do. */
  #lossesAt({ outsideIor }: Surface): Losses {
    const ior = this.#interior.ior / outsideIor, known = this.#losses;
    for (let i = 0; i < known.length; i++) if (known[i].ior === ior) return known[i];
    const outside = new AlbedoTable(lossFor(ior)), inside = new AlbedoTable(lossFor(1 / ior));
    known.push({ ior, outside, inside });
    return known[known.length - 1];
  }

  /** The share of the light from the viewer's direction that a facet reflects. */
  #split(facet: Vec3): Color {
    const cosine = Math.max(facet.dot(this.facets.toViewer), 0), eta = this.#eta;
    const fresnel = this.#fresnel.fill(fresnelDielectric(cosine, eta));
    if (this.#coating !== undefined && fresnel.r < 1) {
      const outside = this.#front ? cosine : Math.sqrt(1 - (1 - cosine * cosine) / (eta * eta));
      fresnel.copy(this.#coating.at(outside).reflected);
    }
    this.#reflectChance = fresnel.max();
    return fresnel;
  }

  /** See `Lobe`. */
  evaluate(toLight: Vec3, part: Part, out: Scatter): void {
    const cosine = this.facets.normal.dot(toLight), above = cosine > 0;
    scatterNothing(out);
    if (cosine === 0 || part === (above ? Part.refraction : Part.reflection)) return;
    this.facets.illuminate(toLight);
    if (above) this.#evaluateReflection(toLight, part, out);
    else this.#evaluateRefraction(toLight, part, out);
    if (this.#multipleChances[part] > 0) this.#addMultiple(toLight, part, out);
    out.weight.multiply(above ? this.#reflected : this.#transmitted);
  }

  #evaluateReflection(toLight: Vec3, part: Part, out: Scatter): void {
    const { facets } = this, facet = this.#facet.copy(facets.toViewer).add(toLight).normalize();
    facets.meet(facet);
    if (facets.pdf === 0) return;
    const { r, g, b } = this.#split(facet), density = facets.pdf / (4 * facets.cosFacet);
    const lit = density * facets.shadowing;
    out.weight.set(r * lit, g * lit, b * lit);
    out.pdf = part === Part.all ? density * this.#reflectChance : density;
  }

  #evaluateRefraction(toLight: Vec3, part: Part, out: Scatter): void {
    const { facets } = this, eta = out.eta = this.#eta;
    const facet = this.#facet.copy(facets.toViewer).addScaled(toLight, eta).normalize();
    if (facet.dot(facets.normal) < 0) facet.scale(-1);
    facets.meet(facet);
    this.#split(facet);
    const cosFar = -facet.dot(toLight), gap = facets.cosFacet / eta - cosFar;
    if (facets.pdf === 0 || cosFar <= 0) return;
    const density = facets.pdf * cosFar / (gap * gap), passed = density * (1 - this.#reflectChance);
    out.weight.fill(passed * facets.smithG1);
    out.pdf = part === Part.all ? passed : density;
  }

  #addMultiple(toLight: Vec3, part: Part, out: Scatter): void {
    const cosine = this.facets.normal.dot(toLight), chance = this.#multipleChances[part];
    const multiple = cosine > 0 ? this.#multipleNear : this.#multipleFar;
    const loss = cosine > 0 ? this.#near! : this.#far!, { r, g, b } = out.weight;
    const spread = multiple * Math.abs(cosine) * Math.max(loss.at(cosine), 0) /
      (Math.PI * loss.mean);
    out.weight.set(r + spread, g + spread, b + spread);
    out.pdf = out.pdf * (1 - chance) +
      (part === Part.all ? multiple : chance) * broadPdf(toLight, this.facets);
  }

  /** See `Lobe`. */
  sample(numbers: LobeSample, part: Part, out: Scatter): boolean {
    const { facets } = this, multiple = this.delta ? 0 : this.#multipleChances[part];
    let reflects = part === Part.reflection;
    if (numbers.choice < multiple) {
      if (part === Part.all) reflects = numbers.choice < this.#multipleNear;
      sampleBroad(numbers, facets, out.direction).scale(reflects ? 1 : -1);
    } else {
      const facet = facets.sample(numbers, this.#facet);
      if (!this.delta) this.#split(facet);
      const chance = this.#reflectChance;
      if (part === Part.all) reflects = numbers.choice - multiple < chance * (1 - multiple);
      if (!this.#follow(facet, reflects, out)) return false;
      if (part === Part.all) out.weight.scale(1 / (reflects ? chance : 1 - chance));
    }
    out.kind = reflects ? RayKind.reflect : RayKind.refract;
    return this.delta || reflects === facets.normal.dot(out.direction) > 0;
  }

  /** Sets the ray that leaves the facet of the last `#split`. A delta has only the one from `place`. */
  #follow(facet: Vec3, reflects: boolean, out: Scatter): boolean {
    const { toViewer } = this.facets;
    if (reflects) {
      reflect(toViewer, facet, out.direction);
      out.weight.copy(this.#reflected).multiply(this.#fresnel);
      return true;
    }
    out.weight.copy(this.#transmitted).scale(1 - this.#reflectChance);
    out.eta = this.#eta;
    return refract(toViewer, facet, this.#eta, out.direction);
  }

  /** See `Lobe`. */
  override sharp(part: Part, out: Scatter): boolean {
    const { normal, sharpness } = this.facets;
    if (!this.delta) this.#split(normal);
    if (!this.#follow(normal, part === Part.reflection, out)) return false;
    out.weight.scale(sharpness);
    return true;
  }

  /**
   * For `Material.transmittance`: what crosses at the placed point as if nothing bent. A ray that
   * did not bend on its way in meets the far side at the angle outside, and so is never trapped.
   */
  unbent(out: Color): Color {
    const { cosView } = this.facets, eta = this.#eta;
    const reflected = this.#coating?.at(cosView).reflected.max() ??
      fresnelDielectric(cosView, Math.max(eta, 1 / eta));
    return out.copy(this.weight).multiply(this.tint).scale(1 - reflected);
  }
}
