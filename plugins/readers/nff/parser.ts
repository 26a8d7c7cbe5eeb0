import { checkLimit, type Choice, InputError, type SceneAsset } from "../../../core/mod.ts";
import { Scanner, type Warn } from "../../../kit/parsing.ts";
import { Batch } from "./batch.ts";

/** Reads the entities of an NFF file into a manifest. An entity may run over several lines. */
export class NffParser {
  readonly #scanner: Scanner;
  readonly #warn: Warn;
  readonly #settings: Record<string, unknown> = {};
  readonly #objects: Choice[] = [];
  readonly #lights: { position: number[]; color?: number[] }[] = [];
  readonly #materials: Record<string, Choice> = {};
  /** The name of each material by its numbers, as files repeat the same few many times. */
  readonly #names = new Map<string, string>();
  #material: string | undefined;
  /** The open batches by material and kind, each with the object that it will fill in. */
  readonly #batches = new Map<string, { batch: Batch; object: Choice }>();
  /** The line of each object and light, and of other values by their paths joined with dots. */
  readonly #lines = {
    objects: [] as number[],
    lights: [] as number[],
    others: new Map<string, number>(),
  };
  readonly #coordinate = (): number => this.#number("a vertex");

  constructor(text: Uint8Array, warn: Warn) {
    this.#scanner = new Scanner(text);
    this.#warn = warn;
  }

  parse(): SceneAsset {
    while (this.#scanner.skipEmptyLines()) this.#entity(this.#scanner.line);
    if (this.#objects.length === 0) throw new InputError("the file has no objects (s, c, p or pp)");
    for (const { batch, object } of this.#batches.values()) {
      Object.assign(object, batch.finish(this.#warn));
    }
    const manifest = {
      integrator: { type: "whitted", maxDepth: 5, threshold: 0 },
      ...this.#settings,
      ...this.#lights.length > 0 && { lights: this.#finishLights() },
      materials: this.#materials,
      objects: this.#objects,
    };
    return { kind: "scene", manifest, lineOf: lineFinder(this.#lines) };
  }

  #entity(line: number): void {
    const scanner = this.#scanner;
    if (scanner.accept("p")) this.#polygon(line, false);
    else if (scanner.accept("s")) this.#sphere(line);
    else if (scanner.accept("c")) this.#cone(line);
    else if (scanner.accept("pp")) this.#polygon(line, true);
    else if (scanner.accept("f")) this.#fill(line);
    else if (scanner.accept("l")) this.#light(line);
    else if (scanner.accept("v")) this.#view(line);
    else if (scanner.accept("b")) {
      this.#settings.background = this.#triple("the background");
      this.#lines.others.set("background", line);
    } else throw scanner.expected("an entity (v, b, l, f, s, c, p or pp)");
  }

  #view(line: number): void {
    const scanner = this.#scanner, lines = this.#lines.others;
    const field = (keyword: string, path: string): boolean => {
      scanner.skipEmptyLines();
      lines.set(path, scanner.line);
      return scanner.accept(keyword);
    };
    const required = (keyword: string, path = `camera.${keyword}`): string => {
      if (!field(keyword, path)) throw scanner.expected(`"${keyword}" in the view`);
      return keyword;
    };
    lines.set("camera", line);
    this.#settings.camera = {
      type: "pinhole",
      from: this.#triple(required("from")),
      at: this.#triple(required("at")),
      up: this.#triple(required("up")),
      fov: this.#number(required("angle", "camera.fov")),
      fovSpans: "centers",
      near: field("hither", "camera.near") ? this.#number("hither") : 0,
    };
    const width = this.#number(required("resolution", "image"));
    this.#settings.image = { width, height: this.#number("resolution"), samples: 1 };
  }

  #light(line: number): void {
    const scanner = this.#scanner, position = this.#triple("a light");
    // Every entity starts with a letter, so anything else is the light's colour.
    const colored = scanner.skipEmptyLines() && scanner.peek() < 0x41;
    this.#lights.push({ position, color: colored ? this.#triple("a light's colour") : undefined });
    this.#lines.lights.push(line);
  }

  /** Each of n lights, and the ambient light, has the strength √n / 2n that the SPD suggests. */
  #finishLights(): Choice[] {
    const strength = 0.5 / Math.sqrt(this.#lights.length);
    const points = this.#lights.map(({ position, color }) => ({
      type: "point",
      position,
      color: color ?? strength,
      intensity: Math.PI, // NFF's shading has no 1/π, and a BRDF does
      falloff: "none",
    }));
    return [...points, { type: "ambient", color: 1, intensity: strength }];
  }

  #fill(line: number): void {
    const color = this.#triple("a colour");
    const numbers = ["Kd", "Ks", "shine", "T", "ior"].map((name) => this.#number(name));
    const key = `${color} ${numbers}`;
    this.#material = this.#names.get(key);
    if (this.#material) return;
    const [diffuse, specular, shininess, transmission, ior] = numbers;
    const name = this.#material = `fill${this.#names.size + 1}`;
    this.#names.set(key, name);
    this.#lines.others.set(`materials.${name}`, line);
    this.#materials[name] = {
      type: "phong",
      color,
      diffuse,
      // NFF's highlight peaks at Ks, and `phong` scales its own by (n + 2) / 2 to conserve energy.
      specular: specular * 2 / (shininess + 2),
      shininess,
      reflection: specular,
      transmission,
      ior: transmission > 0 ? ior : 1,
    };
  }

  /** A negative radius marks a surface that is seen from inside. Here every surface is. */
  #radius(): number {
    return Math.abs(this.#number("a radius"));
  }

  #sphere(line: number): void {
    const center = this.#triple("a sphere's centre");
    this.#add({ type: "sphere", center, radius: this.#radius() }, line);
  }

  #cone(line: number): void {
    const from = this.#triple("a cone's base"), radius = this.#radius();
    const to = this.#triple("a cone's apex"), topRadius = this.#radius();
    this.#add({ type: "cone", from, to, radius, topRadius, capped: false }, line);
  }

  #polygon(line: number, smooth: boolean): void {
    const size = this.#number("the number of vertices");
    if (!Number.isInteger(size) || size < 3) {
      throw new InputError(`a polygon needs 3 vertices or more, not ${size}`, { line });
    }
    checkLimit("vertices", size, { line });
    if (smooth || size === 3) return this.#batch(line, smooth).add(size, this.#coordinate);
    const vertices: number[][] = [];
    while (vertices.length < size) vertices.push(this.#triple("a vertex"));
    this.#add({ type: "polygon", vertices }, line);
  }

  #batch(line: number, smooth: boolean): Batch {
    const key = smooth ? `smooth ${this.#material}` : this.#material ?? "";
    let entry = this.#batches.get(key);
    if (!entry) {
      entry = { batch: new Batch(smooth), object: { type: "mesh" } };
      this.#batches.set(key, entry);
      this.#add(entry.object, line);
    }
    return entry.batch;
  }

  #add(object: Choice & { material?: string }, line: number): void {
    if (this.#material) object.material = this.#material;
    this.#objects.push(object);
    this.#lines.objects.push(line);
  }

  #number(what: string): number {
    this.#scanner.skipEmptyLines();
    return this.#scanner.number(what);
  }

  #triple(what: string): number[] {
    return [this.#number(what), this.#number(what), this.#number(what)];
  }
}

/** Made apart from the parser, so that the scene does not keep the file's bytes alive. */
function lineFinder(
  lines: { objects: number[]; lights: number[]; others: Map<string, number> },
): SceneAsset["lineOf"] {
  return ([section, key]) => {
    if (section === "objects" || section === "lights") return lines[section][Number(key)];
    return lines.others.get(`${section}.${key}`) ?? lines.others.get(`${section}`);
  };
}
