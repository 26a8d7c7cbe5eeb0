import {
  type Accelerator,
  Bounds,
  Hit,
  Primitives,
  Ray,
  type Shape,
  type Traversal,
} from "../../core/mod.ts";
import { describeRay } from "../render/describe_ray.ts";
import { bruteForce } from "../scene/brute_force.ts";
import { type Placement, PLACEMENTS, SceneGenerator, SCENES } from "./accelerator_scenes.ts";
import { collect, type Finding, type Report } from "./findings.ts";
import { isAmount, isSameRay } from "./measures.ts";

const RULES = {
  runs: "`build` returns plain data for any set of primitives, and no search throws.",
  nearest:
    "`intersect` finds the same hit as testing every primitive with `primitives.intersect`. " +
    "It must allow for its own rounding, which grows with the distance of the ray's origin.",
  miss: "`intersect` sets `hit.id` to -1 before it starts, and returns `hit.id >= 0`.",
  occluded: "`occluded` is true exactly when some primitive lies in the ray's range.",
  inspect:
    "`inspect` lists every primitive with a box that is not empty: as `unbounded`, or in a " +
    "node whose box meets its own. `bytes` is finite and not negative.",
  ray: "A search changes nothing in the ray, but that `intersect` pulls `tMax` in to its hit.",
};

type Fail = Report<typeof RULES>;

/**
 * Tries an accelerator against brute force on small, awkward scenes, at several scales. It returns
 * one finding for each rule broken. `random` gives numbers in [0, 1); seed it for a steady result.
 */
export function checkAccelerator(
  accelerator: Accelerator,
  random: () => number,
  raysPerScene = 400,
): Finding[] {
  return collect(RULES, (fail) => {
    for (const [where, placement] of Object.entries(PLACEMENTS)) {
      for (const scene of Object.keys(SCENES)) {
        const report: Fail = (rule, what) => fail(rule, `With ${scene}${where}: ${what}`);
        try {
          const { generator, trial, oracle } = setUp(accelerator, scene, placement, random, report);
          for (let i = 0; i < raysPerScene; i++) checkRay(generator.ray(), trial, oracle, report);
        } catch (error) {
          report("runs", String(error));
        }
      }
    }
  });
}

/** Builds one scene twice from the same numbers, so that nested searches have an oracle too. */
function setUp(
  accelerator: Accelerator,
  scene: string,
  placement: Placement,
  random: () => number,
  fail: Fail,
): { generator: SceneGenerator; trial: Traversal; oracle: Traversal } {
  const drawn: number[] = [];
  const [[, trial], [generator, oracle]] = [accelerator, bruteForce].map((chosen) => {
    let next = 0;
    const generator = new SceneGenerator(() => drawn[next++] ??= random(), placement);
    const accelerate = (shapes: Shape[]): Traversal => {
      const primitives = new Primitives(shapes);
      const built = structuredClone(chosen.build(primitives));
      checkStructure(chosen, built, primitives, fail);
      return chosen.attach(built, primitives);
    };
    return [generator, accelerate(SCENES[scene](generator, accelerate))] as const;
  });
  return { generator, trial, oracle };
}

function overlap(a: Bounds, b: Bounds): boolean {
  const axes = ["x", "y", "z"] as const;
  return axes.every((axis) => a.min[axis] <= b.max[axis] && b.min[axis] <= a.max[axis]);
}

/** Checks what an accelerator tells `compare` of a structure. */
function checkStructure(
  accelerator: Accelerator,
  built: unknown,
  primitives: Primitives,
  fail: Fail,
): void {
  const bytes = accelerator.bytes?.(built) ?? 0;
  if (!isAmount(bytes)) fail("inspect", `\`bytes\` is ${bytes}`);
  if (!accelerator.inspect) return;
  const { root, unbounded = [] } = accelerator.inspect(built, primitives), box = new Bounds();
  const listed = new Set(Array.from(unbounded)), pending = root ? [root] : [];
  for (let node; (node = pending.pop());) {
    for (const child of node.children?.() ?? []) pending.push(child);
    for (const id of Array.from(node.ids ?? [])) {
      if (!(id >= 0 && id < primitives.count)) return fail("inspect", `a node has the id ${id}`);
      primitives.bounds(id, box);
      if (overlap(box, node.bounds)) listed.add(id);
    }
  }
  for (let id = 0; id < primitives.count; id++) {
    primitives.bounds(id, box);
    if (!box.isEmpty() && !listed.has(id)) return fail("inspect", `no such node has the id ${id}`);
  }
}

function checkRay(ray: Ray, trial: Traversal, oracle: Traversal, report: Fail): void {
  const expected = new Hit(), found = new Hit(), traced = new Ray();
  const hits = oracle.intersect(traced.copy(ray), expected);
  const fail: Fail = (rule, what) => report(rule, `${describeRay(ray)}, ${what}`);

  found.id = 0; // As a hit left over from the last ray would have.
  const said = trial.intersect(traced.copy(ray), found);
  if (said !== found.id >= 0 || (said && found.t === Infinity)) {
    fail("miss", `returned ${said} with hit.id ${found.id} and hit.t ${found.t}`);
  } else if (describeHit(found) !== describeHit(expected)) {
    fail("nearest", `should ${describeHit(expected)}, but was said to ${describeHit(found)}`);
  } else if (!isSameRay(traced, ray, hits ? expected.t : ray.tMax)) {
    fail("ray", `became ${describeRay(traced)}`);
  }

  if (trial.occluded(traced.copy(ray)) !== hits) {
    fail("occluded", `should ${describeHit(expected)}, but \`occluded\` returned ${!hits}`);
  } else if (!isSameRay(traced, ray)) fail("ray", `became ${describeRay(traced)}`);
}

function describeHit({ id, t, u, v, shape, primitive, inner }: Hit): string {
  if (id < 0) return "miss";
  const part = inner && inner.t === t ? `, part ${inner.id}` : "";
  return `hit id ${id} (shape ${shape}, primitive ${primitive}${part}) at t = ${t}, u = ${u}, v = ${v}`;
}
