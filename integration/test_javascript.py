"""The npm package, as a user gets it: packed, installed elsewhere, and run in Node and Chromium."""

import gzip
import json
import re
import sys
import tempfile
import unittest
from pathlib import Path

from support import LIBRARY, ROOT, need, run

PACKAGE = ROOT / "bindings/js"
MANUAL = ROOT / "docs/javascript.md"
# The module must not grow past this unnoticed.
MOST_GZIPPED_BYTES = 490_000

TYPED = """
import { init, Mesh, Polygon, type Cast, type Options } from "polyloc";
await init();
const options: Options = { method: "slabs" };
using shape = new Polygon([0, 0, 4, 0, 0, 4], options);
const cast: Cast | null = shape.cast(-1, 1, 1, 1);
const faces: Uint32Array = Mesh.open(new Mesh([0, 0, 4, 0, 0, 4]).save()).locateBatch([[1, 1]]);
console.log(cast?.t, faces[0]);
// @ts-expect-error
() => shape.contains("1", 1);
// @ts-expect-error
() => new Polygon([], { method: "guess" });
// @ts-expect-error
() => Polygon.open(shape.save()).faceCount;
"""


class Package(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        need("node", "npm")
        folder = tempfile.TemporaryDirectory()
        cls.addClassCleanup(folder.cleanup)
        cls.project = Path(folder.name)
        tarball = run("npm", "pack", "--silent", "--pack-destination", cls.project, cwd=PACKAGE)
        (cls.project / "package.json").write_text('{"type": "module"}')
        run("npm", "install", "--offline", "--no-audit", f"./{tarball.strip()}", cwd=cls.project)
        cls.installed = cls.project / "node_modules/polyloc"

    def node_test(self, name):
        variables = {"POLYLOC_PACKAGE": self.installed, "POLYLOC_LIBRARY": LIBRARY}
        run("node", f"test/{name}.test.js", cwd=PACKAGE, **variables)

    def test_the_generated_code_is_fresh(self):
        run(sys.executable, "-B", PACKAGE / "generate.py", "--check")

    def test_the_versions_are_the_crates(self):
        version = re.search(r'^version = "(.+)"', (ROOT / "Cargo.toml").read_text(), re.MULTILINE)
        manifest = json.loads((self.installed / "package.json").read_text())
        self.assertEqual(manifest["version"], version[1])
        self.assertIn(f"polyloc-{version[1]}.tgz", MANUAL.read_text())

        def checksums(folder):
            return set(re.findall(r"checksum = .*", (folder / "Cargo.lock").read_text()))

        self.assertLessEqual(checksums(PACKAGE / "wasm"), checksums(ROOT))

    def test_the_size(self):
        module = (self.installed / "dist/polyloc.wasm").read_bytes()
        self.assertLessEqual(len(gzip.compress(module)), MOST_GZIPPED_BYTES)

    def test_the_linters_pass(self):
        run("npm", "run", "lint", cwd=PACKAGE)

    def test_the_manuals_examples_print_what_their_comments_say(self):
        examples = re.findall(r"```js\n(.*?)```", MANUAL.read_text(), re.DOTALL)
        self.assertTrue(examples)
        for example in examples:
            printed = run("node", "--input-type=module", cwd=self.project, stdin=example)
            self.assertEqual(printed.splitlines(), re.findall(r"; // (.*)", example))

    def test_typescript_sees_the_types(self):
        (self.project / "typed.ts").write_text(TYPED)
        tsc = PACKAGE / "node_modules/typescript/bin/tsc"
        flags = ["--strict", "--module", "nodenext", "--target", "es2022"]
        run("node", tsc, *flags, "typed.ts", cwd=self.project)
        self.assertEqual(run("node", "typed.js", cwd=self.project), "0.5 0\n")

    def test_every_call(self):
        self.node_test("api")

    def test_misuse(self):
        self.node_test("misuse")

    def test_native_fixtures_open(self):
        self.node_test("fixtures")

    def test_the_pinned_hash_and_the_saved_bytes(self):
        need("clang-19")
        self.node_test("c")

    def test_the_page(self):
        need("chromium")
        self.node_test("page")


if __name__ == "__main__":
    unittest.main()
