import { COMMANDS, FLAG_NAMES, type FlagName, FLAGS, type FlagSpec } from "./commands.ts";

function columns(rows: [string, string][]): string {
  const width = Math.max(...rows.map(([left]) => left.length));
  return rows.map(([left, right]) => `  ${left.padEnd(width)}  ${right}`).join("\n");
}

function flagTable(names: readonly FlagName[]): string {
  return columns(names.map((name) => {
    const { short, value, help }: FlagSpec = FLAGS[name];
    return [`${short ? `-${short}, ` : ""}--${name}${value ? ` ${value}` : ""}`, help];
  }));
}

/** The help for one command, or for the whole program. */
export function helpFor(command?: string): string {
  if (command) {
    const { usage, help, flags } = COMMANDS[command];
    return `Usage: raydock ${usage} [flags]\n\n${help}.\n\nFlags:\n${flagTable(flags)}`;
  }
  return [
    "Raydock: a ray tracer made of plugins. In a checkout, raydock is: deno run -A mod.ts",
    `Usage:\n${
      columns(Object.values(COMMANDS).map(({ usage, help }) => [`raydock ${usage}`, help]))
    }`,
    `Flags:\n${flagTable(FLAG_NAMES)}`,
    "Exit status: 0 done; 1 a fault in a scene, a file or a plugin; 2 a wrong call; 130 interrupted.",
  ].join("\n\n");
}
