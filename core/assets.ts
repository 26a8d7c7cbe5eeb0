import type { Triangles } from "./triangle.ts";
import type { Triple } from "./vec3.ts";

/** What a file can hold. Large arrays should come from `shared`. */
export type Asset = MeshAsset | VolumeAsset | PointsAsset | ImageAsset | SceneAsset;

/** A plugin and its parameters, as a manifest would write them. */
export interface Choice {
  /** The plugin's name. */
  readonly type: string;
  /** Its parameters. One that names a file may be an `EmbeddedFile` or an `EmbeddedAsset`. */
  readonly [parameter: string]: unknown;
}

/** Values at the corners of triangles. */
export interface Attribute {
  /** The values, one after another. */
  readonly values: Float32Array;
  /** Three value numbers for each triangle. Without it, the mesh's own indices apply. */
  readonly indices?: Uint32Array;
}

/** A triangle mesh. All its numbers are finite and all its indices in range. */
export interface MeshAsset extends Triangles {
  /** Tells the assets apart. */
  readonly kind: "mesh";
  /** Normals, three numbers each. A zero normal stands for the face's own. */
  readonly normals?: Attribute;
  /** True if the format says that a mesh without `normals` is shaded flat. */
  readonly flat?: boolean;
  /** Texture coordinates, two numbers each, with v = 0 at the bottom of an image. */
  readonly uvs?: Attribute;
  /** A second set of texture coordinates. */
  readonly uvs2?: Attribute;
  /** Linear red, green, blue and alpha. */
  readonly colors?: Attribute;
  /** Tangents as glTF has them: x, y, z, and the sign by which normal × tangent is the bitangent. */
  readonly tangents?: Attribute;
  /** The file's materials. */
  readonly materials?: readonly Choice[];
  /** For each triangle, its index in `materials`, or -1. */
  readonly materialIndices?: Int32Array;
  /**
   * For a file that places a mesh many times: the same triangles as instances, in entries of a
   * manifest's `objects`. The arrays above then hold every copy, and are made only if they are read.
   */
  readonly objects?: readonly Choice[];
}

/** The samples of a volume, in the type that its file has. */
export type Samples =
  | Int8Array
  | Uint8Array
  | Int16Array
  | Uint16Array
  | Int32Array
  | Uint32Array
  | Float32Array
  | Float64Array;

/** A scalar field on a grid. Sample (i, j, k) lies at origin + i axes[0] + j axes[1] + k axes[2]. */
export interface VolumeAsset {
  /** Tells the assets apart. */
  readonly kind: "volume";
  /** The number of samples along each axis: 2 or more. */
  readonly size: Triple;
  /** The samples, first axis fastest. All are finite. */
  readonly samples: Samples;
  /** The position of the first sample. */
  readonly origin: Triple;
  /** The step from one sample to the next along each axis. */
  readonly axes: readonly [Triple, Triple, Triple];
  /** Which ways the subject's top and front point, if the file says. A bare file is seen so. */
  readonly pose?: { readonly up: Triple; readonly front: Triple };
  /** A stored s means slope · s + intercept. The slope is not 0. */
  readonly slope: number;
  /** See `slope`. */
  readonly intercept: number;
}

/** A cloud of points. */
export interface PointsAsset {
  /** Tells the assets apart. */
  readonly kind: "points";
  /** x, y and z of each point. All are finite. */
  readonly positions: Float64Array;
}

/** An image, as RGB from the top left, row by row. */
export interface ImageAsset {
  /** Tells the assets apart. */
  readonly kind: "image";
  /** Pixels across. */
  readonly width: number;
  /** Pixels down. */
  readonly height: number;
  /** Integers are as the file stores them, usually sRGB, over their full range. Floats are linear. */
  readonly pixels: Uint8Array | Uint16Array | Float32Array;
  /** One value a pixel, linear and of the same type. `pixels` is not multiplied by it. */
  readonly alpha?: Uint8Array | Uint16Array | Float32Array;
}

/** A whole scene. */
export interface SceneAsset {
  /** Tells the assets apart. */
  readonly kind: "scene";
  /** The same data as a manifest file holds. */
  readonly manifest: Record<string, unknown>;
  /** How many seconds its animation lasts, if it has one. */
  readonly duration?: number;
  /** For a model: x, y and z of points that it reaches in any of its poses, to be framed. */
  readonly outline?: readonly Float64Array[];
  /** The line of the file that the value at a path of keys came from, for messages. */
  lineOf?(path: readonly (string | number)[]): number | undefined;
  /** The file that that line is in, if it is one that the scene's file includes. */
  fileOf?(path: readonly (string | number)[]): string | undefined;
}
