"""Checks feltview's flags by drawing screenshots without a window.

`--ball-px` is the ball's diameter in pixels. centroid() returns coordinates from -1 to 1, with y up.

`self.bake(FOLDER, ...)` makes a small, quick bake in the test's own folder, `self.dir`. hashes() maps each file under a
folder to its SHA-256. `code` is the expected exit code, and 2 means invalid input.
"""
import json
import re
import shutil

import numpy as np
from PIL import Image

from support.programs import ROOT, ProgramTest, centroid, hashes, read_image, settings

# These flags draw only the ball, 120 pixels wide, on a transparent background.
BALL_ONLY = ["--no-ground", "--background", "none", "--size", "200x160", "--ball-px", "120"]


class Headless(ProgramTest):
    def screenshot(self, *flags, name="a.png", **options):
        """Draws the bake `ball`, and returns the screenshot as floats. A PNG's values run from 0 to 1."""
        self.feltview("ball", "--screenshot", name, *flags, **options)
        return read_image(self.dir / name) if name.endswith(".exr") else np.asarray(Image.open(self.dir / name)) / 255

    def test_the_image_size_ball_position_and_background_follow_the_flags(self):
        self.bake("ball")
        alpha = self.screenshot(*BALL_ONLY)[..., 3]
        self.assertEqual(alpha.shape, (160, 200))
        # This is the diameter of a disc with the same area as the ball's alpha.
        self.assertAlmostEqual(2 * np.sqrt(alpha.sum() / np.pi), 120, delta=2)
        np.testing.assert_allclose(centroid(alpha > 0.5), 0, atol=0.01)
        image = self.screenshot("--size", "200x160", "--no-ground", "--background", "#336699")
        np.testing.assert_allclose(image[[0, 20], [0, 40]] * 255, [[0x33, 0x66, 0x99, 255]] * 2)

    def test_an_exr_is_linear_premultiplied_and_before_exposure(self):
        self.bake("ball")
        exr = self.screenshot(*BALL_ONLY, name="a.exr")
        np.testing.assert_array_equal(exr, self.screenshot(*BALL_ONLY, "--exposure", "2", "--tone-map", "aces",
                                                           name="b.exr"))
        self.assertTrue((exr[exr[..., 3] == 0] == 0).all())
        # The "furnace" lighting is a uniform environment with a radiance of 1.
        np.testing.assert_allclose(self.screenshot("--lighting", "furnace", "--size", "64x48", name="c.exr")[0, 0], 1)

    def test_rotation_is_about_x_then_y_then_z(self):
        Image.new("RGB", (2, 2), "red").save(self.dir / "dot.png")
        self.bake("ball", *settings("resolution=256", "decals.0.image=dot.png", "decals.0.widthMm=8"))
        image = self.screenshot(*BALL_ONLY, "--rotate", "-30,0,90", "--debug", "albedo")
        # The dot starts at +Z. The rotation about X tilts it up toward +Y, and the rotation about Z moves it to the
        # left.
        np.testing.assert_allclose(centroid(image[..., 0] > image[..., 1] + 0.4), [-0.33, 0], atol=0.03)

    def test_plain_es_3_0_draws_the_same_ball(self):
        self.bake("ball")
        # These variables make Mesa offer only OpenGL ES 3.0, with no floating-point render targets.
        plain = {"MESA_GLES_VERSION_OVERRIDE": "3.0", "MESA_SHADER_CACHE_DISABLE": "true",
                 "MESA_EXTENSION_OVERRIDE": "-GL_EXT_color_buffer_float -GL_EXT_color_buffer_half_float"}
        self.assertLess(abs(self.screenshot("--size", "160x160", env=plain)
                            - self.screenshot("--size", "160x160")).mean(), 0.01)

    def test_an_environment_lights_from_where_it_is_bright(self):
        self.bake("ball")
        sky = np.full((32, 64, 3), 10, np.uint8)
        sky[12:20, 28:36] = 255  # The centre of the environment map is the +X direction.
        Image.fromarray(sky).save(self.dir / "sky.png")
        green = self.screenshot(*BALL_ONLY, "--env", "sky.png")[70:90, :, 1]
        self.assertGreater(green[:, 130:150].mean(), 2 * green[:, 50:70].mean())

    def test_every_debug_view_draws_a_different_image(self):
        self.bake("ball", "--preset", "logo")
        names = re.findall(r"--debug \S*\{(.*?)\}", self.feltview("--help").stdout)[0].split(",")
        self.assertEqual(len(names), 25)
        views = [[name] for name in names] + [["napLayers", "--debug-layer", "0"], ["albedo", "--debug-mip", "3"]]
        images = {self.screenshot(*BALL_ONLY, "--debug", *view).tobytes() for view in views}
        self.assertEqual(len(images), len(views))

    def test_turntable_contact_sheet_and_bench_produce_output(self):
        self.bake("ball")
        self.feltview("ball", "--turntable", "3", "--screenshot", "frames/f.png", "--size", "64x64")
        frames = hashes(self.dir / "frames")
        self.assertEqual(sorted(frames), ["f_0000.png", "f_0001.png", "f_0002.png"])
        self.assertEqual(len(set(frames.values())), 3)
        self.feltview("ball", "--contact-sheet", "sheet.png")
        self.assertGreater(np.asarray(Image.open(self.dir / "sheet.png"))[..., :3].std(), 40)
        self.assertGreater(json.loads(self.feltview("ball", "--bench", "2", "--size", "64x64").stdout)["medianMs"], 0)

    def test_a_gpu_can_be_chosen_and_software_rendering_is_reported(self):
        self.bake("ball")
        draw = ["ball", "--screenshot", "a.png", "--size", "16x16"]
        software = {"LIBGL_ALWAYS_SOFTWARE": "1"}
        name = json.loads(self.feltview(*draw, "--bench", 1, env=software).stdout)["renderer"]
        self.assertEqual("in software" in self.feltview(*draw, env=software).stderr, "llvmpipe" in name)
        self.assertEqual(self.feltview(*draw, "--gpu", "LLVMpipe").stderr, "")
        # No GPU is called "abacus", so the refusal lists the numbered devices that exist.
        self.assert_refused(self.feltview(*draw, "--gpu", "abacus", code=2), "is llvmpipe")

    def test_it_draws_with_several_devices_and_no_gpu(self):
        self.bake("ball")
        # A second copy of Mesa counts as a second EGL vendor, with its own device.
        mesa = re.search(r"libEGL_mesa\.so\.0 .*=> (.*)", self.run_program("/sbin/ldconfig", "-p").stdout)[1]
        vendors = [self.dir / "first.json", self.dir / "second.json"]
        for vendor, library in zip(vendors, [mesa, shutil.copy(mesa, self.dir / "libEGL_copy.so")]):
            vendor.write_text(json.dumps({"file_format_version": "1.0.0", "ICD": {"library_path": str(library)}}))
        env = {"__EGL_VENDOR_LIBRARY_FILENAMES": ":".join(map(str, vendors)), "LIBGL_ALWAYS_SOFTWARE": "1",
               "DISPLAY": ""}
        draw = ["ball", "--screenshot", "a.png", "--size", "16x16"]
        self.assertIn("1 is ", self.feltview(*draw, "--gpu", "abacus", env=env, code=2).stderr)
        self.feltview(*draw, env=env)

    def test_set_changes_the_finish_and_spin_blurs(self):
        self.bake("ball", "--set", "resolution=256")
        plain = self.screenshot(*BALL_ONLY)
        blue = self.screenshot(*BALL_ONLY, "--set", "felt.color=blue", "--set", "wear.amount=.2")
        self.assertGreater(plain[..., 1].sum(), 2 * blue[..., 1].sum())
        self.assertGreater(blue[..., 2].sum(), 1.5 * plain[..., 2].sum())
        # --spin is in degrees a second, and --shutter is in seconds.
        np.testing.assert_array_equal(self.screenshot(*BALL_ONLY, "--spin", "90"), plain)
        spun = self.screenshot(*BALL_ONLY, "--spin", "30000", "--shutter", "0.02")
        self.assertLess(spun[60, 55:105, 2].std(), 0.5 * plain[60, 55:105, 2].std())
        old = self.feltview(ROOT / "tests/compat/v1/bake", "--screenshot", "old.png", "--size", "32x32",
                            "--set", "felt.color=pink", "--set", "wear.dust=0.5")
        self.assertIn("so its felt.color cannot change", old.stderr)

    def test_optional_maps_may_be_absent_and_missing_required_maps_are_named(self):
        self.bake("ball")
        whole = self.screenshot(*BALL_ONLY)
        # feltview does not need these maps to draw a ball as it was baked. It needs finishOrder for --set.
        unneeded = {"seamMask", "seamTangent", "orm", "finishOrder", "print", "ownColor"}
        self.bake("ball", "--maps", ",".join(set(self.manifest("ball")["textures"]) - unneeded))
        np.testing.assert_array_equal(self.screenshot(*BALL_ONLY), whole)
        self.feltview("ball", "--contact-sheet", "sheet.png")
        refusal = self.feltview("ball", "--screenshot", "a.png", "--set=wet.amount=1", code=2)
        self.assertIn("finishOrder", refusal.stderr)
        self.bake("ball", "--maps", "albedo")
        self.assertIn("microNormal,aoDepth", self.feltview("ball", "--screenshot", "a.png", code=2).stderr)

    def test_bad_flags_and_a_missing_gl_context_are_reported(self):
        self.bake("ball")
        # Exit code 2 means invalid input, 3 an unreadable file, and 4 that there is no GL context.
        for flags, code, cause in [
            (["--set", "felt.colour=red"], 2, 'the nearest is "felt.color"'), (["--set", "seed=2"], 2, "a new bake"),
            (["--set", "wet.amount=2"], 2, "from 0 to 1"), (["--set", "felt.color"], 2, "KEY=VALUE"),
            (["--size", "0x4"], 2, "--size"), (["--rotate", "1,2"], 2, "X,Y,Z"), (["--shells", "513"], 2, "512"),
            (["--ball-px", "nan"], 2, "--ball-px"), (["--background", "teal?"], 2, "--background"),
            (["--debug", "albedo", "--debug-mip", "9"], 2, "0 to 6"), (["--env", "absent.exr"], 3, "absent.exr"),
            (["--mesh", "cube", "--mode", "march"], 2, "shells"), (["--light", "1,0,0"] * 5, 2, "at most 4"),
        ]:
            with self.subTest(flags):
                self.assert_refused(self.feltview("ball", "--screenshot", "a.png", *flags, code=code), cause)
        self.assertFalse((self.dir / "a.png").exists())
        no_driver = {"__EGL_VENDOR_LIBRARY_FILENAMES": str(self.dir / "none.json")}
        self.assert_refused(self.feltview("ball", "--screenshot", "a.png", env=no_driver, code=4), "OpenGL ES 3.0")
        self.assert_refused(self.feltview("ball", env={"DISPLAY": "", "WAYLAND_DISPLAY": ""}, code=4), "--screenshot")
