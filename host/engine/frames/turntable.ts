import { type Camera, Vec3 } from "../../../core/mod.ts";
import { mapPoint, mapVector } from "../../../kit/transform.ts";
import { checkTransform } from "../../manifest/transform.ts";

/**
 * Any camera, carried round the point that it looks at. The scene then seems to turn anticlockwise,
 * as seen from above, and no object has to move.
 */
export function turned(camera: Camera, degrees: number): Camera {
  const { from, at, up } = camera.view;
  const orbit = checkTransform([
    { translate: [-at.x, -at.y, -at.z] },
    { rotate: { axis: up.toArray(), angle: -degrees } },
    { translate: at.toArray() },
  ], ["--turntable"])!;
  return {
    view: { from: mapPoint(orbit, from, new Vec3()), at, up },
    generate(point, sampler, ray): void {
      camera.generate(point, sampler, ray);
      mapPoint(orbit, ray.origin, ray.origin);
      mapVector(orbit, ray.direction, ray.direction);
    },
  };
}
