/** Checks of a camera. */
import { type Camera, Ray, type Sampler, Vec3 } from "../../core/mod.ts";
import { describeRay } from "../render/describe_ray.ts";
import { collect, type Finding, type Report } from "./findings.ts";
import type { Fixture } from "./fixture.ts";
import { show, showTriple } from "./format.ts";
import { isAmount, isUnit } from "./measures.ts";
import { step } from "./shape_probe.ts";

const RULES = {
  runs: "`generate` does not throw.",
  sane: "`generate` sets a finite origin and a direction of unit length. `tMin` and `width` are " +
    "finite and not negative, and `spread` is finite.",
  view:
    "`view` has finite vectors, `at` differs from `from`, and the middle of the picture looks " +
    "that way. Lights and the preview's controls are placed by it.",
  upright: "The film's x runs to the viewer's right, and its y up.",
};

const TRIALS = 2000;

function rayAt(camera: Camera, x: number, y: number, sampler: Sampler, trial = 0): Ray {
  const ray = new Ray();
  ray.origin.x = ray.direction.x = NaN; // As no camera may count on what the last ray left.
  sampler.start(0, trial);
  camera.generate({ x, y }, sampler, ray);
  return ray;
}

function checkView(
  { product: camera, parameters }: Fixture<Camera>,
  sampler: Sampler,
  fail: Report<typeof RULES>,
): void {
  const { from, at, up } = camera.view, ahead = step(at, from, -1), reach = ahead.length();
  const view = `It looks from ${showTriple(from)} at ${showTriple(at)} with up ${showTriple(up)}`;
  if (!(reach > 0 && isAmount(reach + up.norm1()))) return fail("view", view);
  const middle = rayAt(camera, 0, 0, sampler);
  if (middle.direction.dot(ahead) <= 0) {
    return fail("view", `${view}, but the middle has ${describeRay(middle)}`);
  }
  const right = new Vec3().cross(ahead, up).normalize();
  const top = new Vec3().cross(right, ahead).normalize();
  // A parameter may ask for a mirror image.
  const ways = [[0, 0.1, top], [0.1, 0, right]] as const;
  for (const [x, y, way] of Object.keys(parameters).length > 0 ? ways.slice(0, 1) : ways) {
    const aside = rayAt(camera, x, y, sampler);
    const shift = aside.at(reach, new Vec3()).subtract(middle.at(reach, new Vec3()));
    if (shift.length() > 0 && shift.normalize().dot(way) > -0.7) continue;
    fail("upright", `${view}, but the film point ${show(x, y)} has ${describeRay(aside)}`);
  }
}

export function checkCamera(
  fixture: Fixture<Camera>,
  sampler: Sampler,
  random: () => number,
): Finding[] {
  const across = (): number => Math.round(20 * random() - 10) / 10;
  return collect(RULES, (fail) => {
    for (let trial = 0; trial < TRIALS; trial++) {
      const x = across(), y = across(), ray = rayAt(fixture.product, x, y, sampler, trial);
      const { origin, direction, tMin, width, spread } = ray;
      if (isUnit(direction) && [origin.norm1(), tMin, width, Math.abs(spread)].every(isAmount)) {
        continue;
      }
      const beam = `width ${show(width)} and spread ${show(spread)}`;
      return fail("sane", `For the film point ${show(x, y)} it gave ${describeRay(ray)}, ${beam}`);
    }
    checkView(fixture, sampler, fail);
  });
}
