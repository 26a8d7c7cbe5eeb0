/** Runs `raydock compare`, and prints its figures as the tables of docs/accelerators.md. */
import type { Environment } from "../host/compare/environment.ts";
import { showBytes, showNumber, showTime } from "../host/compare/format.ts";
import type { Mean } from "../host/compare/means.ts";
import type { Result } from "../host/compare/results.ts";
import { geometricMean, raydock } from "./suite.ts";

export interface Figures {
  readonly results: readonly Result[];
  readonly means: readonly Mean[];
  readonly environment: Environment;
}

/** `compare` exits with 1, and so this throws, if any accelerator gets a ray wrong. */
export async function compare(...args: string[]): Promise<Figures> {
  return JSON.parse((await raydock("compare", ...args, "--json")).stdout);
}

/** A row of speeds for each scene, and then the means. `names` are those of the scenes, in order. */
export function printTable(
  names: readonly string[],
  { results, means, environment }: Figures,
): void {
  const millions = ({ raysPerSecond }: Mean): string => showNumber(raysPerSecond / 1e6);
  const byScene = [...Map.groupBy(results, ({ scene }) => scene).values()];
  const costs = means.map((_, index) =>
    geometricMean(byScene.map((row) => row[index].structure!.sahCost))
  );
  const table = [
    ["", ...means.map(({ accelerator }) => `\`${accelerator}\``)],
    ["---", ...means.map(() => "--:")],
    ...byScene.map((row, index) => [names[index], ...row.map(millions)]),
    ["**Mrays/s, mean**", ...means.map((mean) => `**${millions(mean)}**`)],
    ["node visits a ray", ...means.map((mean) => showNumber(mean.nodeVisitsPerRay))],
    ["primitive tests a ray", ...means.map((mean) => showNumber(mean.primitiveTestsPerRay))],
    ["SAH cost", ...costs.map(showNumber)],
    ["build time", ...means.map((mean) => showTime(mean.buildSeconds))],
    ["memory", ...means.map((mean) => showBytes(mean.bytes))],
  ];
  console.log(table.map((cells) => `| ${cells.join(" | ")} |`).join("\n"));
  console.log(
    `\nMeasured on one thread of: ${environment.processor}, with Deno ${environment.deno}.\n`,
  );
}
