import {
  type Bsdf,
  Color,
  type Material,
  type Ray,
  RayKind,
  type Sampler,
  type Scatter,
  Surface,
  type TransportWorld,
  Vec3,
} from "../../core/mod.ts";
import { InteriorStack, leaks } from "../../kit/lighting.ts";

/** A path whose throughput is below this plays Russian roulette. It gave the least noise for the time. */
const FAINT = 1 / 3;

/** Roulette spares a sharp image in glass or mirrors for so many bounces, as noise would show there. */
const SAFE_SHARP_BOUNCES = 8;

/** Whether a sampled direction goes straight through a pane, which a shadow ray does too. */
export function passesStraight(material: Material, scatter: Scatter): boolean {
  return material.thin === true && scatter.pdf === 0 && scatter.kind === RayKind.refract;
}

/** Evaluates a BSDF for radiance, which thins out as it passes into a rarer medium. */
export function evaluateForRadiance(bsdf: Bsdf, toLight: Vec3, out: Scatter): Color {
  out.eta = 1;
  bsdf.evaluate(toLight, out);
  return out.eta === 1 ? out.weight : out.weight.scale(1 / (out.eta * out.eta));
}

/** What a path tracer knows of the path so far. */
export class PathState {
  /** The current vertex. In a medium it has no normal. */
  readonly surface = new Surface();
  /** The share of the light along the current ray that reaches the eye. */
  readonly throughput = new Color();
  /** The density of the current ray's direction; 0 for an eye ray or a mirror-like one. */
  bsdfPdf = 0;
  /** How often the path has scattered in a direction that has a density, and where it last did. */
  roughBounces = 0;
  readonly previous = { point: new Vec3(), shading: new Vec3() };
  /** Whether it has only been refracted since a vertex whose shadow rays could pass glass. */
  followsShadowRays = false;
  /** The solids on the viewer's side of the vertex, and those on the other. */
  readonly near: InteriorStack;
  readonly far: InteriorStack;
  /** What faces that coincide with the vertex leave of the light that crosses it. */
  readonly filter = new Color().fill(1);
  readonly #layered: boolean;
  /** The factor on `throughput` that is owed to refraction, and so does not count as a loss. */
  #etaScale = 1;

  constructor(world: TransportWorld) {
    this.near = new InteriorStack(world);
    this.far = new InteriorStack(world);
    this.#layered = world.layered;
  }

  start(eyeRay: Ray): void {
    this.throughput.fill(1);
    this.#etaScale = 1;
    this.bsdfPdf = this.roughBounces = 0;
    this.followsShadowRays = false;
    this.near.start(eyeRay);
  }

  /** Takes the path through a sampled scattering. False if it ends here. */
  scatter(material: Material, scatter: Scatter): boolean {
    const { surface, throughput } = this;
    if (scatter.pdf > 0) {
      if (leaks(surface, scatter.direction)) return false;
      this.roughBounces++;
      this.previous.point.copy(surface.point);
      this.previous.shading.copy(surface.shading);
    }
    if (scatter.kind === RayKind.refract) {
      const etaScale = 1 / (scatter.eta * scatter.eta);
      this.#etaScale *= etaScale;
      throughput.scale(etaScale);
    }
    if (this.#layered) this.#cross(material, scatter);
    if (!passesStraight(material, scatter)) this.bsdfPdf = scatter.pdf;
    return throughput.multiply(scatter.weight).max() > 0;
  }

  /** Russian roulette: a faint path may end, and the survivors make up for those that do. */
  survives(bounces: number, sampler: Sampler): boolean {
    if (bounces <= (this.roughBounces > 0 ? 1 : SAFE_SHARP_BOUNCES)) return true;
    const chance = this.throughput.max() / (FAINT * this.#etaScale);
    if (chance >= 1) return true;
    sampler.next();
    this.throughput.scale(1 / chance);
    return sampler.u < chance;
  }

  /** Keeps track of the solids that the path is in, and of what shadow rays have counted. */
  #cross(material: Material, { direction, pdf }: Scatter): void {
    const { normal, front } = this.surface;
    const crosses = !this.near.scattered && (normal.dot(direction) > 0) !== front;
    if (!crosses || material.transmittance === undefined) this.followsShadowRays = pdf > 0;
    if (!crosses) return;
    this.throughput.multiply(this.filter);
    this.near.copy(this.far);
  }
}
