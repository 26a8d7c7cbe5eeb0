import type { Choice, Picture, Triple } from "../../core/mod.ts";
import { collectGarbage } from "../base/garbage.ts";
import { reviewPicture, reviewScene } from "../diagnostics/mod.ts";
import type { FileDigests } from "../files/disk.ts";
import { Loader } from "../load/loader.ts";
import { sending } from "../manifest/blame.ts";
import type { Description, Node } from "../manifest/description.ts";
import type { Overrides, SceneRequest } from "../manifest/request.ts";
import { Registry } from "../registry/registry.ts";
import { cast, type Intersection, type RayTree, rayTree } from "../render/probe.ts";
import type { Task, TaskResult } from "../render/tile_grid.ts";
import type { BuiltScene } from "../scene/build.ts";
import type * as FrameCaching from "./frames/frame_cache.ts";
import type * as FrameWrapping from "./frames/wrapper.ts";
import type { DenoiserPlugin, WriterPlugin } from "./output_service.ts";
import { summarize, type Summary } from "./summary.ts";
import { ThreadScene } from "./thread_scene.ts";

export type { Summary };

/** What `revise` can choose from, and the camera as the scene's file gives it. */
export interface Options {
  readonly names: Readonly<Record<"accelerator" | "integrator", readonly string[]>>;
  readonly camera: unknown;
}

/**
 * The calls that one thread answers about its scene. The primary thread is told to `load`; each
 * other thread to `join` with the primary's `description`.
 */
export default class SceneService {
  #loader: Loader | undefined;
  #registry = new Registry();
  #scene!: ThreadScene;
  #frames: FrameCaching.FrameCache | undefined;

  get scene(): BuiltScene {
    return this.#scene.built;
  }

  /** Only the primary thread has one. */
  get loader(): Loader {
    return this.#loader!;
  }

  /** `onRead` gets the path of each file before it is read, and so also if loading then hangs. */
  load(request: SceneRequest, onRead?: MessagePort): Promise<Summary> {
    this.#loader = new Loader(request);
    this.#loader.disk.onRead = onRead?.postMessage.bind(onRead);
    this.#registry = this.#loader.registry;
    const { turn } = request.overrides;
    const loading = this.#loader.load().then((loaded) => Object.assign(loaded, { turn }));
    return this.#buildLoaded(loading, !request.mirror);
  }

  /** As `load`, for each frame of an animation. What the last frame had too is not made again. */
  async loadFrame(request: SceneRequest): Promise<Summary> {
    const { FrameCache }: typeof FrameCaching = await import(
      import.meta.resolve("./frames/frame_cache.ts")
    );
    const { turn, frame } = request.overrides;
    this.#loader = new Loader(request, this.#loader);
    this.#registry = this.#loader.registry;
    const loading = (this.#frames ??= new FrameCache()).load(this.#loader, frame !== undefined);
    return await this.#buildLoaded(
      loading.then((loaded) => Object.assign(loaded, { turn, isPartitioned: true })),
      !request.mirror && !frame && !turn,
    );
  }

  /** Changes the settings that `overrides` has. The other threads must then `join` again. */
  revise(overrides: Overrides): Promise<Summary> {
    const { description } = this.scene;
    return this.#buildLoaded(this.loader.revise(description, overrides).then(() => description));
  }

  /** Changes the camera alone, which is quick. The other threads must then `setCamera` too. */
  async loadCamera(camera: Choice): Promise<Node<"camera">> {
    const { description } = this.scene;
    await this.loader.revise(description, { camera });
    await this.setCamera(description.camera);
    return description.camera;
  }

  setCamera(camera: Node<"camera">): Promise<void> {
    return this.#build(Object.assign(this.scene.description, { camera }), this.scene);
  }

  /** The writer for a file extension, with the scene's parameters for it. */
  async loadWriter(format: string): Promise<WriterPlugin> {
    const { file, modules, writer } = this.scene.description;
    const node = writer?.type === format
      ? writer
      : await this.loader.writer(format).catch((error) => Promise.reject(this.loader.place(error)));
    return { node, file, modules };
  }

  /** The scene's denoiser, which it must have. */
  denoiser(): DenoiserPlugin {
    const { file, modules, denoiser } = this.scene.description;
    return { node: denoiser!, file, modules };
  }

  /** The files that `load` has asked for, even if it failed. */
  files(): FileDigests {
    const { digests } = this.loader.disk;
    return this.#frames?.filesInUse(digests) ?? digests;
  }

  options(): Options {
    const [accelerator, integrator] = (["accelerator", "integrator"] as const)
      .map((kind) => this.#registry.names(kind));
    return { names: { accelerator, integrator }, camera: this.loader.camera };
  }

  description(): Description {
    return this.scene.description;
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
    await this.#registry.adopt(description.modules);
    const uses = new Map(description.nodes.map((node) => [`${node.kind} ${node.type}`, node]));
    await Promise.all(uses.values().map(({ kind, type }) => this.#registry.find(kind, type)));
    await this.#build(description);
  }

  render(task: Task, buffer?: Float32Array): Promise<TaskResult> {
    return this.#scene.render(task, buffer);
  }

  /** The nearest hit of each ray. */
  cast(rays: readonly [origin: Triple, direction: Triple][]): Promise<(Intersection | null)[]> {
    return this.attempt((scene) => rays.map((ray) => cast(scene, ...ray)));
  }

  rayTree(x: number, y: number): Promise<RayTree> {
    return this.attempt((scene) => rayTree(scene, x, y));
  }

  /** Warnings about a finished picture that is written in `formats`. */
  review(picture: Picture, formats: readonly string[]): Promise<string[]> {
    return reviewPicture(this.scene, this.loader, picture, formats);
  }

  collectGarbage(): void {
    collectGarbage();
  }

  /** Calls an export of one of the host's modules, which is loaded only now, with the scene. */
  async call(module: string, name: string, ...args: unknown[]): Promise<unknown> {
    const work = (await import(module))[name];
    return await this.attempt((scene) => work(scene, ...args));
  }

  /** Does repeatable work on the scene. If a plugin throws, the error names it and its object. */
  attempt<T>(work: (scene: BuiltScene) => T): Promise<T> {
    return this.#scene.attempt(work);
  }

  /** A scene is reviewed once: not for each frame or change of a setting, nor on a farm's workers. */
  async #buildLoaded(loading: Promise<Description>, review = false): Promise<Summary> {
    try {
      await this.#build(await loading);
    } catch (error) {
      throw this.loader.place(error);
    }
    if (review) await reviewScene(this.scene, this.loader);
    return summarize(this.scene, this.loader);
  }

  async #build(description: FrameWrapping.FrameDescription, earlier?: BuiltScene): Promise<void> {
    const defaultLights = (): Promise<Node<"light">[]> => this.loader.defaultLights();
    const wrapping: typeof FrameWrapping | undefined = description.turn || description.isPartitioned
      ? await import(import.meta.resolve("./frames/wrapper.ts"))
      : undefined;
    const wrap = wrapping?.frameWrapper(description, this.#frames);
    const parts = { description, registry: this.#registry, defaultLights, wrap };
    this.#scene = await ThreadScene.build(parts, earlier);
  }
}
