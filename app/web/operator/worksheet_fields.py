"""A worksheet's cells, from text to entries and back."""

import re
from dataclasses import dataclass
from decimal import Decimal

from starlette.datastructures import FormData

from app.domain.balance.worksheets.sheets import ColumnKind, SheetColumn, SheetDefinition
from app.domain.declarations.draft_sheets import cell_entry, cell_name
from app.domain.declarations.editing import Entry, Unread
from app.domain.errors import InputError
from app.formats.numbers import read_typed_number, without_unit
from app.formats.tables.limits import LONGEST_TEXT
from app.language.catalogue import Language
from app.language.wording import Wording
from app.web.forms import clean_text

_ROW_ID = re.compile(r"[a-z0-9]{1,16}")


def posted_rows(form: FormData) -> list[str]:
    """The ids of the rows that the page shows, in its order."""
    return [
        each for each in dict.fromkeys(map(str, form.getlist("row"))) if _ROW_ID.fullmatch(each)
    ]


@dataclass(frozen=True, slots=True)
class SheetFields:
    sheet: SheetDefinition
    language: Language

    def read(self, form: FormData) -> dict[str, Entry | None]:
        """Nothing is refused: what cannot be read is kept as typed."""
        return {
            name: self._read(column, clean_text(str(form[name]))[:LONGEST_TEXT])
            for row_id in posted_rows(form)
            for column in self.sheet.columns
            if (name := cell_name(row_id, column.name)) in form
        }

    def text(self, name: str, entry: Entry | None) -> str:
        """What the cell holds, such that it reads back as the same entry."""
        if isinstance(entry, Unread):
            return entry.text
        if entry and self.sheet.column(name.partition("-")[2]).kind is ColumnKind.NUMBER:
            return Wording(self.language).editable(Decimal(entry))
        return entry or ""

    def _read(self, column: SheetColumn, text: str) -> Entry | None:
        if column.kind is ColumnKind.CHOICE:
            return text if any(choice.value == text for choice in column.choices) else None
        if column.kind is ColumnKind.TEXT:
            return cell_entry(text)
        if column.name.endswith("_pct"):
            text = without_unit(text, "%")
        try:
            return cell_entry(read_typed_number(text, self.language))
        except InputError as error:
            return Unread(text, error.message)
