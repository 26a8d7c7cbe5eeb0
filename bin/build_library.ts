/**
 * Builds dist/, the library as npm installs it: JavaScript and declarations, because Deno strips no
 * types under node_modules. npm runs this when it packs, and when it installs from git.
 */
import { cpSync, globSync, rmSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import ts from "npm:typescript@6.0.3";

const ROOT = fileURLToPath(new URL("..", import.meta.url)), DIST = join(ROOT, "dist");

/** The command line runs from the sources, so what only it needs is left out. */
const LEFT_OUT = /^host\/(cli|checkpoint|compare|farm|preview)\/|\/assembly\//;

function find(...patterns: string[]): string[] {
  return globSync(patterns, { cwd: ROOT }).map((path) => path.replaceAll("\\", "/"))
    .filter((path) => !LEFT_OUT.test(path));
}

/** Deno's own transpiler gives the very code that a checkout runs. */
function emitJavaScript(sources: readonly string[]): void {
  const args = ["transpile", "--outdir", DIST, ...sources];
  const { success, stderr } = new Deno.Command(Deno.execPath(), { args, cwd: ROOT }).outputSync();
  if (!success) throw new Error(new TextDecoder().decode(stderr));
}

/** With no check of the types, which would take several times as long. */
function emitDeclarations(entries: readonly string[]): void {
  const { diagnostics } = ts.createProgram(entries.map((path) => join(ROOT, path)), {
    declaration: true,
    emitDeclarationOnly: true,
    noCheck: true,
    strict: true,
    rootDir: ROOT,
    outDir: DIST,
    target: ts.ScriptTarget.ESNext,
    module: ts.ModuleKind.Preserve,
    lib: ["lib.esnext.d.ts"],
  }).emit();
  if (diagnostics.length > 0) {
    throw new Error(ts.formatDiagnostics(diagnostics, ts.createCompilerHost({})));
  }
}

/** Many imports are computed, so every quoted relative path is changed, and every package's name. */
function rewriteSpecifiers(path: string): void {
  const text = Deno.readTextFileSync(path)
    .replace(/(["`]\.\.?\/[^"`\n]*)\.ts(?=["`])/g, "$1.js")
    .replace(/"npm:((?:@[\w.-]+\/)?[\w.-]+)@[\d.]+/g, '"$1');
  Deno.writeTextFileSync(path, text);
}

rmSync(DIST, { recursive: true, force: true });
emitJavaScript(find("*.ts", "{core,kit,host,plugins}/**/*.ts"));
emitDeclarations(find("*.ts", "core/mod.ts", "kit/*.ts"));
for (const path of find("dist/**/*.{js,ts}")) rewriteSpecifiers(join(ROOT, path));
for (const path of find("plugins/**/*.wasm")) cpSync(join(ROOT, path), join(DIST, path));
