"""What a spreadsheet shows of a cell, whichever program saved it: its format, and merges."""

import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

from app.domain.errors import InputError
from app.domain.messages import Message, Number, msg
from app.domain.quantities import MassUnit
from app.formats.tables import limits
from app.formats.tables.cells import BrokenCell, Line, MergedCell, StoredNumber
from app.formats.tables.header_units import mass_unit

WIDEST_LOOK = 1_000
"""Merges and hidden columns often run to the sheet's edge, far beyond any header."""

_DAMAGED = msg("This is not an XLSX workbook, or it is damaged. Save it again as XLSX or CSV.")
_ZERO_PADDED = re.compile(r"(0{2,})(?:\.(0+))?")
# Quoted text, an escaped sign, a currency, padding, a colour or condition, and anything else.
_FORMAT_PIECE = re.compile(
    r'"([^"]*)"|\\(.)|\[\$([^\]-]*)[^\]]*\]|[_*].|\[[^\]]*\]|(General|E[+-]|.)'
)
_IN_THOUSANDS = re.compile(r"[0#?],(?![0#?,])")
_RAISED = str.maketrans("0123456789()abcde", "⁰¹²³⁴⁵⁶⁷⁸⁹⁽⁾ᵃᵇᶜᵈᵉ")


class MergedCells(NamedTuple):
    """Rows and columns count from 1."""

    top: int
    left: int
    bottom: int
    right: int


@contextmanager
def as_refusal(problem: Message = _DAMAGED) -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    # The libraries have no one error: a damaged part raises whatever it happens to meet.
    except Exception as error:
        raise InputError(problem) from error


def check_merges(count: int) -> None:
    if count > limits.MOST_MERGES:
        raise InputError(
            msg(
                "The workbook has more than the limit of {limit} merged cells. Unmerge them.",
                limit=Number(limits.MOST_MERGES),
            )
        )


def with_merges(lines: Iterable[Line], merges: Iterable[MergedCells]) -> Iterator[Line]:
    """Each cell that a merge covers becomes a blank that knows what it shows."""
    coming = sorted(merges, reverse=True)
    # By first column, so that merges which overlap cannot pile up.
    current: dict[int, tuple[MergedCells, str]] = {}
    covered = 0
    for number, cells in lines:
        while coming and coming[-1].top <= number:
            merge = coming.pop()
            if 0 < merge.left <= min(len(cells), WIDEST_LOOK) and cells[merge.left - 1]:
                current[merge.left] = merge, cells[merge.left - 1]
        for merge, source in list(current.values()):
            if merge.bottom <= number:
                del current[merge.left]
            right = min(merge.right, WIDEST_LOOK)
            cells += [""] * (right - len(cells))
            if number > merge.top:
                cells[merge.left - 1] = _covered(source, is_below=True, is_beside=False)
            beside = _covered(source, is_below=number > merge.top, is_beside=True)
            cells[merge.left : right] = [beside] * (right - merge.left)
            covered += right - merge.left + 1
            limits.check_extent(rows=number, cells=covered, most_cells=limits.MOST_WORKBOOK_CELLS)
        yield number, cells


def _covered(source: str, *, is_below: bool, is_beside: bool) -> MergedCell:
    cell = MergedCell()
    cell.source, cell.is_below, cell.is_beside = source, is_below, is_beside
    return cell


def raised(text: str) -> str:
    """A footnote mark set in superscript, which would else join the number before it."""
    return text.translate(_RAISED)


def unsaved_formula() -> BrokenCell:
    cell = BrokenCell("=")
    cell.problem = msg(
        "This formula has no saved value. "
        "Open the workbook in a spreadsheet, let it calculate, and save it again."
    )
    return cell


def stored_number(value: float, number_format: str) -> StoredNumber:
    # A spreadsheet keeps 15 digits. What follows them is the noise of binary arithmetic.
    amount = Decimal(value if isinstance(value, int) else f"{value:.15g}")
    whole, _, decimals = f"{amount:f}".partition(".")
    if padded := _ZERO_PADDED.fullmatch(number_format):
        whole, decimals = whole.zfill(len(padded[1])), decimals.ljust(len(padded[2] or ""), "0")
    number = StoredNumber(f"{whole}.{decimals}" if decimals else whole)
    number.amount = amount
    if any(shows := _format_shows(number_format)):
        number.shown_as_percent, number.unit, number.shown_in_thousands = shows
    return number


@lru_cache(maxsize=256)
def _format_shows(number_format: str) -> tuple[bool, str, bool]:
    """Whether it shows hundredths, the unit of the stored value, and if it shows bare thousands."""
    words = codes = ""
    for quoted, escaped, currency, code in _FORMAT_PIECE.findall(number_format[:255]):
        if code == ";":
            break
        is_word = code not in ("General", "E+", "E-") and (code.isalpha() or code in "€$£/ ")
        words += quoted + escaped + currency + (code if is_word else "")
        codes += "" if is_word else code
    unit = words.strip(" \xa0\u202f()-+'’.,*/:~≈")
    if _IN_THOUSANDS.search(codes):
        if not unit:
            return "%" in codes, "", True
        # It shows a thousandth of what it holds: kilograms as tonnes, or any figure as "k".
        if mass_unit(unit) is MassUnit.TONNE:
            unit = "kg"
        else:
            unit = "" if unit in ("k", "K") else f"{unit}/1000"
    return "%" in codes, unit, False
