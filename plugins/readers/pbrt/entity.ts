import type { InputError, Triple } from "../../../core/mod.ts";
import { quote } from "../../../kit/parsing.ts";
import type { Matrix } from "../../../kit/transform.ts";
import { errorAt, type Place, type Sources } from "./sources.ts";

/** Such as `"float radius" [2]`. */
export interface Parameter {
  readonly type: string;
  readonly name: string;
  readonly values: Float64Array | readonly string[];
  readonly place: Place;
}

/** What a statement takes from those before it. */
export interface Surroundings {
  /** The current transformation matrix. */
  readonly transform: Matrix;
  /** From the current colour space to sRGB, unless it is that. */
  readonly toSrgb: Matrix | undefined;
}

const NUMBERS = ["float", "integer"], TRIPLES = ["point3", "vector3", "normal3"];

/** A camera, shape, light or the like, as its statement gives it: a type and parameters. */
export class Entity implements Surroundings {
  readonly transform: Matrix;
  readonly toSrgb: Matrix | undefined;
  readonly #used = new Set<string>();
  readonly #parameters: readonly Parameter[];

  /** `defaults` come from `Attribute` statements, and need not be used. */
  constructor(
    readonly sources: Sources,
    readonly directive: string,
    readonly type: string,
    readonly place: Place,
    { transform, toSrgb }: Surroundings,
    parameters: readonly Parameter[] = [],
    defaults: readonly Parameter[] = [],
  ) {
    this.transform = transform;
    this.toSrgb = toSrgb;
    this.#parameters = [...parameters, ...defaults];
    for (const { name } of defaults) this.#used.add(name);
  }

  /** Such as `Shape "sphere"`. */
  get title(): string {
    return `${this.directive} ${quote(this.type)}`;
  }

  /** A parameter, which must have a value and be of one of some types. */
  find(name: string, ...types: string[]): Parameter | undefined {
    const found = this.#parameters.find((parameter) => parameter.name === name);
    if (!found) return undefined;
    this.#used.add(name);
    if (!types.includes(found.type)) {
      throw errorAt(
        found.place,
        `"${name}" must be of the type ${types.join(" or ")}, not ${found.type}`,
      );
    }
    if (found.values.length === 0) throw errorAt(found.place, `"${name}" has no value`);
    return found;
  }

  has(name: string): boolean {
    return this.#parameters.some((parameter) => parameter.name === name);
  }

  /** A list of numbers or of points, and if `length` is given just that many numbers. */
  numbers(name: string, length?: number): Float64Array | undefined {
    const found = this.find(name, ...NUMBERS, ...TRIPLES, "point2", "vector2");
    if (found && length !== undefined && found.values.length !== length) {
      throw errorAt(
        found.place,
        `"${name}" has ${found.values.length} numbers, and needs ${length}`,
      );
    }
    return found?.values as Float64Array | undefined;
  }

  number(name: string, fallback: number): number {
    return this.numbers(name, 1)?.[0] ?? fallback;
  }

  /** A whole number within limits. */
  integer(name: string, fallback: number, least: number, most: number): number {
    const value = this.number(name, fallback);
    if (Number.isInteger(value) && value >= least && value <= most) return value;
    throw this.error(
      `"${name}" must be a whole number from ${least} to ${most}, not ${value}`,
      name,
    );
  }

  triple(name: string, fallback: Triple): Triple {
    const [x, y, z] = this.numbers(name, 3) ?? fallback;
    return [x, y, z];
  }

  strings(name: string): readonly string[] {
    return this.find(name, "string")?.values as string[] ?? [];
  }

  string(name: string, fallback = ""): string {
    return this.strings(name)[0] ?? fallback;
  }

  boolean(name: string, fallback: boolean): boolean {
    return (this.find(name, "bool")?.values[0] ?? `${fallback}`) === "true";
  }

  /** Marks parameters that steer only pbrt's own algorithms, and so need no warning. */
  ignore(...names: string[]): void {
    for (const name of names) this.#used.add(name);
  }

  /** An error at a parameter, or else at the statement. */
  error(message: string, name?: string, hint?: string): InputError {
    const at = this.#parameters.find((parameter) => parameter.name === name);
    return errorAt(at?.place ?? this.place, message, hint);
  }

  /** The error for a type that pbrt-v4 does not have. */
  unknown(known: Iterable<string>): InputError {
    const hint = `pbrt-v4 has ${
      [...known].join(", ")
    }. Convert an older scene with: pbrt --upgrade`;
    return errorAt(this.place, `there is no ${this.title}`, hint);
  }

  /** Warns that something is approximated or left out. */
  warn(message: string): void {
    this.sources.warn(this.place, message);
  }

  /** Warns of how this whole entity is drawn, which covers its parameters too. */
  approximate(how: string): void {
    this.warn(`${this.title} is ${how}`);
    this.ignore(...this.#parameters.map(({ name }) => name));
  }

  /** Warns of the parameters that nothing asked for, and marks `part` as coming from here. */
  finish<T extends object>(part: T): T {
    for (const { name, place } of this.#parameters) {
      if (!this.#used.has(name)) {
        this.sources.warn(place, `${quote(name)} of ${this.title} is ignored`);
      }
    }
    return this.sources.mark(part, this.place);
  }
}

/** The entry of a table for an entity's type. */
export function lookUp<T>(table: Readonly<Record<string, T>>, entity: Entity): T {
  if (Object.hasOwn(table, entity.type)) return table[entity.type];
  throw entity.unknown(Object.keys(table));
}
