"""Find each year's sheet. Countries name them as they please, so the year cell decides."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from app.domain.errors import InputError
from app.domain.messages import Listing, msg
from app.formats.annex_i.layout import code_label_of, label_key
from app.formats.annex_i.package import Package
from app.formats.annex_i.sheet import CellPlace, XmlSheet

_YEAR = re.compile(r"(?<!\d)(?:19|20)\d\d(?!\d)")
_EDITION = re.compile(r"NFR[\s_-]*(?:\d{4}-\d|20(?:09|14|19)(?=\D+\d{4}))", re.IGNORECASE)
_YEAR_LABEL = re.compile(r"year(\d{4})?")


@dataclass(frozen=True, slots=True)
class _Heading:
    name: str
    is_annex: bool
    stated: int | None = None
    cell: CellPlace | None = None

    @property
    def named(self) -> int | None:
        years = _YEAR.findall(_EDITION.sub("", self.name))
        return int(years[0]) if len(years) == 1 else None


def find_year_sheets(package: Package, years: Sequence[int]) -> dict[int, str]:
    """The name of each year's sheet, for the years that have one."""
    headings: dict[str, _Heading] = {}

    def heading(name: str) -> _Heading:
        if name not in headings:
            headings[name] = _read_heading(name, package.top_of(name))
        return headings[name]

    found = {}
    for year in years:
        own = [heading(name) for name in package.sheet_names if name.strip() == str(year)]
        if not any(each.is_annex for each in own):
            annexes = [each for each in map(heading, package.sheet_names) if each.is_annex]
            stating = [each for each in annexes if each.stated == year]
            own = stating or [each for each in annexes if _is_named_for(each, year)] or own
        if own:
            found[year] = _only(own, year).name
    return found


def _is_named_for(heading: _Heading, year: int) -> bool:
    # "Submission 2021" holds 2019, and is not 2021's sheet.
    return heading.named == year and (heading.stated is None or heading.stated > year)


def _only(headings: list[_Heading], year: int) -> _Heading:
    if len(headings) > 1:
        raise InputError(
            msg(
                "The sheets {sheets} are all for {year}. Correct their year cells, "
                "or rename the one to fill as {year}.",
                sheets=Listing(tuple(each.name for each in headings)),
                year=year,
            )
        )
    heading = headings[0]
    # A later year in a name may be that of the submission. An earlier one is a copied sheet.
    named = heading.named or year
    is_misnamed = named < year or (named > year and heading.name.strip().isdecimal())
    if heading.stated is not None and (heading.stated != year or is_misnamed):
        raise InputError(
            msg(
                "Sheet {sheet} gives its year as {stated} in cell {cell}. "
                "Correct the cell or the name of the sheet.",
                sheet=heading.name,
                stated=str(heading.stated),
                cell=str(heading.cell),
            )
        )
    return heading


def _read_heading(name: str, top: XmlSheet) -> _Heading:
    code_label = code_label_of(top)
    if code_label is None:
        return _Heading(name, is_annex=False)
    texts = [
        (place, str(cell.value).strip().removesuffix(".0"))
        for place, cell in top.cells.items()
        if place < code_label and cell.value is not None
    ]
    for position, (label, text) in enumerate(texts):
        if match := _YEAR_LABEL.fullmatch(label_key(text)):
            if match[1]:
                return _Heading(name, True, int(match[1]), label)
            for place, value in texts[position + 1 : position + 2]:
                if place.row == label.row and _YEAR.fullmatch(value):
                    return _Heading(name, True, int(value), place)
    return _Heading(name, is_annex=True)
