"""Find totals by arithmetic: a row that is the sum of the rows above it, or of those below.

A sum can be chance, so it is weighed with the row's name. A row that is called a total needs only
to add up. Any other must be named unlike its rows and add up in two columns to be left out, and
with less than that it is a question.
"""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from itertools import islice
from typing import Any

from app.formats.tables.columns import Column, Kind
from app.formats.tables.rows import Row
from app.formats.tables.total_evidence import (
    MOST_COMPARED,
    ROUNDING,
    Hints,
    RowKind,
    TotalEvidence,
    adds_up,
    independent_sums,
)
from app.formats.tables.total_names import is_called_derived, is_called_total, says_total

_MOST_LEADS = 3
_COARSE_ROUNDING = 0.05
_LONGEST_LOOSE_RUN = 200


def find_totals(rows: Sequence[Row], columns: Sequence[Column], hints: Hints) -> dict[int, RowKind]:
    return _Search(TotalEvidence(rows, columns, hints)).kinds()


class _Search:
    def __init__(self, table: TotalEvidence) -> None:
        self._table, self._rows, self._hints = table, table.rows, table.hints
        self._found = dict.fromkeys(table.stated, RowKind.TOTAL)
        self._round_sums: dict[int, RowKind] = {}

    def kinds(self) -> dict[int, RowKind]:
        if not (self._table.names or self._hints.labels or self._hints.nameless):
            return {}
        leads = self._leads()
        self._scan_all(leads, self._table.called)
        if self._table.items:
            return self._found
        # The department of the Somme is called a total, and is part of the true one.
        if any(self._table.may_be_named_so(at) for at in self._table.called - self._found.keys()):
            self._scan_all(
                leads, {at for at in self._table.called if not self._table.may_be_named_so(at)}
            )
        sizes = (
            {lead: _largest(self._table, lead, self._found) for lead in leads}
            if self._table.called
            else {}
        )
        for at in self._hints.labels.keys() - self._found.keys():
            if kind := _weigh_name(self._table, at, sizes, self._found):
                self._found[at] = kind
        return self._round_sums | self._found

    def _scan_all(self, leads: list[str], passed_over: set[int]) -> None:
        for group in self._groups():
            for lead in leads:
                self._scan(group, lead, passed_over, is_downward=True)
                self._scan(group[::-1], lead, passed_over, is_downward=False)
                self._look_among(group, lead)

    def _look_among(self, group: list[int], lead: str) -> None:
        """Sorted by name, a site's total may stand between its lines."""
        if not (self._table.names and 2 < len(group) <= MOST_COMPARED):
            return
        sizes = [self._rows[at].get(lead, 0) for at in group]
        most = max(sizes)
        if not most or 2 * most != sum(sizes) or not self._found.keys().isdisjoint(group):
            return
        at = group[sizes.index(most)]
        row, others = self._rows[at], [self._rows[each] for each in group if each != at]
        filled = [name for name in self._table.summed if row.get(name)]
        if (
            len({self._rows[each].get(self._table.names[0].name) for each in group}) == 1
            and all(adds_up(row[name], others, name) for name in filled)
            and independent_sums(row, others, filled) > 1
        ):
            self._found[at] = RowKind.MAY_BE_CHANCE

    def _leads(self) -> list[str]:
        """A row is tried on its first figure, and only then on the others."""
        sample = self._rows[:1_000] + self._rows[-100:]
        firsts = {
            next((name for name in self._table.summed if row.get(name)), "") for row in sample
        }
        return [name for name in self._table.summed if name in firsts][:_MOST_LEADS]

    def _groups(self) -> Iterator[list[int]]:
        """The rows that a total may cover, from the narrowest."""
        seen = set()
        names = (*(column.name for column in self._table.names), *self._table.items)
        for name in (*names, self._table.year):
            groups = defaultdict(list)
            for at, row in enumerate(self._rows):
                groups[row.get(self._table.year), row.get(name)].append(at)
            for group in groups.values():
                if len(group) > 1 and (key := (group[0], group[-1], len(group))) not in seen:
                    seen.add(key)
                    yield group
        if self._table.year and self._hints.nameless:
            yield list(range(len(self._rows)))

    def _scan(
        self, group: list[int], lead: str, passed_over: set[int], *, is_downward: bool
    ) -> None:
        """Each row is held against all before it, and against those since a break or a sum."""
        rows, found, breaks = self._rows, self._found, self._hints.breaks
        members: list[int] = []
        total = 0.0
        since_total = since_break = since_sum = (0, 0.0)
        pending = None
        for at in group:
            if (at if is_downward else at + 1) in breaks:
                since_break = (len(members), total)
            value = float(rows[at].get(lead) or 0)
            if (value > 0 or (value and self._table.items)) and members and at not in found:
                slack = abs(value) * ROUNDING
                low, high = total - value - slack, total - value + slack
                for start, before in (since_total, since_break, (0, 0.0), since_sum):
                    if low <= before <= high and start < len(members):
                        is_second = pending is not None and (start, before) == since_sum
                        is_edge = at == group[-1] and (is_downward or not start)
                        kind = _weigh_sum(
                            self._table, at, members[start:], is_edge or is_second, is_downward
                        )
                        if kind is RowKind.ROUND_SUM:
                            self._round_sums[at], kind = kind, None
                        if kind and is_second and pending is not None:
                            found[pending], pending = kind, None
                        if kind:
                            found[at] = kind
                        elif is_downward and len(members) - start > 1 and not self._table.items:
                            pending, since_sum = at, (len(members) + 1, total + value)
                        break
            if at in found or at in passed_over:
                since_total = (len(members), total)
            else:
                members.append(at)
                total += value


def _weigh_sum(
    table: TotalEvidence, at: int, run: list[int], is_edge: bool, is_downward: bool
) -> RowKind | None:
    """The row at `at` has the sum of `run` as its first figure."""
    if table.items and not table.is_ledger_total(at, run, is_downward):
        return None
    row, members = table.rows[at], [table.rows[each] for each in run]
    filled = [name for name in table.summed if row.get(name)]
    matched = [name for name in filled if adds_up(row[name], members, name)]
    year = row.get(table.year)
    if not matched or (year and any(each.get(table.year) != year for each in members)):
        return None
    if table.items:
        return RowKind.TOTAL
    is_alike = table.is_named_alike(row, members)
    is_worded = any(map(says_total, table.hints.labels.get(at, ())))
    if table.is_parent(row) or table.is_truly_named(at):
        return None
    if at in table.called and not (is_alike and len(run) == 1):
        return RowKind.TOTAL
    if len(run) > 1 and at in table.hints.nameless:
        return RowKind.TOTAL
    if len(run) > 1 and is_worded and table.names and not is_alike:
        return RowKind.TOTAL if matched == filled else RowKind.MAY_BE_CHANCE
    if table.names and matched != filled and len(run) > 1 and is_edge and not is_alike:
        is_rounded = all(adds_up(row[n], members, n, _COARSE_ROUNDING) for n in filled)
        return RowKind.MAY_BE_CHANCE if is_rounded else None
    if not table.names or matched != filled or not table.is_average(row, members):
        return None
    if len(run) == 1:
        is_pair = (
            is_edge and is_downward and len(table.rows) == 2 and row.keys() <= members[0].keys()
        )
        return RowKind.MAY_BE_CHANCE if is_pair and not is_alike else None
    if independent_sums(row, members, matched) > 1:
        # Two records cannot have all the same names.
        is_repeat = all(row.get(c.name) == members[-1].get(c.name) for c in table.names)
        return RowKind.MAY_BE_CHANCE if is_alike and not is_repeat else RowKind.TOTAL
    if table.is_next_site(at, members):
        return None
    stands_out = len(run) > 3 or len(str(row[matched[0]]).replace(".", "").strip("0")) > 2
    if is_alike:
        is_exact = all(row[name] == sum(each.get(name, 0) for each in members) for name in matched)
        if is_edge and is_exact and stands_out:
            return RowKind.MAY_BE_CHANCE
        return RowKind.ROUND_SUM if is_edge and is_exact and is_downward else None
    is_odd = len({table.pattern(each) for each in members[:MOST_COMPARED]}) == 1
    return RowKind.MAY_BE_CHANCE if is_edge or is_odd or (is_downward and stands_out) else None


def _largest(table: TotalEvidence, lead: str, found: Collection[int]) -> Any:
    skipped = {*table.called, *found}
    sizes = [row.get(lead, 0) for at, row in enumerate(table.rows) if at not in skipped]
    return max(sizes) if len(sizes) > 1 else None


def _weigh_name(
    table: TotalEvidence, at: int, sizes: dict[str, Any], found: Collection[int]
) -> RowKind | None:
    """For a row that says "total" and was not found to be a sum. `sizes` are from `_largest`."""
    row = table.rows[at]
    names = [(column, str(row.get(column.name, ""))) for column in table.names]
    lead = next((name for name in table.summed if row.get(name)), "")
    if not lead or table.is_parent(row) or table.is_truly_named(at):
        return None
    is_called = any(is_called_total(name) for _, name in names)
    is_largest = row[lead] > (sizes.get(lead) or row[lead])
    if at in table.called and _sums_its_neighbours(table, at, lead, found):
        return RowKind.TOTAL
    if (is_called and is_largest) or _is_its_sites_total(table, at, lead):
        return RowKind.DOES_NOT_ADD_UP
    if len(table.rows) > 1 and any(is_called_derived(name) for _, name in names):
        return RowKind.DERIVED
    if any(column.kind is Kind.CODE and says_total(name) for column, name in names):
        return RowKind.RECORD
    return None


def _is_its_sites_total(table: TotalEvidence, at: int, lead: str) -> bool:
    """A site may be called "Total Coatings", but hardly the largest of a site's lines."""
    row = table.rows[at]
    if not any(says_total(str(row.get(column.name, ""))) for column in table.names[1:]):
        return False
    keys = (table.names[0].name, table.year)
    lines = [
        each.get(lead, 0)
        for each in table.rows[max(at - MOST_COMPARED, 0) : at + MOST_COMPARED]
        if each is not row and all(each.get(key) == row.get(key) for key in keys)
    ]
    return len(lines) > 1 and row[lead] > max(lines)


def _sums_its_neighbours(table: TotalEvidence, at: int, lead: str, found: Collection[int]) -> bool:
    """A subtotal may cover any run of rows next to it."""
    for positions in (range(at - 1, -1, -1), range(at + 1, len(table.rows))):
        run, total = [], 0
        for each in islice(positions, _LONGEST_LOOSE_RUN):
            if each in table.called or each in found:
                break
            run.append(table.rows[each])
            total += run[-1].get(lead, 0)
            is_near = abs(total - table.rows[at][lead]) <= abs(total) / 100
            if len(run) > 1 and is_near and adds_up(table.rows[at][lead], run, lead):
                return not table.is_named_alike(table.rows[at], run)
    return False
