"""Runs the tests that apply to Windows, under Wine. `scripts/test-platform windows` runs this.

FELTBAKE_BUILD names a folder whose bin/ has scripts that start the Windows programs. The arguments are the modules to
run; with none, it runs them all. It prints each test that it skips, with the reason.
"""
import re
import sys
import unittest
from pathlib import Path

HERE = Path(__file__).resolve().parent
MODULES = ["windows.test_windows", "viewer.app.test_headless", "viewer.app.test_view_file",
           *(f"cli.{path.stem}" for path in sorted(HERE.parent.glob("cli/test_*.py")))]


def read_skips():
    """Returns the reason for skipping each test that skipped.txt lists, by a part of the test's name."""
    skips = {}
    for line in filter(None, (HERE / "skipped.txt").read_text().splitlines()):
        if line.startswith("# "):
            reason = line[2:]
        else:
            skips[line] = reason
    return skips


def tests_in(suite):
    for item in suite:
        yield from tests_in(item) if isinstance(item, unittest.TestSuite) else [item]


class Result(unittest.TextTestResult):
    """Counts a failure as a skip if the program said that a feature is switched off, as CTest does."""

    def was_refused(self, test, error):
        refusal = error and re.search(r"-D(FELTBAKE_\w+)=ON", f"{error[1]} {getattr(error[1], 'stderr', '')}")
        if refusal:
            self.addSkip(test, f"The Windows build has {refusal[1]} off.")
        return refusal

    def addFailure(self, test, error):
        self.was_refused(test, error) or super().addFailure(test, error)

    def addError(self, test, error):
        self.was_refused(test, error) or super().addError(test, error)

    def addSubTest(self, test, subtest, error):
        self.was_refused(subtest, error) or super().addSubTest(test, subtest, error)


def main():
    skips = read_skips()
    suite = unittest.TestSuite()
    skipped = []
    for test in tests_in(unittest.defaultTestLoader.loadTestsFromNames(sys.argv[1:] or MODULES)):
        reason = next((reason for part, reason in skips.items() if part in test.id()), None)
        skipped.append((test, reason)) if reason else suite.addTest(test)
    result = unittest.TextTestRunner(resultclass=Result, verbosity=2, warnings="ignore").run(suite)
    for test, reason in skipped + result.skipped:
        print(f"skipped {test.id()}: {reason}")
    sys.exit(not result.wasSuccessful())


if __name__ == "__main__":
    main()
