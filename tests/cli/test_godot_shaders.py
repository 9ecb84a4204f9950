"""The shader library as the Godot export translates it, checked without Godot."""
import re

from support.programs import ROOT, ProgramTest

LIBRARY = "".join(path.read_text() for path in sorted((ROOT / "shaders").glob("*.*")))


class GodotShaders(ProgramTest):
    def test_the_translation_follows_the_marks_and_leaves_nothing_that_godot_lacks(self):
        self.feltbake("export", "godot", self.bake("ball"), "-o", "godot")
        files = {path.name: path.read_text() for path in (self.dir / "godot/shaders").iterdir()}
        code = re.sub(r"//.*", "", "\n".join(files.values()))

        with self.subTest("what the camera sets is state, and no uniform"):
            marked = set(re.findall(r"^uniform \w+ (\w+); *// \[per object\]", LIBRARY, re.M))
            self.assertIn("uEye", marked)
            self.assertEqual(set(re.findall(r"state\.(u\w+) = ", files["camera.glsl.gdshaderinc"])), marked)
            self.assertFalse(marked & set(re.findall(r"^uniform (?:highp )?\w+ (\w+)", code, re.M)))

        with self.subTest("only the colour maps are decoded from sRGB"):
            self.assertEqual(set(re.findall(r"srgbLod\((u\w+)", code)), {"uColorMap", "uDyeMap"})
            self.assertNotIn("textureLod(uColorMap", code)

        for lack, pattern in {
            "directives and qualifiers": r"^#version|^precision|layout\(|^(flat )?(in|out) ",
            "built-in variables": r"\bgl_\w+",
            "main()": r"\bmain\(",
            "variables outside functions": r"^\w+ \w+( = .*)?;(?<!spatial;)(?<!depth_draw_never;)(?<!cull_disabled;)",
            "vectors made of integers": r"\bvec\d\(state\.gInstanceID",
            "matrices made of numbers": r"\bmat[23]\([^(),]+(,[^(),]+){3,}\)",
        }.items():
            with self.subTest(lack):
                self.assertIsNone(re.search(pattern, code, re.M))

        with self.subTest("every include is there"):
            self.assertLessEqual(set(re.findall(r'#include "(.*)"', code)), set(files))

        with self.subTest("a function that takes the state is given it"):
            stateful = set(re.findall(r"^\w+ (\w+)\(inout State state", code, re.M))
            self.assertLessEqual({"shade", "shadePixel", "marchFrag", "toEye"}, stateful)
            self.assertFalse(stateful & set(re.findall(r"(\w+)\((?!state\b|inout State )", code)))
