/** Checks of a writer. The suite cannot read the format, but it can see what the bytes depend on. */
import type { Picture, Writer } from "../../core/mod.ts";
import { bandsOf } from "../render/bands.ts";
import { collectAsync, type Finding, type Report } from "./findings.ts";

const RULES = {
  runs: "`band` returns plain data, and neither it nor `encode` throws, whatever the picture.",
  bytes: "`encode` returns the file as a `Uint8Array`.",
  input: "A writer changes nothing in the picture: it may be written again, or rendered further.",
  repeats:
    "The same picture gives the same bytes, and `band` reads no row below its own, as those " +
    "may not be rendered yet.",
  whole: "Every part of the picture reaches the file.",
};

function pictureOf(width: number, height: number, value: () => number): Picture {
  const length = 4 * width * height;
  const pixels = Float32Array.from({ length }, (_, i) => i % 4 === 3 ? 1 : value());
  return { width, height, pixels, transparent: false, exposure: 0, tone: "none" };
}

/** With `early`, each band is encoded while the rows below it are still black. */
async function encode(writer: Writer, picture: Picture, early = false): Promise<Uint8Array> {
  const bands: unknown[] = [];
  for (const [top, bottom] of writer.band ? bandsOf(picture) : []) {
    const pixels = early
      ? picture.pixels.slice().fill(0, 4 * picture.width * bottom)
      : picture.pixels;
    bands.push(structuredClone(await writer.band!({ ...picture, pixels }, top, bottom)));
  }
  return await writer.encode(picture, bands);
}

function differ(a: ArrayLike<number>, b: ArrayLike<number>): boolean {
  return a.length !== b.length || Array.from(a).some((value, at) => value !== b[at]);
}

async function checkPicture(
  writer: Writer,
  picture: Picture,
  fail: Report<typeof RULES>,
): Promise<void> {
  const { width, height } = picture, size = `For ${width} × ${height} pixels`;
  const before = picture.pixels.slice(), given = await encode(writer, picture);
  if (!(given instanceof Uint8Array && given.length > 0)) {
    return fail("bytes", `${size} it gave no bytes`);
  }
  const file = given.slice();
  if (differ(before, picture.pixels)) return fail("input", `${size} it changed some`);
  if (differ(file, await encode(writer, picture, true))) {
    return fail("repeats", `${size} it gave other bytes the second time`);
  }
  for (const [x, y] of [[0, 0], [width - 1, height - 1]]) {
    const at = 4 * (y * width + x), pixels = before.slice().fill(1, at, at + 3);
    if (differ(file, await encode(writer, { ...picture, pixels }))) continue;
    fail("whole", `${size} the file stays the same when the pixel ${x}, ${y} turns white`);
  }
}

export function checkWriter(writer: Writer, random: () => number): Promise<Finding[]> {
  return collectAsync(RULES, async (fail) => {
    for (const [width, height] of [[1, 1], [5, 70]]) {
      await checkPicture(writer, pictureOf(width, height, () => 0.02 * random()), fail);
    }
    const extreme = pictureOf(3, 2, () => [-1, 0, 2, 1e30][Math.floor(4 * random())]);
    await encode(writer, { ...extreme, transparent: true, exposure: 2, tone: "filmic" });
  });
}
