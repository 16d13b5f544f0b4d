"""Times the npm package in Chromium beside Canvas, flatbush and d3-delaunay.

scripts/bench runs it as the suite `javascript`. The workloads are in bindings/js/bench, and use the
WebAssembly module rather than the native library.
"""

import os
import subprocess
from pathlib import Path

PACKAGE = Path(__file__).resolve().parent.parent / "bindings/js"


def main() -> None:
    subprocess.run(["node", "build.js"], cwd=PACKAGE, check=True)
    atlases = os.environ["POLYLOC_BENCH_CACHE"]
    subprocess.run(["node", "bench/run.js", atlases], cwd=PACKAGE, check=True)


if __name__ == "__main__":
    main()
