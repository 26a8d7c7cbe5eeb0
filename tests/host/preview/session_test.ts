import { assert, assertEquals } from "@std/assert";
import { join } from "@std/path";
import { describe, it } from "@std/testing/bdd";
import { until } from "../../_support/process.ts";
import { ball, Client, rendered, startPreview } from "./_preview.ts";

/** An integrator that paints the colour of another file, after running `create` or `radiance`. */
function render({ create = "", radiance = "" } = {}): string {
  return `import { COLOR } from "./parts/color.ts";
export default { api: 1, kind: "integrator", name: "paint", parameters: {}, create() {
  ${create}
  return { radiance(ray, sampler, out) { out.set(...COLOR); ${radiance}; return true; } };
} };`;
}

const PAINTED = {
  "scene.yaml": ball("0", "plugins: [./paint.ts]\nintegrator: paint"),
  "paint.ts": render(),
  "parts/color.ts": "export const COLOR = [1, 0, 0];",
};

const STILL_LIFE = `image: { width: 200, height: 120, samples: 5, tone: filmic }
objects:
  - { type: sphere, material: { type: glass } }
  - { type: box, min: [1, -1, -2], max: [2, 0.5, 0] }
`;

describe("a preview", () => {
  it("refines from a coarse picture to the bytes of a render", async () => {
    await using preview = await startPreview({ "scene.yaml": STILL_LIFE }, "--threads=2");
    using client = new Client(preview.url);
    await client.done();
    const expected = await rendered(STILL_LIFE);
    assertEquals(client.png, expected);

    const before = client.pictures.length;
    client.send({ type: "reset" });
    await client.done(() => client.pictures.length > before);
    const [first, last] = [client.pictures[before], client.pictures.at(-1)];
    assert(first.step > 1 && first.samples === 0);
    assertEquals([last.step, last.samples, last.progress, last.png], [1, 5, 1, expected]);
    assert(last.raysPerSecond > 0);
  });

  for (const camera of ["", "camera: { type: orthographic, up: [0, 0, 2] }"]) {
    it(`gives YAML for the very view that it shows of ${camera || "no camera"}`, async () => {
      await using preview = await startPreview({ "s.yaml": STILL_LIFE + camera }, "--threads=2");
      using client = new Client(preview.url);
      await client.done();
      const home = client.png;
      assertEquals(await rendered(STILL_LIFE + client.state.camera.yaml), home);
      for (let i = 0; i < 30; i++) {
        client.send({ type: ["orbit", "pan", "zoom"][i % 3], x: 0.013, y: 0.007 });
      }
      await client.inspect(0, 0);
      await client.done();
      assert(String(client.png) !== String(home));
      assertEquals(await rendered(STILL_LIFE + client.state.camera.yaml), client.png);
    });
  }

  it("keeps a moved camera through edits, until the scene's own is edited", async () => {
    await using preview = await startPreview({ "scene.yaml": ball("[1, 0, 0]") });
    using client = new Client(preview.url);
    await client.done();
    client.send({ type: "orbit", x: -0.5, y: 0 });
    await client.done(() => client.state.camera.moved);
    preview.save("scene.yaml", ball("[0, 1, 0]"));
    await client.shows(0, 255, 0);
    assertEquals((await client.inspect(3, 3)).rays[0].origin, [5, 0, 0]);
    preview.save("scene.yaml", ball("[0, 0, 1]").replace("[0, 0, 5]", "[0, 0, 4]"));
    await client.shows(0, 0, 255);
    assertEquals((await client.inspect(3, 3)).rays[0].origin, [0, 0, 4]);
  });

  it("follows the files that a scene names, from before they or their folder exist", async () => {
    const scene = "image: { width: 16, height: 16 }\nobjects: [{ type: mesh, file: new/a.obj }]";
    await using preview = await startPreview({ "scene.yaml": scene });
    using client = new Client(preview.url);
    await client.fails("scene.yaml:2:");
    Deno.mkdirSync(join(preview.cwd, "new"));
    preview.save("new/a.mtl", "newmtl m\nKd 0 0 0\nKe 1 0 0\n");
    preview.save("new/a.obj", "mtllib a.mtl\nv -1 -1 0\nv 1 -1 0\nv 0 2 0\nusemtl m\nf 1 2 3\n");
    await client.shows(255, 0, 0);
    Deno.writeTextFileSync(join(preview.cwd, "new/a.mtl"), "newmtl m\nKd 0 0 0\nKe 0 1 0\n");
    await client.shows(0, 255, 0);

    const good = client.png;
    Deno.removeSync(join(preview.cwd, "scene.yaml"));
    await client.fails("scene.yaml: there is no such file");
    using latecomer = new Client(preview.url);
    await until(() => latecomer.pictures.length > 0);
    assertEquals([latecomer.png, latecomer.state.error], [good, client.state.error]);
    preview.save("scene.yaml", scene);
    await client.shows(0, 255, 0);
  });

  it("shows a bare mesh, and follows it", async () => {
    const triangle = "v -1 -1 0\nv 1 -1 0\nv 0 2 0\nf 1 2 3\n";
    await using preview = await startPreview({ "my model.obj": triangle }, "--size=16x16");
    using client = new Client(preview.url);
    await client.done(() => client.state.scene.primitives === 1);
    preview.save("my model.obj", `${triangle}v 2 2 0\nf 2 4 3\n`);
    await client.done(() => client.state.scene.primitives === 2);
  });

  it("loads an edited plugin afresh, and what it imports, also after a fault there", async () => {
    await using preview = await startPreview(PAINTED, "--threads=2");
    using client = new Client(preview.url);
    await client.shows(255, 0, 0);
    assert(client.state.names.integrator.includes("paint"));
    preview.save("parts/color.ts", "export const COLOR = [0, 1, 0];");
    await client.shows(0, 255, 0);
    preview.save("paint.ts", render({ radiance: "out.b = 1" }));
    await client.shows(0, 255, 255);
    preview.save("parts/color.ts", "export const COLOR = [0, 1, ;");
    await client.fails("color.ts");
    preview.save("parts/color.ts", "export const COLOR = [1, 0, 0];");
    await client.shows(255, 0, 255);
    preview.save("paint.ts", render({ radiance: 'throw new Error("out of paint")' }));
    await client.fails("out of paint");
    await preview.process.says("out of paint");
    preview.save("paint.ts", render());
    await client.shows(255, 0, 0);
  });

  it("is held up by no hanging plugin: not in a reload, a switch or Ctrl-C", async () => {
    const hang = (word: string) => `console.error("${word}"); for (;;);`;
    await using preview = await startPreview({
      ...PAINTED,
      "parts/color.ts": `
      export const COLOR = []; ${hang("importing")}`,
    });
    using client = new Client(preview.url);
    await preview.process.says("importing");
    preview.save("parts/color.ts", PAINTED["parts/color.ts"]);
    await client.shows(255, 0, 0);
    preview.save("paint.ts", render({ create: hang("creating") }));
    await preview.process.says("creating");
    preview.save("paint.ts", render({ radiance: hang("tracing") }));
    await preview.process.says("tracing");
    client.send({ type: "choose", role: "integrator", name: "whitted" });
    await client.shows(0, 0, 0);
    preview.process.stderr = "";
    client.send({ type: "choose", role: "integrator" });
    await preview.process.says("tracing");
    assertEquals(await preview.process.signal("SIGINT"), 130);
  });

  it("says so if a camera cannot be moved, and can put it back", async () => {
    await using preview = await startPreview({
      "scene.yaml": ball("1", "plugins: [./fixed.ts]").replace(/camera.*/, "camera: fixed"),
      "fixed.ts": `export default ({ Vec3 }) => ({
        api: 1, kind: "camera", name: "fixed", parameters: {}, create: () => ({
          view: { from: Vec3.of([0, 0, 5]), at: new Vec3(), up: Vec3.of([0, 1, 0]) },
          generate(point, sampler, ray) { ray.origin.set(0, 0, 5); ray.direction.set(0, 0, -1); },
        }) });`,
    });
    using client = new Client(preview.url);
    await client.shows(255, 255, 255);
    assertEquals(client.state.camera.yaml, "camera:\n  type: fixed\n");
    client.send({ type: "orbit", x: 0.1, y: 0 });
    await client.fails("from");
    client.send({ type: "reset" });
    await client.shows(255, 255, 255);
  });

  it("ignores messages that make no sense", async () => {
    await using preview = await startPreview({ "scene.yaml": ball("1") });
    using client = new Client(preview.url);
    await client.done();
    ["", "{", "null", '{"type":"zoom","y":1e999}', '{"type":"orbit","x":"1"}']
      .forEach((text) => client.send(text));
    client.send({ type: "choose", role: "integrator", name: "../shapes/sphere" });
    client.send({ type: "choose", role: "__proto__", name: "path" });
    assertEquals(await client.inspect(48, 0), "That pixel lies outside the picture.");
    assertEquals([client.state.chosen, client.state.camera.moved], [{}, false]);
  });
});
