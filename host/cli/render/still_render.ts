import { InputError } from "../../../core/error.ts";
import { deferInterrupt } from "../interrupt.ts";
import { checkNotInputs } from "../overwriting.ts";
import { showProgress } from "../progress.ts";
import { say } from "../terminal.ts";
import type { OpenScene } from "../with_scene.ts";
import type { RenderJob } from "./job.ts";
import { PictureRender, type RenderContext } from "./picture_render.ts";
import type { RenderReport } from "./report.ts";
import type * as Stopped from "./stopped.ts";

async function finishShowingProgress(render: PictureRender, stop: AbortSignal): Promise<boolean> {
  using _progress = showProgress(() => render.progress);
  return await render.finish(stop);
}

/** Renders a loaded scene's one picture, and resolves to the exit status. */
export async function renderStill(
  job: RenderJob,
  scene: OpenScene,
  context: RenderContext,
  report: RenderReport,
): Promise<number> {
  const render = new PictureRender(job, scene, context), { film, checkpoints } = render;
  const { outputs } = job;
  await checkNotInputs([...outputs, checkpoints.path], context.files, "--output");
  await checkpoints.begin(job.resume);
  const interrupt = deferInterrupt();
  try {
    if (await finishShowingProgress(render, interrupt)) await render.review(outputs, interrupt);
    else {
      if (film.progress === 0) {
        const cause = "stopped before any tile was done, so nothing is written";
        throw new InputError(cause, { file: outputs[0] });
      }
      const { writeSoFar }: typeof Stopped = await import(import.meta.resolve("./stopped.ts"));
      await writeSoFar(outputs, film, checkpoints, scene.pool, interrupt);
      report.checkpoint = checkpoints.path;
    }
    report.add(render);
    report.print(outputs);
  } catch (error) {
    if (!interrupt.aborted) throw error;
    say(String(error));
  }
  return interrupt.reason ?? 0;
}
