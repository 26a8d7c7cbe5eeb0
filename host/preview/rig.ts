import type { Choice } from "../../core/mod.ts";
import { type Triple, Vec3 } from "../../core/vec3.ts";
import type { Summary } from "../engine/scene_service.ts";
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

/** A value in YAML's flow style. */
function flow(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(flow).join(", ")}]`;
  if (typeof value === "object" && value !== null) {
    const entries = Object.entries(value).filter(([, item]) => item !== undefined);
    return `{ ${entries.map(([key, item]) => `${flow(key)}: ${flow(item)}`).join(", ")} }`;
  }
  const isWord = typeof value === "string" && /^(?!(true|false|null)$)[a-z][\w-]*$/i.test(value);
  return isWord ? value : JSON.stringify(value);
}

/** Carries the scene's camera around the point that it looks at, as on a turntable. */
export class Rig {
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

  /** The camera to render with. Its numbers are rounded here, so that `yaml` is short and exact. */
  get choice(): Choice {
    if (!this.moved) return this.#home;
    const unit = Math.floor(Math.log10(this.#arm().length())) - 4;
    const rounded = (point: Vec3): number[] =>
      point.toArray().map((value) => {
        const units = Math.round(value / 10 ** unit);
        return Number.isSafeInteger(units) ? Number(`${units}e${unit}`) : value;
      });
    const place = { from: rounded(this.#from), at: rounded(this.#at) };
    // The first `place` only sets the order of the keys.
    return { type: this.#home.type, ...place, up: this.#view.up, ...this.#parameters, ...place };
  }

  /** The camera as a manifest would have it. */
  get yaml(): string {
    const lines = Object.entries(this.choice).filter(([, value]) => value !== undefined);
    return `camera:\n${lines.map(([key, value]) => `  ${flow(key)}: ${flow(value)}\n`).join("")}`;
  }

  move(gesture: Gesture): void {
    const arm = this.#arm(), up = Vec3.of(this.#view.up).normalize();
    const right = new Vec3().cross(up, arm).normalize();
    if (gesture.type === "zoom") this.#zoom(arm, gesture.y);
    else if (gesture.type === "pan") this.#pan(arm, right, gesture.x, gesture.y);
    else orbit(arm, right, up, -Math.PI * gesture.x, -Math.PI * gesture.y);
    this.#from.copy(this.#at).add(arm);
    this.moved = true;
  }

  /** From the point that it looks at to the camera. */
  #arm(): Vec3 {
    return between(this.#at.toArray(), this.#from.toArray());
  }

  #zoom(arm: Vec3, amount: number): void {
    const home = between(this.#view.at, this.#view.from).length(), now = arm.length();
    arm.scale(clamp(now * Math.exp(amount), home / ZOOM_RANGE, home * ZOOM_RANGE) / now);
  }

  /** What lies as far away as `at` follows the pointer. */
  #pan(arm: Vec3, right: Vec3, x: number, y: number): void {
    const { fov } = this.#home, top = new Vec3().cross(arm, right).normalize();
    const angle = (typeof fov === "number" ? fov : USUAL_FOV) * Math.PI / 180;
    const height = 2 * Math.tan(angle / 2) * arm.length();
    this.#at.addScaled(right, -x * height).addScaled(top, y * height);
  }
}

function between(start: Triple, end: Triple): Vec3 {
  return Vec3.of(end).subtract(Vec3.of(start));
}

/** Swings `arm` about `up` by `turn`, and away from `up` by `tilt`. */
function orbit(arm: Vec3, right: Vec3, up: Vec3, turn: number, tilt: number): void {
  const length = arm.length(), front = new Vec3().cross(right, up);
  const polar = clamp(Math.atan2(arm.dot(front), arm.dot(up)) + tilt, POLE, Math.PI - POLE);
  arm.copy(front).scale(Math.cos(turn)).addScaled(right, Math.sin(turn)).scale(Math.sin(polar))
    .addScaled(up, Math.cos(polar)).scale(length);
}
