/** Checks of what a material may promise besides its BSDF. The renderer takes each on trust. */
import {
  Color,
  type Material,
  RayKind,
  type Sampler,
  Scatter,
  type Surface,
  Vec3,
} from "../../core/mod.ts";
import type { Report } from "./findings.ts";
import { show, showSample, showTriple } from "./format.ts";
import { ColorMean, isAmount, isLight, isMultiple, surfaceAt } from "./measures.ts";

export const PROMISE_RULES = {
  emission: "`emission.radiance` writes a colour that is finite and not negative. So is " +
    "`strength`. With `oneSided` it is black from behind.",
  share: "`opacity` and `transmittance` write shares from 0 to 1.",
  thin:
    "What a `thin` material transmits goes straight on, and `transmittance` is its mean weight.",
  invisible: "An `invisible` material sends every ray straight on, with a weight of 1.",
  interior: "`interior` has an `ior` above 0 and an absorption that is not negative. A refracted " +
    "sample has that index as its `eta` on the way in, and the inverse on the way out.",
  textured:
    "A material with `textured: false` is the same whatever `u`, `v`, `dpdu` and `dpdv` are.",
};

type Fail = Report<typeof PROMISE_RULES>;

const TRIALS = 2000;

/** The colour that a method writes. It is NaN where the method writes nothing. */
function written(write: (out: Color) => void): Color {
  const out = new Color().fill(NaN);
  write(out);
  return out;
}

function checkEmission({ emission }: Material, surface: Surface, fail: Fail): void {
  if (!emission) return;
  const { strength, oneSided } = emission, glow = written((out) => emission.radiance(surface, out));
  const mayGlow = surface.front || !oneSided;
  if (isLight(glow) && isAmount(strength) && (mayGlow || glow.max() === 0)) return;
  fail("emission", `it is ${showTriple(glow)}, with strength ${strength}`);
}

function checkShares(material: Material, surface: Surface, fail: Fail): void {
  const { opacity } = material;
  const shares = {
    opacity: opacity && new Color().fill(written((out) => opacity.evaluate(surface, out)).r),
    transmittance: material.transmittance &&
      written((out) => material.transmittance!(surface, out)),
  };
  for (const [name, share] of Object.entries(shares)) {
    if (!share || (isLight(share) && share.max() <= 1 + 1e-6)) continue;
    fail("share", `\`${name}\` is ${showTriple(share)}`);
  }
}

/** Checks `thin`, `invisible` and `interior` against the samples that cross the surface. */
function checkCrossing(material: Material, surface: Surface, sampler: Sampler, fail: Fail): void {
  const { thin, invisible, interior } = material;
  if (!thin && !invisible && !interior) return;
  const { ior = 1, absorption = new Color() } = interior ?? {};
  if (!(ior > 0 && isLight(absorption))) {
    return fail("interior", `they are ${ior} and ${showTriple(absorption)}`);
  }
  const bsdf = material.at(surface), out = new Scatter(), mean = new ColorMean();
  const black = new Color(), white = new Color().fill(1), eta = surface.front ? ior : 1 / ior;
  for (let trial = 0; trial < TRIALS; trial++) {
    sampler.start(1, trial);
    const crosses = bsdf.sample(sampler, out) && out.kind === RayKind.refract;
    const isStraight = crosses && out.direction.dot(surface.toViewer) < 1e-9 - 1;
    mean.add(crosses ? out.weight : black);
    if (invisible && !(isStraight && isMultiple(out.weight, white, 1))) {
      return fail("invisible", `\`sample\` gave ${showSample(out)}`);
    }
    if (thin && crosses && !isStraight) return fail("thin", `\`sample\` gave ${showSample(out)}`);
    // An `eta` of 1 is light that only diffuses through, and a few percent may be dispersion.
    if (interior && crosses && out.eta !== 1 && Math.abs(out.eta / eta - 1) > 0.04) {
      return fail("interior", `\`ior\` is ${show(ior)}, but \`sample\` gave eta ${show(out.eta)}`);
    }
  }
  if (!thin) return;
  const said = new ColorMean();
  said.add(written((out) => material.transmittance?.(surface, out)));
  if (mean.agrees(said, 0.01)) return;
  fail(
    "thin",
    `that is ${showTriple(mean.value)}, and \`transmittance\` ${showTriple(said.value)}`,
  );
}

/** All that a material says of a point, in words. */
function appearance(material: Material, surface: Surface, sampler: Sampler): string {
  const bsdf = material.at(surface), out = new Scatter();
  sampler.start(2, 0);
  return [
    `albedo ${showTriple(bsdf.albedo)}`,
    ...bsdf.sample(sampler, out) ? [showSample(out)] : [],
    ...material.emission
      ? [`emission ${showTriple(written((out) => material.emission!.radiance(surface, out)))}`]
      : [],
  ].join(", ");
}

function checkUntextured(
  material: Material,
  { normal, toViewer }: Surface,
  sampler: Sampler,
  fail: Fail,
): void {
  const looks = [0, 0.3, 0.55, 0.9, 1.7].map((u) => {
    const surface = Object.assign(surfaceAt(new Vec3(), normal, toViewer), { u, v: u * u });
    if (u === 0) surface.dpdu.copy(surface.dpdv.scale(0));
    return appearance(material, surface, sampler);
  });
  const other = looks.find((look) => look !== looks[0]);
  if (other) fail("textured", `it has ${looks[0]}, and at another u and v ${other}`);
}

/** Checks a material from one side. */
export function checkPromises(
  material: Material,
  surface: Surface,
  sampler: Sampler,
  fail: Fail,
): void {
  checkEmission(material, surface, fail);
  checkShares(material, surface, fail);
  checkCrossing(material, surface, sampler, fail);
  if (material.textured === false) checkUntextured(material, surface, sampler, fail);
}
