/** Boolean expressions over solids, flattened so that one sweep along a ray serves many levels. */
import type { Bounds, Context, Material, Medium, SceneObject, Shape } from "../../../core/mod.ts";
import { Solid } from "./solid.ts";

/** How solids combine. A difference is the first minus the rest. */
export type Operation = "union" | "intersection" | "difference";

/** One solid in an expression. */
export interface Term {
  readonly object: SceneObject;
  readonly solid: Solid;
  /** The material of the innermost level that was flattened away. */
  readonly material?: Material;
  /** The medium, likewise. */
  readonly medium?: Medium;
}

/** What all `required` share, less any of `optional`. With none required, the union of `optional`. */
export interface Terms {
  readonly required: readonly Term[];
  readonly optional: readonly Term[];
}

/** The terms of each shape that is a combination. */
export const termsOfShape: WeakMap<Shape, Terms> = new WeakMap();

/** An object as one term. Its shape must have `crossings`. */
export function termOf(object: SceneObject, context: Context): Term {
  return { object, solid: new Solid(object.shape, context) };
}

/** A child's own terms if it is a combination that `fits`. */
function unfold(child: SceneObject, fits: (terms: Terms) => boolean): Terms | undefined {
  const terms = termsOfShape.get(child.shape);
  if (!terms || !fits(terms)) return undefined;
  const inherit = (term: Term): Term => ({
    ...term,
    material: term.material ?? child.material,
    medium: term.medium ?? child.medium,
  });
  return { required: terms.required.map(inherit), optional: terms.optional.map(inherit) };
}

/** The terms of an operation on children, all of which must have `crossings`. */
export function termsOf(
  operation: Operation,
  children: readonly SceneObject[],
  context: Context,
): Terms {
  const whole = (child: SceneObject): Term[] => [termOf(child, context)];
  const united = (child: SceneObject): readonly Term[] =>
    unfold(child, ({ required }) => required.length === 0)?.optional ?? whole(child);
  const shared = (child: SceneObject): readonly Term[] =>
    unfold(child, ({ optional }) => optional.length === 0)?.required ?? whole(child);

  if (operation === "union") return { required: [], optional: children.flatMap(united) };
  if (operation === "intersection") return { required: children.flatMap(shared), optional: [] };
  const [first, ...rest] = children;
  const { required, optional } = unfold(first, ({ required }) => required.length > 0) ??
    { required: whole(first), optional: [] };
  return { required, optional: optional.concat(rest.flatMap(united)) };
}

/** Shrinks a box to the part that it shares with another. */
function trim(box: Bounds, other: Bounds): void {
  const { min, max } = box, { min: low, max: high } = other;
  min.set(Math.max(min.x, low.x), Math.max(min.y, low.y), Math.max(min.z, low.z));
  max.set(Math.min(max.x, high.x), Math.min(max.y, high.y), Math.min(max.z, high.z));
  if (box.isEmpty()) box.clear();
}

/** Writes a box around the result. */
export function boundTerms({ required, optional }: Terms, out: Bounds): void {
  if (required.length === 0) {
    out.clear();
    for (const { solid } of optional) out.union(solid.inside);
  } else {
    out.fill();
    for (const { solid } of required) trim(out, solid.inside);
    for (const { solid } of optional) trim(out, solid.outside);
  }
}
