/** Materials on the plane z = 0, seen from the side of +x. */
import { type Bsdf, type Color, type Sampler, Scatter, Surface, Vec3 } from "../../../core/mod.ts";
import { makeMaterial, newSampler } from "../../_support/scene.ts";

export const rgb = ({ r, g, b }: Color) => [r, g, b];

/** The direction in the xz plane with this z. */
export const tilted = (cosine: number) => Vec3.of([Math.sqrt(1 - cosine * cosine), 0, cosine]);

/** A negative cosine looks at the back. */
export function seenAt(cosine: number): Surface {
  const surface = new Surface();
  surface.normal.set(0, 0, 1);
  surface.shading.set(0, 0, Math.sign(cosine));
  surface.dpdu.set(1, 0, 0);
  surface.dpdv.set(0, 1, 0);
  surface.toViewer.copy(tilted(cosine));
  surface.front = cosine > 0;
  surface.distance = 1;
  return surface;
}

export const bsdfOf = async (description: object, cosine: number): Promise<Bsdf> =>
  (await makeMaterial(description)).at(seenAt(cosine));

/** The mean green weight of some way to pick a ray. */
export function meanWeight(pick: (sampler: Sampler, out: Scatter) => boolean | undefined): number {
  const sampler = newSampler(1), out = new Scatter(), trials = 8192;
  let sum = 0;
  for (let trial = 0; trial < trials; trial++) {
    sampler.start(0, trial);
    if (pick(sampler, out)) sum += out.weight.g;
  }
  return sum / trials;
}

/** The share of light from one direction that is scattered. */
export async function albedo(description: object, cosine: number): Promise<number> {
  const bsdf = await bsdfOf(description, cosine);
  return meanWeight((sampler, out) => bsdf.sample(sampler, out));
}
