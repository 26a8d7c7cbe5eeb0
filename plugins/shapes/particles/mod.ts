import {
  definePlugin,
  InputError,
  type LoadContext,
  type Reference,
  schema,
  shared,
  type Triple,
} from "../../../core/mod.ts";
import { sortIntoCells } from "./particle_grid.ts";
import { Metaballs } from "./metaballs.ts";
import { kernelOf } from "./kernel.ts";
import { typicalSpacing } from "./spacing.ts";

/** With more particles than this in the average cell, the radius is probably a mistake. */
const CROWD = 5000;

async function loadPositions(
  { file, positions }: { file?: Reference<"file">; positions?: readonly Triple[] },
  context: LoadContext,
): Promise<Float64Array> {
  if (file && positions) {
    throw new InputError('give either "file" or "positions"', { path: ["positions"] });
  }
  if (positions) return shared(Float64Array, positions.flat());
  if (!file) throw new InputError('particles need "file" or "positions"');
  const points = await context.read(file, "points");
  if (points.positions.length > 0) return points.positions;
  throw new InputError("the file holds no particles", { path: ["file"] });
}

/** A radius at which the particles just merge into a fluid with no holes. */
function suggestRadius(positions: Float64Array): number {
  const spacing = typicalSpacing(positions);
  return spacing ? Number((0.7 * spacing).toPrecision(2)) : 1;
}

export default definePlugin({
  api: 1,
  kind: "shape",
  name: "particles",
  description:
    "The smooth surface of a particle fluid. Each particle adds a bump, (1 − r²)³, to a " +
    "density field, and rays are solved against a level set of the sum itself, with no grid of " +
    "samples. It is a solid. Texture coordinates are longitude and latitude about its middle.",
  parameters: {
    file: schema.optional(schema.file, "A file of points."),
    positions: schema.optional(schema.list(schema.vector, 1), "The points, in place of a file."),
    radius: schema.optional(
      schema.positive,
      "A lone particle's radius. By default 0.7 times the typical spacing; it is printed.",
    ),
    reach: schema.optional(
      schema.between(1.1, 8),
      "How far a particle's density extends, in radii. More is smoother, and slower.",
      2,
    ),
  },
  examples: [{ positions: [[0, 0, 0], [1, 0, 0], [0.5, 0.9, 0], [0.5, 0.3, 1.1]], radius: 0.45 }],

  async load(params, context) {
    const positions = await loadPositions(params, context);
    const radius = params.radius ?? suggestRadius(positions);
    if (!params.radius) {
      context.note(`using radius ${radius} for ${positions.length / 3} particles`);
    }
    const grid = sortIntoCells(positions, kernelOf(radius, params.reach));
    if (grid.members.length > CROWD * grid.starts.length) {
      context.note(
        `thousands of particles overlap at radius ${radius}, which is slow to render; ` +
          `their spacing suggests ${suggestRadius(positions)}`,
      );
    }
    return grid;
  },

  create: (_params, _context, grid) => new Metaballs(grid),
});
