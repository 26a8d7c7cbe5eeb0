import { Vec3 } from "./vec3.ts";

/** An axis-aligned box. It starts empty, and any side may lie at infinity. */
export class Bounds {
  /** The lowest corner. */
  readonly min: Vec3 = new Vec3().set(Infinity, Infinity, Infinity);
  /** The highest corner. */
  readonly max: Vec3 = new Vec3().set(-Infinity, -Infinity, -Infinity);

  /** Sets both corners. */
  set(x0: number, y0: number, z0: number, x1: number, y1: number, z1: number): this {
    this.min.set(x0, y0, z0);
    this.max.set(x1, y1, z1);
    return this;
  }

  /** Takes the corners of `other`. */
  copy(other: Bounds): this {
    this.min.copy(other.min);
    this.max.copy(other.max);
    return this;
  }

  /** Becomes empty. */
  clear(): this {
    return this.set(Infinity, Infinity, Infinity, -Infinity, -Infinity, -Infinity);
  }

  /** Becomes all of space. */
  fill(): this {
    return this.set(-Infinity, -Infinity, -Infinity, Infinity, Infinity, Infinity);
  }

  /** Grows to hold a point. */
  include(x: number, y: number, z: number): this {
    const { min, max } = this;
    min.set(Math.min(min.x, x), Math.min(min.y, y), Math.min(min.z, z));
    max.set(Math.max(max.x, x), Math.max(max.y, y), Math.max(max.z, z));
    return this;
  }

  /** Grows to hold `other`. */
  union(other: Bounds): this {
    if (other.isEmpty()) return this;
    const { min, max } = other;
    return this.include(min.x, min.y, min.z).include(max.x, max.y, max.z);
  }

  /** Whether a point lies in it or on its sides. */
  contains({ x, y, z }: Vec3): boolean {
    const { min, max } = this;
    return x >= min.x && x <= max.x && y >= min.y && y <= max.y && z >= min.z && z <= max.z;
  }

  /** Whether it holds no point. */
  isEmpty(): boolean {
    const { min, max } = this;
    return min.x > max.x || min.y > max.y || min.z > max.z;
  }

  /** Whether it holds a point and has no side at infinity. */
  isFinite(): boolean {
    return !this.isEmpty() && this.min.norm1() + this.max.norm1() < Infinity;
  }

  /** Writes the centre to `out`. */
  center(out: Vec3): Vec3 {
    return out.copy(this.min).add(this.max).scale(0.5);
  }

  /** Half the diagonal: the radius of the sphere through the corners. */
  radius(): number {
    const { min, max } = this;
    return Math.hypot(max.x - min.x, max.y - min.y, max.z - min.z) / 2;
  }
}
