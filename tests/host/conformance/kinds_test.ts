/** Small faults, planted in sound plugins of every kind but shapes and accelerators. */
import { assertEquals } from "@std/assert";
import { join } from "@std/path";
import { describe, it } from "@std/testing/bdd";
import { Color, InputError, Ray, RayKind, Scatter, Surface } from "../../../core/mod.ts";
import camera from "../../../host/cli/plugin/templates/camera.ts";
import denoiser from "../../../host/cli/plugin/templates/denoiser.ts";
import headlight from "../../../host/cli/plugin/templates/integrator.ts";
import bulb from "../../../host/cli/plugin/templates/light.ts";
import matt from "../../../host/cli/plugin/templates/material.ts";
import fog from "../../../host/cli/plugin/templates/medium.ts";
import sun from "../../../plugins/lights/directional.ts";
import glass from "../../../plugins/materials/glass.ts";
import metal from "../../../plugins/materials/metal.ts";
import stl from "../../../plugins/readers/stl.ts";
import { checkPlugin } from "../../../testing.ts";
import { folderWith } from "../../_support/cli.ts";
import { after, catchesEach, patched, plugin, spoilt } from "./_planting.ts";

const NEXT = "`sampler.next";
const later = (sound, method, more, example?) =>
  spoilt(sound, (made) => after(made, method, more), example);
const having = (sound, members, example?) =>
  spoilt(sound, (made) => patched(made, members), example);

/** Hands a method a sampler whose `next` does nothing. */
const lazy = (made, method, at) =>
  patched(made, {
    [method]: (...args) => made[method](...args.with(at, patched(args[at], { next() {} }))),
  });

describe("the suite catches a material with", () => {
  const scattering = (sound, change, example?) =>
    spoilt(
      sound,
      (made) => patched(made, { at: (surface) => change(made.at(surface), surface) }),
      example,
    );
  const bsdfLater = (sound, method, more, example?) =>
    scattering(sound, (bsdf) => after(bsdf, method, more), example);
  const glow = (more) =>
    having(matt, { emission: { strength: 1, radiance: (_, out) => out.fill(1), ...more } });
  const [CLEAR, PANE, ROUGH] = [{ ior: 1.5 }, { thin: true }, { roughness: 0.4 }];
  catchesEach({
    "no `next`": [scattering(matt, (bsdf) => lazy(bsdf, "sample", 0)), NEXT],
    "no `kind`": [bsdfLater(matt, "sample", (_, out) => out.kind = RayKind.shadow), "sets `kind`"],
    "an albedo times π": [
      scattering(matt, (bsdf) => patched(bsdf, { albedo: new Color().fill(2) })),
      "`albedo`",
    ],
    "an emission that is not written": [glow({ radiance() {} }), "`emission.radiance`"],
    "a false `oneSided`": [glow({ oneSided: true }), "`oneSided`"],
    "an opacity over 1": [
      having(matt, { opacity: { evaluate: (_, out) => out.fill(1.1) } }),
      "`opacity`",
    ],
    "a false `invisible`": [having(matt, { invisible: true }), "`invisible`"],
    "a false `textured: false`": [
      having(matt, {
        textured: false,
        emission: { strength: 1, radiance: ({ u }, out) => out.fill(u) },
      }),
      "`textured",
    ],
    "a false `thin`": [having(glass, { thin: true }, CLEAR), "`thin`"],
    "a pane's shadow 5% too dark": [
      later(glass, "transmittance", (_, out) => out.scale(0.95), PANE),
      "`thin`",
    ],
    "another index inside": [having(glass, { interior: { ior: 1.33 } }, CLEAR), "`interior`"],
    "`eta` upside down": [
      bsdfLater(glass, "sample", (_, out) => out.eta = 1 / out.eta, CLEAR),
      "Snell",
    ],
    "the same index from both sides": [
      spoilt(
        glass,
        (made) => ({ at: (surface) => made.at(Object.assign(surface, { front: true })) }),
        CLEAR,
      ),
      "reversible",
    ],
    "a mirror ray into the surface": [
      bsdfLater(glass, "reflection", (out) => out.direction.scale(-1), CLEAR),
      "viewer's side",
    ],
    "a bright `evaluateGlossy`": [
      bsdfLater(metal, "evaluateGlossy", (_, out) => out.weight.scale(1.02), ROUGH),
      "`evaluateGlossy`",
    ],
  });
});

describe("the suite catches a light with", () => {
  const bare = (more) =>
    spoilt(bulb, (made) => after({ ...made, emit: undefined, bounds: undefined }, "sample", more));
  const bounded = (more) => later(bulb, "bounds", more);
  catchesEach({
    "a distance 1% short": [bare((_p, _s, out) => out.distance *= 0.99), "`distance`"],
    "a distance that is squared": [bare((_p, _s, out) => out.distance **= 2), "`distance`"],
    "an endless distance to a point": [
      bare((_p, _s, out) => out.distance = Infinity),
      "`distance`",
    ],
    "a short distance to the sun": [
      later(sun, "sample", (_p, _s, out) => out.distance = 1),
      "`distance`",
    ],
    "the sun 1,000 away": [
      later(sun, "sample", (_p, _s, out) => out.distance = 1000),
      "`distance`",
    ],
    "a direction away from it": [bare((_p, _s, out) => out.direction.scale(-1)), "`distance`"],
    "photons from elsewhere": [later(bulb, "emit", (_, ray) => ray.origin.x += 0.05), "`distance`"],
    "photons of another colour": [later(bulb, "emit", (_s, _r, flux) => flux.b *= 2), "photons"],
    "photons with no `next`": [spoilt(bulb, (made) => lazy(made, "emit", 0)), NEXT],
    "a box elsewhere": [bounded(({ box }) => box.set(0, 0, 0, 1, 1, 1)), "`bounds`"],
    "too narrow a cone": [bounded((out) => out.cosNormals = 1), "`bounds`"],
    "a faulty part": [having(bulb, { parts: [{ power: NaN }] }), "`power`"],
  });
});

/** A path tracer with next-event estimation for point lights alone. */
function pathTracer(
  { bounces = 12, gain = 1, shadows = true, nextEvent = true, skyLight = false } = {},
) {
  return plugin("integrator", (_, { world }) => {
    const surface = new Surface(),
      scatter = new Scatter(),
      arrival = { ...new Scatter(), distance: 0 };
    const radiance = (eye, sampler, out) => {
      const ray = new Ray().copy(eye), shadow = new Ray(), weight = new Color().fill(1);
      out.fill(0);
      for (let depth = 0; depth <= bounces; depth++) {
        const material = world.intersect(ray, surface);
        if (!material) {
          for (const sky of world.lights.filter((light) => light.escape)) {
            sky.escape(ray.direction, arrival);
            out.addProduct(weight, arrival.weight);
          }
          return depth > 0;
        }
        if (material.emission) {
          material.emission.radiance(surface, scatter.weight),
            out.addProduct(weight, scatter.weight);
        }
        const bsdf = material.at(surface);
        for (const light of nextEvent ? world.lights : []) {
          if (!light.sample?.(surface, sampler, arrival) || (arrival.pdf > 0 && !skyLight)) {
            continue;
          }
          surface.spawn(arrival.direction, RayKind.shadow, shadow);
          if (
            shadows && world.occluded(Object.assign(shadow, { tMax: 0.999 * arrival.distance }))
          ) continue;
          bsdf.evaluate(arrival.direction, scatter);
          out.addProduct(weight, scatter.weight.multiply(arrival.weight));
        }
        if (!bsdf.sample(sampler, scatter)) break;
        weight.multiply(scatter.weight).scale(gain);
        surface.spawn(scatter.direction, scatter.kind, ray);
      }
      return true;
    };
    return { radiance, physical: true };
  });
}

describe("the suite catches an integrator with", () => {
  const shade = (change) => later(headlight, "radiance", change);
  const counting = (made) =>
    ((calls) => after(made, "radiance", (_r, _s, out) => out.r = calls++))(0);
  catchesEach({
    "NaN": [shade((_r, _s, out) => out.fill(NaN)), "NaN"],
    "Math.random": [shade((_r, _s, out) => out.fill(Math.random())), "same picture"],
    "a count of its own calls": [spoilt(headlight, counting), "same picture"],
    "no `next`": [shade((_, sampler, out) => out.scale(sampler.u)), NEXT],
    "a hit for every ray": [
      having(headlight, { radiance: (_r, _s, out) => !!out.fill(1) }),
      "whether the eye ray",
    ],
    "a sum that is never cleared": [
      having(headlight, { radiance: (_r, _s, out) => !out.scale(1) }),
      "never added",
    ],
    "a false claim to be physical": [having(headlight, { physical: true }), "furnace"],
    "a loss of 5% at each bounce": [pathTracer({ gain: 0.95 }), "furnace"],
    "two bounces": [pathTracer({ bounces: 2 }), "furnace"],
    "light counted twice": [pathTracer({ skyLight: true }), "furnace"],
    "no next-event estimation": [pathTracer({ nextEvent: false }), "furnace"],
    "no shadows": [pathTracer({ shadows: false }), "furnace"],
  });
});

describe("the suite catches a medium with", () => {
  const flight = (more) => later(fog, "sample", more);
  const seeing = (change) =>
    spoilt(fog, (made) => ({
      sample: (ray, ...rest) => made.sample(change(new Ray().copy(ray)), ...rest),
      transmittance: (ray, ...rest) => made.transmittance(change(new Ray().copy(ray)), ...rest),
    }));
  const fromZero = (ray) => Object.assign(ray, { tMin: 0 });
  const stretched = (ray) =>
    Object.assign(ray, { tMax: ray.tMin + (ray.tMax - ray.tMin) * ray.direction.length() });
  catchesEach({
    "no `next`": [spoilt(fog, (made) => lazy(made, "sample", 1)), NEXT],
    "no regard for tMin": [seeing(fromZero), "within its range"],
    "t as a length of the direction": [seeing(stretched), "however long"],
    "shadows 15% too dark": [
      later(fog, "transmittance", (_r, _s, out) => out.scale(0.85)),
      "is the transmittance",
    ],
    "a gain": [flight((ray, _, out) => out.t < ray.tMax && out.weight.scale(1.3)), "adds no light"],
    "scattering too early": [flight((ray, _, out) => out.t = (out.t + ray.tMin) / 2), "two halves"],
    "a weight times the throughput": [
      flight((_r, _s, out) => out.weight.multiply(out.throughput)),
      "`out.throughput`",
    ],
    "no anisotropy": [flight((_r, _s, out) => out.anisotropy = NaN), "`anisotropy`"],
    "NaN for an endless ray": [
      later(fog, "transmittance", (ray, _, out) => out.r += 0 * ray.tMax),
      "endless",
    ],
    "a shortened ray": [flight((ray, _, out) => ray.tMax = out.t), "never changes"],
    "false bounds": [having(fog, { bounds: (out) => out.set(0, 0, 0, 1, 1, 1) }), "`bounds`"],
  });
});

describe("the suite catches a texture with", () => {
  const texture = (evaluate, more = {}) => plugin("texture", () => ({ evaluate, ...more }));
  catchesEach({
    "a negative colour": [texture(({ u }, out) => out.fill(u % 1)), "not negative"],
    "NaN with no tangents": [
      texture(({ dpdu }, out) => out.fill(1 / dpdu.length())),
      "not negative",
    ],
    "a false `constant`": [
      texture(({ u }, out) => out.fill(u * u), { constant: new Color() }),
      "`constant`",
    ],
    "a scaled point": [
      texture(({ point }, out) => out.fill(point.scale(2).length())),
      "leaves the surface",
    ],
    "Math.random": [texture((_, out) => out.fill(Math.random())), "same colour"],
  });
});

describe("the suite catches a camera with", () => {
  const filming = (change) =>
    spoilt(
      camera,
      (made) => ({ ...made, generate: (point, ...rest) => made.generate(change(point), ...rest) }),
    );
  catchesEach({
    "long rays": [
      later(camera, "generate", (_p, _s, ray) => ray.direction.scale(2)),
      "unit length",
    ],
    "no origin": [
      having(camera, { generate: (_p, _s, ray) => ray.direction.set(0, 0, -1) }),
      "finite origin",
    ],
    "no `next`": [later(camera, "generate", (_, sampler, ray) => ray.origin.x += sampler.u), NEXT],
    "y down": [filming(({ x, y }) => ({ x, y: -y })), "its y up"],
    "x to the left": [filming(({ x, y }) => ({ x: -x, y })), "viewer's right"],
    "a view from behind": [
      later(camera, "generate", (_p, _s, ray) => ray.direction.scale(-1)),
      "`view`",
    ],
  });
});

describe("the suite catches a denoiser with", () => {
  const band = (change) =>
    later(denoiser, "denoise", (picture, top, bottom, out) => {
      for (let at = 4 * picture.width * top; at < 4 * picture.width * bottom; at++) {
        out[at] = change(out[at], at, picture);
      }
    });
  catchesEach({
    "no effect": [band((_, at, { pixels }) => pixels[at]), "closer"],
    "a loss of 5%": [band((value, at) => at % 4 === 3 ? value : 0.95 * value), "within 3%"],
    "no alpha": [band((value, at) => at % 4 === 3 ? 0 : value), "opaque"],
    "NaN in the sky": [
      band((value, at, { channels }) => value + 0 * channels.depth[at >> 2]),
      "finite",
    ],
    "a picture filtered in place": [
      band((value, at, { pixels }) => pixels[at] = value),
      "changes nothing",
    ],
    "one row too many": [
      later(denoiser, "denoise", ({ width }, _, bottom, out) => out[4 * width * bottom] = 0),
      "other row",
    ],
  });
});

const TRIANGLE =
  "solid a\nfacet normal 0 0 1\nouter loop\nvertex 0 0 0\nvertex 1 0 0\nvertex 0 1 0\nendloop\nendfacet\nendsolid a\n";
const folder = folderWith({ "a.stl": TRIANGLE, "a.dots": "1 2 3 4 5 6" });
const GOOD = { file: join(folder, "a.stl") };

describe("the suite catches a reader with", () => {
  const reading = (change) =>
    spoilt(stl, (made) => ({ read: async (file) => change(await made.read(file), file) }), GOOD);
  const dots = ({ bytes }) => {
    if (bytes[0] !== 49) throw new InputError("these are no dots");
    return {
      kind: "points",
      positions: Float64Array.from(new TextDecoder().decode(bytes).split(" "), Number),
    };
  };
  catchesEach({
    "trust in its input": [
      plugin("reader", () => ({ read: ({ bytes }) => new DataView(bytes.buffer).getInt32(0) })),
      "`InputError`",
    ],
    "indices from 1": [
      reading((mesh) => ({ ...mesh, indices: mesh.indices.map((i) => i + 1) })),
      "promises",
    ],
    "single precision": [
      reading((mesh) => ({ ...mesh, positions: new Float32Array(mesh.positions) })),
      "promises",
    ],
    "a view of the file": [
      reading((_, { bytes }) => ({
        kind: "image",
        width: 1,
        height: 1,
        pixels: bytes.subarray(0, 3),
      })),
      "no view",
    ],
    "NaN from a damaged file": [
      having(stl, { read: dots }, { file: join(folder, "a.dots") }),
      "promises",
    ],
  });
});

describe("the suite catches a writer with", () => {
  const writer = (members) => plugin("writer", () => members);
  const bytesOf = (pixels) => Uint8Array.from(pixels, (value) => 255 * value);
  catchesEach({
    "text for bytes": [writer({ encode: () => "P3" }), "`Uint8Array`"],
    "a picture changed in place": [
      writer({ encode: ({ pixels }) => bytesOf(pixels.reverse()) }),
      "changes nothing",
    ],
    "its last row missing": [
      writer({ encode: ({ pixels, width }) => bytesOf([1, ...pixels.subarray(0, -4 * width)]) }),
      "Every part",
    ],
    "a band that reads on": [
      writer({ band: ({ pixels }) => bytesOf(pixels), encode: (_, [first]) => first }),
      "no row below",
    ],
  });
});

describe("the suite passes", () => {
  it("a plain path tracer", async () => assertEquals(await checkPlugin(pathTracer()), []));
  it("a reader with a good file", async () => assertEquals(await checkPlugin(stl, [GOOD]), []));
});
