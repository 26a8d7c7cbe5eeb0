/** A clear layer over other lobes, and a matt base under a gloss. */
import type { Color, Scatter, Vec3 } from "../../core/mod.ts";
import {
  type AlbedoFunction,
  AlbedoTable,
  DiffuseLobe,
  Fresnel,
  GgxLobe,
  type Part,
} from "../../kit/lobes.ts";
import { fresnelDielectric } from "../../kit/scattering.ts";

/** The outer face of a layer that covers some share of a surface. */
class CoatFresnel extends Fresnel {
  ior = 1;
  coverage = 1;

  protected update(): void {
    this.reflected.fill(this.coverage * fresnelDielectric(this.cosine, this.ior));
  }
}

const albedos = new Map<number, AlbedoFunction>();

function albedoFor(ior: number): AlbedoFunction {
  const albedo = albedos.get(ior) ??
    AlbedoTable.overFacets((facets, facet) =>
      fresnelDielectric(facets.toViewer.dot(facet), ior) * GgxLobe.escaping(facets, facet)
    );
  albedos.set(ior, albedo);
  return albedo;
}

/** The reflection off a clear layer. What it does not reflect goes in, so none is lost. */
export class Gloss extends GgxLobe {
  readonly fresnel: CoatFresnel;
  /** What it reflects from each direction, at full coverage. */
  readonly albedo: AlbedoTable;

  constructor(ior: number) {
    const fresnel = new CoatFresnel();
    super(fresnel, false);
    this.fresnel = fresnel;
    fresnel.ior = ior;
    this.albedo = new AlbedoTable(albedoFor(ior));
  }

  override update(): void {
    super.update();
    // Stretched facets reflect no more than they would if all were as smooth as their smoother axis.
    this.albedo.select(this.facets.narrowest);
  }
}

/**
 * A gloss that dims all beneath it by its albedo toward the viewer or the light, whichever is
 * greater. That is reciprocal, and gains no energy over any base.
 */
export class Clearcoat extends Gloss {
  override cover(toLight: Vec3, weight: Color): void {
    const { albedo, facets } = this;
    const taken = Math.max(albedo.at(facets.cosView), albedo.at(facets.normal.dot(toLight)));
    weight.scale(1 - this.fresnel.coverage * taken);
  }
}

/**
 * A matt base that gets what a gloss leaves, on the way in and on the way out. Kelemen and
 * Szirmay-Kalos, "A Microfacet Based Coupled Specular-Matte BRDF Model with Importance Sampling",
 * 2001. Its `reflectance` holds the way to the viewer.
 */
export abstract class CoupledDiffuse extends DiffuseLobe {
  /** A direction's cosine, and what gets through the gloss there. Fields keep doubles unboxed. */
  protected cosine = 1;
  protected passed = 1;

  /** Sets `passed` for the way from a light. Its mean over the hemisphere is 1 at most. */
  protected abstract enter(): void;

  override evaluate(toLight: Vec3, part: Part, out: Scatter): void {
    super.evaluate(toLight, part, out);
    if (out.pdf === 0) return;
    this.cosine = Math.PI * out.pdf;
    this.enter();
    out.weight.scale(this.passed);
  }
}
