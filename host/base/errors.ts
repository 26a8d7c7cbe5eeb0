/** Puts what was thrown into words for the user. */
import { InputError } from "../../core/error.ts";
import { HOME } from "./home.ts";

/** A stack frame in one of these folders is not a plugin's. */
const LIBRARY_CODE = ["core/", "kit/", "host/"].map((path) => new URL(path, HOME).href);

/** The cause of a throw, and in place of a stack, the one line of the plugin that it came from. */
export function describeThrow(error: unknown): { cause: string; hint?: string } {
  if (!(error instanceof Error)) return { cause: String(error) };
  const cause = error.message.replace(/\s+at \S+:\d+:\d+\s*$/, "");
  if (error.name === "NotCapable") {
    return {
      cause: `it is confined (${cause.replace(/, run again with.*/s, "")})`,
      hint: `If you trust this plugin, run with --trust-plugins${
        cause.includes("read access") ? ", and without --safe" : ""
      }.`,
    };
  }
  const frames = error.stack?.match(/(?:file|https?):\/\/\S+:\d+:\d+/g) ?? [];
  const frame = frames.find((url) => !LIBRARY_CODE.some((folder) => url.startsWith(folder)));
  return { cause, hint: frame && `Thrown from ${frame.replace(/^file:\/\//, "")}` };
}

/** The error to show if `error` is a failed allocation, which is no plugin's fault. */
export function outOfMemory(error: unknown, file?: string): InputError | undefined {
  const failed = /^(Array buffer allocation failed|WebAssembly.*(allocate|[Oo]ut of) memory)/;
  if (!(error instanceof Error && failed.test(error.message))) return undefined;
  const hint = "Use a smaller picture or scene, or fewer threads, or allow more memory.";
  return new InputError("there is not enough memory", { file, hint });
}
