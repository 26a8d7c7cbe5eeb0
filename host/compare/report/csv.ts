import type { Comparison } from "../results.ts";

/** These have different members from row to row, so each stays one cell of JSON. */
const WHOLE = ["parameters", "histograms.leafSize", "histograms.leafDepth"];

/** A spreadsheet would take text that starts so for a formula. */
const FORMULA = /^(\s*[=+\-@＝＋－＠]|[\t\r\n])/;

/** The members of nested objects, under names such as `structure.nodes`. */
function flatten(value: unknown, name: string): [string, unknown][] {
  if (value === null || value === undefined) return [];
  if (typeof value !== "object") return [[name, value]];
  if (Array.isArray(value) || WHOLE.includes(name)) return [[name, JSON.stringify(value)]];
  return Object.entries(value).flatMap(([key, member]) =>
    flatten(member, name ? `${name}.${key}` : key)
  );
}

function cell(value: unknown = ""): string {
  if (typeof value !== "string") return String(value);
  const text = FORMULA.test(value) ? `'${value}` : value;
  return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** A row for each scene and setting, and then for each part of a scaling run (RFC 4180). */
export default function reportCsv({ scenes, rounds, environment }: Comparison): string {
  const rows = (["results", "scaling"] as const).flatMap((list) =>
    scenes.flatMap(({ [list]: results, width, height, samples, seed, integrator }) =>
      results.map((result) => {
        const run = list === "results" ? "whole" : "scaling";
        return new Map(
          flatten(
            { ...result, run, width, height, samples, seed, integrator, rounds, environment },
            "",
          ),
        );
      })
    )
  );
  const names = [...new Set(rows.flatMap((row) => [...row.keys()]))];
  return [names, ...rows.map((row) => names.map((name) => row.get(name)))]
    .map((cells) => `${cells.map((value) => cell(value)).join(",")}\r\n`).join("");
}
