"""Checks the files of `export textures` and `export usd`, without an engine. tests/export renders them."""
import re
import struct
import zipfile

import numpy as np
from PIL import Image

from cli.model_files import FACES, POINTS, Gltf
from support.programs import ProgramTest, hashes, settings

QUICK = ["--texture-size", "64", "--segments", "8"]
AWKWARD_NAME = '../9 "a\\b"\nusemtl é{x}'


def pixels(path):
    return np.asarray(Image.open(path)).astype(int)


def obj_rows(path, keyword):
    return [line.split()[1:] for line in path.read_text().splitlines() if line.startswith(keyword + " ")]


def pattern_contrast(path):
    """Returns the contrast, in 8-bit levels, of the features that are large enough to be recognised when repeated."""
    return np.asarray(Image.open(path).getchannel("G").convert("F").resize((24, 24), Image.BOX)).std()


class TextureSets(ProgramTest):
    def export(self, bake, engine, *flags, folder=None, **options):
        return self.feltbake("export", "textures", bake, "-o", folder or engine, "--for", engine, *flags, **options)

    def test_each_engine_gets_its_own_packing_normals_and_units(self):
        self.bake("ball")
        for engine, packed in {"unity": "MASK", "unreal": "ORM", "gltf": "ORM"}.items():
            self.export("ball", engine, "--name", "Ace", *QUICK)
            images = [f"T_Ace_{suffix}.png" for suffix in ["BC", "N", packed, "FRINGE"]]
            self.assertEqual(set(hashes(self.dir / engine)),
                             {*images, "SM_Ace.obj", "SM_Ace.mtl", "README.txt", "feltbake-export.json"})
            for name in images:
                self.assertIn(name, (self.dir / engine / "README.txt").read_text())
                self.assertEqual([side.bit_count() for side in pixels(self.dir / engine / name).shape[:2]], [1, 1])
            mesh = self.dir / engine / "SM_Ace.obj"
            self.assertEqual(obj_rows(mesh, "usemtl"), [["M_Ace"], ["M_Ace_Fringe"]])
            radius = np.median(np.linalg.norm(np.array(obj_rows(mesh, "v"), float), axis=1))
            self.assertAlmostEqual(radius / (3.34 if engine == "unreal" else 0.0334), 1, delta=0.03)
        orm, mask = pixels(self.dir / "gltf/T_Ace_ORM.png"), pixels(self.dir / "unity/T_Ace_MASK.png")
        self.assertGreater(np.median(orm[..., :2]), 150)  # Felt is open and rough.
        self.assertEqual((orm[..., 2].max(), mask[..., 0].max()), (0, 0))
        np.testing.assert_array_equal(mask[..., [1, 3]], np.dstack([orm[..., 0], 255 - orm[..., 1]]))
        np.testing.assert_array_equal(pixels(self.dir / "unreal/T_Ace_ORM.png"), orm)
        normals = {engine: pixels(self.dir / engine / "T_Ace_N.png") for engine in ["unity", "unreal", "gltf"]}
        np.testing.assert_array_equal(normals["unity"], normals["gltf"])
        np.testing.assert_array_equal(normals["unreal"], normals["gltf"] * [1, -1, 1] + [0, 255, 0])

    def test_only_a_ball_can_be_equirect(self):
        self.export(self.bake("ball"), "gltf", "--layout", "equirect", *QUICK)
        self.assertEqual(pixels(self.dir / "gltf/T_ball_BC.png").shape, (32, 64, 3))
        self.bake("swatch", "--set", "mapping=tile")
        self.assert_refused(self.export("swatch", "unity", "--layout", "equirect", code=2), "for a ball")

    def test_baize_repeats_without_a_pattern_or_an_edge(self):
        self.feltbake("bake", "--preset", "baize", "-o", "baize", "--format", "ktx2,png")
        self.export("baize", "unity", "--texture-size", 1024)
        for path in ["baize/albedo.png", "unity/T_baize_BC.png"]:
            with self.subTest(path):
                self.assertLess(pattern_contrast(self.dir / path), 0.4)
        for suffix in ["BC", "N"]:
            image = pixels(self.dir / f"unity/T_baize_{suffix}.png")
            for rows in [image, image.swapaxes(0, 1)]:
                self.assertLess(np.abs(rows[0] - rows[-1]).mean(), 1.3 * np.abs(np.diff(rows, axis=0)).mean())
        # As a control, the patches of a worn swatch are a pattern, and the export keeps them.
        self.feltbake("bake", "--preset", "baize", "-o", "worn", *settings("resolution=128", "wear.amount=0.3"))
        self.export("worn", "gltf", "--texture-size", 128)
        self.assertGreater(pattern_contrast(self.dir / "gltf/T_worn_BC.png"), 1)

    def test_strays_are_pressed_into_the_textures(self):
        images = []
        for count in [0, 3000]:
            self.bake("ball", *settings(f"strays.loops={count}", "strays.flyaways=0"))
            self.export("ball", "gltf", "--texture-size", 512, "--segments", 8, "--no-fringe")
            images.append(pixels(self.dir / "gltf/T_ball_BC.png"))
        self.assertTrue(0.03 < (np.abs(images[1] - images[0]).max(2) > 1).mean() < 0.5)

    def test_a_name_stays_text(self):
        self.export(self.bake("ball"), "unity", "--name", AWKWARD_NAME, *QUICK)
        self.assertEqual(obj_rows(self.dir / "unity/SM____9__a_b__usemtl_é_x_.obj", "usemtl")[0],
                         ["M____9__a_b__usemtl_é_x_"])
        self.assert_refused(self.export("ball", "gltf", "--name", "n" * 300, *QUICK, code=2), "--name")

    def test_every_export_says_that_it_drops_a_rig(self):
        model = Gltf()
        # Each face gets a UV chart of its own, because the bake would replace overlapping ones.
        uvs = [((face % 3 + u) / 3, (face // 3 + v) / 3) for face in range(8) for u, v in [(0, 0), (0, 0.9), (0.9, 0)]]
        model.attributes |= {"POSITION": model.add_accessor(POINTS[FACES.ravel()] / 1000),
                             "TEXCOORD_0": model.add_accessor(uvs)}
        del model.primitive["indices"]
        self.bake("still", *settings("mapping=mesh", f"mesh.file={model.write(self.dir / 'still.gltf')}"))
        model.json["animations"] = [{
            "channels": [{"sampler": 0, "target": {"node": 0, "path": "translation"}}],
            "samplers": [{"input": model.add_accessor([0, 1]), "output": model.add_accessor([[0, 0, 0], [1, 0, 0]])}]}]
        self.bake("rigged", *settings("mapping=mesh", f"mesh.file={model.write(self.dir / 'rigged.gltf')}"))
        self.assertEqual(self.export("still", "unity", *QUICK).stderr, "")
        self.assertIn("also fit your own file", self.export("rigged", "unity", *QUICK).stdout)
        for engine, output, *flags in [["gltf", "a.glb", *QUICK], ["usd", "a.usdz", *QUICK], ["blender", "b", *QUICK],
                                       ["textures", "t", "--for", "gltf", *QUICK], ["godot", "g"], ["three", "j"]]:
            with self.subTest(engine):
                self.assertIn("without its rig", self.feltbake("export", engine, "rigged", "-o", output, *flags).stderr)
        self.bake("atlas", *settings("mapping=mesh", "mesh.file=rigged.gltf", "mesh.keepUvs=false"))
        self.assertIn("only this mesh", self.export("atlas", "unreal", *QUICK).stdout)


class Usd(ProgramTest):
    def read_package(self, name):
        """Asserts that a file follows the rules of a .usdz, and returns its root layer."""
        data = (self.dir / name).read_bytes()
        with zipfile.ZipFile(self.dir / name) as package:
            self.assertIsNone(package.testzip())
            for entry in package.infolist():
                self.assertEqual(entry.compress_type, zipfile.ZIP_STORED)
                # A local header has 30 bytes, which end with the lengths of the name and of the extra field.
                lengths = struct.unpack_from("<2H", data, entry.header_offset + 26)
                self.assertEqual((entry.header_offset + 30 + sum(lengths)) % 64, 0)
            root, *textures = package.namelist()
            layer = package.read(root).decode()
        self.assertTrue(root.endswith(".usda") and layer.startswith("#usda 1.0"))
        self.assertEqual(set(re.findall("@(.*)@", layer)), set(textures))
        return layer

    def test_each_tier_of_each_surface_is_a_package_within_its_size(self):
        for preset, prims in {"tennis": ["Felt", "Fringe"], "baize": ["Felt"], "toy": ["Felt", "Fringe"]}.items():
            self.feltbake("bake", "--preset", preset, "-o", preset, "--format", "ktx2", "--set", "resolution=256")
            for tier, limit in {"small": 500_000, "medium": 3_000_000}.items():
                with self.subTest(preset, tier=tier):
                    self.feltbake("export", "usd", preset, "-o", "a.usdz", "--tier", tier, "--texture-size", 512)
                    self.assertEqual(re.findall(r'def Mesh "(\w+)"', self.read_package("a.usdz")), prims)
                    self.assertLessEqual((self.dir / "a.usdz").stat().st_size, limit)

    def test_the_ball_is_in_metres_and_its_strays_are_curves(self):
        self.bake("ball")
        self.feltbake("export", "usd", "ball", "-o", "a.usdz", "--strays", "--name", AWKWARD_NAME, *QUICK)
        layer = self.read_package("a.usdz")
        self.assertIn("metersPerUnit = 1\n", layer)
        extent = np.array(re.findall(r"-?[\d.]+", re.search(r"extent = (.*)", layer)[1]), float)
        np.testing.assert_allclose(np.abs(extent), 0.0334, rtol=0.03)
        counts = re.search(r"curveVertexCounts = \[(.*)\]", layer)[1].split(",")
        self.assertEqual(len(counts), self.manifest("ball")["strays"]["count"])
        self.assertIn('def Xform "___9__a_b__usemtl____x_"', layer)
        self.assertIn(r'displayName = "../9 \042a\134b\042\012usemtl é{x}"', layer)

    def test_an_edited_file_is_kept_and_an_unedited_one_is_replaced(self):
        self.bake("ball")
        export = ["export", "usd", "ball", "-o", "a.usdz", *QUICK]
        self.feltbake(*export, "--name", "first")
        self.assertEqual(self.feltbake(*export).stderr, "")
        with zipfile.ZipFile(self.dir / "a.usdz", "a") as package:
            package.writestr("notes.txt", "mine")
        edited = (self.dir / "a.usdz").read_bytes()
        self.assertIn("a.kept.usdz", self.feltbake(*export).stderr)
        self.assertEqual((self.dir / "a.kept.usdz").read_bytes(), edited)
        self.assert_refused(self.feltbake("export", "usd", "ball", "-o", "a.usd", code=2), "must end in .usdz")
