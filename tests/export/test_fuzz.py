"""Checks that a .glb keeps as much fuzz at its outline as feltview draws."""
from export.engines import EngineTest, radius_map
from support.programs import settings

SIZE = 900  # From this size, feltview draws every fibre of the loft. Below it, a lower haze stands for some of them.
BALLS = {
    "tennis": [],
    "worn": ["extends=worn"],
    "shaggy": ["loft.perCm2=400", "loft.heightMm=1.2", "strays.loops=1500", "strays.flyaways=400", "strays.scale=2"],
}


class Fuzz(EngineTest):
    def test_the_coverage_outside_the_ball_follows_the_bake(self):
        for name, keys in BALLS.items():
            self.feltbake("bake", "-o", name, "--format", "ktx2", *settings(*keys, "resolution=1024"))
            self.feltbake("export", "gltf", name, "-o", f"{name}.glb", "--tier", "medium", "--texture-size", 256)
            viewer = self.view(name, SIZE)[..., 3]
            glb = self.render_in_three(self.url(f"{name}.glb"), size=SIZE)[..., 3]
            # Beyond the second radius there are only loose fibres, so a larger solid ball would not pass.
            for radius in [1, 1.025]:
                with self.subTest(name, radius=radius):
                    outside = radius_map(viewer) > radius
                    print(name, radius, glb[outside].sum() / viewer[outside].sum())
                    self.assertAlmostEqual(glb[outside].sum() / viewer[outside].sum(), 1, delta=0.3)
