import { assert, assertAlmostEquals, assertEquals } from "@std/assert";
import { it } from "@std/testing/bdd";
import { LightSample, Surface, type Triple, Vec3 } from "../../../core/mod.ts";
import { assertColor, floor, matt, meanColor, peek } from "../../_support/lighting.ts";
import { build, newSampler } from "../../_support/scene.ts";

async function skyOf(settings: object) {
  const { world } = await build({
    accelerator: "none",
    lights: [{ type: "sky", ...settings }],
    objects: [],
  });
  const [dome, sun] = world.lights, toSun = new LightSample();
  sun?.sample?.(new Surface(), newSampler(), toSun);
  const toward = (direction: Triple) => {
    const seen = new LightSample();
    dome.escape!(Vec3.of(direction).normalize(), seen);
    return seen.weight;
  };
  return { sun, toSun, toward };
}

it("the sun stands at its elevation and azimuth", async () => {
  const cos = Math.sqrt(0.75);
  for (
    const [settings, direction] of [
      [{ azimuth: 0 }, [0, 0.5, -cos]],
      [{ azimuth: 90 }, [cos, 0.5, 0]],
      [{ azimuth: 0, up: "z" }, [0, cos, 0.5]],
    ] as const
  ) {
    const { toSun } = await skyOf({ elevation: 30, ...settings });
    assertAlmostEquals(toSun.direction.dot(Vec3.of(direction)), 1, 2e-5);
  }
  assertEquals((await skyOf({ sun: 0 })).sun, undefined);
});

it("the sky is blue and brightest near the sun, and a low sun is dim and red", async () => {
  const [noon, dusk] = [await skyOf({ elevation: 60, azimuth: 90 }), await skyOf({ elevation: 3 })];
  const zenith = noon.toward([0, 1, 0]), [high, low] = [noon.toSun.weight, dusk.toSun.weight];
  assert(zenith.b > zenith.g && zenith.g > zenith.r);
  assert(noon.toward([1, 1.5, 0]).g > 2 * noon.toward([-1, 1.5, 0]).g);
  assert(low.g < high.g / 4 && low.r > 3 * low.b && high.r < 1.4 * high.b);
});

it("white paint under a high sun shows about 1, and a floor matches the land beyond it", async () => {
  const lights = [{ type: "sky", elevation: 70, ground: 1 }];
  const land = await meanColor({ lights, objects: [] });
  assertColor(land, 1, 0.15);
  for (const integrator of ["path", "whitted"]) {
    assertColor(
      await meanColor({ integrator, lights, camera: peek(), objects: [floor(matt(1))] }, 256),
      land,
      0.01,
    );
  }
});
