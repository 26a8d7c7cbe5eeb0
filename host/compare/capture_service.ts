import { type Choice, InputError } from "../../core/mod.ts";
import { displayPixels } from "../../kit/image.ts";
import SceneService from "../engine/scene_service.ts";
import type { Summary } from "../engine/summary.ts";
import type { FileDigests } from "../files/disk.ts";
import { DEFAULT_TYPES } from "../manifest/defaults.ts";
import type { Description } from "../manifest/description.ts";
import type { SceneRequest } from "../manifest/request.ts";
import { TileGrid } from "../render/tile_grid.ts";
import { TileRenderer } from "../render/tile_renderer.ts";
import { bruteForce } from "../scene/brute_force.ts";
import { buildScene, type BuiltScene } from "../scene/build.ts";
import { SceneBuilder, type Wrapper } from "../scene/scene_builder.ts";
import { traceViewport } from "../structure/viewport.ts";
import { type RayCapture, RayRecorder } from "./ray_capture.ts";
import { type Answers, RayReplayer } from "./ray_replayer.ts";
import type { ScenePictures } from "./results.ts";
import { shapesToThin, sharesFor, thin } from "./scene_part.ts";

/** Unless a size is asked for, a larger picture is scaled down to about this many pixels. */
const PIXELS = 256 * 256;

/** The samples a pixel of the report's plain render, and the longer side of its pictures of boxes. */
const PLAIN_SAMPLES = 4, BOXES_SIZE = 640;

/** The worker that loads the scene, records its rays, and knows the right answers. */
export default class CaptureService {
  readonly #service = new SceneService();
  #oracle: BuiltScene | undefined;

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

  /** The files that the scene has read. */
  files(): FileDigests {
    return this.#service.files();
  }

  record(): Promise<RayCapture> {
    return this.#service.attempt(record);
  }

  /** The scene as its integrator renders it, in sRGB with alpha, and a view to draw boxes into. */
  pictures(): Promise<ScenePictures> {
    return this.#service.attempt((scene) => {
      const { image } = scene.description, { width, height } = image;
      const count = Math.max(image.samples, PLAIN_SAMPLES);
      const { pixels } = new TileRenderer(scene).render({
        left: 0,
        top: 0,
        width,
        height,
        first: 0,
        count,
      });
      return {
        plain: displayPixels({ ...image, pixels, channels: undefined }, 4),
        viewport: traceViewport(scene, BOXES_SIZE),
      };
    });
  }

  /** The scene with another accelerator, and no structure built. Files are not read again. */
  async describe(accelerator: Choice, flag = "--accelerators"): Promise<Description> {
    const description = this.#service.description();
    try {
      await this.#service.loader.revise(description, { accelerator });
    } catch (error) {
      if (!(error instanceof InputError) || error.details.path?.[0] !== "--accelerator") {
        throw error;
      }
      throw new InputError(error.message, { ...error.details, path: [flag] });
    }
    return description;
  }

  /** The shares of the scene that a scaling run measures. */
  shares(): number[] {
    return sharesFor(shapesToThin(this.#service.scene));
  }

  /**
   * Brute force's answers, inside groups and instances too, for `suspect` rays and a sample of all.
   * They are for the whole scene, or for a share of it.
   */
  async groundTruth(
    capture: RayCapture,
    suspect: readonly number[],
    share?: number,
  ): Promise<Answers> {
    const scene = this.#oracle ??= await this.#buildOracle();
    const replayer = share === undefined
      ? RayReplayer.ofScene(capture, scene)
      : RayReplayer.ofShapes(capture, scene.builder, thin(shapesToThin(scene), share));
    return replayer.groundTruth(suspect);
  }

  async #buildOracle(): Promise<BuiltScene> {
    const description = await this.describe({ type: DEFAULT_TYPES.accelerator });
    const swap: Wrapper = (product, { kind }) =>
      kind === "accelerator" ? bruteForce as typeof product : product;
    return await buildScene(
      description,
      new SceneBuilder(description, this.#service.loader.registry, swap),
    );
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
