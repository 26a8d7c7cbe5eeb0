import { Color, definePlugin, schema, type Surface, type Texture } from "../../core/mod.ts";
import { Blend } from "./_blend.ts";
import { folded } from "./_constants.ts";

class Mix extends Blend {
  readonly #amount: Texture;
  readonly #value = new Color();

  constructor(first: Texture, second: Texture, amount: Texture) {
    super(first, second);
    this.#amount = amount;
  }

  protected measure(surface: Surface): void {
    this.#amount.evaluate(surface, this.#value);
    this.share = this.#value.r;
  }
}

export default definePlugin({
  api: 1,
  kind: "texture",
  name: "mix",
  description: "Two colours or textures in proportion. It also maps a texture's 0 and 1 to any " +
    "two values.",
  parameters: {
    first: schema.optional(schema.texture, "The value where `amount` is 0.", 0),
    second: schema.optional(schema.texture, "The value where `amount` is 1.", 1),
    amount: schema.optional(schema.texture, "The share of the second.", 0.5),
  },
  examples: [{ first: "#203060", second: "#f0c060", amount: { type: "noise" } }],

  create(params, context): Texture {
    const inputs = [params.first, params.second, params.amount].map((of) => context.texture(of));
    return folded(new Mix(inputs[0], inputs[1], inputs[2]), inputs);
  },
});
