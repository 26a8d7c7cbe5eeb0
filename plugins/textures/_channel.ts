import { type Color, schema } from "../../core/mod.ts";

/** A channel of a colour, or its alpha. */
export type Channel = "r" | "g" | "b" | "a";

/** The parameter that picks one. */
export const channelParameter = schema.optional(
  schema.oneOf<Channel>("r", "g", "b", "a"),
  "Uses this channel alone, as a grey. `a` is alpha, and 1 where there is none.",
);

/** Makes a colour the grey of one of its channels. Any other choice leaves it as it is. */
export function isolate(channel: Channel | undefined, color: Color): Color {
  if (channel === undefined || channel === "a") return color;
  return color.fill(channel === "r" ? color.r : channel === "g" ? color.g : color.b);
}
