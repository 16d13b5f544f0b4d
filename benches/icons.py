"""Compares fills and strokes of real icons with Skia's, and prints Markdown.

The icons come from npm and Skia from PyPI, into $POLYLOC_BENCH_CACHE or build/bench.
"""

import argparse
import ctypes
import importlib
import math
import os
import random
import re
import subprocess
import sys
import tarfile
import time
from collections import deque
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from pathlib import Path
from statistics import median
from typing import Any
from xml.etree import ElementTree

ROOT = Path(__file__).resolve().parent.parent
CACHE = Path(os.environ.get("POLYLOC_BENCH_CACHE", ROOT / "build/bench")) / "icons"
FILLS, STROKES = ("simple-icons", "16.37.0"), ("lucide-static", "1.94.0")
SKIA = "144.0.post2"
TOLERANCE = 0.005
SIZE = 24  # of every icon's view box
QUERIES = 1000  # uniform ones for each icon, and as many again near the outline
# Pixels to the unit, which set the precision of Skia's strokes. At 1,000 its dashes drift along
# curves by about the tolerance, and at 100,000 its floats give out.
SKIA_RESOLUTION = 10_000
NUMBER = re.compile(r"[\s,]*([+-]?(?:\d*\.\d+|\d+\.?)(?:[eE][+-]?\d+)?)")
FLAG = re.compile(r"[\s,]*([01])")
ARGUMENTS = {"M": 2, "L": 2, "H": 1, "V": 1, "C": 6, "S": 4, "Q": 4, "T": 2, "A": 7, "Z": 0}

Point = tuple[float, float]


@dataclass(frozen=True)
class Style:
    """Caps and joins are numbered alike in polyloc and Skia."""

    width: float
    cap: int
    join: int
    dashes: tuple[float, ...] = ()


ROWS = [
    ("simple-icons, filled", FILLS, None),
    ("lucide, as published: width 2, round", STROKES, Style(2, 1, 1)),
    ("lucide, width 1, butt and miter", STROKES, Style(1, 0, 0)),
    ("lucide, width 1, square and bevel, dashed", STROKES, Style(1, 2, 2, (2.3, 1.7))),
]


def load_skia() -> Any:
    site = CACHE / "site"
    if not (site / f"skia_python-{SKIA}.dist-info").exists():
        pip = [sys.executable, "-m", "pip", "install", "--quiet", "--upgrade", "--target"]
        subprocess.run([*pip, str(site), f"skia-python=={SKIA}"], check=True, stdout=sys.stderr)
    sys.path.insert(0, str(site))
    return importlib.import_module("skia")


def path_data(element: ElementTree.Element) -> str:
    """The path that SVG defines for a basic shape."""

    def number(name: str, default: float = 0) -> float:
        return float(element.get(name, default))

    tag = element.tag.rpartition("}")[2]
    if tag == "path":
        return "M0 0" + element.attrib["d"]  # so that a leading m is not relative to another shape
    if tag == "line":
        return f"M{number('x1')} {number('y1')}L{number('x2')} {number('y2')}"
    if tag in ("polyline", "polygon"):
        return "M" + element.attrib["points"] + ("Z" if tag == "polygon" else "")
    rx = number("rx", number("ry", number("r")))
    ry = number("ry", rx)
    if tag in ("circle", "ellipse"):
        x, y, arc = number("cx"), number("cy"), f"A{rx} {ry} 0 0 1"
        return f"M{x + rx} {y}{arc} {x} {y + ry}{arc} {x - rx} {y}{arc} {x} {y - ry}{arc} {x + rx} {y}Z"
    if tag == "rect":
        x, y, width, height = (number(name) for name in ("x", "y", "width", "height"))
        rx, ry, right, bottom = min(rx, width / 2), min(ry, height / 2), x + width, y + height
        arc = f"A{rx} {ry} 0 0 1"
        return (
            f"M{x + rx} {y}H{right - rx}{arc} {right} {y + ry}V{bottom - ry}{arc} {right - rx} "
            f"{bottom}H{x + rx}{arc} {x} {bottom - ry}V{y + ry}{arc} {x + rx} {y}Z"
        )
    return ""


def icons(package: tuple[str, str], count: int) -> list[tuple[str, str]]:
    """The names and the path data of a seeded sample."""
    archive = CACHE / f"{package[0]}-{package[1]}.tgz"
    if not archive.exists():
        pack = ["npm", "pack", "--silent", "@".join(package)]
        subprocess.run(pack, cwd=CACHE, check=True, stdout=sys.stderr)
    files = {}
    with tarfile.open(archive) as tar:
        for member in tar:
            is_icon = re.fullmatch(r"package/icons/.*\.svg", member.name)
            if is_icon and (stream := tar.extractfile(member)):
                files[Path(member.name).stem] = stream.read()
    names = random.Random(1).sample(sorted(files), min(count, len(files)))
    return [(n, "".join(map(path_data, ElementTree.fromstring(files[n])))) for n in names]


def commands(text: str) -> Iterator[tuple[str, list[float]]]:
    """Splits path data for Skia, whose Python module has no parser, without polyloc's help."""
    for letter, rest in re.findall(r"([A-DF-Za-df-z])([^A-DF-Za-df-z]*)", text):
        offset = 0
        while True:
            values = []
            for index in range(ARGUMENTS[letter.upper()]):
                token = FLAG if letter in "Aa" and index in (3, 4) else NUMBER
                match = token.match(rest, offset)
                if not match:
                    sys.exit(f"bench: cannot read {letter}{rest}")
                values.append(float(match[1]))
                offset = match.end()
            yield letter, values
            if not values or not NUMBER.match(rest, offset):
                break
            letter = {"M": "L", "m": "l"}.get(letter, letter)


def skia_path(skia: Any, text: str) -> Any:
    path, pen, start, control, previous = skia.Path(), 0j, 0j, 0j, "M"
    for letter, values in commands(text):
        verb, origin = letter.upper(), pen if letter.islower() else 0j
        if verb == "H":
            points = [complex(origin.real + values[0], pen.imag)]
        elif verb == "V":
            points = [complex(pen.real, origin.imag + values[0])]
        else:
            pairs = values[5:] if verb == "A" else values
            points = [origin + complex(x, y) for x, y in zip(pairs[::2], pairs[1::2], strict=True)]
        if verb in "ST":
            is_smooth = previous in ("CS" if verb == "S" else "QT")
            points.insert(0, 2 * pen - control if is_smooth else pen)
        xy = [axis for point in points for axis in (point.real, point.imag)]
        if verb == "M":
            path.moveTo(*xy)
            start = points[0]
        elif verb == "Z":
            path.close()
        elif verb == "A":
            size = skia.Path.ArcSize(int(values[3]))
            path.arcTo(*values[:3], size, skia.PathDirection(1 - int(values[4])), *xy)
        else:
            [path.lineTo, path.quadTo, path.cubicTo][len(points) - 1](*xy)
        control = points[-2] if len(points) > 1 else 0j
        pen, previous = points[-1] if points else start, verb
    return path


def skia_outline(skia: Any, path: Any, style: Style, resolution: float) -> Any:
    paint = skia.Paint(Style=skia.Paint.kStroke_Style, StrokeWidth=style.width)
    paint.setStrokeCap(skia.Paint.Cap(style.cap))
    paint.setStrokeJoin(skia.Paint.Join(style.join))
    if style.dashes:
        paint.setPathEffect(skia.DashPathEffect.Make(list(style.dashes), 0))
    outline = skia.Path()
    paint.getFillPath(path, outline, None, resolution)
    return outline


def fields(kind: Any, names: str) -> list[tuple[str, Any]]:
    return [(name, kind) for name in names.split()]


class CPoints(ctypes.Structure):
    _fields_ = [
        *fields(ctypes.c_void_p, "x y z"),
        *fields(ctypes.c_size_t, "count stride"),
        *fields(ctypes.c_uint32, "type"),
    ]


class COptions(ctypes.Structure):
    _fields_ = [
        *fields(ctypes.c_uint32, "size method fill_rule flags"),
        *fields(ctypes.c_uint64, "max_bytes"),
    ]


class CStroke(ctypes.Structure):
    _fields_ = [
        *fields(ctypes.c_uint32, "size cap join reserved"),
        *fields(ctypes.c_double, "width miter_limit dash_offset"),
        *fields(ctypes.POINTER(ctypes.c_double), "dashes"),
        *fields(ctypes.c_size_t, "dash_count"),
    ]


def succeed(status: int) -> None:
    if status != 0:
        sys.exit(f"bench: polyloc returned status {status}")


def seconds(work: Callable[[], object], after: Callable[[], object] = lambda: None) -> float:
    """The best of three runs. `after` cleans up, and is not timed."""
    times = []
    for _ in range(3):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
        after()
    return min(times)


class Shape:
    """An icon as a polyloc polygon, with what it cost."""

    def __init__(self, library: Any, text: str, style: Style | None) -> None:
        self.library, self.handle, path = library, ctypes.c_void_p(), ctypes.c_void_p()
        data = (text.encode(), ctypes.c_size_t(len(text)), ctypes.byref(path), None)
        self.parse_time = seconds(
            lambda: succeed(library.polyloc_path_create_from_svg(*data)),
            lambda: library.polyloc_path_free(path),
        )
        succeed(library.polyloc_path_create_from_svg(*data))
        create, inputs = library.polyloc_polygon_create_from_path, list[Any]([path])
        if style:
            dashes = (ctypes.c_double * len(style.dashes))(*style.dashes)
            stroke = CStroke(0, style.cap, style.join, 0, style.width, 0, 0, dashes, len(dashes))
            create = library.polyloc_polygon_create_from_stroke
            inputs.append(ctypes.byref(stroke))
        non_zero = ctypes.byref(COptions(fill_rule=1))
        inputs += [ctypes.c_double(TOLERANCE), non_zero, ctypes.byref(self.handle), None]
        self.build_time = seconds(lambda: succeed(create(*inputs)), self.free)
        succeed(create(*inputs))
        library.polyloc_path_free(path)
        self.bytes: int = library.polyloc_polygon_memory(self.handle)

    def free(self) -> None:
        self.library.polyloc_polygon_free(self.handle)

    def contains(self, points: list[Point]) -> tuple[list[bool], float]:
        """The answers of one batch, and its time."""
        xy = (ctypes.c_double * (2 * len(points)))(*(axis for point in points for axis in point))
        view = CPoints(ctypes.addressof(xy), ctypes.addressof(xy) + 8, None, len(points), 16, 0)
        answers = (ctypes.c_bool * len(points))()
        batch = self.library.polyloc_polygon_contains_batch
        spent = seconds(lambda: succeed(batch(self.handle, ctypes.byref(view), answers)))
        return list(answers), spent


def near_outline(skia: Any, outline: Any, generator: random.Random) -> list[Point]:
    """Points within a few tolerances of Skia's outline, where a small fault would show."""
    measure, points = skia.PathMeasure(outline, True), list[Point]()
    while True:
        length = measure.getLength()
        for _ in range(int(length * 10)):
            point = measure.getPosTan(generator.uniform(0, length))[0]
            points.append((point.x(), point.y()))
        if not measure.nextContour():
            break
    chosen = generator.sample(points, min(QUERIES, len(points)))
    return [
        (generator.gauss(x, 3 * TOLERANCE), generator.gauss(y, 3 * TOLERANCE)) for x, y in chosen
    ]


def agrees_nearby(outline: Any, point: Point, answer: bool) -> bool:
    """Whether Skia gives the answer within the tolerance of the point, widened by its own."""
    reach = TOLERANCE + 0.25 / SKIA_RESOLUTION
    for count in (16, 2000):
        for index in range(count, 0, -1):
            radius, angle = reach * math.sqrt(index / count), 2.399963 * index
            x, y = point[0] + radius * math.cos(angle), point[1] + radius * math.sin(angle)
            if outline.contains(x, y) == answer:
                return True
    return False


@dataclass
class Tally:
    points: int = 0
    disagreements: dict[str, list[Point]] = field(default_factory=dict)
    # For each icon: parsing, building, bytes, our query, Skia's query, and queries to pay back.
    costs: list[tuple[float, ...]] = field(default_factory=list)


def compare(
    skia: Any, library: Any, name: str, text: str, style: Style | None, tally: Tally
) -> None:
    shape = Shape(library, text, style)
    outline = timed = skia_path(skia, text)
    if style:
        # Skia answers on a fine outline, and is timed on one only as fine as polyloc's.
        outline = skia_outline(skia, timed, style, SKIA_RESOLUTION)
        timed = skia_outline(skia, timed, style, 0.25 / TOLERANCE)
    generator = random.Random(name)
    uniform = [(generator.uniform(0, SIZE), generator.uniform(0, SIZE)) for _ in range(QUERIES)]
    points = uniform + near_outline(skia, outline, generator)
    tally.points += len(points)
    for point, answer in zip(points, shape.contains(points)[0], strict=True):
        if outline.contains(*point) != answer and not agrees_nearby(outline, point, answer):
            tally.disagreements.setdefault(name, []).append(point)

    def skia_time(path: Any) -> float:
        return seconds(lambda: deque(map(path.contains, *zip(*uniform, strict=True)), 0))

    # The same calls on an empty path measure what Python adds to Skia's time.
    theirs = (skia_time(timed) - skia_time(skia.Path())) / QUERIES
    ours = shape.contains(uniform)[1] / QUERIES
    pays_after = shape.build_time / (theirs - ours) if theirs > ours else math.inf
    tally.costs.append((shape.parse_time, shape.build_time, shape.bytes, ours, theirs, pays_after))
    shape.free()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("library", type=Path, help="the shared library of polyloc")
    parser.add_argument("--icons", type=int, default=150, help="how many from each set")
    parser.add_argument("--list", action="store_true", help="list the disagreements")
    arguments = parser.parse_args()
    CACHE.mkdir(parents=True, exist_ok=True)
    skia, library = load_skia(), ctypes.CDLL(str(arguments.library.resolve()))
    library.polyloc_polygon_memory.restype = ctypes.c_size_t
    samples = {package: icons(package, arguments.icons) for package in (FILLS, STROKES)}
    print(
        f"\n### Icons beside Skia\n\nIcons {SIZE} units wide, at tolerance {TOLERANCE}, against "
        f"`SkPath::contains` of skia-python {SKIA}. Answers are compared at uniform points and at "
        "points near the outline; one differs if Skia gives ours nowhere within the tolerance. "
        "Costs are medians over the icons, for the uniform points. polyloc's query is a batch. "
        "Skia's excludes Python's overhead and the making of the stroke's outline. The last column "
        "is the number of queries after which the handle has paid for its build. `--list` names "
        "the icons that differ. The known causes are Skia's: it leaves a hole in a circle narrower "
        "than its stroke, its floats move the centre of a half arc, it drops a dashed subpath of "
        "no length, and `contains` misses cracks that its rasteriser draws.\n\n"
        "| icons | points | differ | parse | build | memory | query | Skia | pays after |\n"
        "| --- | --: | --: | --: | --: | --: | --: | --: | --: |"
    )
    listing = []
    for label, package, style in ROWS:
        tally = Tally()
        for name, text in samples[package]:
            compare(skia, library, name, text, style, tally)
        parse, build, size, ours, theirs, pays_after = map(median, zip(*tally.costs, strict=True))
        differ = sum(map(len, tally.disagreements.values()))
        where = f" in {len(tally.disagreements)} icons" if differ else ""
        print(
            f"| {len(tally.costs):,} {label} | {tally.points:,} | {differ:,}{where} "
            f"| {parse * 1e6:.1f} µs | {build * 1e6:.0f} µs | {size / 1000:.1f} KB "
            f"| {ours * 1e9:.1f} ns | {theirs * 1e9:,.0f} ns | {pays_after:,.0f} |",
            flush=True,
        )
        for name, points in tally.disagreements.items():
            listing.append(f"- {label}: {name}, {len(points)} points, such as {points[0]}")
    if arguments.list:
        print("", *listing, sep="\n")


if __name__ == "__main__":
    main()
