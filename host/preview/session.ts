import { unlessAborted } from "../base/waiting.ts";
import type SceneService from "../engine/scene_service.ts";
import type { Summary } from "../engine/summary.ts";
import { builtIns } from "../registry/built_in.ts";
import type { RayTree } from "../render/probe.ts";
import type { Remote } from "../threads/thread.ts";
import { cameraYaml } from "./camera_yaml.ts";
import { LiveScene, type Setup } from "./live_scene.ts";
import { OrbitControls } from "./orbit_controls.ts";
import { ProgressiveRenderer } from "./progressive_renderer.ts";
import type { Gesture, Role, State } from "./protocol.ts";
import type { Boxes, Walk } from "./structure_views.ts";

const STRUCTURE_VIEWS = import.meta.resolve("./structure_views.ts");

/** Hears each new state, with the picture if that is new as well. */
export type Subscriber = (state: State, picture?: Uint8Array) => void;

/** One preview: keeps the picture in step with the scene's files and with what its pages ask. */
export class Session {
  readonly #setup: Setup;
  readonly #report: (message: string) => void;
  readonly #subscribers = new Set<Subscriber>();
  #state: State;
  #picture: Uint8Array | undefined;
  #scene!: LiveScene;
  /** The size of `#scene`'s picture, once that has loaded. */
  #image: Summary["image"] | undefined;
  #controls: OrbitControls | undefined;
  /** Aborted when the view that is being rendered is out of date. */
  #view = new AbortController();

  /** Starts to load at once. `report` gets each error. */
  constructor(setup: Setup, report: (message: string) => void) {
    this.#setup = setup;
    this.#report = report;
    const [accelerator, integrator] = (["accelerator", "integrator"] as const)
      .map((kind) => [...builtIns(kind).keys()]);
    const names = { accelerator, integrator };
    this.#state = { file: setup.file, phase: "loading", loads: 0, names, chosen: {} };
    this.reload();
  }

  /** Shows `subscriber` how things stand, and then every change until the signal comes. */
  subscribe(subscriber: Subscriber, signal: AbortSignal): void {
    this.#subscribers.add(subscriber);
    signal.addEventListener("abort", () => this.#subscribers.delete(subscriber));
    subscriber(this.#state, this.#picture);
  }

  /** Starts again from the files, whatever is under way. */
  reload(): void {
    this.#scene?.close();
    this.#view.abort();
    const overrides = { ...this.#setup.overrides, ...this.#state.chosen };
    const scene = this.#scene = new LiveScene({ ...this.#setup, overrides }, () => this.reload());
    this.#image = undefined;
    const { frame } = this.#state; // Its picture stays, but its speed was that of other plugins.
    this.#update({ phase: "loading", frame: frame && { ...frame, raysPerSecond: undefined } });
    this.#run(scene).catch((error) => this.#fail(scene, error));
  }

  /**
   * Puts a plugin in place of the scene's own, or with no name goes back to that. It takes new
   * workers, in which the code that the last one left behind does not slow this one down.
   */
  choose(role: Role, name: string | undefined): void {
    if (name !== undefined && !this.#state.names[role].includes(name)) return;
    const { [role]: _, ...others } = this.#state.chosen;
    this.#update({ chosen: name === undefined ? others : { ...others, [role]: name } });
    this.reload();
  }

  /** Turns denoising on or off, whatever the scene says. */
  denoise(on: boolean): void {
    this.#update({ chosen: { ...this.#state.chosen, denoiser: on } });
    this.reload();
  }

  /** Moves the camera, or with no gesture puts it back. A failed scene's camera stays still. */
  move(gesture?: Gesture): void {
    if (!this.#controls || !this.#image && this.#state.phase === "failed") return;
    if (gesture) this.#controls.move(gesture);
    else this.#controls.reset();
    this.#view.abort();
    this.#update({ phase: this.#image ? "refining" : "loading" });
  }

  /** The rays of a pixel's first sample, or why they cannot be had. */
  inspect(x: number, y: number): Promise<RayTree | string> {
    return this.#ask((service) => service.rayTree(x, y), x, y);
  }

  /** The way of a pixel's ray through the accelerator's structures. */
  walk(x: number, y: number): Promise<Walk | string> {
    return this.#ask(({ call }) => call(STRUCTURE_VIEWS, "pixelWalk", x, y) as Promise<Walk>, x, y);
  }

  /** The structures' nodes at one depth, as the camera sees them. */
  boxes(depth: number): Promise<Boxes | string> {
    return this.#ask(({ call }) => call(STRUCTURE_VIEWS, "boxes", depth) as Promise<Boxes>);
  }

  /** Puts a question about the scene, or about one pixel, to its first worker. A failure is text. */
  async #ask<T>(
    question: (service: Remote<SceneService>) => Promise<T>,
    x = 0,
    y = 0,
  ): Promise<T | string> {
    const scene = this.#scene, image = this.#image;
    if (!image) return "No scene is loaded.";
    if (x >= image.width || y >= image.height) return "That pixel lies outside the picture.";
    try {
      return await question(scene.pool.primary);
    } catch (error) {
      return scene.closed.aborted ? "The scene has changed." : await scene.explain(error);
    }
  }

  async #run(scene: LiveScene): Promise<void> {
    const { options: { names, camera }, ...summary } = await scene.load(), { pool, closed } = scene;
    closed.throwIfAborted();
    const controls = this.#controlsFor(camera, summary);
    const { accelerator, integrator, denoiser, primitives, buildSeconds, notes } = summary;
    const facts = { accelerator, integrator, denoiser, primitives, buildSeconds, notes };
    this.#image = summary.image;
    this.#update({ phase: "refining", loads: this.#state.loads + 1, names, scene: facts });

    const renderer = new ProgressiveRenderer(scene, summary, (picture, frame) => {
      if (!closed.aborted) this.#update({ frame, error: undefined }, this.#picture = picture);
    });
    for (let mustAim = controls.moved; !closed.aborted; mustAim = true) {
      const { signal } = this.#view = new AbortController();
      try {
        if (mustAim) await pool.setCamera(controls.choice);
        await renderer.render(signal);
        if (!signal.aborted) this.#update({ phase: "done" });
      } catch (error) {
        await this.#fail(scene, error);
      }
      await unlessAborted(new Promise(() => {}), signal);
    }
  }

  /** A camera that was moved stays there across reloads, until the scene's own is edited. */
  #controlsFor(camera: unknown, summary: Summary): OrbitControls {
    const fresh = new OrbitControls(camera, summary);
    if (this.#controls?.written !== fresh.written) return this.#controls = fresh;
    this.#controls.settle(summary);
    return this.#controls;
  }

  async #fail(scene: LiveScene, cause: unknown): Promise<void> {
    const error = await scene.explain(cause);
    if (scene.closed.aborted) return;
    if (error !== this.#state.error) this.#report(error);
    this.#update({ phase: "failed", error });
  }

  #update(changes: Partial<State>, picture?: Uint8Array): void {
    const camera = this.#controls &&
      { yaml: cameraYaml(this.#controls.choice), moved: this.#controls.moved };
    this.#state = { ...this.#state, ...changes, camera };
    for (const subscriber of this.#subscribers) subscriber(this.#state, picture);
  }
}
