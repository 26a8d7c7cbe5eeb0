import * as v from "npm:valibot@1.6.0";
import {
  definePlugin,
  InputError,
  LIMITS,
  type LoadContext,
  type Reference,
  schema,
  type Shape,
} from "../../../core/mod.ts";
import type { Point, Segment } from "../_splines/bezier.ts";
import { segmentsOf, type Spline, spline } from "../_splines/spline.ts";
import { Curves } from "./curves.ts";
import { packStrands, type Strands } from "./strands.ts";

interface Source {
  readonly lines?: readonly (readonly Point[])[];
  readonly file?: Reference<"file">;
  readonly pointsPerLine?: number;
}

const A_POINT = "a point: [x, y, z], or [x, y, z, radius] with a radius of 0 or more";
const withRadius = v.strictTuple(
  [schema.number, schema.number, schema.number, schema.nonNegative],
  A_POINT,
);
const point = v.union([schema.vector, withRadius], A_POINT);
const radii = v.union(
  [schema.positive, schema.list(schema.nonNegative, 1)],
  "a number above 0, or a list of numbers",
);

function* linesIn(positions: Float64Array, points: number): Iterable<Point[]> {
  for (let first = 0; first < positions.length; first += 3 * points) {
    const at = (i: number): number => positions[first + i];
    yield Array.from({ length: points }, (_, i) => [at(3 * i), at(3 * i + 1), at(3 * i + 2)]);
  }
}

async function loadLines(
  { lines, file, pointsPerLine }: Source,
  context: LoadContext,
): Promise<Iterable<readonly Point[]>> {
  if (lines && (file || pointsPerLine)) {
    throw new InputError('give either "lines", or "file" and "pointsPerLine"', { path: ["lines"] });
  }
  if (lines) return lines;
  if (!file) throw new InputError('curves need "lines" or "file"');
  const { positions } = await context.read(file, "points"), count = positions.length / 3;
  const points = pointsPerLine ?? Math.max(count, 2);
  if (count > 0 && count % points === 0) return linesIn(positions, points);
  throw new InputError(`the file holds ${count} points, which is not ${points} for each line`, {
    path: ["file"],
  });
}

/** Gives each control point a radius from a list, which is spread evenly over the line's segments. */
function withRadii(segments: readonly Segment[], list: readonly number[]): Segment[] {
  return segments.map((segment, index) =>
    segment.map(([x, y, z], i) => {
      const place = (index + i / (segment.length - 1)) / segments.length * (list.length - 1);
      const before = Math.floor(place), radius = list[before];
      return [x, y, z, radius + ((list[before + 1] ?? radius) - radius) * (place - before)];
    })
  );
}

function* sweep(
  lines: Iterable<readonly Point[]>,
  kind: Spline,
  list: readonly number[],
): Iterable<Segment[]> {
  let index = 0;
  for (const line of lines) {
    const path = ["lines", index++],
      stray = line.findIndex(({ length }) => length !== line[0].length);
    if (stray >= 0) {
      throw new InputError("either all the points of a line have a radius, or none", {
        path: [...path, stray],
      });
    }
    const segments = segmentsOf(line, kind, path);
    // A spline's radius may swing below 0 between its points.
    yield line[0].length === 3
      ? withRadii(segments, list)
      : segments.map((segment) => segment.map((point) => point.with(3, Math.max(point[3], 0))));
  }
}

export default definePlugin({
  api: 1,
  kind: "shape",
  name: "curves",
  description: "Tubes with round ends, such as hair, wire or neon: the true surface that a ball " +
    "sweeps along some lines. It is a solid. u runs along each line, and v around it.",
  parameters: {
    lines: schema.optional(
      schema.list(schema.list(point, 2), 1),
      "The points of each line. A fourth number is the radius there, in place of `radius`.",
    ),
    file: schema.optional(schema.file, "A file of points, in place of `lines`."),
    pointsPerLine: schema.optional(
      schema.integer(2, LIMITS.vertices),
      "How many of the file's points make one line; all if left out.",
    ),
    radius: schema.optional(
      radii,
      "The ball's radius. A list, such as [root, tip] or one for each point, is spread evenly along each line.",
      0.01,
    ),
    spline,
  },
  examples: [
    {
      lines: [[[-1, 0, 0], [-0.5, 0.8, 0.3], [0.3, -0.2, 0], [1, 0.6, -0.3]]],
      radius: [0.25, 0.05],
      spline: "catmull-rom",
    },
    {
      lines: [[[0, 0, 0], [1, 0, 0], [1, 1, 0]], [[0, 0.6, 0, 0.3], [0, 1, 1, 0.1]]],
      radius: 0.15,
    },
  ],

  async load(params, context): Promise<Strands> {
    const lines = sweep(await loadLines(params, context), params.spline, [params.radius].flat());
    return packStrands(lines, params.spline === "linear" ? 1 : 3);
  },

  create: (_params, _context, strands): Shape => new Curves(strands),
});
