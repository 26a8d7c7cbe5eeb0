import { type Triple, Vec3 } from "../../../core/mod.ts";
import { determinant, invert, mapPoint, mapVector, type Matrix } from "../../../kit/transform.ts";

/** The map that takes the axes to three vectors, and the origin to a point. */
export function frame(x: Vec3, y: Vec3, z: Vec3, origin: Vec3): Matrix {
  return [x.x, y.x, z.x, origin.x, x.y, y.y, z.y, origin.y, x.z, y.z, z.z, origin.z];
}

/** From the world to a left-handed camera. Undefined if the vectors give no frame. */
export function lookAt(numbers: readonly number[]): Matrix | undefined {
  const [eye, target, up] = [0, 3, 6].map((at) =>
    new Vec3().set(numbers[at], numbers[at + 1], numbers[at + 2])
  );
  const forward = target.subtract(eye).normalize(),
    right = new Vec3().cross(up, forward).normalize();
  const toWorld = frame(right, new Vec3().cross(forward, right), forward, eye);
  return isInvertible(toWorld) ? invert(toWorld) : undefined;
}

export function isInvertible(m: Matrix): boolean {
  return invert(m).every(Number.isFinite);
}

/** The factor by which a map scales lengths, on average. */
export function meanScale(m: Matrix): number {
  return Math.cbrt(Math.abs(determinant(m)));
}

export function pointAt(m: Matrix, point: Triple): Triple {
  return mapPoint(m, Vec3.of(point), new Vec3()).toArray();
}

export function vectorAt(m: Matrix, vector: Triple): Triple {
  return mapVector(m, Vec3.of(vector), new Vec3()).toArray();
}

/** A map as a manifest's `transform`. */
export function asSteps(m: Matrix): object[] {
  return [{ matrix: [...m, 0, 0, 0, 1] }];
}
