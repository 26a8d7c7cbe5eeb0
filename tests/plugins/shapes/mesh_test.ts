import { assert, assertAlmostEquals, assertEquals, assertRejects } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { join } from "@std/path";
import { Bounds, Crossings, InputError, type Shape, Surface, Vec3 } from "../../../core/mod.ts";
import { TriangleSet } from "../../../kit/geometry.ts";
import { folderWith } from "../../_support/cli.ts";
import { dataPath, needs } from "../../_support/needs.ts";
import { randomDirection, seeded } from "../../_support/random.ts";
import { build, cast, makeShape, newSampler } from "../../_support/scene.ts";
import {
  assertVector,
  boxMesh,
  markAt,
  marked,
  rayOf,
  sphereMesh,
  surfaceAt,
} from "./_composite.ts";
import { trace } from "./_tracing.ts";

const FANDISK = dataPath("data/meshes/fandisk.obj.gz");
const BUNNY = dataPath("data/meshes/stanford-bunny.obj.gz");

const scene = (object: object) => build({ objects: [object] });

/** The same triangles, sharing no vertex. */
function soup({ positions, indices }: ReturnType<typeof boxMesh>) {
  return {
    type: "mesh",
    positions: indices.flat().map((vertex) => positions[vertex]),
    indices: indices.map((_, at) => [3 * at, 3 * at + 1, 3 * at + 2]),
  };
}

function countCrossings(shape: Shape, origin: Vec3, direction: Vec3) {
  const ray = rayOf(origin.toArray(), direction.toArray()), out = new Crossings();
  const { crossings } = shape;
  for (let at = 0; at < shape.count; at++) crossings!.call(shape, at, ray, out);
  return out.length;
}

describe("mesh shading", () => {
  it("smooths a sphere across its seam and its empty faces", async () => {
    const random = seeded(1);
    for (const mesh of [sphereMesh(12), soup(sphereMesh(12))]) {
      const built = await scene(mesh);
      const directions = Array.from({ length: 200 }, () => randomDirection(random).toArray());
      for (const direction of [[1, 0.01, 0.01], [0, 0, 1], ...directions]) {
        const { shading } = surfaceAt(built, [0, 0, 0], direction)!;
        // Flat faces would be up to 0.18 off.
        assertVector(shading, [...direction], 0.07);
      }
    }
  });

  it("keeps a cube's edges, unless told to smooth them", async () => {
    const shading = async (options: object) =>
      surfaceAt(await scene({ ...boxMesh(), ...options }), [1, 1, 5], [0, 0, -1])!.shading;
    const diagonal = Array(3).fill(Math.sqrt(1 / 3));
    assertVector(await shading({}), [0, 0, 1]);
    assertVector(await shading({ smooth: false }), [0, 0, 0]);
    assertVector(await shading({ smooth: true }), diagonal, 1e-6);
    assertVector(await shading({ creaseAngle: 100 }), diagonal, 1e-6);
  });

  it("rounds a prism's side and leaves its cap flat", async () => {
    const n = 100, positions = [[0, 0, 1]], indices = [];
    for (let k = 0; k < n; k++) {
      const [x, y] = [Math.cos, Math.sin].map((f) => f(2 * Math.PI * k / n));
      const here = 1 + 2 * k, next = 1 + 2 * ((k + 1) % n);
      positions.push([x, y, 0], [x, y, 1]);
      indices.push([here, next, next + 1], [here, next + 1, here + 1], [0, here + 1, next + 1]);
    }
    const built = await scene({ type: "mesh", positions, indices });
    assertVector(surfaceAt(built, [0, 0, 0.99], [0.6, 0.8, 0])!.shading, [0.6, 0.8, 0], 1e-5);
    assertVector(surfaceAt(built, [0.99, 0, 5], [0, 0, -1])!.shading, [0, 0, 1]);
  });

  it("uses a file's normals, texture coordinates and materials", async () => {
    const folder = folderWith({
      "a.mtl": "newmtl lamp\nKe 3 3 3\n",
      "a.obj": "mtllib a.mtl\nv 0 0 0\nv 1 0 0\nv 0 1 0\nv 1 1 0\nvn 0.6 0 0.8\n" +
        "vt 0 0\nvt 0 2\nvt 4 0\nf 2 4 3\nf 1 2 2\nusemtl lamp\nf 1/1/1 2/2/1 3/3/1\n",
    });
    const mesh = { type: "mesh", file: join(folder, "a.obj") }, down = [0, 0, -1];
    const built = await scene(mesh);
    const { shading, u, v, dpdu, dpdv } = surfaceAt(built, [0.25, 0.5, 1], down)!;
    assertVector(shading, [0.6, 0, 0.8], 1e-6);
    assertVector([u, v], [2, 0.5]);
    assertVector(dpdu, [0, 0.25, 0]);
    assertVector(dpdv, [0.5, 0, 0]);
    assertVector(surfaceAt(built, [0.9, 0.9, 1], down)!.shading, [0, 0, 1]);
    assertEquals(markAt(built, [0.25, 0.5, 1], down), 3);
    assertEquals(markAt(built, [0.9, 0.9, 1], down), undefined);
    assertEquals(markAt(await scene({ ...mesh, material: marked(7) }), [0.25, 0.5, 1], down), 7);
  });

  it("bulges toward the sphere that it stands for, and never into a hollow", async () => {
    const random = seeded(5), ball = await scene(sphereMesh(8));
    const hollow = await scene({
      type: "csg",
      operation: "difference",
      children: [boxMesh([-2, -2, -2], [2, 2, 2]), sphereMesh(8)],
    });
    for (let trial = 0; trial < 100; trial++) {
      const direction = randomDirection(random).toArray();
      const { point, bulge } = surfaceAt(ball, [0, 0, 0], direction)!;
      // A corner's tangent plane lies twice as far above a chord as the sphere does.
      assertAlmostEquals(bulge, 2 * (1 - point.length()), 0.012);
      assertEquals(surfaceAt(hollow, [0, 0, 0], direction)!.bulge, 0);
    }
    assertEquals(surfaceAt(await scene(boxMesh()), [0.2, 0.1, 5], [0, 0, -1])!.bulge, 0);
  });

  it("interpolates colours, a second uv set and tangents", async () => {
    const positions = [[0, 0, 0], [2, 0, 0], [0, 2, 0]], colors = [[1, 0, 0], [0, 1, 0], 1];
    const listed = await scene({ type: "mesh", positions, indices: [[0, 1, 2]], colors });
    const { color, alpha, hasColor } = surfaceAt(listed, [1, 0.5, 1], [0, 0, -1])!.vertex;
    assertVector([color.r, color.g, color.b, alpha, +hasColor], [0.5, 0.75, 0.25, 1, 1]);

    const shape = new TriangleSet({
      positions: Float64Array.from(positions.flat()),
      indices: Uint32Array.of(0, 1, 2),
      uvs2: { values: Float32Array.of(0, 0, 0, 1, 4, 0) },
      tangents: { values: Float32Array.of(0, 1, 0, -1), indices: Uint32Array.of(0, 0, 0) },
    });
    const { vertex } = trace(shape, rayOf([1, 0.5, 1], [0, 0, -1]))!.surface;
    assertEquals([vertex.hasColor, vertex.hasUv, vertex.hasTangents], [false, true, true]);
    assertVector([vertex.u, vertex.v, ...vertex.dpdu.toArray()], [1, 0.5, 0, 0.5, 0]);
    assertVector(vertex.bitangent, [1, 0, 0]);
  });

  it("lets no ray that leaves a sliver hit it again", async () => {
    const random = seeded(2), ray = rayOf([0, 0, 0], [0, 0, 1]);
    for (let trial = 0; trial < 200; trial++) {
      const [along, across] = [randomDirection(random), randomDirection(random).scale(1e-6)];
      const vertices = [[0, 0, 0], along.toArray(), new Vec3().copy(along).add(across).toArray()];
      const built = await scene({ type: "triangle", vertices });
      const view = randomDirection(random);
      const origin = along.scale(0.6).addScaled(across, 0.3).subtract(view);
      surfaceAt(built, origin.toArray(), view.toArray())!.spawn(view, 2, ray);
      assertEquals(surfaceAt(built, ray.origin.toArray(), view.toArray()), null);
    }
  });
});

describe("mesh as a solid", () => {
  it("is one exactly when it is closed", async () => {
    const box = boxMesh();
    for (const mesh of [box, soup(box), sphereMesh(5)]) assert((await makeShape(mesh)).crossings);
    for (let gone = 0; gone < 12; gone++) {
      const open = await makeShape({ ...box, indices: box.indices.toSpliced(gone, 1) });
      assertEquals(open.crossings, undefined);
    }
  });

  it("knows that the fandisk is closed and the bunny is not", needs(FANDISK, BUNNY), async () => {
    assert((await makeShape({ type: "mesh", file: FANDISK })).crossings);
    assertEquals((await makeShape({ type: "mesh", file: BUNNY })).crossings, undefined);
  });

  it("counts a crossing once at vertices and edges, and along faces", async () => {
    const random = seeded(3);
    const skew = (p: number[]) => [0.3 * p[0] + 0.7 * p[1], p[1] - 0.1 * p[2], 0.9 * p[0] + p[2]];
    const skewed = { ...boxMesh(), positions: boxMesh().positions.map(skew) };
    for (const mesh of [boxMesh(), skewed, sphereMesh(6)]) {
      const shape = await makeShape(mesh), built = await scene(mesh);
      const onEdge = () => {
        const [a, b] = mesh.indices[Math.floor(random() * mesh.indices.length)]
          .map((vertex) => Vec3.of(mesh.positions[vertex] as never));
        const share = [0, 0.5, random()][Math.floor(3 * random())];
        return a.scale(1 - share).addScaled(b, share);
      };
      for (let trial = 0; trial < 3000; trial++) {
        const target = onEdge(), inside = randomDirection(random).scale(0.1 * (trial % 2));
        const outward = new Vec3().copy(target).subtract(inside);
        assertEquals(countCrossings(shape, inside, outward) % 2, 1);
        assert(cast(built, inside.toArray(), outward.toArray()));
        const chord = onEdge().subtract(target);
        if (chord.length() < 0.01) continue;
        const outside = target.addScaled(chord, -8 / chord.length());
        assertEquals(countCrossings(shape, outside, chord) % 2, 0);
      }
    }
  });
});

type Listed = ReturnType<typeof boxMesh>;

const inverted = (mesh: Listed) => ({ ...mesh, indices: mesh.indices.map((f) => f.toReversed()) });

function joined(a: Listed, b: Listed): Listed {
  const shifted = b.indices.map((face) => face.map((vertex) => vertex + a.positions.length));
  return { ...a, positions: [...a.positions, ...b.positions], indices: [...a.indices, ...shifted] };
}

/** The mesh cut off above z = 0. */
function halved(mesh: object) {
  const children = [mesh, { type: "plane", normal: [0, 0, 1] }];
  return scene({ type: "csg", operation: "intersection", children });
}

describe("a mesh as people write it", () => {
  const DOWN = [0, 0, -1] as const;

  it("is closed and smooth where copies of a vertex differ by rounding", async () => {
    const random = seeded(6), exact = soup(sphereMesh(8));
    for (const [noise, offset] of [[3e-16, 0], [3e-7, 0], [2e-10, 1e6]]) {
      const shake = (x: number) => x + offset + noise * (random() - 0.5);
      const mesh = { ...exact, positions: exact.positions.map((p) => p.map(shake)) };
      const shape = await makeShape(mesh),
        built = await scene(mesh),
        center = [offset, offset, offset];
      for (const direction of exact.positions.filter((_, at) => at % 7 === 0)) {
        const [from, along] = [center, direction].map((p) => Vec3.of(p as never));
        assertEquals(countCrossings(shape, from, along) % 2, 1);
        assertVector(surfaceAt(built, center, direction)!.shading, direction, 0.08);
      }
    }
  });

  it("keeps a real gap, however far from the origin", async () => {
    const sheet = (z: number) => ({
      type: "mesh",
      positions: [[0, 0], [9, 0], [0, 9]].map(([x, y]) => [1e6 + x, y, z]),
      indices: [[0, 1, 2]],
    });
    const built = await scene(joined(sheet(0), sheet(1e-3)));
    assertAlmostEquals(cast(built, [1e6 + 1, 1, 1], DOWN)!.t, 0.999, 1e-9);
  });

  it("is the union of shells that overlap, even at a shared corner, less its cavities", async () => {
    const cavity = inverted(boxMesh([-0.9, -0.9, -0.5], [-0.5, -0.5, 0.5]));
    const mesh = joined(joined(boxMesh(), boxMesh([0, 0, -2], [1, 1, 1])), cavity);
    for (const built of [await halved(mesh), await halved(inverted(mesh))]) {
      assertEquals(cast(built, [0.4, 0.5, 5], DOWN)!.t, 5);
      assertEquals(cast(built, [0.4, 0.5, -0.5], DOWN)!.t, 1.5);
      assertEquals(cast(built, [-0.7, -0.6, 5], DOWN)!.t, 5.5);
    }
  });

  it("faces outward, whichever of its shells or faces are wound inward", async () => {
    const random = seeded(7), ball = sphereMesh(5);
    const indices = ball.indices.map((face) => random() < 0.6 ? face.toReversed() : face);
    const floor = {
      ...ball,
      positions: [[0, 0, -9], [9, 0, -9], [0, 9, -9]],
      indices: [[0, 1, 2]],
    };
    const beside = boxMesh([3, 3, 3], [9, 9, 9]);
    for (
      const mesh of [
        inverted(ball),
        { ...ball, indices },
        joined(joined(floor, beside), inverted(ball)),
      ]
    ) {
      const built = await scene(mesh);
      for (let trial = 0; trial < 100; trial++) {
        const direction = randomDirection(random);
        const { normal, shading } = surfaceAt(built, [0, 0, 0], direction.toArray())!;
        assert(normal.dot(direction) > 0.8 && Math.abs(shading.dot(direction)) > 0.95);
      }
    }
    const hollow = await scene(
      inverted(joined(boxMesh(), inverted(boxMesh([0, 0, 0], [.5, .5, .5])))),
    );
    assert(cast(hollow, [0.2, 0.1, 5], DOWN)!.front && cast(hollow, [0.2, 0.1, 0.2], DOWN)!.front);
  });
});

describe("objects that name one mesh file", () => {
  const { positions, indices } = sphereMesh(4);
  const text = ["mtllib a.mtl", "usemtl lamp", ...positions.map((p) => `v ${p.join(" ")}`)]
    .concat(indices.map((face) => `f ${face.map((vertex) => vertex + 1).join(" ")}`)).join("\n");
  const file = () => join(folderWith({ "a.obj": text, "a.mtl": "newmtl lamp\nKe 3 3 3" }), "a.obj");

  it("share one shape, and answer as a mesh of their own does", async () => {
    const mesh = { type: "mesh", file: file() };
    const moved = { ...mesh, transform: [{ translate: [4, 0, 0] }], material: marked(7) };
    const both = await build({ objects: [moved, mesh, mesh] }), alone = await scene(moved);
    assert(alone.objects[0].shape.triangles);
    assert(both.objects[1].shape.parts![0].shape === both.objects[2].shape.parts![0].shape);
    const [found, expected] = [both, alone].map((built) => cast(built, [4.3, 0.2, -5], [0, 0, 1])!);
    assertEquals([found.object, found.primitive], [0, expected.primitive]);
    assertVector([found.t, ...found.shading], [expected.t, ...expected.shading]);
    assertEquals([4, 0].map((x) => markAt(both, [x, 0.1, 5], [0, 0, -1])), [7, 3]);
    assertEquals(both.primitives, 3 * alone.primitives);
  });

  it("are solids with their own materials in CSG", async () => {
    const mesh = { type: "mesh", file: file() };
    const bite = { ...mesh, transform: [{ translate: [0, 0, 1] }], material: marked(7) };
    const built = await scene({ type: "csg", operation: "difference", children: [mesh, bite] });
    assertAlmostEquals(cast(built, [0, 0, 5], [0, 0, -1])!.t, 5, 1e-12);
    assertEquals([1, -1].map((z) => markAt(built, [0.1, 0.1, 5 * z], [0, 0, -z])), [7, 3]);
  });
});

describe("triangle", () => {
  const vertices = [[0, 0, 0], [4, 0, 0], [0, 3, 0]];

  it("blends its normals and texture coordinates", async () => {
    const normals = [[0, 0, 5], [1, 0, 0], [0, 2, 0]], uvs = [[1, 1], [3, 1], [1, 5]];
    const built = await scene({ type: "triangle", vertices, normals, uvs });
    const { normal, shading, u, v } = surfaceAt(built, [1, 0.75, -1], [0, 0, 1])!;
    assertVector(normal, [0, 0, 1]);
    assertVector(shading, [1, 1, 2].map((x) => x / Math.sqrt(6)));
    assertVector([u, v], [1.5, 2]);
  });

  it("is sampled evenly over its area", async () => {
    const shape = await makeShape({ type: "triangle", vertices });
    const sampler = newSampler(1), surface = new Surface(), quarters = [0, 0, 0, 0], n = 8000;
    assertEquals(shape.area!(0), 6);
    for (let index = 0; index < n; index++) {
      sampler.start(0, index);
      shape.sample!(0, sampler, surface);
      const u = surface.point.x / 4, v = surface.point.y / 3;
      assertVector([surface.u, surface.v], [u, v]);
      quarters[[u, v, 1 - u - v].findIndex((weight) => weight > 0.5) + 1]++;
    }
    for (const count of quarters) assertAlmostEquals(count / n, 0.25, 0.02);
  });

  it("overlaps a box exactly when clipping to the box leaves something", async () => {
    const random = seeded(4);
    const clip = (polygon: number[][], height: (point: number[]) => number) =>
      polygon.flatMap((p, at) => {
        const q = polygon[(at + 1) % polygon.length], hp = height(p), hq = height(q);
        const cut = p.map((value, axis) => value + (q[axis] - value) * hp / (hp - hq));
        return [...(hp <= 0 ? [p] : []), ...(hp * hq < 0 ? [cut] : [])];
      });
    for (let trial = 0; trial < 20; trial++) {
      const corners = [0, 1, 2].map(() => [...randomDirection(random).toArray()]);
      const shape = await makeShape({ type: "triangle", vertices: corners });
      for (let box = 0; box < 200; box++) {
        const min = [0, 1, 2].map(() => 1.5 * random() - 1), max = min.map((x) => x + random());
        let rest = corners;
        for (const axis of [0, 1, 2]) {
          rest = clip(clip(rest, (p) => min[axis] - p[axis]), (p) => p[axis] - max[axis]);
        }
        const bounds = new Bounds().set(min[0], min[1], min[2], max[0], max[1], max[2]);
        assertEquals(shape.overlaps!(0, bounds), rest.length > 0);
      }
    }
  });
});

describe("mesh and triangle mistakes", () => {
  const { positions, indices } = boxMesh();
  const mistakes: [object, string][] = [
    [{ type: "mesh" }, "no triangles"],
    [{ type: "mesh", positions }, "no `indices`"],
    [{ type: "mesh", positions, indices: [[0, 1, 8]] }, "no vertex 8"],
    [{ type: "mesh", positions, indices, uvs: [[0, 0]] }, "not 1"],
    [{ type: "triangle", vertices: positions }, "not 8"],
    [{ type: "triangle", vertices: positions.slice(5), normals: positions }, "not 8"],
  ];
  it("are named", async () => {
    for (const [object, text] of mistakes) {
      await assertRejects(() => scene(object), InputError, text);
    }
  });
});
