/** Builds the tree from the top: each node splits its largest run until it has four. */
import {
  COUNT_SHIFT,
  FIRST_SHIFT,
  ID_MASK,
  ITEM_SIZE,
  NODE_AXIS,
  NODE_LINKS,
  NODE_SIZE,
  SHAPE_SHIFT,
  TO_NOTHING,
  TO_PAIR,
  TO_SHAPE,
  TRIANGLE_TAG,
} from "../layout.ts";
import {
  BEGIN,
  BINS_SIZE,
  END,
  halfArea,
  HIGH,
  LOW,
  measure,
  RUN_SIZE,
  splitByArea,
} from "./split.ts";

/** Below this, runs are halved instead. So no tree is over 61 deep, and a stack of 192 will do. */
const DEEPEST_SEARCH = 48;

/** Triangles lie close if, on average, their boxes have this share of the area of their leaf's. */
const CLOSE: f32 = 0.36;

let bins: usize = 0, items: usize = 0, nodes: usize = 0, leafShift = 0;
let nodeCount = 0, pairCount = 0;

function countOf(run: usize): i32 {
  return i32((load<usize>(run, END) - load<usize>(run, BEGIN)) / ITEM_SIZE);
}

/** The fourth lane of a run's lower corner is its least tag. */
function leastTag(run: usize): i32 {
  return load<i32>(run, LOW + 12);
}

function areaOf(box: usize): f32 {
  return halfArea(v128.load(box, LOW), v128.load(box, HIGH));
}

/** A leaf is one primitive of any kind, two triangles, or up to four that lie close together. */
function isLeaf(run: usize): bool {
  const count = countOf(run);
  if (leastTag(run) < TRIANGLE_TAG || count > 4) return count == 1;
  let areas: f32 = 0;
  for (let item = load<usize>(run, BEGIN); item < load<usize>(run, END); item += ITEM_SIZE) {
    areas += areaOf(item);
  }
  return count <= 2 || areas >= CLOSE * f32(count) * areaOf(run);
}

/** Of `count` runs, the next to split, or 0. A slot that would stay empty takes half of a leaf. */
function largest(runs: usize, count: i32, leaves: bool): usize {
  let best: usize = 0, most: f32 = -1;
  for (let run = runs; run < runs + count * RUN_SIZE; run += RUN_SIZE) {
    if (areaOf(run) > most && (leaves ? countOf(run) > 2 : !isLeaf(run))) {
      best = run, most = areaOf(run);
    }
  }
  return best || leaves ? best : largest(runs, count, true);
}

function split(run: usize, second: usize, depth: i32): void {
  const begin = load<usize>(run, BEGIN), end = load<usize>(run, END);
  let middle = depth < DEEPEST_SEARCH ? splitByArea(run, bins, leafShift) : 0;
  if (middle <= begin || middle >= end) middle = begin + (countOf(run) >> 1) * ITEM_SIZE;
  measure(run, begin, middle);
  measure(second, middle, end);
}

function setChild(slot: usize, run: usize, link: i32): void {
  for (let axis = 0; axis < 3; axis++) {
    store<f32>(slot + axis * NODE_AXIS, load<f32>(run + 4 * axis, LOW));
    store<f32>(slot + axis * NODE_AXIS, load<f32>(run + 4 * axis, HIGH), 16);
  }
  store<i32>(slot, link, NODE_LINKS);
}

function leafLink(run: usize): i32 {
  if (leastTag(run) < TRIANGLE_TAG) return (leastTag(run) & ID_MASK) << SHAPE_SHIFT | TO_SHAPE;
  pairCount += (countOf(run) + 1) >> 1;
  const first = i32((load<usize>(run, BEGIN) - items) / ITEM_SIZE);
  return first << FIRST_SHIFT | countOf(run) << COUNT_SHIFT | TO_PAIR;
}

/** Makes a node of a run, and returns its offset from the first. `runs` is free working space. */
function makeNode(whole: usize, runs: usize, depth: i32): i32 {
  const offset = NODE_SIZE * nodeCount++;
  memory.copy(runs, whole, RUN_SIZE);
  let count = 1;
  for (let run: usize = 0; count < 4 && (run = largest(runs, count, false)); count++) {
    split(run, runs + count * RUN_SIZE, depth);
  }
  for (let child = 0; child < 4; child++) {
    const run = runs + child * RUN_SIZE;
    let link = TO_NOTHING;
    if (child >= count) measure(run, 0, 0);
    else link = isLeaf(run) ? leafLink(run) : makeNode(run, runs + 4 * RUN_SIZE, depth + 1);
    setChild(nodes + offset + 4 * child, run, link);
  }
  return offset;
}

/**
 * Builds a tree over `count` items, at least one. Its nodes follow the items, root first. At the
 * start of `scratch` it leaves the number of nodes and the number of pairs.
 */
export function build(scratch: usize, firstItem: usize, count: i32, mostlyTriangles: bool): void {
  bins = scratch, items = firstItem, nodes = firstItem + count * ITEM_SIZE;
  leafShift = mostlyTriangles ? 2 : 0;
  nodeCount = pairCount = 0;
  const all = scratch + BINS_SIZE;
  measure(all, items, nodes);
  makeNode(all, all + RUN_SIZE, 1);
  store<i32>(scratch, nodeCount);
  store<i32>(scratch, pairCount, 4);
}
