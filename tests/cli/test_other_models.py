"""Checks OBJ, PLY, STL, FBX and Collada models, including the quirks of the programs that write them.

The test model is an octahedron 100 mm wide, from model_files.py. Sizes are in millimetres. `mesh.dye` chooses which of
a model's colours tint its felt, and `mesh.bare` names parts that get no felt.

hashes() maps each file under a folder to its SHA-256. run_bake() and bake_model() bake a model into the folder `b`; the
second returns the result, whose `notes` is the baker's stderr. assert_octahedron() checks the shape and the colours of
the four front faces, which by default are red, green, blue and yellow. `code` is the expected exit code, and 2 means
invalid input.
"""
import shutil

import numpy as np

from cli.baked_models import BakedModel, ModelTest
from cli.model_files import (BLUE, FACES, GREEN, POINTS, RED, UVS, YELLOW, binary_stl, collada_rigs, fbx_binary,
                             fbx_rig, fbx_text, obj_text, ply, quarters_image)
from support.programs import BUILD, FELTBAKE, hashes, settings

PLAIN = [(255, 0, 255)] * 4  # An untextured model shows the felt's own magenta.
# This is the octahedron as OBJ text, with the material "coat" from m.mtl, which each test writes.
TEXTURED = obj_text("mtllib m.mtl\nusemtl coat\n")


class Obj(ModelTest):
    def test_a_file_that_ends_in_the_middle_of_a_line_gets_a_note(self):
        for ending, is_cut in [("", False), ("# the end", False), ("f 1/1 2/2 3/", True), ("f 1 2", True), ("f", True)]:
            with self.subTest(ending):
                self.assertEqual("cut off" in self.bake_model(self.write_file("m.obj", obj_text() + ending)).notes,
                                 is_cut)

    def test_several_plain_colours_get_a_note_about_mesh_dye(self):
        # The material changes from "a" to "b" partway through the faces.
        self.write_file("m.obj", obj_text("mtllib m.mtl\nusemtl a\n").replace("f 3/3 1/1", "usemtl b\nf 3/3 1/1"))
        for second, keys, has_note in [("0 0 1", [], True), ("1 0 0", [], False), ("0 0 1", ["mesh.dye=all"], False),
                                       ("0 0 1", ["mesh.dye=none"], False), ("0 0 1", ["mesh.bare=b"], False)]:
            with self.subTest(second=second, keys=keys):
                self.write_file("m.mtl", f"newmtl a\nKd 1 0 0\nnewmtl b\nKd {second}\n")
                self.assertEqual("mesh.dye=all" in self.bake_model("m.obj", *keys).notes, has_note)

    def test_text_encodings_line_endings_and_decimal_commas_are_accepted(self):
        plain = obj_text()
        for name, content in {
            "byte-order mark": "\ufeff" + plain, "UTF-16": plain.encode("utf-16"), "CR": plain.replace("\n", "\r"),
            "indented": plain.replace("\n", "\n \t"), "comments": plain.replace("\n", " # 1 2 3\n"),
            "decimal commas": obj_text(points=POINTS + 0.5).replace(".", ","),
            "lines that run on": plain.replace("f 1/1 ", "f 1/1 \\\n"),
            "indices from the end": plain.replace(" 6/6", " -1/-1"),
        }.items():
            with self.subTest(name):
                self.assert_octahedron(self.bake_model(self.write_file("m.obj", content)), PLAIN)
        for content, cause in [(plain + "v 1 2\n", "line 21"), (plain + "v 1 2 3x\n", '"3x" is not a number'),
                               (plain + "f 1 2 7\n", 'vertex "7", of 6')]:
            self.assert_model_refused(self.write_file("m.obj", content), cause)

    def test_an_image_is_found_however_the_mtl_names_it(self):
        self.write_file("m.obj", TEXTURED)
        self.write_file("quad art.png", quarters_image())
        self.write_file("textures/sub.png", quarters_image())
        for mtl in [" newmtl coat\n\tmap_Kd quad art.png\n", "\ufeffnewmtl coat\nmap_kd Quad Art.PNG\n",
                    'newmtl coat\nmap_Kd -bm 1 "quad art.png"\n', "newmtl coat\nmap_Kd C:\\work\\Textures\\sub.png\n"]:
            with self.subTest(mtl):
                self.write_file("m.mtl", mtl)
                self.assert_octahedron(self.bake_model("m.obj"))

    def test_the_scale_and_offset_of_a_texture_are_applied(self):
        self.write_file("q.png", quarters_image())
        self.write_file("m.obj", obj_text("mtllib m.mtl\nusemtl coat\n", uvs=UVS * [0.25, 0.5] + [0, 0.5]))
        # The scale (-s) undoes the shrinking of the UVs, and the offset (-o) swaps the top and bottom halves.
        self.write_file("m.mtl", "newmtl coat\nmap_Kd -s 4 2 1 -o 0 0.5 q.png\nmap_Bump b.png\n")
        model = self.bake_model("m.obj")
        self.assert_octahedron(model, [BLUE, YELLOW, RED, GREEN])
        self.assertIn("normal maps", model.notes)

    def test_a_tiny_part_does_not_blur_the_image_on_a_large_one(self):
        self.write_file("q.png", quarters_image())
        self.write_file("m.mtl", "newmtl coat\nmap_Kd q.png\n")
        # This 1 mm triangle repeats the texture 900 times, so it alone needs a very coarse mip level.
        speck = "v 0 0 0\nv 1 0 0\nv 0 1 0\nvt 0 0\nvt 900 0\nvt 0 900\nf -3/-3 -2/-2 -1/-1\n"
        self.assert_octahedron(self.bake_model(self.write_file("m.obj", TEXTURED + speck)))

    def test_vertex_colours_may_run_to_255_and_a_texture_overrides_them(self):
        self.assert_octahedron(self.bake_model(self.write_file("m.obj", obj_text(color=" 230 30 30"))), [RED] * 4)
        self.write_file("q.png", quarters_image())
        self.write_file("m.mtl", "newmtl coat\nmap_Kd q.png\n")
        model = self.bake_model(self.write_file("m.obj", obj_text("mtllib m.mtl\nusemtl coat\n", color=" 0 0 0")))
        self.assert_octahedron(model)
        self.assertIn("vertex colours", model.notes)

    def test_a_concave_polygon_with_many_corners_is_triangulated(self):
        angles = np.linspace(0, 2 * np.pi, 600, endpoint=False)
        radii = np.where(np.arange(600) // 10 % 2, 50, 30)
        x, y = radii * np.cos(angles), radii * np.sin(angles)
        star = "".join(f"v {a} {b} 0\n" for a, b in zip(x, y)) + "f " + " ".join(map(str, range(1, 601)))
        model = self.bake_model(self.write_file("m.obj", star + "\nv 0 0 9\nv 2 0 9\nv 0 2 9\nf -3 -2 -1\n"))
        # The shoelace formula gives the star's area. The extra triangle, which keeps the model from being flat, adds 2.
        self.assertAlmostEqual(model.area(), (x @ np.roll(y, -1) - y @ np.roll(x, -1)) / 2 + 2, delta=0.5)


class PlyAndStl(ModelTest):
    def test_ply_corner_uvs_and_face_colours_are_read(self):
        self.write_file("q.png", quarters_image())
        for order in [None, "<", ">"]:
            with self.subTest(order):
                self.assert_octahedron(self.bake_model(self.write_file("m.ply", ply(
                    face_properties="property list uchar float texcoord\n", header_lines="comment TextureFile q.png\n",
                    order=order,
                    # The list has six values: a UV pair for each corner, with v flipped.
                    face=lambda f: [6, *(UVS[f] * [1, -1] + [0, 1]).reshape(-1).tolist()]))))
        colored = ply(face_properties="".join(f"property uchar {name}\n" for name in ["red", "green", "blue"]),
                      face=lambda f: RED if 2 in f else BLUE)
        self.assert_octahedron(self.bake_model(self.write_file("m.ply", b"\xef\xbb\xbf" + colored)),
                               [RED, RED, BLUE, BLUE])

    def test_magics_and_viscam_stl_colours_are_read(self):
        # Both formats store three 5-bit channels. In Magics, red is lowest and the top bit selects the header's colour.
        # In VisCAM, blue is lowest and the top bit marks the colour as valid.
        low, middle, high, top = 31, 31 << 5, 31 << 10, 1 << 15
        magics = binary_stl(b"COLOR=\xff\xff\x00\xff", [middle, low, high, top] * 2)
        self.assert_octahedron(self.bake_model(self.write_file("m.stl", magics)))
        viscam = binary_stl(b"solid", [top + bits for bits in [middle, high, low, high + middle] * 2])
        self.assert_octahedron(self.bake_model(self.write_file("m.stl", viscam)))
        # If every triangle has the same colour, it is treated as a plain material and does not dye the felt.
        self.assert_octahedron(self.bake_model(self.write_file("m.stl", binary_stl(b"COLOR=\xff\0\0\xff", [low] * 8))),
                               PLAIN)

    def test_an_stl_that_is_cut_off_is_refused(self):
        facets = ["facet normal 0 0 0\nouter loop\n" + "".join(f"vertex {x} {y} {z}\n" for x, y, z in face)
                  + "endloop\nendfacet\n" for face in POINTS[FACES]]
        # The solid's name contains the keyword "vertex", which must not confuse the reader.
        whole = "\n\nsolid my vertex\n" + "".join(facets) + "endsolid my vertex"
        self.assert_octahedron(self.bake_model(self.write_file("m.stl", whole)), PLAIN)
        for content in ["solid a\n" + "".join(facets[:6]), whole[:200], binary_stl(b"solid a", [0] * 8)[:-50]]:
            self.assert_model_refused(self.write_file("m.stl", content), "cut off")


class Rigs(ModelTest):
    def test_fbx_bones_are_matched_by_id_and_blend_shape_weights_apply(self):
        for write in [lambda records: "; FBX 7.4.0 project file\n" + fbx_text(records), fbx_binary]:
            for percent in [0.0, 50.0]:
                with self.subTest(write=write, percent=percent):
                    # The blend shape adds 1 mm of width for each per cent, and the second bone adds 40 mm of height.
                    self.assert_size(self.bake_model(self.write_file("m.fbx", write(fbx_rig(percent)))),
                                     [100 + percent, 140, 100])
            whole = write(fbx_rig(blend_percent=0.0))
            self.assert_model_refused(self.write_file("m.fbx", whole[:len(whole) // 2]), "cut off")

    def test_collada_joints_are_found_under_their_own_skeleton(self):
        # The second skeleton adds 200 mm of width and 40 mm of height.
        self.assert_size(self.bake_model(self.write_file("m.dae", collada_rigs())), [300, 140, 100])


class AnyModel(ModelTest):
    def test_a_reader_crash_is_an_error_that_names_the_file(self):
        # Copy the baker into a folder in which the helper program that reads models is a script that crashes.
        for part in ["bin/feltbake", *(path.relative_to(BUILD) for path in BUILD.glob("lib/feltbake/read-model-*"))]:
            self.write_file(part, "#!/bin/sh\nkill -SEGV $$\n").chmod(0o755)
        shutil.copy(FELTBAKE, self.dir / "bin")
        self.write_file("m.obj", obj_text())
        result = self.run_program("bin/feltbake", "bake", "-o", "b", *settings("mapping=mesh", "mesh.file=m.obj"),
                                  code=2)
        self.assert_refused(result, "m.obj: the model is broken: its reader crashed")

    def test_a_manifest_bakes_again_with_a_different_rotation_or_up_axis(self):
        self.write_file("m.obj", obj_text(points=POINTS * [1, 0.8, 0.6]))
        self.run_bake("m.obj", "mesh.turnDeg=30")
        shutil.move(self.dir / "b", self.dir / "first")
        for keys, size in [(["mesh.turnDeg=90"], [60, 80, 100]), (["mesh.turnDeg=0", "mesh.up=z"], [100, 60, 80])]:
            self.feltbake("bake", "first/manifest.json", "-o", "again", "--format", "exr", *settings(*keys))
            self.assert_size(BakedModel(self.dir / "again", ""), size)
            self.run_bake("m.obj", *keys)
            self.assertEqual(hashes(self.dir / "again"), hashes(self.dir / "b"))

    def test_nurbs_are_named_in_a_refusal_or_a_note(self):
        header, units, objects, links = fbx_rig(blend_percent=0.0)
        patch = ("Geometry", [20, "Geometry::patch", "NurbsSurface"], ("Type", ["NurbsSurface"]))
        node = ("Model", [21, "Model::patch", "NurbsSurface"], ("Version", [232]))
        own_links = (("C", ["OO", 21, 0]), ("C", ["OO", 20, 21]))
        alone = [header, ("Objects", [], patch, node), ("Connections", [], *own_links)]
        self.assert_model_refused(self.write_file("m.fbx", fbx_text(alone)), "NURBS")
        mixed = [header, units, (*objects, patch, node), (*links, *own_links)]
        self.assertIn("NURBS", self.bake_model(self.write_file("m.fbx", fbx_text(mixed))).notes)
        self.assert_model_refused(self.write_file("m.obj", "v 0 0 0\ncstype rat bspline\nsurf 0 1 0 1 1 1 1 1\n"),
                                  "NURBS")

    def test_a_nap_too_short_to_see_gets_a_note(self):
        self.write_file("m.obj", obj_text())
        self.assertNotIn("too short", self.bake_model("m.obj").notes)
        self.assertRegex(self.bake_model("m.obj", "mesh.sizeMm=2000").notes, "too short to see.*mesh.sizeMm")

    def test_an_oversized_model_is_refused_for_its_size(self):
        over_limit = 4_000_001  # The limit is 4,000,000 triangles.
        header = f"ply\nformat ascii 1.0\nelement vertex 3\nproperty float x\nelement face {over_limit}\nend_header\n"
        polygon = ("Geometry", [1, "Geometry::", "Mesh"], ("PolygonVertexIndex", [[0] * (over_limit + 2)]))
        for name, content in [("m.obj", "f" + " 1" * (over_limit + 2)), ("m.ply", header),
                              ("m.fbx", fbx_binary([("Objects", [], polygon)])),
                              ("m.dae", f'<COLLADA><triangles count="{over_limit}">')]:
            with self.subTest(name):
                self.assert_model_refused(self.write_file(name, content), "limit")
                self.assert_model_refused(name, "triangles")
                with open(self.dir / name, "r+b") as file:
                    file.truncate(2 ** 30 + 1)
                self.assert_model_refused(name, "larger than the limit of 1073741824 bytes")
