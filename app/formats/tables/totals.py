"""Find totals by arithmetic: a row that is the sum of the rows above it, or of those below."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from app.formats.tables.columns import Column
from app.formats.tables.origins import Row
from app.formats.tables.total_evidence import (
    MOST_COMPARED,
    ROUNDING,
    Evidence,
    Hints,
    Verdict,
    adds_up,
    independent_sums,
)
from app.formats.tables.total_weighing import largest, weigh_name, weigh_sum

_MOST_LEADS = 3


def find_totals(rows: Sequence[Row], columns: Sequence[Column], hints: Hints) -> dict[int, Verdict]:
    return _Search(Evidence(rows, columns, hints)).verdicts()


class _Search:
    def __init__(self, table: Evidence) -> None:
        self._table, self._rows, self._hints = table, table.rows, table.hints
        self._found: dict[int, Verdict] = {}
        self._round_sums: dict[int, Verdict] = {}

    def verdicts(self) -> dict[int, Verdict]:
        if not (self._table.names or self._hints.labels or self._hints.nameless):
            return {}
        leads = self._leads()
        self._scan_all(leads, self._table.called)
        # The department of the Somme is called a total, and is part of the true one.
        if any(self._table.may_be_named_so(at) for at in self._table.called - self._found.keys()):
            self._scan_all(
                leads, {at for at in self._table.called if not self._table.may_be_named_so(at)}
            )
        sizes = (
            {lead: largest(self._table, lead, self._found) for lead in leads}
            if self._table.called
            else {}
        )
        for at in self._hints.labels.keys() - self._found.keys():
            if verdict := weigh_name(self._table, at, sizes, self._found):
                self._found[at] = verdict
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
            self._found[at] = Verdict.MAY_BE_CHANCE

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
        for name in (*(column.name for column in self._table.names), self._table.year):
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
            if value > 0 and members and at not in found:
                low, high = total - value * (1 + ROUNDING), total - value * (1 - ROUNDING)
                for start, before in (since_total, since_break, (0, 0.0), since_sum):
                    if low <= before <= high and start < len(members):
                        is_second = pending is not None and (start, before) == since_sum
                        is_edge = at == group[-1] and (is_downward or not start)
                        verdict = weigh_sum(
                            self._table, at, members[start:], is_edge or is_second, is_downward
                        )
                        if verdict is Verdict.ROUND_SUM:
                            self._round_sums[at], verdict = verdict, None
                        if verdict and is_second and pending is not None:
                            found[pending], pending = verdict, None
                        if verdict:
                            found[at] = verdict
                        elif is_downward and len(members) - start > 1:
                            pending, since_sum = at, (len(members) + 1, total + value)
                        break
            if at in found or at in passed_over:
                since_total = (len(members), total)
            else:
                members.append(at)
                total += value
