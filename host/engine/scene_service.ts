import { type Choice, InputError, type Picture, type Triple, type Writer } from "../../core/mod.ts";
import { describeThrow, outOfMemory } from "../base/errors.ts";
import type { FileDigests } from "../files/disk.ts";
import { Loader } from "../load/loader.ts";
import { blame, sending } from "../manifest/blame.ts";
import type { Description, ImageSettings, Node } from "../manifest/description.ts";
import type { Overrides, SceneRequest } from "../manifest/request.ts";
import { Registry } from "../registry/registry.ts";
import { bandsOf } from "../render/bands.ts";
import { cast, type Intersection, type RayTree, rayTree } from "../render/probe.ts";
import type { Task, TaskResult } from "../render/tile_grid.ts";
import { TileRenderer } from "../render/tile_renderer.ts";
import { buildScene, type BuiltScene } from "../scene/build.ts";
import { watchedIn } from "../scene/error_attribution.ts";
import { SceneBuilder } from "../scene/scene_builder.ts";
import { countPrimitives } from "../scene/statistics.ts";

/** What the main thread learns of a loaded scene. */
export interface Summary {
  readonly image: ImageSettings;
  readonly primitives: number;
  readonly view: { readonly from: Triple; readonly at: Triple; readonly up: Triple };
  readonly camera: string;
  readonly accelerator: string;
  readonly integrator: string;
  /** The modules of the third-party plugins. */
  readonly modules: readonly string[];
  readonly notes: readonly string[];
  readonly buildSeconds: number;
}

export interface Options {
  readonly names: Readonly<Record<"accelerator" | "integrator", readonly string[]>>;
  readonly camera: unknown;
}

/**
 * One thread's scene, and all that can be done with it. The first thread calls `load`; each other
 * thread calls `join` with the first one's `description`.
 */
export default class SceneService {
  #loader: Loader | undefined;
  #registry = new Registry();
  #scene!: BuiltScene;
  #renderer!: TileRenderer;

  get scene(): BuiltScene {
    return this.#scene;
  }

  /** Only the first thread has one. */
  get loader(): Loader {
    return this.#loader!;
  }

  /** Does nothing, but a worker that is asked for it imports this module ahead of need. */
  wake(): void {}

  /** `herald` gets the path of each file before it is read, and so also if loading then hangs. */
  load(request: SceneRequest, herald?: MessagePort): Promise<Summary> {
    this.#loader = new Loader(request);
    this.#loader.disk.onRead = herald?.postMessage.bind(herald);
    this.#registry = this.#loader.registry;
    return this.#lead(() => this.loader.load());
  }

  /** Changes the settings that `overrides` has. The other threads must then `join` again. */
  revise(overrides: Overrides): Promise<Summary> {
    const { description } = this.#scene;
    return this.#lead(() => this.loader.revise(description, overrides).then(() => description));
  }

  /** Changes the camera alone, which is quick. The other threads must then `follow` the result. */
  async aim(camera: Choice): Promise<Node<"camera">> {
    const { description } = this.#scene;
    await this.loader.revise(description, { camera });
    await this.follow(description.camera);
    return description.camera;
  }

  follow(camera: Node<"camera">): Promise<void> {
    return this.#build(Object.assign(this.#scene.description, { camera }), this.#scene);
  }

  /** The files that `load` has asked for, even if it failed. */
  files(): FileDigests {
    return this.loader.disk.digests;
  }

  /** What `revise` can choose from, and the camera as the scene's file gives it. */
  options(): Options {
    const [accelerator, integrator] = (["accelerator", "integrator"] as const)
      .map((kind) => this.#registry.names(kind));
    return { names: { accelerator, integrator }, camera: this.loader.camera };
  }

  description(): Description {
    return this.#scene.description;
  }

  /** Sends the description straight to the thread that calls `joinFrom` with the other port. */
  sendTo(port: MessagePort): void {
    sending(this.description(), () => port.postMessage(this.description()));
  }

  async joinFrom(port: MessagePort): Promise<void> {
    const { data } = await new Promise<MessageEvent>((resolve) => port.onmessage = resolve);
    port.close();
    await this.join(data);
  }

  async join(description: Description): Promise<void> {
    const known = new Set(this.#registry.modules);
    this.#registry.list(description.modules.filter((module) => !known.has(module)), "", () => []);
    await this.#registry.importListed();
    const uses = new Map(description.nodes.map((node) => [`${node.kind} ${node.type}`, node]));
    await Promise.all(uses.values().map(({ kind, type }) => this.#registry.find(kind, type)));
    await this.#build(description);
  }

  async render(task: Task, room?: Float32Array): Promise<TaskResult> {
    const trace = (renderer: TileRenderer): TaskResult => {
      // A preview, whose tasks can be abandoned, wants its first pixels more than a quick finish.
      if (!task.abandoned) renderer.warmUp(task);
      return renderer.render(task, room);
    };
    try {
      return trace(this.#renderer);
    } catch (error) {
      const { description } = this.#scene;
      throw await this.#explain(error, description, (scene) => trace(new TileRenderer(scene)));
    }
  }

  /** The nearest hit of each ray. */
  cast(rays: readonly [origin: Triple, direction: Triple][]): Promise<(Intersection | null)[]> {
    return this.attempt((scene) => rays.map((ray) => cast(scene, ...ray)));
  }

  rayTree(x: number, y: number): Promise<RayTree> {
    return this.attempt((scene) => rayTree(scene, x, y));
  }

  /** Does repeatable work on the scene. If a plugin throws, the error names it and its object. */
  async attempt<T>(work: (scene: BuiltScene) => T): Promise<T> {
    try {
      return work(this.#scene);
    } catch (error) {
      throw await this.#explain(error, this.#scene.description, work);
    }
  }

  /** Encodes some rows with the requested writer. Undefined if that does not work in bands. */
  band(picture: Picture, top: number, bottom: number): Promise<unknown> {
    return this.#write(undefined, (writer) => writer.band?.(picture, top, bottom));
  }

  encode(picture: Picture, bands: readonly unknown[]): Promise<Uint8Array> {
    return this.#write(undefined, (writer) => writer.encode(picture, bands));
  }

  /** Encodes a whole picture on this thread, in any format. */
  async encodeAs(format: string, picture: Picture): Promise<Uint8Array> {
    return await this.#write(await this.loader.writer(format), async (writer) => {
      const bands = writer.band
        ? bandsOf(picture).map((rows) => writer.band!(picture, ...rows))
        : [];
      return await writer.encode(picture, await Promise.all(bands));
    });
  }

  async #write<T>(
    node: Node<"writer"> | undefined,
    use: (writer: Writer) => T,
  ): Promise<Awaited<T>> {
    const { description, builder } = this.#scene;
    node ??= description.writer!;
    try {
      return await use(builder.create(node, undefined));
    } catch (error) {
      throw blame(node, description.file, error);
    }
  }

  async #lead(describe: () => Promise<Description>): Promise<Summary> {
    try {
      await this.#build(await describe());
    } catch (error) {
      throw this.loader.place(error);
    }
    const { description, objects, camera: { view }, builder } = this.#scene;
    return {
      image: description.image,
      primitives: countPrimitives(objects),
      view: { from: view.from.toArray(), at: view.at.toArray(), up: view.up.toArray() },
      camera: description.camera.type,
      accelerator: description.accelerator.type,
      integrator: description.integrator.type,
      modules: description.modules,
      notes: [...this.loader.notes],
      buildSeconds: builder.buildSeconds,
    };
  }

  async #build(description: Description, earlier?: BuiltScene): Promise<void> {
    try {
      const builder = earlier?.builder ?? new SceneBuilder(description, this.#registry);
      const defaultLights = (): Promise<Node<"light">[]> => this.loader.defaultLights();
      this.#scene = await buildScene(description, builder, defaultLights, earlier);
    } catch (error) {
      throw await this.#explain(error, description, () => {});
    }
    this.#renderer = new TileRenderer(this.#scene);
  }

  /** Repeats failed work on a watched scene, to find the object at fault. */
  async #explain(
    error: unknown,
    description: Description,
    work: (scene: BuiltScene) => unknown,
  ): Promise<InputError> {
    const { file } = description, shortage = outOfMemory(error, file);
    if (shortage) return shortage;
    // The host's own refusals point into the scene, and have no file yet.
    if (error instanceof InputError && error.details.path && !error.details.file) return error;
    try {
      const builder = new SceneBuilder(description, this.#registry, watchedIn(file));
      work(await buildScene(description, builder, () => this.loader.defaultLights()));
    } catch (again) {
      if (again instanceof InputError) return again;
    }
    if (error instanceof InputError) return error;
    const { cause, hint } = describeThrow(error);
    return new InputError(`a plugin failed: ${cause}`, { file, hint });
  }
}
