import {
  type Color,
  Hit,
  type Light,
  type LightSample,
  type Material,
  Ray,
  roundoff,
  type Sampler,
  type Shape,
  Surface,
  Vec3,
} from "../../core/mod.ts";
import { compose, determinant, IDENTITY, mapTransposed } from "../../kit/transform.ts";
import { Transformed } from "./transformed.ts";

const NO_RAY = new Ray(), NO_HIT = new Hit();

/** A shape that can be sampled, and what it emits. */
export interface EmittingShape {
  readonly shape: Shape;
  materialOf(primitive: number): Material | undefined;
  /** Running totals of area times strength over the primitives, in the shape's own space. */
  readonly totals: Float64Array;
}

/** The light of one placed shape. It picks a primitive by its power, and a point by area. */
export class ShapeLight implements Light {
  readonly power: number = 0;
  readonly #source: EmittingShape;
  readonly #placement: Transformed;
  readonly #volumeScale: number = 0;
  readonly #total: number = 0;
  /** The point that was picked last, and its density by area in the world. */
  readonly #point = new Surface();
  #density = 0;
  readonly #a = new Vec3();
  readonly #b = new Vec3();

  /** `transforms` runs from the outermost in. */
  constructor(source: EmittingShape, transforms: readonly Transformed[]) {
    const toWorld = transforms.reduce((outer, { toWorld }) => compose(outer, toWorld), IDENTITY);
    this.#source = source;
    this.#placement = new Transformed(source.shape, toWorld);
    this.#volumeScale = Math.abs(determinant(toWorld));
    this.#total = source.totals.at(-1)!;
    this.power = Math.PI * this.#total * this.#volumeScale ** (2 / 3);
  }

  sample(surface: Surface, sampler: Sampler, out: LightSample): boolean {
    const material = this.#pick(sampler);
    if (!this.#aim(surface, out)) return false;
    this.#radiance(material, out.weight);
    const { r, g, b } = out.weight, share = 1 / out.pdf;
    out.weight.set(r * share, g * share, b * share);
    return share * Math.max(r, g, b) > 0;
  }

  emit(sampler: Sampler, ray: Ray, flux: Color): boolean {
    const material = this.#pick(sampler), { point, normal, error, toViewer } = this.#point;
    sampler.next();
    // Either side, and then a direction by its cosine.
    const side = sampler.choice < 0.5 ? 1 : -1;
    const radius = Math.sqrt(sampler.u), angle = 2 * Math.PI * sampler.v;
    normal.basis(this.#a, this.#b);
    toViewer.copy(normal).scale(side * Math.sqrt(1 - sampler.u))
      .addScaled(this.#a, radius * Math.cos(angle))
      .addScaled(this.#b, radius * Math.sin(angle));
    ray.origin.copy(point).addScaled(normal, side * error);
    ray.direction.copy(toViewer);
    this.#radiance(material, flux);
    return flux.scale(2 * Math.PI / this.#density).max() > 0;
  }

  /** Tells a surface that a ray has hit how likely `sample` was to pick it. */
  setLightPdf(hit: Hit, surface: Surface): void {
    this.#findDensity(hit.primitive, surface.normal);
    if (!(this.#density > 0)) return;
    const cosine = Math.abs(surface.normal.dot(surface.toViewer));
    surface.light = this;
    surface.lightPdf = this.#density * surface.distance * surface.distance / cosine;
  }

  /** Points a sample from a surface to the picked point. False if no light can come that way. */
  #aim({ point: from, error }: Surface, out: LightSample): boolean {
    const { point: to, normal: n, toViewer, error: ownError } = this.#point;
    const x = to.x - from.x, y = to.y - from.y, z = to.z - from.z;
    const distance = Math.sqrt(x * x + y * y + z * z), inverse = 1 / distance;
    const cosine = Math.abs(n.x * x + n.y * y + n.z * z) * inverse;
    out.direction.set(x * inverse, y * inverse, z * inverse);
    toViewer.set(-x * inverse, -y * inverse, -z * inverse);
    // The shadow ray stops short by what both ends may be off, seen at the light's slant.
    out.distance = distance - 2 * (error + ownError + roundoff(distance)) / cosine;
    out.pdf = this.#density * distance * distance / cosine;
    return out.distance > 0 && out.pdf > 0;
  }

  #pick(sampler: Sampler): Material {
    const { shape, totals, materialOf } = this.#source, point = this.#point;
    let low = 0, high = totals.length - 1;
    if (high > 0) sampler.next();
    const target = sampler.choice * this.#total;
    while (low < high) {
      const middle = (low + high) >> 1;
      if (totals[middle] > target) high = middle;
      else low = middle + 1;
    }
    point.reset(NO_RAY, NO_HIT);
    shape.sample!(low, sampler, point);
    this.#placement.place(point);
    this.#findDensity(low, point.normal);
    return materialOf(low)!;
  }

  /** A map M stretches area at a point with the normal n by |det M| / |Mᵀ n| (Nanson's formula). */
  #findDensity(primitive: number, normal: Vec3): void {
    const emission = this.#source.materialOf(primitive)?.emission;
    const strength = emission ? emission.strength : 0; // With ?? it would be boxed.
    const { x, y, z } = mapTransposed(this.#placement.toWorld, normal, this.#a);
    this.#density = strength / this.#total * Math.sqrt(x * x + y * y + z * z) / this.#volumeScale;
  }

  #radiance(material: Material, out: Color): void {
    const point = this.#point;
    point.front = point.normal.dot(point.toViewer) >= 0;
    point.shading.copy(point.normal).scale(point.front ? 1 : -1);
    material.emission!.radiance(point, out);
  }
}
