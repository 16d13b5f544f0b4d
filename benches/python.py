"""Times the Python binding beside Shapely and matplotlib. scripts/bench runs it as suite `python`."""

import struct
import sys
import timeit
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
import polyloc
import shapely
from matplotlib.tri import TrapezoidMapTriFinder, Triangulation
from numpy.typing import NDArray

QUERIES = 1 << 19
Ask = Callable[[NDArray[np.float64], NDArray[np.float64]], NDArray[Any]]


def longest_ring(countries: Path, country: str) -> NDArray[np.float64]:
    data, at, rings = countries.read_bytes(), 0, []
    while at < len(data):
        name, count = struct.unpack_from("64sQ", data, at)
        if name.rstrip(b"\0").decode() == country:
            rings.append(np.frombuffer(data, np.float64, 2 * count, at + 72).reshape(-1, 2))
        at += 72 + 16 * count
    return max(rings, key=len)


def row(label: str, vertices: NDArray[np.float64], peer: Ask, ours: Ask) -> None:
    low, high = vertices.min(axis=0), vertices.max(axis=0)
    x, y = np.random.default_rng(3).uniform(low, high, (QUERIES, 2)).T.copy()
    if not np.array_equal(peer(x, y), ours(x, y)):
        sys.exit(f"bench: {label}: the answers differ")

    def nanoseconds(ask: Ask) -> float:
        return min(timeit.repeat(lambda: ask(x, y), number=1, repeat=3)) / QUERIES * 1e9

    theirs, own = nanoseconds(peer), nanoseconds(ours)
    verdict = "≥ 10" if theirs / own >= 10 else "≥ 10, missed"
    print(f"| {label} | {theirs:,.0f} ns | {own:.1f} ns | {theirs / own:.1f}× ({verdict}) |")


def main() -> None:
    print(
        "\n### From Python\n\nTime for each point of a NumPy array, uniform in the bounding box.\n"
    )
    print("| workload and peer | peer | polyloc | speed-up |\n| --- | --: | --: | --: |")
    ring = longest_ring(Path(sys.argv[1]), "Brazil")
    shape = shapely.Polygon(ring)
    shapely.prepare(shape)
    row(
        "Brazil, Shapely's prepared `contains_xy`",
        ring,
        lambda x, y: np.asarray(shapely.contains_xy(shape, x, y)),
        polyloc.Polygon(ring).contains,
    )
    points = np.random.default_rng(6).random((50_000, 2))
    mesh = Triangulation(points[:, 0], points[:, 1])
    row(
        "Delaunay 100k, matplotlib's `TrapezoidMapTriFinder`",
        points,
        TrapezoidMapTriFinder(mesh),
        polyloc.Mesh(points, mesh.triangles).locate,
    )


if __name__ == "__main__":
    main()
