/** Normal maps, bump maps, and what keeps their reflections from going black. */
import {
  type Bsdf,
  Color,
  type Sampler,
  Scatter,
  type Surface,
  type Texture,
  Vec3,
} from "../../core/mod.ts";

/** The least cosine between a tilted normal and the viewer, or the normal that it replaces. */
const LEAST_COSINE = 0.01;

/** Makes `tilted` the shading normal, turned toward the viewer if it would face away. */
function adopt({ shading, toViewer }: Surface, tilted: Vec3): void {
  const lack = LEAST_COSINE - tilted.normalize().dot(toViewer);
  if (lack > 0) tilted.addScaled(toViewer, lack).normalize();
  if (tilted.dot(shading) > LEAST_COSINE) shading.copy(tilted);
}

/** Tilts the shading normal by a tangent-space map, in the convention of glTF. */
export class NormalMap {
  readonly #texture: Texture;
  readonly #scale: number = 1;
  readonly #texel = new Color();
  readonly #tangent = new Vec3();
  readonly #bitangent = new Vec3();
  readonly #tilted = new Vec3();

  /** `scale` multiplies the map's red and green. */
  constructor(texture: Texture, scale: number) {
    this.#texture = texture;
    this.#scale = scale;
  }

  /**
   * Writes the unit directions of tangent space at a point, across its shading normal. They follow
   * the mesh's tangents if it has some, and otherwise u and v.
   */
  static frame(surface: Surface, tangent: Vec3, bitangent: Vec3): void {
    const { shading, vertex } = surface, right = vertex.hasTangents ? vertex.tangent : surface.dpdu;
    tangent.copy(right).addScaled(shading, -shading.dot(right)).normalize();
    bitangent.cross(shading, tangent);
    if (bitangent.dot(vertex.hasTangents ? vertex.bitangent : surface.dpdv) < 0) {
      bitangent.scale(-1);
    }
    if (tangent.norm1() === 0) shading.basis(tangent, bitangent);
  }

  /** Changes `surface.shading`. */
  tilt(surface: Surface): void {
    const texel = this.#texel, tangent = this.#tangent, bitangent = this.#bitangent;
    NormalMap.frame(surface, tangent, bitangent);
    // From behind, a bump is a dent.
    const scale = surface.front ? this.#scale : -this.#scale;
    this.#texture.evaluate(surface, texel);
    const tilted = this.#tilted.copy(surface.shading).scale(2 * texel.b - 1)
      .addScaled(tangent, (2 * texel.r - 1) * scale)
      .addScaled(bitangent, (2 * texel.g - 1) * scale);
    adopt(surface, tilted);
  }
}

/** The step of a finite difference where no beam sets one, as a share of the texture's size. */
const FINEST_STEP = 2 ** -12;

/**
 * Tilts the shading normal against the gradient of a height, by forward differences. Blinn,
 * "Simulation of Wrinkled Surfaces", 1978. The steps are taken in space and u and v follow, so solid
 * textures serve as well as images.
 */
export class BumpMap {
  readonly #texture: Texture;
  readonly #scale: number = 1;
  readonly #height = new Color();
  readonly #moved = new Color();
  readonly #steps = [new Vec3(), new Vec3()];
  readonly #point = new Vec3();
  readonly #change = new Vec3();
  readonly #tilted = new Vec3();

  constructor(texture: Texture, scale: number) {
    this.#texture = texture;
    this.#scale = scale;
  }

  tilt(surface: Surface): void {
    const steps = this.#steps, tilted = this.#tilted.copy(surface.shading);
    const length = surface.footprint / 2 ||
      FINEST_STEP * (surface.dpdu.length() || surface.distance || 1);
    const gain = (surface.front ? this.#scale : -this.#scale) / (length * length);
    surface.normal.basis(steps[0], steps[1]);
    this.#texture.evaluate(surface, this.#height);
    for (let i = 0; i < 2; i++) {
      this.#evaluateAfter(steps[i].scale(length), surface);
      tilted.addScaled(steps[i], gain * (this.#height.r - this.#moved.r));
    }
    adopt(surface, tilted);
  }

  #evaluateAfter(step: Vec3, surface: Surface): void {
    const { u, v, vertex, point } = surface, { u: secondU, v: secondV } = vertex;
    this.#point.copy(point);
    point.add(step);
    this.#follow(step, surface.normal, surface);
    if (vertex.hasUv) this.#follow(step, surface.normal, vertex);
    this.#texture.evaluate(surface, this.#moved);
    point.copy(this.#point);
    surface.u = u, surface.v = v, vertex.u = secondU, vertex.v = secondV;
  }

  /** Moves u and v by Cramer's rule for step = du · dpdu + dv · dpdv. */
  #follow(step: Vec3, normal: Vec3, uv: Pick<Surface, "u" | "v" | "dpdu" | "dpdv">): void {
    const dual = this.#change, area = dual.cross(uv.dpdv, normal).dot(uv.dpdu);
    if (area === 0) return;
    uv.u += dual.dot(step) / area;
    uv.v += dual.cross(normal, uv.dpdu).dot(step) / area;
  }
}

/**
 * A tilted normal sends some reflections into the true surface and some refractions out of it, where
 * they would be lost and leave a black patch. This mirrors them back across the true surface, so
 * that a direction's density and gloss are its own plus those of its mirror image. Matt light is not
 * folded: it loses little, and keeps Lambert's law.
 */
export class FoldedBsdf implements Bsdf {
  specular = false;
  reflection: Bsdf["reflection"] = undefined;
  refraction: Bsdf["refraction"] = undefined;
  evaluateGlossy: Bsdf["evaluateGlossy"] = undefined;

  #inner!: Bsdf;
  /** The true normal, on the viewer's side. */
  readonly #normal = new Vec3();
  readonly #shading = new Vec3();
  readonly #image = new Vec3();
  readonly #folded = new Scatter();

  get albedo(): Color {
    return this.#inner.albedo;
  }

  get reflectance(): Color | undefined {
    return this.#inner.reflectance;
  }

  /** Stands in for a BSDF until the next call. */
  wrap(inner: Bsdf, surface: Surface): Bsdf {
    this.#inner = inner;
    this.#normal.copy(surface.normal).scale(surface.front ? 1 : -1);
    this.#shading.copy(surface.shading);
    this.specular = inner.specular;
    this.reflection = inner.reflection && this.#reflection;
    this.refraction = inner.refraction && this.#refraction;
    this.evaluateGlossy = inner.evaluateGlossy && this.#evaluateGlossy;
    return this;
  }

  #leaks(direction: Vec3): boolean {
    return this.#normal.dot(direction) > 0 !== this.#shading.dot(direction) > 0;
  }

  #mirror(direction: Vec3): Vec3 {
    return direction.addScaled(this.#normal, -2 * this.#normal.dot(direction));
  }

  evaluate(toLight: Vec3, out: Scatter): void {
    this.#inner.evaluate(toLight, out);
    if (this.#inner.evaluateGlossy) this.#addImage(toLight, true, out);
  }

  #evaluateGlossy(toLight: Vec3, out: Scatter): void {
    this.#inner.evaluateGlossy!(toLight, out);
    this.#addImage(toLight, false, out);
  }

  /** Adds what folds onto a direction, with the density of the `whole` BSDF or of its gloss. */
  #addImage(toLight: Vec3, whole: boolean, out: Scatter): void {
    const image = this.#mirror(this.#image.copy(toLight)), folded = this.#folded;
    if (this.#leaks(toLight)) out.weight.fill(out.pdf = 0);
    else if (this.#leaks(image)) {
      this.#inner.evaluateGlossy!(image, folded);
      out.weight.add(folded.weight);
      if (whole) this.#inner.evaluate(image, folded);
      out.pdf += folded.pdf;
    }
  }

  sample(sampler: Sampler, out: Scatter): boolean {
    return this.#inner.sample(sampler, out) && this.#fold(true, out.pdf > 0, out);
  }

  #reflection(out: Scatter, sampler?: Sampler): boolean {
    out.pdf = 0;
    return this.#inner.reflection!(out, sampler) && this.#fold(false, out.pdf > 0, out);
  }

  #refraction(out: Scatter, sampler?: Sampler): boolean {
    out.pdf = 0;
    return this.#inner.refraction!(out, sampler) && this.#fold(false, out.pdf > 0, out);
  }

  #fold(whole: boolean, blurred: boolean, out: Scatter): boolean {
    const { direction } = out;
    if (blurred && !this.#inner.evaluateGlossy) return true;
    if (this.#leaks(direction)) this.#mirror(direction);
    if (!blurred || !this.#leaks(this.#mirror(this.#image.copy(direction)))) return true;
    if (whole) this.evaluate(direction, out);
    else this.#evaluateGlossy(direction, out);
    out.weight.scale(1 / out.pdf);
    return out.pdf > 0;
  }
}
