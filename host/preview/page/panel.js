/** The figures and the controls. All that comes from a scene is set as text, and never as HTML. */

/** @typedef {import("../protocol.ts").State} State */

const ROLES = ["accelerator", "integrator"];
const COPIED_MS = 1200;
const COMPACT = new Intl.NumberFormat("en-US", {
  notation: "compact",
  maximumSignificantDigits: 3,
});

/** @param {string} id */
export function byId(id) {
  return document.getElementById(id);
}

/**
 * @param {string} tag
 * @param {(Node | string)[]} children Strings become text.
 */
export function element(tag, ...children) {
  const node = document.createElement(tag);
  node.append(...children);
  return node;
}

/** @param {readonly number[]} values */
export function short(...values) {
  return values.map((value) => Number(value?.toPrecision(4))).join(", ");
}

/** Leaves an unchanged text alone, so that a selection in it survives. */
function setText(/** @type {string} */ id, text = "–") {
  if (byId(id).textContent !== text) byId(id).textContent = text;
}

/** @param {State} state */
function statusOf({ phase, frame }) {
  if (phase === "loading") return "Loading";
  if (phase === "failed") return "Waiting for a fix";
  if (phase === "done") return `Done, ${frame.goal} ${frame.goal === 1 ? "sample" : "samples"}`;
  return frame ? `Refining, ${frame.samples} of ${frame.goal}` : "Refining";
}

/**
 * @param {import("../protocol.ts").Role} role
 * @param {State} state
 */
function showChoice(role, { names, chosen, scene, phase }) {
  const menu = byId(role), name = chosen[role] ?? "";
  const own = scene && !name && phase !== "loading" ? `${scene[role]}, as` : "As";
  const labels = [`${own} in the scene`, ...new Set([...names[role], name || []].flat())];
  // An open menu would close if its entries were replaced.
  if (labels.join() !== [...menu.options].map((option) => option.textContent).join()) {
    menu.replaceChildren(...labels.map((label, index) => new Option(label, index ? label : "")));
  }
  if (menu.value !== name) menu.value = name;
}

/** @param {State} state */
export function showState(state) {
  const { file, phase, error, scene, camera, frame } = state;
  document.title = `${file} · Raydock`;
  document.body.dataset.phase = phase;
  setText("file", file);
  setText("status", statusOf(state));
  byId("progress").value = frame?.progress ?? 0;
  byId("error").hidden = !error;
  setText("cause", error);

  if (phase === "loading") setText("speed");
  else if (frame?.raysPerSecond) setText("speed", COMPACT.format(frame.raysPerSecond));
  for (const role of ROLES) showChoice(role, state);
  byId("denoise").checked = state.chosen.denoiser ?? scene?.denoiser !== undefined;
  setText("size", frame && `${frame.width} × ${frame.height}`);
  setText("primitives", scene?.primitives.toLocaleString("en-US"));
  setText("build", scene && `${Math.ceil(1000 * scene.buildSeconds).toLocaleString("en-US")} ms`);
  byId("notes").hidden = !scene?.notes.length;
  setText("notes", scene?.notes.join("\n"));

  setText("camera", camera?.yaml);
  byId("copy").disabled = !camera;
  byId("reset").disabled = !camera?.moved;
}

export function showLoss() {
  document.body.dataset.phase = "lost";
  setText("status", "The preview has stopped");
}

async function copyCamera() {
  try {
    await navigator.clipboard.writeText(byId("camera").textContent);
    setText("copy", "Copied");
  } catch {
    getSelection().selectAllChildren(byId("camera"));
    setText("copy", "Press Ctrl-C");
  }
  setTimeout(() => setText("copy", "Copy YAML"), COPIED_MS);
}

/** @param {(message: import("../protocol.ts").ClientMessage) => void} send */
export function onControls(send) {
  for (const role of ROLES) {
    byId(role).onchange = () => send({ type: "choose", role, name: byId(role).value || undefined });
  }
  byId("denoise").onchange = () => send({ type: "denoise", on: byId("denoise").checked });
  byId("reset").onclick = () => send({ type: "reset" });
  byId("copy").onclick = copyCamera;
}
