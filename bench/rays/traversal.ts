import {
  type Accelerator,
  intersectTriangle,
  Primitives,
  type Shape,
  type Traversal,
  triangleBounds,
  type Triangles,
} from "../../core/mod.ts";
import { mapOf, validate } from "../../host/manifest/validate.ts";
import { Registry } from "../../host/registry/registry.ts";

/** A built-in accelerator with its default parameters. */
export async function acceleratorCalled(name: string): Promise<Accelerator> {
  const plugin = await new Registry().find("accelerator", name);
  const params = validate(mapOf(plugin.parameters), {}, { name, origin: [] });
  return plugin.create(params, undefined, undefined) as Accelerator;
}

/** Builds a search of some triangles, through the public interface alone. */
export function traversalOf(triangles: Triangles, accelerator: Accelerator): Traversal {
  const shape: Shape = {
    count: triangles.indices.length / 3,
    triangles,
    bounds: (primitive, out) => triangleBounds(triangles, primitive, out),
    intersect: (primitive, ray, hit) => intersectTriangle(triangles, primitive, ray, hit),
    surface: () => {},
  };
  const primitives = new Primitives([shape]);
  return accelerator.attach(accelerator.build(primitives), primitives);
}
