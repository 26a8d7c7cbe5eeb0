/** Turns a glTF camera into `pinhole` or `orthographic`. It looks along its node's -z, with +y up. */
import { type Choice, InputError, Vec3 } from "../../../core/mod.ts";
import { mapPoint, mapVector, type Matrix } from "../../../kit/transform.ts";
import type { CameraEntry } from "./schema.ts";

/** Where a node is, and which way its -z points, as cameras and lights use it. */
export function aimOf(matrix: Matrix, node: number): { position: Vec3; forward: Vec3 } {
  const position = mapPoint(matrix, new Vec3(), new Vec3());
  const forward = mapVector(matrix, Vec3.of([0, 0, -1]), new Vec3()).normalize();
  if (!Number.isFinite(position.norm1() + forward.norm1())) {
    throw new InputError(`nodes[${node}] has no finite place`);
  }
  return { position, forward: forward.norm1() > 0 ? forward : forward.set(0, 0, -1) };
}

/** The picture's width over its height, if the camera says. */
export function aspectOf({ perspective, orthographic }: CameraEntry): number | undefined {
  const aspect = perspective?.aspectRatio ??
    (orthographic && Math.abs(orthographic.xmag / orthographic.ymag));
  return aspect && aspect > 0.01 && aspect < 100 ? aspect : undefined;
}

/** `at` is put level with `center`, the middle of the model, so that a preview orbits the model. */
export function cameraOf(entry: CameraEntry, matrix: Matrix, node: number, center: Vec3): Choice {
  const { position, forward } = aimOf(matrix, node), { perspective, orthographic } = entry;
  const toCenter = new Vec3().copy(center).subtract(position);
  const depth = Math.max(toCenter.dot(forward), toCenter.length() / 2) || 1;
  const placement = {
    from: position.toArray(),
    at: new Vec3().copy(position).addScaled(forward, depth).toArray(),
    up: upOf(matrix, forward)?.toArray(),
  };
  if (perspective) {
    return {
      type: "pinhole",
      ...placement,
      fov: perspective.yfov * 180 / Math.PI,
      near: perspective.znear,
    };
  }
  if (!orthographic?.ymag) throw new InputError(`the camera of nodes[${node}] has no projection`);
  return {
    type: "orthographic",
    ...placement,
    height: 2 * Math.abs(orthographic.ymag),
    near: orthographic.znear,
  };
}

/** The scene's +y if the camera is not rolled, since turntables and previews turn about `up`. */
function upOf(matrix: Matrix, forward: Vec3): Vec3 | undefined {
  const top = mapVector(matrix, Vec3.of([0, 1, 0]), new Vec3()).normalize();
  const right = new Vec3().cross(forward, top);
  if (!(right.length() > 1e-6)) return undefined;
  return Math.abs(right.y) < 1e-6 && top.y > 1e-3 ? top.set(0, 1, 0) : top;
}
