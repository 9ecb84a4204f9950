"""Checks that the three.js ball behaves like an ordinary sphere, on the newest and oldest supported releases.

Most tests run a scenario of pages/scenes.js twice: with a standard ("stock") three.js sphere, and with the felt ball.

Images are arrays of linear, premultiplied RGBA, indexed by row, column and channel. Most are 192 pixels square. The
ball spans 0.72 of the image.

prepare() runs feltbake in `self.shared`, the folder that the class's tests share and the browser serves.
`self.call(MODULE, NAME, ...)` runs the function NAME of pages/MODULE.js in the browser. `self.report` holds the last
browser call's console `messages`, and the sizes of the files that it `fetched`. radius_map() gives each pixel's
distance from the centre, in ball radii. overlap() is the intersection over union of two masks. centroid() returns
coordinates from -1 to 1, with y up.
"""
import json

import numpy as np

from export.engines import EngineTest, mean_color, overlap, radius_map, downsampled_rms
from support.programs import NODE_MODULES, centroid, settings


def is_ball(image):
    """Returns a mask of the pixels that show the yellow-green ball rather than a blue background."""
    return (image[..., 1] > image[..., 2]) & (image[..., 3] > 0.5)


def center_color(image):
    """Returns the mean colour of the ball, leaving out its rim."""
    return image[radius_map(image) < 0.8][:, :3].mean(0)


class Newest(EngineTest):
    reversed_depth = "reversedDepthBuffer"  # three.js renamed this renderer option between the two releases.

    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        cls.prepare("bake", "-o", "ball", "--format", "ktx2", *settings("resolution=1024"))
        cls.prepare("export", "three", "ball", "-o", "three", "--tier", "small")
        cls.prepare("export", "three", "ball", "-o", "medium", "--tier", "medium")

    def draw_stock_and_felt(self, scene, *args):
        """Runs a scenario with the stock sphere and with the felt ball, and returns both results."""
        return [self.call("scenes", scene, kind, *args) for kind in ("stock", "felt")]

    def test_the_ball_shows_inside_a_transparent_can(self):
        for drawn in self.draw_stock_and_felt("can"):
            for name in ["transmission", "opacity"]:
                self.assertGreater(overlap(is_ball(drawn[name]), is_ball(drawn["bare"])), 0.95)
                np.testing.assert_allclose(center_color(drawn[name])[:2], center_color(drawn["bare"])[:2], rtol=0.15)

    def test_the_ball_receives_and_casts_shadows_from_every_kind_of_light(self):
        # These slices are the green channel of the ball's shaded half, its lit half, and its shadow on the wall.
        left, right, wall = np.s_[60:90, 60:85, 1], np.s_[60:90, 107:132, 1], np.s_[175:188, 105:120, 1]
        for drawn in self.draw_stock_and_felt("shadows"):
            unshaded = drawn["unshaded"]
            self.assertGreater(unshaded[left].mean(), 0.7 * unshaded[right].mean())
            for light in ["sun", "spot", "lamp"]:
                self.assertLess(drawn[light][left].mean(), 0.3 * unshaded[left].mean(), light)
                self.assertAlmostEqual(drawn[light][right].mean() / unshaded[right].mean(), 1, delta=0.1)
                self.assertLess(drawn[light][wall].mean(), 0.3 * unshaded[wall].mean(), light)

    def test_the_ball_fades_into_fog(self):
        stock, felt = self.draw_stock_and_felt("fog")
        for drawn in stock, felt:
            np.testing.assert_allclose(mean_color(drawn["whole"]), [0, 0, 1], atol=0.01)
        # This is the fraction of each ball's green that shows through the fog.
        remaining = [center_color(drawn["half"])[1] / center_color(drawn["clear"])[1] for drawn in (stock, felt)]
        self.assertLess(remaining[0], 0.6)
        self.assertAlmostEqual(*remaining, delta=0.04)

    def test_the_ball_obeys_layers(self):
        for drawn in self.draw_stock_and_felt("layers"):
            self.assertEqual(drawn["hidden"].max(), 0)
            # A whole ball covers pi / 4 * 0.72 ** 2 = 0.41 of the image.
            self.assertGreater(is_ball(drawn["shown"]).mean(), 0.38)
            np.testing.assert_array_equal(drawn["shown"], drawn["before"])

    def test_the_ball_obeys_render_order(self):
        for drawn in self.draw_stock_and_felt("order"):
            self.assertEqual(drawn["under"][..., 1].max(), 0)
            self.assertGreater(is_ball(drawn["over"]).mean(), 0.38)

    def test_the_ball_obeys_clipping_planes(self):
        stock, felt = self.draw_stock_and_felt("clipping")
        for name in ["global", "local"]:
            self.assertLess(is_ball(stock[name]).mean(), 0.15)
            self.assertGreater(overlap(is_ball(stock[name]), is_ball(felt[name])), 0.8)
            self.assertEqual(felt[name][:, :60].max(), 0)

    def test_the_ball_intersects_a_card_correctly_with_every_kind_of_depth_buffer(self):
        for kind in [None, "logarithmicDepthBuffer", self.reversed_depth]:
            with self.subTest(kind):
                stock, felt = self.draw_stock_and_felt("depth", {kind: True} if kind else {})
                self.assertEqual(felt["isOn"], kind is not None)
                self.assertAlmostEqual(is_ball(stock["image"]).mean(), 0.3, delta=0.02)
                self.assertGreater(overlap(is_ball(stock["image"]), is_ball(felt["image"])), 0.88)

    def test_gtao_bokeh_and_outline_passes_see_the_ball(self):
        stock, felt = self.draw_stock_and_felt("passes")
        for name in ["normals", "occlusion"]:
            self.assertGreater(stock[name][..., :3].std((0, 1)).max(), 0.02)
            self.assertLess(np.abs(stock[name] - felt[name]).mean(), 0.005)
        for drawn in stock, felt:
            ring = np.abs(radius_map(drawn["plain"]) - 1.01) < 0.02
            self.assertGreater((drawn["outline"] - drawn["plain"])[ring][:, 0].mean(), 0.1)
            self.assertLess(drawn["bokeh"][95:97, 95:97, 1].mean(), 0.1 * center_color(drawn["plain"])[1])

    def test_the_ball_and_its_parent_can_be_cloned(self):
        for drawn in self.draw_stock_and_felt("clones"):
            self.assertGreater(is_ball(drawn["original"]).mean(), 0.38)
            np.testing.assert_array_equal(drawn["ofBall"], drawn["original"])
            np.testing.assert_array_equal(drawn["ofParent"], drawn["original"])
            self.assertLess(mean_color(drawn["tinted"])[1], 0.1 * mean_color(drawn["tinted"])[0])

    def test_a_squashed_ball_is_lit_like_a_squashed_sphere(self):
        # When the ball is flattened, more of its visible surface faces the overhead light.
        stock, felt = self.draw_stock_and_felt("squash")
        self.assertGreater(overlap(stock["squashed"][..., 3] > 0.5, felt["squashed"][..., 3] > 0.5), 0.88)
        # The two slices cover the upper part of the squashed ball and of the round one.
        gains = [drawn["squashed"][85:90, 76:116, 1].mean() / drawn["round"][69:81, 76:116, 1].mean()
                 for drawn in (stock, felt)]
        self.assertGreater(gains[0], 1.4)
        self.assertAlmostEqual(gains[1] / gains[0], 1, delta=0.2)

    def test_a_thousand_instances_with_their_own_transforms_and_tints_take_few_draw_calls(self):
        stock, felt = self.draw_stock_and_felt("thousand")
        self.assertLessEqual(felt["calls"], 4)
        # `hit` is the instance that a ray through the centre picks, and 999 is the large one. `calls` counts draw
        # calls.
        self.assertEqual((stock["hit"], felt["hit"]), (999, 999))
        for channel in [0, 1]:
            tinted = [(drawn["image"][..., 3] > 0.5) & (drawn["image"][..., :2].argmax(-1) == channel)
                      for drawn in (stock, felt)]
            self.assertGreater(overlap(*tinted), 0.85)

    def test_hemisphere_and_area_lights_light_the_ball(self):
        stock, felt = self.draw_stock_and_felt("otherLights")
        for name in ["hemisphere", "area"]:
            self.assertAlmostEqual(center_color(felt[name])[1] / center_color(stock[name])[1], 1, delta=0.25)
            bright = [centroid(drawn[name][..., 1] > center_color(drawn[name])[1]) for drawn in (stock, felt)]
            np.testing.assert_allclose(*bright, atol=0.08)

    def test_webgpu_falls_back_to_a_stock_material_and_warns_once(self):
        stock = self.call("webgpu", "draw", "stock", build="webgpu", fresh=True)["second"]
        felt = self.call("webgpu", "draw", "felt", "three", build="webgpu")
        self.assertIn("export gltf", self.report["messages"][0])
        self.assertEqual(len(self.report["messages"]), 1, self.report["messages"])
        self.assertIn("stock material", self.report["messages"][0])
        for image in [felt["first"], felt["second"]]:
            self.assertGreater(overlap(stock[..., 3] > 0.99, image[..., 3] > 0.99), 0.97)
            np.testing.assert_allclose(center_color(image)[:2], center_color(stock)[:2], rtol=0.25)

    def test_webgpu_draws_the_glb_of_a_full_export_and_refuses_changes(self):
        self.feltbake("export", "three", self.bake("ball"), "-o", "full")
        felt = self.call("webgpu", "draw", "felt", self.url("full"), build="webgpu", fresh=True)
        # Once it has loaded, the ball and its clone look exactly like the .glb, which the first frames do not.
        for name in ["later", "cloned"]:
            np.testing.assert_allclose(felt[name], felt["glb"], atol=0.01)
        self.assertGreater(np.abs(felt["first"] - felt["glb"]).max(), 0.1)
        self.assertEqual(felt["errors"].count("need WebGLRenderer"), 3)

    def test_exporters_and_foreign_meshes_get_a_warning_that_names_the_right_way(self):
        for use, advice in {"GLTFExporter": "export gltf", "USDZExporter": "export usd", "Clone": "<primitive"}.items():
            with self.subTest(use):
                drawn = self.call("scenes", "misuse", use, fresh=True)
                warnings = [message for message in self.report["messages"] if message.startswith("feltball:")]
                self.assertEqual(len(warnings), 1, warnings)
                self.assertIn(advice, warnings[0])
                np.testing.assert_array_equal(drawn["before"], drawn["after"])

    def test_high_quality_draws_more_triangles_than_standard_in_the_same_colour(self):
        drawn = self.call("scenes", "qualities")
        self.assertGreater(drawn["high"]["triangles"], drawn["standard"]["triangles"])
        np.testing.assert_allclose(*(mean_color(each["image"]) for each in drawn.values()), rtol=0.05)

    def test_a_far_ball_fetches_only_what_it_needs_and_the_rest_as_it_comes_near(self):
        far = self.call("scenes", "loadFar", fresh=True)
        self.assertEqual(far["mode"], "impostor")
        self.assertEqual({path.rsplit("/", 1)[0] for path in self.report["fetched"] if "/maps/" in path},
                         {"/three/maps/far"})
        near = self.call("scenes", "comeNear")
        self.assertEqual((near["modes"][0], near["modes"][-1]), ("impostor", "march"))
        # This file holds the nap's tile, which only a near ball needs.
        self.assertIn("/three/maps/uNapLayers.jpg", self.report["fetched"])
        self.assertLess(downsampled_rms(near["far"], far["image"], factor=2), 0.03)

    def test_balls_share_textures_choose_their_own_detail_and_free_textures_when_disposed(self):
        result = self.call("scenes", "sharing", fresh=True)
        description = json.loads((self.shared / "three/feltball.json").read_text())
        self.assertEqual(result["modes"], ["impostor", "march"])
        # These are the renderer's texture counts with three balls, after two are disposed of, and with one ball.
        self.assertEqual({result["forThree"], result["afterTwoAreGone"]}, {result["forOne"]})
        self.assertEqual(result["forOne"] - result["afterAllAreGone"],
                         len(description["maps"]) + len(description["fibres"]))
        # The ball's radius is 0.0334 m, and the camera is 8 radii from its centre.
        np.testing.assert_allclose(result["hits"], [7 * 0.0334], atol=0.001)
        self.assertAlmostEqual(result["width"], 2 * 0.0334, delta=0.001)
        self.assertIn('quality is "ultra"', result["refusal"])


class Oldest(Newest):
    """Repeats every test on the oldest supported three.js, with a different GL driver."""
    three = "three-oldest"
    driver = "swiftshader"
    reversed_depth = "reverseDepthBuffer"

    def test_this_is_the_oldest_release_that_the_package_allows(self):
        oldest = json.loads((NODE_MODULES / self.three / "package.json").read_text())["version"]
        package = json.loads((self.shared / "three/package.json").read_text())
        self.assertEqual(package["peerDependencies"], {"three": f">={oldest}"})
