"""Compiles the two headers under the macros and switches that engines have, and against misuse."""

import shutil
import tempfile
import unittest
from pathlib import Path

from support import LIBRARY, ROOT, need, run

# From windows.h, X11, Qt, Unreal, Objective-C and complex.h, and from leak checkers.
MACROS = """
#include <stdio.h>
#include <stdlib.h>
static int wrong_frees;
#define free(block) ((void)(block), (void)wrong_frees++)
#define malloc(size) NULL
#define new new (__FILE__, __LINE__)
#define min(a, b) ((a) < (b) ? (a) : (b))
#define max(a, b) ((a) > (b) ? (a) : (b))
#define near
#define far
#define small char
#define interface struct
#define IN
#define OUT
#define ERROR 0
#define DELETE 0x10000
#define None 0L
#define Status int
#define Bool int
#define Success 0
#define Convex 2
#define Above 0
#define Below 1
#define slots
#define signals public
#define emit
#define check(condition)
#define verify(condition)
#define ensure(condition)
#define require(condition, label)
#define nil 0
#define I 1
#define PI 3
"""
# Faces has padding inside it, so a packed copy would hand the library a wrong ring size.
C_PROGRAM = """
#include <polyloc.h>
int main(void) {
    static const double corners[] = {0, 0, 4, 0, 4, 4, 0, 4};
    polyloc_points points = polyloc_points_xy(corners, 4);
    static polyloc_faces faces;
    polyloc_mesh *mesh;
    faces.ring_size = 4;
    if (polyloc_mesh_create(&points, &faces, NULL, &mesh, NULL)) return 1;
    return polyloc_mesh_locate(mesh, 1, 3) != 0 || wrong_frees;
}
"""
CPP_PROGRAM = """
#include <polyloc.hpp>
int main() {
    const double corners[][2] = {{0, 0}, {4, 0}, {4, 4}, {0, 4}};
    const auto face = polyloc::Mesh::create(corners, polyloc::Faces({}, 4)).locate(1, 3);
    return face != 0 || wrong_frees || max(1, 2) != 2;
}
"""
MISUSES = {
    "returns a copy": """
        struct Vec { float v[2]; float operator[](int i) const { return v[i]; } };
        auto polygon = polyloc::Polygon::create(std::vector<Vec>(4));""",
    "must hold its own": "auto p = polyloc::Polygon::create(std::vector<std::vector<double>>(4));",
    "not a vector, a span or a pointer": "auto p = polyloc::Hull::create(std::vector<float *>(4));",
    "returns new options": "void set(polyloc::Options &options) { options.with_flags(1); }",
}
WARNINGS = ["-Wall", "-Wextra", "-Werror", f"-I{ROOT / 'include'}"]


class Headers(unittest.TestCase):
    def setUp(self):
        need("cc", "c++")
        self.home = Path(tempfile.mkdtemp(prefix="polyloc-"))
        self.addCleanup(shutil.rmtree, self.home)

    def test_they_survive_macros_and_packing(self):
        link = [LIBRARY, f"-Wl,-rpath,{LIBRARY.parent}", "-o", self.home / "program"]
        for compiler, program in [
            (["cc", "-std=c99", "-xc"], C_PROGRAM),
            (["c++", "-std=c++17", "-xc++"], CPP_PROGRAM),
        ]:
            for flags, pragma in [([], ""), (["-fpack-struct=1"], ""), ([], "#pragma pack(2)\n")]:
                source = MACROS + pragma + program
                run(*compiler, *WARNINGS, *flags, "-", "-xnone", *link, stdin=source)
                run(self.home / "program")

    def test_packing_that_cannot_be_undone_is_refused(self):
        with self.assertRaisesRegex(AssertionError, "needs_unpacked_structs"):
            source = MACROS + C_PROGRAM
            run("cc", *WARNINGS, "-fpack-struct", "-fsyntax-only", "-xc", "-", stdin=source)

    def test_calls_keep_their_convention(self):
        if "x86_64" not in run("cc", "-dumpmachine"):
            self.skipTest("only x86 has several conventions")
        source = "#include <polyloc.h>\nint ask(void) { return polyloc_hull_memory((void *)77); }"
        compile_32 = ["cc", *WARNINGS, "-m32", "-ffreestanding", "-fno-pic", "-O1", "-S", "-xc"]
        plain, callee_pops = (
            run(*compile_32, *flags, "-", "-o", "-", stdin=source) for flags in [[], ["-mrtd"]]
        )
        self.assertRegex(plain, r"pushl\s+\$77")
        self.assertEqual(callee_pops, plain)

    def test_misuse_is_caught_with_a_reason(self):
        for reason, code in MISUSES.items():
            source = f"#include <polyloc.hpp>\n#include <vector>\n{code}"
            with self.assertRaisesRegex(AssertionError, f"error: .*{reason}"):
                run("c++", "-std=c++17", *WARNINGS, "-fsyntax-only", "-xc++", "-", stdin=source)


if __name__ == "__main__":
    unittest.main()
