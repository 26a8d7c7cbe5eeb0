/** A recording of the rays that a picture needs. */
import { InputError, type Ray, RayKind, shared, type TransportWorld } from "../../core/mod.ts";
import type { Searches } from "../scene/tap.ts";

/** Rays are timed in these groups. Shadow rays ask for any hit, and the others for the nearest. */
export const GROUPS = ["eye", "shadow", "secondary"] as const;
export type Group = typeof GROUPS[number];

/** A ray takes an origin, a direction, `tMin`, `tMax`, and the number of its pixel. */
const RAY = 9;

/** Keeps a recording under 600 MB. */
const MOST_RAYS = 2 ** 23;

export interface RayCapture {
  readonly width: number;
  readonly height: number;
  /** The rays, group after group, and within a group in the order traced. */
  readonly rays: Float64Array;
  /** The index of each group's first ray, and then the number of all. */
  readonly starts: readonly number[];
}

export function lengthOf(capture: RayCapture): number {
  return capture.starts[GROUPS.length];
}

export function isShadow({ starts }: RayCapture, index: number): boolean {
  return index >= starts[1] && index < starts[2];
}

export function pixelOf({ rays }: RayCapture, index: number): number {
  return rays[RAY * index + 8];
}

export function readRay({ rays }: RayCapture, index: number, out: Ray): Ray {
  const at = RAY * index;
  out.origin.set(rays[at], rays[at + 1], rays[at + 2]);
  out.direction.set(rays[at + 3], rays[at + 4], rays[at + 5]);
  out.tMin = rays[at + 6];
  out.tMax = rays[at + 7];
  return out;
}

/** Writes down the rays that pass through a world. */
export class RayRecorder {
  /** The pixel that the next rays belong to. While it is -1, as for photons, none is kept. */
  pixel = -1;
  readonly #groups: number[][] = GROUPS.map(() => []);
  #count = 0;

  /** The world's searches, with this recorder listening. */
  tap(world: TransportWorld): Searches {
    return {
      intersect: (ray, out, layers) => {
        this.#add(ray.kind === RayKind.eye ? "eye" : "secondary", ray);
        return world.intersect(ray, out, layers);
      },
      occluded: (ray, layers) => {
        this.#add("shadow", ray);
        return world.occluded(ray, layers);
      },
    };
  }

  finish(width: number, height: number): RayCapture {
    const rays = shared(Float64Array, RAY * this.#count), starts = [0];
    for (const [group, numbers] of this.#groups.entries()) {
      rays.set(numbers, RAY * starts[group]);
      starts.push(starts[group] + numbers.length / RAY);
    }
    return { width, height, rays, starts };
  }

  #add(group: Group, { origin: o, direction: d, tMin, tMax }: Ray): void {
    if (this.pixel < 0) return;
    if (++this.#count > MOST_RAYS) {
      const most = MOST_RAYS.toLocaleString("en-US");
      throw new InputError(`the picture is over the limit of ${most} rays in a comparison`, {
        hint: "Give a smaller --size or fewer --samples.",
      });
    }
    this.#groups[GROUPS.indexOf(group)].push(o.x, o.y, o.z, d.x, d.y, d.z, tMin, tMax, this.pixel);
  }
}
