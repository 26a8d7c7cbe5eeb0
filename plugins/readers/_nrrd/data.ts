import { InputError, type InputFile, type Samples } from "../../../core/mod.ts";
import { formatCount, quote, Scanner } from "../../../kit/parsing.ts";
import { type Scalar, scalarNamed, SIZES } from "../_binary/scalars.ts";
import { inFile, openCompanion } from "../_companions.ts";
import { allocate, checkLength, decodeSamples } from "../_volume/samples.ts";
import type { Header } from "./header.ts";

type Encoding = "raw" | "gzip" | "text" | "hex";

const ENCODINGS = new Map<string, Encoding>([
  ["raw", "raw"],
  ["gzip", "gzip"],
  ["gz", "gzip"],
  ["ascii", "text"],
  ["text", "text"],
  ["txt", "text"],
  ["hex", "hex"],
]);

/** How the samples are stored. */
interface Storage {
  readonly type: Scalar;
  readonly encoding: Encoding;
  readonly little: boolean;
  readonly lineSkip: number;
  /** -1 means that the samples are the last bytes. */
  readonly byteSkip: number;
}

/** Reads `count` samples from the header's data files, or else from where the scanner stands. */
export async function readData(
  file: InputFile,
  header: Header,
  scanner: Scanner,
  count: number,
): Promise<Samples> {
  const storage = storageOf(header), names = dataFiles(header, count), parts: Samples[] = [];
  if (!names) return await readPart(file, scanner, storage, count);
  for (let index = 0; index < names.count; index++) {
    const name = names.at(index), part = await openCompanion(file, name);
    if (!part) {
      const line = header.line("data file");
      throw new InputError(`the data file ${quote(name)} is missing`, { line });
    }
    // Opening a file named .gz has unpacked it already.
    const unpacked = storage.encoding === "gzip" && /\.gz$/i.test(name);
    const stored = { ...storage, encoding: unpacked ? "raw" : storage.encoding };
    const source = new Scanner(stored.encoding === "text" ? part.text() : part.bytes);
    const reading = readPart(part, source, stored, count / names.count);
    parts.push(await reading.catch((error) => Promise.reject(inFile(part, error))));
  }
  if (parts.length === 1) return parts[0];
  const samples = allocate(storage.type, count);
  parts.forEach((part, index) => samples.set(part, index * part.length));
  return samples;
}

function storageOf(header: Header): Storage {
  const type = scalarNamed(header.required("type"));
  if (!type) throw header.expected("type", "a type such as uchar, short or float");
  const encoding = ENCODINGS.get(header.required("encoding").toLowerCase());
  if (!encoding) {
    const hint = "Convert the file with: teem-unu save -f nrrd -e gzip";
    throw header.expected("encoding", "raw, gzip, text or hex", hint);
  }
  const ordered = SIZES[type] > 1 && encoding !== "text";
  const endian = ordered ? header.required("endian").toLowerCase() : "little";
  if (endian !== "little" && endian !== "big") throw header.expected("endian", "little or big");
  const skip = (name: string, least: number): number => {
    const [value] = header.numbers(name, 1) ?? [0];
    if (Number.isInteger(value) && value >= least) return value;
    throw header.expected(name, `a whole number of ${least} or more`);
  };
  const byteSkip = skip("byte skip", encoding === "raw" || encoding === "gzip" ? -1 : 0);
  return { type, encoding, little: endian === "little", lineSkip: skip("line skip", 0), byteSkip };
}

/** `data file` is one name, or `LIST`, or a pattern and its numbers such as `s%03d.raw 1 40 1`. */
function dataFiles(
  header: Header,
  samples: number,
): { count: number; at(index: number): string } | undefined {
  const text = header.text("data file");
  if (text === undefined) return undefined;
  const names = /^LIST\b/.test(text) ? header.listedFiles : [text];
  let files = { count: names.length, at: (index: number): string => names[index] };
  const pattern = /^([^%]*)%(0?)(\d?)d(\S*)\s+(-?\d+)\s+(-?\d+)\s+(-?\d+)/.exec(text);
  if (pattern) {
    const [, before, zero, width, after] = pattern,
      [first, last, step] = pattern.slice(5).map(Number);
    files = {
      count: Math.floor((last - first) / step) + 1,
      at: (i) => before + `${first + i * step}`.padStart(Number(width), zero || " ") + after,
    };
  }
  if (files.count > 0 && samples % files.count === 0) return files;
  throw header.expected("data file", `files that share ${formatCount(samples)} samples evenly`);
}

async function readPart(
  file: InputFile,
  scanner: Scanner,
  { type, encoding, little, lineSkip, byteSkip }: Storage,
  count: number,
): Promise<Samples> {
  const end = scanner.bytes.length;
  for (let line = 0; line < lineSkip && scanner.at < end; line++) scanner.nextLine();
  if (encoding === "text" || encoding === "hex") {
    scanner.at = Math.min(scanner.at + byteSkip, end);
    checkLength(count, encoding === "hex" ? 2 * SIZES[type] : 1, end - scanner.at);
    if (encoding === "text") return readText(scanner, allocate(type, count), type);
    return decodeSamples(readHex(scanner, count * SIZES[type]), count, type, little);
  }
  const rest = scanner.bytes.subarray(scanner.at);
  const bytes = encoding === "gzip" ? await gunzip(file, rest) : rest;
  const start = byteSkip < 0 ? Math.max(bytes.length - count * SIZES[type], 0) : byteSkip;
  const extra = bytes.length - start - count * SIZES[type];
  if (extra > 2) file.warn(`${formatCount(extra)} bytes after the samples are left out`);
  return decodeSamples(bytes.subarray(start), count, type, little);
}

/** An editor or a script may have put a line end after the stream. */
async function gunzip(file: InputFile, bytes: Uint8Array): Promise<Uint8Array> {
  try {
    return await file.gunzip(bytes);
  } catch (error) {
    if (bytes.at(-1) !== 10) throw error;
    return await file.gunzip(bytes.subarray(0, bytes.at(-2) === 13 ? -2 : -1));
  }
}

/** Blanks or commas part the numbers. */
function readText(scanner: Scanner, samples: Samples, type: Scalar): Samples {
  const comma = scanner.delimiter = 44, whole = !type.startsWith("float");
  const skipCommas = (): boolean => {
    while (scanner.skipEmptyLines() && scanner.peek() === comma) scanner.at++;
    return scanner.hasMore();
  };
  for (let i = 0; i < samples.length; i++) {
    if (!skipCommas()) {
      const counts = `${formatCount(i)} of ${formatCount(samples.length)} samples`;
      throw scanner.error(`the data is cut short: it has ${counts}`);
    }
    const value = samples[i] = scanner.real("a sample");
    if (whole && samples[i] !== value) {
      throw scanner.error(`${value} does not fit the type ${type}`);
    }
  }
  if (!skipCommas()) return samples;
  const hint = "Check the sizes. A comma parts two numbers here, so write 1.5 and not 1,5.";
  throw scanner.error(`there are more than ${formatCount(samples.length)} samples`, hint);
}

function readHex(scanner: Scanner, length: number): Uint8Array {
  const bytes = new Uint8Array(length);
  for (let i = 0; i < 2 * length; i++, scanner.at++) {
    scanner.skipEmptyLines();
    const digit = parseInt(String.fromCharCode(scanner.peek()), 16);
    if (Number.isNaN(digit)) throw scanner.expected("a hexadecimal digit");
    bytes[Math.floor(i / 2)] |= i % 2 ? digit : digit << 4;
  }
  return bytes;
}
