/** A pixel's ray on its way through the structure: a list of steps, and each one's box. */
import { byId, element, short } from "./panel.js";

/** @typedef {import("../structure_views.ts").WalkStep} Step */

/** Deeper steps are indented no further. */
const MOST_INDENTS = 24;

const slider = byId("step"), list = byId("steps");

/** @type {readonly Step[]} */
let steps = [];

/** @param {Step} step */
function lineOf({ action: { type, id, t, primitives }, depth }) {
  const isLeaf = primitives !== undefined;
  const kind = type === "enter"
    ? isLeaf ? "leaf" : "node"
    : type === "test" && t !== undefined
    ? "hit"
    : type;
  const text = {
    node: `at depth ${depth}`,
    leaf: primitives ? `of ${primitives}, at depth ${depth}` : `empty, at depth ${depth}`,
    hit: `primitive ${id}`,
    test: `misses primitive ${id}`,
    repeat: `primitive ${id} again`,
  }[kind];
  const badge = element("b", kind);
  const line = element(
    "li",
    badge,
    ` ${text} `,
    element("small", t === undefined ? "" : `t = ${short(t)}`),
  );
  badge.dataset.kind = kind;
  line.style.paddingLeft = `${0.3 * (1 + Math.min(depth, MOST_INDENTS))}rem`;
  return line;
}

/** @param {readonly Step[]} shown */
function pathOf(shown) {
  return shown.flatMap(({ edges }) => edges).map(([x0, y0, x1, y1]) => `M${x0} ${-y0}L${x1} ${-y1}`)
    .join("");
}

/** Draws a step's box, inside those of the nodes that led to it. @param {number} index */
function select(index) {
  const ancestors = [];
  for (let at = index, depth = steps[index]?.depth; at-- > 0;) {
    if (steps[at].depth < depth) ancestors.push(steps[at]), depth = steps[at].depth;
  }
  byId("ancestors").setAttribute("d", pathOf(ancestors));
  for (const id of ["halo", "current"]) {
    byId(id).setAttribute("d", pathOf(steps.slice(index, index + 1)));
  }
  slider.value = index;
  byId("step-value").textContent = `${index + 1} of ${steps.length}`;
  list.querySelector("[aria-current]")?.removeAttribute("aria-current");
  const line = list.children[index];
  line?.setAttribute("aria-current", "step");
  if (line) list.scrollTop = line.offsetTop - list.clientHeight / 2;
}

/** @param {import("../structure_views.ts").Walk} walk */
function summaryOf({ steps, cut, nodeVisits, primitiveTests }) {
  const count = (type, noun) => {
    const { length } = steps.filter(({ action }) => action.type === type);
    return `${length} ${noun}${length === 1 ? "" : "s"}`;
  };
  return `${cut ? "In its first steps it" : "It"} enters ${count("enter", "node")} and tests ${
    count("test", "primitive")
  }. ` +
    `The traversal's own count: ${nodeVisits} visited, ${primitiveTests} tested.`;
}

/** @param {import("../structure_views.ts").Walk | string} walk Or the text to show for it. */
export function showWalk(walk = "Click a pixel to follow its ray through the structure.") {
  const isText = typeof walk === "string";
  steps = isText ? [] : walk.steps;
  byId("walk-summary").textContent = isText ? walk : summaryOf(walk);
  byId("stepper").hidden = list.hidden = steps.length === 0;
  list.replaceChildren(...steps.map(lineOf));
  slider.max = steps.length - 1;
  const nearest = steps.findLastIndex(({ action }) =>
    action.type === "test" && action.t !== undefined
  );
  select(Math.max(nearest, 0));
}

slider.oninput = () => select(slider.valueAsNumber);
list.onclick = ({ target }) => {
  const index = [...list.children].indexOf(target.closest("li"));
  if (index >= 0) select(index);
};
