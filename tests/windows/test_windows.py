"""Checks the Windows programs under Wine. run.py runs these tests, with an X display.

WINDOWS_BUILD is the folder of scripts/build-windows, and the Linux programs that they are compared with are in build/.
"""
import json
import os
import subprocess
import time
import zipfile

import numpy as np
from PIL import Image

from pins.pins import HASHES, changes, hashes_of
from support.programs import FELTBAKE, FELTVIEW, ROOT, SMALL, ProgramTest, centroid, hashes, read_image, settings
from viewer.edit import test_editor
from viewer.edit.x11 import Desktop

WINDOWS_BUILD = ROOT / "build-windows"
LINUX = ROOT / "build/bin"
QUICK_EXPORT = ["--texture-size", "64", "--segments", "8"]
EXPORTS = [["gltf", "a.glb", *QUICK_EXPORT], ["usd", "a.usdz", *QUICK_EXPORT], ["three", "three", "--tier", "small"],
           ["textures", "unity", "--for", "unity", *QUICK_EXPORT], ["godot", "godot"], ["blender", "b", *QUICK_EXPORT]]


def windows_path(path):
    """Returns an absolute path with a drive letter and backslashes. Wine's drive Z: is the root folder."""
    return "Z:" + str(path).replace("/", "\\")


class SameAsLinux(ProgramTest):
    def test_every_preset_without_text_has_its_pinned_texels(self):
        pinned = json.loads(HASHES.read_text())["presets"]
        with_text = [preset for preset in pinned if '"text"' in (ROOT / f"configs/{preset}.json").read_text()]
        found = {}
        for preset in pinned.keys() - with_text:
            self.feltbake("bake", "--preset", preset, "--format", "ktx2", "-o", preset)
            found[preset] = hashes_of(self.dir / preset)
        print(sorted(found))
        self.assertIn("toy", found)
        self.assertEqual(changes(pinned, found), [])

    def test_the_viewer_draws_the_same_picture_in_half_floats(self):
        self.feltbake("bake", "--preset", "logo", "-o", "ball", *settings("resolution=1024"))
        for number, flags in enumerate([[], ["--mode", "shells", "--lighting", "product"], ["--quality", "standard"]]):
            flags += ["--size", "480x360"]
            self.feltview("ball", "--screenshot", f"windows{number}.png", *flags)
            self.run_program(LINUX / "feltview", "ball", "--screenshot", f"linux{number}.png", *flags)
            windows, linux = (255 * read_image(self.dir / f"{name}{number}.png") for name in ["windows", "linux"])
            print(flags, np.sqrt(((windows - linux) ** 2).mean()))
            self.assertLess(np.sqrt(((windows - linux) ** 2).mean()), 2)
        # An 8-bit target could not hold a value above 1.
        self.feltview("ball", "--screenshot", "a.exr", "--size", "64x64", "--light", "0,0,5,50")
        self.assertGreater(read_image(self.dir / "a.exr")[..., :3].max(), 2)

    def test_standard_output_has_the_same_bytes(self):
        windows, linux = (subprocess.check_output([program, "presets"]) for program in [FELTBAKE, LINUX / "feltbake"])
        self.assertEqual(windows, linux)


class Paths(ProgramTest):
    def test_a_non_latin_folder_with_a_drive_letter_backslashes_and_spaces(self):
        folder = self.dir / "мячи 🎾 さくら"
        (folder / "лого").mkdir(parents=True)
        Image.new("RGB", (8, 8), "red").save(folder / "лого/é 1.png")
        (folder / "球.json").write_text(json.dumps({"decals": [{"image": "ЛОГО\\é 1.PNG"}]}))
        bake = windows_path(folder / "выпечка")
        result = self.feltbake("bake", windows_path(folder / "球.json"), "-o", bake, "--format", "ktx2,exr,png",
                               "--depfile", bake + ".d", *SMALL)
        self.assertIn("мячи 🎾 さくら", result.stdout)
        self.assertIn("Z:/", (folder / "выпечка.d").read_text())
        self.run_program(LINUX / "feltbake", "verify", folder / "выпечка")
        for engine, output, *flags in EXPORTS:
            self.feltbake("export", engine, bake, "-o", windows_path(folder / output), *flags)
        self.assertTrue((folder / "unity/T_выпечка_BC.png").exists())
        self.assertNotIn("\\", (folder / "three/feltbake-export.json").read_text())
        self.feltview("ВЫПЕЧКА", "--screenshot", "снимок.png", "--size", "64x64", cwd=folder)
        self.assertTrue((folder / "снимок.png").exists())

    def test_an_input_is_protected_in_any_letter_case(self):
        Image.new("RGB", (8, 8), "red").save(self.dir / "logo.png")
        self.bake("ball", "--format", "png", "--set", "decals.0.image=logo.png")
        before = hashes(self.dir)
        for output in ["LOGO.PNG", "Ball\\ALBEDO.png", windows_path(self.dir / "ball/albedo.png").lower()]:
            self.assert_refused(self.feltview("ball", "--screenshot", output, code=2), "will not overwrite")
        self.assertEqual(hashes(self.dir), before)


class Reliability(ProgramTest):
    def start_bake(self, seed, **options):
        return self.start(FELTBAKE, "bake", "-o", "ball", "-q", *SMALL, "--set", f"seed={seed}", **options)

    def hold_open(self, path):
        """Starts a program that keeps a file open until its standard input is closed."""
        holder = self.start("wine", WINDOWS_BUILD / "bin/hold_open.exe", path, stdin=subprocess.PIPE,
                            stdout=subprocess.PIPE)
        self.assertEqual(holder.stdout.readline().strip(), b"open")
        return holder

    def assert_whole_and_bakes_again(self):
        self.feltbake("verify", "ball")
        self.bake("ball", "--set", "seed=99")
        self.assertEqual([path.name for path in (self.dir / "ball").glob(".*")], [])
        self.assertEqual(list((self.dir / "ball").glob("*kept*")), [])

    def test_a_bake_that_is_killed_at_any_time_leaves_a_whole_bake(self):
        self.bake("ball")
        killed_in_staging = 0
        for attempt in range(16):
            baker = self.start_bake(100 + attempt)
            while not (self.dir / "ball/.feltbake-staging-0").exists() and baker.poll() is None:
                time.sleep(0.001)
            time.sleep(0.002 * attempt ** 2)
            baker.kill()
            baker.wait()
            killed_in_staging += (self.dir / "ball/.feltbake-staging-0").exists()
            self.assert_whole_and_bakes_again()
        self.assertGreater(killed_in_staging, 3)

    def test_a_bake_that_is_killed_while_it_installs_its_files_leaves_a_whole_bake(self):
        self.bake("ball")
        # The baker waits for this file, after it has switched to its interim manifest.
        holder = self.hold_open("ball/height.ktx2")
        baker = self.start_bake(2)
        self.wait_until(lambda: "staging" in (self.dir / "ball/manifest.json").read_text(), "the interim manifest")
        baker.kill()
        holder.communicate()
        self.assertEqual(self.manifest("ball")["config"]["seed"], 2)
        self.assert_whole_and_bakes_again()

    def test_a_file_that_stays_open_gives_a_clear_error_and_a_whole_bake(self):
        self.bake("ball")
        holder = self.hold_open("ball/height.ktx2")
        result = self.feltbake("bake", "-o", "ball", "-q", *SMALL, "--set", "seed=2", code=3)
        self.assert_refused(result, "height.ktx2: it is read-only, or another program has it open")
        holder.communicate()
        self.assert_whole_and_bakes_again()

    def test_a_killed_export_is_completed_by_the_next(self):
        self.bake("ball")
        export = ["export", "textures", "ball", "-o", "out", *QUICK_EXPORT, "--for"]
        self.feltbake(*export, "gltf")
        holder = self.hold_open("out/T_ball_N.png")
        exporter = self.start(FELTBAKE, *export, "unreal")
        self.wait_until(lambda: (self.dir / "out/.feltbake-update/current").exists(), "the switch")
        exporter.kill()
        holder.communicate()
        self.feltbake(*export, "unity")
        self.feltbake(*export[:4], "fresh", *export[5:], "unity")
        self.assertEqual(hashes(self.dir / "out"), hashes(self.dir / "fresh"))

    def test_concurrent_bakes_take_turns(self):
        bakers = [self.start_bake(seed, stdout=subprocess.DEVNULL) for seed in range(2, 8)]
        self.assertEqual([baker.wait() for baker in bakers], [0] * 6)
        self.assert_whole_and_bakes_again()

    def test_a_bake_that_the_viewer_has_open_is_replaced_and_reloaded(self):
        self.bake("ball")
        log = self.dir / "log"
        with log.open("w") as file:
            self.start(FELTVIEW, "ball", "--size", "200x200", "--no-ground", stderr=file)
        self.run_program("xdotool", "search", "--sync", "--onlyvisible", "--name", "feltview", timeout=90)
        for count, color in enumerate(["red", "blue"], 1):
            time.sleep(2)  # The window appears before the viewer has read the bake.
            self.bake("ball", "--set", f"felt.color={color}")
            self.wait_until(lambda: log.read_text().count("reloaded") >= count, "the reload")


class Package(test_editor.EditorTest):
    def setUp(self):
        super().setUp()
        with zipfile.ZipFile(next(WINDOWS_BUILD.glob("feltbake-*-windows.zip"))) as package:
            package.extractall(self.dir / "any földer")
        self.programs = next((self.dir / "any földer").glob("*/bin"))
        self.display = {"DISPLAY": os.environ["DISPLAY"]}
        self.log = self.dir / "log"

    def find_window(self):
        # xdotool's search fails if one of GLFW's temporary windows closes during it, so it is repeated.
        search = "search --onlyvisible --name feltview"
        self.wait_until(lambda: subprocess.run(["xdotool", *search.split()], capture_output=True).stdout, "the window")
        self.window = self.xdotool(search).split()[0]
        self.xdotool(f"windowmove --sync {self.window} 0 0 windowfocus --sync {self.window}")
        self.wait_until(lambda: self.capture()[:, :300].std() > 15, "the panel")

    def test_a_dropped_logo_is_baked_and_exported_by_the_editor(self):
        (self.dir / "my.json").write_text(test_editor.CONFIG)
        with self.log.open("w") as log:
            self.start("wine", self.programs / "feltview.exe", "--edit", "my.json", *test_editor.VIEW, stderr=log)
        self.find_window()
        self.wait_for_log("refined")
        Image.new("RGB", (40, 16), "blue").save(self.dir / "клуб logo.png")
        desktop = Desktop(self.display["DISPLAY"])
        self.addCleanup(desktop.close)
        desktop.drop(int(self.window), self.dir / "клуб logo.png", x=645, y=170)
        self.wait_until(lambda: test_editor.is_blue(self.capture_ball()).sum() > 1500, "the decal")
        np.testing.assert_allclose(centroid(test_editor.is_blue(self.capture_ball())), [0, 0.25], atol=0.05)
        self.click(test_editor.EXPORT_BUTTON)
        self.wait_for_log("wrote my-bake.glb")
        self.assertTrue(test_editor.is_blue(255 * read_image(self.dir / "my-bake/albedo.exr")).any())
        report = self.run_program("node", ROOT / "tests/export/validate.mjs", "my-bake.glb").stdout
        self.assertEqual(json.loads(report)["problems"], [])

    def test_with_no_arguments_the_viewer_opens_the_editor_on_a_new_ball(self):
        self.start("wine", self.programs / "feltview.exe")
        self.find_window()
        self.assertIn("ball.json", self.xdotool(f"getwindowname {self.window}"))

    def test_the_model_reader_is_found_beside_the_programs(self):
        self.run_program("wine", self.programs / "feltbake.exe", "bake", "-o", "duck", *SMALL, *settings(
            "mapping=mesh", "mesh.file=/usr/share/assimp/models/Collada/duck.dae", "mesh.dye=none"))
        self.run_program(LINUX / "feltbake", "verify", "duck")
