/**
 * Display conversion: from a picture's linear floats, through exposure and tone mapping, to the
 * 8-bit sRGB that most formats hold.
 *
 * ```ts
 * const pixels = Float32Array.of(0.25, 0, 2, 1);
 * const picture = { width: 1, height: 1, pixels, transparent: false };
 * const bytes = displayPixels({ ...picture, exposure: 1, tone: "none" }, 3);
 * if (bytes.join() !== "188,0,255") throw new Error("half of white is 188");
 * ```
 *
 * @module
 */
// The main thread needs this module, and starts sooner without the rest of the core.
import { srgbToLinear } from "../core/color.ts";
import type { Picture } from "../core/mod.ts";

/**
 * Rounds linear floats to sRGB exactly, with no branch. The high 16 bits of a float pick an entry,
 * and so few floats share them that the code steps up at most once among them. An entry holds the
 * code below that step in its high half, and in its low half a number that carries into the code
 * when the float's low 16 bits, added to it, reach the step. Negative numbers and NaN find zeros.
 */
const SRGB: Int32Array = srgbTable();

function srgbTable(): Int32Array {
  const table = new Int32Array(1 << 16);
  const float = new Float32Array(1), bits = new Int32Array(float.buffer);
  const afterInfinity = 0x7f81;
  for (let code = 255, end = afterInfinity; code > 0; code--) {
    const threshold = float[0] = srgbToLinear((code - 0.5) / 255);
    const step = float[0] < threshold ? bits[0] + 1 : bits[0];
    table.fill(code << 16, step >>> 16, end);
    end = step >>> 16;
    table[end] -= step & 0xffff;
  }
  return table;
}

/** The ACES curve as fitted by Narkowicz, "ACES Filmic Tone Mapping Curve", 2016. */
function filmic(value: number): number {
  const x = 0.6 * Math.min(Math.max(value, 0), 100);
  return x * (2.51 * x + 0.03) / (x * (2.43 * x + 0.59) + 0.14);
}

/** What a display shows for a linear value, from 0 to 1: sRGB after exposure and tone, not rounded. */
export function displayValue(linear: number, settings: Pick<Picture, "exposure" | "tone">): number {
  const exposed = linear * 2 ** settings.exposure;
  const value = Math.min(settings.tone === "filmic" ? filmic(exposed) : exposed, 1);
  if (!(value > 0)) return 0;
  return value <= 0.0031308 ? 12.92 * value : 1.055 * value ** (1 / 2.4) - 0.055;
}

/** Applies exposure and tone to RGBA pixels, and if asked divides the colour by alpha first. */
function toneMap(pixels: Float32Array, picture: Picture, straight: boolean): Float32Array {
  const curved = picture.tone === "filmic";
  if (!straight && !curved && picture.exposure === 0) return pixels;
  const gain = 2 ** picture.exposure;
  const mapped = new Float32Array(pixels.length);
  for (let i = 0; i < pixels.length; i += 4) {
    const alpha = straight ? pixels[i + 3] : 1;
    const factor = alpha > 0 ? gain / alpha : 0;
    for (let c = i; c < i + 3; c++) {
      mapped[c] = curved ? filmic(pixels[c] * factor) : pixels[c] * factor;
    }
    mapped[i + 3] = alpha;
  }
  return mapped;
}

function quantize(pixels: Float32Array, channels: 3 | 4, out: Uint8Array): void {
  const bits = new Int32Array(pixels.buffer, pixels.byteOffset, pixels.length);
  const table = SRGB;
  for (let i = 0, at = 0; i < bits.length; i += 4, at += channels) {
    const r = bits[i], g = bits[i + 1], b = bits[i + 2];
    out[at] = (table[r >>> 16] + (r & 0xffff)) >> 16;
    out[at + 1] = (table[g >>> 16] + (g & 0xffff)) >> 16;
    out[at + 2] = (table[b >>> 16] + (b & 0xffff)) >> 16;
    if (channels === 4) out[at + 3] = Math.min(Math.max(pixels[i + 3], 0), 1) * 255 + 0.5;
  }
}

/**
 * Writes row `y` to `out` as sRGB bytes. With 4 channels, a transparent picture gets straight alpha;
 * with 3 it lies over black.
 */
export function displayRow(picture: Picture, y: number, channels: 3 | 4, out: Uint8Array): void {
  const row = picture.pixels.subarray(4 * picture.width * y, 4 * picture.width * (y + 1));
  quantize(toneMap(row, picture, channels === 4 && picture.transparent), channels, out);
}

/** The whole picture as sRGB bytes, row after row. */
export function displayPixels(picture: Picture, channels: 3 | 4): Uint8Array {
  const stride = channels * picture.width;
  const bytes = new Uint8Array(stride * picture.height);
  for (let y = 0; y < picture.height; y++) {
    displayRow(picture, y, channels, bytes.subarray(y * stride));
  }
  return bytes;
}
