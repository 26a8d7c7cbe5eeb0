/** Finds the local files that third-party plugins are made of, by asking Deno for their imports. */
import { fileURLToPath } from "node:url";
import { InputError } from "../../core/error.ts";
import { HOME, isOwnCode } from "../base/home.ts";

/** One import of a local file. */
export interface LocalImport {
  /** The absolute path of the file that has the import. */
  readonly from: string;
  /** As it is written there. */
  readonly specifier: string;
  /** The absolute path that it leads to. */
  readonly path: string;
  /** If that file is a part of Raydock, its path from `HOME`. */
  readonly own?: string;
}

export interface PluginSources {
  /** The absolute paths of the modules and all that they import, without Raydock's own. */
  readonly files: string[];
  readonly imports: LocalImport[];
}

/** A module as `deno info --json` lists it. An import of types alone has no `code`. */
interface ModuleInfo {
  readonly specifier: string;
  readonly dependencies?: readonly { specifier: string; code?: { specifier?: string } }[];
}

async function graphOf(modules: readonly string[]): Promise<Map<string, ModuleInfo>> {
  const source = modules.map((module) => `import ${JSON.stringify(module)};`).join("");
  const config = `--config=${fileURLToPath(new URL("deno.json", HOME))}`;
  const root = `data:text/javascript,${encodeURIComponent(source)}`;
  const { success, stdout, stderr } = await new Deno.Command(Deno.execPath(), {
    args: ["info", "--json", "--no-remote", "--no-npm", "--no-lock", config, root],
    env: { NO_COLOR: "1" },
    detached: true, // Ctrl-C must not end it, because the checkpoint waits for it.
  }).output();
  const text = new TextDecoder().decode(success ? stdout : stderr);
  if (!success) throw new InputError(`cannot list what the plugins import: ${text.trim()}`);
  return new Map(JSON.parse(text).modules.map((info: ModuleInfo) => [info.specifier, info]));
}

function isLocal(module: string): boolean {
  return module.startsWith("file:");
}

function ownPath(module: string): string | undefined {
  return isOwnCode(module) ? module.slice(HOME.href.length) : undefined;
}

/**
 * The sources of `modules`, which are URLs. It runs none of them and fetches nothing. A file that
 * is missing or does not parse is listed all the same. With no local module, no program is started.
 */
export async function pluginSources(modules: readonly string[]): Promise<PluginSources> {
  const found = new Set(modules.filter(isLocal).map((module) => new URL(module).href));
  const graph = found.size > 0 ? await graphOf([...found]) : undefined;
  const imports: LocalImport[] = [];
  for (const module of found) {
    for (const { specifier, code } of graph?.get(module)?.dependencies ?? []) {
      const target = code?.specifier;
      if (!target || !isLocal(target)) continue;
      const own = ownPath(target);
      imports.push({ from: fileURLToPath(module), specifier, path: fileURLToPath(target), own });
      if (!own) found.add(target);
    }
  }
  return { files: [...found].map((module) => fileURLToPath(module)), imports };
}
