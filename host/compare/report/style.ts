import { Html } from "./html.ts";

/** The colours of Okabe and Ito, which colour-blind readers can tell apart. */
const SERIES = [
  "#0072b2",
  "#e69f00",
  "#009e73",
  "#cc79a7",
  "#56b4e9",
  "#d55e00",
  "#b8a800",
  "#888",
];

export const STYLE: Html = new Html(`
:root {
  color-scheme: light dark;
  --faint: light-dark(#5d6570, #9aa3b0);
  --line: light-dark(#e1e4e8, #30353d);
  --card: light-dark(#fff, #1c2026);
}
body {
  max-width: 70rem; margin: 0 auto; padding: 2rem 1.25rem 3rem;
  font: 15px/1.5 system-ui, sans-serif; font-variant-numeric: tabular-nums;
  color: light-dark(#1b1f24, #e6e9ee); background: light-dark(#f6f7f9, #13161a);
}
h1 { margin: 0; font-size: 1.7rem; line-height: 1.25; }
h2 { margin: 2.5rem 0 0; padding-top: 1.25rem; border-top: 1px solid var(--line); font-size: 1.35rem; }
h3 { margin: 2rem 0 0; font-size: 1.1rem; }
h1, h2, p, dd, .name { overflow-wrap: anywhere; }
p { margin: 0.25rem 0 0.9rem; color: var(--faint); }
figure, dl, .table, .verdict {
  margin: 0; padding: 0.8rem 1rem;
  border: 1px solid var(--line); border-radius: 8px; background: var(--card);
}
.verdict { margin: 1rem 0; color: inherit; border-left: 4px solid #009e73; }
.verdict.fault { border-left-color: #d5302e; }
.table { margin-bottom: 1rem; overflow-x: auto; }
table { width: 100%; border-collapse: collapse; font-size: 0.9rem; }
th, td { padding: 0.35rem 0.5rem; text-align: right; white-space: nowrap; }
th:first-child { text-align: left; }
thead th { color: var(--faint); font-weight: 500; }
tbody th { white-space: normal; }
tbody tr { border-top: 1px solid var(--line); }
figcaption { color: var(--faint); font-size: 0.9rem; }
figcaption strong { margin-right: 0.4rem; color: CanvasText; font-size: 1rem; }
.charts, .maps { display: grid; gap: 1rem; }
.charts { grid-template-columns: repeat(auto-fill, minmax(min(24rem, 100%), 1fr)); }
.charts:not(.small) figcaption::first-letter { text-transform: uppercase; }
.chart {
  display: grid; grid-template-columns: fit-content(40%) 1fr minmax(4.5rem, auto);
  gap: 0.3rem 0.75rem; align-items: center; margin-top: 0.6rem; font-size: 0.9rem;
}
.value { text-align: right; white-space: nowrap; }
.track { position: relative; height: 1rem; }
.bar { display: block; min-width: 1px; height: 100%; border-radius: 0 3px 3px 0; }
.bar, .keys b, .histogram b { background: var(--series); }
.clipped { mask: linear-gradient(to right, #000 80%, transparent); }
.track i {
  position: absolute; top: 25%; height: 50%; box-sizing: border-box; border-inline: 1px solid;
  background: linear-gradient(currentColor 0 0) center / 100% 1px no-repeat;
}
${SERIES.map((color, index) => `.series-${index} { --series: ${color}; }`).join("\n")}
.maps, .small, .curves { grid-template-columns: repeat(auto-fill, minmax(min(18rem, 100%), 1fr)); }
.maps figure { padding: 0; overflow: hidden; }
.maps figcaption { padding: 0.5rem 1rem; }
.maps img { display: block; width: 100%; height: auto; }
.boxes {
  display: grid; gap: 0.5rem; margin-bottom: 0.5rem;
  grid-template-columns: repeat(auto-fill, minmax(min(15rem, 100%), 1fr));
}
.boxes figure { padding: 0; overflow: hidden; }
.boxes figcaption { padding: 0.3rem 0.7rem; }
.plain, .over { display: block; width: 100%; background-size: 100% 100%; }
.histogram { display: flex; gap: 1px; height: 3.5rem; margin: 0.5rem 0 1.2rem; }
.histogram span { flex: 1; position: relative; display: flex; align-items: end; }
.histogram span { border-bottom: 1px solid var(--line); }
.histogram b { flex: 1; }
.histogram i { position: absolute; top: 100%; left: 50%; translate: -50%; font-style: normal; }
.histogram i, .axis { color: var(--faint); font-size: 0.75rem; }
.axis { margin: 0; text-align: center; }
.keys { display: flex; flex-wrap: wrap; gap: 0.2rem 1.2rem; color: inherit; }
.keys b { display: inline-block; width: 0.7rem; height: 0.7rem; margin-right: 0.4rem; border-radius: 50%; }
svg { display: block; width: 100%; margin-top: 0.4rem; }
svg text { fill: var(--faint); font-size: 12px; text-anchor: middle; }
svg text.up { text-anchor: end; dominant-baseline: middle; }
svg path, svg polyline { fill: none; stroke: var(--series, var(--line)); }
svg polyline { stroke-width: 2; }
svg circle { fill: var(--series); }
dl { display: grid; grid-template-columns: auto minmax(0, 1fr); gap: 0.4rem 1.2rem; margin-top: 0.6rem; }
dt { color: var(--faint); }
dd, pre { margin: 0; white-space: pre-wrap; }
.legend { max-width: 28rem; margin-bottom: 1rem; color: var(--faint); font-size: 0.85rem; }
.legend img { display: block; width: 100%; height: 0.75rem; border-radius: 3px; }
.legend div { display: flex; }
.legend span { flex: 2; text-align: center; }
.legend span:first-child { flex: 1; text-align: left; }
.legend span:last-child { flex: 1; text-align: right; }
`);
