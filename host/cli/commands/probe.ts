import type { Triple } from "../../../core/mod.ts";
import type { WorkerPool } from "../../engine/worker_pool.ts";
import type { RayNode } from "../../render/probe.ts";
import { standardInput } from "../../threads/prompts.ts";
import { type Flags, UsageError } from "../flags.ts";
import { lineBatches, parseRay } from "../ray_input.ts";
import { withScene } from "../with_scene.ts";

async function castInput({ primary }: WorkerPool): Promise<void> {
  let line = 0;
  for await (const batch of lineBatches(standardInput())) {
    const rays: [Triple, Triple][] = [];
    try {
      for (const text of batch.map((text) => text.replace(/#.*/, "").trim())) {
        line++;
        if (text) rays.push(parseRay(text, line));
      }
    } finally {
      // The rays before a bad line still get their answers.
      const hits = await primary.cast(rays);
      if (hits.length > 0) console.log(hits.map((hit) => JSON.stringify(hit)).join("\n"));
    }
  }
}

function short(values: readonly number[]): string {
  return `(${values.map((value) => Number(value.toPrecision(5))).join(", ")})`;
}

function outline({ kind, origin, direction, hit, occluded, children }: RayNode): string[] {
  const name = hit?.name === undefined ? "" : ` ${JSON.stringify(hit.name)}`;
  const outcome = hit
    ? `hits object ${hit.object}${name} at t = ${Number(hit.t.toPrecision(7))}, normal ${
      short(hit.normal)
    }`
    : hit === null
    ? "misses"
    : `is ${occluded ? "blocked" : "clear"}`;
  const head = `${kind} ray from ${short(origin)} along ${short(direction)} ${outcome}`;
  return [head, ...children.flatMap(outline).map((line) => `  ${line}`)];
}

export default function probe([file]: string[], flags: Flags): Promise<number> {
  const pixel = flags.match("pixel", /^(\d+),\s*(\d+)$/, "like 320,240")?.map(Number);
  return withScene(file, flags, { threads: 1 }, async ({ pool, summary: { image } }) => {
    if (!pixel) return await castInput(pool), 0;
    const [x, y] = pixel;
    if (x >= image.width || y >= image.height) {
      throw new UsageError(
        `--pixel ${x},${y} lies outside the ${image.width}x${image.height} picture`,
      );
    }
    const tree = await pool.primary.rayTree(x, y);
    const lines = [`pixel ${x},${y} is ${short(tree.color)}`, ...tree.rays.flatMap(outline)];
    console.log(flags.has("json") ? JSON.stringify(tree) : lines.join("\n"));
    return 0;
  });
}
