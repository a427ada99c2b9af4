"""The forms of a year's statistics and of one series: a row of fields for each figure."""

from collections.abc import Callable
from dataclasses import dataclass

from pydantic import BaseModel

from app.domain.errors import InputError
from app.domain.inventory.plan import Plan
from app.domain.inventory.planning.needed_series import (
    NeededSeries,
    needed_series,
    sectors_read_in,
)
from app.domain.inventory.statistics import Statistic, check_statistic, series_name
from app.domain.messages import Message, msg
from app.domain.reference.library import FactorLibrary
from app.records.inventories.statistics import StatisticEdit, edit_statistics, fingerprint, misfits
from app.web.forms import FormError, Line, Text, TypedNumber, changes_saved
from app.web.visit import Visit

# No series can have this name, as a name starts with a letter or a digit.
NEW_ROW = "_new"


class RowForm(BaseModel):
    series: Line | None = None
    value: TypedNumber | None = None
    unit: Line = ""
    uncertainty_pct: TypedNumber | None = None
    source: Text = ""
    seen: Line = ""


@dataclass(frozen=True, slots=True)
class Group:
    title: Message
    needs: list[NeededSeries]


def series_groups(
    plan: Plan, library: FactorLibrary, *, year: int, stored: list[Statistic]
) -> list[Group]:
    """Under the first sector that needs each, and then those that the plan does not ask for."""
    needs = needed_series(plan, library, year=year)
    groups = [
        Group(
            msg("{name} ({code})", name=sector.label, code=sector.snap or sector.nfr),
            [need for need in needs if need.sectors[:1] == (sector.key,)],
        )
        for sector in {each.key: each for each in sectors_read_in(plan, year)}.values()
    ]
    groups.append(Group(msg("For the cross-check"), [need for need in needs if not need.sectors]))
    asked = {need.series for need in needs}
    others = [
        NeededSeries(each.series, plan.series_label(each.series), each.unit, required=False)
        for each in stored
        if each.series not in asked
    ]
    return [group for group in (*groups, Group(msg("Other series"), others)) if group.needs]


def read_edits(visit: Visit, cell_of: Callable[[str], tuple[str, int]]) -> dict[str, StatisticEdit]:
    """The rows that were changed, by the name that their fields end in.

    `cell_of` gives the series and the year that such a name stands for.
    """
    rows = [name.removeprefix("value-") for name in visit.form if name.startswith("value-")]
    edits = {}
    problems: dict[str, Message] = {}
    for row in rows:
        try:
            if edit := _read_row(visit, row, *cell_of(row)):
                edits[row] = edit
        except FormError as error:
            problems |= {f"{field}-{row}": text for field, text in error.problems.items()}
        except InputError as error:
            problems[f"{error.field or 'unit'}-{row}"] = error.message
    if NEW_ROW in edits and edits[NEW_ROW].series in rows:
        problems[f"series-{NEW_ROW}"] = msg("This series has a row above. Put its figure there.")
    if problems:
        raise FormError(problems)
    return edits


def save_edits(visit: Visit, edits: dict[str, StatisticEdit], *, blame: str = "unit") -> Message:
    """Returns what to confirm. A unit that the plan cannot use is an error on the field `blame`."""
    typed = {row: edit.statistic for row, edit in edits.items() if edit.statistic}
    found = misfits(visit.db, list(typed.values()))
    if problems := {f"{blame}-{row}": found[one] for row, one in typed.items() if one in found}:
        raise FormError(problems)
    edit_statistics(visit.db, visit.actor, edits=list(edits.values()))
    return changes_saved(len(edits))


def _read_row(visit: Visit, row: str, series: str, year: int) -> StatisticEdit | None:
    form = visit.read(RowForm, row=row)
    if form.value is None:
        if form.seen:
            return StatisticEdit(
                series=series_name(series), year=year, seen=form.seen, statistic=None
            )
        if form.source or form.series or form.uncertainty_pct is not None:
            raise InputError(msg("Give the figure, or clear the rest of its row."), field="value")
        return None
    if row == NEW_ROW and not form.series:
        raise InputError(msg("Name the series."), field="series")
    statistic = Statistic(
        year=year,
        series=series_name(form.series or series),
        value=form.value,
        unit=form.unit,
        source=form.source,
        uncertainty_pct=form.uncertainty_pct,
    )
    check_statistic(statistic)
    if fingerprint(statistic) == form.seen:
        return None
    return StatisticEdit(series=statistic.series, year=year, seen=form.seen, statistic=statistic)
