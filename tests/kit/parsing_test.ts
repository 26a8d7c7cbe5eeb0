import { assertEquals, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { InputError } from "../../core/mod.ts";
import { Scanner, Triangulator, TupleList, VertexWelder } from "../../kit/parsing.ts";
import { seeded } from "../_support/random.ts";

const parse = (text: string) => new Scanner(new TextEncoder().encode(text)).number("a test");

describe("numbers read from bytes", () => {
  it("equal the language's own to the last bit", () => {
    const random = seeded(1);
    for (let i = 0; i < 20_000; i++) {
      const value = (random() - 0.5) * 10 ** (random() * 70 - 35), digits = i % 21;
      for (const text of [`${value}`, value.toFixed(digits), value.toExponential(digits)]) {
        assertEquals(parse(text), Number(text), text);
      }
    }
  });

  it("take the forms that people and old programs write", () => {
    const forms = {
      "+.5": 0.5,
      "2.": 2,
      "2.E+01": 20,
      "045": 45,
      "1,5": 1.5,
      "1.5D2": 150,
      "−3": -3,
    };
    for (const [text, value] of Object.entries(forms)) assertEquals(parse(text), value, text);
  });

  it("refuse what is not one finite number", () => {
    const words = ". - 1e e5 1.2.3 1,234.5 0x10 3.1+e2 5px nan -inf 1e999 1.#QNAN -1.#IND00";
    for (const text of words.split(" ")) assertThrows(() => parse(text), InputError, `"${text}"`);
  });
});

describe("TupleList", () => {
  it("keeps its numbers as it grows, in shared memory", () => {
    const list = new TupleList(Uint32Array, 2, "vertices");
    for (let i = 0; i < 1000; i++) {
      const at = list.add();
      list.values.set([2 * i, 2 * i + 1], at);
    }
    assertEquals([...list.finish()], [...Array(2000).keys()]);
    assertEquals(list.finish().buffer instanceof SharedArrayBuffer, true);
  });

  it("refuses a count past its limit before it allocates", () => {
    assertThrows(() => new TupleList(Float64Array, 3, "vertices", 1e12), InputError, "limit");
  });
});

describe("VertexWelder", () => {
  it("numbers vertices as a map of their text does, with -0 equal to 0", () => {
    const random = seeded(2), welder = new VertexWelder(3), known = new Map<string, number>();
    for (let i = 0; i < 5000; i++) {
      const vertex = [0, 1, 2].map(() => Math.round(10 * random() - 5));
      if (!known.has(vertex.join())) known.set(vertex.join(), known.size);
      welder.vertex.set(vertex);
      assertEquals(welder.weld(), known.get(vertex.join()));
    }
  });
});

describe("Triangulator", () => {
  it("cuts a concave face along its inner diagonal, in every layer", () => {
    const faces = new Triangulator(2, 2), dart = [0, 0, 0, 2, 1, 0, 4, 0, 0, 2, 3, 0];
    faces.add([0, 1, 2, 3], 4);
    faces.annotate(1, [10, 11, 12, 13], 4);
    const [vertices, others] = faces.finish(Float64Array.from(dart), () => {});
    assertEquals([...vertices].sort(), [0, 1, 1, 2, 3, 3]);
    assertEquals([...others], [...vertices].map((vertex) => vertex + 10));
  });
});
