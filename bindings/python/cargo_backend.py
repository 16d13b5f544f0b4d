"""The build backend (PEP 517): compiles the library with cargo, and packs it with the package.

CARGO names the cargo to run, and POLYLOC_CARGO_PROFILE a profile other than `release`.
"""

import base64
import ctypes
import hashlib
import io
import json
import os
import platform
import re
import shutil
import subprocess
import sys
import sysconfig
import tarfile
import tomllib
import zipfile
from pathlib import Path

HERE = Path(__file__).resolve().parent
# A source distribution carries the crate inside it.
CRATE = HERE / "crate" if (HERE / "crate").is_dir() else HERE.parent.parent
CRATE_FILES = ["Cargo.toml", "Cargo.lock", "build.rs", "README.md", "LICENSE-*", "src/**/*"]
PACKAGE_FILES = ["polyloc/*.py", "polyloc/py.typed"]
# The oldest macOS that Rust supports on each processor.
OLDEST_MACOS = {"arm64": "11.0", "x86_64": "10.12"}

PROJECT = tomllib.loads((HERE / "pyproject.toml").read_text("utf-8"))["project"]
MANIFEST = tomllib.loads((CRATE / "Cargo.toml").read_text("utf-8"))["package"]
RELEASE = f"{PROJECT['name']}-{MANIFEST['version']}"


def read_files(folder: Path, patterns: list[str], prefix: str = "") -> dict[str, bytes]:
    paths = (path for pattern in patterns for path in sorted(folder.glob(pattern)))
    return {prefix + p.relative_to(folder).as_posix(): p.read_bytes() for p in paths if p.is_file()}


def metadata() -> bytes:
    lines = [
        "Metadata-Version: 2.2",
        f"Name: {PROJECT['name']}",
        f"Version: {MANIFEST['version']}",
        f"Summary: {MANIFEST['description']}",
        f"License: {MANIFEST['license']}",
        f"Requires-Python: {PROJECT['requires-python']}",
        *(f"Requires-Dist: {requirement}" for requirement in PROJECT["dependencies"]),
    ]
    return "".join(f"{line}\n" for line in lines).encode()


def build_library() -> Path:
    cargo = shutil.which(os.environ.get("CARGO", "cargo"))
    if not cargo:
        sys.exit(f"Building polyloc needs cargo, from Rust {MANIFEST['rust-version']} or later.")
    profile = os.environ.get("POLYLOC_CARGO_PROFILE", "release")
    command = [cargo, "rustc", "--lib", "--locked", "--crate-type=cdylib", f"--profile={profile}"]
    command += ["--message-format=json-render-diagnostics", "--", "-Cstrip=symbols"]
    output = subprocess.run(command, cwd=CRATE, stdout=subprocess.PIPE, check=True).stdout
    messages = (json.loads(line) for line in output.splitlines())
    made = (Path(name) for message in messages for name in message.get("filenames", []))
    library = next(p for p in made if re.fullmatch(r"(lib)?polyloc\.(so|dylib|dll)", p.name))
    # The wheel gets this Python's platform tag, which would be wrong if cargo built for another.
    try:
        ctypes.CDLL(str(library))
    except OSError as error:
        sys.exit(f"This Python cannot load what cargo built; set CARGO_BUILD_TARGET. {error}")
    return library


def platform_tag(library: bytes) -> str:
    """Names the oldest system that can load the library."""
    if sys.platform == "darwin":
        # A universal Python's own tag would claim both processors.
        machine = platform.machine()
        oldest = OLDEST_MACOS[machine]
        versions = (oldest, os.environ.get("MACOSX_DEPLOYMENT_TARGET", oldest))
        major, minor = max([*map(int, version.split(".")), 0][:2] for version in versions)
        return f"macosx_{major}_{minor if major == 10 else 0}_{machine}"
    tag = re.sub(r"[-.]", "_", sysconfig.get_platform())
    if sys.maxsize < 2**32:
        # A 32-bit Python reports the processor of a 64-bit kernel.
        tag = {"linux_x86_64": "linux_i686", "linux_aarch64": "linux_armv7l"}.get(tag, tag)
    # The library links only to glibc and libgcc_s, so its symbol versions decide (PEP 600).
    minors = [int(minor) for minor in re.findall(rb"\0GLIBC_2\.(\d+)", library)]
    if minors and tag.startswith("linux_"):
        least = 36 if b"GLIBC_ABI_DT_RELR" in library else 17
        return f"manylinux_2_{max(least, *minors)}_{tag.removeprefix('linux_')}"
    return tag


def record_line(name: str, data: bytes) -> str:
    digest = base64.urlsafe_b64encode(hashlib.sha256(data).digest()).rstrip(b"=").decode()
    return f"{name},sha256={digest},{len(data)}\n"


def build_wheel(
    wheel_directory: str, config_settings: object = None, metadata_directory: object = None
) -> str:
    library, info = build_library(), f"{RELEASE}.dist-info"
    # ctypes loads the library, so one wheel serves every version of Python.
    tag = f"py3-none-{platform_tag(library.read_bytes())}"
    files = read_files(HERE, PACKAGE_FILES) | read_files(library.parent, [library.name], "polyloc/")
    files |= read_files(CRATE, ["LICENSE-*"], f"{info}/licenses/")
    files[f"{info}/METADATA"] = metadata()
    files[f"{info}/WHEEL"] = (
        f"Wheel-Version: 1.0\nGenerator: cargo_backend\nRoot-Is-Purelib: false\nTag: {tag}\n"
    ).encode()
    record = "".join(record_line(name, data) for name, data in files.items())
    files[f"{info}/RECORD"] = f"{record}{info}/RECORD,,\n".encode()
    wheel_name = f"{RELEASE}-{tag}.whl"
    with zipfile.ZipFile(Path(wheel_directory, wheel_name), "w") as wheel:
        for name, data in files.items():
            entry = zipfile.ZipInfo(name)
            entry.external_attr = 0o100644 << 16
            wheel.writestr(entry, data, zipfile.ZIP_DEFLATED)
    return wheel_name


def build_sdist(sdist_directory: str, config_settings: object = None) -> str:
    files = read_files(HERE, ["pyproject.toml", "cargo_backend.py", *PACKAGE_FILES])
    files |= read_files(CRATE, CRATE_FILES, "crate/") | {"PKG-INFO": metadata()}
    sdist_name = f"{RELEASE}.tar.gz"
    with tarfile.open(Path(sdist_directory, sdist_name), "w:gz") as sdist:
        for name, data in files.items():
            entry = tarfile.TarInfo(f"{RELEASE}/{name}")
            entry.size = len(data)
            sdist.addfile(entry, io.BytesIO(data))
    return sdist_name
