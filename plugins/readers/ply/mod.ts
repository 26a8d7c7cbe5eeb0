import {
  type Asset,
  checkLimit,
  definePlugin,
  InputError,
  type InputFile,
} from "../../../core/mod.ts";
import { quote, Scanner, Triangulator, warnOnce } from "../../../kit/parsing.ts";
import { BinaryBody, TextBody } from "./body.ts";
import { readFaces, readVertices, type Vertices } from "./elements.ts";
import { readHeader } from "./header.ts";

function read(file: InputFile): Asset {
  const scanner = new Scanner(file.text()), warn = warnOnce(file);
  const { format, elements } = readHeader(scanner);
  const body = format === "ascii"
    ? new TextBody(scanner)
    : new BinaryBody(scanner.bytes, scanner.at, format === "binary_little_endian");
  const vertexElement = elements.find(({ name, count }) => name === "vertex" && count > 0);
  if (!vertexElement) throw new InputError("the file has no vertices");

  let vertices: Vertices | undefined, faces: Triangulator | undefined;
  for (const element of elements) {
    const { name, count, properties, line } = element;
    if (element === vertexElement) vertices = readVertices(body, element, warn);
    else if (count === 0 || properties.length === 0) continue;
    else if (name === "face" || name === "tristrips") {
      checkLimit("primitives", count, { line });
      body.begin(element);
      readFaces(body, element, vertexElement.count, faces ??= new Triangulator(count), warn);
    } else {
      warn(`the element ${quote(name)} is not drawn`, line);
      body.begin(element);
      while (body.nextRow()) for (const property of properties) body.skip(property);
    }
  }
  if (format === "ascii" && scanner.skipEmptyLines()) {
    warn("the rows from here on are more than the header counts, and are left out", scanner.line);
  }
  const { positions } = vertices!;
  if (!faces?.count) return { kind: "points", positions };
  return { kind: "mesh", ...vertices!, indices: faces.finish(positions, warn)[0] };
}

export default definePlugin({
  api: 1,
  kind: "reader",
  name: "ply",
  description: "Stanford PLY meshes, as text or binary. A file with no faces is read as points.",
  parameters: {},
  create: () => ({ read }),
});
