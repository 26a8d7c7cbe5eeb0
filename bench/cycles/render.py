"""blender -b -P render.py -- SCENE.json OUT: renders with Cycles on one thread, unbiased and unfiltered.

It writes OUT0 and OUT1, two seeds' pictures as raw float RGBA from the bottom row up, and prints the
processor time that one picture's samples took.
"""
import array
import functools
import json
import math
import sys
import time

import bpy
from mathutils import Matrix, Vector

path, out = sys.argv[sys.argv.index("--") + 1:]
manifest = json.load(open(path))
bpy.ops.wm.read_factory_settings(use_empty=True)
scene = bpy.context.scene


def rgb(value):
    return list(value) if isinstance(value, list) else [value] * 3


def place(data, position, forward, up):
    """Adds an object whose -z axis points forward."""
    z = -Vector(forward).normalized()
    x = Vector(up).cross(z).normalized()
    thing = bpy.data.objects.new(data.name, data)
    thing.matrix_world = Matrix.Translation(position) @ Matrix((x, z.cross(x), z)).transposed().to_4x4()
    scene.collection.objects.link(thing)
    return thing


@functools.cache
def glowing(color, radiance):
    """A material that emits from its front alone."""
    material = bpy.data.materials.new("glow")
    material.use_nodes = True
    nodes, links = material.node_tree.nodes, material.node_tree.links
    emission, strength = nodes.new("ShaderNodeEmission"), nodes.new("ShaderNodeMath")
    strength.operation = "MULTIPLY_ADD"
    strength.inputs[1].default_value, strength.inputs[2].default_value = -radiance, radiance
    emission.inputs["Color"].default_value = color + (1,)
    links.new(nodes.new("ShaderNodeNewGeometry").outputs["Backfacing"], strength.inputs[0])
    links.new(strength.outputs[0], emission.inputs["Strength"])
    links.new(emission.outputs[0], nodes["Material Output"].inputs[0])
    return material


for item in manifest["objects"]:
    material = bpy.data.materials.new("matt")
    material.use_nodes = True
    nodes = material.node_tree.nodes
    bsdf = nodes.new("ShaderNodeBsdfDiffuse")
    bsdf.inputs["Color"].default_value = rgb(item["material"]["color"]) + [1]
    material.node_tree.links.new(bsdf.outputs[0], nodes["Material Output"].inputs[0])
    mesh = bpy.data.meshes.new("mesh")
    mesh.from_pydata(item["positions"], [], item["indices"])
    mesh.materials.append(material)
    place(mesh, (0, 0, 0), (0, 0, -1), (0, 1, 0))

for item in manifest["lights"]:
    color, intensity = rgb(item.get("color", 1)), item.get("intensity", 1)
    if item["type"] == "environment":
        scene.world = bpy.data.worlds.new("sky")
        scene.world.use_nodes = True
        inputs = scene.world.node_tree.nodes["Background"].inputs
        inputs[0].default_value, inputs[1].default_value = color + [1], intensity
    elif item["type"] == "directional":
        sun = bpy.data.lights.new("sun", "SUN")
        sun.color, sun.energy, sun.angle = color, intensity, 0
        place(sun, (0, 0, 0), item["direction"], (0, 1, 0))
    elif len(manifest["lights"]) > 16:
        # Cycles tests each ray against every lamp, so many are ten times quicker as glowing faces.
        x, y = (side / 2 for side in item["size"])
        mesh = bpy.data.meshes.new("lamp")
        mesh.from_pydata([(-x, -y, 0), (-x, y, 0), (x, y, 0), (x, -y, 0)], [], [(0, 1, 2, 3)])
        mesh.materials.append(glowing(tuple(color), intensity))
        place(mesh, item["position"], (0, -1, 0), (0, 0, -1))
    else:
        lamp = bpy.data.lights.new("lamp", "AREA")
        lamp.shape, (lamp.size, lamp.size_y) = "RECTANGLE", item["size"]
        # Blender 3 gives an area lamp the radiance energy / (4 area), and Blender 4 energy / (π area).
        factor = 4 if bpy.app.version[0] < 4 else math.pi
        lamp.color, lamp.energy = color, factor * intensity * lamp.size * lamp.size_y
        place(lamp, item["position"], (0, -1, 0), (0, 0, -1))

view = manifest["camera"]
camera = bpy.data.cameras.new("camera")
camera.sensor_fit, camera.angle_y = "VERTICAL", math.radians(view["fov"])
scene.camera = place(camera, view["from"], Vector(view["at"]) - Vector(view["from"]), (0, 1, 0))

image, render, cycles = manifest["image"], scene.render, scene.cycles
render.engine, render.threads_mode, render.threads = "CYCLES", "FIXED", 1
render.resolution_x, render.resolution_y, render.resolution_percentage = image["width"], image["height"], 100
render.image_settings.file_format, render.image_settings.color_depth = "OPEN_EXR", "32"
cycles.use_denoising = cycles.use_adaptive_sampling = False
cycles.sample_clamp_direct = cycles.sample_clamp_indirect = cycles.light_sampling_threshold = 0
cycles.max_bounces = cycles.diffuse_bounces = 128
cycles.pixel_filter_type = "BOX"


def seconds(samples, seed):
    cycles.samples, cycles.seed, render.filepath = samples, seed, f"{out}{seed}.exr"
    start = time.process_time()
    bpy.ops.render.render(write_still=True)
    return time.process_time() - start


seconds(1, 0)
setup = seconds(1, 0)
spent = [seconds(image["samples"], seed) - setup for seed in (0, 1)]
for seed in (0, 1):
    with open(f"{out}{seed}", "wb") as file:
        array.array("f", bpy.data.images.load(f"{out}{seed}.exr").pixels).tofile(file)
print("seconds", sum(spent) / 2)
