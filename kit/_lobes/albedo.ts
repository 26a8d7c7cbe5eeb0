import { Color, Surface, Vec3 } from "../../core/mod.ts";
import { Ggx } from "../scattering.ts";
import { LobeSample } from "./sum.ts";

/** The steps of a table: in roughness, and in the root of the cosine, to resolve grazing angles. */
const ROWS = 40, COLUMNS = 24;

/** A Fibonacci lattice of this many points, with this generator, integrates over the facets. */
const POINTS = 144, GENERATOR = 89;

/** The albedo of a lobe, or some other share of light, for a roughness and the view's cosine. */
export type AlbedoFunction = (roughness: number, cosine: number) => number;

const tables = new WeakMap<AlbedoFunction, Float64Array[]>();

/**
 * A table of directional albedo. Each row is worked out when first read, so a scene pays only for
 * the roughnesses that it shows. Objects that are given the same function share their rows.
 */
export class AlbedoTable {
  /** The cosine-weighted mean over the hemisphere, at the selected roughness. */
  mean = 0;
  readonly #albedo: AlbedoFunction;
  readonly #rows: Float64Array[];
  readonly #selected = new Float64Array(COLUMNS + 2);
  #alpha = -0.5;
  /** What `select` and `at` pass on. */
  private argument = 0.5;

  /** Calls `albedo` only later. */
  constructor(albedo: AlbedoFunction) {
    this.#albedo = albedo;
    this.#rows = tables.get(albedo) ?? new Array(ROWS + 1);
    tables.set(albedo, this.#rows);
  }

  /** The function that is the mean of `share` over the visible normals of GGX. */
  static overFacets(share: (facets: Ggx, facet: Vec3) => number): AlbedoFunction {
    const surface = new Surface(), facets = new Ggx(), facet = new Vec3();
    const numbers = new LobeSample(), color = new Color();
    surface.shading.set(0, 0, 1);
    return (roughness, cosine) => {
      surface.toViewer.set(Math.sqrt(1 - cosine * cosine), 0, cosine);
      facets.place(surface, color.fill(roughness));
      if (facets.smooth) return share(facets, facets.normal);
      let sum = 0;
      for (let i = 0; i < POINTS; i++) {
        // Most points go to the steep facets, which lose the light. By symmetry half a turn will do.
        const rest = (i + 0.5) / POINTS;
        numbers.u = 1 - rest * rest;
        numbers.v = (i * GENERATOR % POINTS + 0.5) / (2 * POINTS);
        sum += 2 * rest * share(facets, facets.sample(numbers, facet));
      }
      return sum / POINTS;
    };
  }

  // The next two only pass numbers through fields. That keeps them short enough for V8 always to
  // inline them, so that no number is boxed.

  /** Goes to the roughness whose square is `alpha`. */
  select(alpha: number): void {
    this.argument = alpha;
    this.blendRows();
  }

  /** The value for a direction with this cosine, on either side. */
  at(cosine: number): number {
    this.argument = cosine;
    this.interpolate();
    return this.argument;
  }

  /** Interpolates between two rows, for the α in `argument`. */
  private blendRows(): void {
    if (this.argument === this.#alpha) return;
    const place = Math.sqrt(this.#alpha = this.argument) * ROWS,
      index = place | 0,
      upper = place - index;
    const low = this.#row(index), high = upper > 1e-9 ? this.#row(index + 1) : low;
    const selected = this.#selected;
    for (let i = 0; i < selected.length; i++) selected[i] = low[i] + upper * (high[i] - low[i]);
    this.mean = selected[COLUMNS + 1];
  }

  /** Replaces the cosine in `argument` with its value. */
  private interpolate(): void {
    const place = Math.sqrt(Math.abs(this.argument)) * COLUMNS,
      index = Math.min(place | 0, COLUMNS - 1);
    const low = this.#selected[index];
    this.argument = low + (place - index) * (this.#selected[index + 1] - low);
  }

  /** The values at one roughness, and then their mean. */
  #row(index: number): Float64Array {
    if (this.#rows[index]) return this.#rows[index];
    const row = this.#rows[index] = new Float64Array(COLUMNS + 2);
    for (let i = 0; i <= COLUMNS; i++) {
      row[i] = this.#albedo(index / ROWS, Math.max((i / COLUMNS) ** 2, 1e-4));
    }
    // The exact integral of what `at` interpolates, against 2 cos θ d cos θ = d(t⁴).
    for (let i = 0; i < COLUMNS; i++) {
      const fifths = ((i + 1) ** 5 - i ** 5) / 5;
      const integral = row[i] * (fifths - i ** 4) + row[i + 1] * ((i + 1) ** 4 - fifths);
      row[COLUMNS + 1] += integral / COLUMNS ** 4;
    }
    return row;
  }
}
