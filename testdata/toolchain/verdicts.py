"""Reads folder names, and prints what autopkgtest's parser makes of the tests in each:
"accepted", or "skipped" or "refused" and the message."""

import inspect
import sys

sys.path.insert(0, "/usr/share/autopkgtest/lib")
import adtlog
import testdesc

CAPABILITIES = ["has_internet", "isolation-machine", "reboot", "revert", "revert-full-system", "root-on-testbed"]


def verdict(folder: str) -> str:
    skips: list[str] = []
    adtlog.report = lambda name, result: skips.append(result)
    options = {"auto_control": False}
    if "test_arch_is_foreign" in inspect.signature(testdesc.parse_debian_source).parameters:
        options["test_arch_is_foreign"] = False
    try:
        testdesc.parse_debian_source(folder, CAPABILITIES, "amd64", **options)
    except Exception as error:  # Whatever the parser raises ends autopkgtest's run.
        return f"refused autopkgtest: {error}"

    # A test for other architectures is meant to be skipped.
    mistakes = [skip for skip in skips if "amd64" not in skip]
    return f"skipped autopkgtest: {mistakes[0]}" if mistakes else "accepted"


for line in sys.stdin:
    print(ascii(" ".join(verdict(line.rstrip("\n")).split()))[1:-1])
