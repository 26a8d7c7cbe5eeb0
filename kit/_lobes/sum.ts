import {
  type Bsdf,
  Color,
  RayKind,
  type Sampler,
  Scatter,
  type Surface,
  Vec3,
} from "../../core/mod.ts";
import { asDeltaSample, divideByPdf, scatterDiffusely, scatterNothing } from "../scattering.ts";

/** The scattering that a call asks for. */
export enum Part {
  /** The whole of it. */
  all,
  /** What is reflected, but for matt light. */
  reflection,
  /** What is transmitted, but for matt light. */
  refraction,
}

/** The uniform numbers in [0, 1) for one sample of a lobe. */
export class LobeSample {
  /** With `v`, it gives the direction. */
  u = 0;
  /** See `u`. */
  v = 0;
  /** What is left of the sampler's `choice` once the lobe has been picked. */
  choice = 0;
}

/** One term of a BSDF, placed at a point. */
export abstract class Lobe {
  /** Whether it is a Dirac delta, which is sampled but never evaluated. */
  delta = false;
  /** For each `Part`, about what share of the light it scatters. It is not asked where that is 0. */
  readonly shares: Float64Array = new Float64Array(3);
  /** Its colour, as the viewer sees it. */
  readonly reflectance: Color = new Color();
  /** The share of that which ambient light brings out: 1 if matt, and 0 for a mirror. */
  dullness = 1;

  /** As `Bsdf.evaluate`, for one part. */
  abstract evaluate(toLight: Vec3, part: Part, out: Scatter): void;

  /** Sets `out.direction` and `out.kind`, and for a delta the weight and `eta`. False if it has none. */
  abstract sample(numbers: LobeSample, part: Part, out: Scatter): boolean;

  /** Sets the direction and weight of its unblurred ray, for a Whitted tracer. False if it has none. */
  sharp?(part: Part, out: Scatter): boolean;

  /** For a coating: dims `weight`, which the lobes before it scatter from a direction. */
  cover?(toLight: Vec3, weight: Color): void;
}

/** Lambert's law: f = `reflectance` / π, on the viewer's side or on the far one. */
export class DiffuseLobe extends Lobe {
  /** The axis of its hemisphere. */
  protected readonly normal: Vec3 = new Vec3();
  readonly #transmits: boolean;

  /** One that `transmits` scatters to the far side. */
  constructor(transmits = false) {
    super();
    this.#transmits = transmits;
  }

  /** Moves to a point, once `reflectance` is set. */
  place(surface: Surface): void {
    this.normal.copy(surface.shading).scale(this.#transmits ? -1 : 1);
    this.shares[Part.all] = this.reflectance.max();
  }

  /** See `Lobe`. */
  evaluate(toLight: Vec3, _part: Part, out: Scatter): void {
    out.pdf = Math.max(0, this.normal.dot(toLight)) / Math.PI;
    out.weight.copy(this.reflectance).scale(out.pdf);
  }

  /** See `Lobe`. */
  sample(numbers: LobeSample, _part: Part, out: Scatter): boolean {
    scatterDiffusely(this.normal, numbers, out);
    if (this.#transmits) out.kind = RayKind.refract;
    return true;
  }
}

/** The largest number below 1. */
const ALMOST_ONE = 1 - Number.EPSILON / 2;

/** A BSDF that adds up lobes, listed from the bottom layer to the top. */
export class LobeSum implements Bsdf {
  /** See `Bsdf`. */
  specular = true;

  readonly #lobes: readonly Lobe[];
  /** For each part, the chance that each lobe is picked, and a bit that says if it is current. */
  readonly #chances: readonly Float64Array[];
  #weighed = 0;
  readonly #toViewer = new Vec3();
  readonly #albedo = new Color();
  readonly #reflectance = new Color();
  readonly #color = new Color();
  readonly #numbers = new LobeSample();
  readonly #term = new Scatter();

  /** The lobes stay the material's, which places them. */
  constructor(lobes: readonly Lobe[]) {
    this.#lobes = lobes;
    this.#chances = Array.from({ length: 3 }, () => new Float64Array(lobes.length));
  }

  /** Call it once the lobes are placed, and return its result from `at`. */
  update(surface: Surface): this {
    const lobes = this.#lobes;
    this.#toViewer.copy(surface.toViewer);
    this.#weighed = 0;
    this.specular = true;
    for (let i = 0; i < lobes.length; i++) {
      if (!lobes[i].delta && lobes[i].shares[Part.all] > 0) this.specular = false;
    }
    return this;
  }

  /** See `Bsdf`. */
  get albedo(): Color {
    return this.#addColors(true, this.#albedo.fill(0));
  }

  /** See `Bsdf`. */
  get reflectance(): Color {
    return this.#addColors(false, this.#reflectance.fill(0));
  }

  #addColors(ambient: boolean, sum: Color): Color {
    for (let i = 0; i < this.#lobes.length; i++) {
      const lobe = this.#lobes[i];
      lobe.cover?.(this.#toViewer, sum);
      sum.add(this.#color.copy(lobe.reflectance).scale(ambient ? lobe.dullness : 1));
    }
    // The lobes' colours are estimates, whose sum may overshoot.
    return sum.set(Math.min(sum.r, 1), Math.min(sum.g, 1), Math.min(sum.b, 1));
  }

  /** Chances go by the root of a share, because a faint highlight is small and so still bright. */
  #chancesOf(part: Part): Float64Array {
    const lobes = this.#lobes, chances = this.#chances[part];
    if (this.#weighed & 1 << part) return chances;
    this.#weighed |= 1 << part;
    if (lobes.length === 1) {
      chances[0] = lobes[0].shares[part] > 0 ? 1 : 0;
      return chances;
    }
    let total = 0;
    for (let i = 0; i < lobes.length; i++) {
      total += chances[i] = Math.sqrt(Math.max(lobes[i].shares[part], 0));
    }
    for (let i = 0; i < lobes.length && total > 0; i++) chances[i] /= total;
    return chances;
  }

  /** See `Bsdf`. */
  evaluate(toLight: Vec3, out: Scatter): void {
    this.#evaluate(toLight, Part.all, out);
  }

  /** See `Bsdf`. */
  evaluateGlossy(toLight: Vec3, out: Scatter): void {
    this.#evaluate(toLight, Part.reflection, out);
    if (out.pdf === 0) this.#evaluate(toLight, Part.refraction, out);
  }

  #evaluate(toLight: Vec3, part: Part, out: Scatter): void {
    const lobes = this.#lobes, chances = this.#chancesOf(part), term = this.#term;
    scatterNothing(out);
    term.eta = 1;
    for (let i = 0; i < lobes.length; i++) {
      const lobe = lobes[i];
      lobe.cover?.(toLight, out.weight);
      if (lobe.delta || chances[i] === 0) continue;
      lobe.evaluate(toLight, part, term);
      out.weight.add(term.weight);
      out.pdf += chances[i] * term.pdf;
    }
    out.eta = term.eta;
  }

  /** See `Bsdf`. */
  sample(sampler: Sampler, out: Scatter): boolean {
    return this.#sample(sampler, Part.all, out);
  }

  /** See `Bsdf`. */
  reflection(out: Scatter, sampler?: Sampler): boolean {
    return sampler && !this.specular
      ? this.#sample(sampler, Part.reflection, out)
      : this.#sharp(Part.reflection, out);
  }

  /** See `Bsdf`. */
  refraction(out: Scatter, sampler?: Sampler): boolean {
    return sampler && !this.specular
      ? this.#sample(sampler, Part.refraction, out)
      : this.#sharp(Part.refraction, out);
  }

  /** One-sample MIS by the balance heuristic: one lobe gives the direction, and all weigh it. */
  #sample(sampler: Sampler, part: Part, out: Scatter): boolean {
    const lobes = this.#lobes, chances = this.#chancesOf(part), numbers = this.#numbers;
    sampler.next();
    let picked = 0, choice = sampler.choice;
    while (picked < lobes.length && choice >= chances[picked]) choice -= chances[picked++];
    if (picked === lobes.length) return false;
    numbers.u = sampler.u;
    numbers.v = sampler.v;
    numbers.choice = Math.min(choice / chances[picked], ALMOST_ONE);

    out.eta = 1;
    if (!lobes[picked].sample(numbers, part, out)) return false;
    if (!lobes[picked].delta) {
      this.#evaluate(out.direction, part, out);
      return divideByPdf(out);
    }
    for (let i = picked + 1; i < lobes.length; i++) lobes[i].cover?.(out.direction, out.weight);
    return asDeltaSample(out.kind, chances[picked], out);
  }

  /** All the unblurred rays as one, along that of the brightest. */
  #sharp(part: Part, out: Scatter): boolean {
    const lobes = this.#lobes, term = this.#term;
    let brightest = -1;
    scatterNothing(out);
    for (let i = 0; i < lobes.length; i++) {
      const lobe = lobes[i];
      if (brightest >= 0) lobe.cover?.(out.direction, out.weight);
      term.eta = 1;
      if (!(lobe.shares[part] > 0 && lobe.sharp?.(part, term))) continue;
      out.weight.add(term.weight);
      if (term.weight.max() <= brightest) continue;
      brightest = term.weight.max();
      out.direction.copy(term.direction);
      out.eta = term.eta;
    }
    out.kind = part === Part.reflection ? RayKind.reflect : RayKind.refract;
    return brightest > 0;
  }
}
