import * as v from "npm:valibot@1.6.0";
import {
  definePlugin,
  InputError,
  type LoadContext,
  type Reference,
  schema,
  type Shape,
  shared,
  type Triple,
} from "../../../core/mod.ts";
import { gridMesh } from "../_patches/grid_mesh.ts";
import { type Closure, PatchShape } from "../_patches/patch_shape.ts";
import { cutIntoPieces, type Pieces } from "../_patches/pieces.ts";
import { orient } from "../_triangles/orientation.ts";
import { findBoundaryVertex, type WeldedMesh } from "../_triangles/weld.ts";
import { BicubicSurface, PATCH, toPolynomials } from "./bicubic.ts";

/** The triangles of one patch's control net. */
const NET_TRIANGLES = 18;

const SIXTEEN = "a list of 16 points";
const patch = v.pipe(v.array(schema.vector, SIXTEEN), v.length(16, SIXTEEN));

async function loadPoints(
  { file, patches }: { file?: Reference<"file">; patches?: readonly (readonly Triple[])[] },
  context: LoadContext,
): Promise<Float64Array> {
  if (file && patches) {
    throw new InputError('give either "file" or "patches"', { path: ["patches"] });
  }
  if (patches) return Float64Array.from(patches.flat(2));
  if (!file) throw new InputError('a bezier needs "file" or "patches"');
  const { positions } = await context.read(file, "points");
  if (positions.length > 0 && positions.length % PATCH === 0) return positions;
  const cause = `the file holds ${positions.length / 3} points, which is not 16 for each patch`;
  throw new InputError(cause, { path: ["file"] });
}

/** Patches join where their control nets do, so the nets tell whether they close, and which way is out. */
function closureOf(nets: WeldedMesh): Closure | undefined {
  if (findBoundaryVertex(nets) >= 0) return undefined;
  const { orientable, reversed: triangles } = orient(nets);
  if (!triangles) return { orientable };
  const reversed = shared(Uint8Array, triangles.length / NET_TRIANGLES);
  // The middle of a net is the least likely to have shrunk to a line.
  return { orientable, reversed: reversed.map((_, patch) => triangles[NET_TRIANGLES * patch + 8]) };
}

/** The more patches there are, the smaller each looks, and the fewer pieces it is worth. */
function cut(polynomials: Float64Array): Pieces {
  const surface = new BicubicSurface(polynomials), charts = polynomials.length / PATCH;
  return cutIntoPieces(surface, {
    charts,
    depth: Math.max(2, Math.min(8, 18 - Math.ceil(Math.log2(charts)))),
    prepare(): void {
      const terms = polynomials.subarray(PATCH * surface.chart, PATCH * (surface.chart + 1));
      surface.noise = terms.reduce((sum, term) => sum + Math.abs(term), 0) * 2 ** -50;
    },
  });
}

export default definePlugin({
  api: 1,
  kind: "shape",
  name: "bezier",
  description: "Bicubic Bézier patches. Rays are solved against the true surface, not a mesh of " +
    "it. If every edge meets another or is a point, it is a solid and its normal points out; " +
    "otherwise the normal is ∂/∂u × ∂/∂v. A texture covers each patch once, with u along its rows.",
  parameters: {
    patches: schema.optional(schema.list(patch, 1), "The 16 control points of each, row by row."),
    file: schema.optional(
      schema.file,
      "A `.bpt` file, or any file of points with 16 for each patch.",
    ),
  },
  examples: [{
    patches: [
      Array.from(
        { length: 16 },
        (_, i) => [i % 4, i >> 2, [0, 2, -1, 0][i % 4] * [0.5, 1, 1, -0.5][i >> 2]],
      ),
    ],
  }],

  async load(params, context) {
    const nets = gridMesh(await loadPoints(params, context), 4);
    const polynomials = toPolynomials(nets.positions, shared(Float64Array, nets.positions.length));
    return { polynomials, pieces: cut(polynomials), closure: closureOf(nets) };
  },

  create(_params, context, { polynomials, pieces, closure }): Shape {
    return new PatchShape(new BicubicSurface(polynomials), pieces, context, closure);
  },
});
