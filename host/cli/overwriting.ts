/** No output of any command may be one of its inputs. */
import { InputError } from "../../core/error.ts";
import type { FileDigests } from "../files/disk.ts";
import { exists, isSameFile } from "../files/write.ts";
import type * as Sources from "../registry/sources.ts";

/** What a scene is made of. */
export interface SceneFiles {
  /** The files that loading has read, with the scene's own. */
  readonly read: FileDigests;
  /** The third-party modules. What they import counts too. */
  readonly modules: readonly string[];
}

/** A module imports only text, and a picture has a zero byte in its header. */
function mayBeImported(path: string): boolean {
  try {
    using file = Deno.openSync(path);
    const head = new Uint8Array(256);
    return !head.subarray(0, file.readSync(head) ?? 0).includes(0);
  } catch {
    return false;
  }
}

/** Throws if one of the `outputs`, which `flag` names, leads to a file that the scene is made of. */
export async function checkNotInputs(
  outputs: readonly string[],
  { read, modules }: SceneFiles,
  flag: string,
): Promise<void> {
  const present = outputs.filter(exists), inputs = Object.keys(read);
  // Following imports starts a program, which a picture that is rendered again need not wait for.
  if (modules.length > 0 && present.some(mayBeImported)) {
    const sources: typeof Sources = await import(import.meta.resolve("../registry/sources.ts"));
    inputs.push(...(await sources.pluginSources(modules)).files);
  }
  const file = present.find((output) => inputs.some((input) => isSameFile(output, input)));
  if (file === undefined) return;
  const hint = `Choose another name with ${flag}.`;
  throw new InputError("the output would replace a file that the scene reads", { file, hint });
}
