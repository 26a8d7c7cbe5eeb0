/**
 * What decides a picture. It leaves out Raydock's own sources, the threads and where the scene's
 * folder is, so that a checkpoint opens in a later release, on another machine and after a move.
 */
import { basename, dirname, isAbsolute, relative, resolve, sep } from "node:path";
import { fileURLToPath } from "node:url";
import type { Choice } from "../../core/mod.ts";
import type { Summary } from "../engine/scene_service.ts";
import type { SceneRequest } from "../manifest/request.ts";
import type { Inputs } from "../registry/inputs.ts";

export interface Identity {
  /** The digest of the scene's own file. */
  readonly scene: string;
  /** The name and digest of each other file, plugins' sources included, sorted. */
  readonly files: readonly (readonly [name: string, digest: string])[];
  /** What a flag can change, by the flag's name. The number of samples has a rule of its own. */
  readonly settings: Readonly<Record<string, string>>;
}

/** A path from the scene's folder. A file outside it need not move with it, and has a bare name. */
function nameOf(path: string, folder: string): string {
  const steps = relative(folder, path);
  return steps.startsWith(`..${sep}`) || isAbsolute(steps)
    ? basename(path)
    : steps.replaceAll(sep, "/");
}

/** As on the command line, with the parameters in order. */
function spell(type: string, override: string | Choice | undefined): string {
  const parameters = Object.entries(typeof override === "object" ? override : {})
    .filter(([key]) => key !== "type")
    .map(([key, value]) => `${key}=${JSON.stringify(value)}`);
  return [type, ...parameters.sort()].join(":");
}

export function identify(request: SceneRequest, summary: Summary, { digests }: Inputs): Identity {
  const { overrides } = request, { width, height, seed, noise } = summary.image;
  const { view, animation, variant, frame, time, turn } = overrides;
  const studio = request.manifest === undefined && overrides.studio !== false ? "on" : undefined;
  const optional = Object.entries({
    noise,
    camera: view,
    animation,
    variant,
    frame,
    time,
    turn,
    studio,
  })
    .filter(([, value]) => value !== undefined).map(([flag, value]) => [flag, String(value)]);
  const scene = resolve(request.file), folder = dirname(scene);
  const plugins = summary.modules
    .map((module) => module.startsWith("file:") ? nameOf(fileURLToPath(module), folder) : module);
  return {
    scene: digests.get(scene)!,
    files: [...digests]
      .filter(([path]) => path !== scene)
      .map(([path, digest]) => [nameOf(path, folder), digest] as const)
      .sort(),
    settings: {
      size: `${width}x${height}`,
      seed: String(seed),
      integrator: spell(summary.integrator, overrides.integrator),
      // It counts because an integrator may draw the cost of the search.
      accelerator: spell(summary.accelerator, overrides.accelerator),
      plugin: plugins.join(", "),
      ...Object.fromEntries(optional),
    },
  };
}

/** The first way in which a render differs from the one that was `saved`, in words. */
export function difference(saved: Identity, now: Identity): string | undefined {
  if (saved.scene !== now.scene) return "the scene has changed since it was made";
  for (const flag of Object.keys({ ...saved.settings, ...now.settings })) {
    // Release 1.0 names a plugin twice if it is listed twice.
    const [was, is] = [saved, now].map(({ settings: { [flag]: value = "" } }) =>
      flag === "plugin" ? [...new Set(value.split(", "))].join(", ") : value
    );
    if (was !== is) return `it was made with ${flag} ${was || "none"}, not ${is || "none"}`;
  }
  const length = Math.max(saved.files.length, now.files.length);
  for (let index = 0; index < length; index++) {
    const was = saved.files[index], is = now.files[index];
    if (String(was) === String(is)) continue;
    if (was?.[0] === is?.[0]) return `${is[0]} has changed since it was made`;
    return !was || (is && is[0] < was[0])
      ? `it was made without ${is[0]}`
      : `it was made with ${was[0]}, which the scene does not read now`;
  }
}
