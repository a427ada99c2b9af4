"""A difference in NMVOC between two inventories or submissions, by cause. Masses are grams."""

from dataclasses import dataclass
from enum import StrEnum
from math import isclose

from app.domain.inventory.account import FigureTally
from app.domain.inventory.plan import Method
from app.domain.inventory.results import Inventory, Notation, Total
from app.domain.inventory.snapshot import emissions_g
from app.domain.messages import Message, msg
from app.domain.reference.pollutants import NMVOC


class Cause(StrEnum):
    """In the order in which they are swapped. What two causes do together goes to the later."""

    CORRECTED = "corrected-declarations"
    NEW_SITES = "new-sites"
    MISSING_SITES = "missing-sites"
    STATISTICS = "statistics"
    FACTORS = "factors"
    SPLICE = "splice"
    """The reports, choices and methods of the years that a splice rests on."""
    METHOD = "method"
    RULES = "corrected-rules"
    """What a stored result has that today's rules do not give from the same inputs."""


_LABELS = {
    Cause.CORRECTED: msg("Corrected declarations"),
    Cause.NEW_SITES: msg("New sites"),
    Cause.MISSING_SITES: msg("Missing sites"),
    Cause.STATISTICS: msg("Statistics"),
    Cause.FACTORS: msg("Factors"),
    Cause.SPLICE: msg("Years that a splice rests on"),
    Cause.METHOD: msg("Changes of method"),
    Cause.RULES: msg("Corrected rules"),
}


def cause_label(cause: Cause, *, same_year: bool) -> Message:
    if cause is Cause.CORRECTED and not same_year:
        return msg("Sites that filed in both years")
    return _LABELS[cause]


@dataclass(frozen=True, slots=True, kw_only=True)
class SiteChange:
    """A site's own emissions, or those carried forward for it. `None` where it has neither."""

    facility_id: str
    before_g: int | None
    after_g: int | None
    carried: bool = False
    """One of the two figures is carried forward."""


@dataclass(frozen=True, slots=True)
class Amount:
    value: float
    unit: str


@dataclass(frozen=True, slots=True, kw_only=True)
class ValueChange:
    key: str
    """A series, an id in the library, or the key of a sector whose plan states the value."""
    label: Message
    before: Amount | None
    after: Amount | None


@dataclass(frozen=True, slots=True, kw_only=True)
class MethodChange:
    """The same method on both sides means that its settings changed."""

    sector: str
    label: Message
    before: Method | Notation | None
    after: Method | Notation | None


@dataclass(frozen=True, slots=True, kw_only=True)
class CausePart:
    cause: Cause
    label: Message
    change_g: int
    sites: tuple[SiteChange, ...] = ()
    values: tuple[ValueChange, ...] = ()
    methods: tuple[MethodChange, ...] = ()


@dataclass(frozen=True, slots=True, kw_only=True)
class RecalculationSide:
    emissions_g: int | None = None
    notation: Notation | None = None
    """Both are `None` for a sector that this inventory does not have."""
    complete: bool = True
    tally: FigureTally | None = None


@dataclass(frozen=True, slots=True, kw_only=True)
class RecalculationLine:
    """A sector, a category, or the national total."""

    code: str
    nfr: str | None
    label: Message
    before: RecalculationSide
    after: RecalculationSide
    parts_g: dict[Cause, int]
    """The causes that moved it. They add up to `difference_g`."""
    coverage_g: int
    """How much of the difference comes from sectors that one side did not estimate."""

    @property
    def difference_g(self) -> int | None:
        """The change in what is counted. It is a change in emissions only if `comparable`."""
        if self.before.emissions_g is None and self.after.emissions_g is None:
            return None
        return (self.after.emissions_g or 0) - (self.before.emissions_g or 0)

    @property
    def comparable(self) -> bool:
        return self.before.complete and self.after.complete

    @property
    def is_rejudged(self) -> bool:
        return self.before.complete != self.after.complete

    @property
    def open_doubts(self) -> int | None:
        """Of the side that has more. `None` where they were looked for on neither."""
        counts = (side.tally.open_doubts for side in (self.before, self.after) if side.tally)
        return max((count for count in counts if count is not None), default=None)


@dataclass(frozen=True, slots=True, kw_only=True)
class Recalculation:
    before_year: int
    after_year: int
    parts: tuple[CausePart, ...]
    """Only the causes that changed, even where a change moved nothing."""
    total: RecalculationLine
    categories: tuple[RecalculationLine, ...]
    sectors: tuple[RecalculationLine, ...]
    caveats: tuple[Message, ...]


@dataclass(frozen=True, slots=True, kw_only=True)
class YearChange:
    year: int
    before_id: int
    after_id: int
    """Those of the two frozen inventories."""
    before: Total
    after: Total
    explained: Recalculation | None
    """`None` where no sector's NMVOC or verdict differs."""
    site_names: dict[str, str]
    cautions: tuple[Message, ...] = ()
    """Of a side that was frozen under rules which have since been corrected."""

    @property
    def difference_g(self) -> int:
        return (self.explained.total.difference_g or 0) if self.explained else 0

    @property
    def parts_g(self) -> dict[Cause, int]:
        return self.explained.total.parts_g if self.explained else {}

    @property
    def comparable(self) -> bool:
        """Else the difference is in what was counted."""
        return self.before.complete and self.after.complete

    @property
    def other_pollutants(self) -> tuple[str, ...]:
        """Those whose total differs. Only NMVOC is split by cause."""
        was, now = self.before.pollutants_t, self.after.pollutants_t
        return tuple(
            name
            for name in was | now
            if name != NMVOC
            and not (name in was and name in now and isclose(was[name], now[name], rel_tol=1e-12))
        )


@dataclass(frozen=True, slots=True, kw_only=True)
class SeriesChange:
    years: tuple[YearChange, ...]
    """Those that both submissions have."""
    added_years: tuple[int, ...]
    dropped_years: tuple[int, ...]

    @property
    def cautioned(self) -> list[YearChange]:
        return [each for each in self.years if each.cautions]

    @property
    def changed(self) -> list[YearChange]:
        return [each for each in self.years if each.explained or each.other_pollutants]

    @property
    def causes(self) -> dict[Cause, Message]:
        """Those that moved any sector of any year, even where the total stayed."""
        lines = (line for each in self.years if each.explained for line in each.explained.sectors)
        found = {cause for line in lines for cause in line.parts_g}
        return {cause: cause_label(cause, same_year=True) for cause in Cause if cause in found}

    @property
    def largest(self) -> YearChange | None:
        moved = (each for each in self.years if each.difference_g)
        return max(moved, key=lambda each: abs(each.difference_g), default=None)


def shows_a_change(before: Inventory, after: Inventory) -> bool:
    def shown(inventory: Inventory) -> object:
        sectors = {
            x.key: (x.nfr, emissions_g(x), x.notation, x.complete) for x in inventory.sectors
        }
        return sectors, {each.nfr: each.complete for each in inventory.categories}

    return shown(before) != shown(after)
