"""What was typed into a draft that can no longer take it, laid out to be copied."""

from typing import NamedTuple

from fastapi import Request, Response

from app.domain.balance.worksheets.sheets import sheets
from app.domain.declarations.draft_sheets import cell_name
from app.domain.errors import RefusalError
from app.domain.messages import Param, msg
from app.domain.quantities import MassUnit
from app.records.errors import NotFoundError
from app.serving.refusals import status_of
from app.web.failures import reader_of
from app.web.operator.balance_fields import BalanceFields
from app.web.operator.entry_words import entry_label, entry_words
from app.web.operator.worksheet_fields import posted_rows
from app.web.visit import Reader

_GONE = msg(
    "The activity or the whole draft was removed while this page was open, or you no longer "
    "have access to it."
)
_NOT_TYPED = ("csrf_token", "language", "base", "page_id", "sent_ms", "then", "mend", "settle-")


class Unsaved(NamedTuple):
    headings: list[Param]
    rows: list[list[Param]]


def unsaved_page(request: Request, error: Exception) -> Response | None:
    """`None` unless a form that saves itself was refused."""
    reader = reader_of(request)
    if not isinstance(error, RefusalError) or not (unsaved := _entries(reader)) or not unsaved.rows:
        return None
    reader.refusal, reader.status = error, status_of(error)
    message = _GONE if isinstance(error, NotFoundError) else error.message
    return reader.page("operator/unsaved.html", message=message, unsaved=unsaved)


def _entries(reader: Reader) -> Unsaved | None:
    """From the request alone, so it tells nothing of a draft that this person may not see."""
    form, place = reader.form, reader.request.path_params
    if "page_id" not in form or "declaration_id" not in place:
        return None
    if "sheet_name" in place:
        return _of_sheet(reader, place["sheet_name"])
    if "balance_id" in place:
        return _of_balance(reader)
    texts = (x for name, x in form.multi_items() if not name.startswith(_NOT_TYPED))
    return Unsaved([msg("What you typed")], [[x] for x in texts if isinstance(x, str) and x])


def _of_balance(reader: Reader) -> Unsaved:
    is_tonnes = (reader.form.get("typed_in") or reader.form.get("unit")) == MassUnit.TONNE
    unit = MassUnit.TONNE if is_tonnes else MassUnit.KG
    entries = BalanceFields(unit, reader.typed_language).read(reader.form)
    return Unsaved(
        [msg("Field"), msg("What you typed")],
        [
            [entry_label(x), entry_words(x, entry, unit)]
            for x, entry in entries.items()
            if entry is not None
        ],
    )


def _of_sheet(reader: Reader, name: str) -> Unsaved | None:
    """Under the headers of the sheet's export, so that it can be pasted into another."""
    if (sheet := sheets().get(name)) is None:
        return None
    rows = [
        [str(reader.form.get(cell_name(row, each.name), "")) for each in sheet.columns]
        for row in posted_rows(reader.form)
    ]
    used = [at for at in range(len(sheet.columns)) if any(row[at] for row in rows)]
    return Unsaved(
        [sheet.columns[at].heading for at in used],
        [[row[at] for at in used] for row in rows if any(row)],
    )
