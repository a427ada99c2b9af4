"""Count a site again as the transaction that changed it commits, and check what is kept."""

from collections.abc import Collection, Iterable, Iterator
from contextlib import contextmanager

from sqlalchemy import Connection, bindparam, delete, event, select, union

from app.domain.messages import Message, msg
from app.records.bulk_inserts import insert_tuples
from app.records.database import Lock, Transaction
from app.records.kept_sums.counting import TOTALS, SiteRow, SumKey, add_up, fresh_rows, kept_rows
from app.records.tables.declarations import Declaration
from app.records.tables.kept_sums import KeptSite, KeptSum

_CHANGED = "sites_to_count"
_SITES_AT_ONCE = 1_000
_SUM_KEY = ("year", "mix", "kind")
_SUMS = select(*(getattr(KeptSum, name) for name in (*_SUM_KEY, *TOTALS)))


def count_again(db: Transaction, sites: Iterable[str]) -> None:
    """Call on any change to the revisions that count for a site."""
    db.connection()
    db.info.setdefault(_CHANGED, set()).update(sites)


@contextmanager
def kept_sums_settled(db: Transaction) -> Iterator[None]:
    """Around a reading of the kept tables, which then sees the transaction's own changes."""
    if _CHANGED not in db.info or not (db.is_postgresql or db.in_nested_transaction()):
        _settle(db)
        yield
        return
    # To hold the lock from here on, while more rows are locked, could end in a deadlock.
    # And a savepoint that is undone must not take the only count of earlier changes with it.
    db.flush()
    changed, trial = set(db.info[_CHANGED]), db.connection().begin_nested()
    try:
        _settle(db)
        yield
    finally:
        trial.rollback()
        db.info[_CHANGED] = changed


def recount(db: Transaction) -> None:
    """Mend whatever `verify` finds wrong with the kept tables."""
    db.flush()
    db.hold(Lock.KEPT_SUMS)
    fill(db.connection())


def fill(connection: Connection) -> None:
    """From nothing. The caller keeps other writers off."""
    connection.execute(delete(KeptSite))
    connection.execute(delete(KeptSum))
    _count(connection, all_sites(connection))


def all_sites(connection: Connection) -> list[str]:
    sites = union(select(Declaration.facility_id), select(KeptSite.facility_id))
    return list(connection.scalars(sites))


def in_parts(sites: Collection[str]) -> Iterator[list[str]]:
    ordered = sorted(sites)
    return (ordered[at : at + _SITES_AT_ONCE] for at in range(0, len(ordered), _SITES_AT_ONCE))


def kept_sums(
    connection: Connection, years: Iterable[int] | None = None
) -> dict[SumKey, list[int]]:
    query = _SUMS if years is None else _SUMS.where(KeptSum.year.in_(sorted(years)))
    return {(year, mix, kind): total for year, mix, kind, *total in connection.execute(query)}


# Ahead of the audit log's listener, whose lock comes last.
@event.listens_for(Transaction, "before_commit", insert=True)
def _settle_at_the_end(db: Transaction) -> None:
    if not db.in_nested_transaction():
        _settle(db)


def _settle(db: Transaction) -> None:
    if _CHANGED in db.info:
        # Every row lock comes first. Each query after this lock sees the commits before it.
        db.flush()
        db.hold(Lock.KEPT_SUMS)
        _count(db.connection(), db.info.pop(_CHANGED))


@event.listens_for(Transaction, "after_rollback")
def _forget_changes(db: Transaction) -> None:
    if not db.in_nested_transaction():
        db.info.pop(_CHANGED, None)


def _count(connection: Connection, sites: Collection[str]) -> None:
    changes: dict[SumKey, list[int]] = {}
    for part in in_parts(sites):
        kept, fresh = kept_rows(connection, part), fresh_rows(connection, part)
        add_up(kept, changes, sign=-1)
        add_up(fresh, changes)
        _delete(connection, KeptSite, SiteRow._fields[:3], kept - fresh)
        added = sorted(fresh - kept, key=lambda row: row[:3])
        insert_tuples(connection, KeptSite.__tablename__, SiteRow._fields, added)
    _change_sums(connection, {key: change for key, change in changes.items() if any(change)})


def _change_sums(connection: Connection, changes: dict[SumKey, list[int]]) -> None:
    if not changes:
        return
    before = kept_sums(connection, {year for year, _, _ in changes})
    _delete(connection, KeptSum, _SUM_KEY, changes.keys() & before.keys())
    after = (
        (*key, *map(sum, zip(change, before.get(key, [0] * len(TOTALS)), strict=True)))
        for key, change in changes.items()
    )
    with_sites = [row for row in after if row[len(_SUM_KEY)]]
    insert_tuples(connection, KeptSum.__tablename__, (*_SUM_KEY, *TOTALS), with_sites)


def _delete(
    connection: Connection,
    model: type[KeptSite] | type[KeptSum],
    key: tuple[str, ...],
    rows: Collection[tuple[object, ...]],
) -> None:
    """Each row starts with its key."""
    if rows:
        one = delete(model).filter_by(**{name: bindparam(name) for name in key})
        connection.execute(one, [dict(zip(key, row, strict=False)) for row in rows])


def altered_sums(db: Transaction) -> Iterator[Message]:
    for year in _wrong_years(db):
        yield msg(
            "The sums kept for {year} are not those of the declarations that count. "
            "Run “solvent-ledger verify --recount” to add them up again.",
            year=year,
        )


def _wrong_years(db: Transaction) -> list[int]:
    connection, years = db.connection(), set()
    sums: dict[SumKey, list[int]] = {}
    with kept_sums_settled(db):
        for part in in_parts(all_sites(connection)):
            fresh = fresh_rows(connection, part)
            years |= {row.year for row in fresh ^ kept_rows(connection, part)}
            add_up(fresh, sums)
        kept = kept_sums(connection)
    return sorted(years | {key[0] for key in sums.keys() | kept if sums.get(key) != kept.get(key)})
