/** The keys that lead to a value in the manifest. One that starts with `--` names a flag. */
export type Path = readonly (string | number)[];

/** Ends a path that points at the last key itself, and not at its value. */
export const THE_KEY = -1;

/** The flag that a path names, if any. A stray key of the manifest may start with `--` too. */
export function flagOf([first, second]: Path = []): string | undefined {
  return String(first).startsWith("--") && second !== THE_KEY ? String(first) : undefined;
}

/** A path as a message shows it, such as `vertices[2]` or `bounds.min`. */
export function showPath(path: Path): string {
  const steps = path.filter((key) => key !== THE_KEY);
  return steps.map((key) => typeof key === "number" ? `[${key}]` : `.${key}`).join("")
    .replace(/^\./, "");
}
