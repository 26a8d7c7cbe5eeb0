import {
  type Bounds,
  Color,
  Ray,
  RayKind,
  Surface,
  type TransportWorld,
  Vec3,
} from "../../../core/mod.ts";
import {
  IndependentSampler,
  sampleCosineHemisphere,
  sampleDisk,
  sampleSphere,
} from "../../../kit/sampling.ts";
import { Anchor, type Exchange } from "./exchange.ts";
import { REACH, Site, Surfels } from "./surfels.ts";

/** The rays that look for the first surfels, from the lights and from all around the scene. */
const SEEDS = 4096;

/** The rays that size a new surfel, and those that feel for walls along its surface. */
const PROBES = 21, FEELERS = 16;

/** In scene radii: the range of clearances that size a surfel among the objects, and its widest. */
const NEAREST = 0.1, FARTHEST = 0.4, WIDEST = 0.25;

/** Beyond this many scene radii, an endless surface has no elements. */
const HORIZON = 64;

const GOLDEN = (Math.sqrt(5) - 1) / 2;

/** A Fibonacci lattice, which covers the unit square evenly. */
export class Lattice {
  u = 0.5;
  v = 0.5;
  readonly #count: number;
  readonly #shift = new IndependentSampler();

  /** Each `seed` shifts it in another way, so that the errors of neighbouring surfels differ. */
  constructor(count: number, seed: number) {
    this.#count = count;
    this.#shift.start(seed, 1);
    this.#shift.next();
  }

  /** Moves to one of its points. */
  at(index: number): this {
    this.u = (index + this.#shift.u) / this.#count;
    this.v = (index * GOLDEN + this.#shift.v) % 1;
    return this;
  }
}

/**
 * Covers the surfaces that light can reach with surfels, by dart throwing: a ray that ends where
 * there is none leaves one. As in Ward's irradiance cache, the radius follows the harmonic mean
 * distance to other surfaces, so they are small in corners. No shape is asked for more than hits.
 */
export class Mesher {
  readonly surfels: Surfels;
  /** Where each surfel is. */
  readonly anchors: Anchor[] = [];

  readonly #world: TransportWorld;
  readonly #center: Vec3;
  readonly #radius: number;
  readonly #spacing: number;
  readonly #ray = new Ray();
  readonly #surface = new Surface();

  /** `spacing` is a surfel's radius over the distance to what surrounds it. */
  constructor(world: TransportWorld, bounds: Bounds, spacing: number, capacity: number) {
    this.surfels = new Surfels(Surfels.allocate(capacity));
    this.#world = world;
    this.#center = bounds.center(new Vec3());
    this.#radius = bounds.radius();
    this.#spacing = spacing;
  }

  /** Places the first surfels, where light first falls. */
  seed(exchange: Exchange): void {
    const { lights, background } = this.#world, sampler = new IndependentSampler();
    const lamps = lights.filter((light) => light.emit), ray = new Ray(), flux = new Color();
    const surrounded = background.max() > 0 || lights.some((light) => light.sample && !light.emit);
    const sources = lamps.length + (surrounded || lamps.length === 0 ? 1 : 0);
    for (let i = 0; i < Math.max(SEEDS, 4 * sources); i++) {
      const lamp = lamps[i % sources];
      sampler.start(-1, i);
      ray.tMin = 0, ray.tMax = Infinity, ray.kind = RayKind.photon, ray.depth = 1;
      if (lamp === undefined) this.#aimInward(sampler, ray);
      else if (!lamp.emit!(sampler, ray, flux)) continue;
      if (exchange.follow(ray, sampler)) this.cover(exchange.end);
    }
  }

  /** A uniformly random line through the scene's bounding sphere. */
  #aimInward(sampler: IndependentSampler, ray: Ray): void {
    const across = new Vec3(), along = new Vec3();
    sampler.next();
    sampleSphere(sampler, ray.direction).basis(across, along);
    sampler.next();
    const { x, y } = sampleDisk(sampler, ray.origin);
    ray.origin.copy(across).scale(x).addScaled(along, y).addScaled(ray.direction, -1.01)
      .scale(this.#radius).add(this.#center);
  }

  /** The surfel that stands for a site, which is made if need be. -1 if there is none, nor room. */
  cover(site: Anchor): number {
    const { surfels } = this, found = surfels.nearest(site);
    if (found >= 0) return found;
    const remoteness = this.#ray.origin.copy(site.point).subtract(this.#center).length() /
      this.#radius;
    if (surfels.data.count === surfels.capacity || remoteness > HORIZON) {
      return surfels.nearest(site, true);
    }

    const anchor = new Anchor();
    anchor.point.copy(site.point), anchor.normal.copy(site.normal), anchor.error = site.error;
    this.anchors.push(anchor);
    const farthest = this.#radius * FARTHEST * Math.max(remoteness, 1) ** 2;
    const clearance = Math.min(Math.max(this.#clearance(anchor), this.#radius * NEAREST), farthest);
    // From afar the feelers would miss the scene, so a remote surfel must not reach it.
    const widest = this.#radius * Math.max(WIDEST, (remoteness - 1) / REACH);
    const radius = Math.min(this.#spacing * clearance, widest);
    return surfels.add(anchor, radius, this.#wallsAround(anchor, radius));
  }

  /** The harmonic mean distance to the surfaces in sight. */
  #clearance(anchor: Anchor): number {
    const ray = this.#ray, lattice = new Lattice(PROBES, -this.anchors.length);
    let sum = 0;
    for (let i = 0; i < PROBES; i++) {
      sampleCosineHemisphere(
        lattice.at(i),
        anchor.normal,
        anchor.leave(ray).direction,
      );
      if (this.#world.intersect(ray, this.#surface)) sum += 1 / this.#surface.distance;
    }
    return PROBES / sum;
  }

  /** The planes of what stands on the surface within reach, nearest first. Light must not leak past. */
  #wallsAround(anchor: Anchor, radius: number): Site[] {
    const ray = this.#ray, surface = this.#surface, across = new Vec3(), along = new Vec3();
    const found: { distance: number; wall: Site }[] = [];
    anchor.normal.basis(across, along);
    for (let i = 0; i < FEELERS; i++) {
      const angle = 2 * Math.PI * i / FEELERS;
      anchor.leave(ray).direction.copy(anchor.normal).scale(0.1)
        .addScaled(across, Math.cos(angle)).addScaled(along, Math.sin(angle)).normalize();
      ray.tMax = 1.1 * REACH * radius;
      if (!this.#world.intersect(ray, surface)) continue;
      const wall = new Site();
      wall.normal.copy(surface.normal).scale(surface.front ? 1 : -1);
      wall.point.copy(surface.point).addScaled(wall.normal, -surface.error);
      // What faces the same way is the surface itself, curving up.
      if (wall.normal.dot(anchor.normal) < 0.7) found.push({ distance: surface.distance, wall });
    }
    const walls = found.sort((a, b) => a.distance - b.distance).map(({ wall }) => wall);
    return walls.filter((wall, i) =>
      walls.slice(0, i).every(({ normal }) => normal.dot(wall.normal) < 0.95)
    );
  }
}
