import {
  Color,
  type Face,
  type Interior,
  type Material,
  type Medium,
  type MediumSample,
  type Ray,
  type Sampler,
  type Surface,
  type TransportWorld,
  Vec3,
} from "../../core/mod.ts";

/** Solids within more than this many others are ignored. */
const DEEPEST = 16;

/** At a slant, a face's error spans more of a ray. It is not followed beyond this cosine. */
const LEAST_COSINE = 2 ** -10;

const point = new Vec3(), factor = new Color();

/** Moves a ray's range on, to all that lies beyond the surface that it has hit. */
export function passThrough(ray: Ray, { normal, toViewer, error, distance }: Surface): void {
  const cosine = Math.max(Math.abs(normal.dot(toViewer)), LEAST_COSINE);
  ray.tMin = distance + 2 * error / cosine;
  ray.tMax = Infinity;
}

/**
 * The solids that a ray is in, and so its index of refraction, its tint and its medium. Schmidt and
 * Budge, "Simple Nested Dielectrics in Ray Traced Images", 2002. Directions must have unit length.
 */
export class InteriorStack {
  /** The dielectric that fills the space here. */
  interior: Interior | undefined = undefined;
  /** The medium that does. */
  medium: Medium | undefined = undefined;
  /** Set by `advance` if it stopped in the medium, and not at a surface. */
  scattered = false;
  readonly #world: TransportWorld;
  readonly #interiors: (Interior | undefined)[] = Array(DEEPEST).fill(undefined);
  readonly #media: (Medium | undefined)[] = Array(DEEPEST).fill(undefined);
  #count = 0;

  /** An empty stack. */
  constructor(world: TransportWorld) {
    this.#world = world;
    this.medium = world.medium;
  }

  /** Becomes the stack at the start of a ray's range. */
  start(ray: Ray): this {
    if (!this.#world.nested) return this;
    const faces = this.#world.enclosing(ray.at(ray.tMin, point));
    this.#count = 0;
    for (let i = 0; i < faces.length; i++) this.#push(faces[i]);
    this.#settle();
    return this;
  }

  /** Takes the entries of `other`. */
  copy(other: InteriorStack): this {
    for (let i = 0; i < other.#count; i++) {
      this.#interiors[i] = other.#interiors[i];
      this.#media[i] = other.#media[i];
    }
    this.#count = other.#count;
    this.interior = other.interior;
    this.medium = other.medium;
    return this;
  }

  /**
   * Follows a ray to the next surface that does something to it, through those that are invisible
   * or lie within a solid of higher priority. It multiplies `weight` by what is left of the light,
   * and makes `far` the stack behind that surface. The surface may be only partly opaque: see
   * `world.boundary`. With a `flight`, the ray may scatter in a medium first: see `scattered`.
   */
  advance(
    ray: Ray,
    sampler: Sampler,
    surface: Surface,
    weight: Color,
    far: InteriorStack,
    flight?: MediumSample,
  ): Material | undefined {
    const world = this.#world, { tMax } = ray;
    surface.attenuated = world.nested;
    this.scattered = false;
    while (true) {
      const material = world.intersect(ray, surface, true);
      if (!world.nested) return material;
      if (this.attenuate(ray, sampler, weight, flight)) return undefined;
      if (material === undefined) return undefined;
      if (this.#meet(ray, surface, weight, far) && !material.invisible) return material;
      this.copy(far);
      passThrough(ray, surface);
      ray.tMax = tMax;
    }
  }

  /**
   * Multiplies `weight` by the transmittance over a ray's range, in which there is no surface. With
   * a `flight` it samples the medium instead, and returns whether the ray scatters there.
   */
  attenuate(ray: Ray, sampler: Sampler, weight: Color, flight?: MediumSample): boolean {
    const { medium } = this;
    let end = ray.tMax, scatters = false;
    if (medium !== undefined && ray.tMax > ray.tMin) {
      if (flight === undefined) {
        medium.transmittance(ray, sampler, factor);
        weight.multiply(factor);
      } else {
        flight.throughput.copy(weight);
        this.scattered = scatters = medium.sample(ray, sampler, flight);
        weight.multiply(flight.weight);
        if (scatters) end = flight.t;
      }
    }
    // A tinted solid that never ends is an open sheet, and tints nothing.
    if (end < Infinity) absorb(this.interior, end - ray.tMin, weight);
    return scatters;
  }

  /** Crosses the last hit's faces into `far`. False if the same solid fills both sides. */
  #meet(ray: Ray, surface: Surface, weight: Color, far: InteriorStack): boolean {
    const { faces, count } = this.#world.boundary;
    far.copy(this);
    if (count === 0) return true;
    const { interior, entering } = faces[0];
    // The described face is entered last, so that it is the one that fills.
    for (let i = count - 1; i >= 0; i--) {
      if (faces[i].entering) far.#push(faces[i]);
      else if (!far.#remove(faces[i]) && this.interior === undefined) {
        absorb(faces[i].interior, ray.tMax - ray.tMin, weight); // An open sheet, from behind.
      }
    }
    far.#settle();
    if (interior === undefined) return true;
    const inside = entering ? far : this, outside = (entering ? this : far).interior;
    const { priority } = interior;
    if (priority !== undefined && (inside.interior?.priority ?? -Infinity) > priority) return false;
    // With no priority on either side, `ior` is relative to whatever is outside.
    if (outside !== undefined && (priority ?? outside.priority) !== undefined) {
      if (outside === interior) return false;
      surface.outsideIor = outside.ior;
    }
    return true;
  }

  #push({ interior, medium }: Face): void {
    if (this.#count === DEEPEST) return;
    this.#interiors[this.#count] = interior;
    this.#media[this.#count++] = medium;
  }

  #remove({ interior, medium }: Face): boolean {
    const interiors = this.#interiors, media = this.#media;
    let i = this.#count - 1;
    while (i >= 0 && (interiors[i] !== interior || media[i] !== medium)) i--;
    if (i < 0) return false;
    for (this.#count--; i < this.#count; i++) {
      interiors[i] = interiors[i + 1], media[i] = media[i + 1];
    }
    return true;
  }

  /** The solid entered last fills the space, unless it has a priority and an earlier one's is higher. */
  #settle(): void {
    let interior: Interior | undefined, filling = -1;
    for (let i = 0; i < this.#count; i++) {
      const next = this.#interiors[i];
      if ((next?.priority ?? Infinity) < (interior?.priority ?? -Infinity)) continue;
      interior = next ?? interior;
      filling = i;
    }
    this.interior = interior;
    this.medium = filling < 0 ? this.#world.medium : this.#media[filling];
  }
}

/** Beer's law. */
function absorb(interior: Interior | undefined, distance: number, weight: Color): void {
  if (interior?.absorption === undefined || !(distance > 0)) return;
  const { r, g, b } = interior.absorption;
  weight.r *= Math.exp(-r * distance);
  weight.g *= Math.exp(-g * distance);
  weight.b *= Math.exp(-b * distance);
}
