import {
  type Bsdf,
  Color,
  definePlugin,
  type Integrator,
  type Material,
  type Sampler,
  schema,
  type Surface,
} from "../../../core/mod.ts";
import { type BouncedLight, Whitted } from "../_whitted.ts";
import { Anchor, Exchange, mattAlbedo } from "./exchange.ts";
import { solve } from "./solve.ts";
import { Surfels } from "./surfels.ts";

/** The limits of the Whitted tracer that shows the solution. */
const MAX_DEPTH = 16, THRESHOLD = 0.002, MOST_LAMPS = 32;

/** Shows a solution: the light that has bounced between matt surfaces. */
class Solution implements BouncedLight {
  readonly #surfels: Surfels;
  readonly #exchange: Exchange;
  readonly #site = new Anchor();
  readonly #front = new Color();
  readonly #back = new Color();
  readonly #light = new Color();

  constructor(surfels: Surfels, exchange: Exchange) {
    this.#surfels = surfels;
    this.#exchange = exchange;
  }

  add(surface: Surface, _material: Material, bsdf: Bsdf, sampler: Sampler, sum: Color): void {
    const front = mattAlbedo(bsdf, surface, 1, this.#front);
    const back = mattAlbedo(bsdf, surface, -1, this.#back);
    if (front.max() > 0) sum.addProduct(front, this.#bounced(surface, 1, sampler));
    if (back.max() > 0) sum.addProduct(back, this.#bounced(surface, -1, sampler));
  }

  /** A detail too small to have a surfel gathers from those around it, with one ray a sample. */
  #bounced(surface: Surface, side: number, sampler: Sampler): Color {
    const exchange = this.#exchange, light = this.#light, site = this.#site.set(surface, side);
    if (this.#surfels.interpolate(site, light)) return light;
    sampler.next();
    if (!exchange.gather(site, sampler, sampler)) return exchange.glow;
    if (!this.#surfels.interpolate(exchange.end, light)) light.fill(0);
    exchange.addDirect(exchange.end, sampler, light);
    return light.multiply(exchange.weight).add(exchange.glow);
  }
}

export default definePlugin({
  api: 1,
  kind: "integrator",
  name: "radiosity",
  description: "Classic ray tracing plus the light that bounces between matt surfaces, without " +
    "noise. That is solved once for the whole scene, whatever the camera, on any shapes.",
  parameters: {
    elements: schema.optional(
      schema.integer(16, 1_000_000),
      "About how many surface elements there are. More give sharper bounced light.",
      3000,
    ),
    rays: schema.optional(
      schema.integer(8, 65_536),
      "The rays that find each element's form factors. More take out blotches.",
      256,
    ),
    bounces: schema.optional(
      schema.integer(1, 4096),
      "The most times that light is passed on. It stops sooner once little is left.",
      256,
    ),
  },
  examples: [{ elements: 200, rays: 32 }],

  create(quality, context): Integrator {
    const { world, bounds } = context;
    const solved = context.share(() => solve(world, bounds, quality));
    const solution = new Solution(new Surfels(solved), new Exchange(world));
    return new Whitted(world, MAX_DEPTH, THRESHOLD, MOST_LAMPS, solution);
  },
});
