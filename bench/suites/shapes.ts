/** Lathes and a height field against POV-Ray, and the memory of a large height field and of hair. */
import { join } from "@std/path";
import { encode } from "npm:fast-png@8.0.0";
import type { Triple } from "../../core/mod.ts";
import { type Pinhole, povVector } from "../povray.ts";
import { raceWithPovray } from "../race.ts";
import type { Row } from "../suite.ts";
import { amount, usage } from "../usage.ts";

const SIZE = 1024;
const camera: Pinhole = { from: [5, -9, 7], at: [0, 0, 0.2], up: [0, 0, 1], fov: 36 };
const lights: Triple[] = [[8, -4, 12], [-9, -7, 6]];

/** POV-Ray's lathes and height fields have y up. */
const Z_UP = "matrix <1, 0, 0, 0, 0, 1, 0, 1, 0, 0, 0, 0>";

/** A vase of five cubic segments, as points [r, z]. */
const VASE = [[0, 0.02], [0.2, 0.02], [0.4, 0], [0.35, 0.08], [0.3, 0.16], [0.1, 0.2], [0.2, 0.35]]
  .concat([[0.3, 0.5], [0.55, 0.6], [0.5, 0.9], [0.45, 1.2], [0.1, 1.2], [0.15, 1.45]])
  .concat([[0.2, 1.7], [0.5, 1.75], [0.02, 1.6]]);

function lathes(stem: string): Promise<Row> {
  const places = Array.from(
    { length: 25 },
    (_, at) => [at % 5 - 2, Math.floor(at / 5) - 2, 0].map((x) => 1.4 * x),
  );
  const points = [0, 3, 6, 9, 12].flatMap((start) => VASE.slice(start, start + 4)).map(povVector);
  const lathe = `lathe { bezier_spline ${points.length}, ${points.join(", ")} ${Z_UP}`;
  return raceWithPovray(stem, {
    ...{ work: "25 lathes of five cubics each", size: SIZE, camera, lights },
    objects: places.map((translate) => ({
      type: "lathe",
      profile: VASE,
      spline: "bezier",
      transform: [{ translate }],
    })),
    theirs: `union {\n${places.map((at) => `${lathe} translate ${povVector(at)} }`).join("\n")}\n}`,
  });
}

/** Writes hills with ripples of six sizes as a 16-bit PNG. */
async function writeHills(path: string, side: number, upsideDown = false): Promise<void> {
  const heights = new Float32Array(side * side).fill(0.5);
  for (let octave = 0; octave < 6; octave++) {
    // A slanted wave, sin(a + b), is a sum of products of one value for each column and each row.
    const table = (rate: number, f: (x: number) => number): Float64Array =>
      new Float64Array(side).map((_, i) => f(11 * 2.3 ** octave * rate * i / side + octave));
    const [along, across] = [Math.cos(2.1 * octave + 0.4), Math.sin(2.1 * octave + 0.4)];
    const [sinA, cosA] = [table(along, Math.sin), table(along, Math.cos)];
    const [sinB, cosB] = [table(across, Math.sin), table(across, Math.cos)],
      size = 0.25 * 0.45 ** octave;
    for (let y = 0; y < side; y++) {
      let at = side * (upsideDown ? side - 1 - y : y);
      for (let x = 0; x < side; x++) {
        heights[at++] += size * (sinA[x] * cosB[y] + cosA[x] * sinB[y]);
      }
    }
  }
  const data = new Uint16Array(side * side).map((_, at) => 65535 * heights[at]);
  await Deno.writeFile(
    path,
    encode({ width: side, height: side, channels: 1, depth: 16, data }, { zlib: { level: 1 } }),
  );
}

async function heightField(stem: string): Promise<Row> {
  const file = `${stem}-map.png`, scale = [9, 9, 1.5], translate = [-4.5, -4.5, -0.5];
  await writeHills(file, 1024);
  // POV-Ray cuts its cells along the other diagonal, so it gets the mirror image, and mirrors it back.
  const mirrored = `${stem}-mirrored.png`;
  await writeHills(mirrored, 1024, true);
  return await raceWithPovray(stem, {
    ...{ work: "a height field of 1024² samples", size: SIZE, camera, lights },
    objects: [{ type: "heightfield", file, transform: [{ scale }, { translate }] }],
    theirs: `height_field { png ${JSON.stringify(mirrored)} gamma 1 smooth ${Z_UP} ` +
      "scale <1, -1, 1> translate y " +
      `scale ${povVector(scale)} translate ${povVector(translate)} }`,
  });
}

async function memory(stem: string, work: string, object: object, atMost?: number): Promise<Row> {
  await Deno.writeTextFile(`${stem}.json`, JSON.stringify({ camera, objects: [object] }));
  return amount(`${work}, memory`, (await usage(`${stem}.json`, 2, 1)).megabytes, "MB", atMost);
}

async function largeHeightField(stem: string): Promise<Row> {
  await writeHills(`${stem}.png`, 4096);
  const transform = [{ translate: [-0.5, -0.5, 0] }, { scale: [9, 9, 1.5] }];
  return await memory(stem, "a height field of 4096² samples", {
    type: "heightfield",
    file: `${stem}.png`,
    transform,
  }, 400);
}

/** Bent blades on a sunflower's spiral. */
function hair(stem: string): Promise<Row> {
  const lines = Array.from({ length: 100_000 }, (_, i) => {
    const radius = Math.sqrt(i) / 80,
      x = radius * Math.cos(2.4 * i),
      y = radius * Math.sin(2.4 * i);
    return [[0, 0], [0, 0.1], [0.02, 0.2], [0.1, 0.25]].map(([lean, z]) =>
      [x + lean * Math.cos(i * i), y + lean * Math.sin(i * i), z].map((value) => +value.toFixed(4))
    );
  });
  return memory(stem, "100,000 cubic curves in JSON", {
    type: "curves",
    lines,
    spline: "bezier",
    radius: [0.004, 0],
  });
}

export default async function (folder: string): Promise<Row[]> {
  return [
    await lathes(join(folder, "lathes")),
    await heightField(join(folder, "hills")),
    await largeHeightField(join(folder, "large")),
    await hair(join(folder, "hair")),
  ];
}
