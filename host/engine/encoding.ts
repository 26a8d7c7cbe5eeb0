import type { Picture } from "../../core/mod.ts";
import { bandsOf } from "../render/bands.ts";
import type { Remote } from "../threads/thread.ts";
import type OutputService from "./output_service.ts";
import type { WriterPlugin } from "./output_service.ts";
import { checkBytes } from "./replies.ts";

/** One picture on its way to a file. Its bands are shared among the workers as they come free. */
export class Encoding {
  readonly #picture: Picture;
  readonly #writer: Promise<WriterPlugin>;
  readonly #primary: Promise<Remote<OutputService>>;
  readonly #rows: readonly (readonly [top: number, bottom: number])[];
  readonly #bands: readonly PromiseWithResolvers<unknown>[];
  /** Each worker is here twice, so that it has a band in hand when it ends one. */
  readonly #free: Remote<OutputService>[] = [];
  #started = 0;
  #finalRows = 0;

  /** The first worker must be ready. The others help from when they are. */
  constructor(
    picture: Picture,
    writer: Promise<WriterPlugin>,
    workers: readonly Promise<Remote<OutputService>>[],
  ) {
    this.#picture = picture;
    this.#writer = writer;
    this.#primary = workers[0];
    this.#rows = bandsOf(picture);
    this.#bands = this.#rows.map(() => Promise.withResolvers());
    // `finish` reports a band's failure, and the render that of a worker.
    for (const { promise } of this.#bands) promise.catch(() => {});
    for (const ready of [...workers, ...workers]) {
      ready.then((service) => this.#release(service), () => {});
    }
  }

  /** Starts on the top rows of the picture, which will not change again. */
  advance(finalRows: number): void {
    this.#finalRows = finalRows;
    while (this.#free.length > 0 && this.#rows[this.#started]?.[1] <= finalRows) {
      const service = this.#free.shift()!, band = this.#started++;
      const { resolve, reject } = this.#bands[band];
      this.#writer.then((writer) => service.band(writer, this.#picture, ...this.#rows[band]))
        .then(resolve, reject)
        .then(() => this.#release(service));
    }
  }

  /** Encodes the rest, and resolves to the file's bytes. */
  async finish(): Promise<Uint8Array> {
    this.advance(this.#picture.height);
    const bands = await Promise.all(this.#bands.map(({ promise }) => promise));
    const { encode } = await this.#primary, writer = await this.#writer;
    return checkBytes(await encode(writer, this.#picture, bands[0] === undefined ? [] : bands));
  }

  #release(service: Remote<OutputService>): void {
    this.#free.push(service);
    this.advance(this.#finalRows);
  }
}
