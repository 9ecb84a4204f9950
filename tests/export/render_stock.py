"""Renders stock-material assets in Cycles. Blender runs this file with one argument after `--`, which is a JSON object.

It maps each output image to a shot: {"path": a .glb file or a texture set's folder, "engine": "unity", "unreal" or
"gltf", "radius": metres, "size": pixels, "light": a direction (x, y, z) with +Y up}. With "sphere", the textures go on
Blender's own UV sphere. With "flat", the normal map is left out. "sky" is the radiance of the surroundings.

A texture set is wired from each engine's published conventions, which ENGINES restates.
"""
import json
import math
import sys
from pathlib import Path

import bpy
import numpy
from mathutils import Vector

numpy.bool = bool  # Blender 3.4's glTF importer uses this alias, which Debian's numpy has dropped.

# Each row has the packed texture's suffix, whether green points up, and the size of a unit in metres.
ENGINES = {"unity": ("MASK", True, 1), "unreal": ("ORM", False, 0.01), "gltf": ("ORM", True, 1)}


class Graph:
    def __init__(self, material):
        material.use_nodes = True
        self.tree = material.node_tree
        self.tree.nodes.clear()

    def node(self, kind, inputs, **settings):
        node = self.tree.nodes.new(f"ShaderNode{kind}")
        for name, value in settings.items():
            setattr(node, name, value)
        for name, value in inputs.items():
            if isinstance(value, bpy.types.NodeSocket):
                self.tree.links.new(value, node.inputs[name])
            else:
                node.inputs[name].default_value = value
        return node.outputs

    def image(self, folder, suffix, is_color):
        image = bpy.data.images.load(str(next(folder.glob(f"T_*_{suffix}.png"))))
        image.colorspace_settings.name = "sRGB" if is_color else "Non-Color"
        image.alpha_mode = "CHANNEL_PACKED"
        return self.node("TexImage", {}, image=image)

    def finish(self, inputs):
        self.node("OutputMaterial", {0: self.node("BsdfPrincipled", inputs)[0]})


def wire_felt(material, folder, shot):
    suffix, is_green_up, _ = ENGINES[shot["engine"]]
    graph = Graph(material)
    packed = graph.image(folder, suffix, is_color=False)
    red, green, blue = graph.node("SeparateRGB", {0: packed[0]})
    inputs = {"Base Color": graph.image(folder, "BC", is_color=True)[0], "Metallic": blue, "Roughness": green}
    if shot["engine"] == "unity":
        inputs |= {"Metallic": red, "Roughness": graph.node("Math", {0: 1, 1: packed[1]}, operation="SUBTRACT")[0]}
    normal = graph.image(folder, "N", is_color=False)[0]
    if not is_green_up:
        normal = graph.node("VectorMath", {0: normal, 1: (1, -1, 1), 2: (0, 1, 0)}, operation="MULTIPLY_ADD")[0]
    graph.finish(inputs if shot.get("flat") else inputs | {"Normal": graph.node("NormalMap", {"Color": normal})[0]})


def load_texture_set(folder, shot):
    if shot.get("sphere"):
        bpy.ops.mesh.primitive_uv_sphere_add(radius=shot["radius"], segments=64, ring_count=32)
        bpy.ops.object.shade_smooth()
        bpy.context.object.data.materials.append(bpy.data.materials.new("M"))
    else:
        bpy.ops.wm.obj_import(filepath=str(next(folder.glob("SM_*.obj"))))
    for part in bpy.context.selected_objects:
        part.scale *= ENGINES[shot["engine"]][2]
        material, = part.data.materials
        if material.name.endswith("_Fringe"):
            graph = Graph(material)
            color, alpha = graph.image(folder, "FRINGE", is_color=True)
            graph.finish({"Base Color": color, "Alpha": alpha, "Roughness": 1})
        else:
            wire_felt(material, folder, shot)


def render(output, shot):
    bpy.ops.wm.read_factory_settings(use_empty=True)
    path = Path(shot["path"]).resolve()
    if path.is_dir():
        load_texture_set(path, shot)
    else:
        bpy.ops.import_scene.gltf(filepath=str(path))
        # Blender 3.4 turns glTF's sheen into a white Velvet BSDF that adds light. It is removed, because no texture set
        # has a sheen either.
        for material in bpy.data.materials:
            for node in [node for node in material.node_tree.nodes if node.type == "BSDF_VELVET"]:
                material.node_tree.nodes.remove(node)
    for part in bpy.data.objects:
        if part.name.lower().endswith("fringe"):
            # As in a game engine, blended surfaces cast no shadows.
            part.visible_shadow = part.visible_diffuse = False
    scene = bpy.context.scene
    radius = shot["radius"]
    # This is feltview's camera, which is 8 radii away and in which the ball spans 0.72 of the image.
    bpy.ops.object.camera_add(location=(0, -8 * radius, 0), rotation=(math.pi / 2, 0, 0))
    scene.camera = bpy.context.object
    scene.camera.data.angle, scene.camera.data.clip_start = 2 * math.atan(1 / (0.72 * math.sqrt(63))), radius
    x, y, z = shot["light"]
    bpy.ops.object.light_add(type="SUN", rotation=Vector((x, -z, y)).to_track_quat("Z", "Y").to_euler())
    bpy.context.object.data.energy = 2
    scene.world = bpy.data.worlds.new("World")
    scene.world.color = [shot.get("sky", 0.3)] * 3
    scene.render.engine = "CYCLES"
    scene.render.resolution_x = scene.render.resolution_y = shot["size"]
    scene.render.film_transparent = True
    scene.render.image_settings.file_format = "OPEN_EXR"
    scene.render.filepath = str(Path(output).resolve())
    scene.cycles.samples, scene.cycles.use_denoising = 16, False
    scene.cycles.transparent_max_bounces = 128
    bpy.ops.render.render(write_still=True)


for name, description in json.loads(sys.argv[-1]).items():
    render(name, description)
