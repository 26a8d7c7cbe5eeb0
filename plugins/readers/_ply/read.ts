import { InputError, type InputFile, type MeshAsset, type PointsAsset } from "../../../core/mod.ts";
import { quote, Scanner, type Warn } from "../../../kit/parsing.ts";
import { pointCloud } from "../_mesh/points.ts";
import { BinaryBody, TextBody } from "./body.ts";
import { FaceReader, readVertices, type Vertices } from "./elements.ts";
import { type Header, readHeader } from "./header.ts";

/** What a PLY file holds, before any material is made of its colours and textures. */
export interface PlyContent extends Pick<Header, "textureFiles"> {
  readonly geometry: MeshAsset | PointsAsset;
  /** For each triangle, its place in `textureFiles`. */
  readonly textureNumbers?: Int32Array;
}

/** Moves the vertices that are NaN onto a sound one. No face may use them. */
function settleUnusedVertices({ positions, indices }: MeshAsset): void {
  const isLost = (vertex: number): boolean =>
    Number.isNaN(positions[3 * vertex] + positions[3 * vertex + 1] + positions[3 * vertex + 2]);
  let checked = false;
  for (let vertex = 0; 3 * vertex < positions.length; vertex++) {
    if (!isLost(vertex)) continue;
    const used = checked ? undefined : indices.find(isLost);
    if (used !== undefined) {
      throw new InputError(`a face uses vertex ${used}, whose position is NaN`);
    }
    checked = true;
    positions.copyWithin(3 * vertex, 3 * indices[0], 3 * indices[0] + 3);
  }
}

export function readPly(file: InputFile, warn: Warn): PlyContent {
  const scanner = new Scanner(file.text()),
    { format, elements, textureFiles } = readHeader(scanner);
  const body = format === "ascii"
    ? new TextBody(scanner)
    : new BinaryBody(scanner.bytes, scanner.at, format === "binary_little_endian");
  const vertexElement = elements.find(({ name, count }) => name === "vertex" && count > 0);
  if (!vertexElement) throw new InputError("the file has no vertices");

  const faceReader = new FaceReader(body, vertexElement.count, warn);
  let vertices!: Vertices;
  for (const element of elements) {
    const { name, count, properties, line } = element;
    if (element === vertexElement) vertices = readVertices(body, element, warn);
    else if (count === 0 || properties.length === 0) continue;
    else if (name === "face" || name === "tristrips") faceReader.read(element);
    else {
      warn(`the element ${quote(name)} is not drawn`, line);
      body.begin(element);
      while (body.nextRow()) for (const property of properties) body.skip(property);
    }
  }
  if (format === "ascii" && scanner.skipEmptyLines()) {
    warn("the rows from here on are more than the header counts, and are left out", scanner.line);
  }
  const faces = faceReader.finish(vertices.positions);
  if (!faces) {
    if (vertices.colors) warn("the colours of points are not drawn", vertexElement.line);
    return { geometry: pointCloud(vertices.positions, warn), textureFiles };
  }
  const { indices, uvs = vertices.uvs, colors, textureNumbers } = faces;
  const geometry: MeshAsset = {
    kind: "mesh",
    ...vertices,
    indices,
    uvs,
    colors: vertices.colors ?? colors,
  };
  settleUnusedVertices(geometry);
  return { geometry, textureFiles, textureNumbers };
}
