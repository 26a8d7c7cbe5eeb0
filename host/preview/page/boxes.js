/** The accelerator's boxes over the picture, and the slider for their depth. */
import { byId } from "./panel.js";

const FIGURES = ["nodes", "leaves", "references", "sahCost"];
const COUNT = new Intl.NumberFormat("en-US", { maximumFractionDigits: 1 });

const toggle = byId("show-boxes"), slider = byId("depth"), overlay = byId("boxes");

/** @type {(message: import("../protocol.ts").ClientMessage) => void} */
let send;
/** Names the scene and the camera that the server has now. */
let view = "";
/** Whether the server has settled on that view, so that it has time to draw. */
let settled = false;
/** What was last asked for. One request is out at a time, so a dragged slider builds no queue. */
let asked = { view: "", depth: -1 }, waiting = false;

function update() {
  const depth = slider.valueAsNumber;
  byId("depth-value").textContent = depth;
  byId("structure").hidden = !toggle.checked;
  if (!toggle.checked || asked.view !== view) overlay.hidden = true;
  if (!toggle.checked || !settled || waiting || asked.view === view && asked.depth === depth) {
    return;
  }
  asked = { view, depth }, waiting = true;
  send({ type: "boxes", depth });
}

/**
 * Call it for each new state, and again with `hasPicture` when a picture follows that.
 * @param {import("../protocol.ts").State} state
 */
export function followView({ loads, camera, frame, phase }, hasPicture = false) {
  const now = `${loads} ${camera?.yaml}`;
  if (now !== view || phase === "loading") view = now, settled = false;
  else if (hasPicture && frame.step === 1) settled = true;
  update();
}

/** Forgets a request that the server will never answer. */
export function forgetBoxes() {
  asked = { view: "", depth: -1 }, waiting = settled = false;
}

/** @param {import("../structure_views.ts").Boxes | string} boxes Or why there are none. */
export function showBoxes(boxes) {
  const isText = typeof boxes === "string";
  byId("no-boxes").textContent = isText ? boxes : "";
  byId("no-boxes").hidden = !isText;
  byId("figures").hidden = byId("depths").hidden = isText;
  if (!isText) {
    slider.max = boxes.figures.depth;
    for (const name of FIGURES) byId(name).textContent = COUNT.format(boxes.figures[name]);
    const bytes = Uint8Array.from(atob(boxes.png), (letter) => letter.charCodeAt(0));
    URL.revokeObjectURL(overlay.src);
    overlay.src = URL.createObjectURL(new Blob([bytes], { type: "image/png" }));
    overlay.dataset.depth = boxes.depth;
  }
  overlay.hidden = isText;
  waiting = false;
  update();
}

/** @param {typeof send} sender */
export function onBoxControls(sender) {
  send = sender;
  slider.oninput = update;
  toggle.onchange = () => {
    asked = { ...asked, depth: -1 };
    update();
  };
}
