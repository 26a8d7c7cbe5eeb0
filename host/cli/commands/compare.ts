import { resolve } from "@std/path";
import { Benchmark, type Entry } from "../../compare/benchmark.ts";
import type { Comparison } from "../../compare/results.ts";
import { faults, formatTable } from "../../compare/table.ts";
import { checkWritable, writeWhole } from "../../files/write.ts";
import { openSource } from "../../load/source.ts";
import { type Flags, parseChoice, UsageError } from "../flags.ts";
import { say, showProgress } from "../terminal.ts";

/** Each accelerator has a worker and its structures until the end. */
const MOST_ENTRIES = 32;

/** A comma that is not inside a parameter's brackets. */
const SEPARATOR = /,(?![^[\]]*\])/;

function entriesOf(flags: Flags): Entry[] | undefined {
  if (!flags.has("accelerators")) return undefined;
  const labels = flags.list("accelerators").flatMap((list) => list.split(SEPARATOR));
  const entries = labels.map((label) => label.trim()).filter((label) => label !== "");
  if (entries.length === 0 || entries.length > MOST_ENTRIES) {
    throw new UsageError(
      `--accelerators takes from 1 to the limit of ${MOST_ENTRIES} names, not ${entries.length}`,
    );
  }
  return entries.map((label) => ({ label, choice: parseChoice(label) }));
}

async function measure(file: string, flags: Flags): Promise<Comparison> {
  const { overrides, trusted } = flags, entries = entriesOf(flags);
  const rounds = flags.integer("rounds", 1, 1000) ?? 5;
  const source = await openSource(file);
  using benchmark = new Benchmark(trusted);
  using _progress = showProgress(() => benchmark.progress);
  try {
    return await benchmark.run(
      { file, manifest: source.manifest, overrides },
      entries,
      rounds,
      say,
    );
  } catch (error) {
    throw await source.locate(error);
  }
}

export default async function compare([file]: string[], flags: Flags): Promise<number> {
  const report = flags.text("report");
  if (report) {
    if (resolve(report) === resolve(file)) {
      throw new UsageError("the report would replace the scene");
    }
    checkWritable(report);
  }
  const comparison = await measure(file, flags), { maps: _, ...figures } = comparison;
  console.log(flags.has("json") ? JSON.stringify(figures) : formatTable(comparison));
  if (report) {
    const page: typeof import("../../compare/report/page.ts") = await import(
      import.meta.resolve("../../compare/report/page.ts")
    );
    writeWhole(report, new TextEncoder().encode(page.reportPage(comparison)));
    say(`Wrote ${report}`);
  }
  const wrong = faults(comparison);
  wrong.forEach((text) => say(text));
  return wrong.length > 0 ? 1 : 0;
}
