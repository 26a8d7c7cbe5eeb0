import { CachedScene, type WorkerSettings } from "./cached_scene.ts";
import type { FetchChunk } from "./mirror.ts";
import { checked, SCENE_BUNDLE } from "./protocol.ts";

/** A scene is kept this long for a render that is started again. */
const KEEP_MS = 60_000;
/** One that is still busy this long after its render has gone may hang, and is not used again. */
const BUSY_MS = 20_000;
/** Deno cannot end a thread in the middle of a call. */
const STILL_BUSY = "warning: a scene is still busy after its render has gone\n" +
  "  If a plugin hangs, it keeps a core until this worker is started again.";

/** The scenes that a worker has built. */
export class SceneCache {
  readonly #settings: WorkerSettings;
  /** By the text of the bundle, which has the hash of every file. */
  readonly #scenes = new Map<string, CachedScene>();
  /** The bundle that each render is at. */
  readonly #inUse = new Map<string, string>();

  constructor(settings: WorkerSettings) {
    this.#settings = settings;
  }

  /** The scene for a render's bundle. It takes over from that of the render's last frame if it can. */
  acquire(render: string, text: string, fetch: FetchChunk): CachedScene {
    const earlier = this.#inUse.get(render);
    this.#inUse.set(render, text);
    if (this.#scenes.get(text)?.hasFailed) this.#drop(text);
    if (this.#scenes.has(text)) return this.#scenes.get(text)!;

    const bundle = checked(SCENE_BUNDLE, JSON.parse(text), "scene");
    let scene = earlier && !this.#isNeeded(earlier) ? this.#scenes.get(earlier) : undefined;
    if (scene?.canAdvanceTo(bundle)) this.#scenes.delete(earlier!);
    else {
      if (scene && !scene.isBusy) this.#drop(earlier!);
      scene = new CachedScene(this.#settings);
    }
    scene.load(bundle, fetch);
    this.#scenes.set(text, scene);
    return scene;
  }

  release(render: string): void {
    this.#inUse.delete(render);
  }

  /** Call it every few seconds. */
  evict(): void {
    const now = performance.now();
    for (const [text, scene] of this.#scenes) {
      if (this.#isNeeded(text)) scene.lastNeeded = now;
      if (now - scene.lastNeeded < (scene.isBusy ? BUSY_MS : KEEP_MS)) continue;
      if (scene.isBusy) this.#settings.note(STILL_BUSY);
      this.#drop(text);
    }
  }

  /** Removes all copies of files. */
  async close(): Promise<void> {
    await Promise.all(this.#scenes.values().map((scene) => scene.close()));
  }

  #isNeeded(text: string): boolean {
    return this.#inUse.values().some((other) => other === text);
  }

  #drop(text: string): void {
    this.#scenes.get(text)!.close();
    this.#scenes.delete(text);
  }
}
