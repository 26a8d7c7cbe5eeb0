import type { Histograms } from "../../structure/measure.ts";
import { showCount } from "../format.ts";
import type { Result } from "../results.ts";
import { type Html, html, label, seriesClass } from "./html.ts";

interface Bin {
  readonly name: string;
  readonly from: number;
  readonly to: number;
}

/** A histogram names at most this many of its bins. */
const MOST_NAMES = 12;

/** Small leaves have a bin each, and larger ones share bins that double. */
const SIZES: readonly Bin[] = [
  ...[0, 1, 2, 3, 4].map((size) => ({ name: `${size}`, from: size, to: size })),
  ...[8, 16, 32].map((to) => ({ name: `≤${to}`, from: to / 2 + 1, to })),
  { name: "more", from: 33, to: Infinity },
];

/** The leaves of each structure by size and by depth, with the same bins for all. */
export function histogramCharts(results: readonly Result[]): Html[] {
  const deepest = Math.max(...results.map(({ structure }) => structure?.depth ?? 0));
  const step = Math.ceil((deepest + 1) / MOST_NAMES);
  const depths = Array.from({ length: deepest + 1 }, (_, depth) => ({
    name: depth % step === 0 ? `${depth}` : "",
    from: depth,
    to: depth,
  }));
  return results.flatMap(({ accelerator, histograms }, index) =>
    !histograms ? [] : html`
      <figure class="${seriesClass(index)}">
        <figcaption><strong class="name">${label(accelerator)}</strong></figcaption>
        ${draw(histograms.leafSize, SIZES, "leaves by size")}
        ${draw(histograms.leafDepth, depths, "leaves by depth")}
      </figure>
    `
  );
}

function draw(counts: Histograms["leafSize"], bins: readonly Bin[], title: string): Html {
  const totals = bins.map(({ from, to }) =>
    Object.entries(counts).reduce(
      (sum, [key, count]) => from <= +key && +key <= to ? sum + count : sum,
      0,
    )
  );
  const most = Math.max(1, ...totals);
  const bars = totals.map((total, index) => {
    const height = total && Math.max(1, 100 * total / most).toFixed(1);
    return html`<span title="${showCount(total)}"><b style="height: ${height}%"></b><i>${
      bins[index].name
    }</i></span>`;
  });
  return html`
    <div class="histogram">${bars}</div>
    <p class="axis">${title} (tallest: ${showCount(most)})</p>
  `;
}
