import { basename } from "@std/path";
import { showNumber } from "../format.ts";
import { meansOf } from "../means.ts";
import type { Comparison, SceneComparison } from "../results.ts";
import {
  describeRays,
  footnotes,
  meansTable,
  sampleNotes,
  speedTable,
  structureTable,
  type Table,
} from "../table.ts";
import { faults, headlines } from "../verdict.ts";
import { boxPictures } from "./boxes.ts";
import { costCharts, meanCharts, speedCharts } from "./charts.ts";
import { scalingCharts, sweepCharts } from "./curves.ts";
import { heatMaps } from "./heat_maps.ts";
import { histogramCharts } from "./histograms.ts";
import { type Html, html, label } from "./html.ts";
import { STYLE } from "./style.ts";

/** The page runs no script and fetches nothing, whatever a scene or a plugin is called. */
const POLICY = "default-src 'none'; img-src data:; style-src 'unsafe-inline'";

/** The comparison as one HTML page that needs no other file. */
export default function reportPage(comparison: Comparison): string {
  const { scenes } = comparison, several = scenes.length > 1;
  const title = `Accelerators on ${
    several ? `${scenes.length} scenes` : basename(scenes[0].scene)
  }`;
  return html`
    <!DOCTYPE html>
    <html lang="en">
      <head>
        <meta charset="utf-8">
        <meta name="viewport" content="width=device-width, initial-scale=1">
        <meta http-equiv="Content-Security-Policy" content="${POLICY}">
        <title>${title}</title>
        <style>${STYLE}</style>
      </head>
      <body>
        <h1>${title}</h1>
        <p>Raydock replayed the same rays through each accelerator. ${footnotes(comparison).join(
          " ",
        )}</p>
        ${verdict(comparison)} ${several ? means(comparison) : ""}
        ${scenes.map((scene, index) => sceneSection(scene, `scene-${index}`))}
        ${method(comparison)}
      </body>
    </html>
  `.source.trimStart();
}

function verdict(comparison: Comparison): Html | Html[] {
  const wrong = faults(comparison);
  if (wrong.length > 0) return wrong.map((text) => html`<p class="verdict fault">${text}</p>`);
  const [first = "", ...rest] = headlines(comparison);
  return html`<p class="verdict"><b>${first}</b> ${
    rest.join(" ")
  } Every ray checked agrees with brute force.</p>`;
}

function means(comparison: Comparison): Html {
  const means = meansOf(comparison);
  return html`
    <h2>Means</h2>
    <p>Geometric means over the scenes.</p>
    ${table(meansTable(comparison))}
    <div class="charts">${meanCharts(means)}</div>
    ${part("Sweep", "Lower is better.", sweepCharts(means))}
  `;
}

/** A titled part of the page, or nothing if it has no content. */
function part(title: string, text: string, content: Html | Html[]): Html | string {
  return [content].flat().length === 0 ? "" : html`<h3>${title}</h3><p>${text}</p>${content}`;
}

function grid(figures: Html[], kind = ""): Html | Html[] {
  return figures.length === 0 ? [] : html`<div class="charts ${kind}">${figures}</div>`;
}

function sceneSection(scene: SceneComparison, id: string): Html {
  const { results, scaling } = scene;
  const parts = [
    part(
      "Speed",
      "Longer is better. A whisker runs from the slowest round to the fastest.",
      grid(speedCharts(scene)),
    ),
    part(
      "Cost",
      "Shorter is better. A bar that fades out is too long for its chart.",
      grid(costCharts(results)),
    ),
    part("Sweep", "Lower is better.", sweepCharts(results)),
    part(
      "Scaling",
      "The same rays, through even samples of the scene's primitives. Both axes are logarithmic, " +
        "so growth in step with the primitives is a straight line, and growth with their logarithm flattens.",
      scaling.length > 0 ? scalingCharts(scaling) : [],
    ),
    part(
      "Structure",
      "Nodes include leaves and empty cells. The SAH cost is the visits and tests expected of a " +
        "random line through the scene that nothing stops.",
      [table(structureTable(scene)), grid(histogramCharts(results), "small")].flat(),
    ),
    part(
      "Boxes and cells",
      "Nodes at one depth are blue, and leaves down to it amber. Lines behind a surface are faint, " +
        "and empty cells are left out.",
      boxPictures(scene, id),
    ),
    part(
      "Where the work goes",
      "Node visits and primitive tests for all the rays of each pixel, on one scale.",
      heatMaps(scene),
    ),
  ];
  return html`
    <h2>${scene.scene}</h2>
    <p>${describeRays(scene)} ${sampleNotes(scene).join(" ")}</p>
    ${table(speedTable(scene))} ${parts}
  `;
}

function method({ environment, scenes, rounds }: Comparison): Html {
  const { command, date, processor, cores, memoryBytes, system, raydock, deno, v8 } = environment;
  const settings = new Set(
    scenes.flatMap(({ results }) => results)
      .map(({ accelerator, parameters }) => `${accelerator}  ${JSON.stringify(parameters)}`),
  );
  const facts = {
    Command: html`<pre>${command}</pre>`,
    Machine: `${processor}, ${cores} logical cores, ${
      showNumber(memoryBytes / 2 ** 30)
    } GiB, ${system}`,
    Versions: `Raydock ${raydock}, Deno ${deno}, V8 ${v8}`,
    Date: date,
    Rounds: rounds,
    Rays: scenes.map(({ scene, width, height, samples, seed, integrator }) =>
      html`<pre>${scene}  ${JSON.stringify({ width, height, samples, seed, integrator })}</pre>`
    ),
    Parameters: html`<pre>${[...settings].join("\n")}</pre>`,
  };
  const items = Object.entries(facts).map(([name, fact]) =>
    html`
      <dt>${name}</dt>
      <dd>${fact}</dd>
    `
  );
  return html`
    <h2>How it was measured</h2>
    <dl>${items}</dl>
  `;
}

function table([heading, ...rows]: Table): Html {
  const body = rows.map(([name, ...cells]) =>
    html`<tr><th scope="row">${label(name)}</th>${cells.map((cell) => html`<td>${cell}</td>`)}</tr>`
  );
  return html`
    <div class="table">
      <table>
        <thead>
          <tr>${heading.map((cell) => html`<th scope="col">${cell}</th>`)}</tr>
        </thead>
        <tbody>${body}</tbody>
      </table>
    </div>
  `;
}
