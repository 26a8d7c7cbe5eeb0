import type { Comparison, Result } from "./results.ts";

const FIGURES = [
  "buildSeconds",
  "bytes",
  "raysPerSecond",
  "slowest",
  "fastest",
  "nodeVisitsPerRay",
  "primitiveTestsPerRay",
] as const;

/** One accelerator's figures over all scenes. A `Result` is that for one scene. */
export type Mean = Pick<Result, "accelerator" | "sweep" | "wasm" | typeof FIGURES[number]>;

/** The geometric mean, in which each scene weighs the same however slow it is. */
function geometricMean(values: readonly number[]): number {
  return values.reduce((product, value) => product * value ** (1 / values.length), 1);
}

/** The means of those accelerators that ran on every scene. */
export function meansOf({ scenes }: Comparison): Mean[] {
  return scenes[0].results.flatMap(({ accelerator, sweep, wasm }) => {
    const runs = scenes.flatMap(({ results }) =>
      results.find((other) => other.accelerator === accelerator) ?? []
    );
    if (runs.length < scenes.length) return [];
    const figures = FIGURES.map((key) => [key, geometricMean(runs.map((run) => run[key]))]);
    return { accelerator, sweep, wasm, ...Object.fromEntries(figures) };
  });
}
