"""All that a reader can work out from published figures, by exact linear algebra."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from app.domain.inventory.disclosure.forms import Form, Unknown, combine


@dataclass(frozen=True, slots=True)
class Knowledge:
    rows: dict[Unknown, Form] = field(default_factory=dict)
    """In reduced echelon form: each has 1 for its own unknown, which no other row has."""

    def gives(self, form: Form) -> bool:
        return not self._reduced(form)

    def learning(self, form: Form) -> "Knowledge":
        rest = self._reduced(form)
        if not rest:
            return self
        pivot = min(rest)
        row = combine([(1 / rest[pivot], rest)])
        others = {key: _without(other, pivot, row) for key, other in self.rows.items()}
        return Knowledge(others | {pivot: row})

    def narrowest_sums(self) -> Iterator[Form]:
        """Each sum within reach from which no further unknown can be removed.

        Any other sum within reach is some of these added together with nothing cancelling. So
        when each of these has enough operators and no dominant one, the same holds for it.
        """
        for group in self._linked_rows():
            yield from _narrowest(group, sorted({unknown for row in group for unknown in row}))

    def _reduced(self, form: Form) -> Form:
        known = ((-form[key], row) for key, row in self.rows.items() if key in form)
        return combine([(1, form), *known])

    def _linked_rows(self) -> list[list[Form]]:
        groups: list[list[Form]] = []
        for row in self.rows.values():
            linked = [group for group in groups if any(row.keys() & other for other in group)]
            groups = [group for group in groups if group not in linked]
            groups.append([row, *(other for group in linked for other in group)])
        return groups


def _narrowest(rows: list[Form], unknowns: list[Unknown]) -> Iterator[Form]:
    """Spend all the rows but one on removing unknowns, in every way that it can be done."""
    if len(rows) == 1:
        yield rows[0]
        return
    for index, unknown in enumerate(unknowns):
        if spent := next((row for row in rows if unknown in row), None):
            rest = [_without(row, unknown, spent) for row in rows if row is not spent]
            yield from _narrowest(rest, unknowns[index + 1 :])


def _without(form: Form, unknown: Unknown, using: Form) -> Form:
    if unknown not in form:
        return form
    return combine([(1, form), (-form[unknown] / using[unknown], using)])
