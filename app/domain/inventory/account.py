"""How a figure is accounted for: what it lacks, what is accepted, and what is in doubt."""

import hashlib
from dataclasses import dataclass
from datetime import date
from enum import StrEnum
from typing import NamedTuple

from app.domain.inventory.working import Basis
from app.domain.messages import Listing, Message, msg, plural


class AbsenceState(StrEnum):
    MISSING = "missing"
    CARRIED = "carried"
    STOPPED = "stopped"


@dataclass(frozen=True, slots=True, kw_only=True)
class Absence:
    """An activity that a site has not filed since `last_year`, and what is done about it."""

    facility_id: str
    snap: str | None
    last_year: int
    emissions_t: float
    state: AbsenceState
    reason: str = ""
    """Why the agency says that it stopped."""


class CodeState(StrEnum):
    ESTIMATED = "estimated"
    INCLUDED = "included"
    NOT_OCCURRING = "not-occurring"
    NOT_APPLICABLE = "not-applicable"
    ACCEPTED_GAP = "accepted-gap"
    NOT_ESTIMATED = "not-estimated"
    UNPLANNED = "unplanned"


@dataclass(frozen=True, slots=True)
class CodeAccount:
    snap: str
    state: CodeState
    sector: str | None = None
    """The key of the plan's entry that stands for it."""


@dataclass(frozen=True, slots=True, kw_only=True)
class Answer:
    key: str
    figures: str
    reason: str
    by: str
    on: date


@dataclass(frozen=True, slots=True, kw_only=True)
class Doubt:
    code: str
    nfr: str
    snap: str | None = None
    sector: str | None = None
    subject: str | None = None
    """What tells it from others of its code and place: a site, or a series."""
    sectors: tuple[str, ...] = ()
    """Every sector whose figure it bears on."""
    message: Message
    effect_t: float
    """Its size, in tonnes of the national total."""
    figures: str
    """A digest of the figures compared. An answer holds for as long as it stays the same."""
    about: Basis | None = None
    since: int | None = None
    """The year that a break in the series is measured from."""
    facility_id: str | None = None
    declaration_id: int | None = None
    answer: Answer | None = None

    @property
    def key(self) -> str:
        """The same from one compilation to the next, even if another sector is its largest."""
        place = None if self.about else self.sector or self.nfr
        return hashlib.sha256(repr((self.code, place, self.subject)).encode()).hexdigest()[:16]


DOUBT_TITLES = {
    "statistic-jump": msg("A statistic or factor jumped"),
    "emissions-jump": msg("Emissions jumped"),
    "method-changed": msg("The method changed"),
    "factor-jump": msg("The implied factor jumped"),
    "factor-implausible": msg("A factor is hard to believe"),
    "statistic-implausible": msg("A statistic is hard to believe"),
    "double-counting": msg("Something may be counted twice"),
    "factor-borrowed": msg("A factor is for another activity"),
    "deduction-unrelated": msg("A deduction is for another activity"),
    "site-in-doubt": msg("A site's figures are in doubt"),
    "thin-reduction-factor": msg("A factor rests on few sites"),
    "back-test-off": msg("The back-test misses"),
    "anchor-in-doubt": msg("A splice rests on a year in doubt"),
    "splice-unsteady": msg("A splice's ratio is not steady"),
    "filings-outstanding": msg("Declarations are outstanding"),
}


class FigureMark(NamedTuple):
    text: Message
    is_open: bool = True


class FigureTally(NamedTuple):
    """What a list says of a figure, besides whether it is complete."""

    open_doubts: int | None
    gaps: int = 0
    missing_pollutants: tuple[str, ...] = ()


@dataclass(frozen=True, slots=True, kw_only=True)
class JudgedFigure:
    """How far a figure is accounted for. Every output reads this, and none decides for itself."""

    missing: tuple[Message, ...] = ()
    """Why it is not estimated, or is incomplete."""
    missing_t: float | None = None
    """About how much that puts at stake, where anything hints at it."""
    missing_pollutants: tuple[str, ...] = ()
    """Those other than NMVOC that have a factor here, and no figure or only part of one."""
    gaps: tuple[Message, ...] = ()
    """What the agency has accepted that it leaves out, with the reason."""
    open_doubts: int | None = None
    """`None` where doubts were not looked for."""

    @property
    def complete(self) -> bool:
        """For NMVOC."""
        return not self.missing

    def complete_for(self, pollutant: str) -> bool:
        return self.complete and pollutant not in self.missing_pollutants

    @property
    def is_open(self) -> bool:
        """Something is missing or in doubt."""
        return bool(self.missing or self.missing_pollutants or self.open_doubts)

    @property
    def tally(self) -> FigureTally:
        return FigureTally(self.open_doubts, len(self.gaps), self.missing_pollutants)

    @property
    def marks(self) -> list[FigureMark]:
        return marks_of(self.complete, self.tally)


def marks_of(complete: bool, tally: FigureTally | None) -> list[FigureMark]:
    """What must be said wherever a figure shows. No `tally` means that nobody looked for doubts."""
    doubts, gaps, pollutants = tally or FigureTally(None)
    marks = [] if complete else [FigureMark(msg("Incomplete"))]
    if pollutants and complete:
        marks.append(FigureMark(msg("Incomplete for {pollutants}", pollutants=Listing(pollutants))))
    if doubts:
        marks.append(FigureMark(plural("{count} open doubt", "{count} open doubts", doubts)))
    if gaps:
        marks.append(
            FigureMark(plural("{count} accepted gap", "{count} accepted gaps", gaps), False)
        )
    return marks


NOT_LOOKED_FOR = msg(
    "Doubts were not looked for in this inventory, so it may have some that nobody has seen."
)
