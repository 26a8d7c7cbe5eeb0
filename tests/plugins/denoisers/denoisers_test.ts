import { assert, assertAlmostEquals, assertEquals, assertMatch } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import type { Denoiser, NoisyPicture } from "../../../core/mod.ts";
import { loadScene } from "../../../mod.ts";
import guided from "../../../plugins/denoisers/guided/mod.ts";
import oidn from "../../../plugins/denoisers/oidn.ts";
import { folderWith, runCli } from "../../_support/cli.ts";
import { needs } from "../../_support/needs.ts";
import { seeded } from "../../_support/random.ts";

const OIDN = needs(Deno.env.get("RAYDOCK_OIDN") ?? "/the/folder/that/RAYDOCK_OIDN/names");

interface Point {
  light?: number;
  albedo?: number;
  normal?: number[];
  alpha?: number;
}

/** A grey picture with a relative noise, and the truth. */
function synthetic(at: (x: number, y: number) => Point, noise: number, width = 48, height = 48) {
  const size = width * height, random = seeded(7), truth: number[] = [];
  const [albedo, normal, variance] = [0, 0, 0].map(() => new Float32Array(3 * size));
  const pixels = new Float32Array(4 * size), depth = new Float32Array(size).fill(1);
  for (let p = 0; p < size; p++) {
    const point = {
      light: 1,
      albedo: 0.5,
      normal: [0, 0, 1],
      alpha: 1,
      ...at(p % width, Math.floor(p / width)),
    };
    const value = truth[p] = point.light * point.albedo * point.alpha;
    pixels.fill(value * (1 + noise * Math.sqrt(12) * (random() - 0.5)), 4 * p, 4 * p + 3);
    pixels[4 * p + 3] = point.alpha;
    albedo.fill(point.albedo, 3 * p, 3 * p + 3), normal.set(point.normal, 3 * p);
    variance.fill((value * noise) ** 2, 3 * p, 3 * p + 3);
  }
  const settings = { transparent: true, exposure: 0, tone: "none" } as const;
  const picture: NoisyPicture = {
    width,
    height,
    pixels,
    ...settings,
    channels: { albedo, normal, depth, variance },
  };
  return { picture, truth };
}

async function clean(denoiser: Denoiser, picture: NoisyPicture, rows = picture.height) {
  const out = new Float32Array(picture.pixels.length);
  for (let top = 0; top < picture.height; top += rows) {
    await denoiser.denoise(picture, top, Math.min(top + rows, picture.height), out);
  }
  return out;
}

/** The root mean square of the relative errors. */
function errorOf(pixels: Float32Array, truth: number[]) {
  return Math.sqrt(
    truth.reduce((sum, value, p) => sum + (value && pixels[4 * p + 1] / value - 1) ** 2, 0) /
      truth.length,
  );
}

const PATTERNS: Record<string, (x: number, y: number) => Point> = {
  "a fine texture": (x, y) => ({ albedo: (x + y) % 2 ? 0.6 : 0.4 }),
  "a crease that is fainter than the noise": (x) =>
    x < 24 ? {} : { normal: [1, 0, 0], light: 0.85 },
  "a shadow's edge, which no feature shows": (x) => ({ light: x < 24 ? 1 : 0.3 }),
  "the edge of a clear background": (x) => ({ alpha: x < 24 ? 1 : 0 }),
};

describe("guided", () => {
  const denoiser = guided.create({ strength: 1, scales: 3 }, undefined, undefined);

  for (const [name, pattern] of Object.entries(PATTERNS)) {
    it(`takes a noise of 20% below 3%, and keeps ${name}`, async () => {
      const { picture, truth } = synthetic(pattern, 0.2), out = await clean(denoiser, picture);
      assert(errorOf(out, truth) < 0.03, `${errorOf(out, truth)}`);
      truth.forEach((value, p) =>
        assertEquals([out[4 * p] > 0, out[4 * p + 3]], [value > 0, picture.pixels[4 * p + 3]])
      );
    });
  }

  it("does not spread a glint over its surroundings", async () => {
    const { picture } = synthetic(() => ({}), 0.1), glint = 24 * 48 + 24;
    picture.pixels.fill(500, 4 * glint, 4 * glint + 3);
    picture.channels.variance.fill(500 ** 2, 3 * glint, 3 * glint + 3);
    const out = await clean(denoiser, picture);
    for (let p = 0; p < 48 * 48; p++) if (p !== glint) assertAlmostEquals(out[4 * p], 0.5, 0.06);
  });

  it("leaves a converged picture as it is", async () => {
    const { picture, truth } = synthetic((x, y) => ({ light: 1 + 0.02 * Math.sin(x * y) }), 1e-4);
    assert(errorOf(await clean(denoiser, picture), truth) < 3e-4);
  });

  it("cleans a picture of one sample, which has no variance", async () => {
    const { picture, truth } = synthetic(() => ({}), 0.2);
    picture.channels.variance.fill(0);
    assert(errorOf(await clean(denoiser, picture), truth) < 0.04);
  });

  it("leaves no seam: any cut into bands gives the same bits", async () => {
    const { picture } = synthetic((x, y) => ({ light: 2 + Math.sin(x + y / 9) }), 0.3, 20, 100);
    assertEquals(await clean(denoiser, picture, 33), await clean(denoiser, picture));
  });

  it("stays finite around the largest values", async () => {
    const { picture } = synthetic(() => ({}), 0.2, 8, 8);
    picture.pixels.fill(1e38, 36, 39), picture.channels.variance.fill(3e38, 27, 30);
    assert((await clean(denoiser, picture)).every(Number.isFinite));
  });

  it("brings a furnace to its closed form, on any number of threads", async () => {
    // A matt floor under a uniform sky shows albedo × radiance.
    const scene = await loadScene({
      denoiser: "guided",
      integrator: "path",
      image: { width: 12, height: 140, samples: 4 },
      camera: { from: [0, 1, 0], at: [0, 0, 0], up: [0, 0, 1], fov: 20 },
      lights: [{ type: "environment", color: 2 }],
      objects: [{
        type: "plane",
        point: [0, 0, 0],
        normal: [0, 1, 0],
        material: { type: "diffuse", color: 0.25 },
      }],
    });
    const one = await scene.render({ threads: 1 });
    assertEquals((await scene.render({ threads: 2 })).pixels, one.pixels);
    for (let at = 0; at < one.pixels.length; at += 4) {
      assertAlmostEquals(one.pixels[at], 0.5, 0.025);
    }
  });
});

describe("oidn", () => {
  const call = ["scene.yaml", "--size=16x16", "--threads=1"];
  const folder = () => folderWith({ "scene.yaml": "denoiser: oidn\nobjects: [{ type: sphere }]" });

  it("takes the noise out, and keeps alpha", OIDN, async () => {
    const { picture, truth } = synthetic(PATTERNS["the edge of a clear background"], 0.2);
    const out = await clean(
      oidn.create({ quality: "high", threads: 1 }, undefined, undefined),
      picture,
    );
    assert(errorOf(out, truth) < 0.05, `${errorOf(out, truth)}`);
    assertEquals([out[3], ...out.subarray(-4)], [1, 0, 0, 0, 0]);
  });

  it("runs from the command line with --trust-plugins", OIDN, async () => {
    const { code, stderr } = await runCli([...call, "--trust-plugins"], { cwd: folder() });
    assertEquals(code, 0, stderr);
  });

  it("says before the render that it needs trust, or how to get the library", async () => {
    const cwd = folder(), env = { RAYDOCK_OIDN: cwd };
    assertMatch(
      (await runCli(call, { cwd })).stderr,
      /^scene\.yaml:1:\d+: .*native code[^]*--trust-plugins/,
    );
    assertMatch(
      (await runCli([...call, "--trust-plugins"], { cwd, env })).stderr,
      /was not found at [^]*conda-forge/,
    );
  });
});
