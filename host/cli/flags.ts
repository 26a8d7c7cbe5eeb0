import type { Channel, Choice } from "../../core/mod.ts";
import { LIMITS } from "../../core/limits.ts";
import { formatCount } from "../base/format.ts";
import { suggest } from "../base/suggest.ts";
import { relativeTo } from "../files/paths.ts";
import type { Overrides } from "../manifest/request.ts";
import type { Confinement } from "../threads/confinement.ts";
import { safeIn } from "../threads/safe_folder.ts";
import type { FlagName } from "./commands.ts";

/** A wrong call of the command line. */
export class UsageError extends Error {}

const MOST_THREADS = 1024;
const DURATION = /^(?:([\d.]+)h)? ?(?:([\d.]+)m(?:in)?)? ?(?:([\d.]+)s?)?$/;
/** A timer holds a little over 24 days. */
const MOST_HOURS = 24 * 24;
const DEFAULT_FPS = 24;
const CHANNELS: readonly Channel[] = ["albedo", "normal", "depth", "variance"];

/** Reads `name` or `name:key=value:key=value`. A value is JSON if it can be, and else a word. */
export function parseChoice(text: string): Choice {
  const [type, ...settings] = text.split(":");
  const parameters = settings.map((setting): [string, unknown] => {
    const [, key, value] = /^([^=]+)=(.+)$/.exec(setting) ?? [];
    if (!key) throw new UsageError(`"${setting}" in "${text}" must be written KEY=VALUE`);
    try {
      return [key, JSON.parse(value)];
    } catch {
      return [key, Number.isNaN(Number(value)) ? value : Number(value)];
    }
  });
  return { ...Object.fromEntries(parameters), type };
}

/** Reads a Redis server's address. The refusal does not quote it, because of its password. */
export function parseRedisUrl(text: string): URL {
  const url = URL.parse(text);
  const isPlain = url?.hostname && /^(\/\d*)?$/.test(url.pathname + url.search + url.hash);
  if (isPlain && /^rediss?:$/.test(url.protocol) && !/%(?![\da-f]{2})/i.test(text)) return url;
  throw new UsageError(
    "a farm's address is redis://HOST or rediss://HOST, and may end in :PORT and /DATABASE\n" +
      "  USER:PASSWORD@ or :PASSWORD@ goes before HOST, with %23 %25 %2F %3F for # % / ?",
  );
}

/** The flags of one call. Each is checked when it is read. */
export class Flags {
  readonly #values: Readonly<Record<string, unknown>>;

  constructor(values: Readonly<Record<string, unknown>>) {
    this.#values = values;
  }

  has(name: FlagName): boolean {
    const value = this.#values[name];
    return Array.isArray(value) ? value.length > 0 : value !== undefined && value !== false;
  }

  text(name: FlagName): string | undefined {
    return this.list(name).at(-1);
  }

  list(name: FlagName): string[] {
    return [this.#values[name] ?? []].flat().map(String);
  }

  /** The groups of `pattern` in the flag's value. `form` says what is expected. */
  match(name: FlagName, pattern: RegExp, form: string): string[] | undefined {
    const text = this.text(name), found = text === undefined ? undefined : pattern.exec(text);
    if (found === null) throw new UsageError(`--${name} must be ${form}, not "${text}"`);
    return found?.slice(1);
  }

  integer(name: FlagName, min: number, max: number): number | undefined {
    const form = `a whole number from ${min} to the limit of ${formatCount(max)}`;
    const [value] = this.match(name, /^(\d+)$/, form)?.map(Number) ?? [];
    if (value < min || value > max) throw new UsageError(`--${name} must be ${form}, not ${value}`);
    return value;
  }

  number(name: FlagName, min: number, max: number): number | undefined {
    const text = this.text(name);
    if (text === undefined) return undefined;
    const value = text.trim() ? Number(text.replace(",", ".")) : NaN;
    if (value >= min && value <= max) return value;
    throw new UsageError(`--${name} must be a number from ${min} to ${max}, not "${text}"`);
  }

  /** A length of time, such as `90s` or `1h30m`. */
  seconds(name: FlagName): number | undefined {
    const form = `a time like 90s, 10m or 1h30m, above 0 and up to ${MOST_HOURS}h`;
    const parts = this.match(name, DURATION, form);
    const seconds = parts?.reduce((sum, part) => 60 * sum + Number(part ?? 0), 0);
    if (seconds === undefined || (seconds > 0 && seconds <= 3600 * MOST_HOURS)) return seconds;
    throw new UsageError(`--${name} must be ${form}, not "${this.text(name)}"`);
  }

  choice(name: FlagName): Choice | undefined {
    return this.has(name) ? parseChoice(this.text(name)!) : undefined;
  }

  redis(name: FlagName): URL | undefined {
    return this.has(name) ? parseRedisUrl(this.text(name)!) : undefined;
  }

  get threads(): number {
    return this.integer("threads", 1, MOST_THREADS) ?? navigator.hardwareConcurrency;
  }

  get fps(): number {
    return this.number("fps", 0.01, 1000) ?? DEFAULT_FPS;
  }

  get trusted(): boolean {
    return this.has("trust-plugins");
  }

  /** What the workers of the scene or plugin in `file` may do. */
  confinement(file: string): Confinement {
    return this.has("safe") ? safeIn(relativeTo(file, ".")) : { trusted: this.trusted };
  }

  get overrides(): Overrides {
    const size = this.match("size", /^0*([1-9]\d*)[x×]0*([1-9]\d*)$/i, "like 800x600");
    const [width, height] = size?.map(Number) ?? [];
    const denoiser = this.choice("denoiser") ?? (this.has("denoise") || undefined);
    const time = this.number("at", 0, 1e9), { fps } = this;
    return {
      accelerator: this.choice("accelerator"),
      integrator: this.choice("integrator"),
      denoiser: this.text("denoiser") === "none" ? false : denoiser,
      channels: this.#channels(),
      noise: this.number("noise", 0.0001, 1),
      view: this.text("camera"),
      animation: this.text("animation"),
      variant: this.text("variant"),
      frame: time && Math.round(time * fps),
      time,
      width,
      height,
      samples: this.integer("samples", 1, LIMITS["samples a pixel"]),
      seed: this.integer("seed", 0, 2 ** 32 - 1),
      plugins: this.list("plugin"),
    };
  }

  #channels(): Channel[] | undefined {
    if (!this.has("channels")) return undefined;
    const names = this.list("channels").flatMap((list) => list.split(",")).map((n) => n.trim());
    const stray = names.find((name) => !CHANNELS.includes(name as Channel));
    if (stray === undefined) return [...new Set(names as Channel[])];
    throw new UsageError(`there is no channel "${stray}"\n  ${suggest(stray, CHANNELS)}`);
  }
}
