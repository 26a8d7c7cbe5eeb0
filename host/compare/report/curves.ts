/** Line charts, for sweeps and scaling runs. */
import { showBytes, showCount, showTime } from "../format.ts";
import type { Mean } from "../means.ts";
import type { Result } from "../results.ts";
import { type Html, html, label, seriesClass } from "./html.ts";

/** Places values along one side of a chart, from 0 to 1. */
interface Scale {
  readonly ticks: readonly number[];
  place(value: number): number;
}

/** The horizontal axis that some charts share. */
interface Across<Row> extends Scale {
  readonly title: string;
  valueOf(row: Row): number;
  show(tick: number): string;
}

interface Measure {
  readonly title: string;
  readonly unit: string;
  of(row: Mean): number;
  show(value: number): string;
  /** The ends of a whisker. */
  range?(row: Mean): number[];
}

const short = (value: number): string => showCount(Number(value.toPrecision(3)));

const MEASURES: readonly Measure[] = [
  {
    title: "time",
    unit: "nanoseconds a ray",
    of: ({ raysPerSecond }) => 1e9 / raysPerSecond,
    range: ({ slowest, fastest }) => [1e9 / slowest, 1e9 / fastest],
    show: short,
  },
  { title: "node visits", unit: "for each ray", of: (row) => row.nodeVisitsPerRay, show: short },
  {
    title: "primitive tests",
    unit: "for each ray",
    of: (row) => row.primitiveTestsPerRay,
    show: short,
  },
  { title: "build time", unit: "", of: (row) => row.buildSeconds, show: showTime },
  { title: "memory", unit: "", of: (row) => row.bytes, show: showBytes },
];

/** The plot's edges in a picture of 360 × 220. */
const LEFT = 62, RIGHT = 336, TOP = 10, BOTTOM = 180;

function linearScale(values: readonly number[]): Scale {
  const top = Math.max(...values) || 1, unit = 10 ** Math.floor(Math.log10(top / 5));
  const step = [1, 2, 5, 10].map((times) => times * unit).find((step) => 5 * step >= top) ?? top;
  const ticks = Array.from({ length: Math.ceil(top / step) + 1 }, (_, tick) => tick * step);
  return { ticks, place: (value) => value / ticks.at(-1)! };
}

function logScale(values: readonly number[]): Scale {
  const powers = values.filter((value) => value > 0).map(Math.log10);
  if (powers.length === 0) return logScale([1]);
  const low = Math.floor(Math.min(...powers)), span = Math.ceil(Math.max(...powers)) - low || 1;
  const ticks = Array.from({ length: span + 1 }, (_, tick) => 10 ** (low + tick));
  return { ticks, place: (value) => (Math.log10(value) - low) / span };
}

/** Time and work against each parameter that was swept. Its values are spaced evenly. */
export function sweepCharts(means: readonly Mean[]): Html[] {
  const swept = means.filter(({ sweep }) => sweep);
  return [...Map.groupBy(swept, ({ sweep }) => sweep!.parameter)].map(([title, rows]) => {
    const all = rows.map(({ sweep }) => sweep!.value);
    if (all.every((value) => typeof value === "number")) all.sort((a, b) => a - b);
    const nameOf = (value: unknown): string =>
      typeof value === "string" ? value : JSON.stringify(value);
    const names = [...new Set(all.map(nameOf))];
    return charts(Map.groupBy(rows, ({ sweep }) => sweep!.curve), linearScale, {
      title,
      ticks: names.map((_, index) => index),
      place: (index) => (index + 0.5) / names.length,
      valueOf: ({ sweep }) => names.indexOf(nameOf(sweep!.value)),
      show: (index) => names[index],
    });
  });
}

/** Time and work against the number of primitives, with both axes logarithmic. */
export function scalingCharts(scaling: readonly Result[]): Html {
  return charts(Map.groupBy(scaling, ({ accelerator }) => accelerator), logScale, {
    ...logScale(scaling.map(({ primitives }) => primitives)),
    title: "primitives",
    valueOf: ({ primitives }) => primitives,
    show: (count) => count.toLocaleString("en-US", { notation: "compact" }),
  });
}

function charts<Row extends Mean>(
  curves: Map<string, Row[]>,
  scaleOf: (values: readonly number[]) => Scale,
  across: Across<Row>,
): Html {
  const keys = [...curves.keys()].map((name, index) =>
    html`<span class="name"><b class="${seriesClass(index)}"></b>${label(name)}</span>`
  );
  const sorted = [...curves.values()].map((rows) =>
    rows.toSorted((a, b) => across.valueOf(a) - across.valueOf(b))
  );
  const figures = MEASURES.map((measure) => {
    const up = scaleOf(sorted.flat().flatMap((row) => measure.range?.(row) ?? measure.of(row)));
    return html`
      <figure>
        <figcaption><strong>${measure.title}</strong> ${measure.unit}</figcaption>
        ${plot(sorted, measure, across, up)}
      </figure>
    `;
  });
  return html`
    <p class="keys">${keys}</p>
    <div class="charts curves">${figures}</div>
  `;
}

function plot<Row extends Mean>(
  curves: readonly Row[][],
  measure: Measure,
  across: Across<Row>,
  up: Scale,
): Html {
  const x = (value: number): string => (LEFT + (RIGHT - LEFT) * across.place(value)).toFixed(1);
  const y = (value: number): string => (BOTTOM + (TOP - BOTTOM) * up.place(value)).toFixed(1);
  const rules = up.ticks.map((tick) =>
    html`
      <path d="M${LEFT} ${y(tick)}H${RIGHT}" />
      <text class="up" x="${LEFT - 6}" y="${y(tick)}">${measure.show(tick)}</text>
    `
  );
  const ticks = across.ticks.map((tick) =>
    html`<text x="${x(tick)}" y="${BOTTOM + 16}">${across.show(tick)}</text>`
  );
  const lines = curves.map((rows, index) => {
    // A logarithmic scale has no place for 0.
    const shown = rows.filter((row) =>
      Number.isFinite(up.place(measure.of(row)) + across.place(across.valueOf(row)))
    );
    const points = shown.map((row) => [x(across.valueOf(row)), y(measure.of(row))]);
    const marks = shown.map((row, i) => {
      const [cx, cy] = points[i], [from, to] = measure.range?.(row).map(y) ?? [cy, cy];
      const tip = `${row.accelerator}: ${measure.show(measure.of(row))}`;
      return html`
        <path d="M${cx} ${from}V${to}" />
        <circle cx="${cx}" cy="${cy}" r="3">
          <title>${tip}</title>
        </circle>
      `;
    });
    return html`<g class="${seriesClass(index)}"><polyline points="${
      points.join(" ")
    }" />${marks}</g>`;
  });
  return html`
    <svg viewBox="0 0 360 220" role="img" aria-label="${measure.title} against ${across.title}">
      ${rules}${ticks}${lines}
      <text x="${(LEFT + RIGHT) / 2}" y="${BOTTOM + 34}">${across.title}</text>
    </svg>
  `;
}
