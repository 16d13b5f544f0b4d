"""Handles over sets of points. Their answers are indices into those points."""

from typing import ClassVar, SupportsIndex, Unpack

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _geo, _views
from ._geo import Geo
from ._handle import Immutable, Options, are_numbers
from ._record import Counts, Indices, Locations
from ._shapes import Polygon
from .records import CellEdge


class PointSet(Immutable):
    _dimensions: ClassVar[int] = 2

    def __init__(self, points: ArrayLike | Geo, **options: Unpack[Options]) -> None:
        """Takes an array with a row for each point, or all the positions of any geometries."""
        if _geo.is_geo(points):
            points = _geo.points(points, self._dimensions)
        self._create("create", _views.vertices(points, self._dimensions), options=options)


class Hull(PointSet):
    """The convex hull of an (n, 2) array of points."""

    _noun = "hull"

    def extreme(self, dx: ArrayLike, dy: ArrayLike) -> Indices:
        """The corner with the greatest dot product with each direction, or -1."""
        return self._values("extreme", np.int32, (dx, dy))

    def corners(self) -> NDArray[np.int32]:
        """The strict corners, anticlockwise from the one of least x, and then least y."""
        return self._list("corners", np.int32)


class Polyhedron(PointSet):
    """The convex hull of an (n, 3) array of points."""

    _noun = "polyhedron"
    _dimensions = 3

    def locate(self, x: ArrayLike, y: ArrayLike, z: ArrayLike) -> Locations:
        """OUTSIDE, INSIDE or BOUNDARY for each point."""
        return self._values("locate", np.uint8, (x, y, z))

    def extreme(self, dx: ArrayLike, dy: ArrayLike, dz: ArrayLike) -> Indices:
        """The corner with the greatest dot product with each direction, or -1."""
        return self._values("extreme", np.int32, (dx, dy, dz))

    def corners(self) -> NDArray[np.int32]:
        """The corners, in rising order."""
        return self._list("corners", np.int32)

    @property
    def face_count(self) -> int:
        """The number of faces. Each is a whole convex polygon, so a box has six."""
        return int(self._call("face_count"))

    def face(self, face: SupportsIndex) -> NDArray[np.int32]:
        """A face's corners, anticlockwise as seen from outside."""
        return self._list("face", np.int32, _views.bits("face", face))


class Sites(PointSet):
    """An (n, 2) array of points, prepared for nearest-site queries."""

    _noun = "sites"

    def nearest(self, x: ArrayLike, y: ArrayLike) -> Indices:
        """The lowest index among the nearest sites, or -1."""
        return self._values("nearest", np.int32, (x, y))

    def k_nearest(self, x: ArrayLike, y: ArrayLike, k: int) -> NDArray[np.int32]:
        """The k nearest sites, nearest first, along a new last axis. -1 fills spare places."""
        k = _views.integer("k", k)
        if are_numbers((x, y)):
            out = np.full(k, -1, np.int32)
            self._call("k_nearest", x, y, out.ctypes, k)
        else:
            axes = _views.broadcast((x, y))
            out = np.empty((*axes[0].shape, k), np.int32)
            self._call_for_status("k_nearest_batch", _views.points(axes), out.ctypes, k)
        return out

    def in_disc(self, x: float, y: float, radius: float) -> NDArray[np.int32]:
        """The sites in the closed disc, in no particular order."""
        return self._list("in_disc", np.int32, x, y, radius)

    def cell(self, site: SupportsIndex) -> CellEdge:
        """The edges of a site's Voronoi cell, anticlockwise."""
        return self._record_list("cell", CellEdge, _views.bits("site", site))


class Range(PointSet):
    """An (n, 2) array of points, prepared for counting and listing those in a closed region."""

    _noun = "range"

    def count(self, x0: float, y0: float, x1: float, y1: float) -> int:
        """How many points are in the rectangle with these opposite corners."""
        return int(self._call("count", x0, y0, x1, y1))

    def dominated(self, x: ArrayLike, y: ArrayLike) -> Counts:
        """How many points have neither coordinate greater than each query's."""
        return self._values("dominated", np.intp, (x, y))

    def in_rectangle(self, x0: float, y0: float, x1: float, y1: float) -> NDArray[np.int32]:
        """The points in the rectangle, in no particular order."""
        return self._list("in_rectangle", np.int32, x0, y0, x1, y1)

    def in_disc(self, x: float, y: float, radius: float) -> NDArray[np.int32]:
        """The points in the disc, in no particular order."""
        return self._list("in_disc", np.int32, x, y, radius)

    def in_polygon(self, polygon: Polygon) -> NDArray[np.int32]:
        """The points that the polygon contains, in no particular order."""
        return self._list("in_polygon", np.int32, Polygon._pointer_of(polygon))
