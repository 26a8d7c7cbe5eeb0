import { assert, assertEquals, assertMatch } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { Bounds, Hit, Ray } from "../../../core/mod.ts";
import { checkAccelerator } from "../../../host/conformance/accelerator.ts";
import { seeded } from "../../_support/random.ts";

function slabs(box, ray) {
  let enter = ray.tMin, leave = ray.tMax;
  for (const axis of "xyz") {
    const ts = [box.min, box.max].map((side) =>
      (side[axis] - ray.origin[axis]) / ray.direction[axis]
    );
    if (Math.min(...ts) > enter) enter = Math.min(...ts);
    if (Math.max(...ts) < leave) leave = Math.max(...ts);
  }
  return enter <= leave;
}

/** Brute force, but for the primitives that `skips` and for what `changes` replaces. */
function faulty(
  { skips = (_box, _ray) => false, changes = (_primitives, _search) => ({}), build = () => null },
) {
  const box = new Bounds();
  return {
    build,
    attach(_built, primitives) {
      const intersect = (ray, hit) => {
        hit.id = -1;
        for (let id = 0; id < primitives.count; id++) {
          primitives.bounds(id, box);
          if (!skips(box, ray)) primitives.intersect(id, ray, hit);
        }
        return hit.id >= 0;
      };
      const search = { intersect, occluded: (ray) => intersect(new Ray().copy(ray), new Hit()) };
      return { ...search, ...changes(primitives, search) };
    },
  };
}

const toFloat32 = (box) =>
  box.set(...[...box.min.toArray(), ...box.max.toArray()].map(Math.fround));
const shared = { next: 0 };

const FAULTS = {
  "drops unbounded shapes": [/same hit/, { skips: (box) => !box.isFinite() }],
  "rounds boxes to float32": [/same hit/, { skips: (box, ray) => !slabs(toFloat32(box), ray) }],
  "loses rays with a zero in their direction": [/same hit/, {
    skips: (_, ray) => Object.is(ray.direction.y, -0),
  }],
  "lets the higher id win a tie": [/same hit/, {
    changes: (primitives) => ({
      intersect(ray, hit) {
        let best = -1;
        for (let id = primitives.count; id-- > 0;) {
          hit.id = -1;
          if (primitives.intersect(id, ray, hit)) best = id;
        }
        return (hit.id = best) >= 0;
      },
    }),
  }],
  "keeps its place in the module": [/same hit/, {
    changes: (primitives) => ({
      intersect(ray, hit) {
        hit.id = -1;
        for (shared.next = 0; shared.next < primitives.count;) {
          primitives.intersect(shared.next++, ray, hit);
        }
        return hit.id >= 0;
      },
    }),
  }],
  "keeps the last ray's hit": [/sets `hit.id`/, {
    changes: (primitives) => ({
      intersect(ray, hit) {
        for (let id = 0; id < primitives.count; id++) primitives.intersect(id, ray, hit);
        return hit.id >= 0;
      },
    }),
  }],
  "lets shadow rays run on": [/`occluded` is true/, {
    changes: (_, search) => ({
      occluded: (ray) => search.occluded(Object.assign(new Ray().copy(ray), { tMax: Infinity })),
    }),
  }],
  "shortens shadow rays": [/changes nothing/, {
    changes: (_, search) => ({ occluded: (ray) => search.intersect(ray, new Hit()) }),
  }],
  "builds a closure": [/plain data/, { build: () => () => {} }],
};

describe("the accelerator check", () => {
  it("catches an `inspect` that leaves a primitive out", () => {
    const listing = (skipped) => ({
      ...faulty({}),
      inspect: (_, { count }) => ({
        root: { bounds: new Bounds().fill(), ids: [...Array(count).keys()].slice(skipped) },
      }),
    });
    assertEquals(checkAccelerator(listing(0), seeded(1), 0), []);
    assertMatch(checkAccelerator(listing(1), seeded(1), 0)[0].rule, /`inspect`/);
  });

  for (const [fault, [rule, how]] of Object.entries(FAULTS)) {
    it(`catches one that ${fault}`, () => {
      const findings = checkAccelerator(faulty(how), seeded(1), 15);
      const finding = findings.find((found) => rule.test(found.rule));
      assert(finding, JSON.stringify(findings));
      assertMatch(finding.example, how.build ? /^With no shapes/ : /^With .*: the ray from \(/);
    });
  }
});
