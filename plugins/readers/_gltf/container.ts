import { checkLimit, InputError, type InputFile } from "../../../core/mod.ts";
import { formatCount, quote, viewOf } from "../../../kit/parsing.ts";
import { openCompanion } from "../_companions.ts";

/** "glTF" and "BIN\0" as little-endian numbers. */
const GLB_MAGIC = 0x46546c67, BINARY_CHUNK = 0x004e4942;

/** The JSON of a .gltf or .glb file, told apart by content, and a .glb file's binary chunk. */
export function unpack(file: InputFile): { json: unknown; binary?: Uint8Array } {
  const { bytes } = file, view = viewOf(bytes);
  if (bytes.length < 8 || view.getUint32(0, true) !== GLB_MAGIC) {
    return { json: parse(file.text()) };
  }
  const version = view.getUint32(4, true);
  if (version !== 1 && version !== 2) throw wrongVersion(`${version}`);
  const chunk = (at: number): Uint8Array => {
    const end = at + 8 + (at + 8 <= bytes.length ? view.getUint32(at, true) : 0);
    if (end <= bytes.length) return bytes.subarray(at + 8, end);
    const sizes = `ends at byte ${formatCount(end)}, and the file has ${formatCount(bytes.length)}`;
    throw new InputError(`the file is cut short: a chunk ${sizes}`);
  };
  const text = chunk(12), next = 20 + text.length;
  if (version === 1) return { json: parse(text), binary: bytes.subarray(next) };
  const hasBinary = next + 8 <= bytes.length && view.getUint32(next + 4, true) === BINARY_CHUNK;
  return { json: parse(text), binary: hasBinary ? chunk(next) : undefined };
}

export function wrongVersion(version: string): InputError {
  return new InputError(`glTF version ${quote(version)} is not read`, {
    hint: "Export the model again as glTF 2.0.",
  });
}

function parse(text: Uint8Array): unknown {
  checkLimit("bytes in a manifest", text.length, { hint: "Export the model as .glb." });
  try {
    return JSON.parse(new TextDecoder().decode(text));
  } catch (error) {
    const { message } = error as SyntaxError, place = /line (\d+) column (\d+)/.exec(message);
    const details = place ? { line: Number(place[1]), column: Number(place[2]) } : {};
    const cause = message.replace(/( in JSON)? at position.*|, (\.\.\.)?".*/s, "");
    throw new InputError(`the JSON is broken: ${cause.replace(/\p{Cc}/gu, "?")}`, details);
  }
}

/** What a `uri` holds or names. Only data URIs and files are read, and nothing is fetched. */
export async function resolve(file: InputFile, uri: string): Promise<Uint8Array | undefined> {
  try {
    if (uri.startsWith("data:")) return Uint8Array.fromBase64(uri.slice(uri.indexOf(",") + 1));
    // Exporters do not all escape their names.
    const found = await openCompanion(file, uri) ??
      await openCompanion(file, decodeURIComponent(uri));
    return found?.bytes;
  } catch (error) {
    if (error instanceof SyntaxError || error instanceof URIError) return undefined;
    throw error;
  }
}
