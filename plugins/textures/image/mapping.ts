import { type Surface, Vec3 } from "../../../core/mod.ts";
import { Footprint } from "../_footprint.ts";
import { Placement, type PlacementSettings } from "../_placement.ts";

/** Where u and v come from. */
export type Projection = "uv" | "planar" | "cylindrical" | "spherical";

interface Settings extends PlacementSettings {
  readonly mapping: Projection;
  readonly uvSet: number;
  readonly scale: readonly number[];
  readonly rotate: number;
  readonly offset: readonly number[];
}

/** Finds where in an image a point lies, and how much of it a pixel covers there. */
export class Mapping {
  /** The diameters of the pixel in the image, after `locate`. */
  readonly footprint = new Footprint();
  readonly #projection: Projection;
  readonly #secondSet: boolean;
  readonly #placement: Placement;
  /** The 2 × 3 matrix of `scale`, `rotate` and `offset`. */
  readonly #matrix: Float64Array;
  readonly #point = new Vec3();

  constructor(settings: Settings) {
    const { scale: [u, v], offset } = settings, angle = settings.rotate * Math.PI / 180;
    const cos = Math.cos(angle), sin = Math.sin(angle);
    this.#matrix = Float64Array.of(cos * u, -sin * v, offset[0], sin * u, cos * v, offset[1]);
    this.#projection = settings.mapping;
    this.#secondSet = settings.uvSet === 1;
    this.#placement = new Placement(settings);
  }

  /** Writes the position as (u, v, 0), and sets `footprint`. */
  locate(surface: Surface, out: Vec3): void {
    if (this.#projection === "uv") {
      const uv = this.#secondSet && surface.vertex.hasUv ? surface.vertex : surface;
      out.set(uv.u, uv.v, 0);
      this.footprint.inTexture(surface, uv);
    } else {
      this.#project(out.copy(this.#placement.point(surface, this.#point.copy(surface.point))));
      this.footprint.inSpace(surface);
      this.#projectDiameter(surface, out, this.footprint.across);
      this.#projectDiameter(surface, out, this.footprint.along);
    }
    this.#stretch(this.footprint.across);
    this.#stretch(this.footprint.along);
    this.#stretch(out).set(out.x + this.#matrix[2], out.y + this.#matrix[5], 0);
  }

  #stretch(uv: Vec3): Vec3 {
    const m = this.#matrix;
    return uv.set(m[0] * uv.x + m[1] * uv.y, m[3] * uv.x + m[4] * uv.y, 0);
  }

  #project(point: Vec3): Vec3 {
    const { x, y, z } = point;
    if (this.#projection === "planar") return point.set(x, y, 0);
    const turn = Math.atan2(y, x) / (2 * Math.PI);
    const v = this.#projection === "cylindrical"
      ? z
      : 0.5 + Math.atan2(z, Math.sqrt(x * x + y * y)) / Math.PI;
    return point.set(turn < 0 ? turn + 1 : turn, v, 0);
  }

  /** A finite difference, which takes the short way around the axis. */
  #projectDiameter(surface: Surface, centre: Vec3, diameter: Vec3): void {
    this.#project(this.#placement.vector(surface, diameter).add(this.#point)).subtract(centre);
    if (this.#projection !== "planar") diameter.x -= Math.round(diameter.x);
  }
}
