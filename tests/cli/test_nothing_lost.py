"""Checks that baking and exporting never destroy a bake's files or a user's edits.

A file that the user edited is renamed to NAME.kept.EXT before it is replaced. `code` is the expected exit code: 1 for a
failed check, 2 for invalid input and 3 for an I/O error.

`self.bake(FOLDER, ...)` makes a small, quick bake in the test's own folder, `self.dir`. SMALL is a list of --set flags
that make a bake quick. hashes() maps each file under a folder to its SHA-256.
"""
import json
import os
import shutil
import struct

import numpy as np
from PIL import Image

from support.programs import ROOT, SMALL, ProgramTest, hashes, read_image, settings

# These export flags give small textures and a coarse sphere, for speed.
QUICK = ["--texture-size", "64", "--segments", "8"]


def paint(path):
    """Simulates an edit that keeps all of a file's metadata, and returns the new contents."""
    path.write_bytes(path.read_bytes() + b"my strokes")
    return path.read_bytes()


def read_strands(path):
    """Returns the points of each strand in a strand file, as a list of N by 3 arrays."""
    # The file has a 12-byte header. Each strand has a 20-byte header that starts with its point count.
    data, offset, strands = path.read_bytes(), 12, []
    while offset < len(data):
        count, = struct.unpack_from("<H", data, offset)
        strands.append(np.frombuffer(data, "<f4", 3 * count, offset + 20).reshape(-1, 3))
        offset += 20 + 12 * count
    return strands


class NothingLost(ProgramTest):
    def test_exporting_into_a_bake_folder_leaves_the_bake_intact(self):
        before = hashes(self.bake("b"))
        self.feltbake("export", "blender", "b", "-o", "b", *QUICK)
        self.feltbake("export", "three", "b", "-o", "b")
        self.assertLessEqual(before.items(), hashes(self.dir / "b").items())
        # Release 1.0.0 recorded this file of the bake as belonging to the export.
        (self.dir / "b/feltbake-export.json").write_text(json.dumps({"strays.bin": before["strays.bin"]}))
        self.feltbake("export", "three", "b", "-o", "b")
        self.feltbake("verify", "b")

    def test_not_even_force_lets_an_export_overwrite_a_bake(self):
        self.bake("other", *settings("seed=2"))
        for folder, export in [("b", ["blender", "other", "-o", "b", *QUICK]), ("bake", ["three", "bake", "-o", "."])]:
            before = hashes(self.bake(folder))
            self.assert_refused(self.feltbake("export", *export, "--force", code=2), "part of a bake")
            self.assertEqual(hashes(self.dir / folder), before)

    def test_a_painted_map_is_kept_each_time_and_the_user_is_told(self):
        fresh = hashes(self.bake("b", "--format", "png"))
        for name, color in [("albedo.kept.png", "red"), ("albedo.kept-2.png", "blue")]:
            Image.new("RGB", (64, 32), color).save(self.dir / "b/albedo.png")
            fresh[name] = hashes(self.dir / "b")["albedo.png"]
            self.assertIn(name, self.feltbake("bake", "-o", "b", "--quiet", "--format", "png", *SMALL).stderr)
            self.assertEqual(hashes(self.dir / "b"), fresh)

    def test_without_a_manifest_only_the_painted_map_is_kept(self):
        folder = self.bake("b", "--format", "png")
        painted = paint(folder / "height.png")
        (folder / "manifest.json").unlink()
        self.bake("b", "--format", "png", *settings("seed=2"))
        self.assertEqual({p.name: p.read_bytes() for p in folder.glob("*.kept*")}, {"height.kept.png": painted})

    def test_a_link_is_written_through_and_stays_a_link(self):
        self.bake("b")
        (self.dir / "game").mkdir()
        (self.dir / "game/old.glb").write_text("old")
        (self.dir / "game/old.glb").chmod(0o640)
        for name in ["old.glb", "new.glb"]:
            (self.dir / name).symlink_to(f"game/{name}")
            self.feltbake("export", "gltf", "b", "-o", name, *QUICK)
            self.assertTrue((self.dir / name).is_symlink())
            self.assertEqual((self.dir / "game" / name).read_bytes()[:4], b"glTF")
        self.assertEqual((self.dir / "game/old.kept.glb").read_text(), "old")
        self.assertEqual((self.dir / "game/old.glb").stat().st_mode & 0o777, 0o640)
        # A link to itself must be refused, and not followed for ever.
        (self.dir / "loop.glb").symlink_to("loop.glb")
        self.assert_refused(self.feltbake("export", "gltf", "b", "-o", "loop.glb", *QUICK, code=3), "loop")

    def test_a_link_in_place_of_a_map_is_kept(self):
        folder = self.bake("b")
        (folder / "albedo.exr").rename(self.dir / "mine.exr")
        (folder / "albedo.exr").symlink_to("../mine.exr")
        self.assertIn("albedo.kept.exr", self.feltbake("bake", "-o", "b", *SMALL, "--set", "seed=2").stderr)
        self.assertEqual(os.readlink(folder / "albedo.kept.exr"), "../mine.exr")
        self.feltbake("verify", "b")

    def test_a_bake_of_an_older_release_is_not_up_to_date(self):
        shutil.copytree(ROOT / "tests/compat/v1/bake", self.dir / "b")
        result = self.feltbake("bake", "b/manifest.json", "-o", "b", "--format", "ktx2,exr,png", "--json")
        self.assertEqual(json.loads(result.stdout)["status"], "baked")
        self.assertEqual(list(self.dir.glob("b/*.kept*")), [])

    def test_the_blender_nap_matches_the_baked_layers_even_with_unknown_config_keys(self):
        swatch = settings("mapping=tile", "tile.sizeMm=8", "nap.tileMm=8", "nap.resolution=160")
        cones = settings("nap.style=cones", "nap.layers=12", "nap.cones.perCm2=90")
        for style in [settings("nap.strands=150"), cones]:
            folder = self.bake("b", *swatch, *style)
            self.feltbake("export", "blender", "b", "-o", "first", "--nap", *QUICK)
            manifest = self.manifest("b")
            # This imitates a bake from a later release, whose config has a key that this one does not know.
            manifest["config"] |= {"aKeyOfALaterRelease": 1}
            del manifest["configSha256"]  # A later release would have hashed its own config.
            (folder / "manifest.json").write_text(json.dumps(manifest))
            self.feltbake("verify", "b")
            self.feltbake("export", "blender", "b", "-o", "second", "--nap", *QUICK)
            self.assertEqual(hashes(self.dir / "first")["nap.bin"], hashes(self.dir / "second")["nap.bin"])

            # napLayers is a stack of horizontal slices through the nap. Its first channel is the fibres' coverage. The
            # bottom slice is opaque, so it is skipped.
            cover = read_image(folder / "napLayers.exr")[..., 0].reshape(-1, 160, 160)[1:].max(0)
            points = np.concatenate(read_strands(self.dir / "first/nap.bin"))
            # The tile is 8 mm wide and centred on the origin, with 20 texels to a millimetre.
            columns, rows = (((4 + sign * points[:, axis]) * 20).astype(int) % 160 for axis, sign in [(0, 1), (1, -1)])
            self.assertGreater(len(points), 200)
            # Strand points must land on covered texels. Swapping rows and columns gives an unrelated baseline.
            self.assertGreater(cover[rows, columns].mean(), 2 * cover[columns, rows].mean())
