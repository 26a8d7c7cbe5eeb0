/** Numbers and samples as a finding shows them. */
import { type Color, Vec3 } from "../../core/mod.ts";

/** A few digits of each number, for a message. */
export function show(...values: readonly number[]): string {
  const text = values.map((value) => Number(value.toPrecision(5))).join(", ");
  return values.length > 1 ? `[${text}]` : text;
}

/** A vector or a colour, for a message. */
export function showTriple(value: Vec3 | Color): string {
  return value instanceof Vec3 ? show(...value.toArray()) : show(value.r, value.g, value.b);
}

/** A scattered direction or a light's sample, for a message. */
export function showSample(sample: { direction: Vec3; weight: Color; pdf: number }): string {
  const { direction, weight, pdf } = sample;
  return `direction ${showTriple(direction)}, weight ${showTriple(weight)} and pdf ${show(pdf)}`;
}
