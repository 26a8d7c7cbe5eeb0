import { fromFileUrl } from "@std/path";
import { HOME } from "../base/home.ts";
import { toFileUrl } from "../files/paths.ts";
import { pluginSources } from "../registry/sources.ts";

const POLL_MS = 60;
/** Finding a plugin's imports starts a program, which would hold up the first picture. */
const IMPORTS_AFTER_MS = 500;
const SCRIPT = /\.[cm]?[jt]sx?$/i;

function infoOf(path: string): Deno.FileInfo | undefined {
  try {
    return Deno.statSync(path);
  } catch {
    return undefined; // Its coming into being, or into reach, is a change like any other.
  }
}

function stampOf(info: Deno.FileInfo | undefined): string {
  return [info?.ino, info?.size, info?.mtime?.getTime(), info?.ctime?.getTime()].join();
}

/**
 * Watches the files of one load of a scene, until the signal comes. It polls their paths, which
 * holds where the system's notices do not: when an editor saves by renaming, a folder is replaced
 * or does not exist yet, a path is a link, or the disk is another machine's.
 */
export class Watcher {
  readonly #stamps = new Map<string, string>();
  readonly #modules = new Set<string>();
  readonly #start = Date.now();
  #importsTimer: ReturnType<typeof setTimeout> | undefined;
  #changed = false;

  /** `onChange` is called once the files have changed and come to rest. */
  constructor(signal: AbortSignal, onChange: () => void) {
    const timer = setInterval(() => {
      if (this.#poll()) this.#changed = true;
      else if (this.#changed) onChange();
    }, POLL_MS);
    signal.addEventListener("abort", () => {
      clearInterval(timer);
      clearTimeout(this.#importsTimer);
    });
  }

  /** Watches a file, and if it is a script all that it imports. */
  add(path: string): void {
    this.#track(path);
    if (SCRIPT.test(path)) this.addModule(toFileUrl(path).href);
  }

  /** Watches the local sources of a module, which is given by its URL. */
  addModule(module: string): void {
    if (this.#modules.has(module)) return;
    this.#modules.add(module);
    clearTimeout(this.#importsTimer);
    this.#importsTimer = setTimeout(async () => {
      // If the imports cannot be listed, the plugins' own files are still watched.
      const sources = await pluginSources([...this.#modules]).catch(() => undefined);
      sources?.files.forEach((path) => this.#track(path));
    }, IMPORTS_AFTER_MS);
  }

  /** A file that was written since loading began may have been read before that. */
  #track(path: string): void {
    if (this.#stamps.has(path)) return;
    const info = infoOf(path), written = info?.mtime?.getTime() ?? 0;
    this.#stamps.set(path, stampOf(info));
    if (written >= this.#start && written <= Date.now()) this.#changed = true;
  }

  /** Whether any file differs from the last time. */
  #poll(): boolean {
    let differs = false;
    for (const [path, before] of this.#stamps) {
      const now = stampOf(infoOf(path));
      this.#stamps.set(path, now);
      differs ||= now !== before;
    }
    return differs;
  }
}

/** Calls `onChange` after each edit of a built-in plugin. Those files are too many to poll. */
export async function watchBuiltIns(onChange: () => void): Promise<void> {
  let timer: ReturnType<typeof setTimeout> | undefined;
  try {
    for await (const { kind, paths } of Deno.watchFs(fromFileUrl(new URL("plugins", HOME)))) {
      if (kind === "access" || !paths.some((path) => /\.(ts|wasm)$/.test(path))) continue;
      clearTimeout(timer);
      timer = setTimeout(onChange, POLL_MS);
    }
  } catch { /* Raydock runs from a server, or the system has no watch to spare. */ }
}
