import { Bounds, type Ray, Vec3, type VolumeAsset } from "../../../core/mod.ts";
import {
  determinant,
  invert,
  mapBounds,
  mapTransposed,
  mapVector,
  type Matrix,
} from "../../../kit/transform.ts";

/** The affine map between the scene and a volume's grid, where samples lie at whole numbers. */
export class GridFrame {
  /** The signed volume of a cell. */
  readonly cellVolume: number;
  /** A bound on the coordinates that the map handles, which sets its rounding error. */
  readonly magnitude: number;
  readonly #origin: Vec3;
  readonly #toScene: Matrix;
  readonly #toGrid: Matrix;

  constructor({ origin, axes, size }: VolumeAsset) {
    this.#toScene = origin.flatMap((offset, row) => [...axes.map((axis) => axis[row]), offset]);
    this.#toGrid = invert(this.#toScene);
    this.cellVolume = determinant(this.#toScene);
    this.#origin = Vec3.of(origin);
    this.magnitude = axes.reduce(
      (sum, axis, i) => sum + Vec3.of(axis).norm1() * size[i],
      this.#origin.norm1(),
    );
  }

  /** Writes the same ray, with the same t, in grid coordinates. */
  rayToGrid(ray: Ray, out: Ray): Ray {
    out.copy(ray);
    this.pointToGrid(out.origin);
    mapVector(this.#toGrid, out.direction, out.direction);
    return out;
  }

  /** Subtracting the origin first keeps the digits of a volume that lies far away. */
  pointToGrid(point: Vec3): Vec3 {
    return mapVector(this.#toGrid, point.subtract(this.#origin), point);
  }

  gradientToScene(gradient: Vec3): Vec3 {
    return mapTransposed(this.#toGrid, gradient, gradient);
  }

  /** The scene's box around a box of the grid. */
  boxToScene(box: Bounds): Bounds {
    return mapBounds(this.#toScene, new Bounds().copy(box));
  }
}
