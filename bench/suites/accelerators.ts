/** Every accelerator on the seven SPD scenes, and bvh2's three builds against each other. */
import { join } from "@std/path";
import { showNumber, showTime } from "../../host/compare/format.ts";
import { SobolSampler } from "../../host/render/sampler.ts";
import { compare, printTable } from "../comparison.ts";
import { dataPath, median, type Row, SPD_SCENES } from "../suite.ts";

async function spd(): Promise<Row[]> {
  const files = SPD_SCENES.map((scene) => dataPath(`data/spd/${scene}.nff.gz`));
  const figures = await compare(...files, "--size", "256x256", "--rounds", "3");
  printTable(SPD_SCENES, figures);
  const speedOf = (name: string): number =>
    figures.means.find(({ accelerator }) => accelerator === name)!.raysPerSecond / 1e6;
  return ["grid", "octree", "bsp"].map((name) => ({
    work: `\`${name}\` over the SPD, geometric mean`,
    ours: `${showNumber(speedOf(name))} Mrays/s`,
    peer: `\`bvh2\` ${showNumber(speedOf("bvh2"))} Mrays/s`,
    ratio: speedOf("bvh2") / speedOf(name),
    target: { atMost: 3 },
  }));
}

/** 2,000 slivers, each between two random points of a cube, as OBJ. */
function slivers(): string {
  const sampler = new SobolSampler(0);
  const point = (): number[] => (sampler.next(), [sampler.u, sampler.v, sampler.choice]);
  return Array.from({ length: 2000 }, (_, index) => {
    sampler.start(index, 0);
    const start = point(), end = point(), beside = point().map((x, axis) => end[axis] + 0.01 * x);
    return `${
      [start, end, beside].map((corner) => `v ${corner.join(" ")}\n`).join("")
    }f -3 -2 -1\n`;
  }).join("");
}

async function spatial(scratch: string): Promise<Row[]> {
  const file = join(scratch, "slivers.obj");
  await Deno.writeTextFile(file, slivers());
  const flags = ["--accelerators", "bvh2,bvh2:split=spatial", "--size", "64x48", "--rounds", "1"];
  const { results: [sah, ours] } = await compare(file, ...flags);
  const works = {
    nodeVisitsPerRay: "node visits",
    primitiveTestsPerRay: "primitive tests",
  } as const;
  return (Object.keys(works) as (keyof typeof works)[]).map((key) => ({
    work: `\`spatial\` on long diagonal triangles, ${works[key]} a ray`,
    ours: showNumber(ours[key]),
    peer: `\`sah\` ${showNumber(sah[key])}`,
    ratio: ours[key] / sah[key],
    target: { atMost: 0.8 },
  }));
}

async function morton(): Promise<Row> {
  const bunny = dataPath("data/meshes/stanford-bunny.obj.gz");
  const flags = ["--accelerators", "bvh2,bvh2:split=morton", "--size", "16x12", "--rounds", "1"];
  const { results } = await compare(bunny, bunny, bunny, ...flags);
  const [sah, ours] = [0, 1].map((side) =>
    median(results.filter((_, index) => index % 2 === side).map((run) => run.buildSeconds))
  );
  const work = "`morton` on the bunny, build time";
  return {
    work,
    ours: showTime(ours),
    peer: `\`sah\` ${showTime(sah)}`,
    ratio: ours / sah,
    target: { atMost: 0.6 },
  };
}

export default async function accelerators(scratch: string): Promise<Row[]> {
  return [...await spd(), ...await spatial(scratch), await morton()];
}
