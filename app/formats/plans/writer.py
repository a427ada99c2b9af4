"""Write a plan so that `read_plan` gives it back. Comments are not part of a plan."""

import json
import re
from collections.abc import Iterator
from typing import Any

from app.domain.inventory.plan import Plan
from app.formats.plans.layout import FIELD_OF_KEY, Table, as_file
from app.formats.plans.reader import plan_adapter

_SECTIONS = ("esig", "series")


def write_plan(plan: Plan) -> str:
    file = as_file(plan_adapter().dump_python(plan, exclude_defaults=True))
    sections = {name: file.pop(name, None) for name in _SECTIONS}
    lines = list(_lines(file, path=""))
    for name, section in sections.items():
        if section:
            lines += ["", f"[{name}]", *(_pair(key, value) for key, value in section.items())]
    return "\n".join(lines) + "\n"


def _lines(table: Table, *, path: str) -> Iterator[str]:
    yield from (_pair(key, value) for key, value in table.items() if key not in FIELD_OF_KEY)
    for key in FIELD_OF_KEY:
        for child in table.get(key, ()):
            yield ""
            yield f"[[{path}{key}]]"
            yield from _lines(child, path=f"{path}{key}.")


def _pair(key: str, value: Any) -> str:
    return f"{key if re.fullmatch(r'[A-Za-z0-9_-]+', key) else _value(key)} = {_value(value)}"


def _value(value: Any) -> str:
    match value:
        case bool():
            return str(value).lower()
        case str():
            # JSON's escapes are TOML's too, except that TOML also forbids a bare delete.
            return json.dumps(value, ensure_ascii=False).replace("\x7f", "\\u007f")
        case list():
            return f"[{', '.join(map(_value, value))}]"
        case dict():
            return f"{{ {', '.join(_pair(key, item) for key, item in value.items())} }}"
        case _:
            return str(value)
