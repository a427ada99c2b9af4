"""Import national statistics."""

from collections.abc import Sequence

from app.domain.inventory.statistics import Statistic, given_twice
from app.domain.messages import msg
from app.records.database import Transaction
from app.records.imports.outcome import DataError, ImportSubject, ImportTally, RowError
from app.records.inventories.statistics import plan_objections, save_statistics, statistic_moves
from app.records.roles import Actor


def import_statistics(
    db: Transaction, actor: Actor | None, rows: Sequence[Statistic]
) -> ImportTally:
    """Several files may give the same figure, as long as they agree."""
    first: dict[tuple[str, int], Statistic] = {}
    errors = [
        RowError(index, "series", given_twice(row))
        for index, row in enumerate(rows)
        if first.setdefault((row.series, row.year), row) != row
    ]
    if errors:
        raise DataError(errors)
    change = save_statistics(db, actor, first.values())
    return ImportTally(
        ImportSubject.STATISTICS,
        added=len(change.added),
        changed=len(change.changed),
        unchanged=len(change.unchanged),
        notes=[
            msg(
                "{series}, {year}: {after} replaces {before}.",
                series=each.after.series,
                year=each.after.year,
                before=f"{each.before.value:f} {each.before.unit}",
                after=f"{each.after.value:f} {each.after.unit}",
            )
            for each in change.changed
            if (each.before.value, each.before.unit) != (each.after.value, each.after.unit)
        ]
        + [move.message for move in statistic_moves(db, change.saved)]
        + plan_objections(db, [*first.values()]),
    )
