import {
  Color,
  type Light,
  type LightBounds,
  type LightSample,
  type Ray,
  roundoff,
  type Sampler,
  type Shape,
  Surface,
  Vec3,
} from "../../core/mod.ts";
import { sampleCosineHemisphere } from "../../kit/sampling.ts";
import {
  determinant,
  invert,
  mapBounds,
  mapPoint,
  mapTransposed,
  type Matrix,
} from "../../kit/transform.ts";
import { Transformed } from "./transformed.ts";

/** The emitting surface of a shape, in its own space. All its placements share it. */
export interface Emitter {
  readonly shape: Shape;
  /** Luminance times area, in all. */
  readonly total: number;
  readonly bounds: LightBounds;
  /** Describes a point that `from` may see, with its material and its `lightPdf` by solid angle. */
  sampleFrom(from: Vec3, sampler: Sampler, out: Surface): boolean;
  /** Sets that `lightPdf` for a surface that has its point, normal and material. */
  pdfFrom(primitive: number, from: Vec3, surface: Surface): void;
  /** Describes a point anywhere, with its `lightPdf` by area. */
  sample?(sampler: Sampler, out: Surface): void;
}

// Scratch space is shared by all lights, so that one of thousands costs few cache misses.
const picked = new Surface(), from = new Vec3(), stretched = new Vec3(), opacity = new Color();

/** An area light: one placement of an emitting shape. */
export class ShapeLight implements Light {
  readonly power: number = 0;
  /** Shadow rays stop short of it by this much more, to clear a surface that it is flush with. */
  margin = 0;
  readonly #emitter: Emitter;
  readonly #placement: Transformed | undefined;
  readonly #toLocal: Matrix | undefined;
  readonly #toObject: Matrix | undefined;
  readonly #volumeScale: number = 1;

  /** `toObject` leads from the world to the space of the object that has the material. */
  constructor(emitter: Emitter, toWorld: Matrix | undefined, toObject: Matrix | undefined) {
    this.#emitter = emitter;
    this.#placement = toWorld && new Transformed(emitter.shape, toWorld);
    this.#toLocal = toWorld && invert(toWorld);
    this.#toObject = toObject;
    this.#volumeScale = toWorld ? Math.abs(determinant(toWorld)) : 1;
    this.power = Math.PI * emitter.total * this.#volumeScale ** (2 / 3);
  }

  bounds(out: LightBounds): void {
    const { box, axis, cosNormals, twoSided } = this.#emitter.bounds;
    out.box.copy(box);
    out.axis.copy(axis);
    out.cosNormals = cosNormals;
    out.twoSided = twoSided;
    if (!this.#placement) return;
    mapBounds(this.#placement.toWorld, out.box);
    mapTransposed(this.#toLocal!, axis, out.axis).normalize();
  }

  sample(surface: Surface, sampler: Sampler, out: LightSample): boolean {
    if (this.#placement === undefined) {
      if (!this.#emitter.sampleFrom(surface.point, sampler, picked)) return false;
    } else if (!this.#samplePlaced(surface.point, sampler)) return false;
    if (!this.#aim(surface, out)) return false;
    this.#radiance(out.weight);
    const { r, g, b } = out.weight, share = 1 / out.pdf;
    out.weight.set(r * share, g * share, b * share);
    return share * Math.max(r, g, b) > 0;
  }

  /** A getter, as a shape that is found only by rays has no point to start a photon from. */
  get emit(): Light["emit"] {
    return this.#emitter.sample && this.#emit;
  }

  /** Describes a point anywhere on it, with its `lightPdf` by area. Undefined if it cannot. */
  pickPoint(sampler: Sampler): Surface | undefined {
    if (!this.#emitter.sample) return undefined;
    this.#emitter.sample(sampler, picked);
    if (!this.#placement) return picked;
    this.#place();
    // A map M stretches area at a point with the normal n by |det M| / |Mᵀ n| (Nanson's formula).
    mapTransposed(this.#placement.toWorld, picked.normal, stretched);
    picked.lightPdf *= stretched.length() / this.#volumeScale;
    return picked;
  }

  /** Tells a surface that a ray has hit how likely `sample` was to pick it. */
  setLightPdf({ origin }: Ray, primitive: number, surface: Surface): void {
    if (this.#placement === undefined) this.#emitter.pdfFrom(primitive, origin, surface);
    else {
      mapPoint(this.#toLocal!, surface.point, picked.point);
      mapTransposed(this.#placement.toWorld, surface.normal, picked.normal).normalize();
      picked.material = surface.material;
      this.#emitter.pdfFrom(primitive, mapPoint(this.#toLocal!, origin, from), picked);
      this.#stretchPdf(surface.point, origin);
      surface.lightPdf = picked.lightPdf;
    }
    if (surface.lightPdf > 0) surface.light = this;
  }

  #emit(sampler: Sampler, ray: Ray, flux: Color): boolean {
    const { point, normal, error, toViewer, material, lightPdf } = this.pickPoint(sampler)!;
    const sides = material!.emission!.oneSided ? 1 : 2;
    sampler.next();
    const side = sampler.choice * sides < 1 ? 1 : -1;
    sampleCosineHemisphere(sampler, normal, toViewer).scale(side);
    ray.origin.copy(point).addScaled(normal, side * (error + this.margin));
    ray.direction.copy(toViewer);
    this.#radiance(flux);
    return flux.scale(sides * Math.PI / lightPdf).max() > 0;
  }

  #samplePlaced(origin: Vec3, sampler: Sampler): boolean {
    mapPoint(this.#toLocal!, origin, from);
    if (!this.#emitter.sampleFrom(from, sampler, picked)) return false;
    this.#stretchPdf(mapPoint(this.#placement!.toWorld, picked.point, stretched), origin);
    this.#place();
    return true;
  }

  #place(): void {
    const { textured } = picked;
    picked.textured = false; // No beam is filtered here, so tangents need not follow.
    this.#placement!.place(picked);
    picked.textured = textured;
    if (textured && this.#toObject) picked.leaveSpace(this.#toObject);
  }

  /** A map M multiplies a density by solid angle by |M ω|³ / |det M|. `picked` is still local. */
  #stretchPdf(to: Vec3, origin: Vec3): void {
    const { x, y, z } = picked.point;
    const local = (x - from.x) ** 2 + (y - from.y) ** 2 + (z - from.z) ** 2;
    const ratio = ((to.x - origin.x) ** 2 + (to.y - origin.y) ** 2 + (to.z - origin.z) ** 2) /
      local;
    picked.lightPdf *= ratio * Math.sqrt(ratio) / this.#volumeScale;
  }

  /** Points a sample from a surface to the picked point. False if no light can come that way. */
  #aim({ point: origin, error }: Surface, out: LightSample): boolean {
    const { point: to, normal: n, toViewer } = picked;
    const x = to.x - origin.x, y = to.y - origin.y, z = to.z - origin.z;
    const distance = Math.sqrt(x * x + y * y + z * z), inverse = 1 / distance;
    const cosine = Math.abs(n.x * x + n.y * y + n.z * z) * inverse;
    out.direction.set(x * inverse, y * inverse, z * inverse);
    toViewer.set(-x * inverse, -y * inverse, -z * inverse);
    // The shadow ray stops short by what both ends may be off, seen at the light's slant.
    out.distance = distance -
      2 * (error + picked.error + this.margin + roundoff(distance)) / cosine;
    out.pdf = picked.lightPdf;
    return out.distance > 0 && out.pdf > 0;
  }

  #radiance(out: Color): void {
    const { normal: n, toViewer, material } = picked;
    const side = n.dot(toViewer) >= 0 ? 1 : -1;
    picked.front = side > 0;
    picked.shading.set(side * n.x, side * n.y, side * n.z);
    material!.emission!.radiance(picked, out);
    if (material!.opacity === undefined) return;
    material!.opacity.evaluate(picked, opacity);
    out.scale(Math.min(opacity.r, 1));
  }
}
