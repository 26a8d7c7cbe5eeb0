/** Turns YAML into plain data, and finds the line and column of a value in it. */
import { CORE_SCHEMA, type Event, EVENT_ID, SCALAR_STYLE } from "npm:js-yaml@5.6.0";
import { checkLimit, type ErrorDetails, LIMITS } from "../../core/mod.ts";
import { type Path, THE_KEY } from "../base/key_path.ts";
import { suggest } from "../base/suggest.ts";
import { checkColor } from "./yaml_errors.ts";
import { YamlEvents } from "./yaml_events.ts";
import { YamlText } from "./yaml_text.ts";

/** For a map or a list, where each of its keys and values starts in the text. */
type Offsets = Map<string | number, readonly [key: number, value: number]>;

class Composer {
  readonly #source: YamlText;
  readonly #events: YamlEvents;
  readonly #offsets: WeakMap<object, Offsets> | undefined;
  readonly #anchors = new Map<string, { value: unknown; size: number }>();
  #values = 0;
  #aliased = 0;

  /** `offsets` is filled in if it is given. That is costly, and only a message needs it. */
  constructor(source: YamlText, offsets?: WeakMap<object, Offsets>) {
    this.#source = source;
    this.#events = new YamlEvents(source);
    this.#offsets = offsets;
  }

  document(): unknown {
    const events = this.#events;
    if (!events.next()) return null;
    const data = this.#value(events.next()!);
    for (let event; (event = events.next());) {
      const offset = events.offsetOf(event);
      if (offset >= 0) throw this.#source.error("a second YAML document starts here", offset);
    }
    return data;
  }

  #value(event: Event): unknown {
    const anchor = this.#events.anchorOf(event), before = this.#values++;
    if (event.type === EVENT_ID.ALIAS) return this.#follow(anchor!, this.#events.offsetOf(event));
    const tag = this.#events.tagOf(event);
    let value: unknown;
    if (event.type === EVENT_ID.SCALAR) {
      const text = this.#events.valueOf(event);
      const isText = tag ? tag === "!!str" : event.style !== SCALAR_STYLE.PLAIN;
      value = isText ? text : CORE_SCHEMA.resolveImplicitScalarTag(text).value;
    } else value = event.type === EVENT_ID.SEQUENCE ? this.#list() : this.#map();
    if (anchor) this.#anchors.set(anchor, { value, size: this.#values - before });
    return value;
  }

  #list(): unknown[] {
    const items: unknown[] = [], offsets: Offsets | undefined = this.#offsets && new Map();
    for (let event; (event = this.#events.next()!).type !== EVENT_ID.POP;) {
      const offset = this.#events.offsetOf(event);
      offsets?.set(items.length, [offset, offset]);
      items.push(this.#value(event));
    }
    const exact = items.slice(); // A list that grew by `push` has room for 17.
    this.#offsets?.set(exact, offsets!);
    return exact;
  }

  #map(): Record<string, unknown> {
    const events = this.#events, entries = new Map<string, unknown>(), offsets: Offsets = new Map();
    for (let event; (event = events.next()!).type !== EVENT_ID.POP;) {
      const at = events.offsetOf(event);
      if (event.type !== EVENT_ID.SCALAR) throw this.#source.error("a key must be a name", at);
      const key = events.valueOf(event), next = events.next()!, valueAt = events.offsetOf(next);
      if (entries.has(key)) {
        const hint = `It is first given on line ${this.#source.place(offsets.get(key)![0]).line}.`;
        throw this.#source.error(
          `"${key}" is given twice`,
          at,
          `${hint} Remove one, or rename it.`,
        );
      }
      if (valueAt < 0) checkColor(this.#source, at + key.length);
      offsets.set(key, [at, valueAt < 0 ? at : valueAt]);
      entries.set(key, this.#value(next));
    }
    if (entries.has("<<")) this.#merge(entries, offsets);
    const map = Object.fromEntries(entries);
    this.#offsets?.set(map, offsets);
    return map;
  }

  #merge(entries: Map<string, unknown>, offsets: Offsets): void {
    for (const source of [entries.get("<<")].flat()) {
      if (!source || Object.getPrototypeOf(source) !== Object.prototype) {
        throw this.#source.error('"<<" must merge maps', offsets.get("<<")![1]);
      }
      for (const [key, value] of Object.entries(source)) {
        if (entries.has(key)) continue;
        entries.set(key, value);
        if (this.#offsets) offsets.set(key, this.#offsets.get(source)!.get(key)!);
      }
    }
    entries.delete("<<");
  }

  #follow(name: string, offset: number): unknown {
    const anchor = this.#anchors.get(name), limit = "values from YAML aliases";
    if (!anchor) {
      const hint = suggest(name, [...this.#anchors.keys()]);
      throw this.#source.error(`no anchor "${name}" ends before this alias`, offset, hint);
    }
    this.#values += anchor.size;
    this.#aliased += anchor.size;
    if (this.#aliased > LIMITS[limit]) checkLimit(limit, this.#aliased, this.#source.place(offset));
    return anchor.value;
  }
}

/** A document's data. Throws an `InputError` if the text is at fault. */
export function parseYaml(text: string, file: string): unknown {
  return new Composer(new YamlText(text, file)).document();
}

/** Where the value at `path` stands, or else the nearest thing that holds it. */
export function locateInYaml(text: string, file: string, path: Path): ErrorDetails {
  const source = new YamlText(text, file), offsets = new WeakMap<object, Offsets>();
  let holder = new Composer(source, offsets).document(), offset = 0;
  for (const [index, key] of path.entries()) {
    const found = offsets.get(holder as object)?.get(key);
    if (!found || found[0] < 0) break;
    offset = found[path[index + 1] === THE_KEY ? 0 : 1];
    holder = (holder as Record<string, unknown>)[key];
  }
  return source.place(offset);
}
