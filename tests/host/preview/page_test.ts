import { assert, assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { decode } from "npm:fast-png@8.0.0";
import { withPage } from "../../_support/browser.ts";
import { runCli } from "../../_support/cli.ts";
import { needs } from "../../_support/needs.ts";
import { until } from "../../_support/process.ts";
import { ball, rendered, startPreview } from "./_preview.ts";

const SCENE = `image: { width: 90, height: 60, samples: 2 }
objects:
  - { type: sphere, material: { type: glass } }
  - { type: box, min: [-3, -1.2, -3], max: [3, -1, 3] }
`;
const CAMERA = "camera: { from: [0, 1, 5], at: [0, 0, 0], fov: 35 }\n";

/** Waits until the canvas holds just the colours of a PNG file. */
function shows(page, png: Uint8Array): Promise<void> {
  const { data, channels } = decode(png);
  const expected = data.filter((_, index) => index % channels < 3).join();
  const read = (canvas) =>
    canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height).data
      .filter((_, index) => index % 4 < 3).join();
  return until(async () => await page.$eval("canvas", read) === expected);
}

describe("the preview's page", () => {
  it("draws, inspects, orbits, copies its camera and switches", needs("chromium"), async () => {
    await using preview = await startPreview({ "scene.yaml": SCENE + CAMERA });
    const home = await rendered(SCENE + CAMERA);
    await withPage(preview.url.href, async (page, { errors, requests }) => {
      await shows(page, home);
      assert(/^[\d.]+[KM]?$/.test(await page.textContent("#speed")));

      const { x, y, width, height } = await page.locator("canvas").boundingBox();
      await page.mouse.click(x + width * 50.5 / 90, y + height * 33.5 / 60);
      await page.waitForSelector("#tree li");
      const probe = await runCli(["probe", "scene.yaml", "--pixel=50,33"], { cwd: preview.cwd });
      const kinds = [...probe.stdout.matchAll(/(\w+) ray from/g)].map(([, kind]) => kind);
      assert(kinds.includes("refract"));
      assertEquals(await page.locator("#tree b").allTextContents(), kinds);
      assertEquals(await page.textContent("#pixel"), "pixel 50, 33");

      await page.mouse.down();
      await page.mouse.move(x + width / 4, y + 0.7 * height, { steps: 8 });
      await page.mouse.up();
      await page.mouse.wheel(0, 120);
      await page.keyboard.press("Shift+ArrowLeft");
      await until(async () => !(await page.textContent("#camera")).includes("at: [0, 0, 0]"));
      assert(await page.isHidden("#marker"));
      await page.click("#copy");
      await page.waitForSelector("text=Copied");
      const moved = SCENE + await page.evaluate(() => navigator.clipboard.readText());
      assert(/from: \[[1-9]/.test(moved), moved);
      await shows(page, await rendered(moved));

      await page.selectOption("#accelerator", "grid");
      await page.selectOption("#integrator", "heatmap");
      await shows(page, await rendered(moved, "--accelerator=grid", "--integrator=heatmap"));
      await page.selectOption("#integrator", "");
      await page.click("#reset");
      await shows(page, home);

      assertEquals(errors, []);
      assertEquals(requests.filter((url) => !url.startsWith(preview.url.href)), []);
      await preview.process.signal("SIGINT");
      await page.waitForSelector("text=The preview has stopped");
    }, { permissions: ["clipboard-read", "clipboard-write"] });
  });

  it(
    "draws the boxes at a depth, steps through a walk, and denoises",
    needs("chromium"),
    async () => {
      const balls = Array.from(
        { length: 16 },
        (_, i) => `{ type: sphere, radius: 0.3, center: [${i % 4 - 1.5}, ${(i >> 2) - 1.5}, 0] }`,
      );
      const scene = `image: { width: 60, height: 60, samples: 2 }\nobjects: [${balls}]\n${CAMERA}`;
      await using preview = await startPreview(
        { "scene.yaml": scene },
        "--accelerator=bvh2:leafSize=1",
      );
      await withPage(preview.url.href, async (page, { errors }) => {
        await page.check("#show-boxes");
        await page.waitForSelector('#boxes[data-depth="4"]');
        assertEquals([await page.textContent("#nodes"), await page.textContent("#leaves")], [
          "31",
          "16",
        ]);
        const leaves = await page.locator("#frame").screenshot();
        await page.fill("#depth", "1");
        await page.waitForSelector('#boxes[data-depth="1"]');
        assert(!leaves.equals(await page.locator("#frame").screenshot()));

        const { x, y, width, height } = await page.locator("canvas").boundingBox();
        await page.mouse.click(x + 0.65 * width, y + 0.35 * height);
        await page.waitForSelector("#steps li");
        assertEquals(await page.locator("#steps b").allTextContents(), [
          ...Array(4).fill("node"),
          "leaf",
          "hit",
        ]);
        assertEquals(await page.textContent("#step-value"), "6 of 6");
        const primitive = await page.getAttribute("#current", "d");
        await page.fill("#step", "1");
        assertEquals((await page.textContent("[aria-current]")).includes("depth 1"), true);
        assert(await page.getAttribute("#current", "d") !== primitive);

        await page.check("#denoise");
        await shows(page, await rendered(scene, "--denoise"));
        assertEquals(errors, []);
      });
    },
  );

  it(
    "shows an error and a scene's names as text, over the last picture",
    needs("chromium"),
    async () => {
      const name = "<em>loud", file = "<em> à.yaml", listing = "plugins: [./named.ts]";
      await using preview = await startPreview({
        [file]: ball("[1, 0, 0]", listing),
        "named.ts":
          `export default { api: 1, kind: "integrator", name: "${name}", parameters: {}, create() {} }`,
      });
      const [red, green] = [await rendered(ball("[1, 0, 0]")), await rendered(ball("[0, 1, 0]"))];
      await withPage(preview.url.href, async (page, { errors }) => {
        await shows(page, red);
        preview.save(file, ball("[1, 0, 0]", listing).replace("sphere", name));
        await page.waitForSelector("#error");
        const cause = await page.textContent("#cause");
        assert(cause.startsWith(`${file}:3:19: there is no shape called "${name}"`), cause);
        assertEquals(await page.textContent("#file"), file);
        assert((await page.locator("#integrator option").allTextContents()).includes(name));
        assertEquals(await page.locator("em").count(), 0);
        await shows(page, red);
        await page.reload();
        await shows(page, red);
        assert(await page.isVisible("#error"));

        preview.save(file, ball("[0, 1, 0]"));
        await shows(page, green);
        assert(await page.isHidden("#error"));
        assertEquals(errors, []);
      });
    },
  );
});
