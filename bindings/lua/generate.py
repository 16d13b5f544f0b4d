"""Writes polyloc/declarations.lua from polyloc.h. With --check it only fails if that is stale."""

import hashlib
import sys
from pathlib import Path

HERE = Path(__file__).resolve().parent
sys.path.insert(0, str(HERE.parent))

from header import Declaration, Header

TEMPLATE = """\
-- Generated from polyloc.h by generate.py. Do not edit.
return {{
-- In the text, @ stands for this prefix. It is a hash of the text, so no other version has it.
prefix = "polyloc_{digest}_",
text = [[
{text}
]],
constants = {{
{constants}
}},
-- Each struct's fields. An array is its name and its length.
fields = {{
{fields}
}},
}}
"""


def short(name: str) -> str:
    return name.removeprefix("polyloc_")


def spelled(of: Declaration, name: str = "") -> str:
    base = "void *" if of.type.endswith("_fn") else of.type.replace("polyloc_", "@")
    length = f"[{of.length}]" if of.length else ""
    return f"{'const ' * of.is_const}{base} {'*' * of.pointers}{name}{length}".rstrip()


def listed(field: Declaration) -> str:
    return f'{{ "{field.name}", {field.length} }}' if field.length else f'"{field.name}"'


def declarations(header: Header) -> str:
    lines = [f"typedef struct @{short(name)} @{short(name)};" for name in header.handles]
    for name, fields in header.structs.items():
        body = " ".join(f"{spelled(field, field.name)};" for field in fields)
        lines.append(f"typedef struct {{ {body} }} @{short(name)};")
    for function in header.functions:
        parameters = ", ".join(map(spelled, function.parameters)) or "void"
        head = spelled(function.result, f"@call_{short(function.name)}")
        lines.append(f'{head}({parameters}) asm("{function.name}");')
    text = "\n".join(lines)
    return TEMPLATE.format(
        digest=hashlib.sha256(text.encode()).hexdigest()[:8],
        text=text,
        constants="\n".join(
            f"    {name.removeprefix('POLYLOC_')} = {value},"
            for name, value in header.constants.items()
        ),
        fields="\n".join(
            f"    {short(name)} = {{ {', '.join(map(listed, fields))} }},"
            for name, fields in header.structs.items()
        ),
    )


def main() -> None:
    path, text = HERE / "polyloc/declarations.lua", declarations(Header())
    if "--check" not in sys.argv:
        path.write_text(text)
    elif path.read_text() != text:
        sys.exit(f"{path} is stale: run {Path(__file__).name}")


if __name__ == "__main__":
    main()
