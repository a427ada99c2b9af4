"""What a header was read as, or why it is a question or is ignored."""

from dataclasses import dataclass

from app.domain.messages import Message, msg
from app.domain.quantities import MassUnit
from app.formats.numbers import excerpt
from app.formats.tables.columns import NUMERIC_KINDS, Column
from app.formats.tables.words import Word

_MAY_BE_TONNES = frozenset(("mg", "ton", "tons", "1000", "000", "to", "tpa", "tpy"))


@dataclass(frozen=True, slots=True, kw_only=True)
class ColumnHeading:
    column: Column | None = None
    """What it is read as."""
    concerns: tuple[Column, ...] = ()
    """What it names, if it is not read."""
    doubt: Message | None = None
    """Why it is a question."""
    answers: tuple[str, ...] | None = None
    """The choices that settle the doubt, where the bare name of its column does not."""
    unknown: str = ""
    """The word that is not understood."""
    if_above: "tuple[int, ColumnHeading] | None" = None
    """The doubt lapses where a figure is above this: no share is so large."""
    reason: Message | None = None
    """Why it is ignored, where there is more to say than that it is not known."""
    mass_unit: MassUnit | None = None
    unit: str = ""
    scale: int = 1
    year: int | None = None
    run: str = ""
    """The measurement that it gives, where a row has several side by side."""
    overruled_year: int | None = None
    """That of a header which the person has settled. It still tells the years across apart."""
    is_described: bool = False
    """Words follow the flow's code, so it may be just one kind of that flow."""
    is_added: bool = False
    is_plain: bool = True
    """Outside its brackets and unit, it is the name alone. That beats a longer header."""
    is_chosen: bool = False
    is_unit_chosen: bool = False
    is_digit: bool = False
    """Any figure may be one, so it does not show where the headers are."""

    @property
    def named(self) -> Column | None:
        return None if self.is_digit else self.column or next(iter(self.concerns), None)

    @property
    def is_quantity(self) -> bool:
        return (column := self.named) is not None and column.kind in NUMERIC_KINDS


UNKNOWN = ColumnHeading()
IGNORED = ColumnHeading(reason=msg("Ignored, as you chose."), is_chosen=True)


def not_a_mass(column: Column, words: list[Word], sign: str = "") -> ColumnHeading:
    problem = msg("This header names a unit that cannot be read here. Give kg or t for the year.")
    units = ("t", "kg") if any(word.text in _MAY_BE_TONNES for word in words) else ("kg", "t")
    answers = tuple(f"{sign}{column.name} ({unit})" for unit in units)
    return ColumnHeading(concerns=(column,), doubt=problem, answers=answers)


def only_about(column: Column, word: str) -> ColumnHeading:
    reason = msg(
        "It is about {name} ({word}), and is not {name} itself.", name=column.name, word=word
    )
    return ColumnHeading(concerns=(column,), reason=reason)


def not_understood(column: Column, word: str) -> ColumnHeading:
    problem = msg(
        "“{word}” is not understood in this header, so the column may or may not be {name}.",
        word=excerpt(word),
        name=column.name,
    )
    return ColumnHeading(concerns=(column,), doubt=problem, unknown=word)


def may_be(column: Column, answer: str | None = None) -> ColumnHeading:
    """For a column whose header is not known, and that something else gives away."""
    problem = msg("This column may be {name}. Say whether it is.", name=column.name)
    return ColumnHeading(concerns=(column,), doubt=problem, answers=(answer or column.name,))
