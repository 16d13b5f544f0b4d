"""What all handles share: their lifetime, the forms of queries, and saving."""

import ctypes
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, ClassVar, Self, TypedDict, TypeVar, Unpack

import numpy as np
from numpy.typing import ArrayLike, DTypeLike, NDArray

from . import _views, constants
from ._declarations import polyloc_options, polyloc_saved_info
from ._library import FUNCTIONS, call, call_for_status, call_with_error
from ._record import Record

R = TypeVar("R", bound=Record)
_FIRST_CAPACITY = 256


class Options(TypedDict, total=False):
    """The keywords of every constructor. Each is 0 by default."""

    #: AUTO, HIERARCHY, SLABS, CHAINS, TRAPEZOIDS, SCAN, CONVEX or STAR.
    method: int
    #: EVEN_ODD or NON_ZERO.
    fill_rule: int
    #: FLAG_ bits.
    flags: int
    #: The most memory that the build may hold at once, or 0 for no cap.
    max_bytes: int


def options_view(options: Options) -> polyloc_options:
    view = polyloc_options(ctypes.sizeof(polyloc_options))
    given: dict[str, Any] = dict(options)
    for name, value in given.items():
        if name not in Options.__annotations__:
            raise TypeError(f"there is no option {name!r}")
        stop = 2 ** (8 * getattr(polyloc_options, name).size)
        setattr(view, name, _views.integer(name, value, stop=stop))
    return view


class Pointer:
    """Owns a C handle, and frees it when the last reference goes.

    A call holds a reference to each of its arguments, so nothing that happens meanwhile, on any
    thread, can free the handle under it.
    """

    __slots__ = ("_as_parameter_", "_free", "borrowed")

    def __init__(self, noun: str, borrowed: Any) -> None:
        # Kept here because globals may be gone when the interpreter is shutting down.
        self._free = FUNCTIONS[f"{noun}_free"]
        self._as_parameter_ = ctypes.c_void_p()
        #: Whatever holds the Python memory that the C handle reads in place.
        self.borrowed = borrowed

    def __del__(self) -> None:
        # Another finaliser in the same garbage cycle may still find this, so it is left NULL.
        address, self._as_parameter_.value = self._as_parameter_.value, None
        self._free(address)

    def __reduce__(self) -> str:
        raise TypeError("a pointer has one owner, and cannot be copied")


class Handle:
    """An object of the library. It is freed when it is closed or collected."""

    # As a slot, the pointer is left out of the __dict__ that copies are given.
    __slots__ = ("__weakref__", "_pointer")
    _noun: ClassVar[str]
    _pointer: Pointer | None

    def __new__(cls, *arguments: Any, **keywords: Any) -> Self:
        handle = super().__new__(cls)
        handle._pointer = None
        return handle

    def _create(self, verb: str, *inputs: object, options: Options, borrowed: Any = None) -> Self:
        pointer = Pointer(self._noun, borrowed)
        out = ctypes.byref(pointer._as_parameter_)
        call_with_error(f"{self._noun}_{verb}", *inputs, options_view(options), out)
        self._pointer = pointer
        return self

    def _live(self) -> Pointer:
        pointer = self._pointer
        if pointer is None or not pointer._as_parameter_:
            raise ValueError(f"the {type(self).__name__} is closed")
        return pointer

    @classmethod
    def _pointer_of(cls, handle: object) -> Pointer:
        """For an argument that must be this kind of handle."""
        if not isinstance(handle, cls):
            raise TypeError(f"expected a polyloc.{cls.__name__}, not {type(handle).__name__}")
        return handle._live()

    def close(self) -> None:
        """Frees the handle once no call is using it. A scene that shows it is not affected."""
        self._pointer = None

    @property
    def closed(self) -> bool:
        return self._pointer is None or not self._pointer._as_parameter_

    @property
    def memory(self) -> int:
        """The bytes that the handle holds."""
        return int(self._call("memory"))

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def __repr__(self) -> str:
        state = "closed" if self.closed else f"{self.memory} bytes"
        return f"<polyloc.{type(self).__name__}, {state}>"

    def _call(self, verb: str, *arguments: object) -> Any:
        return call(f"{self._noun}_{verb}", self._live(), *arguments)

    def _call_for_status(self, verb: str, *arguments: object) -> None:
        call_for_status(f"{self._noun}_{verb}", self._live(), *arguments)

    def _batch(
        self, verb: str, dtypes: Sequence[DTypeLike], at: Sequence[ArrayLike], *extra: object
    ) -> list[NDArray[Any]]:
        """The arrays that the verb's batch call writes, in the broadcast shape of `at`."""
        axes = _views.broadcast(at)
        # Four coordinates are the two ends of a cast.
        queries = [axes[:2], axes[2:]] if len(axes) == 4 else [axes]
        outs = [np.empty(axes[0].shape, dtype) for dtype in dtypes]
        views = map(_views.points, queries)
        self._call_for_status(f"{verb}_batch", *views, *extra, *(out.ctypes for out in outs))
        return outs

    def _values(self, verb: str, kind: Any, at: Sequence[ArrayLike], *extra: object) -> Any:
        """Asks a query whose single form returns its answer, which has the NumPy type `kind`."""
        if not are_numbers(at):
            return self._batch(verb, [kind], at, *extra)[0][()]
        answer = self._call(verb, *at, *extra)
        return kind(answer - 2**32 if kind is np.int32 and answer >= 2**31 else answer)

    def _outputs(
        self, verb: str, dtypes: Sequence[DTypeLike], at: Sequence[ArrayLike], *extra: object
    ) -> list[NDArray[Any]]:
        """Asks a query whose single form writes its answers through pointers."""
        if not are_numbers(at):
            return self._batch(verb, dtypes, at, *extra)
        outs = [np.empty((), dtype) for dtype in dtypes]
        self._call(verb, *at, *extra, *(out.ctypes for out in outs))
        return outs

    def _record(self, verb: str, kind: type[R], at: Sequence[ArrayLike], *extra: object) -> R:
        return kind(self._outputs(verb, [kind.dtype], at, *extra)[0])

    def _list(self, verb: str, dtype: DTypeLike, *arguments: object) -> NDArray[Any]:
        """Asks for a list until it fits, since a scene's may grow between two calls."""
        out = np.empty(_FIRST_CAPACITY, dtype)
        while (count := self._call(verb, *arguments, out.ctypes, len(out))) > len(out):
            out = np.empty(count, dtype)
        # A short list must not keep the spare room alive.
        return out if count == len(out) else out[:count].copy()

    def _record_list(self, verb: str, kind: type[R], *arguments: object) -> R:
        return kind(self._list(verb, kind.dtype, *arguments))


def are_numbers(coordinates: Sequence[object]) -> bool:
    """Whether this is one query, which the single form of a call answers sooner than a batch."""
    for coordinate in coordinates:
        if not isinstance(coordinate, (float, int, np.floating, np.integer)):
            return False
    return True


class Immutable(Handle):
    """A handle that can be saved, and so copied and pickled."""

    def save(self) -> bytes:
        """The handle and its indexes, as bytes that `open` takes on any platform."""
        pointer, name = self._live(), f"{self._noun}_save"
        out = ctypes.create_string_buffer(call(name, pointer, None, 0))
        call(name, pointer, out, len(out))
        return out.raw

    @classmethod
    def open(
        cls, data: Any, *, borrow: bool = False, trusted: bool = False, **options: Unpack[Options]
    ) -> Self:
        """Opens what `save` wrote, from bytes, an mmap or any other buffer.

        With `borrow` the bytes are read in place, and are kept alive for as long as needed. They
        must be read-only and aligned to 64, as those of an mmap with ACCESS_READ are.

        With `trusted` they are not checked, and damaged bytes may crash the interpreter.
        """
        array, flags = _views.byte_array(data), options.get("flags", 0)
        flags |= (constants.FLAG_BORROW if borrow else 0) | (
            constants.FLAG_TRUSTED if trusted else 0
        )
        borrowed = array if flags & constants.FLAG_BORROW else None
        if borrowed is not None and borrowed.flags.writeable:
            raise ValueError(
                "borrowed bytes must never change: map them with ACCESS_READ, "
                "or vouch for them with memoryview(data).toreadonly()"
            )
        options["flags"] = flags
        handle = cls.__new__(cls)
        return handle._create("open", array.ctypes, len(array), options=options, borrowed=borrowed)

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self).open, (self.save(),), vars(self) or None


@dataclass(frozen=True)
class SavedInfo:
    #: The size of the saved handle, which is a multiple of 64.
    bytes: int
    #: A KIND_ constant.
    kind: int
    #: Whether another release saved an index that `open` will have to build again.
    needs_rebuild: bool


def inspect_saved(data: Any) -> SavedInfo:
    """Describes the saved handle that the bytes start with. More bytes may follow it."""
    array, info = _views.byte_array(data), polyloc_saved_info()
    call_with_error("saved_inspect", array.ctypes, len(array), info)
    return SavedInfo(info.bytes, info.kind, bool(info.needs_rebuild))
