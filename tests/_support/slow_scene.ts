/** A scene that takes its time by sleeping, so that tests can stop it midway on any machine. */
import { assertEquals } from "@std/assert";
import { join } from "@std/path";
import { folderWith, runCli } from "./cli.ts";

/** It sleeps once for every 1,024 samples, which is one tile's first pass. */
const PLUGIN = `
import { definePlugin, schema } from "raydock/core";
import { TINT } from "./parts/tint.ts";

const sleeper = new Int32Array(new SharedArrayBuffer(4));
const acts = {
  hang() { console.error("hanging"); for (;;); },
  fail() { throw new Error("out of paint"); },
  write() { Deno.writeTextFileSync("escaped", ""); },
  sleep() { Atomics.wait(sleeper, 0, 0); },
  dawdle() { Atomics.wait(sleeper, 0, 0, 2500); },
  read() { Deno.readDirSync("."); },
};

export default definePlugin({
  api: 1,
  kind: "integrator",
  name: "slow",
  description: "Noise, slowly.",
  parameters: {
    pause: schema.required(schema.integer(0, 1000), "Milliseconds for 1,024 samples."),
    act: schema.optional(schema.oneOf(...Object.keys(acts)), "What it does wrong."),
    when: schema.optional(schema.integer(-1, 1000), "At which sample, or -1 while loading.", 0),
    where: schema.optional(schema.oneOf("sick"), "Acts only if its own path has this word."),
  },
  load({ act, when, where = "" }) { if (when < 0 && import.meta.url.includes(where)) acts[act](); },
  create({ pause, act, when, where = "" }) {
    const misbehaves = act && when >= 0 && import.meta.url.includes(where);
    let taken = 0, pass = 0;
    return {
      beginPass(first) { console.error("sample " + (pass = first) + ";"); },
      radiance(ray, sampler, out) {
        if (misbehaves && pass >= when) acts[act]();
        if (++taken % 1024 === 0) Atomics.wait(sleeper, 0, 0, pause);
        sampler.next();
        out.r = sampler.u * TINT, out.g = sampler.v * ray.direction.x, out.b = ray.spread;
        return true;
      },
    };
  },
});`;

/** The files of a scene with four tiles and 96 samples, which sleeps 384 times. */
export function slowFiles(parameters = "pause: 6"): Record<string, string> {
  return {
    "scene.yaml": `plugins: [./slow.ts]
integrator: { type: slow, ${parameters} }
image: { width: 64, height: 64, samples: 96 }
objects: [{ type: mesh, file: model/face.obj }]`,
    "slow.ts": PLUGIN,
    "parts/tint.ts": "export const TINT = 0.7;",
    "model/face.obj": "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n",
  };
}

/** Floats show any difference. */
export const RENDER = ["scene.yaml", "-o", "out.pfm"];

export function pictureIn(folder: string): Uint8Array {
  return Deno.readFileSync(join(folder, "out.pfm"));
}

/** The picture and the ray counts of an unbroken local render. How long it sleeps changes neither. */
export async function unbroken(...flags: string[]) {
  const cwd = folderWith(slowFiles("pause: 0"));
  const { code, stdout, stderr } = await runCli([...RENDER, "--json", "--threads=2", ...flags], {
    cwd,
  });
  assertEquals(code, 0, stderr);
  return { picture: pictureIn(cwd), rays: JSON.parse(stdout).rays };
}
