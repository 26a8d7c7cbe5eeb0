import { type Attribute, InputError, type MeshAsset } from "../../../core/mod.ts";
import {
  formatCount,
  quote,
  Scanner,
  Triangulator,
  TupleList,
  type Warn,
} from "../../../kit/parsing.ts";
import { zeroNonFinite } from "../_mesh/attributes.ts";
import { linearizeColors } from "../_mesh/colors.ts";

const SLASH = 47;

/** Statements that change nothing in a picture, or that belong to a curve or surface. */
const IGNORED = new Set(
  ("o g s mg vp lod bevel c_interp d_interp shadow_obj trace_obj ctech stech maplib usemap " +
    "cstype deg bmat step parm trim hole scrv sp end con").split(" "),
);

const NOT_DRAWN = new Map([
  ["l", "lines"],
  ["p", "points"],
  ["curv", "free-form curves"],
  ["curv2", "free-form curves"],
  ["surf", "free-form surfaces"],
]);

/** A name in the file, and the line that gives it. */
export interface NameAtLine {
  readonly name: string;
  readonly line: number;
}

/** A `usemtl` statement, and the first triangle that it applies to. */
export interface MaterialRun extends NameAtLine {
  readonly first: number;
}

/** One of the three lists that the corners of a face refer to. */
class IndexList {
  /** The numbers that the present face gives, from 1, or 0 where it gives none. */
  readonly corners: number[] = [];
  /** The number of entries so far. */
  count = 0;
  #highest = 0;
  #lineOfHighest = 0;
  readonly #name: string;
  readonly #expectation: string;

  constructor(name: string) {
    this.#name = name;
    this.#expectation = `the number of a ${name}`;
  }

  /** Reads a reference. A negative one counts back from the latest entry. */
  read(scanner: Scanner): number {
    const start = scanner.at, given = scanner.integer(this.#expectation);
    const number = given < 0 ? this.count + 1 + given : given;
    if (number < 1) {
      scanner.at = start;
      const why = given < 0
        ? `${formatCount(this.count)} come before this line`
        : "they count from 1";
      throw scanner.error(`there is no ${this.#name} ${given}: ${why}`);
    }
    if (number > this.#highest) {
      this.#highest = number;
      this.#lineOfHighest = scanner.line;
    }
    return number;
  }

  /** The error for a reference past the end, which is known only once the whole file is read. */
  missing(): InputError | undefined {
    if (this.#highest <= this.count) return undefined;
    const cause = `there is no ${this.#name} ${this.#highest}: the file has ${
      formatCount(this.count)
    }`;
    return new InputError(cause, { line: this.#lineOfHighest });
  }
}

/** Reads the statements of an OBJ file, as given in Wavefront's Advanced Visualizer manual. */
export class ObjParser {
  /** What follows each `mtllib`. */
  readonly libraries: NameAtLine[] = [];
  readonly materialRuns: MaterialRun[] = [];
  readonly #scanner: Scanner;
  readonly #warn: Warn;
  readonly #positions: TupleList<Float64Array>;
  readonly #uvs: TupleList<Float32Array>;
  readonly #normals: TupleList<Float32Array>;
  readonly #colors = new TupleList(Float32Array, 4, "vertices");
  readonly #faces: Triangulator;
  readonly #toVertex = new IndexList("vertex");
  readonly #toUv = new IndexList("texture coordinate");
  readonly #toNormal = new IndexList("normal");

  constructor(text: Uint8Array, warn: Warn) {
    const { v, vt, vn, f } = estimateCounts(text);
    this.#scanner = new Scanner(text);
    this.#warn = warn;
    this.#positions = new TupleList(Float64Array, 3, "vertices", v);
    this.#uvs = new TupleList(Float32Array, 2, "vertices", vt + 1);
    this.#normals = new TupleList(Float32Array, 3, "vertices", vn + 1);
    this.#faces = new Triangulator(f, 3);
    // Entry 0 is all zeros, for the corners that name none.
    this.#uvs.add();
    this.#normals.add();
  }

  parse(): MeshAsset {
    for (const scanner = this.#scanner; scanner.skipEmptyLines(); scanner.nextLine()) {
      if (scanner.accept("f")) this.#face();
      else if (scanner.accept("v")) this.#vertex();
      else if (scanner.accept("vn")) this.#normal();
      else if (scanner.accept("vt")) this.#uv();
      else this.#other();
    }
    const missing = this.#toVertex.missing();
    if (missing) throw missing;
    const positions = this.#positions.finish();
    const [indices, uvs, normals] = this.#faces.finish(positions, this.#warn);
    return {
      kind: "mesh",
      positions,
      indices,
      uvs: this.#attribute(this.#uvs, this.#toUv, uvs),
      normals: this.#attribute(this.#normals, this.#toNormal, normals),
      colors: this.#finishColors(),
    };
  }

  #vertex(): void {
    const scanner = this.#scanner, at = this.#positions.add(), { values } = this.#positions;
    for (let axis = 0; axis < 3; axis++) values[at + axis] = scanner.number("a vertex");
    this.#toVertex.count++;
    if (scanner.hasMore()) this.#color();
  }

  /** A fourth number of a vertex is a weight, which only curves use. Three more are a colour. */
  #color(): void {
    const scanner = this.#scanner, colors = this.#colors;
    const red = scanner.real("a colour");
    if (!scanner.hasMore()) return;
    const green = scanner.real("a colour");
    if (!scanner.hasMore()) return;
    this.#addWhite();
    const at = 4 * (colors.count - 1);
    colors.values[at] = red;
    colors.values[at + 1] = green;
    colors.values[at + 2] = scanner.real("a colour");
  }

  /** Gives each vertex so far a colour. Infinity is white in any range. */
  #addWhite(): void {
    const colors = this.#colors, at = colors.add(this.#toVertex.count - colors.count);
    colors.values.fill(Infinity, at, 4 * colors.count);
  }

  #finishColors(): Attribute | undefined {
    if (this.#colors.count === 0) return undefined;
    this.#addWhite();
    return { values: linearizeColors(this.#colors.finish()) };
  }

  #normal(): void {
    const at = this.#normals.add(), { values } = this.#normals;
    for (let axis = 0; axis < 3; axis++) values[at + axis] = this.#scanner.real("a normal");
    this.#toNormal.count++;
  }

  #uv(): void {
    const scanner = this.#scanner, at = this.#uvs.add(), { values } = this.#uvs;
    values[at] = scanner.real("a texture coordinate");
    if (scanner.hasMore()) values[at + 1] = scanner.real("a texture coordinate");
    this.#toUv.count++;
  }

  /** Each corner is `v`, `v/vt`, `v//vn` or `v/vt/vn`. */
  #face(): void {
    const scanner = this.#scanner, toUv = this.#toUv, toNormal = this.#toNormal;
    let size = 0, hasUvs = false, hasNormals = false;
    for (; scanner.hasMore(); size++) {
      this.#toVertex.corners[size] = this.#toVertex.read(scanner) - 1;
      if ((toUv.corners[size] = this.#afterSlash(toUv)) > 0) hasUvs = true;
      if ((toNormal.corners[size] = this.#afterSlash(toNormal)) > 0) hasNormals = true;
    }
    if (size < 3) throw scanner.error(`a face needs 3 corners or more, and this has ${size}`);
    this.#faces.add(this.#toVertex.corners, size);
    if (hasUvs) this.#faces.annotate(1, toUv.corners, size);
    if (hasNormals) this.#faces.annotate(2, toNormal.corners, size);
  }

  #afterSlash(references: IndexList): number {
    const scanner = this.#scanner;
    if (scanner.peek() !== SLASH) return 0;
    scanner.at++;
    // Some exporters write 0 for "none".
    if (scanner.peek() === 0x30 && scanner.peek(1) <= SLASH) scanner.at++;
    return scanner.peek() === SLASH || scanner.peek() <= 0x20 ? 0 : references.read(scanner);
  }

  #other(): void {
    const scanner = this.#scanner, { line } = scanner;
    const word = scanner.word(), keyword = word.toLowerCase();
    if (keyword === "mtllib") this.libraries.push({ name: scanner.rest(), line });
    else if (keyword === "usemtl") {
      this.materialRuns.push({ name: scanner.rest(), line, first: this.#faces.count });
    } else {
      const things = NOT_DRAWN.get(keyword);
      if (things) this.#warn(`${things} (${keyword}) are not drawn`, line);
      else if (!IGNORED.has(keyword)) this.#warn(`unknown statement ${quote(word)} skipped`, line);
      while (scanner.word()); // to the end of the statement, which `\` may continue
    }
  }

  #attribute(
    list: TupleList<Float32Array>,
    references: IndexList,
    indices: Uint32Array,
  ): Attribute | undefined {
    const missing = references.missing();
    if (missing && references.count > 0) throw missing;
    // Exporters that were told to leave a list out may still write references to it.
    if (missing) this.#warn(missing.message, missing.details.line);
    if (missing || indices.length === 0) return undefined;
    return { values: zeroNonFinite(list.finish(), list.width as 2 | 3, this.#warn), indices };
  }
}

/** Counts lines by their first two bytes, so that most files' arrays are allocated just once. */
function estimateCounts(text: Uint8Array): Record<"v" | "vt" | "vn" | "f", number> {
  let v = 0, vt = 0, vn = 0, f = 0;
  for (let at = 0; at + 1 < text.length; at++) {
    const first = text[at], second = text[at + 1];
    if (first === 0x66) f++;
    else if (first === 0x76 && second === 0x74) vt++;
    else if (first === 0x76 && second === 0x6e) vn++;
    else if (first === 0x76) v++;
    while (at < text.length && text[at] > 13) at++;
  }
  return { v, vt, vn, f };
}
