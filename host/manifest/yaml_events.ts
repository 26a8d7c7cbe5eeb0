/** Reads YAML as a stream of events that know their place in the text. */
import {
  type Event,
  EVENT_ID,
  getScalarValue,
  parseEvents,
  YAMLException,
} from "npm:js-yaml@5.6.0";
import { checkLimit, LIMITS } from "../../core/mod.ts";
import { syntaxError } from "./yaml_errors.ts";
import type { YamlText } from "./yaml_text.ts";

/** A level of objects takes a map and a list, and the innermost has parameters. */
const DEEPEST = 2 * LIMITS["levels of nesting"] + 16;

/**
 * Events take forty times the memory of their text. So a long text is parsed in pieces of about this
 * length, cut between the items of `objects`, and each is garbage before the next is read.
 */
const PIECE = 2 ** 12;

/** Where the text can be cut: before some of the items of `objects`. */
function cutsOf(text: string): number[] {
  const head = /^objects:[ \t]*(?:#.*)?\n(?: *(?:#.*)?\n)*(?=( *)- )/m.exec(text);
  if (!head) return [];
  const start = head.index + head[0].length, item = `\n${head[1]}- `;
  const length = text.slice(start).search(/^(?:[^\s#-]|-\S)/m);
  const end = length < 0 ? text.length : start + length, cuts = [];
  for (let at = start; (at = text.indexOf(item, at + PIECE) + 1) > 0 && at < end;) cuts.push(at);
  return cuts;
}

export class YamlEvents {
  readonly #source: YamlText;
  /** Where the pieces that are still to be read start. */
  readonly #starts: number[];
  /** The piece being read, and where in the text it would start. */
  #piece = "";
  #shift = 0;
  #events: Event[] = [];
  #next = 0;

  constructor(source: YamlText) {
    this.#source = source;
    this.#starts = [0, ...cutsOf(this.#source.content)];
  }

  /** The next event, or undefined at the end of the text. */
  next(): Event | undefined {
    while (this.#next === this.#events.length && this.#starts.length > 0) this.#parsePiece();
    return this.#events[this.#next++];
  }

  /** The text of the last event, if that is a scalar. */
  valueOf(event: Event & { type: typeof EVENT_ID.SCALAR }): string {
    return getScalarValue(this.#piece, event);
  }

  anchorOf(event: Event): string | undefined {
    if (!("anchorStart" in event) || event.anchorStart < 0) return undefined;
    return this.#piece.slice(event.anchorStart, event.anchorEnd);
  }

  /** The last event's tag. Only YAML's own, such as `!!str`, are taken. */
  tagOf(event: Event): string | undefined {
    if (!("tagStart" in event) || event.tagStart < 0) return undefined;
    const tag = this.#piece.slice(event.tagStart, event.tagEnd);
    if (/^!!(str|int|float|bool|null|seq|map)$/.test(tag)) return tag;
    const hint = "A manifest holds only maps, lists, numbers and text.";
    throw this.#source.error(
      `the YAML tag ${tag} is not known`,
      this.#shift + event.tagStart,
      hint,
    );
  }

  /** Where the last event starts in the text, or -1 for an empty value. */
  offsetOf(event: Event): number {
    if (event.type === EVENT_ID.ALIAS) return this.#shift + event.anchorStart - 1;
    if (event.type !== EVENT_ID.SCALAR) return "start" in event ? this.#shift + event.start : -1;
    const quoted = `"'`.includes(this.#piece[event.valueStart - 1]);
    return event.valueStart < 0 ? -1 : this.#shift + event.valueStart - Number(quoted);
  }

  #parsePiece(): void {
    const start = this.#starts.shift()!;
    if (!this.#parseFrom(start)) return;
    // The fault may be the cut itself, within an open bracket or quote. The next piece tells.
    this.#starts.shift();
    const fault = this.#parseFrom(start);
    if (fault) {
      throw syntaxError(this.#source, fault.reason, this.#shift + (fault.mark?.position ?? 0));
    }
  }

  /** A later piece gets a head of its own, whose events are dropped with the ends of the earlier. */
  #parseFrom(start: number): YAMLException | undefined {
    const [end] = this.#starts, head = start > 0 ? "objects:\n" : "";
    this.#piece = head + this.#source.content.slice(start, end);
    this.#shift = start - head.length;
    checkLimit("characters of YAML at once", this.#piece.length, {
      file: this.#source.file,
      hint:
        'Give each object its own "-" under "objects", put meshes in files, or use strict JSON.',
    });
    try {
      this.#events = parseEvents(this.#piece, { maxDepth: DEEPEST });
    } catch (error) {
      if (error instanceof YAMLException) return error;
      throw error;
    }
    this.#next = head ? 4 : 0; // The document, its map, the key and the list.
    if (end) this.#events.length -= 3; // The ends of the list, the map and the document.
  }
}
