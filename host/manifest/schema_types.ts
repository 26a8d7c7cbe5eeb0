// deno-fmt-ignore-file
// Made by `deno task reference` from the schemas of the manifest and the plugins. Change those.
import type { ChoiceIn, Manifest, NameIn, ParametersOf, RoleChoice } from "./types.ts";

/** @internal */
export interface ManifestKeys {
  /** The format. By default `1`. */
  version?: 1;
  /** Other scenes to merge into this one. By default `[]`. */
  include?: readonly string[];
  /** Plugins to import. By default `[]`. */
  plugins?: readonly (keyof Plugins | string & Record<never, never>)[];
  /** The search structure. */
  accelerator?: RoleChoice<"accelerator">;
  /** How light is followed. */
  integrator?: RoleChoice<"integrator">;
  /** The view. */
  camera?: RoleChoice<"camera">;
  /** Turns denoising on, with this filter. */
  denoiser?: RoleChoice<"denoiser">;
  /** The seconds that the scene's animation lasts. */
  duration?: number;
  /** The picture's size and quality. By default `{}`. */
  image?: ImageKeys;
  /** What a ray sees when it misses. By default `0`. */
  background?: Manifest.Color;
  /** What fills the space between objects, such as fog. */
  medium?: Manifest.Medium;
  /** Materials by name. By default `{}`. */
  materials?: Record<string, ChoiceIn<"materials">>;
  /** The lights. */
  lights?: readonly Manifest.Light[];
  /** Objects by name, drawn only through instances. By default `{}`. */
  definitions?: Record<string, Manifest.Object>;
  /** What is drawn. */
  objects?: readonly Manifest.Object[];
  /** By file extension, parameters for that format's writer. By default `{}`. */
  writers?: { [Name in NameIn<"writers">]?: ParametersOf<"writers", Name> };
}

/** @internal */
export interface ImageKeys {
  /** Pixels across. By default 800, or 4/3 of the height. */
  width?: number;
  /** Pixels down. By default 3/4 of the width. */
  height?: number;
  /** Eye rays a pixel. By default 4; with `noise`, the most that a pixel takes, by default 4,096. */
  samples?: number;
  /** Samples adaptively, until the noise on a display is this share of white, such as 0.01. */
  noise?: number;
  /** What an EXR file holds beside the colour. */
  channels?: readonly ("albedo" | "normal" | "depth" | "variance")[];
  /** Picks the random numbers. By default `0`. */
  seed?: number;
  /** How samples spread over pixels. By default `box`. */
  filter?: "box" | "tent" | "gaussian";
  /** Stops of brightness to add, in display formats. By default `0`. */
  exposure?: number;
  /** The tone curve, in display formats. By default `none`. */
  tone?: "none" | "filmic";
  /** Whether rays that miss leave the picture clear. By default `false`. */
  transparent?: boolean;
}

/** @internal */
export interface TransformStep {
  /** Scales about the origin. */
  scale?: readonly [number, number, number] | number;
  /** Turns about an axis, or by degrees about x, then y, then z. */
  rotate?: readonly [number, number, number] | { axis: readonly [number, number, number]; angle: number };
  /** Moves by an offset. */
  translate?: readonly [number, number, number];
  /** An affine matrix: 16 numbers, row by row. */
  matrix?: readonly number[];
}

/** @internal */
export type ColorName =
  "aliceblue" | "antiquewhite" | "aqua" | "aquamarine" | "azure" | "beige" | "bisque" | "black"
  | "blanchedalmond" | "blue" | "blueviolet" | "brown" | "burlywood" | "cadetblue"
  | "chartreuse" | "chocolate" | "coral" | "cornflowerblue" | "cornsilk" | "crimson" | "cyan"
  | "darkblue" | "darkcyan" | "darkgoldenrod" | "darkgray" | "darkgreen" | "darkgrey"
  | "darkkhaki" | "darkmagenta" | "darkolivegreen" | "darkorange" | "darkorchid" | "darkred"
  | "darksalmon" | "darkseagreen" | "darkslateblue" | "darkslategray" | "darkslategrey"
  | "darkturquoise" | "darkviolet" | "deeppink" | "deepskyblue" | "dimgray" | "dimgrey"
  | "dodgerblue" | "firebrick" | "floralwhite" | "forestgreen" | "fuchsia" | "gainsboro"
  | "ghostwhite" | "gold" | "goldenrod" | "gray" | "green" | "greenyellow" | "grey" | "honeydew"
  | "hotpink" | "indianred" | "indigo" | "ivory" | "khaki" | "lavender" | "lavenderblush"
  | "lawngreen" | "lemonchiffon" | "lightblue" | "lightcoral" | "lightcyan"
  | "lightgoldenrodyellow" | "lightgray" | "lightgreen" | "lightgrey" | "lightpink"
  | "lightsalmon" | "lightseagreen" | "lightskyblue" | "lightslategray" | "lightslategrey"
  | "lightsteelblue" | "lightyellow" | "lime" | "limegreen" | "linen" | "magenta" | "maroon"
  | "mediumaquamarine" | "mediumblue" | "mediumorchid" | "mediumpurple" | "mediumseagreen"
  | "mediumslateblue" | "mediumspringgreen" | "mediumturquoise" | "mediumvioletred"
  | "midnightblue" | "mintcream" | "mistyrose" | "moccasin" | "navajowhite" | "navy" | "oldlace"
  | "olive" | "olivedrab" | "orange" | "orangered" | "orchid" | "palegoldenrod" | "palegreen"
  | "paleturquoise" | "palevioletred" | "papayawhip" | "peachpuff" | "peru" | "pink" | "plum"
  | "powderblue" | "purple" | "rebeccapurple" | "red" | "rosybrown" | "royalblue"
  | "saddlebrown" | "salmon" | "sandybrown" | "seagreen" | "seashell" | "sienna" | "silver"
  | "skyblue" | "slateblue" | "slategray" | "slategrey" | "snow" | "springgreen" | "steelblue"
  | "tan" | "teal" | "thistle" | "tomato" | "turquoise" | "violet" | "wheat" | "white"
  | "whitesmoke" | "yellow" | "yellowgreen";

/**
 * The parameters of each plugin, by its kind's folder and its name. Another plugin joins the type
 * `Manifest` by adding a member, which `raydock plugin types FILE` writes.
 */
export interface Plugins {
  /** Bicubic Bézier patches. */
  "shapes/bezier": {
    /** The 16 control points of each, row by row. */
    patches?: readonly (readonly (readonly [number, number, number])[])[];
    /** A `.bpt` file, or any file of points with 16 for each patch. */
    file?: Manifest.File;
  };
  /** A solid box along the axes. */
  "shapes/box": {
    /** The lowest corner. By default `[-1, -1, -1]`. */
    min?: readonly [number, number, number];
    /** The highest corner. By default `[1, 1, 1]`. */
    max?: readonly [number, number, number];
  };
  /** A cone, pointed or cut short, on the z axis or between two points. */
  "shapes/cone": {
    /** The radius of the base, at z = 0 or `from`. By default `1`. */
    radius?: number;
    /** The radius of the top. By default `0`. */
    topRadius?: number;
    /** The height of the top on the z axis; 1 if left out. */
    height?: number;
    /** The centre of the base, for an axis other than z. */
    from?: readonly [number, number, number];
    /** The centre of the top. It goes with `from`. */
    to?: readonly [number, number, number];
    /** Whether disks close the ends. By default `true`. */
    capped?: boolean;
    /** Where the surface starts, in degrees from +x toward +y. By default `0`. */
    phiMin?: number;
    /** Where it ends, at most 360 degrees after `phiMin`. By default `360`. */
    phiMax?: number;
  };
  /** The union, intersection or difference of solids. */
  "shapes/csg": {
    /** How the children combine. A difference is the first minus the rest. */
    operation: "union" | "intersection" | "difference";
    /** Two or more solids. */
    children: readonly Manifest.Object[];
  };
  /** Tubes with round ends, such as hair, wire or neon: the true surface that a ball sweeps along some lines. */
  "shapes/curves": {
    /** The points of each line. A fourth number is the radius there, in place of `radius`. */
    lines?: readonly (readonly (readonly [number, number, number] | readonly [number, number, number, number])[])[];
    /** A file of points, in place of `lines`. */
    file?: Manifest.File;
    /** How many of the file's points make one line; all if left out. */
    pointsPerLine?: number;
    /** The ball's radius. A list, such as [root, tip] or one for each point, is spread evenly along each line. By default `0.01`. */
    radius?: number | readonly number[];
    /** How the points are joined. `catmull-rom` passes smoothly through them, with a corner at a point that is given twice. `bezier` takes 3n + 1 points for n cubic segments. `b-spline` is the uniform cubic one, which passes near them. By default `linear`. */
    spline?: "linear" | "catmull-rom" | "bezier" | "b-spline";
  };
  /** A cylinder on the z axis, or between two points. */
  "shapes/cylinder": {
    /** The radius. By default `1`. */
    radius?: number;
    /** The height of the base on the z axis; 0 if left out. */
    zMin?: number;
    /** The height of the top; 1 if left out. */
    zMax?: number;
    /** The centre of the base, for an axis other than z. */
    from?: readonly [number, number, number];
    /** The centre of the top. It goes with `from`. */
    to?: readonly [number, number, number];
    /** Whether disks close the ends. By default `true`. */
    capped?: boolean;
    /** Where the surface starts, in degrees from +x toward +y. By default `0`. */
    phiMin?: number;
    /** Where it ends, at most 360 degrees after `phiMin`. By default `360`. */
    phiMax?: number;
  };
  /** A disk or a ring about the z axis, facing +z. */
  "shapes/disk": {
    /** The outer radius. By default `1`. */
    radius?: number;
    /** The radius of the hole. By default `0`. */
    innerRadius?: number;
    /** Its z. By default `0`. */
    height?: number;
    /** Where the surface starts, in degrees from +x toward +y. By default `0`. */
    phiMin?: number;
    /** Where it ends, at most 360 degrees after `phiMin`. By default `360`. */
    phiMax?: number;
  };
  /** A sphere stretched along the axes. */
  "shapes/ellipsoid": {
    /** The centre. By default `[0, 0, 0]`. */
    center?: readonly [number, number, number];
    /** The radii along x, y and z. */
    radii: readonly [number, number, number];
    /** Where the surface starts, in degrees from +x toward +y. By default `0`. */
    phiMin?: number;
    /** Where it ends, at most 360 degrees after `phiMin`. By default `360`. */
    phiMax?: number;
  };
  /** Several objects that share a transform and a material. */
  "shapes/group": {
    /** The objects. */
    children: readonly Manifest.Object[];
  };
  /** Heights z over the unit square in x and y, with two triangles between each four samples. */
  "shapes/heightfield": {
    /** An image, upright as seen from +z. Its red channel is the height: 0 to 1 as whole numbers are stored, with no sRGB decoding, and the number itself in a float format. */
    file?: Manifest.File;
    /** The number of samples along x and y, for `values`. */
    size?: readonly [number, number];
    /** The heights, x fastest, in place of a file. */
    values?: readonly number[];
    /** Shades with central differences, which hide the triangles. By default `true`. */
    smooth?: boolean;
    /** Whether sides and a flat base close it. By default `false`. */
    capped?: boolean;
    /** The height of the base, if capped; the lowest sample's if left out. */
    base?: number;
  };
  /** A hyperboloid on the z axis: x²/a² + y²/b² − z²/c² is 1 for one sheet and −1 for two. */
  "shapes/hyperboloid": {
    /** a, b and c. By default `[1, 1, 1]`. */
    radii?: readonly [number, number, number];
    /** 1 for a waisted tube, 2 for two bowls. By default `1`. */
    sheets?: number;
    /** The height of the lower end; −2c if left out. */
    zMin?: number;
    /** The height of the upper end; 2c if left out. */
    zMax?: number;
    /** Whether flat faces close the ends. By default `false`. */
    capped?: boolean;
    /** Where the surface starts, in degrees from +x toward +y. By default `0`. */
    phiMin?: number;
    /** Where it ends, at most 360 degrees after `phiMin`. By default `360`. */
    phiMax?: number;
  };
  /** The surface f(x, y, z) = 0 of a formula. */
  "shapes/implicit": {
    /** A formula in x, y and z. */
    f: string | number;
    /** Names for parts of the formulas, such as `{ r: sqrt(x^2 + y^2) }`. Each may use those before it. */
    where?: Record<string, string | number>;
    /** The box to search, by its corners `min` and `max`. */
    bounds: { min: readonly [number, number, number]; max: readonly [number, number, number] };
    /** Draws the faces where `bounds` or a pole of f cuts the solid. CSG always does. By default `false`. */
    capped?: boolean;
  };
  /** A copy of an entry in `definitions`. */
  "shapes/instance": {
    /** The name of the definition. */
    of: string;
  };
  /** The surface in a volume on which the field equals `isovalue`. */
  "shapes/isosurface": {
    /** The field's value on the surface. The default is printed: Otsu's threshold, leaving out a CT's padding; for labels, one that shows them all; for a signed distance, 0. */
    isovalue?: number;
    /** On which side of `isovalue` the solid is. A distance field needs `below`. By default `above`. */
    inside?: "above" | "below";
    /** A volume file. Its own geometry places it. */
    file?: Manifest.File;
    /** The number of samples along x, y and z, for `values` or a raw file. */
    size?: readonly [number, number, number];
    /** The samples, x fastest, in place of a file. */
    values?: readonly number[];
    /** Where the first sample lies. By default as the file says, or [0, 0, 0]. */
    origin?: readonly [number, number, number];
    /** The step between samples along x, y and z. By default as the file says, or 1. */
    spacing?: readonly [number, number, number] | number;
    /** The type of a raw file's samples, such as `uint8`. */
    sampleType?: string;
    /** The byte order of a raw file. */
    endian?: "little" | "big";
    /** Shades with central differences, which hide the borders of the cells. By default `false`. */
    smooth?: boolean;
    /** Draws the faces where the edge of the volume cuts the solid. CSG always does. By default `false`. */
    capped?: boolean;
  };
  /** A profile turned about the z axis, and solved as that true surface. */
  "shapes/lathe": {
    /** Points [r, z], in either order. */
    profile: readonly (readonly [number, number])[];
    /** How the points are joined. `catmull-rom` passes smoothly through them, with a corner at a point that is given twice. `bezier` takes 3n + 1 points for n cubic segments. `b-spline` is the uniform cubic one, which passes near them. By default `linear`. */
    spline?: "linear" | "catmull-rom" | "bezier" | "b-spline";
    /** Where the surface starts, in degrees from +x toward +y. By default `0`. */
    phiMin?: number;
    /** Where it ends, at most 360 degrees after `phiMin`. By default `360`. */
    phiMax?: number;
  };
  /** A triangle mesh, from a model file or from lists. */
  "shapes/mesh": {
    /** A model file, such as OBJ, PLY, STL or glTF. */
    file?: Manifest.File;
    /** The vertices, in place of a file. */
    positions?: readonly (readonly [number, number, number])[];
    /** Three vertex numbers for each triangle, from 0, anticlockwise as seen from outside. */
    indices?: readonly (readonly [number, number, number])[];
    /** A shading normal for each position. */
    normals?: readonly (readonly [number, number, number])[];
    /** Texture coordinates for each position. */
    uvs?: readonly (readonly [number, number])[];
    /** A colour for each position, which a texture of vertex colours shows. */
    colors?: readonly Manifest.Color[];
    /** `false` shades every face flat. Otherwise the mesh's own normals are used, and a mesh with none is smoothed: everywhere if `true`, and by default except at edges sharper than 35 degrees. */
    smooth?: boolean;
    /** Replaces the mesh's normals with ones that keep edges sharper than this many degrees. */
    creaseAngle?: number;
  };
  /** A bowl on the z axis: z = height (x² + y²) / radius². */
  "shapes/paraboloid": {
    /** The radius of the rim. By default `1`. */
    radius?: number;
    /** The height of the rim. By default `1`. */
    height?: number;
    /** Whether a disk closes the top. By default `false`. */
    capped?: boolean;
    /** Where the surface starts, in degrees from +x toward +y. By default `0`. */
    phiMin?: number;
    /** Where it ends, at most 360 degrees after `phiMin`. By default `360`. */
    phiMax?: number;
  };
  /** A surface whose x, y and z are formulas in u and v. */
  "shapes/parametric": {
    /** A formula in u and v. */
    x: string | number;
    /** A formula in u and v. */
    y: string | number;
    /** A formula in u and v. */
    z: string | number;
    /** Names for parts of the formulas, such as `{ r: sqrt(x^2 + y^2) }`. Each may use those before it. */
    where?: Record<string, string | number>;
    /** The range of u, such as `[0, 2*pi]`. By default `[0, 1]`. */
    u?: readonly [string | number, string | number];
    /** The range of v. By default `[0, 1]`. */
    v?: readonly [string | number, string | number];
  };
  /** The smooth surface of a particle fluid. */
  "shapes/particles": {
    /** A file of points. */
    file?: Manifest.File;
    /** The points, in place of a file. */
    positions?: readonly (readonly [number, number, number])[];
    /** A lone particle's radius. By default 0.7 times the typical spacing; it is printed. */
    radius?: number;
    /** How far a particle's density extends, in radii. More is smoother, and slower. By default `2`. */
    reach?: number;
  };
  /** An endless plane. */
  "shapes/plane": {
    /** Any point on the plane. By default `[0, 0, 0]`. */
    point?: readonly [number, number, number];
    /** The direction that it faces. By default `[0, 1, 0]`. */
    normal?: readonly [number, number, number];
  };
  /** A flat polygon, convex or concave, which may have holes. */
  "shapes/polygon": {
    /** The corners, in order, in one plane to within 1% of its size. The sides must not cross. */
    vertices: readonly (readonly [number, number, number])[];
    /** The corners of each hole, in either direction. */
    holes?: readonly (readonly (readonly [number, number, number])[])[];
  };
  /** An outline in the xy plane, which may be curved and have holes, raised into a solid. */
  "shapes/prism": {
    /** Points [x, y], in either order. The last joins the first. */
    outline: readonly (readonly [number, number])[];
    /** The points of each hole. Holes may overlap each other and the outline. */
    holes?: readonly (readonly (readonly [number, number])[])[];
    /** The height of the top. The bottom is at z = 0. By default `1`. */
    height?: number;
    /** How the points are joined. `catmull-rom` passes smoothly through them, with a corner at a point that is given twice. `bezier` takes 3n + 1 points for n cubic segments. `b-spline` is the uniform cubic one, which passes near them. By default `linear`. */
    spline?: "linear" | "catmull-rom" | "bezier" | "b-spline";
  };
  /** Any surface of degree two: Ax² + 2Bxy + 2Cxz + 2Dx + Ey² + 2Fyz + 2Gy + Hz² + 2Iz + J = 0. */
  "shapes/quadric": {
    /** A to J. */
    coefficients: readonly number[];
  };
  /** A sphere, or a part of one cut by angle. */
  "shapes/sphere": {
    /** The centre. By default `[0, 0, 0]`. */
    center?: readonly [number, number, number];
    /** The radius. By default `1`. */
    radius?: number;
    /** Where the surface starts, in degrees from +z. By default `0`. */
    thetaMin?: number;
    /** Where it ends, in degrees from +z. By default `180`. */
    thetaMax?: number;
    /** Where the surface starts, in degrees from +x toward +y. By default `0`. */
    phiMin?: number;
    /** Where it ends, at most 360 degrees after `phiMin`. By default `360`. */
    phiMax?: number;
  };
  /** A ring-shaped tube about the z axis. */
  "shapes/torus": {
    /** From the axis to the middle of the tube. By default `1`. */
    majorRadius?: number;
    /** The radius of the tube. By default `0.25`. */
    minorRadius?: number;
    /** Where the surface starts, in degrees from +x toward +y. By default `0`. */
    phiMin?: number;
    /** Where it ends, at most 360 degrees after `phiMin`. By default `360`. */
    phiMax?: number;
  };
  /** One triangle. */
  "shapes/triangle": {
    /** The three corners. */
    vertices: readonly (readonly [number, number, number])[];
    /** A normal at each corner, for smooth shading. */
    normals?: readonly (readonly [number, number, number])[];
    /** Texture coordinates at each corner. By default [0, 0], [1, 0] and [0, 1]. */
    uvs?: readonly (readonly [number, number])[];
  };
  /** Varnish, glaze or lacquer over a matt base or a metal. */
  "materials/coated": {
    /** What is coated. By default `diffuse`. */
    base?: "diffuse" | "conductor";
    /** The albedo of a matt base, by default 0.6, or what a metal reflects head on. */
    color?: Manifest.Texture;
    /** A metal by name. Without this, `eta` or `color` it is copper. */
    metal?: "aluminium" | "brass" | "chromium" | "copper" | "gold" | "iron" | "nickel" | "platinum" | "silver" | "titanium";
    /** The real part of a metal's index of refraction. */
    eta?: Manifest.Color;
    /** Its imaginary part, the extinction coefficient. */
    k?: Manifest.Color;
    /** The roughness of a metal base. By default `0`. */
    baseRoughness?: Manifest.Texture;
    /** As for `conductor`, of a metal base. By default `true`. */
    multipleScattering?: boolean;
    /** The coat's index of refraction. By default `1.5`. */
    ior?: number;
    /** The coat's: from 0, polished, to 1, matt. By default `0`. */
    roughness?: Manifest.Texture;
    /** The coat's roughness across the u direction. `roughness` then holds along it. */
    roughnessV?: Manifest.Texture;
    /** The coat's optical depth: light that crosses it head on falls to exp(-thickness). By default `0`. */
    thickness?: number;
    /** The radiance that it gives off. */
    emission?: Manifest.Texture;
    /** The side that glows. The front is a solid's outside, and where a face winds anticlockwise. By default `both`. */
    emissionSide?: "front" | "back" | "both";
    /** For cut-outs: the share of rays that meet it. The rest go on as if nothing were there. */
    opacity?: Manifest.Texture;
    /** Hides its back from the camera. By default `false`. */
    singleSided?: boolean;
    /** Normals in tangent space, with green toward +v. Give an image `encoding: linear`. */
    normalMap?: Manifest.Texture;
    /** How strongly the normal map tilts. By default `1`. */
    normalScale?: number;
    /** Heights, which tilt the normal but move nothing. */
    bumpMap?: Manifest.Texture;
    /** The height of a `bumpMap` of 1, in scene units. By default `1`. */
    bumpScale?: number;
  };
  /** A real metal, by name or by its complex index of refraction: polished, rough or brushed. */
  "materials/conductor": {
    /** A metal by name. Without this, `eta` or `color` it is copper. */
    metal?: "aluminium" | "brass" | "chromium" | "copper" | "gold" | "iron" | "nickel" | "platinum" | "silver" | "titanium";
    /** The real part of a metal's index of refraction. */
    eta?: Manifest.Color;
    /** Its imaginary part, the extinction coefficient. */
    k?: Manifest.Color;
    /** Or what it reflects head on. */
    color?: Manifest.Texture;
    /** From 0, a mirror, to 1, matt. By default `0`. */
    roughness?: Manifest.Texture;
    /** The roughness across the u direction. `roughness` then holds along it. */
    roughnessV?: Manifest.Texture;
    /** Keeps the light that meets several facets. Without it rough metal is darker, as in pbrt. By default `true`. */
    multipleScattering?: boolean;
    /** The radiance that it gives off. */
    emission?: Manifest.Texture;
    /** The side that glows. The front is a solid's outside, and where a face winds anticlockwise. By default `both`. */
    emissionSide?: "front" | "back" | "both";
    /** For cut-outs: the share of rays that meet it. The rest go on as if nothing were there. */
    opacity?: Manifest.Texture;
    /** Hides its back from the camera. By default `false`. */
    singleSided?: boolean;
    /** Normals in tangent space, with green toward +v. Give an image `encoding: linear`. */
    normalMap?: Manifest.Texture;
    /** How strongly the normal map tilts. By default `1`. */
    normalScale?: number;
    /** Heights, which tilt the normal but move nothing. */
    bumpMap?: Manifest.Texture;
    /** The height of a `bumpMap` of 1, in scene units. By default `1`. */
    bumpScale?: number;
  };
  /** A matt surface, equally bright from every side. */
  "materials/diffuse": {
    /** The albedo: the share of light that it returns. By default `0.6`. */
    color?: Manifest.Texture;
    /** The radiance that it gives off. */
    emission?: Manifest.Texture;
    /** The side that glows. The front is a solid's outside, and where a face winds anticlockwise. By default `both`. */
    emissionSide?: "front" | "back" | "both";
    /** For cut-outs: the share of rays that meet it. The rest go on as if nothing were there. */
    opacity?: Manifest.Texture;
    /** Hides its back from the camera. By default `false`. */
    singleSided?: boolean;
    /** Normals in tangent space, with green toward +v. Give an image `encoding: linear`. */
    normalMap?: Manifest.Texture;
    /** How strongly the normal map tilts. By default `1`. */
    normalScale?: number;
    /** Heights, which tilt the normal but move nothing. */
    bumpMap?: Manifest.Texture;
    /** The height of a `bumpMap` of 1, in scene units. By default `1`. */
    bumpScale?: number;
  };
  /** Glass, water or a gem: clear, tinted or frosted. */
  "materials/glass": {
    /** The index of refraction: inside over outside, or with a `priority` the real one. By default `1.5`. */
    ior?: number;
    /** The tint: what is left of white light. By default `1`. */
    color?: Manifest.Texture;
    /** The distance inside over which white fades to `color`, so that thick parts are darker. Without it, or if `thin`, `color` filters the light each time it crosses the surface. */
    depth?: number;
    /** From 0, polished, to 1, frosted. By default `0`. */
    roughness?: Manifest.Texture;
    /** The roughness across the u direction. `roughness` then holds along it. */
    roughnessV?: Manifest.Texture;
    /** Makes one surface a whole pane, with no inside. Light goes straight through. By default `false`. */
    thin?: boolean;
    /** Where solids that have one overlap, the highest fills the space. */
    priority?: number;
    /** Keeps the light that meets several facets. Without it frosted glass is darker, as in pbrt. By default `true`. */
    multipleScattering?: boolean;
    /** The radiance that it gives off. */
    emission?: Manifest.Texture;
    /** The side that glows. The front is a solid's outside, and where a face winds anticlockwise. By default `both`. */
    emissionSide?: "front" | "back" | "both";
    /** For cut-outs: the share of rays that meet it. The rest go on as if nothing were there. */
    opacity?: Manifest.Texture;
    /** Hides its back from the camera. By default `false`. */
    singleSided?: boolean;
    /** Normals in tangent space, with green toward +v. Give an image `encoding: linear`. */
    normalMap?: Manifest.Texture;
    /** How strongly the normal map tilts. By default `1`. */
    normalScale?: number;
    /** Heights, which tilt the normal but move nothing. */
    bumpMap?: Manifest.Texture;
    /** The height of a `bumpMap` of 1, in scene units. By default `1`. */
    bumpScale?: number;
  };
  /** No surface at all: it only bounds a `medium`, such as a cloud or a bank of fog. */
  "materials/invisible": Record<never, never>;
  /** Polished or matt metal, as GGX microfacets. */
  "materials/metal": {
    /** What it reflects head on. Gold is [1, 0.77, 0.34] and copper [0.95, 0.64, 0.54]. By default `0.9`. */
    color?: Manifest.Texture;
    /** From 0, a mirror, to 1, matt. By default `0.25`. */
    roughness?: Manifest.Texture;
    /** The radiance that it gives off. */
    emission?: Manifest.Texture;
    /** The side that glows. The front is a solid's outside, and where a face winds anticlockwise. By default `both`. */
    emissionSide?: "front" | "back" | "both";
    /** For cut-outs: the share of rays that meet it. The rest go on as if nothing were there. */
    opacity?: Manifest.Texture;
    /** Hides its back from the camera. By default `false`. */
    singleSided?: boolean;
    /** Normals in tangent space, with green toward +v. Give an image `encoding: linear`. */
    normalMap?: Manifest.Texture;
    /** How strongly the normal map tilts. By default `1`. */
    normalScale?: number;
    /** Heights, which tilt the normal but move nothing. */
    bumpMap?: Manifest.Texture;
    /** The height of a `bumpMap` of 1, in scene units. By default `1`. */
    bumpScale?: number;
  };
  /** A perfect mirror, which reflects the same share of light at every angle. */
  "materials/mirror": {
    /** The share of light that it reflects. By default `1`. */
    color?: Manifest.Texture;
    /** The radiance that it gives off. */
    emission?: Manifest.Texture;
    /** The side that glows. The front is a solid's outside, and where a face winds anticlockwise. By default `both`. */
    emissionSide?: "front" | "back" | "both";
    /** For cut-outs: the share of rays that meet it. The rest go on as if nothing were there. */
    opacity?: Manifest.Texture;
    /** Hides its back from the camera. By default `false`. */
    singleSided?: boolean;
    /** Normals in tangent space, with green toward +v. Give an image `encoding: linear`. */
    normalMap?: Manifest.Texture;
    /** How strongly the normal map tilts. By default `1`. */
    normalScale?: number;
    /** Heights, which tilt the normal but move nothing. */
    bumpMap?: Manifest.Texture;
    /** The height of a `bumpMap` of 1, in scene units. By default `1`. */
    bumpScale?: number;
  };
  /** Two materials in proportion, as rust on steel or dust on glass. */
  "materials/mix": {
    /** The material where `amount` is 0. */
    first: Manifest.Material;
    /** The material where `amount` is 1. */
    second: Manifest.Material;
    /** The share of the second. By default `0.5`. */
    amount?: Manifest.Texture;
    /** The radiance that it gives off. */
    emission?: Manifest.Texture;
    /** The side that glows. The front is a solid's outside, and where a face winds anticlockwise. By default `both`. */
    emissionSide?: "front" | "back" | "both";
    /** For cut-outs: the share of rays that meet it. The rest go on as if nothing were there. */
    opacity?: Manifest.Texture;
    /** Hides its back from the camera. By default `false`. */
    singleSided?: boolean;
    /** Normals in tangent space, with green toward +v. Give an image `encoding: linear`. */
    normalMap?: Manifest.Texture;
    /** How strongly the normal map tilts. By default `1`. */
    normalScale?: number;
    /** Heights, which tilt the normal but move nothing. */
    bumpMap?: Manifest.Texture;
    /** The height of a `bumpMap` of 1, in scene units. By default `1`. */
    bumpScale?: number;
  };
  /** The material of glTF and its extensions: plastic, paint, wood, stone, metal, cloth or glass. */
  "materials/pbr": {
    /** The base colour. By default `0.6`. */
    color?: Manifest.Texture;
    /** From 0, a gloss over a matt base, to 1, metal. By default `0`. */
    metallic?: Manifest.Texture;
    /** From 0, polished, to 1, matt. By default `0.5`. */
    roughness?: Manifest.Texture;
    /** The index of refraction, which sets the gloss. 0 is infinite. By default `1.5`. */
    ior?: number;
    /** From 0 to 1: the strength of a non-metal's gloss. By default `1`. */
    specular?: Manifest.Texture;
    /** Tints that gloss, as seen head on. By default `1`. */
    specularColor?: Manifest.Texture;
    /** From 0 to 1: the strength of a layer of varnish. By default `0`. */
    clearcoat?: Manifest.Texture;
    /** The roughness of the varnish. By default `0`. */
    clearcoatRoughness?: Manifest.Texture;
    /** The varnish's own normals. `normalMap` leaves it smooth. */
    clearcoatNormalMap?: Manifest.Texture;
    /** How strongly that map tilts. By default `1`. */
    clearcoatNormalScale?: number;
    /** The glow of cloth at grazing angles. By default `0`. */
    sheenColor?: Manifest.Texture;
    /** From 0, a narrow rim, to 1, a broad one. By default `0`. */
    sheenRoughness?: Manifest.Texture;
    /** How far highlights stretch along the tangent. By default `0`. */
    anisotropy?: number;
    /** Turns that direction anticlockwise, in degrees. By default `0`. */
    anisotropyRotation?: number;
    /** The direction in red and green, as in a normal map, and a factor on `anisotropy` in blue. */
    anisotropyMap?: Manifest.Texture;
    /** From 0 to 1: the strength of a thin film, as of oil. By default `0`. */
    iridescence?: Manifest.Texture;
    /** The film's index of refraction. By default `1.3`. */
    iridescenceIor?: number;
    /** The film's thickness in nanometres. By default `400`. */
    iridescenceThickness?: Manifest.Texture;
    /** From 0 to 1: how much of the matt base is clear instead. By default `0`. */
    transmission?: Manifest.Texture;
    /** Makes it a sheet with no inside, which does not bend light. By default `false`. */
    thin?: boolean;
    /** What white fades to over `attenuationDistance` inside. By default `1`. */
    attenuationColor?: Manifest.Color;
    /** That distance. Without it nothing is absorbed. */
    attenuationDistance?: number;
    /** Where solids that have one overlap, the highest fills the space. */
    priority?: number;
    /** The radiance that it gives off. */
    emission?: Manifest.Texture;
    /** The side that glows. The front is a solid's outside, and where a face winds anticlockwise. By default `both`. */
    emissionSide?: "front" | "back" | "both";
    /** For cut-outs: the share of rays that meet it. The rest go on as if nothing were there. */
    opacity?: Manifest.Texture;
    /** Hides its back from the camera. By default `false`. */
    singleSided?: boolean;
    /** Normals in tangent space, with green toward +v. Give an image `encoding: linear`. */
    normalMap?: Manifest.Texture;
    /** How strongly the normal map tilts. By default `1`. */
    normalScale?: number;
    /** Heights, which tilt the normal but move nothing. */
    bumpMap?: Manifest.Texture;
    /** The height of a `bumpMap` of 1, in scene units. By default `1`. */
    bumpScale?: number;
  };
  /** The classic ray tracer's surface: a matt base, a highlight, a mirror image and transparency, each with its own weight. */
  "materials/phong": {
    /** The colour of the matt base. By default `0.6`. */
    color?: Manifest.Texture;
    /** The weight of the matt base. By default `0.9`. */
    diffuse?: number;
    /** The share of light in the highlight. A tighter highlight is brighter for the same share. By default `0.05`. */
    specular?: Manifest.Color;
    /** The exponent: higher is tighter. By default `50`. */
    shininess?: number;
    /** The share that it reflects like a mirror. By default `0`. */
    reflection?: Manifest.Color;
    /** The share that it lets through. By default `0`. */
    transmission?: Manifest.Color;
    /** The index of refraction, for `transmission`. By default `1.5`. */
    ior?: number;
    /** The radiance that it gives off. */
    emission?: Manifest.Texture;
    /** The side that glows. The front is a solid's outside, and where a face winds anticlockwise. By default `both`. */
    emissionSide?: "front" | "back" | "both";
    /** For cut-outs: the share of rays that meet it. The rest go on as if nothing were there. */
    opacity?: Manifest.Texture;
    /** Hides its back from the camera. By default `false`. */
    singleSided?: boolean;
    /** Normals in tangent space, with green toward +v. Give an image `encoding: linear`. */
    normalMap?: Manifest.Texture;
    /** How strongly the normal map tilts. By default `1`. */
    normalScale?: number;
    /** Heights, which tilt the normal but move nothing. */
    bumpMap?: Manifest.Texture;
    /** The height of a `bumpMap` of 1, in scene units. By default `1`. */
    bumpScale?: number;
  };
  /** A thin matt sheet that glows when lit from behind: paper, a leaf or a lampshade. */
  "materials/translucent": {
    /** The share of light that it returns. By default `0.4`. */
    color?: Manifest.Texture;
    /** The share that it scatters onward. By default `0.4`. */
    transmission?: Manifest.Texture;
    /** The radiance that it gives off. */
    emission?: Manifest.Texture;
    /** The side that glows. The front is a solid's outside, and where a face winds anticlockwise. By default `both`. */
    emissionSide?: "front" | "back" | "both";
    /** For cut-outs: the share of rays that meet it. The rest go on as if nothing were there. */
    opacity?: Manifest.Texture;
    /** Hides its back from the camera. By default `false`. */
    singleSided?: boolean;
    /** Normals in tangent space, with green toward +v. Give an image `encoding: linear`. */
    normalMap?: Manifest.Texture;
    /** How strongly the normal map tilts. By default `1`. */
    normalScale?: number;
    /** Heights, which tilt the normal but move nothing. */
    bumpMap?: Manifest.Texture;
    /** The height of a `bumpMap` of 1, in scene units. By default `1`. */
    bumpScale?: number;
  };
  /** A surface that shows its colour whatever the light, as a backdrop or a scan with its lighting baked in does. */
  "materials/unlit": {
    /** The radiance that it shows. By default `1`. */
    color?: Manifest.Texture;
    /** For cut-outs: the share of rays that meet it. The rest go on as if nothing were there. */
    opacity?: Manifest.Texture;
    /** Hides its back from the camera. By default `false`. */
    singleSided?: boolean;
  };
  /** A checkerboard of two colours or textures. */
  "textures/checker": {
    /** The cell that starts at the origin, and its like. By default `0.8`. */
    even?: Manifest.Texture;
    /** The other cells. By default `0.1`. */
    odd?: Manifest.Texture;
    /** Cubes that fill space, or squares in the shape's texture coordinates. By default `solid`. */
    mapping?: "solid" | "uv";
    /** The side of a cell. By default 1 for `solid`, and 0.125 for `uv`. */
    size?: number;
    /** With `object`, a solid pattern moves with the `transform` of the object that has the material. By default `world`. */
    space?: "world" | "object";
    /** Moves, turns or scales a solid pattern there. */
    transform?: Manifest.Transform;
  };
  /** A picture from a file, laid over the shape's texture coordinates with (0, 0) at its bottom left. */
  "textures/image": {
    /** An image in any format that Raydock reads. */
    file: Manifest.File;
    /** How the file's integers are meant: `srgb` for colours, `linear` for normal maps, roughness and other data. Floats are always linear. By default `srgb`. */
    encoding?: "srgb" | "linear";
    /** Uses this channel alone, as a grey. `a` is alpha, and 1 where there is none. */
    channel?: "r" | "g" | "b" | "a";
    /** Multiplies the colour. By default `1`. */
    factor?: Manifest.Color;
    /** Multiplies u and v: 4 repeats the picture four times each way. By default `1`. */
    scale?: number | readonly [number, number];
    /** Then turns u and v anticlockwise about 0, in degrees. By default `0`. */
    rotate?: number;
    /** Is added to u and v last. By default `[0, 0]`. */
    offset?: readonly [number, number];
    /** What lies beyond the picture's edges, for both u and v or for each. By default `repeat`. */
    wrap?: "repeat" | "clamp" | "mirror" | "black" | readonly ["repeat" | "clamp" | "mirror" | "black", "repeat" | "clamp" | "mirror" | "black"];
    /** `nearest` shows texels as sharp squares, for pixel art and palettes. By default `smooth`. */
    filter?: "smooth" | "nearest";
    /** 1 uses a mesh's second texture coordinates. By default `0`. */
    uvSet?: number;
    /** Projects the picture through space instead, as a solid pattern: along z with u = x and v = y, or once around z with v = z, or from pole to pole. By default `uv`. */
    mapping?: "uv" | "planar" | "cylindrical" | "spherical";
    /** With `object`, a solid pattern moves with the `transform` of the object that has the material. By default `world`. */
    space?: "world" | "object";
    /** Moves, turns or scales a solid pattern there. */
    transform?: Manifest.Transform;
  };
  /** Two colours or textures in proportion. */
  "textures/mix": {
    /** The value where `amount` is 0. By default `0`. */
    first?: Manifest.Texture;
    /** The value where `amount` is 1. By default `1`. */
    second?: Manifest.Texture;
    /** The share of the second. By default `0.5`. */
    amount?: Manifest.Texture;
  };
  /** Fractal noise between two colours or textures: clouds, turbulence, marble or wood. */
  "textures/noise": {
    /** The ground: the stone of marble, the body of wood. By default `0`. */
    low?: Manifest.Texture;
    /** The peaks: the veins of marble, the rings of wood. By default `1`. */
    high?: Manifest.Texture;
    /** Soft blotches, creased billows, wandering veins, or rings about the z axis. By default `clouds`. */
    pattern?: "clouds" | "turbulence" | "marble" | "wood";
    /** The size of the largest features. By default `1`. */
    size?: number;
    /** Layers of detail, each twice as fine. By default `5`. */
    octaves?: number;
    /** The strength of each layer over the last. By default `0.5`. */
    gain?: number;
    /** How far veins and rings wander. By default `1`. */
    distortion?: number;
    /** Picks another pattern of the kind. By default `0`. */
    seed?: number;
    /** With `object`, a solid pattern moves with the `transform` of the object that has the material. By default `world`. */
    space?: "world" | "object";
    /** Moves, turns or scales a solid pattern there. */
    transform?: Manifest.Transform;
  };
  /** Colours or textures multiplied together, channel by channel. */
  "textures/product": {
    /** What is multiplied. */
    factors: readonly Manifest.Texture[];
  };
  /** 1 where a texture reaches a level, and 0 elsewhere. */
  "textures/threshold": {
    /** What is compared. */
    input: Manifest.Texture;
    /** The least value that gives 1. By default `0.5`. */
    level?: number;
  };
  /** The colours that a mesh has at its vertices. */
  "textures/vertex": {
    /** Uses this channel alone, as a grey. `a` is alpha, and 1 where there is none. */
    channel?: "r" | "g" | "b" | "a";
  };
  /** A cloud, smoke or a scan: a medium whose density comes from a grid of values. */
  "media/grid": {
    /** A volume, such as NRRD or NIfTI, placed as the file says. */
    file?: Manifest.File;
    /** In place of a file: the number of cells along x, y and z. */
    size?: readonly [number, number, number];
    /** The value in each cell, x fastest. */
    values?: readonly number[];
    /** The lowest corner of the box of those cells. By default `[-1, -1, -1]`. */
    min?: readonly [number, number, number];
    /** Its highest corner. By default `[1, 1, 1]`. */
    max?: readonly [number, number, number];
    /** Places the grid within its object. */
    transform?: Manifest.Transform;
    /** A transfer function: rows of `value`, `density` and `color`, joined by lines. Without it the density is the value, or 0 where that is negative. */
    table?: readonly { value: number; density: number; color?: Manifest.Color }[];
    /** The share absorbed for each unit of length. By default `0`. */
    absorption?: Manifest.Color;
    /** The share scattered for each unit of length. By default `1`. */
    scattering?: Manifest.Color;
    /** Henyey–Greenstein's g: 0 scatters evenly, and haze or cloud, at about 0.8, mostly forward. By default `0`. */
    anisotropy?: number;
  };
  /** Fog, haze, murky water or milk: a medium that is the same everywhere. */
  "media/homogeneous": {
    /** The share absorbed for each unit of length. By default `0`. */
    absorption?: Manifest.Color;
    /** The share scattered for each unit of length. By default `1`. */
    scattering?: Manifest.Color;
    /** Henyey–Greenstein's g: 0 scatters evenly, and haze or cloud, at about 0.8, mostly forward. By default `0`. */
    anisotropy?: number;
  };
  /** Light that reaches every point from all sides and casts no shadow. */
  "lights/ambient": {
    /** The colour, which multiplies `intensity`. By default `1`. */
    color?: Manifest.Color;
    /** The radiance: a white matt surface shows just this. By default `1`. */
    intensity?: number;
  };
  /** A glowing rectangle or disk, which casts soft shadows and shows in the picture. */
  "lights/area": {
    /** Where it is. */
    position: readonly [number, number, number];
    /** A point that it faces. */
    at?: readonly [number, number, number];
    /** The way it faces, in place of `at`. With neither it faces down, along -y. */
    direction?: readonly [number, number, number];
    /** Width and height; 1 by 1 if left out. The width is level, and runs along x on a light that faces straight up or down. */
    size?: readonly [number, number];
    /** Makes it a disk, in place of `size`. */
    radius?: number;
    /** Whether its back glows too. By default `false`. */
    twoSided?: boolean;
    /** The colour, which multiplies `intensity`. By default `1`. */
    color?: Manifest.Color;
    /** The radiance. A larger light of the same radiance gives more light. By default `1`. */
    intensity?: number;
  };
  /** Parallel light from far away, like the sun's. */
  "lights/directional": {
    /** The way the light travels. By default `[0, -1, 0]`. */
    direction?: readonly [number, number, number];
    /** The space of `direction`. The camera's has x right, y up and z toward the viewer. By default `world`. */
    relativeTo?: "world" | "camera";
    /** The colour, which multiplies `intensity`. By default `1`. */
    color?: Manifest.Color;
    /** The irradiance on a surface that faces it. At π, white matt paint shows 1. By default `1`. */
    intensity?: number;
  };
  /** A sky all around the scene, of one colour or from an image. */
  "lights/environment": {
    /** An equirectangular image, best HDR or EXR. Its bright parts are sampled most. */
    file?: Manifest.File;
    /** The axis at the top of the image. Its middle lies toward -z, or with z up, toward +y. By default `y`. */
    up?: "y" | "z";
    /** Degrees to turn the image about `up`. By default `0`. */
    rotate?: number;
    /** The colour, which multiplies `intensity`. By default `1`. */
    color?: Manifest.Color;
    /** The radiance, or the factor on the image. By default `1`. */
    intensity?: number;
  };
  /** A point that shines equally in all directions, and casts sharp shadows. */
  "lights/point": {
    /** Where it is. */
    position: readonly [number, number, number];
    /** The colour, which multiplies `intensity`. By default `1`. */
    color?: Manifest.Color;
    /** The irradiance on a surface that faces it from a distance of 1. By default `1`. */
    intensity?: number;
    /** Whether it fades with the square of the distance, or not at all. By default `square`. */
    falloff?: "square" | "none";
    /** The distance at which it has faded out altogether, by 1 - (d / range)⁴ as in glTF. */
    range?: number;
  };
  /** Daylight: the sun and a clear sky, from where the sun stands. */
  "lights/sky": {
    /** The sun's degrees above the horizon. By default `40`. */
    elevation?: number;
    /** Its degrees from north toward east. East is +x, and north is -z, or with z up, +y. By default `135`. */
    azimuth?: number;
    /** The axis that points to the zenith. By default `y`. */
    up?: "y" | "z";
    /** From 2, very clear, to 10, hazy. By default `3`. */
    turbidity?: number;
    /** The albedo of the land below the horizon. By default `0.25`. */
    ground?: Manifest.Color;
    /** A factor on the sun alone. 0 leaves the sky. By default `1`. */
    sun?: number;
    /** The sun's diameter in degrees. A larger one is as strong, with softer shadows. By default `0.53`. */
    sunSize?: number;
    /** The colour, which multiplies `intensity`. By default `1`. */
    color?: Manifest.Color;
    /** A factor on it all. At 1, white matt paint under a high sun shows about 1. By default `1`. */
    intensity?: number;
  };
  /** A point light that shines within a cone. */
  "lights/spot": {
    /** Where it is. */
    position: readonly [number, number, number];
    /** A point that it faces. */
    at?: readonly [number, number, number];
    /** The way it faces, in place of `at`. With neither it faces down, along -y. */
    direction?: readonly [number, number, number];
    /** Degrees from the axis to the edge. By default `30`. */
    angle?: number;
    /** The outer share of `angle` over which the beam fades. By default `0.2`. */
    softness?: number;
    /** The colour, which multiplies `intensity`. By default `1`. */
    color?: Manifest.Color;
    /** The irradiance on a surface that faces it from a distance of 1. By default `1`. */
    intensity?: number;
    /** Whether it fades with the square of the distance, or not at all. By default `square`. */
    falloff?: "square" | "none";
    /** The distance at which it has faded out altogether, by 1 - (d / range)⁴ as in glTF. */
    range?: number;
  };
  /** A photo studio: three softboxes that are set up around the camera's view, in a dim room with a seamless backdrop, whose floor takes the scene's shadows. */
  "lights/studio": {
    /** The colour, which multiplies `intensity`. By default `1`. */
    color?: Manifest.Color;
    /** Scales all the light. At 1, white matt paint that faces the key light shows about 1. By default `1`. */
    intensity?: number;
    /** The backdrop's colour at the horizon. It is a little brighter below. By default `[0.27, 0.28, 0.3]`. */
    backdrop?: Manifest.Color;
    /** Whether the scene stands on a floor. A view from below has none. By default `true`. */
    floor?: boolean;
    /** Where the floor is along `up`. By default, under the scene's box. */
    floorHeight?: number;
    /** The room's upward direction. By default, the camera's. */
    up?: readonly [number, number, number];
    /** Degrees by which the softboxes turn about `up`. By default `0`. */
    rotate?: number;
  };
  /** A binary space partition by axis-aligned planes, also called a kd-tree. */
  "accelerators/bsp": {
    /** Where a cell is divided: at the lowest cost by the surface area heuristic, or at the spatial median, halfway along its longest side. By default `sah`. */
    split?: "sah" | "median";
    /** A cell with this many primitives or fewer is not divided. By default 1 for `sah`, which also stops where dividing does not pay, and 8 for `median`. */
    leafSize?: number;
    /** The most levels below the root. By default 12 + 1.3 log₂ n, for n primitives. */
    maxDepth?: number;
    /** The most cells that list a primitive, on average. Division stops there, which bounds memory. By default `32`. */
    references?: number;
  };
  /** A bounding volume hierarchy with four children a node, in WebAssembly with SIMD. */
  "accelerators/bvh": Record<never, never>;
  /** A binary bounding volume hierarchy in plain TypeScript. */
  "accelerators/bvh2": {
    /** Where a node is divided: at the lowest cost by the binned surface area heuristic; into equal counts; halfway along its longest axis; as `sah`, but through primitives where that pays (SBVH); or along a Morton curve, which is the quickest to build (LBVH). By default `sah`. */
    split?: "sah" | "median" | "middle" | "spatial" | "morton";
    /** The most primitives in a leaf. By default `4`. */
    leafSize?: number;
    /** For `spatial`: the most leaves that list a primitive, on average. It bounds memory. By default `4`. */
    references?: number;
  };
  /** A uniform grid, walked cell by cell, with a finer grid in each crowded cell. */
  "accelerators/grid": {
    /** Cells for each primitive. By default `4`. */
    density?: number;
    /** The most grids nested in one another. 1 gives a plain uniform grid. By default `4`. */
    levels?: number;
    /** A cell with more primitives than this gets a grid of its own. By default `10`. */
    leafSize?: number;
    /** The most cells that list a primitive, on average. Division stops there, which bounds memory. By default `32`. */
    references?: number;
  };
  /** Tests every primitive against every ray. */
  "accelerators/none": Record<never, never>;
  /** A tree of cubes, each divided into eight, walked from front to back. */
  "accelerators/octree": {
    /** A cube with this many primitives or fewer is not divided, nor one where it would not pay. By default `3`. */
    leafSize?: number;
    /** The most levels below the root. By default `20`. */
    maxDepth?: number;
    /** The most cells that list a primitive, on average. Division stops there, which bounds memory. By default `32`. */
    references?: number;
  };
  /** A view by parallel rays, in which size does not change with distance. */
  "cameras/orthographic": {
    /** Where the camera stands. By default, where it sees the whole scene from slightly above. */
    from?: readonly [number, number, number];
    /** The point that it looks at. By default, the scene's centre. */
    at?: readonly [number, number, number];
    /** The direction that is upward in the picture. By default +y, or along z in a vertical view. */
    up?: readonly [number, number, number];
    /** The side of the scene to see when `from` is left out. By default +z, or -y where z is up. */
    front?: readonly [number, number, number];
    /** What fills the picture when `from` is left out: the scene's box, or its surfaces. By default `box`. */
    fit?: "box" | "outline";
    /** Nothing is seen that is closer than this along the line of sight. By default `0`. */
    near?: number;
    /** Flips the picture left to right, as a scene with left-handed axes needs. By default `false`. */
    mirrored?: boolean;
    /** The height of the view, in scene units. By default, enough for the whole scene. */
    height?: number;
    /** Moves the window right and up, in heights of the picture, as a shift lens does. By default `[0, 0]`. */
    shift?: readonly [number, number];
  };
  /** A view of all directions, in the equirectangular projection, with `at` in the middle. */
  "cameras/panorama": {
    /** Where the camera stands. By default, where it sees the whole scene from slightly above. */
    from?: readonly [number, number, number];
    /** The point that it looks at. By default, the scene's centre. */
    at?: readonly [number, number, number];
    /** The direction that is upward in the picture. By default +y, or along z in a vertical view. */
    up?: readonly [number, number, number];
    /** The side of the scene to see when `from` is left out. By default +z, or -y where z is up. */
    front?: readonly [number, number, number];
    /** What fills the picture when `from` is left out: the scene's box, or its surfaces. By default `box`. */
    fit?: "box" | "outline";
    /** Nothing is seen that is closer than this along the line of sight. By default `0`. */
    near?: number;
    /** Flips the picture left to right, as a scene with left-handed axes needs. By default `false`. */
    mirrored?: boolean;
  };
  /** A perspective view with everything in focus. */
  "cameras/pinhole": {
    /** Where the camera stands. By default, where it sees the whole scene from slightly above. */
    from?: readonly [number, number, number];
    /** The point that it looks at. By default, the scene's centre. */
    at?: readonly [number, number, number];
    /** The direction that is upward in the picture. By default +y, or along z in a vertical view. */
    up?: readonly [number, number, number];
    /** The side of the scene to see when `from` is left out. By default +z, or -y where z is up. */
    front?: readonly [number, number, number];
    /** What fills the picture when `from` is left out: the scene's box, or its surfaces. By default `box`. */
    fit?: "box" | "outline";
    /** Nothing is seen that is closer than this along the line of sight. By default `0`. */
    near?: number;
    /** Flips the picture left to right, as a scene with left-handed axes needs. By default `false`. */
    mirrored?: boolean;
    /** The full angle of view along `fovAxis`, in degrees. By default `40`. */
    fov?: number;
    /** The side of the picture that `fov` spans. By default `vertical`. */
    fovAxis?: "vertical" | "horizontal" | "shorter";
    /** Whether `fov` spans the picture's edges, or the centres of its outermost pixels as in NFF. By default `edges`. */
    fovSpans?: "edges" | "centers";
    /** Moves the window right and up, in heights of the picture, as a shift lens does. By default `[0, 0]`. */
    shift?: readonly [number, number];
  };
  /** A perspective view with depth of field. */
  "cameras/thin-lens": {
    /** Where the camera stands. By default, where it sees the whole scene from slightly above. */
    from?: readonly [number, number, number];
    /** The point that it looks at. By default, the scene's centre. */
    at?: readonly [number, number, number];
    /** The direction that is upward in the picture. By default +y, or along z in a vertical view. */
    up?: readonly [number, number, number];
    /** The side of the scene to see when `from` is left out. By default +z, or -y where z is up. */
    front?: readonly [number, number, number];
    /** What fills the picture when `from` is left out: the scene's box, or its surfaces. By default `box`. */
    fit?: "box" | "outline";
    /** Nothing is seen that is closer than this along the line of sight. By default `0`. */
    near?: number;
    /** Flips the picture left to right, as a scene with left-handed axes needs. By default `false`. */
    mirrored?: boolean;
    /** The full angle of view along `fovAxis`, in degrees. By default `40`. */
    fov?: number;
    /** The side of the picture that `fov` spans. By default `vertical`. */
    fovAxis?: "vertical" | "horizontal" | "shorter";
    /** Whether `fov` spans the picture's edges, or the centres of its outermost pixels as in NFF. By default `edges`. */
    fovSpans?: "edges" | "centers";
    /** Moves the window right and up, in heights of the picture, as a shift lens does. By default `[0, 0]`. */
    shift?: readonly [number, number];
    /** The diameter of the lens, in scene units. By default, a fortieth of `focusDistance`. */
    aperture?: number;
    /** How far ahead the sharp plane lies. By default, it passes through `at`. */
    focusDistance?: number;
  };
  /** Ambient occlusion: how much of the sky each point sees, weighted by the cosine. */
  "integrators/ao": {
    /** How far away a surface still hides the sky. Set it for an indoor scene. */
    distance?: number;
    /** Shadow rays for each sample. By default `4`. */
    rays?: number;
  };
  /** The distance from the ray's origin to the first hit, or 0 for a miss. */
  "integrators/depth": Record<never, never>;
  /** The work that the accelerator does for each pixel, from dark blue through purple, red and orange to pale yellow. */
  "integrators/heatmap": {
    /** What counts as work: visits to nodes and cells, tests of primitives, or both. By default `both`. */
    count?: "both" | "nodes" | "primitives";
    /** Whose work: the eye ray's, or that of a Whitted ray tree five deep, shadows included. By default `eye`. */
    rays?: "eye" | "all";
    /** The work that gets the hottest colour. By default `100`. */
    max?: number;
    /** Writes the count itself in place of a colour, for PFM or EXR. By default `false`. */
    raw?: boolean;
  };
  /** Shows the outward unit normal n as the colour (n + 1) / 2, and a miss as black. */
  "integrators/normals": {
    /** Shows the true normal, without smoothing or normal maps. By default `false`. */
    geometric?: boolean;
  };
  /** Path tracing: soft shadows, glossy reflection and light that bounces any number of times. */
  "integrators/path": {
    /** The most times that light may scatter. At 1 there is direct light only. By default `128`. */
    maxDepth?: number;
    /** The most that one sample of bounced light may add. It removes bright specks, and some light. */
    clamp?: number;
  };
  /** Path tracing, with caustics by progressive photon mapping. */
  "integrators/photon": {
    /** The photons sent out for each of the image's `samples`. By default `50000`. */
    photons?: number;
    /** How far caustics are blurred at first; it shrinks as samples are added. By default, 1/200 of the distance from the camera to the point that it looks at. */
    radius?: number;
    /** The most times that light may scatter. At 1 there is direct light only. By default `128`. */
    maxDepth?: number;
    /** The most that one sample of bounced light may add. It removes bright specks, and some light. */
    clamp?: number;
  };
  /** Classic ray tracing plus the light that bounces between matt surfaces, without noise. */
  "integrators/radiosity": {
    /** About how many surface elements there are. More give sharper bounced light. By default `3000`. */
    elements?: number;
    /** The rays that find each element's form factors. More take out blotches. By default `256`. */
    rays?: number;
    /** The most times that light is passed on. It stops sooner once little is left. By default `256`. */
    bounces?: number;
  };
  /** Direct light and shadows on the first surface hit. */
  "integrators/raycast": Record<never, never>;
  /** Classic ray tracing: direct light, shadows, reflection and refraction, sharp or blurred. */
  "integrators/whitted": {
    /** The most surfaces along one chain of rays. At 1 nothing reflects or refracts. By default `16`. */
    maxDepth?: number;
    /** A ray is not traced if less than this share of its light would reach the eye. By default `0.002`. */
    threshold?: number;
    /** Where there are more lamps than this, each hit takes this many samples from a light tree. By default `32`. */
    lights?: number;
  };
  /** Non-local means at three scales, led by albedo, normals, depth and variance. */
  "denoisers/guided": {
    /** Higher is smoother; lower keeps more detail, and more noise. By default `1`. */
    strength?: number;
    /** Fewer are quicker, and leave more blotches where noise is heavy. By default `3`. */
    scales?: number;
  };
  /** Intel's Open Image Denoise, a neural network that is led by albedo and normals. */
  "denoisers/oidn": {
    /** The network's size. By default `high`. */
    quality?: "fast" | "balanced" | "high";
    /** The library's own. By default, one for each core. */
    threads?: number;
  };
  /** OpenEXR: linear 32-bit floats, compressed without loss, with no exposure or tone curve. */
  "writers/exr": Record<never, never>;
  /** GIF: a still or a looping animation, with 256 sRGB colours of its own in each frame. */
  "writers/gif": {
    /** Mixes neighbouring colours, against banding. By default `true`. */
    dither?: boolean;
  };
  /** JPEG: 8-bit sRGB, lossy. */
  "writers/jpeg": {
    /** Higher is more faithful, and larger. By default `92`. */
    quality?: number;
  };
  /** JPEG: 8-bit sRGB, lossy. */
  "writers/jpg": {
    /** Higher is more faithful, and larger. By default `92`. */
    quality?: number;
  };
  /** Portable float map: linear 32-bit RGB, with no exposure, tone curve or alpha. */
  "writers/pfm": Record<never, never>;
  /** PNG: 8-bit sRGB, with straight alpha if the picture is transparent. */
  "writers/png": Record<never, never>;
  /** Binary PPM (P6): 8-bit sRGB, uncompressed. */
  "writers/ppm": Record<never, never>;
}
