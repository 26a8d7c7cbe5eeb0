import { assert, assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { Hit, Primitives, Ray, RayKind, Surface, Vec3 } from "../../../core/mod.ts";
import { TileRenderer } from "../../../host/render/tile_renderer.ts";
import { makeAccelerator } from "../../_support/accelerators.ts";
import { seeded } from "../../_support/random.ts";
import { build } from "../../_support/scene.ts";

const random = seeded(5), point = (size = 1) => [0, 0, 0].map(() => size * (2 * random() - 1));

const shiny = { type: "phong", reflection: 0.3, transmission: 0.3 };
const scene = (material) => ({
  image: { width: 27, height: 21, samples: 2 },
  camera: { from: [0, 2, 9], at: [0, 0, 0], fov: 18 },
  lights: [{ type: "point", position: [9, 20, 9], intensity: 400 }, {
    type: "point",
    position: [-9, 9, 9],
    intensity: 200,
  }],
  objects: [
    { type: "plane", point: [0, -1, 0], normal: [0, 1, 0], material: shiny },
    { type: "sphere", material },
    { type: "cylinder", from: [1.3, -1, 0], to: [1.5, 1, 0], radius: 0.2, material: shiny },
    { type: "triangle", vertices: [[-2, -1, 0], [-1, -1, 1], [-1.5, 1, 0]], material: shiny },
    { type: "sphere", center: [0, 5, 3], radius: 0.3, material: { type: "diffuse", emission: 30 } },
  ],
});

describe("a block of pixels", () => {
  const MATERIALS = {
    opaque: shiny,
    "rough glass": { type: "glass", roughness: 0.2 },
    "half there": { ...shiny, opacity: 0.5 },
  };
  for (const integrator of ["whitted", "raycast", "ao", "path"]) {
    for (const [name, material] of Object.entries(MATERIALS)) {
      it(`gets from ${integrator} what its pixels get one by one, with a ball that is ${name}`, async () => {
        const built = await build({ ...scene(material), integrator });
        const region = { left: 0, top: 0, width: 27, height: 21, first: 0, count: 2 };
        const radiance = (...args) => built.integrator.radiance(...args);
        const single = new TileRenderer(built, { radiance }).render(region);
        assert(built.integrator.radianceBlock);
        const { pixels, rays } = new TileRenderer(built).render(region);
        assertEquals(rays, single.rays);
        // Queued light is added in another order, which may move the last bit.
        assert(pixels.every((value, i) => Math.abs(value - single.pixels[i]) <= 2e-7 * value));
      });
    }
  }
});

describe("a hull", () => {
  const SHAPES = {
    sphere: (at, size) => ({ center: at, radius: size }),
    cylinder: (at, size) => ({
      from: at,
      to: point(9 * size).map((x, i) => x + at[i]),
      radius: size / 9,
      capped: false,
    }),
    polygon: (at, size) => ({
      vertices: [0, 1, 2].map(() => point(size).map((x, i) => x + at[i])),
    }),
  };
  for (const [type, make] of Object.entries(SHAPES)) {
    it(`of a ${type} loses no grazing hit, and rules out the rays that leave it`, async () => {
      const accelerator = await makeAccelerator("bvh");
      for (const [size, away] of [[1, 0], [1e-9, 1e-9], [1e9, 1e9], [1, 1e6]]) {
        const at = point(away), object = { type, ...make(at, size) };
        const { objects: [{ shape }] } = await build({
          accelerator: "none",
          lights: [],
          objects: [object],
        });
        const primitives = new Primitives([shape, shape]),
          surface = new Surface(),
          ray = new Ray(),
          hit = new Hit();
        const traversal = accelerator.attach(accelerator.build(primitives), primitives);
        const sampler = {
          next: () => Object.assign(sampler, { u: random(), v: random(), choice: random() }),
        };
        let asked = 0;
        const occludes = primitives.occludes.bind(primitives);
        primitives.occludes = (...args) => (asked++, occludes(...args));
        for (let i = 0; i < 500; i++) {
          shape.sample(0, sampler, surface);
          const { normal } = surface,
            tangent = new Vec3().cross(normal, Vec3.of(point())).normalize();
          ray.direction.copy(tangent).addScaled(normal, (random() - 0.5) * 10 ** (-12 * random()));
          ray.origin.copy(surface.point).addScaled(ray.direction, -size * 10 ** (3 * random()));
          ray.tMax = Infinity;
          assertEquals(traversal.occluded(ray), shape.intersect(0, ray, hit));

          const before = asked;
          surface.spawn(tangent.addScaled(normal, random()), RayKind.shadow, ray);
          assertEquals([traversal.occluded(ray), asked], [false, before]);
        }
      }
    });
  }
});
