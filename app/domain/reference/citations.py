"""Where a figure comes from, and what was printed where we correct it."""

from dataclasses import dataclass
from functools import cache

from app.domain.messages import Message, msg, verbatim
from app.domain.reference.loader import read_rows


@dataclass(frozen=True, slots=True)
class Citation:
    """`publication` is an id in `publications()`, and `None` for an agency's own source."""

    source: str
    table: str = ""
    publication: str | None = None

    @property
    def text(self) -> Message:
        if not self.table:
            return verbatim(self.source)
        if self.table.startswith("§"):
            return verbatim(f"{self.source}, {self.table}")
        return msg("{source}, Table {table}", source=self.source, table=self.table)


@dataclass(frozen=True, slots=True)
class Misprint:
    """A misprint. `used` takes the place of `printed`, and the row's note says why."""

    column: str
    printed: str
    used: str


@cache
def publications() -> dict[str, str]:
    return {row["id"]: row["citation"] for row in read_rows("publications.csv")}


def cite(row: dict[str, str]) -> Citation:
    return Citation(publications()[row["source"]], row["table"], row["source"])


def note_of(row: dict[str, str]) -> Message | None:
    return msg(row["note_text"]) if row.get("note_text") else None


def corrected(row: dict[str, str]) -> tuple[dict[str, str], Misprint | None]:
    """Apply a row's `correction` cell, which reads `column=value`."""
    if not row.get("correction"):
        return row, None
    column, _, used = row["correction"].partition("=")
    return {**row, column: used}, Misprint(column, row[column], used)
