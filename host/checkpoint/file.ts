import { InputError } from "../../core/error.ts";
import { reasonOf } from "../files/paths.ts";
import { exists, writeWhole } from "../files/write.ts";
import type { Film } from "../render/film.ts";
import { checkFit } from "./fit.ts";
import { CheckpointReader, encodeCheckpoint } from "./format.ts";
import type { Identity } from "./identity.ts";

export { identify } from "./identity.ts";

/** Whether a checkpoint was made with no studio around a bare file, as those of version 1.0 were. */
export function lacksStudio(path: string): boolean {
  try {
    if (!Deno.statSync(path).isFile) return false;
    using file = Deno.openSync(path);
    return new CheckpointReader(file).header.identity.settings.studio === undefined;
  } catch {
    return false; // `resume` says what is wrong with it.
  }
}

/**
 * The checkpoint of one render. A file that is there already belongs to another render until
 * `resume` takes it, and another's work is never overwritten.
 */
export class CheckpointFile {
  readonly #path: string;
  readonly #film: Film;
  readonly #identity: Identity;
  readonly #note: (text: string) => void;
  #isOwn = false;

  constructor(path: string, film: Film, identity: Identity, note: (text: string) => void) {
    this.#path = path;
    this.#film = film;
    this.#identity = identity;
    this.#note = note;
  }

  /** Puts the file's content on the film, or throws an `InputError` with the reason not to. */
  resume(): void {
    try {
      this.#read((checkpoint) => checkpoint.restore(this.#film));
      this.#isOwn = true;
    } catch (error) {
      const { message, details } = error instanceof InputError
        ? error
        : new InputError(reasonOf(error));
      const { hint = "Without --resume, the render starts again." } = details;
      throw new InputError(`cannot resume: ${message}`, { file: this.#path, hint });
    }
  }

  /** It does not wait, so no result reaches the film while the film's own memory is written. */
  save(): void {
    const parts = encodeCheckpoint(this.#film, this.#identity);
    if (!this.#isOwn && exists(this.#path)) this.#setAside();
    writeWhole(this.#path, parts);
    this.#isOwn = true;
  }

  /** Removes the file if the finished picture holds all the work that is in it. */
  discard(): void {
    if (exists(this.#path) && (this.#isOwn || this.#isOfSamePicture())) Deno.removeSync(this.#path);
  }

  #isOfSamePicture(): boolean {
    const { grid, channels } = this.#film;
    try {
      return this.#read(({ header }) =>
        header.samples === grid.image.samples && String(header.channels ?? []) === String(channels)
      );
    } catch {
      return false;
    }
  }

  /** Lends the file to `use`, if it is sound and fits the render. */
  #read<T>(use: (checkpoint: CheckpointReader) => T): T {
    // Opening a named pipe would wait for ever.
    if (!Deno.statSync(this.#path).isFile) {
      throw new InputError("it is a folder or a device, not a file");
    }
    using file = Deno.openSync(this.#path);
    const checkpoint = new CheckpointReader(file);
    checkFit(checkpoint, this.#identity, this.#film);
    return use(checkpoint);
  }

  #setAside(): void {
    const numbered = (number: number): string => this.#path.replace(/\.\w+$/, `.${number}$&`);
    let number = 1;
    while (exists(numbered(number))) number++;
    Deno.renameSync(this.#path, numbered(number));
    this.#note(`The earlier checkpoint is now ${numbered(number)}`);
  }
}
