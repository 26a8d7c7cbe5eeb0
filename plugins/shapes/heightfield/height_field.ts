import {
  Bounds,
  type Crossings,
  Hit,
  type Ray,
  roundoff,
  type Surface,
} from "../../../core/mod.ts";
import { TriangleSet } from "../../../kit/geometry.ts";
import { Boundary, CrossingCollector, faceNormal } from "../_field/crossing_collector.ts";
import { LevelSet } from "../_field/level_set.ts";
import type { HeightMap } from "./height_map.ts";
import { HeightTraversal } from "./traversal.ts";

// The triangle that was hit is shaded as a mesh of one, so that it gets all that a mesh's does.
const positions = new Float64Array(9), normals = new Float32Array(9), onFace = new Hit();
const indices = Uint32Array.of(0, 1, 2);
const flatFace = new TriangleSet({ positions, indices });
const smoothFace = new TriangleSet({ positions, indices, normals: { values: normals } });

/** The surface of a height map, and the solid between it and a level base. */
export class HeightField extends LevelSet {
  readonly count = 1;
  readonly #map: HeightMap;
  readonly #collector: CrossingCollector;
  readonly #traversal: HeightTraversal;
  readonly #perUnit: number = 0;
  readonly #face: TriangleSet;

  constructor(map: HeightMap, options: { base: number; smooth: boolean; capped: boolean }) {
    const box = new Bounds().set(0, 0, options.base, 1, 1, map.most * map.unit);
    super(box);
    this.#map = map;
    this.#perUnit = 1 / map.unit;
    this.#collector = new CrossingCollector(box, options.capped);
    this.#traversal = new HeightTraversal(map, this.#collector);
    if (!options.capped) this.crossings = undefined;
    this.#face = options.smooth ? smoothFace : flatFace;
  }

  protected search(_primitive: number, ray: Ray, out: Crossings, firstOnly: boolean): void {
    if (!this.#collector.begin(ray, out, firstOnly)) return;
    const { nx, ny } = this.#map,
      { origin: o, direction: d } = ray,
      inGrid = this.#traversal.ray;
    inGrid.origin.set(o.x * (nx - 1), o.y * (ny - 1), o.z * this.#perUnit);
    inGrid.direction.set(d.x * (nx - 1), d.y * (ny - 1), d.z * this.#perUnit);
    this.#traversal.run();
    this.#collector.finish();
  }

  protected describe(ray: Ray, hit: Hit, out: Surface): void {
    out.error += roundoff(this.box.min.norm1() + this.box.max.norm1());
    if (Math.abs(hit.v) !== Boundary.surface) return void faceNormal(hit, out.normal);
    const { nx, ny } = this.#map, x = out.point.x * (nx - 1), y = out.point.y * (ny - 1);
    const i = Math.min(Math.max(x | 0, 0), nx - 2), j = Math.min(Math.max(y | 0, 0), ny - 2);
    const a = x - i, b = y - j, isLower = a > b, { textured } = out;
    this.#loadCorner(0, i, j);
    this.#loadCorner(1, i + 1, isLower ? j : j + 1);
    this.#loadCorner(2, isLower ? i + 1 : i, j + 1);
    onFace.set(hit.t, isLower ? a - b : a, isLower ? b : b - a);
    out.textured = false;
    this.#face.surface(ray, onFace, out);
    out.textured = textured;
  }

  /** u and v are x and y. A side, which has only one of them, takes its height for the other. */
  protected override map(out: Surface): void {
    const { point: { x, y, z }, normal: n } = out, { min, max } = this.box, height = max.z - min.z;
    if (n.z > 0) {
      out.u = x, out.v = y;
      out.dpdu.set(1, 0, -n.x / n.z);
      out.dpdv.set(0, 1, -n.y / n.z);
      return;
    }
    const right = n.z < 0 ? out.dpdu.set(-1, 0, 0) : out.dpdu.set(-n.y, n.x, 0);
    out.u = 0.5 + (x - 0.5) * right.x + (y - 0.5) * right.y;
    out.v = n.z < 0 ? y : (z - min.z) / height || 0;
    out.dpdv.set(0, -n.z, n.z < 0 ? 0 : height);
  }

  /** A corner's normal comes from central differences, which are one-sided at the edge. */
  #loadCorner(corner: number, i: number, j: number): void {
    const { nx, ny, samples, unit } = this.#map, at = i + nx * j, to = 3 * corner;
    positions[to] = i / (nx - 1),
      positions[to + 1] = j / (ny - 1),
      positions[to + 2] = samples[at] * unit;
    const left = i > 0 ? 1 : 0,
      right = i < nx - 1 ? 1 : 0,
      down = j > 0 ? 1 : 0,
      up = j < ny - 1 ? 1 : 0;
    normals[to] = (samples[at - left] - samples[at + right]) * unit * (nx - 1) / (left + right);
    normals[to + 1] = (samples[at - down * nx] - samples[at + up * nx]) * unit * (ny - 1) /
      (down + up);
    normals[to + 2] = 1;
  }
}
