"""Helpers that bake a model and read the result without using any of feltbake's own code.

The test model is an octahedron 100 mm wide, from model_files.py. The "orm" map holds occlusion, roughness and
metalness. SMALL is a list of --set flags that make a bake quick.
"""
import struct

import numpy as np

from cli.model_files import QUARTERS
from support.programs import SMALL, ProgramTest, read_image, settings


class BakedModel:
    """The mesh and maps of a baked model. `notes` is the text that the baker printed on stderr."""

    def __init__(self, folder, notes):
        # mesh.bin has a 16-byte header that ends with the vertex count, 16 floats for each vertex, the triangle count,
        # and three indices for each triangle. Floats 0 to 2 of a vertex are its position in millimetres, and floats 10
        # and 11 are its UV in the baked maps.
        data = (folder / "mesh.bin").read_bytes()
        count, = struct.unpack_from("<I", data, 12)
        self.vertices = np.frombuffer(data, "<f4", 16 * count, 16).reshape(count, 16)
        self.points = self.vertices[:, :3]
        self.triangles = np.frombuffer(data, "<u4", offset=20 + 64 * count).reshape(-1, 3)
        self.size = np.ptp(self.points, axis=0)
        self.notes = notes
        self.maps = {name: read_image(folder / f"{name}.exr") for name in ["albedo", "orm"]}

    def area(self):
        """Returns the surface area, in square millimetres."""
        a, b, c = self.points[self.triangles].transpose(1, 0, 2)
        return np.linalg.norm(np.cross(b - a, c - a), axis=1).sum() / 2

    def mean_near(self, point, name="albedo"):
        """Returns the mean RGB value of the map `name` over the 40 vertices that are nearest to `point`."""
        nearest = np.argsort(np.linalg.norm(self.points - point, axis=1))[:40]
        image = self.maps[name]
        column, row = np.minimum(self.vertices[nearest, 10:12] * len(image), len(image) - 1).astype(int).T
        return image[row, column, :3].mean(0)

    def color(self, point):
        """Returns the albedo near `point`, with each channel thresholded to 0 or 255."""
        return tuple(255 * int(value > 0.25) for value in self.mean_near(point))

    def quarter_colors(self):
        """Returns the colours at the centres of the test octahedron's four front faces, in the order of QUARTERS."""
        return [self.color([x, y, 50 / 3]) for y in (50 / 3, -50 / 3) for x in (-50 / 3, 50 / 3)]


class ModelTest(ProgramTest):
    """A base class for tests that bake a model file into the folder `b`."""

    def run_bake(self, path, *keys, **options):
        """Bakes a model and returns the process's result. The felt is magenta, which no test uses as a texture colour.
        """
        # `mesh.occlusion=0` skips the model's ambient occlusion. settings() turns each string into a --set flag.
        return self.feltbake("bake", "-o", "b", "--format", "exr", "--quiet", *SMALL, *settings(
            "mapping=mesh", f"mesh.file={path}", "felt.color=magenta", "mesh.occlusion=0", *keys), **options)

    def bake_model(self, path, *keys):
        """Bakes a model, with extra "key=value" settings, and returns a BakedModel."""
        notes = self.run_bake(path, *keys).stderr
        return BakedModel(self.dir / "b", notes)

    def write_file(self, name, content):
        """Writes text or bytes to a file in the test's folder, and returns its path."""
        path = self.dir / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    def assert_size(self, model, size):
        """Asserts that the model's bounding box has the given size, in millimetres."""
        np.testing.assert_allclose(model.size, size, rtol=0.005)

    # QUARTERS is red, green, blue and yellow: the test texture's quarters, from top left to bottom right.
    def assert_octahedron(self, model, colors=QUARTERS):
        """Asserts that the model has the shape of the test octahedron, and `colors` on its four front faces."""
        self.assert_size(model, [100, 100, 100])
        # The octahedron's eight faces are equilateral triangles with sides of 50 * sqrt(2) mm.
        self.assertAlmostEqual(model.area() / (10000 * 3 ** 0.5), 1, delta=0.01)
        self.assertEqual(model.quarter_colors(), colors)

    def assert_model_refused(self, path, cause):
        """Asserts that baking the model fails as invalid input (exit code 2), with `cause` in the message."""
        self.assert_refused(self.run_bake(path, code=2), cause)
