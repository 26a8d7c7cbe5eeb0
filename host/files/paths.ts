/**
 * Paths, for the code that the library shares with the command line. It uses no import map, because
 * a project that imports the library has its own.
 */

/** Node's modules take a thread 30 ms to start, so plain paths do without. */
function node(): typeof import("node:path") {
  return process.getBuiltinModule("node:path");
}

/** Whether it is a POSIX path with no step that is empty, `.` or `..`. */
function isPlain(path: string): boolean {
  return Deno.build.os !== "windows" && !/(^|\/)\.\.?(\/|$)|\/\/|(^|\/)$/.test(path);
}

export function absolute(path: string): string {
  if (!isPlain(path)) return node().resolve(path);
  return path.startsWith("/") ? path : `${Deno.cwd().replace(/\/$/, "")}/${path}`;
}

export function toFileUrl(path: string): URL {
  return process.getBuiltinModule("node:url").pathToFileURL(path);
}

export function fromFileUrl(url: URL | string): string {
  return process.getBuiltinModule("node:url").fileURLToPath(url);
}

/** Where `path` leads when the file `from` names it. */
export function relativeTo(from: string, path: string): string {
  if (isPlain(from) && isPlain(path)) {
    return path.startsWith("/") ? path : from.slice(0, from.lastIndexOf("/") + 1) + path;
  }
  return node().isAbsolute(path) ? path : node().join(node().dirname(from), path);
}

/** Whether `path` is `folder` or lies within it, as they are written. Links are not followed. */
export function isWithin(folder: string, path: string): boolean {
  const { relative, isAbsolute, sep } = node(), steps = relative(folder, path);
  return steps.split(sep)[0] !== ".." && !isAbsolute(steps);
}

/** The extension that picks a reader or writer: in lower case, and before any `.gz`. */
export function formatOf(path: string): string {
  return /\.([^./\\]+)$/.exec(path.toLowerCase().replace(/\.gz$/, ""))?.[1] ?? "";
}

/** Why a file operation failed, in the system's words but without its codes. */
export function reasonOf(error: unknown): string {
  if (error instanceof Deno.errors.NotCapable) return "it is outside the folders that are allowed";
  const reason = (error as Error).message.replace(/ \(os error \d+\).*/s, "");
  if (reason === "Array buffer allocation failed") return "there is not enough memory";
  return reason[0].toLowerCase() + reason.slice(1);
}
