"""Lists, a page at a time."""

from collections.abc import Callable, Sequence
from typing import Annotated, Any, Generic, Self, TypeVar

from fastapi import Query
from pydantic import ConfigDict, Field
from sqlalchemy import Select

from app.api.shapes.base import Reply, Sent
from app.records.database import Transaction

Item = TypeVar("Item")


class Paging(Sent):
    """A list's query. A misspelt filter is refused, as ignoring it would widen the list."""

    page: int = Field(default=1, ge=1, le=1_000_000)
    page_size: int = Field(default=100, ge=1, le=500)

    @property
    def skipped(self) -> int:
        return (self.page - 1) * self.page_size

    def fetch(self, db: Transaction, query: Select[*tuple[Any, ...]]) -> list[Any]:
        """The page's rows, and one more if there is a next page."""
        rows = db.execute(query.offset(self.skipped).limit(self.page_size + 1))
        return [row[0] if len(row) == 1 else row for row in rows]

    def cut(self, whole: Sequence[Item]) -> Sequence[Item]:
        """The same, from a list."""
        return whole[self.skipped : self.skipped + self.page_size + 1]


WantedPage = Annotated[Paging, Query()]


class Page(Reply, Generic[Item]):
    # Pydantic would search the source for docstrings again for each kind of item, which is slow.
    model_config = ConfigDict(use_attribute_docstrings=False)

    items: list[Item]
    page: int
    next_page: int | None = Field(description="`null` on the last page.")

    @classmethod
    def of(cls, paging: Paging, rows: Sequence[Any], shape: Callable[[Any], Item]) -> Self:
        """`rows` come from `fetch` or `cut`."""
        return cls(
            items=[shape(row) for row in rows[: paging.page_size]],
            page=paging.page,
            next_page=paging.page + 1 if len(rows) > paging.page_size else None,
        )
