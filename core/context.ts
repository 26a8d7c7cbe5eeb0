import type { Traversal } from "./accelerator.ts";
import type { Asset, Choice } from "./assets.ts";
import type { Bounds } from "./bounds.ts";
import type { View } from "./camera.ts";
import type { TransportWorld } from "./integrator.ts";
import type { Material, Texture } from "./material.ts";
import type { Reference } from "./schema.ts";
import type { SceneObject, Shape } from "./shape.ts";

/** What the host offers to a plugin's `load`. */
export interface LoadContext {
  /** Reads a file with the reader for its extension. A file is parsed once, however often named. */
  read<Kind extends Asset["kind"]>(
    file: Reference<"file">,
    kind: Kind,
    readerParameters?: Record<string, unknown>,
  ): Promise<Extract<Asset, { kind: Kind }>>;

  /** Checks and loads a material that the manifest does not hold, such as one from a model file. */
  material(choice: Choice): Promise<Reference<"material">>;

  /** Checks and loads an object that the manifest does not hold, such as a part of a model file. */
  object(choice: Choice): Promise<Reference<"object">>;

  /** Runs `make` once for each key in this scene, so that objects which name one file share the work. */
  once?<T>(key: object, make: () => T): T;

  /** Tells the user of a choice made for them, or of something that will not be drawn. */
  note(message: string): void;
}

/** What the host offers to a plugin's `create`. Its methods may be called only during `create`. */
export interface Context {
  /** The object that a parameter leads to. A definition is built once and then reused. */
  object(reference: Reference<"object" | "definition">): SceneObject;

  /** The material that a parameter leads to. */
  material(reference: Reference<"material">): Material;

  /** The texture that a parameter leads to. A plain colour becomes a constant texture. */
  texture(reference: Reference<"texture">): Texture;

  /** A search over some shapes by the scene's accelerator. `hit.shape` indexes `shapes`. */
  accelerate(shapes: readonly Shape[]): Traversal;

  /** Runs `make` on the first thread alone, and hands its plain data to the same call on the rest. */
  share<T>(make: () => T): T;

  /**
   * Runs `make` once for each key in this thread's scene, so that objects which have the same data
   * can share a shape and its structures.
   */
  once?<T>(key: object, make: () => T): T;

  /** For a shape, the `material` of the object that it is made for. */
  ownMaterial?(): Material | undefined;
}

/** What a camera knows when it is created. */
export interface CameraContext extends Context {
  /** The box around the bounded objects. It is finite, and more than a point. */
  readonly bounds: Bounds;
  /** The manifest's objects, for a camera that frames them more closely than `bounds` does. */
  readonly objects?: readonly SceneObject[];
  /** Pixels across. */
  readonly width: number;
  /** Pixels down. */
  readonly height: number;
}

/** What a light knows when it is created. */
export interface LightContext extends CameraContext {
  /** Where the camera stands. */
  readonly view: View;
}

/** What an integrator knows when it is created. */
export interface IntegratorContext extends LightContext {
  /** The scene to trace. */
  readonly world: TransportWorld;
}
