import { assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { displayPixels, displayValue } from "../../kit/image.ts";
import { seeded } from "../_support/random.ts";

/** IEC 61966-2-1. */
const srgb = (x: number) => x <= 0.0031308 ? 12.92 * x : 1.055 * x ** (1 / 2.4) - 0.055;

function row(pixels: Float32Array, settings = {}) {
  const size = { width: pixels.length / 4, height: 1 };
  return { ...size, pixels, transparent: false, exposure: 0, tone: "none", ...settings } as const;
}

describe("display conversion", () => {
  it("rounds as the sRGB formula does", () => {
    const random = seeded(1), pixels = Float32Array.from({ length: 4000 }, () => random() ** 3);
    const expected = pixels.filter((_, at) => at % 4 < 3).map((x) => Math.round(255 * srgb(x)));
    assertEquals([...displayPixels(row(pixels), 3)], [...expected]);
    const settings = { exposure: -1, tone: "filmic" } as const;
    const values = pixels.filter((_, at) => at % 4 < 3).map((x) =>
      Math.round(255 * displayValue(x, settings))
    );
    assertEquals([...displayPixels(row(pixels, settings), 3)], [...values]);
  });

  it("gives straight alpha with four channels, and lies over black with three", () => {
    const picture = row(Float32Array.of(0.25, 0, -1, 0.5), { transparent: true });
    assertEquals([...displayPixels(picture, 4)], [188, 0, 0, 128]);
    assertEquals([...displayPixels(picture, 3)], [137, 0, 0]);
  });
});
