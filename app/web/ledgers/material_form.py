"""A material's fields, on its own form or in a question. They read as a file's cells do."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from app.domain.errors import InputError
from app.domain.ledgers.materials import Material, Span, typical_contents
from app.domain.messages import Message, msg
from app.formats.ledgers import facts
from app.formats.ledgers.dates import read_day
from app.formats.ledgers.product_list import listed
from app.web.forms import LONGEST_LINE, LONGEST_TEXT, FormError, clean_text, too_long
from app.web.visit import Visit


def _line(text: str) -> str:
    if len(text) > LONGEST_LINE:
        raise InputError(too_long(LONGEST_LINE))
    return " ".join(text.split())


def _one_of(*options: str) -> Callable[[str], str]:
    def read(text: str) -> str:
        if text not in options:
            raise InputError(msg("Choose one of the options."))
        return text

    return read


_READERS: dict[str, Callable[[str], object]] = {
    "name": _line,
    "code": listed,
    "spellings": listed,
    "supplier": _line,
    "solvent_pct": facts.read_pct,
    "solvent_g_l": facts.read_g_l,
    "density_kg_l": facts.read_density,
    "solids_pct": facts.read_pct,
    "packs": facts.read_packs,
    "composition": facts.read_composition,
    "statements": _line,
    "sheet_date": read_day,
    "flow": _one_of("O6", "O8"),
    "typical": _one_of(*typical_contents()),
}


def read_material(visit: Visit, *, prefix: str = "", name: str = "") -> Material:
    """Raises `FormError`, with every field that is wrong."""
    values: dict[str, Any] = {"name": name}
    problems: dict[str, Message] = {}
    for field, read in _READERS.items():
        text = clean_text(str(visit.typed(prefix + field, "")))
        try:
            if len(text) > LONGEST_TEXT:
                raise InputError(too_long(LONGEST_TEXT))
            values |= {field: read(text)} if text else {}
        except InputError as error:
            problems[prefix + field] = error.message
    if not values["name"]:
        problems.setdefault(f"{prefix}name", msg("This is needed. Fill it in."))
    material = Material(codes=values.pop("code", ()), **values)
    if material.typical and material.has_content:
        problems[f"{prefix}typical"] = msg("Give your own content or a typical one, not both.")
    if problems:
        raise FormError(problems)
    if material.typical:
        return replace(
            material, solvent_pct=Span.at(typical_contents()[material.typical].solvent_pct)
        )
    return material
