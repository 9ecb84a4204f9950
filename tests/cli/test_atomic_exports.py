"""Checks that exporting to a folder is atomic.

However an export is interrupted, the folder shows either the whole old export or the whole new one, and the next export
succeeds.

A fault's `kind` is "kill" (the process dies), "fail" (the disk is full) or "lack" (the file system lacks the feature),
and `code` is the exit code that it must cause.

SMALL is a list of --set flags that make a bake quick. hashes() maps each file under a folder to its SHA-256.
"""
import os
import shutil
import subprocess

from support.programs import BUILD, FELTBAKE, SMALL, ProgramTest, hashes

# FLAGS holds each engine's flags for the old export and for the new one. Where possible, they are chosen so that one
# export has files that the other lacks.
BLENDER = ["--texture-size", "64", "--segments", "8"]
FLAGS = {"three": (["--tier", "small"], []), "godot": ([], []), "blender": (BLENDER + ["--nap"], BLENDER),
         "textures": (BLENDER + ["--for", "unity"], BLENDER + ["--for", "unreal"])}
# These flags bake an 8 mm square of felt, with only 50 fibres in its nap (the dense, matted layer).
TINY = ["--set", "mapping=tile", "--set", "tile.sizeMm=8", "--set", "nap.tileMm=8", "--set", "nap.strands=50"]


def visible_hashes(folder):
    """Returns the hashes of a folder's files, leaving out the exporter's hidden working files."""
    return {name: digest for name, digest in hashes(folder).items() if ".feltbake-" not in name}


def entries(folder):
    """Maps every path under a folder to whether it is a symbolic link."""
    return {str(path.relative_to(folder)): path.is_symlink() for path in folder.rglob("*")}


class AtomicExports(ProgramTest):
    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        for seed, name in enumerate(["old", "new"]):
            bake = cls.shared / name
            subprocess.run([FELTBAKE, "bake", "-o", bake, "-q", *SMALL, *TINY, "--set", f"seed={seed}"], check=True)
            for engine in FLAGS:
                subprocess.run(cls.command(engine, name, cls.shared / f"{name}-{engine}"), check=True,
                               stdout=subprocess.DEVNULL)
                # This stands for a file that the user added, which every export must keep.
                (cls.shared / f"{name}-{engine}/notes.txt").write_text("the user's")

    @classmethod
    def command(cls, engine, bake, output="out"):
        """Returns the command that exports the bake named "old" or "new"."""
        return [FELTBAKE, "export", engine, cls.shared / bake, "-o", output, *FLAGS[engine][bake == "new"]]

    def start_from_old(self, engine):
        """Resets the folder `out` to a copy of the old export, and returns its path."""
        shutil.rmtree(self.dir / "out", ignore_errors=True)
        return shutil.copytree(self.shared / f"old-{engine}", self.dir / "out")

    def with_fault(self, engine, kind, call, count, code, bake="new"):
        """Runs an export in which call number `count` to the system function `call` has a fault (see fault.cpp)."""
        fault = {"LD_PRELOAD": str(BUILD / "tests/libfault.so"), "FAULT": f"{kind} {count}", "FAULT_CALL": call}
        return self.run_program(*self.command(engine, bake), env=fault, code=code)

    def assert_complete_export(self, engine):
        """Asserts that `out` is exactly one of the two exports, and returns which one: "old" or "new"."""
        files = visible_hashes(self.dir / "out")
        found = [name for name in ["old", "new"] if files == hashes(self.shared / f"{name}-{engine}")]
        self.assertEqual(len(found), 1, "neither the old export nor the new")
        return found[0]

    def assert_next_export_succeeds(self, engine, bake):
        """Asserts that another export succeeds and leaves no leftover files."""
        self.run_program(*self.command(engine, bake))
        self.assertEqual(self.assert_complete_export(engine), bake)
        self.assertEqual(entries(self.dir / "out"), entries(self.shared / f"{bake}-{engine}"))

    def check_faults(self, kind, code, rename_samples):
        """Injects a fault at several points of each engine's export, including `rename_samples` evenly spaced renames.
        """
        for engine in FLAGS:
            # Each file is written and synced. It is then renamed twice: before the folder switches to the new export,
            # and afterwards.
            # The count leaves out notes.txt, which the export does not write.
            files = len(hashes(self.shared / f"new-{engine}")) - 1
            fault_points = [("rename", 1 + step * (2 * files - 1) // (rename_samples - 1))
                            for step in range(rename_samples)]
            fault_points += [("pwrite", 1), ("pwrite", files), ("fsync", files + 2), ("symlink", 1), ("symlink", files)]
            seen = set()
            for index, (call, count) in enumerate(fault_points):
                with self.subTest(engine=engine, call=call, count=count):
                    out = self.start_from_old(engine)
                    result = self.with_fault(engine, kind, call, count, code)
                    seen.add(self.assert_complete_export(engine))
                    # A three.js export of the full tier holds a copy of the bake.
                    if (out / "bake/manifest.json").exists():
                        self.feltbake("verify", "out/bake")
                    if kind == "fail":
                        self.assert_refused(result, "No space left on device")
                    if kind == "fail" and call != "rename":
                        self.assertEqual(entries(out), entries(self.shared / f"old-{engine}"))
                    self.assert_next_export_succeeds(engine, ["new", "old"][index % 2])
            # Faults must have struck both before and after the switch to the new export.
            self.assertEqual(seen, {"old", "new"})

    def test_a_killed_export_leaves_the_old_or_the_new_export(self):
        self.check_faults("kill", code=-9, rename_samples=15)  # -9 means that SIGKILL ended the process.

    def test_a_full_disk_leaves_the_old_or_the_new_export(self):
        self.check_faults("fail", code=3, rename_samples=3)  # Exit code 3 is an I/O error.

    def test_repeated_kills_leave_a_complete_export(self):
        self.start_from_old("godot")
        # Each export is killed at a different rename, and starts from whatever the last one left.
        for count, bake in [(9, "new"), (3, "old"), (30, "new"), (20, "old"), (40, "new")]:
            self.with_fault("godot", "kill", "rename", count, code=-9, bake=bake)
            self.assert_complete_export("godot")
        self.assert_next_export_succeeds("godot", "old")

    def test_concurrent_exports_do_not_mix_their_files(self):
        for engine in FLAGS:
            self.start_from_old(engine)
            runs = [self.start(*self.command(engine, bake), stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
                    for bake in ["new", "old"] * 3]
            self.assertEqual([run.wait() for run in runs], [0] * 6)
            self.assert_complete_export(engine)
            self.assert_next_export_succeeds(engine, "new")

    def test_an_export_keeps_symbolic_links_permissions_and_the_folder_inode(self):
        out = self.start_from_old("blender")
        (out / "baseColor.png").rename(self.dir / "shared.png")
        (out / "baseColor.png").symlink_to("../shared.png")
        (out / "build_ball.py").chmod(0o750)
        inode = out.stat().st_ino
        self.with_fault("blender", "kill", "rename", count=8, code=-9)
        self.assertEqual(self.assert_complete_export("blender"), "old")
        self.run_program(*self.command("blender", "new"))
        self.assertEqual(self.assert_complete_export("blender"), "new")
        self.assertEqual(os.readlink(out / "baseColor.png"), "../shared.png")
        self.assertFalse((self.dir / "shared.png").is_symlink())
        self.assertEqual(((out / "build_ball.py").stat().st_mode & 0o777, out.stat().st_ino), (0o750, inode))

    def test_an_export_works_on_a_file_system_without_symbolic_links(self):
        for engine in ["three", "blender"]:
            self.start_from_old(engine)
            self.with_fault(engine, "lack", "symlink", count=1, code=0)
            self.assertEqual(self.assert_complete_export(engine), "new")
            self.assertEqual(entries(self.dir / "out"), entries(self.shared / f"new-{engine}"))
