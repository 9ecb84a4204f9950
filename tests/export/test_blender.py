"""Checks the Blender export, by rendering it in Cycles and comparing the result with feltview's.

Images are arrays of linear, premultiplied RGBA, indexed by row, column and channel. radius_map() gives each pixel's
distance from the centre, in ball radii. `--nap` exports the felt's dense fibres as hair curves.

self.linear_view() returns feltview's image before tone mapping. `self.bake(FOLDER, ...)` makes a small, quick bake in
the test's own folder, `self.dir`.
"""
import json

import numpy as np

from export.engines import EngineTest, mean_color, radius_map
from support.programs import read_image, settings

SIZE = 120  # The side of each image, in pixels.
# This runs the export's script as Blender's text editor would, in the default scene and with the interface in German.
IN_THE_EDITOR = """
import bpy, json, runpy, sys
view = bpy.context.preferences.view
view.language, view.use_translate_new_dataname = "de_DE", True
sys.argv = ["blender"]
runpy.run_path("blender/build_ball.py", run_name="__main__")
ball = bpy.context.active_object
selected = [each.name for each in bpy.context.selected_objects]
sys.argv = ["blender", "--", "--save", "ball.blend"]
height = ball.location.z
runpy.run_path("blender/build_ball.py", run_name="__main__")
print(json.dumps([selected, height, [node.name for node in bpy.context.scene.world.node_tree.nodes]]))
"""


def rim_ratio(image):
    """Returns the brightness of the ball's rim, relative to the brightness of its centre."""
    green = image[..., 1] / np.maximum(image[..., 3], 1e-3)
    return green[np.abs(radius_map(image) - 0.96) < 0.025].mean() / green[radius_map(image) < 0.7].mean()


class Blender(EngineTest):
    def render_in_cycles(self, *flags, before_render=""):
        """Exports `ball` and renders it. `before_render` is a line of Python that is inserted into the script."""
        self.feltbake("export", "blender", "ball", "-o", "blender", "--texture-size", "512", *flags)
        script = self.dir / "blender/build_ball.py"
        last_step = "    if options.render:\n"
        script.write_text(script.read_text().replace(last_step, f"    {before_render}\n{last_step}"))
        self.blender("blender", "--render", "cycles.exr", "--size", SIZE, "--samples", 8)
        script.unlink()
        return read_image(self.dir / "cycles.exr")

    def assert_matches_viewer(self, name, viewer, cycles):
        """Asserts that Cycles's image has the viewer's mean colour, and that its rim is not much brighter."""
        with self.subTest(name):
            print(name, mean_color(cycles) / mean_color(viewer), rim_ratio(cycles) / rim_ratio(viewer))
            np.testing.assert_allclose(mean_color(cycles), mean_color(viewer), rtol=0.1)
            self.assertLess(rim_ratio(cycles), 1.1 * rim_ratio(viewer))

    def test_cycles_agrees_with_the_viewer_on_colour_and_has_no_bright_rim(self):
        self.feltbake("bake", "-o", "ball", "--format", "ktx2", *settings("resolution=1024"))
        viewer = self.linear_view("ball", SIZE)
        self.assert_matches_viewer("tennis", viewer, self.render_in_cycles())
        self.assert_matches_viewer("with the nap", viewer, self.render_in_cycles("--nap"))
        # The script's constants were fitted to the cases above, so the cases below check that they generalise.
        one_light = "[bpy.data.objects.remove(o) for o in [o for o in bpy.data.objects if o.type == 'LIGHT'][1:]]"
        # --light takes a direction (x, y, z) and an intensity.
        self.assert_matches_viewer("one light", self.linear_view("ball", SIZE, "--light", "5,5,5,1"),
                                   self.render_in_cycles(before_render=one_light))
        for keys in [["extends=classic"], ["extends=clay"], ["felt.color=#d0403a"]]:
            self.feltbake("bake", "-o", "ball", "--format", "ktx2", *settings(*keys, "resolution=1024"))
            self.assert_matches_viewer(keys[0], self.linear_view("ball", SIZE), self.render_in_cycles())

    def test_in_another_language_the_ball_arrives_selected_and_clear_of_the_default_cube(self):
        self.bake("ball")
        self.feltbake("export", "blender", "ball", "-o", "blender", "--texture-size", "64")
        output = self.run_program("blender", "-b", "--factory-startup", "--python-exit-code", 1,
                                  "--python-expr", IN_THE_EDITOR).stdout
        selected, height, nodes = json.loads(next(line for line in output.splitlines() if line.startswith("[[")))
        self.assertEqual(selected, ["ball"])
        # The top of the default cube is at 1 m, and the ball's radius is 0.0334 m.
        self.assertAlmostEqual(height, 1.0334, delta=0.002)
        # With the interface in German, Blender must really have translated the name of this default node.
        self.assertNotIn("Background", nodes)
