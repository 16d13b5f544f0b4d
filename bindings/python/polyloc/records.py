"""The answers that have several fields. Generated from polyloc.h by generate.py."""

import numpy as np

from ._record import Bools, Floats, Ids, Indices, Record

__all__ = [
    "Cast",
    "CellEdge",
    "Closest",
    "Corner",
    "CornerWeight",
    "Feature",
    "HierarchyTriangle",
    "Hit",
    "SurfacePoint",
    "Swept",
    "Weights",
]


class Cast(Record):
    """The header's polyloc_cast."""

    #: The point's x. It is exact at a vertex or at an end of the cast. Elsewhere it is rounded, and
    #: so may be a little to either side of the edge.
    x: Floats
    #: Its y.
    y: Floats
    #: How far along the cast it is, from 0 to 1, to within 1e-12. It is 0 only at the start.
    t: Floats
    #: The x of the edge's unit normal, on the side of the start. From the edge's own line it
    #: opposes the cast, and along that line or at an edge of no length it points straight back. A
    #: cast of no length gets the normal to the edge's left, or (1, 0) if neither has a length.
    normal_x: Floats
    #: Its y.
    normal_y: Floats
    #: The lowest-numbered face that has that edge; 0 for a polygon; -1 for segments.
    face: Indices
    #: The lowest-numbered of the edges or segments through the point.
    edge: Indices

    dtype = np.dtype(
        [
            ("x", "f8"),
            ("y", "f8"),
            ("t", "f8"),
            ("normal_x", "f8"),
            ("normal_y", "f8"),
            ("face", "i4"),
            ("edge", "i4"),
        ],
        align=True,
    )

    @property
    def found(self) -> Bools:
        return ~np.isnan(self.x)


class CellEdge(Record):
    """The header's polyloc_cell_edge."""

    #: The x of its start.
    x0: Floats
    #: The y of its start.
    y0: Floats
    #: The x of its end.
    x1: Floats
    #: The y of its end.
    y1: Floats
    #: The x of the way that it runs, not normalised.
    dx: Floats
    #: The y of that way.
    dy: Floats
    #: The lowest index among the sites across it.
    neighbour: Indices
    #: CELL_ bits.
    flags: Indices

    dtype = np.dtype(
        [
            ("x0", "f8"),
            ("y0", "f8"),
            ("x1", "f8"),
            ("y1", "f8"),
            ("dx", "f8"),
            ("dy", "f8"),
            ("neighbour", "i4"),
            ("flags", "i4"),
        ],
        align=True,
    )


class Closest(Record):
    """The header's polyloc_closest."""

    #: The x of a representable point close to the true nearest one. A polygon or a mesh contains
    #: it: it is the query itself when that is contained, and otherwise within a few ulps of the
    #: nearest edge. On a sliver thinner than an ulp it may be as far along as that edge's end.
    x: Floats
    #: Its y.
    y: Floats
    #: The distance to the true nearest point; 0 only if that is the query.
    distance: Floats
    #: Mesh.locate at (x, y); 0 for a polygon; -1 for segments.
    face: Indices
    #: The lowest-numbered of the nearest edges or segments; -1 if a polygon or a mesh contains the
    #: query.
    edge: Indices

    dtype = np.dtype(
        [
            ("x", "f8"),
            ("y", "f8"),
            ("distance", "f8"),
            ("face", "i4"),
            ("edge", "i4"),
        ],
        align=True,
    )

    @property
    def found(self) -> Bools:
        return ~np.isnan(self.x)


class Corner(Record):
    """The header's polyloc_corner."""

    #: The index of the vertex there.
    vertex: Indices
    #: The number of the edge that starts there.
    edge: Indices
    #: Which of the face's rings it is in, from 0.
    ring: Indices

    dtype = np.dtype(
        [
            ("vertex", "i4"),
            ("edge", "i4"),
            ("ring", "i4"),
        ],
        align=True,
    )


class CornerWeight(Record):
    """The header's polyloc_corner_weight."""

    #: The corner's share.
    weight: Floats
    #: The index of the vertex there.
    vertex: Indices
    #: The number of the edge that starts there.
    edge: Indices

    dtype = np.dtype(
        [
            ("weight", "f8"),
            ("vertex", "i4"),
            ("edge", "i4"),
        ],
        align=True,
    )


class Feature(Record):
    """The header's polyloc_feature."""

    #: A FEATURE_ constant.
    kind: Indices
    #: That face, or -1.
    face: Indices
    #: The lowest-numbered of its edges through the point, or -1.
    edge: Indices
    #: The lowest index among its vertices at the point, or -1.
    vertex: Indices

    dtype = np.dtype(
        [
            ("kind", "i4"),
            ("face", "i4"),
            ("edge", "i4"),
            ("vertex", "i4"),
        ],
        align=True,
    )

    @property
    def found(self) -> Bools:
        return self.face != -1


class HierarchyTriangle(Record):
    """The header's polyloc_hierarchy_triangle."""

    #: With y, the corners, anticlockwise. Below the last level, corner 0 is the vertex whose
    #: removal ends the triangle.
    x: Floats
    y: Floats
    #: Bit i is set if corner i is at infinity. Its x and y are then a direction: (-1, 0), (0, -1)
    #: or (0, 1). A side from a vertex to such a corner is the ray in that direction.
    far_corners: Indices
    #: The face that a triangle of level 0 lies in, or -1. -1 for any other.
    face: Indices
    #: The triangle is part of every level from first_level to last_level.
    first_level: Indices
    last_level: Indices

    dtype = np.dtype(
        [
            ("x", "f8", 3),
            ("y", "f8", 3),
            ("far_corners", "i4"),
            ("face", "i4"),
            ("first_level", "i4"),
            ("last_level", "i4"),
        ],
        align=True,
    )


class Hit(Record):
    """The header's polyloc_hit."""

    #: Its id in the scene, which is never 0.
    item: Ids
    #: The caller's id for it.
    user: Ids

    dtype = np.dtype(
        [
            ("item", "u8"),
            ("user", "u8"),
        ],
        align=True,
    )

    @property
    def found(self) -> Bools:
        return self.item != 0


class SurfacePoint(Record):
    """The header's polyloc_surface_point."""

    #: The face lies exactly over or under (x, y).
    x: Floats
    #: See x.
    y: Floats
    #: The face's height there, rounded. It is exact on a level face.
    z: Floats
    #: Not negative. Each call says what it measures.
    distance: Floats
    #: The point as a mix of the vertices. They are not negative, and add up to 1 within rounding.
    weight: Floats
    #: The vertices of the triangle, in the face, that holds the point.
    vertex: Indices
    #: The face's number.
    face: Indices
    #: The edge of the face that stopped a walk or is the nearest wall, numbered as in a mesh.
    #: Otherwise -1.
    edge: Indices

    dtype = np.dtype(
        [
            ("x", "f8"),
            ("y", "f8"),
            ("z", "f8"),
            ("distance", "f8"),
            ("weight", "f8", 3),
            ("vertex", "i4", 3),
            ("face", "i4"),
            ("edge", "i4"),
            ("reserved", "i4"),
        ],
        align=True,
    )

    @property
    def found(self) -> Bools:
        return self.face != -1


class Swept(Record):
    """The header's polyloc_swept."""

    #: What Mesh.locate would give.
    face: Indices
    #: The lowest-numbered edge through the point, or -1.
    edge: Indices

    dtype = np.dtype(
        [
            ("face", "i4"),
            ("edge", "i4"),
        ],
        align=True,
    )

    @property
    def found(self) -> Bools:
        return self.face != -1


class Weights(Record):
    """The header's polyloc_weights."""

    #: Each is within 1e-12 of the truth, not negative, and 0 exactly on the opposite edge. They add
    #: up to 1 within rounding.
    weight: Floats
    #: The index of the vertex that each weighs.
    vertex: Indices
    #: The face that Mesh.locate gives.
    face: Indices

    dtype = np.dtype(
        [
            ("weight", "f8", 3),
            ("vertex", "i4", 3),
            ("face", "i4"),
        ],
        align=True,
    )

    @property
    def found(self) -> Bools:
        return self.face != -1
