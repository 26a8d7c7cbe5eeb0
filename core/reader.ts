import type { Asset } from "./assets.ts";

/** Reads one file format. The plugin's name is the file extension, in lower case. */
export interface Reader {
  /** Parses a file, or throws an `InputError`. The result keeps no view of `file.bytes`. */
  read(file: InputFile): Asset | Promise<Asset>;
}

/** The content of a file that another file holds or names, such as a model's texture. */
export interface EmbeddedFile {
  /** A name for messages. Its extension picks the reader. */
  readonly name: string;
  /** The content. */
  readonly bytes: Uint8Array;
}

/** What a reader has already made of a part of its file, such as one mesh of a scene. */
export interface EmbeddedAsset {
  /** A name for messages. */
  readonly name: string;
  /** The content. */
  readonly asset: Asset;
}

/** A file as a reader gets it: in memory, and unpacked if its name ended in `.gz`. */
export interface InputFile extends EmbeddedFile {
  /** The content of a text file as bytes: with no byte-order mark, and UTF-16 turned into UTF-8. */
  text(): Uint8Array;
  /** Opens a file that this one names, relative to it. Undefined if there is none. */
  open(path: string): Promise<InputFile | undefined>;
  /** Unpacks a gzip stream within the file, up to the limit on unpacked size. */
  gunzip(bytes: Uint8Array): Promise<Uint8Array>;
  /** Tells the user of something in the file that will not be drawn. */
  warn(message: string, line?: number): void;
}
