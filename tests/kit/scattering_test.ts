import { assert, assertAlmostEquals, assertEquals } from "@std/assert";
import { it } from "@std/testing/bdd";
import { type Bsdf, Color, type Context, type Material, Vec3 } from "../../core/mod.ts";
import {
  fresnelConductor,
  fresnelDielectric,
  Ggx,
  withCommonParameters,
} from "../../kit/scattering.ts";
import { seenAt } from "../plugins/materials/_measures.ts";

it("fresnelConductor agrees with Fresnel's equations in complex numbers", () => {
  for (const [eta, k] of [[0.2, 3.9], [1.657, 9.2], [2.5, 0], [0.7, 0]]) {
    for (const cosine of [1, 0.8, 0.3, 0.01]) {
      // With ε = (eta + ik)² and w = √(ε - sin²θ): rs = (cos - w) / (cos + w), rp = (ε cos - w) / (ε cos + w).
      const [re, im] = [eta * eta - k * k, 2 * eta * k], under = re - 1 + cosine * cosine;
      const size = Math.sqrt(Math.hypot(under, im)), angle = Math.atan2(im, under) / 2;
      const [a, b] = [size * Math.cos(angle), size * Math.sin(angle)];
      const share = (x: number, y: number) =>
        ((x - a) ** 2 + (y - b) ** 2) / ((x + a) ** 2 + (y + b) ** 2);
      const expected = (share(cosine, 0) + share(re * cosine, im * cosine)) / 2;
      assertAlmostEquals(fresnelConductor(cosine, eta, k), expected, 1e-12);
      if (k === 0) assertAlmostEquals(fresnelDielectric(cosine, eta), expected, 1e-12);
    }
  }
});

it("the visible normals of Ggx integrate to 1, stretched or not", () => {
  const ggx = new Ggx(), facet = new Vec3(), steps = 200;
  for (const [along, across] of [[0.6, 0.6], [0.9, 0.4], [0.4, 0.9]]) {
    ggx.place(seenAt(0.4), new Color().fill(along), new Color().fill(across), Vec3.of([2, 1, 5]));
    let sum = 0;
    for (let i = 0.5; i < steps; i++) {
      for (let j = 0.5; j < steps; j++) {
        const theta = Math.PI / 2 * i / steps,
          phi = 2 * Math.PI * j / steps,
          sine = Math.sin(theta);
        ggx.meet(facet.set(sine * Math.cos(phi), sine * Math.sin(phi), Math.cos(theta)));
        sum += sine * ggx.pdf;
      }
    }
    assertAlmostEquals(sum * (Math.PI / steps) ** 2, 1, 1e-3);
  }
});

it("withCommonParameters keeps every member of a material, known to it or not", () => {
  class Stranger implements Material {
    readonly #bsdf = {} as Bsdf;
    readonly interior = { ior: 2 };
    get answer() {
      return 42;
    }
    at() {
      return this.#bsdf;
    }
    future() {
      return this.#bsdf;
    }
  }
  const base = new Stranger(), context = {} as Context;
  assert(withCommonParameters(base, {}, context) === base);
  const wrapped = withCommonParameters(base, { singleSided: true }, context) as Stranger & Material;
  assertEquals([wrapped.singleSided, wrapped.interior, wrapped.answer], [true, { ior: 2 }, 42]);
  assert(wrapped.future() === base.at());
  assert(wrapped.textured, "a material that promises nothing may read u and v");
});
