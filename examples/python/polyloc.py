"""polyloc for NumPy: polygons and triangle meshes. Arrays are read where they lie, without copies.

The library is the file that POLYLOC_LIBRARY names, or else the one that the system finds.

>>> Polygon([(0, 0), (4, 0), (0, 4)]).contains([1, 3], [1, 3])
array([ True, False])
"""

import ctypes
import ctypes.util
import os
import weakref
from ctypes import POINTER, c_char, c_double, c_size_t, c_uint32, c_uint64, c_void_p
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, DTypeLike, NDArray

OUTSIDE, INSIDE, BOUNDARY = 0, 1, 2
EVEN_ODD, NON_ZERO = 0, 1
NONE = 0xFFFFFFFF
F64, F32, I32 = 0, 1, 2
INDEX_U16, INDEX_U32, INDEX_U64, INDEX_I32, INDEX_I64 = 1, 2, 3, 4, 5

_SCALARS: dict[np.dtype[Any], int] = {np.dtype("f8"): F64, np.dtype("f4"): F32, np.dtype("i4"): I32}
_INTEGERS: dict[np.dtype[Any], int] = {
    np.dtype("u2"): INDEX_U16,
    np.dtype("u4"): INDEX_U32,
    np.dtype("u8"): INDEX_U64,
    np.dtype("i4"): INDEX_I32,
    np.dtype("i8"): INDEX_I64,
}


class polyloc_points(ctypes.Structure):
    _fields_ = (
        ("x", c_void_p),
        ("y", c_void_p),
        ("z", c_void_p),
        ("count", c_size_t),
        ("stride", c_size_t),
        ("type", c_uint32),
    )


class polyloc_indices(ctypes.Structure):
    _fields_ = (("data", c_void_p), ("count", c_size_t), ("stride", c_size_t), ("type", c_uint32))


class polyloc_faces(ctypes.Structure):
    _fields_ = (
        ("indices", polyloc_indices),
        ("ring_sizes", polyloc_indices),
        ("ring_faces", polyloc_indices),
        ("ring_size", c_uint32),
    )


class polyloc_options(ctypes.Structure):
    _fields_ = (
        ("size", c_uint32),
        ("method", c_uint32),
        ("fill_rule", c_uint32),
        ("flags", c_uint32),
        ("max_bytes", c_uint64),
    )


class polyloc_error(ctypes.Structure):
    _fields_ = (
        ("x", c_double),
        ("y", c_double),
        ("status", c_uint32),
        ("element_kind", c_uint32),
        ("element", c_uint32 * 3),
        ("message", c_char * 220),
    )


_POINTS = POINTER(polyloc_points)
_BUILT = (POINTER(polyloc_options), POINTER(c_void_p), POINTER(polyloc_error))
_BATCH = (c_uint32, c_void_p, _POINTS, c_void_p)
# Each function's result, then its parameters.
SIGNATURES: dict[str, tuple[Any, ...]] = {
    "polyloc_polygon_create": (c_uint32, _POINTS, POINTER(polyloc_indices), *_BUILT),
    "polyloc_polygon_locate_batch": _BATCH,
    "polyloc_polygon_contains_batch": _BATCH,
    "polyloc_polygon_free": (None, c_void_p),
    "polyloc_mesh_create": (c_uint32, _POINTS, POINTER(polyloc_faces), *_BUILT),
    "polyloc_mesh_locate_batch": _BATCH,
    "polyloc_mesh_free": (None, c_void_p),
}

_path = os.environ.get("POLYLOC_LIBRARY") or ctypes.util.find_library("polyloc")
if not _path:
    raise ImportError("polyloc's shared library was not found: set POLYLOC_LIBRARY to its path")
_library = ctypes.CDLL(_path)
for _name, (_result, *_parameters) in SIGNATURES.items():
    getattr(_library, _name).restype = _result
    getattr(_library, _name).argtypes = _parameters


class Error(ValueError):
    """The library refused the input."""


def _points(x: NDArray[Any], y: NDArray[Any]) -> polyloc_points:
    """Copies only what the library cannot read: other types, and unequal or backward strides."""
    x, y = x.reshape(-1), y.reshape(-1)
    if x.dtype != y.dtype or x.dtype not in _SCALARS or not 0 < x.strides[0] == y.strides[0]:
        x, y = np.array(x, np.float64), np.array(y, np.float64)
    stride = x.strides[0] or x.itemsize
    view = polyloc_points(x.ctypes.data, y.ctypes.data, None, len(x), stride, _SCALARS[x.dtype])
    view.keep_alive = x, y
    return view


def _vertices(vertices: ArrayLike) -> polyloc_points:
    array = np.asarray(vertices)
    if array.ndim != 2 or array.shape[1] != 2:
        raise ValueError(f"vertices must have the shape (n, 2), not {array.shape}")
    return _points(array[:, 0], array[:, 1])


def _indices(values: ArrayLike) -> polyloc_indices:
    array = np.ascontiguousarray(values).reshape(-1)
    if array.dtype not in _INTEGERS:
        array = array.astype(np.int64, casting="safe" if array.size else "unsafe")
    view = polyloc_indices(array.ctypes.data, len(array), 0, _INTEGERS[array.dtype])
    view.keep_alive = array
    return view


class _Handle:
    def __init__(self, noun: str, fill_rule: int, *inputs: ctypes.Structure | None) -> None:
        self._handle, error = c_void_p(), polyloc_error()
        options = polyloc_options(ctypes.sizeof(polyloc_options), fill_rule=fill_rule)
        if getattr(_library, f"polyloc_{noun}_create")(*inputs, options, self._handle, error):
            raise Error(error.message.decode())
        weakref.finalize(self, getattr(_library, f"polyloc_{noun}_free"), self._handle)

    def _ask(self, call: Any, x: ArrayLike, y: ArrayLike, result: DTypeLike) -> NDArray[Any]:
        xs, ys = np.broadcast_arrays(x, y)
        out = np.empty(xs.shape, result)
        if status := call(self._handle, _points(xs, ys), out.ctypes.data):
            raise Error(f"the batch failed with status {status}")
        return out


class Polygon(_Handle):
    """Rings that follow one another in an (n, 2) array. By default there is one."""

    def __init__(
        self, vertices: ArrayLike, ring_sizes: ArrayLike | None = None, fill_rule: int = EVEN_ODD
    ) -> None:
        sizes = None if ring_sizes is None else _indices(ring_sizes)
        super().__init__("polygon", fill_rule, _vertices(vertices), sizes)

    def locate(self, x: ArrayLike, y: ArrayLike) -> NDArray[np.uint8]:
        """OUTSIDE, INSIDE or BOUNDARY for each point."""
        return self._ask(_library.polyloc_polygon_locate_batch, x, y, np.uint8)

    def contains(self, x: ArrayLike, y: ArrayLike) -> NDArray[np.bool_]:
        """Whether each point is inside or on the boundary."""
        return self._ask(_library.polyloc_polygon_contains_batch, x, y, np.bool_)


class Mesh(_Handle):
    """Faces of k corners each: an (m, k) array of indices into an (n, 2) array."""

    def __init__(self, vertices: ArrayLike, faces: ArrayLike) -> None:
        corners = np.asarray(faces)
        if corners.ndim != 2:
            raise ValueError(f"faces must have the shape (m, k), not {corners.shape}")
        indices = _indices(corners)
        view = polyloc_faces(indices, ring_size=corners.shape[1])
        super().__init__("mesh", EVEN_ODD, _vertices(vertices), view)

    def locate(self, x: ArrayLike, y: ArrayLike) -> NDArray[np.int32]:
        """The lowest face that contains each point, or -1."""
        return self._ask(_library.polyloc_mesh_locate_batch, x, y, np.int32)
