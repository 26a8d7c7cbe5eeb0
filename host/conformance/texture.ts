/** Checks of a texture. */
import { Color, type Surface, type Texture, Vec3 } from "../../core/mod.ts";
import { collect, type Finding } from "./findings.ts";
import { show, showTriple } from "./format.ts";
import { isLight, isMultiple, surfaceAt } from "./measures.ts";

const RULES = {
  runs: "`evaluate` does not throw.",
  sane: "`evaluate` writes a colour that is finite and not negative, for any point, any u and v " +
    "and any footprint, even where `dpdu` and `dpdv` are zero.",
  constant: "A texture that has `constant` evaluates to that colour everywhere.",
  surface: "`evaluate` leaves the surface as it is: other textures and the material read it next.",
  repeats: "The same point has the same colour, whatever was evaluated before.",
};

const TRIALS = 2000;
const UP = Vec3.of([0, 0, 1]);

function anySurface(random: () => number): Surface {
  const anywhere = (): number => Math.round(800 * random() - 400) / 100;
  const surface = surfaceAt(Vec3.of([anywhere(), anywhere(), anywhere()]), UP, UP);
  const footprint = random() < 0.5 ? 0 : 10 ** Math.round(8 * random() - 6);
  if (random() < 0.25) surface.dpdv.copy(surface.dpdu.scale(0));
  return Object.assign(surface, { u: anywhere(), v: anywhere(), footprint });
}

export function checkTexture(texture: Texture, random: () => number): Finding[] {
  const colorAt = (surface: Surface): Color => {
    const color = new Color().fill(NaN);
    texture.evaluate(surface, color);
    return color;
  };
  const geometryOf = ({ point, normal, shading, u, v, dpdu, dpdv }: Surface): string =>
    JSON.stringify({ point, normal, shading, u, v, dpdu, dpdv });
  return collect(RULES, (fail) => {
    for (let trial = 0; trial < TRIALS; trial++) {
      const surface = anySurface(random), { point, u, v, footprint } = surface;
      const at = `At ${showTriple(point)}, with u and v ${show(u, v)} and footprint ${footprint},`;
      const before = geometryOf(surface), color = colorAt(surface), { constant = color } = texture;
      const found = `${at} it is ${showTriple(color)}`;
      if (!isLight(color)) return fail("sane", found);
      if (geometryOf(surface) !== before) return fail("surface", `${at} it changed the surface`);
      if (!isMultiple(color, constant, 1)) {
        fail("constant", `${found}, not ${showTriple(constant)}`);
      }
      colorAt(anySurface(random));
      const again = colorAt(surface);
      if (!isMultiple(color, again, 1)) fail("repeats", `${found}, and then ${showTriple(again)}`);
    }
  });
}
