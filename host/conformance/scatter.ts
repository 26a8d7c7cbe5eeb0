/** What the checks of a BSDF share. */
import { type Bsdf, RayKind, type Scatter, type Vec3 } from "../../core/mod.ts";
import { isAmount, isLight, isUnit } from "./measures.ts";

export function isSane({ direction, weight, pdf }: Scatter): boolean {
  return isUnit(direction) && isLight(weight) && isAmount(pdf);
}

/** Spoils the fields that a method must write, so that a value left over from the last call shows. */
export function spoil(out: Scatter): Scatter {
  out.eta = 1;
  out.pdf = out.weight.r = NaN;
  out.kind = RayKind.shadow;
  return out;
}

export function evaluate(bsdf: Bsdf, toLight: Vec3, out: Scatter): Scatter {
  bsdf.evaluate(toLight, spoil(out));
  out.direction.copy(toLight);
  return out;
}
