/** A scene that is a TypeScript or JavaScript module. */
import { InputError, type Moment } from "../../core/mod.ts";
import { describeThrow, outOfMemory } from "../base/errors.ts";
import { isMap, show } from "./validate.ts";
import type { Registry } from "../registry/registry.ts";

/**
 * Runs `work` with a `Math.random` that always gives the same numbers. A scene that scatters things
 * by chance is then the same in each frame, after a resume and on every machine of a farm.
 */
async function seeded<T>(stream: number, work: () => T): Promise<Awaited<T>> {
  const { random } = Math;
  Math.random = pseudoRandom(stream);
  try {
    return await work();
  } finally {
    Math.random = random;
  }
}

/** A Weyl sequence through the finalizer of MurmurHash3. */
function pseudoRandom(stream: number): () => number {
  let state = Math.imul(stream, 0x632be5ab);
  return () => {
    let x = state = state + 0x9e3779b9 | 0;
    x = Math.imul(x ^ x >>> 16, 0x85ebca6b);
    x = Math.imul(x ^ x >>> 13, 0xc2b2ae35);
    return ((x ^ x >>> 16) >>> 0) / 2 ** 32;
  };
}

/** A function may change its own lists for the next frame, which must not change this one. */
function snapshot(data: Record<string, unknown>): unknown {
  try {
    return structuredClone(data);
  } catch {
    return data; // The manifest's check finds what is not data, and names its place.
  }
}

async function evaluate(file: string, moment: Moment, registry: Registry): Promise<unknown> {
  const { default: exported } = await seeded(0, () => registry.importScene(file));
  const isFunction = typeof exported === "function";
  const data = isFunction ? await seeded(1, () => exported(moment)) : await exported;
  if (isMap(data)) return isFunction ? snapshot(data) : data;
  const found = data === undefined ? "nothing" : show(data);
  const [cause, hint] = isFunction
    ? [`its function returns ${found}`, "An arrow function needs parentheses: () => ({ objects })"]
    : [
      `its default export is ${found}`,
      'Write: export default { objects: [{ type: "sphere" }] };',
    ];
  throw new InputError(`${cause}, not a manifest`, { file, hint });
}

/** The manifest that a module exports, or that its function makes for a moment. */
export async function runSceneModule(
  file: string,
  moment: Moment,
  registry: Registry,
): Promise<unknown> {
  try {
    return await evaluate(file, moment, registry);
  } catch (error) {
    if (error instanceof InputError) throw error;
    const { cause, hint } = describeThrow(error);
    throw outOfMemory(error, file) ?? new InputError(`the scene failed: ${cause}`, { file, hint });
  }
}
