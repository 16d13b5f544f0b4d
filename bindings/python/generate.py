"""Writes the package's constants, C declarations and record types from include/polyloc.h."""

import argparse
import re
import sys
import textwrap
from pathlib import Path

HERE = Path(__file__).resolve().parent
sys.path.insert(0, str(HERE.parent))

from header import Declaration, Header

NOTICE = "Generated from polyloc.h by generate.py."
WIDTH = 100
CTYPES = {
    "bool": "c_bool",
    "char": "c_char",
    "double": "c_double",
    "int32_t": "c_int32",
    "size_t": "c_size_t",
    "uint8_t": "c_uint8",
    "uint32_t": "c_uint32",
    "uint64_t": "c_uint64",
}
# The structs that queries write, each with the test of whether one is an answer or a miss.
RECORDS = {
    "polyloc_cast": "~np.isnan(self.x)",
    "polyloc_cell_edge": None,
    "polyloc_closest": "~np.isnan(self.x)",
    "polyloc_corner": None,
    "polyloc_corner_weight": None,
    "polyloc_feature": "self.face != -1",
    "polyloc_hierarchy_triangle": None,
    "polyloc_hit": "self.item != 0",
    "polyloc_surface_point": "self.face != -1",
    "polyloc_swept": "self.face != -1",
    "polyloc_weights": "self.face != -1",
}
# These are passed as the addresses of NumPy arrays, and all other structs as ctypes objects.
IN_ARRAYS = {*RECORDS, "polyloc_item", "polyloc_transform"}
# A record field's NumPy type and its hint. Its uint32_t is read as signed, so that none is -1.
FIELDS = {"double": ("f8", "Floats"), "uint32_t": ("i4", "Indices"), "uint64_t": ("u8", "Ids")}


def bracketed(start: str, items: list[str], end: str, indent: str = "") -> list[str]:
    """One line if that fits, and otherwise a line for each item, as the formatter would have it."""
    only = "," if len(items) == 1 and end.startswith(")") else ""
    line = f"{indent}{start}{', '.join(items)}{only}{end}"
    if len(line) <= WIDTH:
        return [line]
    return [indent + start, *(f"{indent}    {item}," for item in items), indent + end]


def exports(names: list[str]) -> list[str]:
    return ["", *bracketed("__all__ = [", [f'"{name}"' for name in sorted(names)], "]")]


def constants(header: Header) -> list[str]:
    values = {name.removeprefix("POLYLOC_"): value for name, value in header.constants.items()}
    return [
        f'"""The header\'s constants, without the prefix POLYLOC_. {NOTICE}"""',
        "",
        *(f"{name} = {value}" for name, value in values.items()),
    ]


def ctype(header: Header, declared: Declaration) -> str:
    is_struct = declared.type in header.structs
    if declared.pointers == 1 and is_struct and declared.type not in IN_ARRAYS:
        return f"ctypes.POINTER({declared.type})"
    if declared.pointers or any(declared.type == each.name for each in header.callbacks):
        return "ctypes.c_void_p"
    if declared.type == "void":
        return "None"
    element = declared.type if is_struct else f"ctypes.{CTYPES[declared.type]}"
    return f"{element} * {declared.length}" if declared.length else element


def declarations(header: Header) -> list[str]:
    lines = [f'"""The C ABI for ctypes. {NOTICE}"""', "", "import ctypes", "from typing import Any"]
    lines += exports(["SIGNATURES", *header.structs])
    for name, fields in header.structs.items():
        members = [f'("{field.name}", {ctype(header, field)})' for field in fields]
        lines += ["", "", f"class {name}(ctypes.Structure):"]
        lines += bracketed("_fields_ = (", members, ")", "    ")
    lines += ["", "", "# Each function's result, then its parameters."]
    lines.append("SIGNATURES: dict[str, tuple[Any, ...]] = {")
    for function in header.functions:
        types = [ctype(header, each) for each in [function.result, *function.parameters]]
        lines += bracketed(f'"{function.name}": (', types, "),", "    ")
    return [*lines, "}"]


def in_python_terms(doc: str) -> str:
    doc = doc.replace("POLYLOC_NONE", "-1").replace("POLYLOC_", "")
    doc = re.sub(r"polyloc_([a-z]+)_", lambda call: f"{call[1].title()}.", doc)
    return re.sub(r" Since [\d.]+$", "", doc)


def records(header: Header) -> list[str]:
    lines = [
        f'"""The answers that have several fields. {NOTICE}"""',
        "",
        "import numpy as np",
        "",
        "from ._record import Bools, Floats, Ids, Indices, Record",
    ]
    classes = {name: name.removeprefix("polyloc_").title().replace("_", "") for name in RECORDS}
    lines += exports(list(classes.values()))
    for name, found in RECORDS.items():
        fields = header.structs[name]
        lines += ["", "", f"class {classes[name]}(Record):"]
        lines += [f'    """The header\'s {name}."""', ""]
        for field in fields:
            if field.name != "reserved":
                doc = textwrap.wrap(in_python_terms(field.doc), WIDTH - len("    #: "))
                lines += [f"    #: {line}" for line in doc]
                lines.append(f"    {field.name}: {FIELDS[field.type][1]}")
        lines += ["", "    dtype = np.dtype(", "        ["]
        for field in fields:
            length = f", {field.length}" if field.length else ""
            lines.append(f'            ("{field.name}", "{FIELDS[field.type][0]}"{length}),')
        lines += ["        ],", "        align=True,", "    )"]
        if found:
            lines += [
                "",
                "    @property",
                "    def found(self) -> Bools:",
                f"        return {found}",
            ]
    return lines


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--check", action="store_true", help="fail if a file is stale")
    only_check, header = parser.parse_args().check, Header()
    writers = {"constants.py": constants, "_declarations.py": declarations, "records.py": records}
    for name, writer in writers.items():
        path, text = HERE / "polyloc" / name, "\n".join(writer(header)) + "\n"
        if not only_check:
            path.write_text(text)
        elif path.read_text() != text:
            sys.exit(f"{path} is stale: run {__file__}")


if __name__ == "__main__":
    main()
