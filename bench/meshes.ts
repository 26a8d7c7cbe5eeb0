/** The benchmark's meshes: the bunny, its subdivisions, and a room full of things. */
import type { MeshAsset, Triangles } from "../core/mod.ts";
import { Loader } from "../host/load/loader.ts";
import { dataPath } from "./suite.ts";

export async function readMesh(name: string): Promise<Triangles> {
  const file = dataPath(`data/meshes/${name}.obj.gz`);
  return await new Loader({ file, overrides: {} }).read(file) as MeshAsset;
}

/** Cuts each triangle into four at the middles of its edges. */
export function subdivide({ positions, indices }: Triangles): Triangles {
  const points = Array.from(positions), middles = new Map<number, number>();
  const middle = (a: number, b: number): number => {
    const key = Math.min(a, b) * positions.length + Math.max(a, b);
    if (!middles.has(key)) {
      middles.set(key, points.length / 3);
      for (let axis = 0; axis < 3; axis++) {
        points.push((points[3 * a + axis] + points[3 * b + axis]) / 2);
      }
    }
    return middles.get(key)!;
  };
  const finer = new Uint32Array(4 * indices.length);
  for (let at = 0; at < indices.length; at += 3) {
    const [a, b, c] = indices.subarray(at, at + 3),
      ab = middle(a, b),
      bc = middle(b, c),
      ca = middle(c, a);
    finer.set([a, ab, ca, ab, b, bc, ca, bc, c, ab, bc, ca], 4 * at);
  }
  return { positions: Float64Array.from(points), indices: finer };
}

/** A copy that is centred on `center`, and whose longest side is `size`. */
export function fitted(
  { positions, indices }: Triangles,
  center: number[],
  size: number,
): Triangles {
  const [low, high] = [Math.min, Math.max].map((pick) =>
    [0, 1, 2].map((axis) =>
      positions.reduce(
        (best, value, at) => at % 3 === axis ? pick(best, value) : best,
        positions[axis],
      )
    )
  );
  const scale = size / Math.max(...high.map((value, axis) => value - low[axis]));
  const moved = positions.map((value, at) =>
    (value - (low[at % 3] + high[at % 3]) / 2) * scale + center[at % 3]
  );
  return { positions: moved, indices };
}

export function merged(meshes: Triangles[]): Triangles {
  const total = (key: keyof Triangles): number =>
    meshes.reduce((sum, mesh) => sum + mesh[key].length, 0);
  const positions = new Float64Array(total("positions")),
    indices = new Uint32Array(total("indices"));
  let numbers = 0, corners = 0;
  for (const mesh of meshes) {
    positions.set(mesh.positions, numbers);
    indices.set(mesh.indices.map((index) => index + numbers / 3), corners);
    numbers += mesh.positions.length;
    corners += mesh.indices.length;
  }
  return { positions, indices };
}

function box(low: number[], high: number[]): Triangles {
  const corner = (bits: number): number[] =>
    [0, 1, 2].map((axis) => (bits >> axis & 1 ? high : low)[axis]);
  const faces = [[0, 2, 3, 1], [4, 5, 7, 6], [0, 1, 5, 4], [2, 6, 7, 3], [0, 4, 6, 2], [
    1,
    3,
    7,
    5,
  ]];
  return {
    positions: Float64Array.from([0, 1, 2, 3, 4, 5, 6, 7].flatMap(corner)),
    indices: Uint32Array.from(faces.flatMap(([a, b, c, d]) => [a, b, c, a, c, d])),
  };
}

/** A closed room from -1 to 1, with pillars, shelves, and 24 models at different heights. */
export function room(bunny: Triangles, fandisk: Triangles): Triangles {
  const things = [box([-1, -1, -1], [1, 1, 1])];
  for (let i = 0; i < 24; i++) {
    const x = i % 6 * 0.3 - 0.75, z = Math.floor(i / 6) * 0.35 - 0.8, y = i * 0.618 % 1 * 1.4 - 0.8;
    things.push(
      fitted(i % 5 === 0 ? bunny : fandisk, [x, y + 0.14, z], 0.28),
      box([x - 0.14, y - 0.02, z - 0.14], [x + 0.14, y, z + 0.14]),
      box([x - 0.02, -1, z - 0.02], [x + 0.02, y - 0.02, z + 0.02]),
    );
  }
  return merged(things);
}

function* objText({ positions, indices }: Triangles): Generator<string> {
  const step = 3 * 2 ** 14;
  const lines = (key: string, words: string[]): string =>
    words.map((word, at) => at % 3 === 0 ? `\n${key} ${word}` : ` ${word}`).join("");
  for (let at = 0; at < positions.length; at += step) {
    yield lines("v", Array.from(positions.subarray(at, at + step), (x) => x.toFixed(6)));
  }
  for (let at = 0; at < indices.length; at += step) {
    yield lines("f", Array.from(indices.subarray(at, at + step), (index) => String(index + 1)));
  }
  yield "\n";
}

export function writeObj(path: string, mesh: Triangles): Promise<void> {
  return Deno.writeTextFile(path, ReadableStream.from(objText(mesh)));
}
