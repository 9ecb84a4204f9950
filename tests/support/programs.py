"""Helpers for tests that run the built programs in a temporary folder."""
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
FELTFIT = BUILD / "bin/feltfit"


def settings(*pairs):
    """Turns each "key=value" string into the command-line arguments `--set key=value`."""
    return [argument for pair in pairs for argument in ("--set", pair)]


# These settings shrink the maps and the fibre counts, so that a test's bake is quick.
# The nap is the felt's dense layer, made of strands or cones. The loft is the loose fibres above it, and the strays are
# the longest fibres.
SMALL = settings("resolution=64", "nap.resolution=32", "nap.strands=400", "nap.cones.perCm2=50",
                 "loft.perCm2=2", "strays.fuzz=50", "strays.loops=20", "strays.crossing=20")


def read_image(path):
    """Reads an image file as an array of floats, indexed by row, column and channel."""
    return oiio.ImageInput.open(str(path)).read_image("float")


def hashes(folder):
    """Returns the SHA-256 of every file under `folder`, keyed by the file's relative path."""
    return {str(p.relative_to(folder)): hashlib.sha256(p.read_bytes()).hexdigest()
            for p in Path(folder).rglob("*") if p.is_file()}


def centroid(mask):
    """Returns the centroid of a boolean image's true pixels. Both x and y run from -1 to 1, and y points up."""
    rows, columns = np.nonzero(mask)
    return np.array([2 * (columns.mean() + 0.5) / mask.shape[1] - 1, 1 - 2 * (rows.mean() + 0.5) / mask.shape[0]])


class ProgramTest(unittest.TestCase):
    """Gives each test its own working folder, `self.dir`, inside a folder that the class shares, `self.shared`."""

    @classmethod
    def setUpClass(cls):
        scratch = tempfile.TemporaryDirectory()
        cls.addClassCleanup(scratch.cleanup)
        cls.shared = Path(scratch.name)

    def setUp(self):
        self.dir = self.shared / self._testMethodName
        self.dir.mkdir()

    def run_program(self, *command, code=0, env=None, **options):
        """Runs a command to completion, asserts that its exit code is `code`, and returns the result."""
        folder = options.pop("cwd", self.dir)
        env = {**os.environ, "PWD": str(folder), **(env or {})}  # Blender takes its working folder from PWD.
        result = subprocess.run([str(argument) for argument in command], capture_output=True, text=True,
                                errors="replace", env=env, cwd=folder, **options)
        self.assertEqual(result.returncode, code, f"{command}\n{result.stdout[-3000:]}{result.stderr[-3000:]}")
        return result

    def start(self, *command, **options):
        """Starts a command in the background. The process is killed when the test ends."""
        process = subprocess.Popen([str(argument) for argument in command], cwd=self.dir, **options)
        self.addCleanup(process.wait)
        self.addCleanup(process.kill)
        return process

    def feltbake(self, *arguments, **options):
        return self.run_program(FELTBAKE, *arguments, **options)

    def feltview(self, *arguments, **options):
        return self.run_program(FELTVIEW, *arguments, **options)

    def feltfit(self, *arguments, **options):
        return self.run_program(FELTFIT, *arguments, **options)

    def bake(self, folder, *arguments, **options):
        """Bakes into `folder` with the SMALL settings, and returns the folder's full path."""
        self.feltbake("bake", "-o", folder, *SMALL, *arguments, **options)
        return self.dir / folder

    def manifest(self, folder):
        """Returns the parsed manifest of the bake in `folder`."""
        return json.loads((self.dir / folder / "manifest.json").read_text())

    def assert_refused(self, result, cause):
        """Asserts that the program printed exactly one line on stderr, and that the line contains `cause`."""
        self.assertEqual(len(result.stderr.splitlines()), 1, result.stderr)
        self.assertIn(cause, result.stderr)

    def wait_until(self, condition, description, seconds=90):
        """Polls until `condition()` is true. If that takes too long, the test fails with `description` in its message.
        """
        deadline = time.monotonic() + seconds
        while not condition():
            self.assertLess(time.monotonic(), deadline, f"gave up waiting for {description}")
            time.sleep(0.1)
