/** How the tree lies in WebAssembly's memory, in bytes. Both languages import this file. */

/**
 * A node holds the boxes of four children by axis, as float32: four lower x planes, four upper x
 * planes, then y and z alike. The four links follow.
 */
export const NODE_SIZE = 128;
export const NODE_AXIS = 32;
export const NODE_LINKS = 96;

/** The low two bits of a link say what the rest is. */
export const LINK_KIND = 3;
/** The address of a node. */
export const TO_NODE = 0;
/** The address of a leaf of one pair of triangles, or of two pairs. */
export const TO_PAIR = 1;
export const TO_TWO_PAIRS = 3;
/** A primitive that only its shape can test: its id at SHAPE_SHIFT, or with HAS_HULL its hull's address. */
export const TO_SHAPE = 2;
export const HAS_HULL = 4;
export const SHAPE_SHIFT = 3;

/** A hull holds the core's `Hull` as float64, and two integers. */
export const HULL_SIZE = 64;
export const HULL_CENTER = 0;
export const HULL_RADIUS = 24;
export const HULL_AXIS = 32;
export const HULL_DIMENSION = 56;
export const HULL_ID = 60;
/** A hull's radius grows by this share of the coordinates involved, 2^-46: an eighth of `roundoff`. */
export const HULL_ERROR = 1.4210854715202004e-14;

/**
 * A pair holds two triangles side by side, as float64: the x of both first corners, of both second
 * and of both third corners, then y and z alike. Their ids follow.
 */
export const PAIR_SIZE = 160;
export const PAIR_AXIS = 48;
export const PAIR_IDS = 144;
/** Memory starts with zeros: a pair that no ray can hit, for the links that are not in use. */
export const TO_NOTHING = 1;

/**
 * The builder sorts items: a lower corner and a tag, then an upper corner and a size. A tag is an id
 * with high bits that make it a normal float, and a smaller one for a shape than for a triangle.
 */
export const ITEM_SIZE = 32;
export const ID_MASK = 0x3ffffff;
export const SHAPE_TAG = 0x40000000;
export const TRIANGLE_TAG = 0x44000000;
/** Until it is packed, a leaf's link is TO_PAIR, with its count and its first item at these bits. */
export const COUNT_SHIFT = 2;
export const FIRST_SHIFT = 5;
/** The builder's working space. */
export const SCRATCH_SIZE = 32768;

/** A frame is one search in progress. JavaScript writes the ray, as float64. */
export const ORIGIN = 0;
export const DIRECTION = 24;
export const T_MIN = 48;
export const T_MAX = 56;
export const RAY_SIZE = 64;
/** The nearest hit so far is at T_MAX. The rest of it follows the ray, at these offsets. */
export const HIT = RAY_SIZE;
export const HIT_U = 0;
export const HIT_V = 8;
export const HIT_ID = 16;
/** The ray's rule for ties. */
export const FIRST_ID = 20;
/** The work of the last call. */
export const NODE_VISITS = 88;
export const PRIMITIVE_TESTS = 92;
/** These describe the tree, and are written once: four float64, and a link. */
export const ANCHOR = 96;
export const THICKNESS = 120;
export const ROOT = 128;
/** From here on the frame is the kernel's own. */
export const PRIVATE = 132;
/** The stack has two columns: distances from here, and nodes from STACK_COLUMN further on. */
export const STACK = 208;
export const STACK_COLUMN = 768;
export const FRAME_SIZE = STACK + 2 * STACK_COLUMN;

/** A packet starts as a frame does, but its own ray is unused. It has this many of up to 64. */
export const PACKET_COUNT = 132;
/** The numbers of the rays for a shape to test. JavaScript leaves those of them that hit it. */
export const LISTED_COUNT = 136;
export const LISTED = 256;
/** The rays, and their hits at the same stride. */
export const RAYS = 512;
export const HITS = RAYS + 64 * RAY_SIZE;
/** From here on the packet is the kernel's own: under 4 kB for box tests, and as much for a stack. */
export const PACKET_PRIVATE = HITS + 64 * RAY_SIZE;
export const PACKET_SIZE = PACKET_PRIVATE + 8192;
/** A packet's search returns this at once if its rays are better traced one by one. */
export const DIVERGED = -6;

/**
 * One ray's search returns one of these, or twice the id of a primitive for its shape to test, plus MORE if
 * it has more to do after that.
 */
export const FINISHED = -2;
export const BLOCKED = -4;
export const MORE = 1;
