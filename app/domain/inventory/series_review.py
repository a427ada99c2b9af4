"""One review for many years, in which what the years have in common is said once."""

from dataclasses import dataclass, field

from app.domain.inventory.account import Answer, Doubt
from app.domain.inventory.doubts.inquiry import digest
from app.domain.inventory.planning.editing import open_gaps
from app.domain.inventory.results import Inventory
from app.domain.inventory.shortfalls import YearStanding, shortfalls
from app.domain.messages import Message


@dataclass(frozen=True, slots=True)
class LikeDoubts:
    """The doubts of one code, place and subject that are all open, or all have one answer."""

    name: str
    """It stays the same while their figures change."""
    label: Message | None
    """Of the sector."""
    years: dict[int, Doubt] = field(default_factory=dict)

    @property
    def largest_year(self) -> int:
        return max(self.years, key=lambda year: (self.years[year].effect_t, year))

    @property
    def largest(self) -> Doubt:
        return self.years[self.largest_year]

    @property
    def answer(self) -> Answer | None:
        return self.largest.answer

    @property
    def figures(self) -> dict[int, str]:
        return {year: doubt.figures for year, doubt in self.years.items()}

    @property
    def id(self) -> str:
        """It changes with any of their figures, so nobody answers for figures that came later."""
        return digest((self.name, self.figures))[:10]


@dataclass(slots=True, kw_only=True)
class LikeShortfalls:
    """The years in which one sector or category lacks something."""

    code: str
    label: Message
    reasons: tuple[Message, ...]
    """Those of its first year: mending that one often mends the others."""
    years: list[int] = field(default_factory=list)
    most_missing_t: float | None = None
    lacks_statistics: bool = False
    missing_sites: dict[int, tuple[str, ...]] = field(default_factory=dict)
    """By year, those that could be carried forward."""


@dataclass(frozen=True, slots=True)
class SeriesReview:
    years: list[YearStanding] = field(default_factory=list)
    problems: dict[int, Message] = field(default_factory=dict)
    """Why each of the other years cannot be compiled."""
    gaps: dict[str, tuple[Message, list[int]]] = field(default_factory=dict)
    """The label and years of each code that nobody estimates, and whose gap could be accepted."""
    _doubts: dict[str, LikeDoubts] = field(default_factory=dict)
    _shortfalls: dict[str, LikeShortfalls] = field(default_factory=dict)

    def add(self, inventory: Inventory) -> None:
        """The earliest year first. It keeps little of each."""
        year, total = inventory.year, inventory.total
        self.years.append(YearStanding.of(inventory))
        labels = {each.key: each.label for each in inventory.sectors}
        labels |= {each.nfr: each.label for each in inventory.categories}
        for doubt in inventory.doubts or ():
            name = f"{doubt.key}-{digest((doubt.answer.reason,))}" if doubt.answer else doubt.key
            alike = LikeDoubts(name, labels.get(doubt.sector or doubt.nfr))
            self._doubts.setdefault(name, alike).years[year] = doubt
        # A year with no figure lacks everything, which would bury what the others lack.
        if total.emissions_t is not None:
            self._add_shortfalls(inventory)

    def _add_shortfalls(self, inventory: Inventory) -> None:
        for each in shortfalls(inventory):
            first = LikeShortfalls(code=each.code, label=each.part.label, reasons=each.reasons)
            alike = self._shortfalls.setdefault(each.code, first)
            if inventory.year not in alike.years:
                alike.years.append(inventory.year)
            alike.lacks_statistics |= bool(getattr(each.part, "missing_series", ()))
            if sites := getattr(each.part, "missing_facilities", ()):
                alike.missing_sites[inventory.year] = tuple(sites)
            alike.most_missing_t = max(alike.most_missing_t or 0, each.part.missing_t or 0) or None
        for code, label in open_gaps(inventory):
            self.gaps.setdefault(code, (label, []))[1].append(inventory.year)

    @property
    def doubts(self) -> list[LikeDoubts]:
        """The open ones first, each by the size of its largest year."""
        return sorted(
            self._doubts.values(),
            key=lambda each: (each.answer is not None, -each.largest.effect_t, each.name),
        )

    @property
    def shortfalls(self) -> list[LikeShortfalls]:
        """The largest first, and last those of which nothing tells the size."""
        return sorted(self._shortfalls.values(), key=lambda each: -(each.most_missing_t or 0))

    @property
    def empty_years(self) -> list[int]:
        return [each.year for each in self.years if each.emissions_t is None]

    @property
    def can_be_frozen(self) -> bool:
        return not (self.problems or self.empty_years)
