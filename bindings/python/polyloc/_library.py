"""Loads the library, calls it, and turns its failures into exceptions."""

import ctypes
import ctypes.util
import math
import os
from pathlib import Path
from typing import Any

from . import constants
from ._declarations import SIGNATURES, polyloc_error


class Error(ValueError):
    """The library refused the input."""

    def __init__(
        self,
        message: str,
        status: int = constants.INVALID_ARGUMENT,
        element_kind: int = constants.ELEMENT_NONE,
        elements: tuple[int, ...] = (),
        place: tuple[float, float] | None = None,
    ) -> None:
        super().__init__(message)
        self.message = message
        #: INVALID_ARGUMENT, INVALID_GEOMETRY, LIMIT, OUT_OF_MEMORY, INTERNAL or INVALID_DATA.
        self.status = status
        #: An ELEMENT_ constant, which says what `elements` numbers.
        self.element_kind = element_kind
        #: Up to three vertices, edges, faces or other elements that are at fault.
        self.elements = elements
        #: The x and y of the fault, if it has a place.
        self.place = place


def _find_library() -> str:
    if chosen := os.environ.get("POLYLOC_LIBRARY"):
        return chosen
    for name in ("libpolyloc.so", "libpolyloc.dylib", "polyloc.dll"):
        if (bundled := Path(__file__).with_name(name)).exists():
            return str(bundled)
    if installed := ctypes.util.find_library("polyloc"):
        return installed
    raise ImportError("polyloc's shared library was not found: set POLYLOC_LIBRARY to its path")


def _load(path: str) -> dict[str, Any]:
    functions = {}
    try:
        library = ctypes.CDLL(path)
        for name, (result, *parameters) in SIGNATURES.items():
            function = functions[name.removeprefix("polyloc_")] = library[name]
            function.restype, function.argtypes = result, parameters
    except OSError as error:
        raise ImportError(f"polyloc's shared library cannot be loaded: {error}") from None
    except AttributeError as error:
        raise ImportError(f"{path} is older than this package, or not polyloc: {error}") from None
    return functions


#: The C functions by name, without the prefix. ctypes releases the GIL while each runs.
FUNCTIONS = _load(_find_library())


def call(name: str, *arguments: object) -> Any:
    try:
        return FUNCTIONS[name](*arguments)
    except ctypes.ArgumentError as error:
        raise TypeError(f"polyloc_{name}: {error}") from None


def call_for_status(name: str, *arguments: object) -> None:
    """Calls a function that returns a status and nothing more."""
    if status := call(name, *arguments):
        cause = "refused an argument" if status == constants.INVALID_ARGUMENT else "failed"
        raise Error(f"polyloc_{name} {cause}, with status {status}", status)


def call_with_error(name: str, *arguments: object) -> None:
    """Calls a function whose last parameter, left out here, is a polyloc_error."""
    error = polyloc_error()
    if status := call(name, *arguments, error):
        elements = tuple(each for each in error.element if each != constants.NONE)
        place = None if math.isnan(error.x) and math.isnan(error.y) else (error.x, error.y)
        message = error.message.decode(errors="replace")
        raise Error(message, status, error.element_kind, elements, place)
