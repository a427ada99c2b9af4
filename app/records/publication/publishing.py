"""Put a frozen inventory's public part in the public register, and take it out again."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

from sqlalchemy import Select, delete, select, update

from app.domain.errors import InputError
from app.domain.inventory.disclosure.listing import PublicSite
from app.domain.inventory.disclosure.public import Disclosure, PublicInventory, review_disclosure
from app.domain.inventory.phrases import year_spans
from app.domain.messages import Message, msg, plural
from app.domain.reference.names import searchable
from app.domain.register import AreaRecord
from app.records.audit.log import record
from app.records.audit.seals import Sealed, begin_sealed_change
from app.records.bulk_inserts import insert_rows
from app.records.database import Transaction
from app.records.errors import ConflictError
from app.records.policy import Permission, require
from app.records.publication.frozen import get_frozen, grounds_of, result_of
from app.records.publication.grounds import Grounds, UsedRevision
from app.records.publication.verification import alteration_of
from app.records.roles import Actor
from app.records.tables.audit_events import Event
from app.records.tables.public_register import ListedSite, PublicYear
from app.records.tables.publication import SITE_FIELDS, FrozenInventory, Publication


@dataclass(frozen=True, slots=True, kw_only=True)
class PublicationPreview:
    frozen: FrozenInventory
    grounds: Grounds
    disclosure: Disclosure
    earlier: Sequence[FrozenInventory]
    """The year's other versions that the public has seen, even if withdrawn since."""


@dataclass(frozen=True, slots=True, kw_only=True)
class RegisterEntry:
    """A year as the register will have it."""

    frozen_id: int
    figures: PublicInventory
    areas: tuple[AreaRecord, ...]
    sites: list[dict[str, Any]]
    still_open: str | None
    """The categories that are incomplete or in doubt."""


def preview_publication(
    db: Transaction, actor: Actor | None, frozen_id: int, *, inputs_only: bool = False
) -> PublicationPreview:
    frozen = get_frozen(db, actor, frozen_id)
    grounds = grounds_of(db, frozen)
    return PublicationPreview(
        frozen=frozen,
        grounds=grounds,
        disclosure=review_disclosure(
            result_of(frozen),
            grounds.as_placed,
            operators=grounds.operators,
            threshold_g=db.installation.public_threshold_g,
            inputs_only=inputs_only,
        ),
        earlier=db.scalars(_seen_instead_of(frozen).order_by(FrozenInventory.id)).all(),
    )


def as_published(db: Transaction, preview: PublicationPreview) -> PublicInventory | None:
    """What the register shows of a published inventory, if today's rules would show otherwise."""
    today = preview.disclosure.public
    stored = db.get(PublicYear, today.year)
    if stored is None or preview.frozen.id not in published_ids(db):
        return None
    return (
        None
        if _told(stored.figures) == _told(today)
        else replace(stored.figures, sites=today.sites)
    )


def _told(public: PublicInventory) -> object:
    totals = (public.total, *public.categories, *public.sectors)
    return (
        [(each.emissions_t, each.margin_t) for each in totals],
        [(each.activity, each.activity_margin) for each in public.sectors],
    )


def published_ids(db: Transaction) -> set[int]:
    """The frozen inventories that the public register shows now, at most one a year."""
    return set(db.scalars(select(Publication.frozen_id).filter_by(ended_at=None)))


def listing_threshold_g(db: Transaction, frozen: FrozenInventory) -> int:
    """The one that it stands in the register with, or else the one that it would be given."""
    stored = db.get(PublicYear, frozen.year) if frozen.id in published_ids(db) else None
    return stored.figures.threshold_g if stored else db.installation.public_threshold_g


def publish_inventory(
    db: Transaction,
    actor: Actor,
    frozen_id: int,
    *,
    accept_difference: bool = False,
    inputs_only: bool = False,
    accept_open: bool = False,
) -> FrozenInventory:
    """It takes the place of its year's publication. A second call changes nothing.

    The log keeps what was open, and whether anyone said yes to it with `accept_open`.
    """
    require(actor, Permission.PUBLISH)
    begin_sealed_change(db, Sealed.PUBLIC)
    if frozen_id in published_ids(db):
        return get_frozen(db, actor, frozen_id)
    frozen = get_frozen(db, actor, frozen_id)
    entry = register_entry(db, frozen, inputs_only=inputs_only)
    require_difference_accepted(db, [frozen], accepted=accept_difference)
    enter_register(db, actor, entry, accept_open=accept_open)
    return frozen


def register_entry(db: Transaction, frozen: FrozenInventory, *, inputs_only: bool) -> RegisterEntry:
    """The long part of publishing, which writes nothing. An altered inventory is refused."""
    if fault := alteration_of(db, frozen):
        raise ConflictError(msg("{fault} It cannot be published.", fault=fault))
    preview = preview_publication(db, None, frozen.id, inputs_only=inputs_only)
    public, areas = preview.disclosure.public, preview.grounds.terms.areas
    area_names: dict[str | None, str] = {area.code: area.name for area in areas}
    sites = [(each, preview.grounds.sites[each.facility_id]) for each in public.sites]
    inventory = result_of(frozen)
    still_open = [each.nfr for each in inventory.categories if each.is_open]
    return RegisterEntry(
        frozen_id=frozen.id,
        figures=replace(public, sites=(), rules_version=frozen.rules_version),
        areas=areas,
        sites=[_listed(each, site, area_names.get(site.area)) for each, site in sites],
        still_open=", ".join(still_open) if inventory.total.is_open else None,
    )


def published_before(
    db: Transaction, chosen: Sequence[FrozenInventory]
) -> dict[int, FrozenInventory]:
    """By year, the latest other version that the public has seen, even if withdrawn since."""
    latest_first = FrozenInventory.id.desc()
    seen = (db.scalar(_seen_instead_of(each).order_by(latest_first).limit(1)) for each in chosen)
    return {each.year: each for each in seen if each}


def caution_if_older(db: Transaction, chosen: Sequence[FrozenInventory]) -> Message | None:
    """Names the years whose public version was frozen after the chosen one."""
    public = select(FrozenInventory.year, FrozenInventory.id)
    shown = dict(db.execute(public.where(FrozenInventory.id.in_(published_ids(db)))).all())
    if not (years := [each.year for each in chosen if shown.get(each.year, 0) > each.id]):
        return None
    return msg(
        "The register shows a later version of {years}. "
        "Publishing this one replaces the later figures with earlier ones.",
        years=year_spans(years),
    )


def _seen_instead_of(frozen: FrozenInventory) -> Select[FrozenInventory]:
    return select(FrozenInventory).where(
        FrozenInventory.year == frozen.year,
        FrozenInventory.id != frozen.id,
        FrozenInventory.id.in_(select(Publication.frozen_id)),
    )


def require_difference_accepted(
    db: Transaction, chosen: Sequence[FrozenInventory], *, accepted: bool
) -> None:
    if not accepted and (years := published_before(db, chosen)):
        raise InputError(
            plural(
                "{years} has been published before, and the difference between two publications "
                "can reveal a site's correction. Confirm that you accept this.",
                "{years} have been published before, and the difference between two publications "
                "can reveal a site's correction. Confirm that you accept this.",
                len(years),
                years=year_spans(years),
            ),
            field="accept_difference",
        )


def enter_register(
    db: Transaction, actor: Actor | None, entry: RegisterEntry, *, accept_open: bool
) -> None:
    """After `begin_sealed_change`."""
    year = entry.figures.year
    _end_publication(db, year)
    db.add(
        PublicYear(
            year=year,
            published_at=db.now,
            listed_sites=len(entry.sites),
            figures=entry.figures,
            areas=entry.areas,
        )
    )
    db.add(Publication(frozen_id=entry.frozen_id, published_at=db.now))
    db.flush()
    insert_rows(db, ListedSite, entry.sites, year=year)
    details = {"protected": "inputs" if entry.figures.inputs_only else "inputs and emissions"}
    if entry.still_open is not None:
        details |= {"still_open": entry.still_open, "confirmed": "yes" if accept_open else "no"}
    record(
        db,
        Event.INVENTORY_PUBLISHED,
        actor,
        facility_id=None,
        year=year,
        frozen=entry.frozen_id,
        **details,
    )


def withdraw_inventory(db: Transaction, actor: Actor | None, frozen_id: int) -> FrozenInventory:
    """Its year leaves the public register. An earlier publication does not come back."""
    frozen = get_frozen(db, actor, frozen_id)
    begin_sealed_change(db, Sealed.PUBLIC)
    if frozen.id not in published_ids(db):
        raise ConflictError(msg("This inventory is not in the public register."))
    _end_publication(db, frozen.year)
    record(db, Event.INVENTORY_WITHDRAWN, actor, year=frozen.year, frozen=frozen.id)
    return frozen


def _end_publication(db: Transaction, year: int) -> None:
    of_year = Publication.frozen_id.in_(select(FrozenInventory.id).filter_by(year=year))
    db.execute(update(Publication).filter_by(ended_at=None).where(of_year).values(ended_at=db.now))
    db.execute(delete(ListedSite).filter_by(year=year))
    db.execute(delete(PublicYear).filter_by(year=year))


def _listed(public: PublicSite, site: UsedRevision, area_name: str | None) -> dict[str, Any]:
    words = (site.facility_id, site.name, site.siret, site.postcode, site.town, area_name)
    return {name: getattr(site, name) for name in SITE_FIELDS} | {
        "facility_id": public.facility_id,
        "emissions_g": public.emissions_g,
        "sector": public.sector,
        "area_name": area_name,
        "search_text": searchable(" ".join(filter(None, words))),
    }
