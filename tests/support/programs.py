"""Runs the built programs in a scratch folder."""
import hashlib
import json
import os
import subprocess
import tempfile
import time
import unittest
from pathlib import Path

import numpy as np
import OpenImageIO as oiio

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("FELTBAKE_BUILD", ROOT / "build"))
NODE_MODULES = ROOT / "tests/node/node_modules"
FELTBAKE = BUILD / "bin/feltbake"
FELTVIEW = BUILD / "bin/feltview"


def settings(*pairs):
    return [word for pair in pairs for word in ("--set", pair)]


SMALL = settings("resolution=64", "nap.resolution=32", "nap.strands=400", "nap.cones.perCm2=50",
                 "loft.perCm2=2", "strays.fuzz=50", "strays.loops=20", "strays.crossing=20")


def read_image(path):
    return oiio.ImageInput.open(str(path)).read_image("float")


def hashes(folder):
    return {str(p.relative_to(folder)): hashlib.sha256(p.read_bytes()).hexdigest()
            for p in Path(folder).rglob("*") if p.is_file()}


def centroid(mask):
    """Of the true pixels, from -1 to 1 across the picture, with y up."""
    rows, columns = np.nonzero(mask)
    return np.array([2 * (columns.mean() + 0.5) / mask.shape[1] - 1, 1 - 2 * (rows.mean() + 0.5) / mask.shape[0]])


class ProgramTest(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        scratch = tempfile.TemporaryDirectory()
        cls.addClassCleanup(scratch.cleanup)
        cls.shared = Path(scratch.name)

    def setUp(self):
        self.dir = self.shared / self._testMethodName
        self.dir.mkdir()

    def run_program(self, *command, code=0, env=None, **options):
        folder = options.pop("cwd", self.dir)
        env = {**os.environ, "PWD": str(folder), **(env or {})}  # Blender trusts PWD
        result = subprocess.run([str(word) for word in command], capture_output=True, text=True, errors="replace",
                                env=env, cwd=folder, **options)
        self.assertEqual(result.returncode, code, f"{command}\n{result.stdout[-3000:]}{result.stderr[-3000:]}")
        return result

    def start(self, *command, **options):
        process = subprocess.Popen([str(word) for word in command], cwd=self.dir, **options)
        self.addCleanup(process.wait)
        self.addCleanup(process.kill)
        return process

    def feltbake(self, *arguments, **options):
        return self.run_program(FELTBAKE, *arguments, **options)

    def feltview(self, *arguments, **options):
        return self.run_program(FELTVIEW, *arguments, **options)

    def bake(self, folder, *arguments, **options):
        self.feltbake("bake", "-o", folder, *SMALL, *arguments, **options)
        return self.dir / folder

    def manifest(self, folder):
        return json.loads((self.dir / folder / "manifest.json").read_text())

    def assert_refused(self, result, cause):
        self.assertEqual(len(result.stderr.splitlines()), 1, result.stderr)
        self.assertIn(cause, result.stderr)

    def wait_until(self, condition, what, seconds=90):
        deadline = time.monotonic() + seconds
        while not condition():
            self.assertLess(time.monotonic(), deadline, f"gave up waiting for {what}")
            time.sleep(0.1)
