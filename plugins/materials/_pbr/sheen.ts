import { Color, RayKind, type Scatter, type Surface, Vec3 } from "../../../core/mod.ts";
import { AlbedoTable, Lobe, type LobeSample, Part } from "../../../kit/lobes.ts";
import { aroundAxis } from "../../../kit/sampling.ts";
import { scatterNothing } from "../../../kit/scattering.ts";

/** Smoother fibres shine only in a band too narrow to sample. */
const SMOOTHEST = 0.1;

/**
 * Upright fibres: the "Charlie" distribution and the fit to its shadowing. Conty Estevez and Kulla,
 * "Production Friendly Microfacet Sheen BRDF", 2017.
 */
class Charlie {
  alpha = 1;
  cosView = 1;
  #viewLambda = 0;

  place(roughness: number, cosView: number): void {
    this.alpha = Math.min(Math.max(roughness, SMOOTHEST), 1) ** 2;
    this.cosView = Math.max(cosView, Number.EPSILON);
    this.#viewLambda = this.#lambda(this.cosView);
  }

  /** f · cos θ, given also the cosine between the light and the viewer. */
  scattered(cosLight: number, cosBetween: number): number {
    const cosSquared = (this.cosView + cosLight) ** 2 / (2 + 2 * cosBetween);
    const power = 1 / this.alpha;
    const density = (2 + power) * Math.max(1 - cosSquared, 0) ** (power / 2) / (2 * Math.PI);
    return density / (4 * this.cosView * (1 + this.#viewLambda + this.#lambda(cosLight)));
  }

  #lambda(cosine: number): number {
    return Math.exp(cosine < 0.5 ? this.#fit(cosine) : 2 * this.#fit(0.5) - this.#fit(1 - cosine));
  }

  #fit(x: number): number {
    const t = (1 - this.alpha) ** 2, power = Math.max(x, 0) ** (0.19823 - 0.03022 * t);
    return (21.5473 + 3.7772 * t) / (1 + (3.82987 - 0.50552 * t) * power) +
      (0.70367 * t - 1.9776) * x - 4.32054 - 0.53913 * t;
  }
}

/** The midpoint rule, with most of its rings near the horizon. */
function charlieAlbedo(roughness: number, cosView: number): number {
  const rings = 24, spokes = 12, fibres = new Charlie(), sinView = Math.sqrt(1 - cosView ** 2);
  fibres.place(roughness, cosView);
  let sum = 0;
  for (let ring = 0.5; ring < rings; ring++) {
    const cosine = (ring / rings) ** 2, sines = sinView * Math.sqrt(1 - cosine * cosine);
    for (let spoke = 0.5; spoke < spokes; spoke++) {
      const between = cosView * cosine + sines * Math.cos(Math.PI * spoke / spokes);
      sum += fibres.scattered(cosine, between) * 2 * ring / rings;
    }
  }
  return sum * 2 * Math.PI / (rings * spokes);
}

/** The sheen of cloth, over a base that it dims by its albedo as glTF does. */
export class Sheen extends Lobe {
  readonly #fibres = new Charlie();
  readonly #albedo = new AlbedoTable(charlieAlbedo);
  readonly #color = new Color();
  readonly #normal = new Vec3();
  readonly #toViewer = new Vec3();
  #viewAlbedo = 0;

  place({ shading, toViewer }: Surface, color: Color, roughness: Color): void {
    this.#normal.copy(shading);
    this.#toViewer.copy(toViewer);
    this.#color.copy(color);
    this.#fibres.place(roughness.r, shading.dot(toViewer));
    this.#albedo.select(this.#fibres.alpha);
    this.#viewAlbedo = this.#albedo.at(this.#fibres.cosView);
    this.reflectance.copy(color).scale(Math.min(this.#viewAlbedo, 1));
    this.shares[Part.all] = color.max() * Math.max(Math.min(this.#viewAlbedo, 1), 1e-3);
  }

  evaluate(toLight: Vec3, _part: Part, out: Scatter): void {
    const cosine = this.#normal.dot(toLight);
    if (cosine <= 0) return scatterNothing(out);
    // The fit gains energy at grazing angles. Both directions' albedos take that back, reciprocally.
    const excess = Math.max(1, this.#viewAlbedo, this.#albedo.at(cosine));
    out.weight.copy(this.#color)
      .scale(this.#fibres.scattered(cosine, this.#toViewer.dot(toLight)) / excess);
    out.pdf = 0.5 / Math.PI;
  }

  sample(numbers: LobeSample, _part: Part, out: Scatter): boolean {
    out.direction.z = 1 - numbers.u;
    aroundAxis(numbers, this.#normal, out.direction);
    out.kind = RayKind.diffuse;
    return true;
  }

  override cover(toLight: Vec3, weight: Color): void {
    const taken = Math.max(this.#viewAlbedo, this.#albedo.at(this.#normal.dot(toLight)));
    weight.scale(Math.max(1 - this.#color.max() * Math.min(taken, 1), 0));
  }
}
