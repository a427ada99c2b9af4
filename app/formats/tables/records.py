"""Tell a table's records from what lies around them: footnotes, hidden rows and stray cells."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import islice

from app.domain.messages import Listing, Message, first_few, msg, plural
from app.formats.numbers import excerpt, is_blank
from app.formats.tables.cells import BrokenCell, MergedCell, is_words
from app.formats.tables.choices import Choices, HiddenRows, RowReport, row_keys
from app.formats.tables.columns import NUMERIC_KINDS, Kind
from app.formats.tables.faults import Choice, Fault, column_letters, placed
from app.formats.tables.layout import Layout
from app.formats.tables.total_names import is_called_total, is_plain_total

TOTAL_LEFT_OUT = msg("This looks like a total, so it was left out.")
_MOST_TOLD = 1_000
_FOOTNOTE = re.compile(
    r"\s*(?:[#*†(\[]+ ?\w|[\d¹²³⁴⁵]{1,2}[)⁾] ?[^\W\d]|[¹²³⁴⁵] ?\w|[a-z]\) "
    r"|(?:sources?|notes?|nb|remarques?|quellen?|hinweis)\s*:)",
    re.IGNORECASE,
)
_STATEMENT = re.compile(r"[^\W\d]\s?:\s+\S|\s\d\d?[/.]\d\d?[/.]\d{4}\b|\s\d{4}-\d\d-\d\d\b")
_DIGIT = re.compile(r"\d")
_LONGEST_PARTICLE = 3
_MOST_NAMED = 10
_ROWS_SAMPLED = 50


@dataclass
class LeftOutRows:
    """The rows that a reading leaves out or asks about, and what the person has said of them."""

    file_name: str
    choices: Choices
    notes: list[Message] = field(default_factory=list)
    faults: list[Fault] = field(default_factory=list)
    rows: dict[str, RowReport] = field(default_factory=dict)
    has_hidden_rows: bool = False

    def said(self, layout: Layout, line: int) -> bool | None:
        """Whether the person calls the row a total."""
        keys = row_keys(self.file_name, layout.grid.name, line)
        return next((self.choices.totals[key] for key in keys if key in self.choices.totals), None)

    def leaves_out(
        self, layout: Layout, line: int, text: str, reason: Message, *, is_sure: bool = True
    ) -> bool:
        """For a row that seems to be no record. The person's word comes first."""
        keys = row_keys(self.file_name, layout.grid.name, line)
        said = self.said(layout, line)
        is_total = said if said is not None or not is_sure else True
        if said is not None and (said, is_sure) != (True, True):
            reason = msg("Left out, as you chose.") if said else msg("Counted, as you chose.")
        # With years across, a row is met once for each year.
        if keys[0] not in self.rows:
            place = layout.place(line)
            self.rows[keys[0]] = RowReport(
                key=keys[0], place=place, text=excerpt(text, 60), reason=reason, is_total=is_total
            )
            if is_total is None:
                self.faults.append(Fault(self.file_name, place, reason, Choice.TOTAL, keys[0]))
            elif len(self.notes) < _MOST_TOLD:
                self.notes.append(placed(self.file_name, place, reason))
            elif len(self.notes) == _MOST_TOLD:
                more = msg("More rows were left out from here on, which are not listed.")
                self.notes.append(placed(self.file_name, place, more))
        return is_total is not False

    def note(self, layout: Layout, line: int, text: Message, index: int | None = None) -> None:
        note = placed(self.file_name, layout.place(line, index), text)
        if len(self.notes) < _MOST_TOLD and note not in self.notes:
            self.notes.append(note)


class Records:
    """Each record of a sheet, padded to the headers, and whether a gap comes before it."""

    def __init__(self, layout: Layout, left_out: LeftOutRows, unheaded: dict[str, None]) -> None:
        self._layout, self._left_out, self._unheaded = layout, left_out, unheaded
        self.remarks: list[str] = []
        self._count = 0
        self._wordiest = 0
        self._lists: dict[int, tuple[bool, bool]] = {}
        self._blank_headers = [
            index
            for index, header in enumerate(layout.headers)
            if not header.strip() and not layout.columns[index]
        ]
        self._is_workbook = layout.grid.separator is None

    def __iter__(self) -> Iterator[tuple[int, list[str], bool]]:
        layout, left_out = self._layout, self._left_out
        width = len(layout.headers)
        hidden = layout.grid.hidden_columns if layout.sideways else layout.grid.hidden_rows
        met_hidden = []
        after_gap = after_break = False
        for line, cells in layout.records():
            if not any(cells) or (not cells[0].strip()[:1].isalnum() and all(map(is_blank, cells))):
                after_gap = after_break = True
                continue
            count = len(cells)
            if count < width:
                cells += [""] * (width - count)
            if cells == layout.written:
                after_break = True
                continue
            if line in hidden:
                met_hidden.append(line)
                if left_out.choices.hidden_rows is HiddenRows.SKIP:
                    continue
            if self._is_no_record(line, cells, after_gap):
                after_break = True
            elif count > width and _overflows(layout, cells):
                problem = msg(
                    "This row has {cells} cells, and the headers have {headers}. "
                    "Remove the extra cell, or put quotes around a value that holds the separator.",
                    cells=count,
                    headers=width,
                )
                left_out.faults.append(
                    Fault(left_out.file_name, layout.place(line, width), problem)
                )
            else:
                self._take(cells, width)
                yield line, cells, after_break
                after_gap = after_break = False
        self._tell_hidden(met_hidden)

    def _take(self, cells: list[str], width: int) -> None:
        self._count += 1
        if self._count <= 100:
            self._wordiest = max(self._wordiest, len(cells[0].split()))
        if self._is_workbook:
            _fill_merged(self._layout, cells)
        for index in (*self._blank_headers, *range(width, len(cells))):
            if cells[index].strip():
                name = str(index + 1) if self._layout.sideways else column_letters(index + 1)
                self._unheaded[name] = None

    def _is_no_record(self, line: int, cells: list[str], after_gap: bool) -> bool:
        if head := self._layout.asides.get(line):
            reason = msg(
                "“{head}” is about the figures beside it, so it was left out.", head=excerpt(head)
            )
        elif is_plain_total(self._layout, cells) or self._is_count(cells):
            reason = TOTAL_LEFT_OUT
        elif self._is_remark(line, cells, after_gap):
            reason = msg("This looks like a remark, so it was left out.")
            if len(self.remarks) < _ROWS_SAMPLED and not self._layout.sideways:
                self.remarks.append(max(cells))
        else:
            return False
        text = ", ".join(cell.strip() for cell in cells[:20] if cell.strip())
        return self._left_out.leaves_out(self._layout, line, text, reason)

    def _is_count(self, cells: list[str]) -> bool:
        """As in "Razem; 2" or "2 sites", under a list of two sites."""
        count = str(self._count)
        if self._count > 1 and self._wordiest == 1 and cells[0].startswith(f"{count} "):
            is_alone = len(self._layout.names) > 1 and not any(map(str.strip, cells[1:]))
            return is_alone and is_words(cells[0][len(count) + 1 :])
        if self._count < 2 or not any(cell.startswith(count) for cell in cells[1:3]):
            return False
        filled = [cell for cell in cells if cell.strip()]
        return len(filled) == 2 and is_called_total(filled[0]) and filled[1].split()[0] == count

    def _is_remark(self, line: int, cells: list[str], after_gap: bool) -> bool:
        layout = self._layout
        if layout.sideways:
            # A column of labels between the flows' symbols and their figures.
            return all(
                is_blank(cell) or (column.kind in NUMERIC_KINDS and is_words(cell))
                for cell, column in zip(cells, layout.columns, strict=False)
                if column and (column.required or column.kind in NUMERIC_KINDS)
            ) and any(column and column.required for column in layout.columns)
        if cells.count("") != len(cells) - 1 or len(layout.names) < 2:
            return False
        text = max(cells)
        words, at = len(text.split()), cells.index(text)
        column = layout.columns[at] if at < len(layout.columns) else None
        if _FOOTNOTE.match(text) or (after_gap and words > 2):
            return True
        if column and column.kind is Kind.TEXT:
            return bool(_STATEMENT.search(text)) and not self._has_quantities()
        if column and column.identifies and not _DIGIT.search(text):
            # A record that lacks what it needs would only be refused.
            is_whole = all(each in (None, column) or not each.required for each in layout.columns)
            is_numbered, has_subheadings = self._list_at(at)
            if is_numbered and (has_subheadings or after_gap or not is_whole):
                return True
            if is_whole and _is_name(text) and (is_numbered or words > 2):
                note = msg(
                    "“{text}” stands alone, and was read as an id. If it is a remark, remove it.",
                    text=excerpt(text),
                )
                self._left_out.note(layout, line, note)
                return False
        # A sentence where the other rows have a code.
        is_sentence = words > 2 and 0 < self._wordiest < words - 1
        return is_sentence or bool(_STATEMENT.search(text))

    def _list_at(self, index: int) -> tuple[bool, bool]:
        """Whether its ids have digits, and whether it starts with a subheading, as a bare word."""
        if index not in self._lists:
            sample = [cells for _, cells in islice(self._layout.records(), _ROWS_SAMPLED)]
            counts = [(cells[index], n) for cells in sample if (n := sum(map(bool, cells[index:])))]
            ids = [text for text, count in counts if count > 1]
            is_numbered = len(ids) > 1 and all(map(_DIGIT.search, ids))
            is_first = bool(counts) and counts[0][1] == 1 and not _DIGIT.search(counts[0][0])
            self._lists[index] = is_numbered, is_first
        return self._lists[index]

    def _has_quantities(self) -> bool:
        return any(column and column.kind in NUMERIC_KINDS for column in self._layout.columns)

    def _tell_hidden(self, lines: list[int]) -> None:
        layout, left_out = self._layout, self._left_out
        across = layout.grid.hidden_rows if layout.sideways else layout.grid.hidden_columns
        for index, column in enumerate(layout.columns if across else ()):
            if column and index + 1 in across:
                note = msg(
                    "This is hidden in the workbook, and was read as {name}.", name=column.name
                )
                left_out.note(layout, layout.header_line, note, index)
        if not lines:
            return
        left_out.has_hidden_rows = True
        named = [column_letters(line) if layout.sideways else str(line) for line in lines]
        listed = Listing(first_few(named, _MOST_NAMED))
        if left_out.choices.hidden_rows is HiddenRows.SKIP:
            note = plural(
                "{count} hidden row was left out, as you chose: {rows}.",
                "{count} hidden rows were left out, as you chose: {rows}.",
                count=len(lines),
                rows=listed,
            )
        else:
            note = plural(
                "{count} row is hidden or filtered out, and was counted: {rows}. "
                "You can choose to leave hidden rows out.",
                "{count} rows are hidden or filtered out, and were counted: {rows}. "
                "You can choose to leave hidden rows out.",
                count=len(lines),
                rows=listed,
            )
        left_out.note(layout, lines[0], note)


def _is_name(text: str) -> bool:
    """Unlike a sentence, it has a capital on each word but the particles."""
    words = text.split()
    is_capitalised = all(word[0].isupper() for word in words if len(word) > _LONGEST_PARTICLE)
    return is_capitalised and words[0][0].isupper() and not _STATEMENT.search(text)


def _fill_merged(layout: Layout, cells: list[str]) -> None:
    """A method merged over two rows holds for both. A mass cannot: it would count twice."""
    for index, column in enumerate(layout.columns):
        if column and isinstance(cell := cells[index], MergedCell):
            spans_headers = cell.is_below if layout.sideways else cell.is_beside
            if column.is_summed and not is_words(cell.source) and not is_blank(cell.source):
                cells[index] = broken = BrokenCell(cell.source)
                broken.problem = msg(
                    "One figure is merged over this cell and another. "
                    "Unmerge them, and give each its own figure."
                )
            elif not spans_headers:
                cells[index] = cell.source


def _overflows(layout: Layout, cells: list[str]) -> bool:
    if layout.sideways or layout.grid.separator is None:
        return False
    # An unquoted decimal comma pushes every later cell along, even where the last one is blank.
    return layout.grid.separator == "," or any(map(str.strip, cells[len(layout.headers) :]))
