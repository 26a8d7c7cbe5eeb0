/** Checks of a material: sane numbers, energy, reciprocity, and sampling that fits its density. */
import {
  type Bsdf,
  Color,
  type Material,
  RayKind,
  type Sampler,
  Scatter,
  type Surface,
  Vec3,
} from "../../core/mod.ts";
import { chiSquare } from "./chi_square.ts";
import { collect, type Finding, type Report } from "./findings.ts";
import { agree, isAmount, isLight, isMultiple, isUnit, Mean, surfaceAt } from "./measures.ts";
import { show, showSample, showTriple } from "./format.ts";

const RULES = {
  runs: "No method of a material throws.",
  sane: "Directions have unit length. Colours and densities are finite and not negative.",
  side:
    "A sample of kind `refract` crosses the surface and has an `eta` above 0. No other crosses.",
  agree: "`sample` gives the pdf that `evaluate` gives for its direction, and that weight over it.",
  specular: "A BSDF that says it is `specular` evaluates to 0 in every direction.",
  covers: "Wherever `evaluate` gives a weight, it gives a pdf above 0.",
  density: "`sample` picks directions with the density that `evaluate` reports.",
  energy: "A surface scatters no more light than it receives: sampled weights average 1 at most.",
  reciprocity: "f is the same with viewer and light swapped; through the surface, f / eta² is.",
};

type Fail = Report<typeof RULES>;

const NORMAL = Vec3.of([0, 0, 1]);
/** The cosines of the views that are tried. Negative ones look at the back. */
const VIEWS = [1, 0.7, 0.1, -0.9, -0.4];
const RECIPROCITY_TRIALS = 200;

const seenFrom = (toViewer: Vec3): Surface => surfaceAt(new Vec3(), NORMAL, toViewer);

/** Tries a material from several sides, and returns one finding for each rule that it breaks. */
export function checkMaterial(
  material: Material,
  sampler: Sampler,
  trials = 20_000,
): Finding[] {
  return collect(RULES, (report) => {
    for (const cosine of VIEWS) {
      const toViewer = Vec3.of([Math.sqrt(1 - cosine * cosine), 0, cosine]);
      const fail: Fail = (rule, what) =>
        report(rule, `With normal [0, 0, 1], seen from ${showTriple(toViewer)}: ${what}`);
      const surface = seenFrom(toViewer), bsdf = material.at(surface);
      checkExtras(material, bsdf, surface, fail);
      const directions = checkSamples(bsdf, surface, sampler, trials, fail);
      const misfit = chiSquare(directions, trials, densityOf(bsdf, fail), sampler);
      if (misfit) fail("density", misfit);
      for (const toLight of directions.slice(0, RECIPROCITY_TRIALS)) {
        checkReciprocity(material, toViewer, toLight, fail);
      }
    }
  });
}

function isSane({ direction, weight, pdf }: Scatter): boolean {
  return isUnit(direction) && isLight(weight) && isAmount(pdf);
}

function evaluate(bsdf: Bsdf, toLight: Vec3, out: Scatter): Scatter {
  out.eta = 1;
  out.pdf = out.weight.r = NaN; // So that a value left over from the last call shows.
  bsdf.evaluate(toLight, out);
  out.direction.copy(toLight);
  return out;
}

/** Checks the albedo, the emission and the rays of a Whitted renderer. */
function checkExtras(material: Material, bsdf: Bsdf, surface: Surface, fail: Fail): void {
  if (!isLight(bsdf.albedo)) fail("sane", `the albedo is ${showTriple(bsdf.albedo)}`);
  const glow = new Color();
  material.emission?.radiance(surface, glow);
  if (!isLight(glow)) fail("sane", `the emission is ${showTriple(glow)}`);
  for (const method of ["reflection", "refraction"] as const) {
    const ray = new Scatter();
    if (bsdf[method]?.(ray) && !isSane(ray)) fail("sane", `\`${method}\` gave ${showSample(ray)}`);
  }
}

/** Checks each sample and their total energy. Returns the directions that have a density. */
function checkSamples(
  bsdf: Bsdf,
  surface: Surface,
  sampler: Sampler,
  trials: number,
  fail: Fail,
): Vec3[] {
  const sampled = new Scatter(), evaluated = new Scatter(), directions: Vec3[] = [];
  const [red, green, blue] = [new Mean(), new Mean(), new Mean()];
  for (let trial = 0; trial < trials; trial++) {
    sampler.start(0, trial);
    const scatters = bsdf.sample(sampler, sampled);
    if (scatters && !isSane(sampled)) fail("sane", `\`sample\` gave ${showSample(sampled)}`);
    const counts = scatters && isSane(sampled);
    red.add(counts ? sampled.weight.r : 0);
    green.add(counts ? sampled.weight.g : 0);
    blue.add(counts ? sampled.weight.b : 0);
    if (!counts) continue;

    const { direction, weight, pdf, kind, eta } = sampled;
    const crosses = surface.shading.dot(direction) < 0;
    if (crosses !== (kind === RayKind.refract) || (crosses && !(eta > 0))) {
      fail("side", `\`sample\` gave kind ${kind} and eta ${eta}, with ${showSample(sampled)}`);
    }
    if (pdf === 0) continue;
    directions.push(new Vec3().copy(direction));
    evaluate(bsdf, direction, evaluated);
    if (!agree(evaluated.pdf, pdf) || !isMultiple(evaluated.weight, weight, pdf)) {
      fail(
        "agree",
        `\`sample\` gave ${showSample(sampled)}; \`evaluate\` ${showSample(evaluated)}`,
      );
    }
  }
  if ([red, green, blue].some((mean) => mean.value - mean.margin > 1.002)) {
    fail("energy", `weights average ${show(red.value, green.value, blue.value)}`);
  }
  return directions;
}

/** The density by `evaluate`, which is checked in each direction that it is asked for. */
function densityOf(bsdf: Bsdf, fail: Fail): (toLight: Vec3) => number {
  const scatter = new Scatter();
  return (toLight) => {
    const { weight, pdf } = evaluate(bsdf, toLight, scatter), scatters = weight.max() > 0;
    const broken = !isSane(scatter)
      ? "sane"
      : scatters && (bsdf.specular ? "specular" : pdf === 0 && "covers");
    if (broken) fail(broken, `\`evaluate\` gave ${showSample(scatter)}`);
    return isAmount(pdf) ? pdf : 0;
  };
}

function checkReciprocity(material: Material, toViewer: Vec3, toLight: Vec3, fail: Fail): void {
  const [seen, swapped] = [toViewer, toLight].map(seenFrom);
  const there = evaluate(material.at(seen), toLight, new Scatter());
  const back = evaluate(material.at(swapped), toViewer, new Scatter());
  // A normal map is not reciprocal, and cannot be.
  if (Math.abs(seen.shading.z * swapped.shading.z) < 1 - 1e-12) return;
  there.weight.scale(1 / (Math.abs(toLight.z) * there.eta ** 2));
  back.weight.scale(1 / Math.abs(toViewer.z));
  if (isMultiple(there.weight, back.weight, 1)) return;
  const values = `${showTriple(there.weight)}, and the other way ${showTriple(back.weight)}`;
  fail("reciprocity", `for light from ${showTriple(toLight)} it is ${values}`);
}
