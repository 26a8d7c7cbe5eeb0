import type { Choice, Triple } from "../../../core/mod.ts";
import { quote } from "../../../kit/parsing.ts";
import { Entity, lookUp } from "./entity.ts";
import type { Reference } from "./parser.ts";
import { preset } from "./presets.ts";
import { errorAt } from "./sources.ts";
import { mean, triple } from "./spectra.ts";
import {
  grey,
  isConstant,
  power,
  product,
  type Textures,
  type Value,
  VALUE_TYPES,
} from "./textures.ts";

type Parameters = Record<string, unknown>;

/** The `conductor` material's names for pbrt's metals. */
const METALS = new Map(
  Object.entries({ Ag: "silver", Al: "aluminium", Au: "gold", Cu: "copper", CuZn: "brass" }),
);

/** Absorption by the two pigments of hair (d'Eon and others 2011). */
const EUMELANIN = [0.419, 0.697, 1.37], PHEOMELANIN = [0.187, 0.4, 1.05];

/** What a shape adds to its material. */
export type Dressing = Readonly<Parameters>;

function albedo(value: Value): Value {
  return isConstant(value) ? triple((c) => Math.min(value[c], 1)) : value;
}

/** pbrt's GGX α is its roughness, or by default the root of that. Here α is the roughness squared. */
async function roughnessOf(
  entity: Entity,
  textures: Textures,
  prefix = "",
): Promise<{ roughness: Value; roughnessV?: Value }> {
  const exponent = entity.boolean("remaproughness", true) ? 0.25 : 0.5;
  const both = await textures.float(entity, `${prefix}roughness`, 0);
  const u = await textures.find(entity, `${prefix}uroughness`, "float") ?? both;
  const v = await textures.find(entity, `${prefix}vroughness`, "float") ?? both;
  const same = u === v || (isConstant(u) && isConstant(v) && u[0] === v[0]);
  return {
    roughness: albedo(power(u, exponent)),
    ...!same && { roughnessV: albedo(power(v, exponent)) },
  };
}

async function iorOf(
  entity: Entity,
  textures: Textures,
  name = "eta",
  fallback = 1.5,
): Promise<number> {
  if (entity.find(name, ...VALUE_TYPES)?.type === "spectrum") {
    entity.warn("dispersion is left out: an index of refraction is that of green light");
  }
  return (await textures.constant(entity, name, fallback, "index"))[1] || 1;
}

/** A metal by its reflectance, by name, or by its complex index. It is copper by default. */
async function metalOf(entity: Entity, textures: Textures, prefix = ""): Promise<Parameters> {
  if (entity.has("reflectance")) {
    return { color: albedo(await textures.spectrum(entity, "reflectance", 1)) };
  }
  const [eta, k] = ["eta", "k"].map((part) => {
    const [value = "metal-Cu-"] = entity.find(prefix + part, ...VALUE_TYPES)?.values ?? [];
    return METALS.get(/^metal-(\w+)-/.exec(`${value}`)?.[1] ?? "");
  });
  if (!eta && !k) {
    const part = (name: string): Promise<Triple> =>
      textures.constant(entity, prefix + name, 1, "index");
    return { eta: await part("eta"), k: await part("k") };
  }
  if (eta !== k) {
    entity.warn(`a conductor with only one of eta and k from ${eta ?? k} is drawn as that metal`);
  }
  return { metal: eta ?? k };
}

async function coatOf(entity: Entity, textures: Textures, prefix = ""): Promise<Parameters> {
  const haze = await textures.spectrum(entity, "albedo", 0);
  if (!isConstant(haze) || mean(haze) > 0) entity.warn("scattering within a coat is left out");
  entity.ignore("g", "maxdepth", "nsamples");
  return {
    ior: Math.max(await iorOf(entity, textures, `${prefix}eta`), 1),
    thickness: mean(await textures.constant(entity, "thickness", 0.01)),
    ...await roughnessOf(entity, textures, prefix),
  };
}

/** The colour of a thick slab, by van de Hulst's formula for the albedo of isotropic scattering. */
async function subsurfaceColor(entity: Entity, textures: Textures): Promise<Value> {
  if (entity.has("reflectance")) return albedo(await textures.spectrum(entity, "reflectance", 1));
  const { scattering, absorption } = preset(entity, "name") ?? {
    scattering: await textures.constant(entity, "sigma_s", 3),
    absorption: await textures.constant(entity, "sigma_a", 0.003),
  };
  return triple((c) => {
    const s = Math.sqrt(absorption[c] / (absorption[c] + scattering[c]) || 0);
    return (1 - s) * (1 - 0.139 * s) / (1 + 1.17 * s);
  });
}

/** The colour of a mass of hair, by the fit of Chiang and others (2016) at the usual roughness. */
async function hairColor(entity: Entity, textures: Textures): Promise<Value> {
  const given = await textures.find(entity, "reflectance", "spectrum") ??
    await textures.find(entity, "color", "spectrum");
  if (given) return albedo(given);
  const [dark] = await textures.constant(entity, "eumelanin", entity.has("pheomelanin") ? 0 : 1.3);
  const [red] = await textures.constant(entity, "pheomelanin", 0);
  const absorption = entity.has("sigma_a")
    ? await textures.constant(entity, "sigma_a", 1)
    : triple((c) => dark * EUMELANIN[c] + red * PHEOMELANIN[c]);
  return triple((c) => Math.exp(-5.89 * Math.sqrt(absorption[c])));
}

/** Translates materials when they are first used, and names them for the manifest. */
export class Materials {
  /** The manifest's `materials`. */
  readonly byName = new Map<string, Choice>();
  readonly #declared: ReadonlyMap<string, Entity>;
  readonly #textures: Textures;
  /** An empty name marks one that is being made. */
  readonly #names = new Map<Entity, string>();
  readonly #dressed = new Map<string, string>();
  /** What stands for each image in the keys of `#dressed`. */
  readonly #imageNumbers = new Map<unknown, number>();

  constructor(declared: ReadonlyMap<string, Entity>, textures: Textures) {
    this.#declared = declared;
    this.#textures = textures;
  }

  async nameOf(material: Entity | Reference): Promise<string> {
    const [entity, label] = material instanceof Entity
      ? [material, material.type]
      : [this.#declared.get(material.name), material.name];
    if (!entity) throw errorAt(material.place, `there is no material ${quote(label)}`);
    if (this.#names.get(entity) === "") {
      throw errorAt(material.place, `the material ${quote(label)} is a part of itself`);
    }
    if (!this.#names.has(entity)) {
      this.#names.set(entity, "");
      this.#names.set(entity, this.#add(label, entity.finish(await this.#make(entity))));
    }
    return this.#names.get(entity)!;
  }

  /** The name of a material with a shape's opacity, emission or bumps. Shapes that are alike share it. */
  dress(name: string, dressing: Dressing, entity: Entity): string {
    if (Object.keys(dressing).length === 0) return name;
    const base = this.byName.get(name)!;
    const key = name +
      JSON.stringify(dressing, (key, value) => key === "file" ? this.#numberOf(value) : value);
    if (!this.#dressed.has(key)) {
      // What only bounds a medium takes no parameters, so it becomes a black surface to glow.
      const glows = base.type === "invisible" && "emission" in dressing;
      const material = glows
        ? { type: "diffuse", color: 0, ...dressing }
        : { ...base, ...base.type !== "invisible" && dressing };
      this.#dressed.set(key, this.#add(name, entity.sources.mark(material, entity.place)));
    }
    return this.#dressed.get(key)!;
  }

  /** Whether a material has a texture, and so needs a shape's u and v to be as in pbrt. */
  isTextured(name: string): boolean {
    const material = this.byName.get(name)!;
    return material.type === "mix" || Object.values(material).some((value) => Object(value).type);
  }

  /** Whether light may pass a material, into a medium behind it. */
  transmits(name: string): boolean {
    const material = this.byName.get(name)!;
    return "opacity" in material || /^(glass|invisible|translucent|mix)$/.test(material.type);
  }

  #numberOf(image: unknown): number {
    if (!this.#imageNumbers.has(image)) this.#imageNumbers.set(image, this.#imageNumbers.size);
    return this.#imageNumbers.get(image)!;
  }

  #add(label: string, material: Choice): string {
    let name = label || "interface";
    while (this.byName.has(name)) name += ` ${this.byName.size}`;
    this.byName.set(name, material);
    return name;
  }

  async #make(entity: Entity): Promise<Choice> {
    if (/^(interface|none|)$/.test(entity.type)) return { type: "invisible" };
    const textures = this.#textures;
    const share = async (name: string, fallback: number): Promise<Value> =>
      albedo(await textures.spectrum(entity, name, fallback));
    // pbrt's facets scatter once, so its rough surfaces lose light.
    const multipleScattering = false;
    const makers: Record<string, () => Choice | Promise<Choice>> = {
      diffuse: async () => ({ type: "diffuse", color: await share("reflectance", 0.5) }),
      coateddiffuse: async () => ({
        type: "coated",
        color: await share("reflectance", 0.5),
        ...await coatOf(entity, textures),
      }),
      conductor: async () => ({
        type: "conductor",
        ...await metalOf(entity, textures),
        ...await roughnessOf(entity, textures),
        multipleScattering,
      }),
      coatedconductor: async () => {
        const { roughness, roughnessV } = await roughnessOf(entity, textures, "conductor.");
        if (roughnessV) {
          entity.warn("a conductor under a coat is drawn with its uroughness both ways");
        }
        const base = {
          base: "conductor",
          baseRoughness: roughness,
          ...await metalOf(entity, textures, "conductor."),
        };
        return {
          type: "coated",
          ...base,
          ...await coatOf(entity, textures, "interface."),
          multipleScattering,
        };
      },
      dielectric: async () => ({
        type: "glass",
        ior: await iorOf(entity, textures),
        ...await roughnessOf(entity, textures),
        multipleScattering,
      }),
      thindielectric: async () => ({
        type: "glass",
        ior: await iorOf(entity, textures),
        thin: true,
      }),
      diffusetransmission: async () => {
        const scale = grey(Math.max(entity.number("scale", 1), 0));
        const part = async (name: string): Promise<Value> =>
          albedo(product(await textures.spectrum(entity, name, 0.25), scale));
        return {
          type: "translucent",
          color: await part("reflectance"),
          transmission: await part("transmittance"),
        };
      },
      mix: async () => {
        const names = entity.strings("materials"), { place } = entity;
        if (names.length !== 2) {
          throw entity.error('a mix needs two names as its "string materials"', "materials");
        }
        const first = await this.nameOf({ name: names[0], place }),
          second = await this.nameOf({ name: names[1], place });
        return {
          type: "mix",
          first,
          second,
          amount: albedo(await textures.float(entity, "amount", 0.5)),
        };
      },
      subsurface: async () => {
        entity.approximate("drawn as an opaque surface of its colour");
        const color = await subsurfaceColor(entity, textures),
          { roughness } = await roughnessOf(entity, textures);
        return {
          type: "pbr",
          color,
          roughness,
          ior: Math.max(await iorOf(entity, textures, "eta", 1.33), 1),
        };
      },
      hair: async () => {
        entity.approximate("drawn as a glossy surface of its colour");
        return { type: "pbr", color: await hairColor(entity, textures), roughness: 0.45 };
      },
      measured: () => (entity.approximate("drawn as grey plastic"), { type: "pbr", color: 0.5 }),
    };
    const material = await lookUp(makers, entity)();
    const bumpMap = await textures.find(entity, "displacement", "float"),
      file = await textures.images.named(entity, "normalmap");
    if (file) return { ...material, normalMap: { type: "image", file, encoding: "linear" } };
    return bumpMap && !isConstant(bumpMap) ? { ...material, bumpMap } : material;
  }
}
