import {
  Bounds,
  type Bsdf,
  Color,
  type IntegratorContext,
  type Light,
  LightSample,
  Ray,
  RayKind,
  type Sampler,
  Scatter,
  Surface,
  type TransportWorld,
  Vec3,
} from "../../../core/mod.ts";
import { InteriorStack, LightSampler, passThrough } from "../../../kit/lighting.ts";
import { Distribution1D, IndependentSampler } from "../../../kit/sampling.ts";
import type { Caustics } from "../_path.ts";
import { passesStraight } from "../_path_state.ts";
import { FluenceRecorder } from "./fluence.ts";
import { PhotonMap } from "./photon_map.ts";
import { findTargets } from "./targets.ts";

/** The share of the photons that leave the lights in all directions, for what no target holds. */
const UNAIMED_SHARE = 0.25;

/** A target that so many of those photons find is not worth aiming at, by a trial of so many. */
const OFTEN_FOUND = 0.1, TRIAL_PHOTONS = 512;

/** Stands for the target of those photons. */
const UNAIMED = -1;

const AXES = [Vec3.of([1, 0, 0]), Vec3.of([0, 1, 0]), Vec3.of([0, 0, 1])];

/**
 * Finds caustics by following photons from the lights through mirror-like surfaces. Jensen, "Global
 * Illumination using Photon Maps", 1996.
 *
 * Most photons are aimed: a point on a target's box is lit as any surface is, and that light is sent
 * on as a photon. A path belongs to the smallest box that holds its first bend and not its start, so
 * each is counted once.
 */
export class PhotonTracer implements Caustics {
  readonly #world: TransportWorld;
  readonly #covered: ReadonlySet<Light>;
  /** Picks a light for a point on a target, and one to emit from. */
  readonly #lights: LightSampler;
  readonly #emitters: readonly Light[];
  readonly #emitterChoice: Distribution1D;
  #targets: readonly Bounds[];
  readonly #unaimedShare: number = 1;
  /** The target of the last photon's path, if that has bent. */
  #found = UNAIMED;
  readonly #targetChoice: Distribution1D;
  readonly #maxDepth: number = 1;
  /** How far away a photon from an infinite light starts. */
  readonly #far: number = 1;
  readonly #map = new PhotonMap(false);
  readonly #volumeMap = new PhotonMap(true);
  /** The camera's position, if the scene has invisible boundaries, and the box around all. */
  readonly #eye: Vec3 | undefined;
  readonly #bounds: Bounds;

  readonly #ray = new Ray();
  readonly #flux = new Color();
  readonly #start = new Vec3();
  readonly #window = new Surface();
  readonly #arrival = new LightSample();
  readonly #surface = new Surface();
  readonly #scatter = new Scatter();
  readonly #sightLine = new Ray();
  readonly #unused = new Color();
  readonly #near: FluenceRecorder;
  readonly #beyond: InteriorStack;

  constructor({ world, view, bounds }: IntegratorContext, maxDepth: number) {
    const lights = world.lights.filter((light) =>
      light.power > 0 && (light.emit || light.sampledOnly)
    );
    const emitters = this.#emitters = lights.filter((light) => light.emit);
    const targets = this.#targets = lights.length > 0 ? findTargets(world, view) : [];
    this.#world = world;
    this.#covered = new Set(lights);
    this.#lights = new LightSampler(lights.filter((light) => light.sample));
    // Square roots, since a weak light or a small glass may be all that a corner of the picture shows.
    this.#emitterChoice = new Distribution1D(
      Distribution1D.accumulate(emitters.length, (i) => Math.sqrt(emitters[i].power)),
    );
    this.#maxDepth = maxDepth;
    this.#far = 2 *
      targets.reduce((all, box) => all.union(box), new Bounds().copy(bounds)).radius();
    const boundaries = world.boundsWhere(({ invisible }) => invisible === true);
    this.#bounds = boundaries.reduce((all, box) => all.union(box), new Bounds().copy(bounds));
    this.#eye = boundaries.length > 0 ? view.from : undefined;
    this.#near = new FluenceRecorder(world, this.#volumeMap, this.#far);
    this.#beyond = new InteriorStack(world);

    if (emitters.length === lights.length) this.#targets = this.#seldomFound();
    const kept = this.#targets;
    this.#unaimedShare = kept.length === 0 ? 1 : kept.length < targets.length ? 0.5 : UNAIMED_SHARE;
    const apparentSize = (box: Bounds): number =>
      Math.min(box.radius() / box.center(new Vec3()).subtract(view.from).length(), 1);
    this.#targetChoice = new Distribution1D(
      Distribution1D.accumulate(kept.length, (i) => Math.sqrt(apparentSize(kept[i]))),
    );
  }

  #seldomFound(): Bounds[] {
    const finds = this.#targets.map(() => 0), sampler = new IndependentSampler();
    for (let i = 0; i < TRIAL_PHOTONS && finds.length > 0; i++) {
      this.#found = UNAIMED;
      sampler.next();
      this.#shootUnaimed(TRIAL_PHOTONS, sampler);
      if (this.#found !== UNAIMED) finds[this.#found]++;
    }
    return this.#targets.filter((_, i) => finds[i] < OFTEN_FOUND * TRIAL_PHOTONS);
  }

  covers(light: Light): boolean {
    return this.#covered.has(light);
  }

  radiance(surface: Surface, bsdf: Bsdf, out: Color): void {
    this.#map.radiance(surface, bsdf, out);
  }

  inMedium(surface: Surface, phase: Bsdf, out: Color): void {
    this.#volumeMap.radiance(surface, phase, out);
  }

  /** Replaces the maps by ones of `count` photons, drawn from the sampler's sequence `stream`. */
  shoot(count: number, radius: number, sampler: Sampler, stream: number): void {
    const aimed = Math.ceil((1 - this.#unaimedShare) * count);
    const unaimed = this.#emitters.length > 0 ? Math.max(count - aimed, 1) : 0;
    this.#map.clear();
    this.#volumeMap.clear();
    for (let index = 0; index < aimed + unaimed; index++) {
      sampler.start(stream, index);
      sampler.next();
      if (index < aimed) this.#shootAimed(aimed, sampler);
      else this.#shootUnaimed(unaimed, sampler);
    }
    this.#map.index(radius);
    this.#volumeMap.index(radius);
  }

  #shootUnaimed(count: number, sampler: Sampler): void {
    const index = this.#emitterChoice.sample(sampler.u), light = this.#emitters[index];
    if (!light.emit!(sampler, this.#ray, this.#flux)) return;
    this.#flux.scale(1 / (count * this.#emitterChoice.pmf(index)));
    this.#start.copy(this.#ray.origin);
    // A light that cannot be sampled sends no aimed photons, so all its paths are found here.
    this.#follow(light.sample ? UNAIMED : undefined, sampler);
  }

  /** Picks a pair of opposite faces by area, and sends what enters each at one place. */
  #shootAimed(count: number, sampler: Sampler): void {
    const target = this.#targetChoice.sample(sampler.u), { min, max } = this.#targets[target];
    const x = max.x - min.x, y = max.y - min.y, z = max.z - min.z, area = y * z + z * x + x * y;
    const pick = sampler.v * area, axis = pick < y * z ? 0 : pick < y * z + z * x ? 1 : 2;
    const uniform = sampler.choice, { point, normal, shading } = this.#window;
    const factor = area / (count * this.#targetChoice.pmf(target));
    sampler.next();
    const { u, v } = sampler;
    for (let side = 0; side < 2; side++) {
      point.set(
        min.x + x * (axis === 0 ? side : u),
        min.y + y * (axis === 1 ? side : axis === 0 ? u : v),
        min.z + z * (axis === 2 ? side : v),
      );
      shading.copy(normal.copy(AXES[axis]).scale(2 * side - 1));
      this.#lights.uniform = uniform;
      if (!this.#lightWindow(sampler)) continue;
      this.#flux.scale(factor);
      this.#follow(target, sampler);
    }
  }

  /** Starts a photon with the irradiance that one light sends in through the point on the box. */
  #lightWindow(sampler: Sampler): boolean {
    const window = this.#window, { direction, weight } = this.#arrival, ray = this.#ray;
    if (!this.#lights.pick(window)?.sample?.(window, sampler, this.#arrival)) return false;
    const cosine = window.normal.dot(direction), { distance } = this.#arrival;
    this.#flux.copy(weight).scale(cosine / this.#lights.chance);
    ray.origin.copy(window.point).addScaled(direction, distance < Infinity ? distance : this.#far);
    ray.direction.copy(direction).scale(-1);
    this.#start.copy(ray.origin);
    return cosine > 0;
  }

  /** The target to which a path that first bends at a point belongs. */
  #targetOf(bend: Vec3): number {
    const targets = this.#targets;
    for (let i = 0; i < targets.length; i++) {
      if (targets[i].contains(bend) && !targets[i].contains(this.#start)) return i;
    }
    return UNAIMED;
  }

  /**
   * Finds the solids that the photon starts in. A medium's boundary may be open, like one sheet
   * across the front of a room, and a lamp is then in the medium that the eye would meet it in.
   */
  #findInteriors(sampler: Sampler): void {
    const near = this.#near, line = this.#sightLine, surface = this.#surface, eye = this.#eye;
    near.recording = false;
    const distance = eye ? line.direction.copy(this.#start).subtract(eye).length() : 0;
    if (!(distance > 0 && this.#bounds.contains(this.#start))) return void near.start(this.#ray);
    line.origin.copy(eye!);
    line.direction.normalize();
    line.tMin = 0, line.tMax = distance, line.kind = RayKind.photon;
    near.start(line);
    while (near.advance(line, sampler, surface, this.#unused, this.#beyond) !== undefined) {
      near.copy(this.#beyond);
      passThrough(line, surface);
      line.tMax = distance;
    }
  }

  /** Follows the photon until it scatters any other way than a mirror or clear glass would. */
  #follow(target: number | undefined, sampler: Sampler): void {
    const ray = this.#ray, surface = this.#surface, scatter = this.#scatter, flux = this.#flux;
    const near = this.#near, { boundary } = this.#world;
    ray.tMin = 0, ray.tMax = Infinity, ray.kind = RayKind.photon, ray.depth = 1;
    this.#findInteriors(sampler);
    for (let bends = 0; bends < this.#maxDepth;) {
      const material = near.advance(ray, sampler, surface, flux, this.#beyond);
      if (material === undefined) return;
      if (boundary.opacity < 1 && (sampler.next(), sampler.u >= boundary.opacity)) {
        passThrough(ray, surface);
        continue;
      }
      const bsdf = material.at(surface);
      if (bends > 0 && !bsdf.specular) this.#map.add(surface.point, surface.toViewer, flux);
      if (!bsdf.sample(sampler, scatter) || scatter.pdf > 0) return;
      flux.multiply(scatter.weight);
      if ((surface.normal.dot(scatter.direction) > 0) !== surface.front) {
        flux.multiply(boundary.filter);
        near.copy(this.#beyond);
      }
      if (passesStraight(material, scatter)) {
        passThrough(ray, surface);
        continue;
      }
      if (bends++ === 0) this.#found = this.#targetOf(surface.point);
      if (target !== undefined && this.#found !== target) return;
      near.recording = true;
      surface.spawn(scatter.direction, RayKind.photon, ray);
    }
  }
}
