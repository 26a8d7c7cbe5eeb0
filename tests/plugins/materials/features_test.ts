import { assert, assertAlmostEquals, assertEquals, assertRejects } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { Color, RayKind, Scatter, Vec3 } from "../../../core/mod.ts";
import { fresnelDielectric, reflect, refract } from "../../../kit/scattering.ts";
import { assertColor, floor, meanColor, peek } from "../../_support/lighting.ts";
import { seeded } from "../../_support/random.ts";
import { makeMaterial } from "../../_support/scene.ts";
import { albedo, bsdfOf, meanWeight, rgb, seenAt, tilted } from "./_measures.ts";

const out = new Scatter(), color = new Color();

describe("clear materials", () => {
  it("a pane passes (1 - F) / (1 + F), and reflects the rest", async () => {
    const pane = await makeMaterial({ type: "glass", thin: true });
    assert(pane.thin && !pane.interior);
    for (const cosine of [1, 0.3, -0.3]) {
      const face = fresnelDielectric(Math.abs(cosine), 1.5), bsdf = pane.at(seenAt(cosine));
      assert(bsdf.refraction!(out));
      assertAlmostEquals(out.direction.dot(tilted(cosine)), -1, 1e-12);
      assertAlmostEquals(out.weight.g, (1 - face) / (1 + face), 1e-12);
      assert(bsdf.reflection!(out));
      assertAlmostEquals(out.weight.g, 2 * face / (1 + face), 1e-12);
    }
  });

  it("a thin one's shadow is what it transmits", async () => {
    for (
      const extra of [{ type: "glass" }, {
        type: "pbr",
        transmission: 0.8,
        clearcoat: 1,
        normalMap: [0.6, 0.5, 1],
      }]
    ) {
      const material = await makeMaterial({ ...extra, thin: true, roughness: 0, color: 0.6 });
      const bsdf = material.at(seenAt(0.4));
      // Asking elsewhere first must not disturb the BSDF.
      material.transmittance!(seenAt(1), color);
      const passed = meanWeight((sampler, out) =>
        bsdf.sample(sampler, out) && out.kind === RayKind.refract
      );
      material.transmittance!(seenAt(0.4), color);
      assert(material.thin);
      assertAlmostEquals(passed, color.g, 1e-3);
    }
  });

  it("a solid's shadow is the same on the way out, where a bent ray would be trapped", async () => {
    const glass = await makeMaterial({ type: "glass" });
    for (const cosine of [0.5, -0.5]) {
      glass.transmittance!(seenAt(cosine), color);
      assertAlmostEquals(color.g, 1 - fresnelDielectric(0.5, 1.5), 1e-12);
    }
  });

  const solids = [
    { type: "glass", color: 0.25, depth: 2, priority: 3 },
    {
      type: "pbr",
      color: 1,
      roughness: 0,
      transmission: 1,
      attenuationColor: 0.25,
      attenuationDistance: 2,
      priority: 3,
    },
  ];

  it("a solid absorbs by Beer's law, unless the integrator does", async () => {
    for (const description of solids) {
      const material = await makeMaterial(description), surface = seenAt(-1);
      assertEquals(material.interior!.priority, 3);
      assertAlmostEquals(material.interior!.absorption!.g, Math.LN2, 1e-12);
      for (const [attenuated, kept] of [[false, 0.5], [true, 1]] as const) {
        surface.attenuated = attenuated;
        assert(material.at(surface).refraction!(out));
        assertAlmostEquals(out.weight.g, 0.96 * kept, 1e-12);
      }
    }
  });

  it("a solid bends by its index over the one outside", async () => {
    for (const description of solids) {
      const surface = seenAt(0.8);
      surface.outsideIor = 1.25;
      assert((await makeMaterial(description)).at(surface).refraction!(out));
      assertAlmostEquals(out.direction.x, -0.5, 1e-12);
      assertAlmostEquals(out.eta, 1.2, 1e-12);
    }
  });
});

it("blurred rays carry all but the matt light, at the density of evaluateGlossy", async () => {
  for (
    const [description, share] of [
      [{ type: "metal", color: 1, roughness: 0.7 }, 1],
      [{ type: "metal", color: 1, normalMap: [0.3, 0.5, 0.9] }, 1],
      [{ type: "glass", roughness: 0.5 }, 1],
      [{ type: "glass", roughness: 0.5, thin: true }, 1],
      [{ type: "mix", first: { type: "diffuse" }, second: { type: "glass", roughness: 0.4 } }, 0.5],
      [
        { type: "pbr", color: 1, roughness: 0.4 },
        await albedo({ type: "pbr", color: 0, roughness: 0.4 }, 0.5),
      ],
    ] as const
  ) {
    const bsdf = await bsdfOf(description, 0.5);
    const [reflected, refracted] = (["reflection", "refraction"] as const).map((method) =>
      meanWeight((sampler, ray) => {
        if (!bsdf[method]!(ray, sampler)) return false;
        bsdf.evaluateGlossy!(ray.direction, out);
        assertAlmostEquals(out.pdf / ray.pdf, 1, 1e-9);
        return true;
      })
    );
    assertAlmostEquals(reflected + refracted, share, 0.015 * share, JSON.stringify(description));
  }
});

describe("conductor", () => {
  it("reflects ((n - 1)² + k²) / ((n + 1)² + k²) head on, or the colour given", async () => {
    assert((await bsdfOf({ type: "conductor", eta: 0.2, k: 3 }, 1)).reflection!(out));
    assertColor(rgb(out.weight), 9.64 / 10.44);
    assert((await bsdfOf({ type: "conductor", color: [0.9, 0.5, 0.1] }, 1)).reflection!(out));
    assertColor(rgb(out.weight), [0.9, 0.5, 0.1]);
  });

  it("stretches its highlight along u by `roughness`, as pbr does by `anisotropy`", async () => {
    const along = Vec3.of([0.6, 0, 0.8]), across = Vec3.of([0, 0.6, 0.8]);
    for (
      const [description, bright, dim] of [
        [{ type: "conductor", roughness: 0.6, roughnessV: 0.2 }, along, across],
        [{ type: "pbr", metallic: 1, roughness: 0.2, anisotropy: 0.6 }, along, across],
        [
          { type: "pbr", metallic: 1, roughness: 0.2, anisotropy: 0.6, anisotropyRotation: 90 },
          across,
          along,
        ],
        [
          { type: "pbr", metallic: 1, roughness: 0.2, anisotropy: 0.6, anisotropyMap: [0.5, 1, 1] },
          across,
          along,
        ],
      ] as const
    ) {
      const bsdf = await bsdfOf(description, 1);
      const [high, low] = [bright, dim].map((
        toLight,
      ) => (bsdf.evaluate(toLight, out), out.weight.g));
      assert(high > 10 * low, JSON.stringify(description));
    }
  });

  it("refuses a metal that is given twice or by half", async () => {
    await assertRejects(
      () => makeMaterial({ type: "conductor", metal: "gold", color: 1 }),
      Error,
      "only one",
    );
    await assertRejects(() => makeMaterial({ type: "conductor", k: 1 }), Error, "give both");
    await assertRejects(
      () => makeMaterial({ type: "coated", metal: "gold" }),
      Error,
      "base: conductor",
    );
  });
});

it("coated agrees with a random walk between the coat and its base", async () => {
  const random = seeded(3), up = Vec3.of([0, 0, 1]), walks = 40_000, thickness = 0.02;
  for (const base of ["diffuse", "conductor"]) {
    // A metal of index 3 under a coat of 1.5 reflects as a dielectric of 2.
    const given = base === "diffuse" ? { color: 0.7 } : { eta: 3, k: 0 };
    const entry = fresnelDielectric(0.6, 1.5), ray = new Vec3();
    let sum = 0;
    for (let walk = 0; walk < walks; walk++) {
      refract(tilted(0.6), up, 1.5, ray);
      for (let weight = 1 - entry, cosine = -ray.z; weight > 1e-4;) {
        weight *= Math.exp(-thickness / cosine) * (given.color ?? fresnelDielectric(cosine, 2));
        if (given.color) cosine = Math.sqrt(1 - random());
        weight *= Math.exp(-thickness / cosine);
        const back = fresnelDielectric(cosine, 1 / 1.5);
        sum += weight * (1 - back);
        weight *= back;
      }
    }
    const expected = entry + sum / walks;
    assertAlmostEquals(
      await albedo({ type: "coated", base, thickness, ...given }, 0.6),
      expected,
      0.015 * expected,
    );
  }
});

it("a thin film is as bright as Airy's formula over the eye's range of wavelengths", async () => {
  for (const nanometres of [69, 139, 250]) {
    const top = -1 / 3, bottom = 0.5 / 3.5;
    let airy = 0;
    for (let length = 380; length < 740; length++) {
      const wave = 2 * top * bottom * Math.cos(8 * Math.PI * nanometres / length);
      const sensitivity = Math.exp(-0.5 * ((length - 558) / 42) ** 2) /
        (42 * Math.sqrt(2 * Math.PI));
      airy += sensitivity * (top ** 2 + bottom ** 2 + wave) / (1 + (top * bottom) ** 2 + wave);
    }
    const film = { iridescence: 1, iridescenceIor: 2, iridescenceThickness: nanometres };
    assert((await bsdfOf({ type: "pbr", roughness: 0, ...film }, 1)).reflection!(out));
    assertAlmostEquals(out.weight.luminance(), airy, 0.005);
  }
});

describe("a tilted normal", () => {
  it("sends no reflection into the surface, and loses none", async () => {
    for (const roughness of [0, 0.1, 0.5]) {
      const metal = { type: "metal", color: 1, roughness, normalMap: [0.329, 0.5, 0.97] };
      for (const cosine of [0.5, 0.1]) {
        const bsdf = await bsdfOf(metal, cosine);
        assertAlmostEquals(
          meanWeight((sampler, out) => bsdf.sample(sampler, out) && out.direction.z > 0),
          1,
          0.02,
        );
      }
    }
  });

  it("follows the mesh's tangents", async () => {
    const surface = seenAt(1), { vertex } = surface;
    vertex.hasTangents = true;
    vertex.tangent.set(0, 2, 0);
    vertex.bitangent.set(2, 0, 0);
    (await makeMaterial({ type: "diffuse", normalMap: [0.68, 0.74, 0.9] })).at(surface);
    assertAlmostEquals(surface.shading.dot(Vec3.of([0.48, 0.36, 0.8])), 1, 1e-12);
  });

  it("leaves a clear coat smooth", async () => {
    const coated = { type: "pbr", specular: 0, clearcoat: 1, normalMap: [0.68, 0.74, 0.9] };
    assert((await bsdfOf(coated, 0.8)).reflection!(out));
    assertAlmostEquals(
      out.direction.dot(reflect(tilted(0.8), Vec3.of([0, 0, 1]), new Vec3())),
      1,
      1e-12,
    );
  });

  it("leans away from a bump's rise, on both sides", async () => {
    // The rings of wood are (6 r)² out to r = 1 / 6, so at r = 0.1 they rise by 7.2.
    const bumpMap = { type: "noise", pattern: "wood", distortion: 0 };
    const material = await makeMaterial({ type: "diffuse", bumpMap, bumpScale: 0.1 });
    for (const side of [1, -1]) {
      const surface = seenAt(side);
      surface.point.set(0.1, 0, 0);
      material.at(surface);
      assertAlmostEquals(surface.shading.x / surface.shading.z, -0.72, 2e-3);
      assertEquals([...surface.point.toArray(), surface.u, surface.v], [0.1, 0, 0, 0, 0]);
    }
  });
});

it("emission leaves the side that is asked for", async () => {
  for (
    const [emissionSide, seen] of [["front", [2, 0]], ["back", [0, 2]], ["both", [2, 2]]] as const
  ) {
    const { emission } = await makeMaterial({ type: "diffuse", emission: 2, emissionSide });
    assertEquals([1, -1].map((side) => (emission!.radiance(seenAt(side), color), color.g)), [
      ...seen,
    ]);
  }
});

it("mix weighs scattering, emission and opacity", async () => {
  const first = { type: "diffuse", color: 0.2, opacity: 0.2 },
    second = { type: "diffuse", color: 1, emission: 4 };
  const mix = await makeMaterial({ type: "mix", first, second, amount: 0.25 }), surface = seenAt(1);
  mix.at(surface).evaluate(tilted(1), out);
  assertAlmostEquals(out.weight.g, 0.4 / Math.PI, 1e-12);
  assertEquals([
    (mix.emission!.radiance(surface, color), color.g),
    (mix.opacity!.evaluate(surface, color), +color.g.toFixed(9)),
  ], [1, 0.4]);
});

it("unlit shows its colour whatever the light, and a translucent sheet glows from behind", async () => {
  const lights = [{ type: "directional", direction: [0, 1, 0], intensity: Math.PI }];
  for (const integrator of ["whitted", "path"]) {
    const scene = { integrator, lights, camera: peek() };
    assertColor(
      await meanColor({ ...scene, objects: [floor({ type: "unlit", color: 0.3 })] }),
      0.3,
    );
    assertColor(
      await meanColor({ ...scene, objects: [floor({ type: "translucent", transmission: 0.2 })] }),
      0.2,
    );
  }
});
