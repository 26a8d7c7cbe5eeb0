import SceneService from "../engine/scene_service.ts";
import type { Description } from "../manifest/description.ts";
import type { RayCapture } from "./ray_capture.ts";
import { type Profile, RayReplayer } from "./ray_replayer.ts";
import type { Build } from "./results.ts";

/** The worker for one accelerator. No other runs here, so none can affect how its code is compiled. */
export default class ReplayService {
  readonly #service = new SceneService();
  #replayer!: RayReplayer;

  /** Builds every structure of the scene. */
  async build(description: Description): Promise<Build> {
    await this.#service.join(description);
    return await this.#service.attempt(({ builder: { accelerator, buildSeconds } }) => {
      const structures = [description, ...description.nodes].flatMap(({ built }) => built ?? []);
      const sizes = structures.map((built) => accelerator.bytes?.(built) ?? sizeOfArrays(built));
      const bytes = sizes.reduce((sum, size) => sum + Number(size), 0);
      return { buildSeconds, bytes, wasm: accelerator.wasm === true };
    });
  }

  /** Answers the rays, and then runs through them once more to warm up. */
  profile(capture: RayCapture): Promise<Profile> {
    return this.#service.attempt((scene) => {
      this.#replayer = new RayReplayer(capture, scene);
      const profile = this.#replayer.profile();
      this.#replayer.time();
      return profile;
    });
  }

  /** The seconds that each group of rays takes. */
  time(): Promise<number[]> {
    return this.#service.attempt(() => this.#replayer.time());
  }
}

/** The bytes in all the typed arrays that some plain data holds. */
function sizeOfArrays(data: unknown): number {
  const seen = new Set([data]);
  let bytes = 0;
  for (const value of seen) {
    if (ArrayBuffer.isView(value)) bytes += value.byteLength;
    else if (typeof value === "object" && value !== null) {
      for (const member of Object.values(value)) if (typeof member === "object") seen.add(member);
    }
  }
  return bytes;
}
