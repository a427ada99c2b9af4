"""Invent a country of any size. The same size always gives the same country."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from itertools import cycle, islice
from random import Random
from typing import TypeVar

from app.cli.demo.geography import DISTRICTS, company_name, invent_position, named_areas, town_name
from app.cli.demo.plants import Trade, invent_balances, trades
from app.cli.demo.stories import STORY_SITES, Story
from app.domain.balance.balance import Balance, SiteBalance
from app.domain.register import AreaRecord, FacilityRecord

Kind = TypeVar("Kind")

FRANCE_SITES = 845
_PEOPLE_PER_SITE = 70_000


@dataclass(frozen=True, slots=True, kw_only=True)
class Size:
    sites: int = FRANCE_SITES
    """30 have every trade and every story. Beyond 845, each further site is imported whole."""
    years: int = 10
    """At least two. The last is that of the campaign under way."""


@dataclass(frozen=True, slots=True, kw_only=True)
class Site:
    record: FacilityRecord
    story: Story
    balances: dict[int, tuple[Balance, ...]]
    """The true figures, by year."""

    @property
    def id(self) -> str:
        return self.record.facility_id

    def rows(self, years: range) -> Iterator[SiteBalance]:
        for year in years:
            for balance in self.balances.get(year, ()):
                yield SiteBalance(facility_id=self.id, year=year, balance=balance)


@dataclass(frozen=True, slots=True, kw_only=True)
class Country:
    years: range
    areas: list[AreaRecord]
    sites: list[Site]

    @property
    def districts(self) -> list[AreaRecord]:
        return [area for area in self.areas if area.parent_code]


def invent_country(size: Size, *, last_year: int) -> Country:
    chance = Random(0)
    years = range(last_year - size.years + 1, last_year + 1)
    usual = size.sites * _PEOPLE_PER_SITE / DISTRICTS
    populations = [int(round(usual * chance.uniform(0.4, 1.6), -2)) for _ in range(DISTRICTS)]
    areas = named_areas(populations)
    codes = [area.code for area in areas if area.parent_code]
    trade_deck = _deck({trade: trade.sites for trade in trades().values()}, chance)
    dealt = islice(zip(cycle(trade_deck), cycle(_deck(STORY_SITES, chance))), size.sites)
    sites = []
    for index, (trade, story) in enumerate(dealt):
        own_chance = Random(index)
        company = company_name(index)
        record = FacilityRecord(
            facility_id=f"D{index + 1:05}",
            name=f"{company} {trade.name}",
            company=f"{company} (invented)",
            nace=trade.nace,
            address=f"{own_chance.randint(1, 90)} Make-Believe Road",
            town=town_name(index),
            area=own_chance.choices(codes, populations)[0],
        )
        story = story if index < FRANCE_SITES else Story.IMPORTED
        balances = _balances(trade, story, years, own_chance)
        longitude, latitude = invent_position(codes.index(record.area or ""), own_chance)
        record = replace(record, longitude=longitude, latitude=latitude)
        sites.append(Site(record=record, story=story, balances=balances))
    return Country(years=years, areas=areas, sites=sites)


def _deck(counts: Mapping[Kind, int], chance: Random) -> list[Kind]:
    """One of each kind comes first, so that a small country has them all."""
    rest = [kind for kind, count in counts.items() for _ in range(count - 1)]
    chance.shuffle(rest)
    return [*counts, *rest]


def _balances(
    trade: Trade, story: Story, years: range, chance: Random
) -> dict[int, tuple[Balance, ...]]:
    needs_stack = story in (Story.LIMIT_EXCEEDED, Story.RECOVERY_TWICE)
    lines = [invent_balances(trade, chance, years=len(years), measures_stack=needs_stack)]
    if story is Story.ACTIVITY_MISSING or chance.random() < 0.1:
        degreasing, gluing = trades()["metal-degreasing"], trades()["gluing"]
        second = gluing if trade is degreasing else degreasing
        lines.append(invent_balances(second, chance, years=len(years), size=0.25))
    by_year = dict(zip(years, zip(*lines, strict=True), strict=True))
    return {years[-1]: by_year[years[-1]]} if story is Story.NEWCOMER else by_year
