import {
  Color,
  definePlugin,
  type Light,
  type LightSample,
  type Sampler,
  schema,
  type Surface,
  Vec3,
} from "../../../core/mod.ts";
import { sampleCosineHemisphere, sampleSphere } from "../../../kit/sampling.ts";
import { brightness, outputOf } from "../_lamp.ts";
import { SkyModel, sunlight } from "./daylight.ts";
import { Sun } from "./sun.ts";

/** Scene units for a kilolux: white paint under a high sun, in about 115 klx, then shows 1. */
const PER_KILOLUX = Math.PI / 115;

/** The sine of the angle below the horizon over which haze gives way to the ground. */
const HAZE = 0.03;

const SPHERE = 4 * Math.PI;

/** The irradiance from a sky on level ground, by a Fibonacci lattice. */
function irradianceFrom(model: SkyModel, up: Vec3): Color {
  const points = 233, sum = new Color(), radiance = new Color(), direction = new Vec3();
  for (let i = 0; i < points; i++) {
    sampleCosineHemisphere({ u: (i + 0.5) / points, v: i * 144 % points / points }, up, direction);
    sum.add(model.radiance(direction, radiance));
  }
  return sum.scale(Math.PI / points);
}

/** The sky without its sun, over a matt plain that both of them light. */
class Dome implements Light {
  readonly uniform = true;
  power = 0;
  parts: readonly Light[] = [];
  readonly #model: SkyModel;
  readonly #up: Vec3;
  readonly #factor: Color;
  readonly #ground: Color;

  constructor(model: SkyModel, up: Vec3, factor: Color, ground: Color) {
    this.#model = model;
    this.#up = up;
    this.#factor = factor;
    this.#ground = ground;
  }

  sample(_surface: Surface, sampler: Sampler, out: LightSample): boolean {
    sampler.next();
    this.escape(sampleSphere(sampler, out.direction), out);
    out.weight.scale(SPHERE);
    out.distance = Infinity;
    return true;
  }

  escape(direction: Vec3, out: LightSample): void {
    const below = Math.min(Math.max(-this.#up.dot(direction) / HAZE, 0), 1);
    const { weight } = out, { r, g, b } = this.#ground;
    if (below < 1) this.#model.radiance(direction, weight).scale(1 - below);
    else weight.fill(0);
    weight.set(weight.r + below * r, weight.g + below * g, weight.b + below * b).multiply(
      this.#factor,
    );
    out.pdf = 1 / SPHERE;
  }
}

export default definePlugin({
  api: 1,
  kind: "light",
  name: "sky",
  description: "Daylight: the sun and a clear sky, from where the sun stands. A low sun is dim " +
    "and red. Rays that miss see it in place of `background`.",
  parameters: {
    elevation: schema.optional(schema.between(0, 90), "The sun's degrees above the horizon.", 40),
    azimuth: schema.optional(
      schema.number,
      "Its degrees from north toward east. East is +x, and north is -z, or with z up, +y.",
      135,
    ),
    up: schema.optional(schema.oneOf("y", "z"), "The axis that points to the zenith.", "y"),
    turbidity: schema.optional(schema.between(2, 10), "From 2, very clear, to 10, hazy.", 3),
    ground: schema.optional(schema.color, "The albedo of the land below the horizon.", 0.25),
    sun: schema.optional(schema.nonNegative, "A factor on the sun alone. 0 leaves the sky.", 1),
    sunSize: schema.optional(
      schema.between(0.01, 30),
      "The sun's diameter in degrees. A larger one is as strong, with softer shadows.",
      0.53,
    ),
    ...brightness("A factor on it all. At 1, white matt paint under a high sun shows about 1."),
  },
  examples: [{}, { elevation: 8, azimuth: 250, turbidity: 4, intensity: 3 }],

  create(params, { bounds }): Light {
    const [elevation, azimuth] = [params.elevation, params.azimuth].map((a) => a * Math.PI / 180);
    const east = Math.cos(elevation) * Math.sin(azimuth), height = Math.sin(elevation);
    const north = Math.cos(elevation) * Math.cos(azimuth), yUp = params.up === "y";
    const up = Vec3.of(yUp ? [0, 1, 0] : [0, 0, 1]);
    const toSun = Vec3.of(yUp ? [east, height, -north] : [east, north, height]);

    const factor = outputOf(params).scale(PER_KILOLUX);
    const model = new SkyModel(up, toSun, params.turbidity), skylight = irradianceFrom(model, up);
    const direct = sunlight(height, params.turbidity).scale(params.sun);
    const ground = new Color().copy(direct).scale(height).add(skylight)
      .multiply(Color.of(params.ground)).scale(1 / Math.PI);

    const dome = new Dome(model, up, factor, ground);
    const meanRadiance = skylight.scale(1 / Math.PI).add(ground).multiply(factor).luminance() / 2;
    dome.power = SPHERE * Math.PI * bounds.radius() ** 2 * meanRadiance;
    if (params.sun > 0) {
      dome.parts = [new Sun(toSun, params.sunSize, direct.multiply(factor), bounds)];
    }
    return dome;
  },
});
