import { type Bounds, roundoff, type Triangles, Vec3 } from "../../core/mod.ts";

/** Beyond this ratio of length to width, a sliver's error bound stops growing. */
const THINNEST = 2 ** 20;

const center = new Vec3(), half = new Vec3(), edge = new Vec3(), axis = new Vec3();

/** The geometry of one triangle of a mesh at a time: the points a + u · ab + v · ac. */
export class Triangle {
  /** The first corner. */
  readonly a: Vec3 = new Vec3();
  /** The edge to the second corner. */
  readonly ab: Vec3 = new Vec3();
  /** The edge to the third. */
  readonly ac: Vec3 = new Vec3();
  /** ab × ac, whose length is twice the area. */
  readonly perpendicular: Vec3 = new Vec3();
  /** How far off a hit may be, from `boundError`. A returned number would be boxed. */
  error = 0;

  /** Becomes one triangle of a mesh. */
  read({ positions, indices }: Triangles, triangle: number): this {
    const { a, ab, ac } = this;
    const first = 3 * indices[3 * triangle];
    const second = 3 * indices[3 * triangle + 1];
    const third = 3 * indices[3 * triangle + 2];
    const x = positions[first], y = positions[first + 1], z = positions[first + 2];
    a.set(x, y, z);
    ab.set(positions[second] - x, positions[second + 1] - y, positions[second + 2] - z);
    ac.set(positions[third] - x, positions[third + 1] - y, positions[third + 2] - z);
    this.perpendicular.cross(ab, ac);
    return this;
  }

  /** Sets `error`. A sliver's weights are ill-conditioned, so it gets more room. */
  boundError(): this {
    const size = this.ab.norm1() + this.ac.norm1();
    const thinness = size * size / this.perpendicular.norm1();
    this.error = roundoff(this.a.norm1() + size * (thinness < THINNEST ? thinness : THINNEST));
    return this;
  }

  /**
   * The separating axis test: false if its plane, or a plane along an edge and a coordinate axis, parts it from the box.
   * Akenine-Möller, "Fast 3D Triangle-Box Overlap Testing", 2001.
   */
  overlaps(box: Bounds): boolean {
    const margin = this.boundError().error + roundoff(box.min.norm1() + box.max.norm1());
    box.center(center);
    half.copy(box.max).subtract(center).add(axis.set(margin, margin, margin));
    center.subtract(this.a);
    return !(this.#parts(axis.set(1, 0, 0)) || this.#parts(axis.set(0, 1, 0)) ||
      this.#parts(axis.set(0, 0, 1)) || this.#parts(this.perpendicular) ||
      this.#partsAlong(this.ab) || this.#partsAlong(this.ac) ||
      this.#partsAlong(edge.copy(this.ac).subtract(this.ab)));
  }

  #partsAlong({ x, y, z }: Vec3): boolean {
    return this.#parts(axis.set(0, -z, y)) || this.#parts(axis.set(z, 0, -x)) ||
      this.#parts(axis.set(-y, x, 0));
  }

  /** Whether the face and the box project to separate stretches of a line. */
  #parts(line: Vec3): boolean {
    const b = this.ab.dot(line), c = this.ac.dot(line), middle = center.dot(line);
    const reach = half.x * Math.abs(line.x) + half.y * Math.abs(line.y) + half.z * Math.abs(line.z);
    return Math.min(0, b, c) > middle + reach || Math.max(0, b, c) < middle - reach;
  }
}
