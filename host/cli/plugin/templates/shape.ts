// A shape: the octahedron |x| + |y| + |z| = radius. Change it into yours, and check it with
//   raydock plugin test my-plugin.ts
import { definePlugin, type Ray, roundoff, schema, type Shape, Vec3 } from "raydock/core";
import { Slabs } from "raydock/kit/geometry";

/** Each of these is the normal of two opposite faces. */
const AXES = [Vec3.of([1, 1, 1]), Vec3.of([-1, 1, 1]), Vec3.of([1, -1, 1]), Vec3.of([1, 1, -1])];

function octahedron(radius: number): Shape {
  // Code that runs for every ray makes no new objects: it reuses this one.
  const span = new Slabs();

  /** Finds where the ray's line is between all four pairs of faces. False if it never is. */
  function clip({ origin, direction }: Ray): boolean {
    span.reset();
    for (const axis of AXES) {
      // The direction may have any length: t counts in lengths of it.
      const start = axis.dot(origin);
      span.clip(-radius - start, radius - start, axis.dot(direction), 0);
    }
    return span.enter < span.leave;
  }

  return {
    // A shape is a set of primitives. This is a single one, so `primitive` is always 0.
    count: 1,

    // A box around the primitive, for the accelerator.
    bounds(_primitive, out): void {
      out.set(-radius, -radius, -radius, radius, radius, radius);
    },

    // The nearest hit in the ray's range. The ray may start inside.
    intersect(_primitive, ray, hit): boolean {
      if (!clip(ray)) return false;
      const t = span.enter > ray.tMin ? span.enter : span.leave;
      return ray.spans(t) && hit.set(t);
    },

    // Called once, for the hit that won. `out.point` is set; the unit normal points outward.
    surface(_ray, _hit, out): void {
      const { x, y, z } = out.point;
      out.normal.set(x < 0 ? -1 : 1, y < 0 ? -1 : 1, z < 0 ? -1 : 1).normalize();
      // New rays start this far off the surface, so that they do not hit it again.
      out.error += roundoff(radius);
    },

    // Optional: every t at which the ray enters or leaves. It makes the shape a solid, for CSG.
    crossings(_primitive, ray, out): void {
      if (!clip(ray)) return;
      out.add(span.enter);
      out.add(span.leave);
    },
  };
}

export default definePlugin({
  api: 1,
  kind: "shape",
  name: "my-plugin",
  description: "A regular octahedron around the origin.",
  // These give `params` its type, check the scene, and make the page of `raydock plugin show`.
  parameters: {
    radius: schema.optional(schema.positive, "The distance from the centre to a corner.", 1),
  },
  // `raydock plugin test` tries the defaults and each of these.
  examples: [{ radius: 0.01 }],
  create: (params) => octahedron(params.radius),
});
