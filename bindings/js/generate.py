#!/usr/bin/env python3
"""Writes src/generated from include/polyloc.h. With --check, fails if it is stale instead."""

import sys
from pathlib import Path

HERE = Path(__file__).resolve().parent
sys.path.insert(0, str(HERE.parent))

from header import Declaration, Function, Header

POINTER_SIZE = 4
NOTICE = "// Generated from polyloc.h by generate.py. Do not edit.\n"
# Each scalar type's name in DataView's methods, its size, and the check that a value must pass.
SCALARS = {
    "char": ("Uint8", 1, "uint32"),
    "double": ("Float64", 8, "real"),
    "int32_t": ("Int32", 4, "int32"),
    "size_t": ("Uint32", POINTER_SIZE, "uint32"),
    "uint32_t": ("Uint32", 4, "uint32"),
    "uint64_t": ("BigUint64", 8, "uint64"),
}
# What turns a WebAssembly i32 into the value that the C type means.
RESULTS = {"bool": " !== 0", "size_t": " >>> 0", "uint32_t": " >>> 0"}
# The handle parameters for which NULL means something.
NULLABLE = {("polyloc_scene_set_clip", "clip")}


def camel_case(name: str) -> str:
    first, *rest = name.split("_")
    return first + "".join(word.title() for word in rest)


def type_name(struct: str) -> str:
    return "".join(word.title() for word in struct.split("_")[1:])


def scalar(declared: Declaration) -> tuple[str, int, str]:
    is_address = declared.pointers or declared.type.endswith("_fn")
    return SCALARS["size_t" if is_address else declared.type]


def field_code(header: Header, field: Declaration, offset: int) -> tuple[str, str, str]:
    """A field's type, the expression that reads it, and the statement that writes it."""
    name, at = camel_case(field.name), f"at + {offset}"
    if field.type in header.structs and not field.pointers:
        inner = type_name(field.type)
        return inner, f"{inner}.read(view, {at})", f"{inner}.write(view, {at}, value.{name});"
    kind, size, check = scalar(field)

    def get(place: str) -> str:
        return f"view.get{kind}({place}{', true' * (size > 1)})"

    def put(place: str, value: str) -> str:
        return f'view.set{kind}({place}, {check}({value}, "{name}"){", true" * (size > 1)});'

    if not field.length:
        return "bigint" if check == "uint64" else "number", get(at), put(at, f"value.{name}")
    each = f"{at} + {size} * i"
    read = f"Array.from({{ length: {field.length} }}, (_, i) => {get(each)})"
    if field.length <= 3:
        read = f"[{', '.join(get(f'at + {offset + size * i}') for i in range(field.length))}]"
    loop = f"for (let i = 0; i < {field.length}; i++) "
    return "number[]", read, loop + put(each, f"value.{name}[i]")


def struct_code(header: Header, struct: str) -> str:
    name, layout = type_name(struct), header.layout(struct, POINTER_SIZE)
    properties, reads, writes = "", "", ""
    for field in header.structs[struct]:
        kind, read, write = field_code(header, field, layout.offsets[field.name])
        doc = field.doc.replace("POLYLOC_", "")
        properties += f" * @property {{{kind}}} {camel_case(field.name)} {doc}".rstrip() + "\n"
        reads += f"    {camel_case(field.name)}: {read},\n"
        writes += f"    {write}\n"
    return (
        f"/**\n * @typedef {{object}} {name}\n{properties} */\n"
        f"/** @type {{Layout<{name}>}} */\n"
        f"export const {name} = {{\n  size: {layout.size},\n"
        f"  read: (view, at) => ({{\n{reads}  }}),\n"
        f"  write(view, at, value) {{\n{writes}  }},\n}};\n"
    )


def function_code(header: Header, function: Function) -> str:
    """A function that checks each argument's type, and each handle's kind and life."""
    types, names, arguments = [], [], []
    for parameter in function.parameters:
        name = camel_case(parameter.name)
        if parameter.type in header.handles and parameter.pointers == 1:
            kind, argument = "object", f'address({name}, "{parameter.type[8:]}")'
            if (function.name, parameter.name) in NULLABLE:
                kind, argument = "object | null", f"{name} === null ? 0 : {argument}"
        else:
            check = scalar(parameter)[2]
            kind = "bigint" if check == "uint64" else "number"
            argument = f'{check}({name}, "{name}")'
        types.append(f"{name}: {kind}")
        names.append(name)
        arguments.append(argument)
    result = {"bool": "boolean", "void": "void"}.get(function.result.type, "number")
    return (
        f"/** @type {{({', '.join(types)}) => {result}}} */\n"
        f"export const {function.name[8:]} = ({', '.join(names)}) =>\n"
        f"  wasm.{function.name}({', '.join(arguments)}){RESULTS.get(function.result.type, '')};\n"
    )


def files(header: Header) -> dict[str, list[str]]:
    checks = 'import { int32, real, uint32, uint64 } from "../checks.js";\n'
    return {
        "constants.js": [
            "".join(f"export const {k[8:]} = {v};\n" for k, v in header.constants.items())
        ],
        "structs.js": [
            checks + '/** @import { Layout } from "../memory.js" */\n',
            *(struct_code(header, struct) for struct in header.structs),
        ],
        "calls.js": [
            checks + 'import { address } from "../handle.js";\n'
            'import { wasm } from "../module.js";\n',
            *(function_code(header, function) for function in header.functions),
        ],
    }


def main() -> None:
    for name, parts in files(Header()).items():
        path, text = HERE / "src/generated" / name, "\n".join([NOTICE, *parts])
        if "--check" not in sys.argv:
            path.write_text(text)
        elif path.read_text() != text:
            sys.exit(f"{path} is stale; run {Path(__file__).resolve()}")


if __name__ == "__main__":
    main()
