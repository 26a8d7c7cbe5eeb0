import {
  Bounds,
  type Context,
  type Crossings,
  type Hit,
  intersectTriangle,
  type Material,
  type Medium,
  Ray,
  roundoff,
  type Shape,
  shared,
  type Surface,
  triangleBounds,
  type Triangles,
  Vec3,
} from "../../core/mod.ts";
import {
  compose,
  IDENTITY,
  invert,
  mapBounds,
  mapPoint,
  mapTransposed,
  mapVector,
  type Matrix,
  stretch,
} from "../../kit/transform.ts";
import { TransformedMedium } from "./placed_medium.ts";

const localBox = new Bounds();
const localRays = new WeakMap<Shape, Ray>();

/** The most boxes that are mapped to bound a transformed composite. */
const BOXES = 64;

/** Maps the boxes of a composite's parts, as a turned box of boxes swells at every level. */
function includeParts(shape: Shape, matrix: Matrix, budget: number, out: Bounds): void {
  if (shape instanceof Transformed) {
    return includeParts(shape.shape, compose(matrix, shape.toWorld), budget, out);
  }
  const { parts } = shape;
  if (parts && parts.length <= budget && parts.every((part) => part.shape.count === 1)) {
    for (const part of parts) includeParts(part.shape, matrix, budget / parts.length, out);
  } else {
    shape.bounds(0, localBox);
    out.union(mapBounds(matrix, localBox));
  }
}

/** A shape under an affine map. The ray moves into the shape's space, and t stays the same. */
export class Transformed implements Shape {
  readonly count: number = 0;
  readonly shape: Shape;
  readonly toWorld: Matrix;
  readonly #toLocal: Matrix;
  /** With these, a position in the world bounds the rounding of its trip into local space. */
  readonly #shrink: number = 0;
  readonly #offset: number = 0;
  /** Shared by the placements of one shape, as none of them can lie within another. */
  readonly #ray: Ray;
  #media: Map<Medium, Medium> | undefined = undefined;

  constructor(shape: Shape, toWorld: Matrix) {
    this.count = shape.count;
    this.shape = shape;
    this.#ray = localRays.get(shape) ?? localRays.set(shape, new Ray()).get(shape)!;
    this.toWorld = compose(IDENTITY, toWorld); // A copy from another thread holds boxed numbers.
    this.#toLocal = invert(toWorld);
    this.#shrink = stretch(this.#toLocal);
    this.#offset = Math.hypot(toWorld[3], toWorld[7], toWorld[11]);
  }

  bounds(primitive: number, out: Bounds): void {
    if (this.count === 1 && this.shape.parts) {
      return includeParts(this.shape, this.toWorld, BOXES, out.clear());
    }
    this.shape.bounds(primitive, out);
    mapBounds(this.toWorld, out);
  }

  intersect(primitive: number, ray: Ray, hit: Hit): boolean {
    return this.shape.intersect(primitive, this.#localRay(ray), hit);
  }

  surface(ray: Ray, hit: Hit, out: Surface): void {
    const local = this.#localRay(ray);
    out.reset(local, hit);
    this.shape.surface(local, hit, out);
    this.place(out);
  }

  /** Moves a described point from the shape's space into the world. */
  place(surface: Surface): void {
    const { point, normal, shading } = surface;
    mapPoint(this.toWorld, point, point);
    // A step of 1 along the world's normal is a step of `rate` along the shape's own.
    const { x, y, z } = mapTransposed(this.#toLocal, normal, normal);
    const rate = Math.sqrt(x * x + y * y + z * z), inverse = 1 / rate;
    const reach = Math.abs(point.x) + Math.abs(point.y) + Math.abs(point.z) + this.#offset;
    normal.set(x * inverse, y * inverse, z * inverse);
    surface.error = (surface.error + roundoff(this.#shrink * reach)) * inverse;
    mapTransposed(this.#toLocal, shading, shading).normalize();
    surface.bulge *= inverse;
    if (surface.textured) this.#placeTangents(surface);
    if (surface.medium !== undefined) surface.medium = this.placeMedium(surface.medium);
  }

  /** A medium of the shape's space, as the world sees it. It is the same object each time. */
  placeMedium(medium: Medium): Medium {
    const media = this.#media ??= new Map();
    if (!media.has(medium)) media.set(medium, new TransformedMedium(medium, this.#toLocal));
    return media.get(medium)!;
  }

  #placeTangents(surface: Surface): void {
    const { dpdu, dpdv, vertex } = surface;
    surface.leaveSpace(this.#toLocal);
    this.#placePair(dpdu, dpdv);
    if (vertex.hasUv) this.#placePair(vertex.dpdu, vertex.dpdv);
    if (vertex.hasTangents) this.#placePair(vertex.tangent, vertex.bitangent);
  }

  #placePair(first: Vec3, second: Vec3): void {
    mapVector(this.toWorld, first, first);
    mapVector(this.toWorld, second, second);
  }

  overlaps(primitive: number, box: Bounds): boolean {
    if (!this.shape.overlaps) return true;
    const { min, max } = mapBounds(this.#toLocal, localBox.copy(box));
    const pad = roundoff(min.norm1() + max.norm1() + this.#shrink * this.#offset);
    localBox.set(min.x - pad, min.y - pad, min.z - pad, max.x + pad, max.y + pad, max.z + pad);
    return this.shape.overlaps(primitive, localBox);
  }

  material(primitive: number): Material | undefined {
    return this.shape.material?.(primitive);
  }

  /** A getter, because finding out whether a shape is a solid can be costly. */
  get crossings(): Shape["crossings"] {
    if (!this.shape.crossings) return undefined;
    return this.#crossings;
  }

  #crossings(primitive: number, ray: Ray, out: Crossings): void {
    this.shape.crossings!(primitive, this.#localRay(ray), out);
  }

  #localRay(ray: Ray): Ray {
    const local = this.#ray;
    mapPoint(this.#toLocal, ray.origin, local.origin);
    mapVector(this.#toLocal, ray.direction, local.direction);
    local.tMin = ray.tMin;
    local.tMax = ray.tMax;
    local.firstId = ray.firstId;
    return local;
  }
}

/** Triangles move their vertices once instead, which keeps them on an accelerator's fast path. */
class TransformedTriangles extends Transformed {
  readonly triangles: Triangles;

  constructor(shape: Shape, toWorld: Matrix, triangles: Triangles) {
    super(shape, toWorld);
    this.triangles = triangles;
  }

  override bounds(primitive: number, out: Bounds): void {
    triangleBounds(this.triangles, primitive, out);
  }

  override intersect(primitive: number, ray: Ray, hit: Hit): boolean {
    return intersectTriangle(this.triangles, primitive, ray, hit);
  }
}

function mapPositions(matrix: Matrix, positions: Float64Array): Float64Array {
  const moved = shared(Float64Array, positions.length), point = new Vec3();
  for (let at = 0; at < positions.length; at += 3) {
    mapPoint(matrix, point.set(positions[at], positions[at + 1], positions[at + 2]), point);
    moved[at] = point.x, moved[at + 1] = point.y, moved[at + 2] = point.z;
  }
  return moved;
}

export function transform(shape: Shape, toWorld: Matrix, context: Context): Transformed {
  const { triangles } = shape;
  if (!triangles) return new Transformed(shape, toWorld);
  const positions = context.share(() => mapPositions(toWorld, triangles.positions));
  return new TransformedTriangles(shape, toWorld, { positions, indices: triangles.indices });
}
