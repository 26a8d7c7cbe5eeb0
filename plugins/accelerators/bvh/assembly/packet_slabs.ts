/**
 * A packet of rays against boxes, in float32 and with the padding of slabs.ts. There are two tests:
 * of the whole packet against four boxes, and of one box against four rays at a time.
 */
import {
  ANCHOR,
  NODE_AXIS,
  PACKET_COUNT,
  PACKET_PRIVATE,
  RAY_SIZE,
  RAYS,
  THICKNESS,
} from "../layout.ts";
import { earliest, latest, LEAST_SLOPE, ROUNDING } from "./slabs.ts";

/**
 * A group is four rays, with a vector for each number. On each axis, a lower plane p is crossed at
 * p · RECIPROCAL + LOWER, and an upper one at p · RECIPROCAL + UPPER.
 */
const RECIPROCAL = 0;
const LOWER = 16;
const UPPER = 32;
const GROUP_AXIS = 48;
const START = 3 * GROUP_AXIS;
const END = START + 16;
const GROUP_SIZE = END + 16;
const GROUPS = PACKET_PRIVATE;

/**
 * For each of a box's six planes, the ray at the packet's edge that decides when the packet may be
 * inside it: its reciprocal and offset, and a mask that is set if the packet leaves by that plane.
 */
const EDGES = GROUPS + 16 * GROUP_SIZE;
const EDGE_SIZE = 48;
/** The greatest t of any ray. */
const FARTHEST_END = EDGES + 6 * EDGE_SIZE;
export const SLABS_END = FARTHEST_END + 16;

/** Unit directions that differ by more than this on an axis share too few nodes. */
const WIDEST: f32 = 0.25;
/** The limits of slabs.ts on an origin, and on a direction's length, with no rescaling. */
const FARTHEST: f32 = 1e17;
const LONGEST: f32 = 64;

/** Two neighbouring numbers of four rays, as a vector of the firsts and one of the seconds. */
let firsts = f32x4.splat(0), seconds = f32x4.splat(0);

function transpose(ray: usize, less: v128): void {
  const a = f32x4.demote_f64x2_zero(f64x2.sub(v128.load(ray), less));
  const b = f32x4.demote_f64x2_zero(f64x2.sub(v128.load(ray, RAY_SIZE), less));
  const c = f32x4.demote_f64x2_zero(f64x2.sub(v128.load(ray, 2 * RAY_SIZE), less));
  const d = f32x4.demote_f64x2_zero(f64x2.sub(v128.load(ray, 3 * RAY_SIZE), less));
  const ab = v128.shuffle<f32>(a, b, 0, 4, 1, 5), cd = v128.shuffle<f32>(c, d, 0, 4, 1, 5);
  firsts = v128.shuffle<f32>(ab, cd, 0, 1, 4, 5);
  seconds = v128.shuffle<f32>(ab, cd, 2, 3, 6, 7);
}

function leastLane(lanes: v128): v128 {
  lanes = f32x4.pmin(lanes, v128.shuffle<f32>(lanes, lanes, 1, 0, 3, 2));
  return f32x4.pmin(lanes, v128.shuffle<f32>(lanes, lanes, 2, 3, 0, 1));
}

function greatestLane(lanes: v128): v128 {
  return f32x4.neg(leastLane(f32x4.neg(lanes)));
}

function norm1(x: v128, y: v128, z: v128): v128 {
  return f32x4.add(f32x4.add(f32x4.abs(x), f32x4.abs(y)), f32x4.abs(z));
}

function reciprocalOf(direction: v128): v128 {
  const size = f32x4.abs(direction);
  const slowness = f32x4.div(f32x4.splat(1), i32x4.max_s(size, f32x4.splat(LEAST_SLOPE)));
  return v128.or(slowness, v128.xor(direction, size));
}

/** Until `prepareAxis`, a group holds its directions at RECIPROCAL and its padded origins. */
function stageAxis(at: usize, origin: v128, direction: v128, pad: v128): void {
  v128.store(at, direction, RECIPROCAL);
  v128.store(at, f32x4.add(origin, pad), LOWER);
  v128.store(at, f32x4.sub(origin, pad), UPPER);
}

function setEdge(edge: usize, origin: v128, direction: v128, isUpper: bool): void {
  const reciprocal = reciprocalOf(direction), backward = i32x4.shr_s(direction, 31);
  v128.store(edge, reciprocal);
  v128.store(edge, f32x4.neg(f32x4.mul(origin, reciprocal)), 16);
  v128.store(edge, isUpper ? v128.not(backward) : backward, 32);
}

/** Finishes one axis of the groups, and finds the packet's edges on it. False if they diverge. */
function prepareAxis(packet: usize, axis: i32, end: usize): bool {
  let least = f32x4.splat(Infinity), most = f32x4.neg(least), lowest = least, highest = most;
  for (let at = packet + GROUPS + axis * GROUP_AXIS; at < end; at += GROUP_SIZE) {
    const direction = v128.load(at, RECIPROCAL), reciprocal = reciprocalOf(direction);
    const high = v128.load(at, LOWER), low = v128.load(at, UPPER), back = f32x4.neg(reciprocal);
    least = f32x4.pmin(least, direction), most = f32x4.pmax(most, direction);
    lowest = f32x4.pmin(lowest, low), highest = f32x4.pmax(highest, high);
    v128.store(at, reciprocal, RECIPROCAL);
    v128.store(at, f32x4.mul(high, back), LOWER);
    v128.store(at, f32x4.mul(low, back), UPPER);
  }
  least = leastLane(least), most = greatestLane(most);
  const edges = packet + EDGES + 2 * axis * EDGE_SIZE;
  setEdge(edges, greatestLane(highest), most, false);
  setEdge(edges + EDGE_SIZE, leastLane(lowest), least, true);
  return f32x4.extract_lane(f32x4.sub(most, least), 0) <= WIDEST;
}

/** Works out all that the tests need. False if the rays are better traced one by one. */
export function preparePacket(packet: usize): bool {
  // Copies of the first ray fill the last group.
  let count = load<i32>(packet, PACKET_COUNT);
  for (; count & 3; count++) {
    for (let at = packet; at < packet + RAY_SIZE; at += 16) {
      v128.store(at + count * RAY_SIZE, v128.load(at, RAYS), RAYS);
    }
  }
  const anchorXY = v128.load(packet, ANCHOR), anchorZ = v128.load64_zero(packet, ANCHOR + 16);
  const thickness = f32x4.splat(f32(load<f64>(packet, THICKNESS))), zero = f64x2.splat(0);
  let group = packet + GROUPS, fits = i32x4.splat(-1), farthest = zero;
  for (let ray = packet + RAYS; count > 0; count -= 4, ray += 4 * RAY_SIZE, group += GROUP_SIZE) {
    transpose(ray, anchorXY);
    const ox = firsts, oy = seconds;
    transpose(ray + 16, anchorZ);
    const oz = firsts, dx = seconds;
    transpose(ray + 32, zero);
    const reach = norm1(ox, oy, oz), length = norm1(dx, firsts, seconds);
    const pad = f32x4.add(f32x4.mul(reach, f32x4.splat(f32(ROUNDING))), thickness);
    stageAxis(group, ox, dx, pad);
    stageAxis(group + GROUP_AXIS, oy, firsts, pad);
    stageAxis(group + 2 * GROUP_AXIS, oz, seconds, pad);
    transpose(ray + 48, zero);
    v128.store(group, f32x4.abs(firsts), START);
    v128.store(group, seconds, END);
    farthest = i32x4.max_s(farthest, seconds);
    fits = v128.and(
      v128.and(fits, f32x4.lt(reach, f32x4.splat(FARTHEST))),
      v128.and(f32x4.lt(length, f32x4.splat(LONGEST)), f32x4.gt(length, f32x4.splat(1 / LONGEST))),
    );
  }
  v128.store(packet, greatestLane(farthest), FARTHEST_END);
  return i32x4.all_true(fits) && prepareAxis(packet, 0, group) && prepareAxis(packet, 1, group) &&
    prepareAxis(packet, 2, group);
}

/** Pulls in the end of one ray's range. */
export function shorten(packet: usize, ray: i32, t: f64): void {
  store<f32>(packet + (ray >> 2) * GROUP_SIZE + 4 * (ray & 3), f32(t), GROUPS + END);
}

/**
 * Interval culling: Boulos, Wald and Shirley, "Geometric and Arithmetic Culling Methods for Entire
 * Ray Packets", 2006. For each child of a node, no ray enters before this, or -1 if none meets it.
 */
export function packetEntries(packet: usize, node: usize): v128 {
  let entries = i32x4.splat(0), exits = v128.load(packet, FARTHEST_END);
  for (
    let edge = packet + EDGES, planes = node;
    planes < node + 3 * NODE_AXIS;
    planes += 16, edge += EDGE_SIZE
  ) {
    const t = f32x4.relaxed_madd(v128.load(planes), v128.load(edge), v128.load(edge, 16));
    const leaves = v128.load(edge, 32);
    entries = i32x4.max_s(entries, v128.andnot(t, leaves));
    exits = i32x4.min_s(exits, v128.bitselect(t, exits, leaves));
  }
  return v128.or(entries, i32x4.gt_s(entries, exits));
}

function crossing(group: usize, plane: v128, side: usize): v128 {
  return f32x4.relaxed_madd(plane, v128.load(group, RECIPROCAL), v128.load(group + side));
}

/**
 * Those of some rays, a bit for each, that meet the box in one slot of a node. If `roughly`, it
 * stops at the first group that all meets the box, and lets the rest pass untested.
 */
export function raysInBox(packet: usize, slot: usize, rays: u64, roughly: bool): u64 {
  const x0 = v128.load32_splat(slot), x1 = v128.load32_splat(slot, 16);
  const y0 = v128.load32_splat(slot, 32), y1 = v128.load32_splat(slot, 48);
  const z0 = v128.load32_splat(slot, 64), z1 = v128.load32_splat(slot, 80);
  for (let left = rays; left != 0;) {
    const first = ctz(left) & 60, x = packet + GROUPS + usize(first) * (GROUP_SIZE / 4);
    const y = x + GROUP_AXIS, z = y + GROUP_AXIS;
    const ax = crossing(x, x0, LOWER), bx = crossing(x, x1, UPPER);
    const ay = crossing(y, y0, LOWER), by = crossing(y, y1, UPPER);
    const az = crossing(z, z0, LOWER), bz = crossing(z, z1, UPPER);
    const entries = latest(
      i32x4.min_s(ax, bx),
      i32x4.min_s(ay, by),
      i32x4.min_s(az, bz),
      v128.load(x, START),
    );
    const exits = earliest(
      i32x4.max_s(ax, bx),
      i32x4.max_s(ay, by),
      i32x4.max_s(az, bz),
      v128.load(x, END),
    );
    const missed = i32x4.bitmask(i32x4.gt_s(entries, exits));
    if (roughly && missed == 0) break;
    rays &= ~(u64(missed) << first);
    left &= ~(u64(15) << first);
  }
  return rays;
}
