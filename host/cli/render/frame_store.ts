/**
 * An animation's checkpoint, which is a folder. It holds a journal of what the finished frames were
 * made from, those frames' parts of each animated file, and the checkpoint of the frame under way.
 */
import { dirname, join, relative, resolve } from "@std/path";
import { InputError } from "../../../core/error.ts";
import { difference, type Identity } from "../../checkpoint/identity.ts";
import { Disk, type FileDigests } from "../../files/disk.ts";
import { writing } from "../../files/draft.ts";
import { exists, writeWhole } from "../../files/write.ts";
import { say } from "../terminal.ts";

interface Journal {
  readonly version: 1;
  /** That of the first frame, with the settings of the animation. */
  readonly identity: Identity;
  /** How many frames are finished. */
  done: number;
  /** The digests of the files that later frames brought in, by their paths from the scene's folder. */
  readonly files: Record<string, string>;
}

export class FrameStore implements Disposable {
  readonly path: string;
  readonly #sceneFolder: string;
  #journal: Journal;
  #lock: Deno.FsFile | undefined;

  constructor(output: string, scene: string, identity: Identity) {
    this.path = `${output}.frames.checkpoint`;
    this.#sceneFolder = dirname(resolve(scene));
    this.#journal = { version: 1, identity, done: 0, files: {} };
  }

  /** How many frames are finished. */
  get done(): number {
    return this.#journal.done;
  }

  /** Goes on from an earlier run if asked to, and else sets that aside. */
  async open(resume: boolean): Promise<void> {
    if (exists(this.path)) {
      this.#acquire();
      if (resume && exists(this.#journalPath)) return await this.#resume();
      // Numbered pictures are about to be replaced, and a journal alone is no work.
      const holdsWork = [...Deno.readDirSync(this.path)].some(({ name }) =>
        name.startsWith("frame-")
      );
      if (holdsWork) this.#setAside();
      else this.discard();
    } else if (resume) say(`There is no ${this.path}, so the animation starts from the beginning`);
    writing(this.path, () => Deno.mkdirSync(this.path));
    this.#acquire();
    this.#save();
  }

  /** What the checkpoint of a frame is named after. */
  stemOf(frame: number): string {
    return join(this.path, `frame-${frame}`);
  }

  /** Notes the files that a frame is about to be made from. */
  begin(read: FileDigests): void {
    const { files } = this.#journal, before = Object.keys(files).length;
    for (const [path, digest] of Object.entries(read)) {
      if (digest) files[relative(this.#sceneFolder, path)] ??= digest;
    }
    if (Object.keys(files).length > before) this.#save();
  }

  addPart(output: number, frame: number, bytes: Uint8Array): void {
    writeWhole(this.#partOf(output, frame), bytes);
  }

  hasPart(output: number, frame: number): boolean {
    return exists(this.#partOf(output, frame));
  }

  /** The parts of one animated file, in order. */
  *parts(output: number): Generator<Uint8Array> {
    for (let frame = 0; frame < this.done; frame++) {
      yield Deno.readFileSync(this.#partOf(output, frame));
    }
  }

  /** Notes that all of a frame's files are written. */
  finish(frame: number): void {
    this.#journal.done = Math.max(this.done, frame + 1);
    this.#save();
  }

  /** Call it when every output is on the disk. */
  discard(): void {
    this.#release();
    Deno.removeSync(this.path, { recursive: true });
  }

  /** A store that holds no work is not left behind. */
  [Symbol.dispose](): void {
    const isEmpty = this.done === 0 && !exists(`${this.stemOf(0)}.checkpoint`);
    if (this.#lock && isEmpty) this.discard();
    this.#release();
  }

  get #journalPath(): string {
    return join(this.path, "journal.json");
  }

  #partOf(output: number, frame: number): string {
    return `${this.stemOf(frame)}.output-${output}`;
  }

  #save(): void {
    const text = JSON.stringify(this.#journal);
    writeWhole(this.#journalPath, new TextEncoder().encode(text));
  }

  /** Two renders in one store would mix their frames. */
  #acquire(): void {
    const path = join(this.path, "lock");
    const lock = writing(this.path, () => Deno.openSync(path, { append: true, create: true }));
    if (!lock.tryLockSync(true)) {
      lock.close();
      throw new InputError("another render is writing this animation", { file: this.path });
    }
    this.#lock = lock;
  }

  #release(): void {
    this.#lock?.close();
    this.#lock = undefined;
  }

  #setAside(): void {
    const numbered = (number: number): string => this.path.replace(/\.\w+$/, `.${number}$&`);
    let number = 1;
    while (exists(numbered(number))) number++;
    this.#release();
    writing(this.path, () => Deno.renameSync(this.path, numbered(number)));
    say(
      `Starting from the beginning, without --resume. The earlier checkpoint is now ${
        numbered(number)
      }`,
    );
  }

  async #resume(): Promise<void> {
    let reason: string | undefined;
    try {
      const saved: Journal = JSON.parse(Deno.readTextFileSync(this.#journalPath));
      reason = await this.#differenceFrom(saved);
      if (!reason) return void (this.#journal = saved);
    } catch {
      reason = "its journal is damaged";
    }
    this.#release();
    const hint = "Without --resume, the animation starts again.";
    throw new InputError(`cannot resume: ${reason}`, { file: this.path, hint });
  }

  async #differenceFrom({ version, identity, done, files }: Journal): Promise<string | undefined> {
    if (version !== 1) return `it has the format ${version}, which this Raydock does not know`;
    if (!(Number.isInteger(done) && done >= 0)) return "its journal is damaged";
    const reason = difference(identity, this.#journal.identity), disk = new Disk();
    if (reason) return reason;
    for (const [name, digest] of Object.entries(files)) {
      const path = resolve(this.#sceneFolder, name);
      await disk.read(path).catch(() => {});
      if (disk.digests[path] !== digest) return `${name} has changed since it was made`;
    }
  }
}
