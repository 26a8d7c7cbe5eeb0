import { assert, assertAlmostEquals, assertEquals } from "@std/assert";
import { it } from "@std/testing/bdd";
import { Color, Scatter } from "../../core/mod.ts";
import { AlbedoTable, DiffuseLobe, GgxLobe, LobeSum, SchlickFresnel } from "../../kit/lobes.ts";
import { meanWeight, seenAt } from "../plugins/materials/_measures.ts";

it("an AlbedoTable works out only the rows that are read, once for all its users", () => {
  const asked = new Set<number>();
  let calls = 0;
  const albedo = (
    roughness: number,
    cosine: number,
  ) => (calls++, asked.add(roughness), roughness * Math.sqrt(cosine));
  const [first, second] = [new AlbedoTable(albedo), new AlbedoTable(albedo)];
  assertEquals(calls, 0);
  first.select(0.31 ** 2);
  const once = calls;
  second.select(0.31 ** 2);
  assertEquals([asked.size, calls], [2, once]);
  assertAlmostEquals(second.at(-0.49), 0.31 * 0.7, 1e-12);
  assertAlmostEquals(second.mean, 0.31 * 0.8, 1e-6);
});

it("the roughest GGX loses ln 2 head on", () => {
  assertAlmostEquals(GgxLobe.loss(1, 1), Math.LN2, 1e-3);
});

it("a LobeSum samples matt and mirror-like lobes together without bias", () => {
  const fresnel = new SchlickFresnel(), mirror = new GgxLobe(fresnel), matt = new DiffuseLobe();
  const surface = seenAt(1), sum = new LobeSum([matt, mirror]), ray = new Scatter();
  fresnel.headOn.fill(0.1);
  matt.reflectance.fill(0.6);
  matt.place(surface);
  mirror.facets.place(surface, new Color());
  mirror.update();
  assert(!sum.update(surface).specular && sum.reflection(ray) && !sum.refraction(new Scatter()));
  assertEquals([ray.weight.g, sum.albedo.g, sum.reflectance.g], [0.1, 0.6, 0.7]);
  assertAlmostEquals(meanWeight((sampler, out) => sum.sample(sampler, out)), 0.7, 1e-3);
});
