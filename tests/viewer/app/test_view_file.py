"""Checks --view, which reads flags from a file, and the coloured lights that a fitted view uses."""
import numpy as np
from PIL import Image

from support.programs import ProgramTest, read_image, settings

SMALL_VIEW = ["--size", "64x48", "--ball-px", "40", "--no-ground"]
VIEW = """# A saved camera.
size = "64x48"
ball-px = 40
no-ground = true
rotate = "20,35,10"
background = "#336699"
without = "glare,grain"
light = ["1,1,1,2,10,#ffc080", "-1,0,1,0.5"]
"""
FLAGS = [*SMALL_VIEW, "--rotate", "20,35,10", "--background", "#336699", "--without", "glare,grain",
         "--light", "1,1,1,2,10,#ffc080", "--light", "-1,0,1,0.5"]


class ViewFile(ProgramTest):
    def setUp(self):
        super().setUp()
        self.bake("ball", *settings("felt.color=white", "seam.color=white"))

    def picture(self, *flags, name="a.png"):
        self.feltview("ball", "--screenshot", name, *flags)
        return read_image(self.dir / name)

    def picture_of(self, text, *flags, encoding="utf-8"):
        (self.dir / "view.toml").write_bytes(text.encode(encoding))
        return self.picture("--view", "view.toml", *flags)

    def test_a_view_gives_the_picture_of_the_same_flags_however_it_is_saved(self):
        expected = self.picture(*FLAGS)
        retyped = (VIEW.replace('"20,35,10"', "[20, 35, 10]  # degrees").replace('"64x48"', "64x48")
                   .replace('"glare,grain"', '["glare", "grain"]').replace('["1,1', '[\n  "1,1')
                   .replace('0.5"]', '0.5",  # fill\n]').replace('"#336699"', "'#336699' # blue"))
        for text, encoding in [(VIEW, "utf-8"), (VIEW.replace("\n", "\r\n"), "utf-8-sig"), (VIEW, "utf-16"),
                               (retyped, "utf-8")]:
            np.testing.assert_array_equal(self.picture_of(text, encoding=encoding), expected, text)

    def test_a_new_size_scales_the_whole_view(self):
        view = 'size = "64x48"\nball-px = 20\nball-at = "48,12"\nno-ground = true\n'
        flags = ["--size", "160x96", "--no-ground", "--ball-at", "112,24"]
        np.testing.assert_array_equal(self.picture_of(view, "--size", "160x96"),
                                      self.picture(*flags, "--ball-px", "40"))
        np.testing.assert_array_equal(self.picture_of(view, "--size", "160x96", "--ball-px", "30"),
                                      self.picture(*flags, "--ball-px", "30"))

    def test_the_command_line_overrides_the_view(self):
        self.assertEqual(self.picture_of(VIEW, "--size", "50x44").shape, (44, 50, 4))
        # A set-up also replaces the view's lights, and a backplate replaces its background.
        Image.new("RGB", (64, 48), "red").save(self.dir / "red.png")
        overrides = ["--lighting", "sun", "--backplate", "red.png"]
        np.testing.assert_array_equal(
            self.picture_of(VIEW, *overrides),
            self.picture(*SMALL_VIEW, "--rotate", "20,35,10", "--without", "glare,grain", *overrides))

    def test_paths_are_relative_to_the_view(self):
        (self.dir / "shots").mkdir()
        Image.new("RGB", (64, 48), "red").save(self.dir / "shots/plate #1.png")
        (self.dir / "shots/view.toml").write_text('backplate = "plate #1.png"\n')
        np.testing.assert_array_equal(self.picture("--view", "shots/view.toml")[0, 0], [1, 0, 0, 1])

    def test_a_bad_view_is_refused_with_its_cause(self):
        for text, cause in [('rotat = "1,2,3"', 'the nearest is "rotate"'), ("background = #336699", "needs quotes"),
                            ("ball-px = big", "--ball-px"), ('[camera]\nsize = "9x9"', "camera"),
                            ('light = "1,1,1,2,0,nocolour"', "--light"), ('ambient = "1,1"', "--ambient")]:
            (self.dir / "view.toml").write_text(text)
            self.assert_refused(self.feltview("ball", "--view", "view.toml", "--screenshot", "a.png", code=2), cause)
        self.assert_refused(self.feltview("ball", "--view", "none.toml", "--screenshot", "a.png", code=2), "none.toml")

    def test_a_light_has_a_colour(self):
        def centre(light):
            return self.picture(*SMALL_VIEW, "--ambient", "0,0,0", "--light", light, name="a.exr")[24, 32, :3]

        # The sRGB value 188 is a linear 0.5.
        for color in ["#ffbc00", "255,188,0"]:
            np.testing.assert_allclose(centre(f"0,0,1,2,0,{color}") / centre("0,0,1,2"), [1, 0.5, 0], atol=0.02)

    def test_an_ambient_has_two_halves_and_a_fixed_exposure(self):
        image = self.picture(*SMALL_VIEW, "--ambient", "0.8,0,0,0,0,0.8", name="a.exr")
        top, bottom = image[8, 32], image[39, 32]
        self.assertGreater(top[0], 4 * top[2])
        self.assertGreater(bottom[2], 4 * bottom[0])
        dim, bright = (self.picture(*SMALL_VIEW, "--ambient", level, "--tone-map", "none")[24, 32, 1]
                       for level in ["0.1,0.1,0.1", "0.4,0.4,0.4"])
        # These are the sRGB encodings of the two radiances, less the little light that white felt absorbs.
        np.testing.assert_allclose([dim, bright], [0.34, 0.65], atol=0.04)
