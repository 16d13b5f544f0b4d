"""Scenes of overlapping shapes."""

import ctypes
import math
import threading
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any, NoReturn, SupportsIndex, Unpack

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _views
from ._declarations import polyloc_item, polyloc_transform
from ._handle import Handle, Options, Pointer
from ._library import Error, call_with_error
from ._record import Counts, Floats
from ._shapes import Polygon, Segments
from .constants import ALL_LAYERS, SELECT_TOUCHING
from .records import Cast, Hit

_IDENTITY = (1.0, 0.0, 0.0, 1.0, 0.0, 0.0)
_ITEM = np.dtype(
    [("transform", "f8", 6), ("half_width", "f8"), ("user", "u8"), ("z", "i4"), ("layers", "u4")]
)
assert _ITEM.itemsize == ctypes.sizeof(polyloc_item)


@dataclass(frozen=True)
class Item:
    """How a shape is shown. The fields are the keywords of `Scene.insert`."""

    transform: tuple[float, ...]
    half_width: float
    user: int
    z: int
    layers: int


class _Loans:
    """The borrowed bytes behind a scene's shapes.

    The library keeps a shape alive while an item shows it, but knows nothing of the Python buffer
    that the shape may read. So the buffer is held here, under its item's id.
    """

    def __init__(self) -> None:
        self.shapes: dict[int, object] = {}
        self.clips: dict[int, object] = {}
        self._unfiled: list[object] = []
        self._lock = threading.RLock()

    @contextmanager
    def edit(self, shapes: list[Pointer]) -> Iterator[None]:
        """Makes an edit and its bookkeeping one step.

        If an interrupt comes between the two, the shapes' buffers stay for the life of the scene.
        """
        with self._lock:
            start = len(self._unfiled)
            self._unfiled += [shape.borrowed for shape in shapes if shape.borrowed is not None]
            end = len(self._unfiled)
            try:
                yield
            except Error:
                del self._unfiled[start:end]
                raise
            del self._unfiled[start:end]

    @staticmethod
    def file(loans: dict[int, object], item: int, shape: Pointer | None) -> None:
        if shape is None or shape.borrowed is None:
            loans.pop(item, None)
        else:
            loans[item] = shape.borrowed


def _id(item: SupportsIndex) -> int:
    return _views.integer("an item's id", item, stop=2**64)


def _mask(mask: int) -> int:
    return _views.bits("a set of layers", mask)


def _z(z: int) -> int:
    return _views.integer("z", z, -(2**31), 2**31)


def _transforms(values: ArrayLike, count: int) -> NDArray[np.float64]:
    array = _views.doubles(values)
    if array.shape not in ((6,), (count, 6)) and (count or array.size):
        raise ValueError(f"transforms must have the shape (6,) or ({count}, 6), not {array.shape}")
    return np.ascontiguousarray(np.broadcast_to(array.reshape(-1, 6), (count, 6)))


def _transform(values: ArrayLike) -> polyloc_transform:
    array = _views.doubles(values)
    if array.shape != (6,):
        raise ValueError(f"a transform must have the shape (6,), not {array.shape}")
    return polyloc_transform(*array.tolist())


def _shape(shape: object) -> Pointer:
    if not isinstance(shape, (Polygon, Segments)):
        raise TypeError(f"expected a polyloc.Polygon or Segments, not {type(shape).__name__}")
    return shape._live()


class Scene(Handle):
    """Overlapping polygons and strokes. Any thread may edit it while others query.

    A transform is the six numbers of SVG's matrix(a, b, c, d, e, f). A query sees the items whose
    layers share a bit with its mask. Lists of hits run from front to back.
    """

    _noun = "scene"

    def __init__(self, **options: Unpack[Options]) -> None:
        self._create("create", options=options, borrowed=_Loans())

    def __reduce__(self) -> NoReturn:
        raise TypeError(
            "a Scene cannot be copied or pickled, since a copy could not keep its items' ids: "
            "insert the shapes into a new Scene"
        )

    def __len__(self) -> int:
        return int(self._call("count"))

    def __contains__(self, item: SupportsIndex) -> bool:
        return bool(self._call("get_item", _id(item), None))

    def item(self, item: SupportsIndex) -> Item:
        """The item as it now is. Raises KeyError if the scene has no such item."""
        out: NDArray[Any] = np.empty((), _ITEM)
        if not self._call("get_item", _id(item), out.ctypes):
            raise KeyError(item)
        return Item(tuple(out["transform"].tolist()), *out.item()[1:])

    def insert(
        self,
        shape: Polygon | Segments,
        transform: ArrayLike = _IDENTITY,
        *,
        half_width: float = 0,
        user: int = 0,
        z: int = 0,
        layers: int = ALL_LAYERS,
    ) -> int:
        """Shows a shape, and returns the new item's id, which is never 0.

        It is still hit within `half_width` of its edges, and `user` comes back with each hit. A
        greater `z` is nearer the front, and of equals, the later inserted is.
        """
        scene, pointer, out = self._live(), _shape(shape), ctypes.c_uint64()
        user = _views.integer("user", user, stop=2**64)
        item = polyloc_item(_transform(transform), half_width, user, _z(z), _mask(layers))
        name = "scene_insert_stroke" if isinstance(shape, Segments) else "scene_insert"
        with scene.borrowed.edit([pointer]):
            call_with_error(name, scene, pointer, ctypes.byref(item), ctypes.byref(out))
            _Loans.file(scene.borrowed.shapes, out.value, pointer)
        return out.value

    def insert_many(
        self,
        shapes: Iterable[Polygon] | Iterable[Segments],
        transform: ArrayLike = _IDENTITY,
        *,
        half_width: ArrayLike = 0,
        user: ArrayLike = 0,
        z: ArrayLike = 0,
        layers: ArrayLike = ALL_LAYERS,
    ) -> NDArray[np.uint64]:
        """`insert` for shapes of one kind, as one edit: all of them or none.

        Each other argument is one value for them all, or an array with one for each.
        """
        scene, listed = self._live(), list(shapes)
        are_strokes = bool(listed) and isinstance(listed[0], Segments)
        pointers = [(Segments if are_strokes else Polygon)._pointer_of(each) for each in listed]
        count = len(pointers)
        addresses = (ctypes.c_void_p * count)(*(each._as_parameter_ for each in pointers))
        items, ids = np.empty(count, _ITEM), np.empty(count, np.uint64)
        items["transform"] = _transforms(transform, count)
        items["half_width"] = _views.doubles(half_width)
        items["user"] = _views.integers("user", user, np.uint64)
        items["z"] = _views.integers("z", z, np.int32)
        items["layers"] = _views.integers("layers", layers, np.uint32)
        name = "scene_insert_stroke_batch" if are_strokes else "scene_insert_batch"
        with scene.borrowed.edit(pointers):
            call_with_error(name, scene, addresses, items.ctypes, count, ids.ctypes)
            for item, pointer in zip(ids.tolist(), pointers, strict=True):
                _Loans.file(scene.borrowed.shapes, item, pointer)
        return ids

    def remove(self, item: SupportsIndex) -> None:
        """Takes an item out. Here and in the other edits, a stale id raises Error."""
        scene, item = self._live(), _id(item)
        with scene.borrowed.edit([]):
            call_with_error("scene_remove", scene, item)
            _Loans.file(scene.borrowed.shapes, item, None)
            _Loans.file(scene.borrowed.clips, item, None)

    def set_shape(self, item: SupportsIndex, shape: Polygon | Segments) -> None:
        """Makes an item show another shape. It keeps its id, its clip and its place in the order."""
        scene, item, pointer = self._live(), _id(item), _shape(shape)
        name = "scene_set_stroke" if isinstance(shape, Segments) else "scene_set_shape"
        with scene.borrowed.edit([pointer]):
            call_with_error(name, scene, item, pointer)
            _Loans.file(scene.borrowed.shapes, item, pointer)

    def set_clip(self, item: SupportsIndex, clip: Polygon | None) -> None:
        """The item is then hit only inside the clip, which is in its own coordinates."""
        scene, item = self._live(), _id(item)
        pointer = None if clip is None else Polygon._pointer_of(clip)
        with scene.borrowed.edit([pointer] if pointer else []):
            call_with_error("scene_set_clip", scene, item, pointer)
            _Loans.file(scene.borrowed.clips, item, pointer)

    def move(self, item: SupportsIndex, transform: ArrayLike) -> None:
        """Gives an item a new transform."""
        call_with_error("scene_move", self._live(), _id(item), ctypes.byref(_transform(transform)))

    def move_many(self, items: ArrayLike, transforms: ArrayLike) -> None:
        """Gives each item a row of an (n, 6) array, as one edit: all of the moves or none."""
        ids = _views.integers("an item's id", items, np.uint64)
        rows = _transforms(transforms, ids.size)
        call_with_error("scene_move_batch", self._live(), ids.ctypes, rows.ctypes, ids.size)

    def reorder(self, item: SupportsIndex, z: int) -> None:
        """Gives an item a new z."""
        call_with_error("scene_reorder", self._live(), _id(item), _z(z))

    def set_layers(self, item: SupportsIndex, layers: int) -> None:
        """Gives an item new layers. 0 hides it."""
        call_with_error("scene_set_layers", self._live(), _id(item), _mask(layers))

    def set_half_width(self, item: SupportsIndex, half_width: float) -> None:
        """Gives an item a new half_width."""
        call_with_error("scene_set_half_width", self._live(), _id(item), half_width)

    def topmost(self, x: ArrayLike, y: ArrayLike, radius: float = 0, mask: int = ALL_LAYERS) -> Hit:
        """The front item that comes within the radius of each point."""
        return self._record("topmost", Hit, (x, y), radius, _mask(mask))

    def hits(self, x: float, y: float, radius: float = 0, mask: int = ALL_LAYERS) -> Hit:
        """All the items that come within the radius of the point."""
        return self._record_list("hits", Hit, x, y, radius, _mask(mask))

    def hits_many(
        self, x: ArrayLike, y: ArrayLike, radius: float = 0, mask: int = ALL_LAYERS, *, limit: int
    ) -> tuple[Hit, Counts]:
        """The first `limit` hits of each point, along a new last axis, and how many it has in all."""
        axes, limit = _views.broadcast((x, y)), _views.integer("limit", limit)
        out, counts = np.zeros((*axes[0].shape, limit), Hit.dtype), np.empty(axes[0].shape, np.intp)
        query = _views.points(axes), radius, _mask(mask)
        self._call_for_status("hits_batch", *query, out.ctypes, limit, counts.ctypes)
        return Hit(out), counts[()]

    def nearest(
        self, x: ArrayLike, y: ArrayLike, radius: float = math.inf, mask: int = ALL_LAYERS
    ) -> tuple[Hit, Floats]:
        """The nearest item within the radius of each point, and its distance."""
        hits, distances = self._outputs("nearest", [Hit.dtype, "f8"], (x, y), radius, _mask(mask))
        return Hit(hits), distances[()]

    def cast(
        self, x0: ArrayLike, y0: ArrayLike, x1: ArrayLike, y1: ArrayLike, mask: int = ALL_LAYERS
    ) -> tuple[Hit, Cast]:
        """The item whose edge each segment meets first, and where."""
        hits, casts = self._outputs("cast", [Hit.dtype, Cast.dtype], (x0, y0, x1, y1), _mask(mask))
        return Hit(hits), Cast(casts)

    def in_rectangle(
        self, x0: float, y0: float, x1: float, y1: float, mask: int = ALL_LAYERS
    ) -> Hit:
        """The items whose bounding boxes meet the closed rectangle."""
        return self._record_list("in_rectangle", Hit, x0, y0, x1, y1, _mask(mask))

    def select_rectangle(
        self,
        x0: float,
        y0: float,
        x1: float,
        y1: float,
        mode: int = SELECT_TOUCHING,
        mask: int = ALL_LAYERS,
    ) -> Hit:
        """The items that touch the closed rectangle, or under SELECT_ENCLOSED, lie in it."""
        mode = _views.integer("mode", mode, stop=2)
        return self._record_list("select_rectangle", Hit, x0, y0, x1, y1, mode, _mask(mask))

    def select_polygon(
        self, lasso: Polygon, mode: int = SELECT_TOUCHING, mask: int = ALL_LAYERS
    ) -> Hit:
        """`select_rectangle` for all that a polygon contains."""
        pointer, mode = Polygon._pointer_of(lasso), _views.integer("mode", mode, stop=2)
        return self._record_list("select_polygon", Hit, pointer, mode, _mask(mask))
