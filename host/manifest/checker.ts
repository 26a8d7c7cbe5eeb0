import * as v from "npm:valibot@1.6.0";
import {
  checkLimit,
  type EmbeddedAsset,
  type EmbeddedFile,
  InputError,
  type Kind,
  type Plugin,
  type Reference,
  type Schema,
  schema,
} from "../../core/mod.ts";
import type { Path } from "../base/key_path.ts";
import { suggest } from "../base/suggest.ts";
import { relativeTo } from "../files/paths.ts";
import type { Registry } from "../registry/registry.ts";
import { schemaFailure } from "../registry/schema_slips.ts";
import { withName } from "./blame.ts";
import type { FileTarget, Node, ObjectNode, Provenance } from "./description.ts";
import type { Layout } from "./layout.ts";
import { checkTransform } from "./transform.ts";
import { isMap, mapOf, show, type Subject, validate } from "./validate.ts";

type Section = "materials" | "definitions";

/** How deep an object's parts nest, and how many it stands for once instances are counted out. */
interface Extent {
  levels: number;
  placed: number;
}

/** The keys that every object has, besides its shape's parameters. */
const OBJECT_KEYS = ["material", "medium", "transform", "name"] as const;

/** Checks uses of plugins against their schemas, and follows the references among them. */
export class Checker {
  /** Every node so far, each after those that it refers to. */
  readonly nodes: Node[] = [];
  readonly #registry: Registry;
  readonly #file: string;
  readonly #provenance: Provenance | undefined;
  readonly #sections: Pick<Layout, Section>;
  readonly #schemas = new Map<Plugin, Schema<Record<string, unknown>>>();
  readonly #named = new Map<string, Node>();
  /** Materials that are written in place. Many objects may carry one, as a model's instances do. */
  readonly #inline = new WeakMap<object, Node<"material">>();
  /** The names being followed, outermost first. */
  readonly #trail: string[] = [];
  readonly #extents = new Map<Node, Extent>();
  /** The extent of the scene, and then of each node being checked. */
  readonly #open: Extent[] = [{ levels: 0, placed: 0 }];

  /** `provenance` is for a scene that is made of several files. */
  constructor(
    registry: Registry,
    file: string,
    sections: Pick<Layout, Section>,
    provenance?: Provenance,
  ) {
    this.#provenance = provenance;
    this.#registry = registry;
    this.#file = file;
    this.#sections = sections;
  }

  /** Checks a choice of plugin: a name, or a map with `type` and parameters. */
  async choice<K extends Kind>(kind: K, value: unknown, origin: Path): Promise<Node<K>> {
    const { type, ...given } = isMap(value) ? value : { type: value };
    if (typeof type !== "string") throw missingType(kind, value, origin);
    if (type.startsWith("type:")) {
      const hint = "Put a space after the colon.";
      throw new InputError(`there is no ${kind} called ${show(type)}`, { path: origin, hint });
    }
    const plugin = await this.#registry.find(
      kind,
      type,
      isMap(value) ? [...origin, "type"] : origin,
    );
    const otherKeys = kind === "shape" ? OBJECT_KEYS : [];
    // A shape with a parameter called `name` or `medium` still gets it.
    for (const key of otherKeys) if (key in given && !(key in plugin.parameters)) delete given[key];
    const params = this.#parameters(plugin, given, { name: type, origin, otherKeys });

    checkLimit("levels of nesting", this.#open.length, { path: origin });
    const extent = { levels: 0, placed: 0 };
    this.#open.push(extent);
    await this.#followAll(params, origin).finally(() => this.#open.pop());
    const node = { kind, type, params, origin };
    if (this.#provenance) Object.assign(node, { place: this.#provenance(origin) });
    if (extent.levels > 0) this.#extents.set(node, extent);
    this.nodes.push(node);
    return node;
  }

  /** Checks an entry of `objects` or `children`. */
  async object(value: unknown, origin: Path): Promise<ObjectNode> {
    return this.#place(await this.#object(value, origin), origin);
  }

  /** Checks an entry of `materials` or `definitions`, once. `path` is where it is named. */
  async named(section: Section, given: unknown, path: Path): Promise<Node> {
    const entries = this.#sections[section], name = keyFor(given, entries);
    if (name === undefined) {
      const hint = suggest(typeof given === "object" ? "" : String(given), Object.keys(entries));
      throw new InputError(`there is no ${show(given)} in "${section}"`, { path, hint });
    }
    const key = `${section}.${name}`;
    if (this.#named.has(key)) return this.#named.get(key)!;
    if (this.#trail.includes(key)) {
      const cycle = [...this.#trail.slice(this.#trail.indexOf(key)), key].join(" → ");
      throw new InputError(`"${name}" contains itself, in a cycle: ${cycle}`, { path });
    }
    this.#trail.push(key);
    const node = section === "materials"
      ? await this.choice("material", entries[name], [section, name])
      : await this.#object(entries[name], [section, name]);
    this.#trail.pop();
    this.#named.set(key, node);
    return node;
  }

  async #object(value: unknown, origin: Path): Promise<ObjectNode> {
    if (!isMap(value)) return await this.choice("shape", value, origin);
    const name = checkName(value.name, origin);
    try {
      return Object.assign(await this.#dressedShape(value, origin), name && { name });
    } catch (error) {
      throw name ? inObject(name, origin, error) : error;
    }
  }

  async #dressedShape(value: Record<string, unknown>, origin: Path): Promise<ObjectNode> {
    const { material, transform, ...shape } = value;
    const node: ObjectNode = await this.choice("shape", shape, origin);
    if (material !== undefined) {
      node.material = await this.#material(material, [...origin, "material"]);
    }
    if (shape.medium !== undefined && !("medium" in node.params)) {
      node.medium = await this.choice("medium", shape.medium, [...origin, "medium"]);
    }
    if (transform !== undefined) {
      node.transform = checkTransform(transform, [...origin, "transform"]);
    }
    return node;
  }

  /** Counts an object toward the one that holds it. Definitions can hide depth and number. */
  #place<N extends Node>(node: N, path: Path): N {
    const holder = this.#open.at(-1)!, extent = this.#extents.get(node);
    holder.levels = Math.max(holder.levels, 1 + (extent?.levels ?? 0));
    holder.placed += extent?.placed ?? 1;
    checkLimit("levels of nesting", holder.levels, { path });
    checkLimit("placed objects", holder.placed, { path });
    return node;
  }

  /** A name is an entry of `materials`, or else a plugin with its defaults. */
  async #material(value: unknown, path: Path): Promise<Node<"material">> {
    if (isMap(value)) {
      if (!this.#inline.has(value)) {
        this.#inline.set(value, await this.choice("material", value, path));
      }
      return this.#inline.get(value)!;
    }
    const isPlugin = typeof value === "string" &&
      !Object.hasOwn(this.#sections.materials, value) &&
      this.#registry.names("material").includes(value);
    if (isPlugin) return await this.choice("material", value, path);
    const isColor = typeof value === "object" ||
      typeof value === "string" && v.is(schema.color, value);
    if (isColor && keyFor(value, this.#sections.materials) === undefined) {
      const color = typeof value === "string" ? show(value) : '"#rrggbb"';
      const hint = `For a plain colour, write { type: diffuse, color: ${color} }.`;
      const cause = /^[a-z]+$/i.test(String(value)) && value !== null
        ? `there is no ${color} in "materials"`
        : `a material must be a name or a map, not ${show(value)}`;
      throw new InputError(cause, { path, hint });
    }
    return await this.named("materials", value, path) as Node<"material">;
  }

  #parameters(
    plugin: Plugin,
    given: Record<string, unknown>,
    subject: Subject,
  ): Record<string, unknown> {
    if (!this.#schemas.has(plugin)) this.#schemas.set(plugin, mapOf(plugin.parameters));
    try {
      return validate(this.#schemas.get(plugin)!, given, subject);
    } catch (error) {
      if (error instanceof InputError) throw error;
      const { message, details } = schemaFailure(plugin, given, error);
      throw new InputError(message, { ...details, path: subject.origin });
    }
  }

  /** Points each reference within `holder` at what it leads to. */
  async #followAll(holder: object, origin: Path): Promise<void> {
    for (const [key, value] of Array.isArray(holder) ? holder.entries() : Object.entries(holder)) {
      if (!mayHoldReferences(value)) continue;
      const path = [...origin, key];
      if (!("refersTo" in value)) await this.#followAll(value, path);
      else if (value.refersTo === "transform") {
        Reflect.set(holder, key, checkTransform(value.input, path));
      } else Object.assign(value, { input: await this.#follow(value, path) });
    }
  }

  async #follow({ refersTo, input }: Reference<string>, path: Path): Promise<unknown> {
    switch (refersTo) {
      case "object":
        return await this.object(input, path);
      case "definition":
        return this.#place(await this.named("definitions", input, path), path);
      case "material":
        return await this.#material(input, path);
      case "texture":
        if (isMap(input)) return await this.choice("texture", input, path);
        return validate(schema.color, input, { name: `"${path.at(-1)}"`, origin: path });
      default:
        return this.#fileTarget(input, path);
    }
  }

  #fileTarget(input: unknown, path: Path): FileTarget {
    if (typeof input === "string" && input !== "" && !input.includes("\0")) {
      return { source: pathFrom(this.#provenance?.(path).file ?? this.#file, input), origin: path };
    }
    if (isEmbedded(input)) return { source: input, origin: path };
    throw new InputError(`"${path.at(-1)}" must be a path, not ${show(input)}`, { path });
  }
}

/** Where a path leads that `file` names. One that was written on Windows works elsewhere too. */
export function pathFrom(file: string, path: string): string {
  return relativeTo(file, path.replaceAll("\\", "/"));
}

function checkName(name: unknown, origin: Path): string | undefined {
  if (name === undefined) return undefined;
  if (typeof name === "string" || typeof name === "number") return String(name);
  throw new InputError(`"name" must be text, not ${show(name)}`, { path: [...origin, "name"] });
}

/** Adds an object's name to an error that points into the object, and not at what it refers to. */
function inObject(name: string, origin: Path, error: unknown): unknown {
  if (!(error instanceof InputError)) return error;
  const { message, details } = error, within = origin.every((key, i) => details.path?.[i] === key);
  return within ? new InputError(withName(name, message), details) : error;
}

/** Text cannot hold a typed array, so only a reader or a program can embed a file. */
function isEmbedded(input: unknown): input is EmbeddedFile | EmbeddedAsset {
  if (!isMap(input) || typeof input.name !== "string") return false;
  const holder = isMap(input.asset) ? Object.values(input.asset) : [input.bytes];
  return holder.some(ArrayBuffer.isView);
}

/** The key that a name stands for. An accent may be part of its letter in one and not the other. */
function keyFor(name: unknown, entries: object): string | undefined {
  if (typeof name !== "string" && typeof name !== "number") return undefined;
  if (Object.hasOwn(entries, name)) return String(name);
  return Object.keys(entries).find((key) => key.normalize() === String(name).normalize());
}

/** Most of a large manifest is lists of numbers, and lists of those, which need no walk. */
function mayHoldReferences(value: unknown): boolean {
  if (Array.isArray(value)) return value.some(mayHoldReferences);
  return isMap(value) && !ArrayBuffer.isView(value);
}

function missingType(kind: Kind, value: unknown, path: Path): InputError {
  if (!isMap(value) || "type" in value) {
    const found = show(isMap(value) ? value.type : value);
    return new InputError(`expected the ${kind} plugin's name, not ${found}`, { path });
  }
  const near = Object.keys(value).find((key) => suggest(key, ["type"])?.startsWith("Did"));
  const hint = near && `Did you mean "type" for "${near}"?`;
  return new InputError(`this ${kind} needs a "type"`, { path, hint });
}
