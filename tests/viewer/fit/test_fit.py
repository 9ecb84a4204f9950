"""Fits feltview's own renders, for which the right answer is known.

FELTFIT_SCENES sets the number of random scenes. The target is nine in ten, which 20 scenes do not reach yet;
docs/fit.md gives their result.
"""
import json
import os
import shlex

import numpy as np
from PIL import Image, ImageDraw, ImageFilter

from support.programs import BUILD, ROOT, ProgramTest, hashes, read_image, settings
from viewer.fit.scenes import degrees_between, random_scene, read_view


def linear(srgb):
    values = np.asarray(srgb) / 255
    return np.where(values > 0.04045, ((values + 0.055) / 1.055) ** 2.4, values / 12.92)


class Fit(ProgramTest):
    def photograph(self, name, keys, flags):
        """Bakes the config `keys`, and saves a render with these `flags`."""
        self.feltbake("bake", "-o", "original", "--format", "ktx2",
                      *settings(*(f"{key}={value}" for key, value in keys.items())))
        self.feltview("original", "--screenshot", name, *(f"--{flag}={value}" for flag, value in flags.items()))
        return self.dir / name

    def test_the_pose_and_the_seam_width_of_random_scenes_are_recovered(self):
        count = int(os.environ.get("FELTFIT_SCENES", 3))
        misses = []
        for number in range(count):
            keys, flags = random_scene(number)
            self.feltfit(self.photograph(f"{number}.png", keys, flags), "-o", number)
            folder = self.dir / str(number)
            pose_error = degrees_between(flags["rotate"], read_view(folder)["rotate"])
            fitted = json.loads((folder / "ball.json").read_text())
            width_error = fitted["seam"]["widthMm"] - keys["seam.widthMm"]
            print(f"scene {number}: the pose is off by {pose_error:.1f}°, and the width by {width_error:+.2f} mm; "
                  f"a wear of {keys['wear.amount']} was fitted as {fitted['wear']['amount']}", flush=True)
            if pose_error > 3 or abs(width_error) > 0.5:
                misses.append(number)
            if "decals.0.image" not in keys:
                self.assertFalse((folder / "print.png").exists())
        self.assertLessEqual(len(misses), count // 10, misses)

    def test_the_printed_commands_draw_a_twin_with_the_same_colours_and_print(self):
        keys = {"seed": 7, "felt.color": "#c8e040", "decals.0.image": "builtin:logo.png", "decals.0.widthMm": 36,
                "decals.0.color": "#1c2c90", "decals.0.angleDeg": 90}
        flags = {"size": "800x640", "ball-px": 500, "ball-at": "450,330", "rotate": "10,15,-80", "lighting": "sun"}
        photo = Image.open(self.photograph("upright.png", keys, flags)).convert("RGB")
        # A phone saves its pictures sideways, with an EXIF tag that turns them upright.
        exif = Image.Exif()
        exif[0x0112] = 6
        folder = self.dir / "it's a twin"
        folder.mkdir()
        photo.rotate(90, expand=True).save(self.dir / "photo.jpg", quality=95, exif=exif)
        (folder / "ball.json").write_text("my edits")
        result = self.feltfit("photo.jpg", "-o", folder.name, "--circle", "450,330,253")
        self.assertIn("fitting photo.jpg: 50%", result.stderr)
        self.assertNotIn("uncertain", result.stderr)
        self.assertEqual((folder / "ball.kept.json").read_text(), "my edits")
        self.assertLess(len((folder / "ball.json").read_text().splitlines()), 50)
        self.assertEqual(read_image(folder / "side-by-side.png").shape[:2], (634, 2 * 634))
        for command in result.stdout.splitlines()[-2:]:
            program, *arguments = shlex.split(command)
            self.run_program(BUILD / "bin" / program, *arguments)

        twin = Image.open(folder / "twin.png").convert("RGB")
        self.assertEqual(twin.size, photo.size)
        rows, columns = np.mgrid[:640, :800]
        on_ball = np.hypot(columns - 450, rows - 330) < 225
        soft_photo, soft_twin = (np.asarray(image.filter(ImageFilter.GaussianBlur(10)), float)[on_ball]
                                 for image in [photo, twin])
        self.assertLess(np.abs(soft_photo - soft_twin).mean(), 6)
        # The ink is where blue is stronger than green.
        ink, twin_ink = ((pixels[..., 2] > pixels[..., 1]) & on_ball for pixels in map(np.asarray, [photo, twin]))
        self.assertGreater((ink & twin_ink).sum() / (ink | twin_ink).sum(), 0.7)

        # The decal is flat: it has one ink, and the proportions of the original artwork.
        decal = np.asarray(Image.open(folder / "print.png"))
        inks = np.unique(decal[decal[..., 3] == 255][:, :3], axis=0)
        self.assertEqual(len(inks), 1)
        np.testing.assert_allclose(linear(inks[0]), linear([0x1c, 0x2c, 0x90]), atol=0.12)
        logo = Image.open(ROOT / "configs/logo.png").convert("RGBA")
        logo_mm2 = np.asarray(logo)[..., 3].sum() / 255 * (36 / logo.width) ** 2
        width_mm = json.loads((folder / "ball.json").read_text())["decals"][0]["widthMm"]
        self.assertAlmostEqual(decal[..., 3].sum() / 255 * (width_mm / decal.shape[1]) ** 2 / logo_mm2, 1, delta=0.2)

    def test_a_small_ball_is_fitted_with_a_warning(self):
        self.photograph("small.png", {}, {"size": "400x300", "ball-px": 200, "rotate": "20,35,10"})
        self.assertIn("the fit is uncertain: the ball is 20", self.feltfit("small.png", "-o", "twin").stderr)


class Refusals(ProgramTest):
    def assert_unfit(self, name, cause, *flags, code=2):
        self.assert_refused(self.feltfit(name, "-o", "twin", "--quiet", *flags, code=code), cause)
        self.assertFalse((self.dir / "twin").exists())

    def test_a_picture_without_a_usable_ball_is_refused(self):
        noise = np.random.default_rng(1).integers(60, 120, (480, 640, 3), np.uint8)
        Image.fromarray(noise).save(self.dir / "noise.png")
        self.assert_unfit("noise.png", "no ball was found")
        Image.new("RGB", (1, 1)).save(self.dir / "pixel.png")
        self.assert_unfit("pixel.png", "no ball was found")
        for radius, cause in [(30, "too small"), (200, "no seam is visible")]:
            picture = Image.fromarray(noise)
            ImageDraw.Draw(picture).ellipse([320 - radius, 240 - radius, 320 + radius, 240 + radius], "#d0e040")
            picture.save(self.dir / "disc.png")
            self.assert_unfit("disc.png", cause)

    def test_felt_with_a_print_and_no_seam_is_refused(self):
        self.feltbake("bake", "-o", "ball", "--format", "ktx2", "--preset", "match",
                      *settings("resolution=512", "seam.widthMm=0.1", "seam.heightMm=0", "seam.color=#dde93e"))
        self.feltview("ball", "--screenshot", "photo.png", "--size", "500x500", "--ball-px", "400")
        self.assert_unfit("photo.png", "no seam is visible")

    def test_bad_arguments_are_refused(self):
        Image.new("RGB", (400, 300)).save(self.dir / "photo.png")
        self.assert_unfit("photo.png", "three numbers", "--circle", "200,150")
        self.assert_unfit("photo.png", "outside the picture", "--circle", "200,150,200")
        self.assert_unfit("photo.png", "too small", "--circle", "200,150,0")
        (self.dir / "text.png").write_text("not a picture")
        self.assert_unfit("text.png", "text.png")
        self.assert_unfit("none.png", "none.png", code=3)
        self.assert_refused(self.feltfit("photo.png", "-o", "text.png", code=2), "not a folder")

    def test_the_photograph_is_not_overwritten(self):
        for name in ["print.png", "side-by-side.png"]:
            Image.new("RGB", (400, 300)).save(self.dir / name)
            before = hashes(self.dir)
            self.assert_refused(self.feltfit(name, "-o", ".", code=2), "one of the inputs")
            self.assertEqual(hashes(self.dir), before)
