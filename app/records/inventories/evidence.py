"""Read what a year's doubts are raised from: warnings that count, and filings that do not yet."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from sqlalchemy import BigInteger, ColumnElement, and_, case, func, literal, or_, select
from sqlalchemy.orm import InstrumentedAttribute

from app.domain.balance.balance import SiteBalance
from app.domain.checks.batch import check_site_balances
from app.domain.checks.thresholds import DEFAULT_THRESHOLDS
from app.domain.declarations.workflow import Action, State
from app.domain.inventory.compilation import InventoryInputs
from app.domain.inventory.doubts.evidence import (
    UNIT_SLIP,
    Evidence,
    FlaggedSite,
    Outstanding,
    latest_before,
    site_warnings,
)
from app.domain.inventory.from_rows import flagged_in_rows
from app.domain.inventory.methods.table import RESTING_ON_SITES
from app.domain.inventory.placement import Placement
from app.domain.inventory.reported import CountedBalance, Exclusion, SectorSums
from app.domain.inventory.results import Inventory
from app.domain.inventory.summing import counted_balance
from app.records.campaigns.duties import filing_duties
from app.records.database import Transaction
from app.records.inventories.counted import COUNTED_COLUMNS, sector_of, sum_columns
from app.records.inventories.peers import peers_in
from app.records.kept_sums.keeping import in_parts, kept_sums_settled
from app.records.tables.campaigns import Campaign
from app.records.tables.declarations import (
    COUNTED_BALANCE,
    COUNTED_REVISION,
    IS_WITHDRAWN,
    REVISION_JSON,
    Declaration,
    Revision,
    RevisionBalance,
    Transition,
)
from app.records.tables.facilities import Area, Facility
from app.records.tables.inventories import DoubtAnswer
from app.records.tables.kept_sums import HAS_LATE_HISTORY, MAY_HAVE_WARNINGS, KeptSite

# A declaration that was returned or withdrawn is due again. One that was set aside is not.
_WAITING = and_(
    Declaration.state.in_((State.SUBMITTED, State.RETURNED, State.DRAFT)),
    (Declaration.state != State.DRAFT) | IS_WITHDRAWN,
)


def gather_evidence(db: Transaction, inputs: InventoryInputs, before: Inventory | None) -> Evidence:
    placement = Placement(inputs.plan, inputs.year)
    sector = sector_of(placement)
    answers = select(DoubtAnswer.answer).filter_by(year=inputs.year).order_by(DoubtAnswer.key)
    with kept_sums_settled(db):
        # A stored warning has its reasons, so it goes before one that is found now.
        stored = _flagged(db, inputs.year, _may_matter(inputs, placement, sector))
        found = (*_flagged_by_late_history(db, inputs.year), *stored)
    flagged = {each.facility_id: each for each in found}
    return Evidence(
        before=before,
        flagged=tuple(flagged.values()),
        outstanding=_outstanding(db, inputs, sector),
        answers=tuple(db.scalars(answers)),
        peers=peers_in(db, inputs.year),
        country=db.installation.country if db.installation.is_set_up else None,
        areas_population=_areas_population(db),
    )


def _areas_population(db: Transaction) -> int | None:
    """A region's people may be given for it, for the areas inside it, or for both."""
    levels = select(func.sum(Area.population)).group_by(Area.parent_code.is_(None))
    return max((int(people) for people in db.scalars(levels) if people), default=None)


def _may_matter(
    inputs: InventoryInputs, placement: Placement, sector: ColumnElement[str]
) -> ColumnElement[bool]:
    """Spares reading the revisions whose warnings are too small for their sector."""
    site_pct = inputs.options.thresholds.site_pct
    floors_g = {
        sums.sector: literal(int(sums.emissions_g * site_pct / 100), BigInteger)
        for sums in inputs.reported.sums
        if placement.methods.get(sums.sector) in {None, *RESTING_ON_SITES}
    }
    floor_g = case(floors_g, value=sector) if floors_g else literal(0)
    return or_(
        Declaration.doubtful_g > floor_g,
        Declaration.finding_codes.contains(f" {UNIT_SLIP} "),
        # Those two columns are of the latest revision.
        Declaration.counted_number != Declaration.latest_number,
    )


def _flagged(db: Transaction, year: int, may_matter: ColumnElement[bool]) -> Iterator[FlaggedSite]:
    # Asked of each declaration in turn, or PostgreSQL would read the balances of every year.
    matters = select(func.count()).where(COUNTED_BALANCE, may_matter).correlate(Declaration)
    query = select(Declaration.facility_id).where(Declaration.year == year, MAY_HAVE_WARNINGS)
    sites = db.scalars(query.where(matters.scalar_subquery() > 0)).all()
    for part in in_parts(sites):
        yield from _read_flagged(db, year, part)


def _read_flagged(db: Transaction, year: int, sites: list[str]) -> Iterator[FlaggedSite]:
    chosen = Declaration.facility_id.in_(sites)
    history = defaultdict(list)
    rows = select(*COUNTED_COLUMNS).join_from(Declaration, RevisionBalance, COUNTED_BALANCE)
    rows = rows.where(chosen, Declaration.year <= year)
    for row in db.execute(rows.order_by(Declaration.id, RevisionBalance.position)).mappings():
        history[row["facility_id"]].append(CountedBalance(**row))
    approval = (
        select(Transition.comment)
        .where(Transition.declaration_id == Declaration.id, Transition.action == Action.APPROVE)
        .where(Transition.number == Declaration.counted_number)
        .order_by(Transition.id.desc())
        .limit(1)
    )
    revisions = (
        select(Declaration.id, Declaration.facility_id, Revision.content_json)
        .add_columns(approval.scalar_subquery())
        .join(Revision, COUNTED_REVISION)
        .where(chosen, Declaration.year == year)
        .order_by(Declaration.facility_id)
    )
    for declaration_id, facility_id, content_json, comment in db.execute(revisions):
        content = REVISION_JSON.validate_json(content_json)
        own, assessment = history[facility_id], content.assessment
        filed = tuple(row for row in own if row.year == year)
        remarks = [
            *zip(filed, (each.remarks for each in assessment.balances), strict=False),
            *((row, assessment.remarks) for row in filed[:1]),
        ]
        findings = ((row, each.finding, each.reason) for row, found in remarks for each in found)
        if warnings := site_warnings(findings, filed):
            yield FlaggedSite(
                facility_id=facility_id,
                name=content.site.name,
                declaration_id=declaration_id,
                warnings=warnings,
                filed=filed,
                earlier=latest_before(own, year),
                approval=comment,
            )


def _outstanding(
    db: Transaction, inputs: InventoryInputs, sector: ColumnElement[str]
) -> Outstanding:
    year = inputs.year

    def sums(number: InstrumentedAttribute[Any]) -> tuple[SectorSums, ...]:
        of_revision = and_(
            RevisionBalance.declaration_id == Declaration.id, RevisionBalance.number == number
        )
        query = select(*sum_columns(sector))
        query = query.join_from(Declaration, RevisionBalance, of_revision)
        rows = db.execute(query.where(Declaration.year == year, _WAITING).group_by("sector"))
        found = (SectorSums(**row._asdict()) for row in rows if row.sector not in set(Exclusion))
        return tuple(sorted(found, key=lambda each: each.sector))

    absent = {site.facility_id for site in inputs.reported.absent}
    filed: dict[str, bool] = {}
    due = []
    for sites in in_parts(absent):
        states = select(Declaration.facility_id, _WAITING).where(
            Declaration.year == year,
            Declaration.latest_number > 0,
            Declaration.facility_id.in_(sites),
        )
        filed |= {row[0]: row[1] for row in db.execute(states)}
        duties = filing_duties(db, Facility.id.in_(set(sites) - filed.keys()), years=[year])
        due += [site for (site, _), duty in duties.items() if duty.must_file]
    return Outstanding(
        waiting=sums(Declaration.latest_number),
        replaced=sums(Declaration.counted_number),
        absent_waiting=tuple(sorted(site for site in absent if filed.get(site))),
        absent_due=tuple(sorted(due)),
    )


def _flagged_by_late_history(db: Transaction, year: int) -> Iterator[FlaggedSite]:
    """A site whose earlier year was stored later is checked again, against its history alone."""
    sites = select(KeptSite.facility_id).where(HAS_LATE_HISTORY, KeptSite.year == year)
    query = (
        select(
            Declaration.id, Facility.id, Facility.name, Declaration.year, RevisionBalance.balance
        )
        .join_from(Declaration, RevisionBalance, COUNTED_BALANCE)
        .join(Facility, Facility.id == Declaration.facility_id)
        .where(Declaration.facility_id.in_(sites))
        .where(Declaration.year <= year)
        .order_by(Facility.id, Declaration.year, RevisionBalance.position)
    )
    history, declaration_ids = defaultdict(list), {}
    for declaration_id, site, name, filed_for, balance in db.execute(query):
        row = SiteBalance(facility_id=site, year=filed_for, balance=balance, facility_name=name)
        history[site].append(row)
        declaration_ids[site] = declaration_id
    campaign = db.get(Campaign, year) if history else None
    thresholds = campaign.thresholds if campaign else DEFAULT_THRESHOLDS
    for site, rows in history.items():
        checked = check_site_balances(rows, thresholds=thresholds)
        for found in flagged_in_rows(rows, [*map(counted_balance, rows)], checked, year):
            yield replace(found, declaration_id=declaration_ids[site])
