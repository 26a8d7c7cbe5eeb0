/**
 * What users rely on. A line may be added to a snapshot, and never changed or removed. After adding
 * to the API, run this with RAYDOCK_UPDATE=1 and read the difference.
 */
import { assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { COMMANDS, FLAGS, type FlagSpec } from "../../../host/cli/commands.ts";
import { ROOT } from "../../_support/cli.ts";

/** The parts of `deno doc --json` that are read. */
interface Member {
  name: string;
  optional?: boolean;
  isStatic?: boolean;
  accessibility?: string;
}
interface Documented {
  name: string;
  declarations: {
    kind: string;
    declarationKind: string;
    def?: { properties?: Member[]; methods?: Member[]; elements?: Documented[] };
  }[];
}

function linesOf({ name, declarations }: Documented, prefix: string): string[] {
  return declarations.filter(({ declarationKind }) => declarationKind !== "private")
    .flatMap(({ kind, def = {} }) => {
      const members = [...def.properties ?? [], ...def.methods ?? []]
        .filter((member) => member.name[0] !== "#" && member.accessibility !== "private")
        .map((m) => `${prefix}${name}${m.isStatic ? "." : "#"}${m.name}${m.optional ? "?" : ""}`);
      const elements = (def.elements ?? []).flatMap((inner) => linesOf(inner, `${prefix}${name}.`));
      return [`${prefix}${name} (${kind})`, ...members, ...elements];
    });
}

async function exportsOf(module: string) {
  const command = new Deno.Command(Deno.execPath(), { args: ["doc", "--json", module], cwd: ROOT });
  const { nodes } = JSON.parse(new TextDecoder().decode((await command.output()).stdout));
  const [{ symbols }] = Object.values<{ symbols: Documented[] }>(nodes);
  return symbols.flatMap((symbol) => linesOf(symbol, `${module} `));
}

function assertSnapshot(name: string, lines: string[]) {
  const file = new URL(name, import.meta.url), now = [...new Set(lines)].sort();
  if (Deno.env.get("RAYDOCK_UPDATE")) Deno.writeTextFileSync(file, `${now.join("\n")}\n`);
  const kept = Deno.readTextFileSync(file).trim().split(/\r?\n/);
  assertEquals(kept.filter((line) => !now.includes(line)), []);
  assertEquals(now.filter((line) => !kept.includes(line)), []);
}

describe("snapshots", () => {
  it("the names and members that the modules export", async () => {
    const kit = [...Deno.readDirSync(`${ROOT}/kit`)].filter(({ isFile }) => isFile)
      .map(({ name }) => `kit/${name}`);
    const modules = await Promise.all(
      ["mod.ts", "core/mod.ts", "testing.ts", ...kit].map(exportsOf),
    );
    assertSnapshot("exports.txt", modules.flat());
  });

  it("the commands and their flags", () => {
    const lines = Object.values(COMMANDS).flatMap(({ usage, flags }) =>
      flags.map((name) => {
        const { short, value, repeatable }: FlagSpec = FLAGS[name];
        return [usage, short && `-${short}`, `--${name}`, value, repeatable && "…"].filter(Boolean)
          .join(" ");
      })
    );
    assertSnapshot("commands.txt", lines);
  });
});
