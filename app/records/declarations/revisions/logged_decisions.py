"""What the audit log says was decided about each declaration, wherever a merge has put it since."""

from collections import defaultdict
from dataclasses import dataclass, field

from app.domain.declarations.workflow import acceptance_word
from app.records.audit.verification import stored_entries
from app.records.database import Transaction
from app.records.tables.audit import AuditEntry
from app.records.tables.audit_events import Event


@dataclass(slots=True)
class Decided:
    approved: int = 0
    """The highest revision that was approved or entered."""
    acceptance: object = None
    """Of that revision, as `acceptance_word` has it."""
    set_aside: set[object] = field(default_factory=set)
    gave_way: bool = False
    """In a merge, to the other site's declaration for the year."""


Decisions = dict[str | None, dict[int | None, Decided]]
"""By site and year. One with no entry has an empty `Decided`."""


def logged_decisions(db: Transaction) -> Decisions:
    decided: Decisions = defaultdict(lambda: defaultdict(Decided))
    events = (Event.APPROVED, Event.ENTERED_BY_AUTHORITY, Event.SET_ASIDE, Event.FACILITY_MERGED)
    for entry in stored_entries(db, *events):
        number = entry.details.get("revision")
        if entry.event in (Event.APPROVED, Event.ENTERED_BY_AUTHORITY) and isinstance(number, int):
            own = decided[entry.facility_id][entry.year]
            if number >= own.approved:
                # Release 1.0.0 logged none. Its upgrade takes each approval for an acceptance.
                inherited = acceptance_word(entry.event == Event.APPROVED, is_vouched=False)
                own.approved, own.acceptance = number, entry.details.get("acceptance", inherited)
            own.set_aside.discard(number)
        elif entry.event == Event.SET_ASIDE:
            decided[entry.facility_id][entry.year].set_aside.add(number)
        elif entry.event == Event.FACILITY_MERGED:
            _merge(decided, entry)
    return decided


def _merge(decided: Decisions, entry: AuditEntry) -> None:
    kept, other = decided[entry.facility_id], decided[str(entry.details.get("merged"))]
    shared = _years(entry, "years_set_aside")
    for year in other.keys() - shared:
        kept[year] = other.pop(year)
    for year in _years(entry, "years_replaced"):
        kept[year], other[year] = other[year], kept[year]
    for year in shared:
        other[year].gave_way = True


def _years(entry: AuditEntry, detail: str) -> set[int]:
    return {int(x) for x in str(entry.details.get(detail, "")).split(", ") if x.isdecimal()}
