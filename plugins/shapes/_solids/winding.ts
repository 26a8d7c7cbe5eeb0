import type { Crossings } from "../../../core/mod.ts";
import { sortCrossings } from "./sort.ts";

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
