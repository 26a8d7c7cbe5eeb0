/** Writes the density of the gallery's cloud. Run it as `deno run -A tools/make_cloud.ts`. */
import { gzipSync } from "node:zlib";
import { Vec3 } from "../core/mod.ts";
import { GradientNoise } from "../plugins/textures/noise/gradient_noise.ts";

const SIZE = [112, 64, 72], STEP = 0.05, ORIGIN = [-2.8, -0.3, -1.8];

/** The puffs of a cumulus, as x, y, z and radius. */
const PUFFS = [
  [0, 0.6, 0, 1.15],
  [-0.25, 1.65, -0.1, 0.8],
  [0.6, 1.25, 0.25, 0.65],
  [1.25, 0.45, 0.1, 0.8],
  [1.95, 0.2, -0.1, 0.45],
  [-1.15, 0.55, 0.25, 0.8],
  [-1.9, 0.2, 0, 0.5],
  [0.2, 0.3, 0.85, 0.55],
];

const noise = new GradientNoise(), point = new Vec3();

/** From 0 to 1: the puffs, swollen by billows and cut off at a flat base. */
function density(x: number, y: number, z: number): number {
  let depth = Math.max(
    ...PUFFS.map(([a, b, c, radius]) => radius - Math.hypot(x - a, y - b, z - c)),
  );
  if (depth < -0.4) return 0;
  for (let octave = 0; octave < 3; octave++) {
    noise.evaluate(point.set(x, y, z).scale(1.7 * 2.1 ** octave), octave);
    depth += 0.42 * 0.55 ** octave * (Math.abs(noise.value) - 0.22);
  }
  return Math.min(Math.max(Math.min(depth / 0.1, y / 0.25 + depth / 2), 0), 1);
}

const samples = Uint8Array.from({ length: SIZE[0] * SIZE[1] * SIZE[2] }, (_, n) => {
  const indices = [
    n % SIZE[0],
    Math.floor(n / SIZE[0]) % SIZE[1],
    Math.floor(n / SIZE[0] / SIZE[1]),
  ];
  const [x, y, z] = indices.map((index, axis) => ORIGIN[axis] + STEP * index);
  return Math.round(15 * density(x, y, z));
});
const header = `NRRD0004
type: uchar
dimension: 3
sizes: ${SIZE.join(" ")}
space dimension: 3
space directions: (${STEP},0,0) (0,${STEP},0) (0,0,${STEP})
space origin: (${ORIGIN})
encoding: gzip

`;
await Deno.writeFile(
  new URL("../scenes/data/cloud.nrrd", import.meta.url),
  Uint8Array.from([...new TextEncoder().encode(header), ...gzipSync(samples)]),
);
