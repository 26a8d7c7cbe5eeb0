/** How close Raydock comes to pbrt-v4's own pictures of its scenes. */
import { join } from "@std/path";
import { BLOCK_SIDES, blockError, readImage } from "../pbrt.ts";
import { dataPath, raydock, type Row } from "../suite.ts";

const SAMPLES = 128;

async function compare(name: string, side: number, scratchFolder: string): Promise<Row> {
  const reference = await readImage(dataPath(`data/pbrt/${name}/reference.exr`));
  const [scene, picture] = ["scene.json", "picture.exr"].map((file) => join(scratchFolder, file));
  // The references were made at their own size, and with a box filter.
  const image = {
    width: reference.width,
    height: reference.height,
    samples: SAMPLES,
    filter: "box",
  };
  const include = [dataPath(`data/pbrt/${name}/scene-v4.pbrt`)];
  await Deno.writeTextFile(scene, JSON.stringify({ include, image }));
  const { seconds } = await raydock(scene, "-o", picture);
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
