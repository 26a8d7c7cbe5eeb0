/** A real preview in a folder of its own, and a client for its socket. */
import { assert, assertEquals } from "@std/assert";
import { join } from "@std/path";
import { decode } from "npm:fast-png@8.0.0";
import { folderWith, runCli } from "../../_support/cli.ts";
import { Running, until } from "../../_support/process.ts";

/** A ball of one flat colour, which fills the middle of the picture. */
export function ball(color: string, more = ""): string {
  return `image: { width: 48, height: 32, samples: 2 }
camera: { from: [0, 0, 5], at: [0, 0, 0] }
objects: [{ type: sphere, material: { type: diffuse, color: 0, emission: ${color} } }]
${more}`;
}

export async function startPreview(files: Record<string, string>, ...flags: string[]) {
  const cwd = folderWith(files);
  const args = ["preview", Object.keys(files)[0], "--port=0", "--threads=1", ...flags];
  const process = new Running(args, { cwd });
  await process.says("Ctrl-C");
  return {
    cwd,
    process,
    url: new URL(/http:\S+/.exec(process.stderr)![0]),
    /** Saves as editors do: under another name, and then by renaming. */
    save(name: string, text: string) {
      Deno.writeTextFileSync(join(cwd, "draft~"), text);
      Deno.renameSync(join(cwd, "draft~"), join(cwd, name));
    },
    [Symbol.asyncDispose]: () => process[Symbol.asyncDispose](),
  };
}

/** The PNG file that the command line renders from a manifest. */
export async function rendered(manifest: string, ...flags: string[]): Promise<Uint8Array> {
  const cwd = folderWith({ "scene.yaml": manifest });
  const { code, stderr } = await runCli(["scene.yaml", "--threads=1", ...flags], { cwd });
  assertEquals(code, 0, stderr);
  return Deno.readFileSync(join(cwd, "scene.png"));
}

export class Client {
  state;
  /** Every picture so far, with its figures. */
  readonly pictures = [];
  readonly #trees = [];
  readonly #socket: WebSocket;

  constructor(url: URL) {
    this.#socket = new WebSocket(`ws://${url.host}/socket`);
    this.#socket.binaryType = "arraybuffer";
    this.#socket.onmessage = ({ data }) => {
      if (typeof data !== "string") {
        return this.pictures.push({ ...this.state.frame, png: new Uint8Array(data) });
      }
      const { state, tree } = JSON.parse(data);
      if (state) this.state = state;
      else this.#trees.push(tree);
    };
  }

  get png(): Uint8Array {
    return this.pictures.at(-1).png;
  }

  send(message) {
    this.#socket.send(typeof message === "string" ? message : JSON.stringify(message));
  }

  /** Since messages are taken in order, the answer also shows that all earlier ones were heard. */
  async inspect(x: number, y: number) {
    this.send({ type: "inspect", x, y });
    await until(() => this.#trees.length > 0);
    return this.#trees.pop();
  }

  /** Waits until the picture is finished and `holds`. */
  done(holds: () => unknown = () => true): Promise<void> {
    const isDone = () => this.state?.phase === "done" && this.pictures.length > 0 && holds();
    return until(isDone, () => `${holds} in ${JSON.stringify(this.state)}`);
  }

  /** Waits for a finished picture with that colour in its middle. */
  async shows(...color: number[]): Promise<void> {
    await this.done(() => {
      const { width, height, channels, data } = decode(this.png);
      const at = channels * (width * (height >> 1) + (width >> 1));
      return color.every((value, channel) => data[at + channel] === value);
    });
    assertEquals(this.state.error, undefined);
  }

  async fails(text: string): Promise<void> {
    const hasFailed = () => this.state?.phase === "failed" && this.state.error.includes(text);
    await until(hasFailed, () => `"${text}" in ${JSON.stringify(this.state)}`);
    assert(!/internal error|\n\s+at /.test(this.state.error), this.state.error);
  }

  [Symbol.dispose]() {
    this.#socket.close();
  }
}
