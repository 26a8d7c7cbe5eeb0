/** What an animation puts around a scene's products. A still loads none of this. */
import type { Accelerator, Camera } from "../../../core/mod.ts";
import type { Description } from "../../manifest/description.ts";
import type { Wrapper } from "../../scene/scene_builder.ts";
import type { FrameCache } from "./frame_cache.ts";
import type { Part } from "./partition.ts";
import { attachParts } from "./partitioned_traversal.ts";
import { turned } from "./turntable.ts";

export interface FrameDescription extends Description {
  /** Degrees on the turntable. */
  readonly turn?: number;
  /** Whether each of its structures is a list of parts. */
  readonly isPartitioned?: boolean;
}

/** Only the primary thread builds structures, and only it has a `cache`. */
export function frameWrapper(
  { turn, isPartitioned }: FrameDescription,
  cache?: FrameCache,
): Wrapper {
  const partitioned = (accelerator: Accelerator): Accelerator<Part[]> => ({
    build: (primitives) => cache!.partitioner.build(accelerator, primitives),
    attach: (parts, primitives) => attachParts(accelerator, parts, primitives),
  });
  return (product, node) => {
    cache?.note(product, node);
    if (node.kind === "camera" && turn) return turned(product as Camera, turn) as typeof product;
    if (node.kind !== "accelerator" || !isPartitioned) return product;
    return partitioned(product as Accelerator) as typeof product;
  };
}
