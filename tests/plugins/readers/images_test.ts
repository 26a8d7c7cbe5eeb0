import {
  assert,
  assertEquals,
  assertRejects,
  assertStringIncludes,
  assertThrows,
} from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { crc32, deflateSync } from "node:zlib";
import { InputError } from "../../../core/mod.ts";
import exr from "../../../plugins/readers/exr.ts";
import hdr from "../../../plugins/readers/hdr.ts";
import jpg from "../../../plugins/readers/jpg.ts";
import pfm from "../../../plugins/readers/pfm.ts";
import png from "../../../plugins/readers/png.ts";
import tga from "../../../plugins/readers/tga.ts";
import exrWriter from "../../../plugins/writers/exr.ts";
import jpgWriter from "../../../plugins/writers/jpg.ts";
import pfmWriter from "../../../plugins/writers/pfm.ts";
import pngWriter from "../../../plugins/writers/png/mod.ts";
import {
  assertAllClose,
  bytesFrom,
  decodeWith,
  encodeWith,
  load,
  oiioPixels,
  pictureOf,
  run,
  save,
} from "../../_support/images.ts";
import { needs } from "../../_support/needs.ts";
import { seeded } from "../../_support/random.ts";
import { read } from "./_reading.ts";

type ImageReader = typeof png;

const gradient = pictureOf(37, 45, (x, y) => [x / 36, y / 44, y < 9 ? 0.25 : x * y / 1584]);
save("source.pfm", await encodeWith(pfmWriter, gradient));

/** Has oiiotool write the gradient in some ways, and compares our reading of each with its own. */
function compareWithOiio(reader: ImageReader, ways: string[], tolerance = {}) {
  const names = ways.map((_, i) => `${i}.${reader.name}`);
  run(`oiiotool ${ways.map((way, i) => `source.pfm ${way} -o ${names[i]}`).join(" ")}`);
  for (const [i, pixels] of oiioPixels(...names).entries()) {
    const image = decodeWith(reader, load(names[i]));
    const rgb = pixels.flatMap((p) => p.length < 3 ? [p[0], p[0], p[0]] : p.slice(0, 3));
    if (image.alpha) assertEquals([...image.alpha], pixels.map((p) => p.at(-1)), ways[i]);
    assertEquals(Boolean(image.alpha), ways[i].includes("A=G"), ways[i]);
    assert(image.pixels.buffer instanceof SharedArrayBuffer);
    assertAllClose(image.pixels, rgb.map((v) => Math.max(v, 0)), { label: ways[i], ...tolerance });
  }
}

function refuses(reader: ImageReader, bytes: Uint8Array, cause: string) {
  return assertThrows(() => decodeWith(reader, bytes), InputError, cause);
}

const pixelsOf = (
  reader: ImageReader,
  bytes: Uint8Array,
) => [...decodeWith(reader, bytes).pixels];
const word = (n: number) => [n >>> 24, n >> 16 & 255, n >> 8 & 255, n & 255];

function pngOf(size: number[], depth: number, type: number, rows: Iterable<number>, extra = {}) {
  const header = [...size.flatMap(word), depth, type, 0, 0, 0];
  const chunks = { IHDR: header, ...extra, IDAT: deflateSync(Uint8Array.from(rows)), IEND: [] };
  return bytesFrom(
    "\x89PNG\r\n\x1a\n",
    ...Object.entries(chunks).flatMap((
      [name, data],
    ) => [word(data.length), name, data, word(crc32(bytesFrom(name, data)))]),
  );
}

const hdrOf = (size: string, pixels: number[], lines = "") =>
  bytesFrom(`#?RADIANCE\n${lines}FORMAT=32-bit_rle_rgbe\n\n${size}\n`, pixels);

describe("png reader", () => {
  it("agrees with oiiotool on colour, grey, alpha and 16 bits", needs("oiiotool"), () => {
    const layouts = ["R,G,B", "R", "R,A=1.0", "R,G,B,A=1.0", "R,A=G", "R,G,B,A=G"];
    const ways = layouts.flatMap((ch) => [`--ch ${ch} -d uint8`, `--ch ${ch} -d uint16`]);
    compareWithOiio(png, ways);
  });

  it("agrees with oiiotool on palettes and interlacing", needs("oiiotool", "convert"), async () => {
    save("source.png", await encodeWith(pngWriter, gradient));
    const ways = [
      "-colors 200 PNG8:",
      "-colors 3 -define png:bit-depth=2 PNG8:",
      "-interlace PNG -colors 2 -define png:bit-depth=1 PNG8:",
      "-interlace PNG -crop 3x2+0+0 -colors 4 -define png:bit-depth=4 PNG8:",
      "-interlace PNG PNG24:",
      "-interlace PNG PNG8:",
      "-interlace PNG PNG48:",
    ];
    for (const way of ways) {
      run(`convert source.png ${way}other.png`);
      assertEquals(pixelsOf(png, load("other.png")), oiioPixels("other.png")[0].flat(), way);
    }
  });

  it("spreads greys of 1, 2 and 4 bits over the full range", () => {
    const reds = (bytes: Uint8Array) => pixelsOf(png, bytes).filter((_, i) => i % 3 === 0);
    assertEquals(reds(pngOf([3, 2], 1, 0, [0, 0b10100000, 0, 0b01000000])), [
      255,
      0,
      255,
      0,
      255,
      0,
    ]);
    assertEquals(reds(pngOf([3, 1], 2, 0, [0, 0b01101100])), [85, 170, 255]);
    assertEquals(reds(pngOf([3, 1], 4, 0, [0, 0x1f, 0x80])), [17, 255, 136]);
  });

  it("takes alpha from a colour key or from the palette", () => {
    const alphas = (bytes: Uint8Array) => [...decodeWith(png, bytes).alpha!];
    assertEquals(alphas(pngOf([3, 1], 2, 0, [0, 0b01101100], { tRNS: [0, 2] })), [255, 0, 255]);
    const key = { tRNS: [0, 1, 0, 2, 0, 3] }, palette = { PLTE: [1, 2, 3, 4, 5, 6], tRNS: [70] };
    assertEquals(alphas(pngOf([2, 1], 8, 2, [0, 1, 2, 3, 1, 2, 4], key)), [0, 255]);
    assertEquals(alphas(pngOf([2, 1], 8, 3, [0, 1, 0], palette)), [255, 70]);
  });

  it("passes over a suggested palette and a broken profile", () => {
    const extra = { iCCP: [1, 2], PLTE: [9, 9, 9] };
    assertEquals(pixelsOf(png, pngOf([1, 1], 8, 2, [0, 1, 2, 3], extra)), [1, 2, 3]);
  });

  it("notices a damaged palette", () => {
    const bytes = pngOf([1, 1], 8, 3, [0, 0], { PLTE: [1, 2, 3] });
    bytes[41]++;
    refuses(png, bytes, "CRC");
  });

  it("refuses pixels that do not fit the header", () => {
    refuses(png, pngOf([2, 2], 8, 0, [0, 1, 2, 0, 1]), "ends before");
    refuses(png, pngOf([1, 1], 8, 0, new Uint8Array(1e6)), "more pixels than");
    refuses(png, pngOf([1, 1], 8, 3, [0, 1], { PLTE: [1, 2, 3] }), "colour 1 is not in");
    refuses(png, pngOf([1e5, 1e5], 8, 0, [0]), "limit of 65,536 pixels along a side");
    refuses(png, pngOf([1e4, 1e4], 8, 0, [0]), "too short to hold 10000 × 10000");
  });
});

describe("jpg reader", () => {
  it("agrees with oiiotool on colour, grey and progressive files", needs("oiiotool"), () => {
    const full = "--attrib jpeg:subsampling 4:4:4";
    compareWithOiio(jpg, [full, "--ch R", `${full} --attrib jpeg:progressive 1`], {
      absolute: 3,
    });
    // libjpeg interpolates halved chroma where jpeg-js repeats it, so this picture has no edge.
    const smooth = "--ch R,G,B=0.5 --attrib jpeg:subsampling 4:2:0";
    compareWithOiio(jpg, [smooth], { absolute: 8 });
  });

  it("reads a file with stray bytes between segments, or with no end marker", async () => {
    const bytes = await encodeWith(jpgWriter, gradient, { quality: 80 }), warnings: string[] = [];
    const second = 4 + 256 * bytes[4] + bytes[5], expected = pixelsOf(jpg, bytes);
    const stray = bytesFrom(bytes.slice(0, second), [7, 255, 0, 9, 255], bytes.slice(second));
    assertEquals(pixelsOf(jpg, stray), expected);
    assertEquals([...decodeWith(jpg, bytes.slice(0, -2), warnings).pixels], expected);
    assertStringIncludes(warnings[0], "no end marker");
  });
});

const tgaOf = (
  type: number,
  depth: number,
  descriptor: number,
  body: number[],
  map = [0, 0, 0, 0, 0],
) =>
  bytesFrom([1, +(map[2] > 0), type], map, [0, 0, 0, 0, 2, 0, 2, 0, depth, descriptor], "i", body);

describe("tga reader", () => {
  it("agrees with oiiotool on colour, grey, alpha and runs", needs("oiiotool"), () => {
    const layouts = ["R,G,B", "R", "R,G,B,A=G"];
    compareWithOiio(
      tga,
      layouts.flatMap((ch) => ["none", "rle"].map((c) => `--ch ${ch} -d uint8 --compression ${c}`)),
    );
  });

  it("turns every orientation upright", () => {
    for (
      const [descriptor, order] of [[0, "3412"], [16, "4321"], [32, "1234"], [48, "2143"]] as const
    ) {
      const reds = pixelsOf(tga, tgaOf(3, 8, descriptor, [1, 2, 3, 4])).filter((_, i) =>
        i % 3 === 0
      );
      assertEquals(reds.join(""), order);
    }
  });

  it("reads a palette of 5 bits a channel that starts at an offset, and a run across rows", () => {
    const bytes = tgaOf(9, 8, 32, [0x00, 0x7c, 0x1f, 0x02, 0x82, 5, 0, 6], [5, 0, 2, 0, 16]);
    assertEquals(pixelsOf(tga, bytes), [255, 0, 0, 255, 0, 0, 255, 0, 0, 0, 132, 255]);
  });

  it("takes an alpha of all zeros as unused", () => {
    assertEquals(decodeWith(tga, tgaOf(10, 32, 8, [0x83, 1, 2, 3, 0])).alpha, undefined);
  });
});

describe("webp reader", () => {
  it(
    "agrees with ImageMagick, lossless and lossy, with alpha",
    needs("oiiotool", "convert"),
    async () => {
      run("oiiotool source.pfm --ch R,G,B,A=G -d uint8 -o clear.png");
      for (const way of ["-define webp:lossless=true", "-quality 70"]) {
        run(`convert clear.png ${way} a.webp`);
        run("convert a.webp -depth 8 a.rgba");
        const { pixels, alpha } = await read("image", { "a.webp": load("a.webp") });
        assertEquals([...pixels], [...load("a.rgba")].filter((_, i) => i % 4 < 3));
        assertEquals([...alpha!], [...load("a.rgba")].filter((_, i) => i % 4 === 3));
      }
    },
  );

  it("refuses a huge size, an animation and damaged data", async () => {
    const webpOf = (type: string, data: number[]) =>
      bytesFrom(
        "RIFF",
        [22, 0, 0, 0],
        "WEBP",
        type,
        [10, 0, 0, 0],
        data,
        Array(10 - data.length).fill(0),
      );
    const files = {
      "too short to hold 16384 × 16384": webpOf("VP8L", [0x2f, 255, 255, 255, 15]),
      "animated": webpOf("VP8X", [2]),
      "damaged": webpOf("VP8L", [0x2f, 9, 0, 9, 0, 255, 255]),
    };
    for (const [cause, bytes] of Object.entries(files)) {
      await assertRejects(() => read("image", { "a.webp": bytes }), InputError, cause);
    }
  });
});

describe("exr reader", () => {
  const exactly = { absolute: 1e-9 };
  const each = (compressions: string) =>
    compressions.split(" ").flatMap((c) =>
      ["half", "float"].map((d) => `--mulc 900 -d ${d} --compression ${c}`)
    );

  it("agrees with oiiotool on every exact compression", needs("oiiotool"), () => {
    compareWithOiio(exr, each("none rle zips zip piz pxr24 b44 b44a"), exactly);
  });

  it("agrees with oiiotool on DWA to a rounding of the half", needs("oiiotool"), () => {
    compareWithOiio(exr, each("dwaa dwab"), { absolute: 1e-4, relative: 2 ** -7 });
  });

  it("agrees with oiiotool on other windows, orders and channels", needs("oiiotool"), () => {
    const ways = [
      "--origin +3+21",
      "--origin -5-40",
      "--ch Y=R",
      "--ch R,G,B,A=1.0,Z=R",
      "--mulc 1e9",
      "--attrib openexr:lineOrder decreasingY",
    ];
    compareWithOiio(exr, ways, exactly);
  });

  it("agrees with oiiotool on tiles and mixed types", needs("oiiotool"), () => {
    const mixed = "--ch R,G,B,Z=R -d half -d G=float -d Z=float --tile 16 20";
    const ways = ["rle", "zip", "piz", "pxr24", "b44"].map((c) => `${mixed} --compression ${c}`);
    compareWithOiio(exr, ways, exactly);
    compareWithOiio(exr, ["-d half --tile 32 32 --compression dwaa"], {
      absolute: 1e-4,
      relative: 2 ** -7,
    });
  });

  it("agrees with oiiotool on PIZ with more than 2^14 different words", needs("oiiotool"), () => {
    run(
      "oiiotool --pattern noise:type=uniform:min=0.5:max=0.501 301x33 3 -d float --compression piz -o wide.exr --compression zip -o zip.exr",
    );
    assertEquals(pixelsOf(exr, load("wide.exr")), pixelsOf(exr, load("zip.exr")));
  });

  it("finds the picture among levels, layers and parts", needs("oiiotool"), () => {
    const other = "source.pfm --mulc 3",
      depth = `${other} --ch Z=R --attrib oiio:subimagename depth`;
    const layer = (name: string) => `--chnames ${name}.R,${name}.G,${name}.B`;
    const ways = [
      "source.pfm -otex",
      `${other} ${layer("View.Albedo")} source.pfm ${layer("View.Combined")} --chappend -o`,
      `${depth} source.pfm --attrib oiio:subimagename main --siappend -o`,
      `${depth} source.pfm --attrib oiio:subimagename main --siappend --tile 16 16 -o`,
    ];
    for (const way of ways) {
      run(`oiiotool ${way} in.exr`);
      const warnings: string[] = [], { pixels } = decodeWith(exr, load("in.exr"), warnings);
      assertEquals([[...pixels], warnings], [pixelsOf(pfm, load("source.pfm")), []], way);
    }
  });

  it("undoes premultiplied alpha, and converts ACES primaries", needs("oiiotool"), () => {
    const flat = "oiiotool --pattern constant:color=0.25,0.1,0.05,0.5 1x1 4 -d float";
    const ap0 = "0.7347,0.2653,0,1,0.0001,-0.077,0.32168,0.33767";
    run(`${flat} --attrib:type=float[8] chromaticities ${ap0} -o in.exr`);
    const { pixels, alpha } = decodeWith(exr, load("in.exr"));
    assertAllClose([...pixels, ...alpha!], [0.995, 0.127, 0.079, 0.5], { absolute: 1e-3 });
  });

  it("says how to convert a deep file", async () => {
    const bytes = await encodeWith(exrWriter, gradient);
    bytes[5] |= 8;
    assertStringIncludes(refuses(exr, bytes, "deep").details.hint!, "--flatten");
  });

  it("mends values that are no radiance, with a warning", async () => {
    const bytes = await encodeWith(exrWriter, pictureOf(1, 1, () => [NaN, Infinity, -1]));
    const warnings: string[] = [];
    assertEquals([...decodeWith(exr, bytes, warnings).pixels], [0, 65504, 0]);
    assertStringIncludes(warnings[0], "2 values are not finite");
  });
});

describe("hdr reader", () => {
  it("agrees with oiiotool, with runs and without", needs("oiiotool"), () => {
    compareWithOiio(hdr, ["", "--mulc 5000", "--cut 5x45+3+0"], { absolute: 1e-9 });
  });

  it("reads a quarter as a quarter, and undoes exposure", () => {
    assertEquals(pixelsOf(hdr, hdrOf("-Y 1 +X 1", [128, 64, 0, 127])), [0.25, 0.125, 0]);
    const exposed = hdrOf(
      "-Y 1 +X 1",
      [128, 128, 128, 129],
      "EXPOSURE=2\nEXPOSURE= 4\nCOLORCORR=1 2 4\n",
    );
    assertEquals(pixelsOf(hdr, exposed), [1 / 8, 1 / 16, 1 / 32]);
  });

  it("turns every orientation upright", () => {
    const orders = {
      "-Y 2 +X 3": "123456",
      "-Y 2 -X 3": "321654",
      "+Y 2 +X 3": "456123",
      "+Y 2 -X 3": "654321",
      "+X 3 -Y 2": "142536",
      "+X 3 +Y 2": "415263",
      "-X 3 -Y 2": "362514",
      "-X 3 +Y 2": "635241",
    };
    for (const [size, order] of Object.entries(orders)) {
      const image = decodeWith(hdr, hdrOf(size, [...order].flatMap((n) => [+n, 0, 0, 136])));
      assertEquals([image.width, image.pixels.filter((v) => v > 0).join("")], [3, "123456"], size);
    }
  });

  it("reads the older runs", () => {
    const bytes = hdrOf("-Y 1 +X 260", [5, 5, 5, 136, 1, 1, 1, 3, 1, 1, 1, 1]);
    assertEquals(pixelsOf(hdr, bytes), Array(780).fill(5));
  });

  it("reads XYZE, in which equal values are white and an exposure counts lumens", () => {
    const xyze = (lines: string) =>
      pixelsOf(
        hdr,
        bytesFrom(`#?RADIANCE\n${lines}FORMAT=32-bit_rle_xyze\n\n-Y 1 +X 1\n`, [
          128,
          128,
          128,
          129,
        ]),
      );
    assertAllClose(xyze(""), [1, 1, 1], { absolute: 1e-6 });
    assertAllClose(xyze(`EXPOSURE=${0.5 / 179}\n`), [2, 2, 2], { absolute: 1e-6 });
  });

  it("refuses a size that the file cannot hold", () => {
    refuses(hdr, hdrOf("-Y 16000 +X 16000", [0, 0, 0, 0]), "too short");
  });
});

describe("pfm reader", () => {
  it("agrees with oiiotool", needs("oiiotool"), () => {
    const [expected] = oiioPixels("source.pfm");
    assertAllClose(pixelsOf(pfm, load("source.pfm")), expected.flat(), { absolute: 1e-9 });
  });

  it("reads big-endian greys from the bottom up, times the scale", () => {
    for (const header of ["Pf\n1 2\n2.0\n", "Pf\r\n1 2\r\n2\r\n", "Pf 1 2 2e0 "]) {
      const bytes = bytesFrom(header, word(0x3f800000), word(0x3e800000));
      assertEquals(pixelsOf(pfm, bytes), [0.5, 0.5, 0.5, 2, 2, 2]);
    }
  });
});

describe("every image reader", () => {
  async function samples(): Promise<[ImageReader, Uint8Array][]> {
    const small = pictureOf(9, 18, (x, y) => [x / 9, y / 18, 0.5]);
    const line = [2, 2, 0, 8, 136, 50, 8, 1, 2, 3, 4, 5, 6, 7, 8, 132, 9, 132, 7, 136, 128];
    return [
      [png, await encodeWith(pngWriter, small)],
      [png, pngOf([3, 2], 2, 3, [0, 0x10, 1, 0x44], { PLTE: [1, 2, 3, 4, 5, 6] })],
      [jpg, await encodeWith(jpgWriter, small, { quality: 80 })],
      [exr, await encodeWith(exrWriter, small)],
      [tga, tgaOf(9, 8, 32, [0, 124, 31, 2, 0x82, 5, 0, 6], [5, 0, 2, 0, 16])],
      [tga, tgaOf(2, 16, 1, [1, 2, 3, 4, 5, 6, 7, 255])],
      [pfm, await encodeWith(pfmWriter, pictureOf(2, 2, () => []))],
      [hdr, hdrOf("-Y 2 +X 8", [...line, ...line], "EXPOSURE=2\n")],
      [hdr, hdrOf("-Y 1 +X 5", [5, 5, 5, 136, 1, 1, 1, 3, 9, 9, 9, 130])],
    ];
  }

  it("refuses a file that is cut short anywhere", async () => {
    for (const [reader, bytes] of await samples()) {
      decodeWith(reader, bytes);
      const needed = bytes.length - (reader === jpg ? 3 : 0);
      for (let end = 0; end < needed; end++) refuses(reader, bytes.slice(0, end), "");
    }
  });

  it("goes by the signature, whatever the name", async () => {
    for (const [reader, bytes] of await samples()) {
      for (const name of ["a.png", "a.tga", "a.jpeg"]) {
        assertEquals([...(await read("image", { [name]: bytes })).pixels], pixelsOf(reader, bytes));
      }
    }
    assertStringIncludes(refuses(png, bytesFrom("GIF89a"), "not a PNG").details.hint!, "GIF");
  });

  it("meets a damaged file with an image or an InputError", async () => {
    const random = seeded(9), below = (n: number) => Math.floor(random() * n);
    const files = await samples();
    if (!needs("oiiotool").ignore) {
      for (const way of ["piz --tile 8 8", "pxr24", "dwaa", "b44", "rle --dup --siappend"]) {
        run(
          `oiiotool source.pfm --cut 12x10+0+0 -d half --compression ${way} -o in.exr`,
        );
        files.push([exr, load("in.exr")]);
      }
    }
    const end = Date.now() + 1000 * Number(Deno.env.get("RAYDOCK_FUZZ_SECONDS") ?? 0);
    for (let round = 0; round < 2000 || Date.now() < end; round++) {
      const [reader, original] = files[round % files.length], bytes = [...original];
      for (let edits = 1 + below(4); edits > 0; edits--) {
        const value = [0, 1, 127, 255, 48 + below(10), below(256)][below(6)];
        const [removed, added] = [[1, 1], [1, 1], [1, 1], [4, 4], [below(9), below(9)]][below(5)];
        bytes.splice(below(bytes.length), removed, ...Array(added).fill(value));
      }
      try {
        const { width, height, pixels } = await decodeWith(reader, Uint8Array.from(bytes));
        assertEquals(pixels.length, 3 * width * height);
        assert(pixels.every((value) => value >= 0 && value < Infinity));
      } catch (error) {
        assert(error instanceof InputError, `${reader.name}, round ${round}: ${error}`);
      }
    }
  });
});
