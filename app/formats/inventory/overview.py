"""The sentences and charts with which an inventory opens, and those of its years together."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from app.domain.inventory.overview import (
    Break,
    Part,
    YearDifference,
    category_differences,
    declared_t,
    difference,
    largest_difference,
    sectors_of,
)
from app.domain.inventory.results import Inventory, SectorResult
from app.domain.messages import Message, Param, msg
from app.formats.figures import fills
from app.formats.figures.bars import Bar, bars
from app.formats.figures.figure import Figure
from app.formats.figures.findings import trend_finding
from app.formats.figures.palette import Colour, category_colour
from app.formats.figures.ranked_bars import Ranked, ranked_bars
from app.formats.figures.stacked_series import Stratum, stacked_series
from app.formats.figures.time_series import Point
from app.formats.inventory.figures import HALF_WIDTH, interval_in, marked_label
from app.formats.inventory.public_figures import NOTATIONS
from app.language.estimates import Estimates, share
from app.language.wording import Wording

_MAIN_WIDTH = 620
_FULL_WIDTH = 900
# A change below this shows as 0.0 %.
_STEADY_PCT = 0.05
_BREAKS = {
    Break.INCOMPLETE: msg("Not a trend: both are incomplete"),
    Break.GAPS: msg("Not a trend: the accepted gaps differ"),
    Break.METHOD: msg("Not a trend: a method changed"),
}


@dataclass(frozen=True)
class Overview:
    inventory: Inventory
    wording: Wording
    before: Inventory | None = None
    before_name: Param | None = None
    """Where its year does not say which inventory `before` is."""

    @cached_property
    def scale(self) -> Estimates:
        return Estimates.suiting(self.wording, [self.inventory.total.emissions_t])

    @property
    def since(self) -> Param:
        return self.before_name or str(self.before.year if self.before else "")

    def sectors(self, part: Part) -> list[SectorResult]:
        return sectors_of(self.inventory, part)

    def difference(self, part: Part) -> YearDifference | None:
        return difference(self.inventory, self.before, part) if self.before else None

    def declared(self, part: Part) -> Message | None:
        """How much of it is measured, and how much estimated."""
        if not (whole_t := part.emissions_t):
            return None
        rest_t = whole_t - (own_t := declared_t(self.sectors(part)))
        if not own_t:
            return msg("All of it is estimated.")
        if rest_t < 1e-9 * whole_t:
            return msg("Sites declared all of it.")
        return msg(
            "Sites declared {share} of it, and the rest is estimated.",
            share=share(self.wording, own_t, whole_t),
        )

    @cached_property
    def moved(self) -> list[Message]:
        total = self.difference(self.inventory.total)
        if not self.before or not total or total.change_pct is None:
            return []
        size, since = share(self.wording, abs(total.change_pct), 100), self.since
        if abs(total.change_pct) < _STEADY_PCT:
            said = [msg("The total is about the same as in {since}.", since=since)]
        elif total.change_t > 0:
            said = [msg("The total is {size} higher than in {since}.", size=size, since=since)]
        else:
            said = [msg("The total is {size} lower than in {since}.", size=size, since=since)]
        if self.inventory.total.complete != self.before.total.complete:
            lacking = since if self.inventory.total.complete else str(self.inventory.year)
            said.append(msg("Not a trend: {year} is incomplete.", year=lacking))
        elif total.broken_by:
            said.append(msg("{sentence}.", sentence=_BREAKS[total.broken_by]))
        if largest := self._largest_difference(self.scale):
            said.append(msg("{sentence}.", sentence=largest))
        return said

    def _largest_difference(self, scale: Estimates) -> Message | None:
        if not self.before or not (found := largest_difference(self.inventory, self.before)):
            return None
        category, moved = found
        facts: dict[str, Param] = {
            "category": category.label,
            "amount": "+" * (moved.change_t > 0) + scale.with_unit(moved.change_t),
        }
        if moved.broken_by:
            return msg("“{category}” differs most, by {amount}, which is no trend", **facts)
        return msg("“{category}” moved most, by {amount}", **facts)

    @cached_property
    def ranking(self) -> Figure | None:
        inventory = self.inventory
        title = msg("Emissions by category in {year}", year=inventory.year)
        largest = max(inventory.categories, key=lambda each: each.emissions_t or 0)
        if largest.emissions_t:
            facts: dict[str, Param] = {
                "category": largest.label,
                "year": inventory.year,
                "share": share(self.wording, largest.emissions_t, inventory.total.emissions_t),
            }
            title = (
                msg("{category}: the largest source in {year}, at {share}", **facts)
                if inventory.total.complete
                else msg("{category}: {share} of what is counted in {year}", **facts)
            )
        rows = [
            Ranked(
                marked_label(each),
                self.scale.in_unit(each.emissions_t),
                interval_in(each, self.scale),
                category_colour(each.nfr),
                instead=NOTATIONS.get(each.notation or "", ""),
            )
            for each in inventory.categories
        ]
        return self._ranked(rows, title, self.scale, _MAIN_WIDTH)

    @cached_property
    def differences(self) -> Figure | None:
        found = category_differences(self.inventory, self.before) if self.before else []
        if not any(moved.change_t for _, moved in found):
            return None
        scale = Estimates.suiting(self.wording, (moved.change_t for _, moved in found))
        rows = [
            Ranked(
                msg("{name} (no trend)", name=each.label)
                if moved.broken_by
                else marked_label(each),
                scale.in_unit(moved.change_t),
                colour=category_colour(each.nfr),
            )
            for each, moved in found
        ]
        title = self._largest_difference(scale) or msg("Difference by category")
        return self._ranked(rows, title, scale, HALF_WIDTH)

    @cached_property
    def declared_shares(self) -> Figure | None:
        shares = [
            (100 * declared_t(self.sectors(each)) / each.emissions_t, each)
            for each in self.inventory.categories
            if each.emissions_t
        ]
        if not any(percent for percent, _ in shares):
            return None
        shares.sort(key=lambda pair: -pair[0])
        whole_t, own_t = self.inventory.total.emissions_t, declared_t(self.inventory.sectors)
        return bars(
            [Bar(marked_label(each), (percent, max(100 - percent, 0))) for percent, each in shares],
            self.wording,
            title=msg(
                "Sites declared {share} of what is counted",
                share=share(self.wording, own_t, whole_t),
            ),
            label_header=msg("Category"),
            unit="%",
            parts=(
                fills.StackPart(msg("Declared by sites"), Colour.INK),
                fills.StackPart(msg("Estimated"), Colour.SLATE),
            ),
            labelled_part=0,
            width=HALF_WIDTH,
        )

    def _ranked(
        self, rows: list[Ranked], title: Message, scale: Estimates, width: int
    ) -> Figure | None:
        header, unit = msg("Category"), scale.unit
        return ranked_bars(
            rows,
            self.wording,
            title=title,
            label_header=header,
            unit=unit,
            by_size=True,
            width=width,
        )


def national_finding(inventories: Sequence[Inventory]) -> Message | None:
    """Up to the last complete year, from the first that can be compared with it."""
    complete = [each for each in inventories if each.total.complete]
    return trend_finding(
        Point(each.year, moved.before_t)
        for each in complete
        if (moved := difference(complete[-1], each, complete[-1].total)) and not moved.broken_by
    )


def national_series(inventories: Sequence[Inventory], scale: Estimates) -> Figure | None:
    strata = [
        Stratum(
            category.label,
            category_colour(category.nfr),
            {x.year: scale.in_unit(x.category(category.nfr).emissions_t) for x in inventories},
        )
        for category in (inventories[-1].categories if inventories else ())
    ]
    return stacked_series(
        strata,
        scale.wording,
        title=national_finding(inventories) or msg("National NMVOC emissions by year"),
        unit=scale.unit,
        incomplete={each.year for each in inventories if not each.total.complete},
        width=_FULL_WIDTH,
    )
