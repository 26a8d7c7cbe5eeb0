/** Rays on one thread, through the Accelerator interface, beside Embree and three-mesh-bvh. */
import { join } from "@std/path";
import { fitted, readMesh, room, subdivide } from "../meshes.ts";
import { KINDS, type Outcome } from "../rays/side.ts";
import { type Setting, writeWork } from "../rays/work.ts";
import { geometricMean, median, Missing, ROOT, type Row, run } from "../suite.ts";

const ROUNDS = 3;
const SIDES = ["bvh", "Embree", "bvh2", "three-mesh-bvh"] as const;
type Side = typeof SIDES[number];

async function settings(): Promise<Record<string, Setting>> {
  const bunny = fitted(await readMesh("stanford-bunny"), [0, 0, 0], 2);
  const outside = { eye: [0, 0, 4], slope: 0.28, light: [3, 5, 3] } as const;
  const inside = { eye: [0.02, 0, 0.95], slope: 0.8, light: [0.1, 0.9, 0.5] } as const;
  return {
    "bunny, 69k": { mesh: bunny, ...outside },
    "bunny, 1.1M": { mesh: subdivide(subdivide(bunny)), ...outside },
    "room, 594k": { mesh: room(bunny, await readMesh("fandisk")), ...inside },
  };
}

async function compileHarness(scratch: string): Promise<void> {
  const args = ["-O2", join(ROOT, "bench/rays/embree.c"), "-o", "embree", "-lembree3", "-lm"];
  await run("gcc", args, { cwd: scratch }).catch((error) => {
    throw error instanceof Missing
      ? error
      : new Missing("install Embree 3 with: apt-get install libembree-dev");
  });
}

async function measure(side: Side, cwd: string): Promise<Outcome> {
  const script = join(ROOT, "bench/rays", side === "three-mesh-bvh" ? "three.ts" : "raydock.ts");
  const { stdout } = side === "Embree"
    ? await run(join(cwd, "embree"), [], { cwd })
    : await run(Deno.execPath(), ["run", "-A", script, side], { cwd });
  return JSON.parse(stdout);
}

/** Float32 decides a few grazing rays the other way, so one in 5,000 may differ. */
function checkAgreement(side: Side, ours: Outcome, theirs: Outcome): void {
  for (const kind of [...KINDS, "batches"] as const) {
    for (const figure of ["hits", "distance"] as const) {
      const [a, b] = [ours[kind === "batches" ? "primary" : kind][figure], theirs[kind]?.[figure]];
      if (b !== undefined && Math.abs(a - b) > 2e-4 * a) {
        throw new Error(`${side} has ${b} for ${kind} ${figure}, bvh ${a}`);
      }
    }
  }
}

export default async function rays(scratch: string): Promise<Row[]> {
  await compileHarness(scratch);
  const rows: Row[] = [], overEmbree: number[] = [], overThree: number[] = [], plain: number[] = [];
  const batched: number[] = [], overStreams: number[] = [];
  for (const [name, setting] of Object.entries(await settings())) {
    await writeWork(scratch, setting);
    const outcomes = new Map<Side, Outcome[]>(SIDES.map((side) => [side, []]));
    for (let round = 0; round < ROUNDS; round++) {
      for (const [side, list] of outcomes) {
        list.push(await measure(side, scratch));
        checkAgreement(side, outcomes.get("bvh")![0], list[round]);
      }
    }
    const medians = (figure: (outcome: Outcome) => number): number[] =>
      SIDES.map((side) => median(outcomes.get(side)!.map(figure)));

    for (const kind of KINDS) {
      const speeds = medians((outcome) => outcome[kind].perSecond / 1e6);
      const [bvh, embree, bvh2, three] = speeds, shown = speeds.map((speed) => speed.toFixed(2));
      overEmbree.push(bvh / embree);
      overThree.push(bvh / three);
      if (name.startsWith("bunny")) plain.push(bvh2 / three);
      rows.push({
        work: `${name}, ${kind}, million rays/s`,
        ours: `${shown[0]} (bvh2 ${shown[2]})`,
        peer: `Embree ${shown[1]} (three-mesh-bvh ${shown[3]})`,
        ratio: bvh / embree,
      });
    }
    const [ourBatches, theirBatches] = medians(({ batches }) => (batches?.perSecond ?? 0) / 1e6);
    const [, theirSingles] = medians(({ blocks }) => (blocks?.perSecond ?? 0) / 1e6);
    batched.push(ourBatches / theirSingles);
    overStreams.push(ourBatches / theirBatches);
    rows.push({
      work: `${name}, primary in batches of 8 × 8, million rays/s`,
      ours: ourBatches.toFixed(2),
      peer: `Embree ${theirSingles.toFixed(2)} one by one (${theirBatches.toFixed(2)} in batches)`,
      ratio: ourBatches / theirSingles,
    });
    if (!name.endsWith("1.1M")) continue;
    const [ours, theirs] = medians((outcome) => outcome.build);
    const [time, peer] = [`${ours.toFixed(2)} s`, `Embree ${theirs.toFixed(2)} s`];
    rows.push({
      work: `${name}, build time`,
      ours: time,
      peer,
      ratio: ours / theirs,
      target: { atMost: 2.5 },
    });
  }
  const mean = (work: string, peer: string, ratios: number[], atLeast: number): Row => (
    { work: `geometric mean, ${work}`, peer, ratio: geometricMean(ratios), target: { atLeast } }
  );
  return [
    ...rows,
    mean("bvh", "Embree", overEmbree, 0.8),
    mean("bvh in batches", "Embree, one by one", batched, 1.3),
    {
      work: "geometric mean, bvh in batches",
      peer: "Embree in batches",
      ratio: geometricMean(overStreams),
    },
    mean("bvh", "three-mesh-bvh", overThree, 6),
    mean("bvh2 on the bunnies", "three-mesh-bvh", plain, 2),
  ];
}
