/** Checks of `sampleFrom` and `pdfFrom`, against each other and against the rays that they imply. */
import { type Sampler, Surface, type Vec3 } from "../../core/mod.ts";
import { chiSquare } from "./chi_square.ts";
import { show, showTriple } from "./format.ts";
import { agree, isAmount } from "./measures.ts";
import { distance, rayFrom, type ShapeProbe, step } from "./shape_probe.ts";
import type { Fail } from "./shape_rules.ts";

const TRIALS = 3000, TRACED = 100;
/** How far from the centre the viewpoints lie, in sizes of the primitive. */
const DISTANCES = [0.3, 1.2, 4];

function checkViewpoint(probe: ShapeProbe, from: Vec3, sampler: Sampler, report: Fail): void {
  const { shape, primitives: [primitive] } = probe, directions: Vec3[] = [], strays: string[] = [];
  const weights: number[] = [];
  const fail: Fail = (rule, what) => report(rule, `From ${showTriple(from)}, ${what}`);
  const seen = (direction: Vec3): Surface | undefined =>
    probe.trace(rayFrom(from, direction))?.surface;
  const densityAt = (surface?: Surface): number =>
    surface ? shape.pdfFrom!(primitive, from, surface) : 0;

  for (let trial = 0; trial < TRIALS; trial++) {
    const sample = Object.assign(new Surface(), { lightPdf: NaN });
    sampler.start(0, trial);
    if (!shape.sampleFrom!(primitive, from, sampler, sample)) continue;
    const { point, normal, lightPdf } = sample, direction = step(point, from, -1).normalize();
    const gave = (): string =>
      `it gave ${showTriple(point)} with normal ${showTriple(normal)} and density ${
        show(lightPdf)
      }`;
    if (!(isAmount(lightPdf + point.norm1()) && lightPdf > 0)) return fail("solidAngle", gave());
    weights.push(1 / lightPdf);
    if (directions.push(direction) > TRACED) continue;
    const found = seen(direction), pdf = densityAt(found);
    if (
      !found || distance(found.point, point) > 1e-4 * probe.size || found.normal.dot(normal) < 0.99
    ) {
      strays.push(`${gave()}, which is not what a ray finds that way`);
    } else if (!agree(pdf, lightPdf)) strays.push(`${gave()}, but \`pdfFrom\` gives ${show(pdf)}`);
  }
  if (strays.length > TRACED / 10) return fail("solidAngle", strays[0]);
  const misfit = chiSquare(directions, TRIALS, (direction) => densityAt(seen(direction)), sampler);
  if (misfit) return fail("solidAngle", misfit);
  if (directions.length < TRIALS || !shape.sample || shape.count > 1) return;
  const gap = compareSpread(probe, from, directions, weights, sampler);
  if (gap) fail("solidAngle", gap);
}

/**
 * χ² barely sees a thin rim that is never sampled. The second moment of the directions does, so it is
 * integrated both ways: by these samples, and by area over what the viewpoint sees.
 */
function compareSpread(
  probe: ShapeProbe,
  from: Vec3,
  directions: readonly Vec3[],
  weights: readonly number[],
  sampler: Sampler,
): string | undefined {
  const { shape, center, size } = probe, axis = step(center, from, -1).normalize();
  const moment = (direction: Vec3): number => (1 - direction.dot(axis)) / TRIALS;
  const byAngle = directions.reduce((sum, way, i) => sum + weights[i] * moment(way), 0);
  let byArea = 0, squares = 0;
  for (let trial = 0; trial < TRIALS; trial++) {
    const sample = new Surface();
    sampler.start(1, trial);
    shape.sample!(0, sampler, sample);
    const way = step(sample.point, from, -1).normalize(), seen = probe.trace(rayFrom(from, way));
    if (!seen || distance(seen.surface.point, sample.point) > 1e-4 * size) continue;
    const solidAngle = Math.abs(way.dot(sample.normal)) / distance(sample.point, from) ** 2;
    const term = shape.area!(0) * solidAngle * moment(way);
    byArea += term, squares += term * term;
  }
  if (!(Math.abs(byAngle - byArea) > 0.02 * byArea + 3 * Math.sqrt(squares))) return undefined;
  return `its directions spread ${show(byAngle / byArea)} times as widely as the shape does`;
}

/** Checks one primitive's ability to be sampled by solid angle, if it has that. */
export function checkSolidAngle(probe: ShapeProbe, sampler: Sampler, fail: Fail): void {
  const { shape, center, size } = probe;
  if (!shape.sampleFrom !== !shape.pdfFrom) {
    return fail("solidAngle", "The shape has only one of the two");
  }
  if (!shape.sampleFrom) return;
  for (const away of DISTANCES) {
    checkViewpoint(probe, step(center, probe.direction(), away * size), sampler, fail);
  }
}
