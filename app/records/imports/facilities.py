"""Import sites into the register."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import islice
from typing import Any

from sqlalchemy import select

from app.domain.facility import DETAILS, detail_labels
from app.domain.messages import Listing, Message, msg
from app.domain.register import FacilityRecord
from app.domain.site_ids import spellings
from app.records.audit.log import record
from app.records.audit.seals import Sealed, begin_sealed_change
from app.records.bulk_inserts import insert_rows
from app.records.database import Transaction
from app.records.facilities.register import set_details
from app.records.imports.areas import add_unknown_areas
from app.records.imports.batches import begin_import, in_batches, record_import
from app.records.imports.namesakes import namesake_notes
from app.records.imports.outcome import MOST_NAMED, ImportSubject, ImportTally
from app.records.roles import Actor
from app.records.tables.audit_events import Event
from app.records.tables.facilities import SEARCHED, Area, Facility, search_text
from app.records.tables.transfers import Transfer

Details = dict[str, Any]

_DETAILS = [name for name in DETAILS if name != "opened_on"]


def locked_facilities(db: Transaction, ids: Iterable[str]) -> Iterator[Facility]:
    """While these are locked, nobody else starts a declaration for them."""
    for batch in in_batches(sorted(ids)):
        query = select(Facility).where(Facility.id.in_(batch)).order_by(Facility.id)
        locked = query.with_for_update(key_share=True)
        yield from db.scalars(locked.execution_options(populate_existing=True))


def import_facilities(
    db: Transaction,
    actor: Actor | None,
    rows: Sequence[FacilityRecord],
    *,
    source: str,
    overwrite: bool = True,
) -> list[ImportTally]:
    """A blank erases nothing, and of two rows for one site the later wins.

    Without `overwrite`, a known site gains only the details that it lacks. Nor does a file undo a
    merge or a transfer, as it may be older than they are.
    """
    begin_import(db, actor)
    stated: dict[str, Details] = {}
    of_merged: dict[str, set[str]] = defaultdict(set)
    for row in sorted(rows, key=lambda each: each.merged_id is None):
        stated.setdefault(row.facility_id, {}).update(details := _stated_details(row))
        if row.facility_id in spellings(row.merged_id or row.facility_id):
            of_merged[row.facility_id].difference_update(details)
        else:
            of_merged[row.facility_id].update(details)
    of_sellers = _sellers_details(db)

    tally, changes = ImportTally(ImportSubject.SITES), []
    tally.notes += islice(namesake_notes(db, stated), MOST_NAMED)
    parents = dict(db.execute(select(Area.code, Area.parent_code)).all())
    for facility in locked_facilities(db, stated):
        details = stated.pop(facility.id)
        if (named := details.get("area_code")) and facility.area_code:
            if named == parents[facility.area_code]:
                details["area_code"] = facility.area_code
            elif overwrite and named not in parents and _is_word(named, facility.area_code):
                details["area_code"] = facility.area_code
                tally.notes.append(_kept_area(facility, named))
        differing = {k: value for k, value in details.items() if value != getattr(facility, k)}
        left = [
            name
            for name, value in differing.items()
            if (facility.id, name, value) in of_sellers
            or ((not overwrite or name in of_merged[facility.id]) and not _is_blank(facility, name))
        ]
        taken = {name: value for name, value in differing.items() if name not in left}
        if left:
            tally.notes.append(_kept_details(db, facility, left, are_former=overwrite))
        if taken:
            tally.changed += 1
            changes.append((facility, taken))
        elif left:
            tally.kept += 1
        else:
            tally.unchanged += 1
    tally.added = len(stated)

    if stated or changes:
        begin_sealed_change(db, Sealed.REGISTER)
    written = (*stated.values(), *(taken for _, taken in changes))
    named_areas = (details.get("area_code") for details in written)
    areas = add_unknown_areas(db, actor, named_areas, source=source)
    blank = dict.fromkeys(_DETAILS)
    new = [{**blank, "id": key, "name": key, **details} for key, details in stated.items()]
    for row_of_site in new:
        row_of_site["search_text"] = search_text(map(row_of_site.get, SEARCHED))
    insert_rows(db, Facility, new)
    for facility, taken in changes:
        edits = set_details(facility, replace(facility.details, **taken))
        record(db, Event.FACILITY_EDITED, actor, facility_id=facility.id, year=None, **edits)
    db.flush()
    record_import(db, actor, tally, source=source)
    return [areas, tally] if areas.has_changes else [tally]


def _stated_details(row: FacilityRecord) -> Details:
    values = ((name, getattr(row, name.removesuffix("_code"))) for name in _DETAILS)
    return {
        # A cell may hold line breaks, and a name goes into headings and the subjects of mail.
        name: " ".join(value.split()) if isinstance(value, str) and name != "area_code" else value
        for name, value in values
        if value is not None
    }


def _sellers_details(db: Transaction) -> set[tuple[str, str, object]]:
    """What each transfer replaced: the site's id, the detail, and its former value."""
    return {
        (each.facility_id, name, getattr(each.former, name))
        for each in db.scalars(select(Transfer))
        for name in ("name", "company", "siret")
    }


def _is_blank(facility: Facility, detail: str) -> bool:
    # A site that came with no name is called by its id.
    return facility.name == facility.id if detail == "name" else getattr(facility, detail) is None


def _is_word(named: str, code: str) -> bool:
    """Whether a file has a name where the register has a code."""
    return len(named) > 2 and not any(map(str.isdigit, named)) and any(map(str.isdigit, code))


def _kept_area(facility: Facility, named: str) -> Message:
    return msg(
        "Site {site} stays in the area {area}, as no area is called “{named}”. "
        "To move it, give the code of its new area.",
        site=facility.id,
        area=facility.area_code or "",
        named=named,
    )


def _kept_details(
    db: Transaction, facility: Facility, names: list[str], *, are_former: bool
) -> Message:
    labels = detail_labels(db.installation.profile)
    details = Listing(tuple(labels[name] for name in names))
    if are_former:
        return msg(
            "Site {site}: the register's entry was kept where the file has the details of a former "
            "operator or of a merged entry ({details}). To change it, edit the site.",
            site=facility.id,
            details=details,
        )
    return msg(
        "Site {site}: the register's entry was kept where the file differs ({details}). "
        "To change it, edit the site or import a file of sites.",
        site=facility.id,
        details=details,
    )
