"""Numbered faces in the plane: meshes, diagrams, and the sweep that needs no handle."""

from collections.abc import Sequence, Sized
from typing import Any, Self, SupportsIndex, Unpack

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _geo, _views
from ._declarations import polyloc_edges, polyloc_faces, polyloc_indices, polyloc_points
from ._geo import Geo
from ._handle import Immutable, Options, options_view
from ._library import call_with_error
from ._record import Indices
from ._shapes import Area, segment_views
from .records import Corner, CornerWeight, Feature, HierarchyTriangle, Swept, Weights


def _face_numbers(values: ArrayLike | None) -> polyloc_indices:
    """Answers are int32, in which a greater face number would read as negative."""
    view = _views.indices(values)
    if view.count:
        numbers = view.keep_alive
        if int(numbers.max()) >= 2**31:
            # NONE, or all the bits of any type, is no face.
            for number in np.unique(numbers[numbers >= 2**31]).tolist():
                if number not in (2**32 - 1, 2**64 - 1):
                    _views.integer("a face number", number, stop=2**31)
    return view


def _is_ragged(faces: Any) -> bool:
    return isinstance(faces, Sequence) and len({len(f) for f in faces if isinstance(f, Sized)}) > 1


def face_views(
    vertices: ArrayLike | Geo,
    faces: Any,
    ring_sizes: ArrayLike | None,
    ring_faces: ArrayLike | None,
    dimensions: int = 2,
) -> tuple[polyloc_points, polyloc_faces]:
    ring_size = 0
    if _geo.is_geo(vertices):
        if not (faces is ring_sizes is ring_faces is None):
            raise TypeError("geometries have faces of their own, so they take no others")
        vertices, ring_sizes, ring_faces = _geo.faces(vertices, dimensions)
    elif ring_sizes is None and _is_ragged(faces):
        faces, ring_sizes = [corner for f in faces for corner in f], [len(f) for f in faces]
    elif ring_sizes is None and faces is not None:
        faces = np.asarray(faces)
        if faces.ndim != 2 and faces.shape != (0,):
            raise ValueError(f"faces must have the shape (m, k), not {faces.shape}")
        ring_size = _views.integer("the number of corners", faces.shape[-1])
    parts = _views.indices(faces), _views.indices(ring_sizes), _face_numbers(ring_faces)
    view = polyloc_faces(*parts, ring_size)
    view.keep_alive = parts
    return _views.vertices(vertices, dimensions), view


def _edge_view(
    edges: ArrayLike | None, left_faces: ArrayLike, right_faces: ArrayLike | None
) -> polyloc_edges:
    parts = _views.pairs(edges), _face_numbers(left_faces), _face_numbers(right_faces)
    view = polyloc_edges(*parts)
    view.keep_alive = parts
    return view


class Mesh(Area):
    """Faces of k corners each: an (m, k) array of indices into an (n, 2) array.

    `faces` may also be lists of different lengths, or flat with `ring_sizes`. If it is None, the
    vertices are taken in order. `ring_faces` gives each ring's face, so that faces can have holes.

    `vertices` may instead be a collection or a sequence of geometries. Geometry i is then face i.
    """

    _noun = "mesh"

    def __init__(
        self,
        vertices: ArrayLike | Geo,
        faces: ArrayLike | None = None,
        *,
        ring_sizes: ArrayLike | None = None,
        ring_faces: ArrayLike | None = None,
        **options: Unpack[Options],
    ) -> None:
        views = face_views(vertices, faces, ring_sizes, ring_faces)
        self._create("create", *views, options=options)

    @classmethod
    def from_edges(
        cls,
        vertices: ArrayLike,
        edges: ArrayLike | None,
        left_faces: ArrayLike,
        right_faces: ArrayLike | None = None,
        **options: Unpack[Options],
    ) -> Self:
        """Directed edges in any order, with the face on each side, or -1 for the outside."""
        views = _views.vertices(vertices), _edge_view(edges, left_faces, right_faces)
        return cls.__new__(cls)._create("create_from_edges", *views, options=options)

    @classmethod
    def from_segments(
        cls, vertices: ArrayLike | Geo, edges: ArrayLike | None = None, **options: Unpack[Options]
    ) -> Self:
        """The regions that segments enclose. They are given as to Segments, and must not cross."""
        views = segment_views(vertices, edges)
        return cls.__new__(cls)._create("create_from_segments", *views, options=options)

    @classmethod
    def from_lines(
        cls,
        vertices: ArrayLike | Geo,
        edges: ArrayLike | None = None,
        *,
        gap: float = 0,
        **options: Unpack[Options],
    ) -> Self:
        """`from_segments` for lines that may cross. Loose ends join a line within `gap`."""
        views = segment_views(vertices, edges)
        return cls.__new__(cls)._create("create_from_lines", *views, gap, options=options)

    def locate(self, x: ArrayLike, y: ArrayLike) -> Indices:
        """The lowest face that contains each point, or -1."""
        return self._values("locate", np.int32, (x, y))

    def owner(self, x: ArrayLike, y: ArrayLike) -> Indices:
        """`locate` with only left and bottom edges in, so a point of a tiling has one owner."""
        return self._values("owner", np.int32, (x, y))

    def locate_raster(
        self, x: float, y: float, step_x: float, step_y: float, width: int, height: int
    ) -> NDArray[np.int32]:
        """An image whose [j, i] is `locate(x + i * step_x, y + j * step_y)`."""
        return self._raster(np.int32, x, y, step_x, step_y, width, height)

    def locate_all(self, x: float, y: float) -> NDArray[np.int32]:
        """All the faces that contain the point. It scans without FLAG_INDEX_ALL_FACES."""
        return self._list("locate_all", np.int32, x, y)

    def feature(self, x: ArrayLike, y: ArrayLike) -> Feature:
        """Whether each point is in a face's interior, on an edge or at a vertex, and which."""
        return self._record("feature", Feature, (x, y))

    def barycentric(self, x: ArrayLike, y: ArrayLike) -> Weights:
        """Each point as a mix of the vertices of its face, if that is a triangle."""
        return self._record("barycentric", Weights, (x, y))

    def face_weights(self, face: SupportsIndex, x: float, y: float) -> CornerWeight:
        """A weight for each corner of any face, or none if it does not contain the point."""
        return self._record_list("face_weights", CornerWeight, _views.bits("face", face), x, y)

    def edge_below(self, x: ArrayLike, y: ArrayLike) -> Indices:
        """The first edge at or straight below each point, or -1. See FLAG_INDEX_RAYS."""
        return self._values("edge_below", np.int32, (x, y))

    def edge_above(self, x: ArrayLike, y: ArrayLike) -> Indices:
        """The first edge at or straight above each point, or -1. See FLAG_INDEX_RAYS."""
        return self._values("edge_above", np.int32, (x, y))

    @property
    def face_count(self) -> int:
        """How many different face numbers there are."""
        return int(self._call("face_count"))

    def face_corners(self, face: SupportsIndex) -> Corner:
        """A face's corners, ring after ring."""
        return self._record_list("face_corners", Corner, _views.bits("face", face))

    def vertices(self) -> NDArray[np.float64]:
        """The vertices that were given, and then any that `from_lines` made, as an (n, 2) array."""
        return self._list("vertices", np.dtype((np.float64, 2)))

    def hierarchy_trace(self, x: float, y: float) -> HierarchyTriangle:
        """The triangles that locating the point passes through, under the method HIERARCHY."""
        return self._record_list("hierarchy_trace", HierarchyTriangle, x, y)

    def hierarchy_level(self, level: int) -> HierarchyTriangle:
        """The triangles of one level, under the method HIERARCHY."""
        return self._record_list("hierarchy_level", HierarchyTriangle, _views.bits("level", level))


def sweep_locate(
    vertices: ArrayLike | Geo,
    faces: ArrayLike | None,
    x: ArrayLike,
    y: ArrayLike,
    *,
    ring_sizes: ArrayLike | None = None,
    ring_faces: ArrayLike | None = None,
    **options: Unpack[Options],
) -> Swept:
    """Locates all the points in one sweep over faces that are given as to Mesh, with no handle."""
    mesh, axes = face_views(vertices, faces, ring_sizes, ring_faces), _views.broadcast((x, y))
    out = np.empty(axes[0].shape, Swept.dtype)
    call_with_error("sweep_locate", *mesh, _views.points(axes), options_view(options), out.ctypes)
    return Swept(out)


class Diagram(Immutable):
    """A subdivision of the whole plane, with edges as in `Mesh.from_edges`.

    `open_ends` has CELL_OPEN_START and CELL_OPEN_END bits for each edge. They make it run on for
    ever past that vertex.
    """

    _noun = "diagram"

    def __init__(
        self,
        vertices: ArrayLike,
        edges: ArrayLike | None,
        left_faces: ArrayLike,
        right_faces: ArrayLike | None = None,
        open_ends: ArrayLike | None = None,
        **options: Unpack[Options],
    ) -> None:
        points, sides = _views.vertices(vertices), _edge_view(edges, left_faces, right_faces)
        ends = None
        if open_ends is not None:
            # The library takes this array without a length.
            count = (points.count if edges is None else sides.indices.count) // 2
            array = _views.integers("an open end", open_ends, np.uint8)
            if array.shape != (count,):
                raise ValueError(f"open_ends must have the shape ({count},), not {array.shape}")
            ends = array.ctypes
        self._create("create", points, sides, ends, options=options)

    def locate(self, x: ArrayLike, y: ArrayLike) -> Indices:
        """The lowest face whose closure holds each point, or -1."""
        return self._values("locate", np.int32, (x, y))
