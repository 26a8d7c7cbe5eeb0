/** The checks that hold to the last bit: how `intersect` and `surface` treat their arguments. */
import { Bounds, Hit, intersectTriangle, Ray, type Surface, Vec3 } from "../../core/mod.ts";
import { describeRay } from "../render/describe_ray.ts";
import { isSameRay, isUnit } from "./measures.ts";
import { excess } from "./shape_bounds.ts";
import type { Fail } from "./shape_rules.ts";
import { distance, type Intersection, rayFrom, type ShapeProbe } from "./shape_probe.ts";
import { show, showTriple } from "./format.ts";

/** Stands in a hit's fields, to show whether they were written. */
const UNTOUCHED = -7;

export function outcome(hit: Hit | undefined): string {
  return hit ? `hits at t = ${hit.t}` : "misses";
}

/** Calls `intersect` once and watches what it does. Undefined for a miss, or a hit out of range. */
function watch(probe: ShapeProbe, ray: Ray, fail: Fail): Hit | undefined {
  const [primitive] = probe.primitives, traced = new Ray().copy(ray);
  const hit = Object.assign(new Hit(), { primitive });
  hit.set(UNTOUCHED, UNTOUCHED, UNTOUCHED);
  const found = probe.shape.intersect(primitive, traced, hit), { t, u, v } = hit;
  if (!isSameRay(traced, ray)) fail("ray", `became ${describeRay(traced)}`);
  if (found ? t === UNTOUCHED : [t, u, v].some((value) => value !== UNTOUCHED)) {
    fail("record", `gave ${found}, and \`hit\` was ${found ? "not set" : "changed"}`);
  } else if (found && !ray.spans(t)) {
    const range = ray.tMin > 0 || ray.tMax < Infinity ? `cut to (${ray.tMin}, ${ray.tMax}), ` : "";
    fail("range", range + outcome(hit));
  } else if (found) return hit;
}

function checkRange(probe: ShapeProbe, ray: Ray, { t, primitive }: Hit, fail: Fail): void {
  const within = (tMin: number, tMax: number): Hit | undefined =>
    watch(probe, rayFrom(ray.origin, ray.direction, tMin, tMax), fail);
  within(t, Infinity);
  for (const tMax of [t / 2, t, t * (1 + 2 ** -20), 2 * t, Infinity]) {
    const again = within(0, tMax);
    if (again?.t !== (t < tMax ? t : undefined)) {
      fail("steady", `hits at t = ${t}, but with tMax = ${tMax} it ${outcome(again)}`);
    }
  }
  const any = Object.assign(new Hit(), { anyHit: true });
  if (!probe.shape.intersect(primitive, new Ray().copy(ray), any)) {
    fail("steady", `hits at t = ${t}, but not with \`hit.anyHit\``);
  }
}

const GEOMETRY = ["point", "normal", "shading", "error"] as const;
const FIELDS = [...GEOMETRY, "u", "v", "dpdu", "dpdv"] as const;

type Field = typeof FIELDS[number];

function numbersOf(value: Vec3 | number): readonly number[] {
  return value instanceof Vec3 ? value.toArray() : [value];
}

function showField(surface: Surface, field: Field): string {
  return `\`${field}\` ${numbersOf(surface[field]).join(", ").replace(/.*,.*/, "[$&]")}`;
}

function checkSurface(probe: ShapeProbe, { ray, hit, surface }: Intersection, fail: Fail): void {
  const { point, normal, shading, error } = surface;
  const at = `hits at t = ${hit.t} with`;
  const wild = error < 0
    ? "error"
    : FIELDS.find((field) => !numbersOf(surface[field]).every(Number.isFinite));
  if (wild) return fail("finite", `${at} ${showField(surface, wild)}`);
  if (!isUnit(normal)) fail("unit", `${at} a normal of length ${show(normal.length())}`);
  if (!isUnit(shading) && shading.length() > 0) {
    fail("unit", `${at} a shading normal of length ${show(shading.length())}`);
  }
  const onRay = ray.at(hit.t, new Vec3());
  if (distance(point, onRay) > 1e-6 * probe.size + 100 * error) {
    fail("point", `${at} \`point\` ${showTriple(point)}, not ${showTriple(onRay)}`);
  }

  for (let decoy = 0; decoy < 3; decoy++) probe.intersect(probe.anyRay());
  const compare = (rule: "memory" | "untextured", fields: readonly Field[], when: string): void => {
    const other = probe.describe(ray, hit, rule === "memory").surface;
    const changed = fields.find((field) =>
      numbersOf(other[field]).some((value, index) => value !== numbersOf(surface[field])[index])
    );
    if (!changed) return;
    fail(rule, `${at} ${showField(surface, changed)}, but ${when} ${showField(other, changed)}`);
  };
  compare("memory", FIELDS, "later");
  compare("untextured", GEOMETRY, "then");
}

function checkBoxes(probe: ShapeProbe, { ray, hit, surface }: Intersection, fail: Fail): void {
  const point = ray.at(hit.t, new Vec3()), { x, y, z } = point, { min, max } = probe.box;
  const pad = probe.slack + surface.error, at = `hits at ${show(x, y, z)}`;
  if (excess(point, probe.box) > pad) {
    fail("box", `${at}, outside the box from ${showTriple(min)} to ${showTriple(max)}`);
  }
  const half = pad + probe.size * 2 ** (-12 * probe.random());
  const box = new Bounds().set(x - half, y - half, z - half, x + half, y + half, z + half);
  if (probe.shape.overlaps?.(hit.primitive, box) === false) {
    fail("overlaps", `${at}, but \`overlaps\` denies a cube of side ${show(2 * half)} around that`);
  }
}

function checkTriangle(probe: ShapeProbe, ray: Ray, hit: Hit | undefined, fail: Fail): void {
  const { shape: { triangles }, primitives: [primitive] } = probe, promised = new Hit();
  if (!triangles) return;
  const expected = intersectTriangle(triangles, primitive, ray, promised) ? promised : undefined;
  if (expected?.t !== hit?.t || expected?.u !== hit?.u || expected?.v !== hit?.v) {
    fail("triangles", `${outcome(hit)}, and with \`intersectTriangle\` it ${outcome(expected)}`);
  }
}

/** Checks one ray against one primitive, and returns the hit. */
export function checkProtocol(probe: ShapeProbe, ray: Ray, fail: Fail): Intersection | undefined {
  const hit = watch(probe, ray, fail);
  checkTriangle(probe, ray, hit, fail);
  if (!hit) return undefined;
  const { parts } = probe.shape;
  if (parts && !parts[hit.inner?.shape ?? -1]) fail("parts", `${outcome(hit)}, on no part`);
  const found = probe.describe(ray, hit);
  checkSurface(probe, found, fail);
  checkBoxes(probe, found, fail);
  checkRange(probe, ray, hit, fail);
  return found;
}
