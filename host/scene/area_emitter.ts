import {
  Color,
  type Context,
  Hit,
  LightBounds,
  type Material,
  Ray,
  type Sampler,
  type Shape,
  shared,
  Surface,
  Vec3,
} from "../../core/mod.ts";
import { LightTree, type LightTreeNodes } from "../../kit/lighting.ts";
import { findInterval, IndependentSampler, SphericalTriangle } from "../../kit/sampling.ts";
import { isSeeThrough } from "./material_index.ts";
import type { Emitter } from "./shape_light.ts";

/** A larger mesh has runs of triangles in the leaves of its light tree, which bounds its memory. */
const MOST_LEAVES = 2 ** 16;

/** The points at which a primitive's texture and normals are looked at. */
const PROBES = 4;

/** The least share of its material's strength that a primitive is given, as probes miss details. */
const LEAST_SHARE = 0.02;

export type MaterialOf = (primitive: number) => Material | undefined;

/** What the first thread works out. */
interface Tables {
  readonly areas: Float64Array;
  /** Running sums of area times luminance, from 0. */
  readonly sums: Float64Array;
  readonly tree: LightTreeNodes | undefined;
}

const ray = new Ray(), hit = new Hit(), triangle = new SphericalTriangle();
const receiver = { point: new Vec3(), shading: new Vec3() };
const probes = new IndependentSampler(), probed = new Surface(), color = new Color();

function probe(shape: Shape, primitive: number, index: number): Surface {
  probes.start(primitive, index);
  probed.reset(ray, hit);
  shape.sample!(primitive, probes, probed);
  probed.toViewer.copy(probed.normal);
  probed.shading.copy(probed.normal);
  return probed;
}

/** A texture that glows in a few places leaves the other triangles nearly out of the choice. */
function luminanceOf(shape: Shape, primitive: number, material: Material | undefined): number {
  const emission = material?.emission;
  if (!emission?.strength) return 0;
  if (shape.count === 1 || material!.textured === false) return emission.strength;
  let sum = 0;
  for (let i = 0; i < PROBES; i++) {
    emission.radiance(probe(shape, primitive, i), color);
    sum += color.luminance();
  }
  return Math.max(sum / PROBES, LEAST_SHARE * emission.strength);
}

/** Bounds some primitives. They get a cone only if all the normals that are probed agree. */
function bound(shape: Shape, materialOf: MaterialOf, primitives: number[], out: LightBounds): void {
  const { box } = new LightBounds(), probesEach = shape.triangles ? 1 : 4 * PROBES;
  out.axis.copy(probe(shape, primitives[0], 0).normal);
  out.cosNormals = 1;
  for (const primitive of primitives) {
    shape.bounds(primitive, box);
    out.box.union(box);
    out.twoSided ||= !materialOf(primitive)!.emission!.oneSided;
    for (let i = 0; i < probesEach && out.cosNormals > 0; i++) {
      if (probe(shape, primitive, i).normal.dot(out.axis) < 0.999) out.cosNormals = -1;
    }
  }
}

/** The primitives from `first` to `end - 1` that emit. */
function emitting(sums: Float64Array, first: number, end: number): number[] {
  const found: number[] = [];
  for (let i = first; i < end; i++) if (sums[i + 1] > sums[i]) found.push(i);
  return found;
}

function tabulate(shape: Shape, materialOf: MaterialOf): Tables | null {
  const { count } = shape, run = Math.ceil(count / MOST_LEAVES);
  let first = 0;
  while (first < count && !materialOf(first)?.emission?.strength) first++;
  if (first === count) return null;
  const areas = shared(Float64Array, count), sums = shared(Float64Array, count + 1);
  for (let i = first; i < count; i++) {
    if (materialOf(i)?.emission) areas[i] = shape.area!(i);
    sums[i + 1] = sums[i] + (areas[i] && areas[i] * luminanceOf(shape, i, materialOf(i)));
  }
  if (!(sums[count] > 0 && sums[count] < Infinity)) return null;
  const tree = count === 1 ? undefined : LightTree.build(Math.ceil(count / run), (leaf, out) => {
    const end = Math.min((leaf + 1) * run, count), power = sums[end] - sums[leaf * run];
    if (power > 0) bound(shape, materialOf, emitting(sums, leaf * run, end), out);
    return power;
  });
  return { areas, sums, tree };
}

/**
 * A shape that can pick points on itself. A light tree picks one of its primitives, and then a point
 * is picked by solid angle where that is possible and pays, or else by area.
 */
export class AreaEmitter implements Emitter {
  readonly shape: Shape;
  readonly total: number = 0;
  readonly #materialOf: MaterialOf;
  readonly #areas: Float64Array;
  readonly #sums: Float64Array;
  readonly #tree: LightTree | undefined;
  /** The primitives in each leaf. */
  readonly #run: number = 1;
  /** The probability of the primitive last picked or asked about. */
  #chance = 0.5;
  #bounds: LightBounds | undefined = undefined;

  /** Undefined if no primitive emits. */
  static of(shape: Shape, materialOf: MaterialOf, context: Context): AreaEmitter | undefined {
    const tables = context.share(() => tabulate(shape, materialOf));
    return tables ? new AreaEmitter(shape, materialOf, tables) : undefined;
  }

  private constructor(shape: Shape, materialOf: MaterialOf, { areas, sums, tree }: Tables) {
    this.shape = shape;
    this.total = sums[shape.count];
    this.#materialOf = materialOf;
    this.#areas = areas;
    this.#sums = sums;
    this.#tree = tree && new LightTree(tree);
    this.#run = Math.ceil(shape.count / MOST_LEAVES);
  }

  get bounds(): LightBounds {
    if (this.#bounds) return this.#bounds;
    const all = emitting(this.#sums, 0, this.shape.count);
    bound(this.shape, this.#materialOf, all, this.#bounds = new LightBounds());
    return this.#bounds;
  }

  sample(sampler: Sampler, out: Surface): void {
    const sums = this.#sums, { count } = this.shape;
    if (count > 1) sampler.next();
    const primitive = findInterval(sums, 0, count, sampler.choice * this.total);
    this.#prepare(primitive, out);
    this.shape.sample!(primitive, sampler, out);
    out.lightPdf = (sums[primitive + 1] - sums[primitive]) / (this.total * this.#areas[primitive]);
  }

  sampleFrom(from: Vec3, sampler: Sampler, out: Surface): boolean {
    const { shape } = this, primitive = this.#pick(from, sampler);
    if (primitive < 0) return false;
    const material = this.#prepare(primitive, out);
    if (this.#isLarge(primitive, from)) {
      if (!this.#sampleTriangle(primitive, from, sampler, out)) return false;
      out.material = material;
    } else if (isSeeThrough(material) || !shape.sampleFrom?.(primitive, from, sampler, out)) {
      shape.sample!(primitive, sampler, out);
      this.#pdfByArea(primitive, from, out);
    }
    out.lightPdf *= this.#chance;
    return true;
  }

  pdfFrom(primitive: number, from: Vec3, surface: Surface): void {
    this.#findChance(primitive, from);
    surface.lightPdf = 0;
    if (!(this.#chance > 0)) return;
    if (this.#isLarge(primitive, from)) surface.lightPdf = 1 / triangle.solidAngle;
    // The far side of a shape that can be seen through must be sampled too.
    else if (this.shape.pdfFrom && !isSeeThrough(surface.material!)) {
      surface.lightPdf = this.shape.pdfFrom(primitive, from, surface);
    }
    if (surface.lightPdf === 0) this.#pdfByArea(primitive, from, surface);
    surface.lightPdf *= this.#chance;
  }

  #prepare(primitive: number, out: Surface): Material {
    const material = this.#materialOf(primitive)!;
    out.textured = material.textured !== false;
    if (out.textured) out.reset(ray, hit);
    return out.material = material;
  }

  #pick(from: Vec3, sampler: Sampler): number {
    const tree = this.#tree, sums = this.#sums, run = this.#run;
    this.#chance = 1;
    if (tree === undefined) return 0;
    sampler.next();
    tree.uniform = sampler.u;
    receiver.point.copy(from);
    const first = tree.pick(receiver) * run;
    this.#chance = tree.pmf;
    if (run === 1 || first < 0) return first;
    const end = Math.min(first + run, this.shape.count), power = sums[end] - sums[first];
    const primitive = findInterval(sums, first, end, sums[first] + sampler.v * power);
    this.#chance *= (sums[primitive + 1] - sums[primitive]) / power;
    return this.#chance > 0 ? primitive : -1;
  }

  #findChance(primitive: number, from: Vec3): void {
    const tree = this.#tree, sums = this.#sums, run = this.#run;
    this.#chance = 1;
    if (tree === undefined) return;
    const first = primitive - primitive % run, end = Math.min(first + run, this.shape.count);
    receiver.point.copy(from);
    tree.find(first / run, receiver);
    this.#chance = tree.pmf * (sums[primitive + 1] - sums[primitive]) / (sums[end] - sums[first]);
  }

  /** Whether it is a triangle that is worth sampling by solid angle. `triangle` is then set to it. */
  #isLarge(primitive: number, from: Vec3): boolean {
    const { triangles } = this.shape;
    return triangles !== undefined && triangle.set(triangles, primitive, from);
  }

  #sampleTriangle(primitive: number, from: Vec3, sampler: Sampler, out: Surface): boolean {
    sampler.next();
    ray.origin.copy(from);
    triangle.sample(sampler, ray.direction);
    if (!this.shape.intersect(primitive, ray, hit)) return false;
    hit.primitive = primitive;
    out.reset(ray, hit);
    this.shape.surface(ray, hit, out);
    out.lightPdf = 1 / triangle.solidAngle;
    return true;
  }

  #pdfByArea(primitive: number, from: Vec3, surface: Surface): void {
    const { point: to, normal: n } = surface;
    const x = to.x - from.x, y = to.y - from.y, z = to.z - from.z, squared = x * x + y * y + z * z;
    const projected = this.#areas[primitive] * Math.abs(n.x * x + n.y * y + n.z * z);
    surface.lightPdf = squared * Math.sqrt(squared) / projected;
  }
}
