/** Writes what an install needs to know of the sources: files.json, and package.json's dependencies. */
import { globSync } from "node:fs";
import { fromFileUrl, join } from "@std/path";

const ROOT = fromFileUrl(new URL("..", import.meta.url));
const PACKAGE = /"npm:((?:@[\w.-]+\/)?[\w.-]+)@(\d+\.\d+\.\d+)/g;
/** Only the command line uses these folders, and Deno fetches what it needs. */
const COMMANDS_ONLY = /^host\/(cli|compare|farm|preview)\//;

/** The files that Raydock runs on. */
export function runtimeFiles(): string[] {
  const patterns = ["*.ts", "deno.json", "docs/*.json", "{compat,core,host,kit,plugins}/**/*.*"];
  return globSync(patterns, { cwd: ROOT }).map((path) => path.replaceAll("\\", "/")).sort();
}

/** The npm packages that the library imports, with their versions. */
export function libraryDependencies(): Record<string, string> {
  const sources = runtimeFiles().filter((path) =>
    path.endsWith(".ts") && !COMMANDS_ONLY.test(path)
  );
  const found = sources.flatMap((path) =>
    [...Deno.readTextFileSync(join(ROOT, path)).matchAll(PACKAGE)].map((match) => match.slice(1))
  );
  return Object.fromEntries(found.sort());
}

if (import.meta.main) {
  const write = (name: string, data: unknown): void =>
    Deno.writeTextFileSync(join(ROOT, name), `${JSON.stringify(data, null, 2)}\n`);
  const about = JSON.parse(Deno.readTextFileSync(join(ROOT, "package.json")));
  write("files.json", runtimeFiles());
  write("package.json", { ...about, dependencies: libraryDependencies() });
}
