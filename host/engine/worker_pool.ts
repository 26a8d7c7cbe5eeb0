import type { Choice, Picture } from "../../core/mod.ts";
import { delay } from "../base/waiting.ts";
import type { Description } from "../manifest/description.ts";
import type { SceneRequest } from "../manifest/request.ts";
import type { TileExecutor } from "../render/render_tiles.ts";
import type { Readable } from "../threads/confinement.ts";
import { type Remote, Thread } from "../threads/thread.ts";
import { Encoding } from "./encoding.ts";
import type SceneService from "./scene_service.ts";
import type { Summary } from "./scene_service.ts";

const SCENE_SERVICE = import.meta.resolve("./scene_service.ts");

/** With more than one task in hand, a worker does not wait for the main thread between tasks. */
const TASKS_IN_FLIGHT = 3;

/** A picture of so few samples is often done before a second worker could warm up. */
const FEW_SAMPLES = 2 ** 15, HEAD_START_MS = 100;

let spare: Thread | undefined;

function wake(thread: Thread): Thread {
  // If this fails, the next call fails in the same way, and is heard.
  thread.service<SceneService>(SCENE_SERVICE).wake().catch(() => {});
  return thread;
}

/** Workers that hold one scene. The first starts at once, so that it is ready when the scene is. */
export class WorkerPool {
  /** The worker that loads the scene. */
  readonly lead: Remote<SceneService>;
  readonly #size: number;
  readonly #trusted: boolean;
  readonly #readable: Readable | undefined;
  readonly #threads: Thread[] = [];
  readonly #services: Remote<SceneService>[] = [];
  /** Each worker, from when it has the scene. */
  #ready: Promise<Remote<SceneService>>[] = [];

  /** Starts the worker that the next confined pool will lead with. */
  static anticipate(): void {
    spare = wake(new Thread(false));
  }

  constructor(size: number, trusted: boolean, readable?: Readable) {
    this.#size = size;
    this.#trusted = trusted;
    this.#readable = readable;
    this.#hire(1);
    this.lead = this.#services[0];
  }

  /** Resolves as soon as the first worker can render. The others join in when they can. */
  async load(request: SceneRequest, herald?: MessagePort): Promise<Summary> {
    const summary = this.lead.load(request, herald);
    this.#hire(this.#size);
    return this.#spread(await summary);
  }

  /** Changes the camera. No object is made again, and no scene is copied. */
  async aim(camera: Choice): Promise<void> {
    const node = await this.lead.aim(camera);
    this.#ready = this.#ready.map((ready, index) =>
      index === 0 ? ready : once(ready.then(({ follow }) => follow(node)), this.#services[index])
    );
  }

  /** Takes a scene that the calling thread has loaded. */
  join(description: Description): void {
    this.#hire(this.#size);
    this.#ready = this.#services.map((service) => once(service.join(description), service));
  }

  executors(aThread: number = TASKS_IN_FLIGHT): Promise<TileExecutor>[] {
    return Array(aThread).fill(this.#ready).flat()
      .map(async (ready: Promise<Remote<SceneService>>) => (await ready).render);
  }

  /** Gets ready to encode a picture with the requested writer. */
  encoding(picture: Picture): Encoding {
    return new Encoding(picture, this.#ready);
  }

  close(): void {
    for (const thread of this.#threads) thread.close();
  }

  #hire(size: number): void {
    while (this.#threads.length < size) {
      const fitting = this.#trusted || this.#readable ? undefined : spare;
      if (fitting) spare = undefined;
      const thread = fitting ?? wake(new Thread(this.#trusted, this.#readable));
      this.#threads.push(thread);
      this.#services.push(thread.service<SceneService>(SCENE_SERVICE));
    }
  }

  /** Each worker that has the scene passes it on to two more. */
  #spread(summary: Summary): Summary {
    const { width, height, samples } = summary.image;
    const turn = width * height * samples > FEW_SAMPLES || this.#size === 1
      ? Promise.resolve()
      : delay(HEAD_START_MS);
    this.#ready = [Promise.resolve(this.lead)];
    for (const service of this.#services.slice(1)) {
      const { port1, port2 } = new MessageChannel();
      const sender = this.#ready[(this.#ready.length - 1) >> 1];
      const sent = turn.then(() => sender).then(({ sendTo }) => sendTo(port1));
      this.#ready.push(once(Promise.all([sent, service.joinFrom(port2)]), service));
    }
    return summary;
  }
}

function once(
  joined: Promise<unknown>,
  service: Remote<SceneService>,
): Promise<Remote<SceneService>> {
  const ready = joined.then(() => service);
  ready.catch(() => {}); // Whoever uses the worker hears of the failure.
  return ready;
}
