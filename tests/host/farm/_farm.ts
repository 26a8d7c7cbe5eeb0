/** Real workers and renders, as separate processes. */
import { assert, assertEquals, assertMatch } from "@std/assert";
import { folderWith } from "../../_support/cli.ts";
import { needs } from "../../_support/needs.ts";
import { Running, until } from "../../_support/process.ts";
import type { RedisServer } from "../../_support/redis.ts";
import { pictureIn, RENDER, unbroken } from "../../_support/slow_scene.ts";

export const REDIS = needs("redis-server", "redis-cli");

/** A worker may read nothing of the render's folder, so this is as if on another machine. */
export async function startWorker(url: string, env: Record<string, string> = {}) {
  const cwd = folderWith();
  const worker = new Running(["worker", url, "--threads=1"], { cwd, env: { TMPDIR: cwd, ...env } });
  await worker.says("is working for");
  return Object.assign(worker, { cwd });
}

export function submitWith(
  env: Record<string, string>,
  url: string,
  cwd: string,
  ...flags: string[]
) {
  return new Running([...RENDER, "--farm", url, "--json", ...flags], { cwd, env });
}

export const submit = submitWith.bind(null, {});

let reference: ReturnType<typeof unbroken> | undefined;

export async function assertAsLocal(
  render: Running,
  cwd: string,
  local = reference ??= unbroken(),
) {
  const { picture, rays } = await local;
  assertEquals(await render.code, 0, render.stderr);
  assertEquals(pictureIn(cwd), picture);
  assertEquals(JSON.parse(render.stdout).rays, rays);
}

export async function assertFails(run: Running, pattern: RegExp) {
  assertEquals(await run.code, 1, run.stderr);
  assertMatch(run.stderr, pattern);
  assert(!/internal error|\n\s+at .*host\//.test(run.stderr), run.stderr);
}

/** Whether the worker has said the text since it built the scene in that folder. */
export function hasReached({ stderr }: Running, cwd: string, text: string) {
  return stderr.split(`Built ${Deno.realPathSync(cwd)}`)[1]?.includes(text);
}

export const emptied = (redis: RedisServer) => until(async () => await redis.ask("dbsize") === "0");
