/** Every shape as a manifest gives it, beside its equations, which share no code with the plugins. */
export type Field = (x: number, y: number, z: number) => number;

/** The zeros of `f` at which `keep` holds. The normal is the gradient of `f`. */
export interface Wall {
  f: Field;
  keep?: (x: number, y: number, z: number) => boolean;
}

export interface Fixture {
  name: string;
  /** It lies within a distance of 3 from the origin, unless it is endless. */
  object: Record<string, unknown>;
  definitions?: Record<string, unknown>;
  walls: Wall[];
  /** For a solid, what is negative inside. */
  inside?: Field;
}

const { abs, atan2, max, min, sqrt, PI } = Math;
const norm = (x: number, y: number, z = 0) => sqrt(x * x + y * y + z * z);

function solid(name: string, object: Fixture["object"], f: Field): Fixture {
  return { name, object, walls: [{ f }], inside: f };
}

function open(name: string, object: Fixture["object"], f: Field, keep?: Wall["keep"]): Fixture {
  return { name, object, walls: [{ f, keep }] };
}

function wedge(phiMin: number, phiMax: number) {
  return (x: number, y: number) => (atan2(y, x) * 180 / PI - phiMin + 720) % 360 <= phiMax - phiMin;
}

function ball(cx: number, cy: number, cz: number, radius: number): Field {
  return (x, y, z) => norm(x - cx, y - cy, z - cz) - radius;
}

const cube: Field = (x, y, z) => max(abs(x), abs(y), abs(z)) - 1;
const between = (z: number, low: number, high: number) => max(low - z, z - high);

// A cone from (-1, 0, -1) to (1, 1, 1), whose axis is (2, 1, 2) / 3 and 3 long.
const ENDS = { from: [-1, 0, -1], to: [1, 1, 1] };
const along: Field = (x, y, z) => (2 * (x + 1) + y + 2 * (z + 1)) / 3;
function slanted(base: number, top: number): Field {
  return (x, y, z) => {
    const s = along(x, y, z);
    return norm(x + 1 - 2 * s / 3, y - s / 3, z + 1 - 2 * s / 3) - base - (top - base) * s / 3;
  };
}
const withinEnds = (x: number, y: number, z: number) => between(along(x, y, z), 0, 3) <= 0;

// Polygons lie in the plane z = x / 2 - y / 4, and hold the points that they wind around.
const lift = (loop: number[][]) => loop.map(([x, y]) => [x, y, x / 2 - y / 4]);
const tilted: Field = (x, y, z) => z - x / 2 + y / 4;
function winds(loop: number[][], x: number, y: number): boolean {
  const angles = loop.map(([px, py], i) => {
    const [qx, qy] = loop[(i + 1) % loop.length];
    return atan2(
      (px - x) * (qy - y) - (py - y) * (qx - x),
      (px - x) * (qx - x) + (py - y) * (qy - y),
    );
  });
  return abs(angles.reduce((a, b) => a + b)) > PI;
}
function polygon(name: string, border: number[][], holes: number[][][] = []): Fixture {
  const object = { type: "polygon", vertices: lift(border), holes: holes.map(lift) };
  const keep = (x: number, y: number) => winds(border, x, y) && !holes.some((h) => winds(h, x, y));
  return open(name, object, tilted, keep);
}
const GEAR = Array.from({ length: 144 }, (_, i) => {
  const radius = i % 4 < 2 ? 2 : 1.5;
  return [radius * Math.cos(i * PI / 72), radius * Math.sin(i * PI / 72)];
});
const TRIANGLE = [[-1, -1], [2, -0.5], [0, 1.5]];

const waisted = (sign: number): Field => (x, y, z) =>
  (x / 0.8) ** 2 + (y / 0.5) ** 2 - (z / 0.7) ** 2 - sign;
const HYPERBOLOID = { type: "hyperboloid", radii: [0.8, 0.5, 0.7] };
const bowl: Field = (x, y, z) => 2 * (x * x + y * y) / 1.5 ** 2 - z;
const PARABOLOID = { type: "paraboloid", radius: 1.5, height: 2 };
const tube = (major: number, minor: number): Field => (x, y, z) =>
  norm(norm(x, y) - major, z) - minor;
const torus = (majorRadius: number, minorRadius: number) => ({
  type: "torus",
  majorRadius,
  minorRadius,
});
const egg: Field = (x, y, z) => norm(x / 2, y / 0.7, (z - 0.5) / 1.2) - 1;
const EGG = { type: "ellipsoid", center: [0, 0, 0.5], radii: [2, 0.7, 1.2] };
const quadric = (...coefficients: number[]) => ({ type: "quadric", coefficients });

const DROPS = [[0, 0, 0], [1.3, 0, 0], [0.5, 1.2, 0.3], [-1, -0.5, 0.8]];
const density: Field = (x, y, z) =>
  DROPS.reduce(
    (sum, [a, b, c]) => sum + max(0, 1 - (norm(x - a, y - b, z - c) / 1.2) ** 2) ** 3,
    0,
  );

const trilinear: Field = (x, y, z) => x * y * z + 0.3 * x * y - 0.2 * z + 0.1 * x;
const SAMPLES = Array.from(
  { length: 27 },
  (_, i) => trilinear(i % 3 - 1, Math.floor(i / 3) % 3 - 1, Math.floor(i / 9) - 1),
);

const BALLS = [{ type: "sphere", center: [-0.6, 0, 0] }, { type: "sphere", center: [0.7, 0.3, 0] }];
const [left, right] = [ball(-0.6, 0, 0, 1), ball(0.7, 0.3, 0, 1)];
/** A cubic Bézier curve's coordinate, straight from the Bernstein basis. */
const cubic = ([a, b, c, d]: number[], s: number) =>
  a * (1 - s) ** 3 + 3 * b * s * (1 - s) ** 2 + 3 * c * s * s * (1 - s) + d * s ** 3;
const THIRDS = [-1.5, -0.5, 0.5, 1.5], WAVE = [0.6, 2.5, -0.4, 1.2];
/** The curve with the control points (THIRDS, WAVE), as a function of its first coordinate. */
const wave = (x: number) => cubic(WAVE, (x + 1.5) / 3);
const WAVY = THIRDS.map((x, i) => [x, WAVE[i]]);
const straight = (a: number[], b: number[]) =>
  [1, 2].map((k) => a.map((x, i) => x + (b[i] - x) * k / 3));

/** The distance to a loop, negative inside it. */
function loopDistance(loop: number[][], x: number, y: number): number {
  const gaps = loop.map(([px, py], i) => {
    const [qx, qy] = loop[(i + 1) % loop.length], [dx, dy] = [qx - px, qy - py];
    const s = min(max(((x - px) * dx + (y - py) * dy) / (dx * dx + dy * dy), 0), 1);
    return norm(x - px - s * dx, y - py - s * dy);
  });
  return min(...gaps) * (winds(loop, x, y) ? -1 : 1);
}
const COLLAR = [[0.5, -1], [0.5, 1], [1.2, 1], [0.9, 0], [2, -1]];
const ARROW = [[-2, -1], [0, 0], [2, -1], [0, 2]];
const CUTS = [[[-0.5, 0.5], [0.5, 0.4], [0, 1.2]], [[0.2, 0.7], [2, 0.6], [2, 1.1]]];

const HEIGHTS = Array.from(
  { length: 19 * 6 },
  (_, i) => 0.5 * Math.sin(i % 19 / 2) + 0.2 * Math.cos(i * i),
);
/** The heights over the square ±1.5. Each triangle is the plane through its three corners. */
const terrain: Field = (x, y, z) => {
  const [gx, gy] = [(x + 1.5) * 6, (y + 1.5) * 5 / 3];
  const [i, j] = [min(max(Math.floor(gx), 0), 17), min(max(Math.floor(gy), 0), 4)];
  const [a, b] = [gx - i, gy - j], at = (di: number, dj: number) => HEIGHTS[i + di + 19 * (j + dj)];
  return z - (1 - max(a, b)) * at(0, 0) - min(a, b) * at(1, 1) -
    abs(a - b) * (a > b ? at(1, 0) : at(0, 1));
};
const widened = (more: object) => ({
  type: "group",
  children: [{
    ...{ type: "heightfield", size: [19, 6], values: HEIGHTS, ...more },
    transform: [{ scale: [3, 3, 1] }, { translate: [-1.5, -1.5, 0] }],
  }],
});
const square = (x: number, y: number) => max(abs(x), abs(y)) - 1.5;

/** A patch over the square ±1.5 whose heights are a product, so that its surface is one too. */
const sheet = (across: number[], along: number[]) =>
  THIRDS.flatMap((y, j) => THIRDS.map((x, i) => [x, y, across[i] * along[j]]));
const heightOf = (across: number[], along: number[], x: number, y: number) =>
  cubic(across, (x + 1.5) / 3) * cubic(along, (y + 1.5) / 3);
const [HUMP, LEANING] = [[0, 1.2, 1.2, 0], [0, 2, 0.5, 0]];

/** The least of |p - c(s)| - r(s), by a scan and then by ternary search. */
function swept(ballAt: (s: number) => number[]): Field {
  const balls = Array.from({ length: 17 }, (_, i) => ballAt(i / 16));
  return (x, y, z) => {
    const gap = ([a, b, c, r]: number[]) => norm(x - a, y - b, z - c) - r, gaps = balls.map(gap);
    if (min(...gaps) > 0.25) return min(...gaps);
    return min(...gaps.map((here, i) => {
      if (here > gaps[i - 1] || here > gaps[i + 1]) return here;
      let low = max(i - 1, 0) / 16, high = min(i + 1, 16) / 16;
      for (let step = 0; step < 42; step++) {
        const [a, b] = [0.51 * low + 0.49 * high, 0.49 * low + 0.51 * high];
        if (gap(ballAt(a)) < gap(ballAt(b))) high = b;
        else low = a;
      }
      return min(here, gap(ballAt(low)));
    }));
  };
}
const BENT = [[-1.5, 0, 0, 0.7], [0, 1, 0.3, 0.4], [0.8, -1, 0, 0.6]];
const legs = [0, 1].map((i) => swept((s) => BENT[i].map((a, k) => a + (BENT[i + 1][k] - a) * s)));
const CURL = [[-1.8, -0.6, 0.6, 1.8], [-0.5, 2, -1.5, 0.5], [0, 0.5, 1, -0.5]];

const csg = (operation: string, ...children: unknown[]) => ({ type: "csg", operation, children });

export const FIXTURES: Fixture[] = [
  solid(
    "sphere",
    { type: "sphere", center: [0.3, -0.2, 0.5], radius: 1.5 },
    ball(0.3, -0.2, 0.5, 1.5),
  ),
  open(
    "cut sphere",
    { type: "sphere", radius: 2, thetaMin: 60, thetaMax: 120, phiMin: -100, phiMax: 130 },
    ball(0, 0, 0, 2),
    (x, y, z) => abs(z) <= 1 && wedge(-100, 130)(x, y),
  ),
  open(
    "dome",
    { type: "sphere", radius: 2, thetaMax: 60 },
    ball(0, 0, 0, 2),
    (_x, _y, z) => z >= 1,
  ),
  solid("ellipsoid", EGG, egg),
  open("cut ellipsoid", { ...EGG, phiMin: 30, phiMax: 160 }, egg, wedge(30, 160)),
  solid(
    "plane",
    { type: "plane", point: [1, 0, 0], normal: [1, 2, -3] },
    (x, y, z) => x - 1 + 2 * y - 3 * z,
  ),
  solid(
    "box",
    { type: "box", min: [-1, -0.5, 0], max: [1.5, 1, 0.7] },
    (x, y, z) => max(between(x, -1, 1.5), between(y, -0.5, 1), between(z, 0, 0.7)),
  ),
  solid(
    "cylinder",
    { type: "cylinder", radius: 1.2, zMin: -0.5, zMax: 1.5 },
    (x, y, z) => max(norm(x, y) - 1.2, between(z, -0.5, 1.5)),
  ),
  open(
    "open cylinder",
    { type: "cylinder", ...ENDS, radius: 0.6, capped: false },
    slanted(0.6, 0.6),
    withinEnds,
  ),
  {
    name: "cut cylinder with caps",
    object: { type: "cylinder", radius: 1.5, zMin: -1, zMax: 1, phiMin: 20, phiMax: 290 },
    walls: [{ f: (x, y, z) => max(norm(x, y) - 1.5, abs(z) - 1), keep: wedge(20, 290) }],
  },
  solid(
    "cone",
    { type: "cone", radius: 1.5, height: 2 },
    (x, y, z) => max(norm(x, y) - 1.5 + 0.75 * z, -z),
  ),
  solid(
    "widening cone",
    { type: "cone", ...ENDS, radius: 0.3, topRadius: 1 },
    (x, y, z) => max(slanted(0.3, 1)(x, y, z), between(along(x, y, z), 0, 3)),
  ),
  open(
    "open cone",
    { type: "cone", ...ENDS, radius: 1, topRadius: 0.4, capped: false },
    slanted(1, 0.4),
    withinEnds,
  ),
  open(
    "cut ring",
    { type: "disk", radius: 2, innerRadius: 0.8, height: 0.5, phiMin: 45, phiMax: 300 },
    (_x, _y, z) => z - 0.5,
    (x, y) => between(norm(x, y), 0.8, 2) <= 0 && wedge(45, 300)(x, y),
  ),
  solid(
    "capped paraboloid",
    { ...PARABOLOID, capped: true },
    (x, y, z) => max(bowl(x, y, z), z - 2),
  ),
  open(
    "cut paraboloid",
    { ...PARABOLOID, phiMax: 200 },
    bowl,
    (x, y, z) => z <= 2 && wedge(0, 200)(x, y),
  ),
  solid(
    "capped hyperboloid",
    { ...HYPERBOLOID, zMin: -0.6, zMax: 1.2, capped: true },
    (x, y, z) => max(waisted(1)(x, y, z), between(z, -0.6, 1.2)),
  ),
  open(
    "cut hyperboloid",
    { ...HYPERBOLOID, phiMin: -60, phiMax: 200 },
    waisted(1),
    (x, y, z) => abs(z) <= 1.4 && wedge(-60, 200)(x, y),
  ),
  solid(
    "two capped sheets",
    { ...HYPERBOLOID, sheets: 2, zMin: -1.5, zMax: 1.8, capped: true },
    (x, y, z) => max(waisted(-1)(x, y, z), between(z, -1.5, 1.8)),
  ),
  open(
    "one of two sheets",
    { ...HYPERBOLOID, sheets: 2, zMin: -0.2, zMax: 1.9 },
    waisted(-1),
    (_x, _y, z) => between(z, 0, 1.9) <= 0,
  ),
  solid(
    "bounded quadric",
    quadric(1, 0.3, -0.2, 0.1, 2, 0.4, -0.3, 1.5, 0.2, -2),
    (x, y, z) =>
      x * x + 0.6 * x * y - 0.4 * x * z + 0.2 * x + 2 * y * y + 0.8 * y * z - 0.6 * y +
      1.5 * z * z + 0.4 * z - 2,
  ),
  solid("saddle", quadric(1, 0, 0, 0, -1, 0, 0, 0, 0.5, 0), (x, y, z) => x * x - y * y + z),
  solid("linear quadric", quadric(0, 0, 0, 1, 0, 0, 0.5, 0, 0, -1), (x, y) => 2 * x + y - 1),
  solid("torus", torus(1.5, 0.5), tube(1.5, 0.5)),
  solid("apple", torus(0.7, 1.2), tube(0.7, 1.2)),
  open(
    "cut torus",
    { ...torus(1.4, 0.8), phiMin: 100, phiMax: 250 },
    tube(1.4, 0.8),
    wedge(100, 250),
  ),
  open(
    "triangle",
    { type: "triangle", vertices: lift(TRIANGLE) },
    tilted,
    (x, y) => winds(TRIANGLE, x, y),
  ),
  polygon("convex polygon", [[-1, -1], [2, -0.5], [1.5, 1], [-0.5, 1.5]]),
  polygon("concave polygon", [[-2, -1], [0, 0], [2, -1], [0, 2]]),
  polygon("gear with holes", GEAR, [[[-1, 0], [0, 1], [-0.2, -0.8]], [[0.3, 0], [1, 0], [1, 0.6], [
    0.3,
    0.6,
  ]]]),
  solid("mesh", {
    type: "mesh",
    positions: [[2, 0, 0], [-2, 0, 0], [0, 2, 0], [0, -2, 0], [0, 0, 2], [0, 0, -2]],
    indices: [[0, 2, 4], [2, 1, 4], [1, 3, 4], [3, 0, 4], [2, 0, 5], [1, 2, 5], [3, 1, 5], [
      0,
      3,
      5,
    ]],
  }, (x, y, z) => abs(x) + abs(y) + abs(z) - 2),
  open(
    "parametric",
    { type: "parametric", x: "u", y: "v", z: "sin(2*u) * cos(v) / 2", u: [-1.5, 1.5], v: [-1, 2] },
    (x, y, z) => z - Math.sin(2 * x) * Math.cos(y) / 2,
    (x, y) => abs(x) <= 1.5 && between(y, -1, 2) <= 0,
  ),
  solid(
    "closed parametric, wound inward",
    {
      type: "parametric",
      where: { ring: "1.5 + 0.5*cos(u)" },
      ...{ x: "ring*cos(v)", y: "ring*sin(v)", z: "0.5*sin(u)", u: [0, "2*pi"], v: [0, "2*pi"] },
    },
    tube(1.5, 0.5),
  ),
  solid(
    "implicit",
    {
      type: "implicit",
      f: "x^4 + y^4 + z^4 - x*y - 1",
      bounds: { min: [-2, -2, -2], max: [2, 2, 2] },
    },
    (x, y, z) => x ** 4 + y ** 4 + z ** 4 - x * y - 1,
  ),
  {
    name: "isosurface",
    object: {
      type: "isosurface",
      isovalue: 0.05,
      size: [3, 3, 3],
      values: SAMPLES,
      origin: [-1, -1, -1],
    },
    walls: [{ f: (x, y, z) => 0.05 - trilinear(x, y, z), keep: (x, y, z) => cube(x, y, z) <= 0 }],
    inside: (x, y, z) => max(0.05 - trilinear(x, y, z), cube(x, y, z)),
  },
  solid(
    "particles",
    { type: "particles", positions: DROPS, radius: 0.6, reach: 2 },
    (x, y, z) => 0.75 ** 3 - density(x, y, z),
  ),
  solid(
    "lathe of lines",
    { type: "lathe", profile: [...COLLAR, COLLAR[0]] },
    (x, y, z) => loopDistance(COLLAR, norm(x, y), z),
  ),
  solid(
    "lathe of cubics",
    {
      type: "lathe",
      spline: "bezier",
      profile: [
        [-1.5, 0],
        ...straight([-1.5, 0], WAVY[0]),
        ...WAVY,
        ...straight(WAVY[3], [1.5, 0]),
        [1.5, 0],
      ]
        .map(([z, r]) => [r, z]),
    },
    (x, y, z) => max(norm(x, y) - wave(z), abs(z) - 1.5),
  ),
  open(
    "cut lathe",
    {
      type: "lathe",
      spline: "bezier",
      profile: WAVY.map(([z, r]) => [r, z]).reverse(),
      phiMax: 250,
    },
    (x, y, z) => norm(x, y) - wave(z),
    (x, y, z) => abs(z) <= 1.5 && wedge(0, 250)(x, y),
  ),
  solid(
    "prism with holes that overlap",
    { type: "prism", outline: ARROW.toReversed(), holes: CUTS, height: 1.2 },
    (x, y, z) =>
      max(
        loopDistance(ARROW, x, y),
        ...CUTS.map((cut) => -loopDistance(cut, x, y)),
        between(z, 0, 1.2),
      ),
  ),
  solid(
    "curved prism",
    {
      type: "prism",
      spline: "bezier",
      outline: [
        ...WAVY,
        ...straight(WAVY[3], [1.5, -1]),
        [1.5, -1],
        ...straight([1.5, -1], [-1.5, -1]),
      ]
        .concat([[-1.5, -1], ...straight([-1.5, -1], WAVY[0])]),
    },
    (x, y, z) => max(y - wave(x), -1 - y, abs(x) - 1.5, between(z, 0, 1)),
  ),
  {
    name: "height field",
    object: widened({}),
    walls: [{ f: terrain, keep: (x, y) => square(x, y) <= 0 }],
  },
  solid(
    "capped height field",
    widened({ capped: true, base: -1, smooth: false }),
    (x, y, z) => max(terrain(x, y, z), square(x, y), -1 - z),
  ),
  open(
    "Bézier patch",
    { type: "bezier", patches: [sheet(WAVE, [0.5, -1, 1, 0.2])] },
    (x, y, z) => z - heightOf(WAVE, [0.5, -1, 1, 0.2], x, y),
    (x, y) => square(x, y) <= 0,
  ),
  solid(
    "pillow of two patches, one wound inward",
    { type: "bezier", patches: [sheet(HUMP, LEANING), sheet(HUMP.map((z) => -z), LEANING)] },
    (x, y, z) => max(abs(z) - heightOf(HUMP, LEANING, x, y), square(x, y)),
  ),
  solid(
    "bent line",
    { type: "curves", lines: [BENT] },
    (x, y, z) => min(legs[0](x, y, z), legs[1](x, y, z)),
  ),
  solid(
    "tapering cubic curve",
    {
      type: "curves",
      spline: "bezier",
      lines: [[0, 1, 2, 3].map((i) => CURL.map((axis) => axis[i]))],
      radius: [0.7, 0.3],
    },
    swept((s) => [cubic(CURL[0], s), cubic(CURL[1], s), cubic(CURL[2], s), 0.7 - 0.4 * s]),
  ),
  {
    name: "group",
    object: { type: "group", children: BALLS },
    walls: [{ f: left }, { f: right }],
    inside: (x, y, z) => min(left(x, y, z), right(x, y, z)),
  },
  {
    ...solid("instance", { type: "instance", of: "egg" }, egg),
    definitions: {
      egg: { type: "sphere", transform: [{ scale: EGG.radii }, { translate: EGG.center }] },
    },
  },
  solid("union", csg("union", ...BALLS), (x, y, z) => min(left(x, y, z), right(x, y, z))),
  solid(
    "intersection",
    csg("intersection", ...BALLS),
    (x, y, z) => max(left(x, y, z), right(x, y, z)),
  ),
  solid(
    "difference",
    csg("difference", { type: "box" }, torus(1, 0.4), BALLS[1]),
    (x, y, z) => max(cube(x, y, z), -tube(1, 0.4)(x, y, z), -right(x, y, z)),
  ),
];
