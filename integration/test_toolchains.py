"""Configures the project with other C toolchains, and links it beside other Rust code."""

import re
import shutil
import tempfile
import unittest
from pathlib import Path

from support import BUILD, CMAKE, ROOT, need, run

OTHER_LIBRARY = """
use std::alloc::{GlobalAlloc, Layout, System};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

static BLOCKS: AtomicUsize = AtomicUsize::new(0);
static PANICS: AtomicUsize = AtomicUsize::new(0);

struct Counting;
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        BLOCKS.fetch_add(1, Relaxed);
        System.alloc(layout)
    }
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        System.dealloc(block, layout)
    }
}
#[global_allocator]
static OWN: Counting = Counting;

#[no_mangle]
pub extern "C" fn other_start() {
    std::panic::set_hook(Box::new(|_| _ = PANICS.fetch_add(1, Relaxed)));
}

/// Whether its own allocator and its own panic hook still serve it.
#[no_mangle]
pub extern "C" fn other_is_unharmed() -> bool {
    let before = BLOCKS.load(Relaxed);
    std::hint::black_box(vec![1; 100]);
    let allocated = BLOCKS.load(Relaxed) - before;
    std::panic::catch_unwind(|| panic!()).is_err() && allocated == 1 && PANICS.load(Relaxed) == 1
}
"""
HOST = """
#include <polyloc.h>
#include <stdlib.h>
void other_start(void);
bool other_is_unharmed(void);
static int blocks;
static void *allocate(void *user, size_t size, size_t alignment) {
    (void)user, blocks++;
    return aligned_alloc(alignment, (size + alignment - 1) / alignment * alignment);
}
static void deallocate(void *user, void *block, size_t size, size_t alignment) {
    (void)user, (void)size, (void)alignment, free(block);
}
int main(void) {
    polyloc_points corners = polyloc_points_xy((double[]){0, 0, 4, 0, 0, 4}, 3);
    polyloc_polygon *triangle;
    other_start();
    if (polyloc_set_allocator(allocate, deallocate, NULL, NULL)) return 1;
    if (polyloc_polygon_create(&corners, NULL, NULL, &triangle, NULL)) return 2;
    const int ours = blocks;
    return other_is_unharmed() && ours > 0 && blocks == ours ? 0 : 3;
}
"""
# With these, CMake needs no linker and no SDK, and polyloc no standard library, to configure.
BARE = ["CMAKE_TRY_COMPILE_TARGET_TYPE=STATIC_LIBRARY", "POLYLOC_NATIVE_LIBRARIES="]


class Toolchains(unittest.TestCase):
    def setUp(self):
        self.home = Path(tempfile.mkdtemp(prefix="polyloc-"))
        self.addCleanup(shutil.rmtree, self.home)

    def cargo_command(self, *settings, **variables):
        """The command with which a build so configured would run cargo."""
        need("make")
        build = Path(tempfile.mkdtemp(dir=self.home))
        definitions = [f"-D{setting}" for setting in ["POLYLOC_BUILD_TESTS=OFF", *settings]]
        run(CMAKE, "-S", ROOT, "-B", build, "-G", "Unix Makefiles", *definitions, **variables)
        rules = (build / "CMakeFiles/polyloc_cargo.dir/build.make").read_text()
        return re.search(r" rustc --lib .*", rules)[0] + " "

    def with_clang(self, system, triple, *settings):
        clang = shutil.which("clang-19") or "clang"
        need(clang)
        toolchain = [f"CMAKE_C_COMPILER={clang}", f"CMAKE_C_COMPILER_TARGET={triple}"]
        return self.cargo_command(*BARE, f"CMAKE_SYSTEM_NAME={system}", *toolchain, *settings)

    def test_cargos_own_choice_of_target_is_ignored(self):
        host = run("rustc", "--print=host-tuple").strip()
        self.assertIn(f"--target={host} ", self.cargo_command(CARGO_BUILD_TARGET="wasm32-wasip1"))

    def test_the_compilers_target_and_sysroot_reach_rustc(self):
        root = f"CMAKE_SYSROOT={self.home}"
        command = self.with_clang("Linux", "aarch64-linux-android24", root)
        self.assertIn("--target=aarch64-linux-android ", command)
        self.assertIn("-Clink-arg=--target=aarch64-linux-android24 ", command)
        self.assertIn(f"-Clink-arg=--sysroot={self.home} ", command)
        self.assertIn("-soname,libpolyloc.so ", command)

    def test_a_target_without_shared_libraries_gets_only_the_archive(self):
        command = self.with_clang("Linux", "x86_64-linux-musl", f"CMAKE_SYSROOT={self.home}")
        self.assertIn("--target=x86_64-unknown-linux-musl ", command)
        self.assertIn("--crate-type=staticlib ", command)

    def test_flags_that_change_the_processor_count(self):
        command = self.with_clang("Linux", "x86_64-linux-android24", "CMAKE_C_FLAGS=-O1 -m32")
        self.assertIn("--target=i686-linux-android ", command)

    def test_what_cannot_work_stops_with_a_reason(self):
        with self.assertRaisesRegex(AssertionError, r"Set\s+POLYLOC_RUST_TARGET"):
            self.with_clang("Generic", "riscv32-none-elf")
        with self.assertRaisesRegex(AssertionError, r"but\s+the\s+C\s+compiler\s+builds"):
            self.cargo_command("POLYLOC_RUST_TARGET=riscv64gc-unknown-linux-gnu")

    def test_the_archive_shows_only_its_own_names(self):
        need("nm")
        names = run("nm", "-gj", "--defined-only", BUILD / "lib/libpolyloc.a").split()
        self.assertIn("polyloc_version", names)
        self.assertEqual([name for name in names if not name.startswith("polyloc")], [])

    def test_another_rust_library_keeps_its_allocator_and_its_hook(self):
        other, ours = self.home / "libother.a", BUILD / "lib/libpolyloc.a"
        rustc = ["rustc", "--edition=2021", "--crate-type=staticlib", "-O"]
        run(*rustc, "-", "-o", other, stdin=OTHER_LIBRARY)
        for archives in [(ours, other), (other, ours)]:
            flags = ["-Wall", "-Wextra", "-Werror", f"-I{ROOT / 'include'}", "-xc", "-", "-xnone"]
            run("cc", *flags, *archives, "-lpthread", "-ldl", "-lm", cwd=self.home, stdin=HOST)
            run(self.home / "a.out")


if __name__ == "__main__":
    unittest.main()
