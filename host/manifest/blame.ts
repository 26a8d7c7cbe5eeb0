/** Turns what a plugin throws into a message that names the plugin and the place in the scene. */
import { InputError } from "../../core/mod.ts";
import { describeThrow, outOfMemory } from "../base/errors.ts";
import { showPath } from "../base/key_path.ts";
import type { Description, Node, Place } from "./description.ts";

/** A message about an object, led by its name if it has one. */
export function withName(name: string | undefined, message: string): string {
  return name === undefined ? message : `in ${JSON.stringify(name)}: ${message}`;
}

/** Where a node is written. `file` is the scene's own. */
export function placeOf(node: Node, file: string): Place {
  return node.place ?? { file, path: node.origin };
}

/** The error to show when the plugin of `node` throws. One that already has its file is kept. */
export function blame(node: Node, file: string, error: unknown): InputError {
  const place = placeOf(node, file);
  if (error instanceof InputError) {
    if (error.details.file !== undefined) return error;
    const path = [...place.path, ...error.details.path ?? []];
    return new InputError(withName(node.name, error.message), { ...error.details, ...place, path });
  }
  const { cause, hint } = describeThrow(error);
  const where = place.path.length > 1 ? ` on ${showPath(place.path)}` : "";
  const message = withName(
    node.name,
    `the ${node.kind} plugin "${node.type}" failed${where}: ${cause}`,
  );
  return outOfMemory(error, file) ?? new InputError(message, { ...place, hint });
}

/** Runs `send`, which copies a description to a thread. If it cannot, a plugin's data is why. */
export function sending(description: Description, send: () => void): void {
  try {
    send();
  } catch (error) {
    const { nodes, accelerator, built, file } = description;
    const check = (node: Node, data: unknown): void => {
      try {
        structuredClone(data);
      } catch (fault) {
        const cause = `threads can be sent only plain data (${(fault as Error).message})`;
        throw blame(node, file, cause);
      }
    };
    check(accelerator, [built, nodes.map((node) => node.built)]);
    for (const node of nodes) check(node, node);
    throw error;
  }
}
