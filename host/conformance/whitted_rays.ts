/** Checks of the rays that a BSDF offers to a Whitted tracer, sharp and blurred. */
import { type Bsdf, Color, type Sampler, Scatter, type Surface, Vec3 } from "../../core/mod.ts";
import { chiSquare } from "./chi_square.ts";
import type { Report } from "./findings.ts";
import { showSample, showTriple } from "./format.ts";
import { agree, isMultiple } from "./measures.ts";
import { evaluate, isSane, spoil } from "./scatter.ts";

export const WHITTED_RULES = {
  whitted:
    "The ray of `reflection` stays on the viewer's side, and that of `refraction` crosses. " +
    "Together they weigh 1 at most.",
  glossy:
    "Given a sampler, `reflection` and `refraction` pick directions with the density and the " +
    "weight that `evaluateGlossy` gives, which is no more than `evaluate` gives.",
};

type Fail = Report<typeof WHITTED_RULES & { sane: string }>;

/** The methods of a Whitted tracer, each with the side of the surface that its rays are on. */
const WHITTED_RAYS = [["reflection", 1], ["refraction", -1]] as const;

export function checkSharpRays(bsdf: Bsdf, surface: Surface, fail: Fail): void {
  const total = new Color();
  for (const [method, side] of WHITTED_RAYS) {
    const ray = new Scatter();
    ray.weight.r = NaN;
    if (!bsdf[method]?.(ray)) continue;
    const gave = `\`${method}\` gave ${showSample(ray)}`;
    if (!isSane(ray)) fail("sane", gave);
    else if (side * surface.shading.dot(ray.direction) < 0) fail("whitted", gave);
    else if (total.add(ray.weight).max() > 1.001) {
      fail("whitted", `they weigh ${showTriple(total)}`);
    }
  }
}

export function checkBlurredRays(
  bsdf: Bsdf,
  surface: Surface,
  sampler: Sampler,
  trials: number,
  fail: Fail,
): void {
  if (!bsdf.evaluateGlossy) return;
  const sampled = new Scatter(), glossy = new Scatter(), whole = new Scatter();
  for (const [method, side] of WHITTED_RAYS) {
    const directions: Vec3[] = [];
    const density = (toLight: Vec3): number => {
      if (side * surface.shading.dot(toLight) <= 0) return glossy.pdf = 0;
      bsdf.evaluateGlossy!(toLight, spoil(glossy));
      glossy.direction.copy(toLight);
      return glossy.pdf;
    };
    for (let trial = 0; trial < trials; trial++) {
      sampler.start(3, trial);
      if (!bsdf[method]?.(spoil(sampled), sampler) || sampled.pdf === 0) continue;
      const { direction, weight, pdf } = sampled;
      const gave = (): string =>
        `\`${method}\` gave ${showSample(sampled)}; \`evaluateGlossy\` ${showSample(glossy)}`;
      directions.push(new Vec3().copy(direction));
      if (!agree(density(direction), pdf) || !isMultiple(glossy.weight, weight, pdf)) {
        return fail("glossy", gave());
      }
      if (glossy.weight.luminance() > 1.001 * evaluate(bsdf, direction, whole).weight.luminance()) {
        return fail("glossy", `${gave()}; \`evaluate\` ${showSample(whole)}`);
      }
    }
    const misfit = chiSquare(directions, trials, density, sampler);
    if (misfit) return fail("glossy", `for \`${method}\`, ${misfit}`);
  }
}
