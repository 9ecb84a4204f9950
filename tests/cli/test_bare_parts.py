"""Checks that `mesh.bare` accepts the names of a model's parts, in every format that names them.

A bare part gets no felt, and is marked with 1 in the map puttyMask. The test model is an octahedron 100 mm wide, from
model_files.py.

hashes() maps each file under a folder to its SHA-256. run_bake() and bake_model() bake a model into the folder `b`; the
second returns the result, whose `notes` is the baker's stderr. `code` is the expected exit code, and 2 means invalid
input.
"""
import shutil

import numpy as np

from cli.baked_models import BakedModel, ModelTest
from cli.model_files import FACES, POINTS, Gltf, collada_rigs, fbx_binary, fbx_rig, fbx_text
from support.programs import hashes, read_image, settings


def obj_in_a_row(*headers):
    """Returns an OBJ file with a row of octahedra, from left to right. Each one follows one of `headers`."""
    # The indices FACES - 6 are negative, which in OBJ counts back from the latest vertex.
    return "".join(f"{header}\n" + "".join(f"v {x + 200 * i} {y} {z}\n" for x, y, z in POINTS)
                   + "".join(f"f {a} {b} {c}\n" for a, b, c in FACES - 6) for i, header in enumerate(headers))


class BareParts(ModelTest):
    def bare_fractions(self, path, names, count):
        """Bakes a row of `count` shapes with `mesh.bare=names`, and returns each shape's bare fraction, left to right.
        """
        self.run_bake(path, "resolution=128", f"mesh.bare={names}")
        model = BakedModel(self.dir / "b", "")
        mask = read_image(self.dir / "b/puttyMask.exr")[..., 0]
        # Floats 10 and 11 of a vertex are its UV.
        column, row = np.minimum(model.vertices[:, 10:12] * len(mask), len(mask) - 1).astype(int).T
        # This is the index of the shape to which each vertex belongs.
        shape = np.minimum((model.points[:, 0] / model.size[0] + 0.5) * count, count - 1).astype(int)
        return [round(float(mask[row, column][shape == i].mean()), 1) for i in range(count)]

    def test_a_gltf_node_name_selects_its_descendants_and_a_mesh_name_selects_its_instances(self):
        gltf = Gltf()
        gltf.json["meshes"].append({**gltf.mesh, "name": "bead"})
        # The name 7 is not a string, and "lamp" holds no mesh, so neither counts as a part.
        gltf.json["nodes"] = [{"name": "body", "mesh": 0, "children": [1, 4]}, {"name": "face", "children": [2]},
                              {"mesh": 1, "translation": [0.2, 0, 0], "children": [3]},
                              {"name": "pupil", "mesh": 0, "translation": [0.2, 0, 0]},
                              {"name": 7, "mesh": 1, "translation": [0.6, 0, 0], "children": [5]}, {"name": "lamp"}]
        path = gltf.write(self.dir / "m.gltf")
        self.assertEqual(self.bare_fractions(path, "face", count=4), [0, 1, 1, 0])
        self.assertEqual(self.bare_fractions(path, "bead", count=4), [0, 1, 0, 1])
        self.assert_refused(self.run_bake(path, "mesh.bare=pupils", code=2),
                            'the nearest is "pupil". Its materials are '
                            '"coat". Its parts are "body", "face", "pupil", "bead"\n')
        self.assert_refused(self.run_bake(path, "mesh.bare=lamp", code=2), 'no material or part "lamp"')

    def test_obj_objects_groups_and_materials_are_selected_by_name(self):
        path = self.write_file("m.obj",
                               obj_in_a_row("o My head\ng left eye", "g right eye", "o tail", "usemtl tail\no paw"))
        # "g left eye" puts faces in the groups "left" and "eye". The name "tail" selects the material that has it, and
        # not the object.
        for name, expected in [("My head", [1, 1, 0, 0]), ("eye", [1, 1, 0, 0]), ("left eye,tail", [1, 0, 0, 1])]:
            self.assertEqual(self.bare_fractions(path, name, count=4), expected, name)

    def test_fbx_and_collada_parts_are_selected_by_their_authored_names(self):
        records = fbx_rig(blend_percent=0.0)
        # Add a second octahedron to the Objects record, reusing the first one's faces, and then connect it.
        records[2] += (("Model", [20, "Model::Twin.001", "Mesh"], ("Version", [232])),
                       ("Geometry", [21, "Geometry::Bead", "Mesh"],
                        ("Vertices", [(POINTS + [200, 0, 0]).ravel().tolist()]), records[2][2][3]))
        records[3] += (("C", ["OO", 20, 0]), ("C", ["OO", 21, 20]))
        for content in ["; FBX 7.4.0 project file\n" + fbx_text(records), fbx_binary(records)]:
            path = self.write_file("m.fbx", content)
            self.assertEqual(self.bare_fractions(path, "Twin.001", count=2), [0, 1])
            self.assert_refused(self.run_bake(path, "mesh.bare=x", code=2), 'parts are "Head", "Twin.001", "Bead"\n')
        path = self.write_file("m.dae", collada_rigs().replace('id="c-mesh" name="Head"', 'name="Eye.L"'))
        self.assertEqual(self.bare_fractions(path, "Eye.L", count=2), [0, 1])

    def test_rebaking_from_a_manifest_can_still_select_parts(self):
        path = self.write_file("m.obj", obj_in_a_row("o body", "o nose"))
        self.run_bake(path, "mesh.bare=nose")
        expected = hashes(self.dir / "b")
        self.run_bake(path)
        path.unlink()
        self.feltbake("bake", "b/manifest.json", "-o", "again", "--format", "exr", *settings("mesh.bare=nose"))
        self.assertEqual(hashes(self.dir / "again"), expected)
        self.assertNotEqual(hashes(self.dir / "b")["puttyMask.exr"], expected["puttyMask.exr"])

    def test_a_packed_model_from_before_parts_were_stored_still_loads(self):
        self.run_bake(self.write_file("m.obj", obj_in_a_row("", "")))
        expected = hashes(self.dir / "b")["mesh.bin"]
        # A .model file is the bake's own compact copy of its input model.
        packed = next((self.dir / "b").glob("*.model")).read_bytes()
        shutil.rmtree(self.dir / "b")
        # Version 2 of the packed model format lacks the last eight bytes, which are two counts that describe the parts.
        self.run_bake(self.write_file("old.model", b"FELTMDL2" + packed[8:-8]))
        self.assertEqual(hashes(self.dir / "b")["mesh.bin"], expected)
        # This raises the last count to 1, and appends an invalid entry.
        damaged = packed[:-4] + bytes([1, 0, 0, 0]) + bytes(4)
        self.assert_model_refused(self.write_file("bad.model", damaged), "parts is damaged")
