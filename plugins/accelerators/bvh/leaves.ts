import { Bounds, type Hull, type Primitives, Vec3 } from "../../../core/mod.ts";
import * as layout from "./layout.ts";

const { PAIR_SIZE, TO_PAIR } = layout;

const box = new Bounds();
const hull: Hull = { dimension: 0, center: new Vec3(), axis: new Vec3(), radius: 0.5 };

/** Copies triangles into pairs and hulls into their records, one leaf after another. */
export class Leaves {
  readonly #primitives: Primitives;
  /** The ids in the order that the builder left its items in. */
  readonly #ids: Int32Array;
  readonly #address: number;
  readonly #doubles: Float64Array;
  readonly #integers: Int32Array;
  #size = 0;

  constructor(primitives: Primitives, ids: Int32Array, space: Uint8Array) {
    this.#primitives = primitives;
    this.#ids = ids;
    this.#address = space.byteOffset;
    this.#doubles = new Float64Array(space.buffer, space.byteOffset, space.length / 8);
    this.#integers = new Int32Array(space.buffer, space.byteOffset, space.length / 4);
  }

  /** Packs the triangles of one of the builder's links, and returns its final link. */
  packTriangles(link: number): number {
    const first = link >>> layout.FIRST_SHIFT, count = link >> layout.COUNT_SHIFT & 7;
    const address = this.#address + this.#size, last = first + count - 1;
    for (let item = first; item <= last; item += 2, this.#size += PAIR_SIZE) {
      // An odd triangle is paired with itself.
      this.#write(this.#ids[item], 0);
      this.#write(this.#ids[Math.min(item + 1, last)], 1);
    }
    return address + (count > 2 ? layout.TO_TWO_PAIRS : TO_PAIR);
  }

  /** The same for a primitive that its shape tests. */
  packShape(link: number): number {
    const primitives = this.#primitives,
      id = link >>> layout.SHAPE_SHIFT,
      index = primitives.shapeOf(id);
    const shape = primitives.shapes[index],
      doubles = this.#doubles,
      start = this.#size,
      at = start / 8;
    if (shape.hull === undefined) return link;
    shape.hull(id - primitives.firstOf(index), hull);
    primitives.bounds(id, box);
    const { center, axis } = hull, reach = center.norm1() + box.max.subtract(box.min).norm1();
    doubles[at] = center.x, doubles[at + 1] = center.y, doubles[at + 2] = center.z;
    doubles[at + layout.HULL_RADIUS / 8] = hull.radius + reach * layout.HULL_ERROR;
    const axisAt = at + layout.HULL_AXIS / 8;
    doubles[axisAt] = axis.x, doubles[axisAt + 1] = axis.y, doubles[axisAt + 2] = axis.z;
    this.#integers[(start + layout.HULL_DIMENSION) / 4] = hull.dimension;
    this.#integers[(start + layout.HULL_ID) / 4] = id;
    this.#size += layout.HULL_SIZE;
    return this.#address + start + layout.HAS_HULL + layout.TO_SHAPE;
  }

  #write(id: number, lane: number): void {
    const primitives = this.#primitives, shape = primitives.shapeOf(id), doubles = this.#doubles;
    const { positions, indices } = primitives.shapes[shape].triangles!;
    const corners = 3 * (id - primitives.firstOf(shape));
    for (let corner = 0, at = this.#size / 8 + lane; corner < 3; corner++, at += 2) {
      const vertex = 3 * indices[corners + corner];
      doubles[at] = positions[vertex];
      doubles[at + layout.PAIR_AXIS / 8] = positions[vertex + 1];
      doubles[at + layout.PAIR_AXIS / 4] = positions[vertex + 2];
    }
    this.#integers[(this.#size + layout.PAIR_IDS) / 4 + lane] = id;
  }
}
