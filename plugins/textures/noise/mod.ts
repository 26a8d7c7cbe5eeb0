import { definePlugin, schema, type Surface, type Texture, Vec3 } from "../../../core/mod.ts";
import { Blend } from "../_blend.ts";
import { Placement, placementParameters, type PlacementSettings } from "../_placement.ts";
import { GradientNoise } from "./gradient_noise.ts";

type Pattern = "clouds" | "turbulence" | "marble" | "wood";

interface Settings extends PlacementSettings {
  readonly pattern: Pattern;
  readonly size: number;
  readonly octaves: number;
  readonly gain: number;
  readonly distortion: number;
  readonly seed: number;
}

/** The mean of the noise's absolute value: what an octave of turbulence looks like from afar. */
const MEAN_MAGNITUDE = 0.22;

/** Added at each octave. Gradient noise is 0 on its lattice, so no two lattices should coincide. */
const SHIFT = Vec3.of([0.37, 0.61, 0.19]);

/** The patterns of Perlin, "An Image Synthesizer", 1985. */
class Noise extends Blend {
  readonly #settings: Settings;
  readonly #noise = new GradientNoise();
  readonly #placement: Placement;
  /** The point and the width of the pixel's beam, in the pattern's space. */
  readonly #point = new Vec3();
  #footprint = 0;
  readonly #position = new Vec3();
  /** The sum of the octaves. */
  #fractal = 0;
  /** The sum of their absolute values. */
  #turbulence = 0;

  constructor(low: Texture, high: Texture, settings: Settings) {
    super(low, high);
    this.#settings = settings;
    this.#placement = new Placement(settings);
  }

  protected measure(surface: Surface): void {
    const { pattern, size, distortion } = this.#settings;
    const { x, y, z } = this.#place(surface);
    this.#sumOctaves();
    let share = 0.5 + this.#fractal;
    if (pattern === "turbulence") {
      share = this.#turbulence;
    } else if (pattern === "marble") {
      const layer = (0.8 * x + 0.48 * y + 0.36 * z) / size + 1.5 * distortion * this.#turbulence;
      share = (1 - Math.abs(Math.sin(Math.PI * layer))) ** 3;
    } else if (pattern === "wood") {
      const ring = 6 * Math.sqrt(x * x + y * y) / size + distortion * this.#fractal;
      share = (ring - Math.floor(ring)) ** 2;
    }
    this.share = Math.min(Math.max(share, 0), 1);
  }

  #place(surface: Surface): Vec3 {
    const placement = this.#placement;
    this.#footprint = surface.footprint;
    if (placement.moves) {
      surface.normal.basis(this.#point, this.#position);
      const stretch = placement.vector(surface, this.#point).length();
      this.#footprint *= Math.min(stretch, placement.vector(surface, this.#position).length());
    }
    return placement.point(surface, this.#point.copy(surface.point));
  }

  /** Octaves that are too fine for the pixel give way to their mean. */
  #sumOctaves(): void {
    const { size, octaves, gain, seed } = this.#settings;
    const { x, y, z } = this.#point, p = this.#position.set(x / size, y / size, z / size);
    let fractal = 0, turbulence = 0, amplitude = 1, blur = this.#footprint / size;
    for (let octave = 0; octave < octaves; octave++, amplitude *= gain, blur *= 2) {
      const visible = Math.min(Math.max(2 - 2 * blur, 0), 1);
      if (visible > 0) this.#noise.evaluate(p.add(SHIFT), 16 * seed + octave);
      const value = visible * this.#noise.value;
      fractal += amplitude * value;
      turbulence += amplitude * (Math.abs(value) + (1 - visible) * MEAN_MAGNITUDE);
      p.scale(2);
    }
    this.#fractal = fractal;
    this.#turbulence = turbulence;
  }
}

export default definePlugin({
  api: 1,
  kind: "texture",
  name: "noise",
  description: "Fractal noise between two colours or textures: clouds, turbulence, marble or " +
    "wood. It fills space, so it needs no texture coordinates.",
  parameters: {
    low: schema.optional(schema.texture, "The ground: the stone of marble, the body of wood.", 0),
    high: schema.optional(schema.texture, "The peaks: the veins of marble, the rings of wood.", 1),
    pattern: schema.optional(
      schema.oneOf<Pattern>("clouds", "turbulence", "marble", "wood"),
      "Soft blotches, creased billows, wandering veins, or rings about the z axis.",
      "clouds",
    ),
    size: schema.optional(schema.positive, "The size of the largest features.", 1),
    octaves: schema.optional(schema.integer(1, 16), "Layers of detail, each twice as fine.", 5),
    gain: schema.optional(schema.between(0, 1), "The strength of each layer over the last.", 0.5),
    distortion: schema.optional(schema.nonNegative, "How far veins and rings wander.", 1),
    seed: schema.optional(schema.integer(0, 1_000_000), "Picks another pattern of the kind.", 0),
    ...placementParameters,
  },
  examples: [{ pattern: "marble", low: "#eeeae2", high: "#44505c", size: 0.5 }, {}],
  create: ({ low, high, ...settings }, context) =>
    new Noise(context.texture(low), context.texture(high), settings),
});
