/** A worker's entry: it answers calls, and turns every way of dying into a reply. */
import { InputError } from "../../core/mod.ts";
import { describeThrow } from "../base/errors.ts";
import { type Admission, type Call, type Reply, toFailure } from "./protocol.ts";
import { admitAlso } from "./third_party.ts";

type Service = Record<string, (...args: unknown[]) => unknown>;

const scope = self as unknown as Worker & { close(): void };
const send: (reply: Reply) => void = scope.postMessage.bind(scope);
const services = new Map<string, Promise<Service>>();
let admitting: Promise<void> | undefined;

async function answer({ id, module, method, args }: Call): Promise<void> {
  try {
    if (admitting) await admitting;
    if (!services.has(module)) services.set(module, import(module).then((m) => new m.default()));
    const service = await services.get(module)!;
    send({ id, value: method && await service[method](...args) });
  } catch (error) {
    send({ id, failure: toFailure(error) });
  }
}

function reportStray(event: Event, error: unknown): void {
  event.preventDefault();
  const { cause, hint } = describeThrow(error);
  send({
    failure: toFailure(new InputError(`a plugin failed in the background: ${cause}`, { hint })),
  });
}

scope.addEventListener("message", ({ data }: MessageEvent<Call | Admission>) => {
  if ("admit" in data) admitting = admitAlso(data.admit);
  else answer(data);
});
addEventListener("error", (event) => reportStray(event, event.error));
addEventListener("unhandledrejection", (event) => reportStray(event, event.reason));

// Standard output is for results, and a worker that closed itself would be waited for in vain.
console.log = console.info = console.debug = console.error;
scope.close = Deno.exit = () => {
  throw new Error("it tried to end the program");
};
