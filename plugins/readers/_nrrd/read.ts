import { InputError, type InputFile, type VolumeAsset } from "../../../core/mod.ts";
import { quote, Scanner } from "../../../kit/parsing.ts";
import { countSamples } from "../_volume/samples.ts";
import { finishVolume, triple } from "../_volume/volume.ts";
import { readData } from "./data.ts";
import { Header } from "./header.ts";
import { place } from "./placement.ts";

/** The `kinds` of an axis along which lie the parts of one value. */
const NOT_SPACE = /color|vector|normal|gradient|matrix|point|complex|quaternion/i;

/** Reads an NRRD file, whether its data is attached or lies in other files. */
export async function readNrrd(file: InputFile): Promise<VolumeAsset> {
  const scanner = new Scanner(file.text()), header = new Header(scanner);
  header.required("dimension");
  header.required("sizes");
  const [dimension] = header.numbers("dimension", 1)!, sizes = header.numbers("sizes", dimension)!;
  const long = [...sizes.keys()].filter((axis) => sizes[axis] !== 1);
  if (long.length !== 3) {
    const hint = long.length > 3 ? "Cut one volume out with teem-unu slice." : undefined;
    throw header.expected("sizes", "three axes of 2 samples or more", hint);
  }
  const kinds = header.text("kinds")?.split(/\s+/) ?? [];
  const other = long.find((axis) => NOT_SPACE.test(kinds[axis] ?? ""));
  if (other !== undefined) {
    const what = /colou?r/i.test(kinds[other]) ? "a colour picture" : "a picture of vectors";
    throw new InputError(
      `this is ${what}, not a volume: axis ${other} is of the kind ${quote(kinds[other])}`,
      { line: header.line("kinds") },
    );
  }
  const spatial = triple((i) => long[i]), size = triple((i) => sizes[long[i]]);
  const count = countSamples(size, { line: header.line("sizes") });
  const placement = place(header, sizes, spatial);
  const samples = await readData(file, header, scanner, count);
  return finishVolume(file, { size, samples, ...placement, slope: 1, intercept: 0 });
}
