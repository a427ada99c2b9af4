"""One worksheet's XML, read with the place of each cell so that all else can stay as it is."""

import re
from contextlib import suppress
from dataclasses import dataclass, field
from typing import NamedTuple, TypeAlias
from xml.parsers import expat
from xml.sax.saxutils import escape

from openpyxl.formula.translate import Translator
from openpyxl.utils.cell import coordinate_to_tuple, get_column_letter, range_boundaries

Value: TypeAlias = float | str | bool | None

_START_TAG = re.compile(rb"""<(?P<prefix>[\w.-]+:|)\w+(?:[^>"']|"[^"]*"|'[^']*')*?(?P<empty>/?)>""")
_FORMULA = re.compile(rb"<((?:[\w.-]+:)?f)\b(?:[^>]*/>|.*?</\1\s*>)", re.DOTALL)


class CellPlace(NamedTuple):
    row: int
    column: int

    def __str__(self) -> str:
        return f"{get_column_letter(self.column)}{self.row}"


@dataclass(slots=True)
class XmlCell:
    start: int
    attributes: dict[str, str]
    end: int = 0
    value: Value = None
    formula: str | None = None


@dataclass(slots=True)
class XmlSheet:
    xml: bytes
    cells: dict[CellPlace, XmlCell] = field(default_factory=dict)
    edits: dict[CellPlace, Value] = field(default_factory=dict)
    """New values. That of a formula is its stored result, and `None` removes it."""
    merges: dict[CellPlace, CellPlace] = field(default_factory=dict)
    """The last cell of each merged range, by its first."""

    def value(self, place: CellPlace) -> Value:
        return self.edits[place] if place in self.edits else self.original(place)

    def original(self, place: CellPlace) -> Value:
        return self.cells[place].value if place in self.cells else None

    def shown_at(self, place: CellPlace) -> CellPlace:
        """The cell whose value shows here: itself, or the first of its merged range."""
        for first, last in self.merges.items():
            if first.row <= place.row <= last.row and first.column <= place.column <= last.column:
                return first
        return place

    def has_formula(self, place: CellPlace) -> bool:
        return place in self.cells and self.cells[place].formula is not None

    def edited_xml(self) -> bytes:
        """An edit needs a cell to its left in the row, as every figure has its row's label."""
        pieces, position = [], 0
        for place in sorted(self.edits):
            cell = self.cells.get(place)
            near = cell or self.cells[max(other for other in self.cells if other < place)]
            prefix = _start_tag(self.xml, near.start)["prefix"].decode()
            pieces.append(self.xml[position : cell.start if cell else near.end])
            pieces.append(self._cell_xml(place, prefix))
            position = near.end
        return b"".join([*pieces, self.xml[position:]])

    def _cell_xml(self, place: CellPlace, prefix: str) -> bytes:
        cell, value = self.cells.get(place), self.edits[place]
        formula = _FORMULA.search(self.xml, cell.start, cell.end) if cell else None
        attributes = {"r": str(place), **(cell.attributes if cell else {})}
        attributes.pop("t", None)
        if isinstance(value, str) and formula:
            attributes["t"], stored = "str", f"<{prefix}v>{escape(value)}</{prefix}v>"
        elif isinstance(value, str):
            attributes["t"] = "inlineStr"
            stored = f"<{prefix}is><{prefix}t>{escape(value)}</{prefix}t></{prefix}is>"
        elif isinstance(value, bool):
            attributes["t"], stored = "b", f"<{prefix}v>{value:d}</{prefix}v>"
        else:
            stored = "" if value is None else f"<{prefix}v>{value!r}</{prefix}v>"
        tag = "".join(
            ' {}="{}"'.format(name, escape(text, {'"': "&quot;"}))
            for name, text in attributes.items()
        )
        kept = formula[0] if formula else b""
        return f"<{prefix}c{tag}>".encode() + kept + f"{stored}</{prefix}c>".encode()


def read_sheet(xml: bytes, strings: list[str], *, most_cells: int | None = None) -> XmlSheet:
    """With `most_cells`, only the top of the sheet is read, and none of its merges."""
    reader = _Reader(xml, strings, most_cells)
    with suppress(_ReadEnoughError):
        reader.read()
    return reader.sheet


class _ReadEnoughError(Exception):
    pass


def _start_tag(xml: bytes, position: int) -> re.Match[bytes]:
    tag = _START_TAG.match(xml, position)
    if tag is None:
        raise ValueError("the sheet is not in UTF-8")
    return tag


class _Reader:
    def __init__(self, xml: bytes, strings: list[str], most_cells: int | None) -> None:
        self.sheet, self.strings, self.most_cells = XmlSheet(xml), strings, most_cells
        self.parser = expat.ParserCreate()
        self.place = CellPlace(0, 0)
        self.cell: XmlCell | None = None
        self.element = ""
        self.texts: dict[str, str] = {}
        self.shared_id: str | None = None
        self.shared_formulas: dict[str, Translator] = {}

    def read(self) -> None:
        self.parser.StartDoctypeDeclHandler = self._refuse_doctype
        self.parser.StartElementHandler = self._start
        self.parser.CharacterDataHandler = self._text
        self.parser.EndElementHandler = self._end
        self.parser.Parse(self.sheet.xml, True)

    def _refuse_doctype(self, *_: object) -> None:
        raise ValueError("a sheet has no document type")

    def _start(self, name: str, attributes: dict[str, str]) -> None:
        self.element = name.rpartition(":")[2]
        if self.element == "row":
            self.place = CellPlace(int(attributes.get("r", self.place.row + 1)), 0)
        elif self.element == "c":
            if "r" in attributes:
                self.place = CellPlace(*coordinate_to_tuple(attributes["r"]))
            else:
                self.place = CellPlace(self.place.row, self.place.column + 1)
            self.cell, self.texts = XmlCell(self.parser.CurrentByteIndex, attributes), {}
        elif self.element == "f":
            self.texts["f"], self.shared_id = "", attributes.get("si")
        elif self.element == "mergeCell":
            left, top, right, bottom = (n or 1 for n in range_boundaries(attributes["ref"]))
            self.sheet.merges[CellPlace(top, left)] = CellPlace(bottom, right)

    def _text(self, text: str) -> None:
        if self.cell is not None:
            self.texts[self.element] = self.texts.get(self.element, "") + text

    def _end(self, name: str) -> None:
        self.element = ""
        if self.cell is None or name.rpartition(":")[2] != "c":
            return
        cell, self.cell = self.cell, None
        tag = _start_tag(self.sheet.xml, cell.start)
        closing = self.parser.CurrentByteIndex
        cell.end = tag.end() if tag["empty"] else self.sheet.xml.index(b">", closing) + 1
        cell.value, cell.formula = self._value(cell.attributes.get("t", "n")), self._formula()
        self.sheet.cells[self.place] = cell
        if len(self.sheet.cells) == self.most_cells:
            raise _ReadEnoughError

    def _value(self, kind: str) -> Value:
        text = self.texts.get("t" if kind == "inlineStr" else "v")
        if not text:
            return None
        if kind == "s":
            return self.strings[int(text)]
        if kind == "b":
            return text == "1"
        return float(text) if kind == "n" else text

    def _formula(self) -> str | None:
        """A shared formula is written once, and moves with each cell that uses it."""
        if "f" not in self.texts:
            return None
        formula = "=" + self.texts["f"]
        if self.shared_id is None:
            return formula
        if self.texts["f"]:
            self.shared_formulas[self.shared_id] = Translator(formula, str(self.place))
            return formula
        return str(self.shared_formulas[self.shared_id].translate_formula(str(self.place)))
