import { meansOf } from "./means.ts";
import type { Comparison } from "./results.ts";

/** The figures as `--json` prints them. The facts of a lone scene stand at the top level too. */
export function figuresOf(comparison: Comparison): object {
  const { rounds, environment } = comparison;
  const scenes = comparison.scenes.map(({ results: _, scaling: __, pictures: ___, ...facts }) =>
    facts
  );
  return {
    ...scenes.length === 1 && scenes[0],
    rounds,
    results: comparison.scenes.flatMap(({ results }) => results),
    scenes,
    means: meansOf(comparison),
    scaling: comparison.scenes.flatMap(({ scaling }) => scaling),
    environment,
  };
}
