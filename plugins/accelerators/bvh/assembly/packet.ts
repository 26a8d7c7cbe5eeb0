/**
 * The walk of up to 64 rays down the tree together, after Wald, Boulos and Shirley, "Ray Tracing
 * Deformable Scenes using Dynamic Bounding Volume Hierarchies", 2007. A mask holds the rays that
 * are still in a node. At a primitive that is no triangle it lists them for JavaScript to test, and
 * goes on when it is called again.
 */
import {
  DIVERGED,
  FINISHED,
  HAS_HULL,
  HIT_ID,
  HITS,
  LINK_KIND,
  LISTED,
  LISTED_COUNT,
  NODE_LINKS,
  NODE_VISITS,
  PACKET_COUNT,
  PAIR_SIZE,
  RAY_SIZE,
  RAYS,
  ROOT,
  T_MAX,
  TO_NODE,
  TO_NOTHING,
  TO_SHAPE,
  TO_TWO_PAIRS,
} from "../layout.ts";
import { missHull, shapeId } from "./hulls.ts";
import { packetEntries, preparePacket, raysInBox, shorten, SLABS_END } from "./packet_slabs.ts";
import { CHILD, keysOf, sortDown } from "./traverse.ts";
import { intersectPair, prepareTriangles } from "./triangles.ts";

/** Between calls: the rays that are still searching, and the top of the stack. */
const ACTIVE = SLABS_END;
const TOP = ACTIVE + 8;
/** An entry of the stack is a mask of rays and the address of a slot in a node. */
const STACK = ACTIVE + 16;
const ENTRY_SIZE = 16;

/** Stacks the children that the packet may meet, with the nearest on top. Returns the new top. */
function pushChildren(packet: usize, node: usize, rays: u64, top: usize): usize {
  const entries = packetEntries(packet, node);
  const unused = i32x4.eq(v128.load(node, NODE_LINKS), i32x4.splat(TO_NOTHING));
  const missed = v128.or(i32x4.shr_s(entries, 31), unused);
  let keys = sortDown(keysOf(entries, missed));
  for (let met = popcnt(i32x4.bitmask(missed) ^ 15); met > 0; met--, top += ENTRY_SIZE) {
    store<u64>(top, rays, STACK);
    store<usize>(top, node + (i32x4.extract_lane(keys, 0) & CHILD), STACK + 8);
    keys = v128.shuffle<i32>(keys, keys, 1, 2, 3, 0);
  }
  return top;
}

/** Tests a leaf's triangles, and returns the rays that found a nearer hit. */
function intersectLeaf(packet: usize, link: u32, rays: u64): u64 {
  const kind = link & LINK_KIND, pair = link - kind;
  let found: u64 = 0;
  for (; rays != 0; rays &= rays - 1) {
    const index = i32(ctz(rays)), ray = packet + RAYS + index * RAY_SIZE, hit = ray + (HITS - RAYS);
    prepareTriangles(ray);
    let nearer = intersectPair(ray, hit, pair);
    if (kind == TO_TWO_PAIRS && intersectPair(ray, hit, pair + PAIR_SIZE)) nearer = true;
    if (!nearer) continue;
    shorten(packet, index, load<f64>(ray, T_MAX));
    found |= rays & -rays;
  }
  return found;
}

/** Those of some rays that may meet a hull. They are tested two at a time. */
function raysInHull(packet: usize, link: u32, rays: u64): u64 {
  for (let left = rays; left != 0; left &= left - 1) {
    const first = ctz(left);
    left &= left - 1;
    const second = left != 0 ? ctz(left) : first, all = packet + RAYS;
    const missed = u64(
      missHull(link, all + usize(first) * RAY_SIZE, all + usize(second) * RAY_SIZE),
    );
    rays &= ~((missed & 1) << first | (missed >> 1) << second);
  }
  return rays;
}

function list(packet: usize, rays: u64): void {
  store<i32>(packet, i32(popcnt(rays)), LISTED_COUNT);
  for (let at = packet; rays != 0; rays &= rays - 1, at += 4) {
    store<i32>(at, i32(ctz(rays)), LISTED);
  }
}

/** Takes in the hits of the rays that JavaScript has left in the list, and returns those rays. */
function adoptListed(packet: usize): u64 {
  let found: u64 = 0;
  for (let at = packet, end = at + 4 * load<i32>(packet, LISTED_COUNT); at < end; at += 4) {
    const index = load<i32>(at, LISTED);
    shorten(packet, index, load<f64>(packet + index * RAY_SIZE, RAYS + T_MAX));
    found |= u64(1) << index;
  }
  return found;
}

/** Starts the packet's search, or goes on with it. Returns FINISHED, DIVERGED or a primitive's id. */
export function traversePacket(packet: usize, anyHit: bool, fresh: bool): i32 {
  let top = packet, active: u64 = 0, visits: u64 = 0, tests: u64 = 0, result = FINISHED;
  if (fresh) {
    if (!preparePacket(packet)) return DIVERGED;
    const count = load<i32>(packet, PACKET_COUNT);
    for (let ray = 0; ray < count; ray++) store<i32>(packet + ray * RAY_SIZE, -1, HITS + HIT_ID);
    active = u64(-1) >> (64 - count), visits = count;
    top = pushChildren(packet, load<u32>(packet, ROOT), active, top);
  } else {
    const found = adoptListed(packet);
    top = load<usize>(packet, TOP), active = load<u64>(packet, ACTIVE) & ~(anyHit ? found : 0);
  }

  while (top != packet) {
    top -= ENTRY_SIZE;
    const slot = load<usize>(top, STACK + 8),
      link = load<u32>(slot, NODE_LINKS),
      kind = link & LINK_KIND;
    const rays = raysInBox(packet, slot, load<u64>(top, STACK) & active, kind == TO_NODE);
    if (rays == 0) continue;
    if (kind == TO_NODE) {
      visits += popcnt(rays);
      top = pushChildren(packet, link, rays, top);
    } else if (kind == TO_SHAPE) {
      const near = link & HAS_HULL ? raysInHull(packet, link, rays) : rays;
      tests += popcnt(rays ^ near);
      if (near == 0) continue;
      list(packet, near);
      result = shapeId(link);
      break;
    } else {
      tests += popcnt(rays) * (kind + 1);
      const found = intersectLeaf(packet, link, rays);
      if (anyHit) active &= ~found;
    }
  }
  store<usize>(packet, top, TOP);
  store<u64>(packet, active, ACTIVE);
  store<u64>(packet, tests << 32 | visits, NODE_VISITS);
  return result;
}
