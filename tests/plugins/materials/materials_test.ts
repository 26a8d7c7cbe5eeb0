import { assert, assertAlmostEquals, assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { Scatter, Vec3 } from "../../../core/mod.ts";
import { checkMaterial } from "../../../host/conformance/scattering.ts";
import { makeMaterial, newSampler } from "../../_support/scene.ts";
import { albedo, bsdfOf, seenAt } from "./_measures.ts";

describe("χ², energy and reciprocity", () => {
  for (
    const description of [
      { type: "diffuse", color: [1, 0.5, 0] },
      { type: "diffuse", normalMap: [0.7, 0.4, 0.9] },
      { type: "mirror" },
      { type: "phong", color: 1, diffuse: 0.5, specular: 0.5, shininess: 0 },
      { type: "phong", color: 1, diffuse: 0.2, specular: 0.8, shininess: 100_000 },
      { type: "phong", diffuse: 0.2, specular: 0.2, reflection: 0.2, transmission: 0.4 },
      { type: "glass" },
      { type: "glass", roughness: 0.1, color: [1, 0.5, 0.2] },
      { type: "glass", roughness: 0.6, ior: 2.4, color: 0.5, depth: 1 },
      { type: "glass", roughness: 1, ior: 1 },
      { type: "metal", color: 1, roughness: 0.02 },
      { type: "metal", color: [1, 0.8, 0.3], roughness: 1 },
      { type: "pbr", color: 1, roughness: 0 },
      { type: "pbr", color: [1, 0.3, 0], metallic: 0.5, roughness: 0.4 },
      { type: "pbr", color: 1, roughness: 0.3, anisotropy: 0.8, anisotropyRotation: 30 },
      { type: "pbr", color: 1, clearcoat: 1, clearcoatRoughness: 0.3 },
      { type: "pbr", color: 1, specular: 0, sheenColor: 1, sheenRoughness: 0.3 },
      { type: "pbr", color: 1, metallic: 0.3, iridescence: 1, iridescenceIor: 1.8 },
      { type: "pbr", color: [1, 0.8, 0.5], transmission: 0.7, specularColor: [2, 1, 0] },
      { type: "pbr", color: 1, transmission: 0.7, thin: true, clearcoat: 0.5 },
      { type: "glass", thin: true, roughness: 0.5, color: [1, 0.5, 0] },
      { type: "conductor", color: 1, roughness: 0.6, roughnessV: 0.2 },
      { type: "coated", color: [1, 0.5, 0], roughness: 0.3, thickness: 0.05 },
      { type: "coated", base: "conductor", metal: "silver", baseRoughness: 0.4 },
      { type: "translucent", color: [0.5, 0, 1], transmission: [0.5, 1, 0] },
      { type: "mix", first: { type: "glass" }, second: { type: "metal", color: 1 }, amount: 0.3 },
      { type: "metal", color: 1, roughness: 0.4, normalMap: [0.3, 0.5, 0.9] },
      { type: "invisible" },
    ]
  ) {
    it(JSON.stringify(description), async () => {
      assertEquals(checkMaterial(await makeMaterial(description), newSampler(1), 4000), []);
    });
  }
});

describe("white furnace", () => {
  it("loses nothing on a white, smooth material", async () => {
    for (const type of ["diffuse", "mirror", "glass", "metal", "pbr"]) {
      const smooth = type === "metal" || type === "pbr" ? { roughness: 0 } : {};
      for (const cosine of [1, 0.5, 0.05, -0.5]) {
        assertAlmostEquals(await albedo({ type, color: 1, ...smooth }, cosine), 1, 0.005, type);
      }
    }
  });

  it("loses nothing on a white, rough one either", async () => {
    const white = [{ type: "metal" }, { type: "glass" }, { type: "glass", thin: true }, {
      type: "pbr",
    }, { type: "coated" }];
    for (const material of white) {
      for (const roughness of [0.11, 0.46, 1]) {
        for (const cosine of [1, 0.2, -0.7]) {
          const share = await albedo({ ...material, color: 1, roughness }, cosine);
          assertAlmostEquals(share, 1, 0.01, `${material.type} at ${roughness}, ${cosine}`);
        }
      }
    }
  });

  it("loses little under a coat, and gains nothing", async () => {
    for (
      const coat of [{ clearcoat: 1 }, { sheenColor: 1, sheenRoughness: 0.4 }, { iridescence: 1 }]
    ) {
      for (const cosine of [1, 0.4]) {
        const share = await albedo({ type: "pbr", color: 1, ...coat }, cosine);
        assert(share > 0.88 && share < 1.005, `${share} at ${cosine}: ${JSON.stringify(coat)}`);
      }
    }
  });

  it("gives 1 - ln 2 for the roughest metal that scatters once, head on", async () => {
    const share = await albedo({
      type: "conductor",
      color: 1,
      roughness: 1,
      multipleScattering: false,
    }, 1);
    assertAlmostEquals(share, 1 - Math.LN2, 0.002);
  });

  it("dims a phong whose weights add up to more than 1", async () => {
    const weights = { color: 1, diffuse: 0.2, specular: 0.2, reflection: 0.4, transmission: 0.8 };
    assertAlmostEquals(await albedo({ type: "phong", ...weights }, 1), 1, 0.002);
  });

  it("gives `specular` for a phong highlight, head on", async () => {
    assertAlmostEquals(await albedo({ type: "phong", diffuse: 0, specular: 0.7 }, 1), 0.7, 0.002);
  });
});

describe("glass", () => {
  const out = new Scatter();

  it("reflects 4% head on, and half of ((n² - 1) / (n² + 1))² at Brewster's angle", async () => {
    for (const [cosine, share] of [[1, 0.04], [Math.cos(Math.atan(1.5)), (1.25 / 3.25) ** 2 / 2]]) {
      assert((await bsdfOf({ type: "glass" }, cosine)).reflection!(out));
      assertAlmostEquals(out.weight.r, share, 1e-12);
    }
  });

  it("bends by Snell's law, both ways", async () => {
    for (const [cosine, sine] of [[0.8, 0.4], [-0.8, 0.9]]) {
      assert((await bsdfOf({ type: "glass" }, cosine)).refraction!(out));
      assertAlmostEquals(out.direction.x, -sine, 1e-12);
      assert(out.direction.z * cosine < 0);
    }
  });

  it("reflects all beyond the critical angle, as a transmitting phong does", async () => {
    for (const description of [{ type: "glass" }, { type: "phong", transmission: 1 }]) {
      const bsdf = await bsdfOf(description, -0.74);
      assert(!bsdf.refraction!(out) && bsdf.reflection!(out));
      assertEquals(out.weight.r, 1);
    }
  });
});

describe("a normal map", () => {
  async function shadingWith(extra: object, cosine: number): Promise<Vec3> {
    const surface = seenAt(cosine);
    (await makeMaterial({ type: "pbr", normalMap: [0.68, 0.74, 0.9], ...extra })).at(surface);
    return surface.shading;
  }

  it("tilts toward +u by red and +v by green, and the opposite way from behind", async () => {
    for (const side of [1, -1]) {
      assertAlmostEquals((await shadingWith({}, side)).dot(Vec3.of([0.36, 0.48, 0.8])), side, 1e-9);
    }
  });

  it("does nothing at scale 0", async () => {
    assertAlmostEquals((await shadingWith({ normalScale: 0 }, 1)).z, 1, 1e-12);
  });
});

it("a material asks for texture coordinates only if some parameter varies", async () => {
  const checker = { type: "checker", mapping: "uv" };
  for (const type of ["diffuse", "phong", "mirror", "glass", "metal", "pbr"]) {
    assertEquals((await makeMaterial({ type, emission: 1 })).textured, false);
    for (const key of ["color", "emission", "normalMap"]) {
      assertEquals((await makeMaterial({ type, [key]: checker })).textured, true);
    }
  }
});
