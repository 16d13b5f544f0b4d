# Sourced by the scripts: moves to the checkout's root, and fetches tools into build/tools.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."
tools=$PWD/build/tools
jobs=$(getconf _NPROCESSORS_ONLN)

# from_pypi NAME REQUIREMENT...: installs into $tools/NAME, unless that has been done.
from_pypi() {
    local folder=$tools/$1
    shift
    [ "$(cat "$folder/requirements" 2>/dev/null)" != "$*" ] || return 0
    echo "Fetching $* into $folder" >&2
    rm -rf "$folder"
    PIP_ROOT_USER_ACTION=ignore python3 -m pip install --quiet --target "$folder" "$@"
    echo "$*" >"$folder/requirements"
}

# from_apt PACKAGE...: installs those that are missing.
from_apt() {
    local missing=() as_root=() package
    for package; do
        dpkg-query -Wf '${Status}' "$package" 2>/dev/null | grep -q 'ok installed' ||
            missing+=("$package")
    done
    [ ${#missing[@]} -gt 0 ] || return 0
    [ "$(id -u)" = 0 ] || as_root=(sudo)
    "${as_root[@]}" apt-get update -qq
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
        apt-get install -qq -y --no-install-recommends "${missing[@]}"
}

# Puts CMake 3.21 or later on PATH.
need_cmake() {
    cmake --version 2>/dev/null | grep -Eq 'version (3\.(2[1-9]|[3-9][0-9])|[4-9])' && return
    from_pypi cmake 'cmake>=3.21'
    PATH=$tools/cmake/cmake/data/bin:$PATH
}

# configure FOLDER [CMAKE_ARGUMENT...]
configure() {
    need_cmake
    cmake -S . -B "$@" -DCMAKE_BUILD_TYPE=Release --log-level=WARNING
}
