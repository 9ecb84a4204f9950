"""Checks the ball's surroundings (the ground, product lighting and backplate) and the screenshot file formats.

A backplate is a photograph behind the ball, and product lighting imitates a catalogue photograph on white. `--ball-px`
is the ball's diameter in pixels. `code=2` expects the exit code for invalid input.

centroid() returns coordinates from -1 to 1, with y up. `self.bake(FOLDER, ...)` makes a small, quick bake in the test's
own folder, `self.dir`.
"""
import io
import os
import subprocess

import numpy as np
from PIL import Image, ImageCms, ImageColor

from support.programs import FELTVIEW, ProgramTest, centroid, read_image, settings

QUICK = ["--quality", "standard"]
PRODUCT = ["--lighting", "product", *QUICK]


def over_white(image):
    """Composites an RGBA image, with levels from 0 to 255, over white."""
    return 255 - (255 - image[..., :3]) * image[..., 3:] / 255


class StageTest(ProgramTest):
    """A base class that bakes `ball` before each test."""

    def setUp(self):
        super().setUp()
        self.bake("ball")

    def screenshot(self, *flags, name="a.png", bake="ball"):
        """Draws a bake, and returns the screenshot as RGBA levels from 0 to 255."""
        self.feltview(bake, "--screenshot", name, *flags)
        return np.asarray(self.open(name).convert("RGBA"), float)

    def open(self, name):
        """Opens an image from a copy in memory, so that the file can be overwritten later."""
        return Image.open(io.BytesIO((self.dir / name).read_bytes()))


class Ground(StageTest):
    def test_the_ground_is_in_focus_beside_the_ball_dark_under_it_and_varies_with_the_seed(self):
        self.bake("other", *settings("seed=99"))
        for lighting in ["sun", "studio"]:
            with self.subTest(lighting):
                view = ["--lighting", lighting, "--size", "560x440", "--ball-px", "320", "--without", "grain"]
                green, other = (self.screenshot(*view, bake=bake)[..., 1] for bake in ["ball", "other"])
                # The ball rests on row 377, between columns 120 and 440.
                beside = np.r_[0:100, 460:559]
                # Detail is each row's mean horizontal gradient, relative to its brightness.
                detail = abs(np.diff(green))[:, beside].mean(1) / green[:, beside].mean(1)
                self.assertGreater(detail[367:387].mean(), 5 * detail[200:260].mean())
                self.assertGreater(detail[367:387].mean(), 1.5 * detail[430:].mean())
                self.assertLess(green[383:387, 265:295].mean(), 0.5 * green[383:387, beside].mean())
                for rows in [slice(0, 100), slice(350, 440)]:
                    self.assertGreater(abs(green - other)[rows, beside].mean(), 3)

    def test_a_wide_light_has_a_soft_shadow(self):
        def max_gradient(light):
            """Returns the largest step between neighbouring pixels across the shadow's edge."""
            # A tilt of 90 degrees looks straight down at the ground, and --env-scale 0 removes the ambient light.
            view = ["--size", "160x120", "--ball-px", "50", "--tilt", "90", "--background", "white", "--env-scale", "0"]
            return abs(np.diff(self.screenshot(*view, *QUICK, "--light", light)[60, 110:, 2])).max()

        # --light takes a direction, an intensity, and an angular width in degrees.
        self.assertEqual(max_gradient("-1,1,0"), max_gradient("-1,1,0,3,0"))
        self.assertLess(max_gradient("-1,1,0,3,40"), 0.4 * max_gradient("-1,1,0"))
        self.assert_refused(self.feltview("ball", "--light", "1,1,1,3,200", code=2), "0 to 120 degrees")


class Product(StageTest):
    def test_the_border_is_white_and_there_is_a_shadow_inside_it(self):
        for flags in [["--size", "160x160"], ["--size", "90x240"], ["--size", "300x80"],
                      # Strays are the long, loose fibres, which could reach the border.
                      ["--size", "160x160", "--ball-px", "136", "--without", "strays"],
                      ["--size", "120x160", "--mesh", "cube", "--rotate", "0,30,0"]]:
            with self.subTest(flags):
                image = self.screenshot(*PRODUCT, *flags)
                self.assertEqual(min(image[[0, -1]].min(), image[:, [0, -1]].min()), 255)
                is_grey = (np.ptp(image[..., :3], axis=2) < 3) & (image[..., 0] < 235)
                self.assertGreater(is_grey.sum(), 30)

    def test_felt_shows_its_own_colour(self):
        for colour in ["#dfec3e", "#ff69b4", "#1b2a5c", "#f4f4f0"]:
            self.bake("ball", *settings(f"felt.color={colour}"))
            face = self.screenshot(*PRODUCT, "--size", "200x200")[75:115, 80:120, :3]
            np.testing.assert_allclose(np.median(face, (0, 1)), ImageColor.getrgb(colour), atol=12)

    def test_the_shadow_is_the_same_on_any_background(self):
        # The rows from 135 down hold the shadow.
        white, clear, blue = (self.screenshot(*PRODUCT, "--size", "160x160", *flags)[135:]
                              for flags in [[], ["--background", "none"], ["--background", "#0000ff"]])
        self.assertLess(white.min(), 200)
        np.testing.assert_allclose(over_white(clear)[..., 2], white[..., 2], atol=8)
        np.testing.assert_allclose(blue[..., 2], white[..., 2], atol=2)


class Backplate(StageTest):
    def test_the_photograph_is_unchanged_but_for_the_ball_and_its_shadow(self):
        photograph = np.random.default_rng(1).integers(0, 256, (150, 301, 3), np.uint8)
        exif = Image.Exif()
        exif[0x112] = 6  # EXIF orientation 6 means that the image is stored on its side.
        Image.fromarray(np.rot90(photograph)).save(self.dir / "photo.png", exif=exif)
        view = ["--backplate", "photo.png", "--ball-px", "40", "--lighting", "product"]
        image = self.screenshot(*view, "--ball-at", "60,100", "--exposure", "1", "--tone-map", "aces")[..., :3]
        self.assertEqual(image.shape, photograph.shape)
        rows, columns = np.nonzero((image != photograph).any(2))
        self.assertTrue(rows.min() > 65 and rows.max() < 135 and columns.min() > 25 and columns.max() < 95)
        self.assertGreater(image[90:110, 50:70, 1].mean(), 200)
        self.assertLess(image[121:123, 52:68].mean(), 0.9 * photograph[121:123, 52:68].mean())
        self.feltview("ball", *view, "--screenshot", "a.exr")
        np.testing.assert_allclose(read_image(self.dir / "a.exr")[0, :, :3], (photograph[0] / 255) ** 2.2, atol=0.01)

    def test_a_backplate_is_scaled_to_fill_the_image_and_converted_with_its_profile(self):
        lab = ImageCms.buildTransform(ImageCms.createProfile("sRGB"), ImageCms.createProfile("LAB"), "RGB", "LAB")
        photograph = Image.new("RGB", (120, 40), "red")
        photograph.paste((40, 90, 160), (35, 0, 85, 40))
        ImageCms.applyTransform(photograph, lab).save(self.dir / "photo.tif")
        for size in ["30x30", "100x100"]:
            image = self.screenshot(*QUICK, "--backplate", "photo.tif", "--size", size, "--ball-at", "75%,25%",
                                    "--no-ground")
            np.testing.assert_allclose(image[-1, [0, -1], :3], [[40, 90, 160]] * 2, atol=3)
            np.testing.assert_allclose(centroid(image[..., 1] > image[..., 2]), [0.5, 0.5], atol=0.05)

    def test_a_backplate_is_loaded_at_only_the_size_that_is_needed(self):
        def peak_mb(*flags):
            viewer = self.start(FELTVIEW, "ball", *QUICK, "--size", "300x200", "--ball-px", "20", "--no-ground",
                                "--screenshot", "a.png", *flags, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
            _, status, usage = os.wait4(viewer.pid, 0)
            self.assertEqual(status, 0)
            return usage.ru_maxrss / 1000

        (self.dir / "plate.svg").write_text('<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 300 300">'
                                            '<rect width="300" height="300" fill="blue"/>'
                                            '<rect width="101" height="300" fill="red"/></svg>')
        plain_mb = peak_mb("--background", "blue")
        self.assertLess(peak_mb("--backplate", "plate.svg"), plain_mb + 200)
        np.testing.assert_array_equal(np.asarray(self.open("a.png"))[0, 100:102, :3], [[255, 0, 0], [0, 0, 255]])

    def test_bad_backplate_flags_are_refused(self):
        Image.new("RGB", (40, 30)).save(self.dir / "photo.png")
        for flags, cause in [(["--screenshot", "photo.png"], "photo.png"), (["--background", "red"], "--background"),
                             (["--ball-at", "3"], "X,Y"), (["--screenshot", "a.png", "--ball-at", "50,5"], "40x30")]:
            self.assert_refused(self.feltview("ball", "--backplate", "photo.png", *flags, code=2), cause)


class Formats(StageTest):
    VIEW = [*PRODUCT, "--size", "97x80", "--background", "none"]

    def test_a_still_image_has_no_dark_fringe_in_any_format(self):
        png = self.screenshot(*self.VIEW)
        for name, kind in [("a.jpg", "JPEG"), ("b.JPEG", "JPEG"), ("a.gif", "GIF"), ("a.webp", "WEBP")]:
            with self.subTest(name):
                image = self.screenshot(*self.VIEW, name=name)
                self.assertEqual(self.open(name).format, kind)
                np.testing.assert_array_equal(image[..., 3], png[..., 3] if kind == "WEBP" else 255)
                error = abs(over_white(image) - over_white(png))
                self.assertLess(error[png[..., 3] < 255].mean(), 1.5)
                self.assertLess(error[png[..., 3] == 255].mean(), 6)

    def test_a_turntable_is_one_animation_that_loops(self):
        self.feltview("ball", *self.VIEW, "--turntable", "3", "--screenshot", "f.png")
        for name in ["turn.gif", "turn.webp"]:
            self.feltview("ball", *self.VIEW, "--turntable", "3", "--fps", "20", "--screenshot", name)
            animation = self.open(name)
            self.assertEqual((animation.n_frames, animation.info["loop"]), (3, 0))
            stills = [over_white(np.asarray(self.open(f"f_000{i}.png"), float)) for i in range(3)]
            for index in range(3):
                animation.seek(index)
                frame = over_white(np.asarray(animation.convert("RGBA"), float))
                self.assertEqual(animation.info["duration"], 50)
                self.assertEqual(np.argmin([abs(frame - still).mean() for still in stills]), index)
