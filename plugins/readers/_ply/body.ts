import { InputError } from "../../../core/mod.ts";
import { formatCount, type Scanner, viewOf } from "../../../kit/parsing.ts";
import { readScalar, type Scalar, SIZES } from "../_binary/scalars.ts";
import type { Element, Property } from "./header.ts";

/** The numbers after the header, row by row, in either encoding. */
export abstract class Body {
  #element = "";
  #count = 0;
  #row = 0;

  /** Starts on an element, once the rest of the file is seen to be long enough to hold it. */
  begin({ name, count, properties, line }: Element): void {
    const least = count * this.leastBytes(properties), left = this.bytesLeft();
    if (least > left) {
      throw new InputError(
        `the file is cut short: ${formatCount(count)} ${name} rows need ${
          formatCount(least)
        } bytes ` +
          `or more, and ${formatCount(left)} are left`,
        { line },
      );
    }
    this.#element = name;
    this.#count = count;
    this.#row = 0;
  }

  /** Moves to the element's next row. False after the last. */
  nextRow(): boolean {
    if (this.#row > 0) this.endRow();
    if (this.#row === this.#count) return false;
    this.#row++;
    this.startRow();
    return true;
  }

  /** The length of a list. */
  length({ name, lengthType }: Property): number {
    const length = this.next(lengthType!, name);
    if (length >>> 0 === length) return length;
    throw this.error(`${length} is not the length of a list`);
  }

  skip(property: Property): void {
    let count = property.lengthType ? this.length(property) : 1;
    while (count-- > 0) this.next(property.type, property.name);
  }

  /** An error that names the present row. */
  error(cause: string): InputError {
    return this.errorHere(
      `${this.#element} ${formatCount(this.#row)} of ${formatCount(this.#count)}: ${cause}`,
    );
  }

  /** The next number of the row, which need not be finite. */
  abstract next(type: Scalar, name: string): number;
  protected abstract leastBytes(properties: readonly Property[]): number;
  protected abstract bytesLeft(): number;
  protected abstract errorHere(message: string): InputError;
  protected startRow(): void {}
  protected endRow(): void {}
}

/** One row a line. */
export class TextBody extends Body {
  readonly #scanner: Scanner;

  constructor(scanner: Scanner) {
    super();
    this.#scanner = scanner;
  }

  next(_type: Scalar, name: string): number {
    return this.#scanner.real(name);
  }

  /** Rows may leave out an unused list at their end, as after an edit that removed the faces. */
  override skip(property: Property): void {
    if (!property.lengthType || this.#scanner.hasMore()) super.skip(property);
  }

  protected leastBytes(): number {
    return 1;
  }

  protected bytesLeft(): number {
    return this.#scanner.bytes.length - this.#scanner.at;
  }

  protected errorHere(message: string): InputError {
    return new InputError(message, { line: this.#scanner.line });
  }

  protected override startRow(): void {
    if (!this.#scanner.skipEmptyLines()) throw this.error("the file is cut short");
  }

  protected override endRow(): void {
    if (this.#scanner.hasMore()) throw this.error("the row has more values than the header lists");
  }
}

export class BinaryBody extends Body {
  readonly #view: DataView;
  readonly #little: boolean;
  readonly #end: number = 0;
  #at = 0;

  constructor(bytes: Uint8Array, start: number, little: boolean) {
    super();
    this.#view = viewOf(bytes);
    this.#little = little;
    this.#end = bytes.length;
    this.#at = start;
  }

  next(type: Scalar): number {
    // The usual types are tested first, as looking a varying name up in SIZES is slow.
    const usual = type === "float32" || type === "int32" || type === "uint32";
    const at = this.#at, after = at + (usual ? 4 : type === "uint8" ? 1 : SIZES[type]);
    if (after > this.#end) throw this.error("the file is cut short");
    this.#at = after;
    return readScalar(this.#view, at, type, this.#little);
  }

  protected leastBytes(properties: readonly Property[]): number {
    return properties.reduce((sum, { type, lengthType }) => sum + SIZES[lengthType ?? type], 0);
  }

  protected bytesLeft(): number {
    return this.#end - this.#at;
  }

  protected errorHere(message: string): InputError {
    return new InputError(`${message} (at byte ${formatCount(this.#at)})`);
  }
}
