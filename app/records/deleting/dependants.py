"""What rests on a record. The schema is asked, so a table that is added later protects it too."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from sqlalchemy import Column, ColumnElement, Table, delete, func, or_, select, true

from app.domain.messages import Listing, Message, Number, Param, msg
from app.records.database import Transaction
from app.records.errors import ConflictError
from app.records.schema import all_tables

_EXAMPLES = 5


@dataclass(frozen=True, slots=True)
class DependantKind:
    label: Message
    remedy: Message | None = None
    named_by: Any = None
    """What to give as an example of each row."""
    only: ColumnElement[bool] | None = None
    """The rows that stand in the way. The others go with the record."""


@dataclass(frozen=True, slots=True)
class Dependants:
    kind: DependantKind
    count: int
    examples: tuple[str, ...]

    @property
    def message(self) -> Message:
        if not self.examples:
            return msg("{kind}: {number}", kind=self.kind.label, number=Number(self.count))
        shown: tuple[Param, ...] = self.examples
        if more := self.count - len(shown):
            shown += (msg("{number} more", number=Number(more)),)
        return msg("{kind}: {examples}", kind=self.kind.label, examples=Listing(shown))


@dataclass(frozen=True, slots=True, kw_only=True)
class Ties:
    """How other tables are tied to one."""

    key: Any
    """The record's own column."""
    unkeyed: Collection[str] = ()
    """Tables that name it in a column `unkeyed_column`, with no foreign key."""
    unkeyed_column: str = ""
    in_the_way: Mapping[str, DependantKind]
    going_too: Mapping[str, DependantKind | None]
    """Deleted with it. The confirmation names those that have a `DependantKind`."""

    def obstacles(self, db: Transaction, value: object) -> list[Dependants]:
        other = DependantKind(msg("Other records"))
        found = (
            _count(db, table, self.in_the_way.get(table.name, other), tied)
            for table, tied in self._rows(value)
            if table.name not in self.going_too
        )
        return [each for each in found if each.count]

    def losses(self, db: Transaction, value: object) -> list[Dependants]:
        found = (
            _count(db, table, kind, tied)
            for table, tied in self._rows(value)
            if (kind := self.going_too.get(table.name))
        )
        return [each for each in found if each.count]

    def delete(self, db: Transaction, value: object) -> None:
        """The caller holds the record's lock."""
        if obstacles := self.obstacles(db, value):
            raise ConflictError(
                msg(
                    "Nothing was deleted, as other records rest on this. {records}.",
                    records=Listing(tuple(each.message for each in obstacles)),
                )
            )
        for table, tied in self._rows(value):
            kind = self.in_the_way.get(table.name)
            if table.name in self.going_too or (kind and kind.only is not None):
                db.execute(delete(table).where(tied))
        db.execute(delete(self.key.class_).where(self.key == value))

    def _rows(self, value: object) -> Iterator[tuple[Table, ColumnElement[bool]]]:
        target: Column[Any] = self.key.class_.__table__.c[self.key.key]
        for table in reversed(all_tables().sorted_tables):
            keys = [key for key in table.foreign_keys if key.column is target]
            columns = [key.parent for key in keys if key.ondelete is None]
            if table.name in self.unkeyed:
                columns.append(table.c[self.unkeyed_column])
            if columns:
                yield table, or_(*(column == value for column in columns))


def _count(
    db: Transaction, table: Table, kind: DependantKind, tied: ColumnElement[bool]
) -> Dependants:
    tied &= true() if kind.only is None else kind.only
    count = db.scalar(select(func.count()).select_from(table).where(tied)) or 0
    if not count or kind.named_by is None:
        return Dependants(kind, count, ())
    named = select(kind.named_by).select_from(table).where(tied).order_by(kind.named_by)
    return Dependants(kind, count, tuple(map(str, db.scalars(named.limit(_EXAMPLES)))))
