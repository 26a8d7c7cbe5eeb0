/** Checks of a shape. It is asked about many rays, and its answers must fit each other. */
import { Bounds, type Ray, type Sampler, type Shape } from "../../core/mod.ts";
import { describeRay } from "../render/describe_ray.ts";
import { collect, type Finding } from "./findings.ts";
import { checkArea } from "./shape_area.ts";
import { checkGeometry, isSteep } from "./shape_geometry.ts";
import { checkProtocol } from "./shape_protocol.ts";
import { APPROXIMATE, type Fail, SHAPE_RULES } from "./shape_rules.ts";
import { checkAlternation, checkParity } from "./shape_solid.ts";
import { distance, Subject, type Touch } from "./shape_subject.ts";
import { showTriple } from "./words.ts";

type Check = (subject: Subject, ray: Ray, fail: Fail) => unknown;

const RAYS = 1500, MOST_PRIMITIVES = 40, NEIGHBOURS = 10;
/** A solid is searched with no accelerator, so a large one gets fewer rays. */
const SOLID_TESTS = 500_000;

/** Puts rays to a shape, and keeps the first that breaks each rule. */
class Examiner {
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
  run(check: Check, subject: Subject, ray: Ray): void {
    const [rule, what] = firstFault(check, subject, ray) ?? [];
    if (!rule || this.#broken.has(rule)) return;
    if (rule in APPROXIMATE) {
      const faults = Array.from({ length: NEIGHBOURS }, () => subject.near(ray))
        .filter((nearby) => firstFault(check, subject, nearby)?.[0] === rule);
      if (faults.length < 0.7 * NEIGHBOURS) return;
    }
    const { shape, primitives } = subject;
    const which = shape.count > primitives.length ? `On primitive ${primitives[0]}, t` : "T";
    this.fail(rule, `${which}${describeRay(ray).slice(1)}, ${what}`);
  }
}

function firstFault(check: Check, subject: Subject, ray: Ray): Parameters<Fail> | undefined {
  let fault: Parameters<Fail> | undefined;
  try {
    check(subject, ray, (...found) => void (fault ??= found));
  } catch (error) {
    fault ??= ["runs", `threw ${error}`];
  }
  return fault;
}

/** Picks primitives from the first to the last. */
function subjectsOf(shape: Shape, random: () => number, fail: Fail): Subject[] {
  const length = Math.min(shape.count, MOST_PRIMITIVES);
  return Array.from({ length }, (_, index) => {
    const primitive = Math.round(index * (shape.count - 1) / Math.max(1, length - 1));
    const box = new Bounds(), { min, max } = box;
    shape.bounds(primitive, box);
    if (Number.isNaN(min.norm1() + max.norm1())) {
      fail("box", `Primitive ${primitive} has a box from ${showTriple(min)} to ${showTriple(max)}`);
    }
    return new Subject(shape, [primitive], random);
  });
}

/** An open surface shows both sides to the outside. One that shows only its back is inside out. */
function checkFacing(subject: Subject, touches: readonly Touch[], fail: Fail): void {
  const seen = touches.filter(isSteep)
    .filter(({ ray }) => distance(ray.origin, subject.center) > subject.size);
  if (!subject.box.isFinite() || seen.length < 50 || seen.some(({ cosine }) => cosine < 0)) return;
  const [{ ray, surface }] = seen, normal = showTriple(surface.normal);
  fail("side", `Every ray from outside hits the back: ${describeRay(ray)}, finds normal ${normal}`);
}

function examine(shape: Shape, sampler: Sampler, random: () => number, examiner: Examiner): void {
  const { count } = shape, { fail } = examiner;
  if (!(Number.isInteger(count) && count > 0)) return fail("count", `It is ${count}`);
  const subjects = subjectsOf(shape, random, fail), hits: (Touch | undefined)[] = [];
  const eachRay = (check: Check, special: boolean, among = subjects, rays = RAYS): void => {
    for (const subject of among) {
      for (let i = 0; i < rays / among.length; i++) examiner.run(check, subject, subject.anyRay());
      if (special) { for (const ray of subject.specialRays()) examiner.run(check, subject, ray); }
    }
  };

  // Each stage trusts what the earlier ones have checked.
  eachRay((...args) => hits.push(checkProtocol(...args)), true);
  const touches = hits.filter((touch) => touch !== undefined);
  if (!examiner.passes) return;
  if (touches.length === 0) return fail("count", `None of ${RAYS} rays into its bounds hit it`);
  eachRay(checkGeometry, false);
  if (count === 1 && !shape.crossings) checkFacing(subjects[0], touches, fail);
  if (!examiner.passes) return;
  for (const subject of new Set([subjects[0], subjects.at(-1)!])) checkArea(subject, sampler, fail);
  if (!shape.crossings) return;
  const solid = new Subject(shape, Array.from({ length: count }, (_, index) => index), random);
  const rays = Math.min(RAYS / 2, SOLID_TESTS / count);
  eachRay(checkParity, true, [solid], rays);
  if (examiner.passes) eachRay(checkAlternation, false, [solid], rays);
}

/** Tries a shape, and returns one finding for each rule that it breaks. */
export function checkShape(
  shape: Shape,
  sampler: Sampler,
  random: () => number,
): Finding[] {
  return collect(SHAPE_RULES, (report) => examine(shape, sampler, random, new Examiner(report)));
}
