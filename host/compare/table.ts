/** The tables of a comparison, for the terminal and the report alike. */
import { showBytes, showCount, showNumber, showTime } from "./format.ts";
import { type Mean, meansOf } from "./means.ts";
import { GROUPS } from "./ray_capture.ts";
import type { Comparison, Result, SceneComparison, Speed } from "./results.ts";
import { headlines } from "./verdict.ts";

/** A heading and then rows. The first cell of each is a name. */
export type Table = readonly (readonly string[])[];

type Column<Row> = readonly [heading: string, cell: (row: Row) => string];

function tabulate<Row extends Mean>(rows: readonly Row[], columns: readonly Column<Row>[]): Table {
  return [
    ["accelerator", ...columns.map(([heading]) => heading)],
    ...rows.map((row) => [row.accelerator, ...columns.map(([, cell]) => cell(row))]),
  ];
}

function showSpeed(speed: Speed | undefined): string {
  if (!speed) return "-";
  const { raysPerSecond, slowest, fastest } = speed;
  const spread = Math.round(50 * (fastest - slowest) / raysPerSecond);
  return `${showNumber(raysPerSecond / 1e6)} ±${spread}%`;
}

const COSTS: readonly Column<Mean>[] = [
  ["code", ({ wasm }) => wasm ? "Wasm" : "JS"],
  ["build", ({ buildSeconds }) => showTime(buildSeconds)],
  ["memory", ({ bytes }) => showBytes(bytes)],
  ["Mrays/s", showSpeed],
];

const WORK: readonly Column<Mean>[] = [
  ["visits", ({ nodeVisitsPerRay }) => showNumber(nodeVisitsPerRay)],
  ["tests", ({ primitiveTestsPerRay }) => showNumber(primitiveTestsPerRay)],
];

export function speedTable({ results, rays }: SceneComparison): Table {
  const kinds = GROUPS.filter((group) => rays[group] > 0)
    .map((group): Column<Result> => [group, ({ byKind }) => showSpeed(byKind[group])]);
  return tabulate(results, [...COSTS, ...kinds, ...WORK, [
    "mismatches",
    ({ mismatches, raysChecked }) => `${showCount(mismatches)} of ${showCount(raysChecked)}`,
  ]]);
}

export function structureTable({ results }: SceneComparison): Table {
  const counts = (["nodes", "leaves", "depth", "references"] as const)
    .map((
      key,
    ): Column<Result> => [key, ({ structure }) => structure ? showCount(structure[key]) : "-"]);
  return tabulate(results, [...counts, [
    "SAH cost",
    ({ structure }) => structure ? showNumber(structure.sahCost) : "-",
  ]]);
}

export function scalingTable({ scaling }: SceneComparison): Table {
  const rows = [...Map.groupBy(scaling, ({ accelerator }) => accelerator).values()].flat();
  return tabulate(rows, [
    ["primitives", (row) => showCount(row.primitives)],
    ...COSTS.slice(1),
    ...WORK,
  ]);
}

export function meansTable(comparison: Comparison): Table {
  return tabulate(meansOf(comparison), [...COSTS, ...WORK]);
}

function totalRays({ rays }: SceneComparison): number {
  return GROUPS.reduce((total, group) => total + rays[group], 0);
}

/** What was traced, in one sentence. */
export function describeRays(scene: SceneComparison): string {
  const { width, height, primitives, rays } = scene;
  const kinds = GROUPS.map((group) => `${showCount(rays[group])} ${group}`).join(", ");
  return `${showCount(primitives)} primitive${primitives === 1 ? "" : "s"} and ` +
    `${showCount(totalRays(scene))} rays (${kinds}) at ${width} × ${height} pixels.`;
}

/** A sentence for each accelerator that was timed on only some of the rays. */
export function sampleNotes(scene: SceneComparison): string[] {
  return scene.results.filter(({ raysTimed }) => raysTimed < totalRays(scene))
    .map(({ accelerator, raysTimed }) =>
      `${accelerator} is too slow for every ray, so it got a sample of ${showCount(raysTimed)}.`
    );
}

/** How to read the tables. */
export function footnotes({ rounds }: Comparison): string[] {
  return [
    `Speeds are millions of rays a second on one thread: the median of ${rounds} ` +
    `round${rounds === 1 ? "" : "s"}, ± half their range.`,
    "Visits to nodes and tests of primitives are for each ray. Mismatches are against brute force.",
  ];
}

function inColumns(table: Table): string[] {
  const widths = table[0].map((_, column) => Math.max(...table.map((row) => row[column].length)));
  const pad = (cell: string, column: number): string =>
    column === 0 || table[0][column] === "code"
      ? cell.padEnd(widths[column])
      : cell.padStart(widths[column]);
  return table.map((row) => row.map(pad).join("  "));
}

/** The comparison as text in columns. */
export function formatTables(comparison: Comparison): string {
  const { scenes } = comparison,
    blocks = scenes.flatMap((scene) => [
      [`${scene.scene}: ${describeRays(scene)}`],
      [...inColumns(speedTable(scene)), ...sampleNotes(scene)],
      inColumns(structureTable(scene)),
      scene.scaling.length > 0 ? inColumns(scalingTable(scene)) : [],
    ]);
  if (scenes.length > 1) {
    blocks.push(
      [`Geometric means over ${scenes.length} scenes:`],
      inColumns(meansTable(comparison)),
    );
  }
  // A terminal would obey the control characters in a name.
  return [...blocks, footnotes(comparison), headlines(comparison)].filter(({ length }) =>
    length > 0
  )
    .map((lines) => lines.map((line) => line.replace(/\p{Cc}/gu, "\ufffd")).join("\n")).join(
      "\n\n",
    );
}
