import { encode } from "npm:fast-png@8.0.0";
import type { Viewport } from "../../structure/viewport.ts";
import type { SceneComparison } from "../results.ts";
import { type Html, html, label, pngUrl } from "./html.ts";

/** The surfaces behind the boxes, in greys that are dark enough for the lines to stand out. */
function clay({ width, height, shades }: Viewport): string {
  const data = shades.map((shade) => shade === 0 ? 16 : 40 + 0.4 * shade);
  return pngUrl(encode({ width, height, data, channels: 1 }));
}

/** The plain render, and beside it each structure's boxes at some depths. */
export function boxPictures(
  { width, height, results, pictures }: SceneComparison,
  id: string,
): Html {
  const { plain, viewport, boxes } = pictures!;
  const render = pngUrl(encode({ width, height, data: plain, channels: 4 }));
  const rows = results.map(({ accelerator }, index) => {
    const figures = boxes[index].map(({ depth, png }) =>
      html`
        <figure>
          <img class="over" src="${pngUrl(
            png,
          )}" alt="The boxes of ${accelerator} at depth ${depth}">
          <figcaption><strong class="name">${label(
            accelerator,
          )}</strong> depth ${depth}</figcaption>
        </figure>
      `
    );
    if (figures.length === 0 && index > 0) return "";
    return html`
      <div class="boxes">
        <figure><div class="plain" role="img" aria-label="The scene"></div><figcaption>The plain render</figcaption></figure>
        ${figures}
      </div>
    `;
  });
  // Each picture that repeats is stored once, as a background.
  const rules = html`#${id} .plain { aspect-ratio: ${Number(width)} / ${
    Number(height)
  }; background-image: url(${render}); }
    #${id} .over { background-image: ${viewport ? `url(${clay(viewport)})` : "none"}; }`;
  const note = viewport
    ? ""
    : html`<p>Boxes are not drawn for a camera that bends straight lines.</p>`;
  return html`
    <style>${rules}</style>
    <div id="${id}">${note}${rows}</div>
  `;
}
