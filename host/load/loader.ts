import { type Asset, InputError, type LoadContext, type SceneAsset } from "../../core/mod.ts";
import { flagOf, type Path, showPath } from "../base/key_path.ts";
import { Disk } from "../files/disk.ts";
import { absolute } from "../files/paths.ts";
import { blame } from "../manifest/blame.ts";
import {
  checkImage,
  checkLayout,
  checkLights,
  checkRole,
  checkScene,
  checkWriter,
} from "../manifest/check.ts";
import { Checker } from "../manifest/checker.ts";
import { DEFAULT_LIGHTS, SHAPE_FOR_ASSET } from "../manifest/defaults.ts";
import type { Description, FileTarget, Node } from "../manifest/description.ts";
import type { Layout } from "../manifest/layout.ts";
import type { Overrides, SceneRequest } from "../manifest/request.ts";
import { parseManifest } from "../manifest/text.ts";
import { Registry } from "../registry/registry.ts";
import { Assets } from "./assets.ts";

/** Does the first thread's share of the work: checks a scene, and runs each plugin's `load`. */
export class Loader {
  readonly disk: Disk;
  readonly registry: Registry;
  /** Warnings, and choices made for the user. */
  readonly notes = new Set<string>();
  readonly #request: SceneRequest;
  readonly #assets: Assets;
  #checker: Checker;
  #layout?: Layout;
  #lineOf: SceneAsset["lineOf"];
  #loaded = 0;

  constructor(request: SceneRequest) {
    this.#request = request;
    this.disk = new Disk(request.mirror);
    this.registry = new Registry(this.disk);
    this.#assets = new Assets(this.disk, this.registry, (text) => this.notes.add(text));
    this.#checker = new Checker(this.registry, request.file, { materials: {}, definitions: {} });
  }

  /** The manifest's `camera`, as it is written. */
  get camera(): unknown {
    return this.#layout?.camera;
  }

  /** Checks the whole scene, and only then reads the files that it names. */
  async load(): Promise<Description> {
    const { file, overrides } = this.#request;
    this.registry.list(overrides.plugins ?? [], "./", () => ["--plugin"]);
    const layout = await checkLayout(await this.#data(), file, this.registry);
    this.#layout = { ...layout, objects: [] }; // The bulk of it is not needed again.
    this.#checker = new Checker(this.registry, file, this.#layout);
    const description = await checkScene(layout, this.#request, this.#checker, this.registry);
    await this.#loadNew();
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
    const { file = this.#request.file, path } = error.details;
    if (flagOf(path)) return error;
    return new InputError(error.message, { line: this.#lineOf?.(path), ...error.details, file });
  }

  /** The manifest's data. One is made for a scene in another format, or a bare mesh or volume. */
  async #data(): Promise<unknown> {
    const { file, manifest } = this.#request;
    if (manifest instanceof Uint8Array) return await parseManifest(manifest, file);
    if (manifest !== undefined) return manifest;
    await this.registry.importListed();
    const asset = await this.read(file);
    if (asset.kind === "scene") {
      this.#lineOf = asset.lineOf?.bind(asset);
      return asset.manifest;
    }
    const type = SHAPE_FOR_ASSET[asset.kind];
    if (!type) throw new InputError("this is a picture, not a scene, a mesh or a volume", { file });
    const camera = asset.kind === "volume" ? asset.pose : undefined;
    return { camera, objects: [{ type, file: absolute(file) }] };
  }

  async #loadNew(): Promise<void> {
    const { nodes } = this.#checker;
    // A `load` may add nodes. They are loaded in their turn.
    while (this.#loaded < nodes.length) {
      const node = nodes[this.#loaded++], plugin = this.registry.get(node.kind, node.type);
      try {
        if (plugin.load) node.data = await plugin.load(node.params, this.#contextFor(node));
      } catch (error) {
        throw blame(node, this.#request.file, error);
      }
    }
  }

  #contextFor({ origin }: Node): LoadContext {
    const { file } = this.#request;
    const placed = (error: unknown): never => {
      throw this.place(error);
    };
    let queue: Promise<unknown> = Promise.resolve();
    /** The checker follows one choice at a time, even if a plugin asks for many at once. */
    const inTurn = <T>(work: () => Promise<T>): Promise<T> => {
      const result = queue.then(work).catch(placed);
      queue = result.catch(() => {});
      return result;
    };
    return {
      read: ({ input }, kind, parameters) =>
        inTurn(async () => {
          const target = input as FileTarget;
          const asset = await this.#assets.read(target, this.#checker, parameters);
          if (asset.kind !== kind) throw wrongKind(asset.kind, kind, target.origin);
          return asset as Extract<Asset, { kind: typeof kind }>;
        }),
      material: (choice) =>
        inTurn(async () => ({
          refersTo: "material",
          input: await this.#checker.choice("material", choice, [...origin, "file"]),
        })),
      note: (text) => {
        const inManifest = this.#request.manifest !== undefined;
        this.notes.add(`${file}: ${inManifest ? `${showPath(origin)}: ` : ""}${text}`);
      },
    };
  }
}

function wrongKind(found: string, wanted: string, path: Path): InputError {
  const hint = SHAPE_FOR_ASSET[found] && `Did you mean "type: ${SHAPE_FOR_ASSET[found]}"?`;
  return new InputError(`this file holds ${found} data, not ${wanted} data`, { path, hint });
}
