/** Joins the parts of the page to the server's socket. ../protocol.ts has the messages. */
import { onControls, showLoss, showState } from "./panel.js";
import { draw, mark, onGestures } from "./picture.js";
import { showTree } from "./ray_tree.js";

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
  if (message.type === "choose") return;
  // A pixel's rays hold until the camera moves.
  inspection = message.type === "inspect" ? message : undefined;
  mark(inspection);
  if (!inspection) showTree();
}

/** @param {MessageEvent<string | Blob>} event */
function receive({ data }) {
  if (data instanceof Blob) return draw(data, state.frame);
  const update = JSON.parse(data);
  if ("tree" in update) return inspection && showTree(update.tree);
  if (inspection && update.state.loads !== state.loads) send(inspection);
  showState(state = update.state);
}

function connect() {
  socket = new WebSocket(`ws://${location.host}/socket`);
  socket.onmessage = receive;
  socket.onclose = () => {
    showLoss();
    setTimeout(connect, RETRY_MS);
  };
}

connect();
showTree();
onGestures(send);
onControls(send);
