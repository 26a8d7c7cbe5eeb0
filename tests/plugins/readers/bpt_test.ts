import { assertAlmostEquals, assertEquals, assertRejects } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { join } from "@std/path";
import { InputError } from "../../../core/mod.ts";
import { folderWith } from "../../_support/cli.ts";
import { build, cast, readAsset } from "../../_support/scene.ts";

const fileOf = (text: string) => join(folderWith({ "a.bpt": text }), "a.bpt");

/** z = 4 y x (1 - x) over the unit square, in two rows of three points. */
const ARCH = "1\r\n1 2\r\n0 0 0\r\n.5 0 0\r\n1 0 0\r\n0 1 0\r\n.5 1 2 # the ridge\r\n1 1 0";

describe("bpt", () => {
  it("keeps the surface of a patch of lower degree, in a manifest and by itself", async () => {
    const file = fileOf(ARCH);
    for (const scene of [await build({ objects: [{ type: "bezier", file }] }), await build(file)]) {
      const { t, uv } = cast(scene, [0.25, 0.8, 2], [0, 0, -1])!;
      assertAlmostEquals(t, 2 - 4 * 0.8 * 0.25 * 0.75, 1e-12);
      assertEquals(uv.map((value) => value.toFixed(9)), ["0.250000000", "0.800000000"]);
    }
  });

  it("refuses a file that is cut short or claims too much", async () => {
    const mistakes = [
      ["", "cut short"],
      [ARCH.replace("1", "1e9"), "cut short"],
      ["-2", "not a number of patches"],
      ["1\n3 7\n", "not 7"],
      [ARCH.replace(".5 1", "x 1"), "a control point"],
    ];
    for (const [text, cause] of mistakes) {
      await assertRejects(() => readAsset(fileOf(text)), InputError, cause);
    }
  });
});
