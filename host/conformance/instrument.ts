/** Wraps a plugin so that every call into it is seen, and so is its use of the sampler. */
import { type Plugin, Ray, type Sampler } from "../../core/mod.ts";
import { SobolSampler } from "../render/sampler.ts";
import type { Heartbeat } from "./heartbeat.ts";

/** The members that are, or that return, more of the plugin's own code. */
const NESTED = new Set<unknown>(["create", "at", "attach", "emission", "opacity", "object"]);

/** A sampler that notices when it is read before `next`. */
class GuardedSampler implements Sampler {
  readonly #source: Sampler;
  readonly #complain: (field: string) => void;
  #advanced = false;

  constructor(source: Sampler, complain: (field: string) => void) {
    this.#source = source;
    this.#complain = complain;
  }

  get u(): number {
    return this.#read("u").u;
  }

  get v(): number {
    return this.#read("v").v;
  }

  get choice(): number {
    return this.#read("choice").choice;
  }

  next(): void {
    this.#advanced = true;
    this.#source.next();
  }

  start(stream: number, index: number): void {
    this.#advanced = false;
    this.#source.start(stream, index);
  }

  #read(field: string): Sampler {
    if (!this.#advanced) this.#complain(field);
    return this.#source;
  }
}

const isSampler = (value: unknown): boolean => value instanceof SobolSampler;
const isRay = (value: unknown): value is Ray => value instanceof Ray;

export class InstrumentedPlugin {
  /** Stands in for the plugin. */
  readonly plugin: Plugin;
  /** The first read of the sampler that no `next` came before, in words. */
  staleRead: string | undefined;
  readonly #heartbeat: Heartbeat | undefined;
  readonly #proxies = new WeakMap<object, object>();
  readonly #originals = new WeakMap<object, object>();

  constructor(plugin: Plugin, heartbeat?: Heartbeat) {
    this.#heartbeat = heartbeat;
    this.plugin = this.#wrap(plugin);
  }

  /** A product without its instruments, which would spoil a timing. */
  original<T>(product: T): T {
    return this.#originals.get(product as object) as T ?? product;
  }

  #wrap<T>(target: T): T {
    if (typeof target !== "object" || target === null) return target;
    if (this.#proxies.has(target)) return this.#proxies.get(target) as T;
    const methods = new Map<unknown, unknown>();
    // A proxy may not replace the members of a frozen object, so it stands on an empty one.
    const proxy = new Proxy({}, {
      has: (_, key) => key in target,
      set: (_, key, value) => Reflect.set(target, key, value),
      getPrototypeOf: () => Object.getPrototypeOf(target),
      get: (_, key) => {
        const member = (target as Record<PropertyKey, unknown>)[key];
        if (key === "parts" && "power" in target && Array.isArray(member)) {
          return member.map((light) => this.#wrap(light));
        }
        if (typeof member !== "function") return NESTED.has(key) ? this.#wrap(member) : member;
        return methods.getOrInsertComputed(member, () => this.#watch(String(key), member, target));
      },
    });
    this.#proxies.set(target, proxy);
    this.#originals.set(proxy, target);
    return proxy as T;
  }

  #watch(name: string, method: CallableFunction, target: object): unknown {
    const heartbeat = this.#heartbeat, isNested = NESTED.has(name);
    const complain = (field: string): void => {
      this.staleRead ??= `\`${name}\` read \`sampler.${field}\` first`;
    };
    return (...args: unknown[]): unknown => {
      const at = args.findIndex(isSampler);
      if (at >= 0) args[at] = new GuardedSampler(args[at] as Sampler, complain);
      const work = (): unknown => Reflect.apply(method, target, args);
      const result = heartbeat ? heartbeat.during(name, work, args.find(isRay)) : work();
      return isNested ? this.#wrap(result) : result;
    };
  }
}
