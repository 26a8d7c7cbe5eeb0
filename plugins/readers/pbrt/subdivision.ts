/** Loop's subdivision of triangle meshes (1987), with Warren's weights as pbrt has them. */
import { checkLimit, type ErrorDetails, shared, type Triangles } from "../../../core/mod.ts";
import { VertexWelder } from "../../../kit/parsing.ts";

interface Edges {
  /** The two vertices of each. */
  readonly ends: Float64Array;
  /** How many triangles meet at each. One with other than two is a border. */
  readonly faces: Uint32Array;
  /** For each corner of each triangle, the edge from it to the next. */
  readonly after: Uint32Array;
}

function next(corner: number): number {
  return corner % 3 === 2 ? corner - 2 : corner + 1;
}

function edgesOf({ indices }: Triangles): Edges {
  const pairs = new VertexWelder(2), faces = new Uint32Array(indices.length);
  const after = indices.map((vertex, corner) => {
    pairs.vertex[0] = Math.min(vertex, indices[next(corner)]);
    pairs.vertex[1] = Math.max(vertex, indices[next(corner)]);
    return pairs.weld();
  });
  for (const edge of after) faces[edge]++;
  return { ends: pairs.vertices.finish(), faces, after };
}

function addScaled(
  out: Float64Array,
  to: number,
  points: Float64Array,
  from: number,
  weight: number,
): void {
  for (let axis = 0; axis < 3; axis++) out[3 * to + axis] += weight * points[3 * from + axis];
}

/** The weight of each neighbour of an inner vertex. */
function beta(valence: number): number {
  return valence === 3 ? 3 / 16 : 3 / (8 * valence);
}

/** Writes each vertex blended with its neighbours. One on a border heeds only those along it. */
function smooth(
  { positions }: Triangles,
  { ends, faces }: Edges,
  out: Float64Array,
  inner: (valence: number) => number,
  border: number,
): void {
  const count = positions.length / 3,
    valences = new Uint32Array(count),
    borders = new Uint32Array(count);
  ends.forEach((vertex, end) => (faces[end >> 1] === 2 ? valences : borders)[vertex]++);
  const weightOf = (vertex: number): number =>
    borders[vertex] ? 2 * border / borders[vertex] : inner(valences[vertex] || 1);
  ends.forEach((vertex, end) => {
    if (!borders[vertex] || faces[end >> 1] !== 2) {
      addScaled(out, vertex, positions, ends[end ^ 1], weightOf(vertex));
    }
  });
  for (let vertex = 0; vertex < count; vertex++) {
    addScaled(
      out,
      vertex,
      positions,
      vertex,
      1 - weightOf(vertex) * (borders[vertex] || valences[vertex]),
    );
  }
}

/** Cuts each triangle into four, with a new vertex on each edge. */
function refine(mesh: Triangles): Triangles {
  const edges = edgesOf(mesh), { ends, faces, after } = edges, count = mesh.positions.length / 3;
  const positions = new Float64Array(3 * (count + ends.length / 2));
  const indices = shared(Uint32Array, 4 * mesh.indices.length);
  smooth(mesh, edges, positions, beta, 1 / 8);
  ends.forEach((vertex, end) =>
    addScaled(
      positions,
      count + (end >> 1),
      mesh.positions,
      vertex,
      faces[end >> 1] === 2 ? 3 / 8 : 1 / 2,
    )
  );
  after.forEach((edge, corner) => {
    const previous = next(next(corner));
    if (faces[edge] === 2) {
      addScaled(positions, count + edge, mesh.positions, mesh.indices[previous], 1 / 8);
    }
    indices[3 * corner] = mesh.indices[corner];
    indices[3 * corner + 1] = indices[3 * after.length + corner] = count + edge;
    indices[3 * corner + 2] = count + after[previous];
  });
  return { positions, indices };
}

/** Subdivides `levels` times, and moves the vertices onto the limit surface. */
export function subdivide(mesh: Triangles, levels: number, details: ErrorDetails): Triangles {
  checkLimit("primitives", mesh.indices.length / 3 * 4 ** levels, details);
  for (let level = 0; level < levels; level++) mesh = refine(mesh);
  const positions = new Float64Array(mesh.positions.length);
  smooth(
    mesh,
    edgesOf(mesh),
    positions,
    (valence) => 1 / (valence + 3 / (8 * beta(valence))),
    1 / 5,
  );
  return { positions, indices: mesh.indices };
}
