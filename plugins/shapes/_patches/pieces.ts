import { checkLimit, shared } from "../../../core/mod.ts";
import { Region } from "./region.ts";
import type { ParametricSurface } from "./surface.ts";

/** A surface cut into nearly flat pieces, for the scene's accelerator to sort. */
export interface Pieces {
  readonly charts: Int32Array;
  /** u0, u1, v0 and v1 of each. */
  readonly regions: Float64Array;
  /** The lowest and the highest corner of each one's box. */
  readonly boxes: Float64Array;
  /** The most that rounding moves a point of each. */
  readonly noises: Float64Array;
}

/** A piece is flat enough when its slack is at most this share of its size. */
const FLATNESS = 0.12;

/** How to cut. The hooks may change the surface's `chart` and `noise`. */
export interface Cutting {
  readonly charts: number;
  /** A chart's domain is halved at most this often. */
  readonly depth: number;
  /** Runs before a region is enclosed. */
  prepare(region: Region): void;
  /** Runs on a region that is still not flat at the greatest depth, and may enclose it anew. */
  giveUp?(region: Region): void;
}

/** Adaptive subdivision of each chart's domain. */
export function cutIntoPieces(surface: ParametricSurface, cutting: Cutting): Pieces {
  const charts: number[] = [], regions: number[] = [], boxes: number[] = [], noises: number[] = [];

  function visit(chart: number, region: Region, depth: number): void {
    surface.chart = chart;
    cutting.prepare(region);
    if (!surface.enclose(region)) return;
    const { smooth, slack, armU, armV, box, longerInU } = surface;
    const isFlat = smooth && slack.norm1() <= FLATNESS * (armU.norm1() + armV.norm1());
    if (!isFlat && depth < cutting.depth) {
      visit(chart, region.halve(longerInU, new Region()), depth + 1);
      return visit(chart, region, depth + 1);
    }
    if (!isFlat) cutting.giveUp?.(region);
    checkLimit("primitives", charts.push(surface.chart));
    regions.push(region.u0, region.u1, region.v0, region.v1);
    boxes.push(...box.min.toArray(), ...box.max.toArray());
    noises.push(surface.noise);
  }

  for (let chart = 0; chart < cutting.charts; chart++) {
    visit(chart, new Region().copy(surface.domain), 0);
  }
  return {
    charts: shared(Int32Array, charts),
    regions: shared(Float64Array, regions),
    boxes: shared(Float64Array, boxes),
    noises: shared(Float64Array, noises),
  };
}
