/** Four scenes for path tracing, in the part of the manifest format that render.py knows too. */
import type { Triple } from "../../core/mod.ts";

type Data = Record<string, unknown>;

const matt = (color: number | Triple): Data => ({ type: "diffuse", color });

/** Quadrilaterals, as one flat-shaded mesh. */
function quads(faces: Triple[][], material: Data): Data {
  const indices = faces.flatMap((_, i) =>
    [[0, 1, 2], [0, 2, 3]].map((t) => t.map((k) => 4 * i + k))
  );
  return { type: "mesh", positions: faces.flat(), indices, smooth: false, material };
}

/** The faces of a box in the order -x, +x, -y, +y, -z, +z, turned about its upright axis. */
function faces(min: Triple, max: Triple, degrees = 0): Triple[][] {
  const [cos, sin] = [Math.cos, Math.sin].map((f) => f(degrees * Math.PI / 180));
  const corner = (bits: number): Triple => {
    const [x, y, z] = [0, 1, 2].map((k) => (bits >> k & 1 ? 1 : -1) * (max[k] - min[k]) / 2);
    const [a, b, c] = [0, 1, 2].map((k) => (min[k] + max[k]) / 2);
    return [a + cos * x + sin * z, b + y, c - sin * x + cos * z];
  };
  return [[0, 4, 6, 2], [1, 3, 7, 5], [0, 1, 5, 4], [2, 6, 7, 3], [0, 2, 3, 1], [4, 5, 7, 6]]
    .map((face) => face.map(corner));
}

/** A surface that is closed in both directions, as a grid of triangles. */
function sweep(rows: number, columns: number, at: (u: number, v: number) => Triple): Data {
  const positions: Triple[] = [], indices: number[][] = [];
  for (let i = 0; i < rows; i++) {
    for (let j = 0; j < columns; j++) {
      const [a, b, c, d] = [[0, 0], [1, 0], [1, 1], [0, 1]]
        .map(([di, dj]) => (i + di) % rows * columns + (j + dj) % columns);
      positions.push(at(2 * Math.PI * i / rows, 2 * Math.PI * j / columns));
      indices.push([a, b, c], [a, c, d]);
    }
  }
  return { type: "mesh", positions, indices, smooth: false };
}

function box(): Data {
  const [left, right, ...rest] = faces([-1, 0, -1], [1, 2, 3]);
  const blocks = [
    faces([-0.64, 0, -0.6], [-0.04, 1.2, 0], 18),
    faces([0.04, 0, 0.06], [0.64, 0.6, 0.66], -17),
  ];
  return {
    camera: { from: [0, 1.3, 2.9], at: [0, 0.65, 0], fov: 38 },
    lights: [{ type: "area", position: [0, 1.99, 0], size: [0.5, 0.4], intensity: 20 }],
    objects: [
      quads([left], matt([0.63, 0.06, 0.05])),
      quads([right], matt([0.14, 0.45, 0.09])),
      quads([...rest, ...blocks.flatMap((block) => block.toSpliced(2, 1))], matt(0.73)),
    ],
  };
}

const DAYLIGHT = [
  { type: "directional", direction: [-1, -0.8, -0.35], intensity: 3 },
  { type: "environment", color: [0.35, 0.45, 0.6] },
];

function outdoors(): Data {
  const knot = sweep(600, 30, (u, v) => {
    const radius = 0.7 + 0.3 * Math.cos(3 * u) + 0.16 * Math.cos(v);
    return [
      radius * Math.cos(2 * u) - 1.1,
      1.15 + radius * Math.sin(2 * u),
      0.3 * Math.sin(3 * u) + 0.16 * Math.sin(v),
    ];
  });
  const coral = sweep(200, 100, (u, v) => {
    const tube = 0.36 + 0.07 * Math.sin(12 * u) * Math.sin(7 * v),
      radius = 0.6 + tube * Math.cos(v);
    return [1.1 + radius * Math.cos(u), 0.43 + tube * Math.sin(v), 0.4 + radius * Math.sin(u)];
  });
  return {
    camera: { from: [0, 2.6, 5], at: [0, 0.8, 0], fov: 38 },
    lights: DAYLIGHT,
    objects: [
      quads([faces([-20, -1, -20], [20, 0, 20])[3]], matt(0.5)),
      { ...knot, material: matt([0.7, 0.35, 0.2]) },
      { ...coral, material: matt(0.75) },
    ],
  };
}

function room(): Data {
  const wall = ([y0, y1, z0, z1]: number[]): Triple[][] => faces([2.5, y0, z0], [2.7, y1, z1]);
  const aroundWindow = [[0, 0.9, -2, 3], [2.2, 2.7, -2, 3], [0.9, 2.2, -2, -0.9], [
    0.9,
    2.2,
    0.7,
    3,
  ]];
  const legs = [[-0.9, -1], [0.5, -1], [-0.9, -0.3], [0.5, -0.3]]
    .flatMap(([x, z]) => faces([x, 0, z], [x + 0.07, 0.7, z + 0.07]));
  return {
    camera: { from: [-1.8, 1.5, 2.8], at: [0.6, 1, -1], fov: 55 },
    lights: DAYLIGHT.map((light, i) => ({ ...light, intensity: i === 0 ? 12 : 4 })),
    objects: [
      quads(
        [...faces([-2.5, 0, -2], [2.7, 2.7, 3]).toSpliced(1, 1), ...aroundWindow.flatMap(wall)],
        matt(0.7),
      ),
      quads([...legs, ...faces([-1, 0.7, -1.1], [0.7, 0.76, -0.1])], matt([0.5, 0.3, 0.15])),
      quads(faces([-2.4, 0, -1.9], [-1.5, 1.9, -1.4]), matt([0.2, 0.35, 0.5])),
    ],
  };
}

function hall(): Data {
  const grid = (side: number, step: number): number[][] =>
    Array.from(
      { length: side * side },
      (_, i) => [i % side, Math.floor(i / side)].map((k) => step * (k - (side - 1) / 2)),
    );
  const lamps = grid(32, 2).map(([x, z], i) => ({
    type: "area",
    position: [x, 2.9, z],
    size: [0.15, 0.15],
    color: [1, 0.7 + 0.1 * (i % 4), 0.5 + 0.25 * (i % 3)],
    intensity: 80,
  }));
  const pillars = grid(9, 6).flatMap(([x, z]) =>
    faces([x - 0.3, 0, z - 0.3], [x + 0.3, 3, z + 0.3]).toSpliced(2, 2)
  );
  return {
    camera: { from: [2.2, 2.2, 16], at: [0, -1.6, 6], fov: 40 },
    lights: lamps,
    objects: [
      quads(faces([-32, 0, -32], [32, 3, 32]), matt(0.5)),
      quads(pillars, matt([0.6, 0.5, 0.4])),
    ],
  };
}

/** No lamp is in view, because Cycles shows none to the camera. */
export const SCENES: Readonly<Record<string, () => Data>> = {
  "a closed box with one lamp": box,
  "two meshes under sun and sky": outdoors,
  "a room with the sun through a window": room,
  "a hall with 1,024 lamps": hall,
};
