import { type Color, Vec3 } from "../../../core/mod.ts";
import { schlickWeight } from "../../../kit/scattering.ts";

/**
 * Gaussians fitted to the CIE colour-matching functions over frequency, in metres: for each, which
 * of X, Y and Z it belongs to, its height, its centre and its variance.
 */
const GAUSSIANS = [
  [0, 5.4856e-13, 1.6810e6, 4.3278e9],
  [0, 9.7470e-14, 2.2399e6, 4.5282e9],
  [1, 4.4201e-13, 1.7953e6, 9.3046e9],
  [2, 5.2481e-13, 2.2084e6, 6.6121e9],
].map(([axis, height, centre, variance]) => ({
  axis,
  area: height * Math.sqrt(2 * Math.PI * variance) / 1.0685e-7,
  centre,
  variance,
}));

/** The rows of the matrix from XYZ to linear sRGB. */
const TO_RGB = [
  Vec3.of([3.2404542, -1.5371385, -0.4985314]),
  Vec3.of([-0.9692660, 1.8760108, 0.0415560]),
  Vec3.of([0.0556434, -0.2040259, 1.0572252]),
];

/** The orders of interference that are summed. */
const ORDERS = 2;

/**
 * Interference in a thin film over a base, as glTF's iridescence has it: Airy's sum, integrated over
 * the spectrum in Fourier space. Belcour and Barla, "A Practical Extension to Microfacet Theory for
 * the Modeling of Varying Iridescence", 2017.
 */
export class ThinFilm {
  /** How much of the surface it covers. */
  coverage = 0;
  readonly #ior: number = 1;
  /** The index in use, which fades to that of air as the film vanishes. */
  #index = 1;
  #nanometres = 0;
  /** What the film's top reflects, and Schlick's weight at its bottom. */
  #top = 0;
  #rise = 0;
  /** For each order, what the eye makes of its wave in red, green and blue. */
  readonly #waves = new Float64Array(3 * ORDERS);
  readonly #xyz = new Float64Array(3);
  readonly #channels = new Float64Array(3);

  constructor(ior: number) {
    this.#ior = ior;
  }

  /** Takes the coverage and the thickness from the red channels. */
  place(coverage: Color, nanometres: Color): void {
    const fade = Math.min(nanometres.r / 0.03, 1);
    this.coverage = nanometres.r > 0 ? Math.min(coverage.r, 1) : 0;
    this.#nanometres = nanometres.r;
    this.#index = 1 + (this.#ior - 1) * fade * fade * (3 - 2 * fade);
  }

  /** Turns to the angle with this cosine. */
  meet(cosine: number): void {
    const index = this.#index, headOn = ((index - 1) / (index + 1)) ** 2, xyz = this.#xyz;
    const cosInside = Math.sqrt(1 - (1 - cosine * cosine) / (index * index));
    this.#top = headOn + (1 - headOn) * schlickWeight(cosine);
    this.#rise = schlickWeight(cosInside);
    for (let order = 0; order < ORDERS; order++) {
      const phase = (order + 1) * 4e-9 * Math.PI * index * this.#nanometres * cosInside;
      xyz.fill(0);
      for (let i = 0; i < GAUSSIANS.length; i++) {
        const { axis, area, centre, variance } = GAUSSIANS[i];
        xyz[axis] += area * Math.cos(centre * phase) * Math.exp(-variance * phase * phase);
      }
      for (let channel = 0; channel < 3; channel++) {
        const { x, y, z } = TO_RGB[channel];
        this.#waves[3 * order + channel] = x * xyz[0] + y * xyz[1] + z * xyz[2];
      }
    }
  }

  /** Moves `reflected` toward what the film reflects over a base with this head-on reflectance. */
  apply(headOn: Color, reflected: Color): void {
    const channels = this.#channels, index = this.#index, top = this.#top, { coverage } = this;
    channels[0] = headOn.r, channels[1] = headOn.g, channels[2] = headOn.b;
    for (let channel = 0; channel < 3; channel++) {
      const root = Math.sqrt(Math.min(channels[channel], 0.9999)), base = (1 + root) / (1 - root);
      const inner = ((base - index) / (base + index)) ** 2;
      const bottom = inner + (1 - inner) * this.#rise, trip = Math.min(top * bottom, 0.9999);
      const beneath = (1 - top) * (1 - top) * bottom / (1 - trip);
      // A reflection off a denser medium turns the phase by half a wave.
      const step = base < index ? Math.sqrt(trip) : -Math.sqrt(trip);
      let sum = top + beneath, amplitude = 2 * (beneath - (1 - top));
      for (let order = 0; order < ORDERS; order++) {
        sum += (amplitude *= step) * this.#waves[3 * order + channel];
      }
      channels[channel] = coverage * Math.min(Math.max(sum, 0), 1);
    }
    const { r, g, b } = reflected, bare = 1 - coverage;
    reflected.set(r * bare + channels[0], g * bare + channels[1], b * bare + channels[2]);
  }
}
