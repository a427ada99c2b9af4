"""Tell whoever reads or sends frozen figures that today's rules refuse, correct or rejudge them."""

from collections.abc import Iterable, Iterator
from threading import Lock
from weakref import WeakKeyDictionary

from sqlalchemy import Pool, select

from app.domain.inventory.planning.checks import plan_errors
from app.domain.inventory.results import Inventory
from app.domain.inventory.rules import RULES_VERSION, corrected_sectors
from app.domain.messages import Listing, Message, msg
from app.records.database import Transaction
from app.records.publication.frozen import library_of, result_of, terms_of
from app.records.publication.verification import outcome_today, recompute
from app.records.tables.public_register import PublicYear
from app.records.tables.publication import FrozenInventory, Publication

# By database, whose snapshots share its pool, and then by hash.
# Compiling again is too slow for every page, and always gives the same.
_KNOWN: WeakKeyDictionary[Pool, dict[str, tuple[Message, ...]]] = WeakKeyDictionary()
# Or each visitor of a portal that has just started would compile the same year.
_ONE_AT_A_TIME = Lock()
_PUBLISHED_UNDER_EARLIER_RULES = (
    select(FrozenInventory)
    .join(Publication)
    .where(Publication.ended_at.is_(None), FrozenInventory.rules_version != RULES_VERSION)
)


def rules_cautions(db: Transaction, *chosen: FrozenInventory) -> list[Message]:
    """For the agency alone, as they may give figures that the register hides."""
    return [caution for frozen in chosen for caution in _kept(db, frozen)]


def cautioned(db: Transaction, chosen: Iterable[FrozenInventory]) -> list[FrozenInventory]:
    return [frozen for frozen in chosen if _kept(db, frozen)]


def cautioned_public_years(db: Transaction, shown: Iterable[PublicYear]) -> list[int]:
    """All that the register learns from beyond its own tables, and only after a change of rules."""
    if all(each.figures.rules_version == RULES_VERSION for each in shown):
        return []
    return sorted(x.year for x in cautioned(db, db.scalars(_PUBLISHED_UNDER_EARLIER_RULES).all()))


def _kept(db: Transaction, frozen: FrozenInventory) -> tuple[Message, ...]:
    if frozen.rules_version == RULES_VERSION:
        return ()
    known = _KNOWN.setdefault(db.connection().engine.pool, {})
    if frozen.hash not in known:
        with _ONE_AT_A_TIME:
            if frozen.hash not in known:
                known[frozen.hash] = _found(db, frozen)
    return known[frozen.hash]


def _found(db: Transaction, frozen: FrozenInventory) -> tuple[Message, ...]:
    try:
        if errors := plan_errors(terms_of(frozen).plan, library_of(db, frozen)):
            return tuple(
                msg(
                    "{reference} keeps its figures, but today's rules find an error in its plan. "
                    "{error} Then freeze the year again.",
                    reference=frozen.reference,
                    error=error.message,
                )
                for error in errors
            )
        again = recompute(db, frozen)
        if again.today is None:
            return (again.message,)
        return tuple(_corrections(frozen.reference, result_of(frozen), again.today))
    except ValueError:
        # It has been altered, which its check reports.
        return ()


def _corrections(reference: str, then: Inventory, today: Inventory) -> Iterator[Message]:
    if sectors := corrected_sectors(then, today):
        yield msg(
            "{reference} keeps its figures, but a rule behind {sectors} has been corrected. "
            "{outcome} Freeze the year again.",
            reference=reference,
            sectors=Listing(sectors),
            outcome=outcome_today(then, today),
        )
    now_open = {each.nfr for each in today.categories if not each.complete}
    if categories := tuple(x.nfr for x in then.categories if x.complete and x.nfr in now_open):
        yield msg(
            "{reference} keeps its verdicts, but today's rules would call {categories} incomplete.",
            reference=reference,
            categories=Listing(categories),
        )
