import type { Shape } from "../../core/mod.ts";
import SceneService from "../engine/scene_service.ts";
import type { Description } from "../manifest/description.ts";
import type { BuiltScene } from "../scene/build.ts";
import { countPrimitives } from "../scene/statistics.ts";
import { Hierarchy } from "../structure/hierarchy.ts";
import { measure } from "../structure/measure.ts";
import type { Viewport } from "../structure/viewport.ts";
import type { RayCapture } from "./ray_capture.ts";
import { type Profile, RayReplayer } from "./ray_replayer.ts";
import type { BoxPicture, Build } from "./results.ts";
import { shapesToThin, thin } from "./scene_part.ts";

/** The worker for one accelerator. No other runs here, so none can affect how its code is compiled. */
export default class ReplayService {
  readonly #service = new SceneService();
  #replayer!: RayReplayer;
  #build!: Build;
  #shapes: Shape[] | undefined;

  /** Does nothing, but resolves once the worker has started. */
  wake(): void {}

  /** Builds every structure of the scene. */
  async build(description: Description, capture: RayCapture): Promise<Build> {
    await this.#service.join(description);
    return this.#build = await this.#service.attempt((scene) => {
      const { objects, builder } = scene, { structures, buildSeconds } = builder;
      this.#replayer = RayReplayer.ofScene(capture, scene);
      return describeBuild(scene, structures, buildSeconds, countPrimitives(objects));
    });
  }

  /** Builds one structure over a share of the scene's primitives, and replays through that from now. */
  buildPart(share: number, capture: RayCapture): Promise<Build> {
    return this.#service.attempt((scene) => {
      const { builder } = scene, before = builder.buildSeconds;
      const shapes = thin(this.#shapes ??= shapesToThin(scene), share);
      this.#replayer = RayReplayer.ofShapes(capture, builder, shapes);
      const primitives = countPrimitives(shapes.map((shape) => ({ shape, material: undefined })));
      return describeBuild(
        scene,
        builder.structures.slice(-1),
        builder.buildSeconds - before,
        primitives,
      );
    });
  }

  /** Answers the rays, and then runs through them once more to warm up. */
  profile(): Promise<Profile> {
    return this.#service.attempt(() => {
      const profile = this.#replayer.profile();
      this.#replayer.time();
      return profile;
    });
  }

  /** The seconds that each group of rays takes. */
  time(): Promise<number[]> {
    return this.#service.attempt(() => this.#replayer.time());
  }

  /** The whole scene's boxes, at a third and two thirds of a typical leaf's depth, and in full. */
  async drawBoxes(viewport: Viewport): Promise<BoxPicture[]> {
    const { structure, histograms } = this.#build;
    if (!structure || !histograms) return [];
    const { drawBoxes }: typeof import("../structure/wireframe.ts") = await import(
      import.meta.resolve("../structure/wireframe.ts")
    );
    const typical = medianOf(histograms.leafDepth);
    const depths = new Set([Math.ceil(typical / 3), Math.ceil(2 * typical / 3), structure.depth]);
    return await this.#service.attempt(({ builder }) => {
      const hierarchy = Hierarchy.of(builder)!;
      return [...depths].map((depth) => ({ depth, png: drawBoxes(hierarchy, viewport, depth) }));
    });
  }
}

function describeBuild(
  { builder, description }: BuiltScene,
  structures: readonly { built: unknown }[],
  buildSeconds: number,
  primitives: number,
): Build {
  const { accelerator } = builder, hierarchy = Hierarchy.of(builder);
  const sizes = structures.map(({ built }) => accelerator.bytes?.(built) ?? sizeOfArrays(built));
  return {
    parameters: description.accelerator.params,
    primitives,
    buildSeconds,
    bytes: sizes.reduce((sum, size) => sum + Number(size), 0),
    wasm: accelerator.wasm === true,
    ...hierarchy ? measure(hierarchy) : { structure: null, histograms: null },
  };
}

/** The middle value of those that a histogram counts. */
function medianOf(counts: Record<number, number>): number {
  let left = Object.values(counts).reduce((sum, count) => sum + count, 0) / 2;
  return Number(Object.entries(counts).find(([, count]) => (left -= count) <= 0)?.[0] ?? 0);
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
