import json

import numpy as np

from engines.engines import EngineTest, mean_color, radii
from support.programs import read_image, settings

# Runs the script as Blender's text editor would, in German, in the scene that Blender starts with.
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


def rim(picture):
    """Against the face."""
    green = picture[..., 1] / np.maximum(picture[..., 3], 1e-3)
    return green[np.abs(radii(picture) - 0.96) < 0.025].mean() / green[radii(picture) < 0.7].mean()


class Blender(EngineTest):
    def cycles(self, *flags, before=""):
        self.feltbake("export", "blender", "ball", "-o", "blender", "--texture-size", "512", *flags)
        script = self.dir / "blender/build_ball.py"
        last_step = "    if options.render:\n"
        script.write_text(script.read_text().replace(last_step, f"    {before}\n{last_step}"))
        self.blender("blender", "--render", "cycles.exr", "--size", 120, "--samples", 8)
        script.unlink()
        return read_image(self.dir / "cycles.exr")

    def check(self, name, ours, theirs):
        with self.subTest(name):
            print(name, mean_color(theirs) / mean_color(ours), rim(theirs) / rim(ours))
            np.testing.assert_allclose(mean_color(theirs), mean_color(ours), rtol=0.1)
            self.assertLess(rim(theirs), 1.1 * rim(ours))

    def test_cycles_agrees_with_the_viewer_on_colour_and_has_no_bright_rim(self):
        self.feltbake("bake", "-o", "ball", "--format", "ktx2", *settings("resolution=1024"))
        ours = self.linear_view("ball", 120)
        self.check("tennis", ours, self.cycles())
        self.check("with the nap", ours, self.cycles("--nap"))
        # The script's constants were fitted to the above, and to none of what follows.
        one_light = "[bpy.data.objects.remove(o) for o in [o for o in bpy.data.objects if o.type == 'LIGHT'][1:]]"
        self.check("one light", self.linear_view("ball", 120, "--light", "5,5,5,1"), self.cycles(before=one_light))
        for keys in [["extends=classic"], ["extends=clay"], ["felt.color=#d0403a"]]:
            self.feltbake("bake", "-o", "ball", "--format", "ktx2", *settings(*keys, "resolution=1024"))
            self.check(keys[0], self.linear_view("ball", 120), self.cycles())

    def test_in_another_language_the_ball_arrives_selected_and_clear_of_the_default_cube(self):
        self.bake("ball")
        self.feltbake("export", "blender", "ball", "-o", "blender", "--texture-size", "64")
        output = self.run_program("blender", "-b", "--factory-startup", "--python-exit-code", 1,
                                  "--python-expr", IN_THE_EDITOR).stdout
        selected, height, nodes = json.loads(next(line for line in output.splitlines() if line.startswith("[[")))
        self.assertEqual(selected, ["ball"])
        self.assertAlmostEqual(height, 1.0334, delta=0.002)
        self.assertNotIn("Background", nodes)
