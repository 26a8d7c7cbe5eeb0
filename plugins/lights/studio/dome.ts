import {
  type Bounds,
  Color,
  type Light,
  type LightSample,
  type Sampler,
  type Surface,
  Vec3,
} from "../../../core/mod.ts";
import { sampleSphere } from "../../../kit/sampling.ts";

/** The radiance of the walls and of the ceiling. Dark walls give metal and glass their outlines. */
const WALLS = 0.09, CEILING = 0.42;

/** The sine of the elevation by which the backdrop has faded into the walls. */
const BACKDROP_TOP = 0.4;

/** How much brighter the backdrop is straight down than at the horizon. */
const SWEEP = 0.6;

const PDF = 1 / (4 * Math.PI), STEPS = 256;

/** The room as a gradient: the backdrop up to the horizon, then dim walls and a bright ceiling. */
export class Dome implements Light {
  readonly uniform = true;
  readonly power: number = 0;
  readonly #up: Vec3;
  readonly #backdrop: Color;
  readonly #output: Color;

  constructor(up: Vec3, backdrop: Color, output: Color, scene: Bounds) {
    this.#up = up;
    this.#backdrop = backdrop;
    this.#output = output;
    const mean = (this.irradiance().luminance() / Math.PI + backdrop.luminance()) / 2;
    this.power = mean * Math.PI * scene.radius() ** 2 / PDF;
  }

  /** On a level floor, by the midpoint rule. */
  irradiance(): Color {
    const sum = new Color(), radiance = new Color(), direction = new Vec3();
    for (let i = 0; i < STEPS; i++) {
      // Only the part along `up` counts. Its square is uniform under the cosine.
      direction.copy(this.#up).scale(Math.sqrt((i + 0.5) / STEPS));
      sum.add(this.radiance(direction, radiance));
    }
    return sum.scale(Math.PI / STEPS);
  }

  sample(_surface: Surface, sampler: Sampler, out: LightSample): boolean {
    sampler.next();
    this.radiance(sampleSphere(sampler, out.direction), out.weight).scale(1 / PDF);
    out.distance = Infinity;
    out.pdf = PDF;
    return true;
  }

  escape(direction: Vec3, out: LightSample): void {
    this.radiance(direction, out.weight);
    out.pdf = PDF;
  }

  radiance(direction: Vec3, out: Color): Color {
    const height = this.#up.dot(direction), low = this.#backdrop, high = this.#output;
    if (height <= 0) {
      const gain = 1 - SWEEP * height * (2 + height);
      return out.set(gain * low.r, gain * low.g, gain * low.b);
    }
    const t = Math.min(height / BACKDROP_TOP, 1), faded = t * t * (3 - 2 * t), kept = 1 - faded;
    const room = faded * (WALLS + (CEILING - WALLS) * height * height * height);
    return out.set(
      kept * low.r + room * high.r,
      kept * low.g + room * high.g,
      kept * low.b + room * high.b,
    );
  }
}
