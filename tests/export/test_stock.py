"""Checks that a bake's own KTX2 files work in the standard loaders of three.js and Godot.

The "orm" map holds occlusion, roughness and metalness, and "microNormal" is the fibres' normal map. `self.call("stock",
NAME, ...)` runs the function NAME of pages/stock.js.

prepare() runs feltbake in `self.shared`, the folder that the class's tests share and the browser serves.
"""
import numpy as np

from export.engines import EngineTest, mean_color, downsampled_rms
from support.programs import settings

MAPS = ["albedo", "microNormal", "orm"]


class Stock(EngineTest):
    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        cls.prepare("bake", "--preset", "logo", "-o", "ball", "--format", "ktx2,astc,bc", *settings("resolution=256"))

    def test_three_draws_the_compressed_files_as_it_does_the_plain_ones(self):
        for name in MAPS:
            plain = self.call("stock", "card", f"ball/{name}.ktx2", 128)["image"]
            for kind in ["astc", "bc"]:
                with self.subTest(name, kind=kind):
                    drawn = self.call("stock", "card", f"ball/{name}.{kind}.ktx2", 128)
                    self.assertTrue(drawn["isCompressed"])
                    if (name, kind) == ("microNormal", "bc"):  # BC5 stores only two channels, so blue is not compared.
                        drawn["image"][..., 2] = plain[..., 2]
                    self.assertLess(downsampled_rms(plain, drawn["image"], factor=1), 0.04)

    def test_the_orm_map_gives_three_js_its_roughness_and_the_single_channel_map_does_not(self):
        # three.js reads roughness from the green channel, which is zero in the single-channel map.
        rough, mirror = (self.call("stock", "gloss", f"ball/{name}.ktx2") for name in ["orm", "roughness"])
        self.assertLess(rough[..., 1].max(), 0.1)
        self.assertGreater(mirror[..., 1].max(), 0.5)

    def test_godot_loads_the_files_that_the_manual_names(self):
        (self.dir / "game").symlink_to(self.shared / "ball")
        names = ["albedo.astc", "microNormal.bc", "orm.bc"]
        shots = self.godot({name: {"path": f"res://game/{name}.ktx2", "size": 64} for name in names})
        colors = {name: mean_color(shot["image"]) for name, shot in shots.items()}
        # If a texture failed to load, its quad would be plain white.
        self.assertGreater(min(map(np.ptp, colors.values())), 0.15)
        # This is the felt's #dde93e in linear RGB, mixed with a little ink and the seam's putty.
        np.testing.assert_allclose(colors["albedo.astc"], [0.69, 0.78, 0.07], atol=0.04)
