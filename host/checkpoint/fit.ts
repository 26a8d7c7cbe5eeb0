import { InputError, LIMITS } from "../../core/mod.ts";
import type { Film } from "../render/film.ts";
import { TileGrid } from "../render/tile_grid.ts";
import type { CheckpointReader } from "./format.ts";
import { difference, type Identity } from "./identity.ts";

/** The renderer shrinks the texture footprint as the samples grow, up to this many. */
const SMALLEST_FOOTPRINT = 64;
/** What `--time` asks for when no samples are given. */
const ENDLESS = LIMITS["samples a pixel"];

/** The least samples with which an unbroken render would pass through this very checkpoint. */
function leastOtherSamples(
  { header: { samples }, passes }: CheckpointReader,
  { image }: TileGrid,
): number {
  const endless = new TileGrid({ ...image, samples: ENDLESS });
  const taken = endless.samplesAfter(passes.reduce((most, count) => Math.max(most, count)));
  const tookShortPass = taken > samples;
  return samples < SMALLEST_FOOTPRINT || tookShortPass
    ? Infinity
    : Math.max(SMALLEST_FOOTPRINT, taken);
}

/** Throws an `InputError` with the reason unless the render can go on from the checkpoint. */
export function checkFit(checkpoint: CheckpointReader, identity: Identity, film: Film): void {
  const { header } = checkpoint, { grid } = film, reason = difference(header.identity, identity);
  if (reason) throw new InputError(reason);
  const missing = film.channels.filter((name) => !header.channels?.includes(name));
  if (missing.length > 0) {
    throw new InputError(`it was made without the channels ${missing.join(", ")}`, {
      hint: "Denoising and --channels must be on from a render's start.",
    });
  }

  const { samples } = grid.image, least = leastOtherSamples(checkpoint, grid);
  if (samples === header.samples || samples >= least) return;
  const hint = header.samples === ENDLESS
    ? `Go on with --time, or with --samples ${least} or more.`
    : `Go on with --samples ${header.samples}.`;
  const [was, is] = [header.samples, samples].map((n) => n === ENDLESS ? "unlimited" : n);
  throw new InputError(`it was made with samples ${was}, not ${is}`, { hint });
}
