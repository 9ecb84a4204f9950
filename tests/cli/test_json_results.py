"""Checks the figures that `export --json` and `info --json` print against the files that they describe."""
import json
import re
import struct
import zipfile

from support.programs import ROOT, ProgramTest

MODEL = ROOT / "tests/compat/v1.2/model/bake"
COARSE = ["--texture-size", "64", "--segments", "16"]


def size_of(path):
    return sum(file.stat().st_size for file in [path, *path.rglob("*")] if file.is_file())


def model_triangles():
    """Reads the count that follows the vertices in mesh.bin, whose layout is in docs/meshes.md."""
    mesh = (MODEL / "mesh.bin").read_bytes()
    return struct.unpack_from("<I", mesh, 16 + 64 * struct.unpack_from("<I", mesh, 12)[0])[0]


class JsonResults(ProgramTest):
    def export(self, kind, bake, output, *flags):
        """Exports, checks the reported size, and returns the reported number of triangles, if there is one."""
        report = json.loads(self.feltbake("export", kind, bake, "-o", output, "--json", *flags).stdout)
        self.assertEqual([report[key] for key in ["status", "kind", "output", "bytes"]],
                         ["exported", kind, output, size_of(self.dir / output)])
        return report.get("triangles")

    def test_each_export_of_a_ball_reports_its_bytes_and_triangles(self):
        ball = self.bake("ball")
        triangles = self.export("gltf", ball, "a.glb", *COARSE, "--shells", "2", "--strays")
        validation = json.loads(self.run_program("node", ROOT / "tests/export/validate.mjs", "a.glb").stdout)
        self.assertEqual(triangles, validation["info"]["totalTriangleCount"])

        triangles = self.export("usd", ball, "a.usdz", *COARSE, "--strays")
        layer = zipfile.ZipFile(self.dir / "a.usdz").read("felt.usda").decode()
        self.assertEqual(3 * triangles, sum(len(json.loads(indices))
                                            for indices in re.findall(r"faceVertexIndices = (.*)", layer)))

        triangles = self.export("textures", ball, "set", *COARSE, "--for", "unity")
        self.assertEqual(triangles, (self.dir / "set/SM_ball.obj").read_text().count("\nf "))

        triangles = self.export("blender", ball, "blender", *COARSE)
        self.assertEqual(3 * triangles, struct.unpack_from("<2I", (self.dir / "blender/mesh.bin").read_bytes())[1])

        for kind in ["three", "godot"]:
            self.assertIsNone(self.export(kind, ball, kind, "--tier", "small"))

    def test_a_model_reports_its_triangles(self):
        self.assertEqual(json.loads(self.feltbake("info", MODEL, "--json").stdout)["triangles"], model_triangles())
        self.assertEqual(self.export("godot", MODEL, "godot"), model_triangles())
        triangles = self.export("three", MODEL, "three", "--tier", "small")
        self.assertLess(triangles, model_triangles())
        # The simplified mesh has 16 columns of vertex data, each starting with its width, and then 16-bit indices.
        mesh = (self.dir / "three/maps/mesh.bin").read_bytes()
        vertices, offset = struct.unpack_from("<I", mesh, 8)[0], 12
        for _ in range(16):
            offset += 5 + mesh[offset] * vertices
        self.assertEqual(6 * triangles, len(mesh) - offset)

    def test_info_reports_the_files_of_a_ball(self):
        ball = self.bake("ball", "--maps", "albedo,height", "--format", "ktx2,png")
        info = json.loads(self.feltbake("info", "ball/manifest.json", "--json").stdout)
        self.assertEqual(info["bytes"], size_of(ball))
        self.assertNotIn("triangles", info)
        self.assertEqual(list(info["maps"]), ["albedo", "height"])
        self.assertEqual(info["maps"]["albedo"]["width"], 64)
        self.assertEqual(info["maps"]["albedo"]["fileBytes"]["png"], size_of(ball / "albedo.png"))

    def test_an_error_is_one_json_object(self):
        for arguments, code in [("info absent", 3), ("export gltf absent -o a.glb", 3), ("export usd a -o a.glb", 2),
                                ("export three a", 2)]:
            report = json.loads(self.feltbake(*arguments.split(), "--json", code=code).stdout)
            self.assertEqual((report["status"], report["exitCode"]), ("error", code))
