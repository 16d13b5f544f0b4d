"""Times the Python package beside Shapely and matplotlib, and prints Markdown.

The peers come from PyPI, into $POLYLOC_BENCH_CACHE or build/bench. scripts/bench fetches the map.
"""

import argparse
import importlib
import os
import struct
import subprocess
import sys
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from statistics import median, quantiles
from typing import Any

ROOT = Path(__file__).resolve().parent.parent
CACHE = Path(os.environ.get("POLYLOC_BENCH_CACHE", ROOT / "build/bench"))
PEERS = ["shapely==2.2.0", "matplotlib==3.11.2"]
QUERIES, SINGLE_QUERIES, ROUNDS = 1 << 19, 2000, 5
# A ring's country, that country's number, whether it is a hole, and its number of vertices.
RING_HEADER = struct.Struct("55sxIIQ")

# Takes x and y, as arrays or as numbers.
Ask = Callable[[Any, Any], Any]


@dataclass(frozen=True)
class Row:
    work: str
    peer: str
    vertices: Any
    # Each builds its index, and returns its query.
    theirs: Callable[[], Ask]
    ours: Callable[[], Ask]


def load_modules(library: Path) -> list[Any]:
    site = CACHE / "-".join(["python", sys.implementation.cache_tag, *PEERS])
    if not site.exists():
        partial_site = CACHE / f"python.{os.getpid()}"
        pip = [sys.executable, "-m", "pip", "install", "--quiet", "--target", str(partial_site)]
        subprocess.run([*pip, *PEERS], check=True, stdout=sys.stderr)
        partial_site.rename(site)
    os.environ["POLYLOC_LIBRARY"] = str(library.resolve())
    sys.path[:0] = [str(site), str(ROOT / "bindings/python")]
    return list(map(importlib.import_module, ["numpy", "polyloc", "shapely", "matplotlib.tri"]))


def longest_ring(np: Any, country: str) -> Any:
    data, at, rings = (CACHE / "countries.rings").read_bytes(), 0, []
    while at < len(data):
        name, _, _, count = RING_HEADER.unpack_from(data, at)
        at += RING_HEADER.size
        if name.rstrip(b"\0").decode() == country:
            rings.append(np.frombuffer(data, np.float64, 2 * count, at).reshape(-1, 2))
        at += 16 * count
    return max(rings, key=len)


def rows(np: Any, polyloc: Any, shapely: Any, tri: Any) -> list[Row]:
    ring, points = longest_ring(np, "Brazil"), np.random.default_rng(6).random((50_000, 2))
    triangles = tri.Triangulation(*points.T).triangles

    def prepared() -> Ask:
        shape = shapely.Polygon(ring)
        shapely.prepare(shape)
        # GEOS builds its index only when it has been asked more than once.
        shapely.contains_xy(shape, *np.tile(ring.mean(axis=0), (2, 1)).T)
        return partial(shapely.contains_xy, shape)

    return [
        Row(
            "Brazil",
            "Shapely's prepared `contains_xy`",
            ring,
            prepared,
            lambda: polyloc.Polygon(ring).contains,
        ),
        Row(
            "Delaunay 100k",
            "matplotlib's `TrapezoidMapTriFinder`",
            points,
            lambda: tri.TrapezoidMapTriFinder(tri.Triangulation(*points.T, triangles)),
            lambda: polyloc.Mesh(points, triangles).locate,
        ),
    ]


def contest(works: Sequence[Callable[[], object]]) -> list[list[float]]:
    """Each one's seconds in every round. They take turns, so a slow spell falls on both."""
    times: list[list[float]] = [[] for _ in works]
    for _ in range(ROUNDS):
        for work, spent in zip(works, times, strict=True):
            start = time.perf_counter()
            result = work()
            spent.append(time.perf_counter() - start)
            del result
    return times


def duration(seconds: float) -> str:
    unit, scale = next(
        (u, s) for u, s in [("ms", 1e3), ("µs", 1e6), ("ns", 1e9)] if seconds * s >= 1
    )
    return f"{seconds * scale:.{1 if seconds * scale < 100 else 0}f} {unit}"


def cell(times: list[list[float]], count: int = 1) -> str:
    theirs, ours = times
    low, middle, high = quantiles(t / o for t, o in zip(theirs, ours, strict=True))
    spent = " / ".join(duration(median(each) / count) for each in times)
    return f"{spent}, {middle:.{1 if middle < 100 else 0}f}× ±{(high - low) / 2 / middle:.0%}"


def measure(np: Any, row: Row) -> str:
    box = row.vertices.min(axis=0), row.vertices.max(axis=0)
    x, y = np.random.default_rng(3).uniform(*box, (QUERIES, 2)).T.copy()
    asks = [row.theirs(), row.ours()]
    if not np.array_equal(*(ask(x, y) for ask in asks)):
        sys.exit(f"bench: {row.work}: the answers differ")
    numbers = x[:SINGLE_QUERIES].tolist(), y[:SINGLE_QUERIES].tolist()

    def one_by_one(ask: Ask) -> list[Any]:
        return list(map(ask, *numbers))

    single = cell(contest([partial(one_by_one, ask) for ask in asks]), SINGLE_QUERIES)
    batch = cell(contest([partial(ask, x, y) for ask in asks]), QUERIES)
    build = cell(contest([row.theirs, row.ours]))
    return f"| {row.work} | {row.peer} | {single} | {batch} | {build} |"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("library", type=Path, help="the shared library of polyloc")
    np, *modules = load_modules(parser.parse_args().library)
    print(
        "\n### From Python\n\nPoints are uniform in the bounding box. Single queries are Python "
        "floats, and a batch is two NumPy arrays. Each cell has the peer's time, polyloc's, and "
        f"the speed-up: its median over {ROUNDS} interleaved rounds, and half the distance between "
        "its quartiles. The peers do not report their memory.\n\n"
        "| work | peer | single | batch, for each point | build |\n| --- | --- | --: | --: | --: |"
    )
    for row in rows(np, *modules):
        print(measure(np, row), flush=True)


if __name__ == "__main__":
    main()
