import { assertAlmostEquals, assertEquals, assertStringIncludes } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { gzipSync } from "node:zlib";
import type { Triple } from "../../../core/mod.ts";
import Stage from "../../../host/engine/scene_service.ts";
import { folderWith } from "../../_support/cli.ts";
import { build, cast } from "../../_support/scene.ts";
import { bytesOf, type Content, pack, read, refuses } from "./_reading.ts";
import { nifti, NRRD, NRRD_HEADER, RAMP, SAMPLES } from "./_samples.ts";

/** Where a ray first meets the isosurface of a file. */
async function distance(name: string, content: Content, isovalue: number, ray: Triple[]) {
  const file = `${folderWith({ [name]: content })}/${name}`;
  const built = await build({ objects: [{ type: "isosurface", file, isovalue, capped: false }] });
  return cast(built, ray[0], ray[1])!.t;
}

describe("a bare scan", () => {
  /** The sign of y and of z in the direction from the scan to its camera, and the camera's up. */
  async function viewOf(name: string, content: Content) {
    const file = `${folderWith({ [name]: content })}/${name}`;
    const { from, at, up } = (await new Stage().load({ file, overrides: {} })).view;
    return [Math.sign(from[1] - at[1]), Math.sign(from[2] - at[2]), up];
  }
  const inSpace = (space: string) =>
    `${NRRD_HEADER.replace("right-anterior-superior", space)}encoding: text\n\n${RAMP}`;

  it("is seen upright, from its subject's front", async () => {
    assertEquals(await viewOf("a.nii", nifti()), [1, 1, [0, 0, 1]]);
    const fronts = {
      "RAS": 1,
      "left-anterior-superior": 1,
      "Left-Posterior-Superior": -1,
      LPS: -1,
    };
    for (const [space, y] of Object.entries(fronts)) {
      assertEquals(await viewOf("a.nrrd", inSpace(space)), [y, 1, [0, 0, 1]], space);
    }
  });

  it("is seen like any other scene if it does not say how its subject lies", async () => {
    assertEquals(await viewOf("a.nrrd", inSpace("3D-right-handed")), [1, 1, [0, 1, 0]]);
    assertEquals(await viewOf("a.nii", nifti({ 252: ["Int16", [0, 0]] })), [1, 1, [0, 1, 0]]);
  });
});

describe("nrrd", () => {
  const bytes = "NRRD0004\ntype: uchar\ndimension: 3\nsizes: 2 2 2\n";

  it("reads samples that spell a key, and a line end after a gzip stream", async () => {
    const data = bytesOf("A:=<<<<<");
    const files = [
      bytesOf(bytes, "encoding: raw\n\n", data),
      bytesOf(bytes, "encoding: raw\n\nnote:=a stray blank line\n\n", data),
      bytesOf(bytes, "encoding: gzip\n\n", gzipSync(data), "\n"),
      bytesOf(bytes, "encoding: gzip\n\n", gzipSync(data), "\r\n"),
    ];
    for (const file of files) {
      assertEquals([...(await read("volume", { "a.nrrd": file })).samples], [...data]);
    }
  });

  it("refuses a colour picture", () =>
    refuses(
      { "a.nrrd": `${bytes}kinds: RGB-color domain domain\nencoding: raw\n\n12345678` },
      "5: this is a colour picture",
    ));

  it("is placed by its directions and origin", async () => {
    assertAlmostEquals(await distance("a.nrrd", NRRD, 0.5, [[9.5, -1, 1], [0, 1, 0]]), 2, 1e-6);
  });

  it("gives the same samples in every encoding, attached or in several files", async () => {
    const half = "0, 1,0,1\n";
    const listed = {
      "a.nhdr": `${NRRD_HEADER}encoding: txt\ndatafile: LIST\na 1\nb`,
      "a 1": half,
      b: half,
    };
    for (const files of [...SAMPLES.nrrd, listed]) {
      const { samples, warnings } = await read("volume", files);
      assertEquals([samples, warnings], [Int16Array.from(RAMP), []]);
    }
  });

  it("keeps a first sample that looks like a line end", async () => {
    const header = `${NRRD_HEADER.replace("short", "unsigned char")}encoding: raw\n\n`;
    for (const lineEnd of ["\n", "\r\n"]) {
      const content = header.replaceAll("\n", lineEnd) + "\n\n\r\n#abc";
      assertEquals((await read("volume", { "a.nrrd": content })).samples, bytesOf("\n\n\r\n#abc"));
    }
  });

  it("is placed by spacings or ranges, with samples on nodes or in cells", async () => {
    const fields = "spacings: nan 3 nan nan\naxis mins: 0 nan 10 10\naxis maxs: 1 nan 14 14\n" +
      "centers: ??? ??? node cell\ndimension: 4\nsizes: 1 2 2 2\ntype: int\nencoding: text";
    const { origin, axes } = await read("volume", { "a.nrrd": `NRRD0001\n${fields}\n\n${RAMP}` });
    assertEquals([origin, axes], [[0, 10, 11], [[3, 0, 0], [0, 4, 0], [0, 0, 2]]]);
  });

  it("names the place of a fault", async () => {
    const faults = [
      ["2 2 2", "100000 100000 100000", "6: 1,000,000,000,000,000 is over the limit"],
      ["2 2 2", "1000 1000 1000", "the data is cut short"],
      ["2 2 2", "2 2", '6: expected 3 numbers for "sizes"'],
      ["2 2 2", "2 2 1", "6: expected three axes of 2 samples or more"],
      ["(0,0,3)", "(0,4,0)", '7: the grid from "space directions" is flat'],
      ["(10,0,0)", "(10,5,0,0)", "8: expected vectors such as"],
      ["type: short\n", "", 'the header has no "type" field'],
      ["endian", "endain", '9: expected an NRRD field, found "endain: little"'],
      ["text", "bzip2", '11: expected raw, gzip, text or hex for "encoding"'],
      ["text\n", "raw\ndata file: gone.raw\n", '12: the data file "gone.raw" is missing'],
      ["1\n0 1 0 1", "1\n0 1", "it has 6 of 8 samples"],
      ["1\n0 1 0 1", "1\n0 1 0 0,5", "14:9: there are more than 8 samples"],
      ["1\n0 1 0 1", "1\n0 1 0 70000", "70000 does not fit the type int16"],
    ];
    for (const [from, to, text] of faults) {
      await refuses({ "a.nrrd": NRRD.replace(from, to) }, text);
    }
  });
});

describe("nii", () => {
  const volume = (...args: Parameters<typeof nifti>) => read("volume", { "a.nii": nifti(...args) });

  it("follows a qform with a negative qfac, and the scaling", async () => {
    // 500 and 600 stand for 0 at z = 0 and 200 at z = -2.
    assertAlmostEquals(
      await distance("a.nii", nifti(), 150, [[0.5, 0.5, 0], [0, 0, -1]]),
      1.5,
      1e-6,
    );
    assertEquals(await volume({}, false), await volume());
  });

  it("turns by the quaternion", async () => {
    const { axes, origin } = await volume({ 256: ["Float32", [0.5, 0.5, 0.5, 7, 8, 9]] });
    assertEquals([origin, axes.flat().map((v) => v + 0)], [[7, 8, 9], [
      0,
      1,
      0,
      0,
      0,
      1,
      -2,
      0,
      0,
    ]]);
  });

  it("prefers the sform, and takes a slope of 0 for no scaling", async () => {
    const { axes, origin, slope, intercept } = await volume({
      108: ["Float32", [352, 0, 5]],
      252: ["Int16", [1, 2]],
      280: ["Float32", [0, 2, 0, 7, 1, 0, 0, 8, 0, 0, 3, 9]],
    });
    assertEquals([origin, axes, slope, intercept], [
      [7, 8, 9],
      [[0, 1, 0], [2, 0, 0], [0, 0, 3]],
      1,
      0,
    ]);
  });

  it("reads NIfTI-2, and the first of several volumes", async () => {
    const bytes = new Uint8Array(560);
    bytes.set(bytesOf(pack("Int32", [540]), "n+2\0\r\n\x1a\n", pack("Int16", [2, 8])));
    bytes.set(pack("BigInt64", [4, 2, 2, 2, 2]), 16);
    bytes.set(bytesOf(pack("Float64", [1, 4, 5, 6, 0, 0, 0, 0]), pack("BigInt64", [544])), 104);
    bytes.set(RAMP, 544);
    const { samples, axes, warnings } = await read("volume", { "a.nii": bytes });
    assertEquals([[...samples], axes], [RAMP, [[4, 0, 0], [0, 5, 0], [0, 0, 6]]]);
    assertEquals(warnings, ["a.nii:: only the first of 2 volumes is drawn"]);
  });

  it("names a fault", async () => {
    await refuses({ "a.nii": nifti().slice(0, 200) }, "the header is cut short");
    await refuses({ "a.nii": nifti().slice(0, -1) }, "8 samples need 16 bytes, and there are 15");
    await refuses({ "a.nii": nifti({ 40: ["Int16", [3, 3e4, 3e4, 3e4]] }) }, "over the limit");
    await refuses({ "a.nii": nifti({ 70: ["Int16", [128]] }) }, "datatype 128 is not read");
    await refuses(
      { "a.nii": nifti({ 252: ["Int16", [0, 1]] }) },
      "the grid from the sform is flat",
    );
  });
});

describe("raw", () => {
  it("takes its layout from parameters or from its name", async () => {
    const params = { size: [2, 2, 2], sampleType: "uint16", endian: "big" };
    const given = await read("volume", { "a.raw": pack("Uint16", RAMP, false) }, params);
    const named = await read("volume", { "a_2x2x2_uint16.raw": pack("Uint16", RAMP) }, {
      endian: "little",
    });
    assertEquals([given.samples, named.samples], [Uint16Array.from(RAMP), Uint16Array.from(RAMP)]);
  });

  it("says which types would fit", () =>
    refuses({ "a.raw": pack("Uint16", RAMP) }, "int16 or uint16", { size: [2, 2, 2] }));

  it("replaces samples that are not finite, with a warning", async () => {
    const files = { "2x2x2_float.raw": pack("Float32", [1, 2, 3, NaN, Infinity, -Infinity, 7, 4]) };
    const { samples, warnings } = await read("volume", files, { endian: "little" });
    assertEquals([...samples], [1, 2, 3, 1, 7, 1, 7, 4]);
    assertStringIncludes(warnings[0], "sample (1, 1, 0) is NaN");
  });
});
