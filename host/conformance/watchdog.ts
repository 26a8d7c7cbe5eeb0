/** Runs the conformance suite in a worker, and ends the worker if a plugin hangs in it. */
import { InputError, type Kind } from "../../core/mod.ts";
import type { Confinement } from "../threads/confinement.ts";
import type { Remote, Thread } from "../threads/thread.ts";
import { ThreadGroup } from "../threads/thread_group.ts";
import type { Parameters } from "./fixture.ts";
import { type Call, Heartbeat } from "./heartbeat.ts";
import type PluginService from "./plugin_service.ts";
import type { TestRequest } from "./plugin_service.ts";
import type { Trial } from "./suite.ts";

const RULE = "Every call of a plugin returns. If this one is only slow, allow it more with " +
  "--time.";
const POLL_MS = 100;
/** Between two calls of a plugin the suite may be loading its own modules. */
const SECONDS_OF_OWN_WORK = 15;

/** The result for one plugin. */
export interface Verdict {
  readonly kind: Kind;
  readonly name: string;
  readonly conforms: boolean;
  readonly trials: readonly Trial[];
}

export interface WatchOptions {
  readonly confinement: Confinement;
  /** How long one call may take. */
  readonly seconds: number;
}

class Hang extends Error {
  constructor({ name, ray }: Call, seconds: number) {
    const what = name
      ? `\`${name}\``
      : "Code outside its methods, such as a getter or a schema's check,";
    super(`${what} has not returned after ${seconds} s${ray ? `, for ${ray}` : ""}`);
  }
}

class WatchedWorker implements Disposable {
  readonly service: Remote<PluginService>;
  readonly #thread: Thread;
  readonly #heartbeat = new Heartbeat();
  readonly #timer: ReturnType<typeof setInterval>;

  constructor({ confinement, seconds }: WatchOptions) {
    this.#thread = new ThreadGroup(confinement).start();
    this.service = this.#thread.service(import.meta.resolve("./plugin_service.ts"));
    // Polls are counted, and not the time, so that a process that was suspended has not hung.
    let serial: number | undefined, polls = 0;
    this.#timer = setInterval(() => {
      const call = this.#heartbeat.current();
      polls = call.serial === serial ? polls + 1 : 0;
      serial = call.serial;
      const limit = call.name ? seconds : seconds + SECONDS_OF_OWN_WORK;
      if (polls * POLL_MS >= 1000 * limit) this.#thread.close(new Hang(call, limit));
    }, POLL_MS);
  }

  /** Imports the module, and names its plugins. */
  async open(request: TestRequest): Promise<Pick<Verdict, "kind" | "name">[]> {
    try {
      return await this.service.open(request, this.#heartbeat.buffer);
    } catch (error) {
      if (!(error instanceof Hang)) throw error;
      const cause = `the plugin ${request.specifier} hangs as it loads: ${error.message}`;
      throw new InputError(cause, { hint: RULE });
    }
  }

  [Symbol.dispose](): void {
    clearInterval(this.#timer);
    this.#thread.close();
  }
}

/** The trials of one plugin, up to one in which it hangs. */
async function trialsOf(service: Remote<PluginService>, index: number): Promise<Trial[]> {
  const trials: Trial[] = [];
  let parameters: Parameters = {};
  try {
    for (parameters of await service.parameterSets(index)) {
      trials.push(await service.trial(index, parameters));
    }
  } catch (error) {
    if (!(error instanceof Hang)) throw error;
    trials.push({ parameters, findings: [{ rule: RULE, example: error.message }] });
  }
  return trials;
}

/** Tests each plugin of a module, in a worker of its own, so that a hang spares the rest. */
export async function testModule(request: TestRequest, options: WatchOptions): Promise<Verdict[]> {
  const verdicts: Verdict[] = [];
  for (let index = 0, count = 1; index < count; index++) {
    using worker = new WatchedWorker(options);
    const plugins = await worker.open(request), trials = await trialsOf(worker.service, index);
    const conforms = trials.every(({ findings }) => findings.length === 0);
    verdicts.push({ ...plugins[index], conforms, trials });
    count = plugins.length;
  }
  return verdicts;
}
