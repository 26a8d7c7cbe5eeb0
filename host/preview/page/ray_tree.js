/** A pixel's rays, as a nested list. */
import { byId, element, short } from "./panel.js";

/** @typedef {import("../../render/probe.ts").RayNode} RayNode */

/** Deep glass can give a pixel many thousands. */
const MOST_RAYS = 500;

/** One line for a ray, with the rest of what is known in its tooltip. @param {RayNode} ray */
function lineOf({ kind, origin, direction, hit, occluded }) {
  const badge = element("b", kind), line = element("div", badge, " ");
  badge.dataset.kind = kind;
  if (hit) {
    line.append(
      `hits ${hit.name ?? `object ${hit.object}`} `,
      element("small", `t = ${short(hit.t)}`),
    );
  } else line.append(hit === null ? "misses" : occluded ? "is blocked" : "is clear");
  const facts = { origin, direction, point: hit?.point, normal: hit?.normal, uv: hit?.uv };
  line.title = Object.entries(facts).filter(([, values]) => values)
    .map(([name, values]) => `${name}: ${short(...values)}`)
    .concat(hit ? `primitive: ${hit.primitive}` : []).join("\n");
  return line;
}

/**
 * @param {readonly RayNode[]} rays
 * @param {{ left: number }} room How many more may be listed.
 */
function listOf(rays, room) {
  const list = element("ul");
  for (const ray of rays) {
    if (room.left-- <= 0) {
      list.append(element("li", "…"));
      break;
    }
    const item = list.appendChild(element("li", lineOf(ray)));
    if (ray.children.length > 0) item.append(listOf(ray.children, room));
  }
  return list;
}

/** @param {import("../../render/probe.ts").RayTree | string} tree Or the text to show for it. */
export function showTree(tree = "Click a pixel to see the rays of its first sample.") {
  const isText = typeof tree === "string", swatch = byId("swatch");
  byId("tree").replaceChildren(
    isText ? element("p", tree) : listOf(tree.rays, { left: MOST_RAYS }),
  );
  byId("pixel").textContent = isText ? "" : `pixel ${tree.pixel.join(", ")}`;
  swatch.hidden = isText;
  if (isText) return;
  swatch.style.background = `color(srgb-linear ${tree.color.join(" ")})`;
  swatch.title = `linear ${short(...tree.color)}`;
}
