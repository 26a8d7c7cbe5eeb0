/** The commands and flags. Parsing and `--help` both come from these tables. */
import type { Flags } from "./flags.ts";

export interface FlagSpec {
  /** What its value is called. A flag without one is a switch. */
  readonly value?: string;
  readonly short?: string;
  readonly repeatable?: boolean;
  readonly help: string;
}

export const FLAGS = {
  "output": {
    value: "FILE",
    short: "o",
    repeatable: true,
    help: "The picture: .png, .jpg, .gif, .ppm, .pfm or .exr; may be repeated",
  },
  "size": { value: "WxH", help: "Pixels across and down" },
  "samples": { value: "N", help: "Eye rays a pixel" },
  "seed": { value: "N", help: "Picks the random numbers" },
  "accelerator": { value: "NAME", help: "A name, or NAME:KEY=VALUE:KEY=VALUE with parameters" },
  "integrator": { value: "NAME", help: "Written like --accelerator" },
  "camera": {
    value: "NAME",
    help: "One of a model's cameras, by name or number, or auto to frame it all",
  },
  "animation": { value: "NAME", help: "One of a model's animations, by name or number" },
  "variant": { value: "NAME", help: "One of a model's sets of materials, by name or number" },
  "frames": {
    value: "N",
    help: "Renders frames 0 to N - 1; a run of # in an output's name takes the number",
  },
  "turntable": { value: "N", help: "Turns the scene once round in N frames" },
  "at": { value: "SECONDS", help: "The moment to show of a scene that moves" },
  "fps": {
    value: "N",
    help: "Frames a second; by default 24, or what plays a scene's duration once",
  },
  "denoise": { help: "Takes the noise out, with the scene's denoiser or the default one" },
  "denoiser": {
    value: "NAME",
    help: "Denoises with that one, written like --accelerator; or none",
  },
  "channels": {
    value: "A,B",
    repeatable: true,
    help: "Adds to an EXR: albedo, normal, depth, variance",
  },
  "noise": {
    value: "LEVEL",
    help: "Samples adaptively, until the noise is that share of white, such as 0.01",
  },
  "threads": { value: "N", help: "By default, one for each core" },
  "plugin": { value: "SPECIFIER", repeatable: true, help: "Loads a plugin; may be repeated" },
  "trust-plugins": { help: "Lets plugins write, use the network and start programs" },
  "safe": { help: "Lets a scene and its plugins read only its folder, and fetch nothing" },
  "resume": { help: "Goes on from the checkpoint that a stopped render left" },
  "time": { value: "TIME", help: "Refines for that long, such as 90s or 1h30m, and then stops" },
  "farm": { value: "URL", help: "Renders on the workers at that redis:// or rediss:// address" },
  "accelerators": {
    value: "A,B",
    repeatable: true,
    help: "Those to compare, each written like --accelerator; by default, all",
  },
  "rounds": { value: "N", help: "How often each accelerator is timed; by default, 5" },
  "sweep": {
    value: "NAME:KEY=A,B",
    repeatable: true,
    help: "Tries each value of an accelerator's parameter",
  },
  "scaling": { help: "Also times growing parts of each scene" },
  "report": {
    value: "FILE",
    repeatable: true,
    help: "Writes an .html page with charts and pictures, or a .csv table",
  },
  "pixel": { value: "X,Y", help: "Prints that pixel's ray tree; 0,0 is at the top left" },
  "port": { value: "N", help: "Where the preview is served; 0 takes any free port" },
  "parameters": { value: "JSON", repeatable: true, help: "What to test a plugin with" },
  "json": { help: "Prints the result as JSON, and nothing else, on standard output" },
  "help": { short: "h", help: "Shows this help, or a command's" },
  "version": { short: "V", help: "Shows the version" },
} as const satisfies Record<string, FlagSpec>;

export type FlagName = keyof typeof FLAGS;

export const FLAG_NAMES = Object.keys(FLAGS) as readonly FlagName[];

export interface CommandSpec {
  /** How it is called, after the program's name. */
  readonly usage: string;
  readonly help: string;
  /** The least and the most operands. */
  readonly operands: readonly [number, number];
  readonly flags: readonly FlagName[];
}

/** The default export of `commands/NAME.ts`. It resolves to the exit status. */
export type Command = (operands: string[], flags: Flags) => Promise<number>;

const SCENE_FLAGS = [
  "size",
  "samples",
  "seed",
  "accelerator",
  "integrator",
  "camera",
  "animation",
  "variant",
  "at",
  "fps",
  "threads",
  "plugin",
  "trust-plugins",
  "safe",
] as const;

const FILM_FLAGS = ["denoise", "denoiser", "channels", "noise"] as const;

export const COMMANDS: Readonly<Record<string, CommandSpec>> = {
  render: {
    usage: "SCENE",
    help: "Renders a manifest, a TypeScript module, another format's scene, or a bare file",
    operands: [1, 1],
    flags: [
      "output",
      ...SCENE_FLAGS,
      ...FILM_FLAGS,
      "frames",
      "turntable",
      "resume",
      "time",
      "farm",
      "json",
    ],
  },
  check: {
    usage: "check SCENE",
    help: "Loads and builds a scene without rendering it",
    operands: [1, 1],
    flags: [...SCENE_FLAGS, ...FILM_FLAGS, "json"],
  },
  compare: {
    usage: "compare SCENE...",
    help: "Times the same rays through each accelerator, in one scene or more, and checks them",
    operands: [1, Infinity],
    flags: [
      "accelerators",
      "sweep",
      "scaling",
      "rounds",
      "report",
      ...SCENE_FLAGS.filter((flag) => flag !== "accelerator" && flag !== "threads"),
      "json",
    ],
  },
  probe: {
    usage: "probe SCENE",
    help: "Reads lines of 'ox oy oz dx dy dz', and prints each ray's hit as JSON",
    operands: [1, 1],
    flags: ["pixel", ...SCENE_FLAGS, "json"],
  },
  preview: {
    usage: "preview SCENE",
    help: "Shows a scene in a browser, and draws it again whenever one of its files changes",
    operands: [1, 1],
    flags: ["port", ...SCENE_FLAGS, "denoise", "denoiser"],
  },
  plugin: {
    usage: "plugin ACTION",
    help:
      "Finds, starts and checks plugins: list, show KIND/NAME, new KIND NAME, test FILE, types FILE",
    operands: [0, 3],
    flags: ["parameters", "time", "plugin", "trust-plugins", "safe", "json"],
  },
  worker: {
    usage: "worker URL",
    help: "Renders for the farm at that redis:// or rediss:// address, until it is stopped",
    operands: [1, 1],
    flags: ["threads", "trust-plugins", "safe"],
  },
};
