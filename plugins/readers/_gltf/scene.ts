import {
  type Choice,
  type ModelScene,
  type SceneAsset,
  type Shot,
  Vec3,
} from "../../../core/mod.ts";
import { Animation } from "./animation.ts";
import { aimOf, aspectOf, cameraOf } from "./cameras.ts";
import type { Document } from "./document.ts";
import { exposureFor } from "./exposure.ts";
import { lightsOf } from "./lights.ts";
import { Materials } from "./materials.ts";
import { ObjectMaker, pointsOf, surfacesOf } from "./objects.ts";
import { boundsOf, outlineOf } from "./outline.ts";
import { type MaterialSet, type Part, PartFinder } from "./parts.ts";
import type { Pose } from "./scene_graph.ts";
import type { CameraEntry } from "./schema.ts";
import { follow } from "./validation.ts";

/** The poses of an animation that its outline is taken from, so that one view holds them all. */
const OUTLINED_POSES = 16;

/** The longer side of the picture, where a camera gives its shape. */
const LONGER_SIDE = 800;

const STORED_POSE: Pose = new Map();

/** What all the frames of one animation have in common. */
interface Take {
  readonly animation: Animation | undefined;
  readonly materialSet: MaterialSet;
  /** The objects that do not move. */
  readonly still: readonly Choice[];
  readonly outline: readonly Float64Array[];
  readonly center: Vec3;
  readonly exposure: number;
}

/** A glTF file as a whole scene, with its cameras, lights, variants and animations. */
export class GltfScene implements ModelScene {
  readonly cameras: readonly string[];
  readonly animations: readonly string[];
  readonly variants: readonly string[];
  readonly #document: Document;
  readonly #finder: PartFinder;
  readonly #maker: ObjectMaker;
  readonly #cameras: readonly { node: number; entry: CameraEntry }[];
  readonly #takes = new Map<string, Take>();

  constructor(document: Document) {
    const { model: { nodes, cameras, animations, extensions }, graph } = this.#document = document;
    this.#finder = new PartFinder(document);
    this.#maker = new ObjectMaker(document);
    this.#cameras = graph.drawn.filter((node) => nodes[node].camera !== undefined)
      .map((node) => ({
        node,
        entry: follow(cameras, nodes[node].camera!, `nodes[${node}].camera`),
      }));
    this.cameras = this.#cameras.map(({ node, entry }, i) =>
      nodes[node].name || entry.name || `${i}`
    );
    this.animations = animations.map(({ name }, i) => name || `${i}`);
    this.variants = extensions.KHR_materials_variants.variants.map(({ name }, i) => name || `${i}`);
  }

  async shoot(shot: Shot): Promise<SceneAsset> {
    const key = [shot.camera, shot.animation, shot.variant, shot.time === undefined].join();
    if (!this.#takes.has(key)) this.#takes.set(key, await this.#prepare(shot));
    const { animation, materialSet, still, outline, center, exposure } = this.#takes.get(key)!;
    const pose = animation?.poseAt(shot.time!) ?? STORED_POSE;
    const moving = animation ? await this.#movingParts(animation, pose, materialSet) : [];
    const world = this.#document.graph.worldMatrices(pose),
      lights = lightsOf(this.#document, world);
    const camera = shot.camera === undefined ? undefined : this.#cameras[shot.camera];
    const aspect = camera && aspectOf(camera.entry);
    const manifest = {
      objects: [...still, ...this.#maker.moving(moving)],
      image: { exposure, ...aspect && sizeFor(aspect) },
      ...camera && { camera: cameraOf(camera.entry, world[camera.node], camera.node, center) },
      ...lights.length > 0 && { lights: lights.map((light) => light.choice) },
    };
    return { kind: "scene", manifest, outline, duration: animation?.duration || undefined };
  }

  async #prepare({ time, camera, variant, animation: chosen }: Shot): Promise<Take> {
    const document = this.#document;
    const plays = time !== undefined && this.animations.length > 0;
    const animation = plays ? new Animation(document, chosen) : undefined;
    const pose = animation?.poseAt(0) ?? STORED_POSE, world = document.graph.worldMatrices(pose);
    const setFor = (exposure: number): MaterialSet => ({
      materials: new Materials(document, { occlusion: true, white: 2 ** -exposure }),
      variant,
    });

    let materialSet = setFor(0), parts = await this.#finder.find(pose, materialSet);
    const eye = camera === undefined ? undefined : this.#cameras[camera].node;
    const exposure = exposureFor(
      lightsOf(document, world),
      surfacesOf(parts, document),
      eye === undefined ? undefined : aimOf(world[eye], eye),
    );
    if (exposure !== 0) parts = await this.#finder.find(pose, materialSet = setFor(exposure));

    const surfaces = surfacesOf(parts, document);
    const resting = surfaces.filter((part) => !animation || !moves(part, animation));
    const points = surfaces.length === 0 ? pointsOf(parts) : undefined;
    const still = points
      ? [{ type: "particles", file: { name: document.name, asset: points } }]
      : this.#maker.still(resting);
    const outline = [points?.positions ?? outlineOf(surfaces)];
    for (let i = 1; animation && i <= OUTLINED_POSES; i++) {
      const later = animation.poseAt(animation.duration * i / OUTLINED_POSES);
      outline.push(outlineOf(await this.#movingParts(animation, later, materialSet)));
    }
    return {
      animation,
      materialSet,
      still,
      outline,
      center: boundsOf(outline[0]).center(new Vec3()),
      exposure,
    };
  }

  async #movingParts(animation: Animation, pose: Pose, materialSet: MaterialSet): Promise<Part[]> {
    const parts = surfacesOf(await this.#finder.find(pose, materialSet), this.#document);
    return parts.filter((part) => moves(part, animation));
  }
}

/** A deformed part counts as moving, since its joints may be. */
function moves({ node, deformed }: Part, { moved }: Animation): boolean {
  return deformed || moved.has(node);
}

function sizeFor(aspect: number): { width: number; height: number } {
  const width = LONGER_SIDE * Math.min(aspect, 1);
  return { width: Math.round(width), height: Math.round(width / aspect) };
}
