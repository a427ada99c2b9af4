"""Doubts and remarks as a page shows them. What is stored and hashed keeps its digits."""

from dataclasses import replace

from app.domain.inventory.account import Doubt
from app.domain.messages import Mass, Message, Number, Param
from app.domain.quantities import GRAMS_PER_TONNE
from app.language.estimates import Estimates, significant
from app.language.units import grams_per
from app.language.wording import Wording

# A mass under this name is what sites declared.
_DECLARED = "reported"
_LEAST_SHARE_G = GRAMS_PER_TONNE / 1000


def rounded_doubt(doubt: Doubt, wording: Wording) -> Message:
    """A doubt about one site quotes what it declared, and so keeps every digit."""
    return doubt.message if doubt.code == "site-in-doubt" else rounded(doubt.message, wording)


def rounded(message: Message, wording: Wording) -> Message:
    """Its estimates and factors by the one rule, unless two that differ would read alike."""
    shown = _masses(message, wording) | _factors(message, wording)
    if len(set(shown.values())) < len({message.params[name] for name in shown}):
        return message
    return replace(message, params=message.params | shown)


def _masses(message: Message, wording: Wording) -> dict[str, Param]:
    amounts_t = {
        name: each.grams / GRAMS_PER_TONNE
        for name, each in message.params.items()
        if isinstance(each, Mass) and name != _DECLARED
    }
    # Figures that are compared share a unit: tonnes, unless another suits them all.
    scales = {Estimates.suiting(wording, [each]) for each in amounts_t.values()}
    is_shared = len(scales) == 1 and _DECLARED not in message.params
    scale = scales.pop() if is_shared else Estimates(wording)
    return {name: scale.with_unit(each) for name, each in amounts_t.items()}


def _factors(message: Message, wording: Wording) -> dict[str, Param]:
    unit = message.params.get("unit")
    # A series' figures and unit are as the agency typed them.
    if not isinstance(unit, str) or not unit.startswith("g/") or "series" in message.params:
        return {}
    factors_g = {name: x.number for name, x in message.params.items() if isinstance(x, Number)}
    shown, per_unit = grams_per(wording, unit.removeprefix("g/")), 1.0
    if unit == "g/t" and not any(0 < each < _LEAST_SHARE_G for each in factors_g.values()):
        shown, per_unit = "%", GRAMS_PER_TONNE / 100
    figures = {name: significant(wording, each / per_unit) for name, each in factors_g.items()}
    return {"unit": shown, **figures}
