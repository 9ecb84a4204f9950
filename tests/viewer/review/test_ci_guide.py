"""Runs the commands of docs/guides/ci.md, as the job in that guide would."""
import json
import os
import re
import shutil
import subprocess
import textwrap

from support.programs import BUILD, ROOT, SMALL, ProgramTest

GUIDE = (ROOT / "docs/guides/ci.md").read_text()
# This holds the script of each named step that has a `run: |` block. The step that installs packages has none.
STEPS = {name: textwrap.dedent(script)
         for name, script in re.findall(r"- name: (.*)\n(?: +if: .*\n)? +run: \|\n((?: {10}.*\n)+)", GUIDE)}


class CiGuide(ProgramTest):
    def shell(self, script):
        """Runs a script with the shell that GitHub Actions uses in a container, and returns its exit code."""
        env = {**os.environ, "PATH": f"{BUILD / 'bin'}:{os.environ['PATH']}", "BALL": "club",
               "GITHUB_STEP_SUMMARY": "summary.md"}
        result = subprocess.run(["sh", "-ec", script], cwd=self.dir, env=env, capture_output=True, text=True)
        self.assertLessEqual(result.returncode, 1, script + result.stderr)
        return result.returncode

    def failures(self, names):
        return [name for name in names if self.shell(STEPS[name]) != 0]

    def test_the_job_passes_a_tiny_change_of_colour_and_fails_a_moved_logo(self):
        self.assertEqual(list(STEPS), ["Bake", "Check the budget", "Compare the data", "Compare the look"])
        comparisons = list(STEPS)[2:]
        self.assertEqual(self.failures(comparisons), [], "a ball that the base branch lacks")

        self.assertEqual(self.shell(re.search(r"```sh\n(.*?)```", GUIDE, re.S)[1]), 0)
        path = self.dir / "balls/club.json"
        config = json.loads(path.read_text())
        del config["strays"]  # SMALL sets these keys, in their dotted form.
        config.update({key: int(value) for key, value in (pair.split("=") for pair in SMALL[1::2])}, resolution=256)
        config["felt"]["color"] = "#dde93e"
        path.write_text(json.dumps(config))
        shutil.copytree(path.parent, self.dir / "base/balls")

        config["felt"]["color"] = "#ddea3e"
        path.write_text(json.dumps(config))
        self.assertEqual(self.failures(STEPS), [])
        summary = self.dir / "summary.md"
        self.assertIn('| `felt.color` | `"#dde93e"` | `"#ddea3e"` |', summary.read_text())
        for artifact in re.search(r"path: \|\n(.*?)```", GUIDE, re.S)[1].split():
            self.assertTrue(list(self.dir.glob(artifact)), artifact)

        summary.unlink()
        config["decals"][0]["xMm"] = 2
        path.write_text(json.dumps(config))
        self.feltbake("bake", path, "-o", "out")
        self.assertEqual(self.failures(comparisons), comparisons)
        self.assertRegex(summary.read_text(), r"(?s)The bakes differ.*decals\.0\.xMm.*over the limit")
