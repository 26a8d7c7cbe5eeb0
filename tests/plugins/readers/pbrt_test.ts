/** Expected values are closed forms, under the conventions of pbrt-v4's documentation. */
import {
  assert,
  assertAlmostEquals,
  assertEquals,
  assertRejects,
  assertStringIncludes,
} from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { gzipSync } from "node:zlib";
import { BLOCK_SIDES, blockError, readImage } from "../../../bench/pbrt.ts";
import { type Choice, InputError, type MeshAsset } from "../../../core/mod.ts";
import { folderWith } from "../../_support/cli.ts";
import { assertAllClose } from "../../_support/images.ts";
import { dataPath, needs } from "../../_support/needs.ts";
import { build, cast, renderPixels } from "../../_support/scene.ts";
import { area, bytesOf, type Content, pack, read, refuses } from "./_reading.ts";
import { PBRT, tga } from "./_samples.ts";

/** From z = -5 toward +z, with +x to the right. It sees from -1 to 1 each way, in 2 × 2 pixels. */
const FLAT = 'LookAt 0 0 -5  0 0 0  0 1 0 Camera "orthographic"';
const NARROW = `${FLAT} "float screenwindow" [-0.01 0.01 -0.01 0.01]`;
/** A square in z = 0 that faces that camera. */
const SQUARE =
  'Shape "trianglemesh" "point3 P" [-1 -1 0  1 -1 0  1 1 0  -1 1 0] "integer indices" [0 2 1 0 3 2] "point2 uv" [0 0 1 0 1 1 0 1]';
const LAMP = 'Material "diffuse" "rgb reflectance" [0 0 0] AreaLightSource "diffuse"';
const SUN = `LightSource "distant" "float scale" ${Math.PI}`;

function scene(world: string, view = FLAT, files: Record<string, Content> = {}) {
  const film =
    'Film "rgb" "integer xresolution" 2 "integer yresolution" 2 PixelFilter "box" Sampler "halton" "integer pixelsamples" 1';
  return `${folderWith({ "a.pbrt": `${film} ${view} WorldBegin ${world}`, ...files })}/a.pbrt`;
}

/** The red of each pixel, row by row from the top. */
async function reds(...parts: Parameters<typeof scene>) {
  return [...(await renderPixels(scene(...parts))).pixels].filter((_, i) => i % 4 === 0);
}

async function meanRed(...parts: Parameters<typeof scene>) {
  const values = await reds(...parts);
  return values.reduce((a, b) => a + b) / values.length;
}

async function manifestOf(world: string, view = "", files = {}) {
  const { manifest, warnings } = await read("scene", {
    "a.pbrt": `${view} WorldBegin ${world}`,
    ...files,
  });
  const { camera, image, objects, lights, materials } = manifest as {
    camera: Choice;
    image: Choice;
    objects: Choice[];
    lights: Choice[];
    materials: Record<string, Choice>;
  };
  return {
    camera,
    image,
    objects,
    lights,
    warnings,
    material: materials[objects[0]?.material as string],
  };
}

/** A PFM image from rows of greys, the top one first. */
const pfm = (...rows: number[][]) =>
  bytesOf(`Pf\n${rows[0].length} ${rows.length}\n-1\n`, pack("Float32", rows.toReversed().flat()));

const close = (actual: ArrayLike<number>, expected: number[], absolute = 1e-4, label = "") =>
  assertAllClose(actual, expected, { absolute, label });

describe("pbrt cameras", () => {
  const upperRight = `${LAMP} Translate 1 1 0 ${SQUARE}`;

  it("are left-handed, unless mirrored by a Scale", async () => {
    assertEquals(await reds(upperRight), [0, 1, 0, 0]);
    assertEquals(await reds(upperRight, `Scale -1 1 1 ${FLAT}`), [1, 0, 0, 0]);
    assertEquals(await reds(upperRight, 'Translate 0 0 2 Camera "perspective"'), [0, 1, 0, 0]);
  });

  it("span the shorter side with fov", async () => {
    // The pixels' centres lie at x = ±0.5 and y = ±0.5, ±1.5, one unit ahead.
    const view =
      'Film "rgb" "integer xresolution" 2 "integer yresolution" 4 PixelFilter "box" Camera "perspective"';
    assertEquals(await reds(`${LAMP} Translate 0.5 1.5 1 Scale 0.05 0.05 1 ${SQUARE}`, view), [
      0,
      1,
      0,
      0,
      0,
      0,
      0,
      0,
    ]);
  });

  it("show a crop window or a screen window alone", async () => {
    const spot = `${LAMP} Translate 0.75 0.25 1 Scale 0.05 0.05 1 ${SQUARE}`;
    const crop =
      'Film "rgb" "integer xresolution" 4 "integer yresolution" 4 "float cropwindow" [0.5 1 0 0.5]';
    for (const camera of ['Camera "perspective"', 'Camera "orthographic"']) {
      assertEquals(await reds(spot, `${crop} ${camera}`), [0, 0, 0, 1], camera);
      assertEquals(
        await reds(spot, `${camera} "float screenwindow" [0 1 0 1]`),
        [0, 0, 0, 1],
        camera,
      );
    }
  });

  it("run from +x through +z across a panorama", async () => {
    const world = `${LAMP} Translate 0 3 3 Shape "sphere"`;
    assertEquals(await reds(world, 'Camera "spherical" "string mapping" "equirectangular"'), [
      1,
      0,
      0,
      0,
    ]);
  });

  it("take a lens, and multiply light by the film's speed and the shutter's time", async () => {
    const { camera } = await manifestOf(
      "",
      'Camera "perspective" "float lensradius" 0.1 "float focaldistance" 7',
    );
    assertEquals([camera.type, camera.aperture, camera.focusDistance], ["thin-lens", 0.2, 7]);
    const view = 'Film "rgb" "float iso" 800 Camera "perspective" "float shutterclose" 0.5';
    assertEquals((await manifestOf('LightSource "point"', view)).lights[0].color, [4, 4, 4]);
  });
});

describe("pbrt shapes", () => {
  const distance = async (world: string, x = 0, y = 0, files = {}) =>
    cast(await build(scene(world, FLAT, files)), [x, y, -10], [0, 0, 1])?.t;

  it("compose transforms in order, with matrices by column, and restore them", async () => {
    const worlds = [
      "Rotate -90 0 1 0 Translate 3 0 0",
      "Scale 2 2 2 ConcatTransform [0.5 0 0 0  0 0.5 0 0  0 0 0.5 0  0 0 1.5 1]",
      'Translate 0 0 3 CoordinateSystem "a" Identity CoordSysTransform "a"',
      'CoordSysTransform "camera" Translate 0 0 8',
      "Translate 0 0 3 AttributeBegin Scale 9 9 9 AttributeEnd ActiveTransform EndTime Translate 5 0 0",
    ];
    for (const world of worlds) {
      assertAlmostEquals((await distance(`${world} Shape "sphere"`))!, 12, 1e-9, world);
    }
  });

  it("are cut as their parameters say", async () => {
    assertAlmostEquals(
      (await distance('Shape "sphere" "float radius" 2 "float zmin" -1'))!,
      12,
      1e-9,
    );
    assertEquals(await distance('Shape "disk" "float phimax" 90', -0.5, 0.5), undefined);
    assertEquals(await distance('Shape "disk" "float height" 2 "float innerradius" 0.2', 0.5), 12);
    assertEquals(await distance('Shape "cylinder"'), undefined);
    assertEquals(await distance('Attribute "shape" "float radius" 4 Shape "sphere"'), 6);
  });

  it("follow a bilinear patch and each kind of curve", async () => {
    const saddle = 'Shape "bilinearmesh" "point3 P" [0 0 0  1 0 0  0 1 0  1 1 1]';
    assertAlmostEquals((await distance(saddle, 0.4, 0.6))!, 10.24, 0.01);
    // In the middle of its span each reaches z = 3.
    const curves = [
      '"point3 P" [-3 0 0  -1 0 4  1 0 4  3 0 0]',
      '"integer degree" 2 "point3 P" [-1 0 0  0 0 6  1 0 0]',
      '"string basis" "bspline" "integer degree" 2 "point3 P" [-1 0 0  0 0 4  1 0 0]',
      '"string basis" "bspline" "point3 P" [-2 0 0  -1 0 0  0 0 4.5  1 0 0  2 0 0]',
    ];
    for (const curve of curves) {
      assertAlmostEquals(
        (await distance(`Shape "curve" "float width" 0.02 ${curve}`))!,
        12.99,
        2e-3,
        curve,
      );
    }
  });

  it("subdivide toward Loop's limit surface", async () => {
    const meshOf = async (cage: string, levels: number) =>
      ((await manifestOf(`Shape "loopsubdiv" "integer levels" ${levels} ${cage}`)).objects[0]
        .file as { asset: MeshAsset }).asset;
    // A corner of valence 3 ends at 2/5 of itself and 1/5 of each neighbour.
    const tetrahedron =
      '"point3 P" [1 1 1  1 -1 -1  -1 1 -1  -1 -1 1] "integer indices" [0 1 2  0 3 1  0 2 3  1 3 2]';
    for (const levels of [0, 1, 3]) {
      const { positions, indices } = await meshOf(tetrahedron, levels);
      close([...positions.subarray(0, 3), indices.length], [0.2, 0.2, 0.2, 12 * 4 ** levels]);
    }
    // A border becomes a cubic B-spline, which around a triangle encloses 21/40 of it.
    assertAlmostEquals(area(await meshOf('"point3 P" [0 0 0  2 0 0  0 1 0]', 6)), 21 / 40, 2e-3);
  });

  it("are instanced under both transforms, in any order of statements", async () => {
    const world = `AttributeBegin Scale 2 2 2 ObjectInstance "ball" AttributeEnd
      Translate 0 0 3 ObjectBegin "ball" NamedMaterial "late" Shape "sphere" ObjectEnd
      MakeNamedMaterial "late" "string type" "conductor"`;
    assertEquals(await distance(world), 14);
  });

  it("come from included and gzipped files, by paths from the main one", async () => {
    const ply =
      "ply\nformat ascii 1.0\nelement vertex 3\nproperty float x\nproperty float y\nproperty float z\n" +
      "element face 1\nproperty list uchar int vertex_indices\nend_header\n-1 -1 0\n1 -1 0\n0 1 0\n3 0 1 2\n";
    const files = {
      "parts/move.pbrt": "Translate 0 0 1",
      "parts/b.pbrt.gz": gzipSync('Shape "plymesh" "string filename" "parts/c.ply.gz"'),
      "parts/c.ply.gz": gzipSync(ply),
    };
    assertEquals(
      await distance(
        'Include "parts/move.pbrt" Import "parts/move.pbrt" Include "parts/b.pbrt.gz"',
        0,
        0,
        files,
      ),
      11,
    );
  });
});

describe("pbrt lights", () => {
  it("glow on the side of pbrt's normal", async () => {
    const away = '"normal N" [0 0 1  0 0 1  0 0 1  0 0 1]';
    const cases = [
      [SQUARE, 1],
      [`ReverseOrientation ${SQUARE}`, 0],
      [`"bool twosided" true ReverseOrientation ${SQUARE}`, 1],
      [`Scale -1 1 1 ${SQUARE}`, 1],
      [`Scale 1 1 -1 ${SQUARE}`, 0],
      [`${SQUARE} ${away}`, 0],
      [`ReverseOrientation ${SQUARE} ${away}`, 1],
      ['Shape "disk"', 0],
      ['ReverseOrientation Shape "disk"', 1],
      ['Shape "sphere"', 1],
    ] as const;
    for (const [world, expected] of cases) {
      assertEquals(await meanRed(`${LAMP} ${world}`), expected, world);
    }
  });

  it("have pbrt's units", async () => {
    // The default material returns half of the irradiance, over π.
    const from = '"point3 from" [0 0 -2]',
      irradiances = [
        [`LightSource "point" "rgb I" [8 8 8] ${from}`, 2],
        [`LightSource "point" "float power" ${16 * Math.PI} ${from}`, 1],
        [`LightSource "spot" "float scale" 4 ${from}`, 1],
        [
          `LightSource "spot" "float power" ${
            4 * Math.PI
          } "float coneangle" 60 "float conedeltaangle" 0 ${from}`,
          1,
        ],
        [
          'AttributeBegin Rotate 60 1 0 0 LightSource "distant" "float illuminance" 3 AttributeEnd',
          1.5,
        ],
      ] as const;
    for (const [light, irradiance] of irradiances) {
      assertAlmostEquals(
        await meanRed(`${light} ${SQUARE}`, NARROW),
        irradiance / 2 / Math.PI,
        1e-4,
        light,
      );
    }
    assertAlmostEquals(
      await meanRed(`${LAMP} "float power" ${4 * Math.PI ** 2} Shape "sphere"`),
      1,
      1e-6,
    );
    assertAlmostEquals(
      await meanRed('LightSource "infinite" "float illuminance" 1'),
      1 / Math.PI,
      1e-6,
    );
  });

  it("find directions in an equal-area sky", async () => {
    // The middle is +z and the corners -z, with x across and y down.
    const files = { "sky.pfm": pfm([1, 2, 3, 4], [5, 6, 7, 8], [9, 10, 11, 12], [13, 14, 15, 16]) };
    const seen = (toward: string, turn = "") =>
      meanRed(
        `${turn} LightSource "infinite" "string filename" "sky.pfm"`,
        `LookAt 0 0 0 ${toward} 0 1 0 Camera "orthographic"`,
        files,
      );
    const found = [
      await seen("1 1 3"),
      await seen("-1 1 3"),
      await seen("1 -1 -3"),
      await seen("9 -1 1"),
      await seen("3 1 -1", "Rotate 90 0 1 0"),
    ];
    close(found, [11, 10, 4, 8, 11]);
    const even = await manifestOf(
      'LightSource "infinite" "string filename" "a.pfm" "float illuminance" 1',
      "",
      { "a.pfm": pfm([2]) },
    );
    assertAlmostEquals(even.lights[0].intensity as number, 1 / (2 * Math.PI), 1e-4);
  });

  it("turn spectra into colours with a luminance of 1", async () => {
    const colorOf = async (spectrum: string, before = "") =>
      (await manifestOf(`${before} LightSource "point" ${spectrum}`, "", {
        "flat.spd": "# E\n300 7\n900 7\n",
      })).lights[0].color as number[];
    // CIE illuminants A and E in linear sRGB.
    const a = [1.845, 0.826, 0.233], e = [1.205, 0.948, 0.909];
    close(await colorOf('"blackbody I" 2856'), a, 0.02);
    close(await colorOf('"spectrum I" "stdillum-A"'), a, 0.002);
    close(await colorOf('"spectrum I" [300 7 900 7]'), e, 0.01);
    close(await colorOf('"spectrum I" "flat.spd"'), e, 0.01);
    close(
      await colorOf('"rgb I" [0.5 0.2 0.1]', 'ColorSpace "aces2065-1"'),
      [0.995, 0.127, 0.079],
      1e-3,
    );
  });
});

describe("pbrt materials and textures", () => {
  const materialOf = async (statement: string) =>
    (await manifestOf(`${statement} Shape "sphere"`)).material;
  const painted = (texture: string, shape = SQUARE, files = {}) =>
    reds(
      `${SUN} Texture "t" ${texture} Material "diffuse" "texture reflectance" "t" ${shape}`,
      FLAT,
      files,
    );
  const files = { "a.pfm": pfm([0.1, 0.2], [0.3, 0.4]) };
  const image = '"spectrum" "imagemap" "string filename" "a.pfm" "string filter" "point"';

  it("keep pbrt's microfacet α, metals and glasses", async () => {
    const alpha = async (given: string) =>
      ((await materialOf(`Material "conductor" ${given}`)).roughness as number[])[0] ** 2;
    close([
      await alpha('"float roughness" 0.09'),
      await alpha('"float roughness" 0.09 "bool remaproughness" false'),
    ], [0.3, 0.09]);
    assertEquals((await materialOf('Material "conductor"')).metal, "copper");
    assertEquals(
      (await materialOf(
        'Material "conductor" "spectrum eta" "metal-Au-eta" "spectrum k" "metal-Au-k"',
      )).metal,
      "gold",
    );
    assertEquals(
      (await materialOf('Material "dielectric" "spectrum eta" "glass-BK7"')).ior,
      1.5168,
    );
    close(
      (await materialOf('Material "diffuse" "spectrum reflectance" [300 0.4 900 0.4]'))
        .color as number[],
      [0.4, 0.4, 0.4],
    );
  });

  it("lay images out by each mapping", async () => {
    close(await painted(image, SQUARE, files), [0.1, 0.2, 0.3, 0.4]);
    close(
      await painted(
        `${image} "float udelta" 0.5 "float scale" 2 "bool invert" true`,
        SQUARE,
        files,
      ),
      [0.6, 0.8, 0.2, 0.4],
    );
    const planar = '"string mapping" "planar" "vector3 v1" [0 0.5 0] "vector3 v2" [0.5 0 0]';
    close(await painted(`${image} ${planar}`, SQUARE, files), [0.1, 0.3, 0.2, 0.4]);
    // On the equator s = θ / π is a half, so the square is moved toward -z. t = φ / 2π.
    close(
      await painted(`${image} "string mapping" "spherical"`, `Translate 0 0 -1 ${SQUARE}`, files),
      [0.4, 0.4, 0.2, 0.2],
    );
    close(
      await painted(
        `${image} "string mapping" "cylindrical"`,
        `Translate 0 0 0.25 ${SQUARE}`,
        files,
      ),
      [0.4, 0.4, 0.3, 0.3],
    );
    close(await painted(image, 'Shape "disk"', files), [0.3, 0.3, 0.4, 0.4]);
  });

  it("draw patterns and blends", async () => {
    close(await painted('"spectrum" "checkerboard" "float uscale" 2 "float vscale" 2'), [
      0,
      1,
      1,
      0,
    ]);
    close(await painted('"spectrum" "mix" "rgb tex2" [0.8 0 0] "float amount" 0.25'), [
      0.2,
      0.2,
      0.2,
      0.2,
    ]);
    close(await painted('"float" "scale" "float tex" 0.5 "float scale" 0.5'), [
      0.25,
      0.25,
      0.25,
      0.25,
    ]);
  });

  it("cut a shape out by an image's alpha", async () => {
    const world = `LightSource "infinite" Texture "a" "float" "imagemap" "string filename" "a.tga"
      Material "diffuse" "rgb reflectance" [0 0 0] ${SQUARE} "texture alpha" "a"`;
    const found = await meanRed(world, `Sampler "halton" "integer pixelsamples" 256 ${FLAT}`, {
      "a.tga": tga([0, 0, 0, 51]),
    });
    assertAlmostEquals(found, 0.8, 0.03);
  });
});

describe("pbrt media", () => {
  const ink =
    'MakeNamedMedium "ink" "string type" "homogeneous" "rgb sigma_a" [1 1 1] "rgb sigma_s" [0 0 0] "float scale" 0.25';
  const wall = `AttributeBegin ${LAMP} Translate 0 0 3 ${SQUARE} AttributeEnd Material "interface"`;
  const view = `Sampler "halton" "integer pixelsamples" 256 ${ink}`;
  const depth = async (world: string, camera = "") =>
    -4 * Math.log(await meanRed(`${wall} ${world}`, `${view} ${camera} ${NARROW}`));

  it("lie on the side of a surface that MediumInterface names", async () => {
    const cases = [
      ['MediumInterface "ink" "" Shape "sphere"', 2],
      ['MediumInterface "" "ink" ReverseOrientation Shape "sphere"', 2],
      [`MediumInterface "ink" "" ${SQUARE} Translate 0 0 1 ReverseOrientation ${SQUARE}`, 1],
      [`MediumInterface "" "ink" ReverseOrientation ${SQUARE}`, 3],
    ] as const;
    for (const [world, length] of cases) assertAlmostEquals(await depth(world), length, 0.2, world);
  });

  it("surround the camera, up to any boundary", async () => {
    const around = 'MediumInterface "" "ink"';
    assertAlmostEquals(await depth('MediumInterface "" "ink" Shape "sphere"', around), 6, 0.3);
    assertAlmostEquals(
      await depth(
        'MediumInterface "ink" "" Translate 0 0 -5 Shape "sphere" "float radius" 2',
        around,
      ),
      2,
      0.2,
    );
  });

  it("take a grid, where its own transform puts it", async () => {
    const grid =
      `AttributeBegin Translate -2 -2 -1 Scale 4 4 1 MakeNamedMedium "smoke" "string type" "uniformgrid"
      "integer nx" 2 "integer ny" 2 "integer nz" 8 "float density" [${"3 ".repeat(32)}]
      "rgb sigma_a" [0.25 0.25 0.25] "rgb sigma_s" [0 0 0] AttributeEnd`;
    assertAlmostEquals(
      await depth(`${grid} MediumInterface "smoke" "" Scale 2 2 2 Shape "sphere"`),
      3,
      0.3,
    );
  });
});

describe("pbrt messages", () => {
  it("warn once of each thing that is approximated, in a scene of every kind of statement", async () => {
    const path = `${folderWith({ "a.pbrt": PBRT, "a.tga": tga([9, 99, 9, 99]) })}/a.pbrt`;
    const { notes } = await build(path),
      warnings = notes.map((note) => note.replace(/.*a\.pbrt:/, ""));
    const subjects = warnings.map((text) =>
      /^(\d+): warning: [^"]*"(\w+)"/.exec(text)!.slice(1).join(" ")
    );
    const expected =
      "11 projection, 12 goniometric, 15 wrinkled, 18 dots, 21 rgbgrid, 31 hair, 36 subsurface, 38 raduis, 6 mitchell";
    assertEquals(subjects.sort().join(", "), expected);
    assert((await renderPixels(path)).pixels.every(Number.isFinite));
  });

  it("name the file and line of a fault, through Include", async () => {
    const faults = {
      'Shape "teapot"': 'b.pbrt:2: there is no Shape "teapot"',
      'Shape "sphere"\n"float radius" [1 x]':
        'b.pbrt:3:19: expected a number for "float radius", found "x"',
      'Shape "sphere"\n"string radius" "1"': 'b.pbrt:3: "radius" must be of the type',
      'Shape "sphere" "radius" 1': "b.pbrt:2: expected a type and a name",
      'Shape "sphere': "b.pbrt:2:7: the string has no closing quote",
      'Shape "trianglemesh" "point3 P" [0 0 0 1 0 0 0 1 0]\n"integer indices" [0 1 3]':
        "b.pbrt:3: there is no vertex 3",
      'Shape "loopsubdiv" "point3 P" [0 0 0 1 0 0 0 1 0] "integer indices" [0 1 2 0 1 2 0 1 2] "integer levels" 12':
        "b.pbrt:2: 50,331,648 is over the limit",
      'Shape "plymesh" "string filename" "c.ply"': "c.ply:1:1: expected",
      'NamedMaterial "x"\nShape "disk"': 'b.pbrt:2: there is no material "x"',
      'Material "matte"\nShape "disk"': "pbrt --upgrade",
      'Texture "t" "float" "scale" "texture tex" "t" Shape "disk" "texture alpha" "t"':
        '"t" uses itself',
      "AttributeEnd": "b.pbrt:2: this AttributeEnd has no AttributeBegin",
      "AttributeBegin": "b.pbrt:2: this AttributeBegin has no AttributeEnd",
      "Translate 1 2": "b.pbrt:2:14: expected a number for Translate, found the end of the file",
      'Include "gone.pbrt"': 'b.pbrt:2: the file "gone.pbrt" is missing',
      'Include "a.pbrt"': 'b.pbrt:2: "a.pbrt" includes itself',
      "Shap": 'b.pbrt:2: there is no statement "Shap"',
    };
    for (const [text, expected] of Object.entries(faults)) {
      await refuses({
        "a.pbrt": 'WorldBegin Include "b.pbrt"',
        "b.pbrt": `# parts\n${text}`,
        "c.ply": "obj",
      }, expected);
    }
  });

  it("place a value that a plugin refuses", async () => {
    const path = scene('Include "b.pbrt"', FLAT, {
      "b.pbrt": '\n\nLightSource "spot" "float coneangle" 200',
    });
    assertStringIncludes(`${await assertRejects(() => build(path), InputError)}`, "b.pbrt:3");
  });

  it("refuse includes and textures that multiply without end", async () => {
    const levels = [...Array(40).keys()];
    const files = Object.fromEntries(
      levels.map((i) => [`${i}.pbrt`, `Include "${i + 1}.pbrt"\n`.repeat(i < 39 ? 2 : 0)]),
    );
    await refuses({ "a.pbrt": 'Include "0.pbrt"', ...files }, "over 100,000 times");
    const textures = levels.map((i) =>
      `Texture "${i + 1}" "float" "mix" "texture tex1" "${i}" "texture tex2" "${i}"`
    );
    await refuses({
      "a.pbrt": `WorldBegin Texture "0" "float" "fbm" ${
        textures.join(" ")
      } Shape "disk" "texture alpha" "40"`,
    }, "over 1000 parts");
  });
});

const DATA = dataPath("data/pbrt/veach-mis");

it("veach-mis is within 8% of pbrt's own picture", needs(DATA), async () => {
  const reference = await readImage(`${DATA}/reference.exr`), { width, height } = reference;
  const picture = await renderPixels(`${DATA}/scene-v4.pbrt`, { width, height, samples: 8 });
  const error = blockError(picture, reference, BLOCK_SIDES["veach-mis"]);
  assert(error < 0.08, `${error}`);
});
