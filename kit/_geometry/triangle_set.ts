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
} from "../../core/mod.ts";
import { sampleTriangle } from "../sampling.ts";
import { Triangle } from "./triangle.ts";

// Scratch space is shared by all sets, as a scene may hold many thousands of one triangle each.
const face = new Triangle();
const weights = new Vec3();

/** What a mesh may have at its corners. */
export type MeshAttributes = Pick<MeshAsset, "normals" | "uvs">;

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

  /** It keeps the arrays, and copies none. A `MeshAsset` will do. */
  constructor({ positions, indices, normals, uvs }: Triangles & MeshAttributes) {
    this.count = indices.length / 3;
    this.triangles = { positions, indices };
    this.#normals = normals;
    this.#uvs = uvs;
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
    this.#map(triangle, out);
  }

  /** Blends the corners' normals by the current weights. */
  #smooth(normals: Attribute, triangle: number, out: Surface): void {
    const { values, indices = this.triangles.indices } = normals;
    const { shading, normal } = out;
    let x = 0, y = 0, z = 0;
    for (let corner = 0; corner < 3; corner++) {
      const at = 3 * indices[3 * triangle + corner];
      let nx = values[at], ny = values[at + 1], nz = values[at + 2];
      if (nx === 0 && ny === 0 && nz === 0) nx = normal.x, ny = normal.y, nz = normal.z;
      const weight = corner === 0 ? weights.x : corner === 1 ? weights.y : weights.z;
      x += weight * nx, y += weight * ny, z += weight * nz;
    }
    shading.set(x, y, z).normalize();
  }

  /** Sets the texture coordinates at the current weights, and their tangents on the current face. */
  #map(triangle: number, out: Surface): void {
    const { ab, ac } = face;
    if (!this.#uvs) {
      out.u = weights.y;
      out.v = weights.z;
      out.dpdu.copy(ab);
      out.dpdv.copy(ac);
      return;
    }
    const { values, indices = this.triangles.indices } = this.#uvs;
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
}
