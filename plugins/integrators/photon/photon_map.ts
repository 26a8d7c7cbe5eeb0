import { type Bsdf, type Color, Scatter, type Surface, Vec3 } from "../../../core/mod.ts";
import { evaluateForRadiance } from "../_path_state.ts";

/** The numbers of one photon: where it landed, the direction it came from, and its flux. */
const POSITION = 0, DIRECTION = 3, FLUX = 6, STRIDE = 9;

/**
 * The photons that have landed, in a hashed grid whose cells are as wide as the gathering disk.
 * Their order depends only on the order in which they were added, and so does every sum over them.
 */
export class PhotonMap {
  readonly #inMedium: boolean;
  #photons = new Float64Array(1024 * STRIDE);
  #count = 0;
  #radius = 1;
  /** The photons' offsets, bucket by bucket, and where each bucket starts among them. */
  #order = new Int32Array(0);
  #starts = new Int32Array(2);

  /** The buckets that the current gathering has been through. */
  readonly #visited = new Int32Array(8);
  readonly #toLight = new Vec3();
  readonly #scatter = new Scatter();

  /** In a medium, photons are gathered from a ball, and not from a disk. */
  constructor(inMedium: boolean) {
    this.#inMedium = inMedium;
  }

  /** Drops all photons. */
  clear(): void {
    this.#count = 0;
  }

  /** Stores a photon that has arrived at a point from the side of `toLight`. */
  add(point: Vec3, toLight: Vec3, flux: Color): void {
    const at = this.#count++ * STRIDE;
    if (at === this.#photons.length) {
      const larger = new Float64Array(2 * at);
      larger.set(this.#photons);
      this.#photons = larger;
    }
    this.#store(at + POSITION, point.x, point.y, point.z);
    this.#store(at + DIRECTION, toLight.x, toLight.y, toLight.z);
    this.#store(at + FLUX, flux.r, flux.g, flux.b);
  }

  #store(at: number, first: number, second: number, third: number): void {
    this.#photons[at] = first;
    this.#photons[at + 1] = second;
    this.#photons[at + 2] = third;
  }

  /** Sorts the photons into buckets, by counting, for gathering within `radius`. */
  index(radius: number): void {
    const photons = this.#photons, count = this.#count, perCell = 1 / (2 * radius);
    this.#radius = radius;
    const starts = this.#starts = new Int32Array(2 ** Math.ceil(Math.log2(count + 1)) + 1);
    const buckets = new Int32Array(count);
    for (let i = 0, at = POSITION; i < count; i++, at += STRIDE) {
      buckets[i] = this.#bucket(
        Math.floor(photons[at] * perCell),
        Math.floor(photons[at + 1] * perCell),
        Math.floor(photons[at + 2] * perCell),
      );
      starts[buckets[i]]++;
    }
    for (let bucket = 1; bucket < starts.length; bucket++) starts[bucket] += starts[bucket - 1];
    this.#order = new Int32Array(count);
    for (let i = 0; i < count; i++) this.#order[--starts[buckets[i]]] = i * STRIDE;
  }

  /** Teschner et al., "Optimized Spatial Hashing for Collision Detection of Deformable Objects". */
  #bucket(i: number, j: number, k: number): number {
    const hash = Math.imul(i, 73_856_093) ^ Math.imul(j, 19_349_663) ^ Math.imul(k, 83_492_791);
    return hash & (this.#starts.length - 2);
  }

  /** Estimates the radiance that the photons near a point send toward the viewer. */
  radiance(surface: Surface, bsdf: Bsdf, out: Color): void {
    out.fill(0);
    if (this.#count === 0) return;
    const { x, y, z } = surface.point, perCell = 1 / (2 * this.#radius), visited = this.#visited;
    const i = Math.floor(x * perCell - 0.5);
    const j = Math.floor(y * perCell - 0.5);
    const k = Math.floor(z * perCell - 0.5);
    for (let cell = 0; cell < 8; cell++) {
      const bucket = this.#bucket(i + (cell & 1), j + (cell >> 1 & 1), k + (cell >> 2));
      visited[cell] = bucket;
      // Two cells may share a bucket, whose photons must count once.
      let earliest = 0;
      while (visited[earliest] !== bucket) earliest++;
      if (earliest === cell) this.#gather(bucket, surface, bsdf, out);
    }
    const perDisk = 1 / (Math.PI * this.#radius * this.#radius);
    out.scale(this.#inMedium ? 15 / 8 * perDisk / this.#radius : 2 * perDisk);
  }

  /** Adds each photon of a bucket, weighted by Epanechnikov's kernel 1 - d² / r². */
  #gather(bucket: number, { point, shading }: Surface, bsdf: Bsdf, sum: Color): void {
    const photons = this.#photons, perRadiusSquared = 1 / (this.#radius * this.#radius);
    for (let i = this.#starts[bucket], end = this.#starts[bucket + 1]; i < end; i++) {
      const at = this.#order[i];
      const dx = photons[at] - point.x, dy = photons[at + 1] - point.y;
      const dz = photons[at + 2] - point.z;
      const kernel = 1 - (dx * dx + dy * dy + dz * dz) * perRadiusSquared;
      if (kernel <= 0) continue;

      const from = at + DIRECTION, flux = at + FLUX;
      const toLight = this.#toLight.set(photons[from], photons[from + 1], photons[from + 2]);
      // The density of photons already holds the cosine that the BSDF's weight includes.
      const cosine = this.#inMedium ? 1 : Math.abs(shading.dot(toLight));
      if (cosine === 0) continue;
      const weight = evaluateForRadiance(bsdf, toLight, this.#scatter).scale(kernel / cosine);
      sum.r += weight.r * photons[flux];
      sum.g += weight.g * photons[flux + 1];
      sum.b += weight.b * photons[flux + 2];
    }
  }
}
