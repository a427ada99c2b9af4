"""What makes a file doubtful, and where in it."""

from collections.abc import Iterable
from dataclasses import dataclass
from enum import StrEnum
from typing import NamedTuple

from app.domain.errors import InputError, RefusalError
from app.domain.messages import Message, msg, plural

SOME_LINE = "LINE"
"""The subject of a question that asks which one of many lines is meant."""


class Choice(StrEnum):
    """What the person can say to have the same file read. `Choices` carries the answers."""

    DECIMAL_MARK = "decimal_mark"
    UNIT = "unit"
    ENCODING = "encoding"
    SHEET = "sheet"
    COLUMN = "column"
    TOTAL = "total"


class QuestionError(InputError):
    """A choice would settle it: one about the file, or about the column that `field` names."""

    def __init__(
        self,
        message: Message,
        choice: Choice,
        *,
        field: str | None = None,
        answers: tuple[str, ...] = (),
        at: int | None = None,
    ) -> None:
        """`at` is the index of a column that is not read, and so has no name."""
        super().__init__(message, field=field)
        self.choice, self.answers, self.at = choice, answers, at


class Place(NamedTuple):
    """Rows and columns count from 1, as a spreadsheet shows them."""

    sheet: str | None = None
    row: int | None = None
    column: int | None = None
    header: str | None = None

    @property
    def label(self) -> Message | None:
        """For example "sheet “2019”, row 4, column F (I1)". `None` for the file as a whole."""
        parts = []
        if self.sheet is not None:
            parts.append(msg("sheet “{sheet}”", sheet=self.sheet))
        if self.row is not None:
            parts.append(msg("row {row}", row=self.row))
        if self.column is not None:
            parts.append(msg("column {letters}", letters=column_letters(self.column)))
        if not parts:
            return None
        label = parts[0]
        for part in parts[1:]:
            label = msg("{place}, {detail}", place=label, detail=part)
        return msg("{place} ({header})", place=label, header=self.header) if self.header else label


@dataclass(frozen=True, slots=True)
class Fault:
    file_name: str
    place: Place
    problem: Message
    choice: Choice | None = None
    subject: str = ""
    """The column or row that the choice is about, as a choice names it."""
    suggestions: tuple[str, ...] = ()
    """What that column may be, the likeliest first."""

    @property
    def message(self) -> Message:
        return placed(self.file_name, self.place, self.problem)


class TableError(RefusalError):
    """A file cannot be understood. `message` sums up, and `faults` lists every cause."""

    def __init__(self, faults: Iterable[Fault]) -> None:
        self.faults = tuple(faults)
        summary = plural(
            "Nothing was read, because of {count} fault.",
            "Nothing was read, because of {count} faults.",
            count=len(self.faults),
        )
        super().__init__(self.faults[0].message if len(self.faults) == 1 else summary)

    @property
    def choices(self) -> frozenset[Choice]:
        return frozenset(fault.choice for fault in self.faults if fault.choice)


def placed(file_name: str, place: Place, text: Message) -> Message:
    """Put the file and the place in front of a message."""
    label = place.label
    if label is None:
        return msg("{file}: {text}", file=file_name, text=text)
    return msg("{file}, {place}: {text}", file=file_name, place=label, text=text)


def column_letters(number: int) -> str:
    letters = ""
    while number:
        number, rest = divmod(number - 1, 26)
        letters = chr(ord("A") + rest) + letters
    return letters
