import { assert, assertAlmostEquals, assertEquals, assertNotEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { join } from "@std/path";
import { encode } from "npm:fast-png@8.0.0";
import {
  Color,
  srgbToLinear,
  Surface,
  type Texture,
  type Triple,
  Vec3,
} from "../../../core/mod.ts";
import { mipmapOf } from "../../../plugins/textures/image/mipmap.ts";
import pfm from "../../../plugins/writers/pfm.ts";
import { assertAllClose, encodeWith, folder, pictureOf, save } from "../../_support/images.ts";
import { seeded } from "../../_support/random.ts";
import { makeTexture, renderPixels } from "../../_support/scene.ts";

interface Look {
  footprint?: number;
  toViewer?: Triple;
  z?: number;
}

/** The colour at (x, y) on a plane whose texture coordinates are x and y. */
function colorAt(texture: Texture, x: number, y: number, look: Look = {}): number[] {
  const surface = new Surface(), out = new Color();
  surface.point.set(surface.u = x, surface.v = y, look.z ?? 0.5);
  surface.normal.set(0, 0, 1);
  surface.dpdu.set(1, 0, 0);
  surface.dpdv.set(0, 1, 0);
  surface.toViewer.copy(Vec3.of(look.toViewer ?? [0, 0, 1])).normalize();
  surface.footprint = look.footprint ?? 0;
  texture.evaluate(surface, out);
  return [out.r, out.g, out.b];
}

const redAt = (...args: Parameters<typeof colorAt>) => colorAt(...args)[0];
const close = { absolute: 1e-5 };
let files = 0;

function imageOf(width: number, data: Uint8Array | Uint16Array, params = {}, channels = 1) {
  const depth = data instanceof Uint8Array ? 8 : 16, height = data.length / width / channels;
  const file = join(
    folder,
    save(`${files++}.png`, encode({ width, height, data, depth, channels })),
  );
  return makeTexture({ type: "image", file, ...params });
}

const stripes = Uint8Array.from({ length: 64 * 64 }, (_, i) => i & 2 ? 255 : 0);

describe("image", () => {
  it("decodes sRGB unless told that the file is linear", async () => {
    assertAlmostEquals(redAt(await imageOf(1, Uint8Array.of(128)), 0.3, 0.3), 0.21586, 1e-5);
    assertAlmostEquals(redAt(await imageOf(1, Uint16Array.of(128 * 257)), 0, 0), 0.21586, 1e-5);
    const linear = await imageOf(1, Uint8Array.of(51), { encoding: "linear" });
    assertAlmostEquals(redAt(linear, 0, 0), 0.2, 1e-7);
  });

  it("takes floats as they are", async () => {
    const file = join(
      folder,
      save("a.pfm", await encodeWith(pfm, pictureOf(1, 1, () => [0.5, 7, 0]))),
    );
    assertAllClose(colorAt(await makeTexture({ type: "image", file }), 0, 0), [0.5, 7, 0], close);
  });

  it("has v = 0 at the bottom, and interpolates in linear light", async () => {
    const texture = await imageOf(2, Uint8Array.of(255, 0, 0, 0));
    const places = [[0.25, 0.75], [0.25, 0.25], [0.375, 0.75], [0.5, 0.5]];
    assertAllClose(places.map(([u, v]) => redAt(texture, u, v)), [1, 0, 0.75, 0.25], close);
  });

  it("wraps, scales and shifts its coordinates", async () => {
    const cases = [
      [{ wrap: "repeat" }, [0.4, 1, 0, 0.2]],
      [{ wrap: "clamp" }, [0, 0, 1, 1]],
      [{ wrap: ["mirror", "clamp"] }, [0.2, 0, 1, 0.4]],
      [{ scale: [3, 1], offset: [0.25, 0] }, [0, 1, 0.4, 0.2]],
    ] as const;
    for (const [params, expected] of cases) {
      for (const filter of ["smooth", "nearest"]) {
        const texture = await imageOf(4, Uint8Array.of(0, 51, 102, 255), {
          encoding: "linear",
          filter,
          ...params,
        });
        const reds = [-0.375, -0.125, 1.125, 1.375].map((u) => redAt(texture, u, 0.5));
        assertAllClose(reds, expected, { ...close, label: JSON.stringify(params) });
      }
    }
  });

  it("picks a channel, then multiplies by the factor", async () => {
    const params = { encoding: "linear", channel: "g", factor: [1, 2, 3] };
    assertAllClose(colorAt(await imageOf(1, Uint8Array.of(0, 51, 255), params, 3), 0, 0), [
      0.2,
      0.4,
      0.6,
    ], close);
  });

  it("fades to the mean as the footprint grows", async () => {
    const [plain, dense] = [await imageOf(64, stripes), await imageOf(64, stripes, { scale: 8 })];
    assertAlmostEquals(redAt(plain, 3 / 64, 0.5, { footprint: 1 / 64 }), 1, 1e-6);
    assertAlmostEquals(redAt(dense, 3 / 512, 0.5, { footprint: 1 / 64 }), 0.5, 1e-6);
    for (const footprint of [4 / 64, 0.3, 1e9]) {
      assertAlmostEquals(redAt(plain, 3 / 64, 0.5, { footprint }), 0.5, 1e-6);
    }
  });

  it("blurs only along the direction that a slanting view shortens", async () => {
    const texture = await imageOf(64, stripes), footprint = 1 / 64;
    assertAlmostEquals(redAt(texture, 3 / 64, 0.5, { footprint, toViewer: [0, 7.9, 1] }), 1, 0.01);
    assertAlmostEquals(
      redAt(texture, 3 / 64, 0.5, { footprint, toViewer: [7.9, 0, 1] }),
      0.5,
      0.01,
    );
  });

  it("gives a colour for coordinates that are huge or not numbers", async () => {
    const texture = await imageOf(64, stripes);
    for (const u of [1e300, -1e12, NaN, Infinity]) {
      for (const footprint of [0, 0.1, Infinity, NaN]) {
        assert(
          colorAt(texture, u, u, { footprint }).every((c) => c >= 0 && c <= 1.000001),
          `${u} ${footprint}`,
        );
      }
    }
  });

  it("keeps the mean at every level of an odd size, in shared memory, built once", () => {
    const random = seeded(1),
      pixels = Uint8Array.from({ length: 3 * 37 * 5 }, () => 256 * random());
    const image = { kind: "image", width: 37, height: 5, pixels } as const;
    const mean = (values: number[]) => values.reduce((a, b) => a + b) / values.length;
    const expected = mean([...pixels].map((value) => srgbToLinear(value / 255)));
    const levels = mipmapOf(image, "srgb");
    assertEquals(levels.map(({ width }) => width), [37, 19, 10, 5, 3, 2, 1]);
    for (const level of levels.slice(1)) {
      assertAlmostEquals(mean([...level.pixels]), expected, 1e-6);
      assert(level.pixels.buffer instanceof SharedArrayBuffer);
    }
    assert(mipmapOf(image, "srgb") === levels);
  });
});

describe("checker", () => {
  const checker = (params = {}) => makeTexture({ type: "checker", even: 1, odd: 0, ...params });

  it("alternates along every axis, across the origin too", async () => {
    const solid = await checker({ size: 2 }), flat = await checker({ mapping: "uv", size: 2 });
    for (let i = 0; i < 64; i++) {
      const [x, y, z] = [i & 3, i >> 2 & 3, i >> 4].map((cell) => cell - 2);
      assertEquals(redAt(solid, 2 * x + 1, 2 * y + 1, { z: 2 * z + 1 }), (x + y + z) % 2 ? 0 : 1);
      assertEquals(redAt(flat, 2 * x + 1, 2 * y + 1, { z: 2 * z + 1 }), (x + y) % 2 ? 0 : 1);
    }
  });

  it("gives the mean over the footprint", async () => {
    const texture = await checker(), random = seeded(2), steps = 100;
    for (let trial = 0; trial < 10; trial++) {
      const x = 8 * random() - 4, y = 8 * random() - 4, footprint = 2 * random();
      let sum = 0;
      for (let i = 0; i < steps ** 2; i++) {
        const [dx, dy] = [i % steps, Math.floor(i / steps)].map((k) => (k + 0.5) / steps - 0.5);
        sum += (Math.floor(x + footprint * dx) + Math.floor(y + footprint * dy) + 1) & 1;
      }
      assertAlmostEquals(redAt(texture, x, y, { footprint }), sum / steps ** 2, 0.02);
    }
  });

  it("takes textures for its cells", async () => {
    const texture = await checker({ even: { type: "checker", even: 0.25, odd: 0.75, size: 0.5 } });
    assertEquals([0.2, 0.7, 1.2].map((x) => redAt(texture, x, 0.2, { z: 0.2 })), [0.25, 0.75, 0]);
  });

  it("has no speckle on a plane between two cells, at any scale", async () => {
    const floors = (y: number) => [
      { type: "plane", point: [0, y, 0], normal: [0, 1, 0] },
      {
        type: "plane",
        normal: [0, 0, 1],
        transform: [{ rotate: { axis: [1, 0, 0], angle: -90 } }, { translate: [0, y, 0] }],
      },
      { type: "box", min: [-y, 0, -y], max: [y, y, y] },
    ];
    for (const size of [1e-7, 0.1, 1e5]) {
      for (const floor of floors(3 * size)) {
        const { pixels } = await renderPixels({
          image: { width: 16, height: 16, samples: 1 },
          camera: {
            type: "pinhole",
            from: [size, 5 * size, size],
            at: [size / 2, 3 * size, size / 2],
            fov: 10,
          },
          lights: [],
          objects: [{
            ...floor,
            material: { type: "diffuse", emission: { type: "checker", even: 1, odd: 0, size } },
          }],
        });
        assert(pixels.every((value) => value === 1), `${floor.type} at ${size}`);
      }
    }
  });
});

describe("noise", () => {
  const random = seeded(3);
  const points = Array.from({ length: 4000 }, () => [0, 0, 0].map(() => 200 * random() - 100));
  const sample = (texture: Texture, footprint = 0, shift = 0) =>
    points.map(([x, y, z]) => redAt(texture, x + shift, y, { z, footprint }));
  const mean = (values: number[]) => values.reduce((a, b) => a + b) / values.length;

  it("ranges between its two colours, and changes with the seed", async () => {
    for (const pattern of ["clouds", "turbulence", "marble", "wood"]) {
      const params = { type: "noise", pattern, low: 2, high: 3 };
      const values = sample(await makeTexture(params));
      assert(values.every((value) => value >= 2 && value <= 3), pattern);
      assert(Math.max(...values) - Math.min(...values) > 0.7, pattern);
      assertEquals(sample(await makeTexture(params)), values);
      assertNotEquals(sample(await makeTexture({ ...params, seed: 1 })), values);
    }
  });

  it("is continuous", async () => {
    const texture = await makeTexture({ type: "noise" });
    assertAllClose(sample(texture, 0, 1e-3), sample(texture), { absolute: 0.02 });
  });

  it("looks from afar like its mean", async () => {
    for (const pattern of ["clouds", "turbulence"]) {
      const texture = await makeTexture({ type: "noise", pattern });
      const near = mean(sample(texture));
      for (const far of sample(texture, 10).slice(0, 9)) assertAlmostEquals(far, near, 0.02);
    }
  });
});

describe("an image's further parameters", () => {
  const quarters = Uint8Array.of(51, 102, 153, 204), linear = { encoding: "linear" };

  it("reads alpha linearly, filters it, and takes it as 1 where there is none", async () => {
    const alpha = await imageOf(2, Uint8Array.of(9, 9, 9, 51, 9, 9, 9, 255), { channel: "a" }, 4);
    assertAllClose(colorAt(alpha, 0.25, 0.5), [0.2, 0.2, 0.2], close);
    assertAlmostEquals(redAt(alpha, 0.25, 0.5, { footprint: 4 }), 0.6, 1e-6);
    assertEquals(redAt(await imageOf(2, quarters, { channel: "a" }), 0.3, 0.3), 1);
  });

  it("scales, then rotates, then shifts, and can be black beyond its edges", async () => {
    const placed = { scale: [0.5, 1], rotate: 90, offset: [1, 0], wrap: "black", ...linear };
    const texture = await imageOf(2, quarters, placed);
    const places = [[0.5, 0.25], [1.5, 0.75], [3, 0.25]];
    assertAllClose(places.map(([u, v]) => redAt(texture, u, v)), [0.8, 0.2, 0], close);
  });

  it("follows the second uv set of a mesh that has one", async () => {
    const texture = await imageOf(2, quarters, { uvSet: 1, ...linear });
    const surface = new Surface(), out = new Color();
    Object.assign(surface, { u: 0.25, v: 0.25 });
    for (const [hasUv, value] of [[false, 0.6], [true, 0.4]] as const) {
      Object.assign(surface.vertex, { hasUv, u: 0.75, v: 0.75 });
      texture.evaluate(surface, out);
      assertAlmostEquals(out.r, value, 1e-6);
    }
  });

  it("is projected along z, around it, or from pole to pole", async () => {
    for (
      const [mapping, x, y, z, value] of [
        ["planar", 0.75, 0.25, 9, 0.8],
        ["cylindrical", 0, 3, 0.75, 0.2],
        ["spherical", 0, -2, -2, 0.8],
      ] as const
    ) {
      const texture = await imageOf(2, quarters, { mapping, ...linear });
      assertAlmostEquals(redAt(texture, x, y, { z, footprint: 0.01 }), value, 1e-6, mapping);
    }
  });
});

it("product, mix and threshold compute, and fold constants", async () => {
  const checker = { type: "checker", even: 0.25, odd: 0.75 };
  for (const input of [checker, 0.25]) {
    for (
      const [description, value] of [
        [{ type: "product", factors: [input, 8, [3, 0, 0]] }, 6],
        [{ type: "mix", first: 100, second: 500, amount: input }, 200],
        [{ type: "threshold", input, level: 0.25 }, 1],
        [{ type: "threshold", input }, 0],
      ] as const
    ) {
      const texture = await makeTexture(description);
      assertEquals([redAt(texture, 0.5, 0.5), texture.constant?.r], [
        value,
        input === checker ? undefined : value,
      ]);
    }
  }
});

it("vertex gives a mesh's colour or alpha, or else white", async () => {
  const surface = new Surface(), out = new Color();
  surface.vertex.color.set(0.1, 0.2, 0.3);
  surface.vertex.alpha = 0.4;
  for (
    const [channel, hasColor, blue] of [
      [undefined, true, 0.3],
      ["g", true, 0.2],
      ["a", true, 0.4],
      ["a", false, 1],
    ] as const
  ) {
    surface.vertex.hasColor = hasColor;
    (await makeTexture({ type: "vertex", channel })).evaluate(surface, out);
    assertEquals(out.b, blue);
  }
});

describe("a solid pattern", () => {
  /** The picture of a glowing object that fills the unit square about `centre`. */
  async function pictureAt(centre: number[], object: object, emission: object): Promise<number[]> {
    const camera = { type: "orthographic", from: [...centre, 9], at: [...centre, 0], height: 1 };
    const objects = [{ ...object, material: { type: "diffuse", color: 0, emission } }];
    const image = { width: 8, height: 8, samples: 4 };
    return [
      ...(await renderPixels({ camera, image, integrator: "raycast", lights: [], objects })).pixels,
    ];
  }
  const box = { type: "box", min: [0, 0, 0], max: [1, 1, 1] };

  it("moves with its object, or by its own transform", async () => {
    const transform = [{ translate: [3.2, 0.1, 0.4] }], moved = { ...box, transform };
    for (const pattern of [{ type: "checker", size: 0.3 }, { type: "noise", size: 0.5 }]) {
      const still = await pictureAt([0.5, 0.5], box, pattern);
      for (const placement of [{ space: "object" }, { transform }]) {
        assertAllClose(
          await pictureAt([3.7, 0.6], moved, { ...pattern, ...placement }),
          still,
          close,
        );
      }
      assertNotEquals(await pictureAt([3.7, 0.6], moved, pattern), still);
    }
  });

  it("does not bleed in from beyond a face that ends on a cell's border", async () => {
    const vertices = [[0, 0, 0.5], [1, 0, 0.5], [1, 1, 0.5], [0, 1, 0.5]];
    for (
      const object of [box, { type: "polygon", vertices }, {
        type: "mesh",
        positions: vertices,
        indices: [[0, 1, 2], [0, 2, 3]],
      }]
    ) {
      const reds = (await pictureAt([0.5, 0.5], object, { type: "checker" })).filter((_, i) =>
        i % 4 === 0
      );
      assertAllClose(reds, reds.map(() => 0.8), close);
    }
  });
});
