"""An activity's quantity: its own series, production + imports − exports, or another statistic."""

from dataclasses import replace
from math import inf

from app.domain.inventory.methods.calculation import Calculation, MethodInputs
from app.domain.inventory.methods.statistic_lookup import SeriesBook, SeriesReading
from app.domain.inventory.plan import Activity
from app.domain.inventory.working import StepRole
from app.domain.messages import msg


def trade_series(series: str) -> tuple[str, str, str]:
    return f"{series}_production", f"{series}_imports", f"{series}_exports"


def consumption(work: Calculation, series: str | None) -> SeriesReading | None:
    if series and _is_traded(work.inputs, series):
        return traded(work, series)
    return work.statistic(series)


def _is_traded(inputs: MethodInputs, series: str) -> bool:
    """The form whose figures are of the nearest year is used, and the whole one where both are."""
    book, year, names = inputs.series, inputs.year, trade_series(series)
    if book.states(series, year):
        return False
    if any(book.states(name, year) for name in names):
        return True

    def years_away(name: str) -> float:
        reading = book.read(name, year)
        return min(abs((x.year or year) - year) for x in reading.rests_on) if reading else inf

    if (whole := years_away(series)) == inf:
        return years_away(names[0]) < inf
    return max(map(years_away, names)) < whole


def traded(work: Calculation, series: str) -> SeriesReading | None:
    names = trade_series(series)
    production, imports, exports = (work.statistic(name) for name in names)
    if production is None or imports is None or exports is None:
        return None
    unit = production.unit
    imported, exported = imports.converted(unit), exports.converted(unit)
    for label, amount, reading in (
        (msg("Production"), production.amount, production),
        (msg("Imports"), imported, imports),
        (msg("Exports"), exported, exports),
    ):
        work.step(label, amount, StepRole.DETAIL, *reading.rests_on, unit=str(unit))
    consumed = production.amount + imported - exported
    if consumed.value < 0:
        work.lack(
            "negative-consumption",
            msg(
                "The exports of {series} are more than its production and imports. "
                "Check the three statistics.",
                series=series,
            ),
        )
        return None
    rests_on = production.rests_on + imports.rests_on + exports.rests_on
    return replace(production, series=series, amount=consumed, rests_on=rests_on)


def derived(activity: Activity) -> Activity:
    """The same technologies, on the statistic that `otherwise` names."""
    if (source := activity.otherwise) is None:
        return activity
    return replace(
        activity,
        series=source.series,
        material=None,
        conversions=source.conversions + activity.conversions,
        reason_text=source.reason_text or activity.reason_text,
        otherwise=None,
    )


def for_year(activity: Activity, book: SeriesBook, year: int) -> Activity:
    """Its own statistic comes first, but a figure of the year comes before one that is filled."""
    if (source := activity.otherwise) is None or _is_stated(activity.series, book, year):
        return activity
    if not is_readable(activity.series, book, year):
        return derived(activity) if is_readable(source.series, book, year) else activity
    rates = (each.series for each in source.conversions if each.series)
    is_whole = all(book.read(series, year) for series in rates)
    return derived(activity) if is_whole and _is_stated(source.series, book, year) else activity


def _is_stated(series: str, book: SeriesBook, year: int) -> bool:
    return any(book.states(name, year) for name in (series, *trade_series(series)))


def is_readable(series: str, book: SeriesBook, year: int) -> bool:
    return any(book.read(name, year) for name in (series, *trade_series(series)))
