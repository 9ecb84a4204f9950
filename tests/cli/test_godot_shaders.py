"""Checks the Godot export's translation of the shader library, without running Godot.

Godot's shaders cannot have global variables, so the translation moves them into a struct, State, which is passed to
each function that needs it.

`self.bake(FOLDER, ...)` makes a small, quick bake in the test's own folder, `self.dir`.
"""
import re

from support.programs import ROOT, ProgramTest

# This is the GLSL source of the whole shader library, before translation.
LIBRARY = "".join(path.read_text() for path in sorted((ROOT / "shaders").glob("*.*")))


class GodotShaders(ProgramTest):
    def test_the_translation_follows_the_annotations_and_uses_only_syntax_that_godot_supports(self):
        self.feltbake("export", "godot", self.bake("ball"), "-o", "godot")
        files = {path.name: path.read_text() for path in (self.dir / "godot/shaders").iterdir()}
        code = re.sub(r"//.*", "", "\n".join(files.values()))

        with self.subTest("uniforms marked [per object] become fields of the state"):
            # In the library, the comment [per object] marks a uniform whose value differs from ball to ball.
            marked = set(re.findall(r"^uniform \w+ (\w+); *// \[per object\]", LIBRARY, re.M))
            self.assertIn("uEye", marked)
            self.assertEqual(set(re.findall(r"state\.(u\w+) = ", files["camera.glsl.gdshaderinc"])), marked)
            self.assertFalse(marked & set(re.findall(r"^uniform (?:highp )?\w+ (\w+)", code, re.M)))

        with self.subTest("only the colour maps are decoded from sRGB"):
            self.assertEqual(set(re.findall(r"decodeSrgb\(textureLod\((u\w+)_ARRAY", code)),
                             # The "own" maps hold the colours that come from the user's image or model.
                             {"uColorMap", "uDyeMap", "uPrintMap", "uOwnMap", "uOwnFillMap"})
            self.assertNotIn("textureLod(uColorMap,", code)

        # Each pattern matches GLSL that Godot's shading language rejects.
        for unsupported, pattern in {
            "directives and qualifiers": r"^#version|^precision|layout\(|^(flat )?(in|out) ",
            "built-in variables": r"\bgl_\w+",
            "main()": r"\bmain\(",
            "variables outside functions": r"^\w+ \w+( = .*)?;(?<!spatial;)(?<!depth_draw_never;)(?<!cull_disabled;)",
            "vectors made of integers": r"\bvec\d\(state\.gInstanceID",
            "matrices made of numbers": r"\bmat[23]\([^(),]+(,[^(),]+){3,}\)",
        }.items():
            with self.subTest(unsupported):
                self.assertIsNone(re.search(pattern, code, re.M))

        with self.subTest("every included file is exported"):
            self.assertLessEqual(set(re.findall(r'#include "(.*)"', code)), set(files))

        with self.subTest("every call passes the state to a function that takes it"):
            stateful = set(re.findall(r"^\w+ (\w+)\(inout State state", code, re.M))
            self.assertLessEqual({"shade", "shadePixel", "marchFrag", "toEye"}, stateful)
            self.assertFalse(stateful & set(re.findall(r"(\w+)\((?!state\b|inout State )", code)))

    def test_every_shader_fits_the_varyings_and_texture_units_that_godot_leaves(self):
        for preset in "logo", "baize", "toy":
            self.feltbake("export", "godot", self.bake(preset, "--preset", preset), "-o", f"{preset}-godot")
            for path in (self.dir / f"{preset}-godot/shaders").glob("*.gdshader"):
                with self.subTest(preset=preset, shader=path.name):
                    # HIGH selects the high-quality variant of a shader.
                    code = self.run_program("cpp", "-P", "-undef", "-DHIGH", path).stdout
                    # Godot includes each file only once, but cpp repeats it, so duplicate declarations are counted
                    # once. A matrix takes one slot for each column.
                    varyings = re.findall(r"\bvarying (?:flat )?(\w+) (\w+);", code)
                    self.assertEqual(len(varyings), code.count("varying "))
                    slots = sum(int(kind[3]) if kind.startswith("mat") else 1 for kind, _ in set(varyings))
                    # The upper bounds here are what Godot leaves free. The lower ones show that the patterns still
                    # match.
                    self.assertIn(slots, range(4, 14))
                    self.assertIn(len(set(re.findall(r"\buniform .*sampler\w+ (\w+)", code))), (4, 5))

    def test_the_scene_names_every_file_that_it_needs(self):
        self.feltbake("export", "godot", self.bake("ball"), "-o", "godot")
        scene = (self.dir / "godot/felt.tscn").read_text()
        named = dict(re.findall(r'path="(.*)" id="(.*)"', scene))
        needed = {str(path.relative_to(self.dir / "godot")) for path in (self.dir / "godot").rglob("*")
                  if path.suffix in (".gd", ".res", ".gdshader", ".gdshaderinc")}
        self.assertEqual(set(named), needed)
        self.assertEqual(set(re.findall(r'ExtResource\("(\d+)"\)', scene)), set(named.values()))
