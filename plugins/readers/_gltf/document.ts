import type { InputFile } from "../../../core/mod.ts";
import { type Warn, warnOnce } from "../../../kit/parsing.ts";
import { Accessors } from "./accessors.ts";
import { openViews } from "./buffers.ts";
import { unpack } from "./container.ts";
import { Images } from "./images.ts";
import { SceneGraph } from "./scene_graph.ts";
import { checkTypes, type Model } from "./schema.ts";
import { checkAccessors, checkExtensions } from "./validation.ts";

/** A glTF file that is parsed and checked, with its buffers at hand. */
export interface Document {
  readonly name: string;
  readonly model: Model;
  readonly accessors: Accessors;
  readonly images: Images;
  readonly graph: SceneGraph;
  readonly warn: Warn;
}

export async function openDocument(file: InputFile): Promise<Document> {
  const { json, binary } = unpack(file), warn = warnOnce(file), model = checkTypes(json, warn);
  checkExtensions(model, warn);
  const views = await openViews(file, model, binary);
  checkAccessors(model, views);
  return {
    name: file.name,
    model,
    accessors: new Accessors(model.accessors, views),
    images: new Images(file, model, views, warn),
    graph: new SceneGraph(model),
    warn,
  };
}
