"""Check the public register against the audit log, and against the inventories behind it."""

from collections import Counter
from collections.abc import Iterator

from sqlalchemy import select
from sqlalchemy.exc import SQLAlchemyError

from app.domain.inventory.disclosure.listing import listed_sites
from app.domain.inventory.disclosure.public import CONFIDENTIAL, PublicInventory, PublicTotal
from app.domain.inventory.results import Inventory, SectorResult, Total
from app.domain.messages import Message, msg
from app.records.audit.verification import stored_entries
from app.records.database import Transaction
from app.records.publication.frozen import grounds_of, result_of
from app.records.publication.publishing import published_ids
from app.records.tables.audit_events import Event
from app.records.tables.public_register import ListedSite, PublicYear
from app.records.tables.publication import SITE_FIELDS, FrozenInventory


def altered_publications(db: Transaction) -> Iterator[Message]:
    logged: dict[int | None, object] = {}
    for entry in stored_entries(db, Event.INVENTORY_PUBLISHED, Event.INVENTORY_WITHDRAWN):
        if entry.event == Event.INVENTORY_PUBLISHED:
            logged[entry.year] = entry.details.get("frozen")
        else:
            logged.pop(entry.year, None)
    published = [db.get_one(FrozenInventory, each) for each in published_ids(db)]
    years = {*logged, *(each.year for each in published), *db.scalars(select(PublicYear.year))}
    for year in sorted(filter(None, years)):
        own = [each for each in published if each.year == year]
        if [each.id for each in own] != [logged.get(year)] or not _is_faithful(db, own[0]):
            yield msg(
                "The public figures of {year} are not those that were published. "
                "Withdraw the year, and publish it again.",
                year=year,
            )


def _is_faithful(db: Transaction, frozen: FrozenInventory) -> bool:
    try:
        public = db.get_one(PublicYear, frozen.year)
        grounds, inventory = grounds_of(db, frozen), result_of(frozen)
    except (ValueError, SQLAlchemyError):
        return False
    sites = listed_sites(grounds.as_placed, public.figures.threshold_g)
    expected = Counter(
        (x.facility_id, x.emissions_g, *_details(grounds.sites[x.facility_id])) for x in sites
    )
    listed = db.scalars(select(ListedSite).filter_by(year=frozen.year)).all()
    sectors = {x.facility_id: x.sector for x in listed if x.sector}
    return (
        expected == Counter((x.facility_id, x.emissions_g, *_details(x)) for x in listed)
        # A year that an earlier release published names no sector at all.
        and sectors in ({}, {x.facility_id: x.sector for x in sites if x.sector})
        and public.listed_sites == expected.total()
        and _figures_agree(public.figures, inventory)
    )


def _details(site: object) -> Iterator[object]:
    return (getattr(site, name) for name in SITE_FIELDS)


def _figures_agree(public: PublicInventory, inventory: Inventory) -> bool:
    if [x.key for x in public.sectors] != [x.key for x in inventory.sectors] or [
        x.nfr for x in public.categories
    ] != [x.nfr for x in inventory.categories]:
        return False
    return (
        _agrees(public.total, inventory.total)
        and all(map(_agrees, public.categories, inventory.categories))
        and all(map(_agrees, public.sectors, inventory.sectors))
        and all(
            shown.activity_hidden or _is_near(shown.activity, true.activity, shown.activity_margin)
            for shown, true in zip(public.sectors, inventory.sectors, strict=True)
        )
    )


def _agrees(shown: PublicTotal, true: Total | SectorResult) -> bool:
    is_hidden = (shown.notation, shown.emissions_t) == (CONFIDENTIAL, None)
    return shown.complete == true.complete and (
        is_hidden or _is_near(shown.emissions_t, true.emissions_t, shown.margin_t)
    )


def _is_near(shown: float | None, true: float | None, margin: float | None) -> bool:
    if shown is None or true is None or not margin:
        return shown == true
    return abs(shown - true) <= margin * (1 + 1e-3)
