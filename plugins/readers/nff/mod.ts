import { definePlugin } from "../../../core/mod.ts";
import { warnOnce } from "../../../kit/parsing.ts";
import { NffParser } from "./parser.ts";

export default definePlugin({
  api: 1,
  kind: "reader",
  name: "nff",
  description: "Whole scenes in Eric Haines's Neutral File Format. They are traced by the rules " +
    "of his Standard Procedural Databases, so the ray counts can be compared with published ones.",
  parameters: {},
  create: () => ({ read: (file) => new NffParser(file.text(), warnOnce(file)).parse() }),
});
