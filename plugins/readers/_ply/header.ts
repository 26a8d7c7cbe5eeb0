import type { Scanner } from "../../../kit/parsing.ts";
import { type Scalar, scalarNamed } from "../_binary/scalars.ts";

export interface Property {
  /** In lower case. */
  readonly name: string;
  readonly type: Scalar;
  /** The type of the length, if the property is a list. */
  readonly lengthType: Scalar | undefined;
}

/** A table in the file, such as its vertices. */
export interface Element {
  /** In lower case. */
  readonly name: string;
  readonly count: number;
  readonly properties: Property[];
  /** The line of the header that declares it. */
  readonly line: number;
}

const FORMATS = ["ascii", "binary_little_endian", "binary_big_endian"] as const;

export interface Header {
  readonly format: typeof FORMATS[number];
  readonly elements: readonly Element[];
  /** The images that `comment TextureFile` lines name. */
  readonly textureFiles: readonly { readonly path: string; readonly line: number }[];
}

/** Reads the header, and leaves the scanner at the first byte of the body. */
export function readHeader(scanner: Scanner): Header {
  scanner.skipEmptyLines();
  if (!scanner.accept("ply")) throw scanner.expected('"ply" at the start of a PLY file');
  const endsInCr = scanner.peek() === 13 && scanner.peek(1) !== 10;
  const elements: Element[] = [], textureFiles = [];
  let format: Header["format"] | undefined;
  // Other lines are comments, which some exporters write with no keyword.
  for (scanner.nextLine(); scanner.skipEmptyLines(); scanner.nextLine()) {
    if (scanner.accept("format")) format = readFormat(scanner);
    else if (scanner.accept("element")) elements.push(readElement(scanner));
    else if (scanner.accept("property")) {
      if (elements.length === 0) throw scanner.error("a property comes before any element");
      elements.at(-1)!.properties.push(readProperty(scanner));
    } else if (scanner.accept("comment")) {
      const named = scanner.hasMore() && scanner.accept("TextureFile");
      if (named) textureFiles.push({ path: scanner.rest(), line: scanner.line });
    } else if (scanner.accept("end_header")) {
      if (!format) throw scanner.error("the header has no format line");
      const afterCr = scanner.at + 1;
      scanner.nextLine();
      // A binary body may start with the byte 0A, which is then no part of the line end.
      if (endsInCr && format !== "ascii") scanner.at = afterCr;
      return { format, elements, textureFiles };
    }
  }
  throw scanner.expected('"end_header"');
}

function readFormat(scanner: Scanner): Header["format"] {
  scanner.hasMore();
  const format = FORMATS.find((name) => scanner.accept(name));
  if (!format) throw scanner.expected(`one of ${FORMATS.join(", ")}`);
  return format;
}

function readElement(scanner: Scanner): Element {
  const name = scanner.word().toLowerCase(), count = scanner.number("the element's count");
  if (!Number.isInteger(count) || count < 0) throw scanner.error(`${count} is not a count`);
  return { name, count, properties: [], line: scanner.line };
}

function readProperty(scanner: Scanner): Property {
  scanner.hasMore();
  const lengthType = scanner.accept("list") ? readType(scanner) : undefined;
  const type = readType(scanner);
  return { name: scanner.word().toLowerCase(), type, lengthType };
}

function readType(scanner: Scanner): Scalar {
  const start = scanner.at, type = scalarNamed(scanner.word());
  if (type) return type;
  scanner.at = start;
  throw scanner.expected("a type such as float, int or uchar");
}
