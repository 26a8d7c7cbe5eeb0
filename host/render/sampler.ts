/**
 * Owen-scrambled Sobol points, after Burley, "Practical Hash-based Owen Scrambling", 2020. Each
 * `next` takes the first two Sobol dimensions, in a new order and under a new scramble.
 *
 * Numbers are scrambled with their bits reversed, most significant digit lowest, because there a
 * multiplication changes each digit by the earlier digits alone, which is what Owen's scramble does.
 * Only 16 digits are stratified, so that one reversal serves two numbers. A longer sequence is made
 * of independent runs of 65,536 points.
 */
import type { Sampler } from "../../core/mod.ts";

/** Reverses the bits in each half of a word. */
function reverseHalves(x: number): number {
  x = (x >>> 1 & 0x55555555) | (x & 0x55555555) << 1;
  x = (x >>> 2 & 0x33333333) | (x & 0x33333333) << 2;
  x = (x >>> 4 & 0x0f0f0f0f) | (x & 0x0f0f0f0f) << 4;
  return (x >>> 8 & 0x00ff00ff) | (x & 0x00ff00ff) << 8;
}

/** An integer hash in which each bit of the input moves every bit of the result. */
function mix(x: number): number {
  x = Math.imul(x ^ x >>> 16, 0x7feb352d);
  x = Math.imul(x ^ x >>> 15, 0x846ca68b | 0);
  return x ^ x >>> 16;
}

/** Scrambles reversed digits as Laine and Karras do. */
function scramble(digits: number, seed: number): number {
  digits ^= Math.imul(digits, 0x3d20adea);
  digits = Math.imul(digits + seed | 0, seed >>> 16 | 1);
  digits ^= Math.imul(digits, 0x05526c56);
  return digits ^ Math.imul(digits, 0x53a22864);
}

/** The second Sobol dimension. Its matrix is Pascal's triangle modulo 2, applied by halves. */
function secondDimension(index: number): number {
  index ^= index >>> 1 & 0x5555;
  index ^= index >>> 2 & 0x3333;
  index ^= index >>> 4 & 0x0f0f;
  return index ^ index >>> 8;
}

export class SobolSampler implements Sampler {
  u = 0.5;
  v = 0.5;
  choice = 0.5;
  readonly #seed: number = 0;
  #state = 0;
  /** The index, reversed. */
  #digits = 0;

  constructor(seed: number) {
    this.#seed = mix(seed ^ 0x2545f491);
  }

  start(stream: number, index: number): void {
    // `next` hashes the state, if it is called.
    this.#state = Math.imul(stream, 0x2c1b3c6d) + Math.imul(index >>> 16, 0x297a2d39) ^ this.#seed;
    this.#digits = reverseHalves(index & 0xffff);
  }

  next(): void {
    const seed = this.#state = mix(this.#state + 0x3c6ef372 | 0), digits = this.#digits;
    const point = reverseHalves(scramble(digits, seed) & 0xffff);
    const u = scramble(point, mix(seed + 1 | 0)),
      v = scramble(secondDimension(point), mix(seed + 2 | 0));
    // The upper halves of the scrambled words are random, and become the fine digits.
    const coarse = reverseHalves(u << 16 | v & 0xffff),
      choice = scramble(digits, mix(seed + 3 | 0));
    this.u = ((coarse >>> 16 << 14) + (u >>> 18)) * 2 ** -30;
    this.v = (((coarse & 0xffff) << 14) + (v >>> 18)) * 2 ** -30;
    // A shuffled index, still reversed, is a point of the van der Corput sequence.
    this.choice = (((choice & 0xffff) << 14) + (choice >>> 18)) * 2 ** -30;
  }
}
