import type { Ray } from "../../core/mod.ts";

/** A ray as a user reads it, with every digit needed to trace it again. */
export function describeRay({ origin, direction, tMin, tMax }: Ray): string {
  const [from, along] = [origin, direction].map((vector) =>
    vector.toArray().map((value) => Object.is(value, -0) ? "-0" : value).join(", ")
  );
  return `the ray from (${from}) along (${along}), with t from ${tMin} to ${tMax}`;
}
