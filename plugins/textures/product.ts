import { Color, definePlugin, schema, type Texture } from "../../core/mod.ts";
import { folded } from "./_constants.ts";

export default definePlugin({
  api: 1,
  kind: "texture",
  name: "product",
  description: "Colours or textures multiplied together, channel by channel.",
  parameters: {
    factors: schema.required(schema.list(schema.texture, 1), "What is multiplied."),
  },
  examples: [{ factors: [{ type: "checker", size: 0.5 }, "#ffb060"] }],

  create(params, context): Texture {
    const factors = params.factors.map((factor) => context.texture(factor)), value = new Color();
    return folded({
      evaluate(surface, out): void {
        factors[0].evaluate(surface, out);
        for (let i = 1; i < factors.length; i++) {
          factors[i].evaluate(surface, value);
          out.multiply(value);
        }
      },
    }, factors);
  },
});
