"""Tests a baker that was built with every optional feature off. `scripts/test-platform minimal` runs this file.

`self.bake(FOLDER, ...)` makes a small, quick bake in the test's own folder, `self.dir`. SMALL is a list of --set flags
that make a bake quick. `code` is the expected exit code, and 2 means invalid input.
"""
import json
import shutil

from PIL import Image

from pins.pins import HASHES, hashes_of
from support.programs import ROOT, SMALL, ProgramTest

SVG = '<svg xmlns="http://www.w3.org/2000/svg" width="8" height="8"><circle r="4"/></svg>'


class MinimalBuild(ProgramTest):
    def assert_needs(self, option, *arguments, output="out"):
        """Checks that the command is refused with the option's name, and that it writes no manifest."""
        self.assert_refused(self.feltbake(*arguments, "-o", output, code=2), f"-D{option}=ON")
        self.assertFalse((self.dir / "out/manifest.json").exists())

    def assert_bake_needs(self, option, *arguments):
        self.assert_needs(option, "bake", "--quiet", *SMALL, *arguments)

    def test_the_default_ball_has_its_pinned_texels(self):
        self.feltbake("bake", "-o", "ball")
        # HASHES is the file of every preset's pinned hashes, and "tennis" is the default preset.
        self.assertEqual(hashes_of(self.dir / "ball"), json.loads(HASHES.read_text())["presets"]["tennis"])
        self.feltbake("verify", "ball")

    def test_a_ball_with_a_png_decal_bakes_and_exports(self):
        Image.new("RGB", (8, 8), "red").save(self.dir / "mark.png")
        self.bake("ball", "--set", "decals.0.image=mark.png")
        self.feltbake("export", "gltf", "ball", "-o", "ball.glb", "--tier", "small", "--texture-size", "64")
        for engine in ["three", "godot", "blender"]:
            self.feltbake("export", engine, "ball", "-o", engine)

    def test_an_svg_is_refused(self):
        (self.dir / "mark.svg").write_text(SVG)
        self.assert_bake_needs("FELTBAKE_SVG", "--set", "decals.0.image=mark.svg")

    def test_text_is_refused(self):
        self.assert_bake_needs("FELTBAKE_TEXT", "--set", "decals.0.text=ACE")

    def test_a_jpeg_is_refused(self):
        Image.new("RGB", (8, 8), "red").save(self.dir / "mark.jpg")
        self.assert_bake_needs("FELTBAKE_OPENIMAGEIO", "--set", "decals.0.image=mark.jpg")

    def test_block_formats_are_refused(self):
        for block_format in ["astc", "bc"]:
            self.assert_bake_needs("FELTBAKE_BLOCK_FORMATS", "--format", block_format)

    def test_a_model_is_refused(self):
        self.assert_bake_needs("FELTBAKE_MODELS", "--preset", "toy")

    def test_the_export_of_a_models_bake_is_refused(self):
        shutil.copytree(ROOT / "tests/compat/v1.2/model/bake", self.dir / "model")
        for engine in ["gltf", "three", "godot", "blender"]:
            with self.subTest(engine):
                output = "out.glb" if engine == "gltf" else "out"
                self.assert_needs("FELTBAKE_MODELS", "export", engine, "model", output=output)
