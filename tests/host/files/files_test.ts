import { assertEquals, assertRejects, assertThrows } from "@std/assert";
import { join } from "@std/path";
import { describe, it } from "@std/testing/bdd";
import { gzipSync } from "node:zlib";
import { InputError } from "../../../core/mod.ts";
import { Draft } from "../../../host/files/draft.ts";
import { gunzip } from "../../../host/files/gunzip.ts";
import { checkWritable, writeWhole } from "../../../host/files/write.ts";
import { folderWith } from "../../_support/cli.ts";
import { seeded } from "../../_support/random.ts";
import { load, namesIn } from "../_host.ts";

const random = seeded(1), DATA = Uint8Array.from({ length: 200_000 }, () => 16 * random());
const concat = (...parts: Uint8Array[]) => new Uint8Array(parts.flatMap((part) => [...part]));

describe("gzip", () => {
  const packed = new Uint8Array(gzipSync(DATA));

  it("one stream", async () => assertEquals(await gunzip(packed), DATA));

  it("several streams, the last one empty as bgzip leaves it", async () => {
    assertEquals(await gunzip(concat(packed, packed)), concat(DATA, DATA));
    assertEquals(await gunzip(concat(packed, gzipSync(new Uint8Array()))), DATA);
  });

  it("a stream padded with zeros", async () => {
    assertEquals(await gunzip(concat(packed, new Uint8Array(512))), DATA);
  });

  it("a stream that is cut short or damaged is refused", async () => {
    const damaged = packed.with(5000, ~packed[5000]);
    for (const bytes of [packed.slice(0, 2), packed.slice(0, 9000), packed.slice(0, -4), damaged]) {
      await assertRejects(() => gunzip(bytes), InputError, "damaged or cut short");
    }
  });

  it("a manifest may be packed", async () => {
    assertEquals((await load(gzipSync("objects: [sphere]"), {}, "S.YAML.GZ")).primitives, 1);
  });
});

describe("paths", () => {
  it("a manifest from Windows finds its files", async () => {
    const files = { "models/a.obj": "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n" };
    assertEquals(
      (await load("objects: [{ type: mesh, file: models\\a.obj }]", files)).primitives,
      1,
    );
  });
});

describe("writing", () => {
  it("keeps a link a link, and the file's mode", () => {
    const folder = folderWith({ "real.png": "old" }),
      [real, link] = ["real.png", "link.png"]
        .map((name) => join(folder, name));
    Deno.chmodSync(real, 0o600);
    Deno.symlinkSync(real, link);
    writeWhole(link, DATA);
    assertEquals(Deno.readFileSync(real), DATA);
    assertEquals([Deno.lstatSync(link).isSymlink, Deno.statSync(real).mode! & 0o777], [
      true,
      0o600,
    ]);
  });

  it("takes the longest name, and leaves no draft", () => {
    const folder = folderWith(), name = `${"a".repeat(251)}.png`;
    checkWritable(join(folder, name));
    assertEquals(namesIn(folder), []);
    writeWhole(join(folder, name), DATA);
    assertEquals(namesIn(folder), [name]);
  });

  it("gives two writers of one file in one process a draft each", () => {
    const path = join(folderWith(), "a.png");
    using first = new Draft(path), second = new Draft(path);
    first.write(Uint8Array.of(1)), second.write(Uint8Array.of(2, 2));
    checkWritable(path); // Nor does it take them for stale.
    first.commit();
    assertEquals([...Deno.readFileSync(path)], [1]);
    second.commit();
    assertEquals([...Deno.readFileSync(path)], [2, 2]);
  });

  it("removes the draft of a killed program, and follows no link of that name", async () => {
    const folder = folderWith({ "precious": "kept" }), path = join(folder, "a.png");
    const program = `import { Draft } from "${import.meta.resolve("../../../host/files/draft.ts")}";
      new Draft(Deno.args[0]).write(new Uint8Array(9));
      Deno.kill(Deno.pid, "SIGKILL");`;
    await new Deno.Command(Deno.execPath(), { args: ["eval", program, path] }).output();
    assertEquals(namesIn(folder).length, 2);
    const link = `.raydock-${crypto.randomUUID()}.tmp`;
    Deno.symlinkSync("precious", join(folder, link));
    checkWritable(path);
    assertEquals(namesIn(folder), [link, "precious"]);
    assertEquals(Deno.readTextFileSync(join(folder, "precious")), "kept");
  });

  it("refuses a folder, and a name that is too long, beforehand", () => {
    assertThrows(() => checkWritable(folderWith()), InputError, "it is a folder");
    const path = join(folderWith(), `${"a".repeat(300)}.png`);
    assertThrows(() => checkWritable(path), InputError, "too long");
  });
});
