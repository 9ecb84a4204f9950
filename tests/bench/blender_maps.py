"""The baseline for bake times: Cycles bakes eight 2048x1024 maps of fractal noise onto a sphere.

Cycles takes one sample per texel, and makes no seam, strands or mips. Three maps are float EXRs and five are PNGs.
usage: blender -b --factory-startup -P blender_maps.py -- FOLDER
"""
import sys

import bpy

FORMATS = [("OPEN_EXR", "exr")] * 3 + [("PNG", "png")] * 5


def noisy_sphere():
    """Adds a sphere with a noise material, and returns its noise node and the image node that receives the bake."""
    bpy.ops.mesh.primitive_uv_sphere_add(segments=128, ring_count=128)
    sphere = bpy.context.active_object
    sphere.active_material = bpy.data.materials.new("noise")
    sphere.active_material.use_nodes = True
    tree = sphere.active_material.node_tree
    output = next(node for node in tree.nodes if node.type == "OUTPUT_MATERIAL")
    noise, target = (tree.nodes.new(f"ShaderNodeTex{kind}") for kind in ["Noise", "Image"])
    noise.inputs["Detail"].default_value = 4
    tree.links.new(noise.outputs["Color"], output.inputs[0])
    tree.nodes.active = target
    return noise, target


def main(folder):
    bpy.context.scene.render.engine = "CYCLES"
    settings = bpy.context.scene.cycles
    settings.samples, settings.use_denoising = 1, False
    noise, target = noisy_sphere()
    for number, (file_format, extension) in enumerate(FORMATS):
        image = bpy.data.images.new(str(number), width=2048, height=1024, float_buffer=extension == "exr")
        image.file_format, image.filepath_raw = file_format, f"{folder}/{number}.{extension}"
        target.image = image
        noise.inputs["Scale"].default_value = 32 + 4 * number
        bpy.ops.object.bake(type="EMIT", margin=0)
        image.save()


main(sys.argv[-1])
