import {
  Color,
  type Context,
  type Interior,
  type Reference,
  type Surface,
  Vec3,
} from "../../../core/mod.ts";
import { absorptionOf, DielectricLobe, GgxLobe, type Lobe, LobeSum } from "../../../kit/lobes.ts";
import { Ggx, NormalMap, TextureInput } from "../../../kit/scattering.ts";
import { Clearcoat } from "../_coats.ts";
import { MattBase, MixedFresnel } from "./base.ts";
import type { PbrSettings } from "./parameters.ts";
import { Sheen } from "./sheen.ts";
import { ThinFilm } from "./thin_film.ts";

/** Makes the inputs of a material, and notes whether any of them varies. */
class Inputs {
  varies = false;
  readonly context: Context;

  constructor(context: Context) {
    this.context = context;
  }

  of(reference: Reference<"texture">): TextureInput {
    const input = new TextureInput(this.context.texture(reference));
    this.varies ||= input.varies;
    return input;
  }

  /** Whether a parameter differs from `value` anywhere. */
  differs(reference: Reference<"texture">, value: number): boolean {
    const { constant } = this.context.texture(reference);
    return !constant ||
      [constant.r, constant.g, constant.b].some((channel) => channel !== value);
  }
}

/** The direction in which highlights stretch, and the roughness along it. */
class Anisotropy {
  readonly direction = new Vec3();
  readonly roughness = new Color();
  readonly #strength: number = 0;
  readonly #cos: number = 0;
  readonly #sin: number = 0;
  readonly #map: TextureInput | undefined;
  readonly #even = new Color().set(1, 0.5, 1);
  readonly #bitangent = new Vec3();

  constructor({ anisotropy, anisotropyRotation, anisotropyMap }: PbrSettings, inputs: Inputs) {
    this.#strength = anisotropy;
    this.#cos = Math.cos(anisotropyRotation * Math.PI / 180);
    this.#sin = Math.sin(anisotropyRotation * Math.PI / 180);
    this.#map = anisotropyMap && inputs.of(anisotropyMap);
    inputs.varies = true;
  }

  place(surface: Surface, across: Color): void {
    const { r, g, b } = this.#map?.at(surface) ?? this.#even, x = 2 * r - 1, y = 2 * g - 1;
    const alpha = Math.min(across.r, 1) ** 2, strength = this.#strength * Math.min(b, 1);
    this.roughness.r = Math.sqrt(alpha + (1 - alpha) * strength * strength);
    NormalMap.frame(surface, this.direction, this.#bitangent);
    this.direction.scale(this.#cos * x - this.#sin * y)
      .addScaled(this.#bitangent, this.#sin * x + this.#cos * y);
  }
}

/** Something to do at each hit. `untilted` is the shading normal before any map. */
type Step = (surface: Surface, untilted: Vec3 | undefined) => void;

function filmStep(film: ThinFilm, settings: PbrSettings, inputs: Inputs): Step {
  const coverage = inputs.of(settings.iridescence);
  const thickness = inputs.of(settings.iridescenceThickness);
  return (surface) => film.place(coverage.at(surface), thickness.at(surface));
}

function sheenStep(sheen: Sheen, settings: PbrSettings, inputs: Inputs): Step {
  const color = inputs.of(settings.sheenColor), roughness = inputs.of(settings.sheenRoughness);
  return (surface) => sheen.place(surface, color.at(surface), roughness.at(surface));
}

function coatStep(coat: Clearcoat, settings: PbrSettings, inputs: Inputs): Step {
  const { clearcoat, clearcoatRoughness, clearcoatNormalMap, clearcoatNormalScale } = settings;
  const coverage = inputs.of(clearcoat), roughness = inputs.of(clearcoatRoughness);
  const map = clearcoatNormalMap &&
    new NormalMap(inputs.context.texture(clearcoatNormalMap), clearcoatNormalScale);
  const beneath = new Vec3();
  inputs.varies ||= map !== undefined;
  return (surface, untilted) => {
    beneath.copy(surface.shading);
    if (untilted) surface.shading.copy(untilted);
    map?.tilt(surface);
    coat.fresnel.coverage = Math.min(coverage.at(surface).r, 1);
    coat.facets.place(surface, roughness.at(surface));
    coat.update();
    surface.shading.copy(beneath);
  };
}

const POLISHED = new Color();

/**
 * glTF's material, from the bottom up: a matt base or a clear solid, the GGX gloss of metal and
 * dielectric, sheen, and a clear coat. Only the lobes that its parameters call for exist.
 */
export class PbrLayers {
  readonly textured: boolean;
  readonly transmits: boolean;
  /** Whether what it transmits may be blurred. */
  readonly frosted: boolean;
  readonly interior: Interior | undefined;

  readonly #color: TextureInput;
  readonly #metallic: TextureInput;
  readonly #roughness: TextureInput;
  readonly #specular: TextureInput;
  readonly #specularColor: TextureInput;
  readonly #transmission: TextureInput;
  readonly #ior: number = 1;

  readonly #fresnel: MixedFresnel;
  readonly #gloss: GgxLobe;
  readonly #matt: MattBase;
  readonly #solid: DielectricLobe | undefined;
  /** Replaces the solid's own Fresnel term, if `specular` or a film changes it. */
  readonly #coating: MixedFresnel | undefined;
  readonly #anisotropy: Anisotropy | undefined;
  /** What places the film and the coatings. */
  readonly #steps: Step[] = [];
  readonly #coats: Lobe[] = [];
  readonly #bsdf: LobeSum;
  readonly #onward = new Vec3();

  constructor(settings: PbrSettings, context: Context) {
    const inputs = new Inputs(context);
    this.#color = inputs.of(settings.color);
    this.#metallic = inputs.of(settings.metallic);
    this.#roughness = inputs.of(settings.roughness);
    this.#specular = inputs.of(settings.specular);
    this.#specularColor = inputs.of(settings.specularColor);
    this.#transmission = inputs.of(settings.transmission);
    this.#ior = settings.ior;
    this.#anisotropy = settings.anisotropy > 0 ? new Anisotropy(settings, inputs) : undefined;
    this.transmits = settings.ior > 0 && inputs.differs(settings.transmission, 0);
    this.frosted = this.#roughness.varies || !Ggx.isSmooth(this.#roughness.value) ||
      settings.anisotropy > 0;

    const film = inputs.differs(settings.iridescence, 0)
      ? new ThinFilm(settings.iridescenceIor)
      : undefined;
    if (film) this.#steps.push(filmStep(film, settings, inputs));
    this.#fresnel = new MixedFresnel(film);
    this.#gloss = new GgxLobe(this.#fresnel);
    this.#matt = new MattBase(this.#fresnel);

    if (this.transmits && !settings.thin) {
      const { ior, priority, attenuationColor, attenuationDistance: distance } = settings;
      const absorption = distance ? absorptionOf(Color.of(attenuationColor), distance) : undefined;
      const coated = film || inputs.differs(settings.specular, 1) ||
        inputs.differs(settings.specularColor, 1);
      this.interior = { ior, priority, absorption };
      this.#coating = coated ? new MixedFresnel(film) : undefined;
      this.#solid = new DielectricLobe(this.interior, true, this.#coating);
    }
    this.#addCoats(settings, inputs);
    const solid = this.#solid ? [this.#solid] : [];
    this.#bsdf = new LobeSum([this.#matt, ...solid, this.#gloss, ...this.#coats]);
    this.textured = inputs.varies;
  }

  #addCoats(settings: PbrSettings, inputs: Inputs): void {
    if (inputs.differs(settings.sheenColor, 0)) {
      const sheen = new Sheen();
      this.#coats.push(sheen);
      this.#steps.push(sheenStep(sheen, settings, inputs));
    }
    if (inputs.differs(settings.clearcoat, 0)) {
      const coat = new Clearcoat(1.5);
      this.#coats.push(coat);
      this.#steps.push(coatStep(coat, settings, inputs));
    }
  }

  at(surface: Surface, untilted?: Vec3): LobeSum {
    const roughness = this.#roughness.at(surface), anisotropy = this.#anisotropy;
    anisotropy?.place(surface, roughness);
    const along = anisotropy?.roughness ?? roughness, { facets } = this.#gloss;
    this.#paint(surface, untilted);
    facets.place(surface, along, roughness, anisotropy?.direction);
    this.#gloss.update();
    this.#matt.placeUnder(facets, surface);
    this.#solid?.place(surface, along, roughness, anisotropy?.direction);
    return this.#bsdf.update(surface);
  }

  /** As `Material.transmittance`. It spoils the BSDF from `at`. */
  transmittance(surface: Surface, out: Color, untilted?: Vec3): void {
    const onward = this.#onward.copy(surface.toViewer).scale(-1), coats = this.#coats;
    this.#paint(surface, untilted);
    this.#solid?.place(surface, POLISHED);
    if (this.#solid) this.#solid.unbent(out);
    else out.copy(this.#fresnel.at(surface.shading.dot(surface.toViewer)).transmitted);
    for (let i = 0; i < coats.length; i++) coats[i].cover!(onward, out);
  }

  /** Shares the surface between metal, matt base and clear base, and places the coatings. */
  #paint(surface: Surface, untilted: Vec3 | undefined): void {
    const color = this.#color.at(surface), fresnel = this.#fresnel, solid = this.#solid;
    const metallic = Math.min(this.#metallic.at(surface).r, 1);
    const transmission = this.transmits ? Math.min(this.#transmission.at(surface).r, 1) : 0;
    const clear = (1 - metallic) * transmission, matt = (1 - metallic) * (1 - transmission);
    fresnel.metallic = metallic;
    fresnel.dielectric = solid ? matt : 1 - metallic;
    fresnel.metalHeadOn.copy(color);
    this.#matt.reflectance.copy(color).scale(matt);
    if (solid) {
      solid.weight.fill(clear);
      solid.tint.copy(color);
    } else fresnel.tint.copy(color).scale(clear);
    this.#polish(surface);
    for (let i = 0; i < this.#steps.length; i++) this.#steps[i](surface, untilted);
  }

  /** Sets the dielectric's reflectance. */
  #polish(surface: Surface): void {
    const ior = this.transmits ? this.#ior / surface.outsideIor : this.#ior;
    const bare = ((ior - 1) / (ior + 1)) ** 2, { r, g, b } = this.#specularColor.at(surface);
    const specular = Math.min(this.#specular.at(surface).r, 1), fresnel = this.#fresnel;
    fresnel.grazing = specular;
    fresnel.headOn.set(
      specular * Math.min(bare * r, 1),
      specular * Math.min(bare * g, 1),
      specular * Math.min(bare * b, 1),
    );
    if (this.#coating === undefined) return;
    this.#coating.grazing = specular;
    this.#coating.headOn.copy(fresnel.headOn);
  }
}
