/** The statements before `WorldBegin`: camera, film, filter, sampler and integrator. */
import { type Choice, LIMITS, type Triple, Vec3 } from "../../../core/mod.ts";
import { determinant, invert, type Matrix } from "../../../kit/transform.ts";
import { type Entity, lookUp } from "./entity.ts";
import type { Declarations } from "./parser.ts";
import { blackbodyColor, scaled, triple } from "./spectra.ts";
import { pointAt, vectorAt } from "./transforms.ts";

type Settings = Declarations["settings"];

/** Left, right, bottom and top. */
type Window = readonly [number, number, number, number];

/** The pixels to render, and where they lie on the whole film, from 0 to 1 and from its top left. */
interface Film {
  readonly width: number;
  readonly height: number;
  /** Of the whole film. */
  readonly aspect: number;
  readonly crop: readonly number[] | undefined;
}

/** The filters that `image.filter` has: pbrt's name and default radius, and the radius here. */
const FILTERS = {
  box: { name: "box", usual: 0.5, radius: 0.5 },
  triangle: { name: "tent", usual: 2, radius: 1 },
  gaussian: { name: "gaussian", usual: 1.5, radius: 1.5 },
  mitchell: { name: "tent", usual: 2, radius: NaN },
  sinc: { name: "tent", usual: 4, radius: NaN },
};

function filmOf(entity: Entity): Film {
  if (entity.type === "gbuffer" || entity.type === "spectral") {
    entity.approximate('drawn as Film "rgb"');
  } else if (entity.type !== "rgb") throw entity.unknown(["rgb", "gbuffer", "spectral"]);
  const most = LIMITS["pixels along a side"];
  const size = [
    entity.integer("xresolution", 1280, 1, most),
    entity.integer("yresolution", 720, 1, most),
  ];
  const window = entity.numbers("cropwindow", 4)?.map((share, i) =>
    Math.ceil(share * size[i >> 1])
  );
  const bounds = (window ?? entity.numbers("pixelbounds", 4))?.map((at, i) =>
    Math.min(Math.max(Math.round(at), 0), size[i >> 1])
  );
  const [width, height] = bounds ? [bounds[1] - bounds[0], bounds[3] - bounds[2]] : size;
  if (!(width > 0 && height > 0)) throw entity.error("the film is cropped to nothing");
  entity.ignore("filename", "savefp16", "diagonal");
  return {
    width,
    height,
    aspect: size[0] / size[1],
    crop: bounds && [...bounds].map((at, i) => at / size[i >> 1]),
  };
}

/** What the pixels cover of the camera's screen, whose shorter side by default runs from -1 to 1. */
function windowOf(camera: Entity, { aspect, crop = [0, 1, 0, 1] }: Film): Window {
  const frame = camera.number("frameaspectratio", aspect),
    x = Math.max(frame, 1),
    y = Math.max(1 / frame, 1);
  const [left, right, bottom, top] = camera.numbers("screenwindow", 4) ?? [-x, x, -y, y];
  if (!(left < right && bottom < top)) throw camera.error("the screen window is empty");
  if (Math.abs((right - left) / (top - bottom) / aspect - 1) > 0.01) {
    camera.warn("pixels are drawn square, so the screen window's width is not kept");
  }
  const across = (share: number): number => left + share * (right - left),
    down = (share: number): number => top - share * (top - bottom);
  return [across(crop[0]), across(crop[1]), down(crop[3]), down(crop[2])];
}

/**
 * The median depth of the points that lie ahead. A pbrt camera looks at no point, but the preview
 * orbits one, and the photons' radius follows its distance.
 */
function subjectDepth(toCamera: Matrix, landmarks: readonly Triple[]): number {
  const depths = Float64Array.from(landmarks, (point) => pointAt(toCamera, point)[2]).filter((z) =>
    z > 0
  ).sort();
  return depths[depths.length >> 1] ?? 1;
}

function cameraOf(entity: Entity, film: Film, landmarks: readonly Triple[]): Choice {
  const toWorld = invert(entity.transform), from = pointAt(toWorld, [0, 0, 0]);
  const [x, y, z] = [0, 1, 2].map((axis) =>
    Vec3.of(vectorAt(toWorld, triple((i) => Number(i === axis))))
  );
  if (Math.abs(x.length() / y.length() - 1) > 0.01) {
    entity.warn("the camera's stretch from side to side is left out");
  }
  // pbrt's camera has x to the right, y up and z ahead, which is left-handed.
  const depth = subjectDepth(entity.transform, landmarks);
  const placement = {
    from,
    at: pointAt(toWorld, [0, 0, depth]),
    up: y.toArray(),
    mirrored: determinant(toWorld) > 0,
  };
  const [left, right, bottom, top] = windowOf(entity, film), span = top - bottom;
  const shift = [(left + right) / 2 / span, (bottom + top) / 2 / span];

  const perspective = (fov: number, aperture: number, focusDistance: number): Choice => {
    if (!(fov > 0 && fov < 180)) {
      throw entity.error(`"fov" must be between 0 and 180, not ${fov}`, "fov");
    }
    const whole = !film.crop && !entity.has("screenwindow") && !entity.has("frameaspectratio");
    const tangent = Math.tan(fov * Math.PI / 360) * y.length() / z.length() *
      (whole ? 1 : span / 2);
    const view = {
      ...placement,
      fov: Math.atan(tangent) * 360 / Math.PI,
      fovAxis: whole ? "shorter" : "vertical",
      shift,
    };
    if (!(aperture > 0)) return { type: "pinhole", ...view };
    return {
      type: "thin-lens",
      ...view,
      aperture: aperture * y.length(),
      focusDistance: focusDistance * z.length(),
    };
  };
  const makers: Record<string, () => Choice> = {
    perspective: () =>
      perspective(
        entity.number("fov", 90),
        2 * entity.number("lensradius", 0),
        entity.number("focaldistance", 1e6),
      ),
    orthographic: () => ({ type: "orthographic", ...placement, height: span * y.length(), shift }),
    spherical: () => {
      if (entity.string("mapping") !== "equirectangular") {
        entity.approximate("drawn equirectangular, and not by equal area");
      }
      return {
        type: "panorama",
        ...placement,
        at: pointAt(toWorld, [-depth, 0, 0]),
        mirrored: !placement.mirrored,
      };
    },
    realistic: () => {
      entity.approximate("drawn as a thin lens of 50 mm");
      return perspective(
        22,
        entity.number("aperturediameter", 1) / 1000,
        entity.number("focusdistance", 10),
      );
    },
  };
  return entity.finish(lookUp(makers, entity)());
}

function filterOf(entity: Entity): string {
  const { name, usual, radius } = lookUp(FILTERS, entity);
  const same = ["xradius", "yradius"].map((axis) => entity.number(axis, usual) === radius);
  if (same.includes(false) || entity.number("sigma", 0.5) !== 0.5) {
    entity.approximate(`drawn as Raydock's ${name} filter`);
  }
  return entity.finish({ name }).name;
}

function integratorOf(entity: Entity, film: Entity): Choice {
  const maxDepth = Math.min(Math.max(Math.round(entity.number("maxdepth", 5)), 1), 4096);
  const limit = film.number("maxcomponentvalue", 0), clamp = limit > 0 ? limit : undefined;
  if (clamp) film.warn('"maxcomponentvalue" limits only bounced light');
  entity.ignore("lightsampler");
  const path = (): Choice => ({ type: "path", maxDepth, clamp });
  const other =
    (type: string) => (): Choice => (entity.approximate(`drawn with ${type}`), { ...path(), type });
  const makers: Record<string, () => Choice> = {
    volpath: path,
    path,
    simplepath: path,
    simplevolpath: path,
    randomwalk: path,
    bdpt: other("photon"),
    mlt: other("photon"),
    lightpath: other("photon"),
    sppm: other("photon"),
    ambientocclusion: () => ({ type: "ao", distance: entity.numbers("maxdistance", 1)?.[0] }),
  };
  return entity.finish(lookUp(makers, entity)());
}

/** What the film multiplies light by: its speed, the shutter's time and any white balance. */
export function gainOf({ Film: film, Camera: camera }: Settings): Triple {
  const time = Math.abs(camera.number("shutterclose", 1) - camera.number("shutteropen", 0));
  const gain = time * Math.max(film.number("iso", 100), 0) / 100,
    kelvin = film.number("whitebalance", 0);
  if (film.string("sensor", "cie1931") !== "cie1931") {
    film.warn("the sensor's response is left out");
  }
  if (!(kelvin > 0)) return [gain, gain, gain];
  film.warn("white balance is drawn as a tint on the lights");
  const neutral = blackbodyColor(6504), white = blackbodyColor(Math.max(kelvin, 2000));
  return scaled(triple((c) => neutral[c] / white[c]), gain);
}

/** The manifest's `camera`, `integrator` and `image`. `landmarks` are a point of each object. Call `gainOf` first, as it uses parameters too. */
export function viewOf(settings: Settings, landmarks: readonly Triple[]): Record<string, unknown> {
  const film = filmOf(settings.Film), { width, height } = film;
  const samples = settings.Sampler.type === "stratified"
    ? settings.Sampler.number("xsamples", 4) * settings.Sampler.number("ysamples", 4)
    : settings.Sampler.number("pixelsamples", 16);
  return {
    camera: cameraOf(settings.Camera, film, landmarks),
    integrator: integratorOf(settings.Integrator, settings.Film),
    image: settings.Film.finish({ width, height, samples, filter: filterOf(settings.PixelFilter) }),
  };
}
