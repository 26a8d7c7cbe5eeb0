import {
  type Bsdf,
  Color,
  type Light,
  LightSample,
  type Material,
  Ray,
  RayKind,
  type Sampler,
  Scatter,
  Surface,
  type TransportWorld,
  type View,
} from "../../core/mod.ts";
import { InteriorStack, leaks, passThrough, ShadowTester } from "../../kit/lighting.ts";
import { IndependentSampler, powerHeuristic } from "../../kit/sampling.ts";
import { evaluateForRadiance, type PathState } from "./_path_state.ts";
import { Portals } from "./_portals.ts";

/** The strongest light that is infinitely far and that no ray can hit. */
function findSun({ lights }: TransportWorld): Light | undefined {
  const arrival = new LightSample(), surface = new Surface(), sampler = new IndependentSampler();
  const isSun = (light: Light): boolean =>
    !light.bounds && light.power > 0 && !!light.sample?.(surface, sampler, arrival) &&
    arrival.pdf === 0 && arrival.distance === Infinity;
  return lights.filter(isSun).sort((a, b) => b.power - a.power).at(0);
}

/**
 * A room is lit less by the sun than by the patch that it throws, which few bounced rays find. So each
 * vertex also sends a ray at that patch, and takes the sunlight where it lands: next-event estimation
 * over two segments, weighed by MIS against the path's own next vertex.
 */
export class SunPatches {
  readonly sun: Light;
  readonly #world: TransportWorld;
  readonly #passesGlass: boolean;
  readonly #shadows: ShadowTester;
  readonly #stack: InteriorStack;
  #patches: Portals | undefined;

  readonly #ray = new Ray();
  readonly #surface = new Surface();
  readonly #arrival = new LightSample();
  readonly #scatter = new Scatter();
  readonly #passed = new Color();

  /** Undefined if there is no small patch of sunlight, or if tints or media lie on the way to it. */
  static find(
    world: TransportWorld,
    view: View,
    hasPhotons: (light: Light) => boolean,
  ): SunPatches | undefined {
    const sun = world.nested ? undefined : findSun(world), sampler = new IndependentSampler();
    if (!sun) return undefined;
    const found = new SunPatches(world, sun, !hasPhotons(sun));
    found.#patches = Portals.find(
      world,
      view,
      (surface) => !!surface && found.#isLit(surface, sampler),
    );
    return found.#patches && found;
  }

  private constructor(world: TransportWorld, sun: Light, passesGlass: boolean) {
    this.sun = sun;
    this.#world = world;
    this.#passesGlass = passesGlass;
    this.#shadows = new ShadowTester(world);
    this.#stack = new InteriorStack(world);
  }

  /** Writes the sunlight that reaches the viewer by way of a patch and then the vertex. It spoils `bsdf`. */
  sample({ surface, filter }: PathState, bsdf: Bsdf, sampler: Sampler, out: Color): boolean {
    const patches = this.#patches!,
      scatter = this.#scatter,
      { direction } = scatter,
      lit = this.#surface;
    if (!patches.sample(surface.point, sampler, direction) || leaks(surface, direction)) {
      return false;
    }
    if (!(out.copy(evaluateForRadiance(bsdf, direction, scatter)).max() > 0)) return false;
    out.scale(powerHeuristic(patches.pdf, scatter.pdf) / patches.pdf);
    if (surface.shading.dot(direction) < 0) out.multiply(filter);
    surface.spawn(direction, RayKind.diffuse, this.#ray);
    const next = this.#land(out)?.at(lit);
    if (next === undefined || next.specular || !this.#isLit(lit, sampler)) return false;
    out.multiply(evaluateForRadiance(next, this.#arrival.direction, scatter));
    out.multiply(this.#arrival.weight);
    return true;
  }

  /** The MIS weight of the sunlight on the viewer's side of a path's own vertex. */
  misWeight({ surface: { toViewer }, previous, bsdfPdf }: PathState): number {
    if (bsdfPdf === 0) return 1;
    const direction = this.#ray.direction.set(-toViewer.x, -toViewer.y, -toViewer.z);
    this.#patches!.findPdf(previous.point, direction);
    return powerHeuristic(bsdfPdf, this.#patches!.pdf);
  }

  /** The first surface along the ray that is no pane. `weight` takes on what the panes leave. */
  #land(weight: Color): Material | undefined {
    for (let material; (material = this.#world.intersect(this.#ray, this.#surface));) {
      if (!material.thin) return material;
      material.transmittance!(this.#surface, this.#passed);
      weight.multiply(this.#passed);
      passThrough(this.#ray, this.#surface);
    }
    return undefined;
  }

  #isLit(surface: Surface, sampler: Sampler): boolean {
    const arrival = this.#arrival;
    return this.sun.sample!(surface, sampler, arrival) &&
      surface.shading.dot(arrival.direction) > 0 &&
      this.#shadows.transmit(surface, arrival, this.#stack, sampler, this.#passesGlass);
  }
}
