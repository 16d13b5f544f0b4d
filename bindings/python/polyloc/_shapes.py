"""Polygons and segments, and the queries that they share with meshes."""

import ctypes
import math
from dataclasses import dataclass
from typing import Any, Self, Unpack

import numpy as np
from numpy.typing import ArrayLike, DTypeLike, NDArray

from . import _geo, _views, constants
from ._declarations import polyloc_indices, polyloc_points, polyloc_stats, polyloc_stroke
from ._geo import Geo
from ._handle import Immutable, Options
from ._library import call_with_error
from ._path import Path, path_view
from ._record import Bools, Floats, Indices, Locations
from .records import Cast, Closest


@dataclass(frozen=True)
class Stats:
    """What a polygon or a mesh built."""

    method: int
    #: The most levels that a query descends.
    levels: int
    #: The cells, triangles or nodes of the search structure.
    nodes: int
    bytes: int


def closest_flags(f32: bool) -> int:
    return constants.CLOSEST_F32 if f32 else 0


def _ring_views(
    vertices: ArrayLike | Geo, ring_sizes: ArrayLike | None
) -> tuple[polyloc_points, polyloc_indices]:
    if _geo.is_geo(vertices):
        if ring_sizes is not None:
            raise TypeError("a geometry has rings of its own, so it takes no ring_sizes")
        vertices, ring_sizes = _geo.rings(vertices)
    return _views.vertices(vertices), _views.indices(ring_sizes)


def segment_views(
    vertices: ArrayLike | Geo, edges: ArrayLike | None
) -> tuple[polyloc_points, polyloc_indices]:
    if _geo.is_geo(vertices):
        if edges is not None:
            raise TypeError("a geometry has edges of its own, so it takes no others")
        vertices = _geo.segments(vertices)
    return _views.vertices(vertices), _views.pairs(edges)


class HasEdges(Immutable):
    def cast(self, x0: ArrayLike, y0: ArrayLike, x1: ArrayLike, y1: ArrayLike) -> Cast:
        """Where each segment from (x0, y0) to (x1, y1) first meets an edge.

        A polygon or a mesh scans its edges unless it has FLAG_INDEX_CASTS or FLAG_INDEX_CLOSEST.
        """
        return self._record("cast", Cast, (x0, y0, x1, y1))


class Area(HasEdges):
    def closest(
        self, x: ArrayLike, y: ArrayLike, max_distance: float = math.inf, *, f32: bool = False
    ) -> Closest:
        """The nearest point of the filled shape. It scans unless built with FLAG_INDEX_CLOSEST.

        With `f32`, the shape still contains that point after it is rounded to float32.
        """
        return self._record("closest", Closest, (x, y), max_distance, closest_flags(f32))

    @property
    def stats(self) -> Stats:
        out = polyloc_stats(ctypes.sizeof(polyloc_stats))
        self._call_for_status("stats", out)
        return Stats(out.method, out.levels, out.nodes, out.bytes)

    def _raster(self, dtype: DTypeLike, *layout: Any) -> NDArray[Any]:
        raster = _views.raster(*layout)
        out = np.empty((raster.height, raster.width), dtype)
        self._call_for_status("locate_raster", raster, out.ctypes)
        return out


class Polygon(Area):
    """Rings that follow one another in an (n, 2) array. By default there is one.

    `vertices` may also be a GeoJSON Polygon or MultiPolygon, or have `__geo_interface__`.
    """

    _noun = "polygon"

    def __init__(
        self,
        vertices: ArrayLike | Geo,
        ring_sizes: ArrayLike | None = None,
        fill_rule: int = constants.EVEN_ODD,
        *,
        method: int = constants.AUTO,
        flags: int = 0,
        max_bytes: int = 0,
    ) -> None:
        options = Options(method=method, fill_rule=fill_rule, flags=flags, max_bytes=max_bytes)
        self._create("create", *_ring_views(vertices, ring_sizes), options=options)

    @classmethod
    def from_path(cls, path: Path | str, tolerance: float, **options: Unpack[Options]) -> Self:
        """Fills a path, or SVG path data, to within `tolerance` of its curves."""
        view = path_view(path)
        return cls.__new__(cls)._create("create_from_path", view, tolerance, options=options)

    @classmethod
    def from_stroke(
        cls,
        path: Path | str,
        tolerance: float,
        *,
        width: float = 1,
        cap: int = constants.CAP_BUTT,
        join: int = constants.JOIN_MITER,
        miter_limit: float = 4,
        dashes: ArrayLike = (),
        dash_offset: float = 0,
        **options: Unpack[Options],
    ) -> Self:
        """The area that SVG paints for a stroke of the path, to within `tolerance`."""
        lengths = _views.doubles(dashes)
        stroke = polyloc_stroke(
            size=ctypes.sizeof(polyloc_stroke),
            cap=_views.integer("cap", cap),
            join=_views.integer("join", join),
            width=width,
            miter_limit=miter_limit,
            dash_offset=dash_offset,
            dashes=lengths.ctypes.data,
            dash_count=lengths.size,
        )
        inputs = path_view(path), stroke, tolerance
        return cls.__new__(cls)._create("create_from_stroke", *inputs, options=options)

    def locate(self, x: ArrayLike, y: ArrayLike) -> Locations:
        """OUTSIDE, INSIDE or BOUNDARY for each point."""
        return self._values("locate", np.uint8, (x, y))

    def contains(self, x: ArrayLike, y: ArrayLike) -> Bools:
        """Whether each point is inside or on the boundary."""
        return self._values("contains", np.bool_, (x, y))

    def owns(self, x: ArrayLike, y: ArrayLike) -> Bools:
        """`contains` with only left and bottom edges in, so a point of a tiling has one owner."""
        return self._values("owns", np.bool_, (x, y))

    def hit(self, x: ArrayLike, y: ArrayLike, radius: float) -> Bools:
        """Whether the filled polygon comes within the radius of each point."""
        return self._values("hit", np.bool_, (x, y), radius)

    def signed_distance(self, x: ArrayLike, y: ArrayLike) -> Floats:
        """The distance to the nearest edge: negative inside, and 0 only on the boundary."""
        return self._values("signed_distance", np.float64, (x, y))

    def locate_disc(self, x: ArrayLike, y: ArrayLike, radius: float) -> Locations:
        """BOUNDARY if an edge meets the closed disc. Otherwise all of it is INSIDE or OUTSIDE."""
        return self._values("locate_disc", np.uint8, (x, y), radius)

    def locate_rectangle(self, x0: float, y0: float, x1: float, y1: float) -> int:
        """`locate_disc` for the closed rectangle with these opposite corners."""
        return int(self._call("locate_rectangle", x0, y0, x1, y1))

    def locate_raster(
        self, x: float, y: float, step_x: float, step_y: float, width: int, height: int
    ) -> NDArray[np.uint8]:
        """An image whose [j, i] is `locate(x + i * step_x, y + j * step_y)`."""
        return self._raster(np.uint8, x, y, step_x, step_y, width, height)


def rings_locate(
    vertices: ArrayLike | Geo,
    x: float,
    y: float,
    ring_sizes: ArrayLike | None = None,
    fill_rule: int = constants.EVEN_ODD,
) -> int:
    """`Polygon.locate` without building anything, for a shape that is asked about only once."""
    out, rule = ctypes.c_uint8(), _views.integer("fill_rule", fill_rule)
    rings = _ring_views(vertices, ring_sizes)
    call_with_error("rings_locate", *rings, rule, x, y, ctypes.byref(out))
    return out.value


class Segments(HasEdges):
    """Numbered segments: an (m, 2) array of indices, or by default the vertices two at a time.

    `vertices` may also be GeoJSON lines or polygons, or have `__geo_interface__`.
    """

    _noun = "segments"

    def __init__(
        self, vertices: ArrayLike | Geo, edges: ArrayLike | None = None, **options: Unpack[Options]
    ) -> None:
        self._create("create", *segment_views(vertices, edges), options=options)

    @classmethod
    def from_path(cls, path: Path | str, tolerance: float, **options: Unpack[Options]) -> Self:
        """Flattens a path, or SVG path data. Each segment has the number of its command."""
        view = path_view(path)
        return cls.__new__(cls)._create("create_from_path", view, tolerance, options=options)

    @classmethod
    def from_outline(cls, polygon: Polygon, **options: Unpack[Options]) -> Self:
        """The parts of a polygon's edges that have the fill on one side only."""
        pointer = Polygon._pointer_of(polygon)
        return cls.__new__(cls)._create("create_from_outline", pointer, options=options)

    def nearest(self, x: ArrayLike, y: ArrayLike) -> Indices:
        """The lowest index among the nearest segments, or -1."""
        return self._values("nearest", np.int32, (x, y))

    def closest(self, x: ArrayLike, y: ArrayLike, max_distance: float = math.inf) -> Closest:
        """The nearest point of any segment, whose index is the answer's `edge`."""
        return self._record("closest", Closest, (x, y), max_distance)

    def hit(self, x: ArrayLike, y: ArrayLike, radius: float) -> Bools:
        """Whether a segment comes within the radius of each point."""
        return self._values("hit", np.bool_, (x, y), radius)

    def in_disc(self, x: float, y: float, radius: float) -> NDArray[np.int32]:
        """The segments that come within the radius, lowest first."""
        return self._list("in_disc", np.int32, x, y, radius)
