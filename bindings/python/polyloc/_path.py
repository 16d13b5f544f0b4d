"""Paths of lines and curves."""

import ctypes
from typing import Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _views
from ._declarations import polyloc_path
from ._library import call, call_with_error


class Path:
    """PATH_ verbs, and the values of each in turn, in absolute coordinates."""

    def __init__(self, verbs: ArrayLike, values: ArrayLike) -> None:
        self.verbs: NDArray[np.uint8] = _views.integers("a verb", verbs, np.uint8).reshape(-1)
        self.values: NDArray[np.float64] = _views.doubles(values).reshape(-1)

    @classmethod
    def from_svg(cls, text: str | bytes) -> Self:
        """Reads the text of a `d` attribute. An Error's element is the byte offset of the fault."""
        data = _views.byte_array(text.encode() if isinstance(text, str) else text)
        parsed = ctypes.POINTER(polyloc_path)()
        try:
            call_with_error("path_create_from_svg", data.ctypes, len(data), ctypes.byref(parsed))
            path = parsed.contents
            verbs = np.empty(path.verb_count, np.uint8)
            values = np.empty(path.value_count, np.float64)
            ctypes.memmove(verbs.ctypes.data, path.verbs, verbs.nbytes)
            ctypes.memmove(values.ctypes.data, path.values, values.nbytes)
        finally:
            call("path_free", parsed)
        return cls(verbs, values)

    def __repr__(self) -> str:
        return f"Path({self.verbs!r}, {self.values!r})"


def path_view(path: Path | str | bytes) -> polyloc_path:
    # A Path is checked again, since its attributes may have been assigned to.
    path = Path(path.verbs, path.values) if isinstance(path, Path) else Path.from_svg(path)
    verbs, values = path.verbs, path.values
    view = polyloc_path(verbs.ctypes.data, len(verbs), values.ctypes.data, len(values))
    view.keep_alive = path
    return view
