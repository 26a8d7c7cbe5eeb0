/** Joins the parts of the page to the server's socket. ../protocol.ts has the messages. */
import { followView, forgetBoxes, onBoxControls, showBoxes } from "./boxes.js";
import { onControls, showLoss, showState } from "./panel.js";
import { draw, mark, onGestures } from "./picture.js";
import { showTree } from "./ray_tree.js";
import { showWalk } from "./walk.js";

const RETRY_MS = 1000;

/** @type {WebSocket} */
let socket;
/** @type {import("../protocol.ts").State | undefined} */
let state;
/** @type {import("../protocol.ts").ClientMessage | undefined} The request for the ray tree on show. */
let inspection;

/** @param {import("../protocol.ts").ClientMessage} message */
function send(message) {
  if (socket.readyState !== WebSocket.OPEN) return;
  socket.send(JSON.stringify(message));
  if (["choose", "denoise", "boxes"].includes(message.type)) return;
  // A pixel's rays hold until the camera moves.
  inspection = message.type === "inspect" ? message : undefined;
  mark(inspection);
  if (inspection) socket.send(JSON.stringify({ ...inspection, type: "walk" }));
  else showTree(), showWalk();
}

/** @param {MessageEvent<string | Blob>} event */
function receive({ data }) {
  if (data instanceof Blob) return draw(data, state.frame), followView(state, true);
  const update = JSON.parse(data);
  if ("tree" in update) return inspection && showTree(update.tree);
  if ("walk" in update) return inspection && showWalk(update.walk);
  if ("boxes" in update) return showBoxes(update.boxes);
  if (inspection && update.state.loads !== state.loads) send(inspection);
  showState(state = update.state);
  followView(state);
}

function connect() {
  socket = new WebSocket(`ws://${location.host}/socket`);
  socket.onmessage = receive;
  socket.onclose = () => {
    showLoss();
    forgetBoxes();
    setTimeout(connect, RETRY_MS);
  };
}

connect();
showTree();
showWalk();
onBoxControls(send);
onGestures(send);
onControls(send);
