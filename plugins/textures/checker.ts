import { definePlugin, schema, type Surface, type Texture, Vec3 } from "../../core/mod.ts";
import { Blend } from "./_blend.ts";
import { Footprint } from "./_footprint.ts";
import { Placement, placementParameters } from "./_placement.ts";

/** The integral from 0 to x of the wave that is 1 on even cells and -1 on odd ones. */
function integral(x: number): number {
  return 1 - Math.abs(x - 2 * Math.floor(x / 2) - 1);
}

/** How near, in texture coordinates, a cell's border must be to a face's edge to lie on it. */
const COINCIDENT = 1e-6;

function isEdge(coordinate: number): boolean {
  return Math.abs(Math.abs(coordinate - 0.5) - 0.5) < COINCIDENT;
}

function component({ x, y, z }: Vec3, axis: number): number {
  return axis === 0 ? x : axis === 1 ? y : z;
}

/** The product of a square wave along each axis, box-filtered in closed form. */
class Checker extends Blend {
  /** Undefined for squares in texture coordinates. */
  readonly #placement: Placement | undefined;
  readonly #frequency: number = 0;
  readonly #footprint = new Footprint();
  readonly #point = new Vec3();
  readonly #tangent = new Vec3();
  /** The footprint along each axis. */
  readonly #centers = new Float64Array(3);
  readonly #squaredWidths = new Float64Array(3);

  constructor(even: Texture, odd: Texture, placement: Placement | undefined, size: number) {
    super(even, odd);
    this.#placement = placement;
    this.#frequency = 1 / size;
  }

  protected measure(surface: Surface): void {
    const centers = this.#centers, { across, along } = this.#footprint, point = this.#point;
    if (this.#placement) this.#inSpace(surface, this.#placement);
    else {
      point.set(surface.u, surface.v, 0);
      this.#footprint.inTexture(surface);
    }
    centers[0] = point.x, centers[1] = point.y, centers[2] = point.z;
    this.#squaredWidths[0] = across.x * across.x + along.x * along.x;
    this.#squaredWidths[1] = across.y * across.y + along.y * along.y;
    this.#squaredWidths[2] = across.z * across.z + along.z * along.z;
    this.#filter(surface);
  }

  #inSpace(surface: Surface, placement: Placement): void {
    // A face that lies between two cells takes the one behind it, whatever the rounding.
    const { point: p, normal: n } = surface, back = 2 * surface.error;
    this.#point.set(p.x - back * n.x, p.y - back * n.y, p.z - back * n.z);
    this.#footprint.inSpace(surface);
    if (!placement.moves) return;
    placement.point(surface, this.#point);
    placement.vector(surface, this.#footprint.across);
    placement.vector(surface, this.#footprint.along);
  }

  /** Multiplies the means of the three waves over the footprint. */
  #filter(surface: Surface): void {
    let wave = 1;
    for (let axis = 0; axis < 3; axis++) {
      const x = this.#centers[axis] * this.#frequency;
      const reach = Math.sqrt(this.#squaredWidths[axis]) * this.#frequency / 2;
      const sharp = Math.floor(x - reach) === Math.floor(x + reach) ||
        reach < 0.25 && this.#endsAtBorder(surface, axis);
      if (sharp) wave *= 1 - 2 * (Math.floor(x) & 1);
      else wave *= (integral(x + reach) - integral(x - reach)) / (2 * reach);
    }
    this.share = (1 - wave) / 2;
  }

  /**
   * Whether the face ends on the nearest border between cells along an axis, so that the cell beyond
   * must not bleed in. Faces end where u or v is 0 or 1, and triangles where their sum is 1.
   */
  #endsAtBorder(surface: Surface, axis: number): boolean {
    const placement = this.#placement, { u, v } = surface;
    if (!placement || u < 0 || u > 1 || v < 0 || v > 1) return false;
    const perU = component(placement.vector(surface, this.#tangent.copy(surface.dpdu)), axis);
    const perV = component(placement.vector(surface, this.#tangent.copy(surface.dpdv)), axis);
    const x = this.#centers[axis], gap = Math.round(x * this.#frequency) / this.#frequency - x;
    if (Math.abs(perV) < COINCIDENT * Math.abs(perU)) return isEdge(u + gap / perU);
    if (Math.abs(perU) < COINCIDENT * Math.abs(perV)) return isEdge(v + gap / perV);
    return Math.abs(perU - perV) < COINCIDENT * Math.abs(perU) && isEdge(u + v + gap / perU);
  }
}

export default definePlugin({
  api: 1,
  kind: "texture",
  name: "checker",
  description: "A checkerboard of two colours or textures. It fades to their mean in the distance.",
  parameters: {
    even: schema.optional(schema.texture, "The cell that starts at the origin, and its like.", 0.8),
    odd: schema.optional(schema.texture, "The other cells.", 0.1),
    mapping: schema.optional(
      schema.oneOf("solid", "uv"),
      "Cubes that fill space, or squares in the shape's texture coordinates.",
      "solid",
    ),
    size: schema.optional(
      schema.positive,
      "The side of a cell. By default 1 for `solid`, and 0.125 for `uv`.",
    ),
    ...placementParameters,
  },
  examples: [{ even: "#f0ead6", odd: "#30343c", size: 0.5 }, { mapping: "uv" }],

  create({ even, odd, mapping, size, ...where }, context): Texture {
    const solid = mapping === "solid";
    size ??= solid ? 1 : 0.125;
    return new Checker(
      context.texture(even),
      context.texture(odd),
      solid ? new Placement(where) : undefined,
      size,
    );
  },
});
