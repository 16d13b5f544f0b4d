"""Navmeshes and terrains."""

import math
from typing import Unpack

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _views
from ._geo import Geo
from ._handle import Immutable, Options, are_numbers
from ._mesh import face_views
from ._shapes import closest_flags
from .records import SurfacePoint


def _places(start: SurfacePoint) -> NDArray[np.void]:
    if not isinstance(start, SurfacePoint) or start.array.dtype != SurfacePoint.dtype:
        raise TypeError(
            f"expected a SurfacePoint from an earlier query, not {type(start).__name__}"
        )
    return np.require(start.array, requirements=["C", "A"])


class Surface(Immutable):
    """Faces in space, given as to Mesh but over an (n, 3) array. x and y span the ground."""

    _noun = "surface"

    def __init__(
        self,
        vertices: ArrayLike | Geo,
        faces: ArrayLike | None = None,
        *,
        ring_sizes: ArrayLike | None = None,
        ring_faces: ArrayLike | None = None,
        **options: Unpack[Options],
    ) -> None:
        views = face_views(vertices, faces, ring_sizes, ring_faces, dimensions=3)
        self._create("create", *views, options=options)

    def locate(
        self,
        x: ArrayLike,
        y: ArrayLike,
        z: ArrayLike,
        below: float = math.inf,
        above: float = math.inf,
    ) -> SurfacePoint:
        """The place straight over or under each point, nearest in height within the window."""
        return self._record("locate", SurfacePoint, (x, y, z), below, above)

    def closest(
        self,
        x: ArrayLike,
        y: ArrayLike,
        z: ArrayLike,
        max_distance: float = math.inf,
        *,
        f32: bool = False,
    ) -> SurfacePoint:
        """The nearest place in space. With `f32` it stays on the surface as a float32."""
        return self._record("closest", SurfacePoint, (x, y, z), max_distance, closest_flags(f32))

    def walk(
        self, start: SurfacePoint, x: ArrayLike, y: ArrayLike, *, step: float = 0, gap: float = 0
    ) -> SurfacePoint:
        """Follows the surface from each start straight towards (x, y), and gives where it ends.

        It climbs or drops at most `step`, and crosses cracks at most `gap` wide. It has arrived if
        the answer is found and its `edge` is -1.
        """
        places = _places(start)
        if places.ndim == 0 and are_numbers((x, y)):
            out = np.empty((), SurfacePoint.dtype)
            self._call("walk", places.ctypes, x, y, step, gap, out.ctypes)
        else:
            places, *targets = np.broadcast_arrays(places, *_views.broadcast((x, y)))
            places, out = np.ascontiguousarray(places), np.empty(places.shape, SurfacePoint.dtype)
            view = _views.points(targets)
            self._call_for_status("walk_batch", places.ctypes, view, step, gap, out.ctypes)
        return SurfacePoint(out)

    def nearest_wall(
        self,
        start: SurfacePoint,
        max_distance: float = math.inf,
        *,
        step: float = 0,
        gap: float = 0,
    ) -> SurfacePoint:
        """The nearest point, on each start's floor, of an edge that `walk` does not pass."""
        places = _places(start)
        out = np.empty(places.shape, SurfacePoint.dtype)
        rest = max_distance, step, gap, out.ctypes
        if places.ndim == 0:
            self._call("nearest_wall", places.ctypes, *rest)
        else:
            self._call_for_status("nearest_wall_batch", places.ctypes, places.size, *rest)
        return SurfacePoint(out)
