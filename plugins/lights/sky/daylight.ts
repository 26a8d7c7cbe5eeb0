/** Preetham, Shirley and Smits, "A Practical Analytic Model for Daylight", 1999. Light is in kilolux. */
import { Color, type Vec3 } from "../../../core/mod.ts";

/** For the luminance Y and the chromaticities x and y: Perez's A to E, each as a · turbidity + b. */
// deno-fmt-ignore
const PEREZ = [
  [0.1787, -1.4630], [-0.3554, 0.4275], [-0.0227, 5.3251], [0.1206, -2.5771], [-0.0670, 0.3703],
  [-0.0193, -0.2592], [-0.0665, 0.0008], [-0.0004, 0.2125], [-0.0641, -0.8989], [-0.0033, 0.0452],
  [-0.0167, -0.2608], [-0.0950, 0.0092], [-0.0079, 0.2102], [-0.0441, -1.6537], [-0.0109, 0.0529],
];

/** The zenith's x and y: quadratics in the turbidity, of cubics in the sun's angle from the zenith. */
// deno-fmt-ignore
const ZENITH = [
  [[0.00166, -0.00375, 0.00209, 0], [-0.02903, 0.06377, -0.03202, 0.00394], [0.11693, -0.21196, 0.06052, 0.25886]],
  [[0.00275, -0.00610, 0.00317, 0], [-0.04214, 0.08970, -0.04153, 0.00516], [0.15346, -0.26756, 0.06670, 0.26688]],
];

/** The sun's illuminance above the atmosphere. */
const SOLAR_CONSTANT = 128;

/** The wavelengths, in micrometres, that stand for red, green and blue. */
const WAVELENGTHS = [0.61, 0.55, 0.465];

/** Horner's rule, from the highest power down. */
function polynomial(coefficients: readonly number[], x: number): number {
  return coefficients.reduce((sum, coefficient) => sum * x + coefficient);
}

/** The illuminance that Rayleigh scattering and aerosols leave, on a surface that faces the sun. */
export function sunlight(cosZenith: number, turbidity: number): Color {
  const degrees = Math.acos(cosZenith) * 180 / Math.PI;
  const airMass = 1 / (cosZenith + 0.15 * (93.885 - degrees) ** -1.253);
  const haze = 0.04608 * turbidity - 0.04586;
  const [r, g, b] = WAVELENGTHS.map((length) =>
    SOLAR_CONSTANT * Math.exp(-airMass * (0.008735 * length ** -4.08 + haze * length ** -1.3))
  );
  return new Color().set(r, g, b);
}

/** A clear sky without its sun. */
export class SkyModel {
  readonly #up: Vec3;
  readonly #toSun: Vec3;
  readonly #coefficients: Float64Array;
  /** For each of Y, x and y: the factor on Perez's function, and the last value. */
  readonly #scales = Float64Array.of(1, 1, 1);
  readonly #values = new Float64Array(3);

  constructor(up: Vec3, toSun: Vec3, turbidity: number) {
    this.#up = up;
    this.#toSun = toSun;
    this.#coefficients = Float64Array.from(PEREZ, ([a, b]) => a * turbidity + b);
    const angle = Math.acos(Math.min(up.dot(toSun), 1));
    const chi = (4 / 9 - turbidity / 120) * (Math.PI - 2 * angle);
    const zenith = [
      (4.0453 * turbidity - 4.9710) * Math.tan(chi) - 0.2155 * turbidity + 2.4192,
      ...ZENITH.map((cubics) => polynomial(cubics.map((c) => polynomial(c, angle)), turbidity)),
    ];
    this.#perez(up);
    this.#scales.set(zenith.map((value, i) => value / this.#values[i]));
  }

  /** Writes the luminance from a unit direction. Below the horizon it is as at the horizon. */
  radiance(direction: Vec3, out: Color): Color {
    this.#perez(direction);
    const values = this.#values, Y = values[0], X = Y * values[1] / values[2];
    const Z = Y / values[2] - X - Y;
    return out.set(
      Math.max(3.2406 * X - 1.5372 * Y - 0.4986 * Z, 0),
      Math.max(-0.9689 * X + 1.8758 * Y + 0.0415 * Z, 0),
      Math.max(0.0557 * X - 0.2040 * Y + 1.0570 * Z, 0),
    );
  }

  #perez(direction: Vec3): void {
    const c = this.#coefficients, secant = 1 / Math.max(this.#up.dot(direction), 1e-3);
    const cosSun = Math.min(Math.max(this.#toSun.dot(direction), -1), 1), angle = Math.acos(cosSun);
    for (let i = 0, at = 0; i < 3; i++, at += 5) {
      this.#values[i] = this.#scales[i] * (1 + c[at] * Math.exp(c[at + 1] * secant)) *
        (1 + c[at + 2] * Math.exp(c[at + 3] * angle) + c[at + 4] * cosSun * cosSun);
    }
  }
}
