import {
  definePlugin,
  InputError,
  type InputFile,
  LIMITS,
  schema,
  type Triple,
  type VolumeAsset,
} from "../../core/mod.ts";
import { formatCount } from "../../kit/parsing.ts";
import { type Scalar, scalarNamed, SIZES } from "./_binary/scalars.ts";
import { countSamples, decodeSamples } from "./_volume/samples.ts";
import { finishVolume, upright } from "./_volume/volume.ts";

interface Layout {
  readonly size: Triple | undefined;
  readonly sampleType: Scalar | undefined;
  readonly endian: "little" | "big";
}

function read(file: InputFile, layout: Layout): VolumeAsset {
  const name = file.name.replace(/.*[\\/]/, "");
  const size = layout.size ?? sizeIn(name);
  const type = layout.sampleType ?? name.split(/[-_. ]/).map(scalarNamed).findLast(Boolean) ??
    "uint8";
  const count = countSamples(size), each = file.bytes.length / count;
  if (each !== SIZES[type]) {
    const fitting = Object.entries(SIZES).filter(([, n]) => n === each).map(([type]) => type);
    throw new InputError(
      `${size.join(" x ")} samples of ${type} take ${formatCount(count * SIZES[type])} bytes, ` +
        `and the file has ${formatCount(file.bytes.length)}`,
      {
        hint: fitting.length > 0
          ? `That fits a sampleType of ${fitting.join(" or ")}.`
          : "Check size and sampleType. For a file with a header, write an .nhdr with a byte skip.",
      },
    );
  }
  const samples = decodeSamples(file.bytes, count, type, layout.endian === "little");
  return finishVolume(file, { size, samples, ...upright([1, 1, 1]), slope: 1, intercept: 0 });
}

function sizeIn(name: string): Triple {
  const match = /(\d+)x(\d+)x(\d+)/i.exec(name);
  if (match) return [Number(match[1]), Number(match[2]), Number(match[3])];
  throw new InputError("a raw volume does not hold its own size", {
    hint: "Give size and sampleType in a manifest, or name the file like head_64x64x32_uint16.raw.",
  });
}

export default definePlugin({
  api: 1,
  kind: "reader",
  name: "raw",
  description: "Volumes that are bare samples, x fastest. The size and the type may be left to " +
    "a file name such as `head_64x64x32_uint16.raw`.",
  parameters: {
    size: schema.optional(
      schema.triple(schema.integer(2, LIMITS.voxels)),
      "The number of samples along x, y and z.",
    ),
    sampleType: schema.optional(
      schema.oneOf(...Object.keys(SIZES) as Scalar[]),
      "The type of a sample. It is `uint8` unless the file's name says otherwise.",
    ),
    endian: schema.optional(schema.oneOf("little", "big"), "The byte order.", "little"),
  },
  examples: [{ size: [64, 64, 32], sampleType: "uint16", endian: "big" }],
  create: (layout) => ({ read: (file) => read(file, layout) }),
});
