import {
  type Bounds,
  Color,
  type Light,
  type LightSample,
  type Ray,
  type Sampler,
  type Surface,
  Vec3,
} from "../../../core/mod.ts";
import { Cone, sampleDisk } from "../../../kit/sampling.ts";

/** A disk in the sky, too small for bounced rays to find without specks. */
export class Sun implements Light {
  readonly sampledOnly = true;
  readonly power: number = 0;
  readonly #disk: Cone;
  readonly #cosEdge: number = 1;
  readonly #irradiance: Color;
  /** Photons start on a disk that faces the scene and covers its bounding sphere. */
  readonly #center = new Vec3();
  readonly #radius: number = 0;
  readonly #across = new Vec3();
  readonly #along = new Vec3();

  /** `degrees` is its apparent diameter. */
  constructor(toSun: Vec3, degrees: number, irradiance: Color, scene: Bounds) {
    this.#cosEdge = Math.cos(degrees * Math.PI / 360);
    this.#disk = new Cone(toSun, this.#cosEdge);
    this.#irradiance = irradiance;
    this.#radius = scene.radius();
    scene.center(this.#center).addScaled(toSun, 2 * this.#radius);
    toSun.basis(this.#across, this.#along);
    this.power = irradiance.luminance() * Math.PI * this.#radius ** 2;
  }

  sample(_surface: Surface, sampler: Sampler, out: LightSample): boolean {
    sampler.next();
    this.#disk.sample(sampler, out.direction);
    out.distance = Infinity;
    out.weight.copy(this.#irradiance);
    out.pdf = 0;
    return true;
  }

  escape(direction: Vec3, out: LightSample): void {
    const { axis, solidAngle } = this.#disk;
    out.weight.copy(this.#irradiance).scale(
      axis.dot(direction) > this.#cosEdge ? 1 / solidAngle : 0,
    );
    out.pdf = 0;
  }

  emit(sampler: Sampler, ray: Ray, flux: Color): boolean {
    const radius = this.#radius;
    sampler.next();
    const { x, y } = sampleDisk(sampler, ray.origin);
    ray.origin.copy(this.#center).addScaled(this.#across, x * radius).addScaled(
      this.#along,
      y * radius,
    );
    sampler.next();
    this.#disk.sample(sampler, ray.direction).scale(-1);
    flux.copy(this.#irradiance).scale(Math.PI * radius * radius);
    return true;
  }
}
