"""Which figures to hide: those that expose an operator, and those that would give one away."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from enum import StrEnum
from fractions import Fraction
from math import lcm
from typing import TypeVar

from app.domain.inventory.disclosure.forms import Form, Unknown
from app.domain.inventory.disclosure.knowledge import Knowledge
from app.domain.messages import Message, Percent, msg

FEWEST_OPERATORS = 3
LARGEST_SHARE_PCT = 85

Name = TypeVar("Name")


class Exposure(StrEnum):
    FEW_OPERATORS = "few-operators"
    DOMINANT_OPERATOR = "dominant-operator"
    DERIVABLE = "derivable"

    @property
    def label(self) -> Message:
        return _LABELS[self]


_LABELS = {
    Exposure.FEW_OPERATORS: msg(
        "Fewer than {fewest} operators stand behind its confidential part.", fewest=FEWEST_OPERATORS
    ),
    Exposure.DOMINANT_OPERATOR: msg(
        "One operator holds more than {share} of its confidential part.",
        share=Percent(LARGEST_SHARE_PCT),
    ),
    Exposure.DERIVABLE: msg(
        "With the figures that are shown, it would give away a confidential one."
    ),
}


@dataclass(slots=True)
class Holdings:
    """Each operator's grams in each confidential sum. A sum with no site behind it is absent."""

    grams: dict[Unknown, Counter[str | None]] = field(default_factory=dict)
    _verdicts: dict[frozenset[tuple[Unknown, Fraction]], Exposure | None] = field(
        default_factory=dict
    )

    def add(self, unknown: Unknown, operator: str | None, grams: int) -> None:
        self.grams.setdefault(unknown, Counter())[operator] += grams

    def confidential_part(self, form: Form) -> Form:
        return {unknown: times for unknown, times in form.items() if unknown in self.grams}

    def exposed_by(self, form: Form) -> Exposure | None:
        """Too few operators stand behind the sum, or one holds too much of it."""
        key = frozenset(form.items())
        if key not in self._verdicts:
            self._verdicts[key] = _concentration(self._shares(form)) if form else None
        return self._verdicts[key]

    def _shares(self, form: Form) -> list[int]:
        scale = lcm(*(times.denominator for times in form.values()))
        held: Counter[str | None] = Counter()
        for unknown, times in form.items():
            weight = int(abs(times) * scale)
            for operator, grams in self.grams[unknown].items():
                held[operator] += weight * grams
        return [share for share in held.values() if share > 0]


def _concentration(shares: Sequence[int]) -> Exposure | None:
    if len(shares) < FEWEST_OPERATORS:
        return Exposure.FEW_OPERATORS
    dominated = 100 * max(shares) > LARGEST_SHARE_PCT * sum(shares)
    return Exposure.DOMINANT_OPERATOR if dominated else None


def figures_to_hide(
    figures: Mapping[Name, Form], holdings: Holdings, *, primary: set[Name]
) -> set[Name]:
    """Release figures in the order given, each unless it exposes someone with those before it."""
    hidden = set(primary)
    knowledge = Knowledge()
    for name, form in figures.items():
        if name in hidden or knowledge.gives(form):
            continue
        wider = knowledge.learning(form)
        if any(wider.gives(figures[secret]) for secret in primary) or any(
            map(holdings.exposed_by, wider.narrowest_sums())
        ):
            hidden.add(name)
        else:
            knowledge = wider
    return hidden
