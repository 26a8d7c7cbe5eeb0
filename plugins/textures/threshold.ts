import { definePlugin, schema, type Texture } from "../../core/mod.ts";
import { folded } from "./_constants.ts";

export default definePlugin({
  api: 1,
  kind: "texture",
  name: "threshold",
  description: "1 where a texture reaches a level, and 0 elsewhere. As an `opacity` it gives a " +
    "cut-out a hard edge.",
  parameters: {
    input: schema.required(schema.texture, "What is compared."),
    level: schema.optional(schema.number, "The least value that gives 1.", 0.5),
  },
  examples: [{ input: { type: "noise", size: 0.5 } }],

  create(params, context): Texture {
    const input = context.texture(params.input), { level } = params;
    return folded({
      evaluate(surface, out): void {
        input.evaluate(surface, out);
        out.fill(out.r >= level ? 1 : 0);
      },
    }, [input]);
  },
});
