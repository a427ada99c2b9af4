"""A table of frozen figures carries their cautions on every row, as rows get copied alone."""

from collections.abc import Iterable, Mapping, Sequence

from app.domain.inventory.recalculation.results import SeriesChange
from app.domain.messages import Message
from app.formats.recalculation import series_recalculation_table
from app.formats.tables.writer import Cell, Sheet
from app.language.wording import Wording
from app.records.database import Transaction
from app.records.publication.cautions import rules_cautions
from app.records.tables.publication import FrozenInventory


def cautions_by_year(
    db: Transaction, chosen: Iterable[FrozenInventory]
) -> dict[Cell, Sequence[Message]]:
    return {each.year: found for each in chosen if (found := rules_cautions(db, each))}


def with_cautions(sheet: Sheet, cautions: Sequence[Message], wording: Wording) -> Sheet:
    """The column is last, and is left out where there is nothing to say."""
    if not cautions:
        return sheet
    said = " ".join(map(wording.text, cautions))
    return Sheet(sheet.name, [*sheet.headers, "caution"], ([*row, said] for row in sheet.rows))


def with_yearly_cautions(
    sheet: Sheet, cautions: Mapping[Cell, Sequence[Message]], wording: Wording
) -> Sheet:
    """Like `with_cautions`, for a table with a column `year`."""
    if not cautions:
        return sheet
    said = {year: " ".join(map(wording.text, own)) for year, own in cautions.items()}
    at = sheet.headers.index("year")
    rows = ([*row, said.get(row[at])] for row in sheet.rows)
    return Sheet(sheet.name, [*sheet.headers, "caution"], rows)


def series_change_sheet(compared: SeriesChange, wording: Wording) -> Sheet:
    cautions: dict[Cell, Sequence[Message]] = {x.year: x.cautions for x in compared.cautioned}
    return with_yearly_cautions(series_recalculation_table(compared, wording), cautions, wording)
