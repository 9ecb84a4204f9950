"""Checks coverWithFelt() on a model that is posed, morphed, instanced, quantized and partly transparent.

`self.call(MODULE, NAME, ...)` runs the function NAME of pages/MODULE.js in the browser.
"""
import numpy as np

from export.engines import EngineTest
from support.programs import settings

# These settings keep every fibre close to the surface. The nap is the dense layer, the loft is the loose fibres above
# it, and the strays (fuzz, loops and flyaways) are the longest fibres.
SHORT_NAP = settings("mapping=mesh", "mesh.file=model.obj", "resolution=256", "nap.resolution=64", "nap.heightMm=0.3",
                     "loft.perCm2=5", "loft.heightMm=0.1", "strays.fuzz=0", "strays.loops=0", "strays.flyaways=0")


def dilate(mask, pixels):
    """Dilates a boolean mask by the given number of pixels."""
    steps = range(-pixels, pixels + 1)
    return np.any([np.roll(mask, (x, y), (0, 1)) for x in steps for y in steps], 0)


class Cover(EngineTest):
    def test_the_felt_lies_where_the_model_is_drawn_and_moves_with_it(self):
        # These calls run the functions of pages/cover.js in the browser.
        (self.dir / "model.obj").write_text(self.call("cover", "visibleObj"))
        self.feltbake("bake", "-o", "bake", "--format", "ktx2", *SHORT_NAP, *settings("mesh.sizeMm=120"))
        # `bare` holds the silhouettes of the model without felt, in the poses "rest" and "moved".
        bare = {pose: image[..., 3] > 0.5 for pose, image in self.call("cover", "poses", None).items()}
        self.assertGreater((bare["rest"] ^ bare["moved"]).sum(), 0.3 * bare["rest"].sum())
        for tier in ["small", "full"]:
            self.feltbake("export", "three", "bake", "-o", tier, "--tier", tier)
            for pose, image in self.call("cover", "poses", self.url(tier)).items():
                with self.subTest(tier=tier, pose=pose):
                    felt = image[..., 3] > 0.5
                    self.assertEqual((felt & ~dilate(bare[pose], 3)).sum(), 0)
                    self.assertEqual((bare[pose] & ~dilate(felt, 2)).sum(), 0)
