"""Reads GeoJSON mappings, and anything with `__geo_interface__`, into arrays."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any, Protocol, TypeAlias

import numpy as np
from numpy.typing import NDArray

from . import _views


class HasGeoInterface(Protocol):
    @property
    def __geo_interface__(self) -> Any: ...


Geometry: TypeAlias = HasGeoInterface | Mapping[str, Any]
Geo: TypeAlias = Geometry | Sequence[Geometry]
Coordinates: TypeAlias = NDArray[np.float64]

# Each type of collection, and the key of its members.
_COLLECTIONS = {"FeatureCollection": "features", "GeometryCollection": "geometries"}
_AREAS = ("Polygon",)
_LINES = ("LineString", "LinearRing", *_AREAS)
_ANY = ("Point", *_LINES)


def _is_geometry(source: object) -> bool:
    # Asking the type first spares computing the interface.
    has_interface = hasattr(type(source), "__geo_interface__")
    return has_interface or isinstance(source, Mapping) or hasattr(source, "__geo_interface__")


def is_geo(source: object) -> bool:
    """Whether this is a geometry, a feature, a collection, or a sequence of those."""
    if isinstance(source, np.ndarray):
        return source.dtype == object and source.ndim == 1 and _is_geometry(next(iter(source), 0))
    if _is_geometry(source):
        return True
    return isinstance(source, Sequence) and len(source) > 0 and _is_geometry(source[0])


def _mapping(source: Any) -> Mapping[str, Any]:
    """A feature stands for its geometry, and a missing geometry for an empty collection."""
    if source is None:
        return {"type": "GeometryCollection", "geometries": []}
    mapping = getattr(source, "__geo_interface__", source)
    if not isinstance(mapping, Mapping) or not isinstance(mapping.get("type"), str):
        raise TypeError(f"{type(source).__name__} is not a geometry: it has no GeoJSON type")
    return _mapping(mapping.get("geometry")) if mapping["type"] == "Feature" else mapping


def _members(source: Any) -> list[Mapping[str, Any]]:
    """The members of a collection or a sequence. Anything else is its own only member."""
    if not _is_geometry(source):
        return [_mapping(member) for member in source]
    mapping = _mapping(source)
    key = _COLLECTIONS.get(mapping["type"])
    return [_mapping(member) for member in mapping[key]] if key else [mapping]


def _leaves(member: Mapping[str, Any]) -> list[Mapping[str, Any]]:
    if member["type"] not in _COLLECTIONS:
        return [member]
    return [leaf for each in _members(member) for leaf in _leaves(each)]


def _chains(
    member: Mapping[str, Any], kinds: Sequence[str], dimensions: int
) -> Iterator[tuple[Coordinates, bool]]:
    """Each run of positions, and whether it is a ring. A ring does not repeat its first vertex."""
    for leaf in _leaves(member):
        kind = leaf["type"].removeprefix("Multi")
        if kind not in kinds:
            raise TypeError(f"expected {' or '.join(kinds)}, not {leaf['type']}")
        for part in [leaf["coordinates"]] if kind == leaf["type"] else leaf["coordinates"]:
            if len(part) == 0:
                continue
            for positions in {"Point": [[part]], "Polygon": part}.get(kind, [part]):
                if len(positions) == 0:
                    continue
                chain = _views.doubles(positions)
                if chain.ndim != 2 or chain.shape[1] < dimensions:
                    raise ValueError(f"each position of the {kind} needs {dimensions} coordinates")
                chain, is_ring = chain[:, :dimensions], kind in ("Polygon", "LinearRing")
                repeats = is_ring and len(chain) > 1 and np.array_equal(chain[0], chain[-1])
                yield (chain[:-1] if repeats else chain), is_ring


def _joined(chains: list[Coordinates], dimensions: int = 2) -> Coordinates:
    return np.concatenate(chains) if chains else np.empty((0, dimensions))


def rings(source: object) -> tuple[Coordinates, list[int]]:
    """The vertices and ring sizes of one Polygon or MultiPolygon."""
    leaves = [leaf for member in _members(source) for leaf in _leaves(member)]
    if len(leaves) > 1:
        # Where they overlapped, the fill rule would silently make holes.
        raise ValueError("a Polygon takes one geometry: unite these, or make a Mesh of them")
    chains = [chain for leaf in leaves for chain, _ in _chains(leaf, _AREAS, 2)]
    return _joined(chains), [len(chain) for chain in chains]


def faces(source: object, dimensions: int) -> tuple[Coordinates, list[int], list[int]]:
    """The vertices, ring sizes and ring faces that make member i into face i."""
    chains, ring_faces = [], []
    for face, member in enumerate(_members(source)):
        for chain, _ in _chains(member, _AREAS, dimensions):
            chains.append(chain)
            ring_faces.append(face)
    return _joined(chains, dimensions), [len(chain) for chain in chains], ring_faces


def segments(source: object) -> Coordinates:
    """The start and then the end of each segment of the lines and rings."""
    ends = []
    for member in _members(source):
        for chain, is_ring in _chains(member, _LINES, 2):
            walk = np.concatenate([chain, chain[:1]]) if is_ring else chain
            ends.append(np.repeat(walk, 2, axis=0)[1:-1])
    return _joined(ends)


def points(source: object, dimensions: int) -> Coordinates:
    """Every position, in order."""
    members, chains = _members(source), []
    for number, member in enumerate(members):
        found = [chain for chain, _ in _chains(member, _ANY, dimensions)]
        if not found and len(members) > 1:
            raise ValueError(f"geometry {number} is empty, which would renumber those after it")
        chains += found
    return _joined(chains, dimensions)
