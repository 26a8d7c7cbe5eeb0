import type { Choice } from "../../../core/mod.ts";
import { Triangulator, VertexWelder, type Warn } from "../../../kit/parsing.ts";

/** Collects faces of one material into a `mesh`, which loads and traces faster than its parts. */
export class Batch {
  readonly #width: number = 3;
  readonly #numbers: number[] = [];
  readonly #sizes: number[] = [];

  /** `smooth` tells whether each vertex is followed by its normal. */
  constructor(smooth: boolean) {
    this.#width = smooth ? 6 : 3;
  }

  /** Adds a face of `size` vertices, and takes their numbers from `next`. */
  add(size: number, next: () => number): void {
    for (let i = 0; i < size * this.#width; i++) this.#numbers.push(next());
    this.#sizes.push(size);
  }

  /** The shape. In a file that colours each face on its own, that is just a triangle. */
  finish(warn: Warn): Choice {
    const width = this.#width, smooth = width === 6;
    if (this.#numbers.length === 9) {
      return { type: "triangle", vertices: triples(this.#numbers, 0, 3) };
    }
    const { values, faces } = this.#weld();
    const packed = smooth ? values.filter((_, at) => at % width < 3) : values;
    return {
      type: "mesh",
      positions: triples(values, 0, width),
      indices: triples(faces.finish(packed, warn)[0], 0, 3),
      ...smooth ? { normals: triples(values, 3, width) } : { smooth },
    };
  }

  #weld(): { values: Float64Array; faces: Triangulator } {
    const welder = new VertexWelder(this.#width), faces = new Triangulator(this.#sizes.length);
    const { vertex } = welder, numbers = this.#numbers, corners: number[] = [];
    let at = 0;
    for (const size of this.#sizes) {
      for (let corner = 0; corner < size; corner++) {
        for (let i = 0; i < vertex.length; i++) vertex[i] = numbers[at++];
        corners[corner] = welder.weld();
      }
      faces.add(corners, size);
    }
    return { values: welder.vertices.finish(), faces };
  }
}

function triples(values: ArrayLike<number>, first: number, stride: number): number[][] {
  const list: number[][] = [];
  for (let at = first; at < values.length; at += stride) {
    list.push([values[at], values[at + 1], values[at + 2]]);
  }
  return list;
}
