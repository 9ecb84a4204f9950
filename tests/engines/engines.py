"""One browser for a class of tests, and measures of the pictures that it draws."""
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

HERE = ROOT / "tests/engines"
VIEW = "--lighting validation --no-ground --background none --aperture 0".split()
# A folder in which to keep every picture, to look at.
KEEP = os.environ.get("FELTBAKE_KEEP_PICTURES")


def load(file):
    """Linear, and premultiplied."""
    picture = np.asarray(Image.open(file).convert("RGBA")) / 255
    color = np.where(picture <= 0.04045, picture / 12.92, ((picture + 0.055) / 1.055) ** 2.4)[..., :3]
    return np.dstack([color * picture[..., 3:], picture[..., 3]])


def mean_color(picture):
    return picture[..., :3].sum((0, 1)) / picture[..., 3].sum()


def shrunk_rms(a, b, times=8):
    side = a.shape[0] // times
    a, b = (p[:side * times, :side * times].reshape(side, times, side, times, 4).mean((1, 3)) for p in (a, b))
    return np.sqrt(((a - b)[..., :3] ** 2).sum() / (3 * a[..., 3].sum())) / mean_color(a).mean()


def overlap(a, b):
    return (a & b).sum() / (a | b).sum()


def radii(picture):
    """Each pixel's distance from the middle, in radii of the ball."""
    steps = (np.arange(len(picture)) + 0.5) / len(picture) * 2 - 1
    return np.hypot(*np.meshgrid(steps, steps)) / 0.72


def godot_pack(files):
    """Version 2 of Godot's pack: a header, each file's path, place and size, and then their bytes."""
    paths = [f"res://{path}".encode() for path in files]
    front = struct.pack("<4s5IQ64xI", b"GDPC", 2, 4, 0, 0, 0, 0, len(files))
    place = len(front) + sum(len(path) + 40 for path in paths)
    for path, data in zip(paths, files.values()):
        front += struct.pack("<I", len(path)) + path + struct.pack("<2Q20x", place, len(data))
        place += len(data)
    return front + b"".join(files.values())


def godot_project(folder, shots):
    """A pack that draws shots, as godot/main.gd reads them, and holds the folder `game` of `folder`."""
    files = {path.name: path.read_bytes() for path in (HERE / "godot").iterdir()}
    files |= {str(path.relative_to(folder)): path.read_bytes()
              for path in (folder / "game").rglob("*") if path.is_file()}
    files[".godot/global_script_class_cache.cfg"] = b"list=[]\n"
    files["shots.json"] = json.dumps({name: {"radius": 0.0334} | shot for name, shot in shots.items()}).encode()
    return godot_pack(files)


class Browser:
    def __init__(self, folder, driver="llvmpipe"):
        self.process = subprocess.Popen(["node", HERE / "browser.mjs", folder], text=True,
                                        env={**os.environ, "FELTBAKE_DRIVER": driver},
                                        stdin=subprocess.PIPE, stdout=subprocess.PIPE)

    def run(self, **job):
        print(json.dumps(job), file=self.process.stdin, flush=True)
        return json.loads(self.process.stdout.readline())

    def close(self):
        self.process.communicate()


class EngineTest(ProgramTest):
    """The browser serves `shared`, the folder that the class's tests have in common."""

    three = "three"
    driver = "llvmpipe"

    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        cls.browser = Browser(cls.shared, cls.driver)
        cls.addClassCleanup(cls.browser.close)

    @classmethod
    def prepare(cls, *arguments):
        subprocess.run([FELTBAKE, *map(str, arguments)], cwd=cls.shared, check=True, capture_output=True)

    def url(self, name):
        return f"{self.dir.name}/{name}"

    def pictures_in(self, value, name):
        if isinstance(value, dict):
            return {key: self.pictures_in(item, f"{name}-{key}") for key, item in value.items()}
        if not (isinstance(value, str) and value.startswith("data:image/png")):
            return value
        file = base64.b64decode(value.split(",")[1])
        if KEEP:
            (Path(KEEP) / f"{name[-150:]}.png").write_bytes(file)
        return load(io.BytesIO(file))

    def call(self, module, function, *args, **job):
        """A function of a module in pages/. Pictures come back as arrays, and the rest is in `self.report`."""
        self.report = self.browser.run(module=module, call=function, args=args, three=self.three, **job)
        self.assertEqual(self.report["errors"], [])
        label = "".join(letter for letter in str(args) if letter.isalnum())[-80:]
        return self.pictures_in(self.report.get("result"), f"{self.three}-{function}-{label}")

    def portrait(self, path, **view):
        return self.call("stage", "portrait", path, view)["picture"]

    def godot(self, shots):
        (self.dir / "test.pck").write_bytes(godot_project(self.dir, shots))
        result = self.call("godot", "run", self.url("test.pck"), fresh=True)
        self.assertFalse(result["complaints"], "\n" + "\n".join(result["complaints"][:40]))
        return result["shots"]

    def browse(self, page):
        self.report = self.browser.run(page=page, screenshot=str(self.dir / "page.png"), size=200)
        self.assertEqual(self.report["errors"], [])
        return load(self.dir / "page.png")

    def blender(self, folder, *flags):
        self.run_program("blender", "-b", "--factory-startup", "--python-exit-code", "1",
                         "-P", f"{folder}/build_ball.py", "--", *flags)

    def view(self, bake, size, *flags):
        self.feltview(bake, "--screenshot", "view.png", "--size", f"{size}x{size}", *VIEW, *flags)
        return load(self.dir / "view.png")

    def linear_view(self, bake, size, *flags):
        self.feltview(bake, "--screenshot", "view.exr", "--size", f"{size}x{size}", *VIEW, *flags)
        return read_image(self.dir / "view.exr")
