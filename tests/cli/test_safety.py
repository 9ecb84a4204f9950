"""Checks that a bake's folder stays valid after crashes, full disks and concurrent runs, and that damage is found.

A fault's `kind` is "kill" (the process dies) or "fail" (the disk is full). SMALL is a list of --set flags that make a
bake quick. `code` is the expected exit code: 1 for a failed check, 2 for invalid input and 3 for an I/O error.
strays.bin holds a bake's long, loose fibres.

`self.bake(FOLDER, ...)` makes a small, quick bake in the test's own folder, `self.dir`. hashes() maps each file under a
folder to its SHA-256.
"""
import json
import os
import resource
import shutil
import subprocess

from PIL import Image

from support.programs import BUILD, FELTBAKE, SMALL, ProgramTest, hashes

NEW = ["--set", "seed=2", "--format", "ktx2,png"]  # These flags make a bake that differs from the existing one.


class Safety(ProgramTest):
    def with_fault(self, kind, call, count, *flags):
        """Runs a bake in which call number `count` to the system function `call` has a fault (see fault.cpp)."""
        environment = {**os.environ, "LD_PRELOAD": str(BUILD / "tests/libfault.so"),
                       "FAULT": f"{kind} {count}", "FAULT_CALL": call}
        return subprocess.run([FELTBAKE, "bake", "-o", "out", "--quiet", *SMALL, *NEW, *flags], cwd=self.dir,
                              env=environment, capture_output=True, text=True)

    def check_faults(self, kind, code):
        """Injects a fault at several points of a bake. The folder must still verify, and the next bake must succeed."""
        old, new = self.bake("old"), hashes(self.bake("new", *NEW))
        out = self.dir / "out"
        # The bake writes and syncs 29 files, then 3 more, then syncs the folder, and finally makes 31 renames. These
        # call numbers sample each of those phases.
        fault_points = {"pwrite": [1, 9, 40, 90], "fsync": [1, 20, 30, 32, 33, 34, 35, 36], "rename": [1, 2, 9, 30, 31]}
        for call, counts in fault_points.items():
            for count in counts:
                with self.subTest(call=call, count=count):
                    shutil.rmtree(out, ignore_errors=True)
                    shutil.copytree(old, out)
                    result = self.with_fault(kind, call, count)
                    self.assertEqual(result.returncode, code, result.stderr)
                    self.feltbake("verify", "out")
                    if kind == "fail":
                        self.assert_refused(result, "No space left on device")
                    # Seed 1 means that the old bake is still the current one.
                    if kind == "fail" and self.manifest("out")["config"]["seed"] == 1:
                        self.assertEqual(hashes(out), hashes(old))
                    self.assertEqual(hashes(self.bake("out", *NEW)), new)

    def test_a_killed_bake_leaves_a_complete_bake_and_the_next_one_cleans_up(self):
        self.check_faults("kill", code=-9)  # -9 means that SIGKILL ended the process.

    def test_a_full_disk_leaves_a_complete_bake(self):
        self.check_faults("fail", code=3)  # Exit code 3 is an I/O error.

    def test_repeated_kills_lose_nothing(self):
        self.bake("out")
        for call, count in [("rename", 9), ("pwrite", 20), ("rename", 1), ("rename", 20)]:
            self.assertEqual(self.with_fault("kill", call, count).returncode, -9)
            self.feltbake("verify", "out")
        self.assertEqual(hashes(self.bake("out", "--set", "seed=3")), hashes(self.bake("fresh", "--set", "seed=3")))

    def test_an_interrupted_bake_that_adds_an_image_leaves_a_manifest_that_bakes(self):
        Image.new("RGB", (8, 8), "red").save(self.dir / "logo.png")
        logo = ["--set", "decals.0.image=logo.png"]
        old = self.bake("old", "--format", "ktx2,png")
        # These are keyed by seed: 1 is the old bake, and 2 is the new one.
        expected = {1: hashes(old), 2: hashes(self.bake("new", *NEW, *logo))}
        for kind, code in [("kill", -9), ("fail", 3)]:
            for count in [1, 2, 3, 20]:
                with self.subTest(kind=kind, count=count):
                    shutil.rmtree(self.dir / "out", ignore_errors=True)
                    shutil.copytree(old, self.dir / "out")
                    self.assertEqual(self.with_fault(kind, "rename", count, *logo).returncode, code)
                    seed = self.manifest("out")["config"]["seed"]
                    self.feltbake("bake", "out/manifest.json", "-o", "out", "--format", "ktx2,png")
                    self.assertEqual(hashes(self.dir / "out"), expected[seed])

    def test_the_next_export_removes_the_temporary_file_of_a_killed_export(self):
        self.bake("out")
        export = ["export", "gltf", "out", "-o", "a.glb", "--texture-size", "64", "--segments", "8"]
        fault = {"LD_PRELOAD": str(BUILD / "tests/libfault.so"), "FAULT": "kill 1", "FAULT_CALL": "rename"}
        self.feltbake(*export, env=fault, code=-9)
        self.assertEqual(len(list(self.dir.glob("a.glb.*.partial"))), 1)
        # These two files must stay: the first belongs to a running process, and the second belongs to the user.
        others = {f"a.glb.{os.getpid()}.partial", "a.glb.mine.partial"}
        for name in others:
            (self.dir / name).touch()
        self.feltbake(*export)
        self.assertEqual({path.name for path in self.dir.glob("*.partial")}, others)

    def test_a_file_size_limit_is_reported(self):
        before = hashes(self.bake("out"))
        result = self.feltbake("bake", "-o", "out", "--quiet", *SMALL, "--set", "seed=2", "--format", "exr", code=3,
                               preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (4000, 4000)))
        self.assert_refused(result, "File too large")
        self.assertEqual(hashes(self.dir / "out"), before)

    def test_concurrent_bakes_into_one_folder_do_not_mix_their_files(self):
        bakes = [self.start(FELTBAKE, "bake", "-o", "out", "--quiet", *SMALL, "--set", f"seed={seed}")
                 for seed in range(4)]
        self.assertEqual([bake.wait() for bake in bakes], [0] * 4)
        seed = self.manifest("out")["config"]["seed"]
        self.assertEqual(hashes(self.dir / "out"), hashes(self.bake("alone", "--set", f"seed={seed}")))

    def test_a_deleted_manifest_does_not_block_the_next_bake(self):
        (self.bake("out", "--format", "ktx2,exr,png") / "manifest.json").unlink()
        self.bake("out", "--format", "ktx2,exr,png", "--set", "seed=2")
        self.feltbake("verify", "out")

    def test_every_reader_refuses_a_damaged_bake(self):
        def edit(change):
            manifest = self.manifest("out")
            change(manifest)
            (self.dir / "out/manifest.json").write_text(json.dumps(manifest))

        def truncate(name):
            os.truncate(self.dir / "out" / name, 200)

        def link_outside():
            (self.dir / "out/albedo.ktx2").unlink()
            (self.dir / "out/albedo.ktx2").symlink_to(self.dir / "good/albedo.ktx2")

        good = self.bake("good", "--format", "ktx2")
        for damage, cause, verify_code in [
            (lambda: truncate("albedo.ktx2"), "albedo.ktx2 is cut off", 1),
            (lambda: truncate("strays.bin"), "strays.bin is cut off", 1),
            (lambda: truncate("manifest.json"), "manifest.json: line", 2),
            (link_outside, "outside the bake's folder", 1),
            (lambda: edit(lambda m: m.update(formatVersion=2)), "newer", 2),
            (lambda: edit(lambda m: m["strays"].update(path="../good/strays.bin")), "inside the bake's folder", 2),
            (lambda: edit(lambda m: m["strays"].update(count=1)), "the manifest says 1", 1),
            (lambda: edit(lambda m: m["textures"]["albedo"].update(width=32, height=16, levels=6)), "width is 64", 1),
        ]:
            with self.subTest(cause):
                shutil.rmtree(self.dir / "out", ignore_errors=True)
                shutil.copytree(good, self.dir / "out")
                damage()
                self.assert_refused(self.feltbake("verify", "out", code=verify_code), cause)
                self.assert_refused(self.feltbake("export", "three", "out", "-o", "page", code=2), cause)
                self.assertFalse((self.dir / "page").exists())
                if (BUILD / "bin/feltview").exists():
                    self.assert_refused(self.feltview("out", "--screenshot", "a.png", code=2), cause)

    def test_an_export_keeps_what_the_user_edited(self):
        self.bake("out")
        self.feltbake("export", "blender", "out", "-o", "b", "--texture-size", "64", "--nap")
        self.feltbake("export", "blender", "out", "-o", "b", "--texture-size", "128")
        self.assertFalse((self.dir / "b/nap.bin").exists())
        (self.dir / "b/build_ball.py").write_text("mine")
        again = ["export", "blender", "out", "-o", "b", "--texture-size", "64"]
        self.assert_refused(self.feltbake(*again, code=2), "--force")
        self.assertEqual((self.dir / "b/build_ball.py").read_text(), "mine")
        self.feltbake(*again, "--force")
