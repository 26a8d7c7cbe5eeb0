import { InputError } from "../../core/error.ts";
import { VERSION } from "../base/version.ts";
import type { Peer } from "./presence.ts";

/** Time enough to start a worker, or for one to start again. */
const TIMEOUT_SECONDS = 30;

/** Tells the user who works for a render, and ends one that nobody works for. */
export class WorkerMonitor {
  readonly #label: string;
  readonly #note: (text: string) => void;
  #said = "";
  #lastSeen: number | undefined;

  /** `label` is the farm's address. */
  constructor(label: string, note: (text: string) => void) {
    this.#label = label;
    this.#note = note;
  }

  /** Those of the workers that are `present` who can take part. `now` is in seconds. */
  update(present: readonly Peer[], now: number = performance.now() / 1000): Peer[] {
    const workers = present.filter(({ version }) => version === VERSION);
    const others = new Set(present.map(({ version }) => version)).difference(new Set([VERSION]));
    const mismatch = `Raydock ${[...others].sort().join(" and ")}, and this is ${VERSION}`;
    const hint = `Start one on each machine with: raydock worker ${this.#label}`;

    if (workers.length === 0 && others.size > 0 && this.#lastSeen === undefined) {
      throw new InputError(`the workers run ${mismatch}`, { hint: "Use one version everywhere." });
    }
    if (workers.length > 0 || this.#lastSeen === undefined) this.#lastSeen = now;
    if (now - this.#lastSeen > TIMEOUT_SECONDS) {
      throw new InputError(`there has been no worker for ${TIMEOUT_SECONDS} s`, { hint });
    }

    const threads = workers.reduce((sum, worker) => sum + worker.threads, 0);
    const status = workers.length > 0
      ? `Workers: ${workers.length}, threads: ${threads}`
      : `There are no workers; waiting ${TIMEOUT_SECONDS} s for one\n  ${hint}`;
    const text = others.size > 0 ? `${status}\nwarning: some workers run ${mismatch}` : status;
    if (text !== this.#said) this.#note(this.#said = text);
    return workers;
  }
}
