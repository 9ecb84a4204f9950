"""Checks the size and appearance of exported models that are hard to fit into a tier's size limit.

The models are covered in plush, whose pile is its long, upright fibres. `--no-fringe` leaves out the alpha-textured
cards that soften the outline.

prepare() runs feltbake in `self.shared`, the folder that the class's tests share and the browser serves. overlap() is
the intersection over union of two masks.
"""
import json
import re

import numpy as np
from PIL import Image, ImageDraw

from export.engines import HERE, EngineTest, overlap
from support.programs import settings

LIMITS = {"small": 500_000, "medium": 3_000_000}  # Each tier's size limit, in bytes.
# These settings shrink the maps and the numbers of loose fibres (the loft and the strays), for speed.
QUICK = settings("mapping=mesh", "resolution=512", "nap.resolution=64", "loft.perCm2=5", "strays.fuzz=300")
CORNERS = np.array([[x, y, z] for x in (-1, 1) for y in (-1, 1) for z in (-1, 1)])
# The faces of a cube, as OBJ indices into CORNERS.
SIDES = np.array([[2, 6, 8, 4], [6, 5, 7, 8], [5, 1, 3, 7], [1, 2, 4, 3], [4, 8, 7, 3], [1, 5, 6, 2]])


def cubes(boxes):
    """Returns OBJ text for cubes, each given as (centre, half side). Only the first cube has the ring texture."""
    lines = ["mtllib coat.mtl", "usemtl coat", "vt 0 0", "vt 1 0", "vt 1 1", "vt 0 1"]
    for i, (center, half_side) in enumerate(boxes):
        lines += ["v {} {} {}".format(*corner) for corner in CORNERS * half_side + center]
        lines += ["f {}/1 {}/2 {}/3 {}/4".format(*side) for side in SIDES + 8 * i] + ["usemtl stud"]
    return "\n".join(lines[:-1]) + "\n"


class ModelTiers(EngineTest):
    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        ring = Image.new("RGB", (128, 128), "white")
        ImageDraw.Draw(ring).ellipse((28, 28, 100, 100), outline="red", width=9)
        ring.save(cls.shared / "ring.png")
        (cls.shared / "coat.mtl").write_text("newmtl coat\nKd 1 1 1\nmap_Kd ring.png\nnewmtl stud\nKd 1 1 1\n")
        # 1200 small cubes of various sizes cover the back and both sides of the box.
        steps = np.linspace(-46, 46, 20)
        # Each cube is (centre, half side), in millimetres.
        studs = [(np.roll([a, b, side], axis_shift), 0.5 + (i * 7 + j * 3) % 10 / 8)
                 for axis_shift, side in [(0, -50), (1, -50), (1, 50)]
                 for i, a in enumerate(steps) for j, b in enumerate(steps)]
        for name, extra_cubes in {"box": [], "studded": studs}.items():
            (cls.shared / f"{name}.obj").write_text(cubes([(0, 50), *extra_cubes]))
            cls.prepare("bake", "--preset", "plush", "-o", name, "--format", "ktx2", *QUICK,
                        *settings(f"mesh.file={name}.obj"))

    def assert_ring_on_white(self, name):
        """Asserts that the box's front face, which spans 0.72 of the image, shows a red ring on white."""
        image = self.render_in_three(self.url(name), size=200, radius=0.05, orthographic=True)
        # Convert pixels to texels of ring.png: the face is 144 pixels and 128 texels wide. The ring's radius is 32.
        y, x = np.abs(np.mgrid[:200, :200] - 99.5) / 144 * 128
        redness = 1 - image[..., 1] / np.maximum(image[..., 0], 1e-3)
        self.assertGreater(redness[np.abs(np.hypot(x, y) - 32) < 2].min(), 0.6)
        white = image[..., 1][(np.abs(np.hypot(x, y) - 32) > 9) & (np.maximum(x, y) < 56)]
        # JPEG ringing around the ring can darken a single pixel a little further.
        darkest, second_darkest = np.sort(white)[:2] / np.median(white)
        self.assertGreater(second_darkest, 0.75)
        self.assertGreater(darkest, 0.7)
        # The face's edge is at 64, and the pile extends about 5 beyond it.
        self.assertGreater(overlap(image[..., 3] > 0.5, np.maximum(x, y) < 68), 0.9)

    def test_a_box_keeps_its_pattern_and_its_flat_faces(self):
        for flags in [[], ["--no-fringe"]]:
            with self.subTest(flags):
                name = f"box{len(flags)}.glb"
                result = self.feltbake("export", "gltf", self.shared / "box", "-o", name, "--tier", "small", *flags)
                self.assertEqual(result.stderr, "")
                self.assert_ring_on_white(name)

    def test_a_model_of_a_thousand_parts_fits_and_says_what_it_dropped(self):
        dropped = {}
        for engine, tier in [("gltf", "small"), ("three", "small"), ("godot", "small"), ("gltf", "medium")]:
            with self.subTest(engine=engine, tier=tier):
                output = self.dir / (f"{tier}.glb" if engine == "gltf" else engine)
                result = self.feltbake("export", engine, self.shared / "studded", "-o", output, "--tier", tier)
                files = [path for path in [output, *output.rglob("*")] if path.is_file()]
                self.assertLessEqual(sum(path.stat().st_size for path in files), LIMITS[tier])
                note = re.search(r"left out: (\d+) of the model's 1201", result.stderr)
                dropped[engine, tier] = int(note[1]) if note else 0
        self.assertGreater(dropped["gltf", "small"], dropped["gltf", "medium"])
        report = json.loads(self.run_program("node", HERE / "validate.mjs", "small.glb").stdout)
        self.assertEqual(report["problems"], [])
        for name in ["small.glb", "three"]:
            with self.subTest(name):
                self.assert_ring_on_white(name)
