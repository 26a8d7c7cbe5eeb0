import { assert, assertEquals } from "@std/assert";
import { join } from "@std/path";
import { describe, it } from "@std/testing/bdd";
import { load } from "npm:js-yaml@5.6.0";
import { folderWith, ROOT, runCli } from "../../_support/cli.ts";
import { assertColor, floor, matt, meanColor, peek } from "../../_support/lighting.ts";

const { objects, lights, materials, camera } = load(
  Deno.readTextFileSync(join(ROOT, "scenes/cornell.yaml")),
);
const cornell = { objects, lights, materials, camera };
const glass = { type: "glass" };

describe("photon and path agree within 3%", () => {
  async function compare(scene: object, samples: number): Promise<void> {
    const photon = { type: "photon", photons: 1000, radius: 0.06 };
    const expected = await meanColor({ ...scene, integrator: "path" }, samples, 16);
    assertColor(await meanColor({ ...scene, integrator: photon }, 64, 16), expected, 0.03);
  }
  // The lamp is out of view, as it would outshine any difference.
  const lookDown = { ...camera, from: [0, 1.2, 2.5], at: [0, 0.4, 0] };

  it("on the Cornell box", () => compare({ ...cornell, camera: lookDown }, 64));

  it("when a pane under a wide lamp makes all light a caustic", () =>
    compare({
      ...cornell,
      camera: lookDown,
      lights: [{ ...lights[0], size: [1.6, 1.6] }],
      objects: [...objects, { type: "box", min: [-2, 1.8, -2], max: [2, 1.9, 2], material: glass }],
    }, 256));
});

describe("photon finds the caustics that path cannot", () => {
  const integrator = { type: "photon", photons: 10_000, radius: 0.3 };

  it("a mirror doubles a point light, as its image would", async () => {
    const mirror = {
      type: "plane",
      point: [0, 0, -1],
      normal: [0, 0, 1],
      material: { type: "mirror" },
    };
    const scene = {
      objects: [floor(matt(1)), mirror],
      lights: [{ type: "point", position: [0, 1, -0.5], intensity: Math.PI }],
    };
    const direct = 1.25 ** -1.5, mirrored = 3.25 ** -1.5;
    assertColor(await meanColor({ ...scene, integrator: "path" }), direct);
    assertColor(await meanColor({ ...scene, integrator }, 32), direct + mirrored, 0.01);
  });

  it("a mirror lights a haze, whether that fills the scene or lies behind one sheet", async () => {
    const mirror = { type: "disk", radius: 9, material: { type: "mirror" } };
    const medium = { type: "homogeneous", scattering: 0.02, absorption: 0.2 };
    const sheet = { type: "polygon", vertices: [[3, -9, -9], [3, 9, -9], [3, 9, 9], [3, -9, 9]] };
    const wall = { type: "plane", point: [-3, 0, 0], normal: [1, 0, 0], material: matt(0) };
    const camera = { type: "orthographic", from: [4, 0, 1], at: [0, 0, 1], height: 0.01 };
    const lights = [{ type: "point", position: [0, 0, 2], intensity: 1 }];
    for (const start of [3, 4]) {
      // Single scattering along the line of sight, of the light from the lamp's image 3 below it.
      let expected = 0;
      for (let x = -2.995; x < start; x += 0.01) {
        const distance = Math.hypot(x, 3), left = Math.exp(-0.22 * (start - x + distance));
        expected += 0.01 * 0.02 / (4 * Math.PI) * left / distance ** 2;
      }
      const haze = start === 4
        ? { medium, objects: [mirror, wall] }
        : { objects: [mirror, wall, { ...sheet, material: "invisible", medium }] };
      const seen = async (integrator: object) =>
        (await meanColor(
          { ...haze, camera, lights, integrator: { ...integrator, maxDepth: 2 } },
          32,
          16,
        ))[0];
      const added = await seen({ type: "photon", photons: 5000, radius: 1.2 }) -
        await seen({ type: "path" });
      assertColor([added], expected, 0.12);
    }
  });

  it("sun and spot light pass a pane with (1 - R) / (1 + R)", async () => {
    const pane = { type: "box", min: [-1, 0.5, -1], max: [1, 0.501, 1], material: glass };
    const spot = { type: "spot", position: [0, 10, 0], angle: 4, intensity: 100 };
    // The floor is so dark that light which it sends back to the pane does not count.
    const scene = { objects: [floor(matt(0.001)), pane], camera: peek([3, 0.3, 0]), integrator };
    for (const light of [{ type: "directional" }, spot]) {
      const color = await meanColor({ ...scene, lights: [light] }, 16);
      assertColor(color, 0.001 / Math.PI * 0.96 / 1.04, 0.01);
    }
  });
});

it("path and photon give the same bytes on any threads and accelerator", async () => {
  const ball = { type: "sphere", center: [0.3, 0.9, 0.3], radius: 0.3, material: glass };
  const image = { width: 80, height: 80, samples: 3 };
  const scene = { ...cornell, objects: [...objects, ball], image };
  const cwd = folderWith({ "scene.json": JSON.stringify(scene) });
  for (const integrator of ["path", "photon:photons=3000"]) {
    const pictures = [];
    for (const [threads, accelerator] of [["1", "none"], ["3", "bvh"], ["2", "grid"]]) {
      const flags = [
        "--integrator",
        integrator,
        "--threads",
        threads,
        "--accelerator",
        accelerator,
      ];
      const { code, stderr } = await runCli(["scene.json", "-o", "out.pfm", ...flags], { cwd });
      assertEquals(code, 0, stderr);
      pictures.push(Deno.readFileSync(join(cwd, "out.pfm")).toBase64());
    }
    assert(pictures.every((picture) => picture === pictures[0]), integrator);
  }
});
