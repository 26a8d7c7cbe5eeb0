import { type Bounds, Vec3 } from "../../../core/mod.ts";
import { determinant, invert } from "../../../kit/transform.ts";

/** The function f(p) = p · M p + 2 l · p + k, where the matrix M is symmetric. */
export class QuadraticForm {
  /** f where it was last evaluated. It is a field because a returned double is boxed. */
  value = 0;
  /** Half the gradient there. */
  readonly slope: Vec3 = new Vec3();
  readonly #rows: readonly [Vec3, Vec3, Vec3];
  readonly #linear: Vec3;
  readonly #constant: number = 0;

  /** The coefficients are the upper triangle of the 4 × 4 matrix [M l; l k], row by row. */
  constructor([A, B, C, D, E, F, G, H, I, J]: readonly number[]) {
    this.#rows = [Vec3.of([A, B, C]), Vec3.of([B, E, F]), Vec3.of([C, F, H])];
    this.#linear = Vec3.of([D, G, I]);
    this.#constant = J;
  }

  /** Writes M v. */
  multiply(v: Vec3, out: Vec3): Vec3 {
    const rows = this.#rows;
    out.x = rows[0].dot(v);
    out.y = rows[1].dot(v);
    out.z = rows[2].dot(v);
    return out;
  }

  /** Sets `value` and `slope` for a point. */
  evaluate(point: Vec3): this {
    const slope = this.multiply(point, this.slope), linear = this.#linear;
    slope.x += linear.x;
    slope.y += linear.y;
    slope.z += linear.z;
    this.value = slope.dot(point) + linear.dot(point) + this.#constant;
    return this;
  }

  /** Writes the box around the points where f ≤ 0, which is finite only for an ellipsoid. */
  bounds(out: Bounds): void {
    const [a, b, c] = this.#rows, linear = this.#linear;
    const halfGradient = [
      a.x,
      a.y,
      a.z,
      linear.x,
      b.x,
      b.y,
      b.z,
      linear.y,
      c.x,
      c.y,
      c.z,
      linear.z,
    ];
    // Sylvester's criterion, with a margin so that a tilted cylinder cannot pass by rounding.
    const minor = a.x * b.y - a.y * b.x, least = 2 ** -30 * a.x * b.y;
    out.fill();
    if (!(a.x > 0 && b.y > 0 && c.z > 0 && minor > least)) return;
    if (!(determinant(halfGradient) > least * c.z)) return;

    // The gradient is zero at the centre, and the diagonal of M⁻¹ gives the reach along each axis.
    const m = invert(halfGradient), center = Vec3.of([m[3], m[7], m[11]]);
    const depth = Math.max(0, -this.evaluate(center).value);
    const reach = Vec3.of([
      Math.sqrt(depth * m[0]),
      Math.sqrt(depth * m[5]),
      Math.sqrt(depth * m[10]),
    ]);
    out.min.copy(center).subtract(reach);
    out.max.copy(center).add(reach);
  }
}
