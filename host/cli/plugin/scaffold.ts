/** Writes a new plugin from a template, with a scene for it and the settings that an editor needs. */
import { basename, join } from "@std/path";
import { InputError, type Kind } from "../../../core/mod.ts";
import config from "../../../deno.json" with { type: "json" };
import { reasonOf } from "../../files/paths.ts";
import { UsageError } from "../flags.ts";

/** What the templates call their plugin. */
const PLACEHOLDER = /\bmy-plugin\b/g;
const NAME = /^[a-z][a-z0-9-]*$/;

function own(path: string): string {
  return new URL(`../../../${path}`, import.meta.url).href;
}

/** It is fetched, because Raydock may be running from a server. */
async function template(file: string): Promise<string> {
  const response = await fetch(new URL(`./templates/${file}`, import.meta.url));
  if (!response.ok) throw new InputError(`cannot fetch ${response.url}: ${response.statusText}`);
  return await response.text();
}

/** In the scene's template, a line that ends in `# KIND` is for that kind, and `# not KIND` for others. */
async function sceneFor(kind: Kind): Promise<string> {
  const lines = (await template("scene.txt")).split("\n").flatMap((line) => {
    const [, text, not, only] = /^(.*) # (not )?(\w+)$/.exec(line) ?? [];
    return !only ? [line] : (only === kind) === !not ? [text] : [];
  });
  return `# yaml-language-server: $schema=${own("docs/scene.schema.json")}\n${lines.join("\n")}`;
}

function settings(): string {
  const imports = Object.fromEntries(
    Object.entries(config.imports).filter(([name]) => name.startsWith("raydock"))
      .map(([name, path]) => [name, own(path)]),
  );
  return `${JSON.stringify({ imports, lock: false, nodeModulesDir: "none" }, null, 2)}\n`;
}

/** Makes the folder `path`, whose last part is the plugin's name. Returns the two main files. */
export async function scaffold(
  kind: Kind,
  path: string,
): Promise<{ plugin: string; scene: string }> {
  const name = basename(path);
  if (!NAME.test(name)) {
    throw new UsageError(`a name has lower-case letters, digits and hyphens, unlike "${name}"`);
  }
  if (kind === "reader" || kind === "writer") {
    throw new UsageError(
      `there is no template for a ${kind}: start from one in ${own("plugins/")}`,
    );
  }
  const plugin = join(path, `${name}.ts`), scene = join(path, "scene.yaml");
  const files = {
    [plugin]: (await template(`${kind}.ts`)).replace(PLACEHOLDER, name),
    [scene]: (await sceneFor(kind)).replace(PLACEHOLDER, name),
    [join(path, "deno.json")]: settings(),
  };
  try {
    Deno.mkdirSync(path, { recursive: true });
    if ([...Deno.readDirSync(path)].length > 0) throw new Error("it exists, and is not empty");
    for (const [file, text] of Object.entries(files)) Deno.writeTextFileSync(file, text);
  } catch (error) {
    throw new InputError(`cannot make this folder: ${reasonOf(error)}`, { file: path });
  }
  return { plugin, scene };
}
