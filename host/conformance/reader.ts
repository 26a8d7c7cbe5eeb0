/** Checks of a reader. It is given noise, and if its author names a good file, that and damaged copies. */
import { type Asset, InputError, type InputFile, type Reader } from "../../core/mod.ts";
import { Disk } from "../files/disk.ts";
import { gunzip } from "../files/gunzip.ts";
import { relativeTo } from "../files/paths.ts";
import { textBytes } from "../files/text.ts";
import { faultOfAsset } from "./asset.ts";
import { collectAsync, type Finding } from "./findings.ts";

const RULES = {
  runs: "A reader reads the good file that it is given, and what it returns is plain data.",
  refuses: "`read` returns an asset, or throws an `InputError` that says what is wrong.",
  asset: "An asset keeps the promises of core/assets.ts, even if the file is damaged.",
  view: "An asset keeps no view of `file.bytes`, which are freed after reading.",
};

const DAMAGED_COPIES = 60;

function inputFile(name: string, bytes: Uint8Array): InputFile {
  return {
    name,
    bytes,
    gunzip,
    text: () => textBytes(bytes),
    warn(): void {},
    async open(relative): Promise<InputFile | undefined> {
      const path = relativeTo(name, relative), content = await new Disk().read(path);
      return content && inputFile(path, content);
    },
  };
}

function holdsView(value: unknown, buffer: ArrayBufferLike): boolean {
  if (ArrayBuffer.isView(value)) return value.buffer === buffer;
  return typeof value === "object" &&
    Object.values(value ?? {}).some((item) => holdsView(item, buffer));
}

/** Each bad file, by its description. */
function* badFiles(
  good: Uint8Array | undefined,
  random: () => number,
): Iterable<[string, Uint8Array]> {
  for (const length of [0, 3, 1000]) {
    yield [`${length} random bytes`, Uint8Array.from({ length }, () => 256 * random())];
  }
  for (let copy = 0; good && copy < DAMAGED_COPIES; copy++) {
    const at = Math.floor(random() * good.length), byte = copy % 3 === 1 ? "9".charCodeAt(0) : 255;
    if (copy % 3 === 0) yield [`the first ${at} bytes of the good file`, good.slice(0, at)];
    else {yield [
        `the good file with byte ${at} set to ${byte}`,
        good.slice().fill(byte, at, at + 1),
      ];}
  }
}

export function checkReader(
  reader: Reader,
  sampleFile: string | undefined,
  random: () => number,
): Promise<Finding[]> {
  return collectAsync(RULES, async (fail) => {
    const read = async (what: string, bytes: Uint8Array): Promise<Asset> => {
      const asset = await reader.read(inputFile(sampleFile ?? "noise", bytes));
      const fault = asset?.kind && faultOfAsset(asset);
      if (!asset?.kind) fail("refuses", `For ${what} it gave ${asset}`);
      else if (fault) fail("asset", `For ${what}, ${fault}`);
      else if (asset.kind !== "scene" && holdsView(asset, bytes.buffer)) {
        fail("view", `For ${what} it does`);
      }
      return asset;
    };
    const good = sampleFile === undefined ? undefined : await new Disk().read(sampleFile);
    if (sampleFile !== undefined && !good) return fail("runs", `There is no file ${sampleFile}`);
    if (good) {
      const asset = await read(sampleFile!, good.slice());
      if (asset?.kind !== "scene") structuredClone(asset);
    }
    for (const [what, bytes] of badFiles(good, random)) {
      await read(what, bytes).catch((error) => {
        if (!(error instanceof InputError)) fail("refuses", `For ${what} it threw ${error}`);
      });
    }
  });
}
