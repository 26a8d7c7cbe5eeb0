/** What every benchmark suite shares: its result rows, its peers, and timing in turn. */
import { fromFileUrl, resolve } from "@std/path";

export const ROOT: string = fromFileUrl(new URL("..", import.meta.url));

/** One line of the results. */
export interface Row {
  /** What was done. */
  readonly work: string;
  /** Raydock's figure, with its unit. */
  readonly ours?: string;
  /** The peer's name and figure. */
  readonly peer?: string;
  /** The figure that the target applies to. */
  readonly ratio?: number;
  readonly target?: { readonly atLeast: number } | { readonly atMost: number };
}

/** The default export of a file in suites/. It throws if the two sides' results disagree. */
export type Suite = (scratchFolder: string) => Promise<Row[]>;

/** The scenes of Eric Haines's Standard Procedural Databases, in `data/spd/`. */
export const SPD_SCENES = ["balls", "gears", "mount", "rings", "teapot", "tetra", "tree"] as const;

/** A peer or a file is missing. The message says how to get it. */
export class Missing extends Error {}

/** A path in the public data, such as `data/spd/balls.nff.gz`. */
export function dataPath(path: string): string {
  const folder = Deno.env.get("RAYDOCK_DATA");
  if (folder) return resolve(folder, path);
  throw new Missing("set RAYDOCK_DATA to the public test data (see docs/testing.md)");
}

export interface Run {
  /** Wall-clock time of the whole process. */
  readonly seconds: number;
  readonly stdout: string;
  readonly stderr: string;
}

/** Runs a program that must succeed. `debianPackage` names what to install if it is missing. */
export async function run(
  program: string,
  args: string[],
  { debianPackage = program, cwd }: { debianPackage?: string; cwd?: string } = {},
): Promise<Run> {
  const start = performance.now();
  let output: Deno.CommandOutput;
  try {
    output = await new Deno.Command(program, { args, cwd }).output();
  } catch (error) {
    if (!(error instanceof Deno.errors.NotFound)) throw error;
    throw new Missing(`install ${program} with: apt-get install ${debianPackage}`);
  }
  const seconds = (performance.now() - start) / 1000;
  const [stdout, stderr] = [output.stdout, output.stderr].map((b) => new TextDecoder().decode(b));
  if (!output.success) throw new Error(`${program} ${args.join(" ")} failed:\n${stderr}`);
  return { seconds, stdout, stderr };
}

/** Runs Raydock's command line. */
export function raydock(...args: string[]): Promise<Run> {
  return run(Deno.execPath(), ["run", "-A", resolve(ROOT, "mod.ts"), ...args]);
}

/**
 * Measures each side in turn, round after round, and returns each side's median. RAYDOCK_ROUNDS
 * replaces a small number of rounds, which is what the long measurements have.
 */
export async function inTurn(
  rounds: number,
  sides: (() => number | Promise<number>)[],
): Promise<number[]> {
  if (rounds <= 5) rounds = Number(Deno.env.get("RAYDOCK_ROUNDS") ?? rounds);
  const figures: number[][] = sides.map(() => []);
  for (let round = 0; round < rounds; round++) {
    for (const [index, side] of sides.entries()) figures[index].push(await side());
  }
  return figures.map(median);
}

export function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

export function geometricMean(values: number[]): number {
  return Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);
}

/** The content of a gzipped file. */
export async function readGzipped(path: string): Promise<Uint8Array> {
  const file = await Deno.open(path);
  return await new Response(file.readable.pipeThrough(new DecompressionStream("gzip"))).bytes();
}
