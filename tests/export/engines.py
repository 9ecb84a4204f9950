"""Helpers that draw exports in a browser, Godot, Blender and feltview, and compare the resulting images.

Every renderer uses feltview's default camera: it is 8 radii from the ball, and the ball spans 0.72 of the image.

Images are arrays of linear, premultiplied RGBA, indexed by row, column and channel.
"""
import base64
import io
import json
import os
import struct
import subprocess
from pathlib import Path

import numpy as np
from PIL import Image

from support.programs import FELTBAKE, ROOT, ProgramTest, read_image

HERE = ROOT / "tests/export"
# These flags draw only the ball, under the fixed test lights, with no depth of field.
VIEW = "--lighting validation --no-ground --background none --aperture 0".split()
# If this variable names a folder, every image from the browser is saved there for inspection.
KEPT_IMAGES_DIR = os.environ.get("FELTBAKE_KEEP_PICTURES")


def load_linear(file):
    """Reads an sRGB image file as linear, premultiplied RGBA."""
    image = np.asarray(Image.open(file).convert("RGBA")) / 255
    color = np.where(image <= 0.04045, image / 12.92, ((image + 0.055) / 1.055) ** 2.4)[..., :3]
    return np.dstack([color * image[..., 3:], image[..., 3]])


def mean_color(image):
    """Returns the alpha-weighted mean colour of a premultiplied image."""
    return image[..., :3].sum((0, 1)) / image[..., 3].sum()


def downsampled_rms(a, b, factor=8):
    """Returns the RMS difference of two images after box-filtering them by `factor`, relative to a's mean colour."""
    side = a.shape[0] // factor
    a, b = (image[:side * factor, :side * factor].reshape(side, factor, side, factor, 4).mean((1, 3))
            for image in (a, b))
    return np.sqrt(((a - b)[..., :3] ** 2).sum() / (3 * a[..., 3].sum())) / mean_color(a).mean()


def overlap(a, b):
    """Returns the intersection over union of two boolean masks."""
    return (a & b).sum() / (a | b).sum()


def radius_map(image):
    """Returns each pixel's distance from the centre of a square image, in units of the ball's radius."""
    steps = (np.arange(len(image)) + 0.5) / len(image) * 2 - 1
    return np.hypot(*np.meshgrid(steps, steps)) / 0.72


def godot_pack(files):
    """Returns a version 2 Godot .pck file: a header, each file's path, offset and size, and then the files' bytes."""
    paths = [f"res://{path}".encode() for path in files]
    # The fields are the magic, the pack's version, Godot's version (4.0.0), flags, base offset and file count.
    header = struct.pack("<4s5IQ64xI", b"GDPC", 2, 4, 0, 0, 0, 0, len(files))
    offset = len(header) + sum(len(path) + 40 for path in paths)  # Each directory entry has 40 bytes besides its path.
    for path, data in zip(paths, files.values()):
        header += struct.pack("<I", len(path)) + path + struct.pack("<2Q20x", offset, len(data))
        offset += len(data)
    return header + b"".join(files.values())


def godot_project(folder, shots):
    """Returns a .pck file of the test project in godot/, together with `folder`/game.

    `shots` maps names to the descriptions of images to render, which godot/main.gd documents.
    """
    files = {path.name: path.read_bytes() for path in (HERE / "godot").iterdir()}
    files |= {str(path.relative_to(folder)): path.read_bytes()
              for path in (folder / "game").rglob("*") if path.is_file()}
    # Godot's editor would write this cache. An empty one stands in for it.
    files[".godot/global_script_class_cache.cfg"] = b"list=[]\n"
    # The default radius is a tennis ball's, in metres.
    files["shots.json"] = json.dumps({name: {"radius": 0.0334} | shot for name, shot in shots.items()}).encode()
    return godot_pack(files)


class Browser:
    """A running browser.mjs process, which serves `folder` and performs jobs."""

    def __init__(self, folder, driver="llvmpipe"):
        self.process = subprocess.Popen(["node", HERE / "browser.mjs", folder], text=True,
                                        env={**os.environ, "FELTBAKE_DRIVER": driver},
                                        stdin=subprocess.PIPE, stdout=subprocess.PIPE)

    def run(self, **job):
        """Sends a job to the browser, and returns its report."""
        print(json.dumps(job), file=self.process.stdin, flush=True)
        return json.loads(self.process.stdout.readline())

    def close(self):
        self.process.communicate()


class EngineTest(ProgramTest):
    """A base class whose tests share one browser, which serves the class's `shared` folder."""

    three = "three"  # The npm package to use as three.js.
    driver = "llvmpipe"

    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        cls.browser = Browser(cls.shared, cls.driver)
        cls.addClassCleanup(cls.browser.close)

    @classmethod
    def prepare(cls, *arguments):
        """Runs feltbake in the shared folder, to make files that several tests use."""
        subprocess.run([FELTBAKE, *map(str, arguments)], cwd=cls.shared, check=True, capture_output=True)

    def url(self, name):
        """Returns the path at which the browser finds a file in this test's folder."""
        return f"{self.dir.name}/{name}"

    def decode_images(self, value, name):
        """Replaces each PNG data: URL in a result from the browser with a linear RGBA array."""
        if isinstance(value, dict):
            return {key: self.decode_images(item, f"{name}-{key}") for key, item in value.items()}
        if not (isinstance(value, str) and value.startswith("data:image/png")):
            return value
        file = base64.b64decode(value.split(",")[1])
        if KEPT_IMAGES_DIR:
            (Path(KEPT_IMAGES_DIR) / f"{name[-150:]}.png").write_bytes(file)
        return load_linear(io.BytesIO(file))

    def call(self, module, function, *args, **job):
        """Calls a function of a module in pages/, and returns its result, with images decoded into arrays.

        The job's console messages and fetched files are left in `self.report`.
        """
        self.report = self.browser.run(module=module, call=function, args=args, three=self.three, **job)
        self.assertEqual(self.report["errors"], [])
        # The label only names the images that are saved in KEPT_IMAGES_DIR.
        label = "".join(character for character in str(args) if character.isalnum())[-80:]
        return self.decode_images(self.report.get("result"), f"{self.three}-{function}-{label}")

    def render_in_three(self, path, **view):
        """Returns three.js's image of an export. `view` has the options of renderExport() in pages/stage.js."""
        return self.call("stage", "renderExport", path, view)["image"]

    def godot(self, shots):
        """Renders shots in Godot, asserts that it reported no errors, and returns each shot's image and node name."""
        (self.dir / "test.pck").write_bytes(godot_project(self.dir, shots))
        result = self.call("godot", "run", self.url("test.pck"), fresh=True)
        self.assertFalse(result["errors"], "\n" + "\n".join(result["errors"][:40]))
        return result["shots"]

    def browse(self, page):
        """Opens an exported page, asserts that it has no errors, and returns a screenshot."""
        self.report = self.browser.run(page=page, screenshot=str(self.dir / "page.png"), size=200)
        self.assertEqual(self.report["errors"], [])
        return load_linear(self.dir / "page.png")

    def blender(self, folder, *flags):
        """Runs a Blender export's build_ball.py with the given flags."""
        self.run_program("blender", "-b", "--factory-startup", "--python-exit-code", "1",
                         "-P", f"{folder}/build_ball.py", "--", *flags)

    def view(self, bake, size, *flags):
        """Returns feltview's tone-mapped image of a bake, decoded to linear RGBA."""
        self.feltview(bake, "--screenshot", "view.png", "--size", f"{size}x{size}", *VIEW, *flags)
        return load_linear(self.dir / "view.png")

    def linear_view(self, bake, size, *flags):
        """Returns feltview's image of a bake before exposure and tone mapping."""
        self.feltview(bake, "--screenshot", "view.exr", "--size", f"{size}x{size}", *VIEW, *flags)
        return read_image(self.dir / "view.exr")
