import { assert, assertEquals, assertThrows } from "@std/assert";
import { join } from "@std/path";
import { describe, it } from "@std/testing/bdd";
import { InputError } from "../../../core/mod.ts";
import { CheckpointFile } from "../../../host/checkpoint/file.ts";
import type { ImageSettings } from "../../../host/manifest/description.ts";
import { floatsAPixel, planesIn } from "../../../host/render/channels.ts";
import { Film } from "../../../host/render/film.ts";
import { renderTiles } from "../../../host/render/render_tiles.ts";
import { isSkipped, type Task } from "../../../host/render/tile_grid.ts";
import { digest } from "../../../host/files/disk.ts";
import { loadScene } from "../../../mod.ts";
import { folderWith } from "../../_support/cli.ts";
import { seeded } from "../../_support/random.ts";

const IMAGE: ImageSettings = {
  ...{ width: 44, height: 12, samples: 4096, noise: 0.01, seed: 0 },
  ...{ filter: "box", exposure: 0, tone: "none", transparent: false },
};
const GREY = 0.2;
const srgb = (x: number) => 1.055 * x ** (1 / 2.4) - 0.055;

/** Uniform noise around GREY. Its amplitude is 0 in the first eight columns, and grows with each eight. */
function trace(task: Task) {
  const { left, width, height, count, channels } = task, size = width * height;
  const pixels = new Float32Array(floatsAPixel(channels) * size).fill(NaN);
  const planes = planesIn(pixels, size, channels),
    random = seeded(1 + 1000 * task.pass + task.tile);
  let eye = 0;
  for (let p = 0; p < size; p++) {
    if (isSkipped(task, p % width, Math.floor(p / width))) continue;
    const amplitude = 0.1 * ((left + p % width) >> 3);
    const samples = Array.from({ length: count }, () => GREY + amplitude * (random() - 0.5));
    const mean = samples.reduce((sum, x) => sum + x) / count;
    const squares = samples.reduce((sum, x) => sum + (x - mean) ** 2, 0);
    pixels.set([mean, mean, mean, 1], 4 * p);
    for (const plane of Object.values(planes)) {
      plane.fill(mean, plane.length / size * p, plane.length / size * (p + 1));
    }
    planes.variance?.fill(count > 1 ? squares / count / (count - 1) : 0, 3 * p, 3 * p + 3);
    eye += count;
  }
  return {
    pixels,
    rays: { eye, eyeHits: 0, reflect: 0, refract: 0, shadow: 0, diffuse: 0 },
    invalid: 0,
  };
}

/** Results come out of order if there are several executors. */
async function fill(film: Film, executors = 1, stopAfter = Infinity) {
  const random = seeded(executors), stop = new AbortController();
  const executor = async (task: Task) => {
    for (let turns = 30 * random(); turns > 0; turns--) await Promise.resolve();
    return trace(task);
  };
  const onResult = () => --stopAfter === 0 && stop.abort();
  await renderTiles(film, Array(executors).fill(executor), { signal: stop.signal, onResult });
  return film;
}

const contentOf = ({ pixels, planes, rays, meanSamples, progress }: Film) => ({
  pixels,
  planes,
  rays,
  meanSamples,
  progress,
});

describe("adaptive sampling", () => {
  it("brings the true error to the level, and spends no more than that takes", async () => {
    const film = await fill(new Film(IMAGE));
    assertEquals([film.progress, film.samples, film.finalRows], [1, 16, 12]);
    assertEquals(Math.round(film.meanSamples * 44 * 12), film.rays.eye);
    for (const left of [16, 24, 32]) {
      const block = film.pixels.filter((_, at) =>
        at % 4 === 0 && (at >> 2) % 44 >> 3 === left >> 3
      );
      const error = Math.sqrt(
        block.reduce((sum, x) => sum + (srgb(x) - srgb(GREY)) ** 2, 0) / block.length,
      );
      assert(error > 0.007 && error < 0.012, `${error} at ${left}`);
    }
  });

  it("stops at the most samples if the level is out of reach", async () => {
    const film = await fill(new Film({ ...IMAGE, noise: 0.0001, samples: 40 }));
    assertEquals([film.progress, film.rays.eye], [1, 12 * (8 * 16 + 36 * 40)]);
  });

  it("has the same bits however results arrive", async () => {
    const inOrder = contentOf(await fill(new Film(IMAGE, true)));
    for (const executors of [2, 9]) {
      assertEquals(contentOf(await fill(new Film(IMAGE, true), executors)), inOrder);
    }
  });

  it("has the same bits on real threads, and takes more samples than the scene names", async () => {
    const objects = [{ type: "sphere" }, { type: "plane", point: [0, -1, 0], normal: [0, 1, 0] }];
    const manifest = { integrator: "ao", objects, image: { width: 40, height: 16, samples: 2 } };
    const scene = await loadScene(manifest, { noise: 0.03 });
    const one = await scene.render({ threads: 1 }), two = await scene.render({ threads: 2 });
    assertEquals([two.pixels, two.rays], [one.pixels, one.rays]);
    assert(one.rays.eye > 40 * 16 * 16 && one.rays.eye < 40 * 16 * 1000, `${one.rays.eye}`);
  });
});

describe("checkpoint format 2", () => {
  const identity = { scene: "", files: [], settings: {} };
  const fileFor = (path: string, film: Film) => new CheckpointFile(path, film, identity, () => {});
  function saved(film: Film) {
    const path = join(folderWith(), "checkpoint");
    fileFor(path, film).save();
    return path;
  }

  it("resumes planes and converged blocks from any point, to the same bits", async () => {
    const image = { ...IMAGE, noise: 0.005 },
      unbroken = contentOf(await fill(new Film(image, true)));
    for (const results of [3, 10, 13, 26, 40]) {
      const stopped = await fill(new Film(image, true), 4, results), film = new Film(image, true);
      assert(stopped.progress < 1);
      fileFor(saved(stopped), film).resume();
      assertEquals(contentOf(await fill(film)), unbroken);
    }
  });

  it("serves a render that needs fewer channels, and not one that needs more", async () => {
    const film = new Film(IMAGE);
    fileFor(saved(await fill(new Film(IMAGE, true), 1, 13)), film).resume();
    assertEquals(contentOf(await fill(film)), contentOf(await fill(new Film(IMAGE))));
    const resume = () => fileFor(saved(film), new Film(IMAGE, true)).resume();
    assertThrows(resume, InputError, "without the channels albedo, normal, depth");
  });

  it("is written only for planes, and has the documented digest beyond 8 MiB too", async () => {
    const image = { ...IMAGE, width: 800, height: 700, noise: undefined };
    for (const [format, channels] of [[1, []], [2, ["depth"]]] as const) {
      const bytes = Deno.readFileSync(saved(new Film({ ...image, channels })));
      const lines = `raydock checkpoint ${format}\n${await digest(bytes.subarray(86))}\n`;
      assertEquals(new TextDecoder().decode(bytes.subarray(0, 86)), lines);
    }
  });
});
