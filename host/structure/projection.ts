/** From the scene to the picture. A camera only makes rays, so its matrix is worked out from those. */
import { type Bounds, type Camera, Ray, type Sampler, Vec3 } from "../../core/mod.ts";
import { mapPoint, type Matrix } from "../../kit/transform.ts";

/** a · x + b · y + c · z + d. */
type Plane = readonly number[];

/** A point is seen at (x / w, y / w) on a film that runs from -1 to 1, and lies `depth` ahead. */
export type Projection = Readonly<Record<"x" | "y" | "w" | "depth", Plane>>;

/** Where an edge starts and ends: for each end x / w, y / w, depth / w and 1 / w. */
export type Segment = readonly number[];

/** Every ray leaves from one point of a lens, so that a thin lens acts as a pinhole. */
const FIXED: Sampler = { u: 0, v: 0, choice: 0, next(): void {}, start(): void {} };

/** Where the fit is checked, and by how much of the film it may be off. */
const CHECKS = [[0.9, 0.7], [-0.4, 0.2], [0.1, -0.8]], TOLERANCE = 1e-3;

/** The ray through a point of the film, as it would be without depth of field. */
export function filmRay(camera: Camera, x: number, y: number, out: Ray = new Ray()): Ray {
  out.tMin = 0, out.tMax = Infinity;
  camera.generate({ x, y }, FIXED, out);
  return out;
}

export function evaluate(plane: Plane, { x, y, z }: Vec3): number {
  return plane[0] * x + plane[1] * y + plane[2] * z + plane[3];
}

/** Undefined for a camera that bends straight lines. `size` is any length of the scene's scale. */
export function fitProjection(camera: Camera, size: number): Projection | undefined {
  const middle = filmRay(camera, 0, 0), ahead = middle.at(size, new Vec3());

  /** The plane of the rays that one film coordinate has the value `at` for. */
  function planeAt(axis: number, at: number): Plane {
    const [a, b] = [-1, 1].map((end) => axis ? filmRay(camera, end, at) : filmRay(camera, at, end));
    return planeThrough(
      a.origin,
      new Vec3().cross(a.direction, b.at(size, new Vec3()).subtract(a.origin)),
    );
  }

  /** The film's edges lie in the planes w + x = 0 and w - x = 0, and its middle in x = 0. */
  function fitAxis(axis: number): [x: Plane, w: Plane] {
    const [low, high] = [-1, 1].map((edge) => planeAt(axis, edge));
    const [plus, minus] = [low, high].map((plane) =>
      mix(plane, 1 / evaluate(plane, ahead), plane, 0)
    );
    return [mix(plus, 0.5, minus, -0.5), mix(plus, 0.5, minus, 0.5)];
  }

  const [x, w] = fitAxis(0), [y] = fitAxis(1);
  const fits = CHECKS.every(([across, up]) => {
    const point = filmRay(camera, across, up).at(2 * size, new Vec3()), scale = evaluate(w, point);
    return Math.hypot(evaluate(x, point) / scale - across, evaluate(y, point) / scale - up) <
      TOLERANCE;
  });
  return fits ? { x, y, w, depth: planeThrough(middle.origin, middle.direction) } : undefined;
}

function planeThrough(point: Vec3, normal: Vec3): Plane {
  return [...normal.toArray(), -normal.dot(point)];
}

function mix(a: Plane, timesA: number, b: Plane, timesB: number): Plane {
  return a.map((value, i) => value * timesA + b[i] * timesB);
}

const corner = new Vec3();

/** The eight corners of a box, each as x, y, depth and w. Bit 0 of the index picks x, and so on. */
export function projectCorners(
  projection: Projection,
  { min, max }: Bounds,
  toWorld: Matrix,
): number[][] {
  const { x, y, depth, w } = projection, corners = [];
  for (let i = 0; i < 8; i++) {
    corner.set(i & 1 ? max.x : min.x, i & 2 ? max.y : min.y, i & 4 ? max.z : min.z);
    mapPoint(toWorld, corner, corner);
    corners.push([
      evaluate(x, corner),
      evaluate(y, corner),
      evaluate(depth, corner),
      evaluate(w, corner),
    ]);
  }
  return corners;
}

/** How far inside each side of the view frustum a projected point lies. */
const FRUSTUM: readonly ((point: readonly number[]) => number)[] = [
  (point) => point[3] + point[0],
  (point) => point[3] - point[0],
  (point) => point[3] + point[1],
  (point) => point[3] - point[1],
  (point) => point[2],
];

export function isOutOfView(corners: readonly number[][]): boolean {
  return FRUSTUM.some((inside) => corners.every((point) => inside(point) < 0));
}

/** What is in view of a box's twelve edges, by Liang–Barsky clipping. */
export function edgesInView(corners: readonly number[][]): Segment[] {
  const segments: Segment[] = [];
  for (let i = 0; i < 8; i++) {
    for (let bit = 1; bit < 8; bit *= 2) {
      if (i & bit) continue;
      const a = corners[i], b = corners[i | bit];
      let start = 0, end = 1;
      for (const inside of FRUSTUM) {
        const from = inside(a), to = inside(b);
        if (from < 0) start = to < 0 ? 1 : Math.max(start, from / (from - to));
        else if (to < 0) end = Math.min(end, from / (from - to));
      }
      if (!(start < end)) continue;
      const segment = divided(a, b, start).concat(divided(a, b, end));
      if (segment.every(Number.isFinite)) segments.push(segment);
    }
  }
  return segments;
}

/** The point some way from `a` to `b`, after the perspective divide. */
function divided(a: readonly number[], b: readonly number[], share: number): number[] {
  const at = (i: number): number => a[i] + share * (b[i] - a[i]), scale = 1 / at(3);
  return [at(0) * scale, at(1) * scale, at(2) * scale, scale];
}
