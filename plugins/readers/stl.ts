import {
  checkLimit,
  definePlugin,
  InputError,
  type InputFile,
  type MeshAsset,
} from "../../core/mod.ts";
import { formatCount, Scanner, Triangulator, VertexWelder, viewOf } from "../../kit/parsing.ts";

/** A binary file has 80 free bytes and a count, then a normal, 3 vertices and 2 bytes a facet. */
const HEADER_BYTES = 84, FACET_BYTES = 50;

/** The stated normals are not used: the order of the vertices says the same, and is more often right. */
function read(file: InputFile): MeshAsset {
  const welder = new VertexWelder(3);
  const faces = isBinary(file) ? readBinary(file, welder) : readText(file, welder);
  if (faces.count === 0) throw new InputError("the file has no facets");
  const positions = welder.vertices.finish();
  const [indices] = faces.finish(positions, (message) => file.warn(message));
  return { kind: "mesh", positions, indices };
}

/** Binary files may start with `solid` too, so the size decides, or else a byte that text lacks. */
function isBinary(file: InputFile): boolean {
  const { bytes } = file;
  if (bytes.length < HEADER_BYTES) return false;
  const size = HEADER_BYTES + FACET_BYTES * viewOf(bytes).getUint32(80, true);
  return bytes.length === size || file.text().subarray(0, 512).includes(0);
}

function readBinary(file: InputFile, welder: VertexWelder): Triangulator {
  const view = viewOf(file.bytes), room = (file.bytes.length - HEADER_BYTES) / FACET_BYTES;
  // Programs that stream their facets out leave the count at 0.
  const count = view.getUint32(80, true) || Math.floor(room);
  if (count > room) {
    const counts = `${formatCount(count)} facets, and there is room for ${
      formatCount(Math.floor(room))
    }`;
    throw new InputError(`the file is cut short: its header counts ${counts}`);
  }
  if (room - count >= 1) file.warn(`what follows the ${formatCount(count)} facets is left out`);
  checkLimit("primitives", count);
  const faces = new Triangulator(count), corners = [0, 0, 0], { vertex } = welder;
  for (let facet = 0; facet < count; facet++) {
    let at = HEADER_BYTES + FACET_BYTES * facet + 12;
    for (let corner = 0; corner < 3; corner++) {
      for (let axis = 0; axis < 3; axis++, at += 4) {
        if (Number.isFinite(vertex[axis] = view.getFloat32(at, true))) continue;
        const place = `facet ${formatCount(facet + 1)} of ${formatCount(count)}`;
        throw new InputError(`${place}: ${"xyz"[axis]} is ${vertex[axis]} (at byte ${at})`);
      }
      corners[corner] = welder.weld();
    }
    faces.add(corners, 3);
  }
  return faces;
}

function readText(file: InputFile, welder: VertexWelder): Triangulator {
  const scanner = new Scanner(file.text()), faces = new Triangulator(0), corners: number[] = [];
  let open = false;
  while (scanner.skipEmptyLines()) {
    if (scanner.accept("facet")) {
      faces.add(corners, readFacet(scanner, welder, corners));
      continue;
    }
    if (scanner.accept("solid")) open = true;
    else if (scanner.accept("endsolid") || scanner.accept("end")) open = false;
    else if (!scanner.accept("color")) throw scanner.expected('"solid", "facet" or "endsolid"');
    scanner.nextLine();
  }
  if (open) file.warn('there is no "endsolid", so the file may be cut short', scanner.line);
  return faces;
}

/** Reads up to `endfacet`, and returns the number of corners. */
function readFacet(scanner: Scanner, welder: VertexWelder, corners: number[]): number {
  const next = (keyword: string): boolean => scanner.skipEmptyLines() && scanner.accept(keyword);
  const expect = (keyword: string): void => {
    if (!next(keyword)) throw scanner.expected(`"${keyword}"`);
  };
  if (next("normal")) { for (let i = 0; i < 3 && scanner.hasMore(); i++) scanner.real("a normal"); }
  expect("outer");
  expect("loop");
  let size = 0;
  for (; next("vertex"); size++) {
    for (let axis = 0; axis < 3; axis++) welder.vertex[axis] = scanner.number("a vertex");
    corners[size] = welder.weld();
  }
  if (size < 3) throw scanner.expected('"vertex"');
  expect("endloop");
  expect("endfacet");
  return size;
}

export default definePlugin({
  api: 1,
  kind: "reader",
  name: "stl",
  description: "STL meshes, as text or binary. Equal vertices are joined, so a solid stays closed.",
  parameters: {},
  create: () => ({ read }),
});
