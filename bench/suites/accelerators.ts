/** Every accelerator on the seven SPD scenes. It prints the table of docs/accelerators.md too. */
import { cpus } from "node:os";
import { showBytes, showNumber, showTime } from "../../host/compare/format.ts";
import type { Result } from "../../host/compare/results.ts";
import { dataPath, geometricMean, raydock, type Row, SPD_SCENES } from "../suite.ts";

/** `compare` exits with 1, and so this throws, if any accelerator gets a ray wrong. */
async function compare(scene: string): Promise<Result[]> {
  const file = dataPath(`data/spd/${scene}.nff.gz`);
  const { stdout } = await raydock("compare", file, "--size", "256x256", "--rounds", "3", "--json");
  return JSON.parse(stdout).results;
}

export default async function accelerators(): Promise<Row[]> {
  const byScene: Result[][] = [];
  for (const scene of SPD_SCENES) byScene.push(await compare(scene));
  const names = byScene[0].map(({ accelerator }) => accelerator);
  const means = (figure: (result: Result) => number): number[] =>
    names.map((_, index) => geometricMean(byScene.map((results) => figure(results[index]))));
  const millions = ({ raysPerSecond }: Result): number => raysPerSecond / 1e6;
  const speeds = means(millions);

  const table = [
    ["", ...names.map((name) => `\`${name}\``)],
    ["---", ...names.map(() => "--:")],
    ...SPD_SCENES.map((scene, index) => [scene, ...byScene[index].map(millions).map(showNumber)]),
    ["**Mrays/s, mean**", ...speeds.map((speed) => `**${showNumber(speed)}**`)],
    ["node visits a ray", ...means((result) => result.nodeVisitsPerRay).map(showNumber)],
    ["primitive tests a ray", ...means((result) => result.primitiveTestsPerRay).map(showNumber)],
    ["build time", ...means((result) => result.buildSeconds).map(showTime)],
    ["memory", ...means((result) => result.bytes).map(showBytes)],
  ];
  console.log(table.map((cells) => `| ${cells.join(" | ")} |`).join("\n"));
  console.log(`\nMeasured on one thread of: ${cpus()[0].model}, with Deno ${Deno.version.deno}.\n`);

  const speedOf = (name: string): number => speeds[names.indexOf(name)];
  return ["grid", "octree", "bsp"].map((name) => ({
    work: `\`${name}\` over the SPD, geometric mean`,
    ours: `${showNumber(speedOf(name))} Mrays/s`,
    peer: `\`bvh2\` ${showNumber(speedOf("bvh2"))} Mrays/s`,
    ratio: speedOf("bvh2") / speedOf(name),
    target: { atMost: 3 },
  }));
}
