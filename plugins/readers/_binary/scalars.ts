/** The types of number that binary files hold, and their sizes in bytes. */
export const SIZES = {
  int8: 1,
  uint8: 1,
  int16: 2,
  uint16: 2,
  int32: 4,
  uint32: 4,
  int64: 8,
  uint64: 8,
  float32: 4,
  float64: 8,
} as const;

export type Scalar = keyof typeof SIZES;

const C_NAMES: Record<Scalar, RegExp> = {
  int8: /^(signed )?char$/,
  uint8: /^(u|unsigned )char$/,
  int16: /^(signed )?short( int)?$/,
  uint16: /^(u|unsigned )short( int)?$/,
  int32: /^(signed )?int$/,
  uint32: /^(u|unsigned )int$/,
  int64: /^(signed )?long ?long( int)?$/,
  uint64: /^(u|unsigned )long ?long( int)?$/,
  float32: /^float$/,
  float64: /^double$/,
};

/** The type that a header means by a name such as `uchar`, `uint8_t` or `unsigned char`. */
export function scalarNamed(name: string): Scalar | undefined {
  const plain = name.toLowerCase().replace(/\s+/g, " ").replace(/_t$/, "");
  return (Object.keys(SIZES) as Scalar[]).find((s) => s === plain || C_NAMES[s].test(plain));
}

/** A switch, since a table of functions would box every number that it returns. */
export function readScalar(view: DataView, at: number, type: Scalar, little: boolean): number {
  switch (type) {
    case "float32":
      return view.getFloat32(at, little);
    case "int32":
      return view.getInt32(at, little);
    case "uint32":
      return view.getUint32(at, little);
    case "uint8":
      return view.getUint8(at);
    case "float64":
      return view.getFloat64(at, little);
    case "int8":
      return view.getInt8(at);
    case "int16":
      return view.getInt16(at, little);
    case "uint16":
      return view.getUint16(at, little);
    case "int64":
      return Number(view.getBigInt64(at, little));
    case "uint64":
      return Number(view.getBigUint64(at, little));
  }
}
