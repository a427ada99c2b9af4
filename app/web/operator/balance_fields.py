"""The balance form's fields, from text to entries and back, and the unit that they are in."""

from collections.abc import Callable, Collection
from dataclasses import dataclass
from decimal import Decimal
from typing import Literal

from pydantic import BaseModel
from starlette.datastructures import FormData

from app.domain.balance.balance import BalanceMethod, Mark, Route, count_of_vehicles
from app.domain.balance.flows import Flow
from app.domain.declarations.editing import Entry, Unread
from app.domain.declarations.entries import (
    ANSWER_FIELDS,
    MASS_FIELDS,
    NO,
    YES,
    decimal_entry,
    mark_field,
    uncertainty_field,
)
from app.domain.errors import InputError
from app.domain.messages import Number, msg
from app.domain.quantities import MassUnit, from_grams, to_grams
from app.formats.numbers import read_typed_number, without_unit
from app.language.catalogue import Language
from app.language.wording import Wording
from app.web.forms import LONGEST_LINE, clean_text
from app.web.visit import Reader

_LARGEST = {"production": 10**12} | {uncertainty_field(flow): 100 for flow in Flow}
_SMALLEST_STEP = Decimal("0.000001")
_CHOICES: dict[str, Collection[str]] = {
    "method": tuple(BalanceMethod),
    "route": tuple(Route),
    "existing": (YES,),
    **dict.fromkeys(ANSWER_FIELDS, (YES, NO)),
    **{mark_field(flow): tuple(Mark) for flow in Flow},
}
# The checks judge these, as they do in a file.
_NAMES = ("ied_variant", "production_unit", "bat_sector")
FIELDS = (*MASS_FIELDS, *_LARGEST, "vehicles", *_CHOICES, *_NAMES)
UNANSWERED = msg("You changed the unit. Choose whether to convert the figures.")


@dataclass(frozen=True, slots=True)
class BalanceFields:
    unit: MassUnit
    language: Language

    def read(self, form: FormData) -> dict[str, Entry | None]:
        """Those that the form has. Nothing is refused: what cannot be read is kept as typed."""
        texts = {
            name: clean_text(str(form[name]))[:LONGEST_LINE] for name in FIELDS if name in form
        }
        return {name: self._read(name, text) for name, text in texts.items()}

    def text(self, name: str, entry: Entry | None) -> str:
        """What the field holds, such that it reads back as the same entry."""
        if isinstance(entry, Unread):
            return entry.text
        if entry is not None and name in MASS_FIELDS:
            return self.grams_text(int(entry))
        if entry is not None and name in _LARGEST:
            return Wording(self.language).editable(Decimal(entry))
        return entry or ""

    def grams_text(self, grams: int | None) -> str:
        return Wording(self.language).editable(
            None if grams is None else from_grams(grams, self.unit)
        )

    def _read(self, name: str, text: str) -> Entry | None:
        if name in _CHOICES:
            return text if text in _CHOICES[name] else None
        if name in _NAMES:
            return text or None
        try:
            return self._read_number(name, text)
        except InputError as error:
            return Unread(text, error.message)

    def _read_number(self, name: str, text: str) -> str | None:
        if name in MASS_FIELDS:
            text = without_unit(text, self.unit.value)
        elif name.endswith("_pct"):
            text = without_unit(text, "%")
        number = read_typed_number(text, self.language)
        if number is None:
            return None
        if name in MASS_FIELDS:
            return str(to_grams(number, self.unit))
        if name == "vehicles":
            return str(count_of_vehicles(number))
        if not 0 <= number <= _LARGEST[name]:
            raise InputError(
                msg("Enter a figure from 0 to {most}.", most=Number(_LARGEST[name], 0))
            )
        return decimal_entry(number.quantize(_SMALLEST_STEP))


class _UnitForm(BaseModel):
    unit: MassUnit
    typed_in: MassUnit | None = None
    """The unit of the figures on the page. Blank while it has none."""
    unit_change: Literal["convert", "keep"] | None = None


@dataclass(frozen=True, slots=True)
class UnitChoice:
    """A change of unit may mean "show these masses in it" or "these digits were in it already"."""

    read_in: MassUnit
    """What the posted digits mean."""
    shown_in: MassUnit
    asked: MassUnit | None = None
    """The unit that was chosen, while the question waits. Until then nothing changes."""

    @classmethod
    def of(cls, unit: MassUnit) -> "UnitChoice":
        return cls(unit, unit)


def read_unit_choice(
    visit: Reader, stored_in: Callable[[], MassUnit | None] = lambda: None
) -> UnitChoice:
    """`stored_in` gives the unit of the figures saved so far, for a post that does not say."""
    form = visit.read(_UnitForm)
    before = form.typed_in if "typed_in" in visit.form else stored_in()
    has_digits = any(visit.text(name) for name in MASS_FIELDS)
    if before is None or before is form.unit or not has_digits or form.unit_change == "keep":
        return UnitChoice.of(form.unit)
    if form.unit_change == "convert":
        return UnitChoice(before, form.unit)
    return UnitChoice(before, before, asked=form.unit)
