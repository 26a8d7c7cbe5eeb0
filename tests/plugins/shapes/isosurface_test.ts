import {
  assert,
  assertAlmostEquals,
  assertEquals,
  assertRejects,
  assertStringIncludes,
} from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { join } from "@std/path";
import { InputError, type Triple, Vec3, type VolumeAsset } from "../../../core/mod.ts";
import { otsuLevel } from "../../../plugins/shapes/isosurface/otsu.ts";
import { pyramidOf } from "../../../plugins/shapes/isosurface/pyramid.ts";
import { folderWith } from "../../_support/cli.ts";
import { needs } from "../../_support/needs.ts";
import { seeded } from "../../_support/random.ts";
import { build, cast, makeShape, readAsset } from "../../_support/scene.ts";
import {
  assertNear,
  boundsOf,
  checkAgainstField,
  checkHits,
  crossingsOf,
  type Field,
  randomRays,
  rayOf,
  SCALES,
  trace,
} from "./_fields.ts";

const HEAD = "/usr/share/mricron/templates/ch2.nii.gz";

const isosurface = (parameters: object) => makeShape({ type: "isosurface", ...parameters });
const RAMP = { size: [2, 2, 2], values: [0, 1, 0, 1, 0, 1, 0, 1] };

function sampled([nx, ny, nz]: Triple, f: Field): number[] {
  return Array.from(
    { length: nx * ny * nz },
    (_, n) => f(n % nx, (n / nx | 0) % ny, n / nx / ny | 0),
  );
}

/** The isovalue less the weighted corners, in grid coordinates, cut off at the volume's edge. */
function trilinear(size: Triple, values: ArrayLike<number>, isovalue: number): Field {
  return (...point) => {
    const beyond = Math.max(...point.map((at, axis) => Math.max(-at, at - size[axis] + 1)));
    const cell = point.map((at, axis) => Math.min(Math.max(Math.floor(at), 0), size[axis] - 2));
    let value = 0;
    for (let corner = 0; corner < 8; corner++) {
      let weight = 1, index = 0;
      for (let axis = 2; axis >= 0; axis--) {
        const up = corner >> axis & 1, local = point[axis] - cell[axis];
        weight *= up ? local : 1 - local;
        index = index * size[axis] + cell[axis] + up;
      }
      value += weight * values[index];
    }
    return Math.max(isovalue - value, beyond);
  };
}

function nrrd(header: string, data: string): string {
  const text = `NRRD0004\ntype: float\ndimension: 3\nencoding: text\n${header}\n\n${data}\n`;
  return join(folderWith({ "volume.nrrd": text }), "volume.nrrd");
}

describe("isosurface", () => {
  it("finds the first of three roots in a cell, and a root between ends of one sign", async () => {
    // Along the diagonal these are 50 (s − 0.2)(s − 0.5)(s − 0.8), and 8 s (1 − s) − 1.
    const values = sampled([2, 2, 2], (x, y, z) => 50 * (x - 0.2) * (y - 0.5) * (z - 0.8));
    const three = await isosurface({ size: [2, 2, 2], values, isovalue: 0 });
    for (const [from, t] of [[-1, 1.2], [0.3, 0.2], [0.6, 0.2]]) {
      assertAlmostEquals(trace(three, rayOf([from, from, from], [1, 1, 1]))!.t, t, 1e-14);
    }
    const two = await isosurface({
      size: [2, 2, 2],
      values: [0, 4, 4, 0, 0, 4, 4, 0],
      isovalue: 1,
    });
    assertAlmostEquals(trace(two, rayOf([0, 0, 0.5], [1, 1, 0]))!.t, 0.5 - Math.sqrt(0.125), 1e-14);
  });

  const random = seeded(1);
  const volumes: [string, Triple, Field][] = [
    ["noise", [6, 5, 7], () => random()],
    ["specks in empty space", [70, 37, 18], () => random() < 0.004 ? 9 : 0],
    [
      "a long volume of several levels",
      [270, 70, 66],
      (x, y) => x > 140 ? 0 : Math.sin(x / 20) + y / 90,
    ],
    ["a solid with a hollow", [40, 66, 33], (x, y, z) => Math.hypot(x - 20, y - 30, z - 15) / 25],
  ];
  for (const [name, size, f] of volumes) {
    it(`agrees with small steps through ${name}`, async () => {
      const values = sampled(size, f), center = Vec3.of(size).scale(0.45), radius = center.length();
      const shape = await isosurface({ size, values, isovalue: 0.5, capped: true });
      const rays = randomRays(2, 200, radius / 2, center);
      rays.forEach((ray) => ray.direction.normalize().scale(radius));
      for (const ray of rays.slice(0, 20)) ray.direction.y = ray.direction.z = -0;
      checkAgainstField(shape, trilinear(size, values, 0.5), rays);
    });
  }

  it("has no leak along grid lines, or where samples equal the isovalue", async () => {
    const size: Triple = [9, 9, 9];
    const values = sampled(
      size,
      (x, y, z) => 4 - Math.abs(x - 4) - Math.abs(y - 4) - Math.abs(z - 4),
    );
    for (const [isovalue, floor] of [[1, -9], [1, 1], [0, 0]]) {
      const shape = await isosurface({
        size,
        values: values.map((value) => Math.max(value, floor)),
        isovalue,
      });
      for (let n = 0; n < 125; n++) {
        const direction = Vec3.of([n % 5 - 2, (n / 5 | 0) % 5 - 2, (n / 25 | 0) - 2]);
        if (direction.norm1() === 0) continue;
        const { surface } = trace(shape, rayOf([4, 4, 4], direction.toArray()))!;
        assert(surface.normal.dot(direction) > 0);
        const outside = new Vec3().set(4, 4, 4).addScaled(direction, -7.3).toArray();
        const crossings = crossingsOf(shape, rayOf(outside, direction.toArray()));
        // At the edge of a plateau the root is double, and rounding may split it by √ε.
        assertEquals(crossings.length % 2, 0);
        assertEquals(new Set(crossings.map((t) => t.toFixed(6))).size, 2, `${crossings}`);
      }
    }
  });

  it("is closed at the edge of the volume, but draws that only when capped", async () => {
    const ray = rayOf([3, 0.5, 0.5], [-1, 0, 0]),
      open = await isosurface({ ...RAMP, isovalue: 0.25 });
    assertAlmostEquals(trace(open, ray)!.t, 2.75, 1e-14);
    assertEquals(crossingsOf(open, ray).map(Math.fround), [2, 2.75]);
    const { t, surface } = trace(await isosurface({ ...RAMP, isovalue: 0.25, capped: true }), ray)!;
    assertEquals([t, surface.normal.x], [2, 1]);
  });

  it("has no acne at any scale", async () => {
    const size: Triple = [9, 9, 9], values = sampled(size, () => random());
    for (const { size: scale, center } of SCALES) {
      const origin = center.map((at) => at - scale), spacing = scale / 4;
      const shape = await isosurface({
        size,
        values,
        isovalue: 0.6,
        origin,
        spacing,
        capped: true,
      });
      checkHits(shape, randomRays(3, 200, scale, Vec3.of(center)), scale);
    }
  });

  it("shades a ball smoothly on request, within tight bounds", async () => {
    const size: Triple = [30, 30, 30],
      values = sampled(size, (x, y, z) => -((x - 9) ** 2 + (y - 9) ** 2 + (z - 9) ** 2));
    const shape = await isosurface({
      size,
      values,
      isovalue: -20,
      origin: [-9, -9, -9],
      smooth: true,
    });
    assertEquals(boundsOf(shape).max.toArray(), [5, 5, 5]);
    for (const { direction } of randomRays(4, 50, 1)) {
      const { surface } = trace(shape, rayOf([0, 0, 0], direction.toArray()))!;
      assertNear(surface.shading, surface.toViewer, 1e-9);
    }
  });

  it("is placed by its file, with outward normals on mirrored and sheared axes", async () => {
    const axes =
      "space dimension: 3\nspace directions: (0,2,0) (0,1,3) (1,0,0)\nspace origin: (10,0,0)";
    const file = nrrd(`sizes: 2 2 2\n${axes}`, RAMP.values.join(" "));
    const { t, surface } = trace(
      await isosurface({ file, isovalue: 0.5 }),
      rayOf([10.5, -1, 1.5], [0, 1, 0]),
    )!;
    assertAlmostEquals(t, 2.5, 1e-12);
    assertNear(surface.normal, Vec3.of([0, -3, 1]).normalize(), 1e-12);
  });

  it("hands the layout of a raw file to its reader", async () => {
    const bytes = Uint8Array.from(RAMP.values.flatMap((value) => [value, 0]));
    const file = join(folderWith({ "ramp.raw": bytes }), "ramp.raw");
    const layout = { size: [2, 2, 2], sampleType: "uint16", endian: "big", spacing: [4, 1, 1] };
    const shape = await isosurface({ file, ...layout, isovalue: 64 });
    assertAlmostEquals(trace(shape, rayOf([-1, 0.5, 0.5], [1, 0, 0]))!.t, 2, 1e-12);
  });

  it("picks the level that brute force says parts the samples best", () => {
    const samples = Uint8Array.from(
      { length: 3000 },
      (_, n) => n % 3 ? 120 * random() : 90 + 150 * random(),
    );
    const spread = (values: Uint8Array) =>
      values.reduce((sum, v) => sum + v * v, 0) -
      values.reduce((sum, v) => sum + v, 0) ** 2 / values.length;
    const within = (level: number) =>
      spread(samples.filter((v) => v < level)) + spread(samples.filter((v) => v > level));
    const best = Math.min(...Array.from({ length: 230 }, (_, n) => within(n + 0.5)));
    assertEquals(within(otsuLevel(samples, Math.min(...samples), Math.max(...samples))), best);
    assertEquals(otsuLevel(Uint8Array.of(0, 0, 0, 1), 0, 1), 0.5);
    assertEquals(otsuLevel(Float32Array.of(2, 2, 2, 6), 2, 6), 4);
  });

  it("keeps one pyramid for a volume, shared and in the samples' type", () => {
    const samples = new Int16Array(20 ** 3), pyramid = pyramidOf(samples, [20, 20, 20]);
    assert(pyramidOf(samples, [20, 20, 20]) === pyramid);
    assert(
      pyramid.every(({ max }) =>
        max instanceof Int16Array && max.buffer instanceof SharedArrayBuffer
      ),
    );
  });

  it("tells of the isovalue it chose, and of one out of range", async () => {
    const notesOf = async (more: object) =>
      (await build({ objects: [{ type: "isosurface", ...more }] })).notes.join();
    assertStringIncludes(await notesOf(RAMP), "using isovalue 0.5 (the values run from 0 to 1)");
    assertStringIncludes(await notesOf({ ...RAMP, isovalue: 7 }), "isovalue 7 gives no surface");
  });

  it("finds the body in a padded CT, and in a phantom that has no padding", async () => {
    const size: Triple = [24, 24, 12], noise = () => Math.round(30 * random());
    for (
      const [padding, air, noisy] of [[-3024, -1000, 0], [-2048, -1000, 1], [0, 2000, 1], [
        -1000,
        -1000,
        0,
      ]]
    ) {
      const values = sampled(size, (x, y, z) => {
        const r = Math.hypot(x - 11.5, y - 11.5, z - 5.5);
        if (Math.hypot(x - 11.5, y - 11.5) > 12) return padding;
        return air + (r < 2 ? 1400 : r < 5 ? 1040 : 0) + noisy * noise();
      });
      const { t } = trace(await isosurface({ size, values }), rayOf([11.5, 11.5, 20], [0, 0, -1]))!;
      assertAlmostEquals(t, 9.5, 0.5, `with padding ${padding}`);
    }
  });

  it("shows every label by default, but cuts a rounded smooth field in the middle", async () => {
    const size: Triple = [64, 6, 6], labels = [1, 2, 17, 41, 1035, 2035];
    const values = sampled(size, (x, y) => y > 0 && y < 5 && x % 6 < 4 && labels[x / 6 | 0] || 0);
    const shape = await isosurface({ size, values });
    labels.forEach((_, i) => assert(trace(shape, rayOf([6 * i + 1, -1, 2], [0, 1, 0]))!.t <= 1.5));
    const ramp = await isosurface({ size, values: sampled(size, (x) => x >> 1) });
    assertAlmostEquals(trace(ramp, rayOf([0, 2, 2], [1, 0, 0]))!.t, 31.5, 1e-9);
  });

  it("gives a mask a surface at either of its values, and a label at its own", async () => {
    const size: Triple = [6, 4, 4];
    const values = sampled(size, (x, y, z) => y % 3 && z % 3 ? [0, 1, 1, 2, 2, 0][x] : 0);
    for (const [isovalue, t] of [[0, 1], [1, 2], [2, 4]]) {
      const shape = await isosurface({ size, values, isovalue });
      const found = trace(shape, rayOf([-1, 1.4, 1.6], [1, 0, 0]))!;
      assertAlmostEquals(found.t, t, 1e-9);
      assertNear(found.surface.normal, Vec3.of([-1, 0, 0]), 1e-9);
    }
  });

  it("is solid below the isovalue on request, at 0 for a signed distance", async () => {
    const size: Triple = [9, 9, 9];
    const values = sampled(size, (x, y, z) => Math.hypot(x - 4, y - 4, z - 4) - 2.5);
    const shape = await isosurface({ size, values, inside: "below" });
    const { t, surface } = trace(shape, rayOf([-1, 4, 4], [1, 0, 0]))!;
    assertAlmostEquals(t, 2.5, 1e-9);
    assert(surface.normal.x < -0.9);
    assertEquals(boundsOf(shape).min.toArray(), [1, 1, 1]);
  });

  it("refuses what is no volume", async () => {
    const cases: [object, string][] = [
      [{}, '"file", or "size" and "values"'],
      [{ ...RAMP, size: [2, 2, 3] }, "needs 12 values, not 8"],
      [{ ...RAMP, spacing: [1, 0, 1] }, "no volume"],
      [{ ...RAMP, endian: "big" }, "only to a raw file"],
      [{ ...RAMP, values: Array(8).fill(3) }, "every sample is 3"],
      [{ ...RAMP, file: nrrd("sizes: 2 2 2", RAMP.values.join(" ")) }, 'either "file" or "values"'],
    ];
    for (const [parameters, cause] of cases) {
      await assertRejects(() => isosurface(parameters), InputError, cause);
    }
  });

  it("agrees with small steps through a head scan", needs(HEAD), async () => {
    const { size, samples, origin } = (await readAsset(HEAD)).asset as VolumeAsset;
    const built = await build({
      objects: [{ type: "isosurface", file: HEAD, isovalue: 40.5, capped: true }],
    });
    const inGrid = trilinear(size, samples, 40.5), rays = randomRays(5, 100, 60);
    rays.forEach((ray) => ray.direction.normalize().scale(100));
    const f: Field = (x, y, z) => inGrid(x - origin[0], y - origin[1], z - origin[2]);
    checkAgainstField(built.objects[0].shape, f, rays);
    assertAlmostEquals(f(...cast(built, [0, 0, 200], [0, 0, -1])!.point as Triple), 0, 1e-9);
  });
});
