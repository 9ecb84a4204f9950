"""Renders the texture sets in Cycles, wired as each engine documents, and compares them with the .glb."""
import json

import numpy as np

from export.engines import HERE, downsampled_rms, mean_color, radius_map
from support.programs import ProgramTest, read_image, settings

ENGINES = ["unity", "unreal", "gltf"]
SIZE = 128


class TextureSets(ProgramTest):
    def render(self, shots, **common):
        """Renders the shots that render_stock.py describes, and returns their images by name."""
        common = {"radius": 0.0334, "size": SIZE, "light": [5, 5, 5]} | common
        self.run_program("blender", "-b", "--factory-startup", "--python-exit-code", 1, "-P", HERE / "render_stock.py",
                         "--", json.dumps({f"{name}.exr": common | shot for name, shot in shots.items()}))
        return {name: read_image(self.dir / f"{name}.exr") for name in shots}

    def export_all(self, *flags):
        """Exports `ball` as a .glb and as every texture set, and returns a shot of each."""
        flags = ["--texture-size", 512, *flags]
        self.feltbake("export", "gltf", "ball", "-o", "ball.glb", "--tier", "medium", *flags)
        for engine in ENGINES:
            self.feltbake("export", "textures", "ball", "-o", engine, "--for", engine, *flags)
        return {"glb": {"path": "ball.glb"}} | {engine: {"path": engine, "engine": engine} for engine in ENGINES}

    def test_each_set_has_the_colour_and_the_size_of_the_glb(self):
        self.feltbake("bake", "--preset", "logo", "-o", "ball", "--format", "ktx2", *settings("resolution=512"))
        shots = self.export_all()
        self.feltbake("export", "textures", "ball", "-o", "equirect", "--for", "gltf", "--layout", "equirect",
                      "--texture-size", 512)
        equirect = {"path": "equirect", "engine": "gltf"}
        images = self.render(shots | {"equirect": equirect, "stock sphere": equirect | {"sphere": True}})
        glb = images.pop("glb")
        inside = (radius_map(glb) < 0.9)[..., None]
        for name, image in images.items():
            with self.subTest(name):
                print(name, mean_color(image) / mean_color(glb))
                # The print and the seam must be in the same places.
                self.assertLess(downsampled_rms(glb * inside, image * inside, factor=4), 0.08)
                if name != "stock sphere":
                    np.testing.assert_allclose(mean_color(image), mean_color(glb), rtol=0.05)
                    self.assertAlmostEqual(image[..., 3].sum() / glb[..., 3].sum(), 1, delta=0.02)

    def test_bumps_are_lit_from_the_same_side_in_every_set(self):
        # The mesh is too coarse to hold the lumps, so they are all in the normal map.
        self.feltbake("bake", "-o", "ball", "--format", "ktx2",
                      *settings("mapping=tile", "resolution=256", "felt.lumps=4", "felt.mottle=0", "loft.perCm2=0"))
        shots = self.export_all("--segments", 8)
        # This copy is a hundredth of the size, so that its centimetres can be read as metres.
        self.feltbake("export", "textures", "ball", "-o", "unreal-in-metres", "--for", "unreal", "--texture-size", 512,
                      "--segments", 8, "--diameter-mm", 1.024)
        shots |= {"flat": shots["gltf"] | {"flat": True}, "wrong": {"path": "unreal-in-metres", "engine": "gltf"}}
        # The swatch fills the image. Each light grazes it, from the right and then from above.
        for light in [[5, 0, 1], [0, 5, 1]]:
            images = {name: image[..., 1] for name, image in self.render(shots, light=light, sky=0).items()}
            relief = {name: (image - images["flat"]).ravel() for name, image in images.items()}
            for name in ENGINES:
                with self.subTest(name, light=light):
                    self.assertGreater(np.corrcoef(relief[name], relief["glb"])[0, 1], 0.9)
        # As a control, Unreal's normals must look inverted under the second light if they are read as green-up.
        self.assertLess(np.corrcoef(relief["wrong"], relief["glb"])[0, 1], -0.5)
