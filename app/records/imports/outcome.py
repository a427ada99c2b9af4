"""What an import did, or why it did nothing."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

from app.domain.errors import RefusalError
from app.domain.messages import Labelled, Message, msg, plural

MOST_NAMED = 10
"""Of the records that raise one kind of doubt."""


class ImportSubject(Labelled):
    AREAS = "areas", msg("Areas")
    SITES = "sites", msg("Sites")
    DECLARATIONS = "declarations", msg("Declarations")
    STATISTICS = "statistics", msg("Statistics")


@dataclass(slots=True)
class ImportTally:
    subject: ImportSubject
    added: int = 0
    changed: int = 0
    unchanged: int = 0
    kept: int = 0
    """What is stored differs from the file, and stays. A note says why."""
    notes: list[Message] = field(default_factory=list)

    @property
    def has_changes(self) -> bool:
        return bool(self.added or self.changed)


class RowError(NamedTuple):
    row_index: int
    """Among the rows that the use case was given."""
    field: str
    message: Message
    code: str | None = None


class DataError(RefusalError):
    """The rows were understood, and some are wrong. The caller undoes the transaction."""

    def __init__(self, errors: Iterable[RowError]) -> None:
        self.errors = sorted(errors, key=lambda error: error.row_index)
        super().__init__(
            plural(
                "Nothing was imported, because of {count} error.",
                "Nothing was imported, because of {count} errors.",
                count=len(self.errors),
            )
        )
