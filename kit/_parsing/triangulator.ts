import type { Warn } from "./text.ts";
import { clipEars } from "./ear_clipping.ts";
import { TupleList } from "./tuple_list.ts";

/**
 * Turns faces with any number of corners into triangles. A face is stored as a fan at once, and
 * `finish` cuts the concave ones anew by ear clipping, as a file may give its vertices after its faces.
 *
 * Layer 0 holds vertex numbers. Further layers hold other numbers for the same corners, such as
 * those of normals, and are 0 where a face gave none.
 */
export class Triangulator {
  readonly #layers: TupleList<Uint32Array>[];
  /** 1 for each triangle that belongs to the same face as the one before it. */
  readonly #continues: TupleList<Uint8Array>;

  /** With the right count of triangles, nothing is copied. */
  constructor(expectedTriangles: number, layers = 1) {
    const layer = (): TupleList<Uint32Array> =>
      new TupleList(Uint32Array, 3, "primitives", expectedTriangles);
    this.#layers = Array.from({ length: layers }, layer);
    this.#continues = new TupleList(Uint8Array, 1, "primitives", expectedTriangles);
  }

  /** The number of triangles so far. */
  get count(): number {
    return this.#layers[0].count;
  }

  /** Adds a face of the first `size` of `corners`, which must be three or more. */
  add(corners: ArrayLike<number>, size: number): void {
    const first = this.count;
    this.#writeFan(this.#layers[0], corners, size, first);
    if (size === 3) return;
    const continues = this.#continues;
    continues.add(this.count - continues.count);
    for (let next = first + 1; next < this.count; next++) continues.values[next] = 1;
  }

  /** Gives the face just added its numbers in another layer. */
  annotate(layer: number, corners: ArrayLike<number>, size: number): void {
    this.#writeFan(this.#layers[layer], corners, size, this.count - (size - 2));
  }

  /** Three numbers for each triangle in each layer. A layer that no face used is empty. */
  finish(positions: Float64Array, warn: Warn): Uint32Array[] {
    for (const layer of this.#layers) if (layer.count > 0) layer.add(this.count - layer.count);
    const layers = this.#layers.map((layer) => layer.finish());
    const used = layers.filter((layer) => layer.length > 0), continues = this.#continues.finish();
    for (let first = 0, end = 1; end < continues.length; first = end++) {
      while (end < continues.length && continues[end]) end++;
      if (end - first === 1 || isFlatFan(positions, layers[0], first, end)) continue;
      if (!recut(positions, used, first, end)) {
        warn("a face crosses itself or is too intricate, so its triangles may overlap");
      }
    }
    return layers;
  }

  #writeFan(
    layer: TupleList<Uint32Array>,
    corners: ArrayLike<number>,
    size: number,
    first: number,
  ): void {
    layer.add(first + size - 2 - layer.count);
    const { values } = layer;
    for (let corner = 2, at = 3 * first; corner < size; corner++, at += 3) {
      values[at] = corners[0];
      values[at + 1] = corners[corner - 1];
      values[at + 2] = corners[corner];
    }
  }
}

/** Whether no triangle of a fan is folded back over the ones before it. */
function isFlatFan(p: Float64Array, indices: Uint32Array, first: number, end: number): boolean {
  let sumX = 0, sumY = 0, sumZ = 0;
  for (let at = 3 * first; at < 3 * end; at += 3) {
    const a = 3 * indices[at], b = 3 * indices[at + 1], c = 3 * indices[at + 2];
    const ux = p[b] - p[a], uy = p[b + 1] - p[a + 1], uz = p[b + 2] - p[a + 2];
    const vx = p[c] - p[a], vy = p[c + 1] - p[a + 1], vz = p[c + 2] - p[a + 2];
    const x = uy * vz - uz * vy, y = uz * vx - ux * vz, z = ux * vy - uy * vx;
    if (x * sumX + y * sumY + z * sumZ < 0) return false;
    sumX += x, sumY += y, sumZ += z;
  }
  return true;
}

/** Replaces a fan by the ears of its outline, in every layer. False if the outline has too few. */
function recut(
  positions: Float64Array,
  layers: Uint32Array[],
  first: number,
  end: number,
): boolean {
  const outlines = layers.map((layer) => {
    const outline = [layer[3 * first], layer[3 * first + 1]];
    for (let triangle = first; triangle < end; triangle++) outline.push(layer[3 * triangle + 2]);
    return outline;
  });
  const { corners, complete } = clipEars(positions, outlines[0]);
  layers.forEach((layer, i) => layer.set(corners.map((corner) => outlines[i][corner]), 3 * first));
  return complete;
}
