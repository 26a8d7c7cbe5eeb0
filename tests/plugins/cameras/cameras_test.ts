import { assert, assertAlmostEquals, assertEquals, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import * as v from "npm:valibot@1.6.0";
import {
  Bounds,
  type Camera,
  type CameraContext,
  InputError,
  type Plugin,
  Ray,
  Vec3,
} from "../../../core/mod.ts";
import orthographic from "../../../plugins/cameras/orthographic.ts";
import panorama from "../../../plugins/cameras/panorama.ts";
import pinhole from "../../../plugins/cameras/pinhole.ts";
import thinLens from "../../../plugins/cameras/thin-lens.ts";
import { assertAllClose } from "../../_support/images.ts";
import { seeded } from "../../_support/random.ts";
import { build } from "../../_support/scene.ts";

const random = seeded(1);
const sampler = {
  u: 0,
  v: 0,
  choice: 0,
  start() {},
  next() {
    [this.u, this.v] = [random(), random()];
  },
};

function make<P>(plugin: Plugin<"camera", P, undefined>, params: object, context = {}): Camera {
  const bounds = new Bounds().set(-1, -1, -1, 1, 1, 1);
  const checked = v.parse(v.strictObject(plugin.parameters as v.ObjectEntries), params) as P;
  return plugin.create(
    checked,
    { bounds, width: 200, height: 100, ...context } as CameraContext,
    undefined,
  );
}

function rayOf(camera: Camera, x: number, y: number): Ray {
  const ray = new Ray();
  camera.generate({ x, y }, sampler, ray);
  return ray;
}

const assertAt = (actual: Vec3, expected: number[]) =>
  assertAllClose(actual.toArray(), expected, { absolute: 1e-12 });
const onPlane = (ray: Ray, z: number) => ray.at((z - ray.origin.z) / ray.direction.z, new Vec3());
const front = { from: [0, 0, 5], at: [0, 0, 0] };

describe("pinhole", () => {
  it("spans fov from edge to edge, with +x on the right", () => {
    const ray = rayOf(make(pinhole, { ...front, fov: 90 }), 1, 1);
    assertAt(onPlane(ray, 4), [2, 1, 4]);
    assertAlmostEquals(ray.direction.length(), 1, 1e-15);
  });

  it("can span it between the centres of the outer rows", () => {
    const camera = make(pinhole, { ...front, fov: 90, fovSpans: "centers" });
    assertAt(onPlane(rayOf(camera, 0, 0.99), 4), [0, 1, 4]);
  });

  it("spreads a beam by the angle to the next pixel", () => {
    const camera = make(pinhole, front), ray = rayOf(camera, 0, 0);
    assertAlmostEquals(
      ray.spread,
      Math.acos(ray.direction.dot(rayOf(camera, 0, 0.02).direction)),
      1e-6,
    );
  });

  it("looks straight down or up when no `up` is given", () => {
    for (const y of [5, -5]) {
      const { direction } = rayOf(make(pinhole, { from: [0, y, 0], at: [0, 0, 0] }), 1, 0);
      assert(direction.x > 0 && direction.y * y < 0);
    }
  });

  it("names an `up` along the line of sight, and an `at` that is `from`", () => {
    const down = { from: [0, 5, 0], at: [0, 0, 0], up: [0, 1, 0] };
    assertEquals(assertThrows(() => make(pinhole, down), InputError, "`up`").details.path, ["up"]);
    assertThrows(() => make(pinhole, { ...front, at: front.from }), InputError, "same point");
  });

  it("looks ahead from the very centre of the scene", () => {
    const camera = make(pinhole, { from: [0, 0, 0] });
    assertAt(rayOf(camera, 0, 0).direction, [0, 0, -1]);
    assert(camera.view.at.z < 0);
  });
});

describe("thin-lens", () => {
  it("sends rays from all over the lens through one point of the sharp plane", () => {
    const camera = make(thinLens, { ...front, fov: 90, aperture: 0.4, focusDistance: 2 });
    const rays = Array.from({ length: 4000 }, () => rayOf(camera, 0.5, -0.5));
    for (const ray of rays) assertAt(onPlane(ray, 3), [2, -1, 3]);
    const radii = rays.map(({ origin }) => Math.hypot(origin.x, origin.y));
    assert(Math.max(...radii) <= 0.2);
    assertAlmostEquals(radii.filter((r) => r < 0.1).length / rays.length, 1 / 4, 0.02);
  });

  it("focuses on `at` by default", () => {
    assertAt(onPlane(rayOf(make(thinLens, front), 0, 0), 0), [0, 0, 0]);
  });
});

it("orthographic sends parallel rays from a window of the given height", () => {
  const ray = rayOf(make(orthographic, { ...front, height: 3 }), -1, 1);
  assertAt(ray.origin, [-3, 1.5, 5]);
  assertAt(ray.direction, [0, 0, -1]);
  assertEquals([ray.width, ray.spread], [0.03, 0]);
});

describe("every camera", () => {
  const cameras = [
    (params: object, context = {}) => make(pinhole, params, context),
    (params: object, context = {}) => make(thinLens, { aperture: 0, ...params }, context),
    (params: object, context = {}) => make(orthographic, params, context),
  ];

  it("starts its rays on the near plane", () => {
    for (const camera of [...cameras, (params: object) => make(thinLens, params)]) {
      const ray = rayOf(camera({ ...front, near: 2 }), 0.7, -0.9);
      assertAlmostEquals(ray.at(ray.tMin, new Vec3()).z, 3, 1e-12);
    }
  });

  /** Whether the box lies within the four planes through the edges of a share of the picture. */
  function sees(camera: Camera, { min, max }: Bounds, share: number): boolean {
    const rays = [[-1, -1], [1, -1], [1, 1], [-1, 1]].map(([x, y]) =>
      rayOf(camera, x * share, y * share)
    );
    const corners = [min, max].flatMap(({ x }) =>
      [min, max].flatMap(({ y }) => [min, max].map(({ z }) => Vec3.of([x, y, z])))
    );
    return rays.every(({ origin, direction }, i) => {
      const next = rays[(i + 1) % 4].at(camera.view.from.length(), new Vec3()).subtract(origin);
      const inward = new Vec3().cross(direction, next);
      return corners.every((corner) => new Vec3().copy(corner).subtract(origin).dot(inward) < 0);
    });
  }

  it("frames any box closely, from above, at any scale and aspect", () => {
    for (let trial = 0; trial < 300; trial++) {
      const scale = 10 ** (12 * random() - 6),
        [x, y, z] = [0, 0, 0].map(() => scale * random() ** 3);
      const bounds = new Bounds().set(scale, 0, -z, scale + x, y, 0);
      const up = ([[0, 1, 0], [0, 0, 1], [-1, 0, 0]] as const)[trial % 9 / 3 | 0];
      const camera = cameras[trial % 3]({ up }, { bounds, width: 30 + 300 * random() | 0 });
      assert(sees(camera, bounds, 1) && !sees(camera, bounds, 0.9), `trial ${trial}`);
      assert(rayOf(camera, 0, 0).direction.dot(Vec3.of(up)) < -0.2);
    }
  });
});

describe("a camera's front", () => {
  it("turns the default view about up, and may not lie along it", () => {
    const { x, y, z } = make(pinhole, {}).view.from;
    assertAt(make(pinhole, { front: [0, 3, -2] }).view.from, [-x, y, -z]);
    assertThrows(() => make(pinhole, { front: [0, -2, 0] }), InputError, "lies along");
  });
});

describe("a camera's window", () => {
  it("spans fov across the chosen side", () => {
    const corner = (fovAxis: string, context = {}) =>
      onPlane(rayOf(make(pinhole, { ...front, fov: 90, fovAxis }, context), 1, 1), 4);
    assertAt(corner("horizontal"), [1, 0.5, 4]);
    assertAt(corner("shorter"), [2, 1, 4]);
    assertAt(corner("shorter", { width: 50 }), [1, 2, 4]);
  });

  it("is shifted by heights of the picture, and mirrored", () => {
    const params = { ...front, shift: [0.25, -1], mirrored: true };
    assertAt(onPlane(rayOf(make(pinhole, { ...params, fov: 90 }), 1, 1), 4), [-2.5, -1, 4]);
    assertAt(onPlane(rayOf(make(orthographic, { ...params, height: 2 }), 1, 1), 4), [-2.5, -1, 4]);
  });
});

describe("panorama", () => {
  it("has `at` in the middle, +x to its right and `up` at the top", () => {
    const camera = make(panorama, front);
    assertAt(rayOf(camera, 0, 0).direction, [0, 0, -1]);
    assertAt(rayOf(camera, 0.5, 0).direction, [1, 0, 0]);
    assertAt(rayOf(camera, -1, 0.5).direction, [0, Math.SQRT1_2, Math.SQRT1_2]);
  });
});

describe("a camera's fit", () => {
  it("is to a ball's outline, and not to its box", async () => {
    for (const type of ["pinhole", "orthographic"]) {
      const { camera } = await build({
        camera: { type, fit: "outline" },
        objects: [{ type: "sphere" }],
      });
      const missesBy = (y: number) => {
        const { origin, direction } = rayOf(camera, 0, y);
        return new Vec3().cross(origin, direction).length() - 1;
      };
      assert(missesBy(0.85) < 0 && missesBy(0.95) > 0, type);
    }
  });
});
