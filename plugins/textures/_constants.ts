import { Color, Surface, type Texture } from "../../core/mod.ts";

/** Constant folding: a function of constant inputs becomes a constant, which costs nothing to read. */
export function folded(texture: Texture, inputs: readonly Texture[]): Texture {
  if (!inputs.every((input) => input.constant)) return texture;
  const constant = new Color();
  texture.evaluate(new Surface(), constant);
  return { constant, evaluate: (_surface, out) => void out.copy(constant) };
}
