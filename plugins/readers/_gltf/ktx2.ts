/** Decodes KTX 2.0 with Binomial's Basis Universal transcoder, as three.js ships it. */
import glue from "npm:three@0.187.0/examples/jsm/libs/basis/basis_transcoder.js" with {
  type: "text",
};
import { type ImageAsset, InputError, type InputFile } from "../../../core/mod.ts";
import { viewOf } from "../../../kit/parsing.ts";
import { optionsFor } from "./emscripten.ts";
import { checkSize, truncated } from "../_image/checks.ts";
import { integerImage } from "../_image/pixels.ts";

/** The part of the transcoder's module that is used. It has no types. */
interface Basis {
  initializeBasis(): void;
  readonly KTX2File: new (bytes: Uint8Array) => {
    isValid(): boolean;
    startTranscoding(): boolean;
    transcodeImage(out: Uint8Array, ...settings: number[]): boolean;
    close(): void;
    delete(): void;
  };
}

const WASM = "npm:three@0.187.0/examples/jsm/libs/basis/basis_transcoder.wasm";

/** The header, and the entry of the first mipmap level. */
const HEADER_BYTES = 104;

/** A flat colour takes a few hundred bytes at any size, so this much is believed of any file. */
const PIXELS_IN_ANY_FILE = 4096 ** 2, MOST_PIXELS_A_BYTE = 2000;

const RGBA32 = 13;

let transcoder: Promise<Basis> | undefined;

/** The package's glue is a script that exports nothing, so it is run as the body of a function. */
async function startTranscoder(): Promise<Basis> {
  // With `process` hidden it does not take itself to be in Node, and asks for no file.
  const start = new Function("process", `${glue}\nreturn BASIS;`)(undefined);
  const basis: Basis = await start(await optionsFor(WASM));
  basis.initializeBasis();
  return basis;
}

function sizeOf(bytes: Uint8Array): [number, number] {
  if (bytes.length < HEADER_BYTES) throw truncated();
  const view = viewOf(bytes), field = (at: number): number => view.getUint32(at, true);
  if (field(12) !== 0) {
    throw new InputError(`its pixels have the Vulkan format ${field(12)}, which is not read`, {
      hint: "Encode it as Basis Universal (ETC1S or UASTC), or convert it to PNG.",
    });
  }
  if (field(28) > 1 || field(32) > 1 || field(36) > 1) {
    throw new InputError("it holds a volume, an array or a cube map, and not one image");
  }
  const [start, length, unpacked] = [80, 88, 96].map((at) => Number(view.getBigUint64(at, true)));
  if (start + length > bytes.length) throw truncated();
  const width = field(20), height = field(24);
  checkSize(width, height, PIXELS_IN_ANY_FILE + MOST_PIXELS_A_BYTE * bytes.length);
  // UASTC takes 16 bytes for each block of 4 × 4 pixels.
  if (unpacked > (width + 3) * (height + 3)) throw damaged();
  return [width, height];
}

function damaged(): InputError {
  return new InputError("the image cannot be decoded: its KTX2 data is damaged");
}

/** The largest mipmap level. */
export async function decode({ bytes }: InputFile): Promise<ImageAsset> {
  const [width, height] = sizeOf(bytes), basis = await (transcoder ??= startTranscoder());
  const rgba = new Uint8Array(4 * width * height);
  let decoded = false;
  try {
    const file = new basis.KTX2File(bytes);
    decoded = file.isValid() && file.startTranscoding() &&
      file.transcodeImage(rgba, 0, 0, 0, RGBA32, 0, -1, -1);
    file.close();
    file.delete();
  } catch {
    transcoder = undefined; // After a trap its memory cannot be trusted.
  }
  if (!decoded) throw damaged();
  return integerImage(width, height, rgba);
}
