import { InputError, type InputFile, type SceneAsset } from "../../../core/mod.ts";
import { quote } from "../../../kit/parsing.ts";
import { openCompanion } from "../_companions.ts";

const MOST_WARNINGS = 60;

/** Where a statement or a parameter stands. */
export interface Place {
  readonly file: string;
  readonly line: number;
}

export function errorAt({ file, line }: Place, message: string, hint?: string): InputError {
  return new InputError(message, { file, line, hint });
}

/** The files of a scene, the warnings about them, and where each part of the manifest came from. */
export class Sources {
  readonly #main: InputFile;
  readonly #included = new Map<string, InputFile>();
  readonly #warned = new Set<string>();
  readonly #places = new WeakMap<object, Place>();

  constructor(main: InputFile) {
    this.#main = main;
  }

  /** Opens a file. As in pbrt a path starts from the main file; or else from the one that names it. */
  async open(path: string, place: Place): Promise<InputFile | undefined> {
    const naming = this.#included.get(place.file);
    return await openCompanion(this.#main, path) ?? (naming && await openCompanion(naming, path));
  }

  async require(path: string, place: Place): Promise<InputFile> {
    const file = await this.open(path, place);
    if (!file) throw errorAt(place, `the file ${quote(path)} is missing`);
    return file;
  }

  /** Opens a file of statements, to which later places may refer. */
  async include(path: string, place: Place): Promise<InputFile> {
    const file = await this.require(path, place);
    this.#included.set(file.name, file);
    return file;
  }

  /** Gives each message once, at the first place that it applies to. */
  warn({ file, line }: Place, message: string): void {
    if (this.#warned.has(message) || this.#warned.size > MOST_WARNINGS) return;
    const text = this.#warned.add(message).size > MOST_WARNINGS
      ? "further warnings are left out"
      : message;
    (this.#included.get(file) ?? this.#main).warn(text, line);
  }

  /** Notes the statement that a part of the manifest stands for. */
  mark<T extends object>(part: T, place: Place): T {
    this.#places.set(part, place);
    return part;
  }

  /** The scene, which can place an error that the host finds in its manifest. */
  scene(manifest: Record<string, unknown>): SceneAsset {
    return placedScene(manifest, this.#places);
  }
}

/** Made apart from the class, so that the scene does not keep the files' bytes alive. */
function placedScene(
  manifest: Record<string, unknown>,
  places: WeakMap<object, Place>,
): SceneAsset {
  const placeOf = (path: readonly (string | number)[]): Place | undefined => {
    let part: unknown = manifest, place: Place | undefined;
    for (const key of path) {
      part = Object(part)[key];
      place = places.get(Object(part)) ?? place;
    }
    return place;
  };
  return {
    kind: "scene",
    manifest,
    lineOf: (path) => placeOf(path)?.line,
    fileOf: (path) => placeOf(path)?.file,
  };
}
