/** What a comparison comes to, in sentences. */
import { showCount, showNumber } from "./format.ts";
import { type Mean, meansOf } from "./means.ts";
import type { Comparison, Result } from "./results.ts";

/** With fewer rounds, their range says too little of the noise. */
const FEWEST_ROUNDS = 3;

/** Ranks the accelerators in each language apart, as across them the code counts for more than the structure. */
export function headlines(comparison: Comparison): string[] {
  const ranked = meansOf(comparison).sort((a, b) => b.raysPerSecond - a.raysPerSecond);
  const classes = [false, true].map((wasm) => ranked.filter((mean) => mean.wasm === wasm));
  return classes.flatMap(([best, ...others]) => {
    if (!best || ranked.length === 1) return [];
    const language = best.wasm ? "WebAssembly" : "JavaScript";
    if (others.length === 0) {
      return `${best.accelerator} is alone in ${language}, so it is not ranked.`;
    }
    return `In ${language}, ${ranking(best, others, comparison.rounds)} ${work(best, others[0])}`;
  });
}

function ranking(best: Mean, others: readonly Mean[], rounds: number): string {
  const [next] = others,
    lead = `${
      showNumber(best.raysPerSecond / next.raysPerSecond)
    } times the speed of ${next.accelerator}`;
  if (rounds < FEWEST_ROUNDS) {
    return `${best.accelerator} ran at ${lead}, which may be noise: it takes ${FEWEST_ROUNDS} rounds to tell.`;
  }
  const last = others.findLastIndex(({ fastest }) => fastest >= best.slowest);
  const tied = others.slice(0, last + 1).map(({ accelerator }) => accelerator);
  if (tied.length === 0) return `${best.accelerator} is the fastest, at ${lead}.`;
  const names = new Intl.ListFormat("en-GB").format([best.accelerator, ...tied]);
  return `the difference between ${names} is within the noise: their rounds overlap.`;
}

function work(best: Mean, next: Mean): string {
  const [visits, tests] = (["nodeVisitsPerRay", "primitiveTestsPerRay"] as const)
    .map((key) => [best, next].map((mean) => showNumber(mean[key])));
  return `A ray takes ${visits[0]} visits and ${tests[0]} tests in ${best.accelerator}, and ` +
    `${visits[1]} and ${tests[1]} in ${next.accelerator}.`;
}

/** A fault in the whole scene is not told again for each part of it. */
function firstFaults(results: readonly Result[]): Result[] {
  const wrong = results.filter(({ mismatches }) => mismatches > 0);
  return [...Map.groupBy(wrong, ({ accelerator }) => accelerator).values()].map(([first]) => first);
}

/** A sentence or two for each accelerator that got a ray wrong. */
export function faults({ scenes }: Comparison): string[] {
  return scenes.flatMap(({ scene, results, scaling }) =>
    firstFaults([...results, ...scaling]).map((result) => {
      const part = scaling.includes(result)
        ? ` with ${showCount(result.primitives)} primitives`
        : "";
      return `${result.accelerator} disagrees with brute force on ${
        showCount(result.mismatches)
      } of ` +
        `${showCount(result.raysChecked)} rays${
          scenes.length > 1 ? ` of ${scene}` : ""
        }${part}. ${result.example}`;
    })
  );
}
