import {
  type Attribute,
  type Bounds,
  type Hit,
  intersectTriangle,
  type MeshAsset,
  type Ray,
  type Sampler,
  type Shape,
  type Surface,
  triangleBounds,
  type Triangles,
  Vec3,
  type VertexAttributes,
} from "../../core/mod.ts";
import { sampleTriangle } from "../sampling.ts";
import { Triangle } from "./triangle.ts";

// Scratch space is shared by all sets, as a scene may hold many thousands of one triangle each.
const face = new Triangle();
const weights = new Vec3(), cornerNormal = new Vec3();
/** The last result of `TriangleSet.#blend`. */
const blended = new Float64Array(4);

/** What a mesh may have besides its triangles. */
export interface MeshAttributes
  extends Pick<MeshAsset, "normals" | "uvs" | "uvs2" | "colors" | "tangents"> {
  /** 1 for each triangle that runs clockwise as seen from outside. */
  readonly reversed?: Uint8Array;
}

/**
 * Triangles as a shape, on an accelerator's fast path and ready to be a lamp. A plugin that makes
 * triangles returns one of these.
 */
export class TriangleSet implements Shape {
  /** The number of triangles. */
  readonly count: number = 0;
  /** Their vertices and indices. */
  readonly triangles: Triangles;
  readonly #normals: Attribute | undefined;
  readonly #uvs: Attribute | undefined;
  readonly #reversed: Uint8Array | undefined;
  /** The attributes that few meshes have, if there are any. */
  readonly #extras: MeshAttributes | undefined;

  /** It keeps the arrays, and copies none. A `MeshAsset` will do. */
  constructor(mesh: Triangles & MeshAttributes) {
    const { positions, indices, normals, uvs, uvs2, colors, tangents, reversed } = mesh;
    this.count = indices.length / 3;
    this.triangles = { positions, indices };
    this.#normals = normals;
    this.#uvs = uvs;
    this.#reversed = reversed;
    this.#extras = uvs2 || colors || tangents ? { uvs2, colors, tangents } : undefined;
  }

  /** Writes a triangle's box. */
  bounds(triangle: number, out: Bounds): void {
    triangleBounds(this.triangles, triangle, out);
  }

  /** False only if a triangle surely misses the box. */
  overlaps(triangle: number, box: Bounds): boolean {
    return face.read(this.triangles, triangle).overlaps(box);
  }

  /** The core's watertight test. */
  intersect(triangle: number, ray: Ray, hit: Hit): boolean {
    return intersectTriangle(this.triangles, triangle, ray, hit);
  }

  /** Describes a hit, with the attributes interpolated to it. */
  surface(ray: Ray, hit: Hit, out: Surface): void {
    face.read(this.triangles, hit.primitive);
    weights.set(1 - hit.u - hit.v, hit.u, hit.v);
    out.error += face.boundError().error;
    // Rounding lets a ray hit a face with no area, which has no normal of its own.
    if (face.perpendicular.norm1() > 0) out.normal.copy(face.perpendicular).normalize();
    else out.normal.copy(ray.direction).scale(-1).normalize();
    if (this.#reversed?.[hit.primitive]) out.normal.scale(-1);
    if (this.#normals) this.#smooth(this.#normals, hit.primitive, out);
    if (out.textured) this.#map(hit.primitive, out);
  }

  /** A triangle's area. */
  area(triangle: number): number {
    return face.read(this.triangles, triangle).perpendicular.length() / 2;
  }

  /** Picks a point of a triangle uniformly. */
  sample(triangle: number, sampler: Sampler, out: Surface): void {
    sampler.next();
    sampleTriangle(sampler, weights);
    const { a, ab, ac, perpendicular } = face.read(this.triangles, triangle);
    out.point.copy(a).addScaled(ab, weights.y).addScaled(ac, weights.z);
    out.error = face.boundError().error;
    out.normal.copy(perpendicular).normalize();
    if (this.#reversed?.[triangle]) out.normal.scale(-1);
    if (out.textured) this.#map(triangle, out);
  }

  /**
   * Blends the corners' normals by the current weights. The bulge is that of Hanika, "Hacking the
   * Shadow Terminator" (2021): the point is lifted onto each corner's tangent plane that lies above
   * it, and those lifts are blended too.
   */
  #smooth(normals: Attribute, triangle: number, out: Surface): void {
    const { values, indices = this.triangles.indices } = normals;
    const { shading, normal } = out, n = cornerNormal;
    let x = 0, y = 0, z = 0, bulge = 0;
    for (let corner = 0; corner < 3; corner++) {
      const at = 3 * indices[3 * triangle + corner];
      n.set(values[at], values[at + 1], values[at + 2]);
      if (n.x === 0 && n.y === 0 && n.z === 0) n.copy(normal);
      const weight = corner === 0 ? weights.x : corner === 1 ? weights.y : weights.z;
      x += weight * n.x, y += weight * n.y, z += weight * n.z;
      const depth = (+(corner === 1) - weights.y) * face.ab.dot(n) +
        (+(corner === 2) - weights.z) * face.ac.dot(n);
      const lift = weight * depth * n.dot(normal);
      if (lift > 0) bulge += lift / n.dot(n);
    }
    shading.set(x, y, z).normalize();
    out.bulge = bulge;
  }

  /** Sets what textures read, at the current weights on the current face. */
  #map(triangle: number, out: Surface): void {
    if (this.#uvs) this.#mapUv(this.#uvs, triangle, out);
    else {
      out.u = weights.y;
      out.v = weights.z;
      out.dpdu.copy(face.ab);
      out.dpdv.copy(face.ac);
    }
    if (this.#extras) this.#mapExtras(this.#extras, triangle, out);
  }

  #mapUv(uvs: Attribute, triangle: number, out: Surface | VertexAttributes): void {
    const { ab, ac } = face, { values, indices = this.triangles.indices } = uvs;
    const a = 2 * indices[3 * triangle];
    const b = 2 * indices[3 * triangle + 1];
    const c = 2 * indices[3 * triangle + 2];
    const abU = values[b] - values[a], abV = values[b + 1] - values[a + 1];
    const acU = values[c] - values[a], acV = values[c + 1] - values[a + 1];
    out.u = values[a] + weights.y * abU + weights.z * acU;
    out.v = values[a + 1] + weights.y * abV + weights.z * acV;

    // Solve ab = abU · dpdu + abV · dpdv, and the same for ac. With no solution both are zero.
    const determinant = abU * acV - abV * acU;
    const inverse = determinant === 0 ? 0 : 1 / determinant;
    out.dpdu.copy(ab).scale(acV * inverse).addScaled(ac, -abV * inverse);
    out.dpdv.copy(ac).scale(abU * inverse).addScaled(ab, -acU * inverse);
  }

  #mapExtras({ uvs2, colors, tangents }: MeshAttributes, triangle: number, out: Surface): void {
    const { vertex, shading } = out;
    vertex.hasUv = uvs2 !== undefined;
    if (uvs2) this.#mapUv(uvs2, triangle, vertex);
    vertex.hasColor = colors !== undefined;
    if (colors) {
      this.#blend(colors, triangle);
      vertex.color.set(blended[0], blended[1], blended[2]);
      vertex.alpha = blended[3];
    }
    vertex.hasTangents = false;
    if (!tangents) return;
    this.#blend(tangents, triangle);
    vertex.tangent.set(blended[0], blended[1], blended[2]);
    vertex.bitangent.cross(shading.norm1() > 0 ? shading : out.normal, vertex.tangent);
    if (blended[3] < 0) vertex.bitangent.scale(-1);
    vertex.hasTangents = vertex.bitangent.norm1() > 0;
  }

  /** Interpolates an attribute of four numbers into `blended`. */
  #blend({ values, indices = this.triangles.indices }: Attribute, triangle: number): void {
    const a = 4 * indices[3 * triangle];
    const b = 4 * indices[3 * triangle + 1];
    const c = 4 * indices[3 * triangle + 2];
    for (let k = 0; k < 4; k++) {
      const first = values[a + k];
      blended[k] = first + weights.y * (values[b + k] - first) +
        weights.z * (values[c + k] - first);
    }
  }
}
