import { extname } from "@std/path";
import { Benchmark, type Options } from "../../compare/benchmark.ts";
import { type Entry, splitList, sweepEntries } from "../../compare/entries.ts";
import { describeEnvironment } from "../../compare/environment.ts";
import { figuresOf } from "../../compare/json.ts";
import type { Comparison, SceneComparison } from "../../compare/results.ts";
import { formatTables } from "../../compare/table.ts";
import { faults } from "../../compare/verdict.ts";
import { checkWritable, writeWhole } from "../../files/write.ts";
import { openSource } from "../../load/source.ts";
import { type Flags, parseChoice, UsageError } from "../flags.ts";
import { checkNotInputs } from "../overwriting.ts";
import { showProgress } from "../progress.ts";
import { say } from "../terminal.ts";

/** Each accelerator has a worker and its structures until the end of a scene. */
const MOST_ENTRIES = 32;

/** By extension, the module in compare/report whose default export writes a report. */
const REPORTS = new Map([[".html", "page.ts"], [".htm", "page.ts"], [".csv", "csv.ts"]]);

function sweepOf(text: string): Entry[] {
  const entries = sweepEntries(text, parseChoice).take(MOST_ENTRIES + 1).toArray();
  if (entries.length > 0) return entries;
  throw new UsageError(`--sweep must be like grid:density=1,4,16, not "${text}"`);
}

function entriesOf(flags: Flags): Entry[] | undefined {
  if (!flags.has("accelerators") && !flags.has("sweep")) return undefined;
  const named = flags.list("accelerators").flatMap(splitList)
    .map((label): Entry => ({ label, choice: parseChoice(label) }));
  const entries = [...named, ...flags.list("sweep").flatMap(sweepOf)];
  if (entries.length === 0 || entries.length > MOST_ENTRIES) {
    const found = entries.length === 0 ? "none" : "more";
    throw new UsageError(
      `--accelerators and --sweep take from 1 to the limit of ${MOST_ENTRIES} settings, not ${found}`,
    );
  }
  return entries;
}

function reportModule(report: string): string {
  const module = REPORTS.get(extname(report).toLowerCase());
  if (!module) throw new UsageError(`--report must end in .html or .csv, not "${report}"`);
  return module;
}

async function measure(
  files: readonly string[],
  options: Omit<Options, "onLoad">,
  flags: Flags,
): Promise<SceneComparison[]> {
  const { overrides } = flags, scenes: SceneComparison[] = [];
  // A scene that is missing or malformed is found before any time is spent on the others.
  const sources = await Promise.all(files.map((file) => openSource(file)));
  let current: Benchmark | undefined;
  using _progress = showProgress(() => (scenes.length + (current?.progress ?? 0)) / files.length);
  for (const [index, file] of files.entries()) {
    const source = sources[index], request = { file, manifest: source.manifest, overrides };
    using benchmark = current = new Benchmark(request, {
      ...options,
      async onLoad(notes, read, modules): Promise<void> {
        notes.forEach((text) => say(text));
        await checkNotInputs(flags.list("report"), {
          read: { ...source.digests, ...read },
          modules,
        }, "--report");
      },
    }, flags.confinement(file));
    try {
      scenes.push(await benchmark.run());
    } catch (error) {
      throw await source.locate(error);
    }
    current = undefined;
  }
  return scenes;
}

export default async function compare(files: string[], flags: Flags): Promise<number> {
  const reports = flags.list("report"), modules = reports.map(reportModule);
  reports.forEach(checkWritable);
  const rounds = flags.integer("rounds", 1, 1000) ?? 5;
  const scenes = await measure(files, {
    entries: entriesOf(flags),
    rounds,
    scaling: flags.has("scaling"),
    pictures: modules.includes("page.ts"),
  }, flags);

  const comparison = { rounds, environment: describeEnvironment(Deno.args), scenes };
  console.log(flags.has("json") ? JSON.stringify(figuresOf(comparison)) : formatTables(comparison));
  for (const [index, report] of reports.entries()) {
    const { default: write }: { default(comparison: Comparison): string } = await import(
      import.meta.resolve(`../../compare/report/${modules[index]}`)
    );
    writeWhole(report, new TextEncoder().encode(write(comparison)));
    say(`Wrote ${report}`);
  }
  const wrong = faults(comparison);
  wrong.forEach((text) => say(text));
  return wrong.length > 0 ? 1 : 0;
}
