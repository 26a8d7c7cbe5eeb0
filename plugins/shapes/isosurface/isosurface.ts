import {
  Bounds,
  type Crossings,
  type Hit,
  type Ray,
  roundoff,
  type Surface,
  type Triple,
  Vec3,
} from "../../../core/mod.ts";
import { isDirection, LevelSet } from "../_field/level_set.ts";
import { Boundary, CrossingCollector, faceNormal } from "../_field/crossing_collector.ts";
import { Cell, smoothGradient } from "./cell.ts";
import type { Field } from "./field.ts";
import { GridFrame } from "./grid_frame.ts";
import { HierarchicalDda } from "./dda.ts";

/** The lowest and highest index of the samples that are inside the solid. */
type IndexRange = readonly [Triple, Triple];

/** A range of samples grown by a margin, as far as the volume goes. */
function grown([low, high]: IndexRange, margin: number, size: Triple): Bounds {
  const [x0, y0, z0] = low.map((index) => Math.max(index - margin, 0));
  const [x1, y1, z1] = high.map((index, axis) => Math.min(index + margin, size[axis] - 1));
  return new Bounds().set(x0, y0, z0, x1, y1, z1);
}

/** The level set of a volume's trilinear field. */
export class Isosurface extends LevelSet {
  readonly count = 1;
  readonly #frame: GridFrame;
  readonly #dda: HierarchicalDda;
  readonly #cell: Cell;
  readonly #smooth: boolean;

  readonly #index = new Vec3();
  readonly #local = new Vec3();

  constructor(field: Field, range: IndexRange, options: { smooth: boolean; capped: boolean }) {
    const frame = new GridFrame(field.volume), { size } = field.volume;
    super(frame.boxToScene(grown(range, 1, size)));
    this.#frame = frame;
    this.#dda = new HierarchicalDda(
      field,
      new CrossingCollector(grown(range, 2, size), options.capped),
    );
    this.#cell = new Cell(field);
    this.#smooth = options.smooth;
  }

  protected search(_primitive: number, ray: Ray, out: Crossings, firstOnly: boolean): void {
    const { collector } = this.#dda, gridRay = this.#frame.rayToGrid(ray, this.#dda.ray);
    if (!collector.begin(gridRay, out, firstOnly)) return;
    this.#dda.run();
    collector.finish();
  }

  protected describe(_ray: Ray, hit: Hit, out: Surface): void {
    const frame = this.#frame, cell = this.#cell, { normal, shading } = out;
    out.error += roundoff(frame.magnitude);
    if (Math.abs(hit.v) !== Boundary.surface) {
      frame.gradientToScene(faceNormal(hit, normal));
      return;
    }
    const local = this.#locate(hit.u | 0, out.point);
    cell.load(hit.u | 0);
    frame.gradientToScene(cell.gradient(local, normal));
    // Where the field is nearly flat, its rounding moves the root far. A saddle has no bound at
    // all.
    const drift = roundoff(cell.magnitude() / normal.length());
    out.error += drift < frame.magnitude * 2 ** -26 ? drift : frame.magnitude * 2 ** -26;
    if (!this.#smooth && isDirection(normal)) return;
    frame.gradientToScene(smoothGradient(cell.field, this.#index, local, shading)).normalize();
    if (!isDirection(normal)) normal.copy(shading);
  }

  /** Finds a cell's three indices, and returns a point's coordinates within that cell. */
  #locate(cell: number, point: Vec3): Vec3 {
    const { size } = this.#cell.field.volume, row = cell / size[0] | 0, slice = row / size[1] | 0;
    this.#index.set(cell - row * size[0], row - slice * size[1], slice);
    return this.#frame.pointToGrid(this.#local.copy(point)).subtract(this.#index);
  }
}
