"""The words after a quantity's name: its unit, its scale, its year and its description."""

import re
from collections.abc import Sequence
from dataclasses import replace

from app.domain.errors import InputError
from app.domain.messages import msg
from app.formats.tables.columns import Column, Kind
from app.formats.tables.descriptions import judge
from app.formats.tables.header_units import (
    known_unit,
    mass_unit,
    mass_words,
    names_a_unit,
    scale_of,
    unit_key,
    yearly,
)
from app.formats.tables.headings import ColumnHeading, not_a_mass, not_understood, only_about
from app.formats.tables.words import SIGNS, Word, squashed, words_of

_BRACKETED = re.compile(r"[(\[]([^)\]]*)[)\]]")
# Each word may announce a share, and the largest figure that such a share has, in g/L at most.
_SHARES = dict.fromkeys(("content", "teneur", "gehalt"), 2_000) | {"unitless": 1}


class QuantityHeaders:
    def __init__(self, columns: Sequence[Column]) -> None:
        self._columns = columns
        self._by_name = {column.name: column for column in columns}
        self._has_years = any(column.kind is Kind.YEAR for column in columns)

    def _in_other_units(self, column: Column) -> list[Column]:
        """As "VOC (g/L)" is to "VOC"."""
        starts = tuple(f"{alias} " for alias in column.aliases)
        return [
            c for c in self._columns if c.units and any(a.startswith(starts) for a in c.aliases)
        ]

    def _dated(self, words: list[Word]) -> tuple[set[int], list[Word]]:
        """Where rows have no year, a day is that of a count of stock, and tells nothing."""
        is_day = any(word.text == "dated" for word in words) and not self._has_years
        years = set() if is_day else {word.year for word in words if word.year}
        return years, [word for word in words if not word.year and word.text != "dated"]

    def mass(self, column: Column, words: list[Word]) -> ColumnHeading:
        """A content that is said to be in kg is no percentage, and nor is a large one."""
        share = next((w.text for w in words if w.text in _SHARES and not w.is_nearby), None)
        heading = self._mass(column, [word for word in words if word.text not in _SHARES])
        if not (share and heading.column) or heading.mass_unit:
            return heading
        asked = not_understood(column, share) if share != "unitless" else not_a_mass(column, words)
        return replace(asked, if_above=(_SHARES[share], heading))

    def _mass(self, column: Column, words: list[Word]) -> ColumnHeading:
        years, words = self._dated(words)
        mass = mass_words(words)
        rest = mass.rest
        judged = judge(rest, column.name, is_named=not column.labelled)
        if judged.about:
            return only_about(column, judged.about)
        if mass.is_other or (judged.unknown == "to" and not mass.unit):
            return not_a_mass(column, words)
        if unknown := judged.unknown or (len(years) > 1 and str(max(years))):
            return not_understood(column, unknown)
        own = [word for word in rest if not word.is_nearby and word.text not in SIGNS]
        return ColumnHeading(
            column=column,
            mass_unit=mass.unit,
            year=min(years, default=None),
            is_described=bool(own) and not any("rows.total" in word.senses for word in own),
        )

    def number(self, column: Column, words: list[Word], header: str) -> ColumnHeading:
        years, words = self._dated(words)
        words = [w for w in yearly(words) if not w.is_nearby or w.senses & {"units", "about"}]
        if column.kind is Kind.NUMBER and not (column.units or column.unit_column):
            words = [word for word in words if "about.count" not in word.senses]
        heading = ColumnHeading(column=column, year=min(years, default=None))
        if not (key := squashed(words)):
            return heading
        if spelt := next((unit for unit in column.units if unit_key(unit) == key), None):
            return replace(heading, unit=spelt)
        unit_column = self._by_name.get(column.unit_column or "")
        unit = _unit_text(words, header)
        scale, others = scale_of(words)
        if unit_column and squashed(others) and (known_unit(unit) or names_a_unit(unit)):
            return _with_unit(heading, unit, unit_column)
        if about := next((word for word in words if "about" in word.senses), None):
            return only_about(column, about.text)
        if column.adds_up and not column.units and any(word.text == "pct" for word in words):
            return only_about(column, "%")
        has_unit = any(word.senses & {"units.kg", "units.t", "units.other"} for word in others)
        if column.units or (column.kind is Kind.PERCENT and has_unit and key != "pct"):
            problem = msg(
                "The unit in this header is not {unit}. Convert the figures if need be, and "
                "correct the header.",
                unit=(*column.units, "%")[0],
            )
            return ColumnHeading(concerns=(column, *self._in_other_units(column)), doubt=problem)
        for word in others:
            if not word.senses & {"units", "grammar"} and word.text not in SIGNS:
                return not_understood(column, word.text)
        if scale_of(words_of(column.name))[0] == scale:
            scale = 1
        return replace(heading, scale=scale, unit=unit if has_unit else "")


def _unit_text(words: list[Word], header: str) -> str:
    """As it was written where that can be found, since Mg is not mg."""
    text = " ".join(word.text for word in words).replace(" / ", "/").replace("pct", "%")
    if unit := mass_unit(text):
        return unit.value if len(words) == 1 else text
    written = (part.strip() for part in _BRACKETED.findall(header))
    return next(
        (part for part in written if known_unit(part) and unit_key(part) == squashed(words)), text
    )


def _with_unit(heading: ColumnHeading, unit: str, unit_column: Column) -> ColumnHeading:
    try:
        if unit_column.parse:
            unit_column.parse(unit)
    except InputError as error:
        return ColumnHeading(
            concerns=(heading.column,) if heading.column else (), doubt=error.message
        )
    return replace(heading, unit=unit)
