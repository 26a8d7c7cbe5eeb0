/** The manifest's parsers against the `yaml` package, which shares no code with them. */
import { assert, assertEquals, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { EVENT_ID, parseEvents, YAMLException } from "npm:js-yaml@5.6.0";
import { LineCounter, type Node, parseDocument, stringify } from "npm:yaml@2.9.1";
import { InputError } from "../../../core/mod.ts";
import { THE_KEY } from "../../../host/base/key_path.ts";
import { locateInJson } from "../../../host/manifest/json.ts";
import { locateInYaml, parseYaml } from "../../../host/manifest/yaml.ts";
import { seeded } from "../../_support/random.ts";

const random = seeded(7);
const below = (count: number) => Math.floor(random() * count);
const pick = <T>(items: readonly T[]) => items[below(items.length)];

const WORDS = [
  "sphere",
  "é #1",
  "a: b",
  "1e3",
  "",
  "- x",
  "it's",
  '"]',
  "a\n- b\n]\n",
  "objects:\n- a",
];

function randomValue(depth: number, earlier: unknown[]): unknown {
  if (depth === 0 || random() < 0.3) {
    return pick([pick(WORDS), below(100), (random() - 0.5) * 10 ** (below(40) - 20), true, null]);
  }
  if (earlier.length > 0 && random() < 0.03) return pick(earlier);
  const items = Array.from({ length: below(5) }, () => randomValue(depth - 1, earlier));
  const keys = ["type", "objects", "a b", "é"];
  const value = random() < 0.5 ? items : Object.fromEntries(items.map((v, i) => [keys[i], v]));
  if (depth === 1) earlier.push(value);
  return value;
}

/** Long enough to be read in several pieces, with aliases across them and other lists around. */
function randomDocument() {
  const earlier: unknown[] = [];
  const list = (length: number) => Array.from({ length }, () => randomValue(3, earlier));
  const data = { lights: list(5), objects: list(180), [pick(["after", "-after"])]: list(60) };
  const style = { indent: pick([2, 4]), indentSeq: random() < 0.5, lineWidth: pick([0, 40]) };
  return { data, text: stringify(data, style) };
}

function pathsIn(value: unknown, path: (string | number)[] = []): (string | number)[][] {
  if (typeof value !== "object" || value === null) return [path];
  const entries = Array.isArray(value) ? [...value.entries()] : Object.entries(value);
  return [path, ...entries.flatMap(([key, item]) => pathsIn(item, [...path, key]))];
}

/** Compares places at random. Within an alias, an anchor or a block scalar, conventions differ. */
function comparePlaces(text: string, data: unknown, locate: typeof locateInYaml) {
  const lineCounter = new LineCounter(), document = parseDocument(text, { lineCounter });
  const paths = pathsIn(data).slice(1), file = "s";
  const placeOf = ({ range }: Node) => {
    const { line, col } = lineCounter.linePos(range![0]);
    return { file, line, column: col };
  };
  for (let compared = 0; compared < 12;) {
    const path = pick(paths), node = document.getIn(path, true) as Node | undefined;
    if (!node || "|>".includes(text[node.range![0]])) continue;
    assertEquals(locate(text, file, path), placeOf(node));
    compared++;
    if (typeof path.at(-1) === "number") continue;
    const { items } = document.getIn(path.slice(0, -1)) as { items: { key: Node; value: Node }[] };
    const { key } = items.find(({ value }) => value === node)!;
    assertEquals(locate(text, file, [...path, THE_KEY]), placeOf(key));
  }
}

describe("long YAML, which is read in pieces", () => {
  const documents = Array.from({ length: 12 }, randomDocument);

  it("gives the data that was written", () => {
    for (const { data, text } of documents) {
      assert(text.length > 12_000);
      assertEquals(parseYaml(text, ""), data);
    }
  });

  it("puts each value and key where another parser does", () => {
    for (const { data, text } of documents) comparePlaces(text, data, locateInYaml);
  });

  it("merges maps as another parser does", () => {
    const item = (i: number) =>
      `- &a${i + 2} { k${i % 7}: ${i}, <<: [*a${below(2)}, { k1: 0 }] }\n`;
    const text = "x: [&a0 { k0: a }, &a1 { k1: b }]\nobjects: # all\n" +
      Array.from({ length: 400 }, (_, i) => item(i)).join("") + "last: { <<: *a9, k2: c }\n";
    assertEquals(
      parseYaml(text, ""),
      parseDocument(text, { merge: true }).toJS({ maxAliasCount: -1 }),
    );
  });

  it("has a slip in its syntax where the whole text has it", () => {
    const item = "  - type: sphere\n    center: [1, 2, 3]\n  - { type: box, name: 'a' }\n";
    const sound = `objects:\n${item.repeat(150)}lights: []\n`;
    let faults = 0;
    // Every place near the first cut, where a bracket or a quote is left open across it.
    for (let at = 4000; at < 4250; at++) {
      const text = sound.slice(0, at) + pick(["", "[", '"', "{", ": "]) + sound.slice(at + 1);
      try {
        assertEquals(parseEvents(text, {})[0].type, EVENT_ID.DOCUMENT);
      } catch (whole) {
        assert(whole instanceof YAMLException);
        const { line, column } = assertThrows(() => parseYaml(text, ""), InputError).details;
        assertEquals([line, column], [whole.mark!.line + 1, whole.mark!.column + 1], `At ${at}`);
        faults++;
      }
    }
    assert(faults > 80);
  });
});

describe("JSON", () => {
  it("has each value and key where another parser has it", () => {
    for (const indent of ["", " ", "\t", "", "  "]) {
      const { data } = randomDocument();
      comparePlaces(JSON.stringify(data, null, indent), data, locateInJson);
    }
  });

  it("points at the nearest holder of what is missing", () => {
    const text = '{"a": {"b": [1]}, "c": 2}', place = { file: "", line: 1, column: 7 };
    assertEquals(locateInJson(text, "", ["a", "c"]), place);
  });
});
