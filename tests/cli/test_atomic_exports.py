"""Whatever stops a folder export, its names give the old one or the new one, and the next works."""
import os
import shutil
import subprocess

from support.programs import BUILD, FELTBAKE, SMALL, ProgramTest, hashes

# The old export of each has files that the new one lacks, or the reverse, wherever it can.
BLENDER = ["--texture-size", "64", "--segments", "8"]
FLAGS = {"three": (["--tier", "small"], []), "godot": ([], []), "blender": (BLENDER + ["--nap"], BLENDER)}
TINY = ["--set", "mapping=tile", "--set", "tile.sizeMm=8", "--set", "nap.tileMm=8", "--set", "nap.strands=50"]


def visible(folder):
    return {name: digest for name, digest in hashes(folder).items() if ".feltbake-" not in name}


def entries(folder):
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
                (cls.shared / f"{name}-{engine}/notes.txt").write_text("the user's")

    @classmethod
    def command(cls, engine, bake, output="out"):
        return [FELTBAKE, "export", engine, cls.shared / bake, "-o", output, *FLAGS[engine][bake == "new"]]

    def start_from_old(self, engine):
        shutil.rmtree(self.dir / "out", ignore_errors=True)
        return shutil.copytree(self.shared / f"old-{engine}", self.dir / "out")

    def with_fault(self, engine, kind, call, count, code, bake="new"):
        fault = {"LD_PRELOAD": str(BUILD / "tests/libfault.so"), "FAULT": f"{kind} {count}", "FAULT_CALL": call}
        return self.run_program(*self.command(engine, bake), env=fault, code=code)

    def whole_one(self, engine):
        files = visible(self.dir / "out")
        found = [name for name in ["old", "new"] if files == hashes(self.shared / f"{name}-{engine}")]
        self.assertEqual(len(found), 1, "neither the old export nor the new")
        return found[0]

    def assert_next_works(self, engine, bake):
        self.run_program(*self.command(engine, bake))
        self.assertEqual(self.whole_one(engine), bake)
        self.assertEqual(entries(self.dir / "out"), entries(self.shared / f"{bake}-{engine}"))

    def check_faults(self, kind, code, spread):
        for engine in FLAGS:
            # Each file is written and synced, renamed once before the switch and once after it.
            files = len(hashes(self.shared / f"new-{engine}")) - 1
            moments = [("rename", 1 + step * (2 * files - 1) // (spread - 1)) for step in range(spread)]
            moments += [("pwrite", 1), ("pwrite", files), ("fsync", files + 2), ("symlink", 1), ("symlink", files)]
            seen = set()
            for index, (call, count) in enumerate(moments):
                with self.subTest(engine=engine, call=call, count=count):
                    out = self.start_from_old(engine)
                    result = self.with_fault(engine, kind, call, count, code)
                    seen.add(self.whole_one(engine))
                    if (out / "bake/manifest.json").exists():
                        self.feltbake("verify", "out/bake")
                    if kind == "fail":
                        self.assert_refused(result, "No space left on device")
                    if kind == "fail" and call != "rename":
                        self.assertEqual(entries(out), entries(self.shared / f"old-{engine}"))
                    self.assert_next_works(engine, ["new", "old"][index % 2])
            self.assertEqual(seen, {"old", "new"})

    def test_twenty_kills(self):
        self.check_faults("kill", -9, 15)

    def test_a_full_disk(self):
        self.check_faults("fail", 3, 3)

    def test_one_kill_after_another(self):
        self.start_from_old("godot")
        for count, bake in [(9, "new"), (3, "old"), (30, "new"), (20, "old"), (40, "new")]:
            self.with_fault("godot", "kill", "rename", count, -9, bake)
            self.whole_one("godot")
        self.assert_next_works("godot", "old")

    def test_exports_at_once_do_not_mix(self):
        for engine in FLAGS:
            self.start_from_old(engine)
            runs = [self.start(*self.command(engine, bake), stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
                    for bake in ["new", "old"] * 3]
            self.assertEqual([run.wait() for run in runs], [0] * 6)
            self.whole_one(engine)
            self.assert_next_works(engine, "new")

    def test_a_users_links_and_permissions_and_the_folder_itself_stay(self):
        out = self.start_from_old("blender")
        (out / "baseColor.png").rename(self.dir / "shared.png")
        (out / "baseColor.png").symlink_to("../shared.png")
        (out / "build_ball.py").chmod(0o750)
        inode = out.stat().st_ino
        self.with_fault("blender", "kill", "rename", 8, -9)
        self.assertEqual(self.whole_one("blender"), "old")
        self.run_program(*self.command("blender", "new"))
        self.assertEqual(self.whole_one("blender"), "new")
        self.assertEqual(os.readlink(out / "baseColor.png"), "../shared.png")
        self.assertFalse((self.dir / "shared.png").is_symlink())
        self.assertEqual(((out / "build_ball.py").stat().st_mode & 0o777, out.stat().st_ino), (0o750, inode))

    def test_a_file_system_without_symbolic_links(self):
        for engine in ["three", "blender"]:
            self.start_from_old(engine)
            self.with_fault(engine, "lack", "symlink", 1, 0)
            self.assertEqual(self.whole_one(engine), "new")
            self.assertEqual(entries(self.dir / "out"), entries(self.shared / f"new-{engine}"))
