"""Runs the C# and LuaJIT bindings, and checks that they and the C++ header reach every call."""

import json
import re
import runpy
import shutil
import sys
import tempfile
import unittest
from pathlib import Path

from support import LIBRARY, ROOT, need, run

CSHARP, LUA = ROOT / "bindings/csharp", ROOT / "bindings/lua"
HEADER = runpy.run_path(str(ROOT / "bindings/header.py"))["Header"]()
EXPORTS = {function.name for function in HEADER.functions}
# glibc then fills freed memory, so that a use after free gives a wrong answer.
POISON = {"MALLOC_PERTURB_": 85}


def code_of(*paths):
    return re.sub(r"//.*", "", "".join(path.read_text() for path in paths))


def examples(page, language):
    found = re.findall(f"```{language}\n(.*?)```", (ROOT / "docs" / page).read_text(), re.DOTALL)
    assert found, f"{page} has no examples"
    return found


def pascal(name):
    return name.removeprefix("polyloc_").title().replace("_", "")


class Cpp(unittest.TestCase):
    def test_the_header_reaches_every_call(self):
        self.assertIn("polyloc_scene_free", EXPORTS)
        named = re.findall(r"\w+", code_of(ROOT / "include/polyloc.hpp"))
        self.assertEqual(EXPORTS - set(named), set())


class CSharpSources(unittest.TestCase):
    def test_the_generated_files_are_fresh(self):
        run(sys.executable, CSHARP / "generate.py", "--check")

    def test_the_classes_reach_every_call(self):
        by_hand = [path for path in CSHARP.glob("Runtime/*.cs") if ".g." not in path.name]
        named = re.findall(r"Native\.(\w+)", code_of(*by_hand))
        self.assertEqual(set(map(pascal, EXPORTS)) - set(named), set())

    def test_unity_finds_one_meta_file_for_each_asset(self):
        # Unity ignores a folder whose name ends in a tilde.
        paths = {str(path.relative_to(CSHARP)) for path in CSHARP.rglob("*")}
        paths = {path for path in paths if "~" not in path and "__pycache__" not in path}
        metas = {path for path in paths if path.endswith(".meta")}
        self.assertEqual({f"{path}.meta" for path in paths - metas}, metas)

    def test_the_package_has_the_library_version(self):
        parts = (HEADER.constants[f"POLYLOC_VERSION_{n}"] for n in ["MAJOR", "MINOR", "PATCH"])
        package = json.loads((CSHARP / "package.json").read_text())
        self.assertEqual(package["version"], ".".join(map(str, parts)))


class CSharpUnderMono(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        need("mcs", "mono")
        cls.home = Path(tempfile.mkdtemp(prefix="polyloc-"))
        cls.addClassCleanup(shutil.rmtree, cls.home)
        sources = CSHARP.glob("Runtime/*.cs")
        flags = ["-langversion:4", "-warnaserror", "-target:library", "-out:Polyloc.dll"]
        run("mcs", *flags, *sources, cwd=cls.home)

    def mono(self, source, *arguments):
        run("mcs", "-warnaserror", "-r:Polyloc.dll", "-out:program.exe", source, cwd=self.home)
        program = self.home / "program.exe"
        return run("mono", program, *arguments, LD_LIBRARY_PATH=LIBRARY.parent, **POISON)

    def test_its_programs_work(self):
        for name in ["Basics.cs", "Everything.cs"]:
            self.assertIn("works", self.mono(CSHARP / "Tests~" / name))

    def test_the_manual_works(self):
        for code in examples("csharp.md", "csharp"):
            (self.home / "Example.cs").write_text(code)
            self.mono("Example.cs")

    def test_the_runtime_lays_structs_out_as_c_does(self):
        printed = self.mono(CSHARP / "Tests~/Everything.cs", "layouts").splitlines()
        layouts = {name: list(map(int, rest)) for name, *rest in map(str.split, printed)}
        layouts["Transform"] = layouts["Affine"]
        for name in HEADER.structs:
            expected = HEADER.layout(name, 8)
            size, *offsets = layouts.get(name) or layouts[pascal(name)]
            self.assertEqual(size, expected.size, name)
            # An array is several fields in C#, so there may be more offsets.
            self.assertLessEqual(set(expected.offsets.values()), set(offsets), name)


class Lua(unittest.TestCase):
    def luajit(self, *arguments, stdin=""):
        need("luajit")
        return run("luajit", *arguments, cwd=LUA, stdin=stdin, POLYLOC_LIBRARY=LIBRARY, **POISON)

    def test_the_declarations_are_fresh(self):
        run(sys.executable, LUA / "generate.py", "--check")

    def test_its_programs_work_compiled_and_interpreted(self):
        for name in ["basics", "everything", "reloading"]:
            for mode in ["-jon", "-joff"]:
                self.assertIn("works", self.luajit(mode, f"tests/{name}.lua"))

    def test_the_manual_works(self):
        for code in examples("lua.md", "lua"):
            self.luajit("-", stdin=code)


if __name__ == "__main__":
    unittest.main()
