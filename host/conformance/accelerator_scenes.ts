/** The scenes and rays on which accelerators go wrong, from the simplest up. */
import { Bounds, Ray, type Shape, type Traversal, type Triple, Vec3 } from "../../core/mod.ts";
import { floor, nested, nothing, spheres, triangles } from "./accelerator_shapes.ts";

/** The scenes stand on the whole-number points of a cube with this side. */
const SIDE = 4;

/** Where a scene is put. The numbers are powers of two, so that its points stay in line. */
export interface Placement {
  readonly scale: number;
  readonly offset: number;
}

/** Makes the points, shapes and rays of a scene. */
export class SceneGenerator {
  readonly #random: () => number;
  readonly #placement: Placement;
  /** The points that rays are aimed at: the corners of the triangles so far. */
  readonly #targets: Triple[] = [];

  constructor(random: () => number, placement: Placement) {
    this.#random = random;
    this.#placement = placement;
  }

  /** Triangles that fill squares of the lattice, in planes where cells are likely to meet. */
  tiles(count: number): Shape {
    return this.#triangles(count, () => {
      const corner = this.#lattice(1), axis = this.#below(3);
      const moved = (turn: number): Triple => triple((i) => corner[i] + +(i === (axis + turn) % 3));
      return [corner, moved(1), moved(2)];
    });
  }

  /** Triangles of about one size, anywhere in a cube of side `spread`. */
  shards(count: number, size: number, spread = SIDE): Shape {
    return this.#triangles(count, () => {
      const center = triple(() => this.#random() * spread);
      return [0, 1, 2].map(() => triple((i) => center[i] + (this.#random() - 0.5) * size));
    });
  }

  /** Copies of one triangle, on which the lowest id must win. */
  copies(count: number): Shape {
    return this.#triangles(count, () => [[0, 0, 1], [SIDE, 0, 1], [0, SIDE, 3]]);
  }

  balls(count: number, radius: number): Shape {
    const centers = Array.from({ length: count }, () => this.#place(this.#lattice(2)));
    return spheres(centers, radius * this.#placement.scale);
  }

  floor(): Shape {
    return floor(this.#place([0, 1, 0])[1]);
  }

  /** A ray of one of the awkward kinds, with a direction of any length and often a short range. */
  ray(): Ray {
    const ray = new Ray(), { origin, direction } = ray, kind = this.#below(6);
    const anywhere = (): Triple => triple(() => (this.#random() * 2 - 0.5) * SIDE);
    origin.copy(Vec3.of(this.#place(kind < 2 ? this.#lattice(2) : anywhere())));
    if (kind < 2) {
      // Along an axis or a diagonal, and so in the faces of cells. Zeros come in both signs.
      const axis = this.#below(3), sign = (): number => 2 * this.#below(2) - 1;
      direction.copy(Vec3.of(triple((i) => sign() * (i === axis ? 1 : kind * this.#below(2)))));
      direction.scale(this.#placement.scale);
      if (this.#below(2)) origin.addScaled(direction, -2 * SIDE);
    } else {
      const target = this.#targets[this.#below(this.#targets.length)];
      direction.copy(Vec3.of(kind > 2 && target ? target : this.#place(anywhere())));
      direction.subtract(origin);
      if (kind === 5) origin.addScaled(direction, -(2 ** this.#below(36)));
    }
    if (this.#below(4) === 0) ray.tMin = this.#below(4) / 2;
    if (this.#below(4) === 0) ray.tMax = ray.tMin + (1 + this.#below(8)) / 2;
    return ray;
  }

  #triangles(count: number, make: () => Triple[]): Shape {
    const corners = Array.from({ length: count }, make).flat().map((point) => this.#place(point));
    this.#targets.push(...corners);
    return triangles(corners);
  }

  #place(point: Triple): Triple {
    return triple((i) => (point[i] + this.#placement.offset) * this.#placement.scale);
  }

  /** A point of the lattice that has `steps` points to the unit. */
  #lattice(steps: number): Triple {
    return triple(() => this.#below(SIDE * steps) / steps);
  }

  #below(limit: number): number {
    return Math.floor(this.#random() * limit);
  }
}

function triple(coordinate: (axis: number) => number): Triple {
  return [coordinate(0), coordinate(1), coordinate(2)];
}

/** Builds a search over shapes with the accelerator on trial. */
type Accelerate = (shapes: Shape[]) => Traversal;

function group(shape: Shape, accelerate: Accelerate): Shape {
  const box = new Bounds(), part = new Bounds();
  for (let primitive = 0; primitive < shape.count; primitive++) {
    shape.bounds(primitive, part);
    box.union(part);
  }
  return nested(accelerate([shape]), box);
}

/** Each scene by its description. */
export const SCENES: Record<
  string,
  (generator: SceneGenerator, accelerate: Accelerate) => Shape[]
> = {
  "no shapes": () => [],
  "one sphere": (generator) => [generator.balls(1, 1)],
  "one flat triangle": (generator) => [generator.tiles(1)],
  "an unbounded plane alone": (generator) => [generator.floor()],
  "empty boxes, a plane and spheres": (
    generator,
  ) => [nothing(3), generator.balls(9, 0.5), nothing(0), generator.floor()],
  "copies of one triangle": (
    generator,
  ) => [generator.copies(20), generator.shards(9, 1), generator.copies(20)],
  "flat triangles on a lattice": (
    generator,
  ) => [generator.tiles(60), generator.floor(), generator.tiles(60)],
  "spheres that touch and overlap": (
    generator,
  ) => [generator.balls(80, 0.25), generator.balls(5, 1.5)],
  "triangles of all sizes": (generator) => [generator.shards(200, 0.5), generator.shards(8, 8)],
  "a speck in a stadium": (
    generator,
  ) => [generator.shards(150, 2 ** -12, 2 ** -9), generator.tiles(8)],
  "searches within a search": (generator, accelerate) => [
    ...Array.from({ length: 6 }, () => group(generator.shards(20, 2), accelerate)),
    group(group(generator.balls(12, 0.5), accelerate), accelerate),
  ],
};

/** Each placement by the words that follow a scene's description. */
export const PLACEMENTS: Record<string, Placement> = {
  "": { scale: 1, offset: 0 },
  ", around the origin": { scale: 1, offset: -SIDE / 2 },
  ", a billion times smaller": { scale: 2 ** -30, offset: 0 },
  ", a billion times larger": { scale: 2 ** 30, offset: -1 },
  ", far from the origin": { scale: 1, offset: 2 ** 24 },
};
