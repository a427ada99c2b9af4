"""The words of a row's activity and Notes cells. They are the template's, and so English."""

import re

from app.domain.inventory.account import CodeState
from app.domain.inventory.category_activity import CategoryActivity
from app.domain.inventory.results import CategoryResult
from app.language.wording import ENGLISH

ACTIVITY_LABEL = "Other activity (specified)"
ACTIVITY_UNIT_LABEL = "Other Activity Units"
_TONNES_A_KILOTONNE = 1_000
_NAMES = {
    "persons": "Population size",
    "solvent": "Solvents used",
    "paint": "Paint applied",
    "car": "Cars",
    "truck": "Trucks",
    "cabin": "Cabins",
    "bus": "Buses",
}
_COUNTED = ("persons", "vehicles", "pairs", "items")
NOTES_LABEL = "Notes"
_MARK = r"(?:Incomplete(?: for [^;\]]+)?|\d+ open doubts?|\d+ accepted gaps?(?: \([\d, ]+\))?)"
_MARKS = rf"{_MARK}(?:; {_MARK})*"
_OURS = re.compile(rf"^{_MARKS}$| ?\[{_MARKS}\]$")


def activity_amount(activity: CategoryActivity) -> float:
    """The template has masses in kilotonnes."""
    return activity.amount / _TONNES_A_KILOTONNE if activity.unit == "t" else activity.amount


def activity_unit_text(activity: CategoryActivity) -> str:
    """Such as `Paint applied [kt]` or `Population size (number)`."""
    unit, material = activity.unit, activity.material
    if unit in _COUNTED:
        name = _NAMES.get(material or unit, unit)
    else:
        name = (
            _NAMES.get(material, material) if material else ENGLISH.text(activity.sectors[0].label)
        )
    measure = "(number)" if unit in _COUNTED else f"[{'kt' if unit == 't' else unit}]"
    return f"{name[:1].upper()}{name[1:]} {measure}"


def noted(old: str, category: CategoryResult) -> str:
    """The agency's own words stay, and the marks of an earlier filling go. It is in English."""
    marks = "; ".join(ENGLISH.text(mark.text) for mark in category.marks)
    if codes := [each.snap for each in category.codes if each.state is CodeState.ACCEPTED_GAP]:
        marks += f" ({', '.join(codes)})" if category.gaps else ""
    own = _OURS.sub("", old)
    return f"{own} [{marks}]" if own and marks else own or marks
