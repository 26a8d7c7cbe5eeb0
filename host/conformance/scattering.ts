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
import { checkPromises, PROMISE_RULES } from "./material_promises.ts";
import { agree, ColorMean, isAmount, isLight, isMultiple, surfaceAt } from "./measures.ts";
import { show, showSample, showTriple } from "./format.ts";
import { evaluate, isSane, spoil } from "./scatter.ts";
import { checkBlurredRays, checkSharpRays, WHITTED_RULES } from "./whitted_rays.ts";

const RULES = {
  runs: "No method of a material throws.",
  sane: "Directions have unit length. Colours and densities are finite and not negative.",
  side: "A sample sets `kind`: `refract`, with an `eta` above 0, if it crosses the surface, and " +
    "else `diffuse` or `reflect`.",
  agree: "`sample` gives the pdf that `evaluate` gives for its direction, and that weight over it.",
  specular: "A BSDF that says it is `specular` evaluates to 0 in every direction.",
  covers: "Wherever `evaluate` gives a weight, it gives a pdf above 0.",
  density: "`sample` picks directions with the density that `evaluate` reports.",
  energy: "A surface scatters no more light than it receives: sampled weights average 1 at most.",
  reciprocity: "f is the same with viewer and light swapped; through the surface, f / eta² is.",
  albedo: "`albedo` and `reflectance` are shares of the light, from 0 to 1.",
  reversible:
    "A mirror-like direction is reversible: seen from there, it leads back to the viewer. " +
    "A refracted one obeys Snell's law with its `eta`, the far side's index over the near side's.",
  ...WHITTED_RULES,
  ...PROMISE_RULES,
};

type Fail = Report<typeof RULES>;

const NORMAL = Vec3.of([0, 0, 1]);
/** The cosines of the views that are tried. Negative ones look at the back. */
const VIEWS = [0.7, 1, 0.1, -0.9, -0.4];
const RECIPROCITY_TRIALS = 200;

const seenFrom = (toViewer: Vec3): Surface => surfaceAt(new Vec3(), NORMAL, toViewer);

/** Tries a material from several sides, up to the first from which it breaks some rules. */
export function checkMaterial(
  material: Material,
  sampler: Sampler,
  trials = 20_000,
): Finding[] {
  return collect(RULES, (report, findings) => {
    for (const cosine of VIEWS) {
      if (findings.length > 0) return;
      const toViewer = Vec3.of([Math.sqrt(1 - cosine * cosine), 0, cosine]);
      const fail: Fail = (rule, what) =>
        report(rule, `With normal [0, 0, 1], seen from ${showTriple(toViewer)}: ${what}`);
      const surface = seenFrom(toViewer), bsdf = material.at(surface);
      checkAlbedo(bsdf, fail);
      checkSharpRays(bsdf, surface, fail);
      checkBlurredRays(bsdf, surface, sampler, trials / 4, fail);
      const directions = checkSamples(bsdf, surface, sampler, trials, fail);
      const misfit = chiSquare(directions, trials, densityOf(bsdf, fail), sampler);
      if (misfit) fail("density", misfit);
      for (const toLight of directions.slice(0, RECIPROCITY_TRIALS)) {
        checkReciprocity(material, toViewer, toLight, fail);
      }
      checkReversal(material, toViewer, sampler, fail);
      checkPromises(material, seenFrom(toViewer), sampler, fail);
    }
  });
}

function checkAlbedo(bsdf: Bsdf, fail: Fail): void {
  // `reflectance` only guides a denoiser, so an estimate will do.
  for (const [key, most] of [["albedo", 1.001], ["reflectance", 1.25]] as const) {
    const share = bsdf[key] ?? bsdf.albedo;
    if (!isLight(share) || share.max() > most) {
      fail("albedo", `\`${key}\` is ${showTriple(share)}`);
    }
  }
}

/** The one mirror-like sample of a kind. Undefined if there is none, or if they vary. */
function sharpSample(
  material: Material,
  toViewer: Vec3,
  kind: RayKind,
  sampler: Sampler,
): Scatter | undefined {
  const surface = seenFrom(toViewer), bsdf = material.at(surface);
  let first: Scatter | undefined;
  for (let trial = 0; trial < 64 && Math.abs(surface.shading.z) === 1; trial++) {
    const sample = new Scatter();
    sampler.start(4, trial);
    if (!bsdf.sample(sampler, sample) || sample.pdf > 0 || sample.kind !== kind) continue;
    if (sample.direction.dot((first ??= sample).direction) < 1 - 1e-12) return undefined;
  }
  return first;
}

function checkReversal(material: Material, toViewer: Vec3, sampler: Sampler, fail: Fail): void {
  for (const kind of [RayKind.reflect, RayKind.refract]) {
    const there = sharpSample(material, toViewer, kind, sampler);
    if (!there || !isSane(there)) continue;
    const { direction, eta } = there, gave = `\`sample\` gave ${showTriple(direction)}`;
    const back = sharpSample(material, direction, kind, sampler)?.direction;
    if (back && back.dot(toViewer) < 1 - 1e-8) {
      fail("reversible", `${gave}, and from there ${showTriple(back)}`);
    }
    if (kind === RayKind.refract && Math.abs(eta * direction.x + toViewer.x) > 1e-4) {
      fail("reversible", `${gave} with eta ${show(eta)}`);
    }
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
  const energy = new ColorMean(), black = new Color();
  for (let trial = 0; trial < trials; trial++) {
    sampler.start(0, trial);
    const scatters = bsdf.sample(sampler, spoil(sampled));
    if (scatters && !isSane(sampled)) fail("sane", `\`sample\` gave ${showSample(sampled)}`);
    const counts = scatters && isSane(sampled);
    energy.add(counts ? sampled.weight : black);
    if (!counts) continue;

    const { direction, weight, pdf, kind, eta } = sampled;
    const crosses = surface.shading.dot(direction) < 0;
    if (
      crosses
        ? kind !== RayKind.refract || !(eta > 0)
        : kind !== RayKind.reflect && kind !== RayKind.diffuse
    ) {
      fail(
        "side",
        `\`sample\` gave kind ${RayKind[kind]} and eta ${eta}, with ${showSample(sampled)}`,
      );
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
  if (energy.channels.some(({ least }) => least > 1.002)) {
    fail("energy", `weights average ${showTriple(energy.value)}`);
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
