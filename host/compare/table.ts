/** The words and figures of a comparison, for the terminal and the report alike. */
import { GROUPS } from "./ray_capture.ts";
import type { Comparison, Result, Speed } from "./results.ts";

export function showCount(count: number): string {
  return count.toLocaleString("en-US");
}

/** Three significant digits, with no exponent. */
export function showNumber(value: number): string {
  return value.toLocaleString("en-US", {
    minimumSignificantDigits: 3,
    maximumSignificantDigits: 3,
  });
}

export function showTime(seconds: number): string {
  return seconds < 1 ? `${showNumber(seconds * 1000)} ms` : `${showNumber(seconds)} s`;
}

export function showBytes(bytes: number): string {
  if (bytes < 1000) return `${Math.round(bytes)} B`;
  return bytes < 1e6 ? `${showNumber(bytes / 1e3)} kB` : `${showNumber(bytes / 1e6)} MB`;
}

function showSpeed(speed: Speed | undefined): string {
  if (!speed) return "-";
  const { raysPerSecond, slowest, fastest } = speed;
  return `${showNumber(raysPerSecond / 1e6)} ±${
    Math.round(50 * (fastest - slowest) / raysPerSecond)
  }%`;
}

function totalRays({ rays }: Comparison): number {
  return GROUPS.reduce((total, group) => total + rays[group], 0);
}

/** What was traced, in one sentence. */
export function describeRays(comparison: Comparison): string {
  const { width, height, primitives, rays } = comparison;
  const kinds = GROUPS.map((group) => `${showCount(rays[group])} ${group}`).join(", ");
  return `${showCount(primitives)} primitive${primitives === 1 ? "" : "s"} and ${
    showCount(totalRays(comparison))
  } rays ` +
    `(${kinds}) at ${width} × ${height} pixels.`;
}

/** The heading, and a row for each accelerator. */
export function cellsOf({ results, rays }: Comparison): string[][] {
  const groups = GROUPS.filter((group) => rays[group] > 0);
  const row = (result: Result): string[] => [
    result.accelerator.replace(/\p{Cc}/gu, "\ufffd"), // A terminal would obey control characters.
    result.wasm ? "Wasm" : "JS",
    showTime(result.buildSeconds),
    showBytes(result.bytes),
    showSpeed(result),
    ...groups.map((group) => showSpeed(result.byKind[group])),
    showNumber(result.nodeVisitsPerRay),
    showNumber(result.primitiveTestsPerRay),
    `${showCount(result.mismatches)} of ${showCount(result.raysChecked)}`,
  ];
  return [
    [
      "accelerator",
      "code",
      "build",
      "memory",
      "Mrays/s",
      ...groups,
      "nodes",
      "tests",
      "mismatches",
    ],
    ...results.map(row),
  ];
}

/** How to read the table. */
export function footnotes(comparison: Comparison): string[] {
  const sampled = comparison.results.filter(({ raysTimed }) => raysTimed < totalRays(comparison));
  return [
    `Speeds are millions of rays a second on one thread: the median of ${comparison.rounds} ` +
    "rounds, ± half their range.",
    "Nodes and tests are for each ray. Mismatches are against brute force.",
    ...sampled.map(({ accelerator, raysTimed }) =>
      `${accelerator} is too slow for every ray, so it got a sample of ${showCount(raysTimed)}.`
    ),
  ];
}

/** A sentence or two for each accelerator that got a ray wrong. */
export function faults({ results }: Comparison): string[] {
  return results.filter(({ mismatches }) => mismatches > 0).map((result) =>
    `${result.accelerator} disagrees with brute force on ${showCount(result.mismatches)} of ` +
    `${showCount(result.raysChecked)} rays. ${result.example}`
  );
}

/** The comparison as text in columns. */
export function formatTable(comparison: Comparison): string {
  const rows = cellsOf(comparison);
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  const lines = rows.map((row) =>
    row.map((cell, i) => i < 2 ? cell.padEnd(widths[i]) : cell.padStart(widths[i])).join("  ")
  );
  const heading = `${comparison.scene}: ${describeRays(comparison)}`;
  return [heading, "", ...lines, "", ...footnotes(comparison)].join("\n");
}
