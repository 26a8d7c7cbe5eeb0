import { type Confinement, workerOptions } from "./confinement.ts";
import { type Admission, type Call, fromFailure, type Reply } from "./protocol.ts";

/** An object in another thread. Its methods take and return plain data. */
export type Remote<Service> = {
  readonly [Name in keyof Service]: Service[Name] extends (...args: infer Args) => infer Result
    ? (...args: Args) => Promise<Awaited<Result>>
    : never;
};

/** A worker, as the main thread sees it. */
export class Thread {
  readonly #worker: Worker;
  readonly #waiting = new Map<number, PromiseWithResolvers<unknown>>();
  #calls = 0;
  #death: Error | undefined;

  /** `onAdmitted` hears of the third-party modules that the worker says it is about to run. */
  constructor(confinement: Confinement, onAdmitted: (modules: readonly string[]) => void) {
    this.#worker = new Worker(new URL("./worker.ts", import.meta.url), workerOptions(confinement));
    this.#worker.onmessage = ({ data }: MessageEvent<Reply | null>) => {
      if (data?.admitted) onAdmitted(data.admitted);
      else if (data) this.#receive(data);
    };
    this.#worker.onerror = (event) => {
      event.preventDefault();
      this.close(new Error(`a worker failed: ${event.message}`));
    };
  }

  /** The worker's instance of the class that a module exports by default. It is made at once. */
  service<Service>(module: string): Remote<Service> {
    // If this fails, the next call fails in the same way, and is heard.
    this.#call({ module, args: [] }).catch(() => {});
    return new Proxy({}, {
      get: (_target, method: string) =>
        method === "then"
          ? undefined
          : (...args: unknown[]) => this.#call({ module, method, args }),
    }) as Remote<Service>;
  }

  /** Has the worker fetch these modules and be sealed, before it answers any later call. */
  admit(modules: readonly string[]): void {
    this.#worker.postMessage({ admit: modules } satisfies Admission);
  }

  /** Ends the worker, even in the middle of a call. Calls under way, and later ones, fail. */
  close(reason: Error = new Error("the worker was closed")): void {
    this.#death ??= reason;
    this.#worker.terminate();
    for (const { reject } of this.#waiting.values()) reject(reason);
    this.#waiting.clear();
  }

  #call(call: Omit<Call, "id">): Promise<unknown> {
    if (this.#death) return Promise.reject(this.#death);
    const id = this.#calls++, reply = Promise.withResolvers<unknown>();
    this.#worker.postMessage(
      { id, ...call },
      call.args.filter((arg) => arg instanceof MessagePort),
    );
    this.#waiting.set(id, reply);
    return reply.promise;
  }

  #receive({ id, value, failure }: Reply): void {
    if (id === undefined) return failure && this.close(fromFailure(failure));
    if (failure) this.#waiting.get(id)?.reject(fromFailure(failure));
    else this.#waiting.get(id)?.resolve(value);
    this.#waiting.delete(id);
  }
}
