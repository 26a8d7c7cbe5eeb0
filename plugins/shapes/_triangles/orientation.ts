/** Which way is out, for the closed shells of a mesh that was wound carelessly. */
import { Bounds, shared, Vec3 } from "../../../core/mod.ts";
import { Triangle } from "../../../kit/geometry.ts";
import { type Fans, gatherFans } from "./fans.ts";
import { readVector } from "./packed.ts";
import { nextCorner, scramble, type WeldedMesh } from "./weld.ts";

/** How a mesh's winding differs from that of a solid. */
export interface Orientation {
  /** 1 for each triangle that faces into its solid, if any does. */
  readonly reversed: Uint8Array | undefined;
  /** Whether the closed shells have two sides, as a Klein bottle has not. */
  readonly orientable: boolean;
}

/** A closed, connected part of a mesh. */
interface Shell {
  /** Six times its signed volume. */
  volume: number;
  readonly box: Bounds;
  readonly material: number;
  inward: boolean;
}

/** A shell may be a cavity in one of this many, the largest. It keeps the work linear. */
const CONTAINERS = 256;

/** For each point, the lowest point of its connected part, by union-find; or -1 if that is open. */
function findShells({ indices, pointOf, points, unpaired }: WeldedMesh): Int32Array {
  const parents = new Int32Array(points);
  for (let point = 0; point < points; point++) parents[point] = point;
  const rootOf = (point: number): number => {
    while (parents[point] !== point) point = parents[point] = parents[parents[point]];
    return point;
  };
  for (let corner = 0; corner < indices.length; corner += 3) {
    const a = rootOf(pointOf[indices[corner]]), b = rootOf(pointOf[indices[corner + 1]]);
    const c = rootOf(pointOf[indices[corner + 2]]);
    parents[a] = parents[b] = parents[c] = Math.min(a, b, c);
  }
  const open = new Uint8Array(points);
  for (let point = 0; point < points; point++) {
    parents[point] = parents[parents[point]];
    if (unpaired[point] !== 0) open[parents[point]] = 1;
  }
  for (let point = 0; point < points; point++) if (open[parents[point]]) parents[point] = -1;
  return parents;
}

/** Whether each edge of the closed shells is run through as often one way as the other. */
function isConsistent(mesh: WeldedMesh, shellOf: Int32Array, reversed?: Uint8Array): boolean {
  const { indices, pointOf } = mesh, balance = new Int32Array(mesh.points);
  for (let corner = 0; corner < indices.length; corner += 3) {
    const a = pointOf[indices[corner]], b = pointOf[indices[corner + 1]];
    const c = pointOf[indices[corner + 2]], sign = reversed?.[corner / 3] ? -1 : 1;
    if (shellOf[a] < 0) continue;
    const hashA = scramble(a + 1), hashB = scramble(b + 1), hashC = scramble(c + 1);
    balance[a] += Math.imul(sign, hashB - hashC | 0);
    balance[b] += Math.imul(sign, hashC - hashA | 0);
    balance[c] += Math.imul(sign, hashA - hashB | 0);
  }
  return balance.every((sum) => sum === 0);
}

/** The corner at which the one other triangle along a corner's edge starts that edge, or -1. */
function across({ indices, pointOf }: WeldedMesh, { starts, corners }: Fans, own: number): number {
  let a = pointOf[indices[own]], b = pointOf[indices[nextCorner(own)]], found = -1;
  if (starts[a + 1] - starts[a] > starts[b + 1] - starts[b]) [a, b] = [b, a];
  for (let at = starts[a]; at < starts[a + 1]; at++) {
    const corner = corners[at], next = nextCorner(corner), last = nextCorner(next);
    const leaves = pointOf[indices[next]] === b, arrives = pointOf[indices[last]] === b;
    const edge = leaves ? corner : last;
    // A triangle with no area has both, and joins nothing.
    if (leaves === arrives || edge === own) continue;
    if (found >= 0) return -1;
    found = edge;
  }
  return found;
}

/** Makes neighbours agree by a flood fill, and lets the majority of each region keep its winding. */
function makeConsistent(mesh: WeldedMesh, shellOf: Int32Array): Uint8Array {
  const { indices, pointOf } = mesh, count = indices.length / 3;
  const fans = gatherFans(mesh, new Uint8Array(mesh.points).fill(1));
  const reversed = shared(Uint8Array, count), seen = new Uint8Array(count);
  for (let seed = 0; seed < count; seed++) {
    const [a, b, c] = [0, 1, 2].map((k) => pointOf[indices[3 * seed + k]]);
    if (seen[seed] || shellOf[a] < 0 || a === b || b === c || c === a) continue;
    const region = [seed];
    let flips = 0;
    seen[seed] = 1;
    for (const triangle of region) {
      for (let corner = 3 * triangle; corner < 3 * triangle + 3; corner++) {
        const other = across(mesh, fans, corner), neighbour = Math.floor(other / 3);
        if (other < 0 || seen[neighbour]) continue;
        const disagrees = pointOf[indices[other]] === pointOf[indices[corner]];
        flips += reversed[neighbour] = reversed[triangle] ^ +disagrees;
        seen[neighbour] = 1;
        region.push(neighbour);
      }
    }
    if (2 * flips > region.length) { for (const triangle of region) reversed[triangle] ^= 1; }
  }
  return reversed;
}

/** The closed shells by their lowest point, with volumes by the divergence theorem. */
function measureShells(
  mesh: WeldedMesh,
  shellOf: Int32Array,
  reversed: Uint8Array | undefined,
  materials: Int32Array | undefined,
): Map<number, Shell> {
  const { positions, indices, pointOf } = mesh, shells = new Map<number, Shell>();
  const face = new Triangle(), apexes = new Map<number, Vec3>();
  let current = -1, shell!: Shell, apex!: Vec3;
  for (let triangle = 0; 3 * triangle < indices.length; triangle++) {
    const root = shellOf[pointOf[indices[3 * triangle]]];
    if (root < 0) continue;
    const { a, perpendicular } = face.read(mesh, triangle);
    if (root !== current && !shells.has(root)) {
      const material = materials?.[triangle] ?? -1;
      shells.set(root, { volume: 0, box: new Bounds(), material, inward: false });
      apexes.set(root, new Vec3().copy(a));
    }
    if (root !== current) current = root, shell = shells.get(root)!, apex = apexes.get(root)!;
    shell.volume += (reversed?.[triangle] ? -1 : 1) * a.subtract(apex).dot(perpendicular);
  }
  if (!shells.values().some(({ volume }) => volume < 0)) return new Map();
  for (let vertex = 0, point = new Vec3(); vertex < pointOf.length; vertex++) {
    const { x, y, z } = readVector(positions, vertex, point);
    shells.get(shellOf[pointOf[vertex]])?.box.include(x, y, z);
  }
  return shells;
}

function contains({ box: outer, material }: Shell, inner: Shell): boolean {
  const { min, max } = inner.box;
  return material === inner.material && outer.min.x <= min.x && outer.min.y <= min.y &&
    outer.min.z <= min.z && outer.max.x >= max.x && outer.max.y >= max.y && outer.max.z >= max.z;
}

/** An outermost shell goes by its volume. One within its box goes with it, so a cavity stays one. */
function markInward(shells: Shell[]): void {
  const outermost: Shell[] = [];
  for (const shell of shells.sort((a, b) => Math.abs(b.volume) - Math.abs(a.volume))) {
    const outer = outermost.find((other) => contains(other, shell));
    shell.inward = outer?.inward ?? shell.volume < -(2 ** -40) * shell.box.radius() ** 3;
    if (!outer && outermost.length < CONTAINERS) outermost.push(shell);
  }
}

/** Orients a mesh's closed shells. Those of different `materials` are different solids. */
export function orient(mesh: WeldedMesh, materials?: Int32Array): Orientation {
  const { indices, pointOf } = mesh, shellOf = findShells(mesh);
  if (shellOf.every((root) => root < 0)) return { reversed: undefined, orientable: true };
  let reversed = isConsistent(mesh, shellOf) ? undefined : makeConsistent(mesh, shellOf);
  if (reversed && !isConsistent(mesh, shellOf, reversed)) {
    return { reversed: undefined, orientable: false };
  }
  const shells = measureShells(mesh, shellOf, reversed, materials);
  markInward([...shells.values()]);
  for (let corner = 0; shells.size > 0 && corner < indices.length; corner += 3) {
    if (!shells.get(shellOf[pointOf[indices[corner]]])?.inward) continue;
    (reversed ??= shared(Uint8Array, indices.length / 3))[corner / 3] ^= 1;
  }
  return { reversed, orientable: true };
}
