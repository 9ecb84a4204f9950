"""File names and lettering reach the baker, and come back in its depfile, as they were typed."""
import json
import os
import shlex
import time

from PIL import Image

from cli.test_protected import TETRAHEDRON
from support.programs import FELTBAKE, ROOT, SMALL, ProgramTest, settings

NAMES = [f"a{mark}b.png" for mark in ";|'&\"*?#$:%=\\<>^`~!\t\n é"] + ["[a].png", "(a)", "$(HOME).png", "a ", "a\\"]
TEXTS = ["A;B", "A[", "B]", "$(HOME)", "${HOME}", "$HOME", "$<CONFIG>", "$<3 >", "]=]", "x]=", "A\\", '"A" & \'B\' #1',
         "@HOME@", "A\nB", "%PATH%", "`id`"]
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
    def config(self, path, names):
        path.parent.mkdir(exist_ok=True)
        for name in names:
            Image.new("RGB", (2, 2), "red").save(path.parent / name, "png")
        path.write_text(json.dumps({"decals": [{"image": name} for name in names]}))

    def check_follows(self, bakes, files):
        self.assertEqual([bakes(), bakes()], [True, False])
        for path in files:
            with self.subTest(path.name):
                time.sleep(0.02)  # a file's time moves in ticks
                path.touch()
                self.assertEqual([bakes(), bakes()], [True, False])

    def write_rules(self, output, *flags):
        words = [str(FELTBAKE), "bake", *flags, "-o", output, "--depfile", "ball.d", *SMALL]
        manifest = shlex.quote(f"{output}/manifest.json")
        (self.dir / "bake.sh").write_text(f"{shlex.join(words)} && touch {manifest} && echo RAN")
        (self.dir / "Makefile").write_text("%/manifest.json:\n\t@sh bake.sh\n-include ball.d\n")
        (self.dir / "build.ninja").write_text(
            f"rule bake\n  command = sh bake.sh\n  depfile = ball.d\nbuild {output}/manifest.json: bake\n")

    def test_make_and_ninja_follow_any_name(self):
        for tool in ["make", "ninja"]:
            self.dir = self.shared / f"{tool}: Tom & Jerry's"
            self.config(self.dir / "my.json", NAMES)
            self.write_rules("out", "my.json")
            self.check_follows(lambda: "RAN" in self.run_program(tool, "out/manifest.json").stdout,
                               [self.dir / name for name in NAMES])
            (self.dir / NAMES[0]).unlink()
            (self.dir / "my.json").write_text("{}")
            self.check_follows(lambda: "RAN" in self.run_program(tool, "out/manifest.json").stdout, [])

    def test_make_knows_any_output_folder(self):
        output = "a;b|c'd&e\"f*g#h$i:j%k=l m"
        self.config(self.dir / "my.json", [])
        self.write_rules(output, "my.json")
        self.run_program("sh", "bake.sh")
        rules = self.run_program("make", "--print-data-base", "--dry-run", "bake.sh").stdout
        self.assertRegex(next(line for line in rules.splitlines() if line.startswith(output)), r"my\.json")

    def test_a_models_missing_texture_is_waited_for(self):
        (self.dir / "a.obj").write_text(TETRAHEDRON)
        (self.dir / "a.mtl").write_text("newmtl cloth\nmap_Kd cloth.png\n")
        self.write_rules("out", *settings("mapping=mesh", "mesh.file=a.obj"))
        self.check_follows(lambda: "RAN" in self.run_program("make", "out/manifest.json").stdout, [])
        time.sleep(0.02)
        Image.new("RGB", (2, 2), "red").save(self.dir / "cloth.png")
        self.assertIn("baked", self.run_program("make", "out/manifest.json").stdout)

    def test_cmake_passes_text_and_follows_any_name(self):
        source = self.dir / "game"
        names = ["a;|'&\"*b.png", "a#$:%=b.png", "a b.png"]
        self.config(source / "a;b[.json", names)
        words = SMALL[1::2] + [f"decals.{len(names) + i}.text={text}" for i, text in enumerate(TEXTS)]
        (source / "CMakeLists.txt").write_text(PROJECT.format(
            baker=FELTBAKE, root=ROOT, settings=" ".join(f"[===[{word}]===]" for word in words)))
        for generator in ["Ninja", "Unix Makefiles"]:
            with self.subTest(generator):
                build = self.dir / f"os=Tom's {generator}"
                self.run_program("cmake", "-S", source, "-B", build, "-G", generator)
                self.check_follows(lambda: "Baking" in self.run_program("cmake", "--build", build).stdout,
                                   [source / name for name in names])
                config = self.manifest(build / "Tom's ball")["config"]
                self.assertEqual([decal["text"] for decal in config["decals"][len(names):]], TEXTS)
                self.assertEqual(config["seed"], 7)
                self.assertIn("albedo.png", os.listdir(build / "Tom's ball"))
                self.run_program("cmake", build)
                self.assertNotIn("Baking", self.run_program("cmake", "--build", build).stdout)
                (build / "Tom's ball/manifest.json").unlink()
                self.run_program("cmake", "--build", build)
                self.feltbake("verify", build / "Tom's ball")

    def test_cmake_goes_from_a_config_to_an_engine(self):
        source = self.dir / "game"
        (source / "engines").mkdir(parents=True)
        project = EXPORTS.format(baker=FELTBAKE, root=ROOT, settings=" ".join(SMALL[1::2]))
        (source / "CMakeLists.txt").write_text(project)
        (source / "engines/CMakeLists.txt").write_text(ENGINES)
        for generator in ["Ninja", "Unix Makefiles"]:
            with self.subTest(generator):
                build = self.dir / generator

                def exports():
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
                glb.write_text("not written again")
                time.sleep(0.02)
                (source / "my.json").touch()
                self.assertEqual([exports(), exports(), glb.read_text()], [2, 0, "not written again"])
                (build / "ball/albedo.ktx2").unlink()
                glb.unlink()
                failed = self.run_program("cmake", "--build", build, code=1 if generator == "Ninja" else 2)
                self.assertIn("delete its manifest.json", failed.stdout + failed.stderr)
                (build / "ball/manifest.json").unlink()
                exports()
                self.assertEqual(glb.read_bytes(), before)
                time.sleep(0.02)
                (source / "my.json").write_text('{"felt.color": "red"}')
                self.assertEqual([exports(), exports()], [2, 0])
                self.assertNotEqual(glb.read_bytes(), before)

    def test_cmake_names_what_an_export_lacks(self):
        start = EXPORTS.split("add_subdirectory")[0].format(baker=FELTBAKE, root=ROOT, settings="seed=1")
        for words, cause in {"ENGINE gltf": "BAKE", "BAKE ball ENGINE unity": "gltf, three",
                             "BAKE ball ENGINE": "needs a value", "BAKE ball ENGINE gltf small": "small",
                             "BAKE bal ENGINE gltf": "bal "}.items():
            (self.dir / "CMakeLists.txt").write_text(f"{start}feltbake_add_export(model {words})")
            self.assertIn(cause, " ".join(self.run_program("cmake", "-B", "build", code=1).stderr.split()))
