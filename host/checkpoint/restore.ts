import { InputError, LIMITS } from "../../core/mod.ts";
import type { Film } from "../render/film.ts";
import { TileGrid } from "../render/tile_grid.ts";
import type { Checkpoint } from "./format.ts";
import { difference, type Identity } from "./identity.ts";

/** The renderer shrinks the texture footprint as the samples grow, up to this many. */
const SMALLEST_FOOTPRINT = 64;
/** What `--time` asks for when no samples are given. */
const ENDLESS = LIMITS["samples a pixel"];

/** The least samples with which an unbroken render would pass through this very checkpoint. */
function leastOtherSamples({ samples, passes }: Checkpoint, { image }: TileGrid): number {
  const endless = new TileGrid({ ...image, samples: ENDLESS });
  const taken = endless.samplesAfter(passes.reduce((most, count) => Math.max(most, count)));
  const tookShortPass = taken > samples;
  return samples < SMALLEST_FOOTPRINT || tookShortPass
    ? Infinity
    : Math.max(SMALLEST_FOOTPRINT, taken);
}

/** Throws an `InputError` with the reason unless the render can go on from the checkpoint. */
export function checkFit(checkpoint: Checkpoint, identity: Identity, grid: TileGrid): void {
  const reason = difference(checkpoint.identity, identity);
  if (reason) throw new InputError(reason);

  const { samples } = grid.image, least = leastOtherSamples(checkpoint, grid);
  if (samples === checkpoint.samples || samples >= least) return;
  const hint = checkpoint.samples === ENDLESS
    ? `Go on with --time, or with --samples ${least} or more.`
    : `Go on with --samples ${checkpoint.samples}.`;
  const [was, is] = [checkpoint.samples, samples].map((n) => n === ENDLESS ? "unlimited" : n);
  throw new InputError(`it was made with samples ${was}, not ${is}`, { hint });
}

/** Puts a checkpoint that fits on a new film. */
export function restore({ pixels, passes, rays, invalid }: Checkpoint, film: Film): void {
  film.pixels.set(pixels);
  film.passes.set(passes);
  Object.assign(film.rays, rays);
  film.invalid = invalid;
}
