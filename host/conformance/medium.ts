/**
 * Checks of a medium. The suite knows no density, so it compares estimates that must have the same
 * mean: `sample` with `transmittance`, and a range with its two halves.
 */
import {
  Bounds,
  Color,
  type Medium,
  MediumSample,
  Ray,
  type Sampler,
  Vec3,
} from "../../core/mod.ts";
import { describeRay } from "../render/describe_ray.ts";
import { toDirection } from "./chi_square.ts";
import { collect, type Finding, type Report } from "./findings.ts";
import { showTriple } from "./format.ts";
import { ColorMean, isLight, isSameRay } from "./measures.ts";
import { rayFrom, step } from "./shape_probe.ts";

const RULES = {
  runs: "No method of a medium throws.",
  sane: "Weights and transmittances are always written, finite and not negative, for an endless " +
    "range too. A ray scatters within its range, with an `anisotropy` between -1 and 1.",
  ray: "A medium never changes the ray.",
  energy: "A medium adds no light: what passes and what scatters come to 1 at most.",
  passes: "The mean weight of the samples that pass is the transmittance.",
  splits: "Light crosses a range as it crosses the two halves in turn, and scatters in each half " +
    "as it does when that is the whole range.",
  throughput: "`out.throughput` changes the noise of the samples, but not their mean.",
  length: "One unit of t is one unit of length in the scene, however long the direction is.",
  bounds: "Outside `bounds` all light passes.",
};

type Fail = Report<typeof RULES>;

const RAYS = 3, TRIALS = 3000;
const WHITE = new Color().fill(1), TINTED = Color.of([1, 0.2, 0.05]);

/** The mean weights of the ways in which a flight can end. */
interface Flights {
  readonly passed: ColorMean;
  /** Scattered in the first half of the range, in the second, and in either. */
  readonly near: ColorMean;
  readonly far: ColorMean;
  readonly scattered: ColorMean;
}

class MediumProbe {
  readonly #medium: Medium;
  readonly #sampler: Sampler;
  readonly #fail: Fail;
  #stream = 0;

  constructor(medium: Medium, sampler: Sampler, fail: Fail) {
    this.#medium = medium;
    this.#sampler = sampler;
    this.#fail = fail;
  }

  /** The transmittance of some rays in a row: the mean of the product of an estimate for each. */
  transmittance(rays: readonly Ray[], trials = TRIALS): ColorMean {
    const mean = new ColorMean(), product = new Color();
    this.#repeat(trials, () => {
      product.fill(1);
      for (const ray of rays) product.multiply(this.#estimate(ray));
      mean.add(product);
    });
    return mean;
  }

  /** Samples a ray, after the light has crossed `before`. */
  flights(ray: Ray, throughput: Color, before?: Ray, trials = TRIALS): Flights {
    const [passed, near, far, scattered] = [0, 1, 2, 3].map(() => new ColorMean());
    const middle = (ray.tMin + ray.tMax) / 2, black = new Color();
    this.#repeat(trials, () => {
      const { t, weight } = this.#sample(ray, throughput);
      if (before) weight.multiply(this.#estimate(before));
      passed.add(t === Infinity ? weight : black);
      near.add(t < middle ? weight : black);
      far.add(t >= middle && t < Infinity ? weight : black);
      scattered.add(t < Infinity ? weight : black);
    });
    return { passed, near, far, scattered };
  }

  #repeat(trials: number, work: () => void): void {
    this.#stream++;
    for (let trial = 0; trial < trials; trial++) {
      this.#sampler.start(this.#stream, trial);
      work();
    }
  }

  #estimate(ray: Ray): Color {
    const out = new Color().fill(NaN), given = new Ray().copy(ray);
    this.#medium.transmittance(given, this.#sampler, out);
    if (!isSameRay(given, ray)) this.#fail("ray", `\`transmittance\` changed ${describeRay(ray)}`);
    if (isLight(out)) return out;
    this.#fail("sane", `For ${describeRay(ray)}, \`transmittance\` gave ${showTriple(out)}`);
    return out.fill(0);
  }

  /** `t` is infinite if it does not scatter. */
  #sample(ray: Ray, throughput: Color): { t: number; weight: Color } {
    const out = new MediumSample(), given = new Ray().copy(ray), { weight } = out;
    out.throughput.copy(throughput);
    out.t = out.anisotropy = weight.r = NaN;
    const scatters = this.#medium.sample(given, this.#sampler, out), { t, anisotropy } = out;
    if (!isSameRay(given, ray)) this.#fail("ray", `\`sample\` changed ${describeRay(ray)}`);
    const fits = t >= ray.tMin && t <= ray.tMax && t < Infinity && Math.abs(anisotropy) < 1;
    if (isLight(weight) && (!scatters || fits)) return { t: scatters ? t : Infinity, weight };
    const event = scatters ? `, t = ${t} and anisotropy ${anisotropy}` : "";
    this.#fail(
      "sane",
      `For ${describeRay(ray)}, \`sample\` gave weight ${showTriple(weight)}${event}`,
    );
    return { t: Infinity, weight: weight.fill(0) };
  }
}

/** A ray through the medium, with a range that about half of the light crosses if there is one. */
function rayThrough(probe: MediumProbe, box: Bounds, random: () => number): Ray {
  const direction = toDirection(random(), random());
  const center = box.isFinite() ? box.center(new Vec3()) : new Vec3();
  const size = box.isFinite() ? box.radius() : 1;
  const aim = step(center, toDirection(random(), random()), 0.2 * size);
  const around = (half: number): Ray =>
    rayFrom(step(aim, direction, -2 * half), direction, half, 3 * half);
  const passes = (half: number): number =>
    probe.transmittance([around(half)], 50).value.luminance();
  let half = size;
  while (!box.isFinite() && half < 2 ** 12 && passes(half) > 0.6) half *= 2;
  while (half > 2 ** -30 * size && passes(half) < 0.3) half /= 2;
  return around(half);
}

function checkRay(probe: MediumProbe, ray: Ray, fail: Fail): void {
  const { origin, direction, tMin, tMax } = ray, middle = (tMin + tMax) / 2;
  const same = (rule: keyof typeof RULES, what: string, a: ColorMean, b: ColorMean): void => {
    if (a.agrees(b, 0.01)) return;
    fail(
      rule,
      `For ${describeRay(ray)}, ${what} ${showTriple(a.value)} and ${showTriple(b.value)}`,
    );
  };
  const whole = probe.transmittance([ray]), flights = probe.flights(ray, WHITE);
  const { passed, scattered } = flights;
  if (passed.channels.some((p, i) => p.least + scattered.channels[i].least > 1.002)) {
    const sum = showTriple(passed.value.add(scattered.value));
    fail("energy", `For ${describeRay(ray)}, the weights average ${sum}`);
  }
  same("passes", "they are", passed, whole);

  // The second half starts from an origin of its own, so that a disregard of `tMin` shows.
  const first = rayFrom(origin, direction, tMin, middle);
  const second = rayFrom(ray.at(middle, new Vec3()), direction, 0, tMax - middle);
  same("splits", "the transmittances are", whole, probe.transmittance([first, second]));
  const near = probe.flights(first, WHITE).scattered, far = probe.flights(second, WHITE, first);
  same("splits", "what scatters in the first half is", flights.near, near);
  same("splits", "what scatters in the second half is", flights.far, far.scattered);

  const tinted = probe.flights(ray, TINTED);
  same("throughput", "what passes is", passed, tinted.passed);
  same("throughput", "what scatters is", scattered, tinted.scattered);

  // The same points in half as many units of t hold half of the optical depth.
  const quick = rayFrom(origin, step(direction, direction, 1), tMin / 2, tMax / 2);
  const twice = probe.transmittance([quick, quick]);
  same("length", "the transmittance and the square of that at twice the pace are", whole, twice);
  const endless = rayFrom(origin, direction, tMin);
  probe.transmittance([endless], 100);
  probe.flights(endless, WHITE, undefined, 100);
}

/** Tries rays that run along each face of the box, just outside. */
function checkBounds(probe: MediumProbe, box: Bounds, random: () => number, fail: Fail): void {
  const { min, max } = box, size = box.radius();
  for (const axis of ["x", "y", "z"] as const) {
    for (const height of [min[axis] - 1e-3 * size, max[axis] + 1e-3 * size]) {
      const point = Object.assign(box.center(new Vec3()), { [axis]: height });
      const direction = Object.assign(toDirection(random(), random()), { [axis]: 0 }).normalize();
      const ray = rayFrom(step(point, direction, -size), direction, 0, 2 * size);
      const { value } = probe.transmittance([ray], 100);
      if (Math.min(value.r, value.g, value.b) > 1 - 1e-6) continue;
      fail("bounds", `Only ${showTriple(value)} passes along ${describeRay(ray)}`);
    }
  }
}

export function checkMedium(medium: Medium, sampler: Sampler, random: () => number): Finding[] {
  return collect(RULES, (fail, findings) => {
    const probe = new MediumProbe(medium, sampler, fail), box = new Bounds().fill();
    medium.bounds?.(box);
    if (box.isFinite()) checkBounds(probe, box, random, fail);
    for (let i = 0; i < RAYS && findings.length === 0; i++) {
      checkRay(probe, rayThrough(probe, box, random), fail);
    }
  });
}
