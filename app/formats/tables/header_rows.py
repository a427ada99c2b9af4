"""Headers along the top: under a title perhaps, and on one row or on several."""

from collections.abc import Sequence

from app.formats.numbers import is_blank
from app.formats.tables.cells import Grid, MergedCell, is_words, shown
from app.formats.tables.columns import Kind
from app.formats.tables.header_units import names_a_unit, unit_key
from app.formats.tables.headers import HeaderMatcher
from app.formats.tables.headings import ColumnHeading
from app.formats.tables.layout import YEAR, Layout

_MOST_ROWS_BELOW = 2


def header_layout(grid: Grid, rows: list[list[str]], at: int, matcher: HeaderMatcher) -> Layout:
    """The headers in `rows[at]`, with the rows above and below that belong to them."""
    written = [shown(cell) if _from_above(cell) else cell for cell in rows[at]]
    nearby = [""] * len(written)
    layout = _layout(grid, at + 1, written, nearby, matcher)
    if at:
        layout, nearby = _under(layout, rows[at - 1], matcher)
    spans = rows[at]
    for below in rows[at + 1 : at + 1 + _MOST_ROWS_BELOW]:
        if not (longer := _over(layout, spans, nearby, below, matcher)):
            break
        layout, nearby = longer
        spans = layout.written
    return layout


def _layout(
    grid: Grid, line: int, written: list[str], nearby: list[str], matcher: HeaderMatcher
) -> Layout:
    headings = matcher.under_labels(written, nearby)
    headers = [joined(*each) for each in zip(written, nearby, strict=True)]
    return Layout(grid, line, headers, headings, written)


def joined(header: str, more: str) -> str:
    more = more.strip()
    if not more or not header.strip():
        return header if header.strip() else more
    return f"{header} {more}" if more[0] in "([" else f"{header} ({more})"


def _from_above(cell: str) -> bool:
    return isinstance(cell, MergedCell) and cell.is_below and not cell.is_beside


def _spread(cells: Sequence[str]) -> list[str]:
    """A heading over several columns is merged, or in a CSV file is followed by blanks."""
    is_merged = any(isinstance(cell, MergedCell) for cell in cells)
    spread: list[str] = []
    for cell in cells:
        spread.append(shown(cell) if is_merged or cell.strip() or not spread else spread[-1])
    return spread


def _padded(cells: Sequence[str], width: int) -> list[str]:
    return [*cells, *[""] * (width - len(cells))]


def _holds_figures(heading: ColumnHeading) -> bool:
    return heading.column is not None and heading.column.holds_figures


def _under(layout: Layout, above: list[str], matcher: HeaderMatcher) -> tuple[Layout, list[str]]:
    """The row above may hold the missing headers, or say "Inputs (t)" over some columns."""
    width = max(len(layout.written), len(above))
    own, above = _padded(layout.written, width), _padded(above, width)
    first = next((index for index, text in enumerate(own) if text.strip()), 0)
    written = [
        over if not text.strip() and matcher.heading(over).named else text
        for text, over in zip(own, above, strict=True)
    ]
    # A title starts over the first column, and is about none of them.
    if written == own and shown(above[first]).strip() not in ("", own[first].strip()):
        return layout, [""] * len(layout.written)
    nearby = []
    for text, cell, over in zip(written, above, _spread(above), strict=True):
        named = matcher.heading(text).named
        is_its_own = bool(shown(cell).strip()) or (named is not None and named.kind is Kind.MASS)
        applies = matcher.heading(text).is_quantity and is_its_own and over != text
        nearby.append(over if applies and not matcher.heading(over).column else "")
    return _layout(layout.grid, layout.header_line, written, nearby, matcher), nearby


def _over(
    layout: Layout, spans: list[str], nearby: list[str], below: list[str], matcher: HeaderMatcher
) -> tuple[Layout, list[str]] | None:
    """The row below may hold units, descriptions, years, or the flows under "Inputs (t)"."""
    width = max(len(layout.written), len(below))
    written, nearby = _padded(layout.written, width), _padded(nearby, width)
    spans = _spread(_padded(spans, width))
    below = [("" if _from_above(cell) else shown(cell)).strip() for cell in _padded(below, width)]
    headings = [matcher.heading(text) for text in written]
    labels = sum(
        1
        for heading, cell in zip(headings, below, strict=True)
        if heading.column and heading.column.required and not heading.is_quantity and cell
    )
    has_units = any(
        names_a_unit(c)
        for h, c in zip(headings, below, strict=True)
        if h.is_quantity or _holds_figures(h)
    )
    has_names = any(h.column and h.column.required and not h.is_quantity for h in headings)
    if labels > has_units or not (has_names or has_units):
        return None
    has_years = not layout.has_kind(Kind.YEAR) and sum(bool(YEAR.fullmatch(c)) for c in below) > 1
    if not all(is_blank(c) or is_words(c) or (has_years and YEAR.fullmatch(c)) for c in below):
        return None
    repeats_a_unit = False
    for index, cell in enumerate(below):
        over, own = matcher.heading(spans[index]), matcher.heading(cell)
        if is_blank(cell):
            continue
        if own.column and own.column.labelled and not (over.column and over.column.labelled):
            written[index], nearby[index] = cell, joined(spans[index], nearby[index])
        elif (joint := matcher.column(both := f"{spans[index]} {cell}")) and (
            joint.holds_figures or not names_a_unit(cell)
        ):
            written[index] = both
        elif _holds_figures(over):
            # Another unit than the header's own makes it a header that is not known.
            is_repeated = unit_key(cell) in unit_key(spans[index])
            written[index] = joined(spans[index], cell) if is_repeated else both
        elif over.is_quantity and _ends_with_unit(written[index], cell):
            repeats_a_unit = True
        elif over.is_quantity:
            written[index] = joined(spans[index], cell)
        elif not over.named and (own.named or own.year):
            written[index], nearby[index] = cell, spans[index] if own.is_quantity else ""
    longer = _layout(layout.grid, layout.header_line + 1, written, nearby, matcher)
    is_longer = repeats_a_unit or longer.headers != _padded(layout.headers, width)
    return (longer, nearby) if is_longer else None


def _ends_with_unit(header: str, cell: str) -> bool:
    unit = cell.strip("()[]")
    return names_a_unit(cell) and header.rstrip().endswith((f"({unit})", f"[{unit}]"))
