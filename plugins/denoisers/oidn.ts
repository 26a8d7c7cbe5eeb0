/** Calls the C API of Intel's Open Image Denoise, version 2: https://www.openimagedenoise.org. */
import { definePlugin, InputError, type NoisyPicture, schema } from "../../core/mod.ts";

const VARIABLE = "RAYDOCK_OIDN";
const DEVICE_CPU = 1, FORMAT_FLOAT3 = 3;
const QUALITY = { fast: 4, balanced: 5, high: 6 } as const;

const SYMBOLS = {
  oidnNewDevice: { parameters: ["i32"], result: "pointer" },
  oidnSetDeviceInt: { parameters: ["pointer", "buffer", "i32"], result: "void" },
  oidnSetDeviceBool: { parameters: ["pointer", "buffer", "bool"], result: "void" },
  oidnCommitDevice: { parameters: ["pointer"], result: "void" },
  oidnGetDeviceError: { parameters: ["pointer", "buffer"], result: "i32" },
  oidnReleaseDevice: { parameters: ["pointer"], result: "void" },
  oidnNewFilter: { parameters: ["pointer", "buffer"], result: "pointer" },
  oidnSetSharedFilterImage: {
    parameters: ["pointer", "buffer", "buffer", "i32", "usize", "usize", "usize", "usize", "usize"],
    result: "void",
  },
  oidnSetFilterInt: { parameters: ["pointer", "buffer", "i32"], result: "void" },
  oidnSetFilterBool: { parameters: ["pointer", "buffer", "bool"], result: "void" },
  oidnCommitFilter: { parameters: ["pointer"], result: "void" },
  oidnExecuteFilter: { parameters: ["pointer"], result: "void" },
  oidnReleaseFilter: { parameters: ["pointer"], result: "void" },
} as const;

type Library = Deno.DynamicLibrary<typeof SYMBOLS>["symbols"];

interface Settings {
  readonly quality: keyof typeof QUALITY;
  readonly threads: number | undefined;
}

/** It is never closed, because the threads that it starts outlive a device. */
let library: Library | undefined;

function cString(text: string): Uint8Array<ArrayBuffer> {
  return new TextEncoder().encode(`${text}\0`);
}

/** What the variable names; or else a conda environment's copy, and then the system's. */
function candidates(): string[] {
  const { os } = Deno.build, named = Deno.env.get(VARIABLE), conda = Deno.env.get("CONDA_PREFIX");
  const file = os === "windows"
    ? "OpenImageDenoise.dll"
    : `libOpenImageDenoise${os === "darwin" ? ".2.dylib" : ".so.2"}`;
  const under = (prefix: string): string => `${prefix}/${os === "windows" ? "bin" : "lib"}/${file}`;
  return named ? [named, under(named), `${named}/${file}`] : [...conda ? [under(conda)] : [], file];
}

function open(): Library {
  if (library) return library;
  if (Deno.permissions.querySync({ name: "ffi" }).state !== "granted") {
    throw new InputError("Open Image Denoise is native code, which a confined plugin cannot call", {
      hint: "Run with --trust-plugins, or use the denoiser `guided`.",
    });
  }
  let cause = "";
  for (const path of candidates()) {
    try {
      return library = Deno.dlopen(path, SYMBOLS).symbols;
    } catch (error) {
      const { message } = error as Error;
      if (!/no such file|directory/i.test(message)) cause = ` (${message.trim()})`;
    }
  }
  const named = Deno.env.get(VARIABLE), where = named ? ` at ${named}` : "";
  throw new InputError(`the library of Open Image Denoise 2 was not found${where}${cause}`, {
    hint: "Unpack a release from https://www.openimagedenoise.org, or run:\n" +
      "    micromamba create -p FOLDER -c conda-forge openimagedenoise\n" +
      `  Then set ${VARIABLE} to that folder.`,
  });
}

/** Calls do nothing after a failure, which the device keeps until it is asked. */
function check(oidn: Library, device: Deno.PointerValue): void {
  const message = new BigUint64Array(1);
  if (oidn.oidnGetDeviceError(device, message) === 0) return;
  const text = Deno.UnsafePointer.create(message[0]);
  const cause = text ? Deno.UnsafePointerView.getCString(text) : "it gives no reason";
  throw new InputError(`Open Image Denoise failed: ${cause}`);
}

function denoise(picture: NoisyPicture, out: Float32Array, { quality, threads }: Settings): void {
  const { width, height, pixels, channels: { albedo, normal } } = picture;
  const oidn = open(), device = oidn.oidnNewDevice(DEVICE_CPU);
  let filter: Deno.PointerValue = null;
  out.set(pixels); // The library leaves alpha alone.
  try {
    check(oidn, device);
    oidn.oidnSetDeviceInt(device, cString("numThreads"), threads ?? 0);
    oidn.oidnSetDeviceBool(device, cString("setAffinity"), false);
    oidn.oidnCommitDevice(device);
    check(oidn, device);
    filter = oidn.oidnNewFilter(device, cString("RT"));
    for (const [name, plane] of Object.entries({ color: pixels, albedo, normal, output: out })) {
      const layout = [width, height, 0, plane.byteLength / (width * height), 0].map(BigInt);
      const [across, down, offset, pixelStride, rowStride] = layout;
      const data = plane as Float32Array<ArrayBuffer>;
      oidn.oidnSetSharedFilterImage(
        filter,
        cString(name),
        data,
        FORMAT_FLOAT3,
        across,
        down,
        offset,
        pixelStride,
        rowStride,
      );
    }
    oidn.oidnSetFilterBool(filter, cString("hdr"), true);
    oidn.oidnSetFilterInt(filter, cString("quality"), QUALITY[quality]);
    oidn.oidnCommitFilter(filter);
    oidn.oidnExecuteFilter(filter);
    check(oidn, device);
  } finally {
    if (filter) oidn.oidnReleaseFilter(filter);
    if (device) oidn.oidnReleaseDevice(device);
  }
  // Premultiplied colour is black where the picture is clear.
  for (let at = 0; at < out.length; at += 4) if (out[at + 3] === 0) out.fill(0, at, at + 3);
}

export default definePlugin({
  api: 1,
  kind: "denoiser",
  name: "oidn",
  description: "Intel's Open Image Denoise, a neural network that is led by albedo and normals. " +
    `It needs \`--trust-plugins\`, and the library: on the system's path, or where \`${VARIABLE}\` says.`,
  parameters: {
    quality: schema.optional(
      schema.oneOf("fast", "balanced", "high"),
      "The network's size.",
      "high",
    ),
    threads: schema.optional(
      schema.integer(1, 1024),
      "The library's own. By default, one for each core.",
    ),
  },
  // Without the library, the render fails before its first tile and not after its last.
  load: () => void open(),
  create: (settings) => ({
    rows: Infinity,
    denoise: (picture, _top, _bottom, out) => denoise(picture, out, settings),
  }),
});
