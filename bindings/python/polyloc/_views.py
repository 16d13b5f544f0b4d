"""Turns Python values into the C ABI's arguments, and refuses any that it would misread.

A view holds raw addresses, so each keeps the arrays behind them in its attribute `keep_alive`.
"""

import operator
from collections.abc import Sequence
from typing import Any, SupportsIndex

import numpy as np
from numpy.typing import ArrayLike, DTypeLike, NDArray

from . import constants
from ._declarations import polyloc_indices, polyloc_points, polyloc_raster

_SCALARS: dict[np.dtype[Any], int] = {
    np.dtype("f8"): constants.F64,
    np.dtype("f4"): constants.F32,
    np.dtype("i4"): constants.I32,
}
_INTEGERS: dict[np.dtype[Any], int] = {
    np.dtype("u2"): constants.INDEX_U16,
    np.dtype("u4"): constants.INDEX_U32,
    np.dtype("u8"): constants.INDEX_U64,
    np.dtype("i4"): constants.INDEX_I32,
    np.dtype("i8"): constants.INDEX_I64,
}


def integer(name: str, value: SupportsIndex, start: int = 0, stop: int = 2**32) -> int:
    """ctypes would wrap an integer that is out of range, without a word."""
    number = operator.index(value)
    if not start <= number < stop:
        raise ValueError(f"{name} must be from {start} to {stop - 1}, not {number}")
    return number


def bits(name: str, value: SupportsIndex) -> int:
    """A uint32_t that may be written as negative, like the index -1 or the mask ~4."""
    return integer(name, value, -(2**31)) % 2**32


def real_array(values: object) -> NDArray[Any]:
    array = np.asarray(values)
    if array.dtype.kind == "O":
        # Unlike astype, float() refuses None.
        return np.array([float(each) for each in array.flat]).reshape(array.shape)
    if array.dtype.kind not in "biuf":
        raise TypeError(f"expected real numbers, not {array.dtype}")
    return array


def doubles(values: ArrayLike) -> NDArray[np.float64]:
    return np.asarray(real_array(values), np.float64, order="C")


def integers(name: str, values: ArrayLike, dtype: DTypeLike) -> NDArray[Any]:
    """A packed array of exactly this type."""
    if isinstance(values, np.ndarray) and values.dtype.kind in "iu":
        array = values
        extremes = [array.min(), array.max()] if array.size else []
    else:
        # NumPy would make floats of a list that has integers on both sides of 2**63.
        array = np.array(values, object)
        extremes = list(array.flat)
    limits = np.iinfo(np.dtype(dtype).name)
    for value in extremes:
        integer(name, value, limits.min, limits.max + 1)
    return np.asarray(array, dtype, order="C")


def points(axes: Sequence[NDArray[Any]]) -> polyloc_points:
    """Copies only what the library cannot read: other types, and unequal or backward strides."""
    axes = [axis.reshape(-1) for axis in axes]
    dtype, stride = axes[0].dtype, axes[0].strides[0]
    is_uniform = all(axis.dtype == dtype and axis.strides[0] == stride for axis in axes)
    if not is_uniform or dtype not in _SCALARS or stride < dtype.itemsize:
        axes = [np.ascontiguousarray(axis, np.float64) for axis in axes]
        dtype, stride = axes[0].dtype, axes[0].itemsize
    addresses = (axis.ctypes.data for axis in axes)
    view = polyloc_points(*addresses, count=len(axes[0]), stride=stride, type=_SCALARS[dtype])
    view.keep_alive = axes
    return view


def broadcast(coordinates: Sequence[ArrayLike]) -> Sequence[NDArray[Any]]:
    return np.broadcast_arrays(*map(real_array, coordinates))


def vertices(rows: object, dimensions: int = 2) -> polyloc_points:
    array = real_array(rows)
    if array.shape == (0,):
        array = array.reshape(0, dimensions)
    if array.ndim != 2 or array.shape[1] != dimensions:
        raise ValueError(f"vertices must have the shape (n, {dimensions}), not {array.shape}")
    return points(list(array.T))


def indices(values: ArrayLike | None) -> polyloc_indices:
    """None gives an absent view."""
    if values is None:
        return polyloc_indices()
    array = np.asarray(values).reshape(-1)
    if array.size and array.dtype.kind not in "biu":
        raise TypeError(f"indices must be integers, not {array.dtype}")
    if array.dtype not in _INTEGERS:
        array = integers("an index", array, np.int64)
    elif array.strides[0] < array.itemsize:
        array = array.copy()
    view = polyloc_indices(array.ctypes.data, len(array), array.strides[0], _INTEGERS[array.dtype])
    view.keep_alive = array
    return view


def pairs(values: ArrayLike | None) -> polyloc_indices:
    """The two ends of each edge, as rows or one after another."""
    array = None if values is None else np.asarray(values)
    if array is not None and array.shape[1:] not in ((), (2,)):
        raise ValueError(f"edges must have the shape (m, 2), not {array.shape}")
    return indices(array)


def raster(
    x: float, y: float, step_x: float, step_y: float, width: int, height: int
) -> polyloc_raster:
    return polyloc_raster(x, y, step_x, step_y, integer("width", width), integer("height", height))


def byte_array(data: Any) -> NDArray[np.uint8]:
    """The memoryview stops the exporter from being closed or resized while the array lives."""
    view = memoryview(data)
    if not view.c_contiguous:
        raise ValueError("the bytes must be contiguous")
    return np.frombuffer(view, np.uint8)
