import { type Choice, InputError } from "../../core/mod.ts";
import SceneService, { type Summary } from "../engine/scene_service.ts";
import { DEFAULT_TYPES } from "../manifest/defaults.ts";
import type { Description } from "../manifest/description.ts";
import type { SceneRequest } from "../manifest/request.ts";
import { TileGrid } from "../render/tile_grid.ts";
import { TileRenderer } from "../render/tile_renderer.ts";
import { bruteForce } from "../scene/brute_force.ts";
import { buildScene, type BuiltScene } from "../scene/build.ts";
import { SceneBuilder, type Wrapper } from "../scene/scene_builder.ts";
import { type RayCapture, RayRecorder } from "./ray_capture.ts";
import { type Answers, RayReplayer } from "./ray_replayer.ts";

/** Unless a size is asked for, a larger picture is scaled down to about this many pixels. */
const PIXELS = 256 * 256;

/** The worker that loads the scene, records its rays, and knows the right answers. */
export default class CaptureService {
  readonly #service = new SceneService();

  /** Loads with the default accelerator, so that a slow or faulty one cannot spoil the recording. */
  async load(request: SceneRequest): Promise<Summary & { accelerators: string[] }> {
    const overrides = { ...request.overrides, accelerator: DEFAULT_TYPES.accelerator };
    overrides.samples ??= 1;
    let summary = await this.#service.load({ ...request, overrides });
    const scale = Math.sqrt(PIXELS / (summary.image.width * summary.image.height));
    if (overrides.width === undefined && scale < 1) {
      const [width, height] = [summary.image.width, summary.image.height]
        .map((side) => Math.ceil(side * scale - 1e-9));
      summary = await this.#service.revise({ width, height });
    }
    return { ...summary, accelerators: this.#service.loader.registry.names("accelerator") };
  }

  record(): Promise<RayCapture> {
    return this.#service.attempt(record);
  }

  /** The scene with another accelerator, and no structure built. Files are not read again. */
  async describe(accelerator: Choice): Promise<Description> {
    const description = this.#service.description();
    try {
      await this.#service.loader.revise(description, { accelerator });
    } catch (error) {
      if (!(error instanceof InputError) || error.details.path?.[0] !== "--accelerator") {
        throw error;
      }
      throw new InputError(error.message, { ...error.details, path: ["--accelerators"] });
    }
    return description;
  }

  /** Brute force's answers, inside groups and instances too, for `suspect` rays and a sample. */
  async groundTruth(capture: RayCapture, suspect: readonly number[]): Promise<Answers> {
    const description = await this.describe({ type: DEFAULT_TYPES.accelerator });
    const swap: Wrapper = (product, { kind }) =>
      kind === "accelerator" ? bruteForce as typeof product : product;
    const builder = new SceneBuilder(description, this.#service.loader.registry, swap);
    return new RayReplayer(capture, await buildScene(description, builder)).groundTruth(suspect);
  }
}

function record(scene: BuiltScene): RayCapture {
  const recorder = new RayRecorder(), grid = new TileGrid(scene.description.image);
  const renderer = new TileRenderer(scene, scene.integratorFor(recorder.tap(scene.world)));
  for (let pass = 0; pass < grid.passes; pass++) {
    for (let tile = 0; tile < grid.tiles; tile++) {
      const task = grid.task(tile, pass);
      recorder.pixel = -1;
      renderer.beginPass(task.first, task.count);
      for (let top = task.top; top < task.top + task.height; top++) {
        for (let left = task.left; left < task.left + task.width; left++) {
          recorder.pixel = top * grid.image.width + left;
          renderer.render({ ...task, left, top, width: 1, height: 1 });
        }
      }
    }
  }
  return recorder.finish(grid.image.width, grid.image.height);
}
