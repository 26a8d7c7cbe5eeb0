/** What a render leaves when Ctrl-C or its budget stops it. */
import { InputError, type Picture } from "../../../core/mod.ts";
import { delay } from "../../base/waiting.ts";
import { WorkerPool } from "../../engine/worker_pool.ts";
import { writeWhole } from "../../files/write.ts";
import { parseManifest } from "../../manifest/text.ts";
import type { Film } from "../../render/film.ts";
import type { Flags } from "../flags.ts";
import { say } from "../terminal.ts";
import type { OpenScene } from "../with_scene.ts";
import type { Checkpoints } from "./checkpoints.ts";

/** A writer that takes longer than this is taken to hang. */
const PATIENCE_MS = 10_000, PATIENCE_MS_A_PIXEL = 0.002;

/**
 * The scene's workers may be deep in a tile, or hang in a plugin. So new ones take their place,
 * with an empty scene that has the same plugins and writers.
 */
async function encodeAfresh(
  picture: Picture,
  { request: { file, format }, source, summary }: OpenScene,
  flags: Flags,
): Promise<Uint8Array> {
  const pool = new WorkerPool(1, flags.trusted);
  const data = source.manifest && await parseManifest(source.manifest, file);
  const manifest = { objects: [], writers: Object(data).writers };
  await pool.load({ file, format, manifest, overrides: { plugins: summary.modules } });
  return await pool.encoding(picture).finish();
}

async function giveUp({ width, height }: Picture, file: string): Promise<never> {
  await delay(PATIENCE_MS + PATIENCE_MS_A_PIXEL * width * height);
  throw new InputError("the writer plugin does not answer, so no picture is written", { file });
}

/** Writes a checkpoint and the picture so far. If one cannot be written, the other still is. */
export async function writeSoFar(
  output: string,
  film: Film,
  checkpoints: Checkpoints,
  scene: OpenScene,
  flags: Flags,
): Promise<void> {
  const { picture } = film, saving = checkpoints.save();
  await saving.then(
    () => say(`Stopped with ${checkpoints.standing}; --resume goes on from ${checkpoints.path}`),
    () => {}, // It is thrown after the picture.
  );
  scene.pool.close();
  const encoding = encodeAfresh(picture, scene, flags);
  writeWhole(output, await Promise.race([encoding, giveUp(picture, output)]));
  await saving;
}
