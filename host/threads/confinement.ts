/** What keeps a stranger's code from owning the machine. docs/confinement.md has its limits. */
import { InputError } from "../../core/error.ts";
import { stopPrompts } from "./prompts.ts";

/** The only files and folders that a worker may read. */
export type Readable = readonly (string | URL)[];

/** What a worker may do. By default: read any file, and fetch the modules that a scene names. */
export interface Confinement {
  /** Leaves it all the permissions of the main thread, whatever else is said here. */
  readonly trusted?: boolean;
  readonly readable?: Readable;
  /** Refuses a third party's URLs and npm packages. */
  readonly safe?: boolean;
}

/** What a confined worker is told as it starts, in its name. */
interface Terms {
  readonly mayPrompt: boolean;
  readonly safe: boolean;
}

const NAME = "confined plugins ";
const ownName = (globalThis as { name?: string }).name;
const terms: Terms | undefined = ownName?.startsWith(NAME)
  ? JSON.parse(ownName.slice(NAME.length))
  : undefined;
let sealed = false;

const DENIED = { write: false, net: false, run: false, ffi: false, env: false, sys: false };

/** The options that start a worker under a confinement. */
export function workerOptions({ trusted, readable, safe = false }: Confinement): WorkerOptions {
  if (trusted) return { type: "module" };
  const name = NAME + JSON.stringify({ mayPrompt: !stopPrompts(), safe } satisfies Terms);
  const permissions = { ...DENIED, read: readable ?? "inherit", import: !safe && "inherit" };
  return { type: "module", name, deno: { permissions } } as WorkerOptions;
}

/** Whether this thread is a confined worker, and has yet to be sealed. */
export function awaitsSeal(): boolean {
  return terms !== undefined && !sealed;
}

/** Whether this thread is a worker that runs under `--safe`. */
export function isSafe(): boolean {
  return terms?.safe ?? false;
}

/** Replaces some functions of an object by ones that refuse, as Deno's own would. */
export function disable(holder: object, ...names: string[]): void {
  for (const name of names) Object.assign(holder, { [name]: refusal(name) });
}

function refusal(name: string): () => never {
  return function (): never {
    throw new Deno.errors.NotCapable(`${name} is not available`);
  };
}

/**
 * Gives up what only loading needs. Call it after third-party modules are fetched and before any of
 * them runs: an import from a computed URL would carry out whatever a plugin had read.
 */
export function seal(): void {
  if (terms?.mayPrompt) {
    throw new InputError("a plugin could make Deno ask for permissions on this terminal", {
      hint: "Set the environment variable DENO_NO_PROMPT=1, or run with -A.",
    });
  }
  sealed = true;
  Deno.permissions.revokeSync({ name: "import" });

  // These act on the whole process or on the disk, and no permission covers them.
  disable(Deno, "chdir", "kill", "addSignalListener");
  disable(process, "kill", "_kill", "abort");
  for (const name of ["caches", "CacheStorage", "Cache"]) Reflect.deleteProperty(globalThis, name);

  // A worker within this one would start with all of those in place again. An import of a class
  // cannot be replaced, so its call of `super` is made to throw.
  for (const type of [Worker, process.getBuiltinModule("node:worker_threads").Worker]) {
    Object.freeze(Object.setPrototypeOf(type, refusal("Worker")));
  }
}
