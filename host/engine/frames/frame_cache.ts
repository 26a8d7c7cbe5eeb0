import type { Shape } from "../../../core/mod.ts";
import type { FileDigests } from "../../files/disk.ts";
import type { Loader } from "../../load/loader.ts";
import type { Description, Node } from "../../manifest/description.ts";
import { Transformed } from "../../scene/transformed.ts";
import { Generations } from "./generations.ts";
import { collectNodes, NodeKeys } from "./node_keys.ts";
import { Partitioner } from "./partition.ts";

/** What these share does not depend on the rest of the scene, as a photon map does. */
const SELF_CONTAINED = ["shape", "material", "texture", "medium"];

/** The nodes of one plugin in one frame, in order. */
interface Uses {
  readonly keys: number[];
  readonly nodes: Node[];
  /** Whether they have been the same so far as in the frame before. */
  isUnchanged: boolean;
}

/** What the primary thread carries from one frame of an animation to the next. */
export class FrameCache {
  readonly #keys = new NodeKeys();
  readonly partitioner = new Partitioner((shape) => this.#keyOf(shape));
  readonly #loaded = new Generations<number, Node>();
  readonly #uses = new Generations<string, Uses>();
  readonly #shared = new WeakMap<Node, unknown[]>();
  readonly #makers = new WeakMap<object, Node>();
  readonly #namedFiles = new Set<string>();

  /** Loads the next frame, with what is unchanged taken from the last. Only a `moving` scene can change. */
  async load(loader: Loader, isMoving: boolean): Promise<Description> {
    for (const part of [this.#keys, this.#loaded, this.#uses]) part.advance();
    const uses = new Map<string, Uses>(), inherited = new Set<Node>();
    let repeated: ReadonlySet<number> | undefined;
    const description = await loader.load((node, nodes) => {
      repeated ??= this.#repeatedIn(nodes);
      this.#recallShared(node, uses);
      return this.#recallData(node, repeated.has(this.#keys.of(node)), inherited);
    });
    for (const node of inherited) description.nodes.push(node), this.#keys.of(node);
    for (const path of this.#keys.files) this.#namedFiles.add(path);
    this.partitioner.advance(this.#keys.of(description.accelerator), isMoving);
    return description;
  }

  /** Notes a product as soon as it is made, before its transform has shared anything. */
  note(product: object, node: Node): void {
    this.#makers.set(product, node);
    if (node.shared && !this.#shared.has(node)) this.#shared.set(node, [...node.shared]);
  }

  /** The files that have been `read`, but for those that only earlier frames named. */
  filesInUse(read: FileDigests): FileDigests {
    const isInUse = (path: string): boolean =>
      this.#keys.files.has(path) || !this.#namedFiles.has(path);
    return Object.fromEntries(Object.entries(read).filter(([path]) => isInUse(path)));
  }

  #repeatedIn(nodes: readonly Node[]): Set<number> {
    const seen = new Set<number>(), keys = nodes.map((node) => this.#keys.of(node));
    return new Set(keys.filter((key) => seen.has(key) || !seen.add(key)));
  }

  /**
   * What a `load` returned may hold nodes that it added, which this frame then `inherits`. A plugin
   * may load otherwise what the scene has more than once, as a mesh is then instanced.
   */
  #recallData(node: Node, isRepeated: boolean, inherits: Set<Node>): boolean {
    const key = 2 * this.#keys.of(node) + Number(isRepeated), earlier = this.#loaded.previous(key);
    this.#loaded.set(key, node);
    if (!earlier) return false;
    collectNodes(node.data = earlier.data, inherits);
    return true;
  }

  /** A plugin's nodes may share work, which the first does. So those before must match too. */
  #recallShared(node: Node, all: Map<string, Uses>): void {
    if (!SELF_CONTAINED.includes(node.kind)) return;
    const plugin = `${node.kind} ${node.type}`, key = this.#keys.of(node);
    if (!all.has(plugin)) all.set(plugin, { keys: [], nodes: [], isUnchanged: true });
    const uses = all.get(plugin)!, earlier = this.#uses.previous(plugin), index = uses.keys.length;
    this.#uses.set(plugin, uses);
    uses.keys.push(key), uses.nodes.push(node);
    uses.isUnchanged &&= earlier?.keys[index] === key;
    const shared = uses.isUnchanged && this.#shared.get(earlier!.nodes[index]);
    if (shared) node.shared = [...shared], this.#shared.set(node, shared);
  }

  /** Shapes with the same key have the same geometry. */
  #keyOf(shape: Shape): string {
    if (shape instanceof Transformed) return `${this.#keyOf(shape.shape)}@${shape.toWorld}`;
    const { triangles, count } = shape, node = this.#makers.get(shape);
    const identity = (value: object): number => this.#keys.identity(value);
    if (triangles) return `${identity(triangles.positions)}+${identity(triangles.indices)}`;
    return `${node ? this.#keys.of(node) : identity(shape)}x${count}`;
  }
}
