/** What a render leaves when Ctrl-C or its budget stops it. */
import { InputError } from "../../../core/error.ts";
import type { Picture } from "../../../core/mod.ts";
import { delay, unlessAborted } from "../../base/waiting.ts";
import type { WorkerPool } from "../../engine/worker_pool.ts";
import { formatOf } from "../../files/paths.ts";
import { writeWhole } from "../../files/write.ts";
import type { Film } from "../../render/film.ts";
import { say } from "../terminal.ts";
import type { Checkpoints } from "./checkpoints.ts";

/** A writer that takes longer than this is taken to hang. */
const PATIENCE_MS = 10_000, PATIENCE_MS_A_PIXEL = 0.002;

async function giveUp({ width, height }: Picture, file: string): Promise<never> {
  await delay(PATIENCE_MS + PATIENCE_MS_A_PIXEL * width * height);
  throw new InputError("the writer plugin does not answer, so no picture is written", { file });
}

/** Writes a checkpoint and the picture so far. If one cannot be written, the other still is. */
export async function writeSoFar(
  outputs: readonly string[],
  film: Film,
  checkpoints: Checkpoints,
  pool: WorkerPool,
  interrupt: AbortSignal,
): Promise<void> {
  const saving = checkpoints.save();
  await saving.then(
    () => say(`Stopped with ${checkpoints.standing}; --resume goes on from ${checkpoints.path}`),
    () => {}, // It is thrown after the picture.
  );
  pool.restart();
  let { picture } = film;
  if (film.guided && !interrupt.aborted) {
    const clean = await unlessAborted(pool.denoise(film), interrupt);
    if (clean) picture = clean;
    else pool.restart();
  }
  for (const output of outputs) {
    const encoding = pool.encoding(picture, formatOf(output)).finish();
    writeWhole(output, await Promise.race([encoding, giveUp(picture, output)]));
  }
  await saving;
}
