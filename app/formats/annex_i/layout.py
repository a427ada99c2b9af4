"""Find a year sheet's cells by their labels, as editions of the template differ."""

import re
import unicodedata
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property

from app.domain.errors import InputError
from app.domain.messages import Listing, msg
from app.domain.reference.units import Unit, parse_unit
from app.formats.annex_i.sheet import CellPlace, Value, XmlSheet

CODE_LABEL = "NFR Code"
PAH_TOTAL_LABEL = "Total 1-4"
PAHS = ("Benzo(a)pyrene", "Benzo(b)fluoranthene", "Benzo(k)fluoranthene", "Indeno(1,2,3-cd)pyrene")
_HEADER_ROWS = 4


def label_key(label: Value) -> str:
    """What is left of a label without its spacing, case and "(as NO2)"."""
    text = unicodedata.normalize("NFKC", str(label or "")).casefold()
    return re.sub(r"\((as |dioxins)[^)]*\)|[\W_]", "", text)


@dataclass(frozen=True)
class TemplateLayout:
    name: str
    sheet: XmlSheet
    code_label: CellPlace
    """The units are on its row, the pollutants above them, and the codes below it."""

    @cached_property
    def codes(self) -> list[CellPlace]:
        top, column = self.code_label
        return [place for place in self.sheet.cells if place.column == column and place.row > top]

    @cached_property
    def _headers(self) -> list[CellPlace]:
        """In each column, the nearest label above the unit. Higher ones head a group."""
        nearest = {}
        for place in sorted(self.sheet.cells):
            is_near = self.code_label.row - _HEADER_ROWS <= place.row < self.code_label.row
            is_label = is_near and label_key(self.sheet.value(place))
            if is_label and self.sheet.shown_at(place) == place:
                nearest[place.column] = place
        return list(nearest.values())

    def row_of(self, nfr: str) -> int | None:
        place = self._labelled(nfr, self.codes)
        return place and place.row

    def column_beside_codes(self, label: str) -> int | None:
        row = [place for place in self.sheet.cells if place.row == self.code_label.row]
        key = label_key(label)
        return next((x.column for x in row if label_key(self.sheet.value(x)) == key), None)

    def column_of(self, header: str) -> int | None:
        place = self._labelled(header, self._headers)
        return place and place.column

    def unit_of(self, column: int) -> Unit:
        place = self.sheet.shown_at(CellPlace(self.code_label.row, column))
        text = str(self.sheet.value(place) or "")
        with suppress(InputError):
            if (unit := parse_unit(text)).dimension in ("mass", "toxicity"):
                return unit
        raise InputError(
            msg(
                "Sheet {sheet}, cell {cell}: “{unit}” is not a unit of mass. "
                "Write the unit of the column there, such as kt, t or kg.",
                sheet=self.name,
                cell=str(place),
                unit=text,
            )
        )

    def _labelled(self, label: str, places: list[CellPlace]) -> CellPlace | None:
        key = label_key(label)
        found = [place for place in places if label_key(self.sheet.value(place)) == key]
        if len(found) > 1:
            raise InputError(
                msg(
                    "Sheet {sheet} has the label {label} more than once, in {cells}. Keep one.",
                    sheet=self.name,
                    label=label,
                    cells=Listing(tuple(map(str, found))),
                )
            )
        return found[0] if found else None


def find_layout(name: str, sheet: XmlSheet) -> TemplateLayout:
    label = code_label_of(sheet)
    if label is None:
        raise InputError(
            msg(
                "Sheet {sheet} is not laid out as Annex I: no cell reads “{label}”. "
                "Choose the workbook that you report with.",
                sheet=name,
                label=CODE_LABEL,
            )
        )
    return TemplateLayout(name, sheet, CellPlace(sheet.merges.get(label, label).row, label.column))


def code_label_of(sheet: XmlSheet) -> CellPlace | None:
    key = label_key(CODE_LABEL)
    return next(
        (place for place, cell in sheet.cells.items() if label_key(cell.value) == key), None
    )
