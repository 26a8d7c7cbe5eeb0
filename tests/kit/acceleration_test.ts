import { assert, assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { Hit, Primitives, Ray } from "../../core/mod.ts";
import { BaseTraversal, halfArea, primitiveBounds, reciprocal } from "../../kit/acceleration.ts";

/** A unit cube, nothing, all of space and a far cube. Primitive n is hit at t = 4 - n. */
const primitives = new Primitives([{
  count: 4,
  bounds(primitive, out) {
    if (primitive === 1) out.clear();
    else if (primitive === 2) out.fill();
    else out.set(primitive, 0, 0, primitive + 1, 1, 1);
  },
  intersect: (primitive, ray, hit) => ray.spans(4 - primitive) && hit.set(4 - primitive),
}]);

describe("kit/acceleration", () => {
  it("sorts primitives into bounded and unbounded, and drops the empty", () => {
    const { bounded, unbounded, extent } = primitiveBounds(primitives);
    assertEquals([[...bounded], [...unbounded]], [[0, 3], [2]]);
    assert(Math.abs(halfArea(extent) - 9) < 1e-8);
  });

  it("tests the unbounded first, and ends a walk at any hit only for a shadow ray", () => {
    let walks = 0;
    class Walk extends BaseTraversal {
      walk(ray, hit) {
        walks++;
        return this.test(0, ray, hit) || this.test(3, ray, hit);
      }
    }
    const traversal = new Walk(primitives, Int32Array.of(2)), hit = new Hit();
    assertEquals([traversal.occluded(new Ray()), walks], [true, 0]);
    assertEquals([traversal.intersect(new Ray(), hit), hit.id, hit.t, walks], [true, 3, 1, 1]);
  });

  it("keeps a reciprocal finite", () => {
    assertEquals([reciprocal(-4), 0 * reciprocal(0)], [-0.25, 0]);
  });
});
