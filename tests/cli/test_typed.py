"""Checks how the command line handles what people type: tildes, mixed case and common mistakes.

`self.bake(FOLDER, ...)` makes a small, quick bake in the test's own folder, `self.dir`. SMALL is a list of --set flags
that make a bake quick. hashes() maps each file under a folder to its SHA-256. `code` is the expected exit code, and 2
means invalid input.
"""
import json
import os
import select
import subprocess

from PIL import Image

from support.programs import FELTBAKE, SMALL, ProgramTest, hashes, settings


class TypedInput(ProgramTest):
    def test_a_tilde_expands_to_the_home_folder(self):
        home = self.dir / "home"
        home.mkdir()
        Image.new("RGB", (2, 2)).save(home / "a.png")
        (home / "base.json").write_text('{"felt": {"colorImage": "~/a.png"}}')
        (self.dir / "my.json").write_text('{"extends": "~/base.json"}')
        self.feltbake("bake", "my.json", "--output=~/ball", *SMALL, *settings("decals[0].image=~/a.png"),
                      env={"HOME": str(home)})
        self.assertEqual(len(self.manifest("home/ball")["inputs"]), 1)
        self.assertFalse((self.dir / "~").exists())

    def test_names_are_case_insensitive(self):
        self.assertEqual(hashes(self.bake("a", "--preset", "WORN", "--format", "PNG,Exr", *settings("mapping=Tile"))),
                         hashes(self.bake("b", "--preset", "worn", "--format", "png,exr", *settings("mapping=tile"))))

    def test_a_common_mistake_gets_a_suggestion(self):
        for command, advice in [
            ("bake -o out --set seed 7", "type --set seed=7"),
            ("bake -o out --set seed=1 wet.amount=1", "type --set wet.amount=1"),
            ("bake -o out --set seed=1 wet.amount=1 wear.amount=1", "each key as --set KEY=VALUE"),
            ("bake -o out worn", "type --preset worn"),
            ("export glb ball -o a.glb", 'the nearest is "gltf", of gltf, '),
            ("export", "needs one of gltf, "),
            ("bak -o out", 'the nearest is "bake"'),
        ]:
            with self.subTest(command):
                self.assert_refused(self.feltbake(*command.split(), code=2), advice)

    def test_a_short_preset_bakes_as_the_preset_does(self):
        for name in ["worn", "logo", "classic"]:
            # --short prints a brief config that extends the preset, instead of every key.
            text = self.feltbake("presets", name, "--short").stdout
            self.assertEqual(json.loads(text)["extends"], name)
            self.assertLess(len(text.splitlines()), 25)
            (self.dir / "my.json").write_text(text)
            self.assertEqual(hashes(self.bake("a", "my.json")), hashes(self.bake("b", "--preset", name)))

    # The nap is the felt's dense layer, and `nap.strands` is its number of fibres.
    def test_a_nap_that_would_take_too_long_is_refused_immediately(self):
        result = self.feltbake("bake", "-o", "out", *settings(
            "nap.resolution=2048", "nap.strands=90000", "nap.tileMm=5", "nap.strandWidthMm=0.2"), code=2, timeout=60)
        self.assert_refused(result, "nap.resolution, nap.strands")

    def test_a_stalled_bake_reports_the_elapsed_time(self):
        # The bake stalls when it opens this named pipe, because nothing writes to the pipe.
        os.mkfifo(self.dir / "slow.png")
        bake = self.start(FELTBAKE, "bake", "-o", "out", *settings("decals.0.image=slow.png"), stderr=subprocess.PIPE)
        with bake.stderr:
            self.assertTrue(select.select([bake.stderr], [], [], 60)[0], "a minute of silence")
            self.assertRegex(bake.stderr.readline().decode(), r"baking out: 0% after \d+ s")
