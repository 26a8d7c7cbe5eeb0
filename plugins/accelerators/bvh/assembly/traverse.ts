/**
 * The walk down the tree. It tests triangles itself. At any other primitive it returns the id for
 * JavaScript to test, and goes on from its stack when it is called again.
 *
 * Deno checks the bounds of every access to memory, so the code keeps their number low.
 */
import {
  BLOCKED,
  FINISHED,
  HAS_HULL,
  HIT,
  LINK_KIND,
  NODE_AXIS,
  NODE_LINKS,
  NODE_VISITS,
  PAIR_SIZE,
  PRIVATE,
  ROOT,
  STACK,
  STACK_COLUMN,
  T_MAX,
  T_MIN,
  TO_NODE,
  TO_SHAPE,
  TO_TWO_PAIRS,
} from "../layout.ts";
import { missHull, shapeId } from "./hulls.ts";
import {
  distances,
  earliest,
  ENTRY,
  EXIT,
  latest,
  prepareSlabs,
  RECIPROCAL,
  toDistance,
} from "./slabs.ts";
import { intersectPair, prepareTriangles } from "./triangles.ts";

/** The top of the stack, between calls. */
const TOP = PRIVATE;
/** A key is the distance to a child, with the offset of the child's link in these low bits. */
export const CHILD = 15;

/** Sorts four lanes from the greatest down, with a network of five comparisons. */
export function sortDown(keys: v128): v128 {
  let other = v128.shuffle<i32>(keys, keys, 1, 0, 3, 2);
  keys = v128.shuffle<i32>(i32x4.max_s(keys, other), i32x4.min_s(keys, other), 0, 5, 2, 7);
  other = v128.shuffle<i32>(keys, keys, 2, 3, 0, 1);
  keys = v128.shuffle<i32>(i32x4.max_s(keys, other), i32x4.min_s(keys, other), 0, 1, 6, 7);
  other = v128.shuffle<i32>(keys, keys, 0, 2, 1, 3);
  return v128.shuffle<i32>(i32x4.max_s(keys, other), i32x4.min_s(keys, other), 0, 1, 6, 3);
}

/** The key of each child, or -1 if the ray misses it. */
export function keysOf(entries: v128, missed: v128): v128 {
  return v128.or(i32x4.shl(i32x4.shr_u(entries, 4), 4), v128.or(i32x4(0, 4, 8, 12), missed));
}

/** The least key. It is known sooner than the whole order is. */
function nearest(keys: v128): i32 {
  keys = i32x4.min_u(keys, v128.shuffle<i32>(keys, keys, 1, 0, 3, 2));
  return i32x4.extract_lane(i32x4.min_u(keys, v128.shuffle<i32>(keys, keys, 2, 3, 0, 1)), 0);
}

/**
 * The link at an offset in a node. Branches are quicker than one load at that offset: the processor
 * guesses their way from earlier rays, and starts on the child before the box test is done.
 */
function follow(node: usize, child: i32): u32 {
  if (child < 8) return child == 0 ? load<u32>(node, NODE_LINKS) : load<u32>(node, NODE_LINKS + 4);
  return child == 8 ? load<u32>(node, NODE_LINKS + 8) : load<u32>(node, NODE_LINKS + 12);
}

function everywhere(vector: v128, axis: i32): v128 {
  if (axis == 0) return v128.shuffle<f32>(vector, vector, 0, 0, 0, 0);
  if (axis == 1) return v128.shuffle<f32>(vector, vector, 1, 1, 1, 1);
  return v128.shuffle<f32>(vector, vector, 2, 2, 2, 2);
}

/**
 * Starts the frame's search, or goes on with it. It is one function, with the ray in local
 * variables, so that the ray stays in registers from node to node.
 */
export function traverse(frame: usize, anyHit: bool, fresh: bool): i32 {
  let top = frame, link: u32 = 0;
  if (fresh) prepareSlabs(frame), link = load<u32>(frame, ROOT);
  else top = load<usize>(frame, TOP);

  const per = v128.load(frame, RECIPROCAL),
    entry = v128.load(frame, ENTRY),
    exit = v128.load(frame, EXIT);
  const perX = everywhere(per, 0), entryX = everywhere(entry, 0), exitX = everywhere(exit, 0);
  const perY = everywhere(per, 1), entryY = everywhere(entry, 1), exitY = everywhere(exit, 1);
  const perZ = everywhere(per, 2), entryZ = everywhere(entry, 2), exitZ = everywhere(exit, 2);
  // Where in a node each axis has its entry planes. Its exit planes are at that XOR 16.
  const backward = i32x4.bitmask(per), planesX = (backward & 1) << 4;
  const planesY = NODE_AXIS + ((backward & 2) << 3),
    planesZ = 2 * NODE_AXIS + ((backward & 4) << 2);
  const start = f32x4.abs(toDistance(frame, load<f64>(frame, T_MIN)));
  let end = toDistance(frame, load<f64>(frame, T_MAX));
  let visits = 0, tests = 0, culled = 0, result = FINISHED;

  for (; link != 0 || top != frame; link = 0) {
    if (link == 0) {
      top -= 4;
      const key = load<i32>(top, STACK);
      if ((key & ~CHILD) > i32x4.extract_lane(end, 0)) continue;
      link = load<u32>(load<u32>(top, STACK + STACK_COLUMN) + (key & CHILD), NODE_LINKS);
    }

    while ((link & LINK_KIND) == TO_NODE) {
      visits++;
      const x = link + planesX, y = link + planesY, z = link + planesZ;
      const entries = latest(
        distances(x, perX, entryX),
        distances(y, perY, entryY),
        distances(z, perZ, entryZ),
        start,
      );
      const exits = earliest(
        distances(x ^ 16, perX, exitX),
        distances(y ^ 16, perY, exitY),
        distances(z ^ 16, perZ, exitZ),
        end,
      );
      const missed = i32x4.gt_s(entries, exits), met = i32x4.bitmask(missed) ^ 15;
      if (met == 0) break;
      let child = 4 * ctz(met);
      if (met & (met - 1)) {
        // Stack all the children with the nearest on top, and take that one.
        const keys = keysOf(entries, missed);
        v128.store(top, sortDown(keys), STACK);
        v128.store(top, i32x4.splat(link), STACK + STACK_COLUMN);
        top += 4 * popcnt(met) - 4;
        child = nearest(keys) & CHILD;
      }
      link = follow(link, child);
    }

    const kind = link & LINK_KIND;
    if (kind == TO_NODE) continue;
    if (kind == TO_SHAPE) {
      if (link & HAS_HULL && missHull(link, frame, frame)) {
        culled++;
        continue;
      }
      store<usize>(frame, top, TOP);
      result = (shapeId(link) << 1) + i32(top != frame);
      break;
    }
    if (tests == 0) prepareTriangles(frame);
    tests += kind + 1;
    let found = intersectPair(frame, frame + HIT, link - kind);
    if (kind == TO_TWO_PAIRS && intersectPair(frame, frame + HIT, link - kind + PAIR_SIZE)) {
      found = true;
    }
    if (!found) continue;
    end = toDistance(frame, load<f64>(frame, T_MAX));
    if (!anyHit) continue;
    result = BLOCKED;
    break;
  }
  store<u64>(frame, u64(tests + culled) << 32 | u64(visits), NODE_VISITS);
  return result;
}
