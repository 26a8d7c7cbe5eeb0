import { assert, assertEquals, assertRejects, assertStringIncludes } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { InputError, schema, Vec3 } from "../../../core/mod.ts";
import accelerator from "../../../host/cli/plugin/templates/accelerator.ts";
import camera from "../../../host/cli/plugin/templates/camera.ts";
import light from "../../../host/cli/plugin/templates/light.ts";
import material from "../../../host/cli/plugin/templates/material.ts";
import { builtIns, KINDS } from "../../../host/registry/built_in.ts";
import { checkPlugin } from "../../../testing.ts";

function plugin(kind, create, more = {}) {
  return { api: 1, kind, name: "trial", description: "", parameters: {}, create, ...more };
}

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
const checkBall = (changes) => checkPlugin(plugin("shape", () => ({ ...BALL, ...changes })));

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
  "no crossings": [{ crossings() {} }, "first crossing"],
  "a wrong area": [{ ...LAMP, area: () => 3 * Math.PI }, "primitive's area"],
  "`area` alone": [{ area: LAMP.area }, "together with"],
  "samples crowded at the poles": [
    { ...LAMP, sample: sampling((v) => Math.cos(Math.PI * v)) },
    "uniformly",
  ],
  "samples off the surface": [{ ...LAMP, sample: sampling((v) => 2 * v - 1, 0.99) }, "a point of"],
};

/** A template, with a change to what it makes. */
function spoilt(template, change) {
  return { ...template, create: (...args) => change(template.create(...args)) };
}

/** Makes a method do something more to its arguments afterward. */
function after(object, method, more) {
  return { ...object, [method]: (...args) => [object[method](...args), more(...args)][0] };
}

const bsdfThat = (more) =>
  spoilt(material, (made) => ({ at: (surface) => after(made.at(surface), "sample", more) }));

const BROKEN_OTHERS = {
  "a material that makes light": [bsdfThat((_, out) => out.weight.scale(2)), "no more light"],
  "a material with a wrong pdf": [bsdfThat((_, out) => out.pdf *= 2), "gives the pdf"],
  "a light with weak photons": [
    spoilt(light, (made) => after(made, "emit", (_sampler, _ray, flux) => flux.scale(0.5))),
    "photons",
  ],
  "an accelerator that casts no shadow": [
    spoilt(accelerator, (made) => ({
      ...made,
      attach: (...args) => ({ ...made.attach(...args), occluded: () => false }),
    })),
    "`occluded`",
  ],
  "a camera with long rays": [
    spoilt(camera, (made) => after(made, "generate", (_p, _s, ray) => ray.direction.scale(2))),
    "unit length",
  ],
  "a negative texture": [
    plugin("texture", () => ({ evaluate: ({ u }, out) => out.fill(u % 1) })),
    "not negative",
  ],
  "an integrator that gives NaN": [
    plugin("integrator", () => ({ radiance: (_r, _s, out) => !!out.fill(NaN) })),
    "NaN",
  ],
  "an integrator that uses Math.random": [
    plugin("integrator", () => ({ radiance: (_r, _s, out) => !!out.fill(Math.random()) })),
    "same picture",
  ],
  "a reader that trusts its input": [
    plugin("reader", () => ({ read: ({ bytes }) => new DataView(bytes.buffer).getInt32(0) })),
    "`InputError`",
  ],
  "a writer that returns text": [plugin("writer", () => ({ encode: () => "P3" })), "`Uint8Array`"],
  "a `load` that returns a class": [
    plugin("shape", (_p, _c, data) => data.length() && BALL, { load: () => Vec3.of([1, 0, 0]) }),
    "plain data",
  ],
  "a shape with no `surface`": [plugin("shape", () => ({ ...BALL, surface: undefined })), "loads"],
  "an example that its schema refuses": [
    plugin("shape", () => BALL, { examples: [{ radius: 1 }] }),
    "loads",
  ],
};

function assertBreaks(findings, words) {
  const found = findings.some(({ rule }) => new RegExp(words).test(rule));
  assert(found, `Expected a rule with "${words}" among ${JSON.stringify(findings, null, 1)}`);
}

describe("the conformance suite", () => {
  for (const [fault, [changes, words]] of Object.entries(BROKEN_SHAPES)) {
    it(`catches a shape with ${fault}`, async () => assertBreaks(await checkBall(changes), words));
  }
  for (const [fault, [broken, words]] of Object.entries(BROKEN_OTHERS)) {
    it(`catches ${fault}`, async () => assertBreaks(await checkPlugin(broken), words));
  }

  it("passes right shapes: plain, with every ability, loosely bounded, and marched", async () => {
    const loose = { bounds: (_, out) => out.fill() };
    for (const changes of [{}, { ...SOLID, ...LAMP }, loose, marched(1e-5, 4e-5)]) {
      assertEquals(await checkBall(changes), []);
    }
  });

  it("passes right shapes that are thin, tiny, huge or far from the origin", async () => {
    const { default: box } = await import(builtIns("shape").get("box"));
    const corners = [[0, [1, 1, 1e-6]], [0, 1e-6], [-1e6, 1e6], [1e6, 1e6 + 1]];
    const corner = (value) => Array.isArray(value) ? value : [value, value, value];
    const sets = corners.map(([min, max]) => ({ min: corner(min), max: corner(max) }));
    assertEquals(await checkPlugin(box, sets), []);
  });

  it("says which parameters it needs, and takes them from the caller", async () => {
    const parameters = { size: schema.required(schema.positive, "") };
    const needy = plugin("shape", () => BALL, { parameters });
    assertStringIncludes((await checkPlugin(needy))[0].example, "examples: [{ size: … }]");
    assertEquals(await checkPlugin(() => needy, [{ size: 1 }]), []);
  });

  it("rejects what is no plugin", async () => {
    await assertRejects(() => checkPlugin(BALL), InputError, "states no API version");
  });
});

describe("every plugin that ships conforms", () => {
  const examples = new URL("../../../scenes/plugins/", import.meta.url);
  const modules = [
    ...KINDS.flatMap((kind) => [...builtIns(kind).values()]),
    ...[...Deno.readDirSync(examples)].map(({ name }) => new URL(name, examples).href),
  ];
  for (const module of modules) {
    it(module.split("plugins/").at(-1), async () => {
      const { default: shipped } = await import(module);
      // The accelerators' own tests put their examples to the same check.
      const isCovered = module.includes("/accelerators/");
      assertEquals(await checkPlugin(shipped, isCovered ? [{}] : []), []);
    });
  }
});
