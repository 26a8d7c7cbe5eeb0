import { assert, assertAlmostEquals, assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import type { Choice } from "../../../core/mod.ts";
import { seeded } from "../../_support/random.ts";
import { area, areaVectors, bytesOf, corners, read, refuses } from "./_reading.ts";
import { MTL, OBJ, PNG, tga } from "./_samples.ts";

const TRIANGLE = "v 0 0 0\nv 1 0 0\nv 0 1 0\n";
const mesh = (text: string, others = {}) => read("mesh", { "a.obj": text, ...others });

/** An OBJ file of one face. */
function face(points: number[][]) {
  const vertices = points.map(([x, y, z = 0]) => `v ${x} ${y} ${z}\n`).join("");
  return mesh(`${vertices}f ${points.map((_, i) => i + 1).join(" ")}`);
}

function shoelace(points: number[][]): number {
  return points.reduce((sum, [x, y], i) => {
    const [nextX, nextY] = points[(i + 1) % points.length];
    return sum + (x * nextY - nextX * y) / 2;
  }, 0);
}

describe("obj", () => {
  it("counts negative indices back from the latest vertex", async () => {
    const found = await mesh(`${TRIANGLE}f -3 -2 -1\n${TRIANGLE}f -3 -2 -1\n`);
    assertEquals([...found.indices], [0, 1, 2, 3, 4, 5]);
  });

  it("takes faces before their vertices, and continued lines", async () => {
    const found = await mesh("f 1 2 \\\r\n 3 4\nv 0 0 0\nv 2 \\\n1 0\nv 4 0 0 # tip\nv 2 3 0");
    assertEquals(area(found), 4);
  });

  it("keeps each corner's normal and uv through triangulation, and zeros where none is given", async () => {
    const { indices, uvs, normals } = await mesh(OBJ);
    indices.forEach((vertex, corner) => {
      const uv = 2 * uvs!.indices![corner], normal = 3 * normals!.indices![corner];
      assertEquals(uvs!.values[uv + 1], corner < 6 && vertex % 2 ? 0.5 : 0);
      assertEquals(normals!.values[normal + 2], corner < 6 ? 1 : 0);
    });
  });

  it("warns once of each thing that it does not draw", async () => {
    const text = "mtllib my cube.mtl\nv 0 0 0 1 0 0\nv 1 0 0 1 0 0\nv 0 1 0 1 0 0\nvn nan 0 0\n" +
      "l 1 \\\n 2\nl 2 3\np 1\nusemtl red\nf 1//1 2//1 3//1\n";
    assertEquals((await mesh(text)).warnings, [
      "a.obj:6: lines (l) are not drawn",
      "a.obj:9: points (p) are not drawn",
      "a.obj:: normal 1 is not finite; it is ignored, like any other such normal",
      'a.obj:1: the material file "my cube.mtl" is missing',
    ]);
  });

  it("reads vertex colours as sRGB up to 1 or 255, and white where there is none", async () => {
    for (const orange of ["1 0.50196 0", "255 128 0"]) {
      const { colors, materials } = await mesh(`v 0 0 0 1\nv 1 0 0 ${orange}\nv 0 1 0\nf 1 2 3`);
      assertEquals([...colors!.values].map((v) => +v.toFixed(3)), [
        1,
        1,
        1,
        1,
        1,
        0.216,
        0,
        1,
        1,
        1,
        1,
        1,
      ]);
      assertEquals(materials, [{ type: "diffuse", color: { type: "vertex" } }]);
    }
  });

  it("reads a file with no faces as points", async () => {
    assertEquals((await read("points", { "a.obj": TRIANGLE })).positions.length, 9);
  });

  it("names the place of a fault", async () => {
    const faults = {
      "f 1 2 4": "4: there is no vertex 4: the file has 3",
      "f 1 2 0": "4:7: there is no vertex 0",
      "f 1 2 -4": "4:7: there is no vertex -4",
      "f 1 2 3.5": '4:8: expected the number of a vertex, found ".5"',
      "vn 0 0 1\nf 1//1 2//1 3//2": "5: there is no normal 2",
      "f 1 2": "4:6: a face needs 3 corners or more",
      "v 1 nan 0": '4:5: expected a finite number for a vertex, found "nan"',
      "v 1 2": "4:6: expected a number for a vertex, found the end of the file",
    };
    for (const [end, text] of Object.entries(faults)) {
      await refuses({ "a.obj": TRIANGLE + end }, text);
    }
  });

  it("reads a file that is longer than the longest string", async () => {
    const bytes = new Uint8Array(2 ** 29 + 64).fill(0x23);
    bytes.set(bytesOf(TRIANGLE));
    bytes.set(bytesOf("\nv 7 8 9\nf 1 2 4\n"), 2 ** 29);
    assertEquals(corners(await read("mesh", { "a.obj": bytes }))[0][2], [7, 8, 9]);
  });
});

describe("concave faces", () => {
  it("have their true area from every first corner", async () => {
    const dart = [[0, 0], [2, 1], [4, 0], [2, 3]];
    const frame = [[0, 0], [4, 0], [4, 4], [0, 4], [0, 0], [1, 1], [1, 3], [3, 3], [3, 1], [1, 1]];
    const steps = [[0, 0], [1, 0], [2, 0], [2, 0], [2, 1], [1, 1], [1, 2], [0, 2], [0, 1]];
    const touching = [[0, 0], [4, 0], [4, 2], [2, 0], [0, 2]];
    for (const outline of [dart, frame, steps, touching]) {
      for (const first of outline.keys()) {
        const turned = [...outline.slice(first), ...outline.slice(0, first)];
        assertEquals(area(await face(turned)), shoelace(outline), `${turned.join(" ")}`);
      }
    }
  });

  it("are covered once, keeping their side, in any plane", async () => {
    const random = seeded(2);
    for (const size of [...Array.from({ length: 150 }, (_, i) => 5 + i % 40), 20_000]) {
      const side = random() < 0.5 ? 1 : -1, axis = size % 3;
      const star = Array.from({ length: size }, (_, i) => {
        const angle = side * 2 * Math.PI * i / size,
          radius = size > 99 ? 1 + i % 2 / 99 : 0.1 + random();
        return [radius * Math.cos(angle), radius * Math.sin(angle), 0];
      });
      const found = await face(star.map((p) => [0, 1, 2].map((i) => p[(i + 5 - axis) % 3] + 9)));
      assertEquals(found.warnings, []);
      assertAlmostEquals(area(found), Math.abs(shoelace(star)), 1e-9);
      assert(areaVectors(found).every(({ x, y, z }) => side * [x, y, z][axis] >= 0));
    }
  });
});

describe("mtl", () => {
  const material = async (statements: string, others = {}) => {
    const text = `mtllib my cube.mtl\nusemtl a b\n${TRIANGLE}f 1 2 3`;
    const found = await mesh(text, { "my cube.mtl": `newmtl a b\n${statements}`, ...others });
    return { ...found.materials![0], warnings: found.warnings } as Record<string, unknown>;
  };

  it("gives each face its material", async () => {
    const found = await mesh(OBJ, { "paints.mtl": MTL, "glow.png": PNG });
    const { warnings: _, ...asset } = await read("image", { "glow.png": PNG });
    const file = { name: "glow.png", asset };
    assertEquals([...found.materialIndices!], [0, 0, 1]);
    assertEquals(found.materials, [
      {
        type: "pbr",
        color: [0.75, 0.25, 0.5],
        metallic: 0,
        roughness: 0.5,
        emission: {
          type: "image",
          file,
          scale: [2, 3],
          offset: [0, 0],
          wrap: "clamp",
          factor: [1, 1, 1],
        },
      },
      { type: "glass", ior: 1.33, color: [0.5, 1, 1], roughness: 0 },
    ]);
  });

  it("tells glass and mirrors from exporters' defaults for opaque paint", async () => {
    assertEquals((await material("illum 4\nTf 1 1 1\nNi 1")).type, "pbr");
    assertEquals((await material("illum 2\nd 1\nTr 1\nNi 1.5")).type, "pbr");
    assertEquals((await material("illum 9\nd 0.1")).type, "glass");
    assertEquals((await material("illum 5\nKd 0\nKs 0.9")).metallic, 1);
  });

  it("finds a texture by a Windows path, and warns of a missing one", async () => {
    for (const path of ["C:\\Users\\Ana\\maps\\old oak.png", ".\\maps\\Old Oak.PNG"]) {
      const { color, warnings } = await material(`map_Kd ${path}`, { "maps/old oak.png": PNG });
      assertEquals([(color as { type: string }).type, warnings], ["image", []]);
    }
    const { color, warnings } = await material("Kd 0.5\nmap_Kd gone.png");
    assertEquals([color, warnings], [[0.5, 0.5, 0.5], [
      'my cube.mtl:3: the texture "gone.png" is missing',
    ]]);
  });

  it("reads several libraries, of which the first wins", async () => {
    const text = `mtllib a.mtl b.mtl\n${TRIANGLE}f 1 2 3\nusemtl x\nf 1 2 3\nusemtl Y\nf 1 2 3`;
    const found = await mesh(text, {
      "a.mtl": "newmtl x\nKd 1",
      "b.mtl": "newmtl x\nnewmtl y\nKd 0",
    });
    assertEquals(found.materials!.map(({ color }) => color), [[1, 1, 1], [0, 0, 0]]);
    assertEquals([...found.materialIndices!], [-1, 0, 1]);
  });

  it("warns of a material that an empty library lacks", async () => {
    const { warnings } = await mesh(OBJ, { "paints.mtl": "" });
    assertEquals(warnings[0], 'a.obj:11: no MTL file defines the material "rosé"');
  });

  it("lets vertex colours replace Kd only on the faces that have them", async () => {
    const text = `mtllib a.mtl\n${TRIANGLE}v 1 1 0 1 0 0\nusemtl a\nf 1 2 3\nusemtl a\nf 2 4 3`;
    const { materials, materialIndices } = await mesh(text, { "a.mtl": "newmtl a\nKd 0.5" });
    assertEquals([...materialIndices!].map((i) => materials![i].color), [[0.5, 0.5, 0.5], {
      type: "vertex",
    }]);
  });

  it("keeps paint coloured under a mirror model", async () => {
    const { color, metallic } = await material("illum 3\nKd 0.4 0.02 0.02\nKs 0.5");
    assertEquals([color, metallic], [[0.4, 0.02, 0.02], 0]);
  });

  it("takes d, Tr and map_d as opacity, from alpha if the image has it", async () => {
    assertEquals((await material("d 0.25")).opacity, 0.25);
    assertEquals((await material("Tr 0.25")).opacity, 0.75);
    assertEquals((await material("d 0")).opacity, undefined);
    const opacity = async (statement: string, pixel: number[]) =>
      (await material(statement, { "a.tga": tga(pixel) })).opacity as Choice;
    assertEquals((await opacity("map_d a.tga", [9, 9, 9, 100])).channel, "a");
    assertEquals((await opacity("map_d a.tga", [9, 9, 9, 255])).channel, "r");
    assertEquals((await opacity("map_d -imfchan b a.tga", [1, 2, 3, 100])).channel, "b");
    const { first, second } = await opacity("d 0.5\nmap_d -mm 0.25 0.5 a.tga", [9, 9, 9, 255]);
    assertEquals([first, second], [0.125, 0.375]);
  });

  it("tells a bump map from a normal map, and scales it with the model", async () => {
    const text =
      "mtllib a.mtl\nusemtl a\nv 0 0 0\nv 200 0 0\nv 0 200 0\nvt 0 0\nvt 1 0\nvt 0 1\nf 1/1 2/2 3/3";
    const relief = async (pixel: number[]) => {
      const files = { "a.mtl": "newmtl a\nmap_Bump -bm 3 -s 2 2 a.tga", "a.tga": tga(pixel) };
      const { bumpScale, normalScale } = (await mesh(text, files)).materials![0];
      return [bumpScale, normalScale];
    };
    assertEquals(await relief([90, 90, 90, 255]), [3, undefined]);
    assertEquals(await relief([128, 128, 255, 255]), [undefined, 3]);
  });

  it("warns of a bad number or a damaged image, and keeps the rest", async () => {
    const { color, warnings } = await material("Ks 1 x 1\nKd 0.5\nmap_Kd a.png", {
      "a.png": PNG.slice(0, 20),
    });
    assertEquals([color, warnings], [[0.5, 0.5, 0.5], [
      'my cube.mtl:2: expected a number for Ks, found "x"; the statement is ignored',
      'my cube.mtl:4: the texture "a.png" is not drawn: the file ends before the image does',
    ]]);
  });
});
