import type { Crossings, Hit } from "../../../core/mod.ts";

/** Runs of up to this many are sorted by insertion. */
const SHORT = 12;

const spare: Hit[] = [];

/** Ties go by primitive, so that the order in which an accelerator found them leaves no trace. */
function comesAfter(a: Hit, b: Hit): boolean {
  return a.t > b.t || (a.t === b.t && a.primitive > b.primitive);
}

function insertionSort(hits: Hit[], start: number, end: number): void {
  for (let at = start + 1; at < end; at++) {
    const hit = hits[at];
    let gap = at;
    for (; gap > start && comesAfter(hits[gap - 1], hit); gap--) hits[gap] = hits[gap - 1];
    if (gap < at) hits[gap] = hit;
  }
}

function mergeSort(hits: Hit[], start: number, end: number): void {
  if (end - start <= SHORT) return insertionSort(hits, start, end);
  const middle = (start + end) >> 1, count = middle - start;
  mergeSort(hits, start, middle);
  mergeSort(hits, middle, end);
  for (let at = 0; at < count; at++) spare[at] = hits[start + at];
  for (let left = 0, right = middle, to = start; left < count; to++) {
    hits[to] = right < end && comesAfter(spare[left], hits[right]) ? hits[right++] : spare[left++];
  }
}

/** Sorts the crossings from `start` on. Unlike `Array.prototype.sort`, it allocates nothing. */
export function sortCrossings({ hits, length }: Crossings, start: number): void {
  if (length - start <= SHORT) insertionSort(hits, start, length);
  else mergeSort(hits, start, length);
}
