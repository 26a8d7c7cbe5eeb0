import { assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { read, refuses } from "./_reading.ts";
import { CSV, LAMMPS, MOLECULE, POINTS, XYZ } from "./_samples.ts";

const BARE = XYZ.replaceAll(" ", ",");
const european = (text: string, delimiter: string) =>
  text.replaceAll(",", delimiter).replaceAll(".", ",");

async function assertPoints(name: string, text: string, warnings = 0) {
  const found = await read("points", { [name]: text });
  assertEquals([[...found.positions], found.warnings.length], [POINTS, warnings]);
}

describe("csv", () => {
  const tables = {
    "no header": BARE,
    "other names for three columns": `east,north,up\n${BARE}`,
    "columns in another order": "Z,name,X,Y\n2,a,0.5,-1.25\n5,b,3,4.5\n1250.5,c,6,7",
    "units in the names": CSV.replace("x,y,z", "X [mm],Y (mm),z_mm"),
    "a row of units": CSV.replace("\n", "\n-,mm,mm,mm\n"),
    "ParaView's names": CSV.replace("x,y,z", '"Points:0","Points:1","Points:2"'),
    "a header in a comment": `# ${CSV}`,
    "row names with no name of their own": CSV.replace("id,", "").replace(/^\d/gm, "p$&"),
    "pandas' default header and index": CSV.replace("id,x,y,z", ",0,1,2"),
    "pandas' default header over floats": `0,1,2\n${BARE.replace(/(?<=^|,)\d+(?=,|$)/gm, "$&.0")}`,
    "an index beside other names": CSV.replace("id,x,y,z", '"","V1","V2","V3"'),
    "NumPy's header between blanks": CSV.replace("id,x,y,z", "# id x y z"),
    "titles": `Run 3 of 5,,,\nSaved 2024 01 02\n\n${CSV}`,
    "semicolons and decimal commas": european(CSV, ";"),
    "Excel's sep line": `sep=;\n${european(BARE, ";")}`,
    "tabs and decimal commas": european(CSV, "\t"),
    "quoted decimal commas": CSV.replace(/(-?\d+)\.(\d+)/g, '"$1,$2"'),
    "quoted text with commas, quotes and line ends": CSV.replace("\n2,", '\n"b, ""B""\n9,9,9",'),
    "blanks around cells": CSV.replaceAll(",", " , "),
    "empty rows and trailing delimiters": `${CSV.replaceAll("\n", ",\n\n")},,,\n`,
  };
  for (const [name, text] of Object.entries(tables)) {
    it(`reads ${name}`, () => assertPoints("a.csv", text));
  }

  it("leaves out a row of totals, with a warning", () =>
    assertPoints("a.csv", `${CSV}Total,9.5,10.25,1257.5\n`, 1));

  it("leaves out rows with no position, with a warning", () =>
    assertPoints("a.csv", `${CSV}4,,,\n5,NaN,nan,NaN\n6,NA,NA,NA\n`, 1));

  it("warns when it must choose among unnamed columns", () =>
    assertPoints("a.csv", BARE.replaceAll("\n", ",9\n"), 1));

  it("names the place of a fault or of a doubt", async () => {
    const faults = {
      "x,y,z\n1,2,3\n4,,6": "3:3: the row has no y",
      "x,y,z\n1,2,3\n4,5": "3:4: the row has no z",
      "x,y,z\n1,a,b\n4,5,6": '2:3: expected a number for y, found "a"',
      "1,two,3\n4,5,6": '1:3: expected a number for y, found "two"',
      "1,2,3\n4,inf,6": "2:3: expected a finite number for y",
      "x;y;z\n1 250;2;3\n4;5;6": '2:1: expected a number for x, found "1 250"',
      "x,y,z\n1,5,2,3": "2:1: the row has 4 cells, and the table has 3",
      "x;y;z\n1.250;2,5;3": '2: "2,5" has a comma, and "1.250" in line 2 a point',
      'x,y,z\n"1,250",2,3': '2: the comma in "1,250" may mark decimals or thousands',
      "t,a,b,c\n1,2,3,4": "1: expected columns named x, y and z",
      "id,x,y\n1,2,3": '1: expected columns named x, y and z, found "id, x, y"',
      "x,y,z\n#DIV/0!,2,3\n4,5,6": '2:1: expected a number for x, found "#DIV/0!"',
      "x,y\n1,2": "no rows of three numbers",
    };
    for (const [text, expected] of Object.entries(faults)) {
      await refuses({ "a.csv": text }, expected);
    }
  });
});

describe("xyz", () => {
  it("reads plain points, with more columns, a count or decimal commas", async () => {
    for (
      const text of [XYZ, XYZ.replaceAll("\n", " 255 0 0\n"), `3\n${XYZ}`, european(BARE, " ")]
    ) {
      await assertPoints("a.xyz", text);
    }
  });

  const numbered = XYZ.replace(/^(?=.)/gm, "7 ");

  it("finds the columns under a header with units, labels or a mark", async () => {
    const headers = [
      "id X [mm] Y [mm] Z [mm]",
      "t (s) x (m) y (m) z (m)",
      "# id x y z",
      "// id x y z",
      "# columns: id x y z",
      "% n, x, y, z",
      "Point ID X / mm Y / mm Z / mm",
    ];
    for (const header of headers) await assertPoints("a.xyz", `${header}\n${numbered}`);
    await assertPoints("a.xyz", `# the x y z of run 3\n${XYZ}`);
    await assertPoints(
      "a.xyz",
      `3 water\n${XYZ.replace(/^(.+)$/gm, "1 O $1 5").replace("5\n", "5 2 3\n")}`,
    );
  });

  it("reads extended XYZ by its Properties, and a box in the comment", async () => {
    const comment = 'Lattice="9 0 0 0 9 0 0 0 9" Properties=id:I:1:spin:R:2:pos:R:3 pbc="T T T"';
    await assertPoints("a.extxyz", `3\n${comment}\n${XYZ.replace(/^(?=.)/gm, "1 2 3 ")}`);
    await assertPoints("a.xyz", MOLECULE.replace("water, 1 2 3", "50.0 50.0 50.0"));
    await assertPoints("a.xyz", `3\n9 9 9\n${numbered}`.repeat(2), 1);
    await refuses({ "a.xyz": `3\nProperties=id:I:4\n${numbered}` }, "2: expected pos:R:3");
  });

  it("reads the first frame of a LAMMPS dump, plain or scaled", async () => {
    const plain = LAMMPS.replace(/id type[^]*/, `id xu yu zu\n${numbered}`);
    await assertPoints("a.xyz", plain);
    await assertPoints("a.lammpstrj", plain + plain, 1);
    // x = 0 + xs + ys - zs, y = 2 ys, z = 4 zs
    const { positions } = await read("points", { "a.dump": LAMMPS });
    assertEquals([...positions].slice(0, 6), [0.5, -1.25, 2, 3, 4.5, 5]);
    await refuses({ "a.dump": LAMMPS.replace("xs", "q") }, "9: expected columns x, y and z");
    await refuses(
      { "a.dump": LAMMPS.replace("\n3\n", "\n4000000000\n") },
      "4: the file is cut short",
    );
  });

  it("reads the first frame of the chemists' form", async () => {
    await assertPoints("a.xyz", MOLECULE);
    await assertPoints("a.xyz", MOLECULE.replace("water, 1 2 3", ""));
    await assertPoints("a.xyz", MOLECULE.replace("O", "8").replaceAll("H", "1"));
    await assertPoints("a.xyz", MOLECULE + MOLECULE, 1);
    await refuses({ "a.xyz": MOLECULE.replace("3", "1000000000") }, "1: the file is cut short");
  });
});
