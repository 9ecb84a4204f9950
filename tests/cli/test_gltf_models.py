"""Checks that glTF models are baked as the glTF specification says they should look.

The test model is an octahedron 100 mm wide, from model_files.py. Its texture has red, green, blue and yellow quarters
(QUARTERS), and its material is named "coat". Its accessors 0, 1 and 2 hold positions in metres, UVs and indices. Baked
sizes and positions are in millimetres.

hashes() maps each file under a folder to its SHA-256. run_bake() and bake_model() bake a model into the folder `b`; the
second returns the result, whose `notes` is the baker's stderr. assert_octahedron() checks the shape and the colours of
the four front faces, which by default are red, green, blue and yellow.
"""
import io

import numpy as np
from PIL import Image

from cli import image_files
from cli.baked_models import ModelTest
from cli.model_files import (BLUE, FACES, GREEN, POINTS, QUARTERS, RED, UVS, YELLOW, Gltf, data_uri, obj_text,
                             quarters_image)
from support.programs import hashes

# Magenta is the felt's own colour in these tests, so it shows wherever no texture was applied.
BLACK, MAGENTA = (0, 0, 0), (255, 0, 255)


def translation(x, y, z):
    """Returns a translation matrix in glTF's column-major order."""
    matrix = np.eye(4)
    matrix[3, :3] = x, y, z
    return matrix


class GltfModels(ModelTest):
    def bake_gltf(self, gltf, *keys):
        """Writes a Gltf to a file, bakes it, and returns a BakedModel."""
        return self.bake_model(gltf.write(self.dir / "m.gltf"), *keys)

    def test_every_accessor_component_type_is_read(self):
        for positions, uvs, indices in [("int8", "uint8", "uint8"), ("int16", "uint16", "uint32")]:
            for is_normalized in [True, False]:
                with self.subTest(positions=positions, is_normalized=is_normalized):
                    gltf = Gltf()
                    gltf.require_extension("KHR_mesh_quantization")
                    max_position, max_uv = np.iinfo(positions).max, np.iinfo(uvs).max
                    gltf.attributes["POSITION"] = gltf.add_accessor(POINTS / 50 * max_position, positions,
                                                                    normalized=is_normalized)
                    gltf.attributes["TEXCOORD_0"] = gltf.add_accessor(UVS * max_uv, uvs, normalized=is_normalized)
                    gltf.primitive["indices"] = gltf.add_accessor(FACES.reshape(-1), indices)
                    gltf.node["scale"] = [0.05 / (1 if is_normalized else max_position)] * 3
                    if not is_normalized:
                        gltf.texture_info["extensions"] = {"KHR_texture_transform": {"scale": [1 / max_uv] * 2}}
                    self.assert_octahedron(self.bake_gltf(gltf))

    def test_the_colour_space_and_exif_rotation_of_a_texture_are_ignored(self):
        # The levels are moved toward grey, because a change of gamma would not affect 0 or 255.
        texture = Image.fromarray(np.asarray(Image.open(io.BytesIO(quarters_image())))[..., :3] // 2 + 40)

        def saved(kind, **options):
            file = io.BytesIO()
            texture.save(file, kind, **options)
            return file.getvalue()

        def albedo(image):
            gltf = Gltf()
            gltf.json["images"] = [{"uri": data_uri(image)}]
            return self.bake_gltf(gltf).maps["albedo"]

        exif = Image.Exif()
        exif[0x112] = 6  # EXIF orientation 6 means that the image must be rotated 90 degrees clockwise.
        profile = image_files.rgb_profile(image_files.ACESCG, gamma=1)
        for name, kind, tagged in [
                ("gamma", "PNG", image_files.with_chunks(saved("PNG"), gAMA=(100000).to_bytes(4, "big"))),
                ("profile", "PNG", saved("PNG", icc_profile=profile)), ("rotation", "JPEG", saved("JPEG", exif=exif))]:
            with self.subTest(name):
                np.testing.assert_array_equal(albedo(saved(kind)), albedo(tagged))
        self.feltbake("bake", "b/manifest.json", "-o", "again", "--format", "exr")
        self.assertEqual(hashes(self.dir / "again"), hashes(self.dir / "b"))

        # Only glTF ignores this metadata, so the same texture is rotated on an OBJ model.
        self.write_file("m.mtl", "newmtl coat\nmap_Kd m.png\n")
        self.write_file("m.png", quarters_image(exif=exif))
        rotated = self.bake_model(self.write_file("m.obj", obj_text("mtllib m.mtl\nusemtl coat\n")))
        self.assertEqual(rotated.quarter_colors(), [BLUE, RED, YELLOW, GREEN])

    def test_a_later_version_is_refused_only_if_the_file_requires_it(self):
        gltf = Gltf()
        gltf.json["asset"] = {"version": "2.1", "minVersion": "2.1"}
        self.assert_model_refused(gltf.write(self.dir / "m.gltf"), "minVersion")
        gltf.json["asset"]["minVersion"] = "2.0"
        self.assertIn("newer than glTF 2.0", self.bake_gltf(gltf).notes)

    def test_gltfpack_output_is_read_at_every_compression_level(self):
        gltf = Gltf()
        gltf.json["accessors"][0].update(min=[-0.05] * 3, max=[0.05] * 3)
        gltf.write(self.dir / "plain.gltf")
        for flags in [[], ["-c"], ["-cc"]]:
            with self.subTest(flags):
                self.run_program("gltfpack", "-i", "plain.gltf", "-o", "packed.glb", *flags)
                self.assert_octahedron(self.bake_model("packed.glb"))

    def test_a_draco_mesh_is_read_even_if_its_accessor_counts_are_wrong(self):
        # obj_text() flips v, so it is flipped here too, which leaves glTF's UVs in the Draco file.
        self.write_file("m.obj", obj_text(points=POINTS / 1000, uvs=UVS * [1, -1] + [0, 1]))
        self.run_program("draco_encoder", "-i", "m.obj", "-o", "m.drc")
        gltf = Gltf()
        gltf.require_extension("KHR_draco_mesh_compression")
        for accessor in gltf.json["accessors"]:
            del accessor["bufferView"]
        gltf.json["accessors"][0]["count"] = 4
        gltf.json["accessors"][2]["componentType"] = Gltf.TYPES["uint32"]
        packed = (self.dir / "m.drc").read_bytes()
        draco = {"bufferView": gltf.add_buffer_view(packed), "attributes": {"POSITION": 0, "TEXCOORD_0": 1}}
        gltf.primitive["extensions"] = {"KHR_draco_mesh_compression": draco}
        self.assert_octahedron(self.bake_gltf(gltf))
        draco["bufferView"] = gltf.add_buffer_view(packed[:30])
        self.assert_model_refused(gltf.write(self.dir / "m.gltf"), "Draco")

    def test_triangle_strips_and_fans_are_read_and_lines_are_skipped(self):
        gltf = Gltf()
        # Primitive mode 6 is TRIANGLE_FAN, 5 is TRIANGLE_STRIP, and 1 is LINES.
        gltf.mesh["primitives"] = [
            {**gltf.primitive, "mode": mode, "indices": gltf.add_accessor(indices, "uint8")}
            for mode, indices in [(6, [4, 0, 2, 1, 3, 0]), (5, [0, 5, 2, 1]), (5, [1, 5, 3, 0]), (1, [0, 1])]]
        model = self.bake_gltf(gltf)
        self.assert_octahedron(model)
        self.assertIn("points and lines", model.notes)

    def test_file_uris_are_percent_decoded(self):
        gltf = Gltf()
        self.write_file("my data+1.bin", gltf.data)
        self.write_file("mä p.png", quarters_image())
        gltf.json["images"][0]["uri"] = "m%C3%A4%20p.png"
        self.assert_octahedron(self.bake_model(gltf.write(self.dir / "m.gltf", uri="my%20data+1.bin")))
        self.assert_model_refused(gltf.write(self.dir / "m.gltf", uri="gone.bin"), '"gone.bin", which is missing')

    def test_names_that_are_not_utf8_are_accepted(self):
        text = Gltf().write(self.dir / "m.gltf").read_bytes()
        # The byte 0xe4 is a Latin-1 letter, and is invalid as UTF-8.
        self.assert_octahedron(self.bake_model(self.write_file("m.gltf", text.replace(b"coat", b"pelzm\xe4ntel"))))
        self.assert_model_refused(self.write_file("m.gltf", b'"ill-formed UTF-8'), "broken")

    def test_gpu_instances_are_translated_scaled_and_rotated(self):
        gltf = Gltf()
        gltf.require_extension("EXT_mesh_gpu_instancing")
        gltf.node["extensions"] = {"EXT_mesh_gpu_instancing": {"attributes": {
            "TRANSLATION": gltf.add_accessor([[-0.2, 0, 0], [0, 0, 0], [0.2, 0, 0]]),
            "SCALE": gltf.add_accessor([[1, 1, 1], [1, 1, 1], [1, 1, 3]]),
            "ROTATION": gltf.add_accessor([[0, 0, 0, 127], [0, 0, 0, 127], [90, 0, 0, 90]], "int8", normalized=True)}}}
        model = self.bake_gltf(gltf)
        # The instances are 200 mm apart in x. The third is stretched to 300 mm in z, and then rotated so that z becomes
        # y.
        self.assert_size(model, [500, 300, 100])
        self.assertEqual(model.quarter_colors(), QUARTERS)

    def test_default_morph_weights_apply_including_a_sparse_target(self):
        gltf = Gltf()
        sparse = {"count": 1,
                  "indices": {"bufferView": gltf.add_buffer_view(bytes([2])), "componentType": Gltf.TYPES["uint8"]},
                  "values": {"bufferView": gltf.add_buffer_view(np.float32([0, 0.1, 0]).tobytes())}}
        gltf.json["accessors"].append({"count": 6, "type": "VEC3", "componentType": Gltf.TYPES["float32"],
                                       "sparse": sparse})
        # The first target raises the top vertex by 100 mm, and the second doubles the width.
        gltf.primitive["targets"] = [{"POSITION": 3}, {"POSITION": gltf.add_accessor(POINTS / 1000 * [1, 0, 0])}]
        gltf.mesh["weights"] = [0.5, 0]
        self.assert_size(self.bake_gltf(gltf), [100, 150, 100])
        gltf.node["weights"] = [1, 0.25]
        self.assert_size(self.bake_gltf(gltf), [125, 200, 100])

    def test_joints_are_matched_by_index_not_by_name(self):
        gltf = Gltf()
        gltf.attributes["JOINTS_0"] = gltf.add_accessor([[int(y > 0), 0, 0, 0] for _, y, _ in POINTS], "uint8")
        gltf.attributes["WEIGHTS_0"] = gltf.add_accessor([[255, 0, 0, 0]] * 6, "uint8", normalized=True)
        binds = gltf.add_accessor([translation(0, 0, 0), translation(0, -0.03, 0)])
        gltf.json["skins"] = [{"joints": [2, 3], "inverseBindMatrices": binds},
                              {"joints": [4, 5], "inverseBindMatrices": binds}]
        # glTF ignores the transform of the node that holds a skinned mesh.
        gltf.json["nodes"] = [{"name": "Head", "mesh": 0, "skin": 0, "translation": [0, 0, 5]},
                              {"name": "Head", "mesh": 0, "skin": 1},
                              {"name": "Root", "children": [3]}, {"name": "Head", "translation": [0, 0.03, 0]},
                              {"name": "Root", "children": [5], "translation": [0.2, 0, 0]},
                              {"name": "Head", "translation": [0, 0.08, 0]}]
        gltf.json["scenes"][0]["nodes"] = [0, 1, 2, 4]
        # The second skeleton is 200 mm to the right, and its head is 50 mm higher than in the bind pose.
        self.assert_size(self.bake_gltf(gltf), [300, 150, 100])

    def test_webp_textures_a_second_uv_set_and_specular_glossiness_are_read(self):
        gltf = Gltf()
        gltf.require_extension("EXT_texture_webp")
        gltf.json["images"][0]["uri"] = data_uri(quarters_image("WEBP", lossless=True), "image/webp")
        gltf.json["textures"] = [{"extensions": {"EXT_texture_webp": {"source": 0}}}]
        self.assert_octahedron(self.bake_gltf(gltf))
        gltf.attributes["TEXCOORD_1"] = gltf.add_accessor(1 - UVS)
        gltf.material["extensions"] = {"KHR_materials_pbrSpecularGlossiness": {
            "diffuseFactor": [1, 0, 1, 1],
            "diffuseTexture": {"index": 0, "extensions": {"KHR_texture_transform": {"texCoord": 1}}}}}
        # The second UV set rotates the texture by 180 degrees, and diffuseFactor removes its green.
        self.assert_octahedron(self.bake_gltf(gltf), [RED, BLUE, BLACK, RED])

    def test_opaque_blend_and_mask_alpha_modes_are_handled(self):
        gltf = Gltf()
        gltf.json["images"][0]["uri"] = data_uri(quarters_image(alpha=0), "image/png")
        self.assert_octahedron(self.bake_gltf(gltf))
        gltf.material["alphaMode"] = "BLEND"
        model = self.bake_gltf(gltf)
        self.assert_octahedron(model, [MAGENTA] * 4)
        self.assertIn("transparency", model.notes)

        gltf.material.update(alphaMode="MASK", alphaCutoff=0.4)
        self.assert_model_refused(gltf.write(self.dir / "m.gltf"), "alpha masks hide all of it")
        image = Image.open(io.BytesIO(quarters_image(alpha=204)))
        image.paste((0, 0, 0, 0), (0, 0, 8, 32))
        image.save(self.dir / "mask.png")
        gltf.json["images"][0]["uri"] = "mask.png"
        gltf.json["samplers"] = [{"wrapS": 33071, "wrapT": 33071}]  # 33071 is CLAMP_TO_EDGE.
        gltf.json["textures"][0]["sampler"] = 0
        model = self.bake_gltf(gltf)
        # The mask cuts away the left quarter of the model.
        self.assert_size(model, [75, 100, 100])
        self.assertEqual([model.color([15, y, 20]) for y in (15, -15)], [GREEN, YELLOW])
        self.assertIn('alpha mask of "coat"', model.notes)

    def test_ignored_features_are_named_in_a_note(self):
        gltf = Gltf()
        gltf.require_extension("KHR_texture_basisu")
        gltf.require_extension("KHR_materials_sheen")
        # The ACME extensions are invented. One that is only used gets a note, and one that is required is refused.
        gltf.json["extensionsUsed"].append("ACME_sparkle")
        gltf.json["images"][0]["uri"] = data_uri(b"\xabKTX 20\xbb\r\n\x1a\n", "image/ktx2")
        gltf.json["textures"] = [{"extensions": {"KHR_texture_basisu": {"source": 0}}}]
        gltf.material["normalTexture"] = {"index": 0}
        gltf.json["materials"].append({"name": "glass", "alphaMode": "BLEND",
                                       "pbrMetallicRoughness": {"baseColorFactor": [1, 1, 1, 0]}})
        gltf.mesh["primitives"].append({**gltf.primitive, "material": 1,
                                        "attributes": {"POSITION": gltf.add_accessor(POINTS)}})
        model = self.bake_gltf(gltf)
        self.assert_octahedron(model, [MAGENTA] * 4)
        for words in ["Basis Universal", "KHR_materials_sheen", "ACME_sparkle", "normal maps", '"glass" cannot be']:
            self.assertIn(words, model.notes)
        gltf.require_extension("ACME_voxels")
        self.assert_model_refused(gltf.write(self.dir / "m.gltf"), 'needs the extension "ACME_voxels"')

    def test_animated_parts_do_not_occlude_each_other(self):
        def sky_visibility(gltf):
            """Bakes with ambient occlusion, and returns its value where the two octahedra meet."""
            # The first channel of the "orm" map is ambient occlusion.
            return self.bake_gltf(gltf, "mesh.occlusion=1").mean_near([10, 5, 5], "orm")[0]

        gltf = Gltf()
        gltf.json["nodes"].append({"mesh": 0, "translation": [0.06, 0, 0]})
        gltf.json["scenes"][0]["nodes"].append(1)
        unshaded = self.bake_gltf(gltf).mean_near([10, 5, 5], "orm")[0]
        self.assertLess(sky_visibility(gltf), 0.5 * unshaded)
        gltf.json["animations"] = [{
            "channels": [{"sampler": 0, "target": {"node": 1, "path": "translation"}}],
            "samplers": [{"input": gltf.add_accessor([0, 1]), "output": gltf.add_accessor([[0.06, 0, 0], [1, 0, 0]])}]}]
        self.assertAlmostEqual(sky_visibility(gltf) / unshaded, 1, delta=0.02)

    def test_touching_parts_are_not_welded_if_one_is_animated(self):
        def points_at_the_joint():
            points = self.bake_gltf(gltf).points
            return len(np.unique(points[np.linalg.norm(points, axis=1) < 0.1], axis=0))

        gltf = Gltf()
        gltf.json["nodes"].append({"mesh": 0, "translation": [0.1, 0, 0]})
        gltf.json["scenes"][0]["nodes"].append(1)
        # The two octahedra touch tip to tip, at the origin of the baked model. Welding merges the two tips.
        self.assertEqual(points_at_the_joint(), 1)
        gltf.json["animations"] = [{"channels": [{"target": {"node": 1, "path": "rotation"}}]}]
        self.assertEqual(points_at_the_joint(), 2)

    def test_a_model_far_from_the_origin_keeps_its_shape(self):
        gltf = Gltf()
        gltf.node["translation"] = [500000, 0, 4000000]
        self.assert_octahedron(self.bake_gltf(gltf))
        path = self.write_file("m.obj", obj_text(points=POINTS * 0.013 + [500000, 0, 4000000]))
        self.assert_octahedron(self.bake_model(path, "mesh.sizeMm=100"), [MAGENTA] * 4)

    def test_an_invalid_file_is_refused_with_the_location_of_the_error(self):
        # The last case has one more triangle than the limit of 4,000,000.
        for change, cause in [(lambda g: g.json["accessors"][0].update(count=60), "accessors[0] runs past"),
                              (lambda g: g.json["accessors"][0].update(count=5), "has 5 elements"),
                              (lambda g: g.node.update(scale="big"), "nodes[0].scale is not a list"),
                              (lambda g: g.node.update(children=[0]), "its own ancestor"),
                              (lambda g: g.primitive.update(material=7), "materials[7] is missing"),
                              (lambda g: g.json["accessors"][2].update(count=12_000_003), "4000001 triangles")]:
            with self.subTest(cause):
                gltf = Gltf()
                change(gltf)
                self.assert_model_refused(gltf.write(self.dir / "m.gltf"), cause)
