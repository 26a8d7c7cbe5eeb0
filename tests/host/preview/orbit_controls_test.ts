import { assert, assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { parseManifest } from "../../../host/manifest/text.ts";
import { cameraYaml } from "../../../host/preview/camera_yaml.ts";
import { OrbitControls } from "../../../host/preview/orbit_controls.ts";

function controlsAt(from, at = [0, 0, 0], up = [0, 1, 0], more = {}) {
  return new OrbitControls({ from, at, ...more }, { camera: "pinhole", view: { from, at, up } });
}

function after(controls: OrbitControls, ...gestures) {
  gestures.forEach((gesture) => controls.move(gesture));
  return controls.choice;
}

describe("the camera's controls", () => {
  it("turns the scene with the pointer, half a turn for the picture's height", () => {
    assertEquals(after(controlsAt([0, 0, 5]), { type: "orbit", x: 0.5, y: 0 }).from, [-5, 0, 0]);
    assertEquals(after(controlsAt([0, 0, 2]), { type: "orbit", x: 0, y: 1 / 6 }).from, [
      0,
      1,
      1.7321,
    ]);
    const zUp = controlsAt([1, -2, 3], [1, 1, 1], [0, 0, 1]);
    assertEquals(after(zUp, { type: "orbit", x: -0.5, y: 0 }).from, [4, 1, 3]);
  });

  it("stops short of the poles", () => {
    for (const y of [9, -9]) {
      const { from } = after(controlsAt([0, 0, 5]), { type: "orbit", x: 0, y });
      assertEquals(from, [0, Math.sign(y) * 4.9998, 0.05]);
    }
  });

  it("pans by what the picture spans, and zooms by a factor within limits", () => {
    const wide = controlsAt([0, 0, 5], [0, 0, 0], [0, 1, 0], { fov: 90 });
    const { from, at } = after(wide, { type: "pan", x: 0.1, y: 0.2 });
    assertEquals([from, at], [[-1, 2, 5], [-1, 2, 0]]);
    assertEquals(after(controlsAt([0, 3, 4]), { type: "zoom", y: Math.LN2 }).from, [0, 6, 8]);
    assertEquals(after(controlsAt([0, 0, 4]), { type: "zoom", y: -100 }).from, [0, 0, 4e-6]);
  });

  it("writes YAML that reads back as the camera, at any scale", async () => {
    const odd = { "a b": ["null", "No", "1e3", "x: #y\n", { on: true }], near: 1e-9 };
    for (const scale of [1e-12, 1, 1e25]) {
      for (const offset of [0, 1e7 * scale]) {
        const controls = controlsAt([offset, scale, 3 * scale], [offset, 0, 0], [0, 1, 0], odd);
        const { from, at } = after(controls, { type: "orbit", x: 0.123, y: 0.045 });
        const distance = Math.hypot(...from.map((value, axis) => value - at[axis]));
        assert(Math.abs(distance / scale - Math.sqrt(10)) < 1e-3);
        const read = await parseManifest(
          new TextEncoder().encode(cameraYaml(controls.choice)),
          "cameraYaml(camera.choice)",
        );
        assertEquals(JSON.stringify(read), JSON.stringify({ camera: controls.choice }));
      }
    }
  });
});
