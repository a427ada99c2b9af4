"""A sum can be chance, so it is weighed with the row's name.

A row that is called a total needs only to add up. Any other must be named unlike its rows and add
up in two columns to be left out, and with less than that it is a question.
"""

from collections.abc import Collection
from itertools import islice
from typing import Any

from app.formats.tables.columns import Kind
from app.formats.tables.total_evidence import (
    MOST_COMPARED,
    Evidence,
    Verdict,
    adds_up,
    independent_sums,
)
from app.formats.tables.total_names import is_called_derived, is_called_total, says_total

_COARSE_ROUNDING = 0.05
_LONGEST_LOOSE_RUN = 200


def weigh_sum(
    table: Evidence, at: int, run: list[int], is_edge: bool, is_downward: bool
) -> Verdict | None:
    """The row at `at` has the sum of `run` as its first figure."""
    row, members = table.rows[at], [table.rows[each] for each in run]
    filled = [name for name in table.summed if row.get(name)]
    matched = [name for name in filled if adds_up(row[name], members, name)]
    year = row.get(table.year)
    if not matched or (year and any(each.get(table.year) != year for each in members)):
        return None
    is_alike = table.is_named_alike(row, members)
    is_worded = any(map(says_total, table.hints.labels.get(at, ())))
    if table.is_parent(row) or table.is_truly_named(at):
        return None
    if at in table.called and not (is_alike and len(run) == 1):
        return Verdict.TOTAL
    if len(run) > 1 and at in table.hints.nameless:
        return Verdict.TOTAL
    if len(run) > 1 and is_worded and table.names and not is_alike:
        return Verdict.TOTAL if matched == filled else Verdict.MAY_BE_CHANCE
    if table.names and matched != filled and len(run) > 1 and is_edge and not is_alike:
        is_rounded = all(adds_up(row[n], members, n, _COARSE_ROUNDING) for n in filled)
        return Verdict.MAY_BE_CHANCE if is_rounded else None
    if not table.names or matched != filled or not table.is_average(row, members):
        return None
    if len(run) == 1:
        is_pair = (
            is_edge and is_downward and len(table.rows) == 2 and row.keys() <= members[0].keys()
        )
        return Verdict.MAY_BE_CHANCE if is_pair and not is_alike else None
    if independent_sums(row, members, matched) > 1:
        # Two records cannot have all the same names.
        is_repeat = all(row.get(c.name) == members[-1].get(c.name) for c in table.names)
        return Verdict.MAY_BE_CHANCE if is_alike and not is_repeat else Verdict.TOTAL
    if table.is_next_site(at, members):
        return None
    stands_out = len(run) > 3 or len(str(row[matched[0]]).replace(".", "").strip("0")) > 2
    if is_alike:
        is_exact = all(row[name] == sum(each.get(name, 0) for each in members) for name in matched)
        if is_edge and is_exact and stands_out:
            return Verdict.MAY_BE_CHANCE
        return Verdict.ROUND_SUM if is_edge and is_exact and is_downward else None
    is_odd = len({table.pattern(each) for each in members[:MOST_COMPARED]}) == 1
    return Verdict.MAY_BE_CHANCE if is_edge or is_odd or (is_downward and stands_out) else None


def largest(table: Evidence, lead: str, found: Collection[int]) -> Any:
    skipped = {*table.called, *found}
    sizes = [row.get(lead, 0) for at, row in enumerate(table.rows) if at not in skipped]
    return max(sizes) if len(sizes) > 1 else None


def weigh_name(
    table: Evidence, at: int, sizes: dict[str, Any], found: Collection[int]
) -> Verdict | None:
    """For a row that says "total" and was not found to be a sum. `sizes` are from `largest`."""
    row = table.rows[at]
    names = [(column, str(row.get(column.name, ""))) for column in table.names]
    lead = next((name for name in table.summed if row.get(name)), "")
    if not lead or table.is_parent(row) or table.is_truly_named(at):
        return None
    is_called = any(is_called_total(name) for _, name in names)
    is_largest = row[lead] > (sizes.get(lead) or row[lead])
    if at in table.called and _sums_its_neighbours(table, at, lead, found):
        return Verdict.TOTAL
    if (is_called and is_largest) or _is_its_sites_total(table, at, lead):
        return Verdict.DOES_NOT_ADD_UP
    if len(table.rows) > 1 and any(is_called_derived(name) for _, name in names):
        return Verdict.DERIVED
    if any(column.kind is Kind.CODE and says_total(name) for column, name in names):
        return Verdict.RECORD
    return None


def _is_its_sites_total(table: Evidence, at: int, lead: str) -> bool:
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


def _sums_its_neighbours(table: Evidence, at: int, lead: str, found: Collection[int]) -> bool:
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
