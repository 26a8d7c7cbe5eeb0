/** The picture, and what the pointer and the keys do on it. */
import { byId } from "./panel.js";

/** @typedef {(message: import("../protocol.ts").ClientMessage) => void} Send */

/** A press that strays no further than this, in CSS pixels, is a click. */
const CLICK_SLACK = 4;
/** What the wheel's units come to in zoom: pixels, lines and pages. */
const ZOOM_RATES = [0.0012, 0.04, 0.5];
const KEY_STEP = 1 / 36;
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
const ZOOM_KEYS = { "+": -0.1, "=": -0.1, "-": 0.1 };

const canvas = byId("picture");
let received = 0, drawn = 0;

/**
 * @param {Blob} png
 * @param {import("../protocol.ts").Frame} frame
 */
export async function draw(png, { width, height, step }) {
  const turn = ++received, bitmap = await createImageBitmap(png);
  // A small picture can be decoded sooner than the large one before it.
  if (turn > drawn) {
    drawn = turn;
    Object.assign(canvas, { width, height });
    canvas.getContext("2d").drawImage(bitmap, 0, 0, bitmap.width * step, bitmap.height * step);
    byId("frame").style.setProperty("--aspect", width / height);
    byId("frame").hidden = false;
  }
  bitmap.close();
}

/** @param {{ x: number, y: number } | undefined} pixel The one to ring. */
export function mark(pixel) {
  const marker = byId("marker");
  marker.hidden = !pixel;
  if (!pixel) return;
  marker.style.left = `${100 * (pixel.x + 0.5) / canvas.width}%`;
  marker.style.top = `${100 * (pixel.y + 0.5) / canvas.height}%`;
}

/** @param {PointerEvent} event */
function pixelAt({ clientX, clientY }) {
  const { left, top, width, height } = canvas.getBoundingClientRect();
  const index = (share, count) => Math.max(0, Math.min(Math.floor(share * count), count - 1));
  return {
    x: index((clientX - left) / width, canvas.width),
    y: index((clientY - top) / height, canvas.height),
  };
}

/**
 * Follows one press to its end.
 * @param {PointerEvent} press
 * @param {Send} send
 */
function follow(press, send) {
  const type = press.shiftKey || press.button > 0 ? "pan" : "orbit";
  let last = press;
  canvas.setPointerCapture(press.pointerId);
  canvas.onpointermove = (event) => {
    const x = event.clientX - last.clientX, y = event.clientY - last.clientY;
    if (!event.isPrimary || last === press && Math.hypot(x, y) <= CLICK_SLACK) return;
    last = event;
    canvas.classList.add("dragged");
    send({ type, x: x / canvas.clientHeight, y: y / canvas.clientHeight });
  };
  canvas.onpointerup = canvas.onpointercancel = (event) => {
    canvas.onpointermove = canvas.onpointerup = canvas.onpointercancel = null;
    canvas.classList.remove("dragged");
    const isClick = last === press && press.button === 0 && event.type === "pointerup";
    if (isClick) send({ type: "inspect", ...pixelAt(press) });
  };
}

/** @param {KeyboardEvent} event */
function gestureOf({ key, shiftKey, ctrlKey, metaKey, altKey }) {
  if (ctrlKey || metaKey || altKey) return;
  if (key in ZOOM_KEYS) return { type: "zoom", y: ZOOM_KEYS[key] };
  const [x, y] = ARROWS[key]?.map((sign) => sign * KEY_STEP) ?? [];
  if (key in ARROWS) return { type: shiftKey ? "pan" : "orbit", x, y };
}

/** @param {Send} send */
export function onGestures(send) {
  canvas.onpointerdown = (event) => void (event.isPrimary && follow(event, send));
  canvas.oncontextmenu = (event) => event.preventDefault();
  canvas.onwheel = (event) => {
    event.preventDefault();
    if (event.deltaY) send({ type: "zoom", y: event.deltaY * ZOOM_RATES[event.deltaMode] });
  };
  canvas.onkeydown = (event) => {
    const gesture = gestureOf(event);
    if (!gesture) return;
    event.preventDefault();
    send(gesture);
  };
}
