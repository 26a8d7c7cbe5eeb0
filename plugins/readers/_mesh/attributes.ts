import type { Warn } from "../../../kit/parsing.ts";

/**
 * Sets to zero each normal or texture coordinate that is not finite, with a warning. Exporters write
 * such values for faces with no area, and the rest of the model is sound.
 */
export function zeroNonFinite(values: Float32Array, width: 2 | 3, warn: Warn): Float32Array {
  let warned = false;
  for (let at = 0; at < values.length; at++) {
    if (Number.isFinite(values[at])) continue;
    const index = Math.floor(at / width), name = width === 3 ? "normal" : "texture coordinate";
    values.fill(0, index * width, (index + 1) * width);
    if (!warned) warn(`${name} ${index} is not finite; it is ignored, like any other such ${name}`);
    warned = true;
  }
  return values;
}
