"""One page of a long list."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Annotated, Any, Generic, TypeVar

from fastapi import Query
from sqlalchemy import Select

from app.records.database import Transaction
from app.records.statements import sliced

PAGE_SIZE = 50
LAST_PAGE = 1_000_000
PageNumber = Annotated[int, Query(ge=1, le=LAST_PAGE)]
Item = TypeVar("Item")


@dataclass(frozen=True, slots=True)
class Page(Generic[Item]):
    """It has no total: counting would make a long list slower than a short one."""

    items: list[Item]
    number: int
    has_next: bool


def page_of(
    db: Transaction, query: Select[*tuple[Any, ...]], number: int, *, at_most: int | None = None
) -> Page[Any]:
    """Rows for a query of several columns, and the values themselves for a query of one."""
    size = min(PAGE_SIZE, at_most or PAGE_SIZE)
    rows = db.execute(sliced(query, (number - 1) * size, size + 1)).all()
    items = [row[0] if len(row) == 1 else row for row in rows[:size]]
    return Page(items, number, len(rows) > size)


def page_of_list(items: Sequence[Item], number: int, *, size: int | None = None) -> Page[Item]:
    size = size or PAGE_SIZE
    end = number * size
    return Page(list(items[end - size : end]), number, len(items) > end)
