"""What the integration tests share. CTest runs them, and names the build folder and CMake."""

import os
import shutil
import subprocess
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
BUILD = Path(os.environ.get("POLYLOC_BUILD", ROOT / "build/native"))
CMAKE = Path(os.environ.get("POLYLOC_CMAKE") or shutil.which("cmake") or "cmake")
LIBRARY = BUILD / "lib/libpolyloc.so"


def run(*command: object, cwd: Path = ROOT, stdin: str = "", **variables: object) -> str:
    """The command's output. It must succeed."""
    environment = os.environ | {name: str(value) for name, value in variables.items()}
    words = [str(word) for word in command]
    done = subprocess.run(
        words, cwd=cwd, env=environment, input=stdin, capture_output=True, text=True, check=False
    )
    assert done.returncode == 0, f"{' '.join(words)}\n{done.stdout}{done.stderr}"
    return done.stdout


def need(*tools: str) -> None:
    """Skips the test if a tool is missing, or fails it under POLYLOC_REQUIRE_TOOLS."""
    for tool in tools:
        if not shutil.which(tool):
            assert not os.environ.get("POLYLOC_REQUIRE_TOOLS"), f"{tool} is missing"
            raise unittest.SkipTest(f"{tool} is missing")
