/** What a plugin's `load` may ask of the host. */
import { type Asset, type Context, InputError, type LoadContext } from "../../core/mod.ts";
import type { Path } from "../base/key_path.ts";
import type { Checker } from "../manifest/checker.ts";
import { SHAPE_FOR_ASSET } from "../manifest/defaults.ts";
import type { FileTarget } from "../manifest/description.ts";
import type { Assets } from "./assets.ts";

interface Services {
  readonly assets: Assets;
  readonly checker: Checker;
  /** Gives an error its file and line. */
  place(error: unknown): unknown;
  note(text: string): void;
}

/** What `once` has made for each scene. It may hold nodes, which belong to that scene's checker. */
const madeFor = new WeakMap<Checker, Map<object, unknown>>();

/** The context for the plugin that the scene uses at `origin`. */
export function loadContext(
  origin: Path,
  { assets, checker, place, note }: Services,
): LoadContext & Pick<Context, "once"> {
  let queue: Promise<unknown> = Promise.resolve();
  /** The checker follows one choice at a time, even if a plugin asks for many at once. */
  const inTurn = <T>(work: () => Promise<T>): Promise<T> => {
    const result = queue.then(work).catch((error) => Promise.reject(place(error)));
    queue = result.catch(() => {});
    return result;
  };
  return {
    read: ({ input }, kind, parameters) =>
      inTurn(async () => {
        const target = input as FileTarget;
        const asset = await assets.read(target, checker, parameters);
        if (asset.kind !== kind) throw wrongKind(asset.kind, kind, target.origin);
        return asset as Extract<Asset, { kind: typeof kind }>;
      }),
    material: (choice) =>
      inTurn(async () => ({
        refersTo: "material",
        input: await checker.choice("material", choice, [...origin, "file"]),
      })),
    object: (choice) =>
      inTurn(async () => ({
        refersTo: "object",
        input: await checker.object(choice, [...origin, "file"]),
      })),
    once<T>(key: object, make: () => T): T {
      const made = madeFor.get(checker) ?? madeFor.set(checker, new Map()).get(checker)!;
      if (!made.has(key)) made.set(key, make());
      return made.get(key) as T;
    },
    note,
  };
}

function wrongKind(found: string, wanted: string, path: Path): InputError {
  const hint = SHAPE_FOR_ASSET[found] && `Did you mean "type: ${SHAPE_FOR_ASSET[found]}"?`;
  return new InputError(`this file holds ${found} data, not ${wanted} data`, { path, hint });
}
