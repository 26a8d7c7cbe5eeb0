import { quote } from "../../../kit/parsing.ts";
import type { Entity } from "./entity.ts";
import { meanScale, pointAt } from "./transforms.ts";

/** For each basis and degree, the weights that give a segment's four cubic Bézier points. */
const TO_CUBIC_BEZIER: Readonly<Record<string, readonly (readonly number[])[]>> = {
  "bezier 3": [[1, 0, 0, 0], [0, 1, 0, 0], [0, 0, 1, 0], [0, 0, 0, 1]],
  "bezier 2": [[1, 0, 0], [1 / 3, 2 / 3, 0], [0, 2 / 3, 1 / 3], [0, 0, 1]],
  "bspline 3": [[1 / 6, 4 / 6, 1 / 6, 0], [0, 2 / 3, 1 / 3, 0], [0, 1 / 3, 2 / 3, 0], [
    0,
    1 / 6,
    4 / 6,
    1 / 6,
  ]],
  "bspline 2": [[1 / 2, 1 / 2, 0], [1 / 6, 5 / 6, 0], [0, 5 / 6, 1 / 6], [0, 1 / 2, 1 / 2]],
};

/** A curve as a line of the `curves` shape: cubic Bézier points in the world, each with a radius. */
export function bezierLine(entity: Entity): number[][] {
  const basis = entity.string("basis", "bezier"), degree = entity.integer("degree", 3, 2, 3);
  const rows = TO_CUBIC_BEZIER[`${basis} ${degree}`], step = basis === "bezier" ? degree : 1;
  if (!rows) throw entity.error(`expected bezier or bspline, found ${quote(basis)}`, "basis");
  const given = entity.numbers("P") ?? [], segments = (given.length / 3 - degree - 1) / step + 1;
  if (!Number.isInteger(segments) || segments < 1) {
    throw entity.error(
      `${given.length / 3} points make no ${basis} curve of degree ${degree}`,
      "P",
    );
  }
  if (entity.string("type", "flat") === "ribbon") {
    entity.warn("a ribbon curve is drawn as a round one");
  }
  entity.ignore("N", "splitdepth");
  const width = entity.number("width", 1), scale = meanScale(entity.transform) / 2;
  const [root, tip] = ["width0", "width1"].map((name) => entity.number(name, width) * scale);
  return Array.from({ length: 3 * segments + 1 }, (_, index) => {
    const segment = Math.min(Math.floor(index / 3), segments - 1),
      weights = rows[index - 3 * segment];
    const along = (axis: number): number =>
      weights.reduce((sum, weight, i) => sum + weight * given[3 * (segment * step + i) + axis], 0);
    return [
      ...pointAt(entity.transform, [along(0), along(1), along(2)]),
      root + (tip - root) * index / (3 * segments),
    ];
  });
}
