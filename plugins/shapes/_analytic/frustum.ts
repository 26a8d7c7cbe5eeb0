import { InputError, schema, type Shape, type Triple, Vec3 } from "../../../core/mod.ts";
import { Frame } from "./frame.ts";
import type { Profile } from "./profile.ts";
import { Revolution } from "./revolution.ts";
import { Sector, SECTOR_PARAMETERS, type SectorParameters } from "./sector.ts";

/** The parameters that cylinders and cones have in common. */
export const FRUSTUM_PARAMETERS = {
  from: schema.optional(schema.vector, "The centre of the base, for an axis other than z."),
  to: schema.optional(schema.vector, "The centre of the top. It goes with `from`."),
  capped: schema.optional(schema.boolean, "Whether disks close the ends.", true),
  ...SECTOR_PARAMETERS,
};

const axis = new Vec3();

interface FrustumParameters extends SectorParameters {
  readonly from: Triple | undefined;
  readonly to: Triple | undefined;
  readonly capped: boolean;
}

/** A straight profile. Its narrow end is at z = 0, so that radius² is exact near an apex. */
class ConeProfile implements Profile {
  readonly q0: number = 0;
  readonly q1: number = 0;
  readonly q2: number = 0;
  readonly zMin: number = 0;
  readonly zMax: number = 0;
  readonly area: number = 0;
  readonly #base: number = 0;
  readonly #top: number = 0;

  constructor(base: number, top: number, height: number) {
    const narrow = Math.min(base, top), slope = (top - base) / height;
    this.q0 = narrow * narrow;
    this.q1 = narrow * slope;
    this.q2 = slope * slope;
    this.zMin = top < base ? -height : 0;
    this.zMax = this.zMin + height;
    this.area = (base + top) / 2 * height * Math.sqrt(1 + this.q2);
    this.#base = base;
    this.#top = top;
  }

  /** The area below a height grows in step with radius². */
  heightOf(share: number): number {
    const base = this.#base, top = this.#top;
    const radius = Math.sqrt((1 - share) * base * base + share * top * top);
    const along = share > 0 ? share * (base + top) / (base + radius) : 0;
    return this.zMin + along * (this.zMax - this.zMin);
  }
}

/** Refuses a parameter that places the shape on the z axis, if `from` or `to` places it too. */
export function checkUnplaced(params: FrustumParameters, name: string, value?: number): void {
  if (value === undefined || !(params.from || params.to)) return;
  throw new InputError(`${name} cannot be combined with from and to`, {
    path: [name],
    hint: `Remove ${name}: from and to already give both ends.`,
  });
}

/** A cone or cylinder between `from` and `to`, or else between two heights on the z axis. */
export function createFrustum(
  params: FrustumParameters,
  radii: { base: number; top: number },
  upright: { zMin: number; zMax: number },
): Shape {
  if (!params.from !== !params.to) {
    const [given, missing] = params.from ? ["from", "to"] : ["to", "from"];
    throw new InputError(`${given} is given without ${missing}`, { path: [given] });
  }
  const { from = [0, 0, upright.zMin], to = [0, 0, upright.zMax] } = params;
  const x = to[0] - from[0], y = to[1] - from[1], z = to[2] - from[2];
  const height = Math.sqrt(x * x + y * y + z * z);
  if (height === 0) {
    throw new InputError(`from and to are the same point, [${to.join(", ")}]`, { path: ["to"] });
  }
  axis.set(x / height, y / height, z / height);
  const frame = Frame.around(radii.top < radii.base ? to : from, axis);
  const profile = new ConeProfile(radii.base, radii.top, height);
  return new Revolution(frame, profile, Sector.of(params), params.capped);
}
