"""Runs each language's binding, and holds its declarations against the header.

Each binding's declarations are turned into lines of one form:

    struct NAME SIZE FIELD@OFFSET...
    function NAME RESULT PARAMETER...
    constant NAME VALUE
"""

import os
import re
import runpy
import unittest

from support import BUILD, LIBRARY, ROOT, need, run

EXAMPLES = ROOT / "examples"
os.environ["POLYLOC_LIBRARY"] = str(LIBRARY)
KINDS = {"void": "void", "double": "float8", "bool": "integer1", "polyloc_location": "integer1"}
KINDS |= dict.fromkeys(["uint32_t", "int32_t", "polyloc_status"], "integer4")
KINDS |= dict.fromkeys(["uint64_t", "size_t"], "integer8")


def header_lines():
    described, _ = runpy.run_path(str(ROOT / "scripts/abi"))["describe"](ROOT / "include/polyloc.h")
    text = "\n".join(described)
    lines = {f"constant {n} {v}" for n, v in re.findall(r"constant (\w+) = (.*)", text)}
    for name, parameters, result in re.findall(r"function (\w+)\((.*)\) -> (.*)", text):
        kinds = (KINDS.get(each, "pointer") for each in [result, *parameters.split(", ")])
        lines.add(f"function {name} {' '.join(kinds)}")

    def placed(fields):
        found = re.findall(r"(\w+)(?:\[\d+\])? at (\d+)", fields)
        return " ".join(f"{name}@{at}" for name, at in sorted(found, key=lambda f: int(f[1])))

    for name, size, fields in re.findall(r"struct (\w+) of (\d+) bytes:(.*)", text):
        lines.add(f"struct {name} {size} {placed(fields)}")
    # The options grow, so the baseline gives them no size; 24 bytes is their first layout.
    first = re.findall(r"field of polyloc_options:.* at (?:0|4|8|12|16)$", text, re.MULTILINE)
    return lines | {f"struct polyloc_options 24 {placed(' '.join(first))}"}


class Bindings(unittest.TestCase):
    def assert_in_header(self, lines):
        self.assertGreater(len(lines), 8)
        self.assertEqual(set(lines) - header_lines(), set())

    def test_the_cpp_header_reaches_every_call(self):
        code = re.sub(r"//.*", "", (ROOT / "include/polyloc.hpp").read_text())
        exported = re.findall(r"POLYLOC_CALL (\w+)\(", (ROOT / "include/polyloc.h").read_text())
        self.assertIn("polyloc_scene_free", exported)
        self.assertEqual(set(exported) - set(re.findall(r"\w+", code)), set())

    def test_csharp(self):
        need("mcs", "mono")
        program, sources = BUILD / "csharp.exe", (EXAMPLES / "csharp").glob("*.cs")
        run("mcs", "-langversion:4", "-warnaserror", f"-out:{program}", *sources)
        self.assertIn("works", run("mono", program, LD_LIBRARY_PATH=LIBRARY.parent))
        self.assert_in_header(run("mono", program, "declarations").splitlines())

    def test_luajit(self):
        need("luajit")
        folder = EXAMPLES / "luajit"
        self.assertIn("works", run("luajit", "test.lua", cwd=folder))
        declared = (folder / "polyloc.lua").read_text().split("[[")[1].split("]]")[0]
        # The compiler refuses a second declaration that differs.
        prototypes = "".join(re.findall(r"^\w+ polyloc_\w+\(.*\n", declared, re.MULTILINE))
        self.assertIn("polyloc_mesh_free", prototypes)
        run("cc", "-fsyntax-only", "-include", "include/polyloc.h", "-xc", "-", stdin=prototypes)

        lines = [f"constant {n} {v}" for n, v in re.findall(r"(POLYLOC_\w+) = (\d+)", declared)]
        for body, name in re.findall(r"typedef struct \{(.*)\} (\w+);", declared):
            fields = re.findall(r"(\w+)(?:\[\d+\])?[,;]", body)
            places = "".join(f', " {f}@", ffi.offsetof("{name}", "{f}")' for f in fields)
            script = f'ffi = require("ffi") io.write(ffi.sizeof("{name}"){places})'
            lines.append(f"struct {name} {run('luajit', '-lpolyloc', '-e', script, cwd=folder)}")
        self.assert_in_header(lines)


if __name__ == "__main__":
    unittest.main()
