/** Checks of a light: sane numbers, sampling that fits its density, and photons of the right power. */
import {
  type Bounds,
  Color,
  type Light,
  LightSample,
  Ray,
  type Sampler,
  Vec3,
} from "../../core/mod.ts";
import { chiSquare, toDirection } from "./chi_square.ts";
import { collect, type Finding, type Report } from "./findings.ts";
import { checkPosition, POSITION_RULES } from "./light_position.ts";
import { agree, ColorMean, isAmount, isLight, isMultiple, isUnit, surfaceAt } from "./measures.ts";
import { show, showSample, showTriple } from "./format.ts";

const RULES = {
  runs: "No method of a light throws.",
  sane: "Directions have unit length, distances are above 0, and colours and densities are " +
    "finite and not negative.",
  power: "`power` is finite, and above 0 if `sample` gives any light.",
  agree: "`sample` gives the pdf that `escape` gives for its direction, and that radiance over it.",
  density: "`sample` picks directions with the density that it reports.",
  energy: "The photons from `emit` carry as much light into the scene as `sample` says arrives.",
  sampledOnly: "A light with `sampledOnly` gives a pdf of 0.",
  ...POSITION_RULES,
};

const BLACK = new Color();

type Fail = Report<typeof RULES>;

/**
 * Tries a light, and returns one finding for each rule that it breaks. `scene` is the box that the
 * light was created for. A light that only adds an `object` has nothing here to check.
 */
export function checkLight(
  light: Light,
  scene: Bounds,
  sampler: Sampler,
  trials = 20_000,
): Finding[] {
  return collect(RULES, (fail, findings) => {
    if (!isAmount(light.power)) fail("power", `It is ${light.power}`);
    if (light.ambient && !isLight(light.ambient)) {
      fail("sane", `\`ambient\` is ${showTriple(light.ambient)}`);
    }
    if (!light.sample) return;
    const center = scene.center(new Vec3()), radius = scene.radius() / 2;
    const arriving = fluxBySamples(light, center, radius, sampler, trials, fail);
    if (arriving.value.max() > 0 && light.power === 0) fail("power", "It is 0");
    checkPosition(light, center, radius, sampler, fail);
    if (light.escape) checkSky(light, center, sampler, trials, fail);
    if (!light.emit || findings.length > 0) return;

    const carried = fluxByPhotons(light, center, radius, sampler, 10 * trials, fail);
    if (arriving.agrees(carried, 0.02)) return;
    const ball = `a ball of radius ${show(radius)} at ${showTriple(center)}`;
    fail(
      "energy",
      `Into ${ball} photons carry ${showTriple(carried.value)}, not ${showTriple(arriving.value)}`,
    );
  });
}

/** Checks only where a light is. That is quick enough to do again for a scene of another size. */
export function checkLightPosition(light: Light, scene: Bounds, sampler: Sampler): Finding[] {
  return collect(RULES, (fail) => {
    if (light.sample) {
      checkPosition(light, scene.center(new Vec3()), scene.radius() / 2, sampler, fail);
    }
  });
}

function isSane({ direction, weight, pdf, distance }: LightSample): boolean {
  return isUnit(direction) && isLight(weight) && isAmount(pdf) && distance > 0;
}

/** The flux into a ball, from samples of the light at points all over it. */
function fluxBySamples(
  light: Light,
  center: Vec3,
  radius: number,
  sampler: Sampler,
  trials: number,
  fail: Fail,
): ColorMean {
  const flux = new ColorMean(), arrival = new LightSample(), area = 4 * Math.PI * radius * radius;
  for (let trial = 0; trial < trials; trial++) {
    sampler.start(0, trial);
    sampler.next();
    const normal = toDirection(sampler.u, sampler.v);
    const point = new Vec3().copy(center).addScaled(normal, radius);
    arrival.distance = arrival.pdf = arrival.weight.r = NaN; // So that what is not written shows.
    if (!light.sample!(surfaceAt(point, normal, normal), sampler, arrival)) flux.add(BLACK);
    else if (isSane(arrival)) {
      if (light.sampledOnly && arrival.pdf > 0) {
        fail("sampledOnly", `It gave ${showSample(arrival)}`);
      }
      flux.add(arrival.weight.scale(area * Math.max(0, normal.dot(arrival.direction))));
    } else {
      const gave = `distance ${arrival.distance}, ${showSample(arrival)}`;
      fail("sane", `At ${showTriple(point)}, \`sample\` gave ${gave}`);
    }
  }
  return flux;
}

/** The flux into a ball, from the photons that enter it. */
function fluxByPhotons(
  light: Light,
  center: Vec3,
  radius: number,
  sampler: Sampler,
  trials: number,
  fail: Fail,
): ColorMean {
  const total = new ColorMean(), ray = new Ray(), flux = new Color(), toCenter = new Vec3();
  for (let trial = 0; trial < trials; trial++) {
    sampler.start(1, trial);
    ray.origin.x = flux.r = NaN;
    const emits = light.emit!(sampler, ray, flux), { origin, direction } = ray;
    if (emits && !(isUnit(direction) && isLight(flux) && isAmount(origin.norm1()))) {
      const path = `from ${showTriple(origin)} along ${showTriple(direction)}`;
      fail("sane", `\`emit\` gave flux ${showTriple(flux)} ${path}`);
    }
    const ahead = toCenter.copy(center).subtract(origin).dot(direction);
    const outside = toCenter.dot(toCenter) - radius * radius;
    total.add(emits && outside > 0 && ahead > Math.sqrt(outside) ? flux : BLACK);
  }
  return total;
}

/** Compares the samples of a surrounding light with what `escape` says of their directions. */
function checkSky(light: Light, point: Vec3, sampler: Sampler, trials: number, fail: Fail): void {
  const up = Vec3.of([0, 1, 0]), surface = surfaceAt(point, up, up);
  const arrival = new LightSample(), seen = new LightSample(), directions: Vec3[] = [];
  const density = (direction: Vec3): number => {
    seen.pdf = seen.weight.r = NaN;
    light.escape!(direction, seen);
    seen.direction.copy(direction);
    if (isLight(seen.weight) && isAmount(seen.pdf)) return seen.pdf;
    fail("sane", `\`escape\` gave ${showSample(seen)}`);
    return 0;
  };
  for (let trial = 0; trial < trials; trial++) {
    sampler.start(2, trial);
    if (!light.sample!(surface, sampler, arrival) || !isSane(arrival)) continue;
    const { direction, weight, pdf } = arrival;
    if (pdf === 0) continue;
    directions.push(new Vec3().copy(direction));
    if (!agree(density(direction), pdf) || !isMultiple(seen.weight, weight, pdf)) {
      fail("agree", `\`sample\` gave ${showSample(arrival)}; \`escape\` ${showSample(seen)}`);
    }
  }
  const misfit = chiSquare(directions, trials, density, sampler);
  if (misfit) fail("density", misfit);
}
