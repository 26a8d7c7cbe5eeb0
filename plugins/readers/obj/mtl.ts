import { InputError, type InputFile, type Triple } from "../../../core/mod.ts";
import { quote, Scanner, type Warn, warnOnce } from "../../../kit/parsing.ts";

/** A texture statement, such as `map_Kd -s 2 2 wood.png`. */
export interface TextureMap {
  readonly path: string;
  readonly line: number;
  /** What follows each option, by its name without the dash. */
  readonly options: ReadonlyMap<string, readonly string[]>;
}

/** The statements of one `newmtl`, by their keywords in lower case. */
export interface MtlMaterial {
  /** The file that holds it. */
  readonly library: InputFile;
  /** Warns of something in that file. */
  readonly warn: Warn;
  readonly colors: Map<string, Triple>;
  readonly numbers: Map<string, number>;
  readonly maps: Map<string, TextureMap>;
}

const COLORS = new Set(["kd", "ks", "ke", "tf"]);
const NUMBERS = new Set(["ns", "ni", "d", "tr", "illum", "pr", "pm", "ps", "pc", "pcr"]);
const MAPS = /^(map_\w+|bump|norm|disp|decal|refl)$/;

/** An option of a texture statement: one that takes a word, or one that takes up to 3 numbers. */
const OPTION = new RegExp(
  String.raw`^-(?:(blend[uv]|cc|clamp|imfchan|type|colorspace)(\s+\S+)|` +
    String.raw`(bm|boost|mm|o|s|t|texres)((?:\s+[-+]?[\d.,]+(?:e[-+]?\d+)?(?=\s)){1,3}))\s+`,
  "i",
);

/** The materials of an MTL file by name, as given in Wavefront's File Formats 4.2, chapter 5. */
export function parseMtl(library: InputFile): Map<string, MtlMaterial> {
  const scanner = new Scanner(library.text()), warn = warnOnce(library);
  const materials = new Map<string, MtlMaterial>();
  let material: MtlMaterial | undefined;
  for (; scanner.skipEmptyLines(); scanner.nextLine()) {
    try {
      if (scanner.accept("newmtl")) {
        material = { library, warn, colors: new Map(), numbers: new Map(), maps: new Map() };
        materials.set(scanner.rest(), material);
      } else if (material) readStatement(scanner, material);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      warn(`${error.message}; the statement is ignored`, scanner.line);
    }
  }
  return materials;
}

function readStatement(scanner: Scanner, material: MtlMaterial): void {
  const word = scanner.word(), keyword = word.toLowerCase();
  scanner.hasMore();
  if (MAPS.test(keyword)) material.maps.set(keyword, readMap(scanner));
  else if (NUMBERS.has(keyword)) {
    scanner.accept("-halo");
    material.numbers.set(keyword, scanner.number(word));
  } else if (COLORS.has(keyword)) {
    if (scanner.accept("spectral") || scanner.accept("xyz")) {
      material.warn(`${quote(word)} is not given as r g b, and is ignored`, scanner.line);
    } else material.colors.set(keyword, readColor(scanner, word));
  }
}

/** One number is a grey. */
function readColor(scanner: Scanner, what: string): Triple {
  const channel = (): number => Math.max(0, scanner.number(what));
  const red = channel();
  return scanner.hasMore() ? [red, channel(), channel()] : [red, red, red];
}

function readMap(scanner: Scanner): TextureMap {
  const options = new Map<string, string[]>();
  let path = scanner.rest();
  for (let match; (match = OPTION.exec(path)); path = path.slice(match[0].length)) {
    const values = (match[2] ?? match[4]).trim().toLowerCase().replaceAll(",", ".");
    options.set((match[1] ?? match[3]).toLowerCase(), values.split(/\s+/));
  }
  return { path, line: scanner.line, options };
}
