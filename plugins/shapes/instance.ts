import { definePlugin, type SceneObject, schema, type Shape } from "../../core/mod.ts";
import { Aggregate } from "./_solids/aggregate.ts";

/** All instances of a definition are one shape. Only the transforms around it differ. */
const shapes = new WeakMap<SceneObject, Shape>();

export default definePlugin({
  api: 1,
  kind: "shape",
  name: "instance",
  description: "A copy of an entry in `definitions`. All copies share one set of geometry and " +
    "one search structure. The instance's material applies wherever the definition has none.",
  parameters: {
    of: schema.required(schema.definition, "The name of the definition."),
  },
  create({ of }, context): Shape {
    const definition = context.object(of);
    const shape = shapes.get(definition) ?? new Aggregate([definition], context);
    shapes.set(definition, shape);
    return shape;
  },
});
