/** One property test for every shape: it must agree with a march through its own equations. */
import { assert, assertAlmostEquals, assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { Bounds, Crossings, Ray, RayKind, type Shape, Surface, Vec3 } from "../../../core/mod.ts";
import { randomDirection, seeded } from "../../_support/random.ts";
import { build, makeShape, newSampler } from "../../_support/scene.ts";
import { type Field, type Fixture, FIXTURES, type Wall } from "./_fixtures.ts";
import { boundsOf, distance, rayFrom, trace } from "./_tracing.ts";

type Random = () => number;
type Found = NonNullable<ReturnType<typeof trace>>;

/** Rays start within 4 of the origin, so by this t they have left every bounded fixture. */
const FAR = 8;

/** An affine map, made from perpendicular columns and a shear, so that its determinant is known. */
class Placement {
  constructor(readonly columns: Vec3[], readonly shift: Vec3, readonly size: number) {}

  static random(random: Random, size: number, mirrored: boolean): Placement {
    const columns = [new Vec3(), new Vec3(), randomDirection(random)];
    columns[2].basis(columns[0], columns[1]);
    columns[0].addScaled(columns[1], random() - 0.5).scale(mirrored ? -1 : 1);
    columns.forEach((column) => column.scale(size * (0.4 + 2 * random())));
    return new Placement(columns, randomDirection(random).scale(10 * size), size);
  }

  get matrix(): number[] {
    const all = [...this.columns, this.shift].map((column) => column.toArray());
    return [...[0, 1, 2].flatMap((row) => all.map((column) => column[row])), 0, 0, 0, 1];
  }

  vector({ x, y, z }: Vec3): Vec3 {
    const [a, b, c] = this.columns;
    return new Vec3().addScaled(a, x).addScaled(b, y).addScaled(c, z);
  }

  ray({ origin, direction }: Ray): Ray {
    return rayFrom(this.vector(origin).add(this.shift), this.vector(direction));
  }

  /** The unit normal of the image of the tangent plane, on the side that the outside goes to. */
  normal(local: Vec3): Vec3 {
    const a = new Vec3(), b = new Vec3();
    local.basis(a, b);
    const normal = a.cross(this.vector(a), this.vector(b)).normalize();
    return normal.scale(Math.sign(normal.dot(this.vector(local))));
  }
}

function valueAt(f: Field, { origin: o, direction: d }: Ray, t: number): number {
  return f(o.x + t * d.x, o.y + t * d.y, o.z + t * d.z);
}

function gradient(f: Field, { x, y, z }: Vec3, h = 1e-6): Vec3 {
  return Vec3.of([
    f(x + h, y, z) - f(x - h, y, z),
    f(x, y + h, z) - f(x, y - h, z),
    f(x, y, z + h) - f(x, y, z - h),
  ]).scale(0.5 / h);
}

/** The oracle: fixed steps until a wall's function changes sign, and then bisection. */
function march(walls: Wall[], ray: Ray, steps: number) {
  let nearest: { t: number; normal: Vec3 } | undefined;
  for (const { f, keep } of walls) {
    for (let step = 1, was = valueAt(f, ray, 0) < 0; step <= steps; step++) {
      let low = FAR * (step - 1) / steps, high = FAR * step / steps;
      if (valueAt(f, ray, high) < 0 === was) continue;
      was = !was;
      for (let i = 0; i < 50; i++) {
        if (valueAt(f, ray, (low + high) / 2) < 0 === was) high = (low + high) / 2;
        else low = (low + high) / 2;
      }
      const point = ray.at(high, new Vec3());
      if (keep && !keep(point.x, point.y, point.z)) continue;
      if (high < (nearest?.t ?? FAR)) nearest = { t: high, normal: gradient(f, point).normalize() };
      break;
    }
  }
  return nearest;
}

function checkHit({ walls }: Fixture, local: Ray, placement: Placement, found?: Found) {
  // A coarse march can step over a corner, so a fine one settles any disagreement.
  let expected = march(walls, local, 200);
  if (Math.abs((expected?.t ?? FAR) - (found?.t ?? FAR)) > 1e-8) {
    expected = march(walls, local, 1e5);
  }
  assertAlmostEquals(
    found?.t ?? FAR,
    expected?.t ?? FAR,
    1e-8,
    `t is ${found?.t}, not ${expected?.t}`,
  );
  if (!found || !expected) return;
  const gap = distance(found.surface.normal, placement.normal(expected.normal));
  assert(gap < 1e-6, `the normal is off by ${gap}`);
}

function checkBoxes(shape: Shape, { primitive, surface: { point } }: Found, size: number) {
  const box = new Bounds(), { x, y, z } = point, e = 1e-9 * size;
  shape.bounds(primitive, box);
  const { min, max } = box;
  assert(Math.max(min.x - x, min.y - y, min.z - z, x - max.x, y - max.y, z - max.z) < e, "bounds");
  assert(shape.overlaps?.(primitive, box.set(x - e, y - e, z - e, x + e, y + e, z + e)) ?? true);
}

function checkRange(shape: Shape, ray: Ray, { t }: Found) {
  assertEquals(trace(shape, Object.assign(new Ray().copy(ray), { tMax: t * 1.0001 }))?.t, t);
  assertEquals(trace(shape, Object.assign(new Ray().copy(ray), { tMax: t })), undefined);
}

function checkSpawning(shape: Shape, { surface }: Found, size: number, random: Random) {
  assert(surface.error < 1e-6 * size, `the error bound ${surface.error} is loose`);
  for (let i = 0; i < 4; i++) {
    const ray = new Ray();
    surface.spawn(randomDirection(random), RayKind.reflect, ray);
    assert((trace(shape, ray)?.t ?? Infinity) > 1e-6 * size, "a spawned ray hit its own origin");
  }
}

/** A small step over the surface must be dpdu · du + dpdv · dv. */
function checkDerivatives(shape: Shape, ray: Ray, { surface }: Found, nudge: Vec3) {
  const { point, u, v, dpdu, dpdv } = surface;
  assert(Number.isFinite(u + v), "u and v");
  assert(dpdu.norm1() > 0 && dpdv.norm1() > 0, "there are no tangents");
  const next = trace(shape, rayFrom(nudge.add(ray.origin), ray.direction))!.surface;
  const predicted = new Vec3().copy(point).addScaled(dpdu, next.u - u).addScaled(dpdv, next.v - v);
  assert(distance(predicted, next.point) < 0.01 * distance(point, next.point), "dpdu and dpdv");
}

function checkCrossings(shape: Shape, inside: Field, local: Ray, ray: Ray) {
  const crossings = new Crossings();
  for (let primitive = 0; primitive < shape.count; primitive++) {
    shape.crossings!(primitive, ray, crossings);
  }
  const all = crossings.hits.slice(0, crossings.length), ts = all.map(({ t }) => t);
  const beside = ts.filter((t) => t > 0 && t < FAR).flatMap((t) => [t - 1e-7, t + 1e-7]);
  for (const t of [...beside, ...Array.from({ length: 40 }, (_, i) => i * FAR / 40)]) {
    const ahead = all.filter((crossing) => crossing.t > t);
    const sum = ahead.reduce((sum, { winding }) => sum + winding, 0);
    const isInside = all[0]?.winding ? sum !== 0 : ahead.length % 2 === 1;
    assertEquals(isInside, valueAt(inside, local, t) < 0, `inside at t = ${t}, crossing at ${ts}`);
  }
}

async function place({ object, definitions }: Fixture, placement?: Placement): Promise<Shape> {
  const objects = [placement ? { ...object, transform: [{ matrix: placement.matrix }] } : object];
  return (await build({ accelerator: "none", definitions: definitions ?? {}, objects })).objects[0]
    .shape;
}

/** Every hit of many random lines through a ball of radius 3. They fall evenly by area (Crofton). */
function scatterLines(shape: Shape, lines: number, random: Random): Vec3[] {
  const points: Vec3[] = [];
  for (let line = 0; line < lines; line++) {
    const from = randomDirection(random).scale(3);
    const ray = rayFrom(from, randomDirection(random).scale(3).subtract(from));
    for (let found; (found = trace(shape, ray)); ray.tMin = found.t) {
      points.push(found.surface.point);
    }
  }
  return points;
}

/** The mean and the standard error of x, y, z and their squares. */
function moments(points: Vec3[]) {
  return [0, 1, 2, 3, 4, 5].map((k) => {
    const values = points.map((point) => point.toArray()[k % 3] ** (k < 3 ? 1 : 2));
    const mean = values.reduce((a, b) => a + b) / values.length;
    const spread = Math.sqrt(values.reduce((sum, value) => sum + (value - mean) ** 2, 0));
    return { mean, error: spread / values.length };
  });
}

function checkSampling(shape: Shape, random: Random) {
  const lines = 30_000, hits = scatterLines(shape, lines, random);
  const area = 2 * Math.PI * 9 * hits.length / lines;
  assertAlmostEquals(shape.area!(0) / area, 1, 6 / Math.sqrt(hits.length), "area");

  const sampler = newSampler(1), bounds = new Bounds();
  const picked = Array.from({ length: 4000 }, (_, index) => {
    const out = new Surface();
    sampler.start(0, index);
    shape.sample!(0, sampler, out);
    bounds.include(out.point.x, out.point.y, out.point.z);
    return out;
  });
  for (const { point, normal, u, v } of picked.slice(0, 200)) {
    const back = trace(
      shape,
      rayFrom(new Vec3().copy(point).addScaled(normal, 1e-7), new Vec3().subtract(normal)),
    );
    assert(back && distance(back.surface.point, point) < 1e-9, "a sample is off the surface");
    assert(distance(back.surface.normal, normal) < 1e-6, "a sample's normal");
    assert(Math.hypot(back.surface.u - u, back.surface.v - v) < 1e-6, "a sample's u and v");
  }
  const expected = moments(hits);
  moments(picked.map(({ point }) => point)).forEach(({ mean, error }, k) =>
    assertAlmostEquals(mean, expected[k].mean, 5 * Math.hypot(error, expected[k].error) + 1e-9)
  );
  const { min, max } = boundsOf(shape);
  assert(distance(min, bounds.min) + distance(max, bounds.max) < 0.3, "the bounds are loose");
}

describe("a lamp that is sampled by solid angle", () => {
  const from = Vec3.of([0.5, 1, 1]), side = 4 * Math.atan(1 / Math.sqrt(3));
  const lamps = [
    [{ type: "sphere", center: [0.5, 1, 3], radius: 1 }, 2 * Math.PI * (1 - Math.sqrt(0.75))],
    [{ type: "polygon", vertices: [[-0.5, 0, 2], [-0.5, 2, 2], [1.5, 2, 2], [1.5, 0, 2]] }, side],
  ] as const;
  for (const [object, solidAngle] of lamps) {
    it(`picks points of a ${object.type} that are seen, evenly`, async () => {
      const shape = await makeShape(object), sampler = newSampler(1), out = new Surface();
      let central = 0;
      for (let index = 0; index < 1024; index++) {
        sampler.start(0, index);
        assert(shape.sampleFrom!(0, from, sampler, out));
        assertAlmostEquals(out.lightPdf, 1 / solidAngle, 1e-9);
        assertEquals(shape.pdfFrom!(0, from, out), out.lightPdf);
        const direction = new Vec3().copy(out.point).subtract(from);
        assertAlmostEquals(trace(shape, rayFrom(from, direction))!.t, 1, 1e-9);
        central += +(direction.normalize().z > 0.93) / 1024;
      }
      assertAlmostEquals(central, 2 * Math.PI * 0.07 / solidAngle, 0.02);
    });
  }
});

describe("every shape", () => {
  FIXTURES.forEach((fixture, index) => {
    it(`${fixture.name} agrees with its equation under affine maps`, async () => {
      const random = seeded(index);
      let hits = 0;
      for (const [size, mirrored] of [[1, false], [1, true], [1e-6, true], [1e6, false]] as const) {
        const placement = Placement.random(random, size, mirrored);
        const shape = await place(fixture, placement);
        assertEquals(!!shape.crossings, !!fixture.inside, "it has crossings if it is a solid");
        for (let i = 0; i < 150; i++) {
          const origin = randomDirection(random).scale(4 * random());
          const target = randomDirection(random).scale(2 * random());
          const local = rayFrom(origin, target.subtract(origin).normalize());
          const ray = Object.assign(placement.ray(local), { tMax: FAR }), found = trace(shape, ray);
          checkHit(fixture, local, placement, found);
          if (fixture.inside) checkCrossings(shape, fixture.inside, local, ray);
          if (!found) continue;
          hits++;
          checkBoxes(shape, found, size);
          checkRange(shape, ray, found);
          checkSpawning(shape, found, size, random);
          checkDerivatives(shape, ray, found, randomDirection(random).scale(1e-7 * size));
        }
      }
      assert(hits > 40, `only ${hits} rays hit`);
    });

    it(`${fixture.name} is sampled evenly by area, if at all`, async () => {
      const shape = await place(fixture);
      assertEquals(!!shape.sample, !!shape.area);
      if (shape.sample && shape.count === 1) checkSampling(shape, seeded(index));
    });
  });
});
