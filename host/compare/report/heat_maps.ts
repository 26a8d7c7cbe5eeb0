import { encode } from "npm:fast-png@8.0.0";
import { showCount } from "../format.ts";
import type { HeatMap, SceneComparison } from "../results.ts";
import { type Html, html, label, pngUrl } from "./html.ts";

/** From cold to hot in sRGB, growing steadily lighter. */
const STOPS = [[8, 8, 31], [84, 26, 128], [204, 56, 97], [250, 153, 38], [255, 250, 191]];

const PALETTE = Array.from({ length: 256 }, (_, index) => {
  const place = index / 256 * (STOPS.length - 1), cold = Math.floor(place);
  return STOPS[cold].map((low, i) => Math.round(low + (place - cold) * (STOPS[cold + 1][i] - low)));
});

/** A map of each accelerator's work, all on one scale, and the legend of that scale. */
export function heatMaps({ pictures, results, width, height }: SceneComparison): Html {
  const { maps } = pictures!, hottest = topOfScale(maps);
  const figures = maps.map(({ heat, step }, index) => {
    const { accelerator } = results[index];
    const mean = heat.reduce((sum, work) => sum + work, 0) / heat.length;
    const source = picture(heat.map((work) => work / hottest), Math.ceil(width / step));
    return html`
      <figure>
        <img src="${source}" width="${width}" height="${height}" alt="The work of ${accelerator}">
        <figcaption><strong class="name">${label(accelerator)}</strong> ${showCount(
          Math.round(mean),
        )} a pixel</figcaption>
      </figure>
    `;
  });
  const ramp = picture(Float32Array.from(PALETTE, (_, index) => index / 255), 256);
  const ticks = [0, 1, 2, 3, 4].map((tick) =>
    html`<span>${showCount(hottest * tick / 4)}${tick === 4 ? "+" : ""}</span>`
  );
  return html`
    <div class="legend"><img src="${ramp}" alt="The scale of colours"><div>${ticks}</div></div>
    <div class="maps">${figures}</div>
  `;
}

/** A round number that nearly all pixels stay under. Accelerators too slow to map in full burn out. */
function topOfScale(maps: readonly HeatMap[]): number {
  const finest = Math.min(...maps.map(({ step }) => step));
  const tops = maps.filter(({ step }) => step === finest)
    .map(({ heat }) => heat.toSorted()[Math.floor(0.99 * heat.length)]);
  const quarter = Math.max(1, ...tops.map((top) => top / 4));
  const unit = 10 ** Math.floor(Math.log10(quarter));
  return 4 * Math.ceil(quarter / unit) * unit;
}

/** A PNG of heats from 0 to 1, as a data URL. */
function picture(heats: Float32Array, width: number): string {
  const data = Uint8Array.from(heats, (heat) => Math.round(255 * Math.min(heat, 1)));
  const png = encode({ width, height: heats.length / width, data, channels: 1, palette: PALETTE });
  return pngUrl(png);
}
