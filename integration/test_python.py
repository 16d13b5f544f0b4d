"""Runs the Python package's tests and its manual page, and installs it by each route."""

import ctypes
import doctest
import functools
import importlib
import os
import platform
import re
import shutil
import sys
import tempfile
import tomllib
import unittest
from pathlib import Path
from unittest import mock

from support import BUILD, LIBRARY, ROOT, need, run

PACKAGE = ROOT / "bindings/python"
VERSION = tomllib.loads((ROOT / "Cargo.toml").read_text())["package"]["version"]
os.environ["POLYLOC_LIBRARY"] = str(LIBRARY)
sys.path[:0] = [str(PACKAGE), str(PACKAGE.parent)]
polyloc, header = map(importlib.import_module, ["polyloc", "header"])

NOT_WRAPPED = {
    # An allocator in Python would take the GIL inside every build.
    "set_allocator",
    # The package's version is the header's, and importing it checks for every function.
    "version",
}
# Each route compiles a copy of the source, so quickly and with the dependencies kept.
QUICK = {
    "POLYLOC_CARGO_PROFILE": "dev",
    "CARGO_PROFILE_DEV_OPT_LEVEL": 0,
    "CARGO_TARGET_DIR": BUILD / "python",
}
PIP = [sys.executable, "-m", "pip", "--disable-pip-version-check", "--no-cache-dir"]
PROGRAM = """
import importlib.metadata, polyloc
assert polyloc.Polygon([(0, 0), (4, 0), (0, 4)]).locate(2, 2) == polyloc.BOUNDARY
print(importlib.metadata.version("polyloc"), open("/proc/self/maps").read())
"""


class Package(unittest.TestCase):
    def test_the_declarations_are_fresh(self):
        run(sys.executable, PACKAGE / "generate.py", "--check")
        self.assertEqual(polyloc.__version__, VERSION)

    def test_records_have_the_layout_of_the_structs(self):
        declared = header.Header()
        for record in polyloc.Record.__subclasses__():
            name = "polyloc" + re.sub("[A-Z]", r"_\g<0>", record.__name__).lower()
            layout = declared.layout(name, ctypes.sizeof(ctypes.c_void_p))
            offsets = {field: offset for field, (_, offset) in record.dtype.fields.items()}
            self.assertEqual((record.dtype.itemsize, offsets), (layout.size, layout.offsets))

    def test_its_own_tests_pass_and_reach_every_function(self):
        functions, reached = polyloc._library.FUNCTIONS, set()

        def noting(name, function, *arguments):
            reached.add(name)
            return function(*arguments)

        noted = {name: functools.partial(noting, name, each) for name, each in functions.items()}
        with mock.patch.dict(functions, noted):
            suite = unittest.TestLoader().discover(str(PACKAGE / "tests"))
            self.assertTrue(unittest.TextTestRunner().run(suite).wasSuccessful())
        exported = {each.name.removeprefix("polyloc_") for each in header.Header().functions}
        self.assertEqual(exported - reached, NOT_WRAPPED)

    def test_the_manual(self):
        page = (ROOT / "docs/python.md").read_text()
        examples = "\n".join(re.findall(r"```pycon\n(.*?)```", page, re.DOTALL))
        test = doctest.DocTestParser().get_doctest(examples, {}, "python.md", None, 0)
        with tempfile.TemporaryDirectory() as home:
            self.addCleanup(os.chdir, os.getcwd())
            os.chdir(home)
            failed, attempted = doctest.DocTestRunner().run(test)
        self.assertEqual(failed, 0)
        self.assertGreater(attempted, 0)


class Routes(unittest.TestCase):
    def setUp(self):
        need("cargo")
        self.home = Path(self.enterContext(tempfile.TemporaryDirectory(prefix="polyloc-")))

    def install_and_use(self, requirement):
        site = self.home / "site"
        run(*PIP, "install", "--no-index", "--no-deps", "--target", site, requirement, **QUICK)
        self.assertTrue((site / "polyloc/py.typed").exists())
        path = os.pathsep.join([str(site), os.environ.get("PYTHONPATH", "")])

        def use(library):
            variables = {"PYTHONPATH": path, "POLYLOC_LIBRARY": library}
            return run(sys.executable, "-c", PROGRAM, cwd=self.home, **variables).split()

        bundled, overridden = str((site / "polyloc/libpolyloc.so").resolve()), use(LIBRARY)
        self.assertIn(bundled, use(""))
        self.assertNotIn(bundled, overridden)
        self.assertEqual(overridden[0], VERSION)
        for unfit in "missing.so", "libc.so.6":
            self.assertRaisesRegex(AssertionError, f"ImportError: .*{unfit}", use, unfit)
        return bundled

    def test_a_git_url(self):
        need("git")
        copy = self.home / "repository"
        left_out = shutil.ignore_patterns(".git", "build", "target", "corpus", "*cache*", "node_*")
        shutil.copytree(ROOT, copy, ignore=left_out)
        run("git", "init", "--initial-branch=main", cwd=copy)
        run("git", "add", ".", cwd=copy)
        run("git", "-c", "user.name=polyloc", "-c", "user.email=", "commit", "-m", "Copy", cwd=copy)
        self.install_and_use(f"git+{copy.as_uri()}#subdirectory=bindings/python")

    def test_a_wheel_from_a_source_distribution(self):
        need("readelf")
        script = f"import cargo_backend; print(cargo_backend.build_sdist({str(self.home)!r}))"
        sdist = self.home / run(sys.executable, "-B", "-c", script, cwd=PACKAGE).strip()
        run(*PIP, "wheel", "--no-index", "--no-deps", sdist, cwd=self.home, **QUICK)
        (wheel,) = self.home.glob("*.whl")
        needs = run("readelf", "--version-info", self.install_and_use(wheel))
        glibc = [int(minor) for minor in re.findall(r"GLIBC_2\.(\d+)", needs)]
        glibc += [36] if "GLIBC_ABI_DT_RELR" in needs else []
        system = f"manylinux_2_{max(17, *glibc)}" if glibc else "linux"
        self.assertEqual(
            wheel.name, f"polyloc-{VERSION}-py3-none-{system}_{platform.machine()}.whl"
        )


if __name__ == "__main__":
    unittest.main()
