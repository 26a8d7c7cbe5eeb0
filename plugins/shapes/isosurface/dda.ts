import { Ray, Vec3 } from "../../../core/mod.ts";
import type { CrossingCollector } from "../_field/crossing_collector.ts";
import { Cell } from "./cell.ts";
import { Cubic } from "./cubic.ts";
import { type Field, Side, sideOf } from "./field.ts";
import { LEVEL_SHIFT } from "./pyramid.ts";

/** The walk starts on the finest level that has at most this many parts along each axis. */
const TOP_PARTS = 32;

/** Matches no part, so that the first one is always reported. */
const NO_SIDE = -1;

/** One level of the DDA: cells, or blocks of one size. Both are called parts here. */
class DdaLevel {
  /** The number of parts along each axis. */
  readonly nx: number = 0;
  readonly ny: number = 0;
  readonly nz: number = 0;
  /** The steps in `sides` for one part along y and along z. */
  readonly row: number = 0;
  readonly slice: number = 0;
  /** How many parts along each axis the level above hands down at a time. */
  readonly parts: number = 0;
  /** How many cells wide a part is. */
  readonly width: number = 0;
  /** 1 / `width`. */
  readonly scale: number = 0;
  readonly index: number = 0;
  readonly sides: Uint8Array;
  readonly below: DdaLevel | undefined;
  /** The stretch of the ray to walk on this level. A double in a call would be boxed. */
  from = 0;
  to = 0;

  constructor(field: Field, level: number, parts: number) {
    // A cell is numbered by its lowest sample, and there is one cell less than samples.
    const { size } = level === 0 ? field.volume : field.pyramid[level - 1];
    [this.nx, this.ny, this.nz] = size.map((count) => level === 0 ? count - 1 | 0 : count | 0);
    this.row = size[0] | 0;
    this.slice = size[0] * size[1] | 0;
    this.parts = parts;
    this.width = 1 << level * LEVEL_SHIFT;
    this.scale = 1 / this.width;
    this.index = level;
    this.sides = field.sides[level];
    this.below = level === 0 ? undefined : new DdaLevel(field, level - 1, 1 << LEVEL_SHIFT);
  }
}

/**
 * Takes a ray through a volume, front to back: a 3D DDA (Amanatides and Woo, 1987) over large
 * blocks, which goes down into those that may hold some surface.
 */
export class HierarchicalDda {
  readonly collector: CrossingCollector;
  /** The ray to follow, in grid coordinates. */
  readonly ray: Ray = new Ray();
  readonly #field: Field;
  readonly #top: DdaLevel;
  readonly #inverse = new Vec3();
  /** The side that was last reported. The walk passes over parts on that side without a word. */
  #side: number = NO_SIDE;
  /** The stretch of the ray in the cell that is being solved. */
  #from = 0;
  #to = 0;
  readonly #cell: Cell;
  readonly #cubic = new Cubic();
  readonly #entry = new Vec3();
  readonly #step = new Vec3();

  constructor(field: Field, collector: CrossingCollector) {
    const top = 1 + field.pyramid.findIndex(({ size }) => Math.max(...size) <= TOP_PARTS);
    this.collector = collector;
    this.#field = field;
    this.#top = new DdaLevel(field, top, TOP_PARTS);
    this.#cell = new Cell(field);
  }

  /** Reports to the collector, which has begun. */
  run(): void {
    const { x, y, z } = this.ray.direction, top = this.#top;
    // Adding 0 turns -0 into 0.
    this.#inverse.set(1 / (x + 0), 1 / (y + 0), 1 / (z + 0));
    this.#side = NO_SIDE;
    top.from = this.collector.start;
    top.to = this.collector.end;
    this.#cross(top, 0, 0, 0);
  }

  /**
   * Walks over the parts of one block, whose lowest is (i0, j0, k0). Most of the time is spent
   * here, so the three axes are written out in plain variables, which stay in registers.
   */
  #cross(level: DdaLevel, i0: number, j0: number, k0: number): void {
    const { origin: o, direction: d } = this.ray, { x: perX, y: perY, z: perZ } = this.#inverse;
    const { sides, width, parts, row, slice, scale, to } = level;
    const i1 = Math.min(i0 + parts, level.nx) - 1, j1 = Math.min(j0 + parts, level.ny) - 1;
    const k1 = Math.min(k0 + parts, level.nz) - 1;
    let t = level.from;
    let i = Math.min(Math.max((o.x + t * d.x) * scale | 0, i0 | 0), i1);
    let j = Math.min(Math.max((o.y + t * d.y) * scale | 0, j0 | 0), j1);
    let k = Math.min(Math.max((o.z + t * d.z) * scale | 0, k0 | 0), k1);
    const upX = perX > 0 ? 1 : 0, upY = perY > 0 ? 1 : 0, upZ = perZ > 0 ? 1 : 0;
    const iLast = upX ? i1 : i0 | 0, jLast = upY ? j1 : j0 | 0, kLast = upZ ? k1 : k0 | 0;
    // The last part on an axis has no exit of its own: the ray stays in it until the block ends.
    let exitX = i === iLast ? Infinity : ((i + upX) * width - o.x) * perX;
    let exitY = j === jLast ? Infinity : ((j + upY) * width - o.y) * perY;
    let exitZ = k === kLast ? Infinity : ((k + upZ) * width - o.z) * perZ;

    for (let side = this.#side, stop = to;;) {
      const next = exitX < exitY ? exitX < exitZ ? exitX : exitZ : exitY < exitZ ? exitY : exitZ;
      const part = i + Math.imul(row, j) + Math.imul(slice, k) | 0;
      if (sides[part] !== side) {
        this.#from = t;
        this.#to = next < to ? next > t ? next : t : to;
        this.#visit(level, part, i, j, k);
        side = this.#side;
        if (this.collector.limit < stop) stop = this.collector.limit;
      }
      if (!(next < stop)) return;
      if (next > t) t = next;
      if (next === exitX) {
        i += 2 * upX - 1, exitX = i === iLast ? Infinity : ((i + upX) * width - o.x) * perX;
      } else if (next === exitY) {
        j += 2 * upY - 1, exitY = j === jLast ? Infinity : ((j + upY) * width - o.y) * perY;
      } else {
        k += 2 * upZ - 1, exitZ = k === kLast ? Infinity : ((k + upZ) * width - o.z) * perZ;
      }
    }
  }

  /** Deals with a part that is new, or that is not wholly on the ray's present side. */
  #visit(level: DdaLevel, part: number, i: number, j: number, k: number): void {
    const { sides, below } = level, field = this.#field;
    if (sides[part] === Side.unknown) {
      sides[part] = below
        ? sideOf(field, field.pyramid[level.index - 1], part)
        : this.#cell.side(part);
    }
    if (sides[part] !== Side.both) {
      this.#side = sides[part];
      this.collector.report(this.#from, this.#side === Side.inside);
    } else if (below) {
      below.from = this.#from;
      below.to = this.#to;
      this.#cross(below, i * below.parts, j * below.parts, k * below.parts);
    } else this.#solve(part, i, j, k);
  }

  #solve(cell: number, i: number, j: number, k: number): void {
    const { collector, ray } = this, cubic = this.#cubic, from = this.#from;
    const entry = ray.at(from, this.#entry), length = this.#to - from;
    entry.set(entry.x - i, entry.y - j, entry.z - k);
    this.#cell.load(cell);
    this.#cell.along(entry, this.#step.copy(ray.direction).scale(length), cubic);
    let inside = cubic.c0 < 0;
    collector.place = cell;
    collector.report(from, inside);
    for (let root = 0, count = cubic.findRoots(); root < count; root++) {
      collector.report(from + length * cubic.roots[root], inside = !inside);
    }
    this.#side = inside ? Side.inside : Side.outside;
  }
}
