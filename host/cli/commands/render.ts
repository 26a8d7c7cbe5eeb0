import { LIMITS } from "../../../core/limits.ts";
import type * as Submit from "../../farm/submit.ts";
import { formatOf } from "../../files/paths.ts";
import { checkWritable } from "../../files/write.ts";
import type { Flags } from "../flags.ts";
import { deferInterrupt } from "../interrupt.ts";
import { checkNotInputs } from "../overwriting.ts";
import { jobFor } from "../render/job.ts";
import { clock, PictureRender } from "../render/picture_render.ts";
import { printReport } from "../render/report.ts";
import { say } from "../terminal.ts";
import { withScene } from "../with_scene.ts";

const WITHOUT_CHANNELS = /^(png|jpe?g|gif|p[pf]m)$/;

async function joinFarm(url: URL): Promise<Submit.Farm> {
  const { Farm }: typeof Submit = await import(import.meta.resolve("../../farm/submit.ts"));
  return await Farm.join(url, say);
}

export default async function render([file]: string[], flags: Flags): Promise<number> {
  const job = jobFor(file, flags), { outputs } = job, formats = outputs.map(formatOf);
  outputs.forEach(checkWritable);
  if (flags.has("channels") && formats.every((name) => WITHOUT_CHANNELS.test(name))) {
    say("warning: --channels needs an output that can hold them, such as -o picture.exr");
  }
  const farm = job.farm && await joinFarm(job.farm), start = clock();
  const setup = {
    threads: farm && !flags.has("threads") ? 1 : flags.threads,
    format: formats[0],
    samples: job.budget && LIMITS["samples a pixel"],
  };
  return await withScene(file, flags, setup, async (scene) => {
    const { pool, source, summary } = scene;
    const [read] = await Promise.all([pool.files(), ...formats.map((name) => pool.writer(name))]);
    const files = { read: { ...source.digests, ...read }, modules: summary.modules };
    const render = new PictureRender(job, scene, files, farm), { film, checkpoints } = render;
    await checkNotInputs([...outputs, checkpoints.path], files, "--output");
    const build = summary.buildSeconds, load = clock() - start - build;
    await checkpoints.begin(job.resume);
    const interrupt = deferInterrupt();
    try {
      const checkpoint = await render.finish(interrupt) ? undefined : checkpoints.path;
      if (checkpoint) await render.stop(interrupt);
      const seconds = { load, build, render: render.seconds, total: clock() };
      const report = { outputs, summary, film, seconds, checkpoint, farm: render.traffic };
      printReport(report, flags.has("json"));
    } catch (error) {
      if (!interrupt.aborted) throw error;
      say(String(error));
    }
    return interrupt.reason ?? 0;
  });
}
