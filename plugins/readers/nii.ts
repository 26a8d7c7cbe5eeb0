import {
  definePlugin,
  InputError,
  type InputFile,
  type Triple,
  type VolumeAsset,
} from "../../core/mod.ts";
import { decodeText, formatCount, viewOf } from "../../kit/parsing.ts";
import { readScalar, type Scalar, SIZES } from "./_binary/scalars.ts";
import { countSamples, decodeSamples } from "./_volume/samples.ts";
import { checkPlacement, finishVolume, type Placement, triple, upright } from "./_volume/volume.ts";

/**
 * The offset and type of each field in NIfTI-1 and NIfTI-2, named as in nifti1.h. `quatern` is b, c
 * and d, then the offset; `srow` is the three rows of the sform.
 */
const FIELDS = {
  dim: [[40, "int16"], [16, "int64"]],
  datatype: [[70, "int16"], [12, "int16"]],
  pixdim: [[76, "float32"], [104, "float64"]],
  vox_offset: [[108, "float32"], [168, "int64"]],
  scl_slope: [[112, "float32"], [176, "float64"]],
  scl_inter: [[116, "float32"], [184, "float64"]],
  qform_code: [[252, "int16"], [344, "int32"]],
  sform_code: [[254, "int16"], [348, "int32"]],
  quatern: [[256, "float32"], [352, "float64"]],
  srow: [[280, "float32"], [400, "float64"]],
} as const;

/** The size of each version's header, which is also its first field, and where its magic lies. */
const VERSIONS = [{ size: 348, magic: 344 }, { size: 540, magic: 4 }];

const DATATYPES: Record<number, Scalar | undefined> = {
  2: "uint8",
  4: "int16",
  8: "int32",
  16: "float32",
  64: "float64",
  256: "int8",
  512: "uint16",
  768: "uint32",
  1024: "int64",
  1280: "uint64",
};

/** The sform and the qform both lead to a space whose axes run right, forward and up. */
const POSE: Placement["pose"] = { up: [0, 0, 1], front: [0, 1, 0] };

/** Gives a field of the header, or one entry of a field that is an array. */
type Field = (name: keyof typeof FIELDS, index?: number) => number;

function read(file: InputFile): VolumeAsset {
  const { field, headerSize, little } = openHeader(file.bytes);
  const dimensions = field("dim"), type = DATATYPES[field("datatype")];
  if (dimensions < 3 || dimensions > 7) {
    throw new InputError(`dim[0] is ${dimensions}, and a volume has 3 to 7 dimensions`);
  }
  if (!type) {
    const cause = `datatype ${field("datatype")} is not read`;
    throw new InputError(cause, { hint: "Samples must be real numbers, not colours or complex." });
  }
  let volumes = 1;
  for (let axis = 4; axis <= dimensions; axis++) volumes *= Math.max(field("dim", axis), 1);
  if (volumes > 1) file.warn(`only the first of ${formatCount(volumes)} volumes is drawn`);

  const size = triple((axis) => field("dim", axis + 1)), count = countSamples(size);
  // Four bytes follow the header, and an offset that points before their end means their end.
  const start = Math.max(field("vox_offset") || 0, headerSize + 4);
  const slope = field("scl_slope"), intercept = field("scl_inter");
  const scaled = slope !== 0 && Number.isFinite(slope);
  return finishVolume(file, {
    size,
    ...place(field),
    samples: decodeSamples(file.bytes.subarray(start), count, type, little),
    slope: scaled ? slope : 1,
    intercept: scaled && Number.isFinite(intercept) ? intercept : 0,
  });
}

function openHeader(bytes: Uint8Array): { field: Field; headerSize: number; little: boolean } {
  const view = viewOf(bytes);
  for (const [version, { size, magic }] of VERSIONS.entries()) {
    for (const little of [true, false]) {
      if (bytes.length < 4 || view.getInt32(0, little) !== size) continue;
      if (bytes.length < size) {
        throw new InputError(`the header is cut short: it has ${bytes.length} of ${size} bytes`);
      }
      if (decodeText(bytes.subarray(magic, magic + 3)) !== `n+${version + 1}`) {
        throw new InputError(`the header lacks the mark "n+${version + 1}" at byte ${magic}`, {
          hint: "An .hdr and .img pair must first be converted to one .nii file.",
        });
      }
      const field: Field = (name, index = 0) => {
        const [at, type] = FIELDS[name][version];
        return readScalar(view, at + index * SIZES[type], type, little);
      };
      return { field, headerSize: size, little };
    }
  }
  throw new InputError("this is not a NIfTI file: it does not start with the number 348 or 540");
}

/** The sform if there is one, or else the qform, or else the voxel sizes alone. */
function place(field: Field): Placement {
  if (field("sform_code") > 0) {
    const column = (j: number): Triple => triple((row) => field("srow", 4 * row + j));
    return checkPlacement({ origin: column(3), axes: triple(column), pose: POSE }, "the sform");
  }
  const steps = triple((axis) => field("pixdim", axis + 1) || 1);
  if (field("qform_code") <= 0) return checkPlacement(upright(steps), "pixdim");
  const rotation = rotationOf(triple((i) => field("quatern", i)));
  const signs = [1, 1, field("pixdim", 0) < 0 ? -1 : 1];
  const axes = triple((j) => triple((i) => rotation[j][i] * Math.abs(steps[j]) * signs[j]));
  const origin = triple((i) => field("quatern", 3 + i));
  return checkPlacement({ origin, axes, pose: POSE }, "the qform");
}

/** The columns of the rotation whose unit quaternion has this vector part. */
function rotationOf(vector: Triple): Triple[] {
  // A half turn has a = 0, and rounding may leave the vector a little long or short of 1.
  const square = vector.reduce((sum, value) => sum + value * value, 0),
    halfTurn = 1 - square < 1e-7;
  const a = halfTurn ? 0 : Math.sqrt(1 - square);
  const [b, c, d] = vector.map((value) => halfTurn ? value / Math.sqrt(square) : value);
  return [
    [1 - 2 * (c * c + d * d), 2 * (b * c + a * d), 2 * (b * d - a * c)],
    [2 * (b * c - a * d), 1 - 2 * (b * b + d * d), 2 * (c * d + a * b)],
    [2 * (b * d + a * c), 2 * (c * d - a * b), 1 - 2 * (b * b + c * c)],
  ];
}

export default definePlugin({
  api: 1,
  kind: "reader",
  name: "nii",
  description: "NIfTI-1 and NIfTI-2 volumes, placed by their sform or qform, with their scaling.",
  parameters: {},
  create: () => ({ read }),
});
