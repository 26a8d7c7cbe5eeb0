/** Turns what a scene declares into a manifest. */
import type { Choice, EmbeddedAsset, MeshAsset, Triple } from "../../../core/mod.ts";
import { quote } from "../../../kit/parsing.ts";
import { bezierLine } from "./curves.ts";
import { Images } from "./images.ts";
import { Lights } from "./lights.ts";
import { type Dressing, Materials } from "./materials.ts";
import { mediumNamed } from "./media.ts";
import { meanTriangleArea, type Mesh, MESHES, placeMesh, withDefaultUvs } from "./meshes.ts";
import type { Declarations, MediumInterface, ShapeEntity } from "./parser.ts";
import { polarDisk, QUADRICS } from "./quadrics.ts";
import { errorAt, type Place, type Sources } from "./sources.ts";
import { isConstant, Textures } from "./textures.ts";
import { asSteps, isInvertible, meanScale, pointAt } from "./transforms.ts";
import { gainOf, viewOf } from "./view.ts";

/** The objects of the scene or of one definition. Some kinds of shape are gathered into one. */
class ObjectList {
  readonly objects: Choice[] = [];
  readonly #gathered = new Map<string, unknown[]>();

  /** The list under a key. The first time, `make` gives the object that holds it. */
  async gather(
    key: string,
    make: (list: unknown[]) => Choice | Promise<Choice>,
  ): Promise<unknown[]> {
    if (!this.#gathered.has(key)) {
      const list: unknown[] = [];
      this.#gathered.set(key, list);
      this.objects.push(await make(list));
    }
    return this.#gathered.get(key)!;
  }
}

/** A point of an object, or of each child of a group. */
function landmarksOf({ file, transform, lines, children }: Choice): Triple[] {
  if (children) return (children as Choice[]).flatMap(landmarksOf);
  if (transform) return [pointAt((transform as { matrix: number[] }[])[0].matrix, [0, 0, 0])];
  const [x, y, z] = lines
    ? (lines as number[][][])[0][0]
    : ((file as EmbeddedAsset).asset as MeshAsset).positions;
  return [[x, y, z]];
}

export class WorldBuilder {
  readonly #sources: Sources;
  readonly #scene: Declarations;
  readonly #textures: Textures;
  readonly #materials: Materials;
  readonly #lights: Lights;
  /** The media that the camera is in, or that lie behind some surface. */
  readonly #enclosed: Set<string>;
  /** Its `outside` is the medium between the objects. */
  #ambient: MediumInterface | undefined;

  constructor(sources: Sources, scene: Declarations) {
    const images = new Images(), shapes = [scene.shapes, ...scene.objects.values()].flat();
    this.#sources = sources;
    this.#scene = scene;
    this.#textures = new Textures(scene.textures, images);
    this.#materials = new Materials(scene.materials, this.#textures);
    this.#lights = new Lights(images, gainOf(scene.settings));
    this.#ambient = scene.cameraMedia;
    const insides = shapes.map(({ state: { media } }) =>
      media && media.inside !== media.outside ? media.inside : ""
    );
    this.#enclosed = new Set(["", scene.cameraMedia?.outside ?? "", ...insides]);
  }

  async manifest(): Promise<Record<string, unknown>> {
    const scene = this.#scene, lights: Choice[] = [];
    for (const light of scene.lights) lights.push(await this.#lights.light(light));
    const objects = await this.#objectsOf(scene.shapes),
      definitions = new Map<string, Choice | undefined>();
    for (const { name, place, transform } of scene.instances) {
      const shapes = scene.objects.get(name);
      if (!shapes) throw errorAt(place, `there is no object ${quote(name)}`);
      if (!definitions.has(name)) {
        const children = await this.#objectsOf(shapes);
        definitions.set(name, children.length > 1 ? { type: "group", children } : children[0]);
      }
      if (!definitions.get(name) || this.#isFlattened(transform, place)) continue;
      objects.push(
        this.#sources.mark({ type: "instance", of: name, transform: asSteps(transform) }, place),
      );
    }
    const ambient = this.#ambient;
    return {
      ...viewOf(scene.settings, objects.flatMap(landmarksOf)),
      ...ambient?.outside &&
        { medium: await mediumNamed(scene.media, ambient.outside, ambient.place) },
      materials: Object.fromEntries(this.#materials.byName),
      lights,
      definitions: Object.fromEntries([...definitions].filter(([, object]) => object)),
      objects,
    };
  }

  async #objectsOf(shapes: readonly ShapeEntity[]): Promise<Choice[]> {
    const list = new ObjectList();
    for (const shape of shapes) {
      if (!this.#isFlattened(shape.entity.transform, shape.entity.place)) {
        await this.#add(shape, list);
      }
    }
    return list.objects;
  }

  #isFlattened(transform: readonly number[], place: Place): boolean {
    if (!isInvertible(transform)) {
      this.#sources.warn(place, "what has a singular transform is left out");
    }
    return !isInvertible(transform);
  }

  async #add({ entity, state }: ShapeEntity, list: ObjectList): Promise<void> {
    const materials = this.#materials, { type, transform } = entity, { media, areaLight } = state;
    let material = materials.dress(
      await materials.nameOf(state.material),
      await this.#dressingOf({ entity, state }),
      entity,
    );
    const glow = async (side: "front" | "back", area: () => number): Promise<void> => {
      if (areaLight) {
        material = materials.dress(
          material,
          await this.#lights.emission(areaLight, side, area),
          entity,
        );
      }
    };
    if (type === "curve") {
      await glow("front", () => 0);
      const lines = await list.gather(
        `curves ${material}`,
        (lines) =>
          entity.sources.mark({ type: "curves", spline: "bezier", lines, material }, entity.place),
      );
      return void lines.push(entity.finish(bezierLine(entity)));
    }

    // A medium fills the back of a surface here, so one that is only ever in front turns it over.
    const bounds = media && media.inside !== media.outside && materials.transmits(material);
    let turned = Boolean(
      bounds && !this.#enclosed.has(media.outside) &&
        materials.byName.get(material)!.type === "invisible",
    );
    const textured = materials.isTextured(material) || Boolean(areaLight?.has("filename"));
    let object: Choice;
    if (Object.hasOwn(MESHES, type) || (type === "disk" && textured)) {
      let mesh: Mesh = await (MESHES[type] ?? polarDisk)(entity);
      if (textured && !mesh.uvs) mesh = withDefaultUvs(mesh);
      const asset = placeMesh(mesh, transform, state.reversed !== turned);
      if (!asset.positions.every(Number.isFinite)) throw entity.error("a vertex is too far away");
      await glow("front", () => meanTriangleArea(asset));
      const smooth = type === "loopsubdiv" || asset.normals !== undefined;
      object = { type: "mesh", file: { name: entity.string("filename", type), asset }, smooth };
    } else if (Object.hasOwn(QUADRICS, type)) {
      const { shape, area } = QUADRICS[type](entity);
      await glow(state.reversed ? "back" : "front", () => area * meanScale(transform) ** 2);
      if (!(area > 0)) return entity.warn("a shape with no area is left out");
      turned = state.reversed;
      if (turned && materials.byName.get(material)!.type === "glass") {
        material = this.#insideOut(material, { entity, state });
      }
      object = { ...shape, transform: asSteps(transform) };
    } else throw entity.unknown([...Object.keys(QUADRICS), ...Object.keys(MESHES), "curve"]);

    object = entity.finish({ ...object, material });
    if (!bounds) return void list.objects.push(object);
    const [inside, outside] = turned
      ? [media.outside, media.inside]
      : [media.inside, media.outside];
    await this.#addBoundary(object, { inside, outside, place: media.place }, list);
  }

  /** Glass whose dense side is the outside of its shape. */
  #insideOut(material: string, { entity }: ShapeEntity): string {
    return this.#materials.dress(material, {
      ior: 1 / Number(this.#materials.byName.get(material)!.ior),
    }, entity);
  }

  /** All the surfaces around one medium make a group, since a ray may enter by one and leave by another. */
  async #addBoundary(object: Choice, media: MediumInterface, list: ObjectList): Promise<void> {
    const { inside, place } = media;
    // If the camera's medium has a boundary, what lies beyond that fills the scene.
    if (inside !== "" && inside === this.#ambient?.outside && media.outside === "") {
      this.#ambient = media;
    }
    const children = await list.gather(`medium ${inside}`, async (children) => {
      const medium = await mediumNamed(this.#scene.media, inside, place);
      return this.#sources.mark({ type: "group", children, medium }, place);
    });
    children.push(object);
  }

  /** What a shape's own parameters add to its material. */
  async #dressingOf({ entity, state }: ShapeEntity): Promise<Dressing> {
    const opacity = await this.#textures.float(entity, "alpha", 1);
    const bumpMap = await this.#textures.find(entity, "displacement", "float");
    if (bumpMap) entity.warn("the displacement of a mesh is drawn as a bump map");
    entity.ignore("edgelength");
    const hidden = state.areaLight && isConstant(opacity) && opacity[0] === 0;
    if (hidden) entity.warn("an area light with an alpha of 0 is drawn, and not hidden");
    const opaque = hidden || (isConstant(opacity) && opacity[0] >= 1);
    return { ...!opaque && { opacity }, ...bumpMap && { bumpMap } };
  }
}
