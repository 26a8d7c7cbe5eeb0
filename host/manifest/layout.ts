/** The keys of a manifest that belong to no plugin. */
import * as v from "npm:valibot@1.6.0";
import { LIMITS, type Schema, schema, type Triple } from "../../core/mod.ts";
import type { ImageSettings } from "./description.ts";
import { isMap, mapOf } from "./validate.ts";

const { boolean, between, color, integer, list, oneOf, optional, positive, required } = schema;

export interface Layout {
  readonly version: number;
  readonly include: readonly string[];
  readonly plugins: readonly string[];
  readonly accelerator: unknown;
  readonly integrator: unknown;
  readonly camera: unknown;
  readonly denoiser: unknown;
  readonly duration: number | undefined;
  readonly image: Omit<ImageSettings, "width" | "height" | "samples"> & {
    readonly samples: number | undefined;
    readonly width: number | undefined;
    readonly height: number | undefined;
  };
  readonly background: Triple;
  readonly medium: unknown;
  readonly materials: Record<string, unknown>;
  readonly lights: readonly unknown[] | undefined;
  readonly definitions: Record<string, unknown>;
  readonly objects: readonly unknown[];
  readonly writers: Record<string, unknown>;
}

function limited(limit: "pixels along a side" | "samples a pixel"): Schema<number> {
  // It is worded only when needed, because the first `toLocaleString` of a process takes 20 ms.
  const within = (): string =>
    `within the limit of ${LIMITS[limit].toLocaleString("en-US")} ${limit}`;
  const whole = "a whole number above 0";
  return v.pipe(
    v.number(whole),
    v.integer(whole),
    v.minValue(1, whole),
    v.maxValue(LIMITS[limit], within),
  );
}

const side = limited("pixels along a side");
const anything = v.unknown();
const names = v.custom<Record<string, unknown>>(isMap, "a map");

export const IMAGE: Schema<Layout["image"]> = mapOf<Layout["image"]>({
  width: optional(side, "Pixels across. By default 800, or 4/3 of the height."),
  height: optional(side, "Pixels down. By default 3/4 of the width."),
  samples: optional(
    limited("samples a pixel"),
    "Eye rays a pixel. By default 4; with `noise`, the most that a pixel takes, by default 4,096.",
  ),
  noise: optional(
    between(0.0001, 1),
    "Samples adaptively, until the noise on a display is this share of white, such as 0.01.",
  ),
  channels: optional(
    list(oneOf("albedo", "normal", "depth", "variance")),
    "What an EXR file holds beside the colour.",
  ),
  seed: optional(integer(0, 2 ** 32 - 1), "Picks the random numbers.", 0),
  filter: optional(oneOf("box", "tent", "gaussian"), "How samples spread over pixels.", "box"),
  exposure: optional(between(-100, 100), "Stops of brightness to add, in display formats.", 0),
  tone: optional(oneOf("none", "filmic"), "The tone curve, in display formats.", "none"),
  transparent: optional(boolean, "Whether rays that miss leave the picture clear.", false),
});

export const LAYOUT: Schema<Layout> = mapOf<Layout>({
  version: optional(v.literal(1, "1, the only format that this Raydock knows"), "The format.", 1),
  include: optional(list(v.string("a path")), "Other scenes to merge into this one.", []),
  plugins: optional(list(v.string("a name, a path or a URL")), "Plugins to import.", []),
  accelerator: optional(anything, "The search structure."),
  integrator: optional(anything, "How light is followed."),
  camera: optional(anything, "The view."),
  denoiser: optional(anything, "Turns denoising on, with this filter."),
  duration: optional(positive, "The seconds that the scene's animation lasts."),
  image: optional(IMAGE, "The picture's size and quality.", {}),
  background: optional(color, "What a ray sees when it misses.", 0),
  medium: optional(anything, "What fills the space between objects, such as fog."),
  materials: optional(names, "Materials by name.", {}),
  lights: optional(list(anything), "The lights."),
  definitions: optional(names, "Objects by name, drawn only through instances.", {}),
  objects: required(list(anything), "What is drawn."),
  writers: optional(names, "By file extension, parameters for that format's writer.", {}),
});
