import { showBytes, showNumber, showTime } from "../format.ts";
import type { Mean } from "../means.ts";
import { GROUPS } from "../ray_capture.ts";
import type { Result, SceneComparison, Speed } from "../results.ts";
import { type Html, html, label, seriesClass } from "./html.ts";

interface Bar {
  readonly value: number;
  /** The ends of a whisker. */
  readonly range?: readonly [number, number];
}

interface Chart<Row> {
  readonly title: string;
  readonly unit: string;
  readonly show: (value: number) => string;
  readonly barOf: (result: Row) => Bar;
}

/** A bar this many times the median would flatten the rest, so it runs off the chart instead. */
const OUTLIER = 20;

function speedChart<Row>(title: string, speedOf: (result: Row) => Speed | undefined): Chart<Row> {
  return {
    title,
    unit: "million rays a second",
    show: (value) => showNumber(value / 1e6),
    barOf(result): Bar {
      const speed = speedOf(result);
      return { value: speed?.raysPerSecond ?? 0, range: speed && [speed.slowest, speed.fastest] };
    },
  };
}

function costChart(
  title: string,
  unit: string,
  key: "nodeVisitsPerRay" | "primitiveTestsPerRay" | "buildSeconds" | "bytes",
  show: (value: number) => string,
): Chart<Mean> {
  return { title, unit, show, barOf: (result) => ({ value: result[key] }) };
}

export function speedCharts({ results, rays }: SceneComparison): Html[] {
  const kinds = GROUPS.filter((group) => rays[group] > 0).map((group) =>
    speedChart<Result>(`${group} rays`, ({ byKind }) => byKind[group])
  );
  return [speedChart<Result>("all rays", (result) => result), ...kinds].map((chart) =>
    draw(chart, results)
  );
}

export function meanCharts(means: readonly Mean[]): Html[] {
  return [draw(speedChart<Mean>("speed", (mean) => mean), means), ...costCharts(means)];
}

export function costCharts(results: readonly Mean[]): Html[] {
  return [
    costChart("node visits", "for each ray", "nodeVisitsPerRay", showNumber),
    costChart("primitive tests", "for each ray", "primitiveTestsPerRay", showNumber),
    costChart("build time", "once, from a cold start", "buildSeconds", showTime),
    costChart("memory", "shared by all threads", "bytes", showBytes),
  ].map((chart) => draw(chart, results));
}

function draw<Row extends Mean>(
  { title, unit, show, barOf }: Chart<Row>,
  results: readonly Row[],
): Html {
  const bars = results.map(barOf);
  const ends = bars.map(({ value, range }) => range?.[1] ?? value).sort((a, b) => a - b);
  const full = ends.findLast((end) => end <= OUTLIER * ends[ends.length >> 1]) || ends.at(-1) || 1;
  const percent = (value: number): string => `${Math.min(100 * value / full, 100).toFixed(1)}%`;
  const rows = bars.map(({ value, range }, index) => {
    const whisker = range
      ? html`<i style="left: ${percent(range[0])}; width: ${percent(range[1] - range[0])}"></i>`
      : "";
    const classes = `bar ${seriesClass(index)}${value > full ? " clipped" : ""}`;
    return html`
      <span class="name">${label(results[index].accelerator)}</span>
      <span class="track"><b class="${classes}" style="width: ${percent(
        value,
      )}"></b>${whisker}</span>
      <span class="value">${show(value)}</span>
    `;
  });
  return html`
    <figure>
      <figcaption><strong>${title}</strong> ${unit}</figcaption>
      <div class="chart">${rows}</div>
    </figure>
  `;
}
