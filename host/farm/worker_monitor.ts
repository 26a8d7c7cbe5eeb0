import { InputError } from "../../core/error.ts";
import { VERSION } from "../base/version.ts";
import type { Peer } from "./presence.ts";
import { errorFrom } from "./protocol.ts";

/** Tells the user who works for a render and who cannot, and ends one that nobody works for. */
export class WorkerMonitor {
  readonly #label: string;
  readonly #timeout: number;
  readonly #note: (text: string) => void;
  readonly #reported = new Set<string>();
  #said = "";
  #lastSeen: number | undefined;

  /** `label` is the farm's address, and `timeout` the milliseconds to wait for a worker. */
  constructor(label: string, timeout: number, note: (text: string) => void) {
    this.#label = label;
    this.#timeout = timeout;
    this.#note = note;
  }

  /** Those of the workers that are `present` who can take part. `faults` has `JobError`s, by id. */
  update(present: readonly Peer[], faults: Readonly<Record<string, string>>, now: number): Peer[] {
    const fitting = present.filter(({ version }) => version === VERSION);
    const others = new Set(present.map(({ version }) => version)).difference(new Set([VERSION]));
    const mismatch = `Raydock ${[...others].sort().join(" and ")}, and this is ${VERSION}`;
    if (fitting.length === 0 && others.size > 0 && this.#lastSeen === undefined) {
      throw new InputError(`the workers run ${mismatch}`, { hint: "Use one version everywhere." });
    }

    const workers = fitting.filter(({ id }) => !faults[id]);
    const reasons = fitting.flatMap(({ id }) => faults[id] || []);
    for (const reason of reasons) this.#report(reason);
    const seconds = this.#timeout / 1000;
    const hint = `Start one on each machine with: raydock worker ${this.#label}`;
    if (workers.length > 0 || this.#lastSeen === undefined) this.#lastSeen = now;
    if (now - this.#lastSeen > this.#timeout) {
      throw reasons.length > 0
        ? errorFrom(
          reasons[0],
          (worker) => `That was on ${worker}, and no other worker could help.`,
        )
        : new InputError(`there has been no worker for ${seconds} s`, { hint });
    }

    const threads = workers.reduce((sum, worker) => sum + worker.threads, 0);
    const status = workers.length > 0
      ? `Workers: ${workers.length}, threads: ${threads}`
      : `There are no workers${
        reasons.length > 0 ? " that can help" : ""
      }; waiting ${seconds} s for one\n  ${hint}`;
    const text = others.size > 0 ? `${status}\nwarning: some workers run ${mismatch}` : status;
    if (text !== this.#said) this.#note(this.#said = text);
    return workers;
  }

  #report(reason: string): void {
    if (this.#reported.has(reason)) return;
    this.#reported.add(reason);
    this.#note(
      `warning: ${errorFrom(reason, (worker) => `So ${worker} has handed its work back.`)}`,
    );
  }
}
