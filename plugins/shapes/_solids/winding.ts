import type { Crossings, Hit } from "../../../core/mod.ts";

/** Ties go by primitive, so that the order in which an accelerator found them leaves no trace. */
export function comesAfter(a: Hit, b: Hit): boolean {
  return a.t > b.t || (a.t === b.t && a.primitive > b.primitive);
}

/** Sorts the crossings from `start` on. They are few, and mostly in order: an insertion sort. */
export function sortCrossings({ hits, length }: Crossings, start: number): void {
  for (let at = start + 1; at < length; at++) {
    const hit = hits[at];
    let gap = at;
    for (; gap > start && comesAfter(hits[gap - 1], hit); gap--) hits[gap] = hits[gap - 1];
    hits[gap] = hit;
  }
}

/**
 * Of the crossings from `start` on, keeps those at which the winding number becomes or stops being
 * 0, so that they alternate. Parts that overlap are then their union, and a cavity stays empty.
 */
export function applyNonzeroRule(crossings: Crossings, start: number): void {
  const { hits, length } = crossings;
  sortCrossings(crossings, start);
  // The ray ends outside, which gives the number at its start.
  let winding = 0, end = start;
  for (let at = start; at < length; at++) winding -= hits[at].winding;
  for (let at = start; at < length; at++) {
    const hit = hits[at], wasOutside = winding === 0;
    winding += hit.winding;
    if (wasOutside === (winding === 0)) continue;
    // Dropped hits are moved behind the others, not lost, as the list reuses them.
    hits[at] = hits[end];
    hits[end++] = hit;
  }
  crossings.length = end;
}
