/**
 * The command line, when `mod.ts` is run by its URL. Deno then reads no deno.json, so there is no
 * import map and no way to confine a worker; and a worker that could import from the server could
 * tell it secrets. So Raydock copies itself to the user's cache, and runs again from there.
 */
import { dirname, join } from "node:path";
import { fileIndex } from "../base/file_index.ts";
import { HOME } from "../base/home.ts";

const BINARY = /\.wasm$/;
/** A plain file server drops connections if it gets hundreds at once. */
const AT_ONCE = 16;

type Texts = ReadonlyMap<string, string>;

/** They come through Deno's own cache, and so obey `--reload` and are there offline. */
async function fetchTexts(paths: readonly string[]): Promise<Texts> {
  const texts = new Map(paths.map((path) => [path, ""])), queue = paths.values();
  await Promise.all(Array.from({ length: AT_ONCE }, async () => {
    for (const path of queue) {
      texts.set(path, (await import(new URL(path, HOME).href, { with: { type: "text" } })).default);
    }
  }));
  return texts;
}

async function fetchBytes(path: string): Promise<Uint8Array> {
  const response = await fetch(new URL(path, HOME));
  if (response.ok) return await response.bytes();
  throw new Error(`${response.url} answers ${response.status}`);
}

/** The settings, with a plugin's imports from the server led to the copy too. */
function localSettings(text: string): string {
  const settings = JSON.parse(text);
  return JSON.stringify({ ...settings, imports: { ...settings.imports, [HOME.href]: "./" } });
}

async function writeCopy(folder: string, paths: readonly string[], texts: Texts): Promise<void> {
  for (const path of paths) {
    const text = path === "deno.json" ? localSettings(texts.get(path)!) : texts.get(path);
    const bytes = text === undefined ? await fetchBytes(path) : new TextEncoder().encode(text);
    Deno.mkdirSync(dirname(join(folder, path)), { recursive: true });
    Deno.writeFileSync(join(folder, path), bytes);
  }
}

function cacheFolder(): string {
  const { get } = Deno.env, home = get("HOME");
  const usual = home && join(home, Deno.build.os === "darwin" ? "Library/Caches" : ".cache");
  const folder = get("XDG_CACHE_HOME") || get("DENO_DIR") || get("LOCALAPPDATA") || usual;
  if (folder) return join(folder, "raydock");
  throw new Error("there is no folder for it; set XDG_CACHE_HOME");
}

function isThere(copy: string): boolean {
  try {
    return Deno.statSync(join(copy, "mod.ts")).isFile;
  } catch {
    return false;
  }
}

/** The copy's folder, which is named by its content and appears whole or not at all. */
async function localCopy(): Promise<string> {
  const paths = await fileIndex(), texts = await fetchTexts(paths.filter((p) => !BINARY.test(p)));
  const content = new TextEncoder().encode(JSON.stringify([HOME, ...texts]));
  const hash = new Uint8Array(await crypto.subtle.digest("SHA-256", content)).toHex();
  const cache = cacheFolder(), copy = join(cache, hash.slice(0, 24));
  if (isThere(copy)) return copy;
  Deno.mkdirSync(cache, { recursive: true });
  const draft = Deno.makeTempDirSync({ dir: cache });
  try {
    await writeCopy(draft, paths, texts);
    Deno.renameSync(draft, copy);
  } catch (error) {
    Deno.removeSync(draft, { recursive: true });
    if (!isThere(copy)) throw error; // Or else another run got there first.
  }
  return copy;
}

/** Runs a call and resolves to its exit status. */
export async function start(args: readonly string[]): Promise<number> {
  let copy: string;
  try {
    copy = await localCopy();
  } catch (error) {
    console.error(`raydock: cannot make a local copy of ${HOME}: ${(error as Error).message}`);
    return 1;
  }
  const child = new Deno.Command(Deno.execPath(), {
    args: ["run", "-A", "--config", join(copy, "deno.json"), join(copy, "mod.ts"), ...args],
    env: { DENO_NO_PROMPT: "1", DENO_NO_UPDATE_CHECK: "1" },
  }).spawn();
  const signals: Deno.Signal[] = Deno.build.os === "windows" ? [] : ["SIGINT", "SIGTERM", "SIGHUP"];
  for (const signal of signals) Deno.addSignalListener(signal, () => child.kill(signal));
  // Windows sends Ctrl-C to both, and has no gentle way to pass it on.
  if (signals.length === 0) Deno.addSignalListener("SIGINT", () => {});
  return (await child.status).code;
}
