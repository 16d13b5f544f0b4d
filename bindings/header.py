"""Reads include/polyloc.h, so that each binding can generate its low-level declarations."""

import re
from dataclasses import dataclass
from pathlib import Path

PATH = Path(__file__).resolve().parent.parent / "include/polyloc.h"
# The size of each scalar type but size_t, which is that of a pointer.
SCALAR_SIZES = {
    "bool": 1,
    "char": 1,
    "uint8_t": 1,
    "int32_t": 4,
    "uint32_t": 4,
    "uint64_t": 8,
    "double": 8,
}


@dataclass(frozen=True)
class Declaration:
    """A field, a parameter or a result."""

    name: str
    # void, size_t, a key of SCALAR_SIZES, or the name of a struct, a handle or a callback.
    type: str
    # How many stars follow the type.
    pointers: int
    is_const: bool
    # The length of an array, or 0.
    length: int
    doc: str


@dataclass(frozen=True)
class Function:
    name: str
    result: Declaration
    parameters: list[Declaration]
    doc: str


@dataclass(frozen=True)
class Layout:
    size: int
    alignment: int
    offsets: dict[str, int]


class Header:
    """Everything is in the header's order, in which a struct comes after those that it holds."""

    def __init__(self, path: Path = PATH) -> None:
        text = path.read_text()
        self.aliases = {new: old for old, new in re.findall(r"typedef (\w+) (\w+);", text)}
        self.handles: list[str] = re.findall(r"typedef struct (\w+) \1;", text)
        self.constants = {
            name: 0xFFFFFFFF if value == "UINT32_MAX" else int(value)
            for name, value in re.findall(r"^#define (POLYLOC_\w+) (\w+)$", text, re.MULTILINE)
            if name != "POLYLOC_CALL"
        }
        comment = r"(?:/\*\*((?:(?!\*/).)*)\*/\s*)?"
        self.structs = {
            name: [
                self._declaration(field, doc)
                for doc, field in re.findall(comment + r"(\w[^;]*);", body, re.DOTALL)
            ]
            for name, body in re.findall(r"typedef struct (\w+) \{(.*?)\n\} \1;", text, re.DOTALL)
        }
        flags = re.DOTALL | re.MULTILINE
        exported = comment + r"^([\w *]+?)POLYLOC_CALL (\w+)\(([^()]*)\);"
        self.functions = [self._function(*parts) for parts in re.findall(exported, text, flags)]
        callback = comment + r"^typedef ([\w *]+)\(POLYLOC_CALL \*(\w+)\)\(([^()]*)\);"
        self.callbacks = [self._function(*parts) for parts in re.findall(callback, text, flags)]

    def _function(self, doc: str, result: str, name: str, parameters: str) -> Function:
        listed = [] if parameters == "void" else parameters.split(",")
        declared = [self._declaration(parameter) for parameter in listed]
        return Function(name, self._declaration(f"{result} result"), declared, _prose(doc))

    def _declaration(self, text: str, doc: str = "") -> Declaration:
        pattern = r"(const )?(?:struct )?(\w+)([ *]+)(\w+)(?:\[(\d+)\])?"
        found = re.fullmatch(pattern, text.replace("*const ", "*").strip())
        if not found:
            raise ValueError(f"cannot read the declaration {text!r}")
        const, base, stars, name, length = found.groups()
        base = self.aliases.get(str(base), str(base))
        return Declaration(name, base, stars.count("*"), bool(const), int(length or 0), _prose(doc))

    def layout(self, struct: str, pointer_size: int) -> Layout:
        """A struct's layout where doubles are aligned to 8, as everywhere but on 32-bit x86 Unix."""
        end, alignment, offsets = 0, 1, {}
        for field in self.structs[struct]:
            if field.pointers or field.type == "size_t":
                size = aligned = pointer_size
            elif field.type in self.structs:
                inner = self.layout(field.type, pointer_size)
                size, aligned = inner.size, inner.alignment
            else:
                size = aligned = SCALAR_SIZES[field.type]
            offsets[field.name] = end + -end % aligned
            end = offsets[field.name] + size * max(field.length, 1)
            alignment = max(alignment, aligned)
        return Layout(end + -end % alignment, alignment, offsets)


def _prose(comment: str) -> str:
    return " ".join(re.sub(r"^\s*\* ?", "", comment, flags=re.MULTILINE).split())
