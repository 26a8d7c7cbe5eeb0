import { assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { bytesOf, corners, read, refuses } from "./_reading.ts";
import { binaryStl, FACETS, STL } from "./_samples.ts";

describe("stl", () => {
  it("reads text, and binary that starts with solid, and joins equal vertices", async () => {
    const oneLine = STL.replace(/\n(?!facet|endsolid)/g, " ");
    const padded = bytesOf(binaryStl(), "\0\0\0"), uncounted = binaryStl(FACETS, 0);
    for (
      const content of [
        STL,
        oneLine,
        STL.replace(/normal .*/, "normal -1.#IND00e+000 -1.#IND00e+000 1.#QNAN0e+000"),
        STL.replace("1 0\n", "1 -0\n"),
        binaryStl(),
        padded,
        uncounted,
      ]
    ) {
      const found = await read("mesh", { "MODEL.STL": content });
      assertEquals([corners(found), found.positions.length, found.warnings], [FACETS, 12, []]);
    }
  });

  it("numbers many vertices as a map does", async () => {
    const point = (i: number) => [i % 7, i % 11 / 4, -1 - i % 13];
    const facets = Array.from({ length: 3000 }, (_, i) => [point(i), point(i + 1), point(5 * i)]);
    const found = await read("mesh", { "a.stl": binaryStl(facets) });
    assertEquals([corners(found), found.positions.length / 3], [facets, 7 * 11 * 13]);
  });

  it("warns of a missing end", async () => {
    const { warnings } = await read("mesh", { "a.stl": STL.replace("endsolid part\n", "") });
    assertEquals(warnings, ['a.stl:16: there is no "endsolid", so the file may be cut short']);
  });

  it("names the place of a fault", async () => {
    await refuses({ "a.stl": STL.replace("1.5", "nan") }, "5:8: expected a finite number");
    await refuses(
      { "a.stl": STL.slice(0, 54) },
      '5:1: expected "vertex", found the end of the file',
    );
    await refuses(
      { "a.stl": binaryStl().slice(0, -1) },
      "counts 2 facets, and there is room for 1",
    );
    await refuses({ "a.stl": binaryStl(FACETS, 1e9) }, "counts 1,000,000,000 facets");
    await refuses(
      { "a.stl": binaryStl([[[0, 0, 0], [0, NaN, 0], [1, 1, 1]]]) },
      "facet 1 of 1: y is NaN (at byte 112)",
    );
    await refuses({ "a.stl": "solid\nendsolid" }, "no facets");
  });
});
