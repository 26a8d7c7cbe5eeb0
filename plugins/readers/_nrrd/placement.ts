import type { Triple } from "../../../core/mod.ts";
import { parseNumber } from "../../../kit/parsing.ts";
import { checkPlacement, type Placement, triple, upright } from "../_volume/volume.ts";
import type { Header } from "./header.ts";

/** Where the grid stands. `spatial` picks the three axes of space from those in `sizes`. */
export function place(header: Header, sizes: readonly number[], spatial: Triple): Placement {
  const [origin] = vectors(header, "space origin", 1) ?? [];
  const directions = vectors(header, "space directions", sizes.length);
  if (!directions) {
    const placement = placeByAxes(header, sizes, spatial);
    const source = header.text("spacings") ? "spacings" : "axis maxs";
    const moved = { ...placement, origin: origin ?? placement.origin };
    return checkPlacement(moved, `"${source}"`, header.line(source));
  }
  const axes = triple((i) => {
    const direction = directions[spatial[i]];
    if (!direction) throw header.expected("space directions", "a vector for each axis of space");
    return direction;
  });
  const placement = { origin: origin ?? [0, 0, 0], axes, pose: poseOf(header) };
  return checkPlacement(placement, '"space directions"', header.line("space directions"));
}

/** An anatomical space is named for where its axes point, as in left-posterior-superior or LPS. */
function poseOf(header: Header): Placement["pose"] {
  const initials = header.text("space")?.toLowerCase().replace(/([a-z])[a-z]{3,}[- ]?/g, "$1");
  if (!initials || !/^[lr][ap]st?$/.test(initials)) return undefined;
  return { up: [0, 0, 1], front: [0, initials[1] === "a" ? 1 : -1, 0] };
}

/** The older way, with a spacing or a range along each axis. */
function placeByAxes(header: Header, sizes: readonly number[], spatial: Triple): Placement {
  const [spacings, mins, maxs] = ["spacings", "axis mins", "axis maxs"]
    .map((name) => header.numbers(name, sizes.length) ?? sizes.map(() => NaN));
  const centers = (header.text("centers") ?? header.text("centerings"))?.toLowerCase().split(/\s+/);
  // A sample lies in the middle of its cell unless the header says that it lies on a node.
  const inset = triple((i) => centers?.[spatial[i]] === "node" ? 0 : 0.5);
  const steps = spatial.map((axis, i) => {
    const fromRange = (maxs[axis] - mins[axis]) / (sizes[axis] - 1 + 2 * inset[i]);
    return [spacings[axis], fromRange].find(Number.isFinite) ?? 1;
  });
  return upright(steps, triple((i) => mins[spatial[i]] + inset[i] * steps[i] || 0));
}

/** A field's `(x,y,z)` vectors. `none` and a vector of NaNs give undefined. */
function vectors(header: Header, name: string, count: number): (Triple | undefined)[] | undefined {
  const text = header.text(name);
  if (text === undefined) return undefined;
  const words = text.match(/\([^()]*\)|\S+/g) ?? [];
  if (words.length !== count) throw header.expected(name, `${count} of (x,y,z)`);
  return words.map((word) => {
    if (word.toLowerCase() === "none") return undefined;
    const numbers = word.slice(1, -1).split(",").map((part) => parseNumber(part.trim()));
    if (word[0] !== "(" || numbers.length !== 3 || numbers.includes(undefined)) {
      throw header.expected(name, "vectors such as (0.5,0,0)");
    }
    return numbers.every(Number.isNaN) ? undefined : triple((i) => numbers[i]!);
  });
}
