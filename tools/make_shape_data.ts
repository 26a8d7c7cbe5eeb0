/**
 * Writes the height map, the patches and the hairs of the example scenes.
 * Run it as `deno run -A tools/make_shape_data.ts`.
 */
import { encode } from "npm:fast-png@8.0.0";

const FOLDER = new URL("../scenes/data/", import.meta.url);

/** A number in [0, 1) for each pair of whole numbers. */
function hash(i: number, j: number): number {
  let x = Math.imul(i, 0x2c1b3c6d) ^ Math.imul(j + 77, 0x297a2d39);
  x = Math.imul(x ^ x >>> 15, 0x85ebca6b);
  x = Math.imul(x ^ x >>> 13, 0xc2b2ae35);
  return ((x ^ x >>> 16) >>> 0) / 2 ** 32;
}

/** Gradient noise, from about -0.7 to 0.7. */
function noise(x: number, y: number): number {
  const i = Math.floor(x), j = Math.floor(y), fade = (t: number): number => t * t * (3 - 2 * t);
  let sum = 0;
  for (const [a, b] of [[i, j], [i + 1, j], [i, j + 1], [i + 1, j + 1]]) {
    const angle = 2 * Math.PI * hash(a, b), dx = x - a, dy = y - b;
    sum += fade(1 - Math.abs(dx)) * fade(1 - Math.abs(dy)) *
      (dx * Math.cos(angle) + dy * Math.sin(angle));
  }
  return sum;
}

/** A mountainous island of ridged multifractal noise, as a 16-bit PNG. */
function island(): Uint8Array {
  const side = 385;
  const heights = Array.from({ length: side * side }, (_, at) => {
    const x = at % side / (side - 1), y = Math.floor(at / side) / (side - 1);
    let sum = 0;
    for (let octave = 0, weight = 1; octave < 7; octave++) {
      const scale = 3.3 * 2.03 ** octave;
      const ridge = (1 - 1.5 * Math.abs(noise(scale * x + 9 * octave + 4, scale * y + 2))) ** 2;
      sum += ridge * weight * 0.52 ** octave;
      weight = Math.min(1, 0.25 + ridge * weight);
    }
    return (0.25 + sum) * Math.max(0, 1 - 4 * ((x - 0.5) ** 2 + (y - 0.5) ** 2)) ** 1.6;
  });
  // Eleven bits are enough, and pack far better than sixteen.
  const most = heights.reduce((a, b) => Math.max(a, b));
  const data = Uint16Array.from(heights, (height) => Math.round(2047 * height / most) << 5);
  return encode({ width: side, height: side, channels: 1, depth: 16, data }, {
    zlib: { level: 9 },
  });
}

/** The control points of four cubic arcs that make a unit circle. */
const CIRCLE = [0, 1, 2, 3].map((quarter) => {
  const cos = Math.round(Math.cos(quarter * Math.PI / 2)),
    sin = Math.round(Math.sin(quarter * Math.PI / 2));
  return [[1, 0], [1, 0.5523], [0.5523, 1], [0, 1]].map((
    [x, y],
  ) => [x * cos - y * sin, x * sin + y * cos]);
});

/** Patches around a chain of cubics. `place` puts a point of the circle around a control point. */
function patchesAround(
  chain: number[][],
  place: (index: number, x: number, y: number) => number[],
): number[][][] {
  const starts = Array.from({ length: (chain.length - 1) / 3 }, (_, segment) => 3 * segment);
  return starts.flatMap((start) =>
    CIRCLE.map((arc) =>
      [0, 1, 2, 3].flatMap((row) => arc.map(([x, y]) => place(start + row, x, y)))
    )
  );
}

/** A profile of points r,z turned about z. */
function turned(text: string): number[][][] {
  const profile = pointsOf(text);
  return patchesAround(profile, (i, x, y) => [profile[i][0] * x, profile[i][0] * y, profile[i][1]]);
}

/** A tube along points x,z,radius. A joint and its two handles share a plane, so it is smooth. */
function tube(text: string): number[][][] {
  const spine = pointsOf(text);
  return patchesAround(spine, (i, across, side) => {
    const joint = 3 * Math.round(i / 3), [x, z, radius] = spine[i];
    const from = spine[joint - 1] ?? spine[joint], to = spine[joint + 1] ?? spine[joint];
    const angle = Math.atan2(to[1] - from[1], to[0] - from[0]), reach = radius * across;
    return [x + reach * Math.sin(angle), radius * side, z - reach * Math.cos(angle)];
  });
}

function pointsOf(text: string): number[][] {
  return text.split(" ").map((point) => point.split(",").map(Number));
}

/** A round-bellied teapot with z up: the body, the lid, the spout and the handle. */
function teapot(): string {
  const patches = [
    ...turned(
      "0,0.05 0.5,0.05 0.6,0 0.8,0 0.95,0 0.85,0.12 0.95,0.2 1.25,0.44 1.5,0.7 1.5,1.15 1.5,1.6 1.15,1.95 0.85,2.05 0.76,2.08 0.86,2.2 0.76,2.2 0.68,2.2 0.68,2.15 0.68,2.05",
    ),
    ...turned(
      "0.66,2.12 0.66,2.35 0.3,2.4 0.14,2.44 0.02,2.47 0.2,2.56 0.2,2.68 0.2,2.79 0.11,2.86 0,2.86",
    ),
    ...tube(
      "1.15,0.8,0.4 1.65,0.8,0.36 1.9,1.05,0.24 2,1.45,0.19 2.08,1.77,0.15 2.15,2.02,0.12 2.45,2.15,0.12",
    ),
    ...tube(
      "-1.1,1.68,0.13 -1.6,2.1,0.1 -2.35,2.1,0.1 -2.35,1.45,0.1 -2.35,0.9,0.1 -1.75,0.75,0.09 -1.2,0.62,0.13",
    ),
  ];
  const lines = patches.map((patch) =>
    `3 3\n${patch.map((point) => rounded(point, 4).join(" ")).join("\n")}\n`
  );
  return `${patches.length}\n${lines.join("")}`;
}

function rounded(values: number[], digits: number): number[] {
  return values.map((value) => Number(value.toFixed(digits)));
}

/** Drooping hairs of four Bézier points each, on a sixtieth of the unit ball, from pole to pole. */
function hairs(): string {
  const count = 700, rows: string[] = [];
  for (let hair = 0; hair < count; hair++) {
    const random = (k: number): number => hash(hair, k) - 0.5;
    const y = 1 - 2 * (hair + 0.5) / count,
      ring = Math.sqrt(1 - y * y),
      angle = random(0) * Math.PI / 30;
    const root = [ring * Math.cos(angle), y, ring * Math.sin(angle)],
      length = 0.5 + 0.25 * random(1);
    for (const share of [0, 0.4, 0.8, 1]) {
      const stray = 0.2 * share * share, droop = 0.3 * share ** 3 * ring;
      const point = root.map((x, axis) =>
        x * (1 + length * share) + stray * random(2 + axis) - (axis === 1 ? droop : 0)
      );
      rows.push(rounded(point, 3).join(","));
    }
  }
  return `x,y,z\n${rows.join("\n")}\n`;
}

await Deno.writeFile(new URL("island.png", FOLDER), island());
await Deno.writeTextFile(new URL("teapot.bpt", FOLDER), teapot());
await Deno.writeTextFile(new URL("hairs.csv", FOLDER), hairs());
