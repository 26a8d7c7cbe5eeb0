/** glTF files as they are drawn: materials in a manifest, and whole scenes by themselves. */
import { assert, assertAlmostEquals, assertEquals, assertRejects } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { InputError } from "../../../core/mod.ts";
import { assertAllClose } from "../../_support/images.ts";
import { build, cast, renderPixels } from "../../_support/scene.ts";
import { dataUri, GltfFile, ktx2 } from "./gltf_files.ts";

const RED = [255, 0, 0, 255], CLEAR_BLUE = [0, 0, 255, 51];

/** The left half of the image is red, and the right half is blue with an alpha of 0.2. */
const PAINT = {
  images: [{ uri: dataUri(ktx2(RED, CLEAR_BLUE)) }],
  textures: [{ extensions: { KHR_texture_basisu: { source: 0 } } }],
};

const UNLIT = { KHR_materials_unlit: {} };

/** The mean colour at a point of a square of that material, before a green background. */
async function colorAt(
  [x, y]: number[],
  material: object,
  scene = {},
  attributes = (_: GltfFile) => ({}),
) {
  const file = new GltfFile();
  const path = file.save([file.square(attributes(file), { material: 0 })], {
    ...PAINT,
    materials: [material],
  });
  const { pixels } = await renderPixels({
    camera: { type: "orthographic", from: [x, y, 5], at: [x, y, 0], height: 0.01 },
    image: { width: 1, height: 1, samples: 1024 },
    background: [0, 1, 0],
    lights: [],
    objects: [{ type: "mesh", file: path }],
    ...scene,
  });
  return [...pixels.subarray(0, 3)];
}

const near = (actual: number[], expected: readonly number[], absolute = 0.05) =>
  assertAllClose(actual, [...expected], { absolute });

describe("a glTF material", () => {
  const painted = (use = {}, more = {}) => ({
    pbrMetallicRoughness: { baseColorTexture: { index: 0, ...use } },
    extensions: UNLIT,
    ...more,
  });

  it("is opaque, masked or blended by its alpha", async () => {
    near(await colorAt([0.5, 0], painted()), [0, 0, 1]);
    near(await colorAt([0.5, 0], painted({}, { alphaMode: "MASK" })), [0, 1, 0]);
    near(await colorAt([0.5, 0], painted({}, { alphaMode: "MASK", alphaCutoff: 0.1 })), [0, 0, 1]);
    near(await colorAt([0.5, 0], painted({}, { alphaMode: "BLEND" })), [0, 0.8, 0.2]);
  });

  it("is seen from behind only if it is double-sided", async () => {
    const camera = { type: "orthographic", from: [-0.5, 0, -5], at: [-0.5, 0, 0], height: 0.01 };
    near(await colorAt([0, 0], painted(), { camera }), [0, 1, 0]);
    near(await colorAt([0, 0], painted({}, { doubleSided: true }), { camera }), [1, 0, 0]);
  });

  it("places a texture by the formula of KHR_texture_transform", async () => {
    const transform = { offset: [0.3, 0.1], rotation: 1, scale: [0.5, -0.8] };
    for (const [x, y] of [[-0.8, 0.7], [0.7, 0.9], [0.9, -0.8], [-0.2, 0.2], [0.1, -0.9]]) {
      const u = 0.3 + Math.cos(1) * 0.5 * (x + 1) / 2 + Math.sin(1) * -0.8 * (1 - y) / 2;
      const [red] = await colorAt(
        [x, y],
        painted({ extensions: { KHR_texture_transform: transform } }),
      );
      assertEquals(red > 0.5, u - Math.floor(u) < 0.5, `at ${x}, ${y}`);
    }
  });

  it("multiplies by vertex colours, and reads each texture by its own coordinates", async () => {
    const attributes = (file: GltfFile) => ({
      COLOR_0: file.add("VEC3", Array(4).fill([0.5, 1, 1]).flat()),
      TEXCOORD_2: file.add("VEC2", Array(4).fill([0.75, 0.5]).flat()),
    });
    near(await colorAt([-0.5, 0], painted(), {}, attributes), [0.5, 0, 0]);
    const glowing = {
      pbrMetallicRoughness: { baseColorTexture: { index: 0 }, metallicFactor: 0 },
      emissiveFactor: [1, 1, 1],
      emissiveTexture: { index: 0, texCoord: 2 },
    };
    const lights = [{ type: "directional", direction: [0, 0, -1], intensity: Math.PI }];
    near(await colorAt([-0.5, 0], glowing, { lights, background: 0 }, attributes), [0.5, 0, 1]);
  });

  it("transmits its share through a thin wall, unless it is metal", async () => {
    const pane = (metallicFactor: number) => ({
      pbrMetallicRoughness: { metallicFactor, roughnessFactor: 0, baseColorFactor: [1, 1, 1, 1] },
      extensions: { KHR_materials_transmission: { transmissionFactor: 0.45 } },
    });
    const lamp = {
      type: "plane",
      point: [0, 0, -1],
      normal: [0, 0, 1],
      material: { type: "unlit", color: [1, 0, 0] },
    };
    const through = async (metallic: number) => {
      const file = new GltfFile();
      const path = file.save([file.square({}, { material: 0 })], { materials: [pane(metallic)] });
      return (await colorAt([0, 0.3], {}, { objects: [{ type: "mesh", file: path }, lamp] }))[0];
    };
    assertAlmostEquals(await through(0), 0.45 * 0.94, 0.02);
    assertEquals(await through(1), 0);
  });

  it("of specular and glossiness reflects its specular colour", async () => {
    const gold = { diffuseFactor: [0, 0, 0, 1], specularFactor: [1, 0.77, 0.34] };
    const material = { extensions: { KHR_materials_pbrSpecularGlossiness: gold } };
    near(await colorAt([0, 0], material, { background: 1 }), gold.specularFactor, 0.01);
  });
});

describe("a glTF file by itself", () => {
  const tiny = { width: 8, height: 6, samples: 4 };
  const heightOf = async (path: string, overrides: object) => {
    const { t } = cast(await build(path, { ...tiny, ...overrides }), [0.2, 0.1, 100], [0, 0, -1])!;
    return 100 - t;
  };
  function animated(samplers: (file: GltfFile) => object[], path = "translation") {
    const file = new GltfFile(),
      square = file.square(),
      channels = [{ sampler: 0, target: { node: 0, path } }];
    const animations = samplers(file).map((sampler, i) => ({
      name: `Move ${i}`,
      channels,
      samplers: [sampler],
    }));
    return file.save([square], {
      animations,
      nodes: [{ children: [1], translation: [0, 0, -3] }, { mesh: 0 }],
    });
  }
  const alongZ = (file: GltfFile, values: number[], interpolation?: string) => ({
    input: file.add("SCALAR", [1, 3]),
    output: file.add("VEC3", values.flatMap((z) => [0, 0, z])),
    interpolation,
  });

  it("is in its stored pose, or in an animation's at a time", async () => {
    const path = animated((
      file,
    ) => [
      alongZ(file, [2, 6]),
      alongZ(file, [2, 6], "STEP"),
      alongZ(file, [9, 1, 2, 6, 9, 9], "CUBICSPLINE"),
    ]);
    const heights = [];
    for (const time of [undefined, 0, 1.5, 7]) heights.push(await heightOf(path, { time }));
    for (const animation of ["move 1", "2"]) {
      heights.push(await heightOf(path, { time: 2, animation }));
    }
    // The spline's middle is the mean of its ends, plus an eighth of the span times the fall in slope.
    near(heights, [-3, 2, 3, 6, 2, 5 + 2 * (2 - 6) / 8], 1e-6);
  });

  it("turns at a steady rate, the short way", async () => {
    const [sin, cos] = [Math.sin(Math.PI / 3), Math.cos(Math.PI / 3)];
    const path = animated(
      (
        file,
      ) => [{
        input: file.add("SCALAR", [0, 1]),
        output: file.add("VEC4", [0, 0, 0, 1, 0, -sin, 0, -cos]),
      }],
      "rotation",
    );
    assertAlmostEquals(
      await heightOf(path, { time: 0.25 }),
      -3 - 0.2 * Math.tan(Math.PI / 6),
      1e-6,
    );
  });

  it("keeps one view for all the frames", async () => {
    const path = animated((file) => [alongZ(file, [2, 6])]);
    const [early, late] = await Promise.all([0, 3].map((time) => build(path, { time })));
    assertEquals(early.camera.view.from, late.camera.view.from);
  });

  it("is seen by its first camera, a named one or the automatic one", async () => {
    const file = new GltfFile(), turned = [0, Math.SQRT1_2, 0, Math.SQRT1_2];
    const path = file.save([file.square()], {
      cameras: [{ perspective: { yfov: Math.PI / 6, aspectRatio: 2, znear: 0.1 } }, {
        orthographic: { xmag: 1, ymag: 2, znear: 0 },
      }],
      nodes: [{ mesh: 0 }, { camera: 0, translation: [0, 0, 4] }, {
        name: "Side",
        camera: 1,
        translation: [3, 0, 0],
        rotation: turned,
      }],
    });
    const { description: first } = await build(path),
      { description: side } = await build(path, { view: "Side" });
    assertEquals([first.image.width, first.image.height, first.camera.params.from], [800, 400, [
      0,
      0,
      4,
    ]]);
    assertAlmostEquals(first.camera.params.fov as number, 30, 1e-9);
    assertEquals([side.camera.type, side.camera.params.height, side.image.width], [
      "orthographic",
      4,
      400,
    ]);
    near(side.camera.params.at as number[], [0, 0, 0], 1e-9);
    assert((await build(path, { view: "auto" })).camera.view.from.y > 0);
    const error = await assertRejects(() => build(path, { view: "Sade" }), InputError);
    assertEquals(error.details.hint, 'Did you mean "Side"?');
  });

  it("wears the variant that is asked for", async () => {
    const file = new GltfFile(), mappings = [{ material: 1, variants: [0] }];
    const path = file.save([
      file.square({}, { material: 0, extensions: { KHR_materials_variants: { mappings } } }),
    ], {
      materials: [[1, 0, 0, 1], [0, 0, 1, 1]].map((baseColorFactor) => ({
        pbrMetallicRoughness: { baseColorFactor },
        extensions: UNLIT,
      })),
      extensions: { KHR_materials_variants: { variants: [{ name: "Navy" }] } },
    });
    const middle = async (
      variant?: string,
    ) => [
      ...(await renderPixels(path, { width: 5, height: 5, variant, denoiser: false })).pixels
        .subarray(48, 51),
    ];
    near([...await middle(), ...await middle("Navy")], [1, 0, 0, 0, 0, 1]);
  });

  it("has its lights in candelas, and is exposed for them however strong they are", async () => {
    for (const intensity of [0.01, 20, 54_351]) {
      const file = new GltfFile(), matt = { KHR_materials_specular: { specularFactor: 0 } };
      const path = file.save([file.square({}, { material: 0 })], {
        materials: [{ pbrMetallicRoughness: { metallicFactor: 0 }, extensions: matt }],
        cameras: [{ perspective: { yfov: 0.01, znear: 0.1 } }],
        extensions: {
          KHR_lights_punctual: { lights: [{ type: "spot", intensity, color: [1, 0, 0] }] },
        },
        nodes: [{ mesh: 0 }, {
          camera: 0,
          translation: [0, 0, 2],
          extensions: { KHR_lights_punctual: { light: 0 } },
        }],
      });
      const { pixels: [red, green], exposure } = await renderPixels(path, {
        width: 1,
        height: 1,
        samples: 256,
        denoiser: false,
      });
      // The studio adds as much green as red.
      assertAlmostEquals((red - green) / (intensity / 4 / Math.PI), 1, 0.02);
      const shown = red * 2 ** exposure;
      assert(shown > 0.7 && shown < 1.6 && green < red / 5, `${shown}`);
    }
  });
});
