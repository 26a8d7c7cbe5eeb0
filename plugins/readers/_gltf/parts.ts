/** Finds what a glTF scene draws in a pose: each primitive, with its material, deformed and placed. */
import { checkLimit, type Choice, InputError } from "../../../core/mod.ts";
import { formatCount } from "../../../kit/parsing.ts";
import { compose, IDENTITY, type Matrix } from "../../../kit/transform.ts";
import { jointMatrices, morph, skin } from "./deformation.ts";
import type { Document } from "./document.ts";
import {
  countTriangles,
  countVertices,
  type Geometry,
  type Primitive,
  unpackGeometry,
} from "./geometry.ts";
import type { Appearance, Materials, VertexColors } from "./materials.ts";
import { matrixOf, type Pose } from "./scene_graph.ts";
import { follow } from "./validation.ts";

/** The most primitives that nodes may place. A few kilobytes of JSON can ask for billions. */
const MOST_PARTS = 1_000_000;

/** A primitive where a node puts it. */
export interface Part {
  /** The index of that node. */
  readonly node: number;
  /** The same object for all parts of the same shape. */
  readonly geometry: Geometry;
  /** Whether the geometry holds for this pose only. */
  readonly deformed: boolean;
  readonly material: Choice | undefined;
  /** To the scene's space. */
  readonly matrix: Matrix;
}

/** Which materials the primitives wear. */
export interface MaterialSet {
  readonly materials: Materials;
  /** An index into the file's KHR_materials_variants. */
  readonly variant?: number;
}

/** A node that has a mesh. */
interface Placement {
  readonly node: number;
  readonly primitives: readonly Primitive[];
  /** The number of its GPU instances, or 1. */
  readonly copies: number;
}

export class PartFinder {
  readonly #document: Document;
  readonly #placements: Placement[] = [];
  readonly #geometries = new Map<string, Geometry>();
  readonly #withTangents = new WeakMap<Geometry, Geometry>();

  constructor(document: Document) {
    this.#document = document;
    const { model, graph } = document;
    const meshes = model.meshes.map(({ primitives }, m) =>
      primitives.map((entry, p) => ({ ...entry, place: `meshes[${m}].primitives[${p}]` }))
        .filter(({ attributes }) => "POSITION" in attributes)
    );
    let parts = 0;
    for (const node of graph.drawn) {
      const { mesh, skin } = model.nodes[node];
      if (mesh === undefined) continue;
      if (skin !== undefined) follow(model.skins, skin, `nodes[${node}].skin`);
      const primitives = follow(meshes, mesh, `nodes[${node}].mesh`),
        copies = this.#countCopies(node);
      if (primitives.length > 0) this.#placements.push({ node, primitives, copies });
      parts += primitives.length * copies;
    }
    if (parts > MOST_PARTS) {
      const [found, most] = [parts, MOST_PARTS].map(formatCount);
      throw new InputError(`its nodes place ${found} primitives, over the limit of ${most}`);
    }
    this.#checkSize();
  }

  async find(pose: Pose, materialSet: MaterialSet): Promise<Part[]> {
    const document = this.#document, { nodes, meshes } = document.model;
    const world = document.graph.worldMatrices(pose), parts: Part[] = [];
    const resolved = new Map<Primitive, [Appearance, Geometry]>(),
      skins = new Map<number, Matrix[]>();
    for (const placement of this.#placements) {
      const { node } = placement, entry = nodes[node];
      const weights = pose.get(node)?.weights ?? entry.weights ?? meshes[entry.mesh!].weights;
      if (entry.skin !== undefined && !skins.has(entry.skin)) {
        skins.set(entry.skin, jointMatrices(document, entry.skin, world));
      }
      const instances = this.#instancesOf(placement);
      for (const primitive of placement.primitives) {
        if (!resolved.has(primitive)) {
          resolved.set(primitive, await this.#resolve(primitive, materialSet));
        }
        const [appearance, stored] = resolved.get(primitive)!;
        const joints = "JOINTS_0" in primitive.attributes ? skins.get(entry.skin!) : undefined;
        let geometry = stored;
        if (primitive.targets.some((_, i) => weights[i])) {
          geometry = morph(document, primitive, geometry, weights);
        }
        if (joints) geometry = skin(document, primitive, geometry, joints);
        const deformed = geometry !== stored, { material } = appearance;
        geometry = await this.#addTangents(geometry, appearance);
        // The joints alone place a skinned mesh, and its own node's transform does not count.
        const base = joints ? IDENTITY : world[node];
        for (const matrix of instances?.map((local) => compose(base, local)) ?? [base]) {
          parts.push({ node, geometry, deformed, material, matrix });
        }
      }
    }
    return parts;
  }

  /** Counts what cannot be shared: each distinct primitive, and each use of one that deforms. */
  #checkSize(): void {
    const seen = new Set<Primitive>();
    let vertices = 0, triangles = 0;
    for (const { node, primitives } of this.#placements) {
      const isSkinned = this.#document.model.nodes[node].skin !== undefined;
      for (const primitive of primitives) {
        if (seen.has(primitive) && !isSkinned && primitive.targets.length === 0) continue;
        seen.add(primitive);
        vertices += countVertices(this.#document, primitive);
        triangles += countTriangles(this.#document, primitive);
      }
    }
    checkLimit("vertices", vertices);
    checkLimit("primitives", triangles);
  }

  async #resolve(
    primitive: Primitive,
    { materials, variant }: MaterialSet,
  ): Promise<[Appearance, Geometry]> {
    const { model, accessors } = this.#document, { attributes, indices, mode, place } = primitive;
    const { mappings } = primitive.extensions.KHR_materials_variants;
    const { material } = mappings.find(({ variants }) => variants.includes(variant!)) ?? primitive;
    if (material !== undefined) follow(model.materials, material, `${place}.material`);
    const type = "COLOR_0" in attributes &&
      accessors.entry(attributes.COLOR_0, `${place}.attributes.COLOR_0`, "VEC3", "VEC4").type;
    const colors: VertexColors = !type ? "none" : type === "VEC3" ? "rgb" : "rgba";
    const appearance = await materials.use(material, colors), { uvSets, tangentsFor } = appearance;
    // Meshes that differ only in their materials share one geometry.
    const key = JSON.stringify([attributes, indices, mode, uvSets, tangentsFor]);
    if (!this.#geometries.has(key)) {
      this.#geometries.set(key, unpackGeometry(this.#document, primitive, uvSets));
    }
    return [appearance, this.#geometries.get(key)!];
  }

  async #addTangents(geometry: Geometry, { tangentsFor }: Appearance): Promise<Geometry> {
    if (!tangentsFor || geometry.tangents || !geometry.normals || !geometry.uvs[0]) return geometry;
    if (!this.#withTangents.has(geometry)) {
      // The address is computed, so that only a file that needs the package fetches it.
      const { mikkTSpace }: typeof import("./tangents.ts") = await import(
        import.meta.resolve("./tangents.ts")
      );
      this.#withTangents.set(geometry, {
        ...geometry,
        tangents: mikkTSpace(geometry, tangentsFor),
      });
    }
    return this.#withTangents.get(geometry)!;
  }

  #instancing(node: number): Record<string, number> {
    return this.#document.model.nodes[node].extensions.EXT_mesh_gpu_instancing?.attributes ?? {};
  }

  #countCopies(node: number): number {
    const counts = Object.entries(this.#instancing(node)).map(([name, index]) =>
      follow(this.#document.model.accessors, index, `nodes[${node}]'s instances' ${name}`).count
    );
    if (counts.every((count) => count === counts[0])) return counts[0] ?? 1;
    throw new InputError(`the attributes of nodes[${node}]'s instances differ in length`);
  }

  /** The matrices of EXT_mesh_gpu_instancing, each to the node's space. */
  #instancesOf({ node, copies }: Placement): Matrix[] | undefined {
    const attributes = this.#instancing(node);
    if (Object.keys(attributes).length === 0) return undefined;
    const read = (name: string, type: "VEC3" | "VEC4"): Float32Array | undefined =>
      name in attributes
        ? this.#document.accessors.floats(
          attributes[name],
          `nodes[${node}]'s instances' ${name}`,
          type,
        )
        : undefined;
    const [moves, turns, scales] = [
      read("TRANSLATION", "VEC3"),
      read("ROTATION", "VEC4"),
      read("SCALE", "VEC3"),
    ];
    return Array.from(
      { length: copies },
      (_, i) =>
        matrixOf({
          translation: moves?.subarray(3 * i),
          rotation: turns?.subarray(4 * i),
          scale: scales?.subarray(3 * i),
        }),
    );
  }
}
