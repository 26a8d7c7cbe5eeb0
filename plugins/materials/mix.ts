import {
  type Bsdf,
  Color,
  definePlugin,
  type Emission,
  type Material,
  type Sampler,
  Scatter,
  schema,
  type Surface,
  type Texture,
  Vec3,
} from "../../core/mod.ts";
import {
  commonParameters,
  divideByPdf,
  scatterNothing,
  TextureInput,
  withCommonParameters,
} from "../../kit/scattering.ts";

/** Moves `first` toward `second` by the red channel of `amount`. */
function blend(first: Color, second: Color, amount: Color): Color {
  const share = Math.min(amount.r, 1), rest = 1 - share, { r, g, b } = first;
  return first.set(
    r * rest + second.r * share,
    g * rest + second.g * share,
    b * rest + second.b * share,
  );
}

type Method = "reflection" | "refraction";

/** Two BSDFs in proportion. One of them gives a sample's direction, and both weigh it. */
class MixedBsdf implements Bsdf {
  specular = false;
  readonly albedo = new Color();
  readonly reflectance = new Color();
  #first!: Bsdf;
  #second!: Bsdf;
  readonly #amount = new Color();
  readonly #other = new Scatter();

  set(first: Bsdf, second: Bsdf, amount: Color): this {
    this.#first = first;
    this.#second = second;
    this.#amount.copy(amount);
    this.specular = first.specular && second.specular;
    blend(this.albedo.copy(first.albedo), second.albedo, amount);
    this.reflectance.copy(first.reflectance ?? first.albedo);
    blend(this.reflectance, second.reflectance ?? second.albedo, amount);
    return this;
  }

  evaluate(toLight: Vec3, out: Scatter): void {
    out.eta = this.#other.eta = 1;
    this.#first.evaluate(toLight, out);
    this.#second.evaluate(toLight, this.#other);
    this.#join(out);
  }

  evaluateGlossy(toLight: Vec3, out: Scatter): void {
    out.eta = this.#other.eta = 1;
    scatterNothing(out);
    scatterNothing(this.#other);
    this.#first.evaluateGlossy?.(toLight, out);
    this.#second.evaluateGlossy?.(toLight, this.#other);
    this.#join(out);
  }

  #join(out: Scatter): void {
    const other = this.#other;
    if (other.pdf > 0 && out.eta === 1) out.eta = other.eta;
    blend(out.weight, other.weight, this.#amount);
    out.pdf += (other.pdf - out.pdf) * this.#amount.r;
  }

  #pick(sampler: Sampler): Bsdf {
    sampler.next();
    return sampler.choice < this.#amount.r ? this.#second : this.#first;
  }

  sample(sampler: Sampler, out: Scatter): boolean {
    if (!this.#pick(sampler).sample(sampler, out)) return false;
    if (out.pdf === 0) return true;
    this.evaluate(out.direction, out);
    return divideByPdf(out);
  }

  reflection(out: Scatter, sampler?: Sampler): boolean {
    return sampler && !this.specular
      ? this.#blurred("reflection", sampler, out)
      : this.#sharp("reflection", out);
  }

  refraction(out: Scatter, sampler?: Sampler): boolean {
    return sampler && !this.specular
      ? this.#blurred("refraction", sampler, out)
      : this.#sharp("refraction", out);
  }

  #blurred(method: Method, sampler: Sampler, out: Scatter): boolean {
    const bsdf = this.#pick(sampler);
    out.pdf = 0;
    if (!bsdf[method]?.(out, sampler)) return false;
    if (out.pdf === 0) return true;
    this.evaluateGlossy(out.direction, out);
    return divideByPdf(out);
  }

  /** Both rays as one, along that of the brighter. */
  #sharp(method: Method, out: Scatter): boolean {
    const other = this.#other, share = this.#amount.r;
    out.eta = other.eta = 1;
    if (!this.#first[method]?.(out)) out.weight.fill(0);
    if (!this.#second[method]?.(other)) other.weight.fill(0);
    if (other.weight.max() * share > out.weight.max() * (1 - share)) {
      out.direction.copy(other.direction);
      out.eta = other.eta;
    }
    out.pdf = 0;
    return blend(out.weight, other.weight, this.#amount).max() > 0;
  }
}

/** Writes a colour that a material may have at a point, such as its emission. */
type Reading = (material: Material, surface: Surface, out: Color) => void;

class Mix implements Material {
  readonly textured: boolean;
  readonly emission: Emission | undefined;
  readonly opacity: Texture | undefined;
  readonly transmittance: Material["transmittance"];
  readonly interior: Material["interior"];
  readonly thin: boolean;

  readonly #first: Material;
  readonly #second: Material;
  readonly #amount: TextureInput;
  readonly #bsdf = new MixedBsdf();
  readonly #shading = new Vec3();

  constructor(first: Material, second: Material, amount: Texture) {
    const both = [first, second], clear = both.filter((material) => material.transmittance);
    this.#first = first;
    this.#second = second;
    this.#amount = new TextureInput(amount);
    this.textured = !amount.constant || both.some(({ textured }) => textured !== false);
    this.interior = first.interior ?? second.interior;
    this.thin = clear.length > 0 && clear.every(({ thin }) => thin);
    if (clear.length > 0) {
      this.transmittance = this.#blended(0, (of, surface, out) => of.transmittance?.(surface, out));
    }
    if (first.opacity || second.opacity) {
      this.opacity = {
        evaluate: this.#blended(1, (of, surface, out) => of.opacity?.evaluate(surface, out)),
      };
    }
    if (first.emission || second.emission) {
      this.emission = {
        strength: ((first.emission?.strength ?? 0) + (second.emission?.strength ?? 0)) / 2,
        radiance: this.#blended(0, (of, surface, out) => of.emission?.radiance(surface, out)),
      };
    }
  }

  /** The mixture of a reading, which is `otherwise` for a material that has none. */
  #blended(otherwise: number, read: Reading): Texture["evaluate"] {
    const other = new Color();
    return (surface, out) => {
      read(this.#first, surface, out.fill(otherwise));
      read(this.#second, surface, other.fill(otherwise));
      blend(out, other, this.#amount.at(surface));
    };
  }

  at(surface: Surface): Bsdf {
    const amount = this.#amount.at(surface);
    if (amount.r <= 0) return this.#first.at(surface);
    if (amount.r >= 1) return this.#second.at(surface);
    // Each may tilt the normal in its own way. Neither's tilt speaks for the whole.
    const shading = this.#shading.copy(surface.shading), first = this.#first.at(surface);
    surface.shading.copy(shading);
    const second = this.#second.at(surface);
    surface.shading.copy(shading);
    return this.#bsdf.set(first, second, amount);
  }
}

export default definePlugin({
  api: 1,
  kind: "material",
  name: "mix",
  description: "Two materials in proportion, as rust on steel or dust on glass.",
  parameters: {
    first: schema.required(schema.material, "The material where `amount` is 0."),
    second: schema.required(schema.material, "The material where `amount` is 1."),
    amount: schema.optional(schema.texture, "The share of the second.", 0.5),
    ...commonParameters,
  },
  examples: [{
    first: { type: "conductor", metal: "iron", roughness: 0.3 },
    second: { type: "diffuse", color: "#7a3312" },
    amount: { type: "noise" },
  }],

  create(params, context): Material {
    const first = context.material(params.first), second = context.material(params.second);
    const mix = new Mix(first, second, context.texture(params.amount));
    return withCommonParameters(mix, params, context);
  },
});
