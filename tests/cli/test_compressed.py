"""Checks the block-compressed output formats, ASTC and BC.

The "orm" map holds occlusion, roughness and metalness, and "microNormal" is the fibres' normal map.

`self.bake(FOLDER, ...)` makes a small, quick bake in the test's own folder, `self.dir`. hashes() maps each file under a
folder to its SHA-256.
"""
import struct

import numpy as np

from support.programs import NODE_MODULES, ProgramTest, hashes, settings

KTX = NODE_MODULES / "ktx2tools/bin/linux/ktx"


def gpu_bytes(path):
    """Returns the GPU memory that a KTX2 file needs: the sum of its mip levels' uncompressed lengths."""
    file = path.read_bytes()
    # The level count is at byte 40. The level index starts at byte 80, and each 24-byte entry ends with its
    # uncompressed length.
    levels, = struct.unpack_from("<I", file, 40)
    return sum(struct.unpack_from("<Q", file, 96 + 24 * level)[0] for level in range(levels))


class Compressed(ProgramTest):
    def test_khronos_validates_files_whose_size_is_not_a_multiple_of_the_block_size(self):
        folder = self.bake("ball", "--format", "astc,bc", *settings("resolution=100"))
        for name, texture in self.manifest("ball")["textures"].items():
            self.assertEqual(set(texture["files"]), {"astc", "bc"})
            for kind, file in texture["files"].items():
                with self.subTest(name, kind=kind):
                    self.run_program(KTX, "validate", "--warnings-as-errors", folder / file["path"],
                                     env={"LD_LIBRARY_PATH": str(KTX.parent)})

    def test_the_bytes_do_not_depend_on_threads_or_the_cpu_and_a_second_run_does_nothing(self):
        # The bake on five threads also makes glibc use its routines for a CPU without AVX2 and FMA.
        one, many = (self.bake(f"ball{n}", "--format", "astc,bc", "--threads", n, *settings("resolution=256"),
                               env={"GLIBC_TUNABLES": "glibc.cpu.hwcaps=-AVX2,-FMA"} if n > 1 else {})
                     for n in (1, 5))
        self.assertEqual(hashes(one), hashes(many))
        again = self.feltbake("bake", one / "manifest.json", "-o", one, "--format", "astc,bc")
        self.assertIn("up to date", again.stdout)

    def test_compressed_maps_take_at_most_a_third_of_the_gpu_memory(self):
        folder = self.bake("ball", "--format", "ktx2,astc,bc", *settings("resolution=256"))
        sizes = {name: np.array([gpu_bytes(folder / texture["files"][kind]["path"]) for kind in ("ktx2", "astc", "bc")])
                 for name, texture in self.manifest("ball")["textures"].items()}
        for plain, *compressed in [sum(sizes.values()), sizes["albedo"], sizes["microNormal"], sizes["orm"]]:
            self.assertLess(max(compressed), plain / 3)

    def test_a_compressed_only_bake_verifies_exports_and_reports_damage(self):
        for kind in ["astc", "bc"]:
            folder = self.bake(kind, "--format", kind)
            self.feltbake("verify", folder)
            self.feltbake("export", "gltf", folder, "-o", "ball.glb", "--texture-size", "64", "--segments", "16")
            (folder / f"orm.{kind}.ktx2").write_bytes(b"")
            self.assertIn(f"orm.{kind}.ktx2 is cut off", self.feltbake("verify", folder, code=1).stderr)
