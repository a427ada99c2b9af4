"""A workbook as the zip that it is. Parts without an edit are copied byte for byte."""

import io
import posixpath
import re
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from xml.etree.ElementTree import Element, ParseError
from xml.parsers.expat import ExpatError

from defusedxml.ElementTree import fromstring
from openpyxl.formula.tokenizer import TokenizerError
from openpyxl.formula.translate import TranslatorError

from app.domain.errors import InputError
from app.domain.messages import msg
from app.formats.annex_i.sheet import XmlSheet, read_sheet
from app.formats.tables import limits

_HEADING_CELLS = 5_000
_CELL_TAG = re.compile(rb"<(?:[\w.-]+:)?c[\s>/]")
_OUTWARD_FORMULA = re.compile(rb"<(?:[\w.-]+:)?f\b[^>/]*>[^<]*(?:!|INDIRECT)", re.IGNORECASE)
_CALCULATION = re.compile(rb"<(?:[\w.-]+:)?calcPr\b")
_RECALCULATE = re.compile(rb"""\sfullCalcOnLoad=["']\w*["']""")
# calcPr follows the last of these that a workbook has.
_BEFORE_CALCULATION = re.compile(
    rb"</((?:[\w.-]+:)?)(?:sheets|functionGroups|externalReferences|definedNames)>"
)
_DAMAGE = (
    zipfile.BadZipFile,
    zlib.error,
    EOFError,
    RuntimeError,
    LookupError,
    ValueError,
    ParseError,
    ExpatError,
    TokenizerError,
    TranslatorError,
)


@contextmanager
def refusing_damage() -> Iterator[None]:
    try:
        yield
    except _DAMAGE as error:
        raise InputError(
            msg(
                "The template is not an XLSX workbook, is damaged, or has a password. "
                "Save your Annex I workbook as XLSX, and choose that file."
            )
        ) from error


class Package:
    def __init__(self, content: bytes) -> None:
        limits.check_file_size(len(content))
        self._archive = zipfile.ZipFile(io.BytesIO(content))
        limits.check_unpacked_size(sum(entry.file_size for entry in self._archive.infolist()))
        self._book_path = self._related("", "officeDocument").popitem()[1]
        book = self._tree(self._book_path)
        paths = self._related(self._book_path, "worksheet")
        self._sheet_paths = {
            sheet.attrib["name"]: paths[value]
            for sheet in book.iterfind("{*}sheets/{*}sheet")
            for key, value in sheet.items()
            if key.endswith("}id") and value in paths
        }
        self._has_names = any(
            not name.get("name", "").startswith("_xlnm.")
            for name in book.iterfind("{*}definedNames/{*}definedName")
        )
        self._strings = [
            "".join(run.text or "" for run in (*item.iterfind("{*}t"), *item.iterfind("{*}r/{*}t")))
            for path in self._related(self._book_path, "sharedStrings").values()
            for item in self._tree(path).iterfind("{*}si")
        ]
        self._sheets: dict[str, XmlSheet] = {}
        self._cell_count = 0

    @property
    def sheet_names(self) -> list[str]:
        return list(self._sheet_paths)

    def sheet(self, name: str) -> XmlSheet:
        if name not in self._sheets:
            xml = self._archive.read(self._sheet_paths[name])
            self._cell_count += sum(1 for _ in _CELL_TAG.finditer(xml))
            limits.check_extent(
                rows=0, cells=self._cell_count, most_cells=limits.MOST_WORKBOOK_CELLS
            )
            self._sheets[name] = read_sheet(xml, self._strings)
        return self._sheets[name]

    def top_of(self, name: str) -> XmlSheet:
        """Enough of a sheet to see its heading, however long it is."""
        xml = self._archive.read(self._sheet_paths[name])
        return read_sheet(xml, self._strings, most_cells=_HEADING_CELLS)

    def linked_sheets(self) -> dict[str, XmlSheet]:
        """Those read so far, or all of them if any formula can look beyond its own sheet."""
        linked = self._has_names or any(
            _OUTWARD_FORMULA.search(self._archive.read(path)) for path in self._sheet_paths.values()
        )
        return {name: self.sheet(name) for name in (self._sheet_paths if linked else self._sheets)}

    def save(self) -> bytes:
        edited = {
            self._sheet_paths[name]: sheet.edited_xml()
            for name, sheet in self._sheets.items()
            if sheet.edits
        }
        if edited:
            edited[self._book_path] = _recalculating(self._archive.read(self._book_path))
        output = io.BytesIO()
        with zipfile.ZipFile(output, "w") as archive:
            for entry in self._archive.infolist():
                part = edited.get(entry.filename) or self._archive.read(entry)
                copy = zipfile.ZipInfo(entry.filename, entry.date_time)
                archive.writestr(copy, part, zipfile.ZIP_DEFLATED)
        return output.getvalue()

    def _tree(self, path: str) -> Element:
        return fromstring(self._archive.read(path))

    def _related(self, path: str, kind: str) -> dict[str, str]:
        """The paths of the parts of one kind that a part refers to, by their id."""
        folder, name = posixpath.split(path)
        return {
            link.attrib["Id"]: posixpath.normpath(
                posixpath.join(folder, link.attrib["Target"])
            ).lstrip("/")
            for link in self._tree(posixpath.join(folder, "_rels", f"{name}.rels"))
            if link.attrib["Type"].endswith(f"/{kind}")
        }


def _recalculating(book: bytes) -> bytes:
    """Ask Excel to work out every formula when it opens the workbook."""
    if _CALCULATION.search(book):
        return _CALCULATION.sub(rb'\g<0> fullCalcOnLoad="1"', _RECALCULATE.sub(b"", book), count=1)
    *_, last = _BEFORE_CALCULATION.finditer(book)
    return book[: last.end()] + b'<%scalcPr fullCalcOnLoad="1"/>' % last[1] + book[last.end() :]
