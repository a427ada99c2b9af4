"""Headers down the side, with a record in each column that holds figures."""

from app.formats.numbers import is_blank
from app.formats.tables import limits
from app.formats.tables.cells import Grid, is_words, shown
from app.formats.tables.columns import Kind
from app.formats.tables.header_rows import joined
from app.formats.tables.header_units import mass_unit, names_a_unit
from app.formats.tables.headers import HeaderMatcher
from app.formats.tables.headings import UNKNOWN, ColumnHeading
from app.formats.tables.layout import YEAR, Layout
from app.formats.tables.words import words_of


def side_names(rows: list[list[str]], index: int, matcher: HeaderMatcher) -> set[str]:
    """What the column at `index` would name, were it the headers."""
    headings = _headings(rows, index, matcher)
    return {heading.named.name for heading in headings if heading.named}


def side_layout(grid: Grid, index: int, matcher: HeaderMatcher) -> Layout:
    rows = _all_rows(grid)
    headings = _headings(rows, index, matcher)
    written = [cells[index] if index < len(cells) else "" for cells in rows]
    before = [shown(cells[index - 1]) if 0 < index <= len(cells) else "" for cells in rows]
    width = max(map(len, rows), default=0) - index - 1
    limits.check_extent(rows=width, cells=width * len(rows), most_cells=limits.MOST_WORKBOOK_CELLS)
    rows = [
        cells[index + 1 :] + [""] * min(width, width + index + 1 - len(cells)) for cells in rows
    ]
    _take_codes_from_next_column(written, headings, rows, matcher)
    quantities = [at for at, heading in enumerate(headings) if heading.is_quantity]
    filled = [at for at in range(width) if any(_is_figure(rows[row][at]) for row in quantities)]
    year_row = next((at for at, each in enumerate(headings) if _kind(each) is Kind.YEAR), None)
    labels = _label_columns(rows, quantities, filled, year_row)
    heads = _heads(rows, headings, quantities, year_row, width)
    asides = {at: heads[at] for at in filled if _is_aside(heads[at])}
    asides = asides if len(asides) < len(filled) else {}
    filled = [at for at in filled if at not in asides]
    unit = heads[filled[0]] if len(filled) == 1 and mass_unit(heads[filled[0]]) else ""
    headers = list(written)
    # Under a row of years, a column of labels is a table's own stub, in any words.
    has_years_across = year_row is not None and any(_is_figure(rows[year_row][at]) for at in filled)
    nearby = [""] * len(rows)
    for row in quantities:
        cells = [shown(rows[row][at]).strip() for at in labels]
        # Words to the right of the figures are comments, but for a unit.
        kept = [
            cell
            for at, cell in zip(labels, cells, strict=True)
            if not is_blank(cell) and (not filled or at < filled[0] or names_a_unit(cell))
        ]
        if not matcher.heading(before[row]).named and is_words(before[row]):
            kept.insert(0, before[row].strip())
        has_unit = headings[row].mass_unit or any(map(names_a_unit, kept))
        if unit and _kind(headings[row]) is Kind.MASS and not has_unit:
            kept.append(unit)
        nearby[row] = ", ".join(kept)
        headers[row] = joined(written[row], nearby[row])
    labelled = matcher.under_labels(written, nearby) if has_years_across else None
    for row in quantities:
        headings[row] = labelled[row] if labelled else matcher.heading(headers[row])
    records = [at for at in range(width) if at not in labels]
    _spread_shared_values(rows, headings, filled, [*labels, *asides], year_row)
    _spread_over_runs(rows, headings, filled, matcher)
    turned = [(index + 2 + at, [cells[at] for cells in rows]) for at in records]
    by_line = {index + 2 + at: head for at, head in asides.items()}
    return Layout(grid, index + 1, headers, headings, written, turned, asides=by_line)


def _heads(
    rows: list[list[str]],
    headings: list[ColumnHeading],
    quantities: list[int],
    year_row: int | None,
    width: int,
) -> list[str]:
    """The row over the figures, as in "Flow; kg; % of I1"."""
    above = reversed(range(quantities[0] if quantities else 0))
    at = next((at for at in above if any(rows[at])), None)
    if at is None or (headings[at].named and at != year_row):
        return [""] * width
    return [shown(cell).strip() for cell in rows[at]]


def _is_aside(head: str) -> bool:
    """A share, a change, a cost or last year's figure, which is no record."""
    words = words_of(head[: limits.LONGEST_TEXT])
    kinds = {"about.rate", "about.cost", "about.period", "about.plan", "about.efficiency"}
    return any(word.text == "pct" or word.senses & kinds for word in words)


def _all_rows(grid: Grid) -> list[list[str]]:
    rows, cells = [], 0
    for _, line in grid.lines():
        while line and not shown(line[-1]):
            line.pop()
        rows.append(line)
        cells += len(line)
        limits.check_side_extent(rows=len(rows) if line else 0, cells=cells)
    while rows and not rows[-1]:
        rows.pop()
    return rows


def _headings(rows: list[list[str]], index: int, matcher: HeaderMatcher) -> list[ColumnHeading]:
    found = [matcher.heading(cells[index] if index < len(cells) else "") for cells in rows]
    year = next((column for column in matcher.columns if column.kind is Kind.YEAR), None)
    if year and any(each.named for each in found) and all(each.column != year for each in found):
        # The row of years is often headed "Flow", or not at all.
        counts = [
            0 if heading.named or heading.is_chosen else _count_years(cells[index + 1 :])
            for heading, cells in zip(found, rows, strict=True)
        ]
        if any(counts):
            found[counts.index(max(counts))] = ColumnHeading(column=year)
    if matcher.runs and any(each.is_quantity for each in found):
        for at, cells in enumerate(rows):
            if not (found[at].named or found[at].is_chosen) and _count_runs(cells, matcher) > 1:
                # It numbers the runs better than their dates do, which may all be one.
                found = [UNKNOWN if each.column is matcher.runs else each for each in found]
                found[at] = ColumnHeading(column=matcher.runs)
                break
    return found


def _count_runs(cells: list[str], matcher: HeaderMatcher) -> int:
    """The cells that name a run and nothing else."""
    return sum(bool(run) and not rest for rest, run in map(matcher.split_run, cells))


def _count_years(cells: list[str]) -> int:
    """0 unless the row holds only years, and words such as "Unit" or "Total"."""
    figures = [text for cell in cells if (text := cell.strip()) and not text[0].isalpha()]
    return len(figures) if all(map(YEAR.fullmatch, figures)) else 0


def _take_codes_from_next_column(
    written: list[str], headings: list[ColumnHeading], rows: list[list[str]], matcher: HeaderMatcher
) -> None:
    """As in "Waste; O6; 9000", where the description comes first."""
    for at, cells in enumerate(rows):
        if cells and is_words(cells[0]) and not (headings[at].named or headings[at].is_chosen):
            named = matcher.heading(cells[0]).column
            if named and named.labelled and any(map(_is_figure, cells[1:])):
                written[at], cells[0] = cells[0], written[at]
                headings[at] = matcher.heading(written[at])


def _kind(heading: ColumnHeading) -> Kind | None:
    return heading.named.kind if heading.named else None


def _is_figure(cell: str) -> bool:
    return not is_blank(cell) and not is_words(cell)


def _label_columns(
    rows: list[list[str]], quantities: list[int], filled: list[int], year_row: int | None
) -> list[int]:
    """The columns that hold units or descriptions where the others hold figures."""
    years = rows[year_row] if year_row is not None else []
    dated = {at for at, cell in enumerate(years) if YEAR.fullmatch(shown(cell).strip())}
    # A year over words is a record with a wrong cell, unless the figures have no year of their own.
    records = set(filled) | (dated if not filled or dated & set(filled) else set())
    return [
        at
        for at in range(len(rows[0]) if rows else 0)
        if at not in records and any(is_words(rows[row][at]) for row in quantities)
    ]


def _spread_shared_values(
    rows: list[list[str]],
    headings: list[ColumnHeading],
    filled: list[int],
    labels: list[int],
    year_row: int | None,
) -> None:
    """A site or a unit that is given once holds for each column of figures."""
    described = [
        (at, heading.column, [cell for cell in rows[at] if cell.strip()])
        for at, heading in enumerate(headings)
        if heading.column and not heading.is_quantity
    ]
    if len(filled) == 1 and (year_row is None or sum(map(_is_figure, rows[year_row])) < 2):
        for at, _, _ in described:
            cells = rows[at]
            source = next((each for each in range(filled[0]) if cells[each].strip()), None)
            if (
                source is not None
                and not cells[filled[0]].strip()
                and (source in labels or not source)
            ):
                cells[filled[0]], cells[source] = cells[source], ""
    if year_row is None:
        return
    shared = [
        (rows[at], values) for at, column, values in described if column.shared and at < year_row
    ]
    # Once any of them is given column by column, a blank among them is a blank.
    if all(len(values) <= 1 for _, values in shared):
        for cells, values in shared:
            value = values[0] if values else ""
            cells[:] = [value if YEAR.fullmatch(year.strip()) else "" for year in rows[year_row]]


def _spread_over_runs(
    rows: list[list[str]], headings: list[ColumnHeading], filled: list[int], matcher: HeaderMatcher
) -> None:
    """A name that is given once holds for every run."""
    if not matcher.runs or all(each.column is not matcher.runs for each in headings):
        return
    for cells, heading in zip(rows, headings, strict=True):
        values = [cell for cell in cells if cell.strip()]
        is_name = heading.column not in (None, matcher.runs) and not heading.is_quantity
        if is_name and len(values) == 1:
            cells[:] = [values[0] if at in filled else "" for at in range(len(cells))]
