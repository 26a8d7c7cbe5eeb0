import { type Surface, Vec3 } from "../../core/mod.ts";

/** The cosine below which a footprint grows no longer. */
const MOST_GRAZING = 1 / 64;

/**
 * The ellipse that a pixel's beam covers on a surface, as its two diameters. Akenine-Möller et al.,
 * "Improved Shader and Texture Level of Detail Using Ray Cones", 2021.
 */
export class Footprint {
  /** The diameter across the line of sight, which is the beam's own. */
  readonly across: Vec3 = new Vec3();
  /** The diameter that a slanting view stretches. */
  readonly along: Vec3 = new Vec3();
  readonly #dual = new Vec3();

  /** Finds the diameters in space. */
  inSpace({ normal, toViewer, footprint }: Surface): void {
    const { across, along } = this;
    if (across.cross(normal, toViewer).norm1() === 0) normal.basis(across, along);
    const { x, y, z } = across.normalize();
    across.set(x * footprint, y * footprint, z * footprint);
    const cosine = normal.x * toViewer.x + normal.y * toViewer.y + normal.z * toViewer.z;
    const stretch = 1 / Math.max(Math.abs(cosine), MOST_GRAZING);
    along.cross(across, normal).set(along.x * stretch, along.y * stretch, along.z * stretch);
  }

  /** Finds the diameters as (u, v, 0). They are zero if the shape gives no ∂point/∂u and ∂point/∂v. */
  inTexture(surface: Surface, { dpdu, dpdv }: Pick<Surface, "dpdu" | "dpdv"> = surface): void {
    const { normal } = surface;
    const { across, along } = this, dual = this.#dual;
    this.inSpace(surface);
    // Cramer's rule for d = du · dpdu + dv · dpdv in the tangent plane.
    const area = dual.cross(dpdv, normal).dot(dpdu);
    const inverse = area === 0 ? 0 : 1 / area;
    const acrossU = dual.dot(across), alongU = dual.dot(along);
    dual.cross(normal, dpdu);
    across.set(acrossU, dual.dot(across), 0).scale(inverse);
    along.set(alongU, dual.dot(along), 0).scale(inverse);
  }
}
