"""What a check says, and what it is made from."""

from dataclasses import dataclass
from enum import StrEnum
from typing import Protocol

from app.domain.inventory.compilation import InventoryInputs
from app.domain.inventory.doubts.evidence import Evidence
from app.domain.inventory.options import Options
from app.domain.inventory.plan import Plan
from app.domain.inventory.reported import ReportedFigures
from app.domain.inventory.statistics import Statistic
from app.domain.messages import Mass, Message, msg
from app.domain.quantities import GRAMS_PER_TONNE
from app.domain.reference.library import FactorLibrary


class ReviewVerdict(StrEnum):
    AGREES = "agrees"
    DIFFERS = "differs"
    NOT_JUDGED = "not-judged"

    @property
    def label(self) -> Message:
        return _LABELS[self]


_LABELS = {
    ReviewVerdict.AGREES: msg("Agrees"),
    ReviewVerdict.DIFFERS: msg("Differs"),
    ReviewVerdict.NOT_JUDGED: msg("Not judged"),
}


@dataclass(frozen=True, slots=True, kw_only=True)
class ReviewCheck:
    nfr: str | None = None
    """`None` for the national total."""
    title: Message
    finding: Message
    verdict: ReviewVerdict = ReviewVerdict.NOT_JUDGED
    ours: float | None = None
    theirs: float | None = None
    """The figures compared: in tonnes, or for emissions per person in kilograms."""


class ReviewSources(Protocol):
    """A `Snapshot` is one, and so are `InventoryInputs`."""

    @property
    def plan(self) -> Plan: ...
    @property
    def year(self) -> int: ...
    @property
    def statistics(self) -> tuple[Statistic, ...]: ...
    @property
    def library(self) -> FactorLibrary: ...
    @property
    def options(self) -> Options: ...
    @property
    def evidence(self) -> Evidence | None: ...


def from_statistics(sources: ReviewSources, plan: Plan) -> InventoryInputs:
    """The year's inputs without any site."""
    return InventoryInputs(
        plan=plan,
        year=sources.year,
        reported=ReportedFigures(),
        statistics=sources.statistics,
        library=sources.library,
        options=sources.options,
    )


def about(amount_t: float) -> Mass:
    """To three digits, as any estimate."""
    return Mass(round(float(f"{amount_t:.3g}") * GRAMS_PER_TONNE), "t")


def then(first: Message, second: Message) -> Message:
    return msg("{text} {reason}", text=first, reason=second)


def is_within(ours: float, theirs: float, factor: float) -> bool:
    return max(ours, theirs) <= factor * min(ours, theirs) * (1 + 1e-12)
