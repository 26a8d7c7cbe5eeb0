import {
  type Bsdf,
  Color,
  type Light,
  LightSample,
  type Material,
  type Sampler,
  Scatter,
  type Surface,
  type TransportWorld,
  Vec3,
} from "../../core/mod.ts";
import {
  InteriorStack,
  LightSampler,
  type Receiver,
  ShadowQueue,
  ShadowTester,
} from "../../kit/lighting.ts";
import { powerHeuristic, sampleCosineHemisphere } from "../../kit/sampling.ts";

const WHITE = new Color().fill(1);

const MOST_QUEUES = 64;

/** A light sample at glass gets no shadow ray if less than this share of it would reach the eye. */
const FAINTEST = 1e-4;

/**
 * The light that reaches a point of a Whitted tracer straight from the lights: one sample of each, or
 * where lamps are many, a fixed number from a light tree. A blurred ray finds lamps and skies too, so
 * the glossy lobes share their light with it by multiple importance sampling (MIS).
 */
export class DirectLighting {
  /** The solids on the viewer's side of the point, and on the other. The caller keeps them current. */
  readonly near: InteriorStack;
  readonly far: InteriorStack;
  /** What is left of light that comes through the surface. */
  readonly filter = new Color().fill(1);

  readonly #shadows: ShadowTester;
  /** The lights that are sampled at every point, and the even skies, which are sampled by the cosine. */
  readonly #each: readonly Light[];
  readonly #uniform: readonly Light[];
  readonly #many: LightSampler | undefined;
  readonly #queues: readonly ShadowQueue[];
  readonly #picks: number = 1;

  readonly #share = new Color();
  #material!: Material;
  readonly #arrival = new LightSample();
  readonly #seen = new LightSample();
  readonly #scatter = new Scatter();
  readonly #glossy = new Scatter();
  readonly #side = new Vec3();
  /** How many samples the current light is expected to get. */
  #expected = 1;

  constructor(world: TransportWorld, mostLamps: number) {
    const lights = world.lights.filter((light) => light.sample);
    const lamps = lights.filter((light) => light.bounds), areMany = lamps.length > mostLamps;
    this.near = new InteriorStack(world);
    this.far = new InteriorStack(world);
    this.#shadows = new ShadowTester(world);
    this.#each = lights.filter((light) => !light.uniform && !(areMany && light.bounds));
    this.#uniform = lights.filter((light) => light.uniform);
    this.#many = areMany ? new LightSampler(lamps) : undefined;
    this.#picks = mostLamps;
    // Where surfaces let light through, a shadow ray's answer is more than yes or no.
    this.#queues = world.layered
      ? []
      : this.#each.slice(0, MOST_QUEUES).map(() => new ShadowQueue(world));
  }

  /**
   * Adds `share` of what a point sends to the viewer. If `later`, the shadow rays to each light wait
   * to be traced together, and the sum is complete only after `flush`.
   */
  add(
    surface: Surface,
    material: Material,
    bsdf: Bsdf,
    sampler: Sampler,
    sum: Color,
    share: Color = WHITE,
    later = false,
  ): void {
    const lights = this.#each,
      arrival = this.#arrival,
      queued = later && !surface.behindCulled ? this.#queues.length : 0;
    this.#material = material;
    this.#share.copy(share);
    this.#expected = 1;
    for (let i = 0; i < lights.length; i++) {
      if (!lights[i].sample!(surface, sampler, arrival)) continue;
      if (i < queued) this.#queueSample(surface, bsdf, this.#queues[i], sum);
      else this.#addSample(surface, bsdf, sampler, sum);
    }
    if (this.#many !== undefined) this.#addMany(this.#many, surface, bsdf, sampler, sum);
    if (this.#uniform.length > 0) this.#addUniform(surface, bsdf, sampler, sum);
  }

  flush(): void {
    for (let i = 0; i < this.#queues.length; i++) this.#queues[i].flush();
  }

  /** The MIS weight of a light that a blurred ray from `origin` has found. */
  misWeight(light: Light | undefined, lightPdf: number, bsdfPdf: number, origin: Receiver): number {
    if (light === undefined || light.uniform || light.sample === undefined) return 1;
    const expected = this.#many && light.bounds ? this.#picks * this.#many.pmf(light, origin) : 1;
    return powerHeuristic(bsdfPdf, lightPdf * expected);
  }

  /** The picks are stratified, so a lamp that outshines the rest is never missed. */
  #addMany(lamps: LightSampler, surface: Surface, bsdf: Bsdf, sampler: Sampler, sum: Color): void {
    sampler.next();
    const picks = this.#picks, offset = sampler.u;
    for (let i = 0; i < picks; i++) {
      lamps.uniform = (i + offset) / picks;
      if (!lamps.pick(surface)?.sample?.(surface, sampler, this.#arrival)) continue;
      this.#expected = picks * lamps.chance;
      this.#arrival.weight.scale(1 / this.#expected);
      this.#addSample(surface, bsdf, sampler, sum);
    }
  }

  /** Even skies get one ray by the cosine for the matt lobes, and leave the rest to blurred rays. */
  #addUniform(surface: Surface, bsdf: Bsdf, sampler: Sampler, sum: Color): void {
    const { shading } = surface, side = this.#side, { direction, weight } = this.#arrival;
    const isVolume = shading.norm1() === 0;
    this.#expected = 0;
    for (let sign = 1; sign >= -1; sign -= 2) {
      side.copy(isVolume ? surface.toViewer : shading).scale(sign);
      if (sign < 0 && !this.#scatters(bsdf, side)) return;
      sampler.next();
      const inversePdf = Math.PI / sampleCosineHemisphere(sampler, side, direction).dot(side);
      const seen = this.#seen;
      weight.fill(0);
      for (let i = 0; i < this.#uniform.length; i++) {
        this.#uniform[i].escape!(direction, seen);
        weight.add(seen.weight.scale(inversePdf));
      }
      this.#arrival.distance = Infinity;
      this.#arrival.pdf = 1 / inversePdf;
      this.#addSample(surface, bsdf, sampler, sum);
    }
  }

  #addSample(surface: Surface, bsdf: Bsdf, sampler: Sampler, sum: Color): void {
    const arrival = this.#arrival;
    const facing = surface.shading.dot(arrival.direction), behind = facing < 0;
    if (facing <= 0 && !this.#scatters(bsdf, arrival.direction)) return;
    if (this.#material.transmittance !== undefined && this.#isFaint(bsdf)) return;
    // A blurred ray goes on behind rough glass, and its next hit counts what comes through more.
    const throughGlass = !behind || this.#material.transmittance === undefined;
    const stack = behind ? this.far : this.near;
    if (!this.#shadows.transmit(surface, arrival, stack, sampler, throughGlass)) return;
    const light = this.#reflected(bsdf);
    sum.add(behind ? light.multiply(this.filter) : light);
  }

  #queueSample(surface: Surface, bsdf: Bsdf, queue: ShadowQueue, sum: Color): void {
    const arrival = this.#arrival;
    if (surface.shading.dot(arrival.direction) <= 0 && !this.#scatters(bsdf, arrival.direction)) {
      return;
    }
    queue.push(surface, arrival, this.#reflected(bsdf), sum);
  }

  /** The part of the light that has arrived which goes on to the eye. */
  #reflected(bsdf: Bsdf): Color {
    const arrival = this.#arrival, share = this.#share, { weight } = this.#scatter;
    bsdf.evaluate(arrival.direction, this.#scatter);
    if (arrival.pdf > 0 && bsdf.evaluateGlossy !== undefined) this.#leaveShareToRay(bsdf);
    const { r, g, b } = arrival.weight;
    return weight.set(weight.r * r * share.r, weight.g * g * share.g, weight.b * b * share.b);
  }

  /** Takes out of the glossy lobes what the blurred ray counts: all, if that must bend on the way. */
  #leaveShareToRay(bsdf: Bsdf): void {
    const glossy = this.#glossy, { direction, pdf } = this.#arrival, { weight } = this.#scatter;
    bsdf.evaluateGlossy!(direction, glossy);
    if (!(glossy.pdf > 0)) return;
    const share = this.#shadows.approximate ? 1 : powerHeuristic(glossy.pdf, pdf * this.#expected);
    weight.r = Math.max(weight.r - share * glossy.weight.r, 0);
    weight.g = Math.max(weight.g - share * glossy.weight.g, 0);
    weight.b = Math.max(weight.b - share * glossy.weight.b, 0);
  }

  /** Glass returns next to nothing outside its highlights, and its shadow rays are the dearest. */
  #isFaint(bsdf: Bsdf): boolean {
    bsdf.evaluate(this.#arrival.direction, this.#scatter);
    return this.#scatter.weight.max() * this.#share.max() < FAINTEST;
  }

  #scatters(bsdf: Bsdf, toLight: Vec3): boolean {
    bsdf.evaluate(toLight, this.#scatter);
    return this.#scatter.weight.max() > 0;
  }
}
