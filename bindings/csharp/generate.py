"""Writes the C# declarations from polyloc.h, and the package's .meta files.

With --check it writes nothing, and fails if any of them is stale.
"""

import re
import sys
import textwrap
import uuid
from pathlib import Path
from xml.sax.saxutils import escape

HERE = Path(__file__).resolve().parent
sys.path.insert(0, str(HERE.parent))

from header import PATH, Declaration, Function, Header

HEADER = Header()
RETURN_STATUS = re.findall(r"polyloc_status POLYLOC_CALL (\w+)", PATH.read_text())
# Each enum's base type, and a pattern whose group is a member's part of its constant's name.
ENUMS = {
    "Location": ("byte", "(OUTSIDE|INSIDE|BOUNDARY)"),
    "StatusCode": ("uint", r"(OK|INVALID_\w+|LIMIT|OUT_OF_MEMORY|INTERNAL)"),
    "ElementKind": ("uint", r"ELEMENT_(\w+)"),
    "FillRule": ("uint", "(EVEN_ODD|NON_ZERO)"),
    "Method": ("uint", "(AUTO|HIERARCHY|SLABS|CHAINS|TRAPEZOIDS|SCAN|CONVEX|STAR)"),
    "BuildFlags": ("uint", r"FLAG_(\w+)"),
    "ScalarType": ("uint", "(F64|F32|I32)"),
    "IndexType": ("uint", r"INDEX_(\w+)"),
    "FeatureKind": ("uint", r"FEATURE_(\w+)"),
    "CellFlags": ("uint", r"CELL_(\w+)"),
    "ClosestFlags": ("uint", r"CLOSEST_(\w+)"),
    "PathVerb": ("byte", r"PATH_(\w+)"),
    "StrokeCap": ("uint", r"CAP_(\w+)"),
    "StrokeJoin": ("uint", r"JOIN_(\w+)"),
    "SelectMode": ("uint", r"SELECT_(\w+)"),
    "SavedKind": ("uint", r"KIND_(\w+)"),
}
# What a uint32_t is, by STRUCT.FIELD or by name alone. The rest are ints, so that "none" is -1.
UINT32 = {
    "mask": "uint",
    "layers": "uint",
    "status": "StatusCode",
    "element_kind": "ElementKind",
    "fill_rule": "FillRule",
    "method": "Method",
    "mode": "SelectMode",
    "cap": "StrokeCap",
    "join": "StrokeJoin",
    "flags": "ClosestFlags",
    "polyloc_options.flags": "BuildFlags",
    "polyloc_cell_edge.flags": "CellFlags",
    "polyloc_points.type": "ScalarType",
    "polyloc_indices.type": "IndexType",
    "polyloc_feature.kind": "FeatureKind",
    "polyloc_saved_info.kind": "SavedKind",
}
SCALARS = {"size_t": "UIntPtr", "int32_t": "int", "uint64_t": "ulong", "char": "byte"}
SCALARS |= {"double": "double", "bool": "bool", "void": "void"}
# The structs that hold pointers, and the managed type from which Pins.View makes each.
VIEWS = {
    f"polyloc_{name.lower()}": name for name in ["Points", "Indices", "Faces", "Edges", "Stroke"]
}
VIEWS["polyloc_path"] = "VectorPath"
INTERNAL = [*VIEWS, "polyloc_error"]
# System has a Range, and UnityEngine has a Transform.
RENAMED = {"polyloc_range": "RangeIndex", "polyloc_transform": "Affine"}
# Their `capacity` is not the length of their `out`, so the caller gives it.
OWN_CAPACITY = ["polyloc_mesh_vertices", "polyloc_scene_hits_batch"]
PRELUDE = """\
// Generated from polyloc.h by generate.py. Do not edit.
using System;
using System.Runtime.InteropServices;

namespace Polyloc
"""
NATIVE = """\
#if (UNITY_IOS || UNITY_TVOS || UNITY_WEBGL) && !UNITY_EDITOR
const string FileName = "__Internal";
#else
const string FileName = "polyloc";
#endif
const CallingConvention C = CallingConvention.Cdecl;
"""


def pascal(name: str) -> str:
    return name.lower().removeprefix("polyloc_").title().replace("_", "")


def block(head: str, lines: list[str]) -> str:
    return head + "\n{\n" + textwrap.indent("\n".join(lines).rstrip(), "    ") + "\n}\n"


def type_name(name: str) -> str:
    return name if name in INTERNAL else RENAMED.get(name, pascal(name))


def value_type(of: Declaration, struct: str = "") -> str:
    """The C# type of a value, or of what a pointer points to."""
    if of.type == "uint32_t":
        return UINT32.get(f"{struct}.{of.name}", UINT32.get(of.name, "int"))
    if of.type == "uint8_t":
        return "CellEnds" if of.is_const else "Location"
    if of.type.endswith("_fn"):
        return "IntPtr"
    return SCALARS.get(of.type) or type_name(of.type)


def enum(name: str, base: str, pattern: str) -> str:
    is_set = name.endswith("Flags")
    members = ["None = 0,"] if is_set else []
    for constant, value in HEADER.constants.items():
        if found := re.fullmatch(f"POLYLOC_{pattern}", constant):
            members.append(f"{pascal(found[1])} = {value},")
    return block("[Flags]\n" * is_set + f"public enum {name} : {base}", members)


def limits() -> str:
    lines = [
        f"public const int {pascal(name)} = {value};"
        for name, value in HEADER.constants.items()
        if name.startswith("POLYLOC_MAX_")
    ]
    return block("public static class Limits", lines)


def struct(name: str) -> str:
    """Arrays become numbered fields, since only structs of plain fields are passed in place."""
    is_public, lines = name not in INTERNAL, []
    for field in HEADER.structs[name]:
        kind = "IntPtr" if field.pointers else value_type(field, name)
        label = pascal(field.name) if is_public else field.name
        if field.type == "char":
            room = f"[StructLayout(LayoutKind.Sequential, Size = {field.length})]"
            lines += [f"{room} public struct Text {{ byte first; }}", f"public Text {label};"]
            continue
        if is_public and field.doc:
            summary = textwrap.wrap(f"<summary>{escape(field.doc)}</summary>", 88)
            lines += [f"/// {line}" for line in summary]
        labels = [f"{label}{i}" for i in range(field.length)] or [label]
        access = "internal" if field.name in ["size", "reserved"] else "public"
        lines.append(f"{access} {kind} {', '.join(labels)};")
    head = f"{'public partial ' * is_public}struct {type_name(name)}"
    return block(f"[StructLayout(LayoutKind.Sequential)]\n{head}", lines)


class Call:
    """A function's import, and where it needs one, a wrapper that pins, converts and throws."""

    def __init__(self, function: Function) -> None:
        self.function = function
        self.imported: list[str] = []  # The import's parameters.
        self.offered: list[str] = []  # The wrapper's parameters.
        self.arguments: list[str] = []  # What the wrapper passes to the import.
        self.setup: list[str] = []
        self.created = ""  # The type that a create call gives.
        names = {parameter.name for parameter in function.parameters}
        self.takes_arrays = bool(names & {"capacity", "k", "queries", "raster", "open_ends"})
        self.takes_arrays |= function.name.endswith("_batch")
        for parameter in function.parameters:
            self.add(parameter)

    def passes(self, imported: str, offered: str, argument: str, name: str) -> None:
        self.imported.append(f"{imported} {name}")
        self.offered += [f"{offered} {name}"] if offered else []
        self.arguments.append(argument)

    def add(self, of: Declaration) -> None:
        name, kind = "result" if of.name == "out" else of.name, value_type(of)
        if of.name == "capacity" and self.function.name not in OWN_CAPACITY:
            self.passes(kind, "", "Room.Of(result)", name)
        elif of.type == "size_t" and not of.pointers:
            self.passes(kind, "long", f"checked((UIntPtr)(ulong){name})", name)
        elif not of.pointers:
            self.passes(kind, kind, name, name)
        elif self.function.name.endswith("_free") or of.name == "user":
            self.passes("IntPtr", "IntPtr", name, name)
        elif of.pointers == 2 and of.is_const:
            self.passes("IntPtr[]", "IntPtr[]", name, name)
        elif of.pointers == 2:
            self.created = kind if of.type in HEADER.handles else "IntPtr"
            self.setup.append(f"{self.created} result;")
            self.passes(f"out {self.created}", "", "out result", name)
        elif of.type in HEADER.handles:
            self.passes(kind, kind, name, name)
        elif of.type == "polyloc_error":
            self.setup.append("polyloc_error error;")
            self.passes(f"out {kind}", "", "out error", name)
        elif of.type in VIEWS:
            self.setup.append(f"var {name}_view = pins.View({name});")
            self.passes(f"ref {kind}", VIEWS[of.type], f"ref {name}_view", name)
        elif of.name == "bytes":
            self.passes("IntPtr", "SavedBytes", "pins.Address(bytes)", name)
        elif of.type == "bool":
            # The runtime would widen a bool[] to four bytes each.
            self.passes("IntPtr", "bool[]", f"pins.Address({name})", name)
        elif of.type in ["void", "char"] or (
            self.takes_arrays and name not in ["options", "raster"]
        ):
            array = "byte[]" if of.type == "void" else f"{kind}[]"
            self.passes(array if of.is_const else f"[In, Out] {array}", array, name, name)
        elif of.is_const:
            self.passes(f"ref {kind}", kind, f"ref {name}", name)
        else:
            way = "ref" if of.type == "polyloc_stats" else "out"
            self.passes(f"{way} {kind}", f"{way} {kind}", f"{way} {name}", name)

    def text(self) -> str:
        name, result = self.function.name, value_type(self.function.result)
        call = f"{name}({', '.join(self.arguments)})"
        if name in RETURN_STATUS:
            result, returns = "StatusCode", self.created or "void"
            has_error = "out error" in self.arguments
            body = [f"if ({call} != StatusCode.Ok) throw new PolylocException(error);"]
            body = body if has_error else [f"PolylocException.CheckBatch({call});"]
            body += ["return result;"] if self.created else []
        elif result == "UIntPtr":
            returns = "long" if name.endswith(("_memory", "_save")) else "int"
            body = [f"return checked(({returns})(ulong){call});"]
        else:
            returns, body = result, [f"return {call};"]

        marks = f'[DllImport(FileName, EntryPoint = "{name}", CallingConvention = C)]\n'
        marks += "[return: MarshalAs(UnmanagedType.U1)]\n" * (result == "bool")
        imported = ", ".join(self.imported)
        if returns == result and self.offered == self.imported:
            return f"{marks}public static extern {result} {pascal(name)}({imported});\n"
        body = self.setup + body
        if any("pins." in line for line in body):
            body = ["var pins = new Pins();", block("try", body) + "finally { pins.Release(); }"]
        wrapper = block(f"public static {returns} {pascal(name)}({', '.join(self.offered)})", body)
        return f"{marks}static extern {result} {name}({imported});\n{wrapper}"


def meta(path: Path) -> str:
    """Unity wants one for each file and folder. The GUID follows from the path, so never changes."""
    guid = uuid.uuid5(uuid.NAMESPACE_URL, f"polyloc/{path.relative_to(HERE).as_posix()}").hex
    return f"fileFormatVersion: 2\nguid: {guid}\n" + "folderAsset: yes\n" * path.is_dir()


def files() -> dict[Path, str]:
    # Options are passed with a size of 0, which stands for this layout alone.
    assert HEADER.layout("polyloc_options", 8).size == 24
    types = [enum(name, *parts) for name, parts in ENUMS.items()]
    types += [limits(), *map(struct, HEADER.structs)]
    calls = [NATIVE, *(Call(function).text() for function in HEADER.functions)]
    # Some fields are read or written only by the library.
    silenced = PRELUDE.replace("\nnamespace", "\n#pragma warning disable 169, 649\n\nnamespace")
    made = {
        HERE / "Runtime/Types.g.cs": block(silenced.rstrip(), types),
        HERE / "Runtime/Native.g.cs": block(
            PRELUDE.rstrip(), [block("static class Native", calls)]
        ),
    }
    assets = {*made, *HERE.glob("Runtime/*.cs"), *HERE.glob("Runtime/*.asmdef")}
    assets |= {HERE / name for name in ["Runtime", "package.json", "README.md", "generate.py"]}
    return made | {Path(f"{path}.meta"): meta(path) for path in assets}


def main() -> None:
    for path, text in files().items():
        if "--check" not in sys.argv:
            path.write_text(text)
        elif not path.exists() or path.read_text() != text:
            sys.exit(f"{path} is stale: run {Path(__file__).name}")


if __name__ == "__main__":
    main()
