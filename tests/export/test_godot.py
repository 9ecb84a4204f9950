"""Checks the Godot export, by rendering it in Godot's web build and comparing the result with feltview's.

godot/main.gd explains the keys of a Godot shot. Images are arrays of linear, premultiplied RGBA, indexed by row, column
and channel.

self.linear_view() returns feltview's image before tone mapping.
"""
import numpy as np

from export.engines import EngineTest, mean_color, downsampled_rms
from support.programs import settings

SIZE = 240
STANDARD_QUALITY = "0"  # This is Quality.STANDARD in the exported felt.gd.
KEY_LIGHT = [0, 1, 1, 2]  # A direction (x, y, z) and an irradiance.
ROTATION = [20, 35, 10]  # Degrees about X, Y and Z.


class Godot(EngineTest):
    def test_the_scene_matches_the_viewer_and_responds_to_lights_and_shadows(self):
        self.feltbake("bake", "--preset", "logo", "-o", "ball", "--format", "ktx2", *settings("resolution=1024"))
        self.feltbake("bake", "--preset", "baize", "-o", "swatch", "--format", "ktx2", *settings("resolution=256"))
        # The path has a space, and the name has characters that would break a .tscn file unless they are replaced.
        self.feltbake("export", "godot", "ball", "-o", "game/deep down/ball", "--name", 'Zoë\'s "ball"]\n[node')
        self.feltbake("export", "godot", "swatch", "-o", "game/swatch", "--tier", "small")
        ball = {"path": "res://game/deep down/ball/felt.tscn", "size": SIZE, "rotate": ROTATION}
        one_light = ball | {"size": 64, "lights": [KEY_LIGHT], "sky": 0.05, "set": {"quality": STANDARD_QUALITY}}
        # Half of the swatch's width, converted from millimetres to metres.
        radius = self.manifest("swatch")["material"]["mapSizeMm"][0] / 2000
        shots = self.godot({
            "ball": ball,
            "stretched": ball | {"logicalSize": 40},
            "standard": ball | {"set": {"quality": STANDARD_QUALITY}},
            "far": ball | {"size": 64, "set": {"quality": STANDARD_QUALITY}},
            "swatch": {"path": "res://game/swatch/felt.tscn", "size": SIZE // 2, "radius": radius},
            "sun": one_light,
            # With `roof` present the lights cast shadows, and when it is true a box shades the ball.
            "open": one_light | {"roof": False},
            "roofed": one_light | {"roof": True},
            "lamp": one_light | {"isLamp": True},
            "tinted": one_light | {"roof": False, "set": {"quality": STANDARD_QUALITY, "tint": "Color(1, 0, 1, 1)"}},
        })
        # Characters that a node's name cannot hold are replaced with underscores.
        self.assertEqual(shots["ball"]["node"], "Zoë's _ball_]_[node")
        images = {name: shot["image"] for name, shot in shots.items()}

        swatch_px = 0.36 * SIZE  # The swatch spans 0.72 of its image, whose side is SIZE / 2.
        rotate_flags = ["--rotate", ",".join(map(str, ROTATION))]
        for name, bake, flags in [("ball", "ball", rotate_flags), ("far", "ball", rotate_flags),
                                  ("standard", "ball", [*rotate_flags, "--quality", "standard"]),
                                  ("swatch", "swatch", ["--ball-px", swatch_px])]:
            with self.subTest(name):
                in_godot = images[name]
                viewer = self.linear_view(bake, len(in_godot), *flags)
                print(name, mean_color(in_godot) / mean_color(viewer), downsampled_rms(viewer, in_godot))
                np.testing.assert_allclose(mean_color(in_godot), mean_color(viewer), rtol=0.05)
                self.assertLess(downsampled_rms(viewer, in_godot), 0.08)

        # The level of detail follows the real pixels, and not the logical ones of a stretched viewport.
        np.testing.assert_array_equal(images["stretched"], images["ball"])
        green = {name: mean_color(image)[1] for name, image in images.items()}
        self.assertLess(green["roofed"], 0.3 * green["open"])
        self.assertAlmostEqual(green["lamp"] / green["sun"], 1, delta=0.1)
        self.assertLess(green["tinted"], 0.02 * green["open"])
