/** What the checks share: a surface to try things on, and ways to judge the numbers that come. */
import { Color, Hit, Ray, Surface, Vec3 } from "../../core/mod.ts";

/** A point of a flat surface, seen from a unit direction and from very near. */
export function surfaceAt(point: Vec3, normal: Vec3, toViewer: Vec3): Surface {
  const surface = new Surface(), ray = new Ray(), hit = new Hit();
  ray.origin.copy(point);
  ray.direction.copy(toViewer).scale(-1);
  hit.set(0);
  surface.reset(ray, hit);
  surface.normal.copy(normal);
  normal.basis(surface.dpdu, surface.dpdv);
  surface.u = 0.3;
  surface.v = 0.6;
  surface.face(ray, hit);
  return surface;
}

/** A running mean, and how far off it may be. */
export class Mean {
  #count = 0;
  #sum = 0;
  #squares = 0;

  add(value: number): void {
    this.#count++;
    this.#sum += value;
    this.#squares += value * value;
  }

  get value(): number {
    return this.#sum / this.#count;
  }

  /** Five standard errors. */
  get margin(): number {
    return 5 * Math.sqrt(Math.max(0, this.#squares / this.#count - this.value ** 2) / this.#count);
  }

  /** The least that the true mean can be. */
  get least(): number {
    return this.value - this.margin;
  }
}

/** A running mean of each channel. */
export class ColorMean {
  readonly channels = [new Mean(), new Mean(), new Mean()] as const;

  add({ r, g, b }: Color): void {
    this.channels[0].add(r);
    this.channels[1].add(g);
    this.channels[2].add(b);
  }

  get value(): Color {
    const [red, green, blue] = this.channels;
    return new Color().set(red.value, green.value, blue.value);
  }

  /** Whether two means differ by no more than their noise, and a share of the larger. */
  agrees(other: ColorMean, tolerance: number): boolean {
    const allowed = tolerance * Math.max(this.value.max(), other.value.max());
    return this.channels.every((own, i) => {
      const { value, margin } = other.channels[i];
      return Math.abs(own.value - value) <= Math.hypot(own.margin, margin) + allowed;
    });
  }
}

/** Whether a number is finite and not negative. */
export const isAmount = (value: number): boolean => value >= 0 && value < Infinity;

/** Whether every channel is finite and not negative. */
export const isLight = ({ r, g, b }: Color): boolean => isAmount(r) && isAmount(g) && isAmount(b);

/** Whether a vector has length 1. */
export const isUnit = (vector: Vec3): boolean => Math.abs(vector.length() - 1) < 1e-6;

/** Whether two numbers differ by no more than rounding could explain. */
export const agree = (a: number, b: number): boolean =>
  Math.abs(a - b) <= 1e-4 * Math.max(a, b) + 1e-9;

/** Whether `a` is `b` times a factor. */
export const isMultiple = (a: Color, b: Color, factor: number): boolean =>
  agree(a.r, b.r * factor) && agree(a.g, b.g * factor) && agree(a.b, b.b * factor);

/** Whether a ray is still as `original` was, but perhaps for a new `tMax`. */
export function isSameRay(ray: Ray, original: Ray, tMax: number = original.tMax): boolean {
  const numbers = ({ origin, direction, tMin }: Ray): number[] => [
    ...origin.toArray(),
    ...direction.toArray(),
    tMin,
  ];
  const before = numbers(original);
  return ray.tMax === tMax && numbers(ray).every((value, index) => value === before[index]);
}
