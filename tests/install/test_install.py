"""Tests the .deb and the CMake package from a separate project, as a user would use them."""
import os

from PIL import Image

from support.programs import BUILD, ROOT, ProgramTest

# This is a template of a game's CMakeLists.txt, with two bakes: "printed" and "red".
PROJECT = """
cmake_minimum_required(VERSION 3.22)
project(game NONE)
{find}
set(small resolution=64 nap.resolution=32 strays.fuzz=10)
feltbake_add_bake(printed CONFIG "my ball.json" SET ${{small}} seed=${{SEED}})
feltbake_add_bake(red PRESET worn FORMATS png SET ${{small}} "felt.color=#ff0000")
"""


class Install(ProgramTest):
    def check_project(self, find_command, generator, *options):
        # `find_command` is the CMake code that makes feltbake available. Each bake must run again only when its own
        # input changes.
        source = self.dir / "game"
        source.mkdir(exist_ok=True)
        (source / "CMakeLists.txt").write_text(PROJECT.format(find=find_command))
        (source / "my ball.json").write_text('{"decals": [{"image": "mark.png"}]}')
        Image.new("RGB", (2, 2), "red").save(source / "mark.png")
        build = self.dir / generator

        def baked():
            """Builds the project, and returns the names of the targets that were baked."""
            output = self.run_program("cmake", "--build", build, "--parallel", os.cpu_count()).stdout
            return {name for name in ["printed", "red"] if f"Baking {name}" in output}

        self.run_program("cmake", "-S", source, "-B", build, "-G", generator, "-DSEED=1", *options)
        self.assertEqual(baked(), {"printed", "red"})
        self.assertEqual(baked(), set())
        Image.new("RGB", (2, 2), "blue").save(source / "mark.png")
        self.assertEqual(baked(), {"printed"})
        self.run_program("cmake", build, "-DSEED=2")
        self.assertEqual(baked(), {"printed"})
        self.assertEqual(self.manifest(build / "printed")["config"]["seed"], 2)
        return build

    def check_programs(self, folder, bake):
        self.run_program(folder / "feltbake", "verify", bake)
        self.run_program(folder / "feltview", bake, "--screenshot", "a.png", "--size", "64x64")
        self.assertIn("feltfit", self.run_program(folder / "feltfit", "--version").stdout)
        red, green, _, _ = Image.open(self.dir / "a.png").getpixel((32, 32))
        # The bake is of a red ball.
        self.assertGreater(red, green + 60)
        self.run_program(folder / "feltbake", "export", "gltf", bake, "-o", "a.glb", "--texture-size", "64")
        self.run_program(folder / "feltbake", "export", "three", bake, "-o", "three")
        self.assertTrue((self.dir / "three/shaders/march.frag").exists())

    def check_library(self, prefix):
        source = prefix / "share/doc/feltbake/example"
        self.run_program("cmake", "-S", source, "-B", "example", f"-DCMAKE_PREFIX_PATH={prefix}")
        self.run_program("cmake", "--build", "example")
        program = self.dir / "example/bake_in_memory"
        # The example bakes a 256 by 128 map, with four bytes to a texel.
        self.assertIn(f"albedo, level 0: {256 * 128 * 4} bytes", self.run_program(program).stdout)
        libraries = self.run_program("ldd", program).stdout
        self.assertIn(str(prefix), libraries)
        self.assertNotIn("OpenImageIO", libraries)

    def test_the_deb_works_without_the_checkout(self):
        self.run_program("cpack", "--config", BUILD / "CPackConfig.cmake", "-B", self.dir)
        deb = next(self.dir.glob("feltbake_*.deb"))
        depends = self.run_program("dpkg-deb", "--field", deb, "Depends").stdout
        for library in ["libopenimageio", "libglfw3", "libegl1", "libtbb", "libhwy", "libzstd"]:
            self.assertIn(library, depends)
        self.run_program("apt-get", "install", "--simulate", deb)
        self.run_program("dpkg-deb", "--extract", deb, "root")
        prefix = self.dir / "root/usr"
        for path in prefix.rglob("*"):
            self.assertFalse(path.is_file() and bytes(ROOT) + b"/" in path.read_bytes(), f"{path} names the checkout")
        for generator in ["Ninja", "Unix Makefiles"]:
            build = self.check_project("find_package(feltbake 1 REQUIRED)", generator, f"-DCMAKE_PREFIX_PATH={prefix}")
        self.check_programs(prefix / "bin", build / "red")
        self.check_library(prefix)

    def test_fetch_content_builds_it_from_a_git_url(self):
        commit = self.run_program("git", "-C", ROOT, "rev-parse", "HEAD").stdout.strip()
        find = f"""include(FetchContent)
            FetchContent_Declare(feltbake GIT_REPOSITORY "{ROOT.as_uri()}" GIT_TAG {commit})
            FetchContent_MakeAvailable(feltbake)"""
        build = self.check_project(find, "Ninja", "-DFELTBAKE_VIEWER=ON", "-DFELTBAKE_OPTIMIZE=-O0")
        self.check_programs(build / "_deps/feltbake-build/bin", build / "red")
