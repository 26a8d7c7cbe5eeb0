import { assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { areaVectors, bytesOf, corners, pack, read, refuses } from "./_reading.ts";
import { OBJ, ply, SCAN, tga } from "./_samples.ts";

const XYZ = "property float x\nproperty float y\nproperty float z\n";
const FACES = "element face 1\nproperty list uchar int vertex_indices\n";
const header = (elements: string, format = "ascii") =>
  `ply\nformat ${format} 1.0\n${elements}end_header\n`;

describe("ply", () => {
  it("gives the same mesh in every encoding and with every line end", async () => {
    const expected = corners(await read("mesh", { "a.obj": OBJ }));
    for (const format of ["ascii", "binary_little_endian", "binary_big_endian"]) {
      for (const lineEnd of ["\n", "\r\n", "\r"]) {
        const found = await read("mesh", { "a.ply": ply(format, lineEnd) });
        assertEquals(corners(found), expected, `${format} ${JSON.stringify(lineEnd)}`);
        assertEquals(found.warnings, ['a.ply:4: the element "marker" is not drawn']);
      }
    }
  });

  it("finds positions, normals and uvs by name, with faces first", async () => {
    const properties = "t nz z s ny y nx x".split(" ").map((name) => `property float ${name}\n`);
    const text = `${
      header(`${FACES}element vertex 1\n${properties.join("")}`)
    }3 0 0 0\n8 6 3 7 5 2 4 1`;
    const { positions, normals, uvs } = await read("mesh", { "a.ply": text });
    assertEquals([...positions, ...normals!.values, ...uvs!.values], [1, 2, 3, 4, 5, 6, 7, 8]);
  });

  it("unrolls strips with every triangle facing one way", async () => {
    const strips = "element tristrips 1\nproperty list int int vertex_indices\n";
    const text = `${
      header(`element vertex 4\n${XYZ}${strips}`)
    }0 0 0\n1 0 0\n0 1 0\n1 1 0\n8 0 1 2 3 -1 0 1 2`;
    assertEquals(areaVectors(await read("mesh", { "a.ply": text })).map(({ z }) => z), [
      0.5,
      0.5,
      0.5,
    ]);
  });

  it("reads a file with no faces as points", async () => {
    const text = `${header(`element vertex 1\n${XYZ}element face 0\n`)}1 2 3`;
    assertEquals([...(await read("points", { "a.ply": text })).positions], [1, 2, 3]);
  });

  it("leaves out points that are NaN, and vertices that no face uses", async () => {
    const vertices = `element vertex 2\n${XYZ}`, rows = "nan nan nan\n1 2 3\n";
    const { positions, warnings } = await read("points", { "a.ply": header(vertices) + rows });
    assertEquals([[...positions], warnings.length], [[1, 2, 3], 1]);
    const mesh = await read("mesh", { "a.ply": `${header(vertices + FACES)}${rows}3 1 1 1` });
    assertEquals([...mesh.positions], [1, 2, 3, 1, 2, 3]);
  });

  it("reads vertex colours of any type as sRGB, with an alpha that is set", async () => {
    const cases = [["uchar", "255 128 0 51", 0.2], ["ushort", "65535 32896 0 0", 1], [
      "float",
      "1 0.502 0 1",
      1,
    ]] as const;
    for (const [type, color, alpha] of cases) {
      const columns = ["red", "green", "blue", "alpha"].map((name) => `property ${type} ${name}\n`);
      const text = `${
        header(`element vertex 1\n${XYZ}${columns.join("")}${FACES}`)
      }0 0 0 ${color}\n3 0 0 0`;
      const { colors, materials } = await read("mesh", { "a.ply": text });
      assertEquals([...colors!.values].map((v) => +v.toFixed(3)), [1, 0.216, 0, alpha]);
      assertEquals("opacity" in materials![0], alpha < 1);
    }
  });

  it("gives each face its own texture, uvs and colour", async () => {
    const found = await read("mesh", { "a.ply": SCAN, "my skin.tga": tga([1, 2, 3, 255]) });
    const { uvs, colors, indices, positions } = found;
    assertEquals(found.materials!.map(({ color }) => (color as { type: string }).type), [
      "vertex",
      "image",
    ]);
    assertEquals([[...found.materialIndices!], found.warnings], [[1, 1, 0], [
      'a.ply:3: the texture "gone.png" is missing',
    ]]);
    indices.forEach((vertex, corner) => {
      assertEquals(uvs!.values[2 * uvs!.indices![corner]], positions[3 * vertex] / 4);
      assertEquals(colors!.values[4 * colors!.indices![corner]], corner < 6 ? 1 : 0);
    });
  });

  it("names the place of a fault", async () => {
    const one = header(`element vertex 1\n${XYZ}${FACES}`);
    const binary = (count: number) =>
      header(`element vertex ${count}\n${XYZ}`, "binary_little_endian");
    const faults: [string | Uint8Array, string][] = [
      [`${one}0 0 0\n3 0 0 1`, "11: face 1 of 1: there is no vertex 1: the file has 1"],
      [`${one}0 0 0\n3 0 0 -1`, "there is no vertex -1"],
      [`${one}0 nan 0\n3 0 0 0`, "a face uses vertex 0, whose position is NaN"],
      [`${one}0 0 0 0\n3 0 0 0`, "10: vertex 1 of 1: the row has more values"],
      [`${one}0 0 0\n`, "face 1 of 1: the file is cut short"],
      [
        one.replace("float y", "real y"),
        '5:10: expected a type such as float, int or uchar, found "real"',
      ],
      [
        bytesOf(binary(1), pack("Float32", [0, 0, Infinity])),
        "vertex 1 of 1: z is Infinity (at byte",
      ],
      [ply("binary_big_endian").slice(0, -3), "face 2 of 2: the file is cut short (at byte"],
      [binary(1e9), "3: 1,000,000,000 is over the limit of 120,000,000 vertices"],
      [binary(1e8), "3: the file is cut short: 100,000,000 vertex rows need 1,200,000,000 bytes"],
    ];
    for (const [content, expected] of faults) await refuses({ "a.ply": content }, expected);
  });
});
