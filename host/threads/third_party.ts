/** How a confined worker lets in a third party's modules: it fetches them all, and then is sealed. */
import { isOwnCode } from "../base/home.ts";
import { awaitsSeal, disable, isSafe, seal } from "./confinement.ts";
import type { Reply } from "./protocol.ts";

/** Two letters at least, so that a Windows drive is no scheme. */
export const HAS_SCHEME = /^[a-z]{2,}:/i;
const LOCAL_SCHEME = /^(file|node|data|blob):/i;
const PINNED_PACKAGE = /^npm:(@[\w.-]+\/)?[\w.-]+@\d+\.\d+\.\d+(?=\/|$)/;

function moduleOf(source: string): string {
  return `data:text/javascript,${encodeURIComponent(source)}`;
}

/**
 * Fetches a module and all that it imports, and runs none of it: modules run in the order of their
 * imports once all are there, and here the first one throws.
 */
async function fetchModule(module: string): Promise<void> {
  const imports = [moduleOf("throw null"), module].map((url) => `import ${JSON.stringify(url)};`);
  try {
    await import(moduleOf(imports.join("")));
  } catch (error) {
    if (error !== null) throw error;
  }
}

/** A plugin can call Raydock's code, so a package must be one that the importer itself spells out. */
function isOwnPackage(specifier: string, importer = ""): boolean {
  const [name] = PINNED_PACKAGE.exec(specifier) ?? [];
  return !!name && isOwnCode(importer) && Deno.readTextFileSync(new URL(importer)).includes(name);
}

/** No permission of Deno's covers `npm:`, so under `--safe` the resolver refuses it. */
function refusePackages(): void {
  const modules = process.getBuiltinModule("node:module");
  modules.registerHooks({
    resolve(specifier, context, next): ReturnType<typeof next> {
      const { href = specifier } = URL.parse(specifier) ?? {};
      const isRemote = HAS_SCHEME.test(href) && !LOCAL_SCHEME.test(href);
      if (isRemote && !isOwnPackage(href, context.parentURL)) {
        throw new Error(`--safe allows no URL or npm package, such as ${specifier}`);
      }
      return next(specifier, context);
    },
  });
  disable(modules, "register", "registerHooks");
}

async function fetchAndSeal(
  modules: readonly string[],
  onFailure: (error: unknown, index: number) => void,
): Promise<void> {
  if (isSafe()) refusePackages();
  try {
    for (const [index, module] of modules.entries()) {
      await fetchModule(module).catch((error) => onFailure(error, index));
    }
  } finally {
    seal();
  }
}

/**
 * Makes this thread ready to run `modules`, if it is confined and has run no third party's yet. The
 * main thread is told of them first, while this one can still be believed.
 */
export async function admit(
  modules: readonly string[],
  onFailure: (error: unknown, index: number) => never,
): Promise<void> {
  if (modules.length === 0 || !awaitsSeal()) return;
  await fetchAndSeal(modules, onFailure);
  (self as unknown as Worker).postMessage({ admitted: modules } satisfies Reply);
}

/** Does as another thread of the group has done. A module that fails here fails again when used. */
export async function admitAlso(modules: readonly string[]): Promise<void> {
  if (awaitsSeal()) await fetchAndSeal(modules, () => {});
}
