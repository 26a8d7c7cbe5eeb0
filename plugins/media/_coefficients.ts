import { schema } from "../../core/mod.ts";

/** The parameters that say what a medium is made of. */
export const coefficientParameters = {
  absorption: schema.optional(schema.color, "The share absorbed for each unit of length.", 0),
  scattering: schema.optional(schema.color, "The share scattered for each unit of length.", 1),
  anisotropy: schema.optional(
    schema.between(-0.999, 0.999),
    "Henyey–Greenstein's g: 0 scatters evenly, and haze or cloud, at about 0.8, mostly forward.",
    0,
  ),
};
