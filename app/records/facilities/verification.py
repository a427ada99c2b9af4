"""Check closures against the audit log: a site that has closed is missing from no inventory."""

from collections import defaultdict
from collections.abc import Iterator

from sqlalchemy import Text, select, type_coerce

from app.domain.messages import Message, msg
from app.records.audit.verification import stored_entries
from app.records.database import Transaction
from app.records.tables.audit_events import Event
from app.records.tables.facilities import Facility


def altered_closures(db: Transaction) -> Iterator[Message]:
    logged: defaultdict[object, set[object]] = defaultdict(lambda: {None})
    closures = (Event.FACILITY_CLOSED, Event.FACILITY_REOPENED, Event.FACILITY_DELETED)
    for entry in stored_entries(db, *closures, Event.FACILITY_MERGED):
        if entry.event in closures:
            logged[entry.facility_id] = {entry.details.get("closed_on")}
        else:
            # The site that stays takes the closure of whichever of the two filed last.
            logged[entry.facility_id] |= logged[entry.details.get("merged")]
    # Unconverted, so that what is no date is named too.
    sites = select(Facility.id, type_coerce(Facility.closed_on, Text)).order_by(Facility.id)
    for facility_id, closed_on in db.execute(sites):
        if (closed_on and str(closed_on)) not in logged.get(facility_id, {None}):
            yield msg(
                "Site {site} was closed or reopened outside the portal. "
                "Set its closure right on its page.",
                site=facility_id,
            )
