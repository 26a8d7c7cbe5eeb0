import { assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { Ray, Vec3 } from "../../../core/mod.ts";
import octahedron from "../../../host/cli/plugin/templates/shape.ts";
import { Cone } from "../../../kit/sampling.ts";
import box from "../../../plugins/shapes/box.ts";
import { checkPlugin } from "../../../testing.ts";
import { catchesEach, plugin } from "./_planting.ts";

/** Where a line meets the unit sphere, by the schoolbook formula. */
function roots({ origin: o, direction: d }) {
  const a = d.dot(d), b = o.dot(d), root = Math.sqrt(b * b - a * (o.dot(o) - 1));
  return root > 0 ? [(-b - root) / a, (root - b) / a] : [];
}

function first(ts, ray, hit) {
  const t = ts.find((t) => ray.spans(t));
  return t !== undefined && hit.set(t);
}

const BALL = {
  count: 1,
  bounds: (_, out) => out.set(-1, -1, -1, 1, 1, 1),
  intersect: (_, ray, hit) => first(roots(ray), ray, hit),
  surface(_ray, _hit, out) {
    out.normal.copy(out.point).normalize();
    out.error += 1e-10;
  },
};
const SOLID = { crossings: (_, ray, out) => roots(ray).forEach((t) => out.add(t)) };
const LAMP = { area: () => 4 * Math.PI, sample: sampling((v) => 2 * v - 1) };

function sampling(height, radius = 1) {
  return (_, sampler, out) => {
    sampler.next();
    const z = height(sampler.v), ring = Math.sqrt(1 - z * z), angle = 2 * Math.PI * sampler.u;
    out.normal.set(ring * Math.cos(angle), ring * Math.sin(angle), z);
    out.point.copy(out.normal).scale(radius);
  };
}

const finding = (solve) => ({ intersect: (_, ray, hit) => first(solve(ray), ray, hit) });
const then = (change) => ({
  surface: (ray, hit, out) => (BALL.surface(ray, hit, out), change(out, ray)),
});
const ball = (changes) => plugin("shape", () => ({ ...BALL, ...changes }));

/** Longitude and latitude in radians, with their derivatives times `du` and `dv`. */
const mapped = (du = 1, dv = 1, more = (_out) => {}) =>
  then((out) => {
    const { x, y, z } = out.normal, ring = Math.hypot(x, y) || 1;
    [out.u, out.v] = [Math.atan2(y, x), Math.asin(z)];
    out.dpdu.set(-y, x, 0).scale(du);
    out.dpdv.set(-z * x / ring, -z * y / ring, ring).scale(dv);
    more(out);
  });

/** Samples the cone that the ball fills, with `spread` times its solid angle and `said` times the density. */
function bySolidAngle({ spread = 1, said = 1, later = said, root = 0 } = {}) {
  const drop = (from) => 1 - Math.sqrt(1 - 1 / from.dot(from));
  const density = (from) => from.length() > 1.1 ? 1 / (2 * Math.PI * drop(from)) : 0;
  return {
    ...LAMP,
    pdfFrom: (_, from) => later * density(from),
    sampleFrom(_, from, sampler, out) {
      if (density(from) === 0) return false;
      sampler.next();
      const axis = new Vec3().addScaled(from, -1).normalize(), direction = new Vec3();
      new Cone(axis, 1 - spread * drop(from)).sample(sampler, direction);
      out.point.copy(from).addScaled(direction, roots({ origin: from, direction })[root]);
      out.normal.copy(out.point);
      out.lightPdf = said * density(from);
      return true;
    },
  };
}

/** Many copies of a shape in a row. `shrink` gives the size of each one's box, along each axis. */
function row(shape, shrink) {
  const moved = (primitive, ray) => {
    const local = new Ray().copy(ray);
    local.origin.x -= 3 * primitive;
    return local;
  };
  return {
    count: 150,
    bounds(primitive, out) {
      const [x, y, z] = shrink(primitive);
      out.set(3 * primitive - x, -y, -z, 3 * primitive + x, y, z);
    },
    intersect: (primitive, ray, hit) => shape.intersect(0, moved(primitive, ray), hit),
    surface(ray, hit, out) {
      out.point.x -= 3 * hit.primitive;
      shape.surface(moved(hit.primitive, ray), hit, out);
      out.point.x += 3 * hit.primitive;
    },
    crossings: undefined,
  };
}

const GEM = octahedron.create({ radius: 1 });

/** Sphere tracing, which stops short of the surface by up to `tolerance`. */
function marched(tolerance, error) {
  return {
    intersect(_, ray, hit) {
      const point = new Vec3(), speed = ray.direction.length();
      for (let t = ray.tMin + 1e-12, steps = 0; steps < 2000 && t * speed < 1e4; steps++) {
        const gap = Math.abs(ray.at(t, point).length() - 1);
        if (gap < tolerance) return ray.spans(t) && hit.set(t);
        t += gap / speed;
      }
      return false;
    },
    ...then((out) => out.error += error),
  };
}

const kept = new Vec3();

/** Each broken shape, and some words of the rule that it must be found to break. */
const BROKEN_SHAPES = {
  "a box that is too small": [{ bounds: (_, out) => out.set(-1, -1, -1, 1, 0.97, 1) }, "`bounds`"],
  "NaN in its box": [{ bounds: (_, out) => out.set(NaN, -1, -1, 1, 1, 1) }, "`bounds`"],
  "a box that it never writes": [{ bounds() {} }, "`bounds`"],
  "a fraction as its count": [{ count: 1.5 }, "`count`"],
  "no hits": [finding(() => []), "some ray hits"],
  "the far root only": [finding((ray) => roots(ray).slice(1)), "nearest"],
  "the near root only": [finding((ray) => roots(ray).slice(0, 1)), "nearest"],
  "a fixed epsilon": [finding((ray) => roots(ray).filter((t) => t > 1e-3)), "lies on the surface"],
  "hits short of the surface": [
    finding((ray) => roots(ray).map((t) => t - 1e-4 / ray.direction.length())),
    "`bounds`|lies on",
  ],
  "t as a distance": [
    finding((ray) => roots(ray).map((t) => t * ray.direction.length())),
    "`bounds`|any length",
  ],
  "no regard for tMax": [{
    intersect: (_, ray, hit) => first(roots(ray), { spans: (t) => t > ray.tMin }, hit),
  }, "strictly between"],
  "no regard for tMin": [{
    intersect: (_, ray, hit) => first(roots(ray), { spans: (t) => t > 0 && t < ray.tMax }, hit),
  }, "strictly between"],
  "a hit written on a miss": [{
    intersect: (_, ray, hit) => roots(ray).some((t) => hit.set(t) && ray.spans(t)),
  }, "leaves `hit` alone"],
  "no returned value": [{ intersect: (...args) => void BALL.intersect(...args) }, "returns true"],
  "a shortened ray": [{
    intersect: (_, ray, hit) => first(roots(ray), ray, hit) && (ray.tMax = hit.t, true),
  }, "never changes the ray"],
  "random misses": [finding((ray) => Math.random() < 0.1 ? [] : roots(ray)), "same hit"],
  "a throw": [{ surface: () => null.normal }, "throws"],
  "a long normal": [then((out) => out.normal.scale(1.01)), "unit length"],
  "a skewed normal": [then(({ normal }) => (normal.x *= 1.2, normal.normalize())), "perpendicular"],
  "an inward normal": [then((out) => out.normal.scale(-1)), "points out"],
  "a normal that faces the ray": [
    then(({ normal }, ray) => normal.scale(-Math.sign(normal.dot(ray.direction)))),
    "points out",
  ],
  "NaN at its poles": [then((out) => out.u = Math.atan(out.point.y / out.point.x)), "finite"],
  "a moved point": [then((out) => out.point.scale(1.01)), "ray's point"],
  "a normal kept from `intersect`": [{
    intersect: (_, ray, hit) => first(roots(ray), ray, hit) && !!ray.at(hit.t, kept),
    surface: (_ray, _hit, out) => out.normal.copy(kept),
  }, "ray and the hit alone"],
  "no error": [then((out) => out.error = 0), "`surface.spawn`"],
  "a huge error": [then((out) => out.error = 0.1), "`error` is small"],
  "a solver's tolerance left out": [marched(1e-5, 0), "`surface.spawn`|lies on"],
  "a wrong `overlaps`": [{ overlaps: (_, box) => box.min.x < 0 }, "`overlaps`"],
  "a false promise of triangles": [{
    triangles: { positions: new Float64Array(9), indices: Uint32Array.of(0, 1, 2) },
  }, "`triangles`"],
  "one crossing": [
    { crossings: (_, ray, out) => roots(ray).slice(1).map((t) => out.add(t)) },
    "even",
  ],
  "crossings cut at tMax": [{
    crossings: (_, ray, out) => roots(ray).filter((t) => ray.spans(t)).map((t) => out.add(t)),
  }, "regardless of"],
  "windings the wrong way": [{
    crossings: (_, ray, out) => roots(ray).forEach((t, i) => out.add(t, 0, 0, i ? 1 : -1)),
  }, "`winding`"],
  "no crossings": [{ crossings() {} }, "first crossing"],
  "a wrong area": [{ ...LAMP, area: () => 3 * Math.PI }, "primitive's area"],
  "`area` alone": [{ area: LAMP.area }, "together with"],
  "samples crowded at the poles": [
    { ...LAMP, sample: sampling((v) => Math.cos(Math.PI * v)) },
    "uniformly",
  ],
  "samples off the surface": [{ ...LAMP, sample: sampling((v) => 2 * v - 1, 0.99) }, "a point of"],
  "boxes 1% too small on many balls": [row(BALL, () => [0.99, 0.99, 0.99]), "`bounds`"],
  "boxes 1% too low on many sharp tips": [row(GEM, () => [1, 0.99, 1]), "`bounds`"],
  "one box of many 1% too small": [row(BALL, (i) => [1, 1, i === 77 ? 0.99 : 1]), "`bounds`"],
  "`dpdu` the wrong way": [mapped(-1, 1), "derivatives"],
  "`dpdv` 5% too long": [mapped(1, 1.05), "derivatives"],
  "`dpdu` of unit length": [mapped(1, 1, (out) => out.dpdu.normalize()), "derivatives"],
  "u and v swapped": [mapped(1, 1, (out) => [out.u, out.v] = [out.v, out.u]), "derivatives"],
  "a normal only when textured": [
    then((out) => out.textured || out.normal.set(0, 1, 0)),
    "`out.textured`",
  ],
  "an area 5% too large": [{ ...LAMP, area: () => 4.2 * Math.PI }, "primitive's area"],
  "samples with no u and v": [{ ...LAMP, ...mapped() }, "a point of"],
  "samples with no `next`": [
    {
      ...LAMP,
      sample: (_, sampler, out) => LAMP.sample(0, { u: sampler.u, v: sampler.v, next() {} }, out),
    },
    "`sampler.next",
  ],
  "`parts` but no `hit.nest`": [{ parts: [{ shape: BALL }] }, "`hit.nest`"],
  "`sampleFrom` alone": [{ ...bySolidAngle(), pdfFrom: undefined }, "`sampleFrom`"],
  "a `pdfFrom` that differs": [bySolidAngle({ later: 1.01 }), "`sampleFrom`"],
  "both densities 10% too high": [bySolidAngle({ said: 1.1 }), "`sampleFrom`"],
  "too narrow a cone": [bySolidAngle({ spread: 0.8 }), "`sampleFrom`"],
  "samples on its far side": [bySolidAngle({ root: 1 }), "`sampleFrom`"],
};

describe("the suite catches a shape with", () => {
  const faults = Object.entries(BROKEN_SHAPES);
  catchesEach(
    Object.fromEntries(faults.map(([fault, [changes, words]]) => [fault, [ball(changes), words]])),
  );
});

describe("the suite passes right shapes", () => {
  it("that are plain, able, textured, many, loosely bounded or marched", async () => {
    const loose = { bounds: (_, out) => out.fill() }, many = row(GEM, () => [1, 1, 1]);
    for (
      const changes of [
        {},
        { ...SOLID, ...bySolidAngle() },
        mapped(),
        many,
        loose,
        marched(1e-5, 4e-5),
      ]
    ) {
      assertEquals(await checkPlugin(ball(changes)), []);
    }
  });

  it("that are thin, tiny, huge or far from the origin", async () => {
    const corners = [[0, [1, 1, 1e-6]], [0, 1e-6], [-1e6, 1e6], [1e6, 1e6 + 1]];
    const corner = (value) => Array.isArray(value) ? value : [value, value, value];
    const sets = corners.map(([min, max]) => ({ min: corner(min), max: corner(max) }));
    assertEquals(await checkPlugin(box, sets), []);
  });
});
