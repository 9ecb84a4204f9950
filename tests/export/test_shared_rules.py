"""Checks that the engines take their rules and constants from the export, and keep no copies that could drift.

A three.js export's description is its feltball.json.

`self.call(MODULE, NAME, ...)` runs the function NAME of pages/MODULE.js in the browser. `self.bake(FOLDER, ...)` makes
a small, quick bake in the test's own folder, `self.dir`.
"""
import json
import re
import shutil

import numpy as np

from export.engines import EngineTest
from support.programs import settings

SIZE = 360  # The ball is then large enough for its strays to be fully visible.
# Blender runs this script, which builds the exported ball and prints its material's paleness at the outline.
PRINT_RIM_PALENESS = """
import bpy, runpy, sys
sys.argv = ["blender"]
runpy.run_path("blender/build_ball.py", run_name="__main__")
print("RIM", bpy.context.active_object.active_material.node_tree.nodes["Paleness"].inputs[1].default_value)
"""
# The back panel has no colour of its own in either finish, so it must follow the front.
FINISHES = {"pink": {"felt.color": "hotpink", "seam.color": "navy", "wet.amount": 0.5},
            "dirty": {"wear.amount": 0.6, "wear.dirt": 2, "wear.dust": 0.3, "wear.dirtColor": "red"}}


def replace_in(path, pattern, replacement):
    text, count = re.subn(pattern, replacement, path.read_text())
    assert count == 1, pattern
    path.write_text(text)


class SharedRules(EngineTest):
    def draw(self, folder, finishes):
        """Returns an image of the export in `folder` for each of the named finishes."""
        # A fresh page has no compiled shaders left from another export.
        return self.call("live", "finishes", self.url(folder), SIZE, finishes, fresh=True)

    def export_three(self, *flags):
        self.feltbake("export", "three", self.bake("ball", *flags), "-o", "three")
        return json.loads((self.dir / "three/feltball.json").read_text())

    def copy_with_description(self, folder, description):
        shutil.copytree(self.dir / "three", self.dir / folder)
        (self.dir / folder / "feltball.json").write_text(json.dumps(description))

    def test_blender_takes_the_rim_paleness_from_the_bake(self):
        # The Blender script scales the paleness by `felt.depthTint`, so that is set to 1.
        self.bake("ball", *settings("felt.rimPaleness=0.85", "felt.depthTint=1"))
        self.feltbake("export", "blender", "ball", "-o", "blender", "--texture-size", "64")
        output = self.run_program("blender", "-b", "--factory-startup", "--python-exit-code", 1,
                                  "--python-expr", PRINT_RIM_PALENESS).stdout
        self.assertAlmostEqual(float(re.search(r"^RIM (.*)", output, re.M)[1]), 0.85, places=5)

    def test_the_module_packs_the_finish_where_the_description_says(self):
        description = self.export_three()
        # Each rule's `offset` is where its value goes among the shader's finish uniforms.
        rules = description["finish"]
        rules["wear.dust"]["offset"], rules["wet.amount"]["offset"] = (rules["wet.amount"]["offset"],
                                                                       rules["wear.dust"]["offset"])
        self.copy_with_description("swapped", description)
        np.testing.assert_array_equal(self.draw("swapped", {"one": {"wear.dust": 0.8}})["one"],
                                      self.draw("three", {"one": {"wet.amount": 0.8}})["one"])

    def test_a_description_from_release_1_2_draws_the_same(self):
        description = self.export_three()
        # These deletions remove the fields that release 1.2 did not write.
        del description["defaults"], description["detail"]["fibres"]
        for rule in description["finish"].values():
            for field in "type", "offset", "fallback":
                rule.pop(field, None)
        self.copy_with_description("older", description)
        np.testing.assert_equal(self.draw("older", FINISHES), self.draw("three", FINISHES))

    def test_strays_that_cross_the_seam_have_their_own_response_to_wear(self):
        self.export_three(*settings("strays.fuzz=0", "strays.loops=0", "strays.flyaways=0", "strays.crossing=2000"))
        worn = {"worn": {"wear.amount": 0.5}}
        expected = self.draw("three", worn)["worn"]
        # Each constant is the exponent on vigour in the height of one kind of stray. This bake has only crossing
        # strays, so only their constant may change the image.
        for constant, has_effect in ("kStrayFollowsVigour", False), ("kCrossingFollowsVigour", True):
            with self.subTest(constant):
                shutil.copytree(self.dir / "three", self.dir / constant)
                replace_in(self.dir / constant / "shaders/material_fields.glsl", f"{constant} = .*;",
                           f"{constant} = 3.0;")
                self.assertEqual((self.draw(constant, worn)["worn"] != expected).any(), has_effect)
