/**
 * Light portals, found automatically. In a room few bounced rays leave by a window, so next-event
 * estimation aims at the window instead. Bitterli, Novák and Jarosz, "Portal-Masked Environment Map
 * Sampling", 2015, have the user mark it; here some trial paths find it. Any rectangle is unbiased.
 * A patch of sunlight is found, and aimed at, in the same way.
 */
import {
  Bounds,
  Ray,
  RayKind,
  type Sampler,
  Surface,
  Vec3,
  type View,
  type World,
} from "../../core/mod.ts";
import { passThrough } from "../../kit/lighting.ts";
import { Cone, IndependentSampler, sampleCosineHemisphere } from "../../kit/sampling.ts";

const TRIAL_PATHS = 1024, TRIAL_BOUNCES = 3;

/** If more of the first trials' rays than this succeed, the scene is out of doors. */
const FIRST_TRIALS = 48, OUTDOORS = 0.25;

const MOST_WALLS = 24, MOST_PORTALS = 4;

/** A portal must take this share of the noise out of that light to pay for its rays. */
const LEAST_GAIN = 0.15;

/** Whether a trial ray has found what is sought. It has hit the surface, or else left the scene. */
export type Goal = (surface: Surface | undefined) => boolean;

/** A ray that has found it, and the density of its direction. */
interface Find {
  readonly origin: Vec3;
  readonly direction: Vec3;
  readonly pdf: number;
  /** How far it went. */
  readonly distance: number;
}

/** A plane that trial rays have hit, and how often. */
interface Wall {
  readonly normal: Vec3;
  readonly offset: number;
  hits: number;
}

/** The rectangle, in a wall's plane, around the places where some rays pass it. */
class Portal {
  /** The density of the direction last asked about. It is a field because a result is boxed. */
  pdf = 0;
  readonly #normal: Vec3;
  readonly #offset: number = 0;
  readonly #across = new Vec3();
  readonly #along = new Vec3();
  /** Its extent along those two, in x and y. */
  readonly #extent = new Bounds();
  readonly #crossing = new Vec3();

  constructor({ normal, offset }: Wall, up: Vec3, finds: readonly Find[], room: Bounds) {
    this.#normal = normal;
    this.#offset = offset;
    if (this.#across.cross(up, normal).length() < 0.1) normal.basis(this.#across, this.#along);
    this.#along.cross(normal, this.#across.normalize());
    let count = 0;
    for (const { origin, direction, distance } of finds) {
      const { x, y, z: t } = this.#cross(origin, direction);
      const inRoom = room.contains(new Vec3().copy(origin).addScaled(direction, t));
      if (t > 0 && t < 1.001 * distance && inRoom) this.#extent.include(x, y, 0), count++;
    }
    // The trials fall short of the edges, and the more so the fewer they are.
    const { min, max } = this.#extent,
      margin = new Vec3().copy(max).subtract(min).scale(0.02 + 3 / (count + 3));
    min.subtract(margin), max.add(margin);
  }

  /** Whether a point lies before it, and is not in the wall itself. */
  faces(point: Vec3): boolean {
    return this.#normal.dot(point) - this.#offset >
      1e-3 * (this.#extent.max.x - this.#extent.min.x);
  }

  /** Picks a direction through it, uniformly by area. */
  sample(from: Vec3, { u, v }: Sampler, out: Vec3): void {
    const { min, max } = this.#extent, n = this.#normal, a = this.#across, b = this.#along;
    const x = min.x + u * (max.x - min.x), y = min.y + v * (max.y - min.y), z = this.#offset;
    out.set(
      x * a.x + y * b.x + z * n.x - from.x,
      x * a.y + y * b.y + z * n.y - from.y,
      x * a.z + y * b.z + z * n.z - from.z,
    ).normalize();
  }

  findPdf(from: Vec3, direction: Vec3): void {
    const { x, y, z: t } = this.#cross(from, direction), { min, max } = this.#extent;
    const passes = t > 0 && x > min.x && x < max.x && y > min.y && y < max.y && this.faces(from);
    const projected = -this.#normal.dot(direction) * (max.x - min.x) * (max.y - min.y);
    this.pdf = passes ? t * t / projected : 0;
  }

  /** Where a ray meets the plane from the front, as x and y in it, and t. Otherwise t is negative. */
  #cross(origin: Vec3, direction: Vec3): Vec3 {
    const a = this.#across, b = this.#along, slope = this.#normal.dot(direction);
    const t = slope < 0 ? (this.#offset - this.#normal.dot(origin)) / slope : -1;
    return this.#crossing.set(
      a.dot(origin) + t * a.dot(direction),
      b.dot(origin) + t * b.dot(direction),
      t,
    );
  }
}

/** Diffuse paths from the camera, and what they find of the room. */
class Trials {
  readonly finds: Find[] = [];
  readonly walls: Wall[] = [];
  readonly room = new Bounds();
  rays = 0;
  readonly #world: World;
  readonly #goal: Goal;
  readonly #view: Cone;
  readonly #from: Vec3;
  readonly #sampler = new IndependentSampler();
  readonly #ray = new Ray();
  readonly #surface = new Surface();
  readonly #direction = new Vec3();

  constructor(world: World, { from, at }: View, goal: Goal) {
    this.#goal = goal;
    this.#world = world;
    this.#from = from;
    this.#view = new Cone(new Vec3().copy(at).subtract(from).normalize(), Math.SQRT1_2);
  }

  trace(): void {
    const ray = this.#ray, surface = this.#surface, sampler = this.#sampler;
    sampler.next();
    ray.origin.copy(this.#from);
    this.#view.sample(sampler, ray.direction);
    ray.tMin = 0, ray.tMax = Infinity, ray.kind = RayKind.photon;
    if (!this.#hits()) return;
    for (let bounce = 0; bounce < TRIAL_BOUNCES; bounce++) {
      this.#note(surface);
      sampler.next();
      const direction = sampleCosineHemisphere(sampler, surface.shading, this.#direction);
      const pdf = surface.shading.dot(direction) / Math.PI;
      surface.spawn(direction, RayKind.photon, ray);
      this.rays++;
      const hits = this.#hits();
      if (this.#goal(hits ? surface : undefined)) {
        this.finds.push({
          origin: new Vec3().copy(ray.origin),
          direction: new Vec3().copy(direction),
          pdf,
          distance: ray.tMax,
        });
      }
      if (!hits) return;
    }
  }

  #hits(): boolean {
    for (let material; (material = this.#world.intersect(this.#ray, this.#surface));) {
      if (!material.thin) return true;
      passThrough(this.#ray, this.#surface);
    }
    return false;
  }

  #note({ point, normal, front, distance }: Surface): void {
    const side = front ? 1 : -1, offset = side * normal.dot(point), slack = 1e-4 * distance;
    this.room.include(point.x - slack, point.y - slack, point.z - slack);
    this.room.include(point.x + slack, point.y + slack, point.z + slack);
    const wall = this.walls.find((wall) =>
      side * wall.normal.dot(normal) > 0.9999 && Math.abs(wall.offset - offset) < slack
    );
    if (wall) wall.hits++;
    else if (this.walls.length < 8 * MOST_WALLS) {
      this.walls.push({ normal: new Vec3().copy(normal).scale(side), offset, hits: 1 });
    }
  }
}

/** The share of the finds' variance that a portal would take away. */
function gainOf(portal: Portal, finds: readonly Find[]): number {
  return finds.reduce((sum, { origin, direction, pdf }) => {
    portal.findPdf(origin, direction);
    return sum + Math.max(0, 1 - 4 * pdf / portal.pdf);
  }, 0);
}

/** The windows or the sunlit patches of the room that the camera is in, as one way to pick directions. */
export class Portals {
  /** The density of the direction last picked or asked about. */
  pdf = 0;
  readonly #portals: readonly Portal[];

  /** Undefined if the camera is in no room that has any. */
  static find(world: World, view: View, goal: Goal): Portals | undefined {
    const trials = new Trials(world, view, goal), portals: Portal[] = [];
    for (let i = 0; i < TRIAL_PATHS; i++) {
      if (i === FIRST_TRIALS && trials.finds.length >= OUTDOORS * trials.rays) return undefined;
      trials.trace();
    }
    const walls = trials.walls.sort((a, b) => b.hits - a.hits).slice(0, MOST_WALLS);
    for (let { finds } = trials; portals.length < MOST_PORTALS;) {
      const candidates = walls.map((wall) => new Portal(wall, view.up, finds, trials.room));
      const gains = candidates.map((portal) => gainOf(portal, finds)), most = Math.max(...gains);
      if (!(most > Math.max(LEAST_GAIN * trials.finds.length, 8))) break;
      const best = candidates[gains.indexOf(most)];
      portals.push(best);
      finds = finds.filter((
        { origin, direction },
      ) => (best.findPdf(origin, direction), best.pdf === 0));
    }
    return portals.length > 0 ? new Portals(portals) : undefined;
  }

  private constructor(portals: readonly Portal[]) {
    this.#portals = portals;
  }

  /** Picks a direction from a point through one of them, and sets `pdf`. False if it fails. */
  sample(from: Vec3, sampler: Sampler, out: Vec3): boolean {
    sampler.next();
    const portal = this.#portals[sampler.choice * this.#portals.length | 0];
    if (!portal.faces(from)) return false;
    portal.sample(from, sampler, out);
    this.findPdf(from, out);
    return this.pdf > 0;
  }

  findPdf(from: Vec3, direction: Vec3): void {
    const portals = this.#portals;
    this.pdf = 0;
    for (let i = 0; i < portals.length; i++) {
      portals[i].findPdf(from, direction);
      this.pdf += portals[i].pdf / portals.length;
    }
  }
}
