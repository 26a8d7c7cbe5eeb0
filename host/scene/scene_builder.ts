import {
  type Accelerator,
  checkLimit,
  Color,
  type Context,
  Cost,
  InputError,
  type Kind,
  type Kinds,
  type Material,
  type Medium,
  Primitives,
  type Reference,
  type SceneObject,
  type Shape,
  type Texture,
  type Traversal,
  type Triple,
} from "../../core/mod.ts";
import { blame } from "../manifest/blame.ts";
import type { Description, Node, ObjectNode } from "../manifest/description.ts";
import type { Registry } from "../registry/registry.ts";
import { MaterialIndex } from "./material_index.ts";
import { transform } from "./transformed.ts";

/** Where the results of `share` and `accelerate` are kept for the other threads. */
type BuildCache = Pick<Node, "shared" | "built">;

/** Sees each product as it is made, and may put another in its place. */
export type Wrapper = <Product extends object>(product: Product, node: Node) => Product;

const REQUIRED: { readonly [K in Kind]: readonly (keyof Kinds[K]["product"])[] } = {
  shape: ["count", "bounds", "intersect", "surface"],
  material: ["at"],
  texture: ["evaluate"],
  medium: ["sample", "transmittance"],
  light: ["power"],
  accelerator: ["build", "attach"],
  camera: ["view", "generate"],
  integrator: ["radiance"],
  denoiser: ["denoise"],
  reader: ["read"],
  writer: ["encode"],
};

/** Makes one thread's products from the nodes of a description. */
export class SceneBuilder {
  readonly accelerator: Accelerator;
  readonly cost = new Cost();
  /** Every material made so far. */
  readonly materials = new Map<Node, Material>();
  readonly materialIndex = new MaterialIndex();
  /** Whether any medium has been made. */
  hasMedia = false;
  /** What `Context.once` has made. */
  readonly made = new Map<object, unknown>();
  /** Every structure that this thread is attached to, each after those inside it. */
  readonly structures: { built: unknown; primitives: Primitives }[] = [];
  /** The time that this thread has spent building structures. */
  buildSeconds = 0;
  readonly #description: Description;
  readonly #registry: Registry;
  readonly #wrap: Wrapper | undefined;
  readonly #objects = new Map<Node, SceneObject>();

  constructor(description: Description, registry: Registry, wrap?: Wrapper) {
    this.#description = description;
    this.#registry = registry;
    this.#wrap = wrap;
    this.accelerator = this.create(description.accelerator, undefined);
  }

  /** Calls a plugin's `create`. */
  create<K extends Kind>(node: Node<K>, context: Kinds[K]["context"]): Kinds[K]["product"] {
    try {
      const plugin = this.#registry.get(node.kind, node.type);
      const product = plugin.create(node.params, context, node.data) as Kinds[K]["product"];
      for (const member of REQUIRED[node.kind]) {
        if (product?.[member] === undefined) {
          throw new Error(`its ${node.kind} has no "${String(member)}"`);
        }
      }
      return this.#wrap?.(product, node) ?? product;
    } catch (error) {
      throw blame(node, this.#description.file, error);
    }
  }

  object(node: ObjectNode): SceneObject {
    const context = this.context(node);
    const shape = this.materialIndex.track(() => this.create(node, context));
    const placed = node.transform && transform(shape, node.transform, context);
    const medium = node.medium && this.medium(node.medium);
    return {
      shape: placed ?? shape,
      material: node.material && this.material(node.material),
      medium: medium && placed ? placed.placeMedium(medium) : medium,
      name: node.name,
    };
  }

  definition(node: ObjectNode): SceneObject {
    if (!this.#objects.has(node)) this.#objects.set(node, this.object(node));
    return this.#objects.get(node)!;
  }

  material(node: Node<"material">): Material {
    if (!this.materials.has(node)) this.materials.set(node, this.create(node, this.context(node)));
    return this.materials.get(node)!;
  }

  medium(node: Node<"medium">): Medium {
    this.hasMedia = true;
    return this.create(node, this.context(node));
  }

  texture(target: Node<"texture"> | Triple): Texture {
    if ("kind" in target) return this.create(target, this.context(target));
    const constant = Color.of(target);
    return { constant, evaluate: (_surface, out) => void out.copy(constant) };
  }

  primitivesOf(shapes: readonly Shape[]): Primitives {
    checkLimit("primitives", shapes.reduce((sum, { count }) => sum + count, 0), { path: [] });
    return new Primitives(shapes, this.cost);
  }

  /** Builds a structure unless `cache` holds it already, and attaches this thread to it. */
  accelerate(primitives: Primitives, cache: unknown[], index: number): Traversal {
    try {
      const start = performance.now();
      if (!(index in cache)) cache[index] = this.accelerator.build(primitives);
      this.buildSeconds += (performance.now() - start) / 1000;
      this.structures.push({ built: cache[index], primitives });
      return this.accelerator.attach(cache[index], primitives);
    } catch (error) {
      throw blame(this.#description.accelerator, this.#description.file, error);
    }
  }

  /** `firstStructure` is the place in the cache for the first structure that it builds. */
  context(cache: BuildCache, firstStructure = 0): Context {
    return new NodeContext(this, cache, firstStructure);
  }
}

class NodeContext implements Context {
  readonly #builder: SceneBuilder;
  readonly #cache: BuildCache;
  #shares = 0;
  #structures = 0;

  constructor(builder: SceneBuilder, cache: BuildCache, firstStructure: number) {
    this.#structures = firstStructure;
    this.#builder = builder;
    this.#cache = cache;
  }

  object(reference: Reference<"object" | "definition">): SceneObject {
    const node = targetOf<ObjectNode>(reference);
    const object = reference.refersTo === "object"
      ? this.#builder.object(node)
      : this.#builder.definition(node);
    this.#builder.materialIndex.useAll(object);
    return object;
  }

  material(reference: Reference<"material">): Material {
    const material = this.#builder.material(targetOf(reference));
    this.#builder.materialIndex.use(material);
    return material;
  }

  texture(reference: Reference<"texture">): Texture {
    return this.#builder.texture(targetOf(reference));
  }

  accelerate(shapes: readonly Shape[]): Traversal {
    const primitives = this.#builder.primitivesOf(shapes);
    return this.#builder.accelerate(primitives, this.#cache.built ??= [], this.#structures++);
  }

  once<T>(key: object, make: () => T): T {
    const { made } = this.#builder;
    if (!made.has(key)) made.set(key, make());
    return made.get(key) as T;
  }

  ownMaterial(): Material | undefined {
    const { material } = this.#cache as Partial<ObjectNode>;
    return material && this.#builder.material(material);
  }

  share<T>(make: () => T): T {
    const results = this.#cache.shared ??= [], index = this.#shares++;
    if (!(index in results)) results[index] = make();
    return results[index] as T;
  }
}

function targetOf<Target>(reference: Reference<string> | undefined): Target {
  if (reference?.input) return reference.input as Target;
  throw new InputError("the plugin asked its context for a parameter that is no reference");
}
