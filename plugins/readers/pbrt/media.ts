import type { Choice } from "../../../core/mod.ts";
import { quote } from "../../../kit/parsing.ts";
import { type Entity, lookUp } from "./entity.ts";
import { type Coefficients, preset } from "./presets.ts";
import { errorAt, type Place } from "./sources.ts";
import { color, mean, scaled, triple } from "./spectra.ts";
import { asSteps } from "./transforms.ts";

const VACUUM: Choice = { type: "homogeneous", absorption: 0, scattering: 0 };

async function coefficientsOf(entity: Entity): Promise<Coefficients> {
  return preset(entity, "preset") ?? {
    absorption: await color(entity, "sigma_a", "share", 1),
    scattering: await color(entity, "sigma_s", "share", 1),
  };
}

function sizeOf(entity: Entity): number[] {
  return ["nx", "ny", "nz"].map((name) => entity.integer(name, 1, 1, 4096));
}

function grid(entity: Entity, size: number[], values: number[]): Choice {
  const [min, max] = [entity.triple("p0", [0, 0, 0]), entity.triple("p1", [1, 1, 1])];
  return { type: "grid", size, values, min, max, transform: asSteps(entity.transform) };
}

/** A grid of colours as one density: its extinction, times the mean colours for a unit of that. */
function rgbGrid(entity: Entity): Choice & Coefficients {
  const size = sizeOf(entity), count = size[0] * size[1] * size[2];
  const given = ["sigma_a", "sigma_s"].map((name) =>
    entity.find(name, "rgb")?.values as Float64Array | undefined
  );
  if (!given.some(Boolean) || given.some((colors) => colors && colors.length !== 3 * count)) {
    throw entity.error(`"sigma_a" or "sigma_s" needs a colour for each of ${count} cells`);
  }
  const values = new Array<number>(count).fill(0),
    [absorbed, scattered] = given.map((colors) => {
      const sums = [0, 0, 0];
      for (let i = 0; i < 3 * count; i++) {
        const value = Math.max(colors?.[i] ?? 1, 0);
        sums[i % 3] += value;
        values[Math.floor(i / 3)] += value / 3;
      }
      return triple((c) => sums[c]);
    });
  const unit = 1 / (mean(absorbed) + mean(scattered) || 1);
  entity.warn(`${entity.title} is drawn in its mean colour`);
  return {
    ...grid(entity, size, values),
    absorption: scaled(absorbed, unit),
    scattering: scaled(scattered, unit),
  };
}

const MAKERS: Record<
  string,
  (entity: Entity) => Promise<Choice & Coefficients> | Choice & Coefficients
> = {
  homogeneous: async (entity) => ({ type: "homogeneous", ...await coefficientsOf(entity) }),
  uniformgrid: async (entity) => {
    const size = sizeOf(entity), density = entity.numbers("density", size[0] * size[1] * size[2]);
    if (!density) throw entity.error('a grid needs a "float density"');
    return { ...grid(entity, size, [...density]), ...await coefficientsOf(entity) };
  },
  rgbgrid: rgbGrid,
  cloud: async (entity) => {
    entity.approximate("drawn as a haze that thins with height");
    return { ...grid(entity, [1, 4, 1], [1, 0.5, 0.15, 0]), ...await coefficientsOf(entity) };
  },
  nanovdb: (entity) => {
    entity.approximate("left out: convert it to a uniformgrid with nanovdb2pbrt");
    return { type: "homogeneous", absorption: [0, 0, 0], scattering: [0, 0, 0] };
  },
};

/** The medium of a name. The empty name is a vacuum. */
export async function mediumNamed(
  declared: ReadonlyMap<string, Entity>,
  name: string,
  place: Place,
): Promise<Choice> {
  if (name === "") return VACUUM;
  const entity = declared.get(name);
  if (!entity) throw errorAt(place, `there is no medium ${quote(name)}`);
  const medium = await lookUp(MAKERS, entity)(entity),
    scale = Math.max(entity.number("scale", 1), 0);
  const glow = entity.find("Le", "rgb", "spectrum", "blackbody")?.values;
  if (entity.has("temperature") || glow?.some(Boolean)) {
    entity.warn("the glow of a medium is left out");
  }
  entity.ignore(
    "Lescale",
    "temperature",
    "temperaturecutoff",
    "temperatureoffset",
    "temperaturescale",
  );
  return entity.finish({
    ...medium,
    absorption: scaled(medium.absorption, scale),
    scattering: scaled(medium.scattering, scale),
    anisotropy: Math.min(Math.max(entity.number("g", 0), -0.999), 0.999),
  });
}
