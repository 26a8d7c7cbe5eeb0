/**
 * Checks of an integrator. One that claims to be physical is put in furnaces: scenes that look the
 * same everywhere, with a radiance that has a closed form.
 */
import { Color, type Integrator, Ray, type Sampler, Surface, type Triple } from "../../core/mod.ts";
import { describeRay } from "../render/describe_ray.ts";
import { TileRenderer } from "../render/tile_renderer.ts";
import { collect, type Finding } from "./findings.ts";
import type { Fixture, Parameters } from "./fixture.ts";
import { show, showTriple } from "./format.ts";
import { ColorMean, isLight } from "./measures.ts";
import { STAND_IN as type } from "./stand_ins.ts";

const RULES = {
  runs: "`radiance` does not throw.",
  sane: "`radiance` writes a colour that is finite and not negative, for a miss too. It is never " +
    "NaN, and never added to what `out` held.",
  hit: "`radiance` returns whether the eye ray hit anything. A transparent picture rests on that.",
  furnace:
    "An integrator that says it is `physical` gives the closed form in a furnace, within 3%.",
};

/** At 0.5, the light of more than five bounces is 1.6% of the whole. */
const ALBEDO: Triple = [0.5, 0.35, 0.2];
const TOLERANCE = 0.03, SIDE = 32, SAMPLES = 8, RADIUS = 2;

interface Furnace {
  readonly keys: Parameters;
  /** The radiance, by the albedo. */
  radiance(albedo: number): number;
}

const ball = (material: Parameters, radius = RADIUS): Parameters => ({
  type,
  radius,
  material: { type, ...material },
});
const OUTSIDE = { from: [0, 0, 2 * RADIUS], at: [0, 0, 0], fov: 20 };
const INSIDE = { from: [0, 0, RADIUS / 2], at: [0, 0, RADIUS], fov: 90 };
const SKY = [{ type }];
const BULBS = [0, 2 * RADIUS].map((z) => ({
  type,
  position: [0, 0, -z],
  strength: Math.PI * RADIUS ** 2,
}));

/** From the simplest up, so that the first to fail says the most. */
const FURNACES: Readonly<Record<string, Furnace>> = {
  "A matt ball under a white sky": {
    keys: { camera: OUTSIDE, lights: SKY, objects: [ball({ albedo: ALBEDO })] },
    radiance: (albedo) => albedo,
  },
  "A mirror ball under a white sky": {
    keys: { camera: OUTSIDE, lights: SKY, objects: [ball({ albedo: ALBEDO, specular: true })] },
    radiance: (albedo) => albedo,
  },
  "The inside of a matt ball that glows with radiance 1": {
    keys: { camera: INSIDE, lights: [], objects: [ball({ albedo: ALBEDO, glow: 1 })] },
    radiance: (albedo) => 1 / (1 - albedo),
  },
  "The inside of a matt ball, with a point light at its centre and other lights outside": {
    keys: { camera: INSIDE, lights: [...BULBS, ...SKY], objects: [ball({ albedo: ALBEDO })] },
    radiance: (albedo) => albedo / (1 - albedo),
  },
};

function checkProtocol({ product, scene }: Fixture<Integrator>, sampler: Sampler): Finding[] {
  return collect(RULES, (fail) => {
    new TileRenderer(scene).beginPass(0, 1);
    for (let trial = 0; trial < 100; trial++) {
      const ray = new Ray(), color = new Color().fill(NaN);
      ray.origin.set((trial - 50) / 32, 0.25, 4);
      ray.direction.set(0, 0, -1);
      const hits = scene.world.intersect(new Ray().copy(ray), new Surface()) !== undefined;
      sampler.start(0, trial);
      const said = product.radiance(new Ray().copy(ray), sampler, color);
      const what = `For ${describeRay(ray)}, which ${hits ? "hits" : "misses"} a ball,`;
      if (!isLight(color)) fail("sane", `${what} \`out\` was left as ${showTriple(color)}`);
      if (said !== hits) fail("hit", `${what} it returned ${said}`);
    }
  });
}

async function checkFurnace(fixture: Fixture, name: string): Promise<Finding[]> {
  const { keys, radiance } = FURNACES[name], mean = new ColorMean();
  const { scene } = await fixture.rebuild({
    ...keys,
    image: { width: SIDE, height: SIDE, samples: SAMPLES },
  });
  const task = { left: 0, top: 0, width: SIDE, height: SIDE, first: 0, count: SAMPLES };
  const { pixels } = new TileRenderer(scene).render(task);
  for (let at = 0; at < 4 * SIDE * SIDE; at += 4) {
    mean.add(Color.of([pixels[at], pixels[at + 1], pixels[at + 2]]));
  }
  const expected = ALBEDO.map(radiance);
  const fits = mean.channels.every(({ value, margin }, i) =>
    Math.abs(value - expected[i]) <= TOLERANCE * expected[i] + margin / 2
  );
  const found = `came to ${showTriple(mean.value)}, not ${show(...expected)}`;
  const example = `${name}, of albedo ${show(...ALBEDO)}, ${found}`;
  return fits ? [] : [{ rule: RULES.furnace, example }];
}

export async function checkIntegrator(
  fixture: Fixture<Integrator>,
  sampler: Sampler,
): Promise<Finding[]> {
  const findings = checkProtocol(fixture, sampler);
  for (const name of fixture.product.physical ? Object.keys(FURNACES) : []) {
    if (findings.length === 0) findings.push(...await checkFurnace(fixture, name));
  }
  return findings;
}
