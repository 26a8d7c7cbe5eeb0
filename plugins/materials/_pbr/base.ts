/** The Fresnel term of glTF's metal and dielectric, and the matt base under it. */
import { Color, type Surface } from "../../../core/mod.ts";
import { AlbedoTable, Fresnel, GgxLobe } from "../../../kit/lobes.ts";
import { type Ggx, schlickWeight } from "../../../kit/scattering.ts";
import { CoupledDiffuse } from "../_coats.ts";
import type { ThinFilm } from "./thin_film.ts";

/** A mixture of metal and dielectric facets, each by Schlick's curve and perhaps under a film. */
export class MixedFresnel extends Fresnel {
  /** The shares of the two. What they leave is another lobe's. */
  metallic = 0;
  dielectric = 1;
  /** The head-on reflectance of each. */
  readonly metalHeadOn = new Color();
  readonly headOn = new Color();
  /** What the dielectric reflects at a grazing angle. */
  grazing = 1;
  /** Multiplies what the dielectric does not reflect, to give what passes a thin sheet. */
  readonly tint = new Color();
  /** The most that the dielectric reflects in any channel, at the last angle. */
  taken = 0;

  readonly film: ThinFilm | undefined;
  readonly #metal = new Color();

  constructor(film: ThinFilm | undefined) {
    super();
    this.film = film;
  }

  protected update(): void {
    const rise = schlickWeight(this.cosine), rest = 1 - rise, rim = this.grazing * rise;
    const { reflected, headOn: d, metalHeadOn: m, film } = this, metal = this.#metal;
    reflected.set(d.r * rest + rim, d.g * rest + rim, d.b * rest + rim);
    metal.set(m.r * rest + rise, m.g * rest + rise, m.b * rest + rise);
    if (film !== undefined && film.coverage > 0) {
      film.meet(this.cosine);
      film.apply(d, reflected);
      if (this.metallic > 0) film.apply(m, metal);
    }
    this.taken = reflected.max();
    this.transmitted.copy(this.tint).scale(Math.max(1 - this.taken, 0));
    reflected.scale(this.dielectric).add(metal.scale(this.metallic));
  }
}

/** The albedo of GGX for the part of Schlick's curve that rises. */
const riseAlbedo = AlbedoTable.overFacets((facets, facet) =>
  schlickWeight(facets.toViewer.dot(facet)) * GgxLobe.escaping(facets, facet)
);

/** The matt base, which gets exactly what the dielectric's gloss leaves. */
export class MattBase extends CoupledDiffuse {
  readonly #fresnel: MixedFresnel;
  readonly #loss = new AlbedoTable(GgxLobe.loss);
  readonly #rise = new AlbedoTable(riseAlbedo);
  /** What the gloss leaves is `#constant` + `#perLoss` · loss - `#perRise` · rise. */
  #constant = 0;
  #perLoss = 0;
  #perRise = 0;
  #mean = 1;
  #viewLeft = 1;

  constructor(fresnel: MixedFresnel) {
    super();
    this.#fresnel = fresnel;
  }

  /** Moves to a point under some facets, once `reflectance` is set to the base's own colour. */
  placeUnder(facets: Ggx, surface: Surface): void {
    if (this.reflectance.max() > 0) {
      this.#couple(facets);
      this.cosine = facets.cosView;
      this.#cross();
      this.reflectance.scale(this.#viewLeft = this.passed);
    }
    this.place(surface);
  }

  #couple(facets: Ggx): void {
    const loss = this.#loss, headOn = this.#fresnel.headOn.max();
    loss.select(facets.narrowest);
    this.#rise.select(facets.narrowest);
    this.#perRise = this.#fresnel.grazing - headOn;
    const mean = headOn + this.#perRise / 21;
    this.#constant = 1 - headOn;
    this.#perLoss = headOn - mean * mean * (1 - loss.mean) / (1 - mean * loss.mean);
    this.#mean = this.#constant + this.#perLoss * loss.mean - this.#perRise * this.#rise.mean;
  }

  /** Sets `passed` to what the gloss leaves. */
  #cross(): void {
    const { cosine } = this, fresnel = this.#fresnel;
    const bare = this.#constant + this.#perLoss * this.#loss.at(cosine) -
      this.#perRise * this.#rise.at(cosine);
    this.passed = Math.max(bare, 0);
    if (fresnel.film === undefined) return;
    const smooth = this.#constant - this.#perRise * schlickWeight(cosine);
    this.passed *= Math.min((1 - fresnel.at(cosine).taken) / smooth || 0, 1);
  }

  /** No table holds a film's albedo, so under one the worse of the two ways counts alone. */
  protected enter(): void {
    this.#cross();
    this.passed = this.#fresnel.film
      ? Math.min(this.passed / this.#viewLeft, 1)
      : this.passed / this.#mean;
  }
}
