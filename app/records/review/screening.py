"""Keep each campaign's peer statistics, and the order of its queue, up to date."""

from dataclasses import asdict, dataclass
from itertools import starmap

from sqlalchemy import Select, bindparam, func, or_, select, update
from sqlalchemy.orm import aliased

from app.domain.checks.peers import PEER_YEARS, PeerStatistics, PeerValue, summarise_peers
from app.domain.declarations.rescreening import doubt_codes, rescreen
from app.domain.declarations.workflow import State
from app.records.database import Database, Lock, Transaction
from app.records.review.effects import Scales, effect_columns
from app.records.review.latest_revisions import read_filed
from app.records.tables.audit import AuditEntry
from app.records.tables.audit_events import Event
from app.records.tables.campaigns import Campaign
from app.records.tables.declarations import (
    COUNTED_BALANCE,
    LATEST_BALANCE,
    Declaration,
    RevisionBalance,
    spaced_codes,
)
from app.records.tables.facilities import Facility
from app.records.tables.screening import Screening

_MOVING_THE_INVENTORY = (
    Event.STATISTICS_CHANGED,
    Event.PLAN_CHANGED,
    Event.FACTORS_CHANGED,
    Event.INVENTORY_OPTIONS_CHANGED,
)
# What can change the peers, or the findings or effects of figures that are already signed.
_UNSETTLING = (
    Event.SIGNED,
    Event.WITHDRAWN,
    Event.APPROVED,
    Event.RETURNED,
    Event.SET_ASIDE,
    Event.ENTERED_BY_AUTHORITY,
    Event.IMPORTED,
    Event.FACILITY_EDITED,
    Event.FACILITY_TRANSFERRED,
    Event.FACILITY_MERGED,
    Event.PERMIT_RECORDED,
    Event.PERMIT_REMOVED,
    Event.THRESHOLDS_CHANGED,
    *_MOVING_THE_INVENTORY,
)
_LAST_POSITION = select(func.coalesce(func.max(AuditEntry.position), 0))
# Sets the columns that a place names.
_PLACE_IF_STILL_WAITING = (
    update(Declaration)
    .filter_by(id=bindparam("declaration_id"), latest_number=bindparam("number"))
    .filter_by(state=State.SUBMITTED)
    .execution_options(dml_strategy="core_only")
)


@dataclass(frozen=True, slots=True, kw_only=True)
class _Place:
    declaration_id: int
    number: int
    doubtful_g: int
    finding_codes: str
    effect_g: int | None
    effect_size_g: int | None


def refresh_screening(db: Transaction, year: int) -> None:
    """Work out the peers again, and check the submitted declarations against them."""
    db.hold(Lock.SCREENING)
    if campaign := db.get(Campaign, year):
        position = db.execute(_LAST_POSITION).scalar_one()
        _store(db, year, position, *_screen(db, campaign))


def refresh_stale_screenings(database: Database) -> None:
    """The background job. The long part only reads, so that nobody's save waits for it."""
    with database.reading() as db:
        position = db.execute(_LAST_POSITION).scalar_one()
        screened = [(each.year, _screen(db, each)) for each in db.scalars(_stale()).all()]
    for year, (peers, places) in screened:
        with database.writing() as db:
            db.hold(Lock.SCREENING)
            done = db.get(Screening, year)
            if done is None or done.audit_position < position:
                _store(db, year, position, peers, places)


def current_peers(db: Transaction, year: int) -> PeerStatistics:
    """Each site's latest accepted year. One that has none yet stands on what it has submitted."""
    other = aliased(Declaration)
    accepted = select(other.id).where(
        other.facility_id == Declaration.facility_id,
        other.counted_number.is_not(None),
        other.year.between(year - PEER_YEARS, year),
    )
    values = select(
        Facility.id,
        RevisionBalance.snap,
        Facility.nace,
        RevisionBalance.emissions_g,
        RevisionBalance.purchased_g,
    ).join_from(Declaration, Facility)
    latest_accepted = values.join(RevisionBalance, COUNTED_BALANCE).where(
        Declaration.year.between(year - PEER_YEARS, year),
        ~accepted.where(other.year > Declaration.year).exists(),
    )
    newcomers = values.join(RevisionBalance, LATEST_BALANCE).where(
        Declaration.year == year, Declaration.state == State.SUBMITTED, ~accepted.exists()
    )
    return summarise_peers(starmap(PeerValue, db.execute(latest_accepted.union_all(newcomers))))


def _stale() -> Select[Campaign]:
    news = select(AuditEntry.position).where(
        AuditEntry.position > Screening.audit_position,
        AuditEntry.event.in_(_UNSETTLING),
        or_(
            AuditEntry.year.is_(None),
            AuditEntry.year <= Campaign.year,
            AuditEntry.event.in_(_MOVING_THE_INVENTORY),
        ),
    )
    return select(Campaign).outerjoin(Screening).where(or_(Screening.year.is_(None), news.exists()))


def _screen(db: Transaction, campaign: Campaign) -> tuple[PeerStatistics, list[_Place]]:
    """The peers, and the declarations whose place in the queue they change."""
    peers, waiting = current_peers(db, campaign.year), Declaration.state == State.SUBMITTED
    columns = select(
        Declaration.id,
        Declaration.facility_id,
        Declaration.counted_number,
        Declaration.doubtful_g,
        Declaration.finding_codes,
        Declaration.effect_g,
    )
    stored = {
        row.id: row for row in db.execute(columns.filter_by(year=campaign.year).where(waiting))
    }
    scales, places = Scales(db, campaign.year), []
    for filed in read_filed(
        db, campaign.year, waiting, thresholds=campaign.thresholds, peers=peers
    ):
        # One that was signed meanwhile has made the screening stale again.
        if (held := stored.get(filed.declaration_id)) is None:
            continue
        today = rescreen(filed.assessment, filed.context)
        effect = scales.effect(held.facility_id, today, is_counted=bool(held.counted_number))
        place = _Place(
            declaration_id=filed.declaration_id,
            number=filed.number,
            doubtful_g=today.doubtful_g,
            finding_codes=spaced_codes(doubt_codes(filed.assessment, today)),
            **effect_columns(effect, today.doubtful_g),
        )
        if held[3:] != (place.doubtful_g, place.finding_codes, place.effect_g):
            places.append(place)
    return peers, places


def _store(
    db: Transaction, year: int, position: int, peers: PeerStatistics, places: list[_Place]
) -> None:
    db.execute(update(Campaign).filter_by(year=year).values(peers=peers))
    db.merge(Screening(year=year, audit_position=position))
    if places:
        # All at once, as on SQLite every save waits for this transaction.
        db.execute(_PLACE_IF_STILL_WAITING, [asdict(place) for place in places])
