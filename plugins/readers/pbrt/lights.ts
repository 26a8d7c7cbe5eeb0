import type { Choice, ImageAsset, Triple } from "../../../core/mod.ts";
import { inFile } from "../_companions.ts";
import { decodeImage } from "../_image/formats.ts";
import { linearImage } from "../_image/textures.ts";
import { type Entity, lookUp } from "./entity.ts";
import type { Images } from "./images.ts";
import type { Dressing } from "./materials.ts";
import { resampleSky } from "./sky.ts";
import { color, luminance, scaled, triple } from "./spectra.ts";
import { isInvertible, pointAt, vectorAt } from "./transforms.ts";

const radians = (degrees: number): number => degrees * Math.PI / 180;

function meanColor(image: ImageAsset | undefined): Triple {
  if (!image) return [1, 1, 1];
  const { pixels } = linearImage(image), sums = [0, 0, 0];
  for (let i = 0; i < pixels.length; i++) sums[i % 3] += pixels[i];
  return triple((c) => 3 * sums[c] / pixels.length);
}

/** The factor that brings what a light gives by itself to the `power` or `illuminance` asked for. */
function factorFor(entity: Entity, name: string, given: number): number {
  const wanted = entity.number(name, 0);
  return wanted > 0 && given > 0 ? wanted / given : 1;
}

function directionOf(entity: Entity): Triple {
  const from = entity.triple("from", [0, 0, 0]), to = entity.triple("to", [0, 0, 1]);
  return vectorAt(entity.transform, triple((axis) => to[axis] - from[axis]));
}

/** pbrt's beam fades as the `spot` light's does: smoothly, in the cosine. */
function spot(entity: Entity, angle: number, fade: number): Choice {
  const solidAngle = Math.PI * (2 - Math.cos(radians(angle)) - Math.cos(radians(angle - fade)));
  return {
    type: "spot",
    position: pointAt(entity.transform, entity.triple("from", [0, 0, 0])),
    direction: directionOf(entity),
    angle,
    softness: Math.min(Math.max(fade / angle || 0, 0), 1),
    intensity: factorFor(entity, "power", solidAngle),
  };
}

function point(entity: Entity, strength = 1): Choice {
  const position = pointAt(entity.transform, entity.triple("from", [0, 0, 0]));
  return {
    type: "point",
    position,
    intensity: factorFor(entity, "power", 4 * Math.PI * strength) * strength,
  };
}

async function infinite(entity: Entity): Promise<Choice> {
  if (entity.numbers("portal")) entity.warn("a portal is left out: the sky shines from all sides");
  const path = entity.string("filename");
  if (!path) return { type: "environment", intensity: factorFor(entity, "illuminance", Math.PI) };
  if (!isInvertible(entity.transform)) throw entity.error("the light's transform is singular");
  const file = await entity.sources.require(path, entity.place);
  const source = await decodeImage(file).catch((error) => Promise.reject(inFile(file, error)));
  if (source.width !== source.height) {
    entity.warn("a sky that is not square is read as pbrt-v3's, by latitude and longitude");
  }
  const { image, illuminance } = resampleSky(source, entity.transform);
  return {
    type: "environment",
    file: { name: file.name, asset: image },
    intensity: factorFor(entity, "illuminance", illuminance),
  };
}

/** Translates lights. The film's sensitivity goes into them, so that linear pictures match too. */
export class Lights {
  readonly #images: Images;
  readonly #gain: Triple;

  constructor(images: Images, gain: Triple) {
    this.#images = images;
    this.#gain = gain;
  }

  async light(entity: Entity): Promise<Choice> {
    const imageColor = async (): Promise<Triple> =>
      meanColor((await this.#images.named(entity, "filename"))?.asset);
    const makers: Record<string, () => Choice | Promise<Choice>> = {
      point: () => point(entity),
      spot: () => spot(entity, entity.number("coneangle", 30), entity.number("conedeltaangle", 5)),
      distant: () => ({
        type: "directional",
        direction: directionOf(entity),
        intensity: factorFor(entity, "illuminance", 1),
      }),
      infinite: () => infinite(entity),
      goniometric: async () => {
        entity.approximate("drawn as a point light of its mean strength");
        return point(entity, luminance(await imageColor()));
      },
      projection: async () => {
        entity.approximate("drawn as a spot light of its mean colour");
        return { ...spot(entity, entity.number("fov", 90) / 2, 0), color: await imageColor() };
      },
    };
    const light = await lookUp(makers, entity)(), tint = light.color as Triple | undefined;
    const own = await this.#colorOf(entity, /^(distant|infinite)$/.test(entity.type) ? "L" : "I");
    return entity.finish({ ...light, color: triple((c) => own[c] * (tint?.[c] ?? 1)) });
  }

  /**
   * What an area light adds to a shape's material. `side` is where pbrt's normal points. `area` is
   * that of the shape or of a mean triangle, as pbrt gives each triangle the whole `power`.
   */
  async emission(entity: Entity, side: "front" | "back", area: () => number): Promise<Dressing> {
    if (entity.type !== "diffuse") throw entity.unknown(["diffuse"]);
    const twoSided = entity.boolean("twosided", false),
      file = await this.#images.named(entity, "filename");
    const flux = entity.has("power")
      ? Math.PI * (twoSided ? 2 : 1) * area() * luminance(meanColor(file?.asset))
      : 0;
    const factor = scaled(await this.#colorOf(entity, "L"), factorFor(entity, "power", flux));
    const emission = file ? { type: "image", file, factor, wrap: "clamp" } : factor;
    return entity.finish({ emission, emissionSide: twoSided ? "both" : side });
  }

  async #colorOf(entity: Entity, name: string): Promise<Triple> {
    const own = await color(entity, name, "light", 1),
      scale = Math.max(entity.number("scale", 1), 0);
    return triple((c) => own[c] * scale * this.#gain[c]);
  }
}
