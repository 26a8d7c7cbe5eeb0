import { assert, assertEquals, assertMatch, assertRejects, assertThrows } from "@std/assert";
import { join, toFileUrl } from "@std/path";
import { describe, it } from "@std/testing/bdd";
import { decode } from "npm:fast-png@8.0.0";
import { InputError, loadScene } from "../../mod.ts";
import { folderWith, ROOT } from "../_support/cli.ts";
import { BALL, load } from "./_host.ts";
import { wall } from "./registry/_plugins.ts";

const MANIFEST = {
  image: { width: 70, height: 40, samples: 3 },
  background: 0.5,
  objects: ["sphere"],
};

describe("the library", () => {
  it("loads a path or a URL, with overrides", async () => {
    const path = join(folderWith({ "a #1.yaml": BALL }), "a #1.yaml");
    for (const scene of [path, toFileUrl(path)]) {
      const { width, height } = await (await loadScene(scene, { width: 3 })).render({ threads: 1 });
      assertEquals([width, height], [3, 6]);
    }
  });

  it("leaves a program's data as it was, and says where that is at fault", async () => {
    const objects = [{ type: "group", children: [{ type: "sphere", material: "diffuse" }] }];
    const before = structuredClone(objects);
    await loadScene({ objects });
    assertEquals(objects, before);
    const error = await assertRejects(
      () => loadScene({ objects: [{ type: "sphere", radius: -1 }] }),
      InputError,
    );
    assertEquals(error.details.path, ["objects", 0, "radius"]);
  });

  it("casts rays", async () => {
    const { cast } = await loadScene(MANIFEST), hit = cast([0, 3, 0], [0, -4, 0])!;
    assertEquals([hit.t, hit.point, hit.normal, hit.object], [0.5, [0, 1, 0], [0, 1, 0], 0]);
    assertEquals(cast([0, 3, 0], [1, 0, 0]), null);
    assertThrows(() => cast([0, NaN, 0], [1, 0, 0]), RangeError);
  });

  it("renders the same on any threads, with progress that rises to 1", async () => {
    const scene = await loadScene(MANIFEST), pictures = [];
    for (const threads of [1, 2]) {
      const shares: number[] = [];
      const { pixels, rays } = await scene.render({
        threads,
        onProgress: (done) => shares.push(done),
      });
      assert(shares.every((share, i) => share > (shares[i - 1] ?? 0)) && shares.at(-1) === 1);
      pictures.push({ pixels, rays });
    }
    assertEquals(pictures[0], pictures[1]);
    await assertRejects(() => scene.render({ threads: 0 }), RangeError);
  });

  it("stops a render of days when a timer aborts it, and can render again", async () => {
    const scene = await loadScene(MANIFEST, { width: 1000, height: 1000, samples: 1e6 });
    for (const threads of [1, 2]) {
      const signal = AbortSignal.timeout(20);
      const error = await assertRejects(() => scene.render({ threads, signal }), DOMException);
      assertEquals(error, signal.reason);
    }
  });

  it("encodes linear 0.5 as 188", async () => {
    const picture = await (await loadScene(MANIFEST)).render({ threads: 1 });
    const { width, data } = decode(await picture.encode("PNG"));
    assertEquals([width, ...data.subarray(0, 3)], [70, 188, 188, 188]);
    await assertRejects(() => picture.encode("doc"), InputError, "no writer");
  });

  it("names a plugin whose data cannot go to other threads", async () => {
    const scene = await load("plugins: [./a.js]\nobjects: [wall]", {
      "a.js": wall("load: () => Symbol(),"),
    });
    const error = await assertRejects(() => scene.render({ threads: 2 }), InputError);
    assertMatch(String(error), /s.yaml:2:11: the shape plugin "wall" failed.*plain data/);
  });
});

describe("the examples in comments run", () => {
  for (const file of ["mod.ts", "testing.ts", "core/shared.ts"]) {
    it(file, async () => {
      const url = toFileUrl(join(ROOT, file)), names = Object.keys(await import(url.href));
      const examples = [...Deno.readTextFileSync(url).matchAll(/```ts\n([^]*?)```/g)];
      assert(examples.length > 0);
      for (const [, example] of examples) {
        const code = example.replace(/^ \*/gm, "").replace(/"\.\//g, `"${new URL(".", url)}`);
        const module = `import { ${names} } from "${url}";${code}`;
        await import(`data:text/typescript,${encodeURIComponent(module)}`);
      }
    });
  }
});
