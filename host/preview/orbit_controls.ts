import type { Choice } from "../../core/mod.ts";
import { type Triple, Vec3 } from "../../core/vec3.ts";
import type { Summary } from "../engine/summary.ts";
import type { Gesture } from "./protocol.ts";

/** The least angle between the line of sight and `up`, along which there is no right or left. */
const POLE = 0.01;
/** How far zooming may change the distance, as a factor either way. */
const ZOOM_RANGE = 1e6;
/** The angle of view that panning assumes, in degrees, for a camera that states none. */
const USUAL_FOV = 40;

function clamp(value: number, min: number, max: number): number {
  return Math.min(Math.max(value, min), max);
}

/** Carries the scene's camera around the point that it looks at, as on a turntable. */
export class OrbitControls {
  /** The camera of the scene's file. */
  readonly written: string;
  /** Whether it has left the place that the scene gives it. */
  moved = false;
  #home!: Choice;
  #view!: Summary["view"];
  readonly #parameters: object;
  readonly #from = new Vec3();
  readonly #at = new Vec3();

  constructor(written: unknown, summary: Summary) {
    this.written = JSON.stringify([written]);
    this.#parameters = typeof written === "object" ? { ...written } : {};
    this.settle(summary);
  }

  /** Takes the scene's own view from a new load. A camera that was moved stays where it is. */
  settle({ camera: type, view }: Summary): void {
    this.#home = { type, ...this.#parameters };
    this.#view = view;
    if (!this.moved) this.reset();
  }

  reset(): void {
    this.#from.copy(Vec3.of(this.#view.from));
    this.#at.copy(Vec3.of(this.#view.at));
    this.moved = false;
  }

  /** The camera to render with. Its numbers are rounded here, so that its YAML is short and exact. */
  get choice(): Choice {
    if (!this.moved) return this.#home;
    const unit = Math.floor(Math.log10(this.#offset().length())) - 4;
    const rounded = (point: Vec3): number[] =>
      point.toArray().map((value) => {
        const units = Math.round(value / 10 ** unit);
        return Number.isSafeInteger(units) ? Number(`${units}e${unit}`) : value;
      });
    const place = { from: rounded(this.#from), at: rounded(this.#at) };
    // The first `place` only sets the order of the keys.
    return { type: this.#home.type, ...place, up: this.#view.up, ...this.#parameters, ...place };
  }

  move(gesture: Gesture): void {
    const offset = this.#offset(), up = Vec3.of(this.#view.up).normalize();
    const right = new Vec3().cross(up, offset).normalize();
    if (gesture.type === "zoom") this.#zoom(offset, gesture.y);
    else if (gesture.type === "pan") this.#pan(offset, right, gesture.x, gesture.y);
    else orbit(offset, right, up, -Math.PI * gesture.x, -Math.PI * gesture.y);
    this.#from.copy(this.#at).add(offset);
    this.moved = true;
  }

  /** From the point that it looks at to the camera. */
  #offset(): Vec3 {
    return between(this.#at.toArray(), this.#from.toArray());
  }

  #zoom(offset: Vec3, amount: number): void {
    const home = between(this.#view.at, this.#view.from).length(), now = offset.length();
    offset.scale(clamp(now * Math.exp(amount), home / ZOOM_RANGE, home * ZOOM_RANGE) / now);
  }

  /** What lies as far away as `at` follows the pointer. */
  #pan(offset: Vec3, right: Vec3, x: number, y: number): void {
    const { fov } = this.#home, top = new Vec3().cross(offset, right).normalize();
    const angle = (typeof fov === "number" ? fov : USUAL_FOV) * Math.PI / 180;
    const height = 2 * Math.tan(angle / 2) * offset.length();
    this.#at.addScaled(right, -x * height).addScaled(top, y * height);
  }
}

function between(start: Triple, end: Triple): Vec3 {
  return Vec3.of(end).subtract(Vec3.of(start));
}

/** Swings `offset` about `up` by `turn`, and away from `up` by `tilt`. */
function orbit(offset: Vec3, right: Vec3, up: Vec3, turn: number, tilt: number): void {
  const length = offset.length(), front = new Vec3().cross(right, up);
  const polar = clamp(Math.atan2(offset.dot(front), offset.dot(up)) + tilt, POLE, Math.PI - POLE);
  offset.copy(front).scale(Math.cos(turn)).addScaled(right, Math.sin(turn)).scale(Math.sin(polar))
    .addScaled(up, Math.cos(polar)).scale(length);
}
