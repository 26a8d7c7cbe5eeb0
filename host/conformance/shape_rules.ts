import type { Report } from "./findings.ts";

/** What the contract asks of a shape. These hold for every ray, to the last bit. */
const EXACT = {
  runs: "No method of a shape throws.",
  count: "`count` is a whole number, and some ray hits some primitive.",
  box: "`bounds` writes a box, free of NaN, that holds every hit on the primitive.",
  record: "`intersect` returns true after `hit.set`, or returns false and leaves `hit` alone.",
  ray: "A shape never changes the ray.",
  range: "A hit lies strictly between `ray.tMin` and `ray.tMax`: ask `ray.spans(t)`.",
  steady: "The same ray gives the same hit, whatever `ray.tMax` is if the hit lies before it. " +
    "With `hit.anyHit` it still gives some hit.",
  memory: "`surface` works from the ray and the hit alone: other rays are traced in between.",
  finite: "Every number in a surface is finite, and `error` is not negative.",
  unit: "`normal` has unit length. `shading` has unit length or is left at zero.",
  point: "`point` is the ray's point at `hit.t`, to within `error`.",
  overlaps: "`overlaps` is true for every box that holds a point of the primitive.",
  triangles: "A shape that has `triangles` intersects exactly as `intersectTriangle` does.",
  parity: "`crossings` adds every t at which the ray enters or leaves, regardless of `ray.tMax`, " +
    "and no NaN. A ray from outside has an even number: one that touches has two or none. " +
    "Their windings add up to 0.",
  area: "`area` is the primitive's area, and comes together with `sample`.",
  uniform: "`sample` picks points uniformly by area.",
  solidAngle: "`sampleFrom` picks points that can be seen from there, with the density per solid " +
    "angle that it puts in `out.lightPdf` and that `pdfFrom` gives. The two come together.",
  untextured: "With `out.textured` false, `surface` gives the same point, normals and error.",
  parts: "A shape that has `parts` records the hit on one of them with `hit.nest`.",
};

/** These may fail at an edge or a silhouette, so they count only if nearby rays fail too. */
export const APPROXIMATE = {
  length: "A direction may have any length, and t counts in lengths of it.",
  nearest: "`intersect` finds the nearest hit after `ray.tMin`, from inside and from either side.",
  surface: "A hit lies on the surface, to within `error`: another ray aimed at it hits it too. " +
    "An iterative solver adds its tolerance to `out.error`.",
  error: "`error` is small beside the shape, or shadows come loose from it.",
  normal: "`normal` is perpendicular to the surface that neighbouring hits trace out.",
  tangents:
    "`dpdu` and `dpdv` are the derivatives of the point by `u` and `v`, or are left at zero.",
  side: "`normal` points out of the solid, whichever side the ray comes from.",
  acne: "A ray from `surface.spawn` does not hit the point that it leaves. If `intersect` is " +
    "less accurate than `out.error` says, add to that.",
  crossings: "The first crossing is the hit that `intersect` finds, and the normals of the " +
    "crossings alternate between entering and leaving, or follow their `winding`. The last one leaves.",
  sample: "`sample` gives a point of the primitive, with its `error`, its outward unit normal, " +
    "and the `u` and `v` that a hit there has.",
};

export const SHAPE_RULES = { ...EXACT, ...APPROXIMATE };

export type Fail = Report<typeof SHAPE_RULES>;
