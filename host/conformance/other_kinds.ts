/** Checks of the kinds that have little to promise: textures, cameras, readers and writers. */
import {
  type Camera,
  Color,
  InputError,
  type Picture,
  Ray,
  type Reader,
  type Sampler,
  type Texture,
  Vec3,
  type Writer,
} from "../../core/mod.ts";
import { gunzip } from "../files/gunzip.ts";
import { bandsOf } from "../render/bands.ts";
import { describeRay } from "../render/describe_ray.ts";
import { collect, type Finding } from "./findings.ts";
import { isAmount, isLight, isUnit, surfaceAt } from "./measures.ts";
import { show, showTriple } from "./format.ts";

const TRIALS = 2000;
const UP = Vec3.of([0, 0, 1]);

const TEXTURE_RULES = {
  runs: "`evaluate` does not throw.",
  sane:
    "`evaluate` writes a colour that is finite and not negative, for any point and any u and v.",
};

export function checkTexture(texture: Texture, random: () => number): Finding[] {
  const anywhere = (): number => Math.round(800 * random() - 400) / 100;
  return collect(TEXTURE_RULES, (fail) => {
    for (let trial = 0; trial < TRIALS; trial++) {
      const surface = surfaceAt(Vec3.of([anywhere(), anywhere(), anywhere()]), UP, UP);
      const color = new Color().fill(NaN), [u, v] = [anywhere(), anywhere()];
      texture.evaluate(Object.assign(surface, { u, v }), color);
      if (isLight(color)) continue;
      const place = `${showTriple(surface.point)}, with u and v ${show(u, v)}`;
      fail("sane", `At ${place}, it is ${showTriple(color)}`);
    }
  });
}

const CAMERA_RULES = {
  runs: "`generate` does not throw.",
  sane: "`generate` sets a finite origin and a direction of unit length.",
};

export function checkCamera(camera: Camera, sampler: Sampler, random: () => number): Finding[] {
  const across = (): number => Math.round(20 * random() - 10) / 10;
  return collect(CAMERA_RULES, (fail) => {
    for (let trial = 0; trial < TRIALS; trial++) {
      const ray = new Ray(), x = across(), y = across();
      sampler.start(0, trial);
      camera.generate({ x, y }, sampler, ray);
      if (isUnit(ray.direction) && isAmount(ray.origin.norm1() + ray.tMin)) continue;
      fail("sane", `For the film point ${show(x, y)} it gave ${describeRay(ray)}`);
    }
  });
}

/** A reader is given files that no format allows. Good files are for its author's own tests. */
export async function checkReader(reader: Reader, random: () => number): Promise<Finding[]> {
  const rule = "`read` returns an asset, or throws an `InputError` that says what is wrong.";
  for (const length of [0, 3, 1000]) {
    const bytes = Uint8Array.from({ length }, () => 256 * random());
    const file = { name: "noise", bytes, gunzip, text: () => bytes, warn(): void {} };
    try {
      const asset = await reader.read({ ...file, open: () => Promise.resolve(undefined) });
      if (!asset?.kind) return [{ rule, example: `For ${length} random bytes it gave ${asset}` }];
    } catch (error) {
      if (error instanceof InputError) continue;
      return [{ rule, example: `For ${length} random bytes it threw ${error}` }];
    }
  }
  return [];
}

export async function checkWriter(writer: Writer, random: () => number): Promise<Finding[]> {
  const rule = "`band` returns plain data, and `encode` returns the file as a `Uint8Array`.";
  for (const [width, height] of [[1, 1], [5, 70]]) {
    const pixels = Float32Array.from(
      { length: 4 * width * height },
      (_, i) => i % 4 === 3 ? 1 : 2 * random(),
    );
    const picture: Picture = {
      width,
      height,
      pixels,
      transparent: false,
      exposure: 0,
      tone: "none",
    };
    const bands = writer.band ? bandsOf(picture).map((rows) => writer.band!(picture, ...rows)) : [];
    const file = await writer.encode(picture, structuredClone(await Promise.all(bands)));
    if (file instanceof Uint8Array && file.length > 0) continue;
    return [{ rule, example: `For ${width} × ${height} pixels it gave no bytes` }];
  }
  return [];
}
