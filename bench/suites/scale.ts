/** How time and memory grow with the job. Memory is the whole process's peak resident size. */
import { join } from "@std/path";
import type { Triangles } from "../../core/mod.ts";
import { fitted, merged, readMesh, subdivide, writeObj } from "../meshes.ts";
import { dataPath, type Row } from "../suite.ts";
import { amount, type Usage, usage } from "../usage.ts";

function growth(work: string, large: Usage, small: Usage, atMost?: number): Row {
  const [ours, peer] = [large, small].map(({ seconds }) => `${seconds.toFixed(2)} s`);
  const ratio = large.seconds / small.seconds;
  return {
    work,
    ours,
    peer: `a tenth of it ${peer}`,
    ratio,
    target: atMost ? { atMost } : undefined,
  };
}

async function meshes(scratch: string): Promise<Row[]> {
  const bunny = subdivide(subdivide(await readMesh("stanford-bunny")));
  const copy = (i: number): Triangles => fitted(bunny, [i % 5, 0, Math.floor(i / 5)], 1);
  const [small, large] = [join(scratch, "small.obj"), join(scratch, "large.obj")];
  await writeObj(small, copy(0));
  await writeObj(large, merged(Array.from({ length: 10 }, (_, i) => copy(i))));
  const [one, two, ten] = [await usage(small, 1), await usage(small, 2), await usage(large, 2)];
  return [
    amount("an OBJ of 1.1M triangles, memory", two.megabytes, "MB", 600),
    amount("of that, the second thread", two.megabytes - one.megabytes, "MB", 60),
    growth("an OBJ of 11M triangles, load and build", ten, two, 12),
    amount("its memory", ten.megabytes * 1e6 / ten.primitives, "bytes a triangle", 200),
  ];
}

async function instances(scratch: string, count: number, threads: number): Promise<Usage> {
  const scene = join(scratch, "instances.yaml");
  const file = JSON.stringify(dataPath("data/meshes/stanford-bunny.obj.gz"));
  const items = Array.from({ length: count }, (_, i) => {
    const place = `{ translate: [${i % 100 / 5}, 0, ${Math.floor(i / 100) / 5}] }`;
    return `  - { type: instance, of: bunny, transform: [${place}] }\n`;
  });
  const head = `definitions:\n  bunny: { type: mesh, file: ${file} }\nobjects:\n`;
  await Deno.writeTextFile(scene, head + items.join(""));
  return await usage(scene, threads);
}

async function manifests(scratch: string): Promise<Row[]> {
  const rows: Row[] = [];
  for (const threads of [1, 2]) {
    const [one, many] = [
      await instances(scratch, 1, threads),
      await instances(scratch, 10_000, threads),
    ];
    const work = `10,000 bunnies in YAML, memory over one, ${
      threads === 1 ? "one thread" : "two threads"
    }`;
    rows.push(amount(work, many.megabytes - one.megabytes, "MB", 50));
    if (threads === 1) continue;
    const most = await instances(scratch, 100_000, threads);
    rows.push(growth("100,000 bunnies in YAML, load and build", most, many));
    rows.push(amount("their memory over one", most.megabytes - one.megabytes, "MB"));
  }
  return rows;
}

/** A mesh of 4,800 triangles, named by 500 objects. */
async function repeatedMesh(scratch: string): Promise<Row> {
  const scene = join(scratch, "repeated.json"), file = join(scratch, "repeated.obj");
  const { positions, indices } = await readMesh("fandisk");
  await writeObj(file, fitted({ positions, indices: indices.subarray(0, 3 * 4800) }, [0, 0, 0], 1));
  const objects = Array.from({ length: 500 }, (_, i) => ({
    type: "mesh",
    file,
    transform: [{ translate: [i % 25, 0, Math.floor(i / 25)] }],
  }));
  await Deno.writeTextFile(scene, JSON.stringify({ objects }));
  return amount(
    "500 objects that name one mesh of 4,800 triangles, memory",
    (await usage(scene, 2)).megabytes,
    "MB",
  );
}

export default async function scale(scratch: string): Promise<Row[]> {
  return [...await meshes(scratch), ...await manifests(scratch), await repeatedMesh(scratch)];
}
