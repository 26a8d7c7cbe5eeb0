/** Animated PNG and GIF, read back by other people's decoders. */
import { assert, assertAlmostEquals, assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { decodeApng } from "npm:fast-png@8.0.0";
import type { Picture, Writer } from "../../../core/mod.ts";
import { displayPixels } from "../../../kit/image.ts";
import { concat } from "../../../plugins/writers/_bytes.ts";
import gif from "../../../plugins/writers/gif.ts";
import png from "../../../plugins/writers/png/mod.ts";
import { load, run, save } from "../../_support/images.ts";
import { needs } from "../../_support/needs.ts";

const WIDTH = 37, HEIGHT = 70;

/** A ramp of more colours than a GIF has, and a flat bar that moves and may be clear. */
function framesOf(transparent: boolean): Picture[] {
  return [0, 1, 2].map((frame) => {
    const pixels = Float32Array.from({ length: 4 * WIDTH * HEIGHT }, (_, i) => {
      const x = (i >> 2) % WIDTH, y = Math.floor((i >> 2) / WIDTH);
      if (x >> 3 === frame) return transparent ? 0 : [0, 0, 0.9, 1][i & 3];
      return [0.2 + x / 80, 0.2 + y / 140, 0.1 * frame, 1][i & 3];
    });
    return { width: WIDTH, height: HEIGHT, pixels, transparent, exposure: 0, tone: "none" };
  });
}

async function animate(writer: Writer, frames: Picture[], rate: number) {
  const parts = frames.map((frame, index) =>
    writer.frame!(frame, { index, count: frames.length, rate })
  );
  return concat(await Promise.all(parts));
}

describe("an animation", () => {
  for (const [transparent, rate] of [[false, 24], [true, 0.7]] as const) {
    const frames = framesOf(transparent), kind = transparent ? "transparent" : "opaque";

    it(`in PNG keeps every ${kind} pixel, and the rate`, async () => {
      const decoded = decodeApng(
        await animate(png.create({}, undefined, undefined), frames, rate),
        { checkCrc: true },
      );
      assertEquals(decoded.frames.map(({ sequenceNumber }) => sequenceNumber), [0, 1, 3]);
      decoded.frames.forEach(({ data, delayNumber, delayDenominator }, index) => {
        assertEquals([...data], [...displayPixels(frames[index], transparent ? 4 : 3)]);
        assertAlmostEquals(delayDenominator / delayNumber, rate, 1e-4);
      });
    });

    it(`in GIF is close to each ${kind} frame, and lasts as long`, needs("convert"), async () => {
      save(
        "a.gif",
        await animate(gif.create({ dither: true }, undefined, undefined), frames, rate),
      );
      const delays = run("convert a.gif -format %T, info:").split(",").map(Number);
      assertAlmostEquals(delays.reduce((sum, delay) => sum + delay), 300 / rate, 0.5);
      run("convert a.gif -coalesce -append -depth 8 rgba:a.raw");
      const found = load("a.raw"),
        expected = concat(frames.map((frame) => displayPixels(frame, 4)));
      assertEquals(found.length, expected.length);
      let error = 0;
      expected.forEach((value, i) => {
        if (i % 4 === 3) assertEquals(found[i], value);
        else if (expected[i | 3] > 0) error += Math.abs(found[i] - value) / expected.length;
      });
      assert(error < 2, `${error} of 255`);
    });
  }
});
