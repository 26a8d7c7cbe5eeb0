import { type Asset, InputError, type LoadContext } from "../../core/mod.ts";
import { flagOf, type Path, showPath } from "../base/key_path.ts";
import { Disk } from "../files/disk.ts";
import { blame, placeOf, withName } from "../manifest/blame.ts";
import {
  checkImage,
  checkLayout,
  checkLights,
  checkRole,
  checkScene,
  checkWriter,
} from "../manifest/check.ts";
import { Checker } from "../manifest/checker.ts";
import { DEFAULT_LIGHTS } from "../manifest/defaults.ts";
import type { Description, Node, Place } from "../manifest/description.ts";
import type { Layout } from "../manifest/layout.ts";
import type { Overrides, SceneRequest } from "../manifest/request.ts";
import { Registry } from "../registry/registry.ts";
import { Assets } from "./assets.ts";
import { loadContext } from "./load_context.ts";
import { readScene, type SceneData } from "./scene_data.ts";
import { isModule, isText, locate } from "./source.ts";

/** May give a node, which is one of `nodes`, its `data` from an earlier frame, and then returns true. */
type Recall = (node: Node, nodes: readonly Node[]) => boolean;

/** Does the first thread's share of the work: checks a scene, and runs each plugin's `load`. */
export class Loader {
  readonly disk: Disk;
  readonly registry: Registry;
  /** Warnings, and choices made for the user. */
  readonly notes: Set<string>;
  readonly #request: SceneRequest;
  readonly #assets: Assets;
  #checker: Checker;
  #layout?: Layout;
  #source?: Omit<SceneData, "manifest">;
  /** The data, kept for the next frame if that has the same. */
  #still?: SceneData;
  #loaded = 0;

  /** What an `earlier` loader has read is not read again, as for the next frame of an animation. */
  constructor(request: SceneRequest, earlier?: Loader) {
    this.#request = request;
    const notes = this.notes = earlier?.notes ?? new Set();
    this.disk = earlier?.disk ?? new Disk(request.mirror);
    this.registry = earlier?.registry ?? new Registry(this.disk);
    this.#assets = earlier
      ? earlier.#assets
      : new Assets(this.disk, this.registry, notes.add.bind(notes));
    if (earlier) {
      this.#still = earlier.#still;
      this.#assets.trim();
    }
    this.#checker = new Checker(this.registry, request.file, { materials: {}, definitions: {} });
  }

  /** The manifest's `camera`, as it is written. */
  get camera(): unknown {
    return this.#layout?.camera;
  }

  /** How many seconds the scene says that its animation lasts. */
  get duration(): number | undefined {
    return this.#layout?.duration ?? this.#source?.duration;
  }

  /** Checks the whole scene, and only then reads the files that it names. */
  async load(recall?: Recall): Promise<Description> {
    const { file, overrides } = this.#request;
    this.registry.list(overrides.plugins ?? [], "./", () => ["--plugin"]);
    const data = this.#still ?? await readScene(this.#request, {
      disk: this.disk,
      registry: this.registry,
      assets: this.#assets,
      checker: this.#checker,
    });
    const { manifest, duration, lineOf, fileOf, provenance } = data;
    if (data.isStill && overrides.frame !== undefined) this.#still = data;
    this.#source = { duration, lineOf, fileOf, provenance };
    const layout = checkLayout(manifest);
    for (const [index, specifier] of layout.plugins.entries()) {
      const path = ["plugins", index];
      this.registry.list([specifier], provenance?.(path).file ?? file, () => path);
    }
    await this.registry.importListed();
    this.#layout = { ...layout, objects: [] }; // The bulk of it is not needed again.
    this.#checker = new Checker(this.registry, file, this.#layout, provenance);
    const description = await checkScene(layout, this.#request, this.#checker, this.registry);
    await this.#loadNew(recall);
    return description;
  }

  async defaultLights(): Promise<Node<"light">[]> {
    const lights = await checkLights(this.#checker, DEFAULT_LIGHTS);
    await this.#loadNew();
    return lights;
  }

  /** The writer for another file extension than the one requested. */
  async writer(format: string): Promise<Node<"writer">> {
    const writer = await checkWriter(this.#checker, this.#layout!, format);
    await this.#loadNew();
    return writer;
  }

  /** Changes the settings that `overrides` has, and keeps all that is loaded and still holds. */
  async revise(description: Description, overrides: Overrides): Promise<void> {
    const changes = { image: checkImage(description.image, overrides) };
    for (const role of ["camera", "integrator", "accelerator"] as const) {
      if (overrides[role] === undefined) continue;
      const node = await checkRole(this.#checker, role, this.#layout!, overrides[role]);
      Object.assign(changes, { [role]: node });
    }
    await this.#loadNew();
    Object.assign(description, changes);
    if (overrides.accelerator === undefined) return;
    for (const holder of [description, ...description.nodes]) holder.built = undefined;
  }

  /** Reads one file, apart from any scene. */
  read(path: string, parameters?: Record<string, unknown>): Promise<Asset> {
    return this.#assets.read({ source: path, origin: [] }, this.#checker, parameters);
  }

  /** Gives an error that points into the scene its file, and its line if a reader knows that. */
  place(error: unknown): unknown {
    if (!(error instanceof InputError) || !error.details.path) return error;
    const { message, details } = error, { file, path } = error.details;
    if (flagOf(path)) return error;
    if (file === undefined) return new InputError(message, { ...details, ...this.#placeOf(path) });
    // A plugin's fault has its place already, but not the line that a reader knows.
    if (file !== this.#request.file || details.line || !this.#source?.lineOf) return error;
    return new InputError(message, { ...details, ...this.#placeOf(path) });
  }

  /** A warning as the user reads it, with its place. It points into the scene as an error does. */
  async describeWarning(warning: InputError): Promise<string> {
    const { file, manifest } = this.#request;
    const { message, details } = await locate(
      this.place(warning) as InputError,
      async (path) =>
        path !== file
          ? await this.disk.read(path)
          : manifest instanceof Uint8Array
          ? manifest
          : undefined,
    );
    return String(new InputError(`warning: ${message}`, details));
  }

  #placeOf(path: Path): Place {
    const { provenance, lineOf, fileOf } = this.#source ?? {};
    const file = fileOf?.(path) ?? this.#request.file;
    return provenance?.(path) ?? { file, path, line: lineOf?.(path) };
  }

  async #loadNew(recall?: Recall): Promise<void> {
    const { nodes } = this.#checker;
    // A `load` may add nodes. They are loaded in their turn.
    while (this.#loaded < nodes.length) {
      const node = nodes[this.#loaded++], plugin = this.registry.get(node.kind, node.type);
      if (recall?.(node, nodes)) continue;
      try {
        if (plugin.load) node.data = await plugin.load(node.params, this.#contextFor(node));
      } catch (error) {
        throw blame(node, this.#request.file, error);
      }
    }
  }

  #contextFor(node: Node): LoadContext {
    const { file, path } = placeOf(node, this.#request.file);
    const hasKeys = isText(file) || isModule(file);
    const place = hasKeys ? `${file}: ${showPath(path)}` : file;
    return loadContext(node.origin, {
      assets: this.#assets,
      checker: this.#checker,
      place: (error) => this.place(error),
      note: (text) => this.notes.add(`${place}: ${withName(node.name, text)}`),
    });
  }
}
