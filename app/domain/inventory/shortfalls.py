"""What an inventory lacks, and what someone who sends years out must have been told."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple, Protocol

from app.domain.inventory.account import FigureTally
from app.domain.inventory.phrases import year_spans
from app.domain.inventory.results import CategoryResult, Inventory, SectorResult
from app.domain.messages import Listing, Message, msg, plural


@dataclass(frozen=True, slots=True)
class Shortfall:
    part: SectorResult | CategoryResult
    reasons: tuple[Message, ...]

    @property
    def code(self) -> str:
        return self.part.key if isinstance(self.part, SectorResult) else self.part.nfr


def shortfalls(inventory: Inventory) -> list[Shortfall]:
    """The largest first, and last those of which nothing tells the size."""
    found = []
    for category in inventory.categories:
        own = inventory.sectors_in(category.nfr)
        # What it lacks besides its sectors is also among its warnings.
        reasons = [x.message for x in category.warnings if x.message in category.missing]
        found.append(Shortfall(category, tuple(reasons) if own else category.missing))
        found += [Shortfall(each, (*each.missing, *_pollutants(each))) for each in own]
    return sorted((x for x in found if x.reasons), key=lambda x: -(x.part.missing_t or 0))


def _pollutants(sector: SectorResult) -> list[Message]:
    if sector.missing or not sector.missing_pollutants:
        return []
    names = Listing(sector.missing_pollutants)
    return [msg("The figure for {pollutants} is missing, in whole or in part.", pollutants=names)]


def open_points(inventory: Inventory) -> list[Message]:
    """All that someone who sends it out must have been told."""
    year, points = inventory.year, []
    if names := tuple(each.nfr for each in inventory.categories if not each.complete):
        points.append(msg("{year} is incomplete in {nfr}.", year=year, nfr=Listing(names)))
    points += [
        msg(
            "{year} is incomplete in {nfr} for {pollutants}.",
            year=year,
            nfr=each.nfr,
            pollutants=Listing(each.missing_pollutants),
        )
        for each in inventory.categories
        if each.complete and each.missing_pollutants
    ]
    if doubts := inventory.standing_doubts:
        text = plural(
            "{year} has {count} open doubt, in {nfr}.",
            "{year} has {count} open doubts, in {nfr}.",
            len(doubts),
            year=year,
            nfr=Listing(tuple(each.nfr for each in inventory.categories if each.open_doubts)),
        )
        points.append(text)
    return points


class JudgedYear(Protocol):
    """A frozen inventory, or a year as it stands."""

    @property
    def year(self) -> int: ...
    @property
    def emissions_t(self) -> float | None: ...
    @property
    def complete(self) -> bool: ...
    @property
    def tally(self) -> FigureTally | None: ...


class YearStanding(NamedTuple):
    year: int
    emissions_t: float | None
    complete: bool
    tally: FigureTally | None

    @classmethod
    def of(cls, inventory: Inventory) -> "YearStanding":
        total = inventory.total
        return cls(inventory.year, total.emissions_t, total.complete, total.tally)


def open_years(given: Sequence[JudgedYear] | Sequence[Inventory]) -> list[Message]:
    """A few sentences for them all. Of a single inventory, they name the categories."""
    if len(given) == 1 and isinstance(given[0], Inventory):
        return open_points(given[0])
    chosen = [YearStanding.of(x) if isinstance(x, Inventory) else x for x in given]
    points = []
    if years := [each.year for each in chosen if not each.complete]:
        points.append(
            plural(
                "{years} is incomplete.",
                "{years} are incomplete.",
                len(years),
                years=year_spans(years),
            )
        )
    lacking = {x.year: x.tally.missing_pollutants for x in chosen if x.complete and x.tally}
    if years := [year for year, names in lacking.items() if names]:
        points.append(
            plural(
                "{years} is incomplete for {pollutants}.",
                "{years} are incomplete for {pollutants}.",
                len(years),
                years=year_spans(years),
                pollutants=Listing(tuple(dict.fromkeys(x for y in years for x in lacking[y]))),
            )
        )
    if doubts := {x.year: x.tally.open_doubts for x in chosen if x.tally and x.tally.open_doubts}:
        points.append(
            plural(
                "{count} doubt is open, in {years}.",
                "{count} doubts are open, in {years}.",
                sum(doubts.values()),
                years=year_spans(doubts),
            )
        )
    return points


def verdict_on(given: Sequence[JudgedYear] | Sequence[Inventory]) -> list[Message]:
    """How a review ends. An accepted gap is not open, but it is never "nothing missing"."""
    tallies = (x.total.tally if isinstance(x, Inventory) else x.tally for x in given)
    has_gaps = any(tally and tally.gaps for tally in tallies)
    if points := open_years(given):
        return [*points, msg("The total leaves out accepted gaps.")] if has_gaps else points
    if has_gaps:
        return [msg("Only accepted gaps are left out, and no doubt is open.")]
    return [msg("Nothing is missing, and no doubt is open.")]
