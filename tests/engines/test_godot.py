import numpy as np

from engines.engines import EngineTest, mean_color, shrunk_rms
from support.programs import settings

SIZE = 240
TURN = [20, 35, 10]


class Godot(EngineTest):
    def test_the_scene_draws_what_the_viewer_does_and_takes_lights_and_shadows(self):
        self.feltbake("bake", "--preset", "logo", "-o", "ball", "--format", "ktx2", *settings("resolution=1024"))
        self.feltbake("bake", "--preset", "baize", "-o", "swatch", "--format", "ktx2", *settings("resolution=256"))
        self.feltbake("export", "godot", "ball", "-o", "game/deep down/ball", "--name", 'Zoë\'s "ball"]\n[node')
        self.feltbake("export", "godot", "swatch", "-o", "game/swatch", "--tier", "small")
        ball = {"path": "res://game/deep down/ball/felt.tscn", "size": SIZE, "rotate": TURN}
        small = ball | {"size": 64, "lights": [[0, 1, 1, 2]], "sky": 0.05, "set": {"quality": "0"}}
        radius = self.manifest("swatch")["material"]["mapSizeMm"][0] / 2000
        shots = self.godot({
            "ball": ball,
            "standard": ball | {"set": {"quality": "0"}},
            "far": ball | {"size": 64, "set": {"quality": "0"}},
            "swatch": {"path": "res://game/swatch/felt.tscn", "size": SIZE // 2, "radius": radius},
            "sun": small,
            "open": small | {"roof": False},
            "roofed": small | {"roof": True},
            "lamp": small | {"isLamp": True},
            "tinted": small | {"roof": False, "set": {"quality": "0", "tint": "Color(1, 0, 1, 1)"}},
        })
        self.assertEqual(shots["ball"]["node"], "Zoë's _ball_]_[node")
        pictures = {name: shot["picture"] for name, shot in shots.items()}

        turned = ["--rotate", ",".join(map(str, TURN))]
        for name, bake, flags in [("ball", "ball", turned), ("far", "ball", turned),
                                  ("standard", "ball", [*turned, "--quality", "standard"]),
                                  ("swatch", "swatch", ["--ball-px", 0.36 * SIZE])]:
            with self.subTest(name):
                theirs = pictures[name]
                ours = self.linear_view(bake, len(theirs), *flags)
                print(name, mean_color(theirs) / mean_color(ours), shrunk_rms(ours, theirs))
                np.testing.assert_allclose(mean_color(theirs), mean_color(ours), rtol=0.05)
                self.assertLess(shrunk_rms(ours, theirs), 0.08)

        green = {name: mean_color(picture)[1] for name, picture in pictures.items()}
        self.assertLess(green["roofed"], 0.3 * green["open"])
        self.assertAlmostEqual(green["lamp"] / green["sun"], 1, delta=0.1)
        self.assertLess(green["tinted"], 0.02 * green["open"])
