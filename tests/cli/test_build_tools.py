"""Checks that awkward file names and decal text pass unchanged through Make, Ninja, CMake and the depfile.

A depfile lists a bake's input files in Make's syntax. SMALL is a list of --set flags that make a bake quick.
"""
import json
import os
import shlex
import time

from PIL import Image

from cli.test_protected import TETRAHEDRON
from support.programs import FELTBAKE, ROOT, SMALL, ProgramTest, settings

# These file names and decal texts contain characters that are special to a shell or a build tool.
NAMES = ([f"a{character}b.png" for character in ";|'&\"*?#$:%=\\<>^`~!\t\n é"]
         + ["[a].png", "(a)", "$(HOME).png", "a ", "a\\"])
TEXTS = ["A;B", "A[", "B]", "$(HOME)", "${HOME}", "$HOME", "$<CONFIG>", "$<3 >", "]=]", "x]=", "A\\", '"A" & \'B\' #1',
         "@HOME@", "A\nB", "%PATH%", "`id`"]
# These are templates of CMakeLists.txt files. PROJECT bakes from awkward names, and its seed is a generator expression
# whose value is 7. EXPORTS makes two bakes, and ENGINES is its subdirectory, which exports one of them.
PROJECT = """
cmake_minimum_required(VERSION 3.22)
project(game NONE)
add_executable(feltbake::feltbake IMPORTED)
set_target_properties(feltbake::feltbake PROPERTIES IMPORTED_LOCATION "{baker}")
include("{root}/cmake/FeltbakeAddBake.cmake")
feltbake_add_bake(ball CONFIG "a;b[.json" SET {settings} "seed=$<IF:1,7,8>" FORMATS png THREADS 1
                  OUTPUT "Tom's ball")
"""
EXPORTS = PROJECT.split("feltbake_add_bake")[0] + """
include("{root}/cmake/FeltbakeAddExport.cmake")
feltbake_add_bake(ball CONFIG my.json SET {settings} FORMATS ktx2)
feltbake_add_bake(few CONFIG my.json SET {settings} FORMATS png MAPS albedo orm)
add_subdirectory(engines)
"""
ENGINES = """
feltbake_add_export(model BAKE ball ENGINE gltf TIER small NAME [[A;$(B)]] OPTIONS --texture-size 64 --no-fringe)
feltbake_add_export(page BAKE ball ENGINE three OUTPUT "Tom's page")
"""


class BuildTools(ProgramTest):
    def write_config(self, path, names):
        """Writes a config with a decal for each of `names`, and writes those images beside it."""
        path.parent.mkdir(exist_ok=True)
        for name in names:
            Image.new("RGB", (2, 2), "red").save(path.parent / name, "png")
        path.write_text(json.dumps({"decals": [{"image": name} for name in names]}))

    def assert_rebuilds_on_change(self, build_ran, files):
        """Asserts that the bake runs exactly once at first, and once more after each of `files` is touched.

        `build_ran()` runs the build tool and returns whether it ran the bake.
        """
        self.assertEqual([build_ran(), build_ran()], [True, False])
        for path in files:
            with self.subTest(path.name):
                time.sleep(0.02)  # File times have a coarse resolution, so wait for the next tick.
                path.touch()
                self.assertEqual([build_ran(), build_ran()], [True, False])

    def write_rules(self, output, *flags):
        """Writes a Makefile and a build.ninja that both run the bake through bake.sh and read its depfile."""
        arguments = [str(FELTBAKE), "bake", *flags, "-o", output, "--depfile", "ball.d", *SMALL]
        manifest = shlex.quote(f"{output}/manifest.json")
        (self.dir / "bake.sh").write_text(f"{shlex.join(arguments)} && touch {manifest} && echo RAN")
        (self.dir / "Makefile").write_text("%/manifest.json:\n\t@sh bake.sh\n-include ball.d\n")
        (self.dir / "build.ninja").write_text(
            f"rule bake\n  command = sh bake.sh\n  depfile = ball.d\nbuild {output}/manifest.json: bake\n")

    def test_make_and_ninja_track_inputs_with_any_file_name(self):
        for tool in ["make", "ninja"]:
            # The working folder's name also has characters that are special to a shell or a build tool.
            self.dir = self.shared / f"{tool}: Tom & Jerry's"
            self.write_config(self.dir / "my.json", NAMES)
            self.write_rules("out", "my.json")
            self.assert_rebuilds_on_change(lambda: "RAN" in self.run_program(tool, "out/manifest.json").stdout,
                                           [self.dir / name for name in NAMES])
            # An input that the depfile still lists, but that has been deleted, must not stop the build.
            (self.dir / NAMES[0]).unlink()
            (self.dir / "my.json").write_text("{}")
            self.assert_rebuilds_on_change(lambda: "RAN" in self.run_program(tool, "out/manifest.json").stdout, [])

    def test_make_reads_the_depfile_for_any_output_folder_name(self):
        output = "a;b|c'd&e\"f*g#h$i:j%k=l m"
        self.write_config(self.dir / "my.json", [])
        self.write_rules(output, "my.json")
        self.run_program("sh", "bake.sh")
        rules = self.run_program("make", "--print-data-base", "--dry-run", "bake.sh").stdout
        self.assertRegex(next(line for line in rules.splitlines() if line.startswith(output)), r"my\.json")

    def test_make_bakes_again_when_a_missing_model_texture_appears(self):
        # TETRAHEDRON is OBJ text that uses the material "cloth" from a.mtl.
        (self.dir / "a.obj").write_text(TETRAHEDRON)
        (self.dir / "a.mtl").write_text("newmtl cloth\nmap_Kd cloth.png\n")
        self.write_rules("out", *settings("mapping=mesh", "mesh.file=a.obj"))
        self.assert_rebuilds_on_change(lambda: "RAN" in self.run_program("make", "out/manifest.json").stdout, [])
        time.sleep(0.02)
        Image.new("RGB", (2, 2), "red").save(self.dir / "cloth.png")
        self.assertIn("baked", self.run_program("make", "out/manifest.json").stdout)

    def test_cmake_passes_text_unchanged_and_tracks_any_file_name(self):
        source = self.dir / "game"
        names = ["a;|'&\"*b.png", "a#$:%=b.png", "a b.png"]
        self.write_config(source / "a;b[.json", names)
        # SMALL[1::2] is the "key=value" strings without their --set flags.
        arguments = SMALL[1::2] + [f"decals.{len(names) + i}.text={text}" for i, text in enumerate(TEXTS)]
        (source / "CMakeLists.txt").write_text(PROJECT.format(
            baker=FELTBAKE, root=ROOT, settings=" ".join(f"[===[{word}]===]" for word in arguments)))
        for generator in ["Ninja", "Unix Makefiles"]:
            with self.subTest(generator):
                # The build folder's name has an equals sign, a quote and a space, which Make or the shell treats
                # specially.
                build = self.dir / f"os=Tom's {generator}"
                self.run_program("cmake", "-S", source, "-B", build, "-G", generator)
                self.assert_rebuilds_on_change(lambda: "Baking" in self.run_program("cmake", "--build", build).stdout,
                                               [source / name for name in names])
                config = self.manifest(build / "Tom's ball")["config"]
                self.assertEqual([decal["text"] for decal in config["decals"][len(names):]], TEXTS)
                self.assertEqual(config["seed"], 7)
                self.assertIn("albedo.png", os.listdir(build / "Tom's ball"))
                # Configuring again must not cause a bake, but deleting the manifest must.
                self.run_program("cmake", build)
                self.assertNotIn("Baking", self.run_program("cmake", "--build", build).stdout)
                (build / "Tom's ball/manifest.json").unlink()
                self.run_program("cmake", "--build", build)
                self.feltbake("verify", build / "Tom's ball")

    def test_cmake_bakes_a_config_and_exports_it_only_when_needed(self):
        source = self.dir / "game"
        (source / "engines").mkdir(parents=True)
        project = EXPORTS.format(baker=FELTBAKE, root=ROOT, settings=" ".join(SMALL[1::2]))
        (source / "CMakeLists.txt").write_text(project)
        (source / "engines/CMakeLists.txt").write_text(ENGINES)
        for generator in ["Ninja", "Unix Makefiles"]:
            with self.subTest(generator):
                build = self.dir / generator

                def exports():
                    """Builds the project, and returns the number of exports that ran."""
                    return self.run_program("cmake", "--build", build).stdout.count("Exporting")

                (source / "my.json").write_text("{}")
                self.run_program("cmake", "-S", source, "-B", build, "-G", generator)
                self.assertEqual([exports(), exports()], [2, 0])
                self.assertEqual(list(self.manifest(build / "few")["textures"]), ["albedo", "orm"])
                self.assertTrue((build / "engines/Tom's page/feltball.js").exists())
                glb = build / "engines/model.glb"
                before = glb.read_bytes()
                self.assertIn(b'"A;$(B)"', before)
                glb.unlink()
                self.assertEqual([exports(), exports()], [1, 0])
                self.assertEqual(glb.read_bytes(), before)
                # Touching the config runs both export steps, but the bake is unchanged, so they must skip the export
                # and leave this marker text in place.
                glb.write_text("not written again")
                time.sleep(0.02)
                (source / "my.json").touch()
                self.assertEqual([exports(), exports(), glb.read_text()], [2, 0, "not written again"])
                # A damaged bake makes the export fail with advice, and following that advice repairs it. On failure
                # Ninja exits with 1, and Make with 2.
                (build / "ball/albedo.ktx2").unlink()
                glb.unlink()
                failed = self.run_program("cmake", "--build", build, code=1 if generator == "Ninja" else 2)
                self.assertIn("delete its manifest.json", failed.stdout + failed.stderr)
                (build / "ball/manifest.json").unlink()
                exports()
                self.assertEqual(glb.read_bytes(), before)
                time.sleep(0.02)
                # A real change to the config gives a new export.
                (source / "my.json").write_text('{"felt.color": "red"}')
                self.assertEqual([exports(), exports()], [2, 0])
                self.assertNotEqual(glb.read_bytes(), before)

    def test_cmake_exports_usd_and_texture_sets(self):
        start = EXPORTS.split("add_subdirectory")[0].format(baker=FELTBAKE, root=ROOT, settings=" ".join(SMALL[1::2]))
        (self.dir / "my.json").write_text("{}")
        (self.dir / "CMakeLists.txt").write_text(
            f"{start}feltbake_add_export(ar BAKE ball ENGINE usd TIER small)\n"
            "feltbake_add_export(unity BAKE ball ENGINE textures NAME Ace OPTIONS --for unity --texture-size 64)")
        self.run_program("cmake", "-B", "build")
        builds = [self.run_program("cmake", "--build", "build").stdout.count("Exporting") for _ in range(2)]
        self.assertEqual(builds, [2, 0])
        self.assertTrue((self.dir / "build/ar.usdz").exists() and (self.dir / "build/unity/T_Ace_MASK.png").exists())

    def test_cmake_names_a_missing_or_wrong_export_argument(self):
        start = EXPORTS.split("add_subdirectory")[0].format(baker=FELTBAKE, root=ROOT, settings="seed=1")
        for arguments, cause in {"ENGINE gltf": "BAKE", "BAKE ball ENGINE unity": "gltf, usd, textures, three",
                                 "BAKE ball ENGINE": "needs a value", "BAKE ball ENGINE gltf small": "small",
                                 "BAKE bal ENGINE gltf": "bal "}.items():
            (self.dir / "CMakeLists.txt").write_text(f"{start}feltbake_add_export(model {arguments})")
            self.assertIn(cause, " ".join(self.run_program("cmake", "-B", "build", code=1).stderr.split()))
