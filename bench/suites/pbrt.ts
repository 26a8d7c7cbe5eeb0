/** How close Raydock comes to pbrt-v4's own pictures of its scenes. */
import { join } from "@std/path";
import { BLOCK_SIDES, blockError, readImage } from "../pbrt.ts";
import { dataPath, raydock, type Row } from "../suite.ts";

/** The figures in docs/pbrt.md are for 128, which takes several minutes. */
const SAMPLES = Deno.env.get("RAYDOCK_PBRT_SAMPLES") ?? "32";

async function compare(name: string, side: number, scratchFolder: string): Promise<Row> {
  const reference = await readImage(dataPath(`data/pbrt/${name}/reference.exr`));
  const scene = dataPath(`data/pbrt/${name}/scene-v4.pbrt`),
    picture = join(scratchFolder, "picture.exr");
  const size = `${reference.width}x${reference.height}`;
  const { seconds } = await raydock(scene, "-o", picture, "--size", size, "--samples", SAMPLES);
  return {
    work: `${name}, ${SAMPLES} samples: % from pbrt over blocks of ${side} × ${side}`,
    ours: `${seconds.toFixed(1)} s`,
    ratio: 100 * blockError(await readImage(picture), reference, side),
    target: { atMost: side > 10 ? 12 : 8 },
  };
}

export default async function (scratchFolder: string): Promise<Row[]> {
  const rows: Row[] = [];
  for (const [name, side] of Object.entries(BLOCK_SIDES)) {
    rows.push(await compare(name, side, scratchFolder));
  }
  return rows;
}
