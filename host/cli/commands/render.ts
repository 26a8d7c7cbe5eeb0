import { LIMITS } from "../../../core/limits.ts";
import type * as Checkpoint from "../../checkpoint/file.ts";
import type * as Submit from "../../farm/submit.ts";
import { formatOf } from "../../files/paths.ts";
import { checkWritable } from "../../files/write.ts";
import { isText } from "../../load/source.ts";
import type * as InputFiles from "../../registry/inputs.ts";
import type { Flags } from "../flags.ts";
import type * as Animation from "../render/animation_render.ts";
import { momentOf, numbered } from "../render/frame_plan.ts";
import { jobFor, type RenderJob } from "../render/job.ts";
import { RenderReport } from "../render/report.ts";
import { renderStill } from "../render/still_render.ts";
import { say } from "../terminal.ts";
import { filesOf, withScene } from "../with_scene.ts";

/** Connects at once, so that a wrong address is found before the scene is loaded. */
async function connect(url: URL): Promise<Submit.Farm> {
  const { Farm }: typeof Submit = await import(import.meta.resolve("../../farm/submit.ts"));
  return await Farm.join(url, say);
}

/** A render that was begun with no studio must go on without one. */
async function studioFor(
  file: string,
  { resume, frames, outputs }: RenderJob,
): Promise<false | undefined> {
  if (!resume || frames || isText(file)) return undefined;
  const { lacksStudio }: typeof Checkpoint = await import(
    import.meta.resolve("../../checkpoint/file.ts")
  );
  return lacksStudio(`${outputs[0]}.checkpoint`) ? false : undefined;
}

export default async function render([file]: string[], flags: Flags): Promise<number> {
  const job = jobFor(file, flags), { outputs, frames } = job, formats = outputs.map(formatOf);
  for (const output of outputs) checkWritable(frames ? numbered(output, 0) : output);
  await using farm = job.farm && await connect(job.farm);
  const report = new RenderReport(flags.has("json")), start = performance.now();
  const setup = {
    threads: farm && !flags.has("threads") ? 1 : flags.threads,
    format: formats[0],
    samples: job.budget && LIMITS["samples a pixel"],
    studio: await studioFor(file, job),
    moment: frames && momentOf(frames, 0, frames.rate, flags.overrides.time),
  };
  return await withScene(file, flags, setup, async (scene) => {
    const [files] = await Promise.all([
      filesOf(scene),
      ...formats.map((f) => scene.pool.writer(f)),
    ]);
    report.addLoad(scene.summary, start);
    let found: Promise<InputFiles.Inputs> | undefined;
    const inputs = (): Promise<InputFiles.Inputs> =>
      found ??= import(import.meta.resolve("../../registry/inputs.ts"))
        .then(({ inputsOf }: typeof InputFiles) =>
          inputsOf(files.read, files.modules, scene.pool.confinement)
        );
    const context = { files, stem: outputs[0], inputs, uploads: inputs, farm };
    if (!frames) return await renderStill(job, scene, context, report);
    const { AnimationRender }: typeof Animation = await import(
      import.meta.resolve("../render/animation_render.ts")
    );
    return await new AnimationRender(job, scene, context, report).run();
  });
}
