/** The hierarchy of a glTF file's nodes, and where a pose puts each. */
import { InputError } from "../../../core/mod.ts";
import { compose, IDENTITY, type Matrix } from "../../../kit/transform.ts";
import type { Model, NodeEntry } from "./schema.ts";
import { follow } from "./validation.ts";

/** A scale, then a rotation as a quaternion, then a translation. */
export interface Trs {
  translation?: ArrayLike<number>;
  rotation?: ArrayLike<number>;
  scale?: ArrayLike<number>;
}

/** By a node's index, what an animation has put in place of the node's own values. */
export type Pose = ReadonlyMap<number, Trs & { weights?: ArrayLike<number> }>;

export function matrixOf(
  { translation: t = [0, 0, 0], rotation: q = [0, 0, 0, 1], scale: s = [1, 1, 1] }: Trs,
): Matrix {
  const x = q[0], y = q[1], z = q[2], w = q[3];
  // Dividing by the squared length makes up for a quaternion that is rounded or blended.
  const k = 2 / (x * x + y * y + z * z + w * w || 1);
  // deno-fmt-ignore
  return [
    s[0] * (1 - k * (y * y + z * z)), s[1] * k * (x * y - z * w), s[2] * k * (x * z + y * w), t[0],
    s[0] * k * (x * y + z * w), s[1] * (1 - k * (x * x + z * z)), s[2] * k * (y * z - x * w), t[1],
    s[0] * k * (x * z - y * w), s[1] * k * (y * z + x * w), s[2] * (1 - k * (x * x + y * y)), t[2],
  ];
}

/** The matrix whose 16 numbers start at `at`, column by column as glTF stores them. */
export function fromColumns(values: ArrayLike<number>, at = 0): Matrix {
  return IDENTITY.map((_, i) => values[at + 4 * (i % 4) + (i >> 2)]);
}

export class SceneGraph {
  /** The indices of the visible nodes of the default scene, in the file's order. */
  readonly drawn: readonly number[];
  readonly #nodes: readonly NodeEntry[];
  readonly #parents = new Map<number, number>();
  /** Every node, each after its parent. */
  readonly #order: ReadonlySet<number>;

  /** Checks that the nodes form trees. A file with no scenes has all its trees drawn. */
  constructor({ nodes, scenes, scene }: Model) {
    this.#nodes = nodes;
    nodes.forEach(({ children }, i) => {
      for (const child of children) {
        follow(nodes, child, `a child of nodes[${i}]`);
        if (this.#parents.has(child)) throw new InputError(`nodes[${child}] has two parents`);
        this.#parents.set(child, i);
      }
    });
    const roots = [...nodes.keys()].filter((i) => !this.#parents.has(i));
    this.#order = this.withDescendants(roots);
    const lost = nodes.findIndex((_, i) => !this.#order.has(i));
    if (lost >= 0) throw new InputError(`the parents of nodes[${lost}] form a cycle`);

    const listed = scenes.length === 0 ? roots : follow(scenes, scene ?? 0, "scene").nodes;
    for (const i of listed) follow(nodes, i, "a node of the scene");
    const hidden = nodes.keys().filter((i) => !nodes[i].extensions.KHR_node_visibility.visible);
    const drawn = this.withDescendants(listed).difference(this.withDescendants(hidden));
    this.drawn = [...drawn].sort((a, b) => a - b);
  }

  /** Walks breadth first, since a chain of nodes may be too long for the stack. */
  withDescendants(tops: Iterable<number>): Set<number> {
    const reached = new Set(tops);
    for (const i of reached) for (const child of this.#nodes[i].children) reached.add(child);
    return reached;
  }

  /** For each node, the map from its space to the scene's. */
  worldMatrices(pose: Pose): Matrix[] {
    const matrices = this.#nodes.map(() => IDENTITY);
    for (const i of this.#order) {
      const node = this.#nodes[i], parent = this.#parents.get(i);
      const local = node.matrix ? fromColumns(node.matrix) : matrixOf({ ...node, ...pose.get(i) });
      matrices[i] = parent === undefined ? local : compose(matrices[parent], local);
    }
    return matrices;
  }
}
