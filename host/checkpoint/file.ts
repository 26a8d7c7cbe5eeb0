import { InputError } from "../../core/error.ts";
import { Disk } from "../files/disk.ts";
import { exists, writeWhole } from "../files/write.ts";
import type { Film } from "../render/film.ts";
import { type Checkpoint, decodeCheckpoint, encodeCheckpoint } from "./format.ts";
import type { Identity } from "./identity.ts";
import { checkFit, restore } from "./restore.ts";

export { identify } from "./identity.ts";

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
  async resume(): Promise<void> {
    try {
      restore(await this.#read(), this.#film);
      this.#isOwn = true;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      const { hint = "Without --resume, the render starts again." } = error.details;
      throw new InputError(`cannot resume: ${error.message}`, { file: this.#path, hint });
    }
  }

  async save(): Promise<void> {
    const { grid, rays, invalid, passes, pixels } = this.#film;
    const identity = this.#identity, { samples } = grid.image;
    const bytes = await encodeCheckpoint({ identity, samples, rays, invalid, passes, pixels });
    if (!this.#isOwn && exists(this.#path)) this.#setAside();
    writeWhole(this.#path, bytes);
    this.#isOwn = true;
  }

  /** Removes the file if the finished picture holds all the work that is in it. */
  async discard(): Promise<void> {
    if (!exists(this.#path)) return;
    const { samples } = this.#film.grid.image;
    const earlier = this.#isOwn ? undefined : await this.#read().catch(() => undefined);
    if (this.#isOwn || earlier?.samples === samples) Deno.removeSync(this.#path);
  }

  async #read(): Promise<Checkpoint> {
    const checkpoint = await decodeCheckpoint(
      await new Disk().read(this.#path) ?? new Uint8Array(),
    );
    checkFit(checkpoint, this.#identity, this.#film.grid);
    return checkpoint;
  }

  #setAside(): void {
    const numbered = (number: number): string => this.#path.replace(/\.\w+$/, `.${number}$&`);
    let number = 1;
    while (exists(numbered(number))) number++;
    Deno.renameSync(this.#path, numbered(number));
    this.#note(`The earlier checkpoint is now ${numbered(number)}`);
  }
}
