/**
 * One side of the ray benchmark runs as a process of its own, in a folder with the files `positions`
 * (float32), `indices` (uint32), and for each kind of ray seven float32 a ray: origin, direction and
 * greatest t. It prints an `Outcome` as JSON.
 */

export const KINDS = ["primary", "diffuse", "shadow"] as const;

export interface Tally {
  hits: number;
  /** The sum of the nearest hits' t. It is 0 for shadow rays. */
  distance: number;
}

export type Measured = Tally & { readonly perSecond: number };

/** A side that can trace batches takes the file `blocks` ray by ray, and again 64 rays at a time. */
export type Outcome =
  & { readonly build: number; readonly blocks?: Measured; readonly batches?: Measured }
  & { readonly [Kind in typeof KINDS[number]]: Measured };

/** Traces the rays from number `begin` up to `end`, and adds them to the tally. */
export type Trace = (
  rays: Float32Array,
  begin: number,
  end: number,
  anyHit: boolean,
  tally: Tally,
) => void;

/** Each batch counts with its best time over the passes, which leaves out what else the machine did. */
const PASSES = 8;
const BATCH = 7 * 1024;

function read(name: string): ArrayBuffer {
  return Deno.readFileSync(name).buffer;
}

function measure(file: string, trace: Trace): Measured {
  const rays = new Float32Array(read(file)), tally = { hits: 0, distance: 0.5 };
  const best = new Float64Array(Math.ceil(rays.length / BATCH)).fill(Infinity);
  for (let pass = 0; pass < PASSES; pass++) {
    tally.hits = tally.distance = 0;
    for (let batch = 0; batch < best.length; batch++) {
      const start = performance.now(), end = Math.min((batch + 1) * BATCH, rays.length);
      trace(rays, batch * BATCH, end, file === "shadow", tally);
      best[batch] = Math.min(best[batch], (performance.now() - start) / 1000);
    }
  }
  return { ...tally, perSecond: rays.length / 7 / best.reduce((a, b) => a + b) };
}

/** `prepare` takes the mesh, and returns the function whose time counts as the build. */
export function runSide(
  prepare: (positions: Float32Array, indices: Uint32Array) => () => Trace & { batches?: Trace },
): void {
  const build = prepare(new Float32Array(read("positions")), new Uint32Array(read("indices")));
  const start = performance.now(), trace = build();
  const outcome: Record<string, unknown> = { build: (performance.now() - start) / 1000 };
  for (const kind of KINDS) outcome[kind] = measure(kind, trace);
  if (trace.batches) {
    outcome.batches = measure("blocks", trace.batches), outcome.blocks = measure("blocks", trace);
  }
  console.log(JSON.stringify(outcome));
}
