"""Sort a long list by a column: `?sort=name` rises and `?sort=-name` falls.

The whole list is sorted before it is cut into pages, and what is unknown comes last either way.
The headers are `sort_header` in templates/macros/sorting.html.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from operator import attrgetter
from typing import Annotated, Any, TypeVar

from fastapi import Depends, Query
from sqlalchemy import ColumnElement, Select, SQLColumnExpression

from app.domain.reference.names import fold
from app.records.alphabet import alphabetical

Item = TypeVar("Item")
Rows = TypeVar("Rows", bound=Select[*tuple[Any, ...]])
Column = str | SQLColumnExpression[Any] | Callable[[Any], Any]
"""The name of a selected column or of an item's attribute, or what works the value out."""


class Sortable:
    """The columns of one list, by key. A first click makes `words` rise and `figures` fall.

    `default` names the order that the list comes in, if that is a column's. It is left as it is.
    """

    def __init__(
        self,
        *,
        words: dict[str, Column] | None = None,
        figures: dict[str, Column] | None = None,
        default: str = "",
    ) -> None:
        self.figures = figures or {}
        self.columns = (words or {}) | self.figures
        self.default = default
        self.pattern = f"^(-?({'|'.join(self.columns)}))?$"

    def by(self, text: str = "") -> "Sort":
        return Sort(self, text or self.default)

    def asked(self) -> Any:
        """For a route: `sort: Annotated[Sort, SITES.asked()]`."""

        async def read_sort(sort: Annotated[str, Query(pattern=self.pattern)] = "") -> Sort:
            return self.by(sort)

        return Depends(read_sort)


@dataclass(frozen=True, slots=True)
class Sort:
    of: Sortable
    text: str

    @property
    def key(self) -> str:
        return self.text.removeprefix("-")

    @property
    def falls(self) -> bool:
        return self.text.startswith("-")

    @property
    def chosen(self) -> str:
        """For an address: `sort=sort.chosen`. Empty for the order that the list comes in."""
        return "" if self.text == self.of.default else self.text

    def link(self, key: str, here: str) -> str:
        """Where a column's header leads: the first page of the list that is shown at `here`."""
        if key not in self.of.columns:
            raise KeyError(key)
        falls = not self.falls if key == self.key else key in self.of.figures
        asked = self.of.by(f"-{key}" if falls else key).chosen
        path, _, query = here.partition("?")
        kept = [x for x in query.split("&") if x.partition("=")[0] not in ("", "sort", "page")]
        return "?".join(filter(None, (path, "&".join([*kept, f"sort={asked}"] if asked else kept))))

    def value_in(self, query: Select[*tuple[Any, ...]]) -> ColumnElement[Any]:
        column: Any = self.of.columns[self.key]
        return alphabetical(query.selected_columns[column] if isinstance(column, str) else column)

    def rows(self, query: Rows, *unique: SQLColumnExpression[Any]) -> Rows:
        """`unique` settles ties, or a row could come on two pages and another on none."""
        if not self.chosen:
            return query
        value = self.value_in(query)
        order = value.desc() if self.falls else value.asc()
        return query.order_by(None).order_by(order.nulls_last(), *unique)

    def items(self, items: Iterable[Item]) -> list[Item]:
        """Ties keep the order that they came in."""
        if not self.chosen:
            return list(items)
        column: Any = self.of.columns[self.key]
        value_of = attrgetter(column) if isinstance(column, str) else column
        valued = [(value_of(item), item) for item in items]
        known = [(fold(x) if isinstance(x, str) else x, item) for x, item in valued if _known(x)]
        known.sort(key=lambda pair: pair[0], reverse=self.falls)
        return [item for _, item in known] + [item for x, item in valued if not _known(x)]


def _known(value: object) -> bool:
    return value is not None and value != ""
