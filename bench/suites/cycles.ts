/**
 * Path tracing beside Blender's Cycles: processor time to equal noise, on one thread. Noise is the
 * variance between two seeds after tone mapping. Each side's time for one sample is taken off, which
 * leaves out starting and building, but not V8's compiling.
 */
import { join } from "@std/path";
import { SCENES } from "../cycles/scenes.ts";
import { ROOT, type Row, run } from "../suite.ts";

const IMAGE = { width: 160, height: 120, samples: 128 };

interface Result {
  readonly seconds: number;
  readonly mean: number;
  readonly variance: number;
}

/** Sums up two seeds' pictures, of which the first three of every `stride` numbers are colour. */
export function measure(seconds: number, [a, b]: Float32Array[], stride: number): Result {
  const tone = (value: number): number => value / (1 + value), count = 3 * a.length / stride;
  let mean = 0, variance = 0;
  for (let at = 0; at < a.length; at++) {
    if (at % stride === 3) continue;
    mean += (a[at] + b[at]) / (2 * count);
    variance += (tone(a[at]) - tone(b[at])) ** 2 / (2 * count);
  }
  return { seconds, mean, variance };
}

/** The last floats of a file: one picture's. */
function floats(path: string, stride: number): Float32Array {
  return new Float32Array(
    Deno.readFileSync(path).slice(-4 * stride * IMAGE.width * IMAGE.height).buffer,
  );
}

export async function cycles(scene: string): Promise<Result> {
  const script = join(ROOT, "bench/cycles/render.py"), out = `${scene}.cycles`;
  const { stdout } = await run("blender", [
    "-b",
    "--python-exit-code",
    "1",
    "-P",
    script,
    "--",
    scene,
    out,
  ]);
  const pictures = [0, 1].map((seed) => floats(`${out}${seed}`, 4));
  return measure(Number(/^seconds (.*)/m.exec(stdout)![1]), pictures, 4);
}

async function ours(scene: string): Promise<Result> {
  const render = async (samples: number, seed: number): Promise<number> => {
    const flags = ["--threads", "1", "--samples", `${samples}`, "--seed", `${seed}`];
    const call = [
      Deno.execPath(),
      "run",
      "-A",
      join(ROOT, "mod.ts"),
      scene,
      "-o",
      `${scene}${seed}.pfm`,
    ];
    const timed = ["-c", 'TIMEFORMAT="seconds %U %S"; time "$@"', "bash", ...call, ...flags];
    const [, user, system] = /^seconds (\S+) (\S+)/m.exec((await run("bash", timed)).stderr)!;
    return Number(user) + Number(system);
  };
  await render(1, 0);
  const setup = await render(1, 0);
  const seconds = (await render(IMAGE.samples, 0) + await render(IMAGE.samples, 1)) / 2 - setup;
  return measure(seconds, [0, 1].map((seed) => floats(`${scene}${seed}.pfm`, 3)), 3);
}

export default async function (scratchFolder: string): Promise<Row[]> {
  const rows: Row[] = [], file = join(scratchFolder, "scene.json");
  const show = ({ seconds, variance }: Result): string =>
    `${seconds.toFixed(2)} s, variance ${variance.toExponential(2)}`;
  for (const [name, make] of Object.entries(SCENES)) {
    Deno.writeTextFileSync(file, JSON.stringify({ ...make(), integrator: "path", image: IMAGE }));
    const peer = await cycles(file), own = await ours(file), difference = own.mean / peer.mean - 1;
    if (Math.abs(difference) > 0.03) {
      throw new Error(`${name}: means of ${own.mean} and ${peer.mean}`);
    }
    rows.push({
      work: `path, ${name}`,
      ours: `${show(own)}, mean ${(100 * difference).toFixed(1)}% off`,
      peer: `Cycles ${show(peer)}`,
      ratio: peer.seconds * peer.variance / (own.seconds * own.variance),
      target: { atLeast: name.includes("lamps") ? 10 : 1.1 },
    });
  }
  return rows;
}
