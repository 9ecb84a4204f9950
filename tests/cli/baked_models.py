"""Bakes models, and reads the result without any of feltbake's own code."""
import struct

import numpy as np

from cli.model_files import QUARTERS
from support.programs import SMALL, ProgramTest, read_image, settings


class BakedModel:
    def __init__(self, folder, notes):
        data = (folder / "mesh.bin").read_bytes()
        count, = struct.unpack_from("<I", data, 12)
        self.vertices = np.frombuffer(data, "<f4", 16 * count, 16).reshape(count, 16)
        self.points = self.vertices[:, :3]
        self.triangles = np.frombuffer(data, "<u4", offset=20 + 64 * count).reshape(-1, 3)
        self.size = np.ptp(self.points, axis=0)
        self.notes = notes
        self.maps = {name: read_image(folder / f"{name}.exr") for name in ["albedo", "orm"]}

    def area(self):
        a, b, c = self.points[self.triangles].transpose(1, 0, 2)
        return np.linalg.norm(np.cross(b - a, c - a), axis=1).sum() / 2

    def near(self, point, name="albedo"):
        """The mean of a map over the vertices that are nearest to a point."""
        nearest = np.argsort(np.linalg.norm(self.points - point, axis=1))[:40]
        image = self.maps[name]
        column, row = np.minimum(self.vertices[nearest, 10:12] * len(image), len(image) - 1).astype(int).T
        return image[row, column, :3].mean(0)

    def color(self, point):
        """With each channel on or off."""
        return tuple(255 * int(value > 0.25) for value in self.near(point))

    def quarters(self):
        return [self.color([x, y, 50 / 3]) for y in (50 / 3, -50 / 3) for x in (-50 / 3, 50 / 3)]


class ModelTest(ProgramTest):
    def run_on(self, path, *keys, **options):
        """On magenta felt, which no test paints."""
        return self.feltbake("bake", "-o", "b", "--format", "exr", "--quiet", *SMALL, *settings(
            "mapping=mesh", f"mesh.file={path}", "felt.color=magenta", "mesh.occlusion=0", *keys), **options)

    def baked(self, path, *keys):
        notes = self.run_on(path, *keys).stderr
        return BakedModel(self.dir / "b", notes)

    def file(self, name, content):
        path = self.dir / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    def assert_size(self, model, size):
        np.testing.assert_allclose(model.size, size, rtol=0.005)

    def assert_octahedron(self, model, colors=QUARTERS):
        self.assert_size(model, [100, 100, 100])
        self.assertAlmostEqual(model.area() / (10000 * 3 ** 0.5), 1, delta=0.01)
        self.assertEqual(model.quarters(), colors)

    def assert_model_refused(self, path, cause):
        self.assert_refused(self.run_on(path, code=2), cause)
