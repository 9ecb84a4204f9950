"""Builds a feltbake ball, with its material and hair, for Cycles in Blender 3.4 or later.

Run it from Blender's text editor to add the ball to the open scene, or from a terminal:

    blender -P build_ball.py
    blender -b -P build_ball.py -- --render ball.png --save ball.blend

The hair has three parts: the nap (the felt's dense layer of fibres), the tufts (loose fibres just above it) and the
strays (the few long fibres). Putty is the rubber in the seam, and a swatch is a flat square of felt.
"""
import argparse
import json
import math
import struct
import sys
from pathlib import Path
from typing import Any

import bpy
import numpy as np
from mathutils import Vector
from numpy.typing import NDArray

Floats = NDArray[np.float32]
# A Ball is the contents of ball.json, whose keys are:
#   name                      The name of the objects and materials that are added.
#   isSwatch, isModel         Whether the surface is a flat square, or the user's mesh. With neither, it is a ball.
#   sizeMm                    A ball's diameter, or the longest side of any other surface.
#   metresPerMm               The length in the scene of one millimetre of the bake.
#   hasNap                    Whether the export includes nap.bin, which holds the nap as hair.
#   material, materialExtras  The shading constants from the bake's manifest.
Ball = dict[str, Any]

# How much the glints and the sheen desaturate the whole felt. Fitted to feltview on the `tennis` preset.
GLINT_PALENESS = 0.1
SHEEN_PALENESS = 0.05

# Light meets several fibres before it leaves the felt, so one fibre's colour is the felt's colour raised to a power
# below 1, times a gain. These values make the whole nap as bright as feltview's.
FIBRE_GAMMA = 0.73
MAX_FIBRE_GAIN = 1.3
MAX_FIBRE_ALBEDO = 0.995
# A fibre's specular lobe has this roughness, and this weight for each unit of the material's `highlight`.
FIBRE_ROUGHNESS = 0.35
FIBRE_GLOSS = 0.07

# The surface's specular reflection fades out between these two values of its roughness map.
GLOSSY_ROUGHNESS = 0.3
MATTE_ROUGHNESS = 0.75
# This is the index of refraction that sets the strength of that reflection.
SURFACE_IOR = 1.35

# feltview's default camera is this many radii from the centre, and the ball fills this fraction of the image.
CAMERA_DISTANCE = 8
BALL_FRACTION = 0.72


def export_folder() -> Path:
    """Returns this script's folder. In the text editor, __file__ is the name of a text block and not a path."""
    text = bpy.data.texts.get(Path(__file__).name)
    return Path(bpy.path.abspath(text.filepath) if text and text.filepath else __file__).resolve().parent


def z_up(points: Any) -> Floats:
    """Converts points from a bake's axes (+Y up, facing +Z) to Blender's (+Z up, facing -Y)."""
    return np.asarray(points, dtype=np.float32)[..., [0, 2, 1]] * np.array([1, -1, 1], np.float32)


def node_tree_of(owner: Any) -> Any:
    """Returns the node tree of a material or a world. From Blender 5 it always exists, and needs no `use_nodes`."""
    if bpy.app.version < (5, 0):
        owner.use_nodes = True
    return owner.node_tree


class Graph:
    """Builds a material's nodes."""

    def __init__(self, name: str, folder: Path) -> None:
        self.material = bpy.data.materials.new(name)
        self.tree = node_tree_of(self.material)
        self.tree.nodes.clear()
        self.folder = folder

    def node(self, kind: str, inputs: dict[Any, Any], **settings: Any) -> Any:
        """Adds a node. `inputs` is keyed by socket index or identifier, because Blender translates socket names."""
        node = self.tree.nodes.new("ShaderNode" + kind)
        node.location = (300 * len(self.tree.nodes), 0)
        for name, value in settings.items():
            setattr(node, name, value)
        for key, value in inputs.items():
            socket = node.inputs[key] if isinstance(key, int) else {s.identifier: s for s in node.inputs}[key]
            if isinstance(value, bpy.types.NodeSocket):
                self.tree.links.new(value, socket)
            else:
                socket.default_value = value
        return node

    def out(self, kind: str, inputs: dict[Any, Any], **settings: Any) -> Any:
        """Adds a node and returns its first output."""
        return self.node(kind, inputs, **settings).outputs[0]

    def image(self, name: str, is_color: bool) -> Any:
        image = bpy.data.images.load(str(self.folder / name), check_existing=True)
        image.colorspace_settings.name = "sRGB" if is_color else "Non-Color"
        return image

    def connect_output(self, shader: Any) -> Any:
        """Makes `shader` the material's surface, and returns the material."""
        self.node("OutputMaterial", {"Surface": shader})
        return self.material


# Returns the material of the mesh under the hair, built from the export's three textures.
def felt_material(ball: Ball, folder: Path) -> Any:
    graph = Graph(ball["name"], folder)
    constants = ball["material"]
    color = graph.out("TexImage", {}, image=graph.image("baseColor.png", is_color=True))
    packed = graph.out("TexImage", {}, image=graph.image("occlusionRoughness.png", is_color=False))
    normal = graph.out("TexImage", {}, image=graph.image("normal.png", is_color=False))
    mapped_normal = graph.out("NormalMap", {"Color": normal})
    # The Principled BSDF is avoided here, because its diffuse and sheen differ between versions and brighten the rim.
    # As in feltview, light that leaves after meeting few fibres is paler: in glints, in sheen and at the outline.
    # Output 1 is Facing, which is 0 where the surface faces the eye and 1 at the outline.
    facing = graph.node("LayerWeight", {0: 0.5}).outputs[1]
    rim = graph.out("Math", {0: facing, 1: 3}, operation="POWER")
    # fibreScatter is the strength of single scattering, and highlight is the specular fraction of it. depthTint is how
    # much deeper fibres saturate the colour.
    glints = constants["highlight"] * constants["fibreScatter"]
    base_paleness = glints * GLINT_PALENESS + constants["sheen"] * SHEEN_PALENESS
    # rimPaleness is how far the colour pales at the outline.
    rim_paleness = ball["materialExtras"]["rimPaleness"] * min(constants["depthTint"], 1)
    paleness = graph.out("Math", {0: rim, 1: rim_paleness, 2: base_paleness}, operation="MULTIPLY_ADD", name="Paleness")
    # Output 2 is the HSV value. The pale colour is sqrt(color * value), as if light had crossed half as much dye.
    brightest = graph.node("SeparateColor", {0: color}, mode="HSV").outputs[2]
    scaled = graph.out("VectorMath", {0: color, 1: brightest}, operation="MULTIPLY")
    pale = graph.out("Gamma", {"Color": scaled, "Gamma": 0.5})
    body = graph.out("MixShader", {0: paleness, 1: graph.out("BsdfDiffuse", {"Color": color, "Normal": mapped_normal}),
                                   2: graph.out("BsdfDiffuse", {"Color": pale, "Normal": mapped_normal})})
    # Dry felt has no specular reflection, but putty, water and a model's bare parts do.
    roughness = graph.node("SeparateColor", {0: packed}).outputs[1]
    # The inputs are the value, the range that it is mapped from, and the range that it is mapped to.
    smooth = graph.out("MapRange", {0: roughness, 1: GLOSSY_ROUGHNESS, 2: MATTE_ROUGHNESS, 3: 1, 4: 0})
    fresnel = graph.out("Fresnel", {0: SURFACE_IOR, 1: mapped_normal})
    reflectance = graph.out("Math", {0: smooth, 1: fresnel}, operation="MULTIPLY")
    gloss = graph.out("BsdfPrincipled", {"Base Color": (1, 1, 1, 1), "Metallic": 1, "Roughness": roughness,
                                         "Normal": mapped_normal})
    return graph.connect_output(graph.out("MixShader", {0: reflectance, 1: body, 2: gloss}))


def color_under(graph: Graph, ball: Ball) -> Any:
    """Returns a socket that gives the surface's colour under the point being shaded."""
    position = next(s for s in graph.node("TexCoord", {}).outputs if s.identifier == "Object")
    image = graph.image("baseColor.png", is_color=True)
    if not ball["isSwatch"]:
        mirrored = graph.out("Mapping", {"Vector": position, "Scale": (1, -1, 1)})
        return graph.out("TexEnvironment", {"Vector": mirrored}, image=image)
    # mapSizeMm is the width and height of the felt that the maps cover, which is one repeat of the swatch.
    scale = 1 / (ball["material"]["mapSizeMm"][0] * ball["metresPerMm"])
    uv = graph.out("Mapping", {"Vector": position, "Scale": (scale,) * 3, "Location": (0.5, 0.5, 0),
                               "Rotation": (-math.pi / 2, 0, 0)})
    return graph.out("TexImage", {"Vector": uv}, image=image)


# Returns the material for one part of the hair: "nap", "tufts" or "strays".
def fibre_material(ball: Ball, folder: Path, part: str) -> Any:
    graph = Graph(f"{ball['name']} {part}", folder)
    # A print can change colour along one strand of the nap, so the nap takes its colour from the surface.
    is_inked = part == "nap" and not ball["isModel"]
    # The curve attribute "felt" holds each strand's baked colour.
    felt = color_under(graph, ball) if is_inked else graph.out("Attribute", {}, attribute_name="felt")
    # feltColor is the felt's linear RGB. The gain is limited so that its brightest channel stays below white.
    gain = min(MAX_FIBRE_GAIN, MAX_FIBRE_ALBEDO / max(*ball["material"]["feltColor"], 0.01) ** FIBRE_GAMMA)
    paler = graph.out("Gamma", {"Color": felt, "Gamma": FIBRE_GAMMA})
    color = graph.out("VectorMath", {0: paler, 1: (gain,) * 3}, operation="MULTIPLY")
    body = graph.out("BsdfDiffuse", {"Color": graph.out("VectorMath", {0: color, 1: (1, 1, 1)}, operation="MINIMUM")})
    gloss = graph.out("BsdfPrincipled", {"Base Color": (1, 1, 1, 1), "Metallic": 1, "Roughness": FIBRE_ROUGHNESS})
    gloss_weight = FIBRE_GLOSS * ball["material"]["highlight"]
    return graph.connect_output(graph.out("MixShader", {0: gloss_weight, 1: body, 2: gloss}))


def load_mesh(ball: Ball, path: Path) -> Any:
    """Reads mesh.bin: two counts, then each vertex's position, normal and UV, and then the indices."""
    data = path.read_bytes()
    vertex_count, index_count = struct.unpack_from("<2I", data)
    vertices = np.frombuffer(data, "<f4", 8 * vertex_count, 8).reshape(-1, 8)
    indices = np.frombuffer(data, "<u4", index_count, 8 + vertices.nbytes)
    mesh = bpy.data.meshes.new(ball["name"])
    positions = z_up(vertices[:, :3]) * ball["metresPerMm"]
    mesh.from_pydata(positions.tolist(), [], indices.reshape(-1, 3).tolist())
    mesh.polygons.foreach_set("use_smooth", [True] * len(mesh.polygons))
    uvs = vertices[indices, 6:] * (1, -1) + (0, 1)  # Blender's v axis points up.
    mesh.uv_layers.new(name="UVMap").data.foreach_set("uv", uvs.ravel())
    if hasattr(mesh, "use_auto_smooth"):  # Custom normals need this before Blender 4.1, which removed it.
        mesh.use_auto_smooth = True
    mesh.normals_split_custom_set_from_vertices(z_up(vertices[:, 3:6]).tolist())
    return mesh


def read_strands(path: Path) -> tuple[list[int], Floats, Floats]:
    """Reads a strand file. Returns each strand's point count, each strand's width and RGB colour, and all points.

    The file is 32-bit words. After a header of 3, each strand has 5 (its count, width and colour) and then its points.
    """
    words = np.frombuffer(path.read_bytes(), "<u4")
    floats = words.view("<f4")
    is_point = np.ones(len(words), bool)
    is_point[:3] = False
    counts, styles = [], []
    at = 3
    while at < len(words):
        counts.append(int(words[at]) & 0xFFFF)
        styles.append(floats[at + 1:at + 5])
        is_point[at:at + 5] = False
        at += 5 + 3 * counts[-1]
    return counts, np.array(styles, np.float32), z_up(floats[is_point].reshape(-1, 3))


def add_hair(name: str, counts: list[int], collection: Any) -> Any:
    """Adds an object of hair curves. `counts` gives the number of points in each curve."""
    if "add_curves" in bpy.types.Curves.bl_rna.functions:
        hair = bpy.data.objects.new(name, bpy.data.hair_curves.new(name))
        hair.data.add_curves(counts)
        collection.objects.link(hair)
        return hair
    # Blender 3.4 can create hair curves only by converting a legacy curve object.
    curve = bpy.data.curves.new(name, "CURVE")
    curve.dimensions = "3D"
    for count in counts:
        curve.splines.new("POLY").points.add(count - 1)
    hair = bpy.data.objects.new(name, curve)
    collection.objects.link(hair)
    for other in bpy.context.selected_objects:
        other.select_set(False)
    hair.select_set(True)
    bpy.context.view_layer.objects.active = hair
    bpy.ops.object.convert(target="CURVES")
    return hair


# Adds the strands in the file of one part ("nap", "tufts" or "strays") as a child of `parent`.
def load_hair(ball: Ball, folder: Path, part: str, parent: Any) -> None:
    counts, styles, points = read_strands(folder / f"{part}.bin")
    if not counts:
        return
    hair = add_hair(f"{ball['name']} {part}", counts, parent.users_collection[0])
    attributes = hair.data.attributes
    attributes["position"].data.foreach_set("vector", (points * ball["metresPerMm"]).ravel())
    radius = attributes.get("radius") or attributes.new("radius", "FLOAT", "POINT")
    radius.data.foreach_set("value", np.repeat(styles[:, 0], counts) * (ball["metresPerMm"] / 2))
    attributes.new("felt", "FLOAT_VECTOR", "CURVE").data.foreach_set("vector", styles[:, 1:].ravel())
    hair.data.materials.clear()
    hair.data.materials.append(fibre_material(ball, folder, part))
    hair.parent = parent


def build_ball(ball: Ball, folder: Path) -> Any:
    """Adds the ball to the scene, at the origin, and returns its object."""
    collection = bpy.data.collections.new(ball["name"])
    bpy.context.scene.collection.children.link(collection)
    surface = bpy.data.objects.new(ball["name"], load_mesh(ball, folder / "mesh.bin"))
    surface.data.materials.append(felt_material(ball, folder))
    collection.objects.link(surface)
    # Otherwise EEVEE would draw each hair one pixel wide, whatever its radius.
    bpy.context.scene.render.hair_type = "STRIP"
    # tufts.bin holds the loft. The nap's hair is optional, and multiplying by hasNap includes it once or not at all.
    for part in ["strays", "tufts"] + ["nap"] * ball["hasNap"]:
        load_hair(ball, folder, part, surface)
    return surface


def place_in_scene(surface: Any) -> None:
    """Moves the ball to the 3D cursor, or on top of any mesh there. Then selects it and brings it into view."""
    scene = bpy.context.scene
    position = scene.cursor.location.copy()
    bpy.context.view_layer.update()
    others = [other for other in bpy.context.visible_objects if other.type == "MESH" and other != surface]
    boxes = [np.array([other.matrix_world @ Vector(corner) for corner in other.bound_box]) for other in others]
    for box in sorted(boxes, key=lambda corners: float(corners[:, 2].min())):
        if (box.min(0) <= position).all() and (box.max(0) >= position).all():
            position.z = box[:, 2].max() + surface.dimensions.z / 2
    surface.location = position
    for other in bpy.context.selected_objects:
        other.select_set(False)
    surface.select_set(True)
    bpy.context.view_layer.objects.active = surface
    for area in bpy.context.screen.areas if bpy.context.screen else []:
        if area.type == "VIEW_3D":
            area.spaces.active.region_3d.view_location = position
            area.spaces.active.region_3d.view_distance = 4 * max(surface.dimensions)


def build_stage(ball: Ball, size: int, samples: int) -> None:
    """Sets up the camera and lights of `feltview --lighting validation --no-ground`, for a square image."""
    scene = bpy.context.scene
    radius = ball["metresPerMm"] * ball["sizeMm"] / 2
    scene.camera = bpy.data.objects.new("Camera", bpy.data.cameras.new("Camera"))
    scene.collection.objects.link(scene.camera)
    scene.camera.location = (0, -CAMERA_DISTANCE * radius, 0)
    scene.camera.rotation_euler = (math.pi / 2, 0, 0)
    scene.camera.data.angle = 2 * math.atan(1 / (BALL_FRACTION * math.sqrt(CAMERA_DISTANCE ** 2 - 1)))
    scene.camera.data.clip_start, scene.camera.data.clip_end = radius, 100 * radius
    for direction, irradiance in [((5, 5, 5), 1.0), ((-3, 2, -3), 0.3), ((0, -2, 5), 0.5)]:
        light = bpy.data.objects.new("Light", bpy.data.lights.new("Light", "SUN"))
        light.data.energy = irradiance
        light.rotation_euler = Vector(z_up(direction)).to_track_quat("Z", "Y").to_euler()
        scene.collection.objects.link(light)
    scene.world = bpy.data.worlds.new("World")
    background = next(node for node in node_tree_of(scene.world).nodes if node.type == "BACKGROUND")
    # This is the colour of a uniform grey sky.
    background.inputs[0].default_value = (0.3, 0.3, 0.3, 1)

    scene.render.engine = "CYCLES"
    scene.render.resolution_x = scene.render.resolution_y = size
    scene.render.film_transparent = True
    scene.view_settings.view_transform = "Standard"
    scene.view_settings.exposure = math.log2(1.4)  # This is feltview's exposure for these lights, in stops.
    scene.cycles.samples = samples
    scene.cycles.use_denoising = False  # Denoising smears fibres, and some builds have no denoiser.
    # Felt is bright because light bounces in it many times.
    scene.cycles.max_bounces = scene.cycles.diffuse_bounces = scene.cycles.transmission_bounces = 24


def main() -> None:
    parser = argparse.ArgumentParser(prog="blender -b -P build_ball.py --", description=__doc__)
    parser.add_argument("--render", type=Path, help="render the ball alone to this PNG or EXR")
    parser.add_argument("--save", type=Path, help="save the ball alone as this .blend")
    parser.add_argument("--size", type=int, default=1080, help="the image's width and height, in pixels")
    parser.add_argument("--samples", type=int, default=64, help="the number of Cycles samples for each pixel")
    parser.add_argument("--rotate", type=float, nargs=3, default=(0, 0, 0),
                        help="rotate the ball about X, Y and Z by these angles in degrees, as feltview does")
    options = parser.parse_args(sys.argv[sys.argv.index("--") + 1:] if "--" in sys.argv else [])

    folder = export_folder()
    ball = json.loads((folder / "ball.json").read_text(encoding="utf-8"))
    if options.render or options.save:
        bpy.ops.wm.read_homefile(use_empty=True)
        build_stage(ball, options.size, options.samples)
    surface = build_ball(ball, folder)
    place_in_scene(surface)
    surface.rotation_mode = "XZY"
    surface.rotation_euler = z_up(np.radians(options.rotate))
    if options.save:
        bpy.ops.file.pack_all()
        bpy.ops.wm.save_as_mainfile(filepath=str(options.save.resolve()))
    if options.render:
        is_exr = options.render.suffix.lower() == ".exr"
        bpy.context.scene.render.image_settings.file_format = "OPEN_EXR" if is_exr else "PNG"
        bpy.ops.render.render()
        bpy.data.images["Render Result"].save_render(str(options.render.resolve()))


if __name__ == "__main__":
    main()
