"""Builds a consumer outside the checkout by each route, and runs its queries."""

import os
import re
import shutil
import tempfile
import unittest
from pathlib import Path

from support import BUILD, CMAKE, LIBRARY, ROOT, need, run

CTEST, CPACK = (CMAKE.with_name(name) for name in ["ctest", "cpack"])
GENERATORS = ["Unix Makefiles", "Ninja", "Ninja Multi-Config"]
# A copy of the source is compiled afresh, so quickly and with the dependencies kept.
QUICK = {"CARGO_PROFILE_DEV_OPT_LEVEL": 0, "CARGO_TARGET_DIR": BUILD / "consumers"}
RUST_PROGRAM = """
use polyloc::{Options, Point, Polygon};

#[global_allocator]
static OWN: std::alloc::System = std::alloc::System;

fn main() {
    let corners = [[0.0, 0.0], [4.0, 0.0], [0.0, 4.0]].map(Point::from);
    let triangle = Polygon::new(&corners, None, &Options::default()).unwrap();
    print!("{:?}", triangle.locate(Point::new(2.0, 2.0)));
}
"""


class Routes(unittest.TestCase):
    def setUp(self):
        self.home = Path(tempfile.mkdtemp(prefix="polyloc-"))
        self.addCleanup(shutil.rmtree, self.home)
        self.source = shutil.copytree(ROOT / "integration/consumer", self.home / "consumer")
        program = re.search(r"```c\n(.*?)```", (ROOT / "README.md").read_text(), re.DOTALL)
        (self.source / "readme.c").write_text(program[1])

    def consume(self, generator, *settings, **variables):
        need("c++", "ninja" if "Ninja" in generator else "make")
        build = self.home / f"build {generator}"
        definitions = (f"-D{setting}" for setting in settings)
        run(CMAKE, "-S", self.source, "-B", build, "-G", generator, *definitions, **variables)
        run(CMAKE, "--build", build, "--config", "Debug", **variables)
        run(CTEST, "--test-dir", build, "-C", "Debug", "--no-tests=error", "--output-on-failure")

    def installed_and_moved(self):
        run(CMAKE, "--install", BUILD, "--prefix", self.home / "installed")
        return (self.home / "installed").rename(self.home / "moved")

    def repository(self):
        """The source as it stands, committed to a repository of its own."""
        need("git")
        left_out = shutil.ignore_patterns(".git", "build", "target", "corpus", "*cache*")
        copy = shutil.copytree(ROOT, self.home / "polyloc", ignore=left_out)
        run("git", "init", "--initial-branch=main", cwd=copy)
        run("git", "add", ".", cwd=copy)
        run("git", "-c", "user.name=polyloc", "-c", "user.email=", "commit", "-m", "Copy", cwd=copy)
        return copy

    def test_find_package(self):
        settings = ["ROUTE=find_package", f"CMAKE_PREFIX_PATH={self.installed_and_moved()}"]
        for generator in GENERATORS:
            self.consume(generator, *settings, "WANTED=0.1")
        with self.assertRaisesRegex(AssertionError, "compatible"):
            self.consume(GENERATORS[0], *settings, "WANTED=99")

    def test_add_subdirectory(self):
        built = f"POLYLOC_CARGO_TARGET_DIR={BUILD / 'cargo'}"
        for generator in GENERATORS:
            self.consume(generator, "ROUTE=add_subdirectory", f"FROM={ROOT}", built)

    def test_fetch_content_under_another_cargo_workspace(self):
        (self.home / "Cargo.toml").write_text('[workspace]\nresolver = "3"\n')
        url, built = self.repository().as_uri(), QUICK["CARGO_TARGET_DIR"]
        settings = [f"FROM={url}", "POLYLOC_CARGO_PROFILE=dev", f"POLYLOC_CARGO_TARGET_DIR={built}"]
        variables = QUICK | {"CARGO_BUILD_TARGET": "wasm32-wasip1"}
        self.consume(GENERATORS[0], "ROUTE=FetchContent", *settings, **variables)
        fetched = next(self.home.glob("build*/_deps/polyloc-src"))
        self.assertEqual(run("git", "status", "--short", "--ignored", cwd=fetched), "")

    def test_pkg_config(self):
        need("pkg-config")
        folder = next(self.installed_and_moved().glob("lib*"))
        ask = ["pkg-config", "--cflags", "--libs", "polyloc"]
        shared = run(*ask, PKG_CONFIG_PATH=folder / "pkgconfig")
        static = run(*ask, "--static", PKG_CONFIG_PATH=folder / "pkgconfig")
        static = static.replace("-lpolyloc", "-l:libpolyloc.a")
        for flags, search in [(shared, folder), (static, "")]:
            run("cc", "-Wall", "-Wextra", "-Werror", "readme.c", *flags.split(), cwd=self.source)
            self.assertEqual(run("./a.out", cwd=self.source, LD_LIBRARY_PATH=search), "1\n2\n0\n")

    def test_an_archive_needs_no_rust(self):
        run(CPACK, "-B", self.home / "packed", cwd=BUILD)
        run("tar", "xf", next(self.home.glob("packed/*.tar.gz")), cwd=self.home)
        shutil.rmtree(self.home / "packed")
        # Whichever Rust is installed, these come first and fail.
        for tool in ["cargo", "rustc"]:
            (self.home / tool).symlink_to(shutil.which("false"))
        prefix = f"CMAKE_PREFIX_PATH={next(self.home.glob('polyloc-*'))}"
        path = f"{self.home}:{os.environ['PATH']}"
        self.consume(GENERATORS[0], "ROUTE=find_package", prefix, PATH=path)

    def test_the_soname_and_the_exports(self):
        need("readelf", "nm")
        self.assertRegex(run("readelf", "-d", LIBRARY), r"soname: \[libpolyloc\.so\.\d+\]")
        self.assertIn("baseline hold", run(ROOT / "scripts/abi", LIBRARY))

    def test_the_c_suite_calls_every_export(self):
        need("nm")
        programs = [*BUILD.glob("bin/api_*"), BUILD / "bin/promise_allocator"]
        programs.remove(BUILD / "bin/api_wrapper")
        called = set(run("nm", "-uj", *programs).split())
        self.assertEqual(set(run("nm", "-Dj", "--defined-only", LIBRARY).split()) - called, set())

    def test_the_abi_check_sees_a_break(self):
        header = (ROOT / "include/polyloc.h").read_text()
        for old, new in [
            ("#define POLYLOC_STAR 7", "#define POLYLOC_STAR 8"),
            ("message[220]", "message[228]"),
            ("size_t POLYLOC_CALL polyloc_scene_count(", "bool POLYLOC_CALL polyloc_scene_count("),
        ]:
            (self.home / "polyloc.h").write_text(header.replace(old, new))
            with self.assertRaisesRegex(AssertionError, "changed or removed"):
                run(ROOT / "scripts/abi", "--header", self.home / "polyloc.h")

    def test_the_crate_packages_and_builds(self):
        run("cargo", "package", "--locked", cwd=self.repository(), **QUICK)

    def test_a_rust_program_depends_on_it_by_git_url(self):
        manifest = '[package]\nname = "user"\nedition = "2024"\n[dependencies]\n'
        manifest += f'polyloc = {{ git = "{self.repository().as_uri()}" }}\n'
        (self.source / "Cargo.toml").write_text(manifest)
        (self.source / "src").mkdir()
        (self.source / "src/main.rs").write_text(RUST_PROGRAM)
        self.assertEqual(run("cargo", "run", "--quiet", cwd=self.source, **QUICK), "Boundary")


if __name__ == "__main__":
    unittest.main()
