import type { Reference } from "../../../core/mod.ts";
import { absolute } from "../../files/paths.ts";
import type { FileTarget, Node, ObjectNode } from "../../manifest/description.ts";
import { Generations } from "./generations.ts";

function isPlain(value: object): boolean {
  return Array.isArray(value) || Object.getPrototypeOf(value) === Object.prototype;
}

/** The node that a value refers to, if it is such a reference. A texture may be a plain colour. */
function targetOf(value: object): Node | undefined {
  const { refersTo, input } = value as Partial<Reference<string>>;
  return refersTo && "kind" in Object(input) ? input as Node : undefined;
}

/** Adds to `found` every node that a value leads to, each after those that it refers to. */
export function collectNodes(value: unknown, found: Set<Node>, seen = new Set<object>()): void {
  if (typeof value !== "object" || value === null || !isPlain(value) || seen.has(value)) return;
  if (Array.isArray(value) && typeof value[0] === "number") return;
  seen.add(value);
  const node = targetOf(value) as ObjectNode | undefined;
  if (!node) return Object.values(value).forEach((item) => collectNodes(item, found, seen));
  const others = [node.material, node.medium].map((input) => ({ refersTo: "node", input }));
  collectNodes([node.params, node.data, others], found, seen);
  found.add(node);
}

/** Hash-consing: nodes that make equal things get the same number, in one frame and the next. */
export class NodeKeys {
  /** The absolute paths of the files that this frame's nodes name. */
  files = new Set<string>();
  readonly #numbers = new Generations<string, number>();
  /** Large arrays are not read, but known by their identity. */
  readonly #identities = new WeakMap<object, number>();
  #keys = new WeakMap<Node, number>();
  #count = 0;

  /** Starts the next frame. */
  advance(): void {
    this.#numbers.advance();
    this.#keys = new WeakMap();
    this.files = new Set();
  }

  /** By its plugin and parameters. An object's own place and material do not count. */
  of(node: Node): number {
    if (!this.#keys.has(node)) {
      const text = JSON.stringify([node.kind, node.type, node.params], this.#replace);
      this.#keys.set(node, this.#numbers.get(text, () => this.#count++));
    }
    return this.#keys.get(node)!;
  }

  /** A number that only this very object has. */
  identity(value: object): number {
    if (!this.#identities.has(value)) this.#identities.set(value, this.#count++);
    return this.#identities.get(value)!;
  }

  readonly #replace = (_key: string, value: unknown): unknown => {
    if (typeof value === "number") return Number.isFinite(value) ? value : { number: `${value}` };
    if (typeof value === "bigint") return { bigint: `${value}` };
    if (!(value instanceof Object)) return value;
    if (!isPlain(value)) return { identity: this.identity(value) };
    if ((value as Partial<Reference<string>>).refersTo === "file") {
      const { source } = (value as Reference<"file">).input as FileTarget;
      if (typeof source === "string") this.files.add(absolute(source));
      return { source };
    }
    const node = targetOf(value) as ObjectNode | undefined;
    if (!node) return value;
    const [material, medium] = [node.material, node.medium].map((part) => part && this.of(part));
    return { node: this.of(node), material, medium, transform: node.transform };
  };
}
