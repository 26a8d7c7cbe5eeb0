import type { Choice } from "../../core/mod.ts";

/** Where a setting lies on one of the curves of a sweep. */
export interface SweepPoint {
  /** The accelerator with the settings that stay the same along the curve. */
  readonly curve: string;
  readonly parameter: string;
  readonly value: unknown;
}

/** An accelerator with its settings, and what to call it. */
export interface Entry {
  readonly label: string;
  readonly choice: Choice;
  readonly sweep?: SweepPoint;
}

/** Splits at each comma that is not inside a parameter's brackets. */
export function splitList(text: string): string[] {
  return text.split(/,(?![^[\]]*\])/).map((item) => item.trim()).filter((item) => item !== "");
}

/**
 * Every combination of the values in `NAME:KEY=A,B:KEY=C,D`. The last parameter with several values
 * runs along the curves. The result is empty if the text has no such form.
 */
export function* sweepEntries(text: string, parse: (label: string) => Choice): Generator<Entry> {
  const [type, ...settings] = text.split(":"),
    lists = settings.map((setting) => {
      const [, key, values = ""] = /^([^=]+)=(.+)$/.exec(setting) ?? [];
      return { key, settings: splitList(values).map((value) => `${key}=${value}`) };
    });
  const along = lists.findLastIndex(({ settings }) => settings.length > 1);
  if (along < 0) return;
  const parameter = lists[along].key;
  for (const chosen of product(lists.map(({ settings }) => settings))) {
    const label = [type, ...chosen].join(":"), choice = parse(label);
    const curve = [type, ...chosen.toSpliced(along, 1)].join(":");
    yield { label, choice, sweep: { curve, parameter, value: choice[parameter] } };
  }
}

function* product([first, ...rest]: readonly string[][]): Generator<string[]> {
  if (!first) return yield [];
  for (const item of first) for (const others of product(rest)) yield [item, ...others];
}
