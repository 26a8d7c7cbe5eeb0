/**
 * The plugins that the one under test is given to work with. They rest on the core alone, so that no
 * fault in a built-in or in the kit can hide one, or be taken for one.
 */
import {
  type Bsdf,
  Color,
  definePlugin,
  type Light,
  type Material,
  type Plugin,
  RayKind,
  type Sampler,
  schema,
  type Shape,
  type Triple,
  Vec3,
} from "../../core/mod.ts";
import { spheres } from "./accelerator_shapes.ts";
import { toDirection } from "./chi_square.ts";

/** The name of each, whatever its kind. */
export const STAND_IN = "stand-in";

const { boolean, color, optional, positive, vector } = schema;

function anyDirection(sampler: Sampler, out: Vec3): Vec3 {
  sampler.next();
  return toDirection(sampler.u, sampler.v, out);
}

function ball(radius: number): Shape {
  return {
    ...spheres([[0, 0, 0]], radius),
    surface(_ray, _hit, out): void {
      out.normal.copy(out.point).normalize();
      out.error += 1e-12 * radius;
    },
    area: () => 4 * Math.PI * radius * radius,
    sample(_, sampler, out): void {
      out.point.copy(anyDirection(sampler, out.normal)).scale(radius);
      out.error = 1e-12 * radius;
    },
  };
}

/** A uniform direction plus the normal is distributed as the cosine. */
function lambert(albedo: Color, normal: Vec3): Bsdf {
  return {
    albedo,
    specular: false,
    evaluate(toLight, out): void {
      out.pdf = Math.max(0, normal.dot(toLight)) / Math.PI;
      out.weight.copy(albedo).scale(out.pdf);
    },
    sample(sampler, out): boolean {
      out.pdf = anyDirection(sampler, out.direction).add(normal).normalize().dot(normal) / Math.PI;
      out.weight.copy(albedo);
      out.kind = RayKind.diffuse;
      return out.pdf > 0;
    },
  };
}

function mirror(tint: Color, normal: Vec3, toViewer: Vec3): Bsdf {
  return {
    albedo: new Color(),
    specular: true,
    evaluate: (_, out) => void out.weight.fill(out.pdf = 0),
    sample(_, out): boolean {
      out.direction.copy(toViewer).scale(-1).addScaled(normal, 2 * normal.dot(toViewer));
      out.weight.copy(tint);
      out.pdf = 0;
      out.kind = RayKind.reflect;
      return true;
    },
  };
}

function material(albedo: Color, glow: Color, specular: boolean): Material {
  const normal = new Vec3(), toViewer = new Vec3(), strength = glow.luminance();
  const bsdf = specular ? mirror(albedo, normal, toViewer) : lambert(albedo, normal);
  return {
    at(surface): Bsdf {
      normal.copy(surface.shading);
      toViewer.copy(surface.toViewer);
      return bsdf;
    },
    emission: strength > 0 ? { strength, radiance: (_, out) => void out.copy(glow) } : undefined,
  };
}

function pointLight(position: Triple, intensity: Color): Light {
  return {
    power: 4 * Math.PI * intensity.luminance(),
    sample({ point }, _, out): boolean {
      out.distance = out.direction.set(...position).subtract(point).length();
      out.direction.normalize();
      out.weight.copy(intensity).scale(out.distance ** -2);
      out.pdf = 0;
      return true;
    },
    emit(sampler, ray, flux): boolean {
      ray.origin.set(...position);
      anyDirection(sampler, ray.direction);
      flux.copy(intensity).scale(4 * Math.PI);
      return true;
    },
  };
}

function uniformSky(radiance: Color): Light {
  return {
    power: 4 * Math.PI * Math.PI * radiance.luminance(),
    sample(_, sampler, out): boolean {
      anyDirection(sampler, out.direction);
      out.distance = Infinity;
      out.pdf = 1 / (4 * Math.PI);
      out.weight.copy(radiance).scale(1 / out.pdf);
      return true;
    },
    escape(_, out): void {
      out.weight.copy(radiance);
      out.pdf = 1 / (4 * Math.PI);
    },
  };
}

const common = { api: 1, name: STAND_IN } as const;

export const STAND_INS = [
  definePlugin({
    ...common,
    kind: "shape",
    description: "A ball around the origin.",
    parameters: { radius: optional(positive, "Its radius.", 1) },
    create: ({ radius }) => ball(radius),
  }),
  definePlugin({
    ...common,
    kind: "material",
    description: "A matt surface or a mirror, which may glow.",
    parameters: {
      albedo: optional(color, "The share of light that it returns.", 0),
      glow: optional(color, "The radiance that it emits.", 0),
      specular: optional(boolean, "Whether it is a mirror.", false),
    },
    create: ({ albedo, glow, specular }) => material(Color.of(albedo), Color.of(glow), specular),
  }),
  definePlugin({
    ...common,
    kind: "light",
    description: "A point light, or with no position a uniform sky.",
    parameters: {
      position: optional(vector, "Where it is."),
      strength: optional(color, "Its intensity, or its radiance.", 1),
    },
    create: ({ position, strength }) =>
      position ? pointLight(position, Color.of(strength)) : uniformSky(Color.of(strength)),
  }),
  definePlugin({
    ...common,
    kind: "reader",
    description: "A picture of four pixels, or a volume of eight samples.",
    parameters: {},
    create: () => ({
      read: ({ bytes }) =>
        bytes.length === 12 ? { kind: "image", width: 2, height: 2, pixels: bytes.slice() } : {
          kind: "volume",
          size: [2, 2, 2],
          samples: bytes.slice(),
          origin: [-1, -1, -1],
          axes: [[2, 0, 0], [0, 2, 0], [0, 0, 2]],
          slope: 1 / 140,
          intercept: 0,
        },
    }),
  }),
] as Plugin[];

/** A file for the reader above, with a picture or a volume in it. */
export function standInFile(kind: "image" | "volume"): { name: string; bytes: Uint8Array } {
  const length = kind === "image" ? 12 : 8;
  return { name: `${kind}.${STAND_IN}`, bytes: Uint8Array.from({ length }, (_, i) => 20 * i) };
}
