"""How the chapter writes a figure. None is written without what must be said beside it."""

from collections.abc import Iterable, Mapping

from app.domain.inventory.chapter.told import Told, ToldUncertainty
from app.domain.inventory.disclosure.public import CONFIDENTIAL
from app.domain.inventory.results import Notation
from app.domain.messages import Message, Param, Percent, msg
from app.formats.figures.time_series import Caveat, Point
from app.language.estimates import estimate, significant
from app.language.units import grams_per, unit_name
from app.language.wording import NO_BREAK_SPACE, UNKNOWN, Wording

ROUNDED, INCOMPLETE, IN_DOUBT, HAS_GAP = "≈", "†", "?", "‡"
RAISED = INCOMPLETE + IN_DOUBT + HAS_GAP
_MARKS = {
    INCOMPLETE: msg("† incomplete"),
    IN_DOUBT: msg("? in doubt"),
    HAS_GAP: msg("‡ leaves out an accepted gap"),
    ROUNDED: msg("≈ rounded to protect an operator"),
}
_KEYS: dict[str, Message] = {
    CONFIDENTIAL: msg("C confidential"),
    Notation.NOT_ESTIMATED: msg("NE not estimated"),
    Notation.NOT_OCCURRING: msg("NO not occurring"),
    Notation.NOT_APPLICABLE: msg("NA not applicable"),
    Notation.INCLUDED_ELSEWHERE: msg("IE included elsewhere"),
}
_OF = {
    "solvent": msg("of solvent"),
    "VOC": msg("of VOC"),
    "product": msg("of product"),
    "manufactured product": msg("of product made"),
    "consumed product": msg("of product consumed"),
    "paint": msg("of paint"),
    "ink": msg("of ink"),
    "adhesive": msg("of adhesive"),
    "preservative": msg("of preservative"),
    "fireworks": msg("of fireworks"),
    "tobacco": msg("of tobacco"),
    "polyester": msg("of polyester"),
    "PVC": msg("of PVC"),
    "polyurethane": msg("of polyurethane"),
    "polystyrene": msg("of polystyrene"),
    "rubber": msg("of rubber"),
    "textile": msg("of textile"),
    "cleaning product": msg("of cleaning product"),
}
_COUNTS = {"capita": "persons", "bus": "buses"} | {
    name: f"{name}s" for name in ("person", "vehicle", "car", "truck", "cabin", "pair", "item")
}


def number(wording: Wording, value: float | None) -> str:
    """To the unit, so that a table can be set beside Annex I, and to three digits if small."""
    return wording.number(value) if value and abs(value) >= 100 else significant(wording, value)


def signed(text: str, value: float) -> str:
    return f"+{text}" if value > 0 and text.strip("0.,% \N{NO-BREAK SPACE}") else text


def cell(wording: Wording, told: Told | None, *, text: str | None = None) -> str:
    """`text` is written in place of its value, for something that is worked out from it."""
    if told is None:
        return UNKNOWN
    if told.value is None:
        marks = _marks(told) if told.key == CONFIDENTIAL else ""
        return f"{told.key or UNKNOWN}{marks}"
    return f"{ROUNDED * bool(told.margin)}{text or number(wording, told.value)}{_marks(told)}"


def _marks(told: Told) -> str:
    return INCOMPLETE * (not told.complete) + IN_DOUBT * told.in_doubt + HAS_GAP * told.has_gap


def legend(wording: Wording, cells: Iterable[str]) -> str:
    """Only of the marks and keys that the cells use."""
    texts = set(cells)
    bare = {text.rstrip("".join(_MARKS)) for text in texts}
    used = [label for mark, label in _MARKS.items() if any(mark in text for text in texts)]
    used += [label for key, label in _KEYS.items() if key in bare]
    return " · ".join(map(wording.text, used))


def in_words(wording: Wording, told: Told) -> Param:
    """Tonnes in a sentence."""
    return qualified(estimate(wording, told.value), told)


def qualified(amount: Param, told: Told) -> Param:
    if told.margin:
        amount = msg("about {amount}", amount=amount)
    if not told.complete and told.in_doubt:
        return msg("{amount} (incomplete and in doubt)", amount=amount)
    if not told.complete:
        return msg("{amount} (incomplete)", amount=amount)
    return msg("{amount} (in doubt)", amount=amount) if told.in_doubt else amount


def change_pct(before: Told, after: Told) -> Told | None:
    """With the marks of both."""
    if not before.value or after.counted is None:
        return None
    return Told(
        value=100 * (after.counted / before.value - 1),
        margin=before.margin + after.margin,
        complete=before.complete and after.complete,
        in_doubt=before.in_doubt or after.in_doubt,
    )


def percent(value: float) -> Percent:
    """A fall of 99.7 % is not one of 100 %."""
    return Percent(value, 1 if abs(value) < 10 or 99 < abs(value) < 100 else 0)


def percent_cell(wording: Wording, change: Told | None) -> str:
    if change is None or change.value is None:
        return UNKNOWN
    return cell(wording, change, text=signed(wording.text(percent(change.value)), change.value))


def interval_cell(wording: Wording, uncertainty: ToldUncertainty | None) -> str:
    if uncertainty is None:
        return UNKNOWN
    if uncertainty.above_pct is None:
        return wording.text(msg("not stated"))
    below, above = uncertainty.below_pct, uncertainty.above_pct
    high = f"+{wording.number(above)}{NO_BREAK_SPACE}%"
    low = CONFIDENTIAL if below is None else wording.percent(-below)
    span = wording.text(msg("{low} to {high}", low=low, high=high))
    return (f"±{high[1:]}" if below == above else span) + "*" * uncertainty.is_partial


def points(series: Mapping[int, Told]) -> list[Point]:
    """A figure that is rounded has its margin as its interval."""
    return [
        Point(
            year,
            told.value,
            (told.value - told.margin, told.value + told.margin)
            if told.value is not None and told.margin
            else None,
            Caveat.of(complete=told.complete, in_doubt=told.in_doubt, filled=told.filled),
        )
        for year, told in series.items()
    ]


def unit_text(wording: Wording, unit: str) -> str:
    """From "g/kg paint" or "persons". A material that has no word here keeps its own name."""
    parts = [
        _part(wording, each, is_divisor=index > 0) for index, each in enumerate(unit.split("/"))
    ]
    return "/".join(parts)


def _part(wording: Wording, part: str, *, is_divisor: bool) -> str:
    symbol, _, material = part.strip().partition(" ")
    material = material.removeprefix("of ")
    name = unit_name(wording, symbol)
    if is_divisor:
        name = grams_per(wording, _COUNTS.get(symbol, symbol)).removeprefix("g/")
    return f"{wording.text(name)} {wording.text(_OF.get(material, material))}".strip()
