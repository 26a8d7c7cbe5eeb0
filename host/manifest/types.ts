/** The type of a manifest, for scenes that are written in TypeScript. It has no code. */
import type { EmbeddedAsset, EmbeddedFile, Triple } from "../../core/mod.ts";
import type { DEFAULT_TYPES } from "./defaults.ts";
import type { ColorName, ManifestKeys, Plugins, TransformStep } from "./schema_types.ts";

export type { Plugins };

/** @internal The names of the plugins in a folder, such as "shapes". */
export type NameIn<Folder extends string, Key = keyof Plugins> = Key extends
  `${Folder}/${infer Name}` ? Name
  : never;

/** @internal A plugin's parameters. */
export type ParametersOf<Folder extends string, Name extends string> =
  Plugins[`${Folder}/${Name}` & keyof Plugins];

/** @internal A map of `type` and parameters, or a bare name if no parameter is required. */
export type ChoiceIn<Folder extends string, Common = unknown> = {
  [Name in NameIn<Folder>]:
    | { type: Name } & ParametersOf<Folder, Name> & Common
    | (Record<never, never> extends ParametersOf<Folder, Name> ? Name : never);
}[NameIn<Folder>];

/** @internal The choice for a role, in which `type` may be left out for the default plugin. */
export type RoleChoice<Role extends keyof typeof DEFAULT_TYPES> =
  | ChoiceIn<`${Role}s`>
  | { type?: undefined } & ParametersOf<`${Role}s`, typeof DEFAULT_TYPES[Role]>;

/** @internal What every object may have, besides its shape's parameters. */
export interface ObjectKeys {
  /** What messages, `probe` and ray trees call it. */
  name?: string;
  /** What it is made of. A part inherits its holder's. */
  material?: Manifest.Material;
  /** What fills it, if it is a solid. */
  medium?: Manifest.Medium;
  /** Where it is put. */
  transform?: Manifest.Transform;
}

/**
 * A scene, as a module's default export gives it. It is made from the plugins' schemas, so an editor
 * completes it and a misspelt parameter is a type error.
 *
 * ```ts
 * const scene: Manifest = { objects: [{ type: "sphere", radius: 2, material: "glass" }] };
 * ```
 */
export type Manifest = ManifestKeys;

/** The types of a manifest's parts. */
export declare namespace Manifest {
  /** Linear red, green and blue, one number for grey, or sRGB as CSS writes it. */
  export type Color = Triple | number | `#${string}` | ColorName;
  /** A colour or a texture. */
  export type Texture = Color | Exclude<ChoiceIn<"textures">, string>;
  /** A material, or the name of an entry in `materials`. */
  export type Material = ChoiceIn<"materials"> | string & Record<never, never>;
  /** A medium. */
  export type Medium = ChoiceIn<"media">;
  /** A light. */
  export type Light = ChoiceIn<"lights">;
  /** A shape, with its material and its place. */
  export type Object = ChoiceIn<"shapes", ObjectKeys>;
  /** One step, or a list of steps that are applied in order. */
  export type Transform = TransformStep | readonly TransformStep[];
  /** A path that starts from the scene's file, or a file's content. */
  export type File = string | EmbeddedFile | EmbeddedAsset;
}
