/** Small sound files of each format, for the tests to read, vary and damage. */
import { gzipSync } from "node:zlib";
import { bytesOf, type Content, pack } from "./_reading.ts";

export const OBJ = `# a dart and a triangle
mtllib paints.mtl
v 0 0 0
v 2 1 0
v 4 0 0
v 2 3 0
v 0.5 -1.25 2.5
vt 0 0
vt 1 0.5
vn 0 0 1
usemtl rosé
f 1/1/1 2/2/1 3/1/1 4/2/1
usemtl clear
f -1 -4 -5
`;

export const MTL = `newmtl rosé
Kd 0.75 0.25 0.5
Ks 0.5 0.5 0.5
Ns 30
map_Ke -s 2 3 1 -clamp on glow.png
newmtl clear
illum 7
Ni 1.33
Tf 0.5 1 1
`;

export const NFF = `b 0.1 0.2 0.3
v
from 0 -5 1.5
at 0 0 0
up 0 0 1
angle 45
hither 0.01
resolution 32 24
l 4 -3 2
l 1 -4 4 0.5 0.25 1
f 1 0.75 0.25 0.8 0.5 2 0 0
s 0 0 0.5 0.5
c
0 0 0 -0.25
0 0 1 -0.125
p 4
2 2 0
-2 2 0
-2 -2 0
2 -2 0
f 1 1 1 0.1 0.1 100 0.9 1.5
p 3
0 0 2
1 0 2
0 1 2
p 3
1 0 2
1 1 2
0 1 2
pp 3
0 0 3 0 0 1
1 0 3 0 0.5 1
0 1 3 0.5 0 1
`;

const PLY_VERTICES = [[0, 0, 0], [2, 1, 0], [4, 0, 0], [2, 3, 0], [0.5, -1.25, 2.5]];
const PLY_FACES = [[0, 1, 2, 3], [4, 1, 0]];

/** The first element is one that is not drawn, and its first byte is 0A. */
export function ply(format: string, lineEnd = "\n"): Uint8Array {
  const header = `ply
format ${format} 1.0
comment made for a test
element marker 1
property uchar ten
property list uchar short others
element vertex 5
property float x
property float y
property double z
element face 2
property list uchar int vertex_indices
property short quality
end_header
`.replaceAll("\n", lineEnd);
  const rows: [string, number[]][][] = [
    [["Uint8", [10, 2]], ["Int16", [-7, 7]]],
    ...PLY_VERTICES.map((
      [x, y, z],
    ): [string, number[]][] => [["Float32", [x, y]], ["Float64", [z]]]),
    ...PLY_FACES.map((
      f,
    ): [string, number[]][] => [["Uint8", [f.length]], ["Int32", f], ["Int16", [3]]]),
  ];
  const body: Content[] = format === "ascii"
    ? rows.map((row) => row.flatMap(([, values]) => values).join(" ") + lineEnd)
    : rows.flat().map(([type, values]) => pack(type, values, format.includes("little")));
  return bytesOf(header, ...body);
}

export const FACETS = [[[0, 0, 0], [1.5, 0, 0], [0, 1, 0]], [[1.5, 0, 0], [1, 1, 0.25], [0, 1, 0]]];

export const STL = `solid part\n${
  FACETS.map((facet) =>
    `facet normal 0 0 1\nouter loop\n${facet.map((v) => `vertex ${v.join(" ")}\n`).join("")}` +
    "endloop\nendfacet\n"
  ).join("")
}endsolid part\n`;

export function binaryStl(facets = FACETS, count = facets.length): Uint8Array {
  const records = facets.map((f) => bytesOf(pack("Float32", [0, 0, 1, ...f.flat()]), "\0\0"));
  return bytesOf("solid, but binary".padEnd(80), pack("Uint32", [count]), ...records);
}

export const NRRD_HEADER = `NRRD0005
# a comment
type: short
dimension: 3
space: right-anterior-superior
sizes: 2 2 2
space directions: (0,2,0) (0,0,3) (-1,0,0)
space origin: (10,0,0)
endian: little
maker:=a test: with a colon
`;

export const RAMP = [0, 1, 0, 1, 0, 1, 0, 1];
export const NRRD = `${NRRD_HEADER}encoding: text\n\n0 1 0 1\n0 1 0 1\n`;

/** A NIfTI-1 file of 2 x 2 x 2 int16 samples. `fields` holds what to write at each offset. */
export function nifti(fields: Record<number, [string, number[]]> = {}, little = true): Uint8Array {
  const bytes = new Uint8Array(368);
  const all: typeof fields = {
    0: ["Int32", [348]],
    40: ["Int16", [3, 2, 2, 2, 1, 1, 1, 1]],
    70: ["Int16", [4, 16]],
    76: ["Float32", [-1, 1, 1, 2]],
    108: ["Float32", [352, 2, -1000]],
    252: ["Int16", [1, 0]],
    344: ["Uint8", [...bytesOf("n+1")]],
    352: ["Int16", RAMP.map((_, i) => i < 4 ? 500 : 600)],
    ...fields,
  };
  for (const [at, [type, values]] of Object.entries(all)) {
    bytes.set(pack(type, values, little), +at);
  }
  return bytes;
}

const GLTF_BUFFER = bytesOf(
  pack("Float32", [0, 0, 0, 1, 0, 0, 0, 1, 1]),
  pack("Float32", [0, 1, 2].flatMap(() => [0, -Math.SQRT1_2, Math.SQRT1_2])),
  pack("Float32", [0, 0, 1, 0, 0.5, 0.25]),
  pack("Uint16", [0, 1, 2, 0]),
);

/** One textured triangle. `changes` replaces keys of the JSON. */
export function gltf(changes = {}): string {
  const vectors = { bufferView: 0, componentType: 5126, count: 3 };
  return JSON.stringify(
    {
      asset: { version: "2.0" },
      buffers: [{ byteLength: 104, uri: `data:;base64,${GLTF_BUFFER.toBase64()}` }],
      bufferViews: [{ buffer: 0, byteLength: 104 }],
      accessors: [
        { ...vectors, type: "VEC3" },
        { ...vectors, type: "VEC3", byteOffset: 36 },
        { ...vectors, type: "VEC2", byteOffset: 72 },
        { ...vectors, type: "SCALAR", byteOffset: 96, componentType: 5123 },
      ],
      images: [{ uri: "my%20paint.png" }],
      samplers: [{ wrapS: 33071 }],
      textures: [{ source: 0, sampler: 0 }],
      materials: [{ pbrMetallicRoughness: { baseColorTexture: { index: 0 }, metallicFactor: 0 } }],
      meshes: [{
        primitives: [{
          attributes: { POSITION: 0, NORMAL: 1, TEXCOORD_0: 2 },
          indices: 3,
          material: 0,
        }],
      }],
      nodes: [{ children: [1], rotation: [0, 0, 0, 1] }, { mesh: 0, scale: [1, 1, 1] }],
      scenes: [{ nodes: [0] }],
      ...changes,
    },
    null,
    1,
  );
}

/** The same triangle as glTF 1.0, in two meshes of one node. */
export function gltf1(changes = {}): string {
  const vectors = { bufferView: "all", componentType: 5126, count: 3 };
  const mesh = { primitives: [{ attributes: { POSITION: "p" }, indices: "i", material: "red" }] };
  return JSON.stringify({
    asset: { version: "1.0" },
    buffers: { data: { uri: `data:;base64,${GLTF_BUFFER.toBase64()}` } },
    bufferViews: { all: { buffer: "data", byteLength: 104 } },
    accessors: {
      i: { ...vectors, type: "SCALAR", byteOffset: 96, byteStride: 0, componentType: 5123 },
      p: { ...vectors, type: "VEC3", byteOffset: 0, byteStride: 12 },
    },
    materials: { red: { values: { diffuse: [1, 0, 0, 1] } } },
    meshes: { one: mesh, two: mesh },
    nodes: {
      leaf: { meshes: ["one", "two"], scale: [2, 2, 2] },
      root: { children: ["leaf"], translation: [0, 0, 5] },
    },
    scenes: { main: { nodes: ["root"] } },
    scene: "main",
    ...changes,
  });
}

export function glb(): Uint8Array {
  const text = gltf({ buffers: [{ byteLength: 104 }] });
  const json = text.padEnd(Math.ceil(text.length / 4) * 4);
  return bytesOf(
    "glTF",
    pack("Uint32", [2, 28 + json.length + 104, json.length]),
    `JSON${json}`,
    pack("Uint32", [104]),
    "BIN\0",
    GLTF_BUFFER,
  );
}

/** One orange pixel. */
export const PNG = Uint8Array.fromBase64(
  "iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAIAAACQd1PeAAAADElEQVQI12P4v5QBAARLAaXuLWXpAAAAAElFTkSuQmCC",
);

export const POINTS = [0.5, -1.25, 2, 3, 4.5, 5, 6, 7, 1250.5];
export const CSV = "id,x,y,z\n1,0.5,-1.25,2\n2,3,4.5,5\n3,6,7,1250.5\n";
export const XYZ = "0.5 -1.25 2\n3 4.5 5\n6 7 1250.5\n";
export const MOLECULE = "3\nwater, 1 2 3\nO 0.5 -1.25 2\nH 3 4.5 5\nH 6 7 1250.5\n";

const SHORTS = pack("Int16", RAMP);

/** For each parser, sets of files. The first of a set is the one to read. */
/** A concave face and a triangle, with textures and colours as MeshLab writes them. */
export const SCAN = `ply
format ascii 1.0
comment TextureFile gone.png
comment TextureFile my skin.tga
element vertex 4
property float x
property float y
property float z
element face 2
property list uchar int vertex_indices
property list uchar float texcoord
property int texnumber
property uchar red
property uchar green
property uchar blue
end_header
0 0 0
2 1 0
4 0 0
2 3 0
4 0 1 2 3 8 0 0 0.5 0.25 1 0 0.5 0.75 1 255 0 0
3 0 2 1 6 0 0 1 0 0.5 0.25 0 0 255 0
`;

/** Atoms in a box that leans. */
export const LAMMPS = `ITEM: TIMESTEP
0
ITEM: NUMBER OF ATOMS
3
ITEM: BOX BOUNDS xy xz yz pp pp pp
-1 2 1
0 2 -1
0 4 0
ITEM: ATOMS id type xs ys zs vx
1 1 1.625 -0.625 0.5 9
2 1 2 2.25 1.25 9
3 1 0 0 0 9
`;

/** A pbrt scene with most kinds of statement. It names the image a.tga. */
export const PBRT = `Option "bool disablepixeljitter" false
LookAt 0 1 -9  0 0 0  0 1 0
Camera "perspective" "float fov" [40]
Sampler "stratified" "integer xsamples" 1 "integer ysamples" 2
Integrator "volpath" "integer maxdepth" 4
PixelFilter "mitchell"
Film "rgb" "integer xresolution" 8 "integer yresolution" 6 "float iso" 50
WorldBegin
LightSource "infinite" "string filename" "a.tga"
LightSource "spot" "blackbody I" 3000 "point3 from" [0 5 0] "point3 to" [0 0 0]
TransformBegin Translate 0 3 -5 LightSource "projection" "string filename" "a.tga"
LightSource "goniometric" "spectrum I" [400 1 700 2] TransformEnd
Texture "photo" "spectrum" "imagemap" "string filename" "a.tga" "string encoding" "gamma 2.2"
Texture "mask" "float" "imagemap" "string filename" "a.tga" "string wrap" "black"
Texture "dents" "float" "wrinkled" "integer octaves" 3
Texture "low" "float" "scale" "texture tex" "dents" "float scale" 0.1
Texture "tiles" "spectrum" "checkerboard" "integer dimension" 3 "texture tex1" "photo"
Texture "spots" "float" "dots" "float inside" 0.3
Texture "ramp" "spectrum" "bilerp" "rgb v00" [1 0 0]
MakeNamedMedium "milk" "string type" "homogeneous" "string preset" "Wholemilk" "float g" 0.5
MakeNamedMedium "fire" "string type" "rgbgrid" "rgb sigma_s" [1 2 3]
MakeNamedMaterial "paint" "string type" "coateddiffuse" "texture reflectance" "tiles"
  "texture roughness" "spots" "texture displacement" "low"
MakeNamedMaterial "gilt" "string type" "coatedconductor" "texture reflectance" "ramp"
  "texture conductor.roughness" "mask" "string normalmap" "a.tga"
Material "mix" "string materials" ["paint" "gilt"] "texture amount" "mask"
Shape "bilinearmesh" "point3 P" [-9 -1 -9  9 -1 -9  -9 -1 9  9 -1 9]
ObjectBegin "bush"
  Material "diffusetransmission"
  Shape "trianglemesh" "point3 P" [0 0 0  1 0 0  0 1 0] "texture alpha" "mask"
  Material "hair" "float eumelanin" 0.3
  Shape "curve" "point3 P" [0 0 0  0 1 0  1 1 0  1 2 0] "float width0" 0.1 "float width1" 0.01
ObjectEnd
AttributeBegin
  Rotate 30 0 1 0 ObjectInstance "bush"
  Translate 2 0 0 Material "subsurface" "string name" "Skin1"
  Shape "loopsubdiv" "integer levels" 1 "point3 P" [0 0 0  1 0 0  0 1 0]
  Material "subsurface" Shape "cylinder" "float raduis" 2
  Material "thindielectric" Shape "disk"
AttributeEnd
AttributeBegin
  MediumInterface "milk" "" Material "dielectric" "float uroughness" 0.1 Shape "sphere"
  MediumInterface "fire" "" Material "interface" Scale 2 2 2 Shape "sphere"
AttributeEnd
AreaLightSource "diffuse" "string filename" "a.tga" "float power" 9
Material "conductor" "rgb eta" [0.2 0.9 1.1] "rgb k" [3.9 2.4 2.1]
ConcatTransform [1 0 0 0  0 0 1 0  0 -1 0 0  0 4 0 1] Shape "disk"
`;

export const SAMPLES: Record<string, Record<string, Content>[]> = {
  obj: [{ "a.obj": OBJ }, { "a.obj": "v 0 0 0\nv 1 0 0 1 0.5 0\nv 0 1 0 1\nf 1 2 3" }, {
    "a.obj": `${OBJ}f 1 2 3 \\\n 4 5 2 4\nl 1 2\n`,
  }],
  mtl: [{ "a.obj": OBJ, "paints.mtl": MTL, "glow.png": PNG }, {
    "a.obj": OBJ,
    "paints.mtl": `${MTL}illum 2\nmap_d -mm 0 2 -imfchan l glow.png\nbump -bm 2 -s 3 glow.png\n`,
    "glow.png": PNG,
  }],
  nff: [{ "a.nff": NFF }],
  ply: ["ascii", "binary_little_endian", "binary_big_endian"].map((f) => ({ "a.ply": ply(f) })),
  "textured ply": [{ "a.ply": SCAN, "my skin.tga": tga([1, 2, 3, 4]) }],
  pbrt: [{ "a.pbrt": PBRT, "a.tga": tga([9, 99, 9, 99]) }],
  lammps: [{ "a.dump": LAMMPS }],
  stl: [{ "a.stl": STL }, { "a.stl": binaryStl() }],
  gltf: [{ "a.gltf": gltf(), "my paint.png": PNG }, { "a.glb": glb(), "my paint.png": PNG }],
  gltf1: [{ "a.gltf": gltf1() }],
  nrrd: [
    { "a.nrrd": NRRD },
    { "a.nrrd": bytesOf(`${NRRD_HEADER}encoding: raw\nbyte skip: -1\n\n`, SHORTS) },
    { "a.nrrd": bytesOf(`${NRRD_HEADER}encoding: gzip\n\n`, gzipSync(SHORTS)) },
    { "a.nrrd": `${NRRD_HEADER}encoding: hex\n\n${SHORTS.toHex()}\n` },
    {
      "a.nhdr": `${NRRD_HEADER}encoding: raw\nline skip: 1\ndata file: s%02d.raw 3 1 -2\n`,
      "s03.raw": bytesOf("title\n", SHORTS.slice(0, 8)),
      "s01.raw": bytesOf("title\n", SHORTS.slice(8)),
    },
  ],
  nii: [{ "a.nii": nifti() }, { "a.nii": nifti({}, false) }],
  raw: [{ "a_2x2x2_float32.raw": pack("Float32", RAMP) }],
  csv: [{ "a.csv": CSV }, { "a.csv": ",0,1,2\n0,1,2,3\n1,,,\n2,4,5,6\n" }, {
    "a.csv": 'Run 7\n"X";"Y";"Z"\n0,5;"1";2\n3;4,5;5\n',
  }],
  xyz: [{ "a.xyz": XYZ }, { "a.xyz": MOLECULE }, {
    "a.xyz": "1\nProperties=id:I:1:pos:R:3\n1 2 3 4\n",
  }, { "a.xyz": "# id x [m] y [m] z [m]\n1 2 3 4\n5 nan 7 8\n" }],
};

/** A TGA image of one pixel. */
export function tga([r, g, b, a]: number[]): Uint8Array {
  return Uint8Array.of(0, 0, 2, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 0, 1, 0, 32, 8, b, g, r, a);
}
