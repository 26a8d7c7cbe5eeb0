/** The time and memory that a render takes. Memory is the whole process's peak resident size. */
import { join } from "@std/path";
import { median, ROOT, type Row, run } from "./suite.ts";

export interface Usage {
  /** Of loading and building. */
  readonly seconds: number;
  readonly megabytes: number;
  readonly primitives: number;
}

/** The medians of some runs at 512 × 512. */
export async function usage(scene: string, threads: number, rounds = 3): Promise<Usage> {
  const call = [Deno.execPath(), "run", "-A", join(ROOT, "mod.ts"), scene, "-o", `${scene}.png`];
  const runs: Usage[] = [];
  while (runs.length < rounds) {
    const flags = ["--json", "--size", "512x512", "--threads", String(threads)];
    const { stdout, stderr } = await run("time", ["-f", "%M", ...call, ...flags]);
    const { seconds: { load, build }, primitives } = JSON.parse(stdout);
    const megabytes = Number(stderr.trim().split("\n").at(-1)) * 1024 / 1e6;
    runs.push({ seconds: load + build, megabytes, primitives });
  }
  const of = (key: keyof Usage): number => median(runs.map((run) => run[key]));
  return { seconds: of("seconds"), megabytes: of("megabytes"), primitives: of("primitives") };
}

export function amount(work: string, value: number, unit: string, atMost?: number): Row {
  const ours = `${value.toFixed(0)} ${unit}`;
  return atMost ? { work, ours, ratio: value, target: { atMost } } : { work, ours };
}
