/**
 * Splits a run of items by the binned surface area heuristic, or SAH (Wald, "On fast Construction of
 * SAH-based Bounding Volume Hierarchies", 2007). The fourth SIMD lane bins by size, as the other
 * three do by position: that lifts a floor away from the small things that stand on it.
 */
import { ITEM_SIZE } from "../layout.ts";

/** A run: the box of its items, the range of their keys, and their addresses. */
export const LOW = 0;
export const HIGH = 16;
const LOW_KEY = 32;
const HIGH_KEY = 48;
export const BEGIN = 64;
export const END = 68;
export const RUN_SIZE = 80;

/** A bin: a box at LOW and HIGH, the number of items, and the cost of all from this bin up. */
const COUNT = 32;
const COST_ABOVE = 36;
const BIN_SIZE = 48;
const MOST_BINS = 32;
const LANE_SIZE = MOST_BINS * BIN_SIZE;
export const BINS_SIZE = 4 * LANE_SIZE;

/** Adding 2^23 rounds a float to a whole number, and leaves that in its low bits. */
const ROUNDER: f32 = 8388608;

/** Twice the centre of an item, and its size. */
function keyOf(item: usize): v128 {
  return f32x4.add(v128.and(v128.load(item), i32x4(-1, -1, -1, 0)), v128.load(item, HIGH));
}

function binsOf(item: usize, lowKey: v128, scale: v128): v128 {
  const position = f32x4.mul(f32x4.sub(keyOf(item), lowKey), scale);
  return v128.and(f32x4.add(position, f32x4.splat(ROUNDER)), i32x4.splat(MOST_BINS - 1));
}

export function halfArea(low: v128, high: v128): f32 {
  const sides = f32x4.sub(high, low);
  const x = f32x4.extract_lane(sides, 0), y = f32x4.extract_lane(sides, 1);
  return x * y + (x + y) * f32x4.extract_lane(sides, 2);
}

/** Makes `run` describe the items from `begin` to `end`. */
export function measure(run: usize, begin: usize, end: usize): void {
  let low = f32x4.splat(Infinity), high = f32x4.splat(-Infinity), lowKey = low, highKey = high;
  for (let item = begin; item < end; item += ITEM_SIZE) {
    low = f32x4.pmin(low, v128.load(item, LOW));
    high = f32x4.pmax(high, v128.load(item, HIGH));
    lowKey = f32x4.pmin(lowKey, keyOf(item));
    highKey = f32x4.pmax(highKey, keyOf(item));
  }
  v128.store(run, low, LOW);
  v128.store(run, high, HIGH);
  v128.store(run, lowKey, LOW_KEY);
  v128.store(run, highKey, HIGH_KEY);
  store<usize>(run, begin, BEGIN);
  store<usize>(run, end, END);
}

function addToBin(bin: usize, item: usize): void {
  v128.store(bin, f32x4.pmin(v128.load(bin, LOW), v128.load(item, LOW)), LOW);
  v128.store(bin, f32x4.pmax(v128.load(bin, HIGH), v128.load(item, HIGH)), HIGH);
  store<i32>(bin, load<i32>(bin, COUNT) + 1, COUNT);
}

function fillBins(bins: usize, count: i32, run: usize, scale: v128): void {
  for (let lane = bins; lane < bins + BINS_SIZE; lane += LANE_SIZE) {
    for (let bin = lane; bin < lane + count * BIN_SIZE; bin += BIN_SIZE) {
      v128.store(bin, f32x4.splat(Infinity), LOW);
      v128.store(bin, f32x4.splat(-Infinity), HIGH);
      store<i32>(bin, 0, COUNT);
    }
  }
  const lowKey = v128.load(run, LOW_KEY), end = load<usize>(run, END);
  for (let item = load<usize>(run, BEGIN); item < end; item += ITEM_SIZE) {
    const offsets = i32x4.mul(binsOf(item, lowKey, scale), i32x4.splat(BIN_SIZE));
    addToBin(bins + i32x4.extract_lane(offsets, 0), item);
    addToBin(bins + LANE_SIZE + i32x4.extract_lane(offsets, 1), item);
    addToBin(bins + 2 * LANE_SIZE + i32x4.extract_lane(offsets, 2), item);
    addToBin(bins + 3 * LANE_SIZE + i32x4.extract_lane(offsets, 3), item);
  }
}

/** The cost of a box of items that fill leaves of 2^leafShift. It is NaN if there are none. */
function costOf(low: v128, high: v128, items: i32, leafShift: i32): f32 {
  return halfArea(low, high) * f32((items + (1 << leafShift) - 1) >> leafShift);
}

/** The first bin above the cheapest cut, counted over all lanes, or -1 if nothing can be cut. */
function cheapestCut(bins: usize, count: i32, leafShift: i32): i32 {
  let least: f32 = Infinity, best = -1;
  for (let lane = 0; lane < 4; lane++) {
    const first = bins + lane * LANE_SIZE;
    let low = f32x4.splat(Infinity), high = f32x4.splat(-Infinity), items = 0;
    for (let bin = first + (count - 1) * BIN_SIZE; bin > first; bin -= BIN_SIZE) {
      low = f32x4.pmin(low, v128.load(bin, LOW));
      high = f32x4.pmax(high, v128.load(bin, HIGH));
      items += load<i32>(bin, COUNT);
      store<f32>(bin, costOf(low, high, items, leafShift), COST_ABOVE);
    }
    low = f32x4.splat(Infinity), high = f32x4.splat(-Infinity), items = 0;
    for (let cut = 1, bin = first; cut < count; cut++, bin += BIN_SIZE) {
      low = f32x4.pmin(low, v128.load(bin, LOW));
      high = f32x4.pmax(high, v128.load(bin, HIGH));
      items += load<i32>(bin, COUNT);
      const cost = costOf(low, high, items, leafShift) + load<f32>(bin + BIN_SIZE, COST_ABOVE);
      if (cost < least) least = cost, best = lane * MOST_BINS + cut;
    }
  }
  return best;
}

/** Moves the items below a cut to the front, and returns where they end. It has no branch to miss. */
function partition(run: usize, scale: v128, cut: i32): usize {
  const lowKey = v128.load(run, LOW_KEY), end = load<usize>(run, END);
  const firstAbove = i32x4.splat(cut % MOST_BINS), lane = cut / MOST_BINS;
  let middle = load<usize>(run, BEGIN);
  for (let item = middle; item < end; item += ITEM_SIZE) {
    const below = i32x4.bitmask(i32x4.lt_s(binsOf(item, lowKey, scale), firstAbove)) >> lane & 1;
    const low = v128.load(item, LOW), high = v128.load(item, HIGH);
    v128.store(item, v128.load(middle, LOW), LOW);
    v128.store(item, v128.load(middle, HIGH), HIGH);
    v128.store(middle, low, LOW);
    v128.store(middle, high, HIGH);
    middle += below * ITEM_SIZE;
  }
  return middle;
}

/** Sorts a run's items into two groups, and returns where the second starts; 0 if all are alike. */
export function splitByArea(run: usize, bins: usize, leafShift: i32): usize {
  const items = i32((load<usize>(run, END) - load<usize>(run, BEGIN)) / ITEM_SIZE);
  const count = min(MOST_BINS, 4 + (items >> leafShift));
  const range = f32x4.sub(v128.load(run, HIGH_KEY), v128.load(run, LOW_KEY));
  const scale = f32x4.div(f32x4.splat(f32(count - 1)), f32x4.pmax(range, f32x4.splat(1e-30)));
  fillBins(bins, count, run, scale);
  const cut = cheapestCut(bins, count, leafShift);
  return cut < 0 ? 0 : partition(run, scale, cut);
}
