import { InputError, type PointsAsset } from "../../../core/mod.ts";
import { formatCount, type Warn } from "../../../kit/parsing.ts";

/** A cloud without the points that are NaN, as scanners write where no light returned. */
export function pointCloud(positions: Float64Array, warn: Warn): PointsAsset {
  let kept = 0;
  for (let at = 0; at < positions.length; at += 3) {
    if (Number.isNaN(positions[at] + positions[at + 1] + positions[at + 2])) continue;
    if (kept < at) positions.copyWithin(kept, at, at + 3);
    kept += 3;
  }
  if (kept === 0) throw new InputError("no point in the file has a position");
  if (kept < positions.length) {
    const [lost, all] = [positions.length - kept, positions.length].map((n) => formatCount(n / 3));
    warn(`points with no position (NaN) are left out: ${lost} of ${all}`);
  }
  return { kind: "points", positions: positions.subarray(0, kept) };
}
