/** One matt scene in Raydock and in POV-Ray: their depths must agree, and then both are timed. */
import type { Triple } from "../core/mod.ts";
import {
  checkDepths,
  type Pinhole,
  povHeader,
  povray,
  povrayDepths,
  povVector,
  readPfm,
} from "./povray.ts";
import { inTurn, raydock, type Row } from "./suite.ts";

const CHECKED_SIZE = 256;
const INTENSITY = 1.9;

export interface Race {
  readonly work: string;
  /** The side of the timed picture. */
  readonly size: number;
  /** It stands within 20 of all that it sees. */
  readonly camera: Pinhole;
  readonly lights: readonly Triple[];
  /** The manifest's objects, with no material. */
  readonly objects: readonly object[];
  /** The same as one object of POV-Ray's, with no texture. */
  readonly theirs: string;
}

async function writeScenes(stem: string, { camera, lights, objects, theirs }: Race): Promise<void> {
  const manifest = {
    camera: { type: "pinhole", ...camera },
    image: { samples: 1 },
    lights: lights.map((position) => ({
      type: "point",
      position,
      intensity: INTENSITY,
      falloff: "none",
    })),
    objects: objects.map((object) => ({ ...object, material: { type: "diffuse", color: 0.8 } })),
  };
  await Deno.writeTextFile(`${stem}.json`, JSON.stringify(manifest));
  await Deno.writeTextFile(
    `${stem}.pov`,
    povHeader(camera) +
      lights.map((at) => `light_source { ${povVector(at)} rgb ${INTENSITY / Math.PI} }\n`).join(
        "",
      ) +
      `object { ${theirs} pigment { rgb 0.8 } finish { diffuse 1 ambient 0 } }\n`,
  );
}

/** Times the whole processes. Its files' names start with `stem`. */
export async function raceWithPovray(stem: string, race: Race): Promise<Row> {
  const { work, size, camera } = race;
  const render = (side: number, ...flags: string[]): ReturnType<typeof raydock> =>
    raydock(`${stem}.json`, "--size", `${side}x${side}`, "--threads", "2", ...flags);
  await writeScenes(stem, race);
  await render(CHECKED_SIZE, "--integrator", "depth", "-o", `${stem}.pfm`);
  const depths = await povrayDepths(`${stem}-depth.pov`, CHECKED_SIZE, {
    camera,
    object: race.theirs,
    far: 20,
  });
  checkDepths(await readPfm(`${stem}.pfm`), depths, { tolerance: 1e-3, allowed: 1e-3 });

  const [ours, theirs] = await inTurn(3, [
    async () => (await render(size, "-o", `${stem}.png`)).seconds,
    async () => (await povray(`${stem}.pov`, size)).seconds,
  ]);
  return {
    work: `${work}, ${size} × ${size}`,
    ours: `${ours.toFixed(2)} s`,
    peer: `POV-Ray ${theirs.toFixed(2)} s`,
    ratio: theirs / ours,
    target: { atLeast: 1.5 },
  };
}
