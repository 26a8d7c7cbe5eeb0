/** Checks of a shape. It is asked about many rays, and its answers must fit each other. */
import { Bounds, type Ray, type Sampler, type Shape } from "../../core/mod.ts";
import { describeRay } from "../render/describe_ray.ts";
import { collect, type Finding } from "./findings.ts";
import { checkArea } from "./shape_area.ts";
import { checkExtremes } from "./shape_bounds.ts";
import { checkSolidAngle } from "./shape_solid_angle.ts";
import { checkGeometry, isSteep } from "./shape_geometry.ts";
import { checkProtocol } from "./shape_protocol.ts";
import { APPROXIMATE, type Fail, SHAPE_RULES } from "./shape_rules.ts";
import { checkAlternation, checkParity } from "./shape_solid.ts";
import { distance, type Intersection, ShapeProbe } from "./shape_probe.ts";
import { showTriple } from "./format.ts";

type Check = (probe: ShapeProbe, ray: Ray, fail: Fail) => unknown;

const RAYS = 1500, MOST_PRIMITIVES = 40, MOST_BOXES = 200, NEIGHBOURS = 10;
/** A solid is searched with no accelerator, so a large one gets fewer rays. */
const SOLID_TESTS = 500_000;

/** Puts rays to a shape, and keeps the first that breaks each rule. */
class ShapeChecker {
  readonly #report: Fail;
  readonly #broken = new Set<string>();

  constructor(report: Fail) {
    this.#report = report;
  }

  get passes(): boolean {
    return this.#broken.size === 0;
  }

  readonly fail: Fail = (rule, example) => {
    this.#broken.add(rule);
    this.#report(rule, example);
  };

  /** Runs a check. Only the first thing to go wrong counts, since the rest may follow from it. */
  run(check: Check, probe: ShapeProbe, ray: Ray): void {
    const [rule, what] = firstFault(check, probe, ray) ?? [];
    if (!rule || this.#broken.has(rule)) return;
    if (rule in APPROXIMATE) {
      const faults = Array.from({ length: NEIGHBOURS }, () => probe.near(ray))
        .filter((nearby) => firstFault(check, probe, nearby)?.[0] === rule);
      if (faults.length < 0.7 * NEIGHBOURS) return;
    }
    const { shape, primitives } = probe;
    const which = shape.count > primitives.length ? `On primitive ${primitives[0]}, t` : "T";
    this.fail(rule, `${which}${describeRay(ray).slice(1)}, ${what}`);
  }
}

function firstFault(check: Check, probe: ShapeProbe, ray: Ray): Parameters<Fail> | undefined {
  let fault: Parameters<Fail> | undefined;
  try {
    check(probe, ray, (...found) => void (fault ??= found));
  } catch (error) {
    fault ??= ["runs", `threw ${error}`];
  }
  return fault;
}

/** Picks primitives from the first to the last. */
function probesOf(shape: Shape, most: number, random: () => number, fail: Fail): ShapeProbe[] {
  const length = Math.min(shape.count, most);
  return Array.from({ length }, (_, index) => {
    const primitive = Math.round(index * (shape.count - 1) / Math.max(1, length - 1));
    const box = new Bounds(), { min, max } = box;
    shape.bounds(primitive, box);
    if (Number.isNaN(min.norm1() + max.norm1())) {
      fail("box", `Primitive ${primitive} has a box from ${showTriple(min)} to ${showTriple(max)}`);
    }
    return new ShapeProbe(shape, [primitive], random);
  });
}

/** An open surface shows both sides to the outside. One that shows only its back is inside out. */
function checkFacing(probe: ShapeProbe, intersections: readonly Intersection[], fail: Fail): void {
  const seen = intersections.filter(isSteep)
    .filter(({ ray }) => distance(ray.origin, probe.center) > probe.size);
  if (!probe.box.isFinite() || seen.length < 50 || seen.some(({ cosine }) => cosine < 0)) return;
  const [{ ray, surface }] = seen, normal = showTriple(surface.normal);
  fail("side", `Every ray from outside hits the back: ${describeRay(ray)}, finds normal ${normal}`);
}

function checkInStages(
  shape: Shape,
  sampler: Sampler,
  random: () => number,
  checker: ShapeChecker,
): void {
  const { count } = shape, { fail } = checker;
  if (!(Number.isInteger(count) && count > 0)) return fail("count", `It is ${count}`);
  const probes = probesOf(shape, MOST_PRIMITIVES, random, fail),
    hits: (Intersection | undefined)[] = [];
  const eachRay = (check: Check, special: boolean, among = probes, rays = RAYS): void => {
    for (const probe of among) {
      for (let i = 0; i < rays / among.length; i++) checker.run(check, probe, probe.anyRay());
      if (special) { for (const ray of probe.specialRays()) checker.run(check, probe, ray); }
    }
  };

  // Each stage trusts what the earlier ones have checked.
  eachRay((...args) => hits.push(checkProtocol(...args)), true);
  const intersections = hits.filter((found) => found !== undefined);
  if (!checker.passes) return;
  if (intersections.length === 0) {
    return fail("count", `None of ${RAYS} rays into its bounds hit it`);
  }
  for (const probe of probesOf(shape, MOST_BOXES, random, fail)) checkExtremes(probe, fail);
  eachRay(checkGeometry, false);
  if (count === 1 && !shape.crossings) checkFacing(probes[0], intersections, fail);
  if (!checker.passes) return;
  for (const probe of new Set([probes[0], probes.at(-1)!])) {
    checkArea(probe, sampler, fail);
    checkSolidAngle(probe, sampler, fail);
  }
  if (!shape.crossings) return;
  const solid = new ShapeProbe(shape, Array.from({ length: count }, (_, index) => index), random);
  const rays = Math.min(RAYS / 2, SOLID_TESTS / count);
  eachRay(checkParity, true, [solid], rays);
  if (checker.passes) eachRay(checkAlternation, false, [solid], rays);
}

/** Tries a shape, and returns one finding for each rule that it breaks. */
export function checkShape(
  shape: Shape,
  sampler: Sampler,
  random: () => number,
): Finding[] {
  return collect(
    SHAPE_RULES,
    (report) => checkInStages(shape, sampler, random, new ShapeChecker(report)),
  );
}
