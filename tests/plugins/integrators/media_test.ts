/** Participating media, against Beer's law, a furnace, and single scattering by quadrature. */
import { describe, it } from "@std/testing/bdd";
import {
  assertColor,
  box,
  floor,
  glowing,
  meanColor,
  peek,
  sampledSky,
} from "../../_support/lighting.ts";

const photon = { type: "photon", photons: 10 };
const smoke = { type: "homogeneous", absorption: [0.1, 0.5, 1], scattering: 0 };
const left = (distance: number) => smoke.absorption.map((sigma) => Math.exp(-sigma * distance));
const down = peek([0.1, 9, 0], [0.1, 0, 0]), glow = { ...floor(glowing(1)), point: [0, -5, 0] };

describe("a medium absorbs by Beer's law", () => {
  const cube = box([-1, -1, -1], [1, 1, 1], undefined),
    hollow = box([-2, -0.5, -2], [2, 0.5, 2], undefined);
  const solids = {
    "a box": [cube, 2],
    "a stretched box": [{ ...cube, transform: { scale: [1, 1.5, 1] } }, 3],
    "CSG": [{ type: "csg", operation: "difference", children: [cube, hollow] }, 1],
    "a group of boxes that touch": [{
      type: "group",
      children: [cube, box([-1, 1, -1], [1, 2, 1], undefined)],
    }, 3],
  } as const;
  for (const [name, [solid, depth]] of Object.entries(solids)) {
    it(`in ${name}`, async () => {
      for (const integrator of ["raycast", "whitted", "path", photon]) {
        const objects = [{ ...solid, material: "invisible", medium: smoke }, glow];
        assertColor(await meanColor({ objects, camera: down, integrator }, 256), left(depth), 0.02);
      }
    });
  }

  it("around the camera, and on the way from a light", async () => {
    const lights = [{ type: "point", position: [0, 2, 0], intensity: 8 * Math.PI }];
    const room = { ...box([-5, -5, -5], [5, 5, 5], "invisible"), medium: smoke };
    for (const integrator of ["whitted", "path"]) {
      const scene = { lights, camera: peek([0, 1, 0]), integrator };
      assertColor(
        await meanColor({ ...scene, objects: [floor()], medium: smoke }, 256),
        left(3),
        0.02,
      );
      assertColor(await meanColor({ ...scene, objects: [floor(), room] }, 256), left(3), 0.02);
    }
  });

  it("but not inside glass that stands in it", async () => {
    const objects = [glow, box([-1, -1, -1], [1, 1, 1], { type: "glass", ior: 1 })];
    assertColor(await meanColor({ objects, medium: smoke, camera: peek([0, 2, 0]) }), left(5));
  });
});

it("a cloud that absorbs nothing vanishes in an even sky, sampled or not", async () => {
  const medium = { type: "homogeneous", absorption: 0, scattering: [1, 2, 3], anisotropy: 0.6 };
  for (const sky of [{ type: "environment" }, sampledSky()]) {
    for (const material of ["invisible", "glass"]) {
      const scene = {
        objects: [{ type: "sphere", material, medium }],
        lights: [sky],
        camera: down,
      };
      assertColor(await meanColor({ ...scene, integrator: "path" }, 8192), 1, 0.025);
    }
  }
});

it("light that scatters once matches its integral along the ray", async () => {
  const sigma = 0.3, g = 0.5, steps = 4000;
  let expected = 0;
  // The ray runs down from y = 2 to a black floor, past a point light at (1, 1, 0).
  for (let t = 1 / steps; t < 2; t += 2 / steps) {
    const distance = Math.hypot(1, t - 1), cosine = (1 - t) / distance;
    const phase = (1 - g * g) / (4 * Math.PI * (1 + g * g - 2 * g * cosine) ** 1.5);
    expected += sigma * Math.exp(-sigma * (t + distance)) * phase / distance ** 2 * 2 / steps;
  }
  const scene = {
    objects: [floor({ type: "diffuse", color: 0 })],
    medium: { type: "homogeneous", absorption: 0, scattering: sigma, anisotropy: g },
    lights: [{ type: "point", position: [1, 1, 0] }],
    camera: peek([0, 2, 0]),
  };
  for (const integrator of ["whitted", { type: "path", maxDepth: 1 }, { ...photon, maxDepth: 1 }]) {
    assertColor(await meanColor({ ...scene, integrator }, 4096), expected, 0.01);
  }
});
