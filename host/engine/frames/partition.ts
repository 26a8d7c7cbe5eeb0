/**
 * Two-level acceleration for animation, over any accelerator. The shapes of a search are split into
 * parts with a structure each, so that a frame builds only those that have changed.
 */
import { type Accelerator, Primitives, type Shape } from "../../../core/mod.ts";
import type { Matrix } from "../../../kit/transform.ts";
import { Transformed } from "../../scene/transformed.ts";
import { Generations } from "./generations.ts";

/** A structure over fewer primitives is built again sooner than it is searched apart. */
const LARGE = 1000;
/** Every ray visits every part, so only so many shapes get one of their own. */
const MOST_LARGE_SHAPES = 6;

/** Some shapes and their structure, as plain data. */
export interface Part {
  /** Their indices, in order. */
  readonly shapes: readonly number[];
  /** Whether it is one transformed shape, whose structure lies in its own space and moves with it. */
  readonly isLocal: boolean;
  readonly built: unknown;
}

/** What a part's structure is over, and the map from there into the space of the whole. */
export function contentOf(
  { shapes, isLocal }: Omit<Part, "built">,
  whole: Primitives,
): { primitives: Primitives; toWorld?: Matrix } {
  const members = shapes.map((index) => whole.shapes[index]);
  if (isLocal) {
    const { shape, toWorld } = members[0] as Transformed;
    return { primitives: new Primitives([shape], whole.cost), toWorld };
  }
  const isAll = members.length === whole.shapes.length;
  return { primitives: isAll ? whole : new Primitives(members, whole.cost) };
}

/** Chooses the parts, and keeps their structures from one frame to the next. */
export class Partitioner {
  readonly #keyOf: (shape: Shape) => string;
  readonly #structures = new Generations<string, { built: unknown }>();
  readonly #present = new Generations<string, true>();
  #acceleratorKey = 0;
  #isMoving = false;

  constructor(keyOf: (shape: Shape) => string) {
    this.#keyOf = keyOf;
  }

  /** Starts the next frame. Where nothing is moving, as on a turntable, one structure will do. */
  advance(acceleratorKey: number, isMoving: boolean): void {
    this.#structures.advance();
    this.#present.advance();
    this.#acceleratorKey = acceleratorKey;
    this.#isMoving = isMoving;
  }

  build(accelerator: Accelerator, whole: Primitives): Part[] {
    return this.#split(whole.shapes).map((part) => {
      const { primitives } = contentOf(part, whole);
      const key = [this.#acceleratorKey, ...primitives.shapes.map(this.#keyOf)].join(" ");
      const build = (): { built: unknown } => ({ built: accelerator.build(primitives) });
      return { ...part, ...this.#structures.get(key, build) };
    });
  }

  /** The largest shapes each alone, then those that the last frame had too, and then the rest. */
  #split(shapes: readonly Shape[]): Omit<Part, "built">[] {
    const indices = [...shapes.keys()];
    const large = indices.filter((index) => this.#isMoving && shapes[index].count >= LARGE)
      .sort((a, b) => shapes[b].count - shapes[a].count)
      .slice(0, MOST_LARGE_SHAPES);
    const others = indices.filter((index) => !large.includes(index));
    const { still = [], moved = [] } = Object.groupBy(others, (index) => {
      const key = this.#keyOf(shapes[index]);
      this.#present.set(key, true);
      return this.#present.previous(key) ? "still" : "moved";
    });
    const isWorthKeeping = still.reduce((sum, index) => sum + shapes[index].count, 0) >= LARGE;
    const groups = (isWorthKeeping ? [still, moved] : [others]).filter(({ length }) => length > 0);
    return [
      ...large.map((index) => ({ shapes: [index], isLocal: shapes[index] instanceof Transformed })),
      ...groups.map((group) => ({ shapes: group, isLocal: false })),
    ];
  }
}
