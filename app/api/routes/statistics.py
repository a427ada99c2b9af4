"""The national statistics that inventories are compiled from."""

from decimal import Decimal
from typing import Annotated

from pydantic import Field

from app.api.access import Call, Compiler
from app.api.paging import Page, WantedPage
from app.api.routing import api_router
from app.api.shapes.base import Between, Line, PathYear, Reply, Sent, Text
from app.api.versions import WITH_ETAG, VersionRead, require_current, tag
from app.domain.errors import InputError
from app.domain.inventory import statistics as rules
from app.records.inventories import statistics as stored
from app.records.inventories.changes import begin_change

router = api_router("/statistics", tag="Statistics")

_Figure = Annotated[Decimal, Between(0, rules.LARGEST_VALUE)]


class Statistic(Reply):
    year: int
    series: str
    value: float
    unit: str
    source: str
    uncertainty_pct: float | None
    """Half the width of the 95 % interval, as a share of the value."""


class StatisticPage(Page[Statistic]):
    pass


class YearStatistics(Reply):
    year: int
    statistics: list[Statistic]
    warnings: list[str]
    """One for each figure that is unlike the rest of its series, and after a change for those sent
    that the plan in use cannot read. They are saved all the same."""


class SentStatistic(Sent):
    series: Line = Field(examples=["industrial_paint_solvent"])
    value: _Figure = Field(examples=[500])
    unit: Line = Field(examples=["t"])
    source: Text = ""
    uncertainty_pct: _Figure | None = None


class SentStatistics(Sent):
    statistics: list[SentStatistic] = Field(max_length=1_000)


@router.get("", summary="List the statistics of all years")
def list_statistics(call: Compiler, wanted: WantedPage) -> StatisticPage:
    rows = wanted.cut(stored.list_statistics(call.db))
    return StatisticPage.of(wanted, rows, Statistic.model_validate)


@router.get("/{year:int}", summary="Read a year's statistics", responses=WITH_ETAG)
def read_statistics(call: Compiler, year: PathYear) -> YearStatistics:
    statistics = stored.list_statistics(call.db, year=year)
    tag(call, _version(statistics))
    warnings = [call.wording.text(x.message) for x in stored.statistic_moves(call.db, statistics)]
    return YearStatistics.model_validate(
        {"year": year, "statistics": statistics, "warnings": warnings}
    )


@router.patch("/{year:int}", summary="Add or replace statistics", responses=WITH_ETAG)
def save_statistics(
    call: Compiler, year: PathYear, read: VersionRead, sent: SentStatistics
) -> YearStatistics:
    """The year's other series stay as they are."""
    _open(call, year, read)
    statistics: dict[str, rules.Statistic] = {}
    for position, each in enumerate(sent.statistics):
        try:
            statistic = _statistic(each, year)
            if statistics.setdefault(statistic.series, statistic) is not statistic:
                raise InputError(rules.given_twice(statistic), field="series")
        except InputError as error:
            place = f"statistics/{position}/{error.field or 'unit'}"
            raise InputError(error.message, field=place) from error
    stored.save_statistics(call.db, call.actor, statistics.values())
    reply = read_statistics(call, year)
    objections = map(call.wording.text, stored.plan_objections(call.db, [*statistics.values()]))
    return reply.model_copy(update={"warnings": [*reply.warnings, *objections]})


@router.delete("/{year:int}/{series:key}", summary="Remove a statistic", responses=WITH_ETAG)
def remove_statistic(
    call: Compiler, year: PathYear, series: str, read: VersionRead
) -> YearStatistics:
    _open(call, year, read)
    name = rules.series_name(series)
    held = (each for each in stored.list_statistics(call.db, year=year) if each.series == name)
    removal = stored.StatisticEdit(
        series=name, year=year, seen=stored.fingerprint(*held), statistic=None
    )
    stored.edit_statistics(call.db, call.actor, edits=[removal])
    return read_statistics(call, year)


def _open(call: Call, year: int, read: str) -> None:
    begin_change(call.db, call.actor)
    require_current(read, _version(stored.list_statistics(call.db, year=year)))


def _version(statistics: list[rules.Statistic]) -> str:
    return stored.fingerprint(*statistics) or "0"


def _statistic(sent: SentStatistic, year: int) -> rules.Statistic:
    statistic = rules.Statistic(
        year=year,
        series=rules.series_name(sent.series),
        value=sent.value,
        unit=sent.unit,
        source=sent.source,
        uncertainty_pct=sent.uncertainty_pct,
    )
    rules.check_statistic(statistic)
    return statistic
