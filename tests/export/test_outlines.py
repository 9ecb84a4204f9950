"""Checks that the fibres at a silhouette are joined to the body, without rings, floating pieces or long shards.

The pile is the long, upright fibres of plush. outline.py defines the measures, and radius_map() gives each pixel's
distance from the centre, in ball radii. The ball spans 0.72 of the image. godot/main.gd explains the keys of a Godot
shot.

prepare() runs feltbake in `self.shared`, the folder that the class's tests share and the browser serves. self.view()
returns feltview's tone-mapped image.
"""
import json

import numpy as np

from export.engines import HERE, EngineTest, mean_color, radius_map
from export.outline import tangential_ratio, detached_ratio
from support.programs import settings

SIZE = 240
RADIUS_MM = 20
# These settings remove the loose fibres (the loft and the strays), which leaves only the dense layer (the nap).
QUICK = settings("resolution=128", "nap.resolution=128", "nap.tileMm=12.8", "loft.perCm2=0", "strays.fuzz=0",
                 "strays.loops=0", "strays.flyaways=0")


def sphere(steps=24):
    """Returns a unit sphere as OBJ text."""
    angles = np.linspace(0, np.pi, steps + 1)
    lines = [f"v {np.sin(a) * np.sin(2 * b):.5f} {np.cos(a):.5f} {np.sin(a) * np.cos(2 * b):.5f}"
             for a in angles for b in angles]
    corners = [1 + row * (steps + 1) + column for row in range(steps) for column in range(steps)]
    return "\n".join(lines + [f"f {i} {i + steps + 1} {i + steps + 2} {i + 1}" for i in corners]) + "\n"


def find_artifacts(image, max_radius, min_tangential_ratio):
    """Returns the names of the artifacts in a silhouette. Fibres may extend to `max_radius`, in ball radii."""
    alpha = image[..., 3]
    # The measures are alpha's variation along the silhouette relative to across it, the floating pixels per pixel of
    # silhouette, and the largest radius that a fibre reaches.
    measures = tangential_ratio(alpha), detached_ratio(alpha), radius_map(image)[alpha > 0.25].max()
    print(np.round(measures, 3))
    found = {"ring": measures[0] < min_tangential_ratio, "detached": measures[1] > 0.03,
             "shard": measures[2] > max_radius}
    return {name for name, is_found in found.items() if is_found}


class Outlines(EngineTest):
    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        (cls.shared / "sphere.obj").write_text(sphere())
        cls.prepare("bake", "--preset", "plush", "-o", "plush", "--format", "ktx2", *QUICK,
                    *settings("mapping=mesh", "mesh.file=sphere.obj", f"mesh.sizeMm={2 * RADIUS_MM}"))

    def assert_pile(self, image):
        """Asserts that the plush sphere's silhouette has no artifacts, is opaque near the body, and has its colour."""
        # The pile's height, in radii.
        pile = self.manifest(self.shared / "plush")["material"]["napHeightMm"] / RADIUS_MM
        self.assertEqual(find_artifacts(image, max_radius=1 + 1.4 * pile, min_tangential_ratio=0.5), set())
        self.assertGreater(image[..., 3][radius_map(image) < 1 + 0.25 * pile].min(), 0.9)
        # The silhouette must have the same hue as the body.
        rim, face = (mean_color(image * inside[..., None]) for inside in (radius_map(image) > 1, radius_map(image) < 1))
        np.testing.assert_allclose(rim / rim.sum(), face / face.sum(), atol=0.04)

    def test_the_measures_detect_each_artifact_in_a_synthetic_image(self):
        radius = radius_map(np.zeros((SIZE, SIZE)))
        y, x = np.mgrid[:SIZE, :SIZE] - SIZE / 2
        # This is the alpha of a good silhouette: a disc with 120 soft spikes.
        fur = np.clip(1 + (1 - radius) / (0.11 + 0.09 * np.sin(120 * np.arctan2(y, x))), 0, 1)
        for name, alpha in {
            None: fur,
            "ring": np.where(radius < 1, 1, 0.3 * (radius < 1.1)),
            "detached": np.maximum(fur, (np.abs(radius - 1.24) < 0.01) & (x > 90)),
            "shard": np.maximum(fur, (np.abs(y) < (1.35 - radius) * 10) & (x > 0)),
        }.items():
            found = find_artifacts(np.dstack([alpha] * 4), max_radius=1.3, min_tangential_ratio=0.5)
            self.assertEqual(found, {name} - {None})

    def test_long_pile_has_a_clean_outline_in_the_viewer_three_and_godot(self):
        plush = self.shared / "plush"
        self.feltbake("export", "three", plush, "-o", "three", "--tier", "small")
        self.feltbake("export", "godot", plush, "-o", "game/plush")
        view = {"size": SIZE, "radius": RADIUS_MM / 1000}
        # The light is a direction (x, y, z) and an irradiance. Quality "0" is Quality.STANDARD in felt.gd.
        shot = view | {"path": "res://game/plush/felt.tscn", "lights": [[5, 5, 5, 1]], "set": {"quality": "0"}}
        for name, image in {
            "feltview": self.view(plush, SIZE, "--ball-px", 0.72 * SIZE, "--tilt", 0),
            "three.js": self.render_in_three(self.url("three"), **view),
            "Godot": self.godot({"plush": shot})["plush"]["image"],
        }.items():
            with self.subTest(name):
                self.assert_pile(image)

    def test_pile_and_felt_have_a_clean_outline_in_a_glb(self):
        for tier in ["small", "full"]:
            with self.subTest(tier):
                name = f"{tier}.glb"
                self.feltbake("export", "gltf", self.shared / "plush", "-o", name, "--tier", tier,
                              "--texture-size", 512)
                self.assertEqual(json.loads(self.run_program("node", HERE / "validate.mjs", name).stdout)["problems"],
                                 [])
                self.assert_pile(self.render_in_three(self.url(name), size=SIZE, radius=RADIUS_MM / 1000))
        with self.subTest("felt"):
            # The fringe shows a bake's tall fibres, which would count as artifacts, so this ball has none.
            self.feltbake("bake", "-o", "ball", "--format", "ktx2", *settings(
                "resolution=512", "nap.resolution=64", "strays.flyaways=0", "strays.loops=0", "strays.scale=0.4",
                "loft.heightMm=0.05"))
            self.feltbake("export", "gltf", "ball", "-o", "ball.glb", "--tier", "medium", "--texture-size", 512)
            image = self.render_in_three(self.url("ball.glb"), size=900)
            self.assertEqual(find_artifacts(image, max_radius=1.06, min_tangential_ratio=0.28), set())
