/**
 * Checks of `area` and `sample` by Crofton's formula: uniformly random lines cross a surface in
 * proportion to its area, and their crossings are spread uniformly over it.
 */
import { Ray, RayKind, type Sampler, Surface, Vec3 } from "../../core/mod.ts";
import { toDirection } from "./chi_square.ts";
import { isAmount, isUnit, Mean } from "./measures.ts";
import type { Fail } from "./shape_rules.ts";
import { rayFrom, type ShapeProbe, step } from "./shape_probe.ts";
import { show, showTriple } from "./format.ts";

/** Lines come in independent, stratified batches, whose spread gives the error of their mean. */
const BATCHES = 12, LINES = 512;
const SAMPLES = 2000, REVISITS = 100;
/** With fewer crossings than this, as on a sliver, the lines say too little. */
const ENOUGH = 200;
const MOST_CROSSINGS = 64;

/** Where a random line through the probe's ball crosses the surface. */
function crossingsOfLine(probe: ShapeProbe, sampler: Sampler): Vec3[] {
  sampler.next();
  const { center, size } = probe, direction = toDirection(sampler.u, sampler.v);
  sampler.next();
  const across = new Vec3(), up = new Vec3(), points: Vec3[] = [];
  direction.basis(across, up);
  const radius = size * Math.sqrt(sampler.u), angle = 2 * Math.PI * sampler.v;
  const origin = step(center, direction, -2 * size)
    .addScaled(across, radius * Math.cos(angle)).addScaled(up, radius * Math.sin(angle));
  let found = probe.trace(rayFrom(origin, direction));
  while (found && points.push(found.surface.point) < MOST_CROSSINGS) {
    const onward = new Ray();
    found.surface.spawn(direction, RayKind.refract, onward);
    found = probe.trace(onward);
  }
  return points;
}

function drawSamples(probe: ShapeProbe, sampler: Sampler, fail: Fail): Vec3[] {
  const strays: Surface[] = [];
  const points = Array.from({ length: SAMPLES }, (_, index) => {
    const surface = new Surface();
    sampler.start(0, index);
    probe.shape.sample!(probe.primitives[0], sampler, surface);
    if (index < REVISITS && !liesOn(probe, surface)) strays.push(surface);
    return surface.point;
  });
  if (strays.length > REVISITS / 10) {
    const { point, normal, error, u, v } = strays[0];
    const given = `${showTriple(point)} with normal ${showTriple(normal)}, error ${error}`;
    fail("sample", `It gave ${given}, and u and v ${show(u, v)}, which no ray finds`);
  }
  return points;
}

function liesOn(probe: ShapeProbe, sample: Surface): boolean {
  const found = isUnit(sample.normal) && probe.revisit(sample, 1)?.surface;
  return !!found && probe.coincide(sample, found) && found.normal.dot(sample.normal) > 0.99 &&
    Math.hypot(found.u - sample.u, found.v - sample.v) < 1e-3;
}

/** Compares the share of the samples and of the surface that lie in the middle, and on one side. */
function compareSpread(probe: ShapeProbe, samples: Vec3[], even: Vec3[], fail: Fail): void {
  for (const axis of ["x", "y", "z"] as const) {
    const sorted = even.map((point) => point[axis]).sort((a, b) => a - b);
    // The cuts move off any flat face, whose points differ only by rounding.
    const cut = (share: number): number =>
      sorted[Math.floor(share * sorted.length)] + 1e-3 * probe.size;
    for (const [low, high] of [[cut(0.25), cut(0.75)], [-Infinity, cut(0.5)]]) {
      const [drawn, due] = [samples, even].map((points) => {
        const share = new Mean();
        for (const point of points) share.add(+(point[axis] > low && point[axis] < high));
        return share;
      });
      if (Math.abs(drawn.value - due.value) <= drawn.margin + due.margin) continue;
      const [found, wanted] = [drawn, due].map(({ value }) => `${Math.round(100 * value)}%`);
      const slab = `${axis} from ${show(low)} to ${show(high)}`;
      return fail("uniform", `${found} of the samples have ${slab}, but ${wanted} of the area has`);
    }
  }
}

/** Checks one primitive's ability to emit, if it has that. */
export function checkArea(probe: ShapeProbe, sampler: Sampler, fail: Fail): void {
  const { shape, primitives: [primitive], size } = probe;
  if (!shape.area !== !shape.sample) return fail("area", "The shape has only one of the two");
  if (!shape.area || !probe.box.isFinite()) return;
  const area = shape.area(primitive);
  if (!isAmount(area)) return fail("area", `It is ${area}`);
  if (area === 0) return;

  const measured = new Mean(), samples = drawSamples(probe, sampler, fail);
  const crossings = Array.from({ length: BATCHES }, (_, batch) => {
    const points = Array.from({ length: LINES }, (_, line) => {
      sampler.start(1 + batch, line);
      return crossingsOfLine(probe, sampler);
    }).flat();
    measured.add(2 * Math.PI * size * size * points.length / LINES);
    return points;
  });
  if (crossings.flat().length < ENOUGH) return;
  if (Math.abs(measured.value - area) > 1.3 * measured.margin + 0.01 * area) {
    fail("area", `It is ${show(area)}, but rays measure about ${measured.value.toPrecision(3)}`);
  }
  compareSpread(probe, samples, crossings.flat(), fail);
}
