/** Runs a scene's statements through pbrt's graphics state, and lists what they declare. */
import { checkLimit, type InputFile, Vec3 } from "../../../core/mod.ts";
import { quote } from "../../../kit/parsing.ts";
import { compose, IDENTITY, invert, type Matrix, rotation } from "../../../kit/transform.ts";
import { type Chromaticities, toSrgb } from "../_color/primaries.ts";
import { inFile } from "../_companions.ts";
import { Entity, type Parameter, type Surroundings } from "./entity.ts";
import { errorAt, type Place, type Sources } from "./sources.ts";
import { Tokenizer } from "./tokenizer.ts";
import { isInvertible, lookAt } from "./transforms.ts";

/** Files that include each other twice over would otherwise take for ever. */
const MOST_INCLUDES = 100_000;

/** Beside `srgb`. */
const COLOR_SPACES = new Map<string, Chromaticities>([
  ["rec2020", [0.708, 0.292, 0.17, 0.797, 0.131, 0.046, 0.3127, 0.329]],
  ["dci-p3", [0.68, 0.32, 0.265, 0.69, 0.15, 0.06, 0.3127, 0.329]],
  ["aces2065-1", [0.7347, 0.2653, 0, 1, 0.0001, -0.077, 0.32168, 0.33767]],
]);

/** The statements that hold for the whole scene, and the type of each that is left out. */
const SETTINGS = {
  Camera: "perspective",
  Film: "rgb",
  Sampler: "zsobol",
  PixelFilter: "gaussian",
  Integrator: "volpath",
  Accelerator: "bvh",
};

const TARGETS = ["shape", "light", "material", "medium", "texture"];

/** The use of a name that may be declared later. */
export interface Reference {
  readonly name: string;
  readonly place: Place;
}

/** The names of the media on the two sides of a surface. "" is a vacuum. */
export interface MediumInterface {
  readonly inside: string;
  readonly outside: string;
  readonly place: Place;
}

/** What `AttributeBegin` saves. It is never changed, so each shape can keep the one that it met. */
export interface GraphicsState extends Surroundings {
  readonly material: Entity | Reference;
  readonly areaLight: Entity | undefined;
  readonly media: MediumInterface | undefined;
  readonly reversed: boolean;
  /** Whether transforms apply only to the end of the shutter's time, which is not drawn. */
  readonly endTimeOnly: boolean;
  /** By target, what `Attribute` statements have given. */
  readonly defaults: Readonly<Record<string, readonly Parameter[]>>;
}

export interface ShapeEntity {
  readonly entity: Entity;
  readonly state: GraphicsState;
}

export interface Instance extends Reference {
  readonly transform: Matrix;
}

/** All that a scene declares. Names are looked up only afterward, as pbrt allows any order. */
export interface Declarations {
  readonly settings: Record<keyof typeof SETTINGS, Entity>;
  /** The medium around the camera is the outside one. */
  cameraMedia: MediumInterface | undefined;
  readonly shapes: ShapeEntity[];
  readonly instances: Instance[];
  readonly lights: Entity[];
  readonly objects: Map<string, ShapeEntity[]>;
  readonly materials: Map<string, Entity>;
  readonly media: Map<string, Entity>;
  readonly textures: Record<"float" | "spectrum", Map<string, Entity>>;
}

/** A `Begin` statement that is not yet ended. */
interface Scope {
  readonly kind: string;
  readonly place: Place;
  readonly saved: GraphicsState;
}

export class Parser {
  readonly #sources: Sources;
  readonly #scene: Declarations;
  readonly #scopes: Scope[] = [];
  readonly #coordinateSystems = new Map<string, Matrix>();
  /** The files being read, outermost first, and all that have been, by the path that named them. */
  readonly #reading: string[] = [];
  readonly #files = new Map<string, InputFile>();
  #includes = 0;
  #bytesIncluded = 0;
  #state: GraphicsState;
  #inWorld = false;
  /** Where shapes go: to the scene, or to the object being defined. */
  #shapes: ShapeEntity[];

  constructor(sources: Sources, start: Place) {
    const surroundings = { transform: IDENTITY, toSrgb: undefined };
    const implied = (directive: string, type: string): Entity =>
      new Entity(sources, directive, type, start, surroundings);
    const settings = Object.entries(SETTINGS).map(([name, type]) => [name, implied(name, type)]);
    this.#sources = sources;
    this.#state = {
      ...surroundings,
      material: implied("Material", "diffuse"),
      areaLight: undefined,
      media: undefined,
      reversed: false,
      endTimeOnly: false,
      defaults: {},
    };
    this.#scene = {
      settings: Object.fromEntries(settings),
      cameraMedia: undefined,
      shapes: this.#shapes = [],
      instances: [],
      lights: [],
      objects: new Map(),
      materials: new Map(),
      media: new Map(),
      textures: { float: new Map(), spectrum: new Map() },
    };
  }

  async parse(file: InputFile): Promise<Declarations> {
    await this.#read(file);
    const open = this.#scopes.at(-1);
    if (open) {
      throw errorAt(
        open.place,
        `this ${open.kind}Begin has no ${open.kind}End`,
        "The file may be cut short.",
      );
    }
    if (!this.#inWorld) throw errorAt({ file: file.name, line: 1 }, "the scene has no WorldBegin");
    return this.#scene;
  }

  async #read(file: InputFile): Promise<void> {
    this.#reading.push(file.name);
    try {
      for (const tokens = new Tokenizer(file); tokens.hasMore();) {
        const place = tokens.place(), directive = tokens.word("a statement such as Shape");
        if (directive === "Include" || directive === "Import") {
          await this.#include(directive, tokens.string("a path"), place);
        } else if (
          !this.#transform(directive, tokens, place) &&
          !this.#attribute(directive, tokens, place) &&
          !this.#structure(directive, tokens, place) && !this.#declaration(directive, tokens, place)
        ) throw errorAt(place, `there is no statement ${quote(directive)}`);
      }
    } catch (error) {
      throw inFile(file, error);
    }
    this.#reading.pop();
  }

  /** An `Import`, unlike an `Include`, leaves the graphics state as it was. */
  async #include(directive: string, path: string, place: Place): Promise<void> {
    const key = `${place.file}\0${path}`, saved = this.#state;
    const file = this.#files.get(key) ?? await this.#sources.include(path, place);
    this.#files.set(key, file);
    if (this.#reading.includes(file.name)) throw errorAt(place, `${quote(path)} includes itself`);
    if (++this.#includes > MOST_INCLUDES) {
      throw errorAt(place, "files are included over 100,000 times");
    }
    checkLimit("levels of nesting", this.#reading.length, place);
    checkLimit("bytes in a file", this.#bytesIncluded += file.bytes.length, place);
    await this.#read(file);
    if (directive === "Import") this.#state = saved;
  }

  #change(changes: Partial<GraphicsState>): true {
    this.#state = { ...this.#state, ...changes };
    return true;
  }

  /** Runs a statement if it is about the transformation. The next three are alike. */
  #transform(directive: string, tokens: Tokenizer, place: Place): boolean {
    const set = (transform: Matrix): true => {
      if (!transform.every(Number.isFinite)) {
        throw errorAt(place, "the transform's numbers are too large");
      }
      if (!this.#state.endTimeOnly) return this.#change({ transform });
      this.#sources.warn(place, "motion is left out: all is drawn where it starts");
      return true;
    };
    const apply = (m: Matrix): true => set(compose(this.#state.transform, m));
    switch (directive) {
      case "Identity":
        return set(IDENTITY);
      case "Translate": {
        const [x, y, z] = tokens.numbers(3, directive);
        return apply([1, 0, 0, x, 0, 1, 0, y, 0, 0, 1, z]);
      }
      case "Scale": {
        const [x, y, z] = tokens.numbers(3, directive);
        return apply([x, 0, 0, 0, 0, y, 0, 0, 0, 0, z, 0]);
      }
      case "Rotate": {
        const [degrees, x, y, z] = tokens.numbers(4, directive);
        if (Vec3.of([x, y, z]).length() > 0) return apply(rotation([x, y, z], degrees));
        throw errorAt(place, "the axis of Rotate is zero");
      }
      case "LookAt": {
        const view = lookAt(tokens.numbers(9, directive));
        if (view) return apply(view);
        throw errorAt(place, "LookAt needs two different points, and an up vector off their line");
      }
      case "Transform":
      case "ConcatTransform": {
        const columns = tokens.numbers(16, directive), w = columns[15];
        if (columns[3] || columns[7] || columns[11] || !w) {
          throw errorAt(place, "the matrix is projective", "Its numbers go column by column.");
        }
        const matrix = IDENTITY.map((_, i) => columns[4 * (i % 4) + (i >> 2)] / w);
        return directive === "Transform" ? set(matrix) : apply(matrix);
      }
      case "CoordinateSystem":
        this.#coordinateSystems.set(tokens.string("a name"), this.#state.transform);
        return true;
      case "CoordSysTransform": {
        const name = tokens.string("a name"), system = this.#coordinateSystems.get(name);
        if (!system) this.#sources.warn(place, `there is no coordinate system ${quote(name)}`);
        return set(system ?? this.#state.transform);
      }
      case "ActiveTransform": {
        const time = tokens.word("StartTime, EndTime or All");
        if (/^(StartTime|EndTime|All)$/.test(time)) {
          return this.#change({ endTimeOnly: time === "EndTime" });
        }
        throw errorAt(place, `expected StartTime, EndTime or All, found ${quote(time)}`);
      }
      case "TransformTimes":
        tokens.numbers(2, directive);
        return true;
    }
    return false;
  }

  #attribute(directive: string, tokens: Tokenizer, place: Place): boolean {
    switch (directive) {
      case "ReverseOrientation":
        return this.#change({ reversed: !this.#state.reversed });
      case "Material":
        return this.#change({ material: this.#entity(directive, tokens, place, "material") });
      case "NamedMaterial":
        return this.#change({ material: { name: tokens.string("a name"), place } });
      case "AreaLightSource":
        return this.#change({ areaLight: this.#entity(directive, tokens, place, "light") });
      case "MediumInterface": {
        const inside = tokens.string("a medium's name");
        const outside = tokens.hasString() ? tokens.string("a medium's name") : inside;
        return this.#change({ media: { inside, outside, place } });
      }
      case "ColorSpace": {
        const name = tokens.string("a name"), space = COLOR_SPACES.get(name);
        if (space || name === "srgb") return this.#change({ toSrgb: space && toSrgb(space) });
        throw errorAt(
          place,
          `there is no colour space ${quote(name)}`,
          `There are srgb, ${[...COLOR_SPACES.keys()].join(", ")}.`,
        );
      }
      case "Attribute": {
        const target = tokens.string("a target"), { defaults } = this.#state;
        if (!TARGETS.includes(target)) {
          throw errorAt(place, `expected one of ${TARGETS.join(", ")}, found ${quote(target)}`);
        }
        const given = tokens.parameters();
        const kept = (defaults[target] ?? []).filter(({ name }) =>
          !given.some((other) => other.name === name)
        );
        return this.#change({ defaults: { ...defaults, [target]: [...given, ...kept] } });
      }
      case "Option":
        tokens.parameters();
        return true;
    }
    return false;
  }

  #structure(directive: string, tokens: Tokenizer, place: Place): boolean {
    const [, kind, begins] =
      /^(World|Attribute|Transform|Object)(?:(Begin)|End)$/.exec(directive) ?? [];
    if (!kind) return false;
    if (kind === "World") {
      if (!begins) return true; // Older versions end so.
      if (this.#inWorld) throw errorAt(place, "there is a second WorldBegin");
      this.#inWorld = true;
      this.#coordinateSystems.set("world", IDENTITY);
      return this.#change({ transform: IDENTITY, endTimeOnly: false });
    }
    if (begins) {
      if (kind === "Object") {
        if (this.#shapes !== this.#scene.shapes) {
          throw errorAt(place, "an object cannot be defined within another");
        }
        this.#declare(
          this.#scene.objects,
          "object",
          tokens.string("a name"),
          place,
          this.#shapes = [],
        );
      }
      this.#scopes.push({ kind, place, saved: this.#state });
      return true;
    }
    const scope = this.#scopes.pop();
    if (scope?.kind !== kind) {
      const hint = scope &&
        `The ${scope.kind}Begin at ${scope.place.file}:${scope.place.line} is open.`;
      throw errorAt(place, `this ${directive} has no ${kind}Begin`, hint);
    }
    if (kind === "Object") this.#shapes = this.#scene.shapes;
    const { transform, endTimeOnly } = scope.saved;
    return this.#change(kind === "Transform" ? { transform, endTimeOnly } : scope.saved);
  }

  #declaration(directive: string, tokens: Tokenizer, place: Place): boolean {
    const scene = this.#scene, state = this.#state;
    if (Object.hasOwn(SETTINGS, directive)) {
      if (this.#inWorld) throw errorAt(place, `${directive} must come before WorldBegin`);
      scene.settings[directive as keyof typeof SETTINGS] = this.#entity(directive, tokens, place);
      if (directive !== "Camera") return true;
      if (!isInvertible(state.transform)) {
        throw errorAt(place, "the camera's transform is singular");
      }
      this.#coordinateSystems.set("camera", invert(state.transform));
      scene.cameraMedia = state.media;
      return true;
    }
    if (!this.#inWorld && /^(Shape|LightSource|ObjectInstance)$/.test(directive)) {
      throw errorAt(place, `${directive} must come after WorldBegin`);
    }
    if (directive === "Shape") {
      this.#shapes.push({ entity: this.#entity(directive, tokens, place, "shape"), state });
    } else if (directive === "LightSource") {
      scene.lights.push(this.#entity(directive, tokens, place, "light"));
    } else if (directive === "ObjectInstance") {
      if (this.#shapes !== scene.shapes) throw errorAt(place, "an object cannot hold an instance");
      scene.instances.push({ name: tokens.string("a name"), place, transform: state.transform });
    } else if (directive === "MakeNamedMaterial") {
      this.#named(scene.materials, "Material", tokens, place);
    } else if (directive === "MakeNamedMedium") this.#named(scene.media, "Medium", tokens, place);
    else if (directive === "Texture") {
      const name = tokens.string("a name"), type = tokens.string("float or spectrum");
      if (!/^(float|spectrum|color)$/.test(type)) {
        throw errorAt(place, `expected float or spectrum, found ${quote(type)}`);
      }
      const texture = this.#entity(directive, tokens, place, "texture");
      this.#declare(
        scene.textures[type === "float" ? type : "spectrum"],
        "texture",
        name,
        place,
        texture,
      );
    } else return false;
    return true;
  }

  #entity(directive: string, tokens: Tokenizer, place: Place, target = ""): Entity {
    const type = tokens.string(`the type of the ${directive}`), state = this.#state;
    return new Entity(
      this.#sources,
      directive,
      type,
      place,
      state,
      tokens.parameters(),
      state.defaults[target],
    );
  }

  /** A named material or medium, whose type is one of its parameters. */
  #named(names: Map<string, Entity>, directive: string, tokens: Tokenizer, place: Place): void {
    const name = tokens.string("a name"),
      parameters = tokens.parameters(),
      kind = directive.toLowerCase();
    const type = parameters.find(({ name, type }) => name === "type" && type === "string")
      ?.values[0];
    if (type === undefined) {
      throw errorAt(place, `the ${kind} ${quote(name)} needs a "string type"`);
    }
    const state = this.#state;
    const entity = new Entity(
      this.#sources,
      directive,
      `${type}`,
      place,
      state,
      parameters,
      state.defaults[kind],
    );
    entity.ignore("type");
    this.#declare(names, kind, name, place, entity);
  }

  #declare<T>(names: Map<string, T>, kind: string, name: string, place: Place, value: T): void {
    if (names.has(name)) throw errorAt(place, `the ${kind} ${quote(name)} is defined twice`);
    names.set(name, value);
  }
}
