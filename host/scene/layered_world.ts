import {
  type Bounds,
  Color,
  type Face,
  type Material,
  type Primitives,
  Ray,
  RayKind,
  Surface,
  Vec3,
} from "../../core/mod.ts";
import { CoincidentFaces, FoundFace } from "./coincident_faces.ts";
import { isSeeThrough, type MaterialIndex } from "./material_index.ts";
import { SceneWorld, type WorldParts } from "./world.ts";

/** At a slant, a face's error spans more of a ray. It is not followed beyond this cosine. */
const LEAST_COSINE = 2 ** -10;

/** Off every axis, and upward whether y or z is up, so that it finds the water above a diver. */
const OUTWARD = Vec3.of([0.31, 0.72, 0.62]).normalize();

const UNKNOWN = 0, OPAQUE = 1, MIXED = 2;

const numbers = new Float64Array(7), words = new Int32Array(numbers.buffer);

/** A number in [0, 1) from a ray and a place on it alone, and so the same under any accelerator. */
function hashOf({ origin: o, direction: d }: Ray, t: number): number {
  numbers[0] = o.x, numbers[1] = o.y, numbers[2] = o.z, numbers[6] = t;
  numbers[3] = d.x, numbers[4] = d.y, numbers[5] = d.z;
  let hash = 0x2545f491;
  for (let i = 0; i < words.length; i++) {
    hash = Math.imul(hash ^ words[i], 0x7feb352d);
    hash ^= hash >>> 15;
  }
  return (Math.imul(hash, 0x735a2d97) >>> 2) * 2 ** -30;
}

/** The eye passes a single-sided face from behind, and shadow rays from what it sees pass back out. */
function isCulled({ kind, behindCulled }: Ray, { material, front }: Surface): boolean {
  if (material!.singleSided !== true) return false;
  return front ? behindCulled && kind === RayKind.shadow : kind === RayKind.eye;
}

/** Of faces that coincide, the one that stops most is described. No rule depends on their order. */
function rankOf({ material }: FoundFace): number {
  if (material.invisible) return 0;
  if (material.interior) return 1;
  if (material.transmittance) return 2;
  // A cut-out that is there lies on the surface behind it, as a decal does.
  return material.emission ? 5 : material.opacity ? 4 : 3;
}

function outranks(a: FoundFace, b: FoundFace): boolean {
  if (rankOf(a) !== rankOf(b) || !a.interior || !b.interior) return rankOf(a) > rankOf(b);
  const { priority: first = -Infinity } = a.interior, { priority: second = -Infinity } = b.interior;
  if (first !== second) return first > second;
  return a.entering === b.entering ? a.interior.ior > b.interior.ior : a.entering;
}

/**
 * A world in which the nearest surface is not always the answer: it has cut-outs, glass, media or
 * lamps that are flush with something. It moves a ray's range on and searches again, so accelerators
 * know nothing of this.
 */
export class LayeredWorld extends SceneWorld {
  override readonly layered: boolean;
  override readonly nested: boolean;
  readonly #primitives: Primitives;
  readonly #materials: MaterialIndex;
  readonly #coincident: CoincidentFaces;
  /** Boxes around the lamps that coincide with another surface. */
  readonly #flush: readonly Bounds[];
  /** By object, whether all of it stops every ray. */
  readonly #opaque: Uint8Array;
  readonly #face = new FoundFace();
  readonly #surface = new Surface();
  readonly #color = new Color();
  /** The opacity of the face last looked at. It is a field because a returned double is boxed. */
  #opacity = 1;
  /** The point that `enclosing` was last asked about, which for most cameras never changes. */
  readonly #probe = new Ray();
  readonly #enclosing: FoundFace[] = [];
  readonly #spare: FoundFace[] = [];

  constructor(parts: WorldParts, layered: boolean, nested: boolean) {
    super(parts);
    this.layered = layered;
    this.nested = nested;
    this.#primitives = parts.primitives;
    this.#materials = parts.materials;
    this.#coincident = new CoincidentFaces(this.objects, this.traversal, this.describe.bind(this));
    this.#flush = parts.emitters?.flush ?? [];
    this.#opaque = new Uint8Array(this.objects.length);
    this.#probe.origin.set(NaN, NaN, NaN);
    this.#probe.direction.copy(OUTWARD);
    this.#probe.kind = RayKind.photon;
  }

  override intersect(ray: Ray, out: Surface, layers = false): Material | undefined {
    // A shadow ray is counted once, by `occluded`, however often it is looked into.
    if (!layers || ray.kind !== RayKind.shadow) this.rays[ray.kind]++;
    const material = this.#find(ray, out, layers);
    if (this.emitters && material?.emission && ray.kind !== RayKind.shadow) {
      this.emitters.setLightPdf(ray, this.hit, out);
    }
    return material;
  }

  override occluded(ray: Ray, layers = false): boolean {
    this.#primitives.blocker = -1;
    if (!super.occluded(ray)) return false;
    const opaque = this.boundary.opaque = !ray.behindCulled &&
      (!this.layered || this.#isOpaque(this.#primitives.blocker));
    if (opaque || layers) return true;
    const { tMax } = ray, blocked = this.#find(ray, this.#surface, false) !== undefined;
    ray.tMax = tMax;
    return blocked;
  }

  /** Sends a ray out of the scene. A face that it leaves by, and did not enter by, holds the point. */
  override enclosing(point: Vec3): readonly Face[] {
    const probe = this.#probe, { origin } = probe, found = this.#enclosing, { boundary } = this;
    if (point.x === origin.x && point.y === origin.y && point.z === origin.z) return found;
    origin.copy(point);
    // The work is not counted, or a heat map would show which pixel each thread began with.
    const { nodeVisits, primitiveTests } = this.cost;
    while (found.length > 0) this.#spare.push(found.pop()!);
    for (probe.tMin = 0, probe.tMax = Infinity; this.#find(probe, this.#surface, true);) {
      for (let i = 0; i < boundary.count; i++) this.#pair(boundary.faces[i] as FoundFace);
      this.#moveOn(probe, this.#surface);
      probe.tMax = Infinity;
    }
    this.cost.nodeVisits = nodeVisits, this.cost.primitiveTests = primitiveTests;
    let kept = 0;
    for (const face of found) {
      if (face.entering) this.#spare.push(face);
      else found[kept++] = face;
    }
    found.length = kept;
    return found.reverse();
  }

  /** Cancels an exit against the same solid's entry, or else notes the face. */
  #pair({ interior, medium, entering }: FoundFace): void {
    const found = this.#enclosing;
    for (let i = found.length - 1; i >= 0 && !entering; i--) {
      if (!found[i].entering || found[i].interior !== interior || found[i].medium !== medium) {
        continue;
      }
      this.#spare.push(found[i]);
      found.copyWithin(i, i + 1).pop();
      return;
    }
    const face = this.#spare.pop() ?? new FoundFace();
    face.interior = interior, face.medium = medium, face.entering = entering;
    found.push(face);
  }

  #find(ray: Ray, out: Surface, layers: boolean): Material | undefined {
    const { hit, boundary } = this, { tMin, tMax } = ray;
    let material: Material | undefined, culled = false;
    while (this.nearest.intersect(ray, hit)) {
      material = this.describe(ray, hit, out)!;
      out.outsideIor = boundary.opacity = 1;
      boundary.count = 0;
      boundary.filter.fill(1);
      out.behindCulled = culled;
      culled ||= isCulled(ray, out);
      if (!isSeeThrough(material) && !isCulled(ray, out) && !this.#isFlush(out.point)) {
        if (out.medium !== undefined) this.#list(this.#face.take(out));
        break;
      }
      const several = this.#coincident.gather(ray, hit, out);
      material = several ? this.#choose(ray, out, layers) : this.#single(ray, out, layers);
      if (material !== undefined) break;
      this.#moveOn(ray, out);
      ray.tMax = tMax;
    }
    ray.tMin = tMin;
    return material;
  }

  /** The material of a face that is alone, unless the ray passes it. */
  #single(ray: Ray, out: Surface, layers: boolean): Material | undefined {
    this.#findOpacity(ray, out, layers);
    const opacity = this.#opacity;
    if (opacity < 1 && !(opacity > (layers ? 0 : hashOf(ray, this.hit.t)))) return undefined;
    if (layers) this.boundary.opacity = opacity;
    this.#list(this.#face.take(out));
    return out.material;
  }

  /** Describes one of several faces, with room for all of them in its error. */
  #choose(ray: Ray, out: Surface, layers: boolean): Material | undefined {
    const { faces, count } = this.#coincident;
    let best: FoundFace | undefined, present = 0, error = 0;
    for (let i = 0; i < count; i++) {
      const face = faces[i];
      error = Math.max(error, face.surface.error);
      this.#findOpacity(ray, face.surface, layers);
      if (this.#opacity < 1 && !(this.#opacity > hashOf(ray, this.hit.t))) continue;
      present |= 1 << i;
      if (best === undefined || outranks(face, best)) best = face;
    }
    const described = best ?? faces[0];
    this.hit.copy(described.hit);
    this.describe(ray, this.hit, out);
    const depth = (faces[count - 1].hit.t - faces[0].hit.t) * out.normal.dot(ray.direction);
    out.error = 2 * (error + Math.abs(depth));
    ray.tMax = this.hit.t;
    if (best === undefined) return undefined;
    this.#list(best);
    for (let i = 0; i < count; i++) {
      if (present >> i & 1 && faces[i] !== best) this.#join(faces[i], out);
    }
    return best.material;
  }

  /** Lets a face that is not described have its say: its index on the other side, and its tint. */
  #join(face: FoundFace, described: Surface): void {
    const { material, interior, surface } = face;
    this.#list(face);
    if (interior && face.entering !== described.front) described.outsideIor = interior.ior;
    if (!material.transmittance || material.invisible) return;
    // Between equal indices nothing is reflected, which leaves the tint alone.
    surface.outsideIor = interior?.ior ?? 1;
    material.transmittance(surface, this.#color);
    this.boundary.filter.multiply(this.#color);
  }

  #list(face: FoundFace): void {
    const { boundary } = this;
    if (face.interior !== undefined || face.medium !== undefined) {
      boundary.faces[boundary.count++] = face;
    }
  }

  #findOpacity(ray: Ray, surface: Surface, layers: boolean): void {
    const { opacity, invisible } = surface.material!;
    if (isCulled(ray, surface) || invisible && !(layers && surface.medium)) this.#opacity = 0;
    else if (opacity === undefined) this.#opacity = 1;
    else {
      opacity.evaluate(surface, this.#color);
      this.#opacity = Math.min(this.#color.r, 1);
    }
  }

  #moveOn(ray: Ray, { normal, error }: Surface): void {
    const slope = Math.max(
      Math.abs(normal.dot(ray.direction)),
      LEAST_COSINE * ray.direction.norm1(),
    );
    ray.tMin = this.hit.t + 2 * error / slope;
  }

  #isFlush(point: Vec3): boolean {
    const boxes = this.#flush;
    for (let i = 0; i < boxes.length; i++) if (boxes[i].contains(point)) return true;
    return false;
  }

  /** Whether a primitive surely stops every ray. -1 stands for one that is not known. */
  #isOpaque(id: number): boolean {
    if (id < 0) return false;
    const index = this.#primitives.shapeOf(id), object = this.objects[index];
    if (this.#opaque[index] === UNKNOWN) {
      this.#opaque[index] = this.#materials.some(object, isSeeThrough) ? MIXED : OPAQUE;
    }
    if (this.#opaque[index] === OPAQUE) return true;
    const own = object.shape.material?.(id - this.#primitives.firstOf(index));
    return own !== undefined && !isSeeThrough(object.material ?? own);
  }
}
